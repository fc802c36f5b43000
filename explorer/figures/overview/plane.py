"""The shapes of a small picture of the vertices in the plane."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from markupsafe import Markup, escape

from pwcc.core import Partition
from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.figures.parts.hulls import corners

SIZE = np.array([320, 210])
_MARGIN = 15
_MOST_POINTABLE_EDGES = 160
_MOST_EDGES = 500
_MOST_LABELLED, _MOST_NAMED = 36, 20
_FONT, _LETTER = 10.5, 5.4


def picture(label: str, *shapes: str) -> Markup:
    """A whole SVG. The shapes are trusted: whoever makes one escapes the users' text in it."""
    head = f'<svg viewBox="0 0 {SIZE[0]} {SIZE[1]}" role="img" aria-label="{escape(label)}">'
    return Markup(f"{head}{''.join(shapes)}</svg>")


LIGHTS = '<g class="lights"></g>'


def listed(vertices: Iterable[int]) -> str:
    """Indices as the value of a data attribute."""
    return " ".join(map(str, vertices))


def _path(points: FloatArray) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points.tolist())


@dataclass(frozen=True)
class Plane:
    """A placement, fitted to a picture."""

    placement: Placement

    @cached_property
    def _scale(self) -> FloatArray:
        fit = ((SIZE - 2 * _MARGIN) / np.maximum(self.placement.extent, 0.3)).min()
        return np.array([fit, -fit])

    @cached_property
    def points(self) -> FloatArray:
        """Each vertex's place in the picture."""
        return np.asarray(SIZE / 2 + self.placement.positions * self._scale)

    def position(self, x: float, y: float) -> FloatArray:
        """The position in the placement of a point of the picture."""
        return np.asarray((np.clip([x, y], 0, SIZE) - SIZE / 2) / self._scale)

    @cached_property
    def _short_names(self) -> bool:
        return max(map(len, self.placement.instance.names)) <= 2

    @cached_property
    def radius(self) -> float:
        """Of a vertex's dot; smaller the more there are, but large enough for the name that it carries."""
        n = self.placement.instance.n
        return float(np.clip(36 / np.sqrt(n), 7.6 if self._short_names and n <= _MOST_LABELLED else 1.8, 10))

    def blob(self, members: IntArray, colour: str, margin: float = 4) -> str:
        """A rounded patch behind some vertices."""
        points = corners(self.points[members])
        look = f'color="{colour}" stroke-width="{2 * (self.radius + margin):.1f}"'
        return f'<path class="blob" data-v="{listed(members)}" {look} d="{_path(points)}Z"/>'

    def blobs(self, partition: Partition) -> str:
        """A coloured patch behind each group of several vertices."""
        slots = style.colour_slots(partition, self.placement.reference)
        return "".join(
            self.blob(np.flatnonzero(members), style.cluster_colour(slot))
            for members, slot in zip(partition.membership, slots, strict=True)
            if slot != style.LONE and graph.is_compact(self.placement, members)
        )

    def edges(self, pairs: BoolArray, kind: str, strength: float = 1.0) -> str:
        """Lines for pairs of vertices. `kind` is "plus" or "minus"."""
        chosen = np.argwhere(np.triu(pairs, 1))
        return lines(self.points, chosen, chosen, np.full(len(chosen), 1.4 * strength), kind, strength)

    def dots(self, colours: Sequence[str]) -> str:
        """The vertices, which can be dragged, with their names if those fit."""
        names, radius = self.placement.instance.names, self.radius
        shapes = [
            f'<circle class="dot point" data-v="{vertex}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{colour}"/>'
            for vertex, ((x, y), colour) in enumerate(zip(self.points.tolist(), colours, strict=True))
        ]
        texts = [style.shortened(name, 10) for name in names]
        return "".join(shapes) + self.labels(self.points, texts, np.full(len(names), radius))

    def labels(self, points: FloatArray, texts: Sequence[str], radii: FloatArray) -> str:
        """Names on their dots if they fit, and else under them, as far as they cover no other."""
        if self.placement.instance.n > (_MOST_LABELLED if self._short_names else _MOST_NAMED):
            return ""
        inside: list[str] = []
        beside: list[str] = []
        taken: list[tuple[float, float, float]] = []
        for (x, y), text, radius in zip(points.tolist(), texts, radii.tolist(), strict=True):
            half = len(text) * _LETTER / 2
            if not (fits := self._short_names and half < radius):
                x, y = min(max(x, half), SIZE[0] - half), min(y + radius + 4, SIZE[1] - _FONT / 2)
            if all(abs(x - a) >= half + room or abs(y - b) >= _FONT for a, b, room in taken):
                taken.append((x, y, half))
                (inside if fits else beside).append(f'<text x="{x:.1f}" y="{y:.1f}">{escape(text)}</text>')
        groups = {"names": inside, "names beside": beside}
        return "".join(
            f'<g class="{kind}" font-size="{_FONT}">{"".join(groups[kind])}</g>' for kind in groups
        )


def lines(
    points: FloatArray,
    ends: IntArray,
    vertices: IntArray,
    widths: FloatArray,
    kind: str,
    strength: float = 1.0,
) -> str:
    """A line between the points of each row of `ends`. While there are few, each stands for its pair of `vertices`."""
    group = f'<g class="{kind}" stroke-opacity="{strength * edges.edge_opacity(len(ends)):.2f}">'
    if len(ends) > _MOST_POINTABLE_EDGES:
        shown = ends[np.linspace(0, len(ends) - 1, min(len(ends), _MOST_EDGES)).astype(int)]
        return f'{group}<path stroke-width="0.6" d="{"".join(edges.strokes(points, shown, 1))}"/></g>'
    paths = edges.strokes(points, ends, 1)
    by_width: dict[float, str] = {}
    for path, width in zip(paths, (np.round(2 * widths) / 2).tolist(), strict=True):
        by_width[width] = by_width.get(width, "") + path
    drawn = (f'<path stroke-width="{width}" d="{path}"/>' for width, path in by_width.items())
    pointable = (
        f'<path class="pair" data-v="{listed(pair)}" d="{path}"/>'
        for path, pair in zip(paths, vertices.tolist(), strict=True)
    )
    return f"{group}{''.join(drawn)}{''.join(pointable)}</g>"
