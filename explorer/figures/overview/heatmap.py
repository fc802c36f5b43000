"""The overview's heatmap of admissible pairs. It has a row for each vertex, so that no slider changes its size."""

import base64
import io

import numpy as np
from markupsafe import Markup
from PIL import Image, ImageColor

from pwcc.core.stages.atoms import by_vertex
from pwcc.explorer.figures.overview.plane import LIGHTS, SIZE, listed, picture
from pwcc.explorer.figures.parts import graph, style
from pwcc.explorer.figures.parts.drawing import Drawing

_LEFT, _TOP, _SIDE = 11, 4, SIZE[1] - 8
_ONE_ATOM, _RULED_OUT = (style.NEUTRAL, 170), (style.NEUTRAL, 30)
_MOST_WITH_GRID = 40


def _rgba(colour: str, opacity: int) -> tuple[int, ...]:
    return (*ImageColor.getrgb(colour), opacity)


def _cells(drawing: Drawing) -> str:
    """A pixel for each pair, as a data URL."""
    run, atoms, order = drawing.run, drawing.run.atoms.partition, drawing.placement.order
    admitted, margin = (by_vertex(matrix, atoms) for matrix in (run.admissible.matrix, run.admissible.margin))
    pixels = np.empty((*admitted.shape, 4), dtype=np.uint8)
    pixels[:] = _rgba(*_RULED_OUT)
    pixels[admitted] = _rgba(style.ACCENT, 255)
    pixels[admitted, 3] = 110 + 145 * np.minimum(margin[admitted], 1)
    pixels[run.lost_pairs] = _rgba(style.MARK, 255)
    pixels[atoms.together] = _rgba(*_ONE_ATOM)
    file = io.BytesIO()
    Image.fromarray(pixels[np.ix_(order, order)]).save(file, "png", compress_level=1)
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"


def _rows(drawing: Drawing) -> str:
    """A strip in the colours of the clusters, which ties the rows to the graphs, and lines between few rows."""
    placement = drawing.placement
    size, order = _SIDE / placement.instance.n, placement.order
    colours = graph.cluster_look(placement, placement.reference)["color"]
    runs = np.split(order, np.flatnonzero(np.diff(placement.reference.labels[order])) + 1)
    tops = _TOP + size * np.cumsum([0, *map(len, runs)])
    strip = "".join(
        f'<rect data-v="{listed(rows)}" x="2" y="{top:.1f}" width="6" height="{size * len(rows):.1f}" '
        f'fill="{colours[rows[0]]}"/>'
        for rows, top in zip(runs, tops, strict=False)
    )
    steps = size * np.arange(1, len(order)) if len(order) <= _MOST_WITH_GRID else ()
    grid = "".join(f"M{_LEFT} {_TOP + step:.1f}h{_SIDE}M{_LEFT + step:.1f} {_TOP}v{_SIDE}" for step in steps)
    return f'{strip}<path class="grid" d="{grid}"/>'


def _legend(drawing: Drawing) -> str:
    entries = [(_ONE_ATOM, ["one atom"]), ((style.ACCENT, 230), ["admissible"]), (_RULED_OUT, ["ruled out"])]
    if drawing.run.lost_pairs.any():
        entries.append(((style.MARK, 255), ["ruled out, yet", "together in the", "best clustering"]))
    left, shapes = _LEFT + _SIDE + 8, []
    for row, ((colour, opacity), words) in enumerate(entries):
        top = _TOP + 4 + 20 * row
        shapes.append(
            f'<rect x="{left}" y="{top}" width="11" height="11" fill="{colour}" opacity="{opacity / 255:.2f}"/>'
        )
        shapes += [
            f'<text x="{left + 15}" y="{top + 10 + 13 * line}">{text}</text>'
            for line, text in enumerate(words)
        ]
    return f'<g class="legend">{"".join(shapes)}</g>'


def admissible_picture(drawing: Drawing) -> Markup:
    """The cells as one image, since an element for each would be slow to redraw."""
    place = f'x="{_LEFT}" y="{_TOP}" width="{_SIDE}" height="{_SIDE}"'
    return picture(
        "A cell for each pair of vertices: green if it is admissible, and pale if it is ruled out.",
        f'<image class="cells" data-order="{listed(drawing.placement.order)}" {place} href="{_cells(drawing)}"/>',
        _rows(drawing),
        _legend(drawing),
        LIGHTS,
    )
