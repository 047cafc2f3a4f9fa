"""Solving time against size for the four core reductions, and the sizes that are beyond MiniSat's minute.

python benchmarks/hardness.py OUTPUT.json
"""

import sys
from pathlib import Path

from karpcheck.catalogue import lookup
from karpcheck.files import write_json
from karpcheck.generate.families import SMALLEST
from karpcheck.generate.suite import Suite
from karpcheck.version import FORMAT

CORE = ("clique-to-cgef", "binpacking-to-csgef", "eef-to-cgef-cycle", "clique-to-wgef")
# One reduction goes all the way to the competition's threshold; the others show their slope sooner.
SECONDS = {"eef-to-cgef-cycle": 60.0}
OTHERS_SECONDS = 10.0


def main() -> None:
    curves = []
    for name in CORE:
        for answer in ("yes", "no"):
            limit = SECONDS.get(name, OTHERS_SECONDS)
            _, measured = Suite(lookup(name), answer).grow(SMALLEST, "minisat", limit, lambda line: None)
            curves.append({"entry": name, "answer": answer, **measured})
            steps = ", ".join(f"{s['size']}: {s['seconds'] or f'> {limit:g}'}" for s in measured["steps"])
            print(f"{name}, {answer}: {steps} s; the last has {measured['steps'][-1]['bytes']:,} bytes", flush=True)
    write_json(Path(sys.argv[1]), {"format": FORMAT, "type": "hardness", "curves": curves})


if __name__ == "__main__":
    main()
