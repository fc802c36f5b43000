"""The admissibility test as heatmaps."""

import numpy as np

from pwcc.core.stages.atoms import between_atoms
from pwcc.core.text import number
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import (
    MOST_GLYPHS,
    Items,
    heatmap,
    mark_cells,
    matrix_panel,
    signed_heatmap,
)
from pwcc.explorer.figures.parts.subplots import Panel, Subplots

_MOST_NAMED = 3


def _ring_lost_pairs(panel: Panel, drawing: Drawing, items: Items) -> None:
    """The pairs that the test should not have ruled out. Where the axes have no names, the legend gives them."""
    lost = items.arranged(between_atoms(drawing.run.lost_pairs, drawing.run.atoms.partition) > 0)
    pairs, name = np.argwhere(np.triu(lost, 1)).tolist(), "ruled out, yet together in the best clustering"
    size = float(np.clip(280 / len(items), 15 if len(pairs) <= 20 else 5, 22))
    if len(items) > MOST_GLYPHS:
        lost = np.tril(lost)
        named = [
            " and ".join(style.shortened(items.names[i], 20) for i in pair) for pair in pairs[:_MOST_NAMED]
        ]
        more = [f"{len(pairs) - _MOST_NAMED:,} more"] * (len(pairs) > _MOST_NAMED)
        name = style.plain(f"{name}: {'; '.join(named + more)}")
    ring = {"symbol": "circle-open", "size": size, "color": style.MARK, "line": {"width": min(3, size / 5)}}
    mark_cells(panel, items, lost, mode="markers", marker=ring, name=name, zorder=2, cliponaxis=False)


def admissible_figure(drawing: Drawing) -> Figure:
    """Each pair's margin, beside the weight and the overlap that it compares."""
    run, test, items, subplots = drawing.run, drawing.run.admissible, Items.of_atoms(drawing), Subplots()
    margin, admitted = items.arranged(test.margin), items.arranged(test.matrix)
    finite = np.abs(margin[np.isfinite(margin) & ~np.eye(len(items), dtype=bool)])
    limit = max(1.0, float(np.ceil(np.quantile(finite, 0.9))) if finite.size else 1.0)
    # The test is strict, so an exact tie takes the faintest colour of the ruled-out side.
    shades = np.where(admitted, np.clip(margin, limit / 1e3, limit), np.clip(margin, -limit, -limit / 1e3))
    # The colours stop at the limit, and so does the hover label: a text for each cell would be most of a redraw.
    main = matrix_panel(subplots, items, "Margin of the test", x=(0, 0.58))
    hover = "%{y} and %{x}<br>margin %{z:.2f}, on a scale that ends at ±" + f"{limit:g}<extra></extra>"
    words = "admissible", "ruled out"
    look = {"colorscale": style.VERDICT, "limit": limit, "hovertemplate": hover}
    signed_heatmap(main, items, shades, "", ("", "×"), words, **look)
    square = {"symbol": "square", "color": style.faded(style.ACCENT, 0.7), "size": 12}
    main.key("admissible", marker=square)
    if len(items) <= MOST_GLYPHS:
        cross = {"symbol": "x-thin-open", "color": style.NEUTRAL, "size": 8}
        main.key("ruled out", marker=cross)
    _ring_lost_pairs(main, drawing, items)
    if drawing.overlay is not None:
        name, partition = drawing.overlay
        joined = np.triu(partition.together[np.ix_(items.vertices, items.vertices)])
        dot = {"symbol": "diamond", "size": float(np.clip(140 / len(items), 2, 11)), "color": style.SELECTED}
        mark_cells(main, items, joined, mode="markers", marker=dot, name=f"{name}: together", zorder=2)
    if len(items) == 1:
        main.message("One atom, so no pair to test.")

    for title, symbol, values, y, colour in (
        ("Weight", "weight", test.weight, (0.55, 1), style.NEUTRAL),
        ("Overlap", "overlap", run.walk.gamma, (0, 0.45), style.ACCENT),
    ):
        largest = float(np.where(np.eye(len(items), dtype=bool), 0, values).max())
        panel = matrix_panel(
            subplots, items, f"{title}: 0 to {number(largest, 3)}", x=(0.7, 0.94), y=y, ticks=False
        )
        heatmap(panel, items, items.arranged(values), symbol, colorscale=style.ramp(colour), showscale=False)
    return subplots.figure()
