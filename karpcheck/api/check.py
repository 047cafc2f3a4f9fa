"""`karpcheck.check`: the harness for scripts, notebooks and tests."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from karpcheck.core.definition import is_instance_of, is_problem
from karpcheck.core.saving import dump_source
from karpcheck.core.statement import Statement
from karpcheck.declarations.algorithm import Algorithm, model_check
from karpcheck.declarations.entry import Entry, statement_of
from karpcheck.declarations.reduction import Reduction
from karpcheck.errors import InputError
from karpcheck.serial.json_values import as_integer
from karpcheck.verify.results.result import Result
from karpcheck.verify.search import Search
from karpcheck.verify.settings import CASE_SECONDS, DEFAULT_CROSS_CHECK, Settings


def entry(name: str) -> Any:
    """The built-in reduction or algorithm of this name, as `karpcheck list` shows it.

    Args:
        name: With hyphens.

    Example:
        `kc.entry("clique-to-independent-set")`
    """
    from karpcheck.reductions.catalogue import entry_named

    return entry_named(name)


def as_statement(subject: object) -> Statement:
    if isinstance(subject, Statement):
        return subject
    if isinstance(subject, str):
        subject = entry(subject)
    if isinstance(subject, type) and is_problem(subject):
        return model_check(subject)
    if not isinstance(subject, Entry):
        raise InputError(f"cannot check {subject!r}: declare it with @kc.reduction, @kc.algorithm or @kc.problem")
    return statement_of(subject)


def _as_html(result: Result) -> str:
    from karpcheck.report.page import result_html

    return result_html(result)


def check(
    subject: Reduction[Any, Any] | Algorithm | type | str,
    *,
    max_size: int | None = None,
    random: int | None = None,
    seed: int = 0,
    inputs: Iterable[Any] | None = None,
    cross_check: float = DEFAULT_CROSS_CHECK,
    timeout: float = CASE_SECONDS,
    certify: bool = False,
    jobs: int = 1,
    time: float | None = None,
    keep_going: bool = False,
    strict: bool = False,
) -> Result:
    """Search for counterexamples to a reduction, an algorithm, a problem's model or a catalogue entry.

    Without `max_size`, `random`, `inputs` and `time`, it follows a plan that ends within a minute.

    Args:
        subject: An entry, a problem, or the name of an entry in the catalogue.
        max_size: Try every instance up to this size.
        random: Try so many random instances beyond those.
        seed: Decides all that is drawn.
        inputs: Try these instances and no others.
        cross_check: The share of cases that the other oracles solve too.
        timeout: In seconds, for each solve. If it is left at 10, the search may give a hard case more time than that.
        certify: Back each no with a checked proof.
        jobs: The number of worker processes.
        time: Search deeper and deeper for so many seconds.
        keep_going: Search on after a wrong answer.
        strict: A pass that has a warning is not `ok`.

    Example:
        `kc.check(complement, max_size=4).status`
    """
    statement = as_statement(subject)
    settings = Settings(
        max_size=max_size,
        random=random,
        seed=seed,
        cross_check=cross_check,
        timeout=timeout,
        is_timeout_given=timeout != CASE_SECONDS,
        certify=certify,
        time=time,
        keep_going=keep_going,
        strict=strict,
    )
    given = None
    if inputs is not None:
        instances = list(inputs)
        for instance in instances:
            if not is_instance_of(instance, statement.source):
                raise InputError(f"{statement.name} takes {statement.source.__name__}, not {type(instance).__name__}")
        given = [dump_source(instance) for instance in instances]
    search, jobs = Search([statement], settings, None if given is None else [given]), as_integer(jobs, "jobs", 1)
    search.estimate(0)
    [result] = run_with_progress(search, jobs) if in_a_notebook() else search.run(jobs)
    return replace(result, _as_html=_as_html)


_SECONDS_BETWEEN_UPDATES = 0.5


def in_a_notebook() -> bool:
    return "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


def run_with_progress(search: Search, jobs: int) -> list[Result]:
    show, started = _line_in_the_cell(), time.monotonic()
    due = started + _SECONDS_BETWEEN_UPDATES
    try:
        with contextlib.closing(search.sweep(jobs)) as steps:
            for entry in steps:
                if (now := time.monotonic()) >= due:
                    counts, name = search.tallies[entry].counts, search.statements[entry].name
                    show(f"{name}: {counts['yes']:,} yes and {counts['no']:,} no after {now - started:.0f} s")
                    due = now + _SECONDS_BETWEEN_UPDATES
        results = search.conclude(jobs)
    except KeyboardInterrupt:
        show("\n".join(map(str, search.so_far())))
        raise
    show("")
    return results


def _line_in_the_cell() -> Callable[[str], None]:
    """Returns a function that shows a text in place of the one before. A quick search shows nothing."""
    display = sys.modules["IPython.display"].display
    handle = None

    def show(text: str) -> None:
        nonlocal handle
        if handle:
            handle.update({"text/plain": text}, raw=True)
        elif text:
            handle = display({"text/plain": text}, raw=True, display_id=True)

    return show
