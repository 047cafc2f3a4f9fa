"""Allocation instances: an agent or a block is a node, coloured by role, with its bundle inside."""

from collections import Counter

from karpcheck.drawing.figure import FAULTY, MARKED, PLAIN, Edge, Figure, Node, busiest
from karpcheck.problems._allocation import shape
from karpcheck.problems._allocation.bundles import Agent, Bundles, describe_bundle, headcount, owner, role, worth
from karpcheck.problems._allocation.instance import Allocation
from karpcheck.problems._allocation.variants import EEF

_MOST_LINES = 5
_FEW_AGENTS = 6


def _holdings(instance: Allocation, bundles: Bundles) -> dict[Agent, list[str]]:
    lines: dict[Agent, list[str]] = {}
    runs: dict[Agent, Counter[str]] = {}
    for holder, bundle in bundles.items():
        if any(bundle.values()) and holder in instance.valuations:
            lines[holder] = [f"gets {describe_bundle({r: copies})}" for r, copies in bundle.items() if copies]
        elif any(bundle.values()):
            runs.setdefault(owner(holder), Counter())[describe_bundle(bundle)] += headcount(holder)
    for block, counted in runs.items():
        lines[block] = [f"{people:,} {'get' if people > 1 else 'gets'} {bundle}" for bundle, people in counted.items()]
    return {agent: own if len(own) <= _MOST_LINES else [*own[: _MOST_LINES - 1], "…"] for agent, own in lines.items()}


def _against(instance: Allocation, promise: str) -> set[Agent]:
    """The agents who show that a promise about the graph is broken."""
    degrees = Counter(owner(tail) for tail, _ in instance.arcs if tail in instance.valuations)
    if "degree" in promise:
        return busiest(degrees)
    components, _ = shape.condensation(instance)
    if "acyclic" in promise:
        return {agent for agents in components if len(agents) > 1 for agent in agents}
    if any(word in promise for word in ("cycle", "connected")):
        return {agent for agents in sorted(components, key=len)[:-1] for agent in agents}
    return set()


def allocation_figure(instance: Allocation, bundles: Bundles, promise: str, name: str) -> Figure:
    stock = describe_bundle(instance.resources)
    threshold = [f"welfare at least {instance._threshold():,}"] if instance.goal == "welfare" else []
    figure = Figure([f"{name}; resources: {stock}", *threshold], directed=True)
    holdings, culprits = _holdings(instance, bundles), _against(instance, promise)
    tastes = {
        agent: str(sorted((str(r), v) for r, v in own.items() if v)) for agent, own in instance.valuations.items()
    }
    by_name = len({role(agent) for agent in instance.valuations}) > 1 or len(set(tastes.values())) == 1
    place = {}
    for agent, valuation in instance.valuations.items():
        lines = [f"{agent} ({instance.blocks[agent]:,} agents)" if agent in instance.blocks else str(agent)]
        if not bundles and len(instance.valuations) <= _FEW_AGENTS:
            liked = [f"{resource} = {value}" for resource, value in valuation.items() if value]
            lines += liked if len(liked) <= _MOST_LINES else [*liked[: _MOST_LINES - 1], "…"]
        state = FAULTY if agent in culprits else MARKED if agent in holdings else PLAIN
        kind = "block" if agent in instance.blocks else "box"
        place[agent] = figure.add(
            Node(lines + holdings.get(agent, []), role(agent) if by_name else tastes[agent], kind, state)
        )
    for tail, head, mine, theirs in instance._bundles_along_arcs(bundles):
        valuation = instance.valuations[owner(tail)]
        envious = bundles and worth(valuation, mine) < worth(valuation, theirs) + instance.strict
        faulty = envious or ("degree" in promise and owner(tail) in culprits)
        if faulty or not (isinstance(instance, EEF) and len(place) > _FEW_AGENTS):
            figure.edges.append(Edge(place[owner(tail)], place[owner(head)], FAULTY if faulty else PLAIN))
    return figure
