"""Multicolored Clique, the usual start of a proof of W[1]-hardness."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations, product
from math import prod

import networkx as nx

from karpcheck.core.definition import Traits
from karpcheck.core.model.builder import Builder, Decoder
from karpcheck.core.shapes import Shape, subset
from karpcheck.declarations.problem import built_in_problem
from karpcheck.problems._coloured_graphs import ColouredGraphs, PartsAsColours, require_parts
from karpcheck.problems._vertex_sets import Clique
from karpcheck.spaces import graphs, set_families


@built_in_problem(
    space=ColouredGraphs,
    view=PartsAsColours,
    graph=graphs(),
    parts=set_families(),
    traits=Traits(yields_name=False, models_every_witness=True),
)
class MulticoloredClique:
    """Is there a clique with one vertex from each part? The parts split the vertices, and may be empty.

    A witness is a set of vertices.
    """

    graph: nx.Graph
    parts: list[set[Hashable]]

    def __post_init__(self) -> None:
        require_parts(self.graph, self.parts)

    def check(self, witness: Iterable[Hashable]) -> bool:
        chosen = set(witness)
        return all(len(chosen & part) == 1 for part in self.parts) and Clique(self.graph, 0).check(chosen)

    def _shape(self) -> Shape:
        return subset(self.graph)

    def candidates(self) -> Iterator[set[Hashable]]:
        return map(set, product(*self.parts))

    def _candidate_count(self) -> int:
        return prod(map(len, self.parts))

    def model(self, model: Builder) -> Decoder:
        chosen = model.booleans(self.graph)
        for part in self.parts:
            model.exactly(sorted(chosen[vertex] for vertex in part), 1)
        for u, v in combinations(self.graph, 2):
            if not self.graph.has_edge(u, v):
                model.clause(-chosen[u], -chosen[v])
        return lambda values: {vertex for vertex, flag in chosen.items() if values[flag]}
