"""The numbers above every page, and whether the theorem covers them."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from pwcc.core import Run
from pwcc.core.text import number


@dataclass(frozen=True)
class Score:
    """A number of the header, with what it means."""

    name: str
    meaning: str
    value: Callable[[Run], str]


def _ratio(run: Run) -> str:
    if run.rounding is None:
        return "none"
    ratio = run.ratio(run.rounding.cost)
    if ratio > 1e9:
        return "unknown" if math.isinf(ratio) and not run.optimal else number(ratio, 3)
    # Against a bound it is itself a bound, so it is rounded up.
    return f"{ratio:,.3f}" if run.optimal else f"≤ {math.ceil(ratio * 1000) / 1000:,.3f}"


def scores(run: Run | None, *, final: bool = True) -> list[Score]:
    """The rounding's cost, the best cost, the bound and the ratio, under the names that this run has earned."""
    best = "Best found" if run and final and not run.timed_out else "Best so far"
    return [
        Score(
            run.rounding_name if run else "Paper's rounding",
            "The cost of the answer that the paper's algorithm gives: the weight of the pairs that it lets down.",
            lambda run: number(run.rounding.cost, 5) if run.rounding else "aborted",
        ),
        Score(
            "Proven optimum" if run and run.optimal else best,
            "The cost of the cheapest clustering found by any means.",
            lambda run: number(run.cost, 5),
        ),
        Score(
            "Lower bound",
            "No clustering costs less. This is proven, for any weights and settings.",
            lambda run: number(run.lower_bound, 5),
        ),
        Score("Ratio", "The rounding's cost divided by the lower bound.", _ratio),
    ]


@dataclass(frozen=True)
class Badge:
    """A label that opens into its explanation."""

    label: str
    explanation: tuple[str, ...]
    applies: bool = False


_PROMISE = (
    "Fan, Lee and Lee prove that the rounding almost always costs at most 2 + ε times the optimum, given "
    "weights that obey the triangle inequality and the paper's own, astronomically large constants."
)
PROVISIONAL = Badge(
    "Provisional: no theorem",
    (
        _PROMISE,
        "That covers no unfinished run. Until the slow stages end, quick stand-ins feed the later ones, so "
        "pictures and costs may change. The lower bound is proven at every moment.",
    ),
)


def theorem_badge(run: Run) -> Badge:
    """Whether the theorem covers this run, and if not, what is missing."""
    if not run.theorem_obstacles:
        return Badge("Theorem applies", (_PROMISE, run.guarantee), applies=True)
    return Badge("Modified run" if run.modified else "Outside the theorem", (_PROMISE, run.guarantee))
