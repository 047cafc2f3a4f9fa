"""Theorem 4: C-sGEF is FPT in the number of resources, by five cases.

As printed, case 4 ignores every sink, although the only sources may be sinks too. The repair keeps a source.
"""

from collections.abc import Iterable
from itertools import permutations

from karpcheck.algorithms.common import on_class, one_by_one, sources
from karpcheck.problems import CSGEF
from karpcheck.problems._allocation import shape
from karpcheck.problems._allocation.bundles import Agent, Bundles
from karpcheck.problems._allocation.enumeration import allocations
from karpcheck.problems._allocation.instance import Allocation


def _five_cases(instance: Allocation, *, keep_a_source: bool) -> Bundles | None:
    watches, m = shape.watch_lists(instance), shape.resource_count(instance)
    watching = [agent for agent, watched in watches.items() if watched]
    unwatched = sources(instance)

    def first_fair(candidates: Iterable[Bundles]) -> Bundles | None:
        return next(filter(instance.check, candidates), None)

    def try_all(agents: list[Agent]) -> Bundles | None:
        return first_fair(allocations(agents, instance.resources, complete=True))

    if m >= len(watches):
        return try_all(list(watches))
    if m < len(watching):
        return None
    if m == len(watching):
        orders = permutations(one_by_one(instance.resources))
        return first_fair({agent: {resource: 1} for agent, resource in zip(watching, order)} for order in orders)
    if unwatched:
        return try_all(list(dict.fromkeys(watching + unwatched[:1])) if keep_a_source else watching)
    sinks_by_type: dict[frozenset[Agent], list[Agent]] = {}
    for sink in (agent for agent, watched in watches.items() if not watched):
        sinks_by_type.setdefault(frozenset(a for a in watching if sink in watches[a]), []).append(sink)
    return try_all(watching + [sink for sinks in sinks_by_type.values() for sink in sinks[:m]])


def printed(instance: Allocation) -> Bundles | None:
    """Try the allocations to the few agents who matter."""
    return _five_cases(instance, keep_a_source=False)


def repaired(instance: Allocation) -> Bundles | None:
    """The same, and a source always matters."""
    return _five_cases(instance, keep_a_source=True)


ENTRIES = [
    on_class(printed, CSGEF, name="csgef-few-resources", reference="Theorem 4", known_faults={"answer": 3}),
    on_class(repaired, CSGEF, name="csgef-few-resources-repaired", reference="Theorem 4", max_size=5),
]
