from pathlib import Path

import networkx as nx

from karpcheck.solvers.oracles import decide

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"

HEAD = "import networkx as nx\nimport karpcheck as kc\nfrom karpcheck.problems import *\n"
SOUND = (
    HEAD
    + """
@kc.reduction(max_size=3, random=20)
def complement(source: Clique) -> IndependentSet:
    return IndependentSet(nx.complement(source.graph), source.k)
"""
)
FAULTY = SOUND.replace("source.k)", "min(source.k, 2))")


def graph(vertices, edges=()):
    result = nx.empty_graph(vertices)
    result.add_edges_from(edges)
    return result


def answer(instance, oracle=None):
    return decide(instance, oracle, 60).answer


def finding(result, kind, label=None):
    [found] = [f for f in result.findings if f.kind == kind and label in (None, f.label)]
    return found


def timeless(entries):
    return [{key: value for key, value in entry.items() if key != "seconds"} for entry in entries]
