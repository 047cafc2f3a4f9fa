"""Corollary 1: with identical 0/1 preferences on a strongly connected graph, all get the same number."""

from karpcheck.algorithms.common import completed, deal, on_class, valued_resources
from karpcheck.problems import CGEF, EGEF, WGEF
from karpcheck.problems._allocation.bundles import Bundles
from karpcheck.problems._allocation.instance import Allocation


def equal_shares(instance: Allocation) -> Bundles | None:
    """Yes exactly if the number of agents divides the number of valued resources."""
    stock = valued_resources(instance)
    share, remainder = divmod(sum(stock.values()), len(instance.valuations))
    return None if remainder else completed(instance, deal(stock, dict.fromkeys(instance.valuations, share)))


cgef_connected_unit, *TRANSFERS = (
    on_class(equal_shares, problem, "connected", "unit", name=f"cgef-connected-unit{suffix}", reference=reference)
    for problem, suffix, reference in (
        (CGEF, "", "Corollary 1"),
        (EGEF, "-as-egef", "Corollary 3 (Corollary 1)"),
        (WGEF, "-as-wgef", "Corollary 3 (Corollary 1)"),
    )
)
