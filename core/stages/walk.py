"""§3.5: the positive inter-atom graph, its random walk Q, and Γ."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from pwcc.core import log_matrix
from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.stages.atoms import between_atoms
from pwcc.core.text import summarised


@dataclass(frozen=True)
class Walk:
    """Matrices by atom. Atoms of degree zero stay out of the walk: their rows and columns are zero."""

    steps: int  # t
    positive: FloatArray  # w⁺(A, B)
    distribution: FloatArray  # Q = P ((I + P) / 2)^t
    log10_gamma: FloatArray  # Γ = D Q D⁻¹ Qᵀ D; −∞ exactly where Γ is zero

    @property
    def degree(self) -> FloatArray:
        """d(A)."""
        return np.asarray(self.positive.sum(axis=1))

    @property
    def isolated(self) -> BoolArray:
        """The atoms of degree zero."""
        return np.asarray(self.degree == 0)

    @property
    def gamma(self) -> FloatArray:
        """Γ as plain numbers, in which entries below 1e-308 read as zero."""
        return 10.0**self.log10_gamma

    def limit(self, atom: int) -> FloatArray:
        """Where an endless walk from this atom is: on its component, in proportion to degree."""
        _, components = connected_components(self.positive > 0, directed=False)
        degree = self.degree * (components == components[atom])
        return np.asarray(degree / (degree.sum() or 1.0))

    def spread(self, atom: int) -> FloatArray:
        """The walk from one atom, a row for each moment: the start, the plain step, then each lazy step."""
        transition = self.positive / np.where(self.isolated, 1.0, self.degree)[:, None]
        rows = [np.eye(len(transition))[atom], transition[atom]]
        for _ in range(self.steps):
            rows.append((rows[-1] + rows[-1] @ transition) / 2)
        return np.array(rows)

    def __repr__(self) -> str:
        links = int(np.count_nonzero(np.triu(self.positive, 1)))
        return summarised(self, atoms=len(self.positive), links=links, steps=self.steps)


def walk_atoms(instance: Instance, atoms: Partition, *, steps: int) -> Walk:
    """Take one plain step and `steps` lazy ones from every atom, and measure where two walks overlap."""
    positive = between_atoms(instance.positive, atoms)
    distribution, log_gamma = np.zeros_like(positive), np.full_like(positive, -np.inf)
    walking = np.flatnonzero(positive.any(axis=1))
    if walking.size:
        block = np.ix_(walking, walking)
        log_degree = np.log(positive[block].sum(axis=1))[:, None]
        plain = log_matrix.log(positive[block]) - log_degree
        lazy = plain.copy()
        np.fill_diagonal(lazy, 0.0)
        log_q = log_matrix.times_power(plain, lazy - np.log(2), steps)
        half = log_degree + log_q - log_degree.T / 2
        overlap = log_matrix.product(half, half.T)
        distribution[block], log_gamma[block] = np.exp(log_q), np.maximum(overlap, overlap.T)
    return Walk(steps, positive, distribution, log_gamma / np.log(10))
