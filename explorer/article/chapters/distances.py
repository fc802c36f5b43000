"""Where the triangle inequality is used, and what fails without it."""

from itertools import combinations

from markupsafe import Markup

from pwcc.core import Run
from pwcc.core.text import number, power_of_ten
from pwcc.demo_data.catalogue import SIZES
from pwcc.explorer.article.model import Chapter, Control, Link, Panel, Scene, answer, example
from pwcc.explorer.article.shapes import Bar, bars, fit, label, line, picture, vertex

STRETCHES = SIZES["heavy-pairs"]
PAIR = 1, 3  # b and d
_CLAIMED = 32  # the constant of Claim 3.7


def stretched(stretch: int, kappa: str = "practical") -> Run:
    """The five vertices at one set of constants."""
    return example(f"heavy-pairs-{stretch}", constants=kappa)


def excess(run: Run) -> float:
    """The weight of b–d over what the degrees predict. The optimum is one cluster, of atoms that are lone vertices."""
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
        labels.append(label(ends.mean(axis=0), number(weight), "strong"))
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
                "Its weight, over what b and d's totals predict",
                excess(run),
                _CLAIMED,
                55,
                f"Claim 3.7: below {_CLAIMED}",
            ),
            bar(
                "Its weight, over its walks' overlap",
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
    weights = "The weights are distances" if run.instance.pseudometric else "The weights are no distances"
    claim = "**Claim 3.7 is false**" if excess(run) >= _CLAIMED else "Claim 3.7 holds for b–d"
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


def text() -> tuple[str, str]:
    """The words around the figure."""
    most = STRETCHES[-1]
    return (
        f"""
Once walks have spread out, two atoms overlap in proportion to the product of their total + weights. So a good pair
passes only if it is not much heavier than that product predicts. This is where “a heavy pair cannot hide” comes in:
with distances, no pair in a good cluster is {_CLAIMED} times heavier. [Claim 3.7](proved:)

Take the assumption away. The slider lets each weight exceed the shortest path between its ends by a factor, and 1
means distances.
""",
        f"""
At [full stretch](set:stretch={most},kappa=practical), the heavy pairs at e soak up the walks. Little overlap is left
for b and d, the test parts them, and the answer costs {number(answer(stretched(most)))} times OPT. [](seen:)
[The paper's κ](set:stretch={most},kappa=paper) is so large that it hides the damage here. But the claim is false all
the same, and the proof falls with it.

The triangle inequality is at work in four places:

- **The start and the atoms.** It gives the quick start its 10/3, [](cited:) and makes gluing safe.
  [Lemma 3.4](proved:)
- **No bottleneck.** The weight across a cut is a fair share of all that its smaller side has. [Claim 3.6](proved:)
- **No heavy pair**, as above. This also makes a walk's very first step spread it widely. [Claim 3.8](proved:)
- **The sampling error.** A draw can go wrong on a pair u–v that was ruled out, if both are admissible to its first
  seed a. As $w_{{uv}} \\le w_{{ua}} + w_{{av}}$, two pairs that are counted in $W$ can take the blame.
  [Lemma 5.4](proved:)

The rounding does not need it. With arbitrary weights, the problem is as hard to approximate as Minimum Multicut, and
the known factor grows like $\\log n$. [](cited:)
""",
    )


CHAPTER = Chapter(
    "distances",
    "Why the weights must be distances",
    "Without the triangle inequality a good pair can be too heavy for its walks, and the test throws it away.",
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
