"""Reductions: an instance map, with witness maps, promises and bounds, alone or in a chain."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, Unpack, overload

from karpcheck.errors import InputError, OutsideAssumptions
from karpcheck.statements.base import Call, F, Options, Statement, annotated_problem, label_of
from karpcheck.statements.chooser import Chooser

S = TypeVar("S")
T = TypeVar("T")
U = TypeVar("U")

Promise = Callable[[Any, Any], str | None]
"""From source and target to None, or to the end of the sentence "The promise is broken"."""


@dataclass
class Step:
    construct: Call
    target: type
    forward: Call | None = None
    backward: Call | None = None
    promises: dict[str, Promise] = field(default_factory=dict)
    admits: Callable[[Any], str | None] = lambda source: None
    """The assumption that a source misses. For a chain's later steps it can be asked only on the way."""


class Reduction(Statement, Generic[S, T]):
    """Made by `@reduction`. Calling it runs the construction."""

    _kind = "reduction"

    def __init__(self, steps: list[Step], source: type, **options: Unpack[Options]) -> None:
        super().__init__(steps[-1].construct.function, source, **options)
        self._steps = steps
        self.target = steps[-1].target

    def __call__(self, source: S, seed: int = 0) -> T:
        """The target instance. `seed` decides the arbitrary choices."""
        return self._trace(source, seed)[-1]

    def _trace(self, source: Any, seed: int) -> list[Any]:
        """The source, and the instance after each step."""
        if not isinstance(source, self.source):
            raise InputError(f"{self.name} starts from {self.source.__name__}, not {type(source).__name__}")
        instances = [source]
        for step in self._steps:
            if unmet := (step.admits if len(instances) > 1 else self._unmet)(instances[-1]):
                raise OutsideAssumptions(f"{self.name} assumes {unmet}, and this instance is outside that")
            instances.append(step.construct(instances[-1], choose=Chooser(seed)))
        return instances

    def _carry(self, direction: str, instances: list[Any], witness: Any, seed: int) -> Any:
        """Map a witness through every step, "forward" or "backward"."""
        hops = list(zip(self._steps, instances, instances[1:]))
        for step, source, target in hops if direction == "forward" else reversed(hops):
            witness = getattr(step, direction)(source, witness, target=target, choose=Chooser(seed))
        return witness

    def _functions(self) -> list[Callable[..., Any]]:
        calls = (call for step in self._steps for call in (step.construct, step.forward, step.backward))
        return [call.function for call in calls if call]

    def _has_map(self, direction: str) -> bool:
        return all(getattr(step, direction) for step in self._steps)

    def _only_step(self) -> Step:
        if len(self._steps) > 1:
            raise InputError(f"{self.name} is a chain; maps and promises belong to the reductions in it")
        return self._steps[0]

    def forward(self, function: F) -> F:
        """Declare `function(source, witness)`, from a source's witness to the target's.

        It also gets `target` and `choose` if it has parameters of those names.
        """
        self._only_step().forward = Call(function, "target", "choose")
        return function

    def backward(self, function: F) -> F:
        """Declare `function(source, witness)`, from any witness of the target to one of the source."""
        self._only_step().backward = Call(function, "target", "choose")
        return function

    def promise(self, condition: F, label: str | None = None) -> F:
        """Declare that `condition(target)`, or `condition(source, target)`, always holds."""
        takes_source = Call(condition).required > 1

        def broken(source: Any, target: Any) -> str | None:
            return None if (condition(source, target) if takes_source else condition(target)) else "."

        self._only_step().promises[label_of(condition, label)] = broken
        return condition

    def bound(
        self,
        label: str,
        measure: Callable[[T], int],
        *,
        at_most: int | Callable[[S], int] | None = None,
        exactly: int | Callable[[S], int] | None = None,
    ) -> None:
        """Promise a size or a parameter: `measure(target)` against a number or a function of the source."""
        limit = exactly if at_most is None else at_most
        if limit is None or (at_most is not None and exactly is not None):
            raise InputError("a bound takes one of at_most and exactly")

        def broken(source: S, target: T) -> str | None:
            found, promised = measure(target), limit(source) if callable(limit) else limit
            if found == promised or (found < promised and exactly is None):
                return None
            return f": it is {found}, against {'at most' if exactly is None else 'exactly'} {promised}."

        self._only_step().promises[label] = broken

    def then(self, following: "Reduction[T, U]", **options: Unpack[Options]) -> "Reduction[S, U]":
        """This reduction and then the other, with the assumptions, maps and promises of both."""
        if following.source is not self.target:
            raise InputError(
                f"{self.name} ends in {self.target.__name__}, but {following.name} starts from "
                f"{following.source.__name__}"
            )
        inherited: Options = {"name": f"{self.name}-then-{following.name}"}
        for key in ("instances", "max_size", "random", "random_sizes", "choices", "one_sided"):
            if key in self._options:
                inherited[key] = self._options[key]
        chain: Reduction[S, U] = Reduction([*self._steps, *following._steps], self.source, **inherited | options)
        chain._assumptions = self._assumptions
        chain._steps[len(self._steps)].admits = following._unmet
        return chain


@overload
def reduction(function: Callable[..., T], /, **options: Unpack[Options]) -> Reduction[Any, T]: ...
@overload
def reduction(**options: Unpack[Options]) -> Callable[[Callable[..., T]], Reduction[Any, T]]: ...
def reduction(function: Callable[..., Any] | None = None, /, **options: Unpack[Options]) -> Any:
    """Declare a reduction. The function's annotations name the two problems.

    If the function has a parameter `choose`, it gets a `Chooser` for the proof's arbitrary choices.
    """
    if function is None:
        return lambda function: reduction(function, **options)
    source, target = annotated_problem(function, None), annotated_problem(function, "return")
    return Reduction([Step(Call(function, "choose"), target)], source, **options)
