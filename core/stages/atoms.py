"""Algorithm 1: refine the initial clustering into atoms."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.text import summarised

# Both tests are strict, and round-off must not turn an exact tie into an excess.
_TIE = 1 + 1e-12


@dataclass(frozen=True)
class Atoms:
    """The atom partition K, with the evidence behind each split."""

    partition: Partition
    cost: float  # obj(K)
    beta: float
    disagreement: FloatArray  # d_C(u), by vertex
    attachment: FloatArray  # w(u, C), by vertex
    marked: BoolArray  # by vertex
    marked_disagreement: FloatArray  # the sum of d_C(u) over M_C, by cluster of C⁰
    cluster_weight: FloatArray  # w(C, C), by cluster of C⁰
    shattered: BoolArray  # by cluster of C⁰

    @property
    def vertex_threshold(self) -> float:
        """β/2."""
        return self.beta / 2

    @property
    def cluster_threshold(self) -> float:
        """β²/20."""
        return self.beta**2 / 20

    @property
    def vertex_shares(self) -> FloatArray:
        """d_C(u) / w(u, C), which marks a vertex when it exceeds `vertex_threshold`."""
        return _share(self.disagreement, self.attachment)

    @property
    def cluster_shares(self) -> FloatArray:
        """The marked disagreement over w(C, C), which shatters a cluster when it exceeds `cluster_threshold`."""
        return _share(self.marked_disagreement, self.cluster_weight)

    def __repr__(self) -> str:
        return summarised(self, atoms=len(self.partition), cost=self.cost, beta=self.beta)


def _share(part: FloatArray, whole: FloatArray) -> FloatArray:
    return np.divide(part, whole, out=np.where(part > 0, np.inf, 0.0), where=whole > 0)


def construct_atoms(instance: Instance, initial: Partition, *, beta: float) -> Atoms:
    """Split off the vertices that fit their cluster badly, and shatter the clusters with too many of them."""
    disagreement = (instance.weights * instance.disagreements(initial)).sum(axis=1)
    attachment = (instance.weights * initial.together).sum(axis=1)
    marked = disagreement > beta / 2 * attachment * _TIE
    marked_disagreement = initial.membership @ (disagreement * marked)
    cluster_weight = initial.membership @ attachment
    shattered = marked_disagreement > beta**2 / 20 * cluster_weight * _TIE
    alone = marked | shattered[initial.labels]
    partition = Partition(np.where(alone, -1 - np.arange(instance.n), initial.labels))
    return Atoms(
        partition,
        instance.cost(partition),
        beta,
        disagreement,
        attachment,
        marked,
        marked_disagreement,
        cluster_weight,
        shattered,
    )


def between_atoms(matrix: NDArray[Any], atoms: Partition) -> FloatArray:
    """Sum a matrix over the vertex pairs that join each two distinct atoms; the diagonal is zero."""
    membership = atoms.membership.astype(np.float64)
    upper = np.triu(membership @ matrix @ membership.T, 1)
    return np.asarray(upper + upper.T, dtype=np.float64)


def by_vertex(matrix: NDArray[Any], atoms: Partition) -> NDArray[Any]:
    """Expand an atoms × atoms matrix to vertices × vertices."""
    return matrix[np.ix_(atoms.labels, atoms.labels)]
