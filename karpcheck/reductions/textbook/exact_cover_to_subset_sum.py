"""Exact Cover to Subset Sum, after Karp."""

from karpcheck.plain import brief
from karpcheck.problems import ExactCover, SubsetSum
from karpcheck.statements.reduction import reduction


@reduction(max_size=4, random=150, random_sizes=(4, 8))
def exact_cover_to_subset_sum(source: ExactCover) -> SubsetSum:
    """One digit for each element, in a base so large that nothing carries."""
    base = max(len(source.sets) + 1, 2)
    digit = {item: base**place for place, item in enumerate(sorted(source.universe, key=brief))}
    return SubsetSum([sum(digit[item] for item in member) for member in source.sets], sum(digit.values()))


@exact_cover_to_subset_sum.forward
@exact_cover_to_subset_sum.backward
def same_indices(source: ExactCover, chosen: set[int]) -> set[int]:
    return chosen
