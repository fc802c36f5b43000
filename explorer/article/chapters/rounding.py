"""Rounding a mix loses at most 2."""

from functools import cache
from typing import Any

import numpy as np
from markupsafe import Markup

from pwcc.core import Run
from pwcc.core.stages.rounding import race
from pwcc.explorer.article.model import Chapter, Control, Link, Panel, Scene, Text, example
from pwcc.explorer.article.shapes import Chart, box, label, picture, ticks, vertex

RACES = 4000
# + pairs that real mixes part by more and more: a demo, its parameters and the pair.
PAIRS: dict[int, tuple[str, dict[str, Any], str, str]] = {
    1: ("chain", {"epsilon": 0.2}, "a1", "a3"),
    2: ("chain", {}, "a1", "a3"),
    3: ("tour", {}, "b1", "b2"),
    4: ("tour", {"constants": "paper"}, "r1", "r2"),
    5: ("line-graph", {"order": 3}, "12", "14"),
    6: ("tour", {}, "b3", "r4"),
}


def separation(run: Run, u: str, v: str) -> tuple[float, float]:
    """How far a run's mix parts a pair, and the share of fresh races that part it."""
    mix = run.coverage.solution
    assert mix is not None
    sets = mix.sets[:, [run.instance.names.index(u), run.instance.names.index(v)]]
    sets, masses = sets[sets.any(axis=1)], mix.masses[sets.any(axis=1)]
    clocks = np.random.default_rng(run.seed).standard_exponential((RACES, len(sets))) / masses
    apart = np.mean([np.ptp(race(sets, row)) > 0 for row in clocks])
    return float(1 - masses @ sets.all(axis=1)), float(apart)


@cache
def measured(pair: int) -> tuple[float, float]:
    """`separation` for one of `PAIRS`."""
    demo, parameters, u, v = PAIRS[pair]
    return separation(example(demo, **parameters), u, v)


def _masses(x: float) -> Markup:
    left, unit = 44, 280 / (1 + x)
    edges = left + unit * np.array([0, x, 1, 1 + x])
    shapes = [vertex((20, 88), "u"), vertex((20, 132), "v")]
    for part, (top, height, look) in enumerate([(68, 40, "bad"), (68, 84, "good"), (112, 40, "bad")]):
        shapes.append(
            box(edges[part], top, max(edges[part + 1] - edges[part] - 1.5, 0), height, f"{look} soft")
        )
    if x < 0.99:
        shapes.append(label((left + 140, 110), f"both: {1 - x:.2f}", "strong"))
    return picture(
        f"Sets of mass {1 - x:.2f} hold both vertices. Sets of mass {x:.2f} hold only u, and as much only v.",
        *shapes,
        label((left, 54), f"only u: {x:.2f}", "start bad strong"),
        label((edges[3], 168), f"only v: {x:.2f}", "end bad strong"),
        label((left + 140, 208), "The first of these to come up decides.", "quiet"),
    )


def _chances(x: float, apart: float) -> Markup:
    chart = Chart(ticks(0, 0.25, 0.5, 0.75, 1), {0: "0", 0.5: "50%", 1: "100%"}, "Separation x in the mix")
    return picture(
        "The chance of a cut lies between x and 2x, and nears 2x as x nears 0.",
        chart.axes,
        chart.curve([(0, 0), (1, 1)], "limit", 1.5),
        chart.curve([(0, 0), (0.5, 1)], "limit", 1.5),
        chart.curve(((each, 2 * each / (1 + each)) for each in np.linspace(0, 1, 41)), "bad"),
        label(chart.at(0.56, 0.5), "x: no loss", "start"),
        label(chart.at(0.41, 0.9), "2x", "end"),
        chart.mark(x, apart, f"{apart:.0%}", "bad"),
    )


def figure(pair: int) -> Scene:
    """One + pair under the clocks."""
    (demo, parameters, u, v), (x, apart) = PAIRS[pair], measured(pair)
    return Scene(
        (
            Panel("The mass of the sets that hold u or v", _masses(x)),
            Panel("How often they are cut", _chances(x, apart)),
        ),
        f"The mix separates this + pair by x = {x:.2f}. The formula says that it is cut {2 * x / (1 + x):.0%} "
        "of the time, "
        f"**{2 / (1 + x):.2f} times what the mix paid for**. In {RACES:,} real races it was {apart:.0%}.",
        Link(
            "Watch a race for this pair",
            "rounding",
            {"demo": demo, **parameters, "u": u, "v": v, "view": "race"},
        ),
    )


def text() -> Text:
    """The words around the figure."""
    return Text(
        """
A mix is easy to round. Let its sets race: draw them one after another, each with a chance in proportion to its mass.
(The paper gives each a clock that rings at an exponential time, which comes to the same.) When a set comes up, those
of its vertices that are still free become a cluster.

Follow one pair, u and v, which the mix separates by $x$. Sets of total mass $1 - x$ hold both. Each vertex needs a
mass of 1, so another $x$ holds only u, and another $x$ only v. The first of all these to come up decides.
""",
        r"""
So the pair is cut with chance

$$\frac{x + x}{(1 - x) + x + x} = \frac{2x}{1 + x} \le 2x .$$

That is where the 2 comes from: *either* end can be taken away. It is worst for a + pair that is
[almost wholly together](set:pair=1). A − pair is joined no more often than the mix paid for. So on average the
clustering costs at most twice the mix, whatever the weights are. [Lemma 2.4](proved:)

All that is left is to find a mix that costs hardly more than OPT, without writing down every set.
""",
    )


CHAPTER = Chapter(
    "rounding",
    "Rounding it loses at most 2",
    "Let the sets race. Either end of a pair can be taken first, so it is cut at most twice as often as the mix says. "
    "[Lemma 2.4](proved:)",
    text,
    figure,
    (
        Control(
            "pair",
            "The mix has the pair",
            dict(
                zip(
                    PAIRS,
                    (
                        "barely apart",
                        "nearly together",
                        "mostly together",
                        "half together",
                        "mostly apart",
                        "apart",
                    ),
                    strict=True,
                )
            ),
            4,
        ),
    ),
    ({"pair": 3}, {"pair": 1}),
    lesson="rounding",
)
