"""Line plots with a logarithmic y-axis, as inline SVG."""

from collections.abc import Mapping, Sequence
from math import ceil, floor, log10

from karpcheck.report.markup import Html, tag

Point = tuple[float, float, bool]
"""x, y, and whether y is only a lower bound."""

_COLOURS = ("#1f6feb", "#d9730d", "#2b8a3e", "#9c36b5", "#0b7285", "#c2255c", "#5c5f66", "#8f6b00")
_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 360, 250, 72, 16, 12, 46


def _power_of_ten(power: int) -> str:
    if power < 0:
        return f"{10.0**power:g}"
    return f"{10**power:,}" if power < 6 else f"{10 ** (power - 6):,} M"


def plot(title: str, series: Mapping[str, Sequence[Point]], x_title: str, y_title: str) -> Html:
    points = [point for line in series.values() for point in line if point[1] > 0]
    if not points:
        return Html("")
    left, right = min(x for x, _, _ in points), max(x for x, _, _ in points)
    low = floor(log10(min(y for _, y, _ in points)))
    high = max(ceil(log10(max(y for _, y, _ in points))), low + 1)

    def across(x: float) -> float:
        return round(_LEFT + 8 + (x - left) / (right - left or 1) * (_WIDTH - _LEFT - _RIGHT - 16), 1)

    def up(y: float) -> float:
        return round(_HEIGHT - _BOTTOM - (log10(y) - low) / (high - low) * (_HEIGHT - _TOP - _BOTTOM), 1)

    marks = []
    for power in range(low, high + 1):
        y = up(10.0**power)
        marks.append(tag("line", x1=_LEFT, x2=_WIDTH - _RIGHT, y1=y, y2=y, stroke="#e4e7ec"))
        marks.append(tag("text", _power_of_ten(power), x=_LEFT - 5, y=y + 4, text_anchor="end"))
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500, 10**9) if (right - left) / step <= 9)
    for x in range(ceil(left / step) * step, int(right) + 1, step):
        marks.append(tag("text", x, x=across(x), y=_HEIGHT - _BOTTOM + 20, text_anchor="middle"))
    marks.append(tag("text", x_title, x=(_LEFT + _WIDTH - _RIGHT) / 2, y=_HEIGHT - 6, text_anchor="middle"))
    marks.append(
        tag("text", y_title, transform=f"translate(12 {(_HEIGHT - _BOTTOM) / 2}) rotate(-90)", text_anchor="middle")
    )
    legend = []
    for place, (name, line) in enumerate(series.items()):
        colour = _COLOURS[place % len(_COLOURS)]
        shown = [(across(x), up(y), more) for x, y, more in line if y > 0]
        path = " ".join(f"{x},{y}" for x, y, _ in shown)
        marks.append(tag("polyline", points=path, fill="none", stroke=colour, stroke_width=2))
        marks += [
            tag("circle", cx=x, cy=y, r=3.5, stroke=colour, fill="white" if more else colour) for x, y, more in shown
        ]
        legend.append(tag("span", tag("span", "● ", style=f"color:{colour}"), name, " "))
    image = tag("svg", *marks, viewBox=f"0 0 {_WIDTH} {_HEIGHT}", font_size=12, role="img", aria_label=title)
    return tag("figure", tag("figcaption", title), image, tag("div", *legend, class_="legend"), class_="plot")
