"""The few shapes that the article's pictures are made of. Their colours are classes in `article.css`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
from markupsafe import Markup

from pwcc.core.arrays import FloatArray

WIDTH, HEIGHT = 340, 240
Point = Sequence[float] | FloatArray


def picture(description: str, *shapes: str) -> Markup:
    """An SVG of these shapes, with a description for a screen reader."""
    opening = f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(description)}">'
    return Markup(f"{opening}{''.join(shapes)}</svg>")


def line(points: Iterable[Point], look: str, width: float = 2) -> str:
    """Straight strokes through the points."""
    listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline class="{look}" points="{listed}" stroke-width="{width:.3g}"/>'


def dot(at: Point, radius: float, look: str) -> str:
    """A disc."""
    return f'<circle class="{look}" cx="{at[0]:.1f}" cy="{at[1]:.1f}" r="{radius:.1f}"/>'


def box(left: float, top: float, width: float, height: float, look: str) -> str:
    """A filled rectangle."""
    return f'<rect class="{look}" x="{left:.5g}" y="{top:.5g}" width="{width:.5g}" height="{height:.5g}"/>'


def label(at: Point, words: str, look: str = "") -> str:
    """Text that is centred on a point, unless its look has `start` or `end`."""
    return f'<text class="{look}" x="{at[0]:.1f}" y="{at[1]:.1f}">{escape(words)}</text>'


def vertex(at: Point, name: str, radius: float = 12) -> str:
    """A ring with a name in it."""
    return dot(at, radius, "vertex") + label(at, name, "name")


def fit(points: FloatArray | None, margin: float) -> FloatArray:
    """Coordinates as places in a picture, as large as the margin allows."""
    assert points is not None  # Every example has coordinates.
    flipped = points * (1, -1)
    size, low, high = np.array([WIDTH, HEIGHT]), flipped.min(axis=0), flipped.max(axis=0)
    scale = ((size - 2 * margin) / np.maximum(high - low, 1e-9)).min()
    return np.asarray(size / 2 + (flipped - (low + high) / 2) * scale)


@dataclass(frozen=True)
class Chart:
    """Two linear axes, each from its first tick to its last. A tick is a place with its label."""

    across: Mapping[float, str]
    up: Mapping[float, str]
    title: str  # of the horizontal axis

    def at(self, x: float, y: float, right: float = 0, down: float = 0) -> tuple[float, float]:
        """Where a value lies in the picture, moved by some pixels."""
        return (
            float(np.interp(x, (min(self.across), max(self.across)), (52, WIDTH - 22))) + right,
            float(np.interp(y, (min(self.up), max(self.up)), (HEIGHT - 46, 14))) + down,
        )

    @property
    def axes(self) -> str:
        """The grid, the ticks and the title."""
        left, right, bottom = min(self.across), max(self.across), min(self.up)
        return "".join(
            [
                *(line([self.at(left, y), self.at(right, y)], "grid", 1) for y in self.up),
                *(label(self.at(left, y, -10), words, "end quiet") for y, words in self.up.items()),
                *(label(self.at(x, bottom, 0, 17), words, "quiet") for x, words in self.across.items()),
                label(self.at((left + right) / 2, bottom, 0, 36), self.title, "quiet"),
            ]
        )

    def curve(self, values: Iterable[tuple[float, float]], look: str, width: float = 2.5) -> str:
        """A line through some values."""
        return line((self.at(x, y) for x, y in values), look, width)

    def level(self, y: float, words: str, down: float = -10) -> str:
        """A dashed line to compare with, named at its right end."""
        ends = [(min(self.across), y), (max(self.across), y)]
        return self.curve(ends, "limit", 1.5) + label(self.at(*ends[1], 0, down), words, "end")

    def mark(self, x: float, y: float, words: str, look: str) -> str:
        """The value that the controls have chosen."""
        side = "start" if x == min(self.across) else ""
        return dot(self.at(x, y), 6, look) + label(
            self.at(x, y, 4 * bool(side), -15), words, f"strong {side}"
        )


def ticks(*values: float) -> dict[float, str]:
    """Ticks that are labelled with their own values."""
    return {value: f"{value:,g}" for value in values}


@dataclass(frozen=True)
class Bar:
    """A length on a scale from 0 to 1, with the limit that it should stay under, if it has one."""

    name: str
    value: str
    length: float
    look: str
    limit: float | None = None
    note: str = ""


_BAR = Markup(
    '<div class="why-bar"><span>{0.name}</span><b>{0.value}</b>'
    '<div><i class="{0.look}" style="width:{1:.1%}"></i>{2}</div><small>{0.note}</small></div>'
)
_LIMIT = Markup('<u style="left:{:.1%}"></u>')


def bars(rows: Iterable[Bar]) -> Markup:
    """Bars under their names. They are HTML, so that long names wrap on a phone."""
    drawn = (
        _BAR.format(row, min(row.length, 1), "" if row.limit is None else _LIMIT.format(row.limit))
        for row in rows
    )
    return Markup('<div class="why-bars">{}</div>').format(Markup().join(drawn))
