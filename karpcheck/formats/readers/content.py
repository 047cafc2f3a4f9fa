"""What a file can hold."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from karpcheck.formats.text import Source


@dataclass
class GraphData:
    vertices: list[Hashable]
    links: list[tuple[Any, Any]]
    directed: bool | None
    """None where the format does not say."""
    complete_vertices: bool = True
    """Whether the file lists vertices that have no link."""


@dataclass
class PackingData:
    items: list[Fraction]
    capacity: Fraction
    name: str = ""
    best_known: int | None = None


@dataclass
class ValuesData:
    valuations: dict[str, dict[str, Fraction]]
    resources: dict[str, int]


@dataclass
class FormulaData:
    clauses: list[list[int]]


@dataclass
class JsonData:
    data: dict[str, Any]
    offset: int


Content = GraphData | PackingData | ValuesData | FormulaData | JsonData


def common_scale(source: Source, numbers: Iterable[Any]) -> int:
    """The factor that makes every decimal whole. Scaling all of an instance's numbers keeps its answer."""
    scale = lcm(*{number.denominator for number in numbers if isinstance(number, Fraction)})
    if scale > 1:
        source.note(f"decimals are made whole by multiplying every value by {scale}")
    return scale
