"""Shared by the reductions from Clique, which all have an agent or a block for each vertex and each edge."""

from collections.abc import Collection, Hashable
from math import comb

import networkx as nx

from karpcheck.problems import Clique
from karpcheck.problems._allocation.bundles import Bundles, owner


class Names:
    """Agent names: v3 for vertex 3 and e3-5 for its edge to 5. Vertices with other labels go by position."""

    def __init__(self, graph: nx.Graph) -> None:
        numbered = all(type(vertex) is int and vertex >= 0 for vertex in graph)
        tag = {vertex: str(vertex if numbered else position) for position, vertex in enumerate(graph)}
        self.vertex: dict[Hashable, str] = {vertex: "v" + text for vertex, text in tag.items()}
        self.edge: dict[tuple[Hashable, Hashable], str] = {(u, v): f"e{tag[u]}-{tag[v]}" for u, v in graph.edges()}

    def edges_within(self, vertices: Collection[Hashable]) -> list[str]:
        return [name for (u, v), name in self.edge.items() if u in vertices and v in vertices]

    def vertices_holding(self, resource: str, bundles: Bundles) -> set[Hashable]:
        holders = {owner(holder) for holder, bundle in bundles.items() if bundle.get(resource)}
        return {vertex for vertex, name in self.vertex.items() if name in holders}

    def ends_of_edges_holding(self, resource: str, bundles: Bundles) -> set[Hashable]:
        return {end for edge, name in self.edge.items() if bundles.get(name, {}).get(resource) for end in edge}

    def vertices_to_edges(self) -> list[tuple[str, str]]:
        return [(self.vertex[end], name) for edge, name in self.edge.items() for end in edge]


def exactly_k(source: Clique, clique: Collection[Hashable]) -> list[Hashable]:
    """A witness may have more than k vertices, and the proofs speak of k."""
    return [vertex for vertex in source.graph if vertex in clique][: source.k]


def sizes(source: Clique) -> tuple[int, int, int]:
    """n, m and k."""
    return len(source.graph), sum([len(around) for _, around in source.graph.adjacency()]) // 2, source.k


def is_nontrivial(source: Clique) -> bool:
    """1 < k < n and m > C(k,2)"""
    n, m, k = sizes(source)
    return 1 < k < n and m > comb(k, 2)
