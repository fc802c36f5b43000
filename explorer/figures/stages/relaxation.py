"""The LP's solution."""

import numpy as np

from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import Items, heatmap, mark_cells, matrix_panel
from pwcc.explorer.figures.parts.subplots import Subplots, axis

_MOST_WITH_VALUES = 18


def relaxation_figure(drawing: Drawing) -> Figure:
    """How far the LP joins each pair."""
    relaxation, subplots = drawing.run.relaxation, Subplots()
    items = Items.of_vertices(drawing.placement, drawing.selection)
    together = items.arranged(relaxation.together)
    left = matrix_panel(subplots, items, "How far each pair is together", x=(0, 0.56))
    heatmap(left, items, together, "together", zmax=1)
    if len(items) <= _MOST_WITH_VALUES:
        fractional = items.arranged(relaxation.fractional_pairs)
        text = [f"{value:.2f}".lstrip("0").rstrip("0") for value in together[fractional]]
        mark_cells(left, items, fractional, mode="text", text=text, textfont={"size": 11})

    mass = relaxation.moments.size_mass
    sizes = np.flatnonzero(mass)
    right = subplots.panel(
        "Mass by cluster size",
        x=(0.74, 1),
        y=(0.1, 0.9),
        xaxis=axis("size", range=[0.3, sizes.max() + 0.7], dtick=1 + int(sizes.max()) // 9),
        yaxis=axis("clusters of this size", showgrid=True, rangemode="tozero"),
    )
    hover = "%{y:.4~g} clusters of size %{x}<extra></extra>"
    right.add("bar", x=sizes, y=mass[sizes], width=0.8, marker={"color": style.ACCENT}, hovertemplate=hover)
    return subplots.figure()
