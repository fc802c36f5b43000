"""The factor 10/3 of one LP-pivot run, which §3 takes from the authors' earlier paper."""

import numpy as np

from pwcc.core.arrays import FloatArray, pair_sum
from pwcc.core.checks.definitions.initial import costs_of, simulate
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.intervals import CONFIDENCE, mean_interval
from pwcc.core.checks.measuring import Formula
from pwcc.core.checks.results import Check
from pwcc.core.instance import Instance
from pwcc.core.stages.initial import join_chances
from pwcc.core.text import count


def _cost_range(instance: Instance, chances: FloatArray) -> tuple[float, float]:
    """Bounds on the cost of any run, from the pairs that every run treats alike."""
    possible, sure = (chances > 0).astype(np.float32), (chances == 1).astype(np.float32)
    can_join = possible @ possible > 0
    pivots_of_either = np.add.outer(possible.sum(axis=1), possible.sum(axis=1)) - possible @ possible
    can_part = sure @ sure < pivots_of_either
    least = pair_sum(instance.positive * ~can_join + instance.negative * ~can_part)
    return least, pair_sum(instance.positive * can_part + instance.negative * can_join)


def expected_start(evidence: Evidence) -> Check:
    """The mean cost of fresh LP-pivot runs against the optimum."""
    run, bound = evidence.run, evidence.times_optimum(10 / 3)
    formula = Formula("E[cost of one pivot run] ≤ 10/3 · OPT", [evidence.pseudometric, evidence.lp_pivot])
    if evidence.lp_pivot.met and (distances := run.certificate.triangle.distances) is not None:
        chances, runs = join_chances(distances), int(np.clip(3e7 / run.instance.n**2, 120, 2000))
        costs = costs_of(run.instance, simulate(chances, runs, np.random.default_rng(0))[0])
        least, most = _cost_range(run.instance, chances)
        low, high = mean_interval(costs, least, most)
        interval = None if least == most else (max(low, least), min(high, most))
        scope = (
            f"{runs:,} fresh runs; {CONFIDENCE}." if interval else "Exact, since every run costs the same."
        )
        comparison = formula.measure(costs.mean(), bound, interval=interval, scope=scope)
    elif run.initial.costs:
        scope = f"Only the mean of this start's {count(len(run.initial.costs), 'run')}."
        comparison = formula.measure(float(np.mean(run.initial.costs)), bound, scope=scope)
    else:
        comparison = formula.unmeasured()
    return evidence.check(
        "Start bound",
        "Pivots cost 10/3 on average",
        "One run of pivots on the triangle LP's distances is within 10/3 of the optimum on average, so the cheapest "
        "of a few runs is almost surely within 20/3.",
        [comparison],
        "OPT",
    )
