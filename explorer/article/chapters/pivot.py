"""Why pivoting on the triangle LP stops at 10/3."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement, product

import numpy as np
from markupsafe import Markup

from pwcc.core.arrays import FloatArray
from pwcc.core.text import number
from pwcc.explorer.article.model import Chapter, Control, Link, Panel, Scene, Text
from pwcc.explorer.article.shapes import Chart, label, line, picture, ticks, vertex

GRID = 50  # LP lengths are tried in steps of one over this
SURE, NEVER = 0.4, 0.6  # the rule of the quick start
# A ratio of two sums is greatest at an extreme ray of the weights' cone, so no other weights need be tried.
_WEIGHTS = {"equal": np.ones((1, 3)), "distances": 1 - np.eye(3), "any": np.eye(3)}


@dataclass(frozen=True)
class Triangle:
    """Three pairs, and what they cost on average, each with the vertex across from it as the pivot."""

    lengths: tuple[float, ...]
    positive: tuple[bool, ...]
    weights: tuple[float, ...]
    pivot_pays: float
    lp_pays: float

    @property
    def ratio(self) -> float:
        """The factor that pivoting loses here."""
        return self.pivot_pays / self.lp_pays if self.lp_pays > 0 else math.inf


def join_chance(lengths: FloatArray, sure: float, never: float) -> FloatArray:
    """The chance of joining a pivot at these LP lengths."""
    return np.where(lengths < sure, 1.0, np.where(lengths < never, 1 - lengths / never, 0.0))


@cache
def _lengths() -> FloatArray:
    steps = [each for each in combinations_with_replacement(range(GRID + 1), 3) if each[2] <= sum(each[:2])]
    return np.asarray(np.transpose(steps) / GRID)


@cache
def worst_triangle(sure: float, never: float, weights: str) -> Triangle:
    """The triangle on which a rule loses most. Each pair is settled, or not, by the vertex across from it."""
    lengths, found = _lengths(), []
    first, second = (np.roll(join_chance(lengths, sure, never), turn, axis=0) for turn in (1, 2))
    both, either = first * second, first + second - first * second
    for positive, ray in product(product((True, False), repeat=3), _WEIGHTS[weights]):
        plus = np.array(positive)[:, None]
        pivot = ray @ np.where(plus, either - both, both)
        lp = ray @ (either * np.where(plus, lengths, 1 - lengths))
        ratios = np.divide(pivot, lp, out=np.where(pivot > 1e-12, np.inf, 0), where=lp > 0).round(9)
        # Of equally bad triangles, the one whose shortest side is longest is the easiest to read.
        at = int(np.argmax(np.where(ratios == ratios.max(), lengths[0], -1)))
        found.append(Triangle(tuple(lengths[:, at]), positive, tuple(ray), pivot[at], lp[at]))
    return max(found, key=lambda triangle: (round(triangle.ratio, 9), triangle.lengths[0]))


def _rule(sure: float, never: float) -> Markup:
    chart = Chart(ticks(0, 0.2, 0.4, 0.6, 0.8, 1), {0: "0", 0.5: "½", 1: "1"}, "Separation x from the pivot")

    def outline(sure: float, never: float) -> list[tuple[float, float]]:
        return [(0, 1), (sure, 1), (sure, 1 - sure / never), (never, 0), (1, 0)]

    return picture(
        f"The chance is 1 below separation {sure}, then falls to 0 at {never}.",
        chart.axes,
        chart.curve(outline(SURE, NEVER), "limit", 1.5),
        chart.curve(outline(sure, never), "good", 3),
        label(chart.at(SURE, 0.8, 8), "the published rule", "start quiet"),
    )


def _drawn(triangle: Triangle) -> Markup:
    corners = np.array([(95, 138), (245, 138), (170, 26)])
    shapes = []
    for side, shift in enumerate([(56, -16), (-56, -16), (0, 20)]):
        ends, positive = np.delete(corners, side, axis=0), triangle.positive[side]
        look, at = "plus" if positive else "minus", ends.mean(axis=0) + shift
        weight = triangle.weights[side]
        shapes += [
            line(ends, look if weight else "grid", 3 if weight else 1.5),
            label(
                at,
                f"{'+' if positive else '−'} pair, weight 1" if weight else "weight 0",
                look * bool(weight),
            ),
            label(at + np.array([0, 16]), f"x = {triangle.lengths[side]:g}", "quiet"),
        ]
    loss = "no limit to the loss" if math.isinf(triangle.ratio) else f"a factor of {triangle.ratio:.2f}"
    return picture(
        f"The worst triangle: {loss}.",
        *shapes,
        *map(vertex, corners, "acb"),
        label((170, 216), loss, "large"),
    )


def figure(sure: float, never: float, weights: str) -> Scene:
    """A rule for joining a pivot, and its worst triangle."""
    worst = worst_triangle(sure, never, weights)
    verdict = {
        "equal": "With equal weights, a bad pair is averaged with two better ones.",
        "any": "**Without the triangle inequality, all the weight can sit on the one pair that fares worst.**",
        "distances": "That is exactly 10/3."
        if math.isclose(worst.ratio, 10 / 3)
        else "**That is worse than 10/3.**",
    }[weights]
    return Scene(
        (
            Panel("Your rule: the chance of joining", _rule(sure, never)),
            Panel("Its worst triangle", _drawn(worst)),
        ),
        f"With each corner as the pivot in turn, the pairs across from them cost {number(worst.pivot_pays, 3)} in all, "
        f"where the LP had paid {number(worst.lp_pays, 3)}. {verdict}",
        Link("Watch the published rule run", "atoms", {"demo": "star-8", "view": "pivots"}),
    )


def text() -> Text:
    """The words around the figure."""
    near, _, far = worst_triangle(SURE, NEVER, "distances").lengths
    return Text(
        f"""
The usual attack is to relax, then round. The **triangle LP** is a linear program that gives each pair a
**separation** $x$ between 0, for together, and 1, for apart. A + pair pays $x$ times its weight, and a − pair $1 - x$
times. In each triangle, no separation may exceed the sum of the other two. Every clustering is a solution, so the LP
costs at most OPT.

To round it, pick a random vertex, the **pivot**, and let others join it. Set that cluster aside, and repeat. In the
published rule, a vertex surely joins if its separation from the pivot is below {SURE}, never joins from {NEVER} on,
and flips a coin in between.

A pivot settles the pair across from it without looking at that pair, so the analysis goes triangle by triangle, and
the guarantee is that of the worst one. The figure searches for it, trying all separations in steps of {1 / GRID:g}.
See if you can find a better rule.
""",
        f"""
Here is the trouble with [the published rule](set:sure={SURE},never={NEVER},weights=distances). If a is the pivot,
then b, at {near:g}, surely joins it, and c, at {far:g}, surely does not. So the + pair b–c is cut, although the LP
paid only {near:g} for it. That is a factor of 1/{near:g}, or 10/3.

[Join less readily](set:sure={SURE},never=0.5,weights=distances), and pairs that paid still less are cut.
[Join more readily](set:sure={SURE},never=0.8,weights=distances), and the figure finds another triangle that is worse.
Uneven weights are to blame: with [equal ones](set:sure=0.2,never=0.8,weights=equal) a better rule exists, and with
[arbitrary ones](set:weights=any) none of these rules has a limit. [](seen:)

An earlier paper by the same authors shows that this rule loses at most 10/3, and that their analysis of pivoting on
this LP gives no less for any other. [](cited:) The new algorithm still runs it first, as a **quick start**: a rough
clustering within a constant factor of OPT. To get further, it changes both the LP and the rounding.
""",
    )


CHAPTER = Chapter(
    "pivot",
    "The old method stops at 10/3",
    "The guarantee of pivoting is that of its worst triangle, and no rule gets that below 10/3. [](cited:)",
    text,
    figure,
    (
        Control("sure", "Always join below", ticks(0, 0.1, 0.2, 0.3, 0.4), SURE),
        Control("never", "Never join from", ticks(0.5, 0.6, 0.7, 0.8), NEVER),
        Control(
            "weights",
            "Weights",
            {"equal": "Equal", "distances": "Distances", "any": "Any"},
            "distances",
            False,
        ),
    ),
    ({"never": 0.5}, {"never": 0.8}, {"never": NEVER, "weights": "any"}),
)
