"""The ILP through Z3's Python API."""

from typing import Any

import peer
import z3


class Z3Program:
    def __init__(self) -> None:
        self.solver = z3.Solver()
        self.count = 0

    def integer(self, high: int) -> Any:
        self.count += 1
        variable = z3.Int(f"x{self.count}")
        self.solver.add(variable >= 0, variable <= high)
        return variable

    def total(self, terms: list[Any]) -> Any:
        return z3.Sum(terms)

    def require(self, constraint: Any) -> None:
        self.solver.add(constraint)

    def solve(self, seconds: float) -> str:
        self.solver.set(timeout=int(seconds * 1000))
        return {"sat": "yes", "unsat": "no"}.get(str(self.solver.check()), "unknown")


if __name__ == "__main__":
    peer.main(Z3Program)
