"""DIMACS CNF for the SAT Competition: every variable occurs, and no clause is empty, repeats or is a tautology."""

from karpcheck.formats.writers.encoded import Encoded
from karpcheck.solvers.cnf import Formula
from karpcheck.solvers.model import System
from karpcheck.solvers.proof import dimacs


def encode(system: System) -> Encoded:
    formula = Formula(system)
    distinct = (dict.fromkeys(clause) for clause in formula.clauses)
    clauses = [list(clause) for clause in distinct if not any(-literal in clause for literal in clause)]
    if not all(clauses):
        clauses = [*filter(None, clauses), [formula.top + 1], [-formula.top - 1]]
    clauses = clauses or [[formula.top + 1]]
    used = sorted({abs(literal) for clause in clauses for literal in clause})
    number = {variable: place for place, variable in enumerate(used, 1)}
    renamed = [[number[literal] if literal > 0 else -number[-literal] for literal in clause] for clause in clauses]
    digits = {
        variable: [
            (weight, [number[literal] for literal in literals if literal in number]) for weight, literals in parts
        ]
        for variable, parts in formula.digits.items()
    }
    return Encoded([], "c", lambda status: dimacs(len(used), renamed).splitlines(), system.low, digits)
