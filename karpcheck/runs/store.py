"""A run's folder: results.json, and a file for each finding with the proofs that go with it."""

import contextlib
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from karpcheck._version import FORMAT, VERSION, commit
from karpcheck.errors import InputError
from karpcheck.formats.jsontext import read_document
from karpcheck.runtime.system import portable_path
from karpcheck.serial.atomic_write import file_stem, write_json, write_text
from karpcheck.serial.json_values import JsonObject
from karpcheck.verify.results.finding import Finding, proofs_of, record_of
from karpcheck.verify.results.result import Result, dump_result
from karpcheck.verify.settings import Settings

RESULTS = "results.json"
FINDINGS = "findings"
REPORT_TITLES = {
    "index.html": "<title>karpcheck report",
    "summary.md": "# karpcheck summary",
    "checked.tex": "% karpcheck report",
    "gadgets.tex": "% karpcheck report",
}

_INTERNAL = ("is_timeout_given", "stop_at_wrong_answer", "replayed_choices")


def summary(results: Sequence[Result], settings: Settings) -> JsonObject:
    shown = {key: value for key, value in asdict(settings).items() if key not in _INTERNAL}
    return {
        "format": FORMAT,
        "version": VERSION,
        **({"commit": known} if (known := commit()) else {}),
        "settings": shown,
        "entries": [dump_result(result) for result in results],
    }


def save_finding(folder: Path, name: str, file: Path | None, finding: Finding, taken: set[str]) -> Path:
    base = f"{file_stem(name)}.{file_stem(f'{finding.kind} {finding.label}')[:50].lower().rstrip('-')}"
    # Windows and macOS take names that differ only in case for one.
    used = set(map(str.lower, taken))
    stems = (f"{base}-{number}" if number else base for number in range(len(taken) + 1))
    stem = next(stem for stem in stems if stem.lower() not in used)
    taken.add(stem)
    data = {"format": FORMAT, "type": "finding", "version": VERSION, "entry": name}
    if file is not None:
        # Relative to the finding, so that a project can move as a whole.
        data["file"] = portable_path(file.resolve(), folder.resolve())
    proofs = {}
    for role, certificate in proofs_of(finding).items():
        proofs[role] = {"formula": f"{stem}.{role}.cnf", "proof": f"{stem}.{role}.drup"}
        write_text(folder / proofs[role]["formula"], certificate.formula)
        write_text(folder / proofs[role]["proof"], certificate.proof)
    write_json(folder / f"{stem}.json", {**data, **record_of(finding), "proofs_of_no": proofs})
    return folder / f"{stem}.json"


def save(folder: Path, results: Sequence[Result], files: Sequence[Path | None], settings: Settings) -> JsonObject:
    earlier = _saved_stems(folder)
    data, taken = _with_saved_findings(folder, results, files, settings)
    _remove_report(folder)
    write_json(folder / RESULTS, data)
    # Only what the run before wrote here is removed, never a user's own file.
    for stem in earlier - taken:
        for ending in ("json", "source.cnf", "source.drup", "target.cnf", "target.drup"):
            (folder / FINDINGS / f"{stem}.{ending}").unlink(missing_ok=True)
    return data


def save_unfinished(
    folder: Path, results: Sequence[Result], files: Sequence[Path | None], settings: Settings
) -> JsonObject:
    """Takes the place of an earlier run's results. Its other findings stay until this run ends."""
    earlier = sorted(_saved_stems(folder))
    data, _ = _with_saved_findings(folder, results, files, settings)
    _remove_report(folder)
    write_json(folder / RESULTS, {**data, "finished": False, "earlier_findings": earlier})
    return data


def _with_saved_findings(
    folder: Path, results: Sequence[Result], files: Sequence[Path | None], settings: Settings
) -> tuple[JsonObject, set[str]]:
    data = summary(results, settings)
    taken: set[str] = set()
    for result, file, entry in zip(results, files, data["entries"]):
        for finding, listed in zip(result.findings, entry["findings"]):
            path = save_finding(folder / FINDINGS, result.name, file, finding, taken)
            listed["file"] = f"{FINDINGS}/{path.name}"
    return data, taken


def _remove_report(folder: Path) -> None:
    for name, title in REPORT_TITLES.items():
        with contextlib.suppress(OSError):
            with (folder / name).open("rb") as stream:
                is_ours = title.encode() in stream.read(1000)
            if is_ours:
                (folder / name).unlink()


def _saved_stems(folder: Path) -> set[str]:
    with contextlib.suppress(InputError):
        run = read(folder)
        files = [found["file"] for entry in run["entries"] for found in entry["findings"] if "file" in found]
        return {Path(file).stem for file in files} | {Path(stem).name for stem in run.get("earlier_findings", ())}
    return set()


def read(folder: Path) -> JsonObject:
    data = read_document(folder / RESULTS, None)
    entries = data.get("entries")
    needed = {"name", "status", "expected", "cases", "yes", "no", "unknown", "space", "findings"}
    if not isinstance(entries, list) or not all(isinstance(e, dict) and needed <= e.keys() for e in entries):
        raise InputError(f"{folder / RESULTS}: these are not the results of `karpcheck verify --out`")
    return data


def read_finding(path: Path) -> JsonObject:
    data = read_document(path, "finding")
    for key, kind in (
        ("entry", str),
        ("kind", str),
        ("label", str),
        ("message", str),
        ("source", dict),
        ("choices", int),
    ):
        if not isinstance(data.get(key), kind):
            raise InputError(f'{path}: "{key}" is missing or damaged')
    return data
