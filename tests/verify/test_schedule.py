"""The schedule of the default search, as a function of how far the search has got."""

import math
from dataclasses import replace

import pytest

from karpcheck.verify import tuning
from karpcheck.verify.schedule import (
    DECIDING,
    DRAWING,
    LISTING,
    SEEKING,
    WALKING,
    Progress,
    are_enough_draws,
    next_shares,
)

EASY_ENTRY_AT_ITS_END = Progress(
    is_timed=False,
    can_draw=True,
    can_walk=True,
    asks_no_oracle=False,
    claims_a_ratio=False,
    spent=tuning.LEAST_TICKS,
    spent_on_sources=tuning.LEAST_TICKS,
    has_drawn_enough=True,
    size_being_listed=math.inf,
    ticks_to_finish_that_size=0,
    usual_size=5,
    lacks_an_answer=False,
    lacks_sources=False,
    has_a_rare_answer=False,
    urgent_allowance=None,
    has_cases_to_decide=False,
    has_a_slope=False,
    is_getting_nearer=False,
    has_neglected_lines=False,
)


@pytest.mark.parametrize(
    ("changes", "strategies"),
    [
        ({}, set()),
        ({"is_timed": True}, {DRAWING, WALKING}),
        ({"spent": 0, "size_being_listed": 0}, {LISTING, DRAWING, WALKING}),
        ({"spent": 0, "size_being_listed": 0, "can_draw": False, "can_walk": False}, {LISTING}),
        ({"urgent_allowance": math.inf, "has_drawn_enough": False, "size_being_listed": 5}, {DECIDING}),
        ({"lacks_an_answer": True, "lacks_sources": True}, {SEEKING}),
        ({"has_drawn_enough": False}, {DRAWING, WALKING}),
        ({"has_drawn_enough": False, "spent": tuning.MOST_TICKS}, set()),
        ({"has_a_slope": True, "is_getting_nearer": True, "spent": tuning.MOST_TICKS}, {WALKING}),
    ],
)
def test_a_round_goes_to_the_strategies_that_the_entry_still_needs(changes, strategies):
    shares = next_shares(replace(EASY_ENTRY_AT_ITS_END, **changes))
    assert {strategy for strategy, count in shares.items() if count} == strategies


@pytest.mark.parametrize(
    ("drawn", "cases_by_size", "is_enough"),
    [
        (2_000, [500, 500, 500, 500], True),
        (2_000, [2_000], True),
        (9_030, [9_000, 10, 10, 10], False),
        (100, [500, 500, 500, 500], False),
    ],
)
def test_neither_one_cheap_size_nor_a_walk_stands_in_for_draws_of_several_sizes(drawn, cases_by_size, is_enough):
    assert are_enough_draws(drawn, cases_by_size) == is_enough
