"""The ILP through CP-SAT with one worker."""

from typing import Any

import peer
from ortools.sat.python import cp_model


class CpSatProgram:
    def __init__(self) -> None:
        self.model = cp_model.CpModel()

    def integer(self, high: int) -> Any:
        return self.model.new_int_var(0, high, "")

    def total(self, terms: list[Any]) -> Any:
        return cp_model.LinearExpr.sum(terms)

    def require(self, constraint: Any) -> None:
        self.model.add(constraint)

    def solve(self, seconds: float) -> str:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.max_time_in_seconds = seconds
        answers = {cp_model.OPTIMAL: "yes", cp_model.FEASIBLE: "yes", cp_model.INFEASIBLE: "no"}
        return answers.get(solver.solve(self.model), "unknown")


if __name__ == "__main__":
    peer.main(CpSatProgram)
