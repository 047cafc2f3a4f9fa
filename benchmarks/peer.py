"""What a researcher would write instead of using karpcheck: the constructions, and the ILP over resource types.

`peer_z3.py` and `peer_cpsat.py` supply the solver. Only the answers are compared: no witness is checked, and
there are no maps and no promises. EEF takes the shortcut "complete and envy-free", which favours the peers.
"""

import json
import multiprocessing
import sys
import time
from collections import Counter
from collections.abc import Callable
from itertools import combinations, pairwise, permutations
from math import comb
from typing import Any, NamedTuple, Protocol


class Program(Protocol):
    def integer(self, high: int) -> Any: ...
    def total(self, terms: list[Any]) -> Any: ...
    def require(self, constraint: Any) -> None: ...
    def solve(self, seconds: float) -> str: ...


class Fair(NamedTuple):
    values: list[list[int]]
    copies: list[int]
    arcs: list[tuple[int, int]]
    strict: int = 0
    welfare: int | None = None


def fair_allocation(program: Program, instance: Fair) -> None:
    x = [[program.integer(count) for count in instance.copies] for _ in instance.values]

    def worth(judge: int, holder: int) -> Any:
        return program.total([value * held for value, held in zip(instance.values[judge], x[holder]) if value])

    for kind, count in enumerate(instance.copies):
        given = program.total([row[kind] for row in x])
        program.require(given == count if instance.welfare is None else given <= count)
    for i, j in instance.arcs:
        program.require(worth(i, i) >= worth(i, j) + instance.strict)
    if instance.welfare is not None:
        program.require(program.total([worth(i, i) for i in range(len(x))]) >= instance.welfare)


def clique(program: Program, case: dict[str, Any]) -> None:
    chosen = [program.integer(1) for _ in case["vertices"]]
    edges = {tuple(sorted(edge)) for edge in case["edges"]}
    for u, v in combinations(case["vertices"], 2):
        if (u, v) not in edges:
            program.require(chosen[u] + chosen[v] <= 1)
    program.require(program.total(chosen) >= case["k"])


def packing(program: Program, case: dict[str, Any]) -> None:
    sizes = Counter(case["items"])
    x = [{size: program.integer(count) for size, count in sizes.items()} for _ in range(case["bins"])]
    for size, count in sizes.items():
        program.require(program.total([row[size] for row in x]) == count)
    for row in x:
        program.require(program.total([size * held for size, held in row.items()]) <= case["capacity"])


def _everyone(case: dict[str, Any], arcs: Callable[[range], Any]) -> Fair:
    values = [[row[resource] for resource in case["resources"]] for row in case["valuations"].values()]
    return Fair(values, list(case["resources"].values()), list(arcs(range(len(values)))))


def eef(program: Program, case: dict[str, Any]) -> None:
    fair_allocation(program, _everyone(case, lambda agents: permutations(agents, 2)))


def proposition_2(case: dict[str, Any]) -> Fair:
    return _everyone(case, lambda agents: pairwise([*agents, 0]))


def theorem_1(case: dict[str, Any]) -> Fair:
    n, k = len(case["vertices"]), case["k"]
    x = k * k
    starts = [0, *range(x**4, x**4 + n * x + 1, x)]
    arcs = [arc for start, stop in pairwise(starts) for arc in pairwise([*range(start, stop), start])]
    arcs += [(0, start) for start in starts[1:-1]]
    arcs += [(starts[1 + end], starts[-1] + i) for i, edge in enumerate(case["edges"]) for end in edge]
    return Fair([[1]] * (starts[-1] + len(case["edges"])), [x**4 + k * x + comb(k, 2)], arcs)


def proposition_5(case: dict[str, Any]) -> Fair:
    capacity, k = case["capacity"], case["bins"]
    types = Counter([*case["items"], *range(capacity), *[capacity + 1] * k])
    arcs = [(i, i - 1) for i in range(1, capacity)]
    arcs += [arc for i in range(capacity, capacity + k) for arc in ((i, capacity - 1), (i + k, i))]
    return Fair([list(types)] * (capacity + 2 * k), list(types.values()), arcs, strict=1)


def proposition_8(case: dict[str, Any]) -> Fair:
    n, m, k = len(case["vertices"]), len(case["edges"]), case["k"]
    arcs = [(0, agent) for agent in range(1, 1 + n + m)]
    arcs += [(1 + end, 1 + n + i) for i, edge in enumerate(case["edges"]) for end in edge]
    values = [[1, 1, 1]] + [[0, 2, 1]] * n + [[0, 0, 2]] * m
    return Fair(values, [1, k, comb(k, 2)], arcs, welfare=1 + 2 * k + 2 * comb(k, 2))


REDUCTIONS = {
    "clique-to-cgef": (clique, theorem_1),
    "binpacking-to-csgef": (packing, proposition_5),
    "eef-to-cgef-cycle": (eef, proposition_2),
    "clique-to-wgef": (clique, proposition_8),
}


def decide(new_program: Callable[[], Program], name: str, case: dict[str, Any], limit: float) -> tuple[str, float]:
    started = time.perf_counter()
    source_model, construct = REDUCTIONS[name]
    source, target = new_program(), new_program()
    source_model(source, case)
    fair_allocation(target, construct(case))
    answers = {source.solve(limit), target.solve(limit)}
    if answers == {"yes", "no"}:
        raise RuntimeError(f"the answers differ on {case}")
    return "unknown" if "unknown" in answers else answers.pop(), time.perf_counter() - started


def main(new_program: Callable[[], Program]) -> None:
    """Arguments: a reduction's name, a file of JSON lines, and the seconds for each case.

    Z3 can overrun its own time-out by minutes, so cases run in a process that can be ended. A case that
    times out is charged the limit and no more, and passing cases to the process is not charged at all.
    """
    name, path, limit = sys.argv[1], sys.argv[2], float(sys.argv[3])
    counts = {"yes": 0, "no": 0, "unknown": 0, "seconds": 0.0}
    context = multiprocessing.get_context("fork")
    pool = context.Pool(1)
    with open(path) as stream:
        for case in map(json.loads, stream):
            try:
                answer, seconds = pool.apply_async(decide, (new_program, name, case, limit)).get(limit)
            except multiprocessing.TimeoutError:
                answer, seconds = "unknown", limit
                pool.terminate()
                pool = context.Pool(1)
            counts[answer] += 1
            counts["seconds"] += seconds
    pool.terminate()
    print(json.dumps({"entries": [counts]}))
