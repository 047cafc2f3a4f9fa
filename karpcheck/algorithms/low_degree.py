"""C-GEF is FPT in the number of resources m plus the out-degree. This is our own, unrefereed argument.

Call agents with non-empty bundles closed if none envies another, and every agent who watches one of them and
values its bundle is one of them. A connected closed set grows from one agent along forced in-arcs (at most m,
or it is dead) and along out-arcs, so each agent starts f(m, out-degree) of them. The solutions are the
packings of such sets that share no agent and use every resource. Among sets with the same resources, a few
representatives serve every packing that any of them does, which leaves g(m) packings to try.
"""

from collections.abc import Iterator, Mapping, Sequence

from karpcheck.algorithms.common import completed, on_class, sub_bundles, valued_resources, without
from karpcheck.digraphs import successors
from karpcheck.problems import CGEF
from karpcheck.problems._allocation import shape
from karpcheck.problems._allocation.bundles import NOTHING, Agent, Bundles, Resource, worth
from karpcheck.problems._allocation.instance import Allocation

Stock = Mapping[Resource, int]


def _closed_sets(instance: Allocation, stock: Stock) -> Iterator[tuple[Bundles, Stock]]:
    """Each connected closed set, with the resources that it leaves."""
    values, watches = instance.valuations, shape.watch_lists(instance)
    watchers = successors(values, [(head, tail) for tail, head in instance.arcs])
    seen = set()

    def join(members: Bundles, left: Stock, agent: Agent) -> Iterator[tuple[Bundles, Stock]]:
        for bundle in sub_bundles(left):
            grown = {**members, agent: bundle}
            key = frozenset((member, frozenset(own.items())) for member, own in grown.items())
            if key not in seen and not any(
                worth(values[a], grown[a]) < worth(values[a], grown.get(b, NOTHING)) for a in grown for b in watches[a]
            ):
                seen.add(key)
                yield from close(grown, without(left, bundle))

    def close(members: Bundles, left: Stock) -> Iterator[tuple[Bundles, Stock]]:
        forced = [a for b in members for a in watchers[b] if a not in members and worth(values[a], members[b])]
        if not forced:
            yield members, left
        if len(set(forced)) <= sum(left.values()):
            for agent in forced[:1] or [b for a in members for b in watches[a] if b not in members]:
                yield from join(members, left, agent)

    for agent in values:
        yield from join({}, stock, agent)


def _representatives(family: Sequence[Bundles], others: int) -> list[Bundles]:
    """If a set of the family avoids some `others` agents, one of these does too (Monien's search tree)."""
    kept = {id(members): members for members in family[:1]}
    for agent in family[0] if family and others else ():
        rest = [members for members in family if agent not in members]
        kept |= {id(members): members for members in _representatives(rest, others - 1)}
    return list(kept.values())


def _pack(left: Stock, families: Sequence[tuple[Stock, list[Bundles]]], taken: Bundles) -> Bundles | None:
    if not left:
        return taken
    first = next(iter(left))
    for used, family in families:
        if first in used and all(copies <= left.get(resource, 0) for resource, copies in used.items()):
            for members in family:
                apart = taken.keys().isdisjoint(members)
                if apart and (found := _pack(without(left, used), families, {**taken, **members})):
                    return found
    return None


def pack_closed_sets(instance: Allocation) -> Bundles | None:
    """Pack connected closed sets of agents until every resource is used."""
    stock = valued_resources(instance)
    by_rest: dict[frozenset[tuple[Resource, int]], list[Bundles]] = {}
    for members, left in _closed_sets(instance, stock):
        by_rest.setdefault(frozenset(left.items()), []).append(members)
    families = [
        (without(stock, dict(left)), _representatives(family, sum(copies for _, copies in left)))
        for left, family in by_rest.items()
    ]
    return completed(instance, _pack(stock, families, {}))


cgef_low_degree = on_class(pack_closed_sets, CGEF, most_resources=4, name="cgef-low-degree", reference="Theorem 2")
