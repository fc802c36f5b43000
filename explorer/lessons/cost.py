"""Lesson 1: what the cost means."""

from itertools import product

from pwcc.core import Partition, Run, solve_exact
from pwcc.core.arrays import pair_sum
from pwcc.core.text import number
from pwcc.explorer.lessons.model import Finding, Lesson, Step, nearest, vertices


def _sacrifice(_: Run, run: Run) -> Finding:
    paid = [run.instance.disagreements(run.best)[vertices(run, pair)] for pair in ("a b", "b c", "a c")]
    costs = [number(run.instance.cost(Partition(labels))) for labels in ([0, 1, 1], [0, 0, 1], [0, 0, 0])]
    return Finding(
        paid.index(True), "Cutting a–b costs {}, cutting b–c costs {}, joining a–c costs {}.".format(*costs)
    )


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
        f"The lower bound is {number(run.lower_bound)}. An exact search finds nothing below {number(exact.cost)}, "
        f"and proves that no clustering costs less than {number(exact.lower_bound)}."
    )
    return Finding(nearest(exact.cost, run.lower_bound, (run.lower_bound + run.cost) / 2, run.cost), evidence)


LESSON = Lesson(
    "cost",
    "What the cost means",
    "Triangles that must cost something, and what a lower bound says.",
    (
        Step(
            {"demo": "triangle"},
            ("signs", "best"),
            "A + pair wants to share a cluster and a − pair does not. A clustering pays the weight of every pair it "
            "lets down. Here a–b (weight 3) and b–c (weight 4) are +, but a–c (weight 5) is −.",
            "Not all three can be satisfied. Which does the best clustering let down?",
            ("a–b", "b–c", "a–c"),
            _sacrifice,
            0,
            "Two + pairs and a − pair always cost something. An instance is a tangle of such triangles, and OPT is "
            "the least total that untangles it.",
        ),
        Step(
            {"demo": "tour", "u": "b1", "v": "b4"},
            ("signs", "best"),
            "In the group b, the ringed vertices b1 and b4 are a − pair. Each is + with both b2 and b3.",
            "What does the best clustering do with b1 and b4?",
            ("Keeps them together", "Separates them"),
            _enemies,
            0,
            "No pair is decided alone: one − pair is cheaper than the two + pairs that any split would cut.",
        ),
        Step(
            {"demo": "karate"},
            ("signs", "best"),
            "This karate club split in two in real life. Friends are + pairs, and everyone else is −. Nobody tells "
            "the algorithm how many clusters to make.",
            "How many clusters does the best clustering have?",
            ("2", "About 5", "About 20"),
            _cluster_count,
            2,
            "A cluster pays for every two strangers in it, so in a sparse graph only tight groups are worth forming. "
            "The cost chooses the number of clusters.",
        ),
        Step(
            {"demo": "line-graph"},
            ("signs", "best"),
            "Above the page are three numbers: the paper's rounding, the best clustering found, and a lower bound "
            "that no clustering can beat. The bound comes from a linear program, which may use fractions of clusters.",
            "Here the bound and the best found differ. Where is OPT?",
            ("At the lower bound", "Strictly between", "At the best found"),
            _gap,
            2,
            "A gap says only that one of the two is loose. The scores above say “optimum” only after a proof: "
            "press “Prove the optimum” to run that search yourself.",
        ),
    ),
)
