"""The tallies of a run so far. Chunks are counted in order, so one number per entry says where to go on."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path

from karpcheck._version import FORMAT, VERSION
from karpcheck.errors import InputError
from karpcheck.formats.jsontext import read_document
from karpcheck.runs.loading import Selection
from karpcheck.serial.atomic_write import write_json
from karpcheck.serial.json_values import JsonObject
from karpcheck.verify.plan import load_state
from karpcheck.verify.results.tally import Tally
from karpcheck.verify.search import Search

NAME = "checkpoint.json"

_SECONDS_WORTH_KEEPING = 300


def identity(selection: Selection, search: Search) -> JsonObject:
    """Returns all that the tallies depend on, as it comes back from JSON."""
    inputs = None if search.inputs is None else hashlib.sha256(json.dumps(search.inputs).encode()).hexdigest()
    names = [statement.name for statement in search.statements]
    data = {"entries": names, "inputs": inputs, **asdict(search.settings), "code": selection.code_digest()}
    return json.loads(json.dumps(data))


def require_same(place: Path, saved: JsonObject, current: JsonObject) -> None:
    if saved.get("code") != current["code"]:
        raise InputError(
            f"{place}: this checkpoint differs in its code: karpcheck's version or a file of yours has changed, "
            "and a run goes on only under the code that began it"
        )
    for key, value in current.items():
        # More time is how a search goes deeper, and `strict` only concerns the verdict. Typing the default timeout or
        # leaving it out changes no counted case.
        is_other_time = key == "time" and value is not None and saved.get(key) is not None
        if saved.get(key) != value and not is_other_time and key not in ("strict", "is_timeout_given"):
            values = "" if key in ("inputs", "entries") else f" ({saved.get(key)} there, {value} here)"
            raise InputError(f"{place}: this checkpoint differs in its {key.replace('_', ' ')}{values}")


def read(folder: Path) -> JsonObject:
    data = read_document(folder / NAME, "checkpoint")
    try:
        tallies = [Tally.load(tally) for tally in data["tallies"]]
        by_entry = (data["identity"]["entries"], data["references"], data["input_counts"])
        part, parts = data["identity"]["shard"]
        if not (
            all(type(items) is list and len(items) == len(tallies) for items in by_entry)
            and all(type(reference) is str for reference in data["references"])
            and all(count is None or type(count) is int for count in data["input_counts"])
            and type(part) is type(parts) is int
            and type(data["finished"]) is bool
        ):
            raise ValueError
        return {**data, "tallies": tallies}
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{folder / NAME}: this checkpoint is damaged") from None


def _require_plans(path: Path, tallies: list[Tally]) -> None:
    """Checks the saved plans.

    Only the code that saved a plan's state can read it, so this comes after the comparison of the code.
    """
    try:
        for tally in tallies:
            load_state(tally.plan)
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{path}: this checkpoint is damaged") from None


class Checkpoint:
    """Saves the tallies of a running search in its folder, and loads them to resume."""

    def __init__(self, folder: Path, selection: Selection, search: Search) -> None:
        self._folder = folder
        self._search = search
        self._references = selection.references
        self._identity = identity(selection, search)

    def start(self, *, resume: bool) -> bool:
        """Loads the checkpoint if the run is to resume, and says whether there was one to go on from."""
        path = self._folder / NAME
        found = path.is_file()
        if found and resume:
            saved = read(self._folder)
            require_same(path, saved["identity"], self._identity)
            _require_plans(path, saved["tallies"])
            self._search.tallies = saved["tallies"]
        elif found and self._is_worth_keeping():
            raise InputError(f"{path} holds a long unfinished run: add --resume, or delete the file to start over")
        self.save()
        return found and resume

    def _is_worth_keeping(self) -> bool:
        try:
            saved = read(self._folder)
        except InputError:
            return False
        return not saved["finished"] and sum(t.seconds for t in saved["tallies"]) > _SECONDS_WORTH_KEEPING

    def save(self, *, finished: bool = False) -> None:
        data = {
            "format": FORMAT,
            "type": "checkpoint",
            "version": VERSION,
            "finished": finished,
            "identity": self._identity,
            "references": self._references,
            "input_counts": self._search.input_counts,
            "tallies": [tally.dump() for tally in self._search.tallies],
        }
        write_json(self._folder / NAME, data)
