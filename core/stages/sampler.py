"""Algorithm 2: draw clusters from the LP's moments, stopping the seeds at a random time."""

from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.core.budget import Budget
from pwcc.core.moments import Moments
from pwcc.core.parameters import MAX_SAMPLES
from pwcc.core.partition import Partition
from pwcc.core.seed_chain import SeedChain
from pwcc.core.stages.counting import count_clusters
from pwcc.core.text import summarised

RECORDED_DRAWS = 24
_BATCH = 25_000
_SINGLE_DRAWS = 5_000  # that come before the counted ones
_COUNTED_BATCHES = 16


@dataclass(frozen=True)
class Draw:
    """One draw in full. It has fewer than `stop` seeds where further ones could change nothing."""

    size: int  # s
    stop: int | None  # T; `None` at the paper's order, where it is astronomically large
    seeds: tuple[int, ...]  # vertices
    inclusion: FloatArray  # a row of chances by atom before the first seed, and one after each
    coins: FloatArray  # by atom; NaN if no chance was left between 0 and 1
    members: BoolArray  # by atom


@dataclass(frozen=True)
class Samples:
    """Independent draws: the distinct clusters, which one each draw gave, and the first draws in full.

    Of very many draws, `sequence` holds only the first, and `batches` counts the rest in the order drawn.
    """

    sets: BoolArray  # distinct clusters × atoms
    sequence: IntArray  # by draw, a row of `sets`
    draws: tuple[Draw, ...] = ()
    batches: IntArray | None = None  # batches × distinct clusters

    @property
    def count(self) -> int:
        """The number of draws."""
        return len(self.sequence) + (0 if self.batches is None else int(self.batches.sum()))

    @property
    def counts(self) -> IntArray:
        """The number of draws that gave each set."""
        single = np.bincount(self.sequence, minlength=len(self.sets))
        return single if self.batches is None else single + self.batches.sum(axis=0)

    @property
    def frequencies(self) -> FloatArray:
        """The share of the draws that gave each set."""
        return self.counts / self.count

    @property
    def together(self) -> FloatArray:
        """The share of the draws that held both of two atoms; on the diagonal, that held the one."""
        return np.asarray((self.sets.T * self.frequencies) @ self.sets)

    @property
    def batch_ends(self) -> IntArray:
        """The number of draws after each batch."""
        sizes = np.zeros(0, dtype=np.int64) if self.batches is None else self.batches.sum(axis=1)
        return len(self.sequence) + np.cumsum(sizes)

    def running_counts(self, checkpoints: IntArray) -> FloatArray:
        """N_K by atom among the first so many draws, a row for each of the rising checkpoints.

        Beyond `sequence`, only the `batch_ends` can be checkpoints.
        """
        parts = np.split(self.sequence, checkpoints)[:-1]
        counts = np.array([np.bincount(part, minlength=len(self.sets)) for part in parts], dtype=np.float64)
        if self.batches is not None:
            np.add.at(counts, *self._batches_before(checkpoints, self.batches))
        return np.cumsum(counts @ self.sets, axis=0)

    def _batches_before(self, checkpoints: IntArray, batches: IntArray) -> tuple[IntArray, IntArray]:
        places = np.searchsorted(checkpoints, self.batch_ends)
        return places[places < len(checkpoints)], batches[places < len(checkpoints)]

    def __repr__(self) -> str:
        return summarised(self, draws=self.count, distinct=len(self.sets))


def _draw_batch(
    chain: SeedChain, moments: Moments, order: int | None, count: int, rng: np.random.Generator
) -> tuple[BoolArray, IntArray, tuple[Draw, ...]]:
    """Clusters (with repeats), the row of them that each draw gave, and the first draws in full."""
    possible = np.flatnonzero(moments.size_mass)
    picks = rng.choice(len(possible), size=count, p=moments.size_mass[possible] / moments.total_mass)
    stops = np.full(count, np.inf) if order is None else rng.integers(1, order - 1, size=count)
    states = np.array([chain.start(size) for size in possible.tolist()])[picks]

    shown = min(count, RECORDED_DRAWS)
    paths = [[int(state)] for state in states[:shown]]
    seed_lists: list[list[int]] = [[] for _ in range(shown)]
    active, time = np.arange(count), 0
    while active.size:
        seeds, states[active] = chain.step(states[active], rng)
        for draw, seed in zip(active[active < shown].tolist(), seeds, strict=False):
            paths[draw].append(int(states[draw]))
            seed_lists[draw].append(int(seed))
        time += 1
        active = active[(stops[active] > time) & ~np.array(chain.settled)[states[active]]]

    inclusion = np.array(chain.inclusion)
    undecided = np.flatnonzero(~np.array(chain.settled)[states])
    coins = rng.random((len(undecided), inclusion.shape[1]))
    clusters = np.vstack([inclusion == 1, coins < inclusion[states[undecided]]])
    rows = states.copy()
    rows[undecided] = len(inclusion) + np.arange(len(undecided))

    flipped = np.full((shown, inclusion.shape[1]), np.nan)
    flipped[undecided[undecided < shown]] = coins[undecided < shown]
    draws = tuple(
        Draw(
            size=int(possible[picks[i]]),
            stop=None if order is None else int(stops[i]),
            seeds=tuple(seed_lists[i]),
            inclusion=inclusion[paths[i]],
            coins=flipped[i],
            members=clusters[rows[i]].copy(),
        )
        for i in range(shown)
    )
    return clusters, rows, draws


def sample_clusters(
    moments: Moments,
    atoms: Partition,
    rng: np.random.Generator,
    *,
    order: int | None,
    count: int,
    budget: Budget | None = None,
) -> Samples:
    """Run Algorithm 2 `count` times at order r; `None` draws seeds until they pin down one cluster."""
    if count > MAX_SAMPLES:
        return sample_by_counts(moments, atoms, rng, order=order, count=count, budget=budget)
    chain = SeedChain(moments, atoms)
    numbers: dict[bytes, int] = {}
    sequence: list[IntArray] = []
    draws: tuple[Draw, ...] = ()
    for done in range(0, count, _BATCH):
        if budget is not None:
            budget.report(f"Sampling clusters: {done:,} of {count:,}")
        clusters, rows, recorded = _draw_batch(chain, moments, order, min(_BATCH, count - done), rng)
        renumbered = np.zeros(len(clusters), dtype=np.int64)
        for row in np.flatnonzero(np.bincount(rows)):
            renumbered[row] = numbers.setdefault(clusters[row].tobytes(), len(numbers))
        sequence.append(renumbered[rows])
        draws = draws or recorded
    sets = np.frombuffer(b"".join(numbers), dtype=bool).reshape(len(numbers), -1)
    return Samples(sets, np.concatenate(sequence), draws)


def sample_by_counts(
    moments: Moments,
    atoms: Partition,
    rng: np.random.Generator,
    *,
    order: int | None,
    count: int,
    budget: Budget | None = None,
) -> Samples:
    """`sample_clusters` with the same law, in a time that does not grow with `count`. May raise `TooManyClusters`."""
    first = sample_clusters(moments, atoms, rng, order=order, count=_SINGLE_DRAWS, budget=budget)
    later, counts = count_clusters(moments, atoms, rng, order, count - first.count, budget or Budget())
    numbers: dict[bytes, int] = {}
    rows = [numbers.setdefault(members.tobytes(), len(numbers)) for members in (*first.sets, *later)]
    totals = np.zeros(len(numbers), dtype=np.int64)
    np.add.at(totals, rows[len(first.sets) :], counts)
    # Every draw falls into a batch independently, which puts the draws in a uniformly random order.
    shares = np.diff(np.geomspace(first.count, count, _COUNTED_BATCHES + 1))
    batches = rng.multinomial(totals, shares / shares.sum()).T
    sets = np.frombuffer(b"".join(numbers), dtype=bool).reshape(len(numbers), -1)
    return Samples(sets, first.sequence, first.draws, np.ascontiguousarray(batches))
