"""Quick stand-ins for a quantity, which steer a search. Whatever they find is measured before it counts."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.checks.rounding_cost import Trials, clock_chances
from pwcc.core.flow import Flow
from pwcc.core.hunting.quantities import BROKEN, Quantity, Unproven, ratio, solution_of
from pwcc.core.hunting.subsets import MAX_SIZE, Subsets
from pwcc.core.moments import ClusterMoments
from pwcc.core.partition import Partition
from pwcc.core.plugins.watching import watching
from pwcc.core.solvers.certificate import Certificate, meets_bound
from pwcc.core.stages.atoms import by_vertex
from pwcc.core.stages.coverage import ClusterSolution
from pwcc.core.stages.relaxation import Relaxation, evaluate_moments
from pwcc.core.stages.rounding import round_solution

# The share of the fresh draws that an estimate makes.
_EFFORT = 1 / 64
# After so many tries of a user's rounding, an instance is given up unless it looks promising.
_LOOKS = (4, 8, 24)
_BY_LP = ("lp-gap", "lp-rounding")  # the quantities that no stage before the rounding affects


class Estimator:
    """Estimates one quantity. It keeps a table for each size, so it belongs to one thread."""

    def __init__(self, quantity: Quantity, seed: int) -> None:
        self._quantity = quantity
        self._tables: dict[int, Subsets] = {}
        self._seeds = np.random.SeedSequence([seed, *_LOOKS])
        self.redraw()

    def redraw(self) -> None:
        """Take new draws for a user's rounding. Until then all instances get the same, and so compare closely."""
        self._draws = [np.random.PCG64(each).state for each in self._seeds.spawn(_LOOKS[-1])]

    def is_quick(self, flow: Flow) -> bool:
        """Whether there is a shortcut. A user's start needs the real triangle LP, so it allows none."""
        key, own = self._quantity.key, flow.stages.keys
        by_stages = key in ("loss", "rounding") or (key == BROKEN and bool(own))
        return flow.instance.n <= MAX_SIZE and (key in _BY_LP or (by_stages and "initial" not in own))

    def __call__(self, flow: Flow, bar: float = -math.inf) -> float:
        """About the quantity, and more roughly where that is clearly below `bar`.

        Where `loss` is flat at 1, it is a number below 1 that says how near the loss is to rising.
        """
        instance, key = flow.instance, self._quantity.key
        if not self.is_quick(flow):
            return self._on_stages(flow, bar)
        if instance.n not in self._tables:
            self._tables[instance.n] = Subsets(instance.n)
        table = self._tables[instance.n]
        costs = table.costs(instance.signed)
        optimum, labels = table.optimum(costs)
        if key in _BY_LP:
            value, sets, masses = table.cluster_lp(costs, table.undominated(costs))
            if key == "lp-gap":
                return ratio(optimum, value)
            support = (Partition(labels).membership,) if meets_bound(optimum, value) else (sets, masses)
            return self._rounded(flow, solution_of(instance, *support), bar)
        best = Partition(labels)
        quick = _by_table(flow, table, costs, best)
        if key != "loss":
            return self._on_stages(quick, bar)
        atoms = quick.atoms.partition
        margin = by_vertex(quick.admissible.margin, atoms)[best.together & ~atoms.together].min(
            initial=np.inf
        )
        if margin > 1e-9 and (best.together >= atoms.together).all() and "relaxation" not in flow.stages.keys:
            return float(0.9 + 0.1 / (1 + margin))
        return ratio(quick.relaxation.value, optimum)

    def _on_stages(self, flow: Flow, bar: float) -> float:
        if self._quantity.solution is not None:
            return 0.0 if (z := self._quantity.solution(flow)) is None else self._rounded(flow, z, bar)
        if self._quantity.key == "lp-gap" and (lp := flow.certificate.cluster_lp) is not None:
            return ratio(flow.instance.cost(flow.certificate.incumbent), lp)  # The proof can wait.
        return self._quantity.measure(flow, _EFFORT).value

    def _rounded(self, flow: Flow, z: ClusterSolution, bar: float) -> float:
        """One rounding's expected cost over the value of z."""
        if (own := flow.stages.replacing(round_solution)) is None:
            return ratio(flow.instance.fractional_cost(clock_chances(z)), z.value)
        trials, rng, costs = Trials(own, flow.instance, z, flow.budget), np.random.default_rng(0), []
        with watching(flow.budget, flow.time_limit):
            for state in self._draws:
                rng.bit_generator.state = state
                costs.append(trials.cost(rng))
                if flow.budget.expired:
                    raise Unproven
                if len(costs) in _LOOKS:
                    mean, error = float(np.mean(costs)), float(np.std(costs)) / math.sqrt(len(costs))
                    if mean + error < bar * z.value or (len(costs) > _LOOKS[0] and min(costs) == max(costs)):
                        break
        # The error counts against an instance, or the search would chase rare, costly tries.
        return ratio(mean - error, z.value)


def _by_table(flow: Flow, table: Subsets, costs: FloatArray, best: Partition) -> Flow:
    """The stages from an optimal start, whose atoms are mostly the real start's, with the LP read off the table."""
    instance = flow.instance

    def relax() -> Relaxation:
        atoms = quick.atoms.partition
        feasible = table.feasible(atoms.together, by_vertex(quick.admissible.allowed, atoms))
        _, sets, masses = table.cluster_lp(costs, table.undominated(costs, feasible))
        moments = ClusterMoments(atoms.sizes, sets[:, atoms.membership.argmax(axis=1)], masses)
        return Relaxation(
            "columns", moments, *evaluate_moments(instance, atoms, moments), True, 0, 0, 0, moments.sets
        )

    def memory(stage: str, _key: Hashable, compute: Callable[[], Any], /) -> Any:
        if stage == "certificate":
            return replace(Certificate.unproven(best), lower_bound=instance.cost(best), complete=True)
        by_table = flow.parameters.lp_method == "columns" and "relaxation" not in flow.stages.keys
        return relax() if stage == "relaxation" and by_table else compute()

    quick = Flow(
        instance, flow.parameters, flow.seed, flow.budget, flow.time_limit, best, memory, flow.stages
    )
    return quick
