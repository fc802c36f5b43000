"""§4: the LP over unions of pairwise admissible atoms, by either of two methods."""

from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, pair_sum
from pwcc.core.budget import Budget
from pwcc.core.instance import Instance
from pwcc.core.moments import ClusterMoments, Moments
from pwcc.core.parameters import LPMethod
from pwcc.core.partition import Partition
from pwcc.core.solvers.certificate import Certificate
from pwcc.core.solvers.cluster.column_generation import solve_cluster_lp
from pwcc.core.stages.admissible import Admissible
from pwcc.core.stages.atoms import between_atoms, by_vertex
from pwcc.core.text import summarised

_INTEGRAL = 1e-7


@dataclass(frozen=True)
class Relaxation:
    """A solution of the LP. Ruled-out pairs can push its value above OPT, so it is never a lower bound."""

    method: LPMethod
    moments: Moments
    together: FloatArray  # y_uv, by vertex
    value: float
    optimal: bool  # false if time ran out; the solution is feasible all the same
    variables: int
    constraints: int
    rounds: int  # of column generation
    columns: BoolArray  # the sets of atoms that it generated; none for the bounded LP

    @property
    def fractional_pairs(self) -> BoolArray:
        """The vertex pairs whose y is neither 0 nor 1."""
        return (self.together > _INTEGRAL) & (self.together < 1 - _INTEGRAL)

    @property
    def partition(self) -> Partition | None:
        """The clustering that the solution describes, if it is integral."""
        return None if self.fractional_pairs.any() else Partition((self.together > 0.5).argmax(axis=1))

    def __repr__(self) -> str:
        fractional = int(np.count_nonzero(np.triu(self.fractional_pairs, 1)))
        return summarised(self, value=self.value, fractional_pairs=fractional, optimal=self.optimal)


def evaluate_moments(instance: Instance, atoms: Partition, moments: Moments) -> tuple[FloatArray, float]:
    """y_uv by vertex, and the objective."""
    together = by_vertex(moments.together, atoms)
    # A pair that is always joined must cost exactly nothing, also when OPT is 0.
    together = np.where(together > 1 - 1e-12, 1.0, together)
    return together, instance.fractional_cost(together)


def relax_by_columns(
    instance: Instance,
    atoms: Partition,
    admissible: Admissible,
    budget: Budget,
    certificate: Certificate | None = None,
) -> Relaxation:
    """Solve the LP at full order, which is the paper's own, starting from the certificate's columns."""
    signed = between_atoms(instance.signed, atoms)
    columns, bound = None, None
    if certificate is not None:
        known = np.vstack([certificate.incumbent.membership, certificate.columns]).astype(np.float32)
        columns = 2 * (known @ atoms.membership.T.astype(np.float32)) > atoms.sizes
        columns = columns[columns.any(axis=1)]
        # Contraction drops a constant from every cost. The certificate's own bound may be rounded up past the LP.
        dropped = instance.cost(atoms) - pair_sum(np.maximum(signed, 0.0))
        bound = max(certificate.triangle.lower_bound, certificate.cluster_lp or 0.0) - dropped
    solved = solve_cluster_lp(signed, budget, allowed=admissible.allowed, columns=columns, known_bound=bound)
    moments = ClusterMoments(atoms.sizes, solved.sets, solved.masses)
    together, value = evaluate_moments(instance, atoms, moments)
    size = len(solved.columns), len(atoms)
    return Relaxation(
        "columns", moments, together, value, solved.optimal, *size, solved.rounds, solved.columns
    )


def relax_at_order(
    instance: Instance, atoms: Partition, admissible: Admissible, budget: Budget, *, order: int
) -> Relaxation:
    """Solve the model as §4 writes it. If time runs out, each atom is its own cluster."""
    from pwcc.core.solvers.cluster import bounded_lp  # PuLP is slow to import, and most runs do without it.

    signed = between_atoms(instance.signed, atoms)
    solved = bounded_lp.solve_bounded_lp(signed, atoms.sizes, admissible.matrix, order, budget)
    moments = solved or ClusterMoments(atoms.sizes, np.eye(len(atoms), dtype=bool), np.ones(len(atoms)))
    together, value = evaluate_moments(instance, atoms, moments)
    size = bounded_lp.estimate_size(atoms.sizes, admissible.matrix, order)
    counts, no_columns = (size.variables, size.constraints, 0), np.zeros((0, len(atoms)), dtype=bool)
    return Relaxation("bounded", moments, together, value, solved is not None, *counts, no_columns)
