"""What generic code knows of a problem: one object for each thing that it does with instances."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Protocol

from karpcheck.core.inheritance import overridden_names
from karpcheck.core.instance import Instance
from karpcheck.core.protocols.importer import Importer
from karpcheck.core.protocols.mutations import Mutations
from karpcheck.core.protocols.rules import Rules
from karpcheck.core.protocols.view import View
from karpcheck.core.question import QUESTION_RULES, Question
from karpcheck.core.space import Space
from karpcheck.errors import InputError
from karpcheck.serial.json_values import Json, JsonObject, suggestion


class Storage(Protocol):
    """Turns the instances of one problem into JSON data, and back."""

    keys: tuple[str, ...]
    """All that `dump` may write."""

    def dump(self, instance: Instance) -> JsonObject: ...

    def load(self, data: Mapping[str, Json]) -> Instance: ...

    def survives(self, instance: Instance) -> bool:
        """Says whether `load` gives back exactly what `dump` got.

        If not, the fields are also saved with their types.
        """


if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


class Traits(NamedTuple):
    """What a built-in problem says of itself, beyond its fields and methods. A subclass has its parent's traits."""

    yields_name: bool = True
    """Whether a user's problem of the same name comes first. Users may have taken the name before it was built in."""
    loops_matter: bool = False
    """Whether a self-loop would change the answer."""
    needs_every_distance: bool = False
    """Whether a 0 in a matrix is as likely a distance as a missing edge."""
    models_every_witness: bool = False
    """Whether the model has 0/1 variables only, and a solution for each witness."""


@dataclass(kw_only=True)
class Definition:
    """One problem, with the objects that decide, save, draw, mutate, read and generate its instances."""

    name: str
    problem: type
    rules: Rules
    storage: Storage
    view: View
    mutations: Mutations
    importer: Importer
    space: Space | None
    for_subclass: Callable[[type], "Definition"]
    """Makes the definition of a subclass that has the same fields."""
    strategy: "SearchStrategy | None" = None
    traits: Traits

    @property
    def built_in(self) -> bool:
        return self.rules.built_in


_by_name: dict[str, Definition] = {}


def register(definition: Definition) -> None:
    definition.problem._definition = definition  # type: ignore[attr-defined]
    taken = _by_name.get(definition.name)
    if taken is None or _name_priority(definition) >= _name_priority(taken):
        _by_name[definition.name] = definition


def _name_priority(definition: Definition) -> int:
    """Decides which problem a name in a file means.

    Built-ins of the first release beat a user's problem. Later built-ins lose to it, so that an upgrade does not change
    how old files are read.
    """
    if not definition.built_in:
        return 1
    return 0 if definition.traits.yields_name else 2


def is_problem(candidate: object) -> bool:
    return isinstance(candidate, type) and hasattr(candidate, "_definition")


def definition_of(problem: object) -> Definition:
    """Returns the definition of a problem, or of an instance's problem."""
    kind = problem if isinstance(problem, type) else type(problem)
    definition = getattr(kind, "_definition", None)
    if definition is None:
        raise InputError(f"{problem!r} is not a problem: declare it with @karpcheck.problem")
    return definition if definition.problem is kind else _define_subclass(kind, definition)


def _define_subclass(subclass: type, parent: Definition) -> Definition:
    """Defines a subclass that has no decorator. One that only adds helpers is still its parent's problem."""
    definition = parent.for_subclass(subclass)
    if overridden_names(subclass, parent.problem) or definition.storage.keys != parent.storage.keys:
        register(definition)
    else:
        definition.name, definition.rules = parent.name, parent.rules
        subclass._definition = definition  # type: ignore[attr-defined]
    return definition


def is_instance_of(instance: object, problem: type) -> bool:
    """Says whether it is an instance of this very problem, and not of a subclass that asks another question."""
    return isinstance(instance, problem) and not overridden_names(type(instance), problem)


def rules_of(problem: object) -> Rules:
    return QUESTION_RULES if type(problem) is Question else definition_of(problem).rules


def built_in_named(name: str) -> Definition | None:
    definition = _by_name.get(name)
    return definition if definition and definition.built_in else None


def problem_names() -> list[str]:
    return sorted(name for name in _by_name if not name.startswith("_"))


def definition_named(name: object) -> Definition:
    if not isinstance(name, str) or name.lower() not in _by_name:
        known = problem_names()
        hint = suggestion(str(name), known) or f" There are {', '.join(known)}."
        raise InputError(f"no problem is called {name!r}.{hint}")
    return _by_name[name.lower()]


def accepts(instance: Instance, given: object) -> bool:
    """Says whether something that a map returned passes the check, also if the problem has only a shape."""
    return rules_of(instance).flaw(instance, given) is None
