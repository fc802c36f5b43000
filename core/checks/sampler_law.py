"""The exact law of Algorithm 2, by dynamic programming over the states of its seed chain."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.budget import Budget
from pwcc.core.moments import Moments
from pwcc.core.partition import Partition
from pwcc.core.seed_chain import SeedChain

MAX_TRANSITIONS = 30_000
# Once less than this is still moving, further seeds change no chance that floating point can show.
_NEGLIGIBLE = 1e-17


@dataclass(frozen=True)
class Opening:
    """A size s and the atom of a first seed a."""

    size: int
    atom: int
    chance: float
    row: int  # of `SamplerLaw.stopping`; openings that lead to the same state share one


@dataclass(frozen=True)
class SamplerLaw:
    """Where the seeds stop, and with what chances the coins are then flipped."""

    openings: tuple[Opening, ...]
    stopping: FloatArray  # rows × states: the chance of stopping in a state, given the opening
    inclusion: FloatArray  # states × atoms

    def pair_chances(self, opening: Opening | None = None) -> FloatArray:
        """Pr[both atoms are in C], given the opening if there is one. The diagonal is Pr[the atom is in C]."""
        return _after_coins(self.inclusion, self._overall if opening is None else self.stopping[opening.row])

    @property
    def _overall(self) -> FloatArray:
        rows, chances = zip(*((opening.row, opening.chance) for opening in self.openings), strict=True)
        return np.asarray(np.bincount(rows, chances) @ self.stopping)


def pair_chances(moments: Moments, atoms: Partition, order: int | None, budget: Budget) -> FloatArray | None:
    """Pr[both atoms are in C] at order r, or `None` where `sampler_law` gives none."""
    law = sampler_law(moments, atoms, order, budget)
    return None if law is None else law.pair_chances()


def sampler_law(moments: Moments, atoms: Partition, order: int | None, budget: Budget) -> SamplerLaw | None:
    """The law at order r (`None`: seeds without end). `None` if the states are too many or time runs out."""
    chain = SeedChain(moments, atoms)
    openings, rows = list_openings(chain, moments, atoms)
    times = None if order is None else order - 2
    transition = _explore(chain, rows, atoms, times, budget)
    if transition is None:
        return None
    first = np.zeros((len(rows), len(chain.inclusion)))
    first[np.arange(len(rows)), rows] = 1
    stopping = _average_over_time(first, transition, ~np.array(chain.settled), times, budget)
    return None if stopping is None else SamplerLaw(tuple(openings), stopping, np.array(chain.inclusion))


def list_openings(chain: SeedChain, moments: Moments, atoms: Partition) -> tuple[list[Opening], list[int]]:
    """Every size and first seed that can occur, and the chain's state for each `Opening.row`."""
    rows: dict[int, int] = {}
    openings = []
    for size in np.flatnonzero(moments.size_mass).tolist():
        start, share = chain.start(size), moments.size_mass[size] / moments.total_mass
        for atom, chance in _next_atoms(chain, start, atoms):
            row = rows.setdefault(chain.after(start, atom), len(rows))
            openings.append(Opening(size, atom, float(share * chance), row))
    return openings, list(rows)


def sampled_pair_chances(
    chain: SeedChain, state: int, order: int | None, draws: int, rng: np.random.Generator
) -> FloatArray:
    """An estimate of `SamplerLaw.pair_chances` given an opening's state: the seeds are drawn, the coins are not."""
    states = np.full(draws, state)
    left = np.full(draws, np.inf) if order is None else rng.integers(order - 2, size=draws)
    while (active := np.flatnonzero((left > 0) & ~np.array(chain.settled)[states])).size:
        states[active], left = chain.step(states[active], rng)[1], left - 1
    return _after_coins(
        np.array(chain.inclusion), np.bincount(states, minlength=len(chain.inclusion)) / draws
    )


def _after_coins(inclusion: FloatArray, weights: FloatArray) -> FloatArray:
    inclusion, weights = inclusion[weights > 0], weights[weights > 0]
    chances: FloatArray = (inclusion.T * weights) @ inclusion
    np.fill_diagonal(chances, weights @ inclusion)
    return chances


def _next_atoms(chain: SeedChain, state: int, atoms: Partition) -> list[tuple[int, float]]:
    chances = np.bincount(atoms.labels, chain.seed_chances(state))
    return [(atom, chances[atom]) for atom in np.flatnonzero(chances).tolist()]


def _explore(
    chain: SeedChain, first: list[int], atoms: Partition, times: int | None, budget: Budget
) -> csr_array | None:
    """One seed's transition matrix, on the states that at most `times` seeds reach."""
    moves: list[tuple[int, int, float]] = []
    seen, frontier, seeds = set(first), first, 1
    while frontier:
        reached = []
        for state in frontier:
            budget.report("Working out the sampler's exact law")
            if len(moves) > MAX_TRANSITIONS or budget.expired:
                return None
            if chain.settled[state] or seeds == times:
                moves.append((state, state, 1.0))
                continue
            for atom, chance in _next_atoms(chain, state, atoms):
                following = chain.after(state, atom)
                moves.append((state, following, chance))
                if following not in seen:
                    seen.add(following)
                    reached.append(following)
        frontier, seeds = reached, seeds + 1
    sources, targets, chances = zip(*moves, strict=True)
    return csr_array((chances, (sources, targets)), shape=(len(chain.inclusion),) * 2)


def _average_over_time(
    now: FloatArray, transition: csr_array, unsettled: BoolArray, times: int | None, budget: Budget
) -> FloatArray | None:
    """The mean of the distributions after 1, …, `times` seeds; without an end, their limit."""
    total, done = np.zeros_like(now), 0
    while done != times and (now @ unsettled).max() > _NEGLIGIBLE:
        if done % 16 == 0:
            budget.report("Working out the sampler's exact law")
            if budget.expired:
                return None
        total, now, done = total + now, now @ transition, done + 1
    return now * ~unsettled if times is None else (total + (times - done) * now) / times
