"""The lower bound on OPT that every run reports."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, frozen
from pwcc.core.budget import Budget, Progress
from pwcc.core.partition import Partition
from pwcc.core.solvers.cluster.column_generation import ClusterLP, solve_cluster_lp
from pwcc.core.solvers.inequalities.companion import Companion
from pwcc.core.solvers.numerics.scaling import common_unit, disagreement, meets_bound, round_up_bound
from pwcc.core.solvers.search.local_search import descend, improve
from pwcc.core.solvers.triangle.triangle_lp import TriangleLP, solve_triangle_lp
from pwcc.core.text import summarised

__all__ = ["Certificate", "certify", "meets_bound"]


@dataclass(frozen=True)
class Certificate:
    """What is proven about an instance, whatever the sliders and the seed."""

    triangle: TriangleLP
    cluster_lp: float | None  # the value of the unrestricted cluster LP, if proven
    lower_bound: float  # on OPT; rounded up where the weights have a common unit, so it can exceed both LPs
    incumbent: Partition
    columns: BoolArray
    complete: bool  # False if the clock cut it short

    @classmethod
    def unproven(cls, incumbent: Partition) -> "Certificate":
        """A clustering with no bound but 0."""
        return cls(TriangleLP(None, None, 0.0), None, 0.0, incumbent, frozen(incumbent.membership), False)

    def __repr__(self) -> str:
        return summarised(
            self, lower_bound=self.lower_bound, cluster_lp=self.cluster_lp, complete=self.complete
        )


def certify(
    signed: FloatArray,
    budget: Budget,
    reached: Callable[[Certificate], None] = lambda _: None,
    near: Partition | None = None,
) -> Certificate:
    """Search for a good clustering, and bound OPT by the triangle LP and the cluster LP.

    `reached` gets an incomplete certificate whenever a better one is known, before the budget's own callback runs.
    If the LPs take long, a quicker bound by inequalities runs beside them. It enters the result only if the cluster
    LP, which is never below it, is cut short. So a complete certificate is the same on every run.

    `near` is a good clustering for almost the same weights, which takes the place of the search. That is quicker and
    proves as much, but may miss a cheaper clustering or break a tie the other way.
    """
    searching, alone = budget.share(0.25), Partition(np.arange(len(signed)))
    incumbent = (
        improve(signed, alone, np.random.default_rng(0), searching) if near is None else descend(signed, near)
    )
    complete, so_far = not searching.expired, _CertificateSoFar(signed, incumbent, reached)
    companion, cost = Companion(signed, incumbent), so_far.cost
    with companion.beside(budget.overheard(so_far.hear)) as shared:
        triangle = solve_triangle_lp(signed, shared.share(0.5), start=incumbent)
        if meets_bound(cost, triangle.lower_bound):
            # The cluster LP lies between the two.
            bound = round_up_bound(so_far.unit, cost, triangle.lower_bound)
            return Certificate(triangle, cost, bound, incumbent, frozen(incumbent.membership), complete)
        so_far.update(triangle.lower_bound, triangle)
        relaxation = solve_cluster_lp(
            signed,
            shared,
            columns=incumbent.membership,
            known_bound=triangle.lower_bound,
            on_bound=lambda bound: shared.report("Solving the cluster LP", lower_bound=bound),
        )
    found, bound = [incumbent, _rounded(signed, relaxation)], relaxation.lower_bound
    if not relaxation.optimal:
        found, bound = [*found, descend(signed, companion.partition)], max(bound, companion.bound)
    incumbent = min(found, key=lambda partition: disagreement(signed, partition.labels))
    return Certificate(
        triangle,
        relaxation.value if relaxation.optimal else None,
        round_up_bound(so_far.unit, disagreement(signed, incumbent.labels), bound),
        incumbent,
        relaxation.columns,
        complete and triangle.value is not None and relaxation.optimal,
    )


class _CertificateSoFar:
    """The certificate so far, which is published whenever it improves."""

    def __init__(
        self, signed: FloatArray, incumbent: Partition, publish: Callable[[Certificate], None]
    ) -> None:
        self.cost, self.unit = disagreement(signed, incumbent.labels), common_unit(signed)
        self._so_far, self._publish = Certificate.unproven(incumbent), publish
        publish(self._so_far)

    def hear(self, progress: Progress) -> None:
        self.update(progress.lower_bound or 0.0)

    def update(self, bound: float, triangle: TriangleLP | None = None) -> None:
        so_far = self._so_far
        bound = max(so_far.lower_bound, round_up_bound(self.unit, self.cost, bound))
        if bound > so_far.lower_bound or triangle is not None:
            self._so_far = replace(so_far, lower_bound=bound, triangle=triangle or so_far.triangle)
            self._publish(self._so_far)


def _rounded(signed: FloatArray, relaxation: ClusterLP) -> Partition:
    by_mass = relaxation.sets[np.argsort(-relaxation.masses, kind="stable")]
    return descend(signed, Partition(by_mass.argmax(axis=0)))
