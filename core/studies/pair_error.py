"""The weighted pair error of Algorithm 2 at each order r, beside the bound in the proof of Lemma 5.4."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import digest, pair_sum
from pwcc.core.budget import Budget
from pwcc.core.checks.sampler_law import pair_chances
from pwcc.core.constants import PaperConstants
from pwcc.core.pipeline import Memory, no_memory
from pwcc.core.run import Run
from pwcc.core.studies.series import inputs, measure_each

ORDERS = (3, 4, 6, 10, 20, 50, 100, 300, 1_000, 10_000)
_ROUND_OFF = 1e-12


@dataclass(frozen=True)
class PairErrors:
    """Σ w_uv |y∅ Pr[u, v ∈ C] − y_uv|, from the sampler's exact law.

    Attributes:
        errors: by order, rising.
        goal: the paper's accuracy times OPT, or times a lower bound on it.
        enough: an order that meets the goal while the one below does not, if one was found.
        stopped: the order at which the law had too many states or time ran out, if any.
    """

    errors: Mapping[int, float]
    admissible_weight: float
    goal: float
    enough: int | None
    stopped: int | None

    def bound(self, order: float) -> float:
        """2 w(E_adm) √(ln 2 / 2(r − 2)). Its proof needs a pseudometric."""
        return 2 * self.admissible_weight * math.sqrt(math.log(2) / (2 * (order - 2)))


def pair_error(run: Run, order: int, budget: Budget) -> float | None:
    """The error at one order; `None` if the law is out of reach."""
    moments = run.relaxation.moments
    chances = pair_chances(moments, run.atoms.partition, order, budget)
    if chances is None:
        return None
    gap = np.abs(moments.total_mass * chances - moments.together)
    return pair_sum(run.admissible.weight * np.where(gap > _ROUND_OFF, gap, 0.0))


def measure_pair_errors(run: Run, budget: Budget, memory: Memory = no_memory) -> PairErrors:
    """The errors at a ladder of orders and at the run's own; then bisect for the order that is enough."""
    p, relaxation = run.parameters, run.relaxation
    solution = digest(run.admissible.matrix, relaxation.together, relaxation.moments.size_mass)
    lp_key = inputs(run), run.atoms.partition, solution, p.lp_method, p.lp_order

    def error_at(order: int) -> float | None:
        errors, _ = measure_each(
            [order],
            lambda order, own: pair_error(run, order, own),
            noun="Pair error",
            key=lambda order: (lp_key, order),
            time_limit=math.inf,
            budget=budget,
            memory=memory,
        )
        return errors.get(order)

    goal = PaperConstants.of(p).accuracy * run.lower_bound
    ladder = range(3, p.lp_order + 1) if p.lp_method == "bounded" else ORDERS
    errors: dict[int, float] = {}
    stopped = None
    for order in sorted({*ladder, run.coverage.plan.order or 3}):
        if (error := error_at(order)) is None:
            stopped = order
            break
        errors[order] = error
    enough = next((order for order, error in errors.items() if error <= goal), None)
    if enough is not None:
        too_low = max((order for order in errors if order < enough), default=2)
        while enough - too_low > 1:
            middle = (too_low + enough) // 2
            if (error := error_at(middle)) is None:
                return PairErrors(errors, run.admissible.total_weight, goal, None, middle)
            too_low, enough = (too_low, middle) if error <= goal else (middle, enough)
    return PairErrors(errors, run.admissible.total_weight, goal, enough, stopped)
