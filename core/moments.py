"""The moments y^s_S of §4, which are all that the sampler needs from either LP method.

Sets are sets of atoms. A size s counts vertices.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, IntArray

AtomSet = frozenset[int]


@dataclass(frozen=True, eq=False)
class Moments(ABC):
    """A solution of the LP, as the sampler sees it."""

    atom_sizes: IntArray

    @abstractmethod
    def moment(self, size: int, atoms: AtomSet) -> float:
        """y^s_S."""

    @abstractmethod
    def condition(self, size: int, seeds: AtomSet) -> tuple[AtomSet, FloatArray]:
        """A seed set equivalent to U = `seeds`, and y^s_{Uv} / y^s_U by atom. Needs y^s_U > 0."""

    @property
    @abstractmethod
    def together(self) -> FloatArray:
        """y_AB, summed over sizes, with y_A = 1 on the diagonal."""

    @cached_property
    def size_mass(self) -> FloatArray:
        """y^s_∅, indexed by s from 0 to n."""
        return np.array([self.moment(size, frozenset()) for size in range(self.atom_sizes.sum() + 1)])

    @property
    def total_mass(self) -> float:
        """y∅, the fractional number of clusters."""
        return float(self.size_mass.sum())


@dataclass(frozen=True, eq=False)
class ClusterMoments(Moments):
    """The moments of a cluster-LP solution, which are feasible at every order."""

    sets: BoolArray  # support × atoms
    masses: FloatArray

    @cached_property
    def set_sizes(self) -> IntArray:
        """The number of vertices in each set."""
        return self.sets @ self.atom_sizes

    def _containing(self, size: int, atoms: AtomSet) -> IntArray:
        rows: IntArray = (self.set_sizes == size).nonzero()[0]
        return rows[self.sets[rows][:, list(atoms)].all(axis=1)] if atoms else rows

    def moment(self, size: int, atoms: AtomSet) -> float:
        """y^s_S."""
        return float(self.masses[self._containing(size, atoms)].sum())

    def condition(self, size: int, seeds: AtomSet) -> tuple[AtomSet, FloatArray]:
        """The seeds U, and y^s_{Uv} / y^s_U by atom."""
        left = self._containing(size, seeds)
        sets, masses = self.sets[left], self.masses[left]
        # An atom in every remaining set tells nothing new as a seed, so counting it as one merges equal states.
        certain = np.asarray(sets.all(axis=0))
        inclusion = np.where(certain, 1.0, masses @ sets / masses.sum())
        return frozenset(certain.nonzero()[0].tolist()), inclusion

    @property
    def together(self) -> FloatArray:
        """y_AB, summed over sizes."""
        return np.minimum((self.sets.T * self.masses) @ self.sets, 1.0)


@dataclass(frozen=True, eq=False)
class BoundedMoments(Moments):
    """The positive variables of a solved bounded LP. No distribution over clusters need stand behind them."""

    order: int
    values: Mapping[tuple[int, AtomSet], float]

    def moment(self, size: int, atoms: AtomSet) -> float:
        """y^s_S."""
        if len(atoms) > self.order:
            raise ValueError(f"An LP of order {self.order} has no moment for {len(atoms)} atoms.")
        return self.values.get((size, atoms), 0.0)

    def condition(self, size: int, seeds: AtomSet) -> tuple[AtomSet, FloatArray]:
        """The seeds U, and y^s_{Uv} / y^s_U by atom."""
        joint = np.array([self.moment(size, seeds | {atom}) for atom in range(len(self.atom_sizes))])
        inclusion = joint / self.moment(size, seeds)
        return seeds, np.where(inclusion > 1 - 1e-9, 1.0, inclusion)

    @property
    def together(self) -> FloatArray:
        """y_AB, summed over sizes."""
        matrix = np.zeros((len(self.atom_sizes),) * 2)
        for (_, atoms), value in self.values.items():
            if len(atoms) == 2:
                matrix[tuple(atoms)] += value
        return np.minimum(matrix + matrix.T + np.eye(len(matrix)), 1.0)
