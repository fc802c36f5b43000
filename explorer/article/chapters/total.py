"""Adding up: from OPT through the LP and the mix to the rounding, on the current run."""

from dataclasses import dataclass

from pwcc.core import Run
from pwcc.core.constants import PaperConstants
from pwcc.core.text import number
from pwcc.explorer.article.model import Chapter, Link, Panel, Scene, Text, answer, example
from pwcc.explorer.article.shapes import Bar, bars


@dataclass(frozen=True)
class Rung:
    """A cost on the way to the answer, and the multiple of OPT that the paper allows it."""

    name: str
    cost: float | None  # `None` if the sampling aborted
    formula: str
    allowed: float


def ladder(run: Run) -> list[Rung]:
    """The four costs. The allowances are those of Lemma 4.1, Theorem 6.1, Lemma 2.4 and Theorem 1.1."""
    accuracy, mix, rounding = PaperConstants.of(run.parameters).accuracy, run.coverage.solution, run.rounding
    return [
        Rung("The small LP", run.relaxation.value, "1 + ε/40", 1 + accuracy),
        Rung("The mix of draws", mix.value if mix else None, "1 + ε/8", 1 + 5 * accuracy),
        Rung(
            "The average rounding", rounding.costs.mean() if rounding else None, "2 + ε/4", 2 + 10 * accuracy
        ),
        Rung(
            "The cheapest rounding", rounding.cost if rounding else None, "2 + ε", 2 + run.parameters.epsilon
        ),
    ]


def _reading(run: Run, unit: str, base: float) -> str:
    if run.rounding is None:
        outcome = "The sampling aborted, so there is nothing to round."
    elif base > 0:
        ratio = run.rounding.cost / base
        outcome = (
            f"The answer costs **{ratio:.2f} times {unit}**, against 2 + ε = {2 + run.parameters.epsilon:g}."
        )
    else:
        outcome = f"The answer costs {number(run.rounding.cost, 4)}, and {unit} is 0, which has no multiples."
    if not run.optimal:
        outcome += " OPT itself is not proven here: it is at least that bound, so the true marks may lie further right."
    if run.theorem_obstacles:
        return f"{outcome} The marks are not promised for this run: {'; '.join(run.theorem_obstacles)}."
    return f"{outcome} Theorem 1.1 applies to this run."


def figure(run: Run) -> Scene:
    """Each cost of a run against its allowance."""
    unit, base = ("OPT", run.cost) if run.optimal else ("the lower bound", run.lower_bound)
    rungs = ladder(run)
    top = 1.03 * max(rungs[-1].allowed * base, *(rung.cost or 0 for rung in rungs)) or 1.0

    def bar(rung: Rung) -> Bar:
        limit = rung.allowed * base
        note = f"Allowed: ({rung.formula}) × {unit} = {number(limit, 4)}"
        if rung.cost is None:
            return Bar(rung.name, "none", 0, "plain", limit / top, note)
        over = bool(rung.cost > limit * (1 + 1e-9))
        value = number(rung.cost, 4) + ", over the mark" * over
        return Bar(rung.name, value, rung.cost / top, "bad" if over else "good", limit / top, note)

    first = Bar(unit[0].upper() + unit[1:], number(base, 4), base / top, "plain")
    return Scene(
        (Panel("Each cost, and a mark at what the paper allows it", bars([first, *map(bar, rungs)])),),
        _reading(run, unit, base),
        Link("Check every step of the proof on this run", "proof"),
    )


def text() -> Text:
    """The words around the figure."""
    games = example("line-graph", constants="paper")
    digits = PaperConstants.of(games.parameters).log10_order
    return Text(
        """
Now run it forwards, and keep the bill.

1. **The small LP** can still choose a nearly optimal clustering, so it costs hardly more than OPT.
   [Lemma 4.1](proved:)
2. **The mix** is made of many draws, each with a little mass. Every vertex must total exactly 1, and by chance some
   get more than others. So all masses are scaled down a little, and what an atom then lacks goes to the cluster that
   is just that atom. This and the sampling error each cost a sliver of OPT. [Theorem 1.2](proved:)
3. **A rounding** at most doubles that on average. [Lemma 2.4](proved:)
4. **The cheapest of many** turns “on average” into “with high probability”, for one more sliver.
   [Theorem 1.1](proved:)

This figure runs any instance: a demo, or data that you have imported. The practical constants draw far less and top
up far more, so a bar may pass its mark. Switch to the paper's, and for distances none should.
""",
        f"""
All the loss but ε is in the rounding. The factor 2 is a guarantee, not a forecast: on the six players' games, the LP
costs {number(games.relaxation.value)}, the best clustering {number(games.cost)} and the answer
{number(answer(games))}. [](seen:) To promise less than 2, one would have to round differently, or use the distances
there too.

The running time is polynomial for each fixed ε, but the order $r$ is in its exponent, and at ε =
{games.parameters.epsilon:g} the paper's $r$ has {int(digits) + 1:,} digits. That is more than any real instance has
vertices, and then the small LP is just the cluster LP over admissible sets of atoms. The explorer solves that one
directly, which works only because its instances are small.
""",
    )


CHAPTER = Chapter(
    "total",
    "Adding up",
    "The LP and the sampling each lose a sliver of OPT, and the rounding at most doubles the sum. "
    "[Theorem 1.1](proved:)",
    text,
    figure,
)
