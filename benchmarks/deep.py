"""The deep run. It needs nauty, and goes on where it was interrupted.

python benchmarks/deep.py WORK_DIR SUMMARY_DIR
"""

import shutil
import subprocess
import sys
from pathlib import Path

from karpcheck.catalogue import PAPER
from karpcheck.problems import EEF, BinPacking, Clique
from karpcheck.statements.reduction import Reduction

THEOREM_1 = ["clique-to-cgef", "clique-to-cgef-low-degree"]


def reductions_from(problem: type, expected: tuple[str, ...]) -> list[str]:
    return [s.name for s in PAPER if isinstance(s, Reduction) and s.source is problem and s._expected in expected]


OTHER_CLIQUE = [name for name in reductions_from(Clique, ("passed",)) if name not in (*THEOREM_1, "clique-to-wgef")]
RUNS = {
    "theorem-1": [*THEOREM_1, "--max-size", "8", "--random", "0"],
    "clique": [*OTHER_CLIQUE, "--max-size", "7", "--random", "0"],
    "eef": [*reductions_from(EEF, ("passed",)), "--max-size", "8", "--random", "2000"],
    "proposition-8": ["clique-to-wgef", "--max-size", "9", "--random", "0"],
    "packing": [*reductions_from(BinPacking, ("passed", "refuted")), "--max-size", "6", "--random", "55000"],
}


def main() -> None:
    work, summaries = map(Path, sys.argv[1:])
    summaries.mkdir(parents=True, exist_ok=True)
    for name, arguments in RUNS.items():
        options = ["--cross-check", "0.001", "--timeout", "60", "--out", str(work / name), "--resume"]
        subprocess.run([sys.executable, "-m", "karpcheck", "verify", *arguments, *options], check=True)
        shutil.copy(work / name / "results.json", summaries / f"{name}.json")


if __name__ == "__main__":
    main()
