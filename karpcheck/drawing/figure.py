"""A picture before its layout."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

PALETTE = ("#cfe3f7", "#fde6bd", "#d5edd0", "#ebd9f2", "#d2f0ee", "#f7f3bf", "#e6e0d6", "#f9d9e6", "#dfe2ff")
PLAIN, MARKED, FAULTY = "plain", "marked", "faulty"


def busiest(degrees: Mapping[Any, int]) -> set[Any]:
    """The nodes to mark where a promise about the degree is broken."""
    highest = max(degrees.values(), default=0)
    return {node for node, degree in degrees.items() if degree == highest}


@dataclass
class Node:
    lines: list[str]
    role: str = ""
    shape: str = "box"
    """box, block, circle or dot."""
    state: str = PLAIN
    group: str = ""


@dataclass
class Edge:
    tail: int
    head: int
    state: str = PLAIN


@dataclass
class Figure:
    caption: list[str]
    directed: bool = False
    layered: bool = True
    sideways: bool = False
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)

    def add(self, node: Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def colours(self) -> dict[str, str]:
        roles = dict.fromkeys(node.role for node in self.nodes if node.role)
        return {"": "#ffffff"} | {role: PALETTE[place % len(PALETTE)] for place, role in enumerate(roles)}
