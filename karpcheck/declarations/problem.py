"""`@problem`: a class with annotated fields, a witness check, and candidates or a model or both."""

import dataclasses
import inspect
import re
import sys
import typing
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, dataclass_transform, overload

import networkx as nx

from karpcheck.core.definition import Definition, Traits, definition_of, register
from karpcheck.core.protocols.importer import Importer
from karpcheck.core.protocols.rules import Rules
from karpcheck.core.protocols.view import View
from karpcheck.core.space import Field, Space
from karpcheck.declarations.by_fields import FieldImporter, FieldMutations, Fields, FieldStorage, FieldView, fields_of
from karpcheck.declarations.methods import rules_for
from karpcheck.declarations.shaped import check_the_shape_first
from karpcheck.errors import InputError
from karpcheck.serial.json_values import suggestion
from karpcheck.serial.python_text import fields_as_python
from karpcheck.spaces import digraphs, graphs, set_families
from karpcheck.spaces._by_fields import InstancesByFields
from karpcheck.spaces._fixed import Overridden, as_block
from karpcheck.spaces._picks import Following

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

P = TypeVar("P")


@overload
def problem(cls: type[P], /) -> type[P]: ...
@overload
def problem(
    name: str | None = None, /, *, strategy: "SearchStrategy | None" = None, **blocks: Any
) -> Callable[[type[P]], type[P]]: ...
@dataclass_transform()
def problem(name: Any = None, /, *, strategy: "SearchStrategy | None" = None, **blocks: Any) -> Any:
    """Declare a problem: a class with annotated fields, which becomes a dataclass.

    The class has `witness(self)`, which returns the shape of a witness, and `check(self, witness)`. With `minimize` or
    `maximize` it is an optimisation problem, and with `rival` and `beats` a witness must also be unbeaten.
    `candidates(self)`, which yields every possible witness, and `model(self, model)`, which fills a `Model` and returns
    a function from values to a witness, replace what is derived from the shape. A class with `decide(self)`, which
    returns True or False, needs none of these.

    Args:
        name: The problem's name in files. By default, the class's name with hyphens.
        strategy: A Hypothesis strategy of whole instances. It stands in for the blocks, or supplies the random cases.
        **blocks: For each field, its building block from `karpcheck.spaces`. A mere target needs none. A field
            that follows from earlier ones gets a function in place of a block, which takes them by name.

    Example:
        ```python
        @kc.problem(graph=graphs(), k=integers(0, lambda graph: len(graph)))
        class Cover:
            graph: nx.Graph
            k: int

            def witness(self):
                return kc.subset(self.graph)

            def check(self, cover):
                return len(cover) <= self.k and all(u in cover or v in cover for u, v in self.graph.edges)
        ```
    """
    if isinstance(name, type):
        return _declare(name, None, blocks, strategy)
    return lambda cls: _declare(cls, name, blocks, strategy)


@dataclass_transform()
def built_in_problem(
    name: str | None = None,
    /,
    *,
    space: Callable[[type, Fields], Space] = InstancesByFields,
    view: Callable[[type], View] = FieldView,
    importer: Callable[[type, Fields], Importer] = FieldImporter,
    traits: Traits = Traits(),
    **blocks: Field,
) -> Callable[[type[P]], type[P]]:
    """Works like `@problem`, for a problem that has `Traits`, or is generated, drawn or read other than field by field.

    A user's problem may have fields called `space` and `view`, so `@problem` itself cannot take these arguments.
    """
    return lambda cls: _declare(cls, name, blocks, None, _Protocols(space, view, importer), traits)


class _Protocols(NamedTuple):
    """Makes the objects that generate, draw and read a problem's instances."""

    space: Callable[[type, Fields], Space] = InstancesByFields
    view: Callable[[type], View] = FieldView
    importer: Callable[[type, Fields], Importer] = FieldImporter


def name_of(cls: type) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", cls.__name__).lower()


def _declare(
    cls: type[P],
    name: str | None,
    blocks: Fields,
    strategy: "SearchStrategy | None",
    protocols: _Protocols = _Protocols(),
    traits: Traits = Traits(),
) -> type[P]:
    parent: Definition | None = getattr(cls, "_definition", None)
    rules = rules_for(cls)
    check_the_shape_first(cls, rules)
    fields = _make_dataclass(cls, blocks, rules.built_in)
    if parent and not blocks and _field_names(cls) == _field_names(parent.problem):
        definition = parent.for_subclass(cls)
    else:
        blocks = {**_inherited_blocks(parent), **blocks} if blocks else blocks
        lacking = [key for key in fields if key not in blocks]
        if lacking and blocks and strategy is None and not rules.built_in:
            raise InputError(f"{cls.__name__}.{lacking[0]} needs a building block, or the problem a strategy")
        fields = {
            key: block if inspect.isfunction(blocks.get(key)) else blocks.get(key, block)
            for key, block in fields.items()
        }
        definition = _defined(cls, rules, fields, protocols, parent.traits if parent else traits, has_space=not lacking)
    register(dataclasses.replace(definition, name=name or definition.name, strategy=strategy))
    return cls


def _field_names(cls: type) -> list[str]:
    return [item.name for item in dataclasses.fields(cls)]


def _inherited_blocks(parent: Definition | None) -> Fields:
    """Returns the parent's building blocks, if it makes its instances field by field."""
    return parent.space.fields if parent and isinstance(parent.space, InstancesByFields) else {}


def _defined(
    cls: type, rules: Rules, fields: Fields, protocols: _Protocols, traits: Traits, *, has_space: bool
) -> Definition:
    def for_subclass(subclass: type) -> Definition:
        if _field_names(subclass) == list(fields):
            return _defined(subclass, rules_for(subclass), fields, protocols, traits, has_space=has_space)
        more_fields = {item.name: fields.get(item.name, Field()) for item in dataclasses.fields(subclass)}
        return _defined(subclass, rules_for(subclass), more_fields, _Protocols(), traits, has_space=False)

    rules.models_every_witness = traits.models_every_witness
    return Definition(
        name=name_of(cls),
        problem=cls,
        rules=rules,
        storage=FieldStorage(cls, fields),
        view=protocols.view(cls),
        mutations=FieldMutations(fields),
        importer=protocols.importer(cls, fields),
        space=protocols.space(cls, fields) if has_space else None,
        for_subclass=for_subclass,
        traits=traits,
    )


def _make_dataclass(cls: type, blocks: Fields, built_in: bool) -> Fields:
    """Returns a block for every field. New instances have their values cleaned by those blocks."""
    own_check = getattr(cls, "__post_init__", None)

    def clean(instance: object) -> None:
        for key, block in fields.items():
            given = getattr(instance, key)
            setattr(instance, key, cleaned := block.clean(key, given))
            if cleaned is not given and not built_in:
                _require_every_edge(key, given, cleaned)
        if own_check:
            own_check(instance)

    cls.__post_init__ = clean  # type: ignore[attr-defined]
    if "__repr__" not in vars(cls):
        cls.__repr__ = fields_as_python  # type: ignore[method-assign,assignment]
    declared = {item.name: item.type for item in dataclasses.fields(dataclass(cls))}
    fields = {key: blocks.get(key) or _block_for(cls, annotation) for key, annotation in declared.items()}
    for key, block in fields.items():
        if inspect.isfunction(block):
            fields[key] = Following(block, _block_for(cls, declared[key]))
    _require_fields(cls, {**blocks, **fields}, declared)
    return fields


def _require_every_edge(name: str, given: object, cleaned: nx.Graph) -> None:
    """Refuses to drop parallel edges.

    They change the answer of no built-in problem, but may change that of a user's.
    """
    if isinstance(given, nx.Graph) and given.number_of_edges() != cleaned.number_of_edges():
        raise InputError(f"{name}: this graph has parallel edges. To keep them, annotate the field as a MultiGraph")


def _block_for(cls: type, annotation: object) -> Field:
    """Returns a block for a field that was given none, by the type that annotates it."""
    holder = type("Holder", (), {"__annotations__": {"field": annotation}})
    try:
        kind = typing.get_type_hints(holder, {"nx": nx, **vars(sys.modules.get(cls.__module__, sys))})["field"]
    except (NameError, TypeError, AttributeError, SyntaxError):
        return Field()
    if kind in (nx.Graph, nx.DiGraph):
        return graphs() if kind is nx.Graph else digraphs()
    members = [typing.get_origin(member) or member for member in typing.get_args(kind)]
    return set_families() if typing.get_origin(kind) is list and members == [set] else Field()


def space_with(problem: type, **changed: object) -> Space:
    """Returns the space of a problem's instances with other blocks, or plain values, for some fields."""
    definition = definition_of(problem)
    fields = getattr(definition.storage, "fields", None) or dict.fromkeys(_field_names(problem), Field())
    blocks = {name: as_block(name, given, fields) for name, given in changed.items()}
    _require_fields(problem, blocks, _field_names(problem))
    if blocks.keys() == fields.keys() and any(isinstance(block, Following) for block in blocks.values()):
        # The problem's own space would ignore these blocks as it draws, and then reject nearly all of its draws.
        # Blocks without a following field still go that way, since released fixed lists must keep their cases.
        return InstancesByFields(problem, {name: blocks[name] for name in fields}).with_blocks({})
    if definition.space:
        return definition.space.with_blocks(blocks) or Overridden(definition.space, blocks)
    names = list(fields_of(problem))
    for name in (name for name in names if name not in blocks):
        raise InputError(f"{problem.__name__}.{name} has no building block of its own, so `instances` must give one")
    return InstancesByFields(problem, {name: blocks[name] for name in names})


def _require_fields(problem: type, blocks: Mapping[str, object], names: Collection[str]) -> None:
    for name, block in blocks.items():
        if name not in names:
            raise InputError(f"{problem.__name__} has no field {name!r}.{suggestion(name, names)}")
        if not isinstance(block, Field):
            raise InputError(f"{problem.__name__}.{name}: expected a building block from karpcheck.spaces")
