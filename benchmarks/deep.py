"""The deep run. It needs nauty, and goes on where it was interrupted.

python benchmarks/deep.py WORK_DIR SUMMARY_DIR [RUN ...]
"""

import shutil
import subprocess
import sys
from pathlib import Path

from karpcheck.catalogue import PAPER
from karpcheck.problems import EEF, BinPacking, Clique
from karpcheck.statements.reduction import Reduction

THEOREM_1 = ["clique-to-cgef", "clique-to-cgef-low-degree"]


def reductions_from(problem: type, expected: tuple[str, ...] = ("passed", "refuted")) -> list[str]:
    return [s.name for s in PAPER if isinstance(s, Reduction) and s.source is problem and s._expected in expected]


OTHER_CLIQUE = [name for name in reductions_from(Clique, ("passed",)) if name not in (*THEOREM_1, "clique-to-wgef")]
PACKING = reductions_from(BinPacking)
PACKING_SEARCH = ["--max-size", "6", "--random", "55000"]
RUNS = {
    "theorem-1": [*THEOREM_1, "--max-size", "8", "--random", "0"],
    "clique": [*OTHER_CLIQUE, "--max-size", "7", "--random", "0"],
    "eef": [*reductions_from(EEF), "--max-size", "8", "--random", "2000"],
    "partition": ["partition-to-binpacking", "--max-size", "9", "--random", "0"],
    "proposition-8": ["clique-to-wgef", "--max-size", "9", "--random", "0"],
    "packing": [*(name for name in PACKING if "-as-" not in name), *PACKING_SEARCH],
    "packing-transfers": [*(name for name in PACKING if "-as-" in name), *PACKING_SEARCH],
}


def main() -> None:
    work, summaries = map(Path, sys.argv[1:3])
    summaries.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[3:] or RUNS:
        options = ["--cross-check", "0.001", "--timeout", "60", "--out", str(work / name), "--resume"]
        if status := subprocess.call([sys.executable, "-m", "karpcheck", "verify", *RUNS[name], *options]):
            sys.exit(status)
        shutil.copy(work / name / "results.json", summaries / f"{name}.json")


if __name__ == "__main__":
    main()
