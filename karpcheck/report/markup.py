"""HTML in which every string is text unless it was built here."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any


class Html(str):
    """Markup that is not escaped again."""


def join(parts: Iterable[Any]) -> Html:
    return Html("".join(p if isinstance(p, Html) else escape(f"{p:,}" if type(p) is int else str(p)) for p in parts))


def tag(name: str, /, *children: Any, **attributes: Any) -> Html:
    listed = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(str(value))}"' for key, value in attributes.items()
    )
    return Html(f"<{name}{listed}>{join(children)}</{name}>" + "\n" * (name in ("tr", "p", "div", "h2", "h3")))


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]], **attributes: Any) -> Html:
    def cell(value: Any, title: Any) -> Html:
        return tag("td", value, data_title=title, **({"class_": "number"} if type(value) is int else {}))

    body = [tag("tr", *map(cell, row, header)) for row in rows]
    head = tag("thead", tag("tr", *(tag("th", title) for title in header)))
    return tag("div", tag("table", head, tag("tbody", *body), **attributes), class_="scroll")
