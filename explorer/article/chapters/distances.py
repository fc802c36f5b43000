"""Where the triangle inequality is used, and what fails without it."""

from itertools import combinations

import numpy as np
from markupsafe import Markup

from pwcc.core import Run
from pwcc.core.text import number, power_of_ten
from pwcc.demo_data.catalogue import SIZES
from pwcc.explorer.article.model import Chapter, Control, Link, Panel, Scene, Text, answer, example
from pwcc.explorer.article.shapes import Bar, bars, fit, label, line, picture, vertex

STRETCHES = SIZES["heavy-pairs"]
PAIR = 1, 3  # b and d
_CLAIMED = 32  # the constant of Claim 3.7


def stretched(stretch: int, kappa: str = "practical") -> Run:
    """The five vertices at one set of constants."""
    return example(f"heavy-pairs-{stretch}", constants=kappa)


def excess(run: Run) -> float:
    """The weight of b–d over its even overlap. The optimum is one cluster, of atoms that are lone vertices."""
    degree = run.walk.degree
    return float(run.instance.weights[PAIR] * degree.sum() / degree[list(PAIR)].prod())


def _graph(run: Run) -> Markup:
    instance, places = run.instance, fit(run.instance.coordinates, 18)
    strokes, labels = [], []
    for pair in combinations(range(instance.n), 2):
        ends, weight = places[list(pair)], instance.signed[pair]
        if pair == PAIR:
            strokes.append(line(ends, "bad wide" if run.lost_pairs[pair] else "good wide", 16))
        strokes.append(line(ends, "plus" if weight > 0 else "minus", 1 + abs(weight) ** 0.38))
        middle, words = ends.mean(axis=0), number(weight)
        half = np.array([3 * len(words) - 3, 0])
        labels += [line([middle - half, middle + half], "blank", 17), label(middle, words, "strong")]
    return picture(
        "Five vertices with their weights. Only c–d is a − pair, and b–d is highlighted.",
        *strokes,
        *labels,
        *map(vertex, places, instance.names),
    )


def _chain(run: Run) -> Markup:
    needed, log10_kappa = 10 ** run.admissible.log10_needed[PAIR], run.admissible.log10_kappa
    ratio, promised = answer(run) / run.cost, 2 + run.parameters.epsilon

    def bar(name: str, value: float, limit: float | None, top: float, note: str) -> Bar:
        look = "bad" if limit is not None and value >= limit else "good"
        return Bar(name, number(value, 3), value / top, look, limit and limit / top, note)

    factor = 10**log10_kappa if run.parameters.constants == "practical" else None
    return bars(
        [
            bar(
                "Its weight, over its even overlap",
                excess(run),
                _CLAIMED,
                55,
                f"Claim 3.7: below {_CLAIMED}",
            ),
            bar(
                "Its weight, over its real overlap",
                needed,
                factor,
                55,
                f"The test: below κ = {power_of_ten(log10_kappa)}",
            ),
            bar(
                "The answer's cost, over OPT", ratio, promised, 55, f"The goal: at most 2 + ε = {promised:g}"
            ),
        ]
    )


def figure(stretch: int, kappa: str) -> Scene:
    """The five vertices, with weights that exceed their detours by at most a factor."""
    run = stretched(stretch, kappa)
    weights = "The weights are distances" if run.instance.pseudometric else "The weights are not distances"
    claim = "**Without them, Claim 3.7 fails**" if excess(run) >= _CLAIMED else "Claim 3.7 holds for b–d"
    test = "**rules out b–d**" if run.lost_pairs[PAIR] else "keeps b–d"
    return Scene(
        (
            Panel("The optimum joins all five", _graph(run)),
            Panel("What happens to the pair b–d", _chain(run)),
        ),
        f"{weights}. {claim}. The test {test}, and the answer costs {number(answer(run))} "
        f"where OPT is {number(run.cost)}.",
        Link(
            "See what rests on the claim",
            "proof",
            {"demo": f"heavy-pairs-{stretch}", "constants": kappa, "view": "claim-3.7"},
        ),
    )


def text() -> Text:
    """The words around the figure."""
    most = STRETCHES[-1]
    return Text(
        f"""
One gap is left. Once the sand has spread evenly over a cluster, B's share of it is the same everywhere. So the
overlap of A and B is A's heap times B's share of all the sand: call that their **even overlap**. To pass, a pair must
not be much heavier than that.

This is where “a heavy pair cannot hide” comes in. If A–B is heavy, the rest of the cluster has heavy pairs with A or
B, at least half of that weight is +, and so their heaps are large too. With distances, a pair in a good cluster
weighs less than {_CLAIMED} times its even overlap. [Claim 3.7](proved:)

Take the assumption away. The slider lets each weight exceed the shortest path between its ends by a factor, and 1
means distances.
""",
        f"""
At [full stretch](set:stretch={most},kappa=practical), nearly all the sand belongs to the heavy pairs at e. Little
overlap is left for b and d, the test parts them, and the algorithm pays {number(answer(stretched(most)))} times OPT.
[](seen:) [The paper's κ](set:stretch={most},kappa=paper) is so large that it hides the damage on these five vertices,
but the claim still fails, and the proof with it. Nor is that likely to be mended: with arbitrary weights the problem
is as hard to approximate as Minimum Multicut, for which the known factor grows like the logarithm of the number of
vertices. [](cited:)

The triangle inequality has three more jobs. The rounding is not one of them.

- **It makes the start work.** It gives the quick start its 10/3, [](cited:) and it is used to show that gluing is
  safe. [Lemma 3.4](proved:)
- **It rules out bottlenecks.** Each pair on the smaller side of a cut has a detour through the other side, so the
  weight across the cut is at least a third of all the weight at the smaller side. [Claim 3.6](proved:)
- **It ties the sampling error to $W$.** The coins can put $u$ and $v$ in one draw even if the test ruled them out, as
  long as each is admissible to the first seed $a$. That pair is not counted in $W$. But
  $w_{{uv}} \\le w_{{ua}} + w_{{av}}$, so its error can be charged to two pairs that are. [Lemma 5.4](proved:)
""",
    )


CHAPTER = Chapter(
    "distances",
    "Why the weights must be distances",
    "Without the triangle inequality a good pair can be too heavy for its walks, and the test throws it away. "
    "[](seen:)",
    text,
    figure,
    (
        Control("stretch", "Stretch", {size: f"× {size}" for size in STRETCHES}, 1),
        Control(
            "kappa", "Constants", {"practical": "Practical", "paper": "Paper"}, "practical", slider=False
        ),
    ),
    ({"stretch": 10}, {"stretch": STRETCHES[-1]}, {"kappa": "paper"}),
)
