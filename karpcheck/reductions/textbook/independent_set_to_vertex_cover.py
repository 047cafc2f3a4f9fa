"""Independent Set to Vertex Cover."""

from collections.abc import Hashable

from karpcheck.problems import IndependentSet, VertexCover
from karpcheck.reductions.textbook.common import SMALL_GRAPHS
from karpcheck.statements.reduction import reduction


@reduction(**SMALL_GRAPHS)
def independent_set_to_vertex_cover(source: IndependentSet) -> VertexCover:
    """What an independent set leaves out touches every edge."""
    return VertexCover(source.graph, len(source.graph) - source.k)


@independent_set_to_vertex_cover.forward
@independent_set_to_vertex_cover.backward
def the_other_vertices(source: IndependentSet, vertices: set[Hashable]) -> set[Hashable]:
    return set(source.graph) - vertices
