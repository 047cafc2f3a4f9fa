"""Travelling Salesperson."""

from collections.abc import Hashable
from itertools import pairwise

import networkx as nx

from karpcheck.core.definition import Traits
from karpcheck.core.protocols.rules import Exact
from karpcheck.core.shapes import Shape, ordering
from karpcheck.declarations.by_fields import marking
from karpcheck.declarations.problem import built_in_problem
from karpcheck.problems._lightest_tour import lightest_tour
from karpcheck.problems._marks import along_a_cycle
from karpcheck.spaces import graphs, integers


@built_in_problem(
    view=marking(along_a_cycle), graph=graphs(weights=integers(1, 9)), traits=Traits(needs_every_distance=True)
)
class TravellingSalesperson:
    """The lightest cycle, of 3 vertices or more, that visits every vertex once.

    A witness is a list of vertices.
    """

    graph: nx.Graph

    def witness(self) -> Shape:
        return ordering(self.graph)

    def check(self, order: list[Hashable]) -> bool:
        return len(order) >= 3 and all(self.graph.has_edge(u, v) for u, v in pairwise(order + order[:1]))

    def minimize(self, order: list[Hashable]) -> int:
        return sum(self.graph.edges[u, v]["weight"] for u, v in pairwise(order + order[:1]))

    def _tabulated(self) -> tuple[Exact | None, list[list[Hashable]]] | None:
        return lightest_tour(self.graph)
