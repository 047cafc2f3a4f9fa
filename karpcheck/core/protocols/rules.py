"""The protocol for deciding instances."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from random import Random
from types import FunctionType
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, runtime_checkable

from karpcheck.core.inheritance import is_built_in, is_inherited_from_a_built_in, is_written_for
from karpcheck.core.instance import Instance, Witness
from karpcheck.core.model.builder import Builder, Cost, Decoder, System, first_booleans, system_of
from karpcheck.core.model.checked import Model
from karpcheck.core.user_functions import Function, as_truth, require_signature
from karpcheck.errors import InputError
from karpcheck.introspect.deciding_line import deciding_line
from karpcheck.runtime.notices import Notice

if TYPE_CHECKING:
    from karpcheck.core.question import Question

Exact = int | Fraction
Costed = tuple[System, Decoder, Cost]


class Rivalry(Protocol):
    """For a problem whose witnesses must also be unbeaten, such as Pareto-efficient ones."""

    climbs: bool
    """Whether a rival is a witness itself, and whatever beats it beats all that it beats."""

    def challenge(self, instance: Any, witness: Witness) -> Instance:
        """Returns the problem of beating this witness."""

    def refined(self, instance: Any, current: Any, rival: Witness) -> Instance:
        """Returns `current`, which is the instance or comes from it, without the candidates that this rival beats."""

    def shortlist(self, current: Any, round: int) -> Instance | None:
        """Returns a part of `current` in which an unbeaten witness is likely.

        Parts grow with `round`, and end in None.
        """

    def defeat(self, instance: Any, rival: Witness) -> str:
        """Says why a witness that this rival beats is none."""


class Threshold(Protocol):
    """For a problem that asks whether a value of at least so much, and at least 0, can be reached."""

    name: str
    """Of that value, such as "welfare"."""

    def ceiling(self, instance: Any) -> int: ...

    def value(self, instance: Any, witness: Witness) -> int: ...

    def asking(self, instance: Any, value: int | None) -> Instance:
        """Returns the instance with this threshold, or with the ceiling."""


class Objective(Protocol):
    """For an optimisation problem."""

    sign: int
    """1 if less is better, and -1 if more is."""

    def value(self, instance: Any, witness: Witness) -> Exact: ...

    def valuer(self, instance: Any) -> Callable[[Witness], Exact]:
        """Returns a function like `value`, which is quicker for many of the instance's own candidates."""

    def at_least_as_good(self, instance: Any, current: Any, value: Exact, *, strictly: bool = False) -> Instance:
        """Returns the question whether a witness of `current`, which is the instance or its question, is that good."""

    def with_cost(self, instance: Any, current: Any) -> Costed | None:
        """Returns a model whose cheapest solutions are the optimal witnesses, if the objective is translated whole."""

    def improved(self, instance: Any, starts: Sequence[Witness], rng: Random | None) -> Witness:
        """Returns a good witness, by local search from the best of these. None if none of them is a witness."""

    def tabulated(self, instance: Any) -> tuple[Exact | None, Iterable[Witness]] | None:
        """For a small instance, returns the optimum, if there is a witness, and witnesses that reach it.

        Otherwise returns None.
        """


@runtime_checkable
class TabulatesOptimum(Protocol):
    """A built-in problem with its own quick way to the optimum of a small instance."""

    def _tabulated(self) -> tuple[Exact | None, Iterable[Witness]] | None: ...


@runtime_checkable
class CountsCandidates(Protocol):
    """A problem that can say how many candidates brute force would have to try."""

    def _candidate_count(self) -> int: ...


class HasOtherWitnesses:
    """For a built-in problem whose documented witnesses are more than its shape, which leaves out needless ones."""

    def _in_shape(self, witness: Witness) -> Witness:
        """Returns the witness of the shape that means the same.

        Anything that is no documented witness stays as it is.
        """
        raise NotImplementedError


class ModelSurvey(NamedTuple):
    """What translating one instance's check has shown."""

    gaps: list[str]
    entries: int = 0
    """The model's variables, clauses and terms of sums."""
    costliest_line: str = ""
    share_of_that_line: float = 0.0


class Rules:
    """This base calls the methods `check`, `candidates` and `model` of the problem's class."""

    rivalry: Rivalry | None = None
    threshold: Threshold | None = None
    objective: Objective | None = None
    has_witnesses = True
    """If not, a yes is only an answer, and no map can lead to the problem."""
    models_every_witness = False
    """Whether the built-in model has 0/1 variables only, and a solution for each witness."""
    is_derived = False
    """Whether the model comes from the check."""
    why_dropped = ""
    """If that model was caught differing from the check: where. Only brute force is used from then on."""

    def __init__(self, problem: type) -> None:
        self.problem = problem
        self.built_in = is_built_in(problem)
        self.has_model = is_written_for(problem, "model")
        self.has_candidates = callable(getattr(problem, "candidates", None))
        self.slips: list[Notice] = []
        """Warnings about how the class was written."""
        self._counts = issubclass(problem, CountsCandidates)
        self._has_spare_labels = is_written_for(problem, "_without_spare_labels")
        self._has_outgrown_candidates = is_inherited_from_a_built_in(problem, "candidates") and not is_written_for(
            problem, "candidates"
        )

    def for_subclass(self, subclass: type) -> "Rules | None":
        """Returns the rules of a subclass, unless its methods are to say what they are."""
        return None

    def without_spare_labels(self, instance: Any) -> Instance:
        """Returns an instance with the same answer, but no more colours or bins than a witness could use.

        Its witnesses are some of the given instance's. So this is for deciding, and never for counting or listing.
        """
        return instance._without_spare_labels() if self._has_spare_labels else instance

    def has_reals(self, instance: Any) -> bool:
        """Says whether a witness holds real numbers."""
        return False

    def check(self, instance: Instance, witness: Witness) -> bool:
        return as_truth(instance.check(witness), instance.check)

    def checker(self, instance: Any) -> Callable[[Witness], bool]:
        """Returns a function like `check` that is quicker for many of the instance's own candidates."""
        return partial(self.check, instance)

    def require_signatures(self) -> None:
        """Raises `DeclarationError` if one of the problem's methods cannot be called as we call it."""
        for name, arguments in self._methods().items():
            method = inspect.getattr_static(self.problem, name, None)
            if isinstance(method, FunctionType):
                require_signature(method, f"the method `{name}`", ["self", *arguments])

    def _methods(self) -> dict[str, list[str]]:
        return {"check": ["witness"], "candidates": [], "model": ["model"]}

    def as_question(self, instance: Any) -> Instance:
        """Returns the instance, or a stand-in for it that keeps its model for as long as it is being solved."""
        return instance

    def all_witnesses(self, instance: Any) -> "Question | None":
        """Returns the question for any witness that passes the check, if a model can be derived for it."""
        return None

    def one_of_each_value(self, instance: Any, function: Function) -> Iterable[Witness] | None:
        """Returns some witnesses on which the function takes all its values, if those are known without a model."""
        return None

    def near(self, instance: Any, witness: Witness, rng: Random, free_share: float) -> Instance | None:
        """Returns the question for witnesses that agree with this one, except on a random share of its parts."""
        return None

    def walk_from(self, instance: Any, witness: Witness, rng: Random, deadline: float) -> list[Witness]:
        """Returns other witnesses that small random changes lead to, found without a solver."""
        return []

    def mismatch(self, instance: Any, solver: Callable[[System], Sequence[int] | None]) -> str | None:
        """For a derived model, returns a line on which sampled runs of the check differ from it, if there is one."""
        return None

    def flaw(self, instance: Any, witness: Witness) -> str | None:
        """Says why something that a map or an algorithm returned fails the check, or returns None if it passes."""
        if self.check(instance, witness):
            return None
        line = deciding_line("check", instance, lambda: self.check(instance, witness))
        return f"the problem's check refuses it at {line}" if line else "the problem's check refuses it"

    def candidates(self, instance: Any) -> Iterable[Witness]:
        return instance._shape().candidates() if self._has_outgrown_candidates else instance.candidates()

    def candidate_count(self, instance: Any) -> int | None:
        """Returns the number of candidates, or None if only listing them would tell."""
        return instance._candidate_count() if self._counts and not self._has_outgrown_candidates else None

    def model(self, instance: Any, *, break_symmetry: bool = False, lazy: bool = False) -> tuple[System, Decoder]:
        return self._model_by_hand(self.without_spare_labels(instance), break_symmetry=break_symmetry, lazy=lazy)

    def _model_by_hand(self, instance: Any, *, break_symmetry: bool, lazy: bool) -> tuple[System, Decoder]:
        model = (Builder if self.built_in else Model)(break_symmetry=break_symmetry, lazy=lazy)
        decode = instance.model(model)
        if not callable(decode):
            raise InputError(f"{type(instance).__name__}.model must return a function from values to a witness")
        return system_of(model), decode

    def literals_for(self, instance: Any, witness: Witness) -> list[int]:
        """Returns literals of the model that lead a solver to this witness.

        For a hand-written model, they are a guess. The guess is that its first variables have as keys the members of a
        set, the keys of a dict of truth values, the items of a dict, or the places of a list with their entries.
        """
        modelled: Any = self.without_spare_labels(instance)
        modelled.model(model := (Builder if self.built_in else Model)())
        variables = first_booleans(model)
        if not variables:
            return []
        if isinstance(witness, Mapping):
            is_truth = all(type(value) is bool for value in witness.values())
            parts = [key for key in witness if witness[key]] if is_truth else list(witness.items())
        else:
            parts = list(enumerate(witness) if isinstance(witness, list) else witness)
        try:
            true = {variables[part] for part in parts}
        except (KeyError, TypeError):
            return []
        return [flag if flag in true else -flag for flag in variables.values()]

    def fitted(self, instance: Any, witness: Witness) -> Witness:
        """Returns a witness without a flaw, in the form that the problem's own methods expect."""
        return witness

    def survey(self, instance: Any) -> ModelSurvey:
        """Says what a derived model leaves out, and how large it is."""
        return ModelSurvey([])

    def whole_model(self, instance: Any) -> "WholeModel | None":
        """Returns a model in which every witness has a solution, if the problem is known to have one."""
        is_our_model = self.built_in or is_inherited_from_a_built_in(self.problem, "model")
        if not (self.models_every_witness and self.has_model and is_our_model):
            return None
        system, decode = self._model_by_hand(instance, break_symmetry=False, lazy=False)
        variables = range(1, len(system.low))
        return WholeModel(system, decode, lambda values: [-v if values[v] else v for v in variables])


class WholeModel(NamedTuple):
    """A model with a solution for every witness, so that they can be listed and counted."""

    system: System
    decode: Decoder
    differing: Callable[[Sequence[int]], list[int]]
    """From a solution to a clause that it breaks, and that no solution for another witness does."""
