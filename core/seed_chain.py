"""The seeds of Algorithm 2 as a Markov chain, so that many draws can advance at once."""

import numpy as np

from pwcc.core.arrays import FloatArray, IntArray
from pwcc.core.moments import AtomSet, Moments
from pwcc.core.partition import Partition

# Chances are held as whole numbers of this many parts, so round-off never picks a vertex of chance zero.
_PARTS = 1 << 40


class SeedChain:
    """A state is a size s and the seeds U so far. States are numbered as they are first reached.

    Attributes:
        inclusion: by state, y^s_{Uv} / y^s_U for each atom.
        settled: by state, whether those are all 0 or 1, so that further seeds change nothing.
    """

    def __init__(self, moments: Moments, atoms: Partition) -> None:
        self.inclusion: list[FloatArray] = []
        self.settled: list[bool] = []
        self._moments = moments
        self._labels = atoms.labels
        self._numbers: dict[tuple[int, AtomSet], int] = {}
        self._states: list[tuple[int, AtomSet]] = []
        self._successors: dict[tuple[int, int], int] = {}
        self._thresholds = np.empty(0, dtype=np.int64)

    def start(self, size: int) -> int:
        """The state with this size and no seed."""
        return self._number(size, frozenset())

    def after(self, state: int, atom: int) -> int:
        """The state after a seed in this atom."""
        if (state, atom) not in self._successors:
            size, seeds = self._states[state]
            self._successors[state, atom] = state if atom in seeds else self._number(size, seeds | {atom})
        return self._successors[state, atom]

    def seed_chances(self, state: int) -> FloatArray:
        """y^s_{Uu} / (s y^s_U), by vertex."""
        chances = self.inclusion[state][self._labels]
        return np.asarray(chances / chances.sum())

    def next_atoms(self, state: int) -> list[tuple[int, float]]:
        """Each atom that the next seed can lie in, with its chance."""
        chances = np.bincount(self._labels, self.seed_chances(state))
        return [(atom, chances[atom]) for atom in np.flatnonzero(chances).tolist()]

    def step(self, states: IntArray, rng: np.random.Generator) -> tuple[IntArray, IntArray]:
        """Draw one seed in each of these states; return the seeds and the states that follow."""
        n = len(self._labels)
        if fresh := self.inclusion[(known := len(self._thresholds) // n) :]:
            chances = np.take(fresh, self._labels, axis=1)
            steps = np.round((chances / chances.sum(axis=1, keepdims=True)).cumsum(axis=1) * _PARTS)
            floors = np.arange(known, len(self._states))[:, None] * _PARTS
            self._thresholds = np.append(self._thresholds, floors + steps.astype(np.int64))
        tickets = states * _PARTS + rng.integers(_PARTS, size=len(states))
        cells = np.searchsorted(self._thresholds, tickets, side="right")
        following = np.zeros(len(self._thresholds), dtype=np.int64)
        for cell in np.flatnonzero(np.bincount(cells)).tolist():
            following[cell] = self.after(cell // n, int(self._labels[cell % n]))
        return cells % n, following[cells]

    def _number(self, size: int, seeds: AtomSet) -> int:
        seeds, inclusion = self._moments.condition(size, seeds)
        if (size, seeds) not in self._numbers:
            self._numbers[size, seeds] = len(self._states)
            self._states.append((size, seeds))
            self.inclusion.append(inclusion)
            self.settled.append(bool(((inclusion == 0) | (inclusion == 1)).all()))
        return self._numbers[size, seeds]
