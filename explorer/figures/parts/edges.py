"""The lines for pairs in a picture of the vertices in the plane."""

from typing import Any

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, pair_sum
from pwcc.core.stages.atoms import between_atoms
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.figures.parts.subplots import Panel, Spec

_MOST_EDGES = 1500
_MOST_NEGATIVE_EDGES = 40
_CROWDED = 150  # edges
_SMALLEST_BUNDLED_GROUP = 4


def segments(points: FloatArray, pairs: Any) -> Spec:
    """The x and y of one trace that draws a line for each pair of indices."""
    ends = np.full((len(pairs), 3, 2), np.nan, dtype=np.float32)
    ends[:, :2] = points[np.asarray(pairs, dtype=np.int64).reshape(-1, 2)]
    return {"x": ends[..., 0].ravel(), "y": ends[..., 1].ravel(), "mode": "lines", "hoverinfo": "skip"}


def strokes(points: FloatArray, pairs: Any, decimals: int) -> list[str]:
    """A line for each pair of indices, in SVG's notation."""
    places = [f"{x:.{decimals}f},{y:.{decimals}f}" for x, y in points.tolist()]
    return [f"M{places[u]}L{places[v]}" for u, v in np.asarray(pairs).tolist()]


def draw_lines(panel: Panel, points: FloatArray, pairs: Any, **line: Any) -> None:
    """A line for each pair of indices, as one shape. In a trace, each would be an element of its own."""
    if path := "".join(strokes(points, pairs, 4)):
        panel.path(path, line=line, layer="below")


def edge_opacity(count: int) -> float:
    """Many edges fade, so that they read as density instead of hiding each other."""
    return float(np.clip(5.5 / np.sqrt(max(count, 1)), 0.1, 0.85))


def draw_pairs(panel: Panel, points: FloatArray, pairs: BoolArray, name: str, *, positive: bool) -> None:
    """Draw solid lines for positive pairs or dotted ones for negative pairs."""
    chosen = np.argwhere(np.triu(pairs, 1))
    label = f"{name} ({len(chosen):,})"
    if len(chosen) > _MOST_EDGES:
        label = f"{name} ({_MOST_EDGES:,} of {len(chosen):,} drawn)"
        chosen = chosen[np.linspace(0, len(chosen) - 1, _MOST_EDGES).astype(int)]
    colour = style.POSITIVE if positive else style.NEGATIVE
    line = {"dash": "solid" if positive else "3px,3px", "width": 1.8 if len(chosen) < 100 else 1}
    draw_lines(panel, points, chosen, **line, color=style.faded(colour, edge_opacity(len(chosen))))
    panel.key(label, line={**line, "width": 2, "color": colour})


def bundle(panel: Panel, placement: Placement, amounts: FloatArray, name: str) -> BoolArray:
    """In a crowded graph, one ribbon for all + pairs between two large groups, wider for a greater amount.

    Returns the pairs of vertices that they stand for.
    """
    reference = placement.reference
    large = reference.sizes >= _SMALLEST_BUNDLED_GROUP
    bundled = np.outer(large[reference.labels], large[reference.labels]) & ~reference.together & (amounts > 0)
    if (amounts > 0).sum() < 2 * _CROWDED or not bundled.any():
        return np.zeros_like(bundled)
    totals = between_atoms(amounts * bundled, reference)
    centres = reference.membership @ placement.positions / reference.sizes[:, None]
    pairs = np.argwhere(np.triu(totals))
    widths = np.ceil(8 * totals[pairs[:, 0], pairs[:, 1]] / totals.max()) * min(1.3, 12 / len(pairs))
    colour = style.faded(style.POSITIVE, 0.3)
    for width in np.unique(widths).tolist():
        draw_lines(panel, centres, pairs[widths == width], color=colour, width=width)
    label = f"{name} between groups, bundled ({pair_sum(bundled):,.0f})"
    panel.key(label, line={"color": colour, "width": 5})
    return bundled


def draw_positive(panel: Panel, placement: Placement, pairs: BoolArray, name: str) -> None:
    """`draw_pairs` for + pairs, bundled where they would form a hairball."""
    bundled = bundle(panel, placement, pairs.astype(np.float64), name)
    if (rest := pairs & ~bundled).any() or not bundled.any():
        draw_pairs(panel, placement.positions, rest, name, positive=True)


def draw_signs(panel: Panel, placement: Placement) -> BoolArray:
    """Draw the instance's pairs as far as there is room, and return those that were drawn."""
    positive, negative, name = placement.instance.signed > 0, placement.instance.signed < 0, "− pair"
    if pair_sum(negative) > _MOST_NEGATIVE_EDGES:
        # Most pairs are negative. Those between groups are no news, and drawing them hides everything else.
        negative, name = negative & placement.reference.together, "− pair inside a group"
    draw_pairs(panel, placement.positions, negative, name, positive=False)
    draw_positive(panel, placement, positive, "+ pair")
    return positive | negative


def draw_backdrop(panel: Panel, placement: Placement) -> None:
    """The instance's pairs, faintly, behind a replay."""
    traces, shapes = panel.subplots.traces, panel.subplots.shapes
    earlier_traces, earlier_shapes = len(traces), len(shapes)
    draw_signs(panel, placement)
    del traces[earlier_traces:]  # They are only the legend's entries.
    for shape in shapes[earlier_shapes:]:
        shape["opacity"] = 0.45
