"""The instance that a hunt or a shrink has found."""

import numpy as np

from pwcc.core import Instance, Partition
from pwcc.core.text import number
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import Items, heatmap, mark_cells, matrix_panel, signed_heatmap
from pwcc.explorer.figures.parts.subplots import Subplots

_MOST_NUMBERED = 8


def find_figure(instance: Instance) -> Figure:
    """Its signs around a circle, where vertices stay put as the weights change, beside its matrix."""
    angles = 2 * np.pi * np.arange(instance.n) / instance.n
    circle = Instance(instance.signed, instance.names, np.column_stack([np.sin(angles), np.cos(angles)]))
    placement, subplots = Placement.of(circle, Partition(np.arange(instance.n))), Subplots()
    panel = graph.graph_panel(subplots, placement, "Signed graph", x=(0, 0.48))
    edges.draw_signs(panel, placement)
    panel.extend([graph.vertices(panel, placement)])
    items = Items.of_vertices(placement, ())
    panel = matrix_panel(subplots, items, "Signed weights", x=(0.54, 0.9))
    values = items.arranged(instance.signed)
    if instance.n <= _MOST_NUMBERED:  # A counterexample is there to be read.
        limit, cells = float(instance.weights.max()) or 1.0, ~np.eye(instance.n, dtype=bool)
        texts = [f"{'+' * int(value > 0)}{number(value, 3)}" for value in values[cells]]
        mark_cells(
            panel,
            items,
            cells,
            mode="text",
            text=texts,
            textfont={"size": 11},
            zorder=1,
        )
        heatmap(
            panel, items, values, "±w", zmin=-limit, zmax=limit, colorscale=style.DIVERGING, showscale=False
        )
    else:
        signed_heatmap(panel, items, values, "±w", ("+", "−"), ("+", "−"))
    return subplots.figure()
