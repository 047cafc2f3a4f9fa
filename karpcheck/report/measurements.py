"""The report's sections on depth, hardness and mutation, each only where the run's folder has the data."""

from pathlib import Path
from typing import Any

from karpcheck.formats.jsontext import read_document
from karpcheck.report.markup import Html, join, table, tag
from karpcheck.report.plots import Point, plot

Data = dict[str, Any]

_MOST_PLOTS = 6


def _optional(path: Path, kind: str) -> Data | None:
    return read_document(path, kind) if path.is_file() else None


def depth(folder: Path, entries: list[Data]) -> Html:
    runs = [read_document(path, None)["entries"] for path in sorted(folder.glob("deep/*.json"))]
    largest = sorted(entries, key=lambda entry: -entry["cases"])[:_MOST_PLOTS]
    plots = []
    for entry in [max(run, key=lambda entry: entry["cases"]) for run in runs] or largest:
        sizes = {int(size): counts for size, counts in entry.get("depth", {}).items() if size.isdigit()}
        series = {
            name: [(size, counts[side], False) for size, counts in sizes.items()]
            for side, name in enumerate(("yes", "no"))
        }
        plots.append(plot(entry["name"], series, "size", "cases"))
    if not any(plots):
        return Html("")
    rows = [[e["name"], e["status"], e["cases"], e["unknown"], e["space"]] for run in runs for e in run]
    listed = tag(
        "details",
        tag("summary", "All entries of the deep run"),
        table(["entry", "status", "cases", "unknown", "space"], rows),
    )
    remark = "Cases of the exhaustive search by size" + (", in the deep run." if runs else ".")
    return join(
        [tag("h2", "Depth", id="depth"), tag("p", remark), tag("div", *plots, class_="pair"), *[listed] * bool(runs)]
    )


def _timed(step: Data, limit: float) -> Point:
    timed_out = step["seconds"] is None
    return step["size"], limit if timed_out else step["seconds"], timed_out


def hardness(folder: Path) -> Html:
    curves = (_optional(folder / "hardness.json", "hardness") or {}).get("curves", [])
    by_entry: dict[str, dict[str, list[Point]]] = {}
    for curve in curves:
        points = [_timed(step, curve["harder_than"]) for step in curve["steps"]]
        by_entry.setdefault(f"{curve['entry']}, {curve['solver']}", {})[curve["answer"]] = points
    plots = [plot(title, series, "size of the source", "seconds") for title, series in by_entry.items()]
    remark = tag("p", "Solving time of generated instances. A hollow point is a time-out, and so a lower bound.")
    return join([tag("h2", "Hardness", id="hardness"), remark, tag("div", *plots, class_="pair")] if plots else [])


def mutation(folder: Path) -> Html:
    if (data := _optional(folder / "mutation.json", "mutation")) is None:
        return Html("")
    rows = [
        [e["name"], *e["totals"].values(), "; ".join(m["change"] for m in e["mutants"] if m["verdict"] == "survived")]
        for e in data["entries"]
    ]
    remark = tag(
        "p", "Small changes to each construction, by what caught them. A survivor is harmless or beyond the search."
    )
    listed = table(
        ["entry", "answers", "maps or promises only", "survived", "unknown", "survivors"], rows, class_="cards"
    )
    return join([tag("h2", "Mutation", id="mutation"), remark, listed])
