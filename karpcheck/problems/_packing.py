"""Bin Packing, and its instances."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product
from math import comb
from random import Random
from typing import Any, Self

from karpcheck.core.definition import Traits
from karpcheck.core.model.builder import Builder, Decoder
from karpcheck.core.protocols.content import PackingData
from karpcheck.core.protocols.importer import Importer, Named, Reading
from karpcheck.core.shapes import Shape, mapping
from karpcheck.core.space import Line
from karpcheck.declarations.by_fields import Fields
from karpcheck.declarations.problem import built_in_problem
from karpcheck.errors import InputError
from karpcheck.problems._candidates import CandidatesOfAShape
from karpcheck.serial.amounts import amount
from karpcheck.serial.json_values import JsonObject, as_integer
from karpcheck.spaces import integers, numbers
from karpcheck.spaces._by_fields import InstancesByFields
from karpcheck.spaces._numbers import tight_groups


class Packings(InstancesByFields):
    """Random packings fill their bins exactly, or all but, which is where yes turns into no."""

    keeps_ranges = False

    def __init__(self, problem: type, fields: Fields) -> None:
        super().__init__(problem, fields)
        self.default_size = 4
        self.random_sizes = (5, 9)

    def contains(self, value: BinPacking) -> bool:
        """Accepts every packing, since making one tight may leave an item of size 0."""
        return True

    def codes(self, size: int) -> Iterator[tuple[tuple[int, ...], int, int]]:
        for length in range(size + 1):
            for rising in combinations_with_replacement(range(1, size + 1), length):
                for capacity, bins in product(range(size + 1), repeat=2):
                    if max(length, capacity, bins, *rising) == size:
                        turn = (capacity + bins) % 3
                        yield (rising, rising[::-1], rising[1::2] + rising[::2])[turn], capacity, bins

    def is_relabelled(self, code: tuple[Any, ...]) -> bool:
        return False

    def count(self, size: int) -> int:
        return comb(2 * size, size) * (size + 1) ** 2 - (comb(2 * size - 2, size - 1) * size**2 if size else 0)

    def sample(self, rng: Random, size: int) -> BinPacking:
        bins, capacity = rng.randint(2, max(2, min(4, size // 2))), rng.randint(3, size + 3)
        cuts = {capacity * number for number in range(bins + 1)}
        cuts.update(rng.sample(range(bins * capacity), min(max(size - bins, 0), bins * capacity)))
        items = [end - start for start, end in pairwise(sorted(cuts))]
        for _ in range(rng.choice((0, 2, 4, 8))):
            giver, taker = rng.sample(range(len(items)), 2)
            if items[giver] > 1:
                items[giver] -= 1
                items[taker] += 1
        items[0] += rng.choices((0, -1, 1), (20, 4, 1))[0]
        rng.shuffle(items)
        return self.problem(items, capacity, bins)

    def structured(self, rng: Random, size: int) -> BinPacking:
        if rng.random() < 0.5:
            return self._from_a_band(rng, size)
        bins = rng.randint(2, max(2, rng.choice((3, 4, size // 2))))
        items = tight_groups(rng, size, bins) if rng.random() < 0.5 else self.fields["items"].structured(rng, size)
        return self.problem(items, max([-(-sum(items) // bins), *items]), bins)

    def _from_a_band(self, rng: Random, size: int) -> BinPacking:
        """Draws a packing as in the usual benchmarks: sizes are uniform between two shares of a large capacity, which
        is then cut.
        """
        capacity = rng.randint(50, 150)
        least, most = int(capacity * rng.uniform(0, 0.25)) + 1, int(capacity * rng.uniform(0.4, 0.75))
        items = [rng.randint(least, most) for _ in range(size)]
        bins = max(-(-sum(items) // capacity), 1)
        return self.problem(items, max([-(-sum(items) // bins) + rng.randint(0, 2), *items]), bins)

    def line(self, rng: Random, value: BinPacking) -> Sequence[BinPacking]:
        least = max([sum(value.items) // max(value.bins, 1), *value.items])
        capacities = range(max(least - 1, 0), least + max(value.items, default=0) + 1)
        return Line(capacities, lambda capacity: replace(value, capacity=capacity))

    def variations(self, value: BinPacking) -> tuple[()]:
        return ()

    def describe(self, size: int) -> str:
        return f"every multiset of up to {size} items, with sizes, capacity and bins up to {size}"


class _PackingImporter(Importer):
    """Reads the packing formats, and makes decimal sizes whole."""

    takes = PackingData
    options = ("bins",)

    def __init__(self, problem: type, fields: Fields) -> None:
        self._problem = problem

    def from_content(self, content: PackingData, reading: Reading) -> Iterator[Named]:
        bins = reading.parameters.get("bins", content.best_known)
        if bins is None:
            raise InputError("this file does not say how many bins there are: give --bins")
        if "bins" not in reading.parameters:
            reading.note("without --bins, each instance gets the best known number of bins from its header")
        scale = reading.common_scale([content.capacity, *content.items])
        yield (
            self._problem([int(size * scale) for size in content.items], int(content.capacity * scale), bins),
            f"bins={bins}",
        )

    def from_json(self, data: JsonObject, reading: Reading) -> Iterator[Named]:
        reading.make_whole(data, ("items", "capacity"))
        yield reading.load({**data, **reading.parameters}), ""

    def to_content(self, instance: Any) -> PackingData:
        return PackingData(list(map(Fraction, instance.items)), Fraction(instance.capacity))

    def parameters(self, instance: Any) -> dict[str, int]:
        return {"bins": instance.bins}

    def size_in_words(self, instance: Any) -> str:
        return amount(len(instance.items), "item")


@built_in_problem(
    space=Packings,
    importer=_PackingImporter,
    items=numbers(),
    capacity=integers(0, lambda items: sum(items)),
    bins=integers(0, lambda items: len(items)),
    traits=Traits(yields_name=False),
)
class BinPacking(CandidatesOfAShape):
    """Do the items fit into at most `bins` bins of this capacity? An oracle's bins are 0 to bins - 1.

    A witness is a dict from an item's index to its bin.
    """

    items: list[int]
    capacity: int
    bins: int

    def __post_init__(self) -> None:
        as_integer(self.capacity, "capacity", 0)
        as_integer(self.bins, "bins", 0)
        if (least := min(self.items, default=0)) < 0:
            as_integer(least, f"items[{self.items.index(least)}]", 0)

    def check(self, witness: Mapping[int, Hashable] | Sequence[Hashable]) -> bool:
        placed = witness if isinstance(witness, Mapping) else dict(enumerate(witness))
        if placed.keys() != set(range(len(self.items))):
            return False
        loads: dict[Hashable, int] = {}
        for index, where in placed.items():
            loads[where] = loads.get(where, 0) + self.items[index]
        return len(loads) <= self.bins and all(load <= self.capacity for load in loads.values())

    def _without_spare_labels(self) -> Self:
        return self if self.bins <= len(self.items) else replace(self, bins=len(self.items))

    def _shape(self) -> Shape:
        return mapping(range(len(self.items)), range(self.bins))

    def model(self, model: Builder) -> Decoder:
        bins = range(self.bins)
        # No bin can waste more room than all bins have to spare.
        least_load = sum(self.items) - (len(bins) - 1) * self.capacity
        if least_load > self.capacity:
            model.clause()
            return lambda values: {}
        copies: dict[tuple[int, int], int] = {}
        larger = 0
        for size, count in sorted(Counter(self.items).items(), reverse=True):
            homes = bins
            if model.break_symmetry:
                # Number the bins by their largest item. Items over half the capacity never share a bin.
                homes = bins[larger if 2 * size > self.capacity else 0 : larger + count]
            larger += count
            most = min(count, self.capacity // size) if size else count
            copies |= {(size, home): model.integer(0, most) for home in homes}
            model.exactly([copies[size, home] for home in homes], count)
        loads: list[dict[int, int]] = [{} for _ in bins]
        for (size, home), variable in copies.items():
            loads[home][variable] = size
        for load in loads:
            model.at_most(load, self.capacity)
            model.at_least(load, least_load)

        def packing(values: Sequence[int]) -> dict[int, int]:
            homes: dict[int, list[int]] = {}
            for (size, home), variable in copies.items():
                homes.setdefault(size, []).extend([home] * values[variable])
            return {index: homes[size].pop() for index, size in enumerate(self.items)}

        return packing
