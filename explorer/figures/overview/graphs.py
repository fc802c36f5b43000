"""The overview's three graphs: the atoms, the positive graph between them, and the rounding."""

import numpy as np
from markupsafe import Markup
from PIL.ImageColor import getrgb

from pwcc.core import Partition
from pwcc.core.arrays import IntArray
from pwcc.explorer.figures.overview.plane import LIGHTS, Plane, lines, listed, picture
from pwcc.explorer.figures.parts import graph, style
from pwcc.explorer.figures.parts.drawing import Drawing


def atoms_picture(drawing: Drawing) -> Markup:
    """The vertices and their + pairs, with a patch behind each atom of several."""
    placement, plane, atoms = drawing.placement, Plane(drawing.placement), drawing.run.atoms.partition
    signed = placement.instance.signed
    return picture(
        "The vertices with their + pairs, and a patch behind each atom of several vertices.",
        plane.blobs(atoms),
        plane.edges((signed < 0) & placement.reference.together, "minus", 0.8),
        plane.edges(signed > 0, "plus", 0.8),
        plane.dots(graph.cluster_look(placement, atoms)["color"]),
        LIGHTS,
    )


def positive_graph_picture(drawing: Drawing) -> Markup:
    """The atoms, their links, and where the walk from the selected one ends."""
    run, plane, atoms = drawing.run, Plane(drawing.placement), drawing.run.atoms.partition
    centres = atoms.membership @ plane.points / atoms.sizes[:, None]
    weights, chances = run.walk.positive, run.walk.distribution[drawing.walk_start]
    links = np.argwhere(np.triu(weights) > 0)
    widths = 1.2 + 2.5 * weights[tuple(links.T)] / (weights.max() or 1)
    radii = np.minimum(plane.radius * np.sqrt(atoms.sizes), 22)
    never, likeliest = (np.array(getrgb(colour)) for _, colour in style.CHANCE)
    shades = never + np.sqrt(chances / (chances.max() or 1))[:, None] * (likeliest - never)
    nodes = (
        f'<circle class="dot{" start" * (atom == drawing.walk_start)}" data-v="{listed(members)}" cx="{x:.1f}" '
        f'cy="{y:.1f}" r="{radii[atom]:.1f}" fill="#{bytes(shades[atom].astype(np.uint8)).hex()}"/>'
        for atom, (members, (x, y)) in enumerate(zip(atoms.clusters, centres.tolist(), strict=True))
    )
    return picture(
        "One node for each atom, greener where a walk from the outlined atom is likelier to end.",
        lines(centres, links, _heaviest_pairs(drawing, links), widths, "plus"),
        *nodes,
        plane.labels(centres, [style.shortened(name, 13) for name in drawing.atom_names], radii),
        LIGHTS,
    )


def _heaviest_pairs(drawing: Drawing, links: IntArray) -> IntArray:
    """For each link between two atoms, the + pair of vertices that adds most to it."""
    positive, labels = drawing.run.instance.positive, drawing.run.atoms.partition.labels
    pairs = np.argwhere(positive > 0)
    pairs = pairs[np.argsort(positive[tuple(pairs.T)], kind="stable")]
    heaviest = np.zeros((len(drawing.leaders), len(drawing.leaders), 2), dtype=np.int64)
    heaviest[tuple(labels[pairs].T)] = pairs  # The last one written stays.
    return np.asarray(heaviest[tuple(links.T)])


def rounding_picture(drawing: Drawing) -> Markup:
    """The rounding's clusters, or the bare vertices if the sampling aborted."""
    if (rounding := drawing.run.rounding) is None:
        dots = Plane(drawing.placement).dots([style.FREE] * drawing.run.instance.n)
        return picture("The vertices, unclustered.", dots, LIGHTS)
    return clustering_picture(drawing, rounding.partition)


def clustering_picture(drawing: Drawing, clusters: Partition) -> Markup:
    """Any clustering of the run's instance, with the pairs that it pays for."""
    run, placement, plane = drawing.run, drawing.placement, Plane(drawing.placement)
    paid = run.instance.disagreements(clusters)
    return picture(
        "The clusters, with a line for each pair that they let down.",
        plane.blobs(clusters),
        plane.edges(paid & (run.instance.signed > 0), "plus"),
        plane.edges(paid & (run.instance.signed < 0), "minus"),
        plane.dots(graph.cluster_look(placement, clusters)["color"]),
        LIGHTS,
    )
