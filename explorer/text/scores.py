"""The scale of costs above every page, and whether the theorem covers the run."""

import math
from dataclasses import dataclass

from pwcc.core import Run
from pwcc.core.solvers.certificate import meets_bound
from pwcc.core.text import number

_DIGITS = 5
_MEANINGS = {
    "bound": "No clustering costs less. This is proven, for any weights and settings.",
    "best": "The cost of the cheapest clustering found by any means.",
    "rounding": "The cost of the algorithm's answer: the weight of the pairs that it lets down.",
    "limit": "A rounding up to here is proven to be within 2 + ε of the optimum, with or without the theorem.",
}


@dataclass(frozen=True)
class Mark:
    """One number of the scale, under all the names that it has.

    Attributes:
        kinds: "bound", "best", "rounding" or "limit", for each name.
        place: from 0 at the lower bound to 1 at the scale's end; `None` for a rounding that is not there.
        remark: the rounding's ratio to the optimum.
    """

    kinds: tuple[str, ...]
    name: str
    value: str
    place: float | None
    remark: str = ""

    @property
    def meaning(self) -> str:
        """What each of the names stands for."""
        return " ".join(_MEANINGS[kind] for kind in self.kinds)


def _ratio(run: Run, cost: float) -> str:
    ratio = run.ratio(cost)
    if math.isinf(ratio):
        return ""
    # Against a bound it is itself a bound, so it is rounded up.
    exact = run.optimal and ratio >= 1.001
    shown = round(ratio, 3) if exact else math.ceil(ratio * 1000) / 1000 if ratio < 1e9 else ratio
    return f"{'' if exact else '≤ '}{number(shown, 6 if shown < 1e9 else 3)} × optimum"


def _name(names: list[str]) -> str:
    return " = ".join([names[0], *(name[0].lower() + name[1:] for name in names[1:])])


def scale(run: Run, *, final: bool = True) -> list[Mark]:
    """The lower bound, the best cost, the rounding and 2 + ε times the bound, from the least to the greatest.

    Equal numbers share a mark. The run may be one that has no rounding yet.
    """
    bound, factor = run.cost if run.optimal else run.lower_bound, 2 + run.parameters.epsilon
    best = "Proven optimum" if run.optimal else "Best found" if final and not run.timed_out else "Best so far"
    costs = {"best": (best, run.cost), "bound": ("Lower bound", bound)}
    if rounding := vars(run).get("rounding"):
        costs = {"rounding": (run.rounding_name, rounding.cost)} | costs
    if bound > 0:
        costs["limit"] = "(2 + ε) × bound", factor * bound
    groups: dict[float, list[str]] = {}
    for kind, (_, cost) in costs.items():
        same = (other for other in groups if meets_bound(max(cost, other), min(cost, other)))
        groups.setdefault(next(same, cost), []).append(kind)
    # Numbers that differ must not look the same.
    digits = next((d for d in range(_DIGITS, 17) if len({number(c, d) for c in groups}) == len(groups)), 17)
    low, span = min(groups), max(groups) - min(groups)
    marks = [
        Mark(
            tuple(kinds),
            _name([costs[kind][0] for kind in kinds]),
            number(cost, digits),
            (cost - low) / span if span else 0.0,
            _ratio(run, cost) if "rounding" in kinds and "bound" not in kinds else "",
        )
        for cost, kinds in sorted(groups.items())
    ]
    if rounding is None:
        absent = Mark(("rounding",), run.rounding_name, "aborted" if "rounding" in vars(run) else "…", None)
        marks.insert(len(marks) - (marks[-1].kinds == ("limit",)), absent)
    return marks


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
