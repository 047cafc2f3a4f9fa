"""Files of format 1, as the first release wrote them. They must open in every later one: never renew them."""

import shutil

import pytest
from helpers import ROOT

from karpcheck import problems
from karpcheck.core.definition import definition_of, is_problem

FILES = ROOT / "tests/data/format-1"


def test_a_compact_instance(cli):
    assert cli("solve", FILES / "compact.json", "--json").json["witness"]["root#0..6560"] == {"unit": 1}


def test_a_finding(cli):
    assert cli("replay", FILES / "run/findings/binpacking-to-csgef-cycle.answer.json", "--json").json["reproduced"]


def test_results(cli, tmp_path):
    shutil.copytree(FILES / "run", tmp_path / "run")
    assert cli("report", "run").code == 0
    assert "binpacking-to-csgef-cycle | refuted" in (tmp_path / "run/summary.md").read_text()


def test_a_checkpoint():
    from karpcheck.runs import checkpoint

    [tally] = checkpoint.read(FILES / "run")["tallies"]
    assert (tally.seen, len(tally.leads)) == (54, 3)


@pytest.mark.parametrize("name", ["wgef", "shuffled"])
def test_an_export(cli, name):
    assert cli("decode", FILES / f"{name}.cnf", FILES / f"{name}.out", "--json").json["source_witness"]


def test_only_the_problems_of_the_first_release_take_their_name_from_a_users_problem():
    keeping = {
        name
        for name in problems.__all__
        if is_problem(problem := getattr(problems, name)) and not definition_of(problem).traits.yields_name
    }
    assert keeping == {
        *("CGEF", "CSGEF", "EGEF", "ESGEF", "WGEF", "WSGEF", "EEF"),
        *("Clique", "IndependentSet", "VertexCover", "DominatingSet", "Coloring", "MulticoloredClique"),
        *("HamiltonianPath", "HamiltonianCycle", "SubgraphIsomorphism", "ColoredSubgraphIsomorphism"),
        *("Sat", "ThreeSat", "SetCover", "ExactCover", "SubsetSum", "Partition", "BinPacking"),
    }
