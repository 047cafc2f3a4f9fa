"""Lemmas 1 and 4 speak of every solution of a construction, so an oracle is asked for one that breaks them.

Reading of Lemma 4: it names the vertex agents where its proof argues about the separating agents. We check
what the paper goes on to use, that every solution meets the three conditions.
"""

from collections.abc import Callable, Mapping

from karpcheck.problems import Clique
from karpcheck.problems._allocation.breach import Breach, Quota
from karpcheck.reductions.envy_free import proposition7, theorem2
from karpcheck.statements.algorithm import Ask, Claim, Exhibit
from karpcheck.statements.chooser import Chooser
from karpcheck.statements.reduction import Reduction


def _lemma(
    name: str,
    reference: str,
    construction: Reduction,
    quotas: Callable[[Clique], list[Quota]],
    faults: Mapping[str, int],
) -> Claim:
    def every_solution_meets_the_quotas(source: Clique, choose: Chooser, ask: Ask) -> Exhibit | None:
        """No solution of the constructed instance misses what the lemma says of it."""
        question = Breach(construction._steps[0].construct(source, choose=choose), quotas(source))
        if (solution := ask(question)) is None:
            return None
        return Exhibit(f"In a solution of the construction, {question.missed(solution)}.", question.instance, solution)

    search = construction._options | {"max_size": 5, "random": 20, "random_sizes": (5, 7)}
    entry = Claim(
        every_solution_meets_the_quotas,
        Clique,
        **search | {"name": name, "reference": reference, "known_faults": faults},
    )
    entry._assumptions = list(construction._assumptions)
    if construction is theorem2.clique_to_cgef_connected:
        entry.assume(
            lambda source: source.graph.number_of_edges() <= source.k**3, "m ≤ k^3, so the construction exists"
        )
    return entry


_THEOREM_2 = theorem2.clique_to_cgef_connected
ENTRIES = [
    _lemma("constraint-lemma", "Lemma 1", _THEOREM_2, lambda _: theorem2.constraint_quota(1), {"answer": 4}),
    _lemma("constraint-lemma-repaired", "Lemma 1", _THEOREM_2, lambda source: theorem2.constraint_quota(source.k), {}),
    _lemma("forcing-lemma-acyclic", "Lemma 4", proposition7.clique_to_csgef_acyclic, proposition7.forced_quotas, {}),
    _lemma(
        "forcing-lemma-connected", "Lemma 4", proposition7.clique_to_csgef_connected, proposition7.forced_quotas, {}
    ),
]
