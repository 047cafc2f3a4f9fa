"""Building blocks for the instances of a problem: each enumerates, samples, shrinks and saves its values."""

from karpcheck.spaces._families import formulas, set_families
from karpcheck.spaces._graphs import digraphs, graphs
from karpcheck.spaces._numbers import integers, numbers

__all__ = ["digraphs", "formulas", "graphs", "integers", "numbers", "set_families"]
