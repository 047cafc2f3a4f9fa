"""Feedback Vertex Set."""

from collections.abc import Hashable

import networkx as nx

from karpcheck.core.definition import Traits
from karpcheck.core.shapes import Shape, subset
from karpcheck.declarations.problem import built_in_problem
from karpcheck.spaces import digraphs, integers


@built_in_problem(graph=digraphs(), k=integers(0, lambda graph: len(graph)), traits=Traits(loops_matter=True))
class FeedbackVertexSet:
    """Do at most k vertices meet every cycle of the digraph?

    A witness is a set of vertices.
    """

    graph: nx.DiGraph
    k: int

    def witness(self) -> Shape:
        return subset(self.graph)

    def check(self, removed: set[Hashable]) -> bool:
        return len(removed) <= self.k and nx.is_directed_acyclic_graph(self.graph.subgraph(set(self.graph) - removed))
