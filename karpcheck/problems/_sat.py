"""Satisfiability of formulas in conjunctive normal form."""

from collections.abc import Mapping

from karpcheck.core.definition import Traits
from karpcheck.core.model.builder import Builder, Decoder
from karpcheck.core.shapes import Shape, mapping
from karpcheck.declarations.problem import built_in_problem
from karpcheck.problems._candidates import CandidatesOfAShape
from karpcheck.spaces import formulas


class _Formula(CandidatesOfAShape):
    """What SAT and 3-SAT share."""

    clauses: list[list[int]]

    @property
    def variables(self) -> list[int]:
        """Returns the variables that occur, in rising order."""
        return sorted({abs(literal) for clause in self.clauses for literal in clause})

    def check(self, witness: Mapping[int, bool]) -> bool:
        """Says whether each clause has a true literal. A variable that the witness leaves out satisfies no literal."""
        true = {variable if value else -variable for variable, value in witness.items() if variable > 0}
        return all(not true.isdisjoint(clause) for clause in self.clauses)

    def _shape(self) -> Shape:
        return mapping(self.variables, (False, True))

    def model(self, model: Builder) -> Decoder:
        true = model.booleans(self.variables)
        for clause in self.clauses:
            model.clause(*[true[literal] if literal > 0 else -true[-literal] for literal in clause])
        return lambda values: {variable: bool(values[flag]) for variable, flag in true.items()}


@built_in_problem(clauses=formulas(), traits=Traits(yields_name=False, models_every_witness=True))
class Sat(_Formula):
    """Is there an assignment that makes a literal of every clause true? Literals are as in DIMACS.

    A witness is a dict from variable to truth value.
    """

    clauses: list[list[int]]


@built_in_problem("3-sat", clauses=formulas(width=3), traits=Traits(yields_name=False, models_every_witness=True))
class ThreeSat(_Formula):
    """`Sat` with at most three literals in a clause.

    A witness is a dict from variable to truth value.
    """

    clauses: list[list[int]]
