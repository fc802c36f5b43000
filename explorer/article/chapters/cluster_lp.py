"""The cluster LP is stronger, but has a variable for every set."""

import math

import numpy as np
from markupsafe import Markup

from pwcc.core import Run
from pwcc.core.arrays import FloatArray
from pwcc.core.text import number, power_of_ten
from pwcc.demo_data.catalogue import SIZES
from pwcc.explorer.article.model import Chapter, Control, Link, Panel, Scene, Text, example
from pwcc.explorer.article.shapes import Chart, fit, label, line, picture, ticks, vertex

_NAMES = {"triangle": "Triangle LP", "cluster": "Cluster LP"}
_MOST = max(SIZES["star"])


def star(leaves: int) -> Run:
    """At the paper's constants, no pair of a star is ruled out, so the run's LP is the whole cluster LP."""
    return example(f"star-{leaves}", constants="paper")


def lengths(leaves: int, lp: str) -> FloatArray:
    """How far one of the two LPs parts each pair."""
    run = star(leaves)
    return np.asarray(run.certificate.triangle.distances if lp == "triangle" else 1 - run.relaxation.together)


def value(leaves: int, lp: str) -> float:
    """What one of the two LPs costs."""
    return round(star(leaves).instance.fractional_cost(1 - lengths(leaves, lp)), 6)


def _star(leaves: int, lp: str) -> Markup:
    hub, *rim = fit(star(leaves).instance.coordinates, 16 if leaves > 4 else 40)
    paid = lengths(leaves, lp)[0, 1:].round(6) + 0.0
    return picture(
        "A hub with a + pair to each leaf. In each leaf is its separation from the hub.",
        *(line([hub, leaf], "grid", 1.5) for leaf in rim),
        *(line([hub, leaf], "plus", 7 * (1 - x)) for leaf, x in zip(rim, paid, strict=True)),
        *(vertex(leaf, "½" if x == 0.5 else number(x, 2)) for leaf, x in zip(rim, paid, strict=True)),
        vertex(hub, "hub", 20),
    )


def _values(leaves: int, lp: str) -> Markup:
    chart, look = Chart(ticks(0, 5, 10, 15, 20), ticks(0, 5, 10, 15, 20, 25), "Leaves"), "good"
    if lp == "triangle":
        look = "bad"
    return picture(
        f"The {_NAMES[lp]} and OPT against the number of leaves.",
        chart.axes,
        chart.curve(((size, star(size).cost) for size in SIZES["star"]), "plain wide", 9),
        chart.curve(((size, value(size, lp)) for size in SIZES["star"]), look),
        label(chart.at(14, star(_MOST).cost * 14 / _MOST, -14, -14), "OPT", "strong"),
        label(chart.at(16, value(_MOST, lp) * 16 / _MOST, 12, 28), _NAMES[lp], f"{look} strong"),
        chart.mark(leaves, value(leaves, lp), number(value(leaves, lp)), look),
    )


def figure(leaves: int, lp: str) -> Scene:
    """A star, as one of the two LPs sees it."""
    run, cost = star(leaves), value(leaves, lp)
    variables = math.comb(run.instance.n, 2) if lp == "triangle" else 2**run.instance.n - 1
    gap = f"**is {run.cost / cost:.2f} times as much**" if run.cost > cost else "is the same"
    settings = {"demo": f"star-{leaves}", "constants": "paper"}
    return Scene(
        (
            Panel("Each leaf's separation from the hub", _star(leaves, lp)),
            Panel("The LP's cost against OPT", _values(leaves, lp)),
        ),
        f"With {leaves} leaves, the {lp} LP pays {number(cost)}. OPT, at {number(run.cost)}, {gap}. "
        f"This LP has {variables:,} variables.",
        Link("Open this star", "atoms", settings | {"view": "pivots"})
        if lp == "triangle"
        else Link("Open this star", "relaxation", settings),
    )


def text() -> Text:
    """The words around the figure."""
    return Text(
        f"""
Pivoting is one obstacle, and the triangle LP is another: it can be fooled before any rounding starts. Take a star,
with a hub that likes every leaf, leaves that all dislike each other, and every weight 1. The LP separates each leaf
from the hub by ½, which lets it separate the leaves from each other fully. So with {_MOST} leaves it pays
{number(value(_MOST, "triangle"))}. A real clustering can do no better than give the hub one leaf, and pays
{number(star(_MOST).cost)}.
""",
        f"""
The **cluster LP** closes the loophole by talking about whole clusters. It gives every set of vertices a **mass**
between 0 and 1, which says how much of that cluster to use. The sets that hold any one vertex must have a total mass
of 1. A pair's separation is 1 minus the total mass of the sets that hold both, and it pays as before. We will call
such a solution a **mix** of clusters.

[Switch to it.](set:lp=cluster,leaves={_MOST}) The hub has only one unit of mass to spend. It can be half with each of
{_MOST} leaves only in sets that hold many leaves at once, and those pay for their − pairs. Here the LP's cost rises
all the way to OPT. [](seen:)

The price is a variable for every set: {power_of_ten(100 * math.log10(2))} of them for 100 vertices. Before we deal
with that, let us see what a mix would be worth.
""",
    )


CHAPTER = Chapter(
    "cluster-lp",
    "A stronger LP, far too large",
    "An LP over whole clusters is much harder to fool, but it has a variable for every set.",
    text,
    figure,
    (
        Control("lp", "Linear program", _NAMES, "triangle", slider=False),
        Control("leaves", "Leaves", ticks(*SIZES["star"]), 8),
    ),
    ({"leaves": _MOST}, {"lp": "cluster"}),
)
