"""Heatmaps by vertex or by atom, ordered by cluster.

A clickable heatmap carries the vertex behind each row and column in its `meta`.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.drawing import Drawing, Placement
from pwcc.explorer.figures.parts.subplots import Panel, Span, Spec, Subplots, axis

MOST_GLYPHS = 26
_MOST_TICKS = 35  # More would need a font too small to read.
# Half of each stroke of a glyph, in cells.
_STROKES = {"": (), "+": ((0.2, 0), (0, 0.2)), "−": ((0.2, 0),), "×": ((0.14, 0.14), (0.14, -0.14))}


@dataclass(frozen=True)
class Items:
    """The vertices or the atoms along an axis. All but `order` and `selected` are by place on the axis."""

    order: IntArray  # the item at each place
    names: list[str]
    vertices: IntArray  # the vertex that a click selects
    groups: IntArray  # the reference cluster, or −1 for those that stand alone
    selected: tuple[int, ...] = ()  # places

    @classmethod
    def of_vertices(cls, placement: Placement, selection: tuple[int, ...] = ()) -> "Items":
        """A place for each vertex."""
        return cls._of(
            placement,
            placement.order,
            list(placement.instance.names),
            np.arange(placement.instance.n),
            selection,
        )

    @classmethod
    def of_atoms(cls, drawing: Drawing) -> "Items":
        """A place for each atom, which a click selects by its leader."""
        return cls._of(
            drawing.placement, drawing.atom_order, drawing.atom_names, drawing.leaders, drawing.selected_atoms
        )

    @classmethod
    def _of(
        cls,
        placement: Placement,
        order: IntArray,
        names: list[str],
        leaders: IntArray,
        chosen: tuple[int, ...],
    ) -> "Items":
        labels = placement.reference.labels[leaders[order]]
        groups = np.where(placement.reference.sizes[labels] > 1, labels, -1)
        places = np.argsort(order)
        return cls(
            order, [names[i] for i in order], leaders[order], groups, tuple(int(places[i]) for i in chosen)
        )

    def __len__(self) -> int:
        return len(self.order)

    @cached_property
    def categories(self) -> list[str]:
        """Axis values. The invisible suffix stops Plotly from reading a name as a number or merging equal ones."""
        seen: dict[str, int] = {}
        for name in self.names:
            seen[name] = seen.get(name, 0) + 1
        return [style.plain(n) + "\u200b" * (1 if seen[n] == 1 else 2 + i) for i, n in enumerate(self.names)]

    @property
    def clicks(self) -> list[list[int]]:
        """The `customdata` of a trace with a point at each place."""
        return [[int(vertex)] for vertex in self.vertices]

    def axis(self, *, ticks: bool = True, **options: Any) -> Spec:
        """An axis with one place for each item, all named if there is room, and else the selected ones."""
        categories = self.categories
        named = range(len(self)) if len(self) <= _MOST_TICKS else sorted(set(self.selected))
        return {
            "type": "category",
            "categoryarray": categories,
            "range": [-0.5, len(self) - 0.5],
            "showticklabels": ticks and bool(named),
            "ticks": "",
            "tickvals": [categories[place] for place in named],
            "ticktext": [style.plain(style.shortened(self.names[place])) for place in named],
            "tickfont": {"size": min(12, 320 // max(len(named), 1))},
            "tickangle": 0 if max(map(len, self.names)) * len(self) <= 26 else -90,
            **options,
        }

    def arranged(self, matrix: NDArray[Any]) -> NDArray[Any]:
        """A matrix by item, with its rows and columns in the axis's order."""
        return matrix[np.ix_(self.order, self.order)]

    def band_selection(self, panel: Panel) -> None:
        """Mark the selected items in a panel that has them along its x axis."""
        for place in self.selected:
            look = {"fillcolor": style.faded(style.SELECTED, 0.18), "line": {"width": 0}, "layer": "below"}
            panel.shape("rect", (place - 0.5, place + 0.5), (0, 1), yref=f"{panel.y} domain", **look)


def matrix_panel(
    subplots: Subplots, items: Items, title: str, *, x: Span = (0, 1), y: Span = (0, 1), ticks: bool = True
) -> Panel:
    """A square panel with a box around each reference cluster and around the selected cells."""
    xaxis = items.axis(ticks=ticks, constrain="domain", constraintoward="right")
    yaxis = items.axis(ticks=ticks, constrain="domain", range=[len(items) - 0.5, -0.5], tickangle=0)
    panel = subplots.panel(title, x=x, y=y, xaxis=xaxis, yaxis=yaxis, square=True)
    boxes = ""
    for group in set(items.groups.tolist()) - {-1}:
        places = np.flatnonzero(items.groups == group)
        side = (places[0] - 0.5, places[-1] + 0.5)
        boxes += "M{0},{0}H{1}V{1}H{0}Z".format(*side)
    if boxes:
        panel.path(boxes, line={"color": style.NEUTRAL, "width": 1.5 if len(items) <= _MOST_TICKS else 0.7})
    cells = [(place - 0.5, place + 0.5) for place in items.selected]
    if len(cells) == 1:
        cells.append((-0.5, len(items) - 0.5))
    for across, down in zip(cells, reversed(cells), strict=True):
        panel.shape("rect", across, down, line={"color": style.SELECTED, "width": 2.5})
    return panel


def heatmap(panel: Panel, items: Items, values: FloatArray, symbol: str, **options: Any) -> None:
    """Draw a matrix that is already arranged, without its diagonal. `symbol` names a cell's value on hover."""
    subplots = panel.subplots.axes
    (_, right), (bottom, top) = (subplots[f"{ref[0]}axis{ref[1:]}"]["domain"] for ref in (panel.x, panel.y))
    bar = {"x": right, "y": (bottom + top) / 2, "len": 0.9 * (top - bottom), "thickness": 9, "xpad": 5}
    gap = 1 if len(items) <= MOST_GLYPHS else 0
    defaults = {
        "colorscale": style.ramp(style.ACCENT),
        "zmin": 0,
        "zmax": float(np.nanmax(np.abs(values), where=~np.eye(len(items), dtype=bool), initial=0)) or 1,
        "hovertemplate": f"%{{y}} and %{{x}}<br>{symbol} = %{{z:.4~g}}<extra></extra>",
    }
    panel.add(
        "heatmap",
        x=items.categories,
        y=items.categories,
        z=np.where(np.eye(len(items), dtype=bool), np.nan, values),
        xgap=gap,
        ygap=gap,
        hoverongaps=False,
        colorbar={
            **bar,
            "outlinewidth": 0,
            "tickfont": {"size": 12},
            "nticks": 5,
            "ticklabeloverflow": "allow",
        },
        meta={"vertices": items.vertices.tolist()},
        **{**defaults, **options},
    )


def signed_heatmap(
    panel: Panel,
    items: Items,
    values: FloatArray,
    symbol: str,
    glyphs: tuple[str, str],
    words: tuple[str, str],
    **options: Any,
) -> None:
    """A heatmap that shows the sign without colour: by a glyph in each cell, or by the side of the diagonal."""
    limit = options.pop("limit", None) or float(np.abs(values).max()) or 1
    if len(items) <= MOST_GLYPHS:
        _stroke_cells(panel, dict(zip(glyphs, (values > 0, values < 0), strict=True)))
    else:
        upper = np.triu(np.ones(values.shape, dtype=bool))
        values = np.where(np.where(upper, values < 0, values > 0), np.nan, values)
        panel.update_axes(x=axis(f"{words[0]} above the diagonal, {words[1]} below"))
    heatmap(
        panel, items, values, symbol, zmin=-limit, zmax=limit, **{"colorscale": style.DIVERGING} | options
    )


def _stroke_cells(panel: Panel, marks: dict[str, BoolArray]) -> None:
    """All glyphs as one shape. As text, each would be an element of its own, and a redraw twice as slow."""
    path = "".join(
        f"M{column - dx:g},{row - dy:g}L{column + dx:g},{row + dy:g}"
        for glyph, cells in marks.items()
        for row, column in np.argwhere(cells & ~np.eye(len(cells), dtype=bool)).tolist()
        for dx, dy in _STROKES[glyph]
    )
    if path:
        panel.path(path, line={"color": style.TEXT, "width": 1.2})


def mark_cells(panel: Panel, items: Items, cells: BoolArray, **look: Any) -> None:
    """Put a mark on the chosen cells of an arranged matrix, off the diagonal."""
    rows, columns = np.nonzero(cells & ~np.eye(len(items), dtype=bool))
    names = items.categories
    if rows.size:
        panel.add(x=[names[c] for c in columns], y=[names[r] for r in rows], hoverinfo="skip", **look)
