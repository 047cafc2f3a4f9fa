"""Covering a universe with sets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import Any, cast

from karpcheck.core.definition import Traits
from karpcheck.core.model.builder import Builder, Decoder
from karpcheck.core.protocols.figure import Figure, Node
from karpcheck.core.shapes import Shape, subset
from karpcheck.core.space import Code, Draw, Field, Space
from karpcheck.declarations.by_fields import Fields, FieldView
from karpcheck.declarations.problem import built_in_problem
from karpcheck.errors import InputError
from karpcheck.problems._candidates import CandidatesOfAShape
from karpcheck.problems._subsets import are_indices, chosen_keys
from karpcheck.serial.json_values import Json, as_label, as_list, brief, field
from karpcheck.serial.typed_json import is_label
from karpcheck.spaces import integers, set_families
from karpcheck.spaces._families import draw_sets
from karpcheck.spaces._fixed import Fixed, Overridden
from karpcheck.spaces._numbers import lowered
from karpcheck.spaces._restricted import Restricted


class _Universe(Field):
    """The block that saves a set of elements. Its values come from the sets."""

    def clean(self, name: str, value: Any) -> set[Hashable]:
        return set(as_list(value, name))

    def survives(self, value: set[Hashable]) -> bool:
        return all(map(is_label, value))

    def load(self, name: str, data: Mapping[str, Json]) -> set[Hashable]:
        return {as_label(item, name) for item in as_list(field(data, name), name)}


class _Cover(CandidatesOfAShape):
    """What Set Cover and Exact Cover share."""

    universe: set[Hashable]
    sets: list[set[Hashable]]

    def __post_init__(self) -> None:
        for index, member in enumerate(self.sets):
            if strays := member - self.universe:
                raise InputError(f"sets[{index}]: {brief(strays)} is not in the universe")

    def _shape(self) -> Shape:
        return subset(range(len(self.sets)))

    def _times_covered(self, chosen: set[int]) -> list[int]:
        times = Counter(item for index in chosen for item in self.sets[index])
        return [times[item] for item in self.universe]

    def _coverers(self, chosen: Mapping[int, int]) -> Iterable[list[int]]:
        coverers: dict[Hashable, list[int]] = {item: [] for item in self.universe}
        for index, member in enumerate(self.sets):
            for item in member:
                coverers[item].append(chosen[index])
        # Sorted, because the order of a set of strings changes from run to run.
        return sorted(coverers.values())


class _Covers(Space):
    """The universe is the union of the sets, with or without one more element that no set holds."""

    default_size = 3
    random_sizes = (4, 9)

    def __init__(self, problem: type, fields: Fields) -> None:
        self._problem = problem
        self._fields = fields
        self._families = fields["sets"]
        # An element in no set would break a restriction on how often each one occurs.
        self._spares = (0,) if isinstance(self._families, Restricted) else (0, 1)

    def with_blocks(self, blocks: Fields) -> Space | None:
        if "sets" not in blocks or isinstance(blocks["sets"], Fixed):
            return None
        covers, others = _Covers(self._problem, {**self._fields, **blocks}), {**blocks}
        del others["sets"]
        return Overridden(covers, others) if others else covers

    def families(self) -> Sequence[Space]:
        return [_Covers(self._problem, {"sets": cast(Field, family)}) for family in self._families.families()]

    def contains(self, value: Any) -> bool:
        return self._families.contains(value.sets)

    def is_degenerate(self, value: Any) -> bool:
        return self._families.is_degenerate(value.sets)

    def step(self, rng: Random, value: Any, *, keeping_counts: bool) -> Any:
        if not keeping_counts:
            return self.vary(rng, value)
        return replace(value, sets=self._families.step(rng, value.sets, keeping_counts=True))

    def _budgets(self, sets: Sequence[Any]) -> list[tuple[int, ...]]:
        return [(k,) for k in range(len(sets) + 2)] if issubclass(self._problem, SetCover) else [()]

    def codes(self, size: int) -> Iterator[Code]:
        for sets in self._families.codes(size):
            yield from ((sets, spare, budget) for spare in self._spares for budget in self._budgets(sets))

    def count(self, size: int) -> int:
        return self._families.count(size) * 2 * len(self._budgets(range(size)))

    def build(self, code: Code) -> Any:
        sets, spare, budget = code
        universe = set().union(*sets)
        if spare in self._spares[1:]:
            universe.add(max(universe, default=-1) + 1)
        return self._problem(universe, sets, *budget)

    def sample(self, rng: Random, size: int) -> Any:
        sets = self._families.sample(rng, size)
        return self.build((sets, rng.random() < 0.05, rng.choice(self._budgets(sets))))

    def structured(self, rng: Random, size: int) -> Any:
        sets = self._families.structured(rng, size)
        return self.build((sets, rng.random() < 0.2, rng.choice(self._budgets(sets))))

    def vary(self, rng: Random, value: Any) -> Any:
        sets = self._families.vary(rng, value.sets)
        spare = (value.universe != set().union(*value.sets)) != (rng.random() < 0.1)
        budget = (
            (min(max(value.k + rng.choice((-1, 0, 0, 1)), 0), len(sets) + 1),)
            if issubclass(self._problem, SetCover)
            else ()
        )
        return self.build((sets, spare, budget))

    def size(self, value: Any) -> int:
        return self._families.size(value.sets)

    def variations(self, value: Any) -> Sequence[Any]:
        return [replace(value, k=budget[0]) for budget in self._budgets(value.sets) if budget]

    def narrow(self, value: Any, draw: Draw) -> Any:
        spare = draw(1) and value.universe != set().union(*value.sets)
        budget = (lowered(value.k, 0, draw),) if issubclass(self._problem, SetCover) else ()
        return self.build((self._families.narrow(value.sets, draw), spare, budget))

    def rank(self, value: Any) -> tuple[int, ...]:
        return len(value.universe), *self._families.rank(value.sets), getattr(value, "k", 0)

    def describe(self, size: int) -> str:
        return f"{self._families.describe(size)}{', with and without an element in no set' if self._spares[1:] else ''}"


class _CoverView(FieldView):
    """Draws the sets beside their elements, and marks the chosen ones."""

    def figure(self, instance: _Cover, witness: Json, culprits: Collection[str]) -> Figure:
        figure = Figure([f"{self.name}; k = {instance.k}" if isinstance(instance, SetCover) else self.name])
        draw_sets(figure, instance.sets, instance.universe, self.marks(instance, "sets", witness), by_index=True)
        if not figure.nodes:
            figure.add(Node(["(empty)"]))
        return figure


@built_in_problem(
    space=_Covers,
    view=_CoverView,
    universe=_Universe(),
    sets=set_families(),
    k=integers(0, 0),
    traits=Traits(yields_name=False, models_every_witness=True),
)
class SetCover(_Cover):
    """Do at most k of the sets cover the universe?

    A witness is a set of indices.
    """

    universe: set[Hashable]
    sets: list[set[Hashable]]
    k: int

    def check(self, witness: Iterable[int]) -> bool:
        chosen = set(witness)
        return are_indices(chosen, len(self.sets)) and len(chosen) <= self.k and all(self._times_covered(chosen))

    def model(self, model: Builder) -> Decoder:
        chosen = model.booleans(range(len(self.sets)))
        for flags in self._coverers(chosen):
            model.clause(*flags)
        model.at_most(chosen.values(), self.k)
        return chosen_keys(chosen)


@built_in_problem(
    space=_Covers,
    view=_CoverView,
    universe=_Universe(),
    sets=set_families(),
    traits=Traits(yields_name=False, models_every_witness=True),
)
class ExactCover(_Cover):
    """Do some of the sets hold each element of the universe exactly once?

    A witness is a set of indices.
    """

    universe: set[Hashable]
    sets: list[set[Hashable]]

    def check(self, witness: Iterable[int]) -> bool:
        chosen = set(witness)
        return are_indices(chosen, len(self.sets)) and all(times == 1 for times in self._times_covered(chosen))

    def model(self, model: Builder) -> Decoder:
        chosen = model.booleans(range(len(self.sets)))
        for flags in self._coverers(chosen):
            model.exactly(flags, 1)
        return chosen_keys(chosen)
