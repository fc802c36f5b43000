"""A small instance to cluster by hand, with every pair's weight, and the paid pairs lit."""

import json

import numpy as np
from markupsafe import Markup, escape

from pwcc.core import Partition
from pwcc.core.text import number
from pwcc.explorer.figures.overview.plane import SIZE, Plane
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.drawing import Placement

GROUPS = ("green", "yellow", "pink")
_COLOURS = style.CLUSTER_COLOURS[:3]
_RADIUS = 11
# How far along a side, a short diagonal and a long one of a hexagon no other line crosses.
_LABEL_PLACES = (0.5, 0.22, 0.37)


def by_hand_picture(placement: Placement, grouping: tuple[int, ...], *, clickable: bool) -> Markup:
    """`grouping` gives each vertex its group."""
    instance, points = placement.instance, Plane(placement).points
    paid, lines, labels = instance.disagreements(Partition(grouping)), [], []
    for u, v in np.argwhere(np.triu(instance.signed)).tolist():
        weight, (x1, y1), (x2, y2) = instance.signed[u, v], points[u], points[v]
        look = f'class="{"plus" if weight > 0 else "minus"}{" paid" * int(paid[u, v])}"'
        lines.append(f'<path {look} d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}"/>')
        share = _LABEL_PLACES[min(v - u, instance.n - v + u) - 1]
        x, y = (1 - share) * points[u] + share * points[v]
        labels.append(f'<text {look} x="{x:.1f}" y="{y:.1f}">{"+" * int(weight > 0)}{number(weight)}</text>')
    buttons = [
        f'<g {_button(vertex, name, GROUPS[group]) * clickable}><circle cx="{x:.1f}" cy="{y:.1f}" r="{_RADIUS}" '
        f'fill="{_COLOURS[group]}"/><text class="name" x="{x:.1f}" y="{y:.1f}">{escape(name)}</text></g>'
        for vertex, (name, group, (x, y)) in enumerate(zip(instance.names, grouping, points, strict=True))
    ]
    head = (
        f'<svg viewBox="40 0 {SIZE[0] - 80} {SIZE[1]}" role="group" aria-label="Six points and their pairs">'
    )
    return Markup(f"{head}{''.join(lines + labels + buttons)}</svg>")


def _button(vertex: int, name: str, colour: str) -> str:
    action = escape(json.dumps({"do": "pick", "vertices": [vertex]}))
    return f'role="button" tabindex="0" aria-label="{escape(name)}, {colour}" data-action="{action}" data-repeats'
