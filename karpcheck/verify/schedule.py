"""The schedule of the default search: which strategies get the next round, given how far the search has got.

Work is counted in ticks, and a share is a number of chunks. `plan.py` keeps the books, and turns shares into chunks.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from karpcheck.verify import tuning

LISTING, DRAWING, WALKING, SEEKING, DECIDING = STRATEGIES = "listing", "drawing", "walking", "seeking", "deciding"
Shares = dict[str, int]
"""The strategies of a round, each with its number of chunks."""

_SIZES_THAT_SHARE_THE_DRAWS = 4  # at least, where so many are decided; most spaces have four between listed and large


@dataclass(frozen=True, kw_only=True)
class Progress:
    """All that the schedule knows of an entry and of its search so far."""

    is_timed: bool
    """Whether the search goes on until `--time` is up."""
    can_draw: bool
    can_walk: bool
    asks_no_oracle: bool
    claims_a_ratio: bool
    """Whether the entry claims a ratio, or another guarantee on an algorithm's value."""

    spent: float
    spent_on_sources: float
    """The part of `spent` that went into other strategies than deciding."""
    has_drawn_enough: bool

    size_being_listed: float
    """The smallest size whose sources are not all tried. It is infinite when the listing has ended."""
    ticks_to_finish_that_size: float
    usual_size: int
    """The size up to which the space is meant to be listed."""

    lacks_an_answer: bool
    """Whether one answer has fewer cases than are enough."""
    lacks_sources: bool
    """Whether no case with such an answer is even waiting."""
    has_a_rare_answer: bool
    urgent_allowance: float | None
    """The ticks that the next waiting case would get, if it is one that goes before all other work."""
    has_cases_to_decide: bool
    """Whether any other waiting case is worth a turn."""

    has_a_slope: bool
    """Whether some sources have come nearer to breaking a claim than others."""
    is_getting_nearer: bool
    """Whether the source that is nearest to breaking a claim was found in the later half of the work so far."""
    has_neglected_lines: bool
    """Whether a line of the user's code has run seldom, or with one answer only."""

    def can_finish_listing(self, ticks: float) -> bool:
        """Says whether the size that is being listed takes fewer ticks, or there is nothing else to try."""
        return self.size_being_listed < math.inf and (self.ticks_to_finish_that_size < ticks or not self.can_draw)


def are_enough_draws(drawn: int, cases_by_size: Sequence[int]) -> bool:
    """Says whether enough drawn cases are decided, given the decided cases of each size that is too large to list.

    The cheap cases of one size cannot stand in for larger ones, nor the steps of a walk for independent draws.
    """
    most_of_a_size = math.ceil(tuning.ENOUGH_DRAWN / min(len(cases_by_size) or 1, _SIZES_THAT_SHARE_THE_DRAWS))
    spread = sum(min(cases, most_of_a_size) for cases in cases_by_size)
    return min(spread, drawn) >= tuning.ENOUGH_DRAWN


def next_shares(progress: Progress) -> Shares:
    """Returns the shares of the next round. There are none when the search is over."""
    listing = 3 if progress.can_finish_listing(tuning.MOST_TICKS / 2) else int(progress.size_being_listed < math.inf)
    seeking = 2 if progress.lacks_an_answer else 1 if progress.has_a_rare_answer else 0
    deciding = 4 if progress.has_cases_to_decide else 0

    # 1. The smallest cases of an answer that lacks evidence come first. Before one of them gets all the time that is
    #    left, the other strategies have had a short turn.
    allowance = progress.urgent_allowance
    if allowance is not None and (allowance < tuning.LEAST_TICKS or progress.spent_on_sources > tuning.LEAST_TICKS / 3):
        if progress.spent_on_sources < tuning.LEAST_TICKS:
            return _possible(progress, {DECIDING: 2, SEEKING: seeking, LISTING: listing})
        return {DECIDING: 2, LISTING: listing if progress.size_being_listed <= tuning.SMALLEST_DRAWN_SIZE else 0}

    # 2. Then the search goes wide, with the work that every entry gets.
    if progress.is_timed or progress.spent < tuning.LEAST_TICKS:
        walking = 8 if progress.has_a_slope else 2
        shares = _possible(
            progress, {LISTING: listing, SEEKING: seeking, DRAWING: 2, DECIDING: deciding, WALKING: walking}
        )
        # A short list of sources may be all there is, and then only its urgent cases are left.
        return shares if any(shares.values()) or allowance is None else {DECIDING: 2}

    # 3. An entry goes on in those ways in which it has seen less than an easy one does.
    if progress.spent < tuning.MOST_TICKS or not progress.can_draw:
        seeking = 4 if progress.lacks_sources else 0
        return _possible(progress, _further_shares(progress) | {DECIDING: deciding, SEEKING: seeking})

    # 4. Walks that still get nearer to breaking a claim have the time that is left.
    return _possible(progress, {WALKING: 8}) if progress.is_getting_nearer else {}


def _further_shares(progress: Progress) -> Shares:
    """Returns the shares of listing, drawing and walking, after the work that every entry gets."""
    if progress.asks_no_oracle:
        drawing = 0 if progress.has_drawn_enough else 12
    elif progress.claims_a_ratio:
        drawing = 1
    else:
        drawing = 0 if progress.has_drawn_enough else 3
    is_climbing = progress.has_a_slope and (drawing or progress.claims_a_ratio)
    walking = 8 if is_climbing or progress.has_neglected_lines else min(drawing, 1)
    # A size is finished if that is cheap, or if the search goes on for other reasons anyway.
    is_due = drawing or progress.size_being_listed <= progress.usual_size
    listing = 10 if progress.can_finish_listing(tuning.MOST_TICKS / 2 if is_due else tuning.LEAST_TICKS / 4) else 0
    return {LISTING: listing, DRAWING: drawing, WALKING: walking}


def _possible(progress: Progress, shares: Shares) -> Shares:
    """Takes the share from each strategy that the entry's space does not allow."""
    allows = {DRAWING: progress.can_draw, SEEKING: progress.can_draw, WALKING: progress.can_walk}
    return {strategy: count if allows.get(strategy, True) else 0 for strategy, count in shares.items()}
