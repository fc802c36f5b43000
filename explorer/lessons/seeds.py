"""Exercises on why seeds remove correlation."""

import numpy as np

from pwcc.core import Run
from pwcc.explorer.lessons.model import Finding, Lesson, Step, nearest, vertices


def _strangers(_: Run, run: Run) -> Finding:
    pair, samples = vertices(run, "r2 r5"), run.coverage.samples
    drawn = round(samples.together[tuple(run.atoms.partition.labels[list(pair)])] * samples.count)
    evidence = (
        f"The LP has them {run.relaxation.together[pair]:.0%} together; "
        f"{drawn:,} of {samples.count:,} draws hold both."
    )
    return Finding(1 if drawn else 0, evidence)


def _single_vertices(_: Run, run: Run) -> Finding:
    shares, target = np.diag(run.coverage.samples.together), 1 / run.relaxation.moments.total_mass
    noise = 4 * np.sqrt(target * (1 - target) / run.coverage.samples.count)
    evidence = (
        f"Every vertex is in {shares.min():.1%} to {shares.max():.1%} of the draws; 1/y∅ is {target:.1%}."
    )
    return Finding(0 if np.abs(shares - target).max() < noise else 1, evidence)


def _sampled_value(run: Run) -> float:
    samples = run.coverage.samples
    costs = run.instance.cluster_costs(samples.sets[:, run.atoms.partition.labels])
    return float(run.relaxation.moments.total_mass * samples.frequencies @ costs)


def _more_seeds(before: Run, run: Run) -> Finding:
    first, then, planned = _sampled_value(before), _sampled_value(run), run.relaxation.value
    evidence = (
        f"Scaled to cover each vertex once, they cost {then:.1f}, down from {first:.1f}. "
        f"The LP costs {planned:.4g}."
    )
    return Finding(nearest(then, first, planned, 0), evidence)


def _pinned_down(before: Run, run: Run) -> Finding:
    found = len(run.coverage.samples.sets)
    evidence = f"The draws hold {found} different clusters, down from {len(before.coverage.samples.sets):,}."
    return Finding(nearest(found, 1, 6, 200), evidence)


_ONE_SEED = {"order": 3, "samples": 20_000}

LESSON = Lesson(
    "seeds",
    "Why seeds remove correlation",
    "How a cluster is drawn from a fractional solution, and why it takes seeds.",
    (
        "Separate coins get each vertex right, but pairs wrong.",
        "Each seed pushes the other vertices' chances towards 0 or 1.",
        "With enough seeds, the draws are the linear program's own clusters.",
    ),
    (
        Step(
            {"demo": "tour", "u": "r2", "v": "r5", **_ONE_SEED},
            ("moments", "draw"),
            "On the ring, the linear program (LP) pairs each vertex half with either neighbour, and never puts r2 "
            "with r5. The order is r = 3, so each draw has just one seed.",
            "Do r2 and r5 ever land in one drawn cluster?",
            ("Never", "Sometimes"),
            _strangers,
            1,
            "Given the seed r1, each has chance ½. The LP means one or the other: their fates are linked, or "
            "correlated, and separate coins cannot know that. A second seed at r2 or r5 would settle both.",
        ),
        Step(
            {"demo": "line-graph", **_ONE_SEED},
            ("moments", "shares"),
            "Here the LP mixes six overlapping clusters, each with mass ½, so their total mass y∅ is 3. A perfect "
            "sampler would put each vertex in 1/y∅ of the draws. Ours still has one seed, and gets pairs wrong.",
            "Does it get single vertices right?",
            ("Yes, up to sampling noise", "No, they are off too"),
            _single_vertices,
            0,
            "That is Lemma 5.2, and it holds at any order. Only the relations between vertices suffer, and those are "
            "what the cost is made of.",
        ),
        Step(
            {"demo": "line-graph", **_ONE_SEED},
            ("marginals", "marginals"),
            "Each point is a pair; on the dashed line, it is drawn together as often as the LP says. Pairs off the "
            "line make the drawn clusters, taken together, dearer than the LP's. We will raise the order r from 3 "
            "to 40, which allows 38 seeds.",
            "What happens to the cost of the draws?",
            ("It stays put", "It nears the LP's cost", "It nears zero"),
            _more_seeds,
            1,
            "The points have moved towards the line, and the cost is made of nothing but pairs.",
            {"order": 40},
        ),
        Step(
            {"demo": "line-graph", "order": 40, "samples": 20_000},
            ("marginals", "draws"),
            "Even at r = 40, some draws stop after a seed or two and give stray clusters. We will switch to the "
            "paper's order, a number with thousands of digits.",
            "How many different clusters are drawn then?",
            ("One", "Six", "Hundreds"),
            _pinned_down,
            1,
            "With enough seeds every chance is 0 or 1 and no coin is flipped: the sampler returns exactly the LP's "
            "own clusters.",
            {"order": None, "samples": None, "constants": "paper"},
        ),
    ),
)
