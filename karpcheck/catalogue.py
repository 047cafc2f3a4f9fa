"""Every built-in entry, in the order of the paper, and then the starter library."""

from karpcheck.algorithms import (
    acyclic,
    bin_completion,
    clique_search,
    connected_identical,
    connected_unit,
    efficient_acyclic,
    identical_low_degree,
    ilp,
    low_degree,
    strong_few_resources,
    strong_identical,
    strong_unit,
)
from karpcheck.errors import InputError
from karpcheck.observations import basic, introduction, lemmas
from karpcheck.plain import suggestion
from karpcheck.reductions.envy_free import (
    corollary3,
    fill_bins,
    lemma2,
    lemma3,
    proposition2,
    proposition5,
    proposition7,
    proposition7_repaired,
    proposition8,
    theorem1,
    theorem2,
    theorem2_repaired,
    theorem5,
)
from karpcheck.reductions.textbook import (
    clique_to_multicolored_clique,
    coloring_to_exact_cover,
    complement,
    dominating_set_to_sat,
    exact_cover_to_subset_sum,
    hamiltonian_cycle_to_sat,
    hamiltonian_path_to_cycle,
    independent_set_to_vertex_cover,
    multicolored_clique_to_clique,
    partition_to_binpacking,
    sat_to_three_sat,
    set_cover_to_dominating_set,
    subset_sum_to_partition,
    three_sat_to_coloring,
    three_sat_to_independent_set,
    vertex_cover_to_set_cover,
)
from karpcheck.statements.base import Statement

PAPER: list[Statement] = [
    introduction.example,
    *basic.ENTRIES,
    *ilp.ENTRIES,
    acyclic.cgef_acyclic,
    connected_unit.cgef_connected_unit,
    theorem1.clique_to_cgef,
    theorem1.clique_to_cgef_low_degree,
    proposition2.eef_to_cgef_cycle,
    connected_identical.cgef_connected_identical,
    theorem2.clique_to_cgef_connected,
    theorem2_repaired.clique_to_cgef_connected_repaired,
    theorem2_repaired.clique_to_cgef_connected_few_resources,
    low_degree.cgef_low_degree,
    *lemmas.ENTRIES[:2],
    lemma2.cgef_drop_large_components,
    *identical_low_degree.ENTRIES,
    lemma3.printed,
    lemma3.repaired,
    strong_unit.csgef_unit,
    fill_bins.binpacking_fill_bins,
    proposition5.binpacking_to_csgef,
    strong_identical.csgef_identical,
    *strong_few_resources.ENTRIES,
    proposition7.clique_to_csgef_acyclic,
    proposition7_repaired.clique_to_csgef_acyclic_repaired,
    proposition7.clique_to_csgef_connected,
    proposition7_repaired.clique_to_csgef_connected_repaired,
    *lemmas.ENTRIES[2:],
    theorem5.binpacking_to_csgef_path,
    theorem5.binpacking_to_csgef_cycle,
    theorem5.binpacking_to_csgef_cycle_repaired,
    *acyclic.TRANSFERS,
    *connected_unit.TRANSFERS,
    *strong_unit.TRANSFERS,
    *corollary3.TRANSFERS,
    proposition8.clique_to_wgef,
    efficient_acyclic.egef_acyclic,
    efficient_acyclic.egef_acyclic_repaired,
    efficient_acyclic.wgef_acyclic,
    efficient_acyclic.wgef_acyclic_repaired,
]

LIBRARY: list[Statement] = [
    sat_to_three_sat.entry,
    three_sat_to_independent_set.entry,
    complement.independent_set_to_clique,
    complement.clique_to_independent_set,
    independent_set_to_vertex_cover.independent_set_to_vertex_cover,
    vertex_cover_to_set_cover.vertex_cover_to_set_cover,
    set_cover_to_dominating_set.set_cover_to_dominating_set,
    dominating_set_to_sat.dominating_set_to_sat,
    clique_to_multicolored_clique.clique_to_multicolored_clique,
    multicolored_clique_to_clique.multicolored_clique_to_clique,
    hamiltonian_path_to_cycle.hamiltonian_path_to_cycle,
    hamiltonian_cycle_to_sat.hamiltonian_cycle_to_sat,
    three_sat_to_coloring.entry,
    coloring_to_exact_cover.coloring_to_exact_cover,
    exact_cover_to_subset_sum.exact_cover_to_subset_sum,
    subset_sum_to_partition.subset_sum_to_partition,
    partition_to_binpacking.partition_to_binpacking,
    clique_search.clique_branch_and_bound,
    bin_completion.binpacking_bin_completion,
]

CATALOGUE = {statement.name: statement for statement in (*PAPER, *LIBRARY)}


def lookup(name: str) -> Statement:
    if name not in CATALOGUE:
        hint = suggestion(name.replace("_", "-"), CATALOGUE) or " `karpcheck list` shows them all."
        raise InputError(f"no entry is called {name!r}.{hint}")
    return CATALOGUE[name]
