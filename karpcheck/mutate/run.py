"""Running the harness on each mutant of a reduction."""

import contextlib
from dataclasses import replace
from typing import Any

from karpcheck.errors import InputError, KarpcheckError
from karpcheck.formats.export import as_reduction
from karpcheck.mutate.changes import changes
from karpcheck.statements.base import Call, Statement
from karpcheck.statements.chooser import Chooser
from karpcheck.statements.reduction import Reduction
from karpcheck.verify.cases import random_instance
from karpcheck.verify.results import Result
from karpcheck.verify.search import Search
from karpcheck.verify.settings import Settings
from karpcheck.workers import isolated

VERDICTS = {
    "answers": "answers",
    "maps-or-promises": "maps or promises only",
    "survived": "nothing: it survived",
    "unknown": "unknown",
}

_SAMPLES = 30


def is_distinct_and_sound(statement: Statement) -> bool:
    return isinstance(statement, Reduction) and statement._expected == "passed" and not statement._is_copy


def _change_names(reduction: Reduction, settings: Settings) -> list[str]:
    if reduction._space and not reduction._has_strategy:
        sources = [random_instance(reduction, reduction._space, settings, index) for index in range(_SAMPLES)]
    else:
        from karpcheck.verify.shrink import examples

        sources = examples(reduction, settings.seed, 0, _SAMPLES)
    names: set[str] = set()
    for source in sources:
        with contextlib.suppress(KarpcheckError):
            for name, make in changes(reduction(source)):
                # A change that never gives a valid instance would pass for a survivor.
                with contextlib.suppress(InputError):
                    make()
                    names.add(name)
    return sorted(names)


def mutant(reduction: Reduction, name: str) -> Reduction:
    """The same maps and promises on a changed construction. Where the change does not apply, it is left out."""
    *earlier, last = reduction._steps

    def changed(source: Any, choose: Chooser) -> Any:
        target = last.construct(source, choose=choose)
        make = next((make for other, make in changes(target) if other == name), None)
        with contextlib.suppress(InputError):
            return make() if make else target
        return target

    steps = [*earlier, replace(last, construct=Call(changed, "choose"))]
    result: Reduction = Reduction(steps, reduction.source, **reduction._options | {"name": reduction.name})
    result._assumptions = reduction._assumptions
    return result


def _verdict(result: Result) -> str:
    if any(finding.kind == "answer" for finding in result.findings):
        return "answers"
    return "maps-or-promises" if result.findings else "survived" if result.status == "passed" else "unknown"


def mutants_of(statement: Statement, settings: Settings, jobs: int) -> dict[str, Any]:
    reduction = as_reduction(statement)
    [original] = Search([reduction], settings).run(jobs)
    if original.status != "passed":
        raise InputError(f"{reduction.name} is {original.status} as it stands, so its mutants would show nothing")
    names = isolated(lambda: _change_names(reduction, settings), "listing the changes", _SAMPLES * settings.timeout)
    search = Search([mutant(reduction, name) for name in names], settings)
    mutants = [{"change": name, "verdict": _verdict(r)} for name, r in zip(names, search.run(jobs, shrink=False))]
    totals = {verdict: sum(item["verdict"] == verdict for item in mutants) for verdict in VERDICTS}
    return {"name": reduction.name, "space": original.space, "totals": totals, "mutants": mutants}
