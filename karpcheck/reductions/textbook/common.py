"""The default search for textbook reductions, kept small so that the whole catalogue runs in minutes."""

from karpcheck.spaces import graphs
from karpcheck.statements.base import Options

SMALL_GRAPHS: Options = {
    "instances": {"graph": graphs(labelled=4)},
    "max_size": 5,
    "random": 100,
    "random_sizes": (6, 8),
}
