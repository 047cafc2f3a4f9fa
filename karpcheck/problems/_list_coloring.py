"""List Colouring."""

from collections.abc import Hashable

import networkx as nx

from karpcheck.core.definition import Traits
from karpcheck.core.shapes import Shape, mapping
from karpcheck.declarations.by_fields import marking
from karpcheck.declarations.problem import built_in_problem
from karpcheck.errors import InputError
from karpcheck.problems._marks import with_named_colours
from karpcheck.serial.json_values import brief
from karpcheck.spaces import each, graphs, subset_of


@built_in_problem(
    view=marking(with_named_colours),
    graph=graphs(),
    lists=each("graph", subset_of(range(4), at_least=1)),
    traits=Traits(loops_matter=True),
)
class ListColoring:
    """Can each vertex get a colour from its own list, so that adjacent ones differ?

    A witness is a dict from vertex to colour.
    """

    graph: nx.Graph
    lists: dict[Hashable, set[Hashable]]

    def __post_init__(self) -> None:
        for vertex in self.lists.keys() ^ self.graph.nodes:
            raise InputError(f"lists: there must be one for each vertex and no other, and {brief(vertex)} differs")

    def witness(self) -> Shape:
        return mapping(self.graph, lambda vertex: sorted(self.lists[vertex], key=repr))

    def check(self, colour: dict[Hashable, Hashable]) -> bool:
        return all(colour[u] != colour[v] for u, v in self.graph.edges)
