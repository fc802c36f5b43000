"""Exercises on what the cost means."""

from itertools import product

from pwcc.core import Partition, Run, solve_exact
from pwcc.core.arrays import pair_sum
from pwcc.core.text import number
from pwcc.explorer.lessons.model import Finding, Lesson, Step, nearest, vertices


def _optimum(_: Run, run: Run) -> Finding:
    groups = ", ".join("{" + ", ".join(names) + "}" for names in run.clusters)
    return Finding(0 if run.optimal else 1, f"The optimum is {groups}, at a cost of {number(run.cost)}.")


def _enemies(_: Run, run: Run) -> Finding:
    first, last, *others = vertices(run, "b1 b4 b2 b3")
    costs = []
    for sides in product((-1, -2), repeat=len(others)):
        labels = run.best.labels.copy()
        labels[[first, last, *others]] = -1, -2, *sides
        costs.append(run.instance.cost(Partition(labels)))
    evidence = (
        f"Keeping them together costs their weight, {run.instance.weights[first, last]:.3g}. The cheapest split of "
        f"b between them would raise the total from {run.cost:.4g} to {min(costs):.4g}."
    )
    return Finding(0 if run.best.together[first, last] else 1, evidence)


def _cluster_count(_: Run, run: Run) -> Finding:
    positive, negative = (pair_sum(side > 0) for side in (run.instance.positive, run.instance.negative))
    evidence = (
        f"The best clustering has {len(run.best)} clusters and costs {number(run.cost)}. There are {positive:.0f} "
        f"positive pairs against {negative:.0f} negative ones."
    )
    return Finding(nearest(len(run.best), 2, 5, 20), evidence)


def _gap(_: Run, run: Run) -> Finding:
    exact = solve_exact(run.instance, start=run.best)
    evidence = (
        f"An exact search finds nothing below {number(exact.cost)}, and raises the lower bound from "
        f"{number(run.lower_bound)} to {number(exact.lower_bound)}."
    )
    return Finding(nearest(exact.cost, run.lower_bound, (run.lower_bound + run.cost) / 2, run.cost), evidence)


LESSON = Lesson(
    "cost",
    "What the cost means",
    "Cluster six points by hand, and learn what the cost and a lower bound say.",
    (
        "A clustering pays for each + pair that it cuts and each − pair that it joins.",
        "Nobody chooses the number of clusters: the cost does.",
        "A lower bound says how much better any other clustering could be.",
    ),
    (
        Step(
            {"demo": "puzzle"},
            ("bare", "best"),
            "All six points start in one cluster, which lets down every − pair.",
            "Click a point to move it to the next colour. How low can you get the cost?",
            ("You found the optimum", "There is a cheaper one"),
            _optimum,
            0,
            "The pairs a–b, a–c and b–c are one of the contradictory triangles here, so no clustering is free.",
            by_hand=True,
        ),
        Step(
            {"demo": "tour", "u": "b1", "v": "b4"},
            ("bare", "best"),
            "In the group b, the ringed vertices b1 and b4 are a − pair. Each is + with both b2 and b3.",
            "What does the best clustering do with b1 and b4?",
            ("Keeps them together", "Separates them"),
            _enemies,
            0,
            "No pair is decided alone: one − pair is cheaper than the two + pairs that any split would cut.",
        ),
        Step(
            {"demo": "karate"},
            ("bare", "best"),
            "This karate club split in two in real life. Friends are + pairs of weight 1. All others are −, and "
            "weigh the length of the shortest chain of friends between them. Nobody says how many clusters to make.",
            "How many clusters does the best clustering have?",
            ("2", "About 5", "About 20"),
            _cluster_count,
            2,
            "A cluster pays for every two strangers in it, so in a sparse graph only tight groups are worth forming. "
            "The cost chooses the number of clusters.",
        ),
        Step(
            {"demo": "line-graph"},
            ("bare", "best"),
            "A lower bound is a cost that no clustering can beat. Ours comes from a linear program, which may use "
            "fractions of clusters. For these 15 vertices it is 30, and the best clustering found costs 35.",
            "Where is the optimum?",
            ("At the lower bound", "Strictly between", "At the best found"),
            _gap,
            2,
            "A gap says only that one of the two is loose. On the other pages, the scores say “optimum” only once a "
            "proof has closed it.",
        ),
    ),
)
