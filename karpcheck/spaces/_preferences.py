"""The preference lists of a matching market, with one side that ranks or with two."""

from collections.abc import Iterator, Mapping
from itertools import product
from math import prod
from random import Random
from typing import Any

from karpcheck.core.protocols.figure import Figure, Marks, Node
from karpcheck.core.space import Draw, Field, kept
from karpcheck.errors import InputError
from karpcheck.serial.json_values import Json, JsonObject, as_list, brief, field, to_plain
from karpcheck.spaces._rankings import Rankings

_MOST_LISTED = 400  # markets for one pair of side lengths; with three on each side there are millions

Sides = tuple[list[Any], list[Any]]
"""The lists of each side. Where one side ranks, the other has an empty list for each object."""


class Preferences(Field[Any]):
    """Agents are numbers from 0 up on each side. A market's size is the length of its longer side."""

    default_size = 3
    random_sizes = (3, 7)

    def __init__(self, *, two_sided: bool, ties: bool, gaps: bool) -> None:
        self._is_two_sided = two_sided
        self._lists = Rankings((), ties=ties, gaps=gaps)

    def _sides(self, value: Any) -> Sides:
        if self._is_two_sided:
            return list(value[0]), list(value[1])
        objects = max((agent + 1 for row in value for agent in self._members(row)), default=0)
        return list(value), [[] for _ in range(objects)]

    def _members(self, row: Any) -> list[Any]:
        return self._lists.members_of(row)

    def _value(self, left: list[Any], right: list[Any], *, left_leads: bool = True) -> Any:
        """Returns a market from the lists of both sides, in which an agent ranks just those that rank it.

        Where the two sides disagree on that, the lists of the leading side stay and the others are changed.
        """
        leading, other = (left, right) if left_leads else (right, left)
        leading = [self._lists.fitted(row, range(len(other))) for row in leading]
        if not self._is_two_sided:
            return leading
        ranked_by = [
            [agent for agent, row in enumerate(leading) if partner in self._members(row)]
            for partner in range(len(other))
        ]
        other = list(map(self._lists.with_members, other, ranked_by))
        return (leading, other) if left_leads else (other, leading)

    def contains(self, value: Any) -> bool:
        return self._value(*self._sides(value)) == value

    def _drawn(self, rng: Random, left: int, right: int) -> Any:
        lists = [
            [self._lists.drawn(rng, range(other)) for _ in range(count)]
            for count, other in ((left, right), (right, left))
        ]
        return self._value(*lists)

    def _markets(self, left: int, right: int) -> list[Any]:
        choices = [range(right)] * left + ([range(left)] * right if self._is_two_sided else [])
        if prod(map(self._lists.how_many, choices)) > _MOST_LISTED:
            rng = Random(left * 100 + right)
            return [self._drawn(rng, left, right) for _ in range(_MOST_LISTED)]
        rows = product(*map(self._lists.every, choices))
        markets = ((list(row[:left]), list(row[left:])) if self._is_two_sided else list(row) for row in rows)
        return list(filter(self.contains, markets))

    def codes(self, size: int) -> Iterator[Any]:
        for left, right in product(range(min(size, 1), size + 1), repeat=2):
            if size in (left, right):
                yield from (market for market in self._markets(left, right) if self.size(market) == size)

    def count(self, size: int) -> int:
        return super().count(size) if size < 3 else (2 * size - 1) * _MOST_LISTED

    def build(self, code: Any) -> Any:
        return self.clean("lists", code)

    def sample(self, rng: Random, size: int) -> Any:
        shorter = rng.randint(min(size, 1), size)
        return self._drawn(rng, *rng.choice(((size, size), (size, size), (size, shorter), (shorter, size))))

    def structured(self, rng: Random, size: int) -> Any:
        """Draws a market in which many agents share a list, or all lists are rotations of one."""
        left, right = self._sides(self._drawn(rng, size, size))
        if rng.random() < 0.5:
            return self._value(rng.choices(left[: rng.randint(1, 2)], k=size), right)
        turns = [[*range(start, size), *range(start)] for start in range(size)]
        rows = [self._lists.with_members([], turn) for turn in turns]
        return self._value(rows, rows[1:] + rows[:1])

    def vary(self, rng: Random, value: Any) -> Any:
        left, right = self._sides(value)
        if left and right and rng.random() < 0.75:
            return self.step(rng, value, keeping_counts=False)
        if rng.random() < 0.5:
            return self._value([*left, self._lists.drawn(rng, range(len(right)))], right)
        grown = [
            self._lists.with_members(row, [*self._members(row), len(right)]) if rng.random() < 0.6 else row
            for row in left
        ]
        return self._value(grown, [*right, []])

    def step(self, rng: Random, value: Any, *, keeping_counts: bool) -> Any:
        left, right = self._sides(value)
        left_leads = not self._is_two_sided or rng.random() < 0.5
        leading, other = (left, right) if left_leads else (right, left)
        for agent in rng.sample(range(len(leading)), min(len(leading), 1)):
            leading[agent] = self._lists.varied(rng, leading[agent], range(len(other)))
        return self._value(left, right, left_leads=left_leads)

    def narrow(self, value: Any, draw: Draw) -> Any:
        sides = [[self._lists.lowered(row, None, None, draw) for row in side] for side in self._sides(value)]
        staying = [kept(range(len(side)), draw) for side in sides]
        smaller = []
        for side, agents, others in zip(sides, staying, staying[::-1]):
            rows = (self._lists.fitted(side[agent], others) for agent in agents)
            smaller.append([self._lists.renamed(row, others.index) for row in rows])  # type: ignore[arg-type]
        return self._value(*smaller)

    def is_degenerate(self, value: Any) -> bool:
        return not all(self._sides(value))

    def rank(self, value: Any) -> tuple[int, ...]:
        left, right = self._sides(value)
        return (
            max(len(left), len(right)),
            len(left) + len(right),
            sum(sum(self._lists.rank(row)) for row in left + right),
        )

    def _cleaned_side(self, name: str, rows: Any) -> list[Any]:
        return [self._lists.clean(f"{name}[{agent}]", row) for agent, row in enumerate(as_list(rows, name))]

    def clean(self, name: str, value: Any) -> Any:
        if not self._is_two_sided:
            sides = [self._cleaned_side(name, value)]
        elif len(given := as_list(value, name)) == 2:
            sides = [self._cleaned_side(f"{name}[{side}]", rows) for side, rows in enumerate(given)]
        else:
            raise InputError(f"{name}: expected the lists of two sides, and found {len(given)}")
        for rows, others in zip(sides, sides[::-1]):
            for member in (member for row in rows for member in self._members(row)):
                if type(member) is not int or member < 0 or (self._is_two_sided and member >= len(others)):
                    raise InputError(f"{name}: {brief(member)} is not the number of one on the other side, from 0 up")
        return tuple(sides) if self._is_two_sided else sides[0]

    def dump(self, name: str, value: Any) -> JsonObject:
        return {name: to_plain(value)}

    def survives(self, value: Any) -> bool:
        return True

    def load(self, name: str, data: Mapping[str, Json]) -> Any:
        return field(data, name)

    def draw(self, figure: Figure, name: str, value: Any, marks: Marks) -> None:
        for side, rows in zip(("left", "right"), value) if self._is_two_sided else [("agent", value)]:
            for agent, row in enumerate(rows):
                figure.add(Node([f"{side} {agent}", self._lists.line_of(row)], side))

    def describe(self, size: int) -> str:
        return (
            f"preference lists for up to {size} agents on each side "
            f"(a sample of {_MOST_LISTED} where the sides' lengths allow more)"
        )


def preferences(*, two_sided: bool = False, ties: bool = False, gaps: bool = False) -> Field:
    """For each agent, a list of the other side's numbers, best first. Size is the length of the longer side.

    Args:
        two_sided: A value is then a pair, with the lists of each side, such as `([[0], [0]], [[1, 0]])` for two
            agents and one partner. An agent ranks just those that rank it.
        ties: Each entry of a list is then a set of those that are liked equally.
        gaps: A list may leave some out.

    Example:
        `lists=preferences(two_sided=True, ties=True, gaps=True)`
    """
    return Preferences(two_sided=two_sided, ties=ties, gaps=gaps)
