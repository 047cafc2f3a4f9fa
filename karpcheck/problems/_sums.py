"""Choosing numbers that reach a sum exactly."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from random import Random

from karpcheck.core.definition import Traits
from karpcheck.core.model.builder import Builder, Decoder
from karpcheck.core.shapes import Shape, subset
from karpcheck.declarations.by_fields import Fields
from karpcheck.declarations.problem import built_in_problem
from karpcheck.problems._candidates import CandidatesOfAShape
from karpcheck.problems._subsets import are_indices, chosen_keys
from karpcheck.spaces import integers, numbers
from karpcheck.spaces._by_fields import InstancesByFields


class _Selection(CandidatesOfAShape):
    """A problem whose witness is a set of places in a list of numbers."""

    numbers: list[int]

    def _shape(self) -> Shape:
        return subset(range(len(self.numbers)))

    def _sum(self, witness: Iterable[int]) -> int | None:
        chosen = set(witness)
        return sum(self.numbers[index] for index in chosen) if are_indices(chosen, len(self.numbers)) else None

    def _reach(self, model: Builder, factor: int, total: int) -> Decoder:
        chosen = model.booleans(range(len(self.numbers)))
        model.exactly({flag: factor * self.numbers[index] for index, flag in chosen.items()}, total)
        return chosen_keys(chosen)


class _NearSums(InstancesByFields):
    """The answer is not monotone in the target, so the boundary is next to a sum that can be reached."""

    def __init__(self, problem: type, fields: Fields) -> None:
        super().__init__(problem, fields)
        self.default_size = 4

    def count(self, size: int) -> int:
        """Estimates the number of listed instances.

        Listed numbers are far smaller than sampled ones, and so have fewer targets.
        """
        return self.fields["numbers"].count(size) * (size * (size + 1) // 2 + 2)

    def sample(self, rng: Random, size: int) -> SubsetSum:
        return self._near(rng, super().sample(rng, size))

    def structured(self, rng: Random, size: int) -> SubsetSum:
        return self._near(rng, super().structured(rng, size))

    def line(self, rng: Random, value: SubsetSum) -> tuple[()]:
        return ()

    @staticmethod
    def _near(rng: Random, instance: SubsetSum) -> SubsetSum:
        reached = sum(number for number in instance.numbers if rng.random() < 0.5)
        return replace(instance, target=max(0, reached + rng.choice((-1, 0, 1))))

    def variations(self, value: SubsetSum) -> tuple[()]:
        return ()


@built_in_problem(
    space=_NearSums,
    numbers=numbers(),
    target=integers(0, lambda numbers: sum(numbers) + 1),
    traits=Traits(yields_name=False, models_every_witness=True),
)
class SubsetSum(_Selection):
    """Do some of the numbers add up to the target?

    A witness is a set of indices.
    """

    numbers: list[int]
    target: int

    def check(self, witness: Iterable[int]) -> bool:
        return self._sum(witness) == self.target

    def model(self, model: Builder) -> Decoder:
        return self._reach(model, 1, self.target)


@built_in_problem(numbers=numbers(), traits=Traits(yields_name=False, models_every_witness=True))
class Partition(_Selection):
    """Do some of the numbers add up to the same as the others?

    A witness is a set of indices.
    """

    numbers: list[int]

    def check(self, witness: Iterable[int]) -> bool:
        part = self._sum(witness)
        return part is not None and 2 * part == sum(self.numbers)

    def model(self, model: Builder) -> Decoder:
        return self._reach(model, 2, sum(self.numbers))
