"""From an outside solver's output back to a checked witness of the target, and on to one of the source."""

import json
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from karpcheck.errors import InputError
from karpcheck.files import require_format
from karpcheck.formats.export import DATA_MARK, WRITERS, Reduced, digest
from karpcheck.formats.text import Source
from karpcheck.solvers.model import model_of

_KEYS = {"as", "entry", "file", "status", "choices", "shuffle", "expand", "source", "model", "offsets", "digits"}
_NO = re.compile(
    r"^\W*(s\s+|(solution |model )?status\W+)?(unsat(isfiable)?|(integer |problem is )?infeasible)\b", re.I | re.M
)
_UNKNOWN = re.compile(r"^\W*(s\s+)?(unknown|indet(erminate)?|timeout|no solution available)\b", re.I | re.M)
_YES = re.compile(r"^\W*(s\s+)?(sat(isfiable)?|optim(um|al))\b|objective|feasible", re.I | re.M)
_NUMBER = r"[-+]?\d{1,999}(?:\.\d{0,99})?(?:[eE][-+]?\d{1,3})?"


@dataclass
class Decoded:
    answer: str
    witness: Any = None
    source_witness: Any = None
    source_witness_valid: bool = False


def header_data(exported: Source) -> dict[str, Any]:
    pieces = re.findall(rf"^[c*;\\] {DATA_MARK} (\S+)", exported.text, re.MULTILINE)
    if not pieces:
        raise exported.error(
            1, "this is not a cnf, opb, smt2 or lp file that karpcheck wrote, or its comments are gone"
        )
    try:
        data = json.loads("".join(pieces))
        if not data.keys() >= _KEYS or data["as"] not in WRITERS or not isinstance(data["source"], dict):
            raise ValueError
    except (ValueError, AttributeError, RecursionError):
        raise exported.error(1, f"the {DATA_MARK} lines are cut off or damaged") from None
    try:
        require_format(data)
    except InputError as error:
        raise exported.error(1, str(error)) from None
    return data


def _assignment(output: Source, format_name: str) -> dict[int, int]:
    """Values by the file's variables. Solvers leave out variables that are 0."""
    values: dict[int, int] = {}
    if format_name == "smt2":
        pairs = re.findall(r"\bx(\d+)\s+(?:\(\s*\)\s*Int\s+)?(\(\s*-\s*)?(\d+)", output.text)
        return {int(variable): -int(value) if minus else int(value) for variable, minus, value in pairs}
    for line, text in enumerate(output.lines, 1):
        words = text.split()[re.match(r"\s*v\s", text, re.I) is not None :]
        literal = r"[-~]?x?\d{1,12}" if format_name == "cnf" else r"[-~]?x\d{1,12}"
        if format_name != "lp" and words and all(re.fullmatch(literal, word, re.I) for word in words):
            for word in words:
                variable, value = int(word.lstrip("-~xX")), int(word[0] not in "-~")
                if variable and values.setdefault(variable, value) != value:
                    raise output.error(line, f"variable {variable} is both true and false")
            continue
        named = re.search(rf'\bx(\d{{1,12}})(?:".*\bvalue="|\s+\*?\s*)({_NUMBER})', text, re.I)
        if named and not text.lower().startswith("c "):
            number = Fraction(named[2])
            if abs(number - round(number)) > Fraction(1, 10**4):
                raise output.error(line, f"x{named[1]} is {named[2]}, not a whole number")
            values[int(named[1])] = round(number)
    return values


def decode(reduced: Reduced, data: dict[str, Any], exported: Source, output: Source) -> Decoded:
    system, witness_of = model_of(reduced.target)
    if digest(system) != data["model"]:
        raise exported.error(1, f"{data['entry']} now builds another instance from this source; export it again")
    assignment = _assignment(output, data["as"])
    if said := _NO.search(output.text):
        if data["status"] == "yes":
            raise output.error(
                output.text.count("\n", 0, said.end()) + 1, "the solver says no, but this instance has a known witness"
            )
        return Decoded("no")
    if not assignment and _UNKNOWN.search(output.text):
        return Decoded("unknown")
    if not assignment and not _YES.search(output.text):
        raise output.error(1, "no answer and no values found; is this the output of a solver?")
    try:
        values = list(data["offsets"])
        for variable, parts in data["digits"]:
            values[variable] += sum(weight * assignment.get(own, 0) for weight, owns in parts for own in owns)
        within = all(low <= value <= high for low, value, high in zip(system.low, values, system.high, strict=True))
    except (TypeError, ValueError, IndexError):
        raise exported.error(1, f"the {DATA_MARK} lines are damaged") from None
    # A decoder may rely on the model's constraints, so it only ever sees a solution.
    if not within or not system.holds(values) or not _is_witness(reduced, witness := witness_of(values)):
        hint = "is it cut off, or for another file?" if assignment else "ask the solver to print its model"
        raise output.error(None, f"these values are not a solution of {exported.name}: {hint}")
    back = reduced.source_witness(witness)
    return Decoded("yes", witness, back, back is not None and bool(reduced.source.check(back)))


def _is_witness(reduced: Reduced, witness: Any) -> bool:
    return bool(reduced.trace[-1].check(reduced._unscramble(witness)))
