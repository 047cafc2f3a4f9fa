"""Small changes to a target instance. A change has the same name on every instance where it applies."""

import dataclasses
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import Any

import networkx as nx

from karpcheck.problems._allocation.bundles import Agent, Member, owner, role
from karpcheck.problems._allocation.instance import Allocation

Change = tuple[str, Callable[[], Any]]


def changes(target: Any) -> Iterator[Change]:
    if isinstance(target, Allocation):
        yield from _counts(target)
        yield from _arcs(target)
        yield from _utilities(target)
        return
    for field in dataclasses.fields(target):
        for name, make in _field_changes(getattr(target, field.name)):
            yield f"{field.name}: {name}", partial(_with_field, target, field.name, make)


def _with_field(target: Any, name: str, make: Callable[[], Any]) -> Any:
    return dataclasses.replace(target, **{name: make()})


def _field_changes(value: Any) -> Iterator[Change]:
    if type(value) is int:
        yield "one more", lambda: value + 1
        yield "one less", lambda: value - 1
    elif isinstance(value, nx.Graph):
        yield from _graph_changes(value)
    elif isinstance(value, list) and value:
        yield "drop the first", lambda: value[1:]
        yield "drop the last", lambda: value[:-1]
        last = value[-1]
        if type(last) is int:
            yield "the last is one more", lambda: [*value[:-1], last + 1]
            yield "the last is one less", lambda: [*value[:-1], last - 1]
        elif isinstance(last, list) and last:
            yield "shorten the last", lambda: [*value[:-1], last[:-1]]
            yield "negate a literal of the last", lambda: [*value[:-1], [*last[:-1], -last[-1]]]
        elif isinstance(last, set) and last:
            yield "shorten the last", lambda: [*value[:-1], last - {min(last, key=repr)}]


def _graph_changes(graph: nx.Graph) -> Iterator[Change]:
    def edited(remove: Any = (), add: Any = (), without: Any = (), extra: Any = ()) -> nx.Graph:
        copy = graph.copy()
        copy.remove_edges_from(remove)
        copy.add_edges_from(add)
        copy.remove_nodes_from(without)
        copy.add_nodes_from(extra)
        return copy

    edges = list(graph.edges)
    if edges:
        yield "drop the first edge", partial(edited, remove=edges[:1])
        yield "drop the last edge", partial(edited, remove=edges[-1:])
        if graph.is_directed():
            yield "reverse the first arc", partial(edited, remove=edges[:1], add=[edges[0][::-1]])
    if missing := next((pair for pair in combinations(graph, 2) if not graph.has_edge(*pair)), None):
        yield "add an edge", partial(edited, add=[missing])
    if graph:
        yield "drop the last vertex", partial(edited, without=list(graph)[-1:])
    yield "add an isolated vertex", partial(edited, extra=["extra"])


def _by_role(items: Any, key: Callable[[Any], Any] = role) -> dict[Any, list[Any]]:
    groups: dict[Any, list[Any]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def _counts(target: Allocation) -> Iterator[Change]:
    def resized(block: Agent, length: int) -> Allocation:
        def inside(end: Agent) -> Agent:
            return Member(block, end.position % length) if type(end) is Member and end.block == block else end

        arcs = [(inside(tail), inside(head)) for tail, head in target.arcs]
        return dataclasses.replace(target, arcs=arcs, blocks={**target.blocks, block: length})

    for word, step in (("more", 1), ("less", -1)):
        for name, (resource, *_) in _by_role(target.resources).items():
            if (copies := target.resources[resource] + step) >= 0:
                yield (
                    f"resource {name}: one copy {word}",
                    partial(target._with, resources={**target.resources, resource: copies}),
                )
        for name, (block, *_) in _by_role(target.blocks).items():
            if target.blocks[block] + step > 0:
                yield f"block {name}: one agent {word}", partial(resized, block, target.blocks[block] + step)
        if (welfare := getattr(target, "welfare", None)) is not None:
            yield f"welfare: one {word}", partial(target._with, welfare=welfare + step)


def _arcs(target: Allocation) -> Iterator[Change]:
    def edited(gone: list[Any], new: list[Any]) -> Allocation:
        return target._with(arcs=list(dict.fromkeys([*(arc for arc in target.arcs if arc not in gone), *new])))

    for (tail, head), arcs in _by_role(target.arcs, lambda arc: (role(owner(arc[0])), role(owner(arc[1])))).items():
        yield f"arcs {tail} to {head}: drop one", partial(edited, arcs[:1], [])
        yield f"arcs {tail} to {head}: reverse one", partial(edited, arcs[:1], [arcs[0][::-1]])
        if len(arcs) > 1:
            yield f"arcs {tail} to {head}: drop all", partial(edited, arcs, [])


def _utilities(target: Allocation) -> Iterator[Change]:
    def edited(agents: list[Agent], resource: Any, step: int) -> Allocation:
        old = target.valuations
        return target._with(
            valuations={**old, **{a: {**old[a], resource: max(old[a].get(resource, 0) + step, 0)} for a in agents}}
        )

    for who, agents in _by_role(target.valuations).items():
        for what, (resource, *_) in _by_role(target.resources).items():
            yield f"value of {what} to {who}: one more", partial(edited, agents, resource, 1)
            if any(target.valuations[agent].get(resource) for agent in agents):
                yield f"value of {what} to {who}: one less", partial(edited, agents, resource, -1)
