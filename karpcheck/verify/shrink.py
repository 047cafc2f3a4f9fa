"""Shrinking with Hypothesis, and drawing from a user's strategy.

Bulk cases are made without Hypothesis, which costs more per case than solving one. A failing instance is
handed to its shrinker afterwards, as the largest value of a strategy of that instance's parts.
"""

import contextlib
import copy
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import combinations
from random import Random
from typing import Any
from unittest import mock

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, strategies
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.database import InMemoryExampleDatabase, choices_to_bytes
from hypothesis.errors import HypothesisException

from karpcheck.errors import InputError
from karpcheck.spaces._base import Space
from karpcheck.statements.base import Statement

Fails = Callable[[Any], bool]

_MOST_PARTS = 2_000
_MOST_PARTS_FOR_PAIRS = 45
_SHRINK_SECONDS = 60.0


@contextlib.contextmanager
def _quietly(**options: Any) -> Iterator[hypothesis.settings]:
    """Settings that ignore the user's profile, and a home that keeps Hypothesis' caches out of their folder."""
    with tempfile.TemporaryDirectory() as home:
        set_hypothesis_home_dir(home)
        yield hypothesis.settings(
            hypothesis.settings.get_profile("default"),
            deadline=None,
            derandomize=False,
            verbosity=Verbosity.quiet,
            suppress_health_check=list(HealthCheck),
            **options,
        )


def shrink(space: Space, instance: Any, fails: Fails) -> Any:
    deadline = time.monotonic() + _SHRINK_SECONDS
    while True:
        smaller = _shrink_once(space, instance, lambda part: time.monotonic() < deadline and fails(part))
        if space.rank(smaller) >= space.rank(instance):
            return instance
        instance = smaller


def _shrink_once(space: Space, instance: Any, fails: Fails) -> Any:
    whole: list[int] = []

    def record(limit: int) -> int:
        whole.extend([limit] if limit else [])
        return limit

    def part(choices: tuple[int, ...]) -> Any:
        supply = iter(choices)
        return space.narrow(instance, lambda limit: next(supply) if limit else 0)

    known: dict[tuple[int, ...], bool] = {}

    def still_fails(choices: tuple[int, ...]) -> bool:
        if choices not in known:
            try:
                candidate = part(choices)
            except (InputError, ValueError):
                # A problem may refuse some parts of its instances.
                return False
            known[choices] = fails(candidate)
        return known[choices]

    with contextlib.suppress(InputError, ValueError):
        space.narrow(instance, record)
    if not 0 < len(whole) <= _MOST_PARTS or not still_fails(tuple(whole)):
        return instance
    best = _minimise(whole, still_fails)
    if list(best) == whole and len(whole) <= _MOST_PARTS_FOR_PAIRS:
        # A vertex often has to go together with one of k, and Hypothesis pairs only nearby choices.
        for first, second in combinations(range(len(whole)), 2):
            if still_fails(both := tuple(n - (place in (first, second)) for place, n in enumerate(whole))):
                return part(both)
    return part(best)


class _Start(InMemoryExampleDatabase):
    """A database that offers one example under every key, which is where the shrinker then starts."""

    def __init__(self, choices: list[int]) -> None:
        super().__init__()
        # The spare choice at the end tells Hypothesis that this example has not been shrunk yet.
        self._example = choices_to_bytes([*choices, 0])

    def fetch(self, key: bytes) -> list[bytes]:
        return [self._example]


class _StillFails(Exception):
    pass


def _minimise(whole: list[int], still_fails: Callable[[tuple[int, ...]], bool]) -> tuple[int, ...]:
    with _quietly(database=_Start(whole), phases=[Phase.reuse, Phase.shrink]) as settings:

        @settings
        @hypothesis.seed(0)
        @hypothesis.given(strategies.tuples(*(strategies.integers(0, limit) for limit in whole)))
        def probe(choices: tuple[int, ...]) -> None:
            if still_fails(choices):
                raise _StillFails(choices)

        try:
            probe()
        except _StillFails as smallest:
            return smallest.args[0]
    return tuple(whole)


def examples(statement: Statement, seed: int, chunk: int, count: int) -> list[Any]:
    drawn: list[Any] = []

    def keep(instance: Any) -> bool:
        if not isinstance(instance, statement.source):
            raise InputError(
                f"{statement.name}: the strategy gave a {type(instance).__name__}, not a {statement.source.__name__}"
            )
        drawn.append(instance)
        return False

    _search(statement, seed, chunk, count, keep)
    return drawn[:count]


def shrink_by_strategy(statement: Statement, seed: int, chunk: int, fails: Fails) -> Any:
    """Draw the chunk's examples again, this time letting Hypothesis see the failure. None if it does not."""
    return _search(statement, seed, chunk, 1_000, lambda instance: fails(copy.deepcopy(instance)))


def _with_own_constants(statement: Statement) -> contextlib.AbstractContextManager[Any]:
    """Hypothesis draws on the constants of all loaded modules, which differ between workers and machines.

    It has no setting for this, so we hand it those of the statement's own file through its internals.
    """
    try:
        from hypothesis.internal.conjecture import providers
        from hypothesis.internal.constants_ast import constants_from_module

        found = constants_from_module(sys.modules.get(statement._module, sys))
        ordered = copy.copy(found)
        vars(ordered).update({kind: sorted(values) for kind, values in vars(found).items()})
    except (ImportError, AttributeError, TypeError):
        return contextlib.nullcontext()
    return mock.patch.multiple(providers, create=True, _get_local_constants=lambda: ordered, CONSTANTS_CACHE={})


def _search(statement: Statement, seed: int, chunk: int, count: int, condition: Fails) -> Any:
    phases = [Phase.generate, Phase.shrink]
    with _quietly(database=None, max_examples=count, phases=phases) as settings, _with_own_constants(statement):
        try:
            return hypothesis.find(statement._strategy, condition, settings=settings, random=Random(f"{seed}/{chunk}"))
        except hypothesis.errors.NoSuchExample:
            return None
        except HypothesisException as error:
            raise InputError(f"{statement.name}: the strategy cannot be used: {error}") from None
