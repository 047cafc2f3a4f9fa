"""Theorem 3: identical preferences, FPT in the number of resources plus the out-degree.

Guess packs of resources, how many agents share each, and the arcs among the packs. Then look for that
structure in the condensation, with colours that keep sizes and in-degrees, so that nobody outside watches it.

As printed, a component of l agents and in-degree d has the colour l·m + d, which (l, m) shares with
(l + 1, 0). The repair colours by the pair. Lemma 2 is applied first in both. Step 4's Directed Colored
Subgraph Isomorphism is solved by VF2; Lemma 3's route to an FPT bound is checked as a reduction of its own.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, compress, permutations, product
from typing import NamedTuple

import networkx as nx

from karpcheck.algorithms.common import completed, on_class, sub_bundles, valued_resources, without
from karpcheck.algorithms.connected_identical import try_all_if_few_agents
from karpcheck.problems import CGEF
from karpcheck.problems._allocation import shape
from karpcheck.problems._allocation.bundles import Bundle, Bundles, Resource, Valuation, worth
from karpcheck.problems._allocation.instance import Allocation

Colour = Callable[[int, int], Hashable]


class Pack(NamedTuple):
    share: int
    bundles: list[Bundle]


def _condensation_after_lemma_2(instance: Allocation, m: int, colour: Colour) -> nx.DiGraph:
    host: nx.DiGraph = nx.DiGraph()
    for place, (agents, watchers) in enumerate(zip(*shape.condensation(instance))):
        # In topological order, so a component goes as soon as one that watches it has gone.
        if max(len(agents), len(watchers)) <= m and all(watcher in host for watcher in watchers):
            host.add_node(place, agents=agents, color=colour(len(agents), len(watchers)))
            host.add_edges_from((watcher, place) for watcher in watchers)
    return host


def _sane_packs(stock: Mapping[Resource, int], valuation: Valuation) -> Iterator[tuple[Bundle, Pack]]:
    """Steps 1 to 3 for one pack: its resources, its weight, and Proposition 3 on a clique of that many."""
    for resources in sub_bundles(stock):
        for weight in range(1, sum(resources.values()) + 1):
            values = {resource: valuation[resource] for resource in resources}
            clique = CGEF(dict.fromkeys(range(weight), values), resources, list(permutations(range(weight), 2)))
            if split := try_all_if_few_agents(clique):
                yield resources, Pack(worth(values, resources) // weight, list(split.values()))


def _partitions(
    stock: Mapping[Resource, int], packs: Sequence[tuple[Bundle, Pack]], ceiling: int
) -> Iterator[list[Pack]]:
    """Packs in order of falling share. A fair structure has a topological order of that kind."""
    if not stock:
        yield []
    for resources, pack in packs:
        if pack.share <= ceiling and all(copies <= stock.get(r, 0) for r, copies in resources.items()):
            yield from ([pack, *rest] for rest in _partitions(without(stock, resources), packs, pack.share))


def _search(instance: Allocation, colouring: Callable[[int, int, int], Hashable]) -> Bundles | None:
    stock, valuation = valued_resources(instance), next(iter(instance.valuations.values()))
    m = sum(stock.values())
    colour = partial(colouring, m)
    host = _condensation_after_lemma_2(instance, m, colour)
    on_offer = Counter(data["color"] for data in host.nodes.values())
    for packs in _partitions(stock, list(_sane_packs(stock, valuation)), worth(valuation, stock)):
        pairs = list(combinations(range(len(packs)), 2))
        for present in product((0, 1), repeat=len(pairs)) if len(packs) <= len(host) else ():
            arcs = list(compress(pairs, present))
            colours = [colour(len(pack.bundles), sum(head == i for _, head in arcs)) for i, pack in enumerate(packs)]
            if Counter(colours) <= on_offer and (match := _find(arcs, colours, host)) is not None:
                # A match with colliding colours has a component of the wrong size; the text does not notice.
                handed = (zip(host.nodes[place]["agents"], packs[i].bundles) for place, i in match.items())
                return completed(instance, {agent: bundle for pairing in handed for agent, bundle in pairing})
    return None


def _find(arcs: list[tuple[int, int]], colours: list[Hashable], host: nx.DiGraph) -> dict[int, int] | None:
    pattern: nx.DiGraph = nx.DiGraph(arcs)
    pattern.add_nodes_from((place, {"color": colour}) for place, colour in enumerate(colours))
    matcher = nx.isomorphism.DiGraphMatcher(host, pattern, node_match=lambda a, b: a["color"] == b["color"])
    return next(matcher.subgraph_monomorphisms_iter(), None)


def printed(instance: Allocation) -> Bundles | None:
    """Structures of packs, matched by the colour l·m + in-degree."""
    return _search(instance, lambda m, agents, in_degree: agents * m + in_degree)


def repaired(instance: Allocation) -> Bundles | None:
    """Structures of packs, matched by size and in-degree."""
    return _search(instance, lambda m, agents, in_degree: (agents, in_degree))


_entry = partial(on_class, problem=CGEF, preferences="identical", most_resources=4, max_size=4, reference="Theorem 3")
ENTRIES = [
    _entry(printed, name="cgef-identical-low-degree", random=2000, known_faults={"answer": None}),
    _entry(repaired, name="cgef-identical-low-degree-repaired", random=2000),
]
