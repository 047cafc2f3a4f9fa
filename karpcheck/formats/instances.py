"""From a file and the options that it leaves open to instances of a problem."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from karpcheck.core.definition import Definition, definition_named, definition_of, problem_names
from karpcheck.core.instance import Instance
from karpcheck.core.protocols.content import (
    Content,
    FieldContent,
    GraphData,
    JsonData,
    PackingData,
    ValuesData,
    WeightedFormulaData,
)
from karpcheck.core.protocols.importer import PARAMETERS, Named, Reading
from karpcheck.core.saving import EXACT, load_instance
from karpcheck.errors import InputError
from karpcheck.formats import detect
from karpcheck.formats.jsontext import placed
from karpcheck.formats.table import format_made_for
from karpcheck.formats.text import MOST_DIGITS, MOST_VERTICES, Source, open_source
from karpcheck.formats.wanted import Doubt, Wanted
from karpcheck.problems._defaults import PROBLEM_FOR_CONTENT, PROBLEM_FOR_KEY
from karpcheck.runtime.gc_pause import collector_paused
from karpcheck.serial.amounts import amount
from karpcheck.serial.json_values import JsonObject, as_label, as_list, as_pair, suggestion


@dataclass(frozen=True, kw_only=True)
class Request:
    """What the command line says about how to read its files."""

    problem: type | None = None
    convert: bool = False
    """Whether JSON that names another problem may be read as this one."""
    k: int | None = None
    bins: int | None = None
    graph: str | None = None
    format: str | None = None
    columns: str | None = None
    encoding: str | None = None
    drop_loops: bool = False
    any_k: bool = False
    """Whether k does not matter, so that a graph without one is a single instance, with k = 0."""

    @property
    def options(self) -> dict[str, Any]:
        """Returns the options that were given and apply to some problems only, by name."""
        return {name: value for name in (*PARAMETERS, "graph") if (value := getattr(self, name)) is not None}


@dataclass
class Loaded:
    """An instance from a file, with its name for messages and a note on how it was read."""

    instance: Instance
    name: str
    read_as: str = ""


def load(source: Source, request: Request) -> list[Loaded]:
    """Returns the instances of a file. The notes on how it was read are left in `source.notes`."""
    loaded, request = [], _with_remarks(source, request)
    with collector_paused():
        contents = detect.read(source, request.format, _wanted(request))
        for number, content in enumerate(contents, 1):
            part = content.name if isinstance(content, PackingData) else ""
            if not part and len(contents) > 1:
                part = f"#{number}"
            for instance, detail in _instances(source, content, request):
                loaded.append(Loaded(instance, " ".join(filter(None, (source.name, part, detail)))))
    first = loaded[0].instance
    size = definition_of(first).importer.size_in_words(first)
    if isinstance(formula := contents[0], WeightedFormulaData):
        # A problem without weights holds a clause once for each unit of its weight.
        size = amount(len(formula.clauses) + len(formula.hard), "clause")
    size = size if len(contents) == 1 else f"{len(contents):,} instances, the first of {size}"
    for item in loaded:
        item.read_as = f"{source.name}: read as {source.read_as}, with {size}" + (
            source.example and f"; {source.example}"
        )
    return loaded


def load_file(path: str | Path, request: Request) -> tuple[list[Loaded], list[str]]:
    source = open_source(path, request.encoding)
    return load(source, request), source.notes


def only_instance(path: str, loaded: list[Loaded], request: Request, command: str) -> Instance:
    """Returns the one instance for a command that takes just one, or raises."""
    if len(loaded) > 1:
        tried = [definition_of(item.instance).importer.parameters(item.instance) for item in loaded]
        # Several instances of one file may each bring their own value.
        is_open = loaded[0].name.split()[:-1] == loaded[1].name.split()[:-1]
        names = [name for name in tried[0] if name not in request.options and tried[0][name] != tried[1].get(name)]
        hint = f": give --{names[0]}" if names and is_open else ""
        raise InputError(f"{path}: {command} takes one instance, and this is {len(loaded)}{hint}")
    return loaded[0].instance


def _with_remarks(source: Source, request: Request) -> Request:
    """Adds to the request the problem and the k that a file of karpcheck's names.

    What the command line says comes first.
    """
    if (remarks := own_remarks(source)) is None:
        return request
    name, parameters = remarks
    if request.problem and definition_of(request.problem).name != name:
        source.note(f"it was written as {name}, and is read as {definition_of(request.problem).name}")
        return request
    try:
        problem = request.problem or definition_named(name).problem
    except InputError:
        raise source.error(
            None, f"it was written as {name}: give that problem's file with --file, or --problem"
        ) from None
    given: dict[str, Any] = {name: parameters[name] for name in PARAMETERS if name in parameters}
    return replace(request, problem=problem, **{**given, **request.options})


def _wanted(request: Request) -> Wanted:
    columns = tuple(name.strip() for name in request.columns.split(",")) if request.columns is not None else ()
    if request.graph is not None:
        return Wanted(ValuesData, columns=columns)
    if request.problem is None:
        return Wanted(None if request.k is None else GraphData, columns=columns)
    definition = definition_of(request.problem)
    return Wanted(
        content=definition.importer.takes,
        has_weights=definition.importer.has_weights,
        own_format=format_made_for(request.problem),
        problem_name=definition.name,
        keys=tuple(definition.storage.keys),
        listed=definition.importer.listed,
        needs_every_distance=definition.traits.needs_every_distance,
        columns=columns,
    )


def _instances(source: Source, content: Content, request: Request) -> list[Named]:
    try:
        if isinstance(content, JsonData):
            return list(_from_json(source, dict(content.data), request))
        return list(_from_content(source, content, request))
    except Doubt as doubt:
        raise detect.with_advice(source, doubt) from None
    except InputError as error:
        if str(error).startswith((f"{request.graph}:", f"{source.name}:")):
            raise
        if source.read_as == "json" and isinstance(content, JsonData):
            raise placed(source, content.offset, error) from None
        raise source.error(None, str(error)) from None


def _from_content(source: Source, content: FieldContent, request: Request) -> Iterator[Named]:
    if request.problem is None and content.meant_for:
        definition = definition_named(content.meant_for)
    elif problem := request.problem or PROBLEM_FOR_CONTENT.get(type(content)):
        definition = definition_of(problem)
    else:
        takers = [name for name in problem_names() if definition_named(name).importer.takes is type(content)]
        option = f"--problem {' or '.join(takers)}" if takers else "a problem that takes one, with --file and --problem"
        raise InputError(f"this is {content.noun}: give {option}")
    content = definition.importer.adapted(content)
    if type(content) is not definition.importer.takes:
        advice = f"; {source.wanted.formats_in_words()}" if request.problem else ""
        raise InputError(f"this is {content.noun}, not an instance of {definition.name}{advice}")
    reading = _reading(source, definition, request)
    if isinstance(content, GraphData):
        # The diagonal of a matrix is left out by custom, unless it has a direction.
        if reading.loops_matter and content.is_matrix:
            reading.loops_matter = bool(content.directed) and not _is_symmetric(content)
        if content.zero_at and definition.traits.needs_every_distance:
            cause = f"a zero here is a missing edge in the format {source.read_as}, and it may be meant as a distance"
            source.doubt(content.zero_at, cause, source.read_as, "distances")
        source.require_few_edges(None, len(content.links))
        if len(content.vertices) > MOST_VERTICES:
            raise InputError(f"the graph has {len(content.vertices):,} vertices, and the limit is {MOST_VERTICES:,}")
    return definition.importer.from_content(content, reading)


def _is_symmetric(graph: GraphData) -> bool:
    return set(graph.links).issuperset((head, tail) for tail, head in graph.links)


def _from_json(source: Source, data: JsonObject, request: Request) -> Iterator[Named]:
    if request.problem and str(data.get("problem", "")).lower() in ("", definition_of(request.problem).name):
        definition = definition_of(request.problem)
    elif "problem" in data:
        definition = definition_named(data["problem"])
    elif default := next((problem for key, problem in PROBLEM_FOR_KEY.items() if key in data), None):
        definition = definition_of(default)
    else:
        raise InputError('"problem" is missing')
    if request.problem and definition.problem is not request.problem:
        if not request.convert:
            raise InputError(f"problem: this is {definition.name}, not {definition_of(request.problem).name}")
        optional_keys, definition = definition.importer.optional_keys, definition_of(request.problem)
        data.pop(EXACT, None)
        for key in optional_keys:
            if key not in definition.storage.keys and data.pop(key, None) is not None:
                source.note(f'"{key}" does not apply to {definition.name} and is ignored')
    return definition.importer.from_json(data, _reading(source, definition, request))


def _reading(source: Source, definition: Definition, request: Request) -> Reading:
    """Returns what an importer needs.

    It refuses an option that would be ignored, since that is more likely a mistake than not.
    """
    for name in request.options:
        if name not in definition.importer.options:
            raise InputError(f"--{name} does not apply to {definition.name}")

    def arcs_among(agents: Sequence[Hashable]) -> list[tuple[Hashable, Hashable]]:
        graph = open_source(str(request.graph), request.encoding)
        arcs = attention_arcs(graph, agents)
        source.notes += graph.notes
        return arcs

    return Reading(
        note=source.note,
        load=partial(load_instance, definition),
        parameters={name: value for name, value in request.options.items() if name in PARAMETERS},
        any_parameter=request.any_k,
        loops_matter=definition.traits.loops_matter and not request.drop_loops,
        arcs_among=None if request.graph is None else arcs_among,
    )


def attention_arcs(source: Source, agents: Sequence[Hashable]) -> list[tuple[Hashable, Hashable]]:
    """Reads the arcs of --graph. Vertices are matched to agents by name, or if they are mere numbers, by position."""
    graph = _only_graph(source)
    agent_of = _match(source, graph, agents)
    arcs = [(agent_of[tail], agent_of[head]) for tail, head in graph.links]
    if graph.directed is False:
        source.note("the graph is undirected, so both ends of an edge watch each other")
        return arcs + [(head, tail) for tail, head in arcs]
    if graph.directed is None:
        source.note("each line `a b` is read as an arc: a watches b")
    return arcs


def _only_graph(source: Source) -> GraphData:
    contents = detect.read(source, None, Wanted(GraphData))
    graph = contents[0]
    if isinstance(graph, JsonData) and (key := next((key for key in ("arcs", "edges") if key in graph.data), None)):
        try:
            pairs = [as_pair(link, key) for link in as_list(graph.data[key], key)]
            links = [(as_label(tail, key), as_label(head, key)) for tail, head in pairs]
        except InputError as error:
            raise placed(source, graph.offset, error) from None
        graph = GraphData(list(dict.fromkeys(end for link in links for end in link)), links, key == "arcs", False)
    if len(contents) > 1 or not isinstance(graph, GraphData):
        raise source.error(None, "--graph takes a file with one graph")
    return graph


def _match(source: Source, graph: GraphData, agents: Sequence[Hashable]) -> dict[Hashable, Hashable]:
    by_name = {str(agent): agent for agent in agents}
    folded = {name.casefold(): agent for name, agent in by_name.items()}
    if all(str(vertex) in by_name for vertex in graph.vertices):
        return {vertex: by_name[str(vertex)] for vertex in graph.vertices}
    if len(folded) == len(agents) and all(str(vertex).casefold() in folded for vertex in graph.vertices):
        source.note("names are matched without regard to letter case")
        return {vertex: folded[str(vertex).casefold()] for vertex in graph.vertices}
    numbers = [vertex for vertex in graph.vertices if type(vertex) is int]
    if len(numbers) == len(graph.vertices):
        first = int(0 not in numbers)
        if graph.complete_vertices and len(numbers) != len(agents):
            vertices = amount(len(numbers), "vertex")
            raise source.error(None, f"the graph has {vertices}, for {amount(len(agents), 'agent')}")
        if max(numbers) - first < len(agents) and (
            graph.complete_vertices or by_name.keys().isdisjoint(map(str, numbers))
        ):
            source.note(f"vertices are matched to agents by position: {first} is {agents[0]}")
            return {number: agents[number - first] for number in numbers}
    stranger = next(str(vertex) for vertex in graph.vertices if str(vertex) not in by_name)
    if len(numbers) == len(graph.vertices) and str(max(numbers)) not in by_name:
        stranger = str(max(numbers))
    line = next((line for line, text in enumerate(source.lines, 1) if stranger in re.split(r'[\s,;|"]+', text)), None)
    raise source.error(line, f"unknown agent {stranger!r}.{suggestion(stranger, by_name)}")


_HEAD_BYTES = 1 << 16  # the remarks come first, and only the command among them can be long
_REMARK = re.compile(r"^(?:[c#%]|COMMENT :) ([a-z]+): (.*(?:\n(?:[c#%]|COMMENT :)   .*)*)", re.MULTILINE)
_CONTINUATION = re.compile(r"\n(?:[c#%]|COMMENT :)   ")


def own_remarks(source: Source) -> tuple[str, dict[str, int]] | None:
    """Returns the problem's name, and its parameters such as k.

    None for any other file, and for a model of a problem.
    """
    head = re.sub(r"\r+\n?", "\n", source.data[:_HEAD_BYTES].decode("latin-1"))
    found = [(key, _CONTINUATION.sub("", value).strip()) for key, value in _REMARK.findall(head)]
    remarks = dict(found)
    if not found or found[0][0] != "format" or not found[0][1].isdecimal() or "problem" not in remarks:
        return None
    numbers = {key: value for key, value in found if re.fullmatch(rf"-?[0-9]{{1,{MOST_DIGITS}}}", value)}
    return remarks["problem"], {key: int(value) for key, value in numbers.items()}
