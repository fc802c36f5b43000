"""Exercises on why rounding loses up to 2."""

from pwcc.core import Run
from pwcc.core.stages.coverage import ClusterSolution
from pwcc.core.stages.rounding import Rounding
from pwcc.explorer.article.chapters.rounding import RACES, separation
from pwcc.explorer.lessons.model import Finding, Lesson, Step, nearest


def _rounded(run: Run) -> tuple[ClusterSolution, Rounding]:
    assert run.coverage.solution is not None
    assert run.rounding is not None
    return run.coverage.solution, run.rounding


def _half_together(_: Run, run: Run) -> Finding:
    x, apart = separation(run, "r1", "r2")
    evidence = (
        f"In {RACES:,} races they ended apart {apart:.0%} of the time; 2x/(1 + x) is {2 * x / (1 + x):.0%}."
    )
    return Finding(nearest(apart, 1 / 3, 1 / 2, 2 / 3), evidence)


def _nearly_together(_: Run, run: Run) -> Finding:
    x, apart = separation(run, "a1", "a3")
    evidence = f"Here x = {x:.3f}, and in {RACES:,} races they ended apart {apart:.1%} of the time: {apart / x:.2f} x."
    return Finding(nearest(apart / x, 1, 4 / 3, 2), evidence)


def _best_of_many(_: Run, run: Run) -> Finding:
    solution, rounding = _rounded(run)
    average = rounding.costs.mean()
    evidence = (
        f"L is {solution.value:.4g}. The {len(rounding.costs)} roundings average {average:.4g}, and the cheapest "
        f"costs {rounding.cost:.4g}; the lower bound is {run.lower_bound:.4g}."
    )
    return Finding(nearest(rounding.cost, run.lower_bound, average, 2 * solution.value), evidence)


def _never_lucky(_: Run, run: Run) -> Finding:
    solution, rounding = _rounded(run)
    evidence = (
        f"L is {solution.value:.4g} and the best found is {run.cost:.4g}. The cheapest of {len(rounding.costs)} "
        f"roundings costs {rounding.cost:.4g}, and the dearest {rounding.costs.max():.4g}."
    )
    return Finding(0 if rounding.cost <= run.cost else 1, evidence)


LESSON = Lesson(
    "rounding",
    "Why rounding loses up to 2",
    "How a race of clocks turns fractions into a clustering, and what that costs.",
    (
        "Each set rings at a random time, and takes its vertices that are still free.",
        "That cuts a pair at most twice as often as the mix does.",
        "Keeping the cheapest of many races helps often, but not always.",
    ),
    (
        Step(
            {"demo": "tour", "constants": "paper", "u": "r1", "v": "r2"},
            ("support", "race"),
            "In this mix, z, the sets that hold both r1 and r2 have mass ½, so z separates them by x = ½.",
            "How often does the rounding separate r1 and r2?",
            ("A third of the time", "Half the time", "Two thirds of the time"),
            _half_together,
            2,
            "Three sets of equal mass compete: one holds both, one only r1 and one only r2.",
        ),
        Step(
            {"demo": "chain", "u": "a1", "v": "a3"},
            ("support", "race"),
            "For x = ½ the chance of separation was 4/3 times x. Here z keeps a1 and a3 almost wholly together: x, "
            "the small mass that each has alone, is about 0.1.",
            "Now the chance of separation is about…",
            ("x", "4/3 times x", "2 times x"),
            _nearly_together,
            2,
            "The factor is 2/(1 + x), which is close to 2 here.",
        ),
        Step(
            {"demo": "chain"},
            ("support", "result"),
            "If z costs L, one rounding costs at most 2L on average. The algorithm rounds many times and keeps "
            "the cheapest.",
            "Where does the cheapest land?",
            ("At the lower bound", "Near the average", "Near 2L"),
            _best_of_many,
            0,
            "It needs only one race in which no vertex rings alone before its group. On easy instances, the worst "
            "case never shows in the answer.",
        ),
        Step(
            {"demo": "line-graph", "constants": "paper"},
            ("support", "result"),
            "Here z is six overlapping sets of mass ½, plus a trace of each vertex alone.",
            "Does the cheapest of many roundings match the best clustering found?",
            ("Yes", "No"),
            _never_lucky,
            1,
            "Whichever set rings first, the rest follow the same pattern, so repeating cannot help. The loss is real, "
            "though still within the factor 2.",
        ),
    ),
)
