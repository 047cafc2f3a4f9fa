"""Rewrites the table on the findings page from results/results.json. `make results` runs it."""

import json
import re
from pathlib import Path

PAGE = Path(__file__).with_name("findings.md")
RESULTS = PAGE.parent.parent / "results" / "results.json"


def table() -> str:
    entries = [entry for entry in json.loads(RESULTS.read_text())["entries"] if entry["statement"]]
    spaces: dict[str, int] = {}
    lines = ["| Statement | Entry | Status | Cases | Space |", "| --- | --- | --- | --: | --- |"]
    for entry in entries:
        exhaustive, random = re.findall(r"^(.*?)(?:; ([\d,]+) random .*)?$", entry["space"])[0]
        space = f"S{spaces.setdefault(exhaustive, len(spaces) + 1)}" + (f", {random} random" if random else "")
        status = entry["status"] if entry["status"] == "passed" else f"**{entry['status']}**"
        lines.append(f"| {entry['statement']} | `{entry['name']}` | {status} | {entry['cases']:,} | {space} |")
    return "\n".join([*lines, "", *(f"- S{number}: {space}." for space, number in spaces.items())])


if __name__ == "__main__":
    before, _, after = re.split(r"<!-- table -->\n|<!-- end -->", PAGE.read_text())
    PAGE.write_text(f"{before}<!-- table -->\n{table()}\n<!-- end -->{after}")
