"""Checks as papers write them are translated whole, and their models have exactly their witnesses."""

import pytest
from plain_runs import as_if_large, compare_checks, instance_from
from programs import PRELUDE, indented

from karpcheck.core.definition import rules_of
from karpcheck.solvers import turns
from karpcheck.solvers.deciding import decide

DATA = """
from fractions import Fraction
H = nx.Graph([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5), (1, 5)])
DISTANCE = dict(nx.all_pairs_shortest_path_length(H))
TIMES = [1, 2, 2]
"""
VERTICES, EDGES, ORDER = "kc.subset(H)", "kc.subset(H.edges)", "kc.ordering(range(5))"
STARTS, PARTNERS = "kc.mapping(range(3), range(4))", "kc.mapping(range(3), [None, 0, 1, 2])"

GROWING = "{v for v in H if v not in on and len(on & set(H[v])) > 1}"
LOOPS = [
    f"on = set(s) ;; while new := {GROWING}: on |= new ;; return len(on) == 6",
    f"on = set(s) ;; while True: ;;  new = {GROWING} ;;  if not new: break ;;  on = on | new ;; return on == set(H)",
    f"on, size = set(s), -1 ;; while len(on) != size: ;;  size = len(on) ;;  on |= {GROWING} ;; return 4 in on",
    "on, changed = set(s), True ;; while changed: ;;  changed = False ;;  for v in H: "
    ";;   if v not in on and sum(u in on for u in H[v]) > 1: on.add(v); changed = True ;; return len(on) > 4",
    "seen, front = {0}, {0} ;; while front: ;;  front = {v for u in front for v in H[u] if v in s} - seen "
    ";;  seen |= front ;; return 4 in seen",
    "core = set(s) ;; while weak := {v for v in core if len(core & set(H[v])) < 2}: core -= weak ;; return not core",
]
SUBGRAPHS = [
    "return nx.number_connected_components(H.subgraph(s)) == 2",
    "return all(len(part) <= 2 for part in nx.connected_components(H.subgraph(set(H) - s)))",
    "return max((len(part) for part in nx.connected_components(H.subgraph(s))), default=0) == 3",
    "return 0 in s and len(nx.node_connected_component(H.subgraph(s), 0)) == 3",
    "K = H.subgraph(s) ;; return len(s) > 2 and nx.is_connected(K) and nx.diameter(K) <= 2",
    "K = H.subgraph(s | {0, 5}) ;; return nx.has_path(K, 0, 5) and nx.shortest_path_length(K, 0, 5) > 2",
    "return len(nx.single_source_shortest_path_length(H.subgraph(s | {0}), 0, cutoff=2)) == 4",
    "return sum(nx.shortest_path_length(H.subgraph(s | {0}), 0).values()) == 4",
    "return nx.descendants(D.subgraph(s | {0}), 0) == {1, 2}",
    "K = H.subgraph(s) ;; return all(K.degree[v] == 2 for v in s)",
    "K = H.subgraph(s) ;; return all(len(K[v]) == 1 for v in K) and 0 in s",
    "K = H.subgraph(s) ;; return all(any(u > v for u in K.neighbors(v)) or v == 5 for v in K)",
    "return nx.number_of_isolates(H.subgraph(s)) == 2",
]
COLLECTIONS = [
    "return len({tuple(DISTANCE[v][u] for u in s) for v in H}) == len(H)",
    "return len({frozenset(s & set(H[v])) for v in H if v not in s}) == len(H) - len(s)",
    "score = {v: len(s & set(H[v])) for v in H} ;; return max(H, key=lambda v: score[v]) == 3",
    "score = {v: len(s & set(H[v])) for v in H} ;; return min(score, key=score.get) == 1",
    "return max(H, key=lambda v: (len(s & set(H[v])), v)) == 1",
    "return len(s) > 1 and sum(min(DISTANCE[v][u] for u in s) for v in H) == 4",
]
CHECKS = [
    *((VERTICES, body) for body in LOOPS + SUBGRAPHS + COLLECTIONS),
    (EDGES, "for e in s: ;;  u, v = e ;;  if u + v == 7: return False ;; return len(s) == 6"),
    (EDGES, "for e, f in combinations(s, 2): ;;  if set(e) & set(f): return False ;; return len(s) == 3"),
    (ORDER, "return all(H.has_edge(u, v) for u, v in pairwise(s)) and s[0] == 0"),
    (ORDER, "return all(H.has_edge(v, u) or u == 4 for u, v in zip(s[1:] + s[:1], s))"),
    (ORDER, "return all(H.has_edge(s[i], s[i + 1]) for i in range(len(s) - 1))"),
    (ORDER, "return sum(DISTANCE[s[(i + 1) % 5]][s[i]] * s[i] for i in range(5)) == 12"),
    (ORDER, "at = {v: i for i, v in enumerate(s)} ;; return sum(at[u] > at[v] for u, v in D.edges) == 1"),
    (ORDER, "at = {v: i for i, v in enumerate(s)} ;; return all(abs(at[u] - at[v]) <= 2 for u, v in D.edges)"),
    (ORDER, "return s.index(3) <= s.index(1) and sum(u > v for u, v in combinations(s, 2)) == 4"),
    (ORDER, "first, *rest, last = s ;; return first < last and rest[1] == 2"),
    (STARTS, "return s[0] < s[1] and all(sum(s[j] <= t < s[j] + TIMES[j] for j in s) < 2 for t in range(6))"),
    (STARTS, "return s[0] < 2 and s[1] == 1 and W[s[2]] > 0"),
    (PARTNERS, "return sum(s[i] + i for i in s if s[i] is not None) == 4"),
    (PARTNERS, "return all(s[i] is None or s[s[i]] == i for i in s)"),
    (PARTNERS, "return max((s[i] for i in s if s[i] is not None), default=-1) == 1"),
    (PARTNERS, "total = 0 ;; for i in s: ;;  if s[i] is None: continue ;;  total += W[s[i]] ;; return total == 2"),
]  # fmt: skip


def problem_with(shape, body, goal=None):
    lines = ["def witness(self):", f"    return {shape}", "def check(self, s):", *indented(body.split(" ;; "))]
    lines += [f"def {goal[:8]}(self, s):", f"    return {goal[9:]}"] if goal else []
    text = "\n".join([PRELUDE, DATA, "@kc.problem", "class Problem:", *indented(lines), ""])
    return instance_from(text, f"{hash(text)}.py")


@pytest.mark.parametrize(("shape", "body"), CHECKS)
def test_an_everyday_check_is_translated_whole_and_exactly(shape, body):
    instance = problem_with(shape, body)
    assert decide(instance, "brute", 10).witnesses
    assert compare_checks(instance) == "whole"
    with as_if_large():
        assert compare_checks(instance) == "whole"


def test_a_loop_that_can_go_on_without_progress_is_a_gap_whose_message_names_a_rewrite():
    body = "on, n = {0}, 0 ;; while n < len(s): ;;  on.add(1) ;;  n += 1 ;; return n == 5"
    instance = problem_with(VERTICES, body)
    assert compare_checks(instance) == "with a gap"
    assert "seen |= new" in rules_of(instance).survey(instance).gaps[0]


@pytest.mark.parametrize(
    ("shape", "body", "variables"),
    [
        ("kc.ordering(range(20))", "return all(u + v != 7 for u, v in pairwise(s))", 21 * 20),
        ("kc.ordering(range(20))", "return all(s[i] + s[i - 1] != 7 for i in range(20))", 20 * 20),
        ("kc.ordering(range(20))", "return s.index(3) < s.index(1)", 20 * 19 // 2),
        ("kc.mapping(range(3), range(20))", "return s[0] + 2 <= s[1]", 3 * 19),
        ("kc.mapping(range(3), range(20))", "return s[0] != s[1]", 3 * 20),
    ],
)
def test_the_variables_of_a_witness_are_chosen_by_what_the_check_reads(shape, body, variables):
    instance = problem_with(shape, body)
    system, _ = rules_of(instance).as_question(instance).system(True)
    assert len(system.low) - 1 == variables


def model_of(shape, body):
    instance = problem_with(shape, body)
    return rules_of(instance).as_question(instance).system(True)[0]


def test_the_places_of_a_partitions_parts_take_a_model_of_cubic_size():
    body = "at = {v: i for i, part in enumerate(s) for v in part} ;; return all(at[v] != at[v - 1] for v in at if v)"
    small, large = (model_of(f"kc.partition(range({items}))", body).entries() for items in (15, 30))
    assert large < 10 * small


@pytest.mark.parametrize(("denominator", "outcome"), [(7, "whole"), (10**13 + 1, "with a gap")])
def test_a_maximum_of_fractions_is_translated_unless_their_denominator_is_huge(denominator, outcome):
    body = f"return max(Fraction(s[0] + s[1], {denominator}), Fraction(s[1] + s[2], 3)) + s[0] == 2"
    assert compare_checks(problem_with(STARTS, body)) == outcome


def test_a_square_needs_no_integers_beside_those_of_the_witness():
    system = model_of("kc.mapping(range(3), range(-9, 10))", "return (s[0] - s[1]) ** 2 + (s[1] - s[2]) ** 2 == 25")
    assert sum(high - low > 1 for low, high in zip(system.low, system.high)) <= 3


@pytest.mark.parametrize(
    "body",
    [
        "return sum(v in s for v in H[1]) == 0",
        "return sum(v + 1 for v in s) > 0",
        "return len(s & {0, 1, 2}) < 3",
        "codes = [frozenset(s & set(H[v])) for v in H if v not in s] ;; return len(set(codes)) == len(codes)",
    ],
)
def test_a_sum_that_needs_all_its_terms_or_any_one_becomes_clauses(body):
    instance = problem_with(VERTICES, body)
    system, _ = rules_of(instance).as_question(instance).system(True)
    assert system.rows == []
    assert compare_checks(instance) == "whole"


def test_nested_alternatives_that_occur_once_become_one_clause():
    body = "return any(v in s for v in (0, 1, 2)) or any(v not in s for v in (3, 4, 5))"
    instance = problem_with(VERTICES, body)
    system, _ = rules_of(instance).as_question(instance).system(True)
    assert [sorted(clause) for clause in system.clauses] == [[-6, -5, -4, 1, 2, 3]]


@pytest.mark.parametrize("first_attempt", [0, 10**6], ids=["cpsat", "sat"])
@pytest.mark.parametrize(
    ("shape", "body", "goal"),
    [
        (STARTS, "return s[0] + 1 <= s[1] <= s[2]", "minimize max(s[j] + TIMES[j] for j in s)"),
        (STARTS, "return s[0] + 1 <= s[1] <= s[2]", "maximize min(s[j] + TIMES[j] for j in s)"),
        (STARTS, "return s[0] + 1 <= s[1] <= s[2]", "maximize max(s[j] - TIMES[j] for j in s)"),
        (STARTS, "return s[0] + 4 <= s[1]", "minimize max(s.values())"),
        (ORDER, "return s[0] != 2", "minimize sum(DISTANCE[u][v] for u, v in pairwise(s + s[:1]))"),
        (ORDER, "return True", "maximize sum(u > v for u, v in combinations(s, 2) if H.has_edge(u, v))"),
        (VERTICES, "return len(s) == 2", "minimize sum(min(DISTANCE[v][u] for u in s) for v in H)"),
        (VERTICES, "return nx.is_forest(H.subgraph(s | {0}))", "maximize len(s) * Fraction(2, 3) - 5"),
        (EDGES, "T = nx.Graph(list(s)) ;; return {0, 2, 4} <= set(T) and nx.is_connected(T)", "minimize len(s)"),
        (VERTICES, "return len(s) > 0 and nx.is_connected(H.subgraph(s))", "maximize len(s & {0, 5}) * 3 - len(s)"),
    ],
)  # fmt: skip
def test_an_optimum_from_one_model_is_that_of_brute_force(monkeypatch, first_attempt, shape, body, goal):
    monkeypatch.setattr(turns, "FIRST_ATTEMPT_TICKS", first_attempt - 1)
    monkeypatch.setattr("karpcheck.derive.truth_table.MOST_ROWS", 0)
    monkeypatch.setattr("karpcheck.solvers.deciding.MOST_CANDIDATES_FOR_BRUTE_FORCE", 0)
    monkeypatch.setattr("karpcheck.solvers.deciding.CHEAP_CANDIDATES", 0)
    instance = problem_with(shape, body, goal)
    with as_if_large():
        verdict = decide(instance, None, 20, confirm_up_to=0)
    assert verdict.statement == decide(instance, "brute", 20).statement
    assert verdict.oracle == ("sat" if first_attempt or not verdict.witnesses else "cpsat")


def test_a_check_that_is_slow_to_translate_on_a_tiny_instance_is_left_to_brute_force():
    body = "n = 0 ;; for i in range(9_000): n += i % 6 in s ;; return n == 1"
    assert decide(problem_with("kc.subset(range(3))", body), None, 20).oracle == "brute"
