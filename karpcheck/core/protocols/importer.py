"""The protocol for making instances from what a file holds."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from karpcheck.core.instance import Instance
from karpcheck.core.protocols.content import FieldContent
from karpcheck.errors import InputError
from karpcheck.serial.amounts import amount
from karpcheck.serial.json_values import Json, JsonObject, brief

EVERYONE_WATCHES = "no graph is given, so everyone watches everyone"
"""The note for a problem that could have taken --graph."""

PARAMETERS = ("k", "bins")
"""The options that set the field of the same name, in any problem that has one."""

Named = tuple[Instance, str]
"""An instance, and what tells it from the file's others, such as "k=3"."""


@dataclass
class Reading:
    """One file that is being read, and what the command line says about it."""

    note: Callable[[str], None]
    load: Callable[[JsonObject], Instance]
    parameters: Mapping[str, int] = field(default_factory=dict)
    """The values of the options in `PARAMETERS` that were given."""
    any_parameter: bool = False
    """Whether a parameter does not matter, so that a file without one is a single instance, with the value 0."""
    arcs_among: Callable[[Sequence[Hashable]], list[tuple[Hashable, Hashable]]] | None = None
    """Reads the file of --graph, whose vertices are the given ones."""

    loops_matter: bool = False
    """Whether a self-loop could change the answer, and the user has not asked to drop them."""

    def drop_loops(self, vertices: Sequence[object]) -> None:
        """Notes that the caller leaves out the loops at these vertices, or refuses if they could change the answer."""
        if vertices and self.loops_matter:
            raise InputError(
                f"vertex {brief(vertices[0])} has a self-loop, which can change this problem's answer, and graphs here "
                "are simple. To read the graph without its loops, give --drop-loops"
            )
        if vertices:
            self.note(f"{amount(len(vertices), 'self-loop is', 'self-loops are')} dropped")

    def common_scale(self, numbers: Iterable[object]) -> int:
        """Returns the factor that makes every decimal whole. Scaling all of an instance's numbers keeps its answer."""
        scale = lcm(*{number.denominator for number in numbers if isinstance(number, Fraction)})
        if scale > 1:
            self.note(f"decimals are made whole by multiplying every value by {scale}")
        return scale

    def make_whole(self, data: JsonObject, keys: Sequence[str]) -> int:
        """Scales the numbers under these keys in place, and returns the factor."""
        found = list(_fractions([data.get(key) for key in keys]))
        scale = self.common_scale(found)
        if found:
            data |= {key: _scaled(data[key], scale) for key in keys if key in data}
        return scale


def _fractions(value: Json) -> Iterator[Fraction]:
    for item in value.values() if isinstance(value, dict) else value:
        if isinstance(item, dict | list):
            yield from _fractions(item)
        elif type(item) is Fraction:
            yield item


def _scaled(value: Json, scale: int) -> Json:
    if isinstance(value, dict):
        return {key: _scaled(item, scale) for key, item in value.items()}
    if isinstance(value, list):
        return [_scaled(item, scale) for item in value]
    return int(value * scale) if type(value) in (int, Fraction) else value


class ListedField(NamedTuple):
    """A field that a plain file can give, with one of its members on each line."""

    key: str
    parts: tuple[str, ...]
    """The names of a record's parts. It is empty if the members are sets."""


class Importer:
    """Errors are `InputError`s without the file's name, which the caller adds."""

    takes: type[FieldContent] | None = None
    """What `from_content` gets. A problem that takes nothing is read from JSON alone."""
    listed: ListedField | None = None
    has_weights = False
    options: tuple[str, ...] = ()
    """The names of the command line's options that apply: those in `PARAMETERS`, and "graph"."""
    optional_keys: tuple[str, ...] = ()
    """The keys that are dropped, with a note, if a file is read as a related problem that lacks them."""

    def adapted(self, content: FieldContent) -> FieldContent:
        """Returns other content as the kind that it `takes`, where that loses nothing."""
        return content

    def from_content(self, content: Json, reading: Reading) -> Iterator[Named]:
        raise NotImplementedError

    def from_json(self, data: JsonObject, reading: Reading) -> Iterator[Named]:
        yield reading.load(data), ""

    def to_content(self, instance: Instance) -> FieldContent | None:
        """Returns what `from_content` would make this instance from. None if it is written as JSON alone."""
        return None

    def parameters(self, instance: Instance) -> dict[str, int]:
        """Returns the parameters that the content lacks, by the name of their option."""
        return {}

    def size_in_words(self, instance: Instance) -> str:
        return "1 instance"
