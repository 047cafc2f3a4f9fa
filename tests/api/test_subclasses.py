"""A subclass is decided by its own check, and keeps of its parent only what was written for that check."""

from dataclasses import dataclass
from itertools import islice
from random import Random

import networkx as nx
import pytest

import karpcheck as kc
from karpcheck import problems
from karpcheck.core.definition import definition_of, rules_of
from karpcheck.problems import CGEF, EGEF, Clique, Coloring, HamiltonianPath, MulticoloredClique, Sat, VertexCover

WITH_A_CHECK = [problem for name in problems.__all__ if hasattr(problem := getattr(problems, name), "check")]


class AllButOneEdge(VertexCover):
    def check(self, cover):
        return len(cover) <= self.k and sum(u not in cover and v not in cover for u, v in self.graph.edges) <= 1


def with_check(parent, verdict, decorate):
    class Changed(parent):
        def check(self, witness):
            return verdict

    return decorate(Changed)


@pytest.mark.parametrize("decorate", [kc.problem, lambda cls: cls], ids=["decorated", "plain"])
@pytest.mark.parametrize("parent", WITH_A_CHECK, ids=lambda problem: problem.__name__)
def test_a_check_that_takes_nothing_makes_each_built_in_problem_a_no(parent, decorate):
    changed = with_check(parent, False, decorate)
    instance = definition_of(changed).space.sample(Random(1), 2)
    assert type(instance) is changed
    assert kc.solve(instance).answer == "no"
    assert list(kc.witnesses(instance)) == []


@pytest.mark.parametrize("size", [4, 40])
def test_a_weaker_check_gets_a_model_of_its_own(size):
    path = nx.path_graph(size)
    assert [kc.solve(AllButOneEdge(path, size // 2 - less)).answer for less in (1, 2)] == ["yes", "no"]
    assert kc.solve(AllButOneEdge(path, size // 2 - 2), certify=True).certified


def test_a_reduction_to_the_parent_is_refuted():
    @kc.reduction
    def same(source: AllButOneEdge) -> VertexCover:
        return VertexCover(source.graph, source.k)

    [found] = kc.check(same, max_size=3, random=0).findings
    assert (type(found.source), list(found.source.graph.edges), found.source.k) == (AllButOneEdge, [(0, 1)], 0)


def test_a_call_of_the_parents_check_is_translated():
    class IndependentCover(VertexCover):
        def check(self, cover):
            return super().check(cover) and not any(u in cover and v in cover for u, v in self.graph.edges)

    assert rules_of(IndependentCover).survey(IndependentCover(nx.cycle_graph(6), 6)).gaps == []
    assert [kc.solve(IndependentCover(nx.cycle_graph(n), n)).answer for n in (40, 41)] == ["yes", "no"]


def test_an_added_objective_counts():
    class Largest(Clique):
        def maximize(self, clique):
            return len(clique)

    assert kc.solve(Largest(nx.house_graph(), 0)).optimum == 3


def test_an_added_shape_counts():
    class WithoutTheCentre(VertexCover):
        def witness(self):
            return kc.subset(set(self.graph) - {0})

    assert kc.solve(WithoutTheCentre(nx.star_graph(20), 19)).answer == "no"


def test_a_changed_helper_of_the_check_counts():
    class AnyOrder(HamiltonianPath):
        def _is_path(self, order):
            return True

    assert kc.solve(AnyOrder(nx.empty_graph(9))).answer == "yes"


def test_candidates_and_colours_that_the_parent_leaves_out_are_tried():
    class TwoFromAPart(MulticoloredClique):
        def check(self, chosen):
            return len(chosen) == 2

    class Distant(Coloring):
        def check(self, colour):
            return all(abs(colour[u] - colour[v]) >= 5 for u, v in self.graph.edges)

    for oracle in (None, "brute"):
        assert kc.solve(TwoFromAPart(nx.empty_graph(2), [{0, 1}]), oracle=oracle).answer == "yes"
        assert kc.solve(Distant(nx.path_graph(2), 6), oracle=oracle).answer == "yes"


def test_an_allocation_problem_keeps_its_rivals():
    class AnyEnvy(EGEF):
        def check(self, bundles):
            return True

    class Wasteful(CGEF):
        def check(self, bundles):
            return not bundles

    values, arcs = {"a": {"pen": 1}, "b": {"pen": 1}}, [("a", "b"), ("b", "a")]
    assert list(kc.witnesses(AnyEnvy(values, arcs=arcs))) == [{"a": {"pen": 1}}, {"b": {"pen": 1}}]
    assert [kc.solve(kind(values, arcs=arcs)).answer for kind in (CGEF, Wasteful)] == ["no", "yes"]


def test_a_subclass_with_helpers_only_is_its_parents_problem():
    class WithHelper(Sat):
        def width(self):
            return max(map(len, self.clauses))

    assert (definition_of(WithHelper).name, rules_of(WithHelper)) == ("sat", rules_of(Sat))


def test_a_subclass_may_add_a_field():
    @dataclass
    class AllBut(VertexCover):
        missed: int = 0

        def check(self, cover):
            uncovered = sum(u not in cover and v not in cover for u, v in self.graph.edges)
            return len(cover) <= self.k and uncovered <= self.missed

    assert [kc.solve(AllBut(nx.path_graph(6), 1, missed)).answer for missed in (2, 3)] == ["no", "yes"]


def test_a_users_model_holds_for_its_own_check_only():
    @kc.problem
    class Even:
        top: int

        def check(self, number):
            return number == 2

        def model(self, model):
            number = model.integer(2, min(2, self.top))
            return lambda values: values[number]

    class Odd(Even):
        def check(self, number):
            return number == 1

    class Listed(Odd):
        def candidates(self):
            return islice(range(self.top + 1), 5)

    with pytest.raises(kc.InputError, match="changed what its parent's `model` was written for"):
        kc.solve(Odd(1))
    assert kc.solve(Listed(1)).witness == 1


def test_an_instance_of_another_question_is_no_input():
    with pytest.raises(kc.InputError, match="takes VertexCover, not AllButOneEdge"):
        kc.check("vertex-cover-to-set-cover", inputs=[AllButOneEdge(nx.path_graph(2), 0)])


def test_a_subclass_keeps_its_parents_traits_with_or_without_a_decorator():
    class Undecorated(VertexCover):
        pass

    @kc.problem
    class WithAnotherField(VertexCover):
        spare: int = 0

    for subclass in (Undecorated, WithAnotherField):
        assert definition_of(subclass).traits.loops_matter
        assert definition_of(subclass).rules.models_every_witness
