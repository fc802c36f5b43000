"""Exercises on how a walk rules pairs out."""

import math

from pwcc.core import Run
from pwcc.core.arrays import pair_sum
from pwcc.core.text import number, power_of_ten
from pwcc.explorer.lessons.model import Finding, Lesson, Step, vertices


def _atoms(run: Run, names: str) -> tuple[int, ...]:
    return tuple(int(run.atoms.partition.labels[vertex]) for vertex in vertices(run, names))


def _answer(run: Run) -> str:
    assert run.rounding is not None
    return number(run.rounding.cost, 4)


def _stays_home(_: Run, run: Run) -> Finding:
    home = run.walk.distribution[_atoms(run, "a1")[0], list(_atoms(run, "a1 a2 a3 a4"))].sum()
    choice = 0 if home < 0.5 else 1 if home < 1 - 1e-9 else 2
    return Finding(choice, f"The walk from a1 ends in its own square with chance {home:.0%}.")


def _neighbours(before: Run, run: Run) -> Finding:
    pair = _atoms(run, "r1 r2")
    evidence = (
        f"Γ for r1 and r2 goes from {before.walk.gamma[pair]:.3g} to {run.walk.gamma[pair]:.3g}, against "
        f"w = {run.admissible.weight[pair]:.3g}. The algorithm's answer goes from a cost of {_answer(before)} to "
        f"{_answer(run)}."
    )
    return Finding(0 if run.admissible.matrix[pair] else 1, evidence)


def _diluted(before: Run, run: Run) -> Finding:
    pair, lost = _atoms(run, "a1 a3"), int(pair_sum(run.lost_pairs))
    evidence = (
        f"Γ for a1 and a3 goes from {before.walk.gamma[pair]:.3g} to {run.walk.gamma[pair]:.3g}. {lost} pairs of "
        f"the best clustering are lost, and the algorithm's answer goes from a cost of {_answer(before)} to "
        f"{_answer(run)}."
    )
    return Finding(1 if lost else 0, evidence)


def _at_the_papers_factor(_: Run, run: Run) -> Finding:
    pairs, kept = math.comb(len(run.atoms.partition), 2), len(run.admissible.pairs)
    evidence = (
        f"With κ = {power_of_ten(run.admissible.log10_kappa)}, {kept} of the {pairs} pairs are admissible."
    )
    return Finding(0 if kept == pairs else 1 if 2 * kept > pairs else 2, evidence)


LESSON = Lesson(
    "walk",
    "How a walk rules pairs out",
    "How overlapping walks pick the pairs that may share a cluster, and how that goes wrong.",
    (
        "Walks from one good cluster end in the same places.",
        "A pair is ruled out if its weight is large beside the overlap of its walks.",
        "With a small factor, too short a walk and too long a one both lose good pairs.",
    ),
    (
        Step(
            {"demo": "chain", "u": "a1"},
            ("bare", "spread"),
            "A walk starts at the ringed vertex a1. It takes one step along a + pair, then t = 2 lazy steps.",
            "How likely is it to end inside its own square a?",
            ("Less than half", "Likely, but not sure", "Sure"),
            _stays_home,
            1,
            "Press Play to watch. Only one + pair leads out of the square, so little of the walk leaks away.",
        ),
        Step(
            {"demo": "tour", "u": "r1", "v": "r2"},
            ("margin", "margin"),
            "With κ = 8, the ring neighbours r1 and r2 pass the test w < κΓ. We will cut the walk to t = 0, a single "
            "step.",
            "Are r1 and r2, a + pair, still admissible?",
            ("Yes", "No"),
            _neighbours,
            1,
            "After one step the two walks have swapped places or gone opposite ways, and never meet. Lazy steps are "
            "what lets them overlap.",
            {"walk_length": 0},
        ),
        Step(
            {"demo": "chain"},
            ("margin", "margin"),
            "If a short walk can lose good pairs, a long one sounds safe. We will go from t = 2 to the paper's 297, "
            "and keep κ = 8.",
            "Are all pairs inside the four squares still admissible?",
            ("Yes", "No, some are lost"),
            _diluted,
            1,
            "The total of Γ never changes. A long walk spreads it over the whole chain, and too little is left "
            "inside each square.",
            {"walk_length": 297},
        ),
        Step(
            {"demo": "chain", "walk_length": 297},
            ("margin", "margin"),
            "The paper makes up for that leak with a larger κ, enough for the worst case at each of the steps. We "
            "will switch to its constants.",
            "How many pairs does the test rule out then?",
            ("None", "A few", "Most"),
            _at_the_papers_factor,
            0,
            "That κ does not grow with the instance, which is all the theorem needs. At any size one can draw, it "
            "admits whatever the walks connect.",
            {"constants": "paper"},
        ),
    ),
)
