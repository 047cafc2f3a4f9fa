"""Which picture an instance gets, by the shape of its data."""

from collections import Counter
from itertools import pairwise
from typing import Any

from karpcheck.definition import definition_of
from karpcheck.drawing.allocations import allocation_figure
from karpcheck.drawing.figure import FAULTY, MARKED, PLAIN, Edge, Figure, Node, busiest
from karpcheck.errors import InputError
from karpcheck.plain import brief
from karpcheck.problems._allocation.bundles import Bundles
from karpcheck.problems._allocation.instance import Allocation
from karpcheck.problems._allocation.storage import load_bundles
from karpcheck.problems._allocation.variants import BY_NAME

Data = dict[str, Any]

_LONGEST_VERTEX_LABEL = 9


def as_allocation(data: Data, witness: Any) -> tuple[Allocation, Bundles] | None:
    """A witness that does not even have the right form is left out."""
    if data["problem"] not in BY_NAME or "valuations" not in data:
        return None
    instance = definition_of(BY_NAME[data["problem"]]).load(data)
    try:
        bundles = load_bundles(instance, witness or {})
        instance._welfare_of(bundles)
        instance._runs(bundles)
    except (InputError, KeyError, TypeError):
        bundles = {}
    return instance, bundles


def figure_of(data: Data, witness: Any = None, promise: str = "") -> Figure:
    """`data` and `witness` are as in JSON. `promise` is the label of a broken promise to mark."""
    if allocation := as_allocation(data, witness):
        return allocation_figure(*allocation, promise, data["problem"])
    numbers = [f"{key} = {value}" for key, value in data.items() if type(value) is int and key != "format"]
    figure = Figure(["; ".join([data["problem"], *numbers])])
    lists = {key: value for key, value in data.items() if isinstance(value, list)}
    if graphs := [key.removesuffix("vertices") for key in lists if key.endswith("vertices")]:
        for prefix in graphs:
            _add_graph(figure, data, prefix, witness, promise)
    elif "clauses" in lists or "sets" in lists:
        _add_family(figure, data, witness)
    elif sized := [key for key, value in lists.items() if value and all(type(item) is int for item in value)]:
        _add_numbers(figure, lists[sized[0]], witness)
    else:
        figure.add(Node([f"{key}: {brief(value)}" for key, value in data.items() if key != "problem"]))
    if not figure.nodes:
        figure.add(Node(["(empty)"]))
    return figure


def _key(label: Any) -> str:
    return label if isinstance(label, str) else brief(label, 10**6)


def _short(label: Any) -> str:
    return " ".join(map(_short, label)) if isinstance(label, list) else str(label)


def _add_graph(figure: Figure, data: Data, prefix: str, witness: Any, promise: str) -> None:
    vertices = data[f"{prefix}vertices"]
    links = [(_key(u), _key(v)) for u, v in data.get(f"{prefix}edges") or data.get(f"{prefix}arcs", [])]
    figure.directed = figure.layered = f"{prefix}arcs" in data
    roles = dict(zip(map(_key, vertices), data.get(f"{prefix}colors", ())))
    roles |= {_key(vertex): index for index, part in enumerate(data.get("parts", ())) for vertex in part}
    chosen, steps = set(), set()
    if isinstance(witness, list):
        chosen = set(map(_key, witness))
        if data["problem"].startswith("hamiltonian"):
            steps = set(pairwise(map(_key, witness + witness[:1] * data["problem"].endswith("cycle"))))
    elif isinstance(witness, dict) and prefix:
        chosen = set(witness) if prefix == "pattern_" else set(map(_key, witness.values()))
    elif isinstance(witness, dict):
        roles = witness
    degrees = Counter(end for link in links for end in link)
    about_this = prefix.rstrip("_") in promise
    crowded = busiest(degrees) if about_this and "degree" in promise else set()
    # Long tuples as labels are a construction's bookkeeping, and would hide its shape.
    dots = any(isinstance(v, list) and len(_short(v)) > _LONGEST_VERTEX_LABEL for v in vertices)
    place = {}
    for vertex in vertices:
        key, text = _key(vertex), _short(vertex)
        too_many = prefix and about_this and "vertices" in promise
        state = FAULTY if key in crowded or too_many else MARKED if key in chosen else PLAIN
        role = str(roles.get(key, "chosen" if state == MARKED else ""))
        shape = "dot" if dots else "circle" if len(text) < 4 else "box"
        place[key] = figure.add(Node([] if dots else [text], role, shape, state, prefix.rstrip("_")))
    for u, v in links:
        along = (u, v) in steps or (v, u) in steps if steps else u in chosen and v in chosen
        figure.edges.append(Edge(place[u], place[v], MARKED if along else PLAIN))


def _add_family(figure: Figure, data: Data, witness: Any) -> None:
    """Clauses or sets on one side, and their literals or elements on the other."""
    figure.sideways = True
    formula = "clauses" in data
    members = data["clauses" if formula else "sets"]
    true = (
        {int(v) if value else -int(v) for v, value in witness.items()}
        if formula and isinstance(witness, dict)
        else set()
    )
    place = {}
    for item in (*data.get("universe", ()), *(item for member in members for item in member)):
        if _key(item) not in place:
            text = f"{'¬' * (item < 0)}x{abs(item)}" if formula else _short(item)
            place[_key(item)] = figure.add(Node([text], "element", state=MARKED if formula and item in true else PLAIN))
    for index, member in enumerate(members):
        taken = isinstance(witness, list) and index in witness
        own = figure.add(
            Node([f"{'clause' if formula else 'set'} {index}"], "member", state=MARKED if taken else PLAIN)
        )
        for item in member:
            figure.edges.append(Edge(own, place[_key(item)], MARKED if taken or (formula and item in true) else PLAIN))


def _add_numbers(figure: Figure, numbers: list[int], witness: Any) -> None:
    homes = witness if isinstance(witness, dict) else {}
    bins: dict[str, int] = {}
    for index, number in enumerate(numbers):
        taken = isinstance(witness, list) and index in witness
        own = figure.add(Node([f"{number:,}"], "number", state=MARKED if taken else PLAIN))
        if str(index) in homes:
            home = str(homes[str(index)])
            if home not in bins:
                load = sum(size for other, size in enumerate(numbers) if str(homes.get(str(other))) == home)
                bins[home] = figure.add(Node([f"bin {home}", f"load {load:,}"], "bin", state=MARKED))
            figure.edges.append(Edge(own, bins[home]))
