"""Definition 3.9: the pairs of atoms that may share a cluster."""

from dataclasses import dataclass

import numpy as np

from pwcc.core import log_matrix
from pwcc.core.arrays import BoolArray, FloatArray, pair_sum
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.stages.atoms import between_atoms
from pwcc.core.stages.walk import Walk
from pwcc.core.text import summarised

# The test is strict, and round-off must not admit an exact tie.
_TIE = 1e-11


@dataclass(frozen=True)
class Admissible:
    """The test w(A, B) < κ Γ_AB, by pair of atoms."""

    log10_kappa: float
    weight: FloatArray  # w(A, B)
    log10_needed: FloatArray  # w / Γ, which κ must exceed; +∞ where Γ = 0, else −∞ where w = 0

    @property
    def margin(self) -> FloatArray:
        """log₁₀(κΓ / w): positive for an admissible pair."""
        return self.log10_kappa - self.log10_needed

    @property
    def matrix(self) -> BoolArray:
        """Whether two distinct atoms are admissible."""
        passed = self.margin > _TIE
        return passed & passed.T & ~np.eye(len(self.weight), dtype=bool)  # A user's Γ may be asymmetric.

    @property
    def allowed(self) -> BoolArray:
        """`matrix` with a true diagonal: whether one cluster may hold both atoms."""
        return self.matrix | np.eye(len(self.weight), dtype=bool)

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """The admissible pairs (i, j) of atoms, with i < j."""
        return [(i, j) for i, j in np.argwhere(np.triu(self.matrix)).tolist()]

    @property
    def total_weight(self) -> float:
        """w(E_adm)."""
        return pair_sum(self.weight * self.matrix)

    def __repr__(self) -> str:
        return summarised(self, atoms=len(self.weight), pairs=len(self.pairs), log10_kappa=self.log10_kappa)


def admit_pairs(instance: Instance, atoms: Partition, walk: Walk, *, log10_kappa: float) -> Admissible:
    """Compare the weight between each two atoms with the overlap of their walks."""
    weight = between_atoms(instance.weights, atoms)
    needed = np.subtract(
        log_matrix.log(weight) / np.log(10),
        walk.log10_gamma,
        out=np.full_like(weight, np.inf),
        where=np.isfinite(walk.log10_gamma),
    )
    return Admissible(log10_kappa, weight, needed)
