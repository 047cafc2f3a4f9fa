"""Paths and cycles through every vertex."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise, product

import networkx as nx

from karpcheck.core.definition import Traits
from karpcheck.core.graph_walks import successors
from karpcheck.core.model.builder import Builder, Decoder, is_lazy
from karpcheck.core.shapes import Shape, ordering
from karpcheck.declarations.by_fields import marking
from karpcheck.declarations.problem import built_in_problem
from karpcheck.problems._candidates import CandidatesOfAShape
from karpcheck.problems._marks import along_a_cycle, along_a_path
from karpcheck.spaces import graphs


class _Tour(CandidatesOfAShape):
    """What paths and cycles through every vertex share."""

    graph: nx.Graph

    def _shape(self) -> Shape:
        return ordering(self.graph)

    def _is_path(self, order: Sequence[Hashable]) -> bool:
        once_each = len(order) == len(self.graph) and set(order) == set(self.graph)
        return once_each and all(self.graph.has_edge(u, v) for u, v in pairwise(order))

    def _order(self, model: Builder, *, closed: bool) -> Decoder:
        """Models the tour by places in the order. This is complete without cuts, and is what saved exports hold."""
        places = range(len(self.graph))
        at = model.booleans(product(places, self.graph))
        for place, vertex in zip(places, self.graph):
            model.exactly([at[place, other] for other in self.graph], 1)
            model.exactly([at[other, vertex] for other in places], 1)
        steps = [*pairwise(places), *([(places[-1], 0)] if closed else [])]
        for (here, there), (vertex, around) in product(steps, self.graph.adjacency()):
            model.clause(-at[here, vertex], *(at[there, neighbour] for neighbour in around))
            model.clause(-at[there, vertex], *(at[here, neighbour] for neighbour in around))
        if closed and model.break_symmetry:
            model.clause(at[0, next(iter(self.graph))])
        return lambda values: [vertex for (_, vertex), flag in at.items() if values[flag]]


def _by_edges(model: Builder, vertices: list[Hashable], edges: Iterable[tuple[Hashable, Hashable]]) -> Decoder:
    """Models the tour by its edges, and decodes it from the first vertex on."""
    used = model.booleans(edges)
    model.tour(vertices, used)

    def cycle(values: Sequence[int]) -> list[Hashable]:
        chosen = [edge for edge, flag in used.items() if values[flag]]
        around = successors(vertices, chosen + [(v, u) for u, v in chosen])
        order = [vertices[0], around[vertices[0]][0]]
        while len(order) < len(vertices):
            first, second = around[order[-1]]
            order.append(second if first == order[-2] else first)
        return order

    return cycle


@built_in_problem(
    graph=graphs(), view=marking(along_a_path), traits=Traits(yields_name=False, models_every_witness=True)
)
class HamiltonianPath(_Tour):
    """Is there a path that visits every vertex once? The empty graph has one.

    A witness is a list of vertices.
    """

    graph: nx.Graph

    def check(self, witness: Sequence[Hashable]) -> bool:
        return self._is_path(list(witness))

    def model(self, model: Builder) -> Decoder:
        if not is_lazy(model) or len(self.graph) < 2:
            return self._order(model, closed=False)
        # With one more vertex, joined to all, a path is a cycle.
        apex = object()
        cycle = _by_edges(model, [apex, *self.graph], [*self.graph.edges, *((apex, vertex) for vertex in self.graph)])
        return lambda values: cycle(values)[1:]


@built_in_problem(
    graph=graphs(), view=marking(along_a_cycle), traits=Traits(yields_name=False, models_every_witness=True)
)
class HamiltonianCycle(_Tour):
    """Is there a cycle, of 3 vertices or more, that visits every vertex once?

    A witness is a list of vertices.
    """

    graph: nx.Graph

    def check(self, witness: Sequence[Hashable]) -> bool:
        order = list(witness)
        return len(order) >= 3 and self._is_path(order) and self.graph.has_edge(order[-1], order[0])

    def model(self, model: Builder) -> Decoder:
        if len(self.graph) < 3:
            model.clause()
        elif is_lazy(model):
            return _by_edges(model, list(self.graph), self.graph.edges)
        return self._order(model, closed=len(self.graph) >= 3)
