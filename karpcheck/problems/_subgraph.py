"""Finding a pattern in a host graph, as a subgraph that need not be induced."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from itertools import permutations
from math import perm

import networkx as nx

from karpcheck.core.definition import Traits
from karpcheck.core.model.builder import Builder, Decoder
from karpcheck.core.protocols.figure import Marks, node_key
from karpcheck.core.shapes import Shape, mapping
from karpcheck.declarations.by_fields import FieldView
from karpcheck.declarations.problem import built_in_problem
from karpcheck.serial.json_values import Json, to_plain
from karpcheck.spaces import graphs
from karpcheck.spaces._coloured import ColouredDigraphs


class _Embedding:
    """What the two subgraph problems share."""

    pattern: nx.Graph
    host: nx.Graph

    def check(self, witness: Mapping[Hashable, Hashable]) -> bool:
        images = set(witness.values())
        return (
            witness.keys() == set(self.pattern)
            and len(images) == len(self.pattern)
            and all(image in self.host and self._same_kind(vertex, image) for vertex, image in witness.items())
            and all(self.host.has_edge(witness[u], witness[v]) for u, v in self.pattern.edges)
        )

    def _same_kind(self, vertex: Hashable, image: Hashable) -> bool:
        return True

    def _shape(self) -> Shape:
        return mapping(self.pattern, self.host)

    def candidates(self) -> Iterator[dict[Hashable, Hashable]]:
        return (dict(zip(self.pattern, images)) for images in permutations(self.host, len(self.pattern)))

    def _candidate_count(self) -> int:
        return perm(len(self.host), len(self.pattern))

    def _embed(self, model: Builder, allowed: dict[Hashable, list[Hashable]]) -> Decoder:
        maps = {vertex: model.booleans(images) for vertex, images in allowed.items()}
        takers: dict[Hashable, list[int]] = {}
        for flags in maps.values():
            model.exactly(flags.values(), 1)
            for image, flag in flags.items():
                takers.setdefault(image, []).append(flag)
        for rivals in takers.values():
            model.at_most(rivals, 1)
        around = dict(self.host.adjacency())
        for vertex, neighbours in self.pattern.adjacency():
            for neighbour in neighbours:
                next_flags = maps[neighbour]
                for image, flag in maps[vertex].items():
                    model.clause(-flag, *[next_flags[other] for other in around[image] if other in next_flags])
        return lambda values: {v: image for v, flags in maps.items() for image, f in flags.items() if values[f]}


class _EmbeddingView(FieldView):
    """Marks the pattern's vertices and edges, and their images."""

    def marks(self, instance: _Embedding, field: str, witness: Json) -> Marks:
        images = {key: node_key(image) for key, image in witness.items()} if isinstance(witness, dict) else {}
        shown = {key: key for key in images} if field == "pattern" else images
        edges = [(node_key(to_plain(u)), node_key(to_plain(v))) for u, v in instance.pattern.edges]
        steps = {(shown[u], shown[v]) for u, v in edges if u in shown and v in shown}
        return Marks(chosen=set(shown.values()), steps=steps)


@built_in_problem(
    "subgraph-isomorphism",
    view=_EmbeddingView,
    pattern=graphs(labelled=3),
    host=graphs(labelled=3),
    traits=Traits(yields_name=False),
)
class SubgraphIsomorphism(_Embedding):
    """Can the pattern's vertices go to different vertices of the host so that edges go to edges?

    A witness is a dict from pattern vertex to host vertex.
    """

    pattern: nx.Graph
    host: nx.Graph

    def model(self, model: Builder) -> Decoder:
        wanted, offered = _profiles(self.pattern), _profiles(self.host)
        allowed = {
            vertex: [image for image, has in offered.items() if all(map(int.__le__, needs, has))]
            for vertex, needs in wanted.items()
        }
        return self._embed(model, allowed)


def _profiles(graph: nx.Graph) -> dict[Hashable, list[int]]:
    """Returns counts that no embedding lowers: degree, triangles, and walks of up to four steps to a triangle."""
    around = {vertex: set(neighbours) for vertex, neighbours in graph.adjacency()}
    reach = {vertex: sum(len(near & around[other]) for other in near) for vertex, near in around.items()}
    counts = {vertex: [len(around[vertex]), reach[vertex]] for vertex in around}
    for _ in range(4):
        reach = {vertex: sum([reach[other] for other in near]) for vertex, near in around.items()}
        for vertex, count in reach.items():
            counts[vertex].append(count)
    return counts


@built_in_problem(
    "colored-subgraph-isomorphism",
    view=_EmbeddingView,
    pattern=ColouredDigraphs(),
    host=ColouredDigraphs(),
    traits=Traits(yields_name=False),
)
class ColoredSubgraphIsomorphism(_Embedding):
    """`SubgraphIsomorphism` for digraphs, and each vertex keeps its colour, the node attribute "color".

    A witness is a dict from pattern vertex to host vertex.
    """

    pattern: nx.DiGraph
    host: nx.DiGraph

    def _same_kind(self, vertex: Hashable, image: Hashable) -> bool:
        return self.pattern.nodes[vertex]["color"] == self.host.nodes[image]["color"]

    def model(self, model: Builder) -> Decoder:
        return self._embed(model, {v: [w for w in self.host if self._same_kind(v, w)] for v in self.pattern})
