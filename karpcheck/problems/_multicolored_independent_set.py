"""Multicolored Independent Set."""

from collections.abc import Hashable

import networkx as nx

from karpcheck.core.definition import Traits
from karpcheck.core.shapes import Shape, subset
from karpcheck.declarations.problem import built_in_problem
from karpcheck.problems._coloured_graphs import ColouredGraphs, PartsAsColours, require_parts
from karpcheck.spaces import graphs, set_families


@built_in_problem(
    space=ColouredGraphs, view=PartsAsColours, graph=graphs(), parts=set_families(), traits=Traits(loops_matter=True)
)
class MulticoloredIndependentSet:
    """Is there an independent set with one vertex from each part? The parts split the vertices, and may be empty.

    A witness is a set of vertices.
    """

    graph: nx.Graph
    parts: list[set[Hashable]]

    def __post_init__(self) -> None:
        require_parts(self.graph, self.parts)

    def witness(self) -> Shape:
        return subset(self.graph, size=len(self.parts))

    def _shape(self) -> Shape:
        return subset(self.graph)

    def check(self, chosen: set[Hashable]) -> bool:
        is_independent = not any(u in chosen and v in chosen for u, v in self.graph.edges)
        return is_independent and all(len(chosen & part) == 1 for part in self.parts)
