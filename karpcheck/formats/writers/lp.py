"""The CPLEX LP format, with short lines and an objective of 0."""

import textwrap

from karpcheck.errors import TooLarge
from karpcheck.formats.writers.encoded import Digits, Encoded, open_rows
from karpcheck.solvers.model import System

# Readers of LP files work in floating point with a tolerance of 1e-6, and beyond this one unit can vanish in it.
_LARGEST = 10**6


def _wrapped(words: list[str]) -> list[str]:
    lines = textwrap.wrap(
        " ".join(word.replace(" ", "~") for word in words), 100, break_long_words=False, break_on_hyphens=False
    )
    return [" " + line.replace("~", " ") for line in lines]


def encode(system: System) -> Encoded:
    rows = open_rows(system)
    used = sorted({variable for terms, _, _ in rows or () for variable in terms})
    ranges = {variable: (system.low[variable], system.high[variable]) for variable in used}
    digits: Digits = {variable: [(1, [variable])] for variable in used}
    if not rows:
        only = len(system.low)
        ranges, rows = {only: (0, 1)}, [({only: 1}, 2 if rows is None else 0, False)]
    numbers = [n for terms, bound, _ in rows for n in (bound, *terms.values())] + [
        n for ends in ranges.values() for n in ends
    ]
    if max(map(abs, numbers)) >= _LARGEST:
        raise TooLarge(
            f"LP solvers compute in floating point, so numbers must stay below {_LARGEST:,}; use smt2 or opb"
        )
    lines = ["Minimize", f" obj: 0 x{next(iter(ranges))}", "Subject To"]
    for number, (terms, bound, equal) in enumerate(rows, 1):
        parts = [f"{'+' if weight > 0 else '-'} {abs(weight)} x{variable}" for variable, weight in terms.items()]
        lines += _wrapped([f"c{number}:", *parts, f"{'=' if equal else '>='} {bound}"])
    lines += ["Bounds", *(f" {low} <= x{variable} <= {high}" for variable, (low, high) in ranges.items())]
    lines += ["Generals", *_wrapped([f"x{variable}" for variable in ranges]), "End"]
    return Encoded(
        [], "\\", lambda status: lines, [0 if v in digits else low for v, low in enumerate(system.low)], digits
    )
