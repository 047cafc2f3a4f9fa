"""Graph colouring."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import product
from typing import Self

import networkx as nx

from karpcheck.core.definition import Traits
from karpcheck.core.model.builder import Builder, Decoder
from karpcheck.core.shapes import Shape, mapping
from karpcheck.declarations.problem import built_in_problem
from karpcheck.problems._candidates import CandidatesOfAShape
from karpcheck.problems._port_states import ColoursOfPorts
from karpcheck.problems._vertex_sets import EVERY_K
from karpcheck.spaces import graphs

_STARTS_FOR_A_CLIQUE = 5  # vertices of high degree, from each of which one is grown greedily
_VERTICES_IN_ORDER = 30  # each gets clauses as long as its place, and later ones seldom use a new colour


def _clique_first(graph: nx.Graph) -> list[Hashable]:
    """Returns the vertices, from a large clique on, whose colours the order then fixes."""
    by_degree = sorted(graph, key=graph.degree, reverse=True)
    cliques: list[list[Hashable]] = [[]]
    for start in by_degree[:_STARTS_FOR_A_CLIQUE]:
        clique, joinable = [start], set(graph[start]) - {start}
        while joinable:
            listed = [vertex for vertex in graph[start] if vertex in joinable]
            clique.append(max(listed, key=lambda vertex: len(joinable.intersection(graph[vertex]))))
            joinable = joinable.intersection(graph[clique[-1]]) - {clique[-1]}
        cliques.append(clique)
    return list(dict.fromkeys([*max(cliques, key=len), *by_degree]))


@built_in_problem(
    graph=graphs(), k=EVERY_K, traits=Traits(yields_name=False, models_every_witness=True, loops_matter=True)
)
class Coloring(CandidatesOfAShape):
    """Can the vertices be coloured with at most k colours so that adjacent ones differ?

    An oracle's colours are 0 to k - 1.

    A witness is a dict from vertex to colour.
    """

    graph: nx.Graph
    k: int

    _port_states = ColoursOfPorts()

    def check(self, witness: Mapping[Hashable, Hashable]) -> bool:
        return (
            all(vertex in witness for vertex in self.graph)
            and len({witness[vertex] for vertex in self.graph}) <= self.k
            and all(witness[u] != witness[v] for u, v in self.graph.edges)
        )

    def _without_spare_labels(self) -> Self:
        return self if self.k <= len(self.graph) else replace(self, k=len(self.graph))

    def _shape(self) -> Shape:
        return mapping(self.graph, range(self.k))

    def model(self, model: Builder) -> Decoder:
        if self.k < 0:
            model.clause()
        colours = range(self.k)
        has = model.booleans(product(self.graph, colours))
        for vertex in self.graph:
            model.exactly([has[vertex, colour] for colour in colours], 1)
        for (u, v), colour in product(self.graph.edges, colours):
            model.clause(-has[u, colour], -has[v, colour])
        if model.break_symmetry:
            # Colours can be renamed by first use. So the i-th vertex needs none above i, and none before the one below.
            order = _clique_first(self.graph)
            for place, vertex in enumerate(order):
                model.at_least([has[vertex, colour] for colour in colours[: place + 1]], 1)
                for colour in colours[1 : place + 1] if place < _VERTICES_IN_ORDER else ():
                    model.clause(-has[vertex, colour], *(has[earlier, colour - 1] for earlier in order[:place]))
        return lambda values: {vertex: colour for (vertex, colour), flag in has.items() if values[flag]}
