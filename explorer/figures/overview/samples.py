"""The overview's sampled clusters: a tiny map of the instance for each, with how often it was drawn."""

import math

import numpy as np
from markupsafe import Markup

from pwcc.core.arrays import FloatArray
from pwcc.explorer.figures.overview.plane import LIGHTS, SIZE, Plane, listed, picture
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.stages.samples import main_sets, set_colour

MOST_TILES = 12


def samples_picture(drawing: Drawing) -> Markup:
    """The clusters that cover the most vertices over all draws."""
    samples, atoms, plane = (
        drawing.run.coverage.samples,
        drawing.run.atoms.partition,
        Plane(drawing.placement),
    )
    shares = samples.frequencies
    # Those that cover most, in the order of their vertices: by chance alone, equally likely ones would swap places.
    heaviest = main_sets(samples.sets @ atoms.sizes, shares, MOST_TILES)
    members = {index: np.flatnonzero(samples.sets[index][atoms.labels]) for index in heaviest.tolist()}
    columns = math.ceil(math.sqrt(len(members))) or 1
    rows = math.ceil(len(members) / columns) or 1
    (width, height), tiles = SIZE / (columns, rows), []
    for place, index in enumerate(sorted(members, key=lambda index: members[index].tolist())):
        colour = set_colour(drawing, samples.sets[index][atoms.labels])
        tiles.append(
            f'<g class="tile" data-v="{listed(members[index])}" '
            f'transform="translate({place % columns * width:.1f} {place // columns * height:.1f})">'
            f'<rect x="1.5" y="1.5" width="{width - 3:.1f}" height="{height - 3:.1f}" rx="5"/>'
            f'<g transform="translate(2 {max(0, height - 3 - (width - 4) * SIZE[1] / SIZE[0]):.1f}) '
            f'scale({(width - 4) / SIZE[0]:.3f})">'
            f"{plane.blob(members[index], colour, 12)}"
            f'<use href="#pwcc-map"/>{_spots(plane.points[members[index]], 2.6 * plane.radius)}</g>'
            f'<text x="{width - 5:.1f}" y="13">{_percent(shares[index])}</text></g>'
        )
    dots = "".join(
        f'<circle class="dot" data-v="{vertex}" cx="{x:.0f}" cy="{y:.0f}" r="{plane.radius:.1f}"/>'
        for vertex, (x, y) in enumerate(plane.points.tolist())
    )
    return picture(
        "A small map for each of the main clusters drawn, with its share of the draws.",
        f'<defs>{dots}<g id="pwcc-map" class="map">{_spots(plane.points, 2 * plane.radius)}{LIGHTS}</g></defs>',
        *tiles,
    )


def _spots(points: FloatArray, size: float) -> str:
    """Dots as one path, which is far quicker to draw a dozen times than circles are."""
    path = "".join(f"M{x} {y}h0" for x, y in points.round().astype(int).tolist())
    return f'<path class="spots" stroke-width="{size:.1f}" d="{path}"/>'


def _percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 else "&lt;0.1%"
