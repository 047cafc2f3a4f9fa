"""Findings and worked examples: pictures side by side, with the arithmetic under them."""

import re
from typing import Any

from karpcheck.drawing.figures import as_allocation, figure_of
from karpcheck.drawing.render import svg
from karpcheck.errors import TooLarge
from karpcheck.plain import brief
from karpcheck.report.arithmetic import arithmetic
from karpcheck.report.markup import Html, join, tag

Data = dict[str, Any]

# A picture may shrink to this share of its size; below that its labels would be too small, so it scrolls.
_LEAST_SCALE = 0.68


def _picture(title: str, data: Data, witness: Any, promise: str = "") -> Html:
    try:
        image = svg(figure_of(data, witness, promise))
    except TooLarge:
        return tag("figure", tag("figcaption", title), tag("p", "Too large to draw: ", tag("code", brief(data, 300))))
    width = float(re.findall(r'width="([\d.]+)pt"', image)[0]) * 4 / 3
    frame = tag("div", Html(image), style=f"max-width:{width:.0f}px;min-width:{width * _LEAST_SCALE:.0f}px")
    return tag("figure", tag("figcaption", title), tag("div", frame, class_="scroll", role="img", aria_label=title))


def _details(role: str, data: Data, witness: Any) -> Html:
    if allocation := as_allocation(data, witness):
        return arithmetic(*allocation)
    shown = [f"The {role}: ", tag("code", brief(data, 600))]
    return tag("p", *shown, *([" Its witness: ", tag("code", brief(witness, 400))] if witness is not None else []))


def _exhibit(sides: list[tuple[str, str, Data, Any, str]]) -> Html:
    pictures = [_picture(title, data, witness, promise) for _, title, data, witness, promise in sides]
    details = [_details(role, data, witness) for role, _, data, witness, _ in sides]
    return join([tag("div", *pictures, class_="pair"), *details])


def finding_html(finding: Data) -> Html:
    returned_to = None if "returned" not in finding else "target" if finding["kind"] == "forward" else "source"
    sides = []
    for role in ("source", "target") if "target" in finding else ("source",):
        witness = finding.get(f"{role}_witness")
        name = "Constructed instance" if role == "target" else "Source" if "target" in finding else "Instance"
        title = f"{name}: {answer}" if (answer := finding.get(f"{role}_answer")) else name
        if role == returned_to and isinstance(finding["returned"], dict | list):
            witness, title = (finding["returned"], f"{title}; marked is what was returned, which is no solution")
        broken = finding["label"] if finding["kind"] == "promise" and role == "target" else ""
        sides.append((role if "target" in finding else "instance", title, finding[role], witness, broken))
    return join([tag("p", tag("b", finding["kind"].capitalize(), ". "), finding["message"]), _exhibit(sides)])


def example_html(example: Data) -> Html:
    titles = {"source": "Source, with a witness", "target": "Constructed instance"}
    return _exhibit([(role, title, example[role], example[f"{role}_witness"], "") for role, title in titles.items()])
