"""The witness C₁* of Lemma 3.5, built from a true optimum, and the walk inside each of its clusters."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pwcc.core import constants
from pwcc.core.arrays import FloatArray, IntArray
from pwcc.core.budget import Budget
from pwcc.core.checks.cuts import weak_cut
from pwcc.core.checks.optimum import find_optimum, solve_within
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.run import Run
from pwcc.core.solvers.exact import ExactResult
from pwcc.core.stages.atoms import between_atoms

# (R2) is strict, and round-off must not let an exact tie pass it.
_TIE = 1 + 1e-12


@dataclass(frozen=True)
class Split:
    """One step of Lemma 3.5's proof: these atoms left their cluster because a condition failed."""

    condition: Literal["R1", "R2"]
    atoms: tuple[int, ...]


@dataclass(frozen=True)
class Witness:
    """The clustering that the analysis follows. The algorithm never sees it.

    Attributes:
        optimum: an optimal clustering; it respects the atoms if any optimal clustering does.
        respecting: the cheapest clustering that splits no atom.
        partition: C₁*, which is `respecting` after the `splits`.
        clusters: the atoms of each cluster of `partition`.
        regular: whether (R1) was proven for every cluster before time ran out. (R2) always is.
        accuracy: the ε of Lemma 3.5.
        alpha: its α.
    """

    optimum: Partition
    optimum_cost: float
    respecting: Partition
    respecting_cost: float
    partition: Partition
    cost: float
    clusters: tuple[tuple[int, ...], ...]
    splits: tuple[Split, ...]
    regular: bool
    accuracy: float
    alpha: float

    @property
    def tau(self) -> float:
        """τ = ε / (2α): every atom keeps more than this share of its degree inside its cluster."""
        return self.accuracy / (2 * self.alpha)

    @property
    def walked_clusters(self) -> tuple[tuple[int, ...], ...]:
        """The clusters of at least two atoms, which are those that §3.4 is about."""
        return tuple(cluster for cluster in self.clusters if len(cluster) > 1)


def accuracy_and_alpha(run: Run) -> tuple[float, float]:
    """The ε and α of §3 to §6: ε/40 and Lemma 3.1's α, or under practical constants ε itself and α̂."""
    if run.parameters.constants == "paper":
        paper = constants.PaperConstants.of(run.parameters)
        return paper.accuracy, paper.alpha
    return run.parameters.epsilon, constants.measured_alpha(run.atoms.cost, run.certificate.lower_bound)


def build_witness(run: Run, budget: Budget, optimum: ExactResult | None = None) -> Witness | None:
    """Follow Lemma 3.5's proof from an optimum, which is searched for unless given. `None` if time runs out."""
    optimum = optimum or find_optimum(run, budget)
    respecting = _cheapest_respecting(run, optimum.partition, budget) if optimum.optimal else None
    if respecting is None:
        return None
    instance, atoms = run.instance, run.atoms.partition
    accuracy, alpha = accuracy_and_alpha(run)
    by_atom = Partition(respecting.labels[_representatives(atoms)])
    by_atom, splits, regular = _regularise(run, by_atom, accuracy / (2 * alpha), budget)
    partition, respecting_cost = Partition(by_atom.labels[atoms.labels]), instance.cost(respecting)
    return Witness(
        optimum=respecting if respecting_cost <= optimum.cost else optimum.partition,
        optimum_cost=min(optimum.cost, respecting_cost),
        respecting=respecting,
        respecting_cost=respecting_cost,
        partition=partition,
        cost=instance.cost(partition),
        clusters=by_atom.clusters,
        splits=splits,
        regular=regular,
        accuracy=accuracy,
        alpha=alpha,
    )


def _representatives(atoms: Partition) -> IntArray:
    return np.asarray(atoms.membership.argmax(axis=1))


def _cheapest_respecting(run: Run, optimum: Partition, budget: Budget) -> Partition | None:
    atoms = run.atoms.partition
    start = Partition(optimum.labels[_representatives(atoms)])
    if Partition(start.labels[atoms.labels]) == optimum:
        return optimum
    signed = between_atoms(run.instance.signed, atoms)
    # Sums over atoms can pass the largest weight that an instance may have; a power of two scales exactly.
    found = solve_within(
        Instance(signed / 2.0**20 if np.abs(signed).max() > 1e100 else signed), start, budget
    )
    return Partition(found.partition.labels[atoms.labels]) if found.optimal else None


def _regularise(
    run: Run, start: Partition, tau: float, budget: Budget
) -> tuple[Partition, tuple[Split, ...], bool]:
    """Split clusters of atoms until none breaks (R1) or (R2)."""
    positive = between_atoms(run.instance.positive, run.atoms.partition)
    negative = between_atoms(run.instance.negative, run.atoms.partition)
    pending, done = [np.array(cluster) for cluster in start.clusters], []
    splits, regular = [], True
    while pending:
        budget.report("Building the witness")
        cluster = pending.pop()
        block = np.ix_(cluster, cluster)
        side, certain = weak_cut(positive[block], negative[block], budget)
        condition: Literal["R1", "R2"] = "R1"
        if side is None and len(cluster) > 1:
            kept = positive[block].sum(axis=1) / positive[cluster].sum(axis=1)
            if kept.min() <= tau * _TIE:
                side, condition = np.arange(len(cluster)) == kept.argmin(), "R2"
        if side is None:
            done.append(cluster.tolist())
            regular &= certain
        else:
            side = side if 2 * side.sum() <= len(side) else ~side
            splits.append(Split(condition, tuple(cluster[side].tolist())))
            pending += [cluster[side], cluster[~side]]
    return Partition.from_clusters(done), tuple(splits), regular


@dataclass(frozen=True)
class LocalWalk:
    """The walk on G[C] for one witness cluster. Rows and columns follow `atoms`."""

    atoms: tuple[int, ...]
    positive: FloatArray  # w⁺(A, B)

    @property
    def degree(self) -> FloatArray:
        """d_C(A)."""
        return np.asarray(self.positive.sum(axis=1))

    @property
    def volume(self) -> float:
        """vol_C."""
        return float(self.positive.sum())

    @property
    def transition(self) -> FloatArray:
        """P_C."""
        return self.positive / self.degree[:, None]

    @property
    def stationary(self) -> FloatArray:
        """π_C."""
        return self.degree / self.volume

    @property
    def lazy(self) -> FloatArray:
        """(I + P_C) / 2."""
        return (np.eye(len(self.atoms)) + self.transition) / 2

    def distribution(self, steps: int) -> FloatArray:
        """q_A in row A: where the walk from A is after the plain step and `steps` lazy ones."""
        return np.asarray(self.transition @ np.linalg.matrix_power(self.lazy, steps))

    def gamma(self, steps: int) -> FloatArray:
        """Γ of §3.5, computed as if the cluster were the whole graph."""
        half = self.degree[:, None] * self.distribution(steps) / np.sqrt(self.degree)
        return np.asarray(half @ half.T)

    def slowest_mode(self) -> tuple[float, FloatArray]:
        """The lazy walk's second largest eigenvalue, and its eigenvector."""
        root = np.sqrt(self.degree)
        values, vectors = np.linalg.eigh(self.positive / root / root[:, None])
        return max(0.0, round((1 + values[-2]) / 2, 14)), vectors[:, -2] / root

    def distance(self, steps: int) -> FloatArray:
        """The last row of `distances`, by repeated squaring."""
        gap = (self.transition - self.stationary) @ np.linalg.matrix_power(self.lazy - self.stationary, steps)
        return np.asarray((gap**2 / self.stationary).sum(axis=1))

    def distances(self, steps: int) -> FloatArray:
        """‖q_A − π_C‖² in the π_C⁻¹ norm: a row for each of 0, …, `steps` lazy steps, a column for each A."""
        lazy, stationary = self.lazy, self.stationary
        gap, rows = self.transition - stationary, []
        for _ in range(steps + 1):
            rows.append((gap**2 / stationary).sum(axis=1))
            # Walking the gap and removing its drift keeps tiny distances true; q − π would stall at round-off.
            gap = gap @ lazy
            gap -= gap.sum(axis=1, keepdims=True) * stationary
        return np.array(rows)


def local_walk(run: Run, cluster_atoms: Sequence[int]) -> LocalWalk:
    """The walk inside one of `Witness.walked_clusters`."""
    return LocalWalk(tuple(cluster_atoms), run.walk.positive[np.ix_(cluster_atoms, cluster_atoms)])
