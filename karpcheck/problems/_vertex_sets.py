"""Graph problems whose witness is a set of vertices."""

from collections.abc import Hashable, Iterable
from itertools import combinations

import networkx as nx

from karpcheck.core.definition import Traits
from karpcheck.core.model.builder import Builder, Decoder
from karpcheck.core.shapes import Shape, subset
from karpcheck.declarations.by_fields import marking
from karpcheck.declarations.problem import built_in_problem
from karpcheck.errors import TooLarge
from karpcheck.problems._candidates import CandidatesOfAShape
from karpcheck.problems._marks import with_edges_inside
from karpcheck.problems._port_states import DominatedPorts, LeavesOnSomePorts
from karpcheck.problems._subsets import chosen_keys
from karpcheck.spaces import graphs, integers

_MOST_CLIQUE_VERTICES = 5_000

EVERY_K = integers(0, lambda graph: len(graph) + 1)


class _VertexSet(CandidatesOfAShape):
    """A problem whose witness is a set of vertices."""

    graph: nx.Graph

    def _shape(self) -> Shape:
        return subset(self.graph)

    def _has(self, vertices: Iterable[Hashable]) -> bool:
        return all(vertex in self.graph for vertex in vertices)


@built_in_problem(
    view=marking(with_edges_inside),
    graph=graphs(),
    k=EVERY_K,
    traits=Traits(yields_name=False, models_every_witness=True),
)
class Clique(_VertexSet):
    """Are there at least k vertices that are pairwise adjacent?

    A witness is a set of vertices.
    """

    graph: nx.Graph
    k: int

    def check(self, witness: Iterable[Hashable]) -> bool:
        chosen = set(witness)
        adjacent = self.graph.has_edge
        return len(chosen) >= self.k and self._has(chosen) and all(adjacent(*p) for p in combinations(chosen, 2))

    def model(self, model: Builder) -> Decoder:
        if len(self.graph) > _MOST_CLIQUE_VERTICES:
            raise TooLarge(f"the model has a clause for each non-edge, and takes {_MOST_CLIQUE_VERTICES:,} vertices")
        chosen = model.booleans(self.graph)
        neighbours = dict(self.graph.adjacency())
        for u, v in combinations(chosen, 2):
            if v not in neighbours[u]:
                model.clause(-chosen[u], -chosen[v])
        model.at_least(chosen.values(), self.k)
        return chosen_keys(chosen)


@built_in_problem(
    graph=graphs(), k=EVERY_K, traits=Traits(yields_name=False, models_every_witness=True, loops_matter=True)
)
class IndependentSet(_VertexSet):
    """Are there at least k vertices of which no two are adjacent?

    A witness is a set of vertices.
    """

    graph: nx.Graph
    k: int

    _port_states = LeavesOnSomePorts(sign=-1)

    def check(self, witness: Iterable[Hashable]) -> bool:
        chosen = set(witness)
        spanned = any(u in chosen and v in chosen for u, v in self.graph.edges)
        return len(chosen) >= self.k and self._has(chosen) and not spanned

    def model(self, model: Builder) -> Decoder:
        chosen = model.booleans(self.graph)
        for u, v in self.graph.edges:
            model.clause(-chosen[u], -chosen[v])
        model.at_least(chosen.values(), self.k)
        return chosen_keys(chosen)


@built_in_problem(
    graph=graphs(), k=EVERY_K, traits=Traits(yields_name=False, models_every_witness=True, loops_matter=True)
)
class VertexCover(_VertexSet):
    """Are there at most k vertices that touch every edge?

    A witness is a set of vertices.
    """

    graph: nx.Graph
    k: int

    _port_states = LeavesOnSomePorts(sign=1)

    def check(self, witness: Iterable[Hashable]) -> bool:
        chosen = set(witness)
        covered = all(u in chosen or v in chosen for u, v in self.graph.edges)
        return len(chosen) <= self.k and self._has(chosen) and covered

    def model(self, model: Builder) -> Decoder:
        chosen = model.booleans(self.graph)
        for u, v in self.graph.edges:
            model.clause(chosen[u], chosen[v])
        model.at_most(chosen.values(), self.k)
        return chosen_keys(chosen)


@built_in_problem(graph=graphs(), k=EVERY_K, traits=Traits(yields_name=False, models_every_witness=True))
class DominatingSet(_VertexSet):
    """Are there at most k vertices such that every vertex is one of them or next to one?

    A witness is a set of vertices.
    """

    graph: nx.Graph
    k: int

    _port_states = DominatedPorts()

    def check(self, witness: Iterable[Hashable]) -> bool:
        chosen = set(witness)
        dominated = all(v in chosen or not chosen.isdisjoint(around) for v, around in self.graph.adjacency())
        return len(chosen) <= self.k and self._has(chosen) and dominated

    def model(self, model: Builder) -> Decoder:
        chosen = model.booleans(self.graph)
        for vertex, around in self.graph.adjacency():
            model.clause(chosen[vertex], *(chosen[neighbour] for neighbour in around))
        model.at_most(chosen.values(), self.k)
        return chosen_keys(chosen)
