"""Observations 2, 3, 5, 6 and 7, held against every allocation by the definitions alone.

The oracles' models use some of these facts, so the oracles have no say here.
Reading: from Observation 3 on, no resource is worthless to everyone, as Observation 2 arranges.
"""

from collections.abc import Callable, Iterator
from functools import cache

from karpcheck.digraphs import reachable
from karpcheck.problems import CGEF, CSGEF
from karpcheck.problems._allocation import shape
from karpcheck.problems._allocation.bundles import NOTHING, Bundles, worth
from karpcheck.problems._allocation.enumeration import allocations
from karpcheck.problems._allocation.instance import Allocation
from karpcheck.problems._allocation.space import Allocations, Preferences
from karpcheck.statements.algorithm import Claim, Exhibit


def _every(instance: Allocation) -> Iterator[Bundles]:
    return allocations(list(instance.valuations), instance.resources, complete=False)


def _fair(instance: Allocation) -> Iterator[Bundles]:
    return (bundles for bundles in _every(instance) if not instance._envy(bundles))


def _utilities(instance: Allocation, bundles: Bundles) -> tuple[int, ...]:
    return tuple(worth(values, bundles.get(agent, NOTHING)) for agent, values in instance.valuations.items())


def worthless_resources(instance: Allocation) -> Exhibit | None:
    """Resources that nobody values change neither fairness nor the answer."""
    best = instance._best_values()
    trimmed = instance._with(resources={r: copies if best[r] else 0 for r, copies in instance.resources.items()})
    solvable = False
    for bundles in instance.candidates():
        stripped = {agent: {r: n for r, n in bundle.items() if best[r]} for agent, bundle in bundles.items()}
        if instance.check(bundles) != trimmed.check(stripped):
            return Exhibit("Worthless resources change whether this allocation is fair.", instance, bundles)
        solvable |= instance.check(bundles)
    if not solvable and any(map(trimmed.check, trimmed.candidates())):
        return Exhibit("The instance is a no, but a yes without its worthless resources.", instance, None)
    return None


def empty_handed(instance: Allocation) -> Exhibit | None:
    """Whoever can be reached from an agent with nothing has nothing."""
    watches = shape.watch_lists(instance)
    for bundles in _fair(instance):
        if not reachable(watches, [agent for agent in watches if agent not in bundles]).isdisjoint(bundles):
            return Exhibit("An agent with nothing reaches one with something.", instance, bundles)
    return None


def level_components(instance: Allocation) -> Exhibit | None:
    """Within a strongly connected component, all utilities are equal, and with 0/1 values all counts."""
    components, _ = shape.condensation(instance)
    measures = [next(iter(instance.valuations.values()))]
    measures += [dict.fromkeys(instance.resources, 1)] if shape.is_zero_one(instance) else []
    for bundles in _fair(instance):
        if any(len({worth(m, bundles.get(a, NOTHING)) for a in agents}) > 1 for agents in components for m in measures):
            return Exhibit("Two agents of one component are not level.", instance, bundles)
    return None


def no_strict_cycle(instance: Allocation) -> Exhibit | None:
    """With a cycle, no allocation is strongly fair."""
    if not shape.is_acyclic(instance):
        for bundles in _fair(instance):
            return Exhibit("The graph has a cycle, yet this allocation is strongly fair.", instance, bundles)
    return None


def efficiency_notions(instance: Allocation) -> Exhibit | None:
    """Pareto-efficient means best welfare and implies complete; with identical values, all three agree."""
    reached = {_utilities(instance, bundles) for bundles in _every(instance)}
    best = worth(instance._best_values(), instance.resources)
    identical = shape.is_identical(instance)

    @cache
    def is_efficient(own: tuple[int, ...]) -> bool:
        return not any(other != own and all(map(int.__ge__, other, own)) for other in reached)

    # Strongly fair allocations are among the weakly fair ones, so these cover both readings.
    for bundles in _fair(instance):
        own = _utilities(instance, bundles)
        complete, efficient = instance._supply_flaw(bundles) is None, is_efficient(own)
        if efficient != (sum(own) == best) or (complete != efficient and (identical or efficient)):
            return Exhibit(
                f"Complete: {complete}; efficient: {efficient}; welfare {sum(own)} of {best}.", instance, bundles
            )
    return None


def _claim(
    number: int, name: str, function: Callable[..., Exhibit | None], problem: type[Allocation], preferences: Preferences
) -> Claim:
    entry = Claim(
        function,
        problem,
        name=name,
        reference=f"Observation {number}",
        instances=Allocations(problem, preferences=preferences, most_resources=4),
        max_size=4,
        random=100,
        random_sizes=(3, 5),
    )
    entry.assume(lambda instance: shape.has_agents(instance) and not instance.blocks, "at least one agent, no blocks")
    if preferences != "additive":
        in_class = shape.is_identical if preferences == "identical" else shape.is_zero_one
        entry.assume(in_class, "identical preferences" if preferences == "identical" else "0/1 preferences")
        entry.assume(shape.all_valued, "no resource is worthless")
    return entry


ENTRIES = [
    _claim(2, "cgef-worthless-resources", worthless_resources, CGEF, "additive"),
    _claim(2, "csgef-worthless-resources", worthless_resources, CSGEF, "additive"),
    _claim(3, "empty-handed-reach", empty_handed, CGEF, "identical"),
    _claim(5, "level-components", level_components, CGEF, "identical"),
    _claim(6, "no-strict-cycle", no_strict_cycle, CSGEF, "identical"),
    _claim(7, "efficiency-identical", efficiency_notions, CGEF, "identical"),
    _claim(7, "efficiency-zero-one", efficiency_notions, CGEF, "zero-one"),
]
