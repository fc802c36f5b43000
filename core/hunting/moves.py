"""Random pseudometric instances with whole weights, and small changes that keep them so."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from scipy.spatial.distance import pdist, squareform

from pwcc.core.arrays import BoolArray, FloatArray

_HEAVIEST = 999

Matrix = TypeVar("Matrix", BoolArray, FloatArray)


@dataclass(frozen=True)
class Candidate:
    """Weights and signs apart, so that a pair keeps its sign while its weight is 0."""

    weights: FloatArray
    positive: BoolArray

    @classmethod
    def of(cls, signed: FloatArray) -> "Candidate":
        """The candidate with these signed weights."""
        return cls(np.abs(signed), signed > 0)

    @property
    def signed(self) -> FloatArray:
        """The signed weights."""
        return np.where(self.positive, self.weights, -self.weights)

    def without(self, vertex: int) -> "Candidate":
        """With no + pair at this vertex, so that it costs nothing and a small hard part can stand alone."""
        positive = self.positive.copy()
        positive[vertex] = positive[:, vertex] = False
        return Candidate(self.weights, positive)

    def refined(self) -> "Candidate":
        """On a grid so fine that a move can change a weight by a little. Whole weights keep their exact ratios."""
        top = self.weights.max() or 1.0
        whole = top <= _HEAVIEST and not (self.weights % 1).any()
        weights = self.weights * max(1, 240 // top) if whole else on_grid(self.weights, 240)
        return Candidate(weights, self.positive)

    def padded(self, size: int) -> "Candidate":
        """With more vertices, which lie far from all others and have only − pairs."""
        more = 0, size - len(self.weights)
        weights = np.pad(self.weights, more, constant_values=self.weights.max() or 1.0)
        np.fill_diagonal(weights, 0)
        return Candidate(weights, np.pad(self.positive, more))


def closure(weights: FloatArray) -> FloatArray:
    """The largest pseudometric below the weights."""
    for via in range(len(weights)):
        weights = np.minimum(weights, weights[:, via, None] + weights[via])
    return weights


def on_grid(weights: FloatArray, top: int) -> FloatArray:
    """The weights as whole numbers up to `top`. Rounding up, unlike rounding off, keeps the triangle inequality."""
    return np.asarray(np.ceil(weights / (weights.max() or 1.0) * top - 1e-9) + 0.0)


def on_grids(weights: FloatArray, tops: Iterable[int]) -> Iterator[FloatArray]:
    """The weights on each of these grids, rounded up and then off; the latter may need its `closure`."""
    for top in tops:
        yield on_grid(weights, top)
        yield np.round(weights / (weights.max() or 1.0) * top)


def _symmetric(matrix: Matrix) -> Matrix:
    upper: Matrix = np.triu(matrix, 1)
    return upper + upper.T


def random_start(n: int, rng: np.random.Generator) -> Candidate:
    """Noisy groups or a random graph, weighted by hops, by places on a grid, or at random."""
    if grouped := rng.random() < 0.35:
        groups = rng.integers(rng.integers(1, n // 2 + 2), size=n)
        positive = np.equal.outer(groups, groups) ^ _symmetric(rng.random((n, n)) < rng.uniform(-0.2, 0.2))
    else:
        positive = _symmetric(rng.random((n, n)) < rng.uniform(1.5 / n, max(0.6, 2 / n)))
    kind = rng.integers(4)
    if kind == 0:
        weights = squareform(
            pdist(rng.integers(rng.choice([3, 10]), size=(n, rng.integers(1, 4))), "cityblock")
        )
    elif kind == 1:
        weights = np.where(positive, 1.0, rng.integers(1, 4))
    else:
        weights = np.ceil(rng.choice([2, 10, 100]) ** rng.random((n, n)))
    weights = on_grid(closure(_symmetric(weights)), 240)
    if grouped:  # One light flaw puts a group near the thresholds of the atom test.
        u, v = divmod(int(np.where(weights > 0, weights * rng.uniform(1, 2, (n, n)), np.inf).argmin()), n)
        positive[u, v] = positive[v, u] = not positive[u, v]
    return Candidate(weights, positive)


def changed(candidate: Candidate, rng: np.random.Generator, *, signs: bool = True) -> Candidate:
    """The candidate after one random move. Without `signs`, only weights change."""
    weights, positive = candidate.weights.copy(), candidate.positive.copy()
    u, v = rng.permutation(len(weights))[:2]
    kind, step = (
        rng.uniform(0 if signs else 0.25, 1),
        np.ceil(max(weights.max(), 8) * 0.02 ** rng.random() / 2),
    )
    if kind < 0.03:
        return candidate.without(u)
    if kind < 0.2:
        positive[u, v] = positive[v, u] = not positive[u, v]
    elif kind < 0.25:  # u becomes a twin of v
        weights[u], weights[:, u] = weights[v], weights[:, v]
        positive[u], positive[:, u] = positive[v], positive[:, v]
        weights[u, v] = weights[v, u] = np.floor(
            rng.choice([0, 1, 2]) * np.partition(candidate.weights[v], 1)[1]
        )
        positive[u, v] = positive[v, u] = rng.random() < 0.5
    elif kind < 0.6:  # The closure below cuts a weight back to the most that its triangles allow.
        weights[u, v] = weights[v, u] = max(0, weights[u, v] + step * rng.choice([-1, 1, 4]))
    else:  # One vertex, or one side of a cut, moves away from the others or towards them.
        side = np.arange(len(weights)) == u if kind < 0.85 else weights[u] <= weights[u, v]
        weights = np.maximum(weights + step * rng.choice([-1, 1]) * np.not_equal.outer(side, side), 0)
    np.fill_diagonal(weights, 0)
    weights = closure(weights)
    return Candidate(weights if weights.max() <= _HEAVIEST else on_grid(weights, _HEAVIEST // 2), positive)
