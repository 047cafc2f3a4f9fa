"""The maps are tested on a target that no solver decides, even if the solver has to be killed."""

import math
import time
from random import Random

import networkx as nx
import pytest
from helpers import answer, finding

import karpcheck as kc
from karpcheck.core.definition import rules_of
from karpcheck.core.terms import Solving
from karpcheck.declarations.entry import statement_of
from karpcheck.errors import Undecided
from karpcheck.problems import VertexCover
from karpcheck.solvers.deciding import decide
from karpcheck.spaces import integers
from karpcheck.verify import oracle_session
from karpcheck.verify.cases.case import Limits
from karpcheck.verify.cases.examine import examine
from karpcheck.verify.cases.reduction import Nearby
from karpcheck.verify.oracle_session import CrossCheck, OracleSession
from karpcheck.verify.results.finding import record_of
from karpcheck.verify.results.result import dump_result
from karpcheck.verify.settings import Settings

EDGE = VertexCover(nx.path_graph(2), 1)
PADDING = range(100, 140)


@kc.problem
class PaddedCover:
    """Any of the padding may be chosen too. It has too many candidates for brute force."""

    graph: nx.Graph
    k: int

    def witness(self):
        return kc.subset([*self.graph, *PADDING])

    def check(self, chosen):
        return len(chosen - set(PADDING)) <= self.k and all(u in chosen or v in chosen for u, v in self.graph.edges)

    def model(self, model):
        time.sleep(600)


def padded(forward, backward):
    @kc.reduction
    def pad(source: VertexCover) -> PaddedCover:
        return PaddedCover(source.graph, source.k)

    pad.forward(forward)
    pad.backward(backward)
    return pad


def same(source, cover):
    return cover


def test_a_forward_map_is_refuted_after_the_solver_was_killed():
    result = kc.check(padded(lambda source, cover: set(), same), inputs=[EDGE], timeout=0.3)
    assert record_of(finding(result, "forward"))["target_answer"] is None


def test_a_backward_map_is_refuted_without_a_solver():
    result = kc.check(padded(same, same), inputs=[EDGE], timeout=0.3)
    assert set(record_of(finding(result, "backward"))["target_witness"]) & set(PADDING)


def test_a_forward_map_decides_such_a_case_and_the_result_says_how():
    result = kc.check(padded(same, lambda source, cover: cover - set(PADDING)), inputs=[EDGE], timeout=0.3)
    assert (result.status, result.yes) == ("passed", 1)
    assert dump_result(result)["directions"]["forward"] == {"answers": 0, "map": 1}


def test_a_no_instance_with_such_a_target_stays_unknown():
    result = kc.check(padded(same, same), inputs=[VertexCover(nx.path_graph(2), 0)], timeout=0.3)
    assert (result.status, result.unknown) == ("inconclusive", 1)
    assert "solving the target timed out" in result.notes[0]


def test_the_default_search_tests_the_maps_after_the_solver_was_killed(short_plans):
    @kc.reduction(instances=[EDGE])
    def pad(source: VertexCover) -> PaddedCover:
        return PaddedCover(source.graph, source.k)

    pad.forward(lambda source, cover: set())
    assert finding(kc.check(pad, timeout=0.3), "forward").source.k == 1


GRID = nx.grid_2d_graph(3, 3)
SHAPES = {
    "subset": (kc.subset(range(6)), {0, 1}),
    "subset of a size": (kc.subset(range(6), size=2), {0, 1}),
    "mapping": (kc.mapping("abc", range(3)), dict.fromkeys("abc", 0)),
    "ordering": (kc.ordering(range(5), length=3), [0, 1, 2]),
    "partition": (kc.partition(range(5), parts=3), [set(range(5))]),
    "sequence": (kc.sequence(range(4), at_most=3), [0]),
    "path": (kc.path(GRID, start=(0, 0), end=(0, 2)), [(0, 0), (0, 1), (0, 2)]),
    "two shapes": ((kc.subset(range(3)), kc.ordering(range(3))), ({0}, [0, 1, 2])),
}


@pytest.mark.parametrize("name", SHAPES)
def test_a_walk_visits_other_witnesses_and_nothing_else(name):
    shape, start = SHAPES[name]

    @kc.problem
    class FewTwos:
        most: int

        def witness(self):
            return shape

        def check(self, witness):
            return repr(witness).count("2") <= self.most

    instance = FewTwos(repr(start).count("2") + 1)
    rules = rules_of(instance)
    visited = rules.walk_from(instance, start, Random(0), math.inf)
    assert any(other != start for other in visited)
    assert [rules.flaw(instance, other) for other in visited] == [None] * len(visited)


def test_a_walk_passes_over_candidates_on_which_the_check_raises():
    @kc.problem
    class NotThree:
        size: int

        def witness(self):
            return kc.subset(range(self.size))

        def check(self, chosen):
            return 1 / (3 not in chosen) > 0

    instance = NotThree(5)
    visited = rules_of(instance).walk_from(instance, set(), Random(0), math.inf)
    assert set().union(*visited) == {0, 1, 2, 4}


@kc.problem
class Factors:
    """A product of two real numbers is a gap, on which a solver can only guess."""

    product: int

    def witness(self):
        return kc.mapping("xy", kc.reals(0, 100))

    def check(self, factor):
        return factor["x"] * factor["y"] == self.product


def test_nearby_witnesses_from_a_model_with_a_gap_make_no_pass():
    @kc.reduction(max_size=3, random=0)
    def to_factors(source: VertexCover) -> Factors:
        return Factors(0)

    to_factors.forward(lambda source, cover: {"x": 0, "y": 0})
    to_factors.backward(lambda source, factor: kc.solve(source).witness)
    outcome = examine(statement_of(to_factors), EDGE, OracleSession(5), [0], Limits(solving=Solving.SOURCE))
    assert outcome.tests == {"forward_by_map"}


def test_small_changes_alone_make_no_pass(monkeypatch):
    monkeypatch.setattr("karpcheck.verify.cases.reduction.near_by_solving", lambda *given: Nearby([]))
    entry = padded(same, lambda source, cover: cover - set(PADDING))
    directions = dump_result(kc.check(entry, inputs=[EDGE], timeout=0.3))["directions"]
    assert directions["backward"] == {"answers": 0, "map": 0, "nearby": 0}


def test_a_solver_that_is_killed_while_shrinking_does_not_cost_the_finding():
    @kc.problem
    class StuckOnSmallGraphs(VertexCover):
        def model(self, model):
            time.sleep(600 * (len(self.graph) < 3))
            return VertexCover.model(self, model)

    @kc.reduction
    def one_less(source: VertexCover) -> StuckOnSmallGraphs:
        return StuckOnSmallGraphs(source.graph, max(source.k - 1, 0))

    result = kc.check(one_less, inputs=[VertexCover(nx.complete_graph(3), 2)], timeout=0.3)
    assert len(finding(result, "answer").source.graph) == 3


@kc.problem
class Pigeons:
    """Its check has no translation, and it has too many candidates for brute force."""

    holes: int

    def witness(self):
        return kc.mapping(range(self.holes + 1), range(self.holes))

    def check(self, hole):
        return str(hole) == "no dict looks so"


def test_the_only_instance_gets_the_whole_time_and_says_where_that_ended():
    @kc.reduction
    def to_pigeons(source: VertexCover) -> Pigeons:
        return Pigeons(12)

    result = kc.check(to_pigeons, inputs=[EDGE], time=1)
    assert (result.status, result.unknown) == ("inconclusive", 1)
    assert "while solving its model" in result.notes[0] and "not translated" in result.notes[0]


@pytest.mark.parametrize(
    ("timeout", "is_given", "seconds"),
    [(10, False, 100), (30, False, 100), (10, True, 10), (7, True, 7), (500, True, 100)],
)
def test_only_a_chosen_timeout_limits_a_solve_that_may_take_the_whole_time(timeout, is_given, seconds):
    assert Settings(timeout=timeout, is_timeout_given=is_given).seconds_for_a_solve(100) == seconds


SLOW_TARGET = """
import time
import karpcheck as kc
from karpcheck.problems import Partition

@kc.problem
class Slow:
    def decide(self):
        time.sleep(13)
        return True

@kc.reduction
def to_slow(source: Partition) -> Slow:
    return Slow()
"""


@pytest.mark.slow
@pytest.mark.parametrize(("options", "decided"), [([], 1), (["--timeout", "10"], 0)])
def test_a_timeout_that_is_typed_holds_even_if_it_equals_a_default(cli, write, options, decided):
    source = write("source.json", '{"problem": "partition", "numbers": [1, 1]}')
    run = cli("verify", write("slow.py", SLOW_TARGET), "--input", source, "--time", "60", *options, "--json")
    assert run.json["entries"][0]["yes"] == decided


@kc.problem
class TooFewItems:
    items: int

    def witness(self):
        return kc.subset(range(self.items))

    def check(self, chosen):
        return len(chosen) > self.items


@pytest.mark.parametrize(("items", "seconds"), [(10, 30), (40, 1)])
def test_brute_force_gets_one_second_to_confirm_a_no_that_it_cannot_finish(monkeypatch, items, seconds):
    allowed = {}

    def noting_the_time(instance, oracle, timeout, **options):
        allowed[oracle] = timeout
        return decide(instance, oracle, timeout, **options)

    monkeypatch.setattr(oracle_session, "decide", noting_the_time)
    assert OracleSession(100, CrossCheck.REQUIRED).ask(TooFewItems(items), "target").says_no
    assert allowed["brute"] == seconds


def test_a_solve_asks_for_the_shape_once_and_a_changed_instance_gets_a_new_one():
    asked = []

    @kc.problem
    class LargeItem:
        items: list

        def witness(self):
            asked.append(len(self.items))
            return kc.subset(self.items)

        def check(self, chosen):
            return 99 in chosen

    instance = LargeItem(list(range(20)))
    assert (answer(instance), asked) == ("no", [20])
    instance.items.append(99)
    assert (answer(instance), asked) == ("yes", [20, 21])


def test_a_built_in_target_with_a_model_by_hand_has_nearby_witnesses():
    instance, rules = VertexCover(nx.path_graph(8), 6), rules_of(VertexCover)
    start = {0, 2, 4, 6}
    walked = rules.walk_from(instance, start, Random(0), math.inf)
    solved = decide(rules.near(instance, start, Random(0), 0.5), None, 60, count=4).witnesses
    for found in (walked, solved):
        assert any(cover != start for cover in found) and all(map(instance.check, found))


def has_a_witness(instance):
    return kc.solve(instance, timeout=0.05).answer == "yes"


@kc.problem
class OneHiddenWitness:
    size: int

    def witness(self):
        return kc.mapping(range(self.size), range(self.size))

    def check(self, image):
        return str(image) == str({key: (7 * key + 3) % self.size for key in range(self.size)})


@pytest.mark.parametrize("options", [{"max_size": 1, "random": 0}, {"time": 1}], ids=str)
def test_an_unknown_from_a_solve_inside_a_claim_refutes_nothing(options):
    @kc.claim(size=integers(12, 12))
    def is_solvable(size):
        return has_a_witness(OneHiddenWitness(size))

    assert kc.check(is_solvable, **options).status == "inconclusive"


def test_an_unknown_from_a_solve_inside_a_problem_is_no_answer():
    @kc.problem
    class Solvable:
        size: int

        def decide(self):
            return has_a_witness(OneHiddenWitness(self.size))

    solution = kc.solve(Solvable(12))
    assert solution.answer == "unknown" and "kc.solve in your code" in solution.reason


def test_an_unknown_from_a_solve_inside_a_check_ends_a_listing_and_one_in_the_callers_loop_does_not():
    @kc.problem
    class SolvableSizes:
        sizes: list

        def candidates(self):
            return self.sizes

        def check(self, size):
            return size == 1 or has_a_witness(OneHiddenWitness(size))

    with pytest.raises(Undecided, match=r"kc\.solve in your code"):
        list(kc.witnesses(SolvableSizes([1, 12])))
    assert [has_a_witness(OneHiddenWitness(12)) for _ in kc.witnesses(SolvableSizes([1]))] == [False]
