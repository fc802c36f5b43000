"""Conflicted cycles: a negative pair whose ends are joined by a path of positive pairs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from pwcc.core.arrays import FloatArray, IntArray
from pwcc.core.solvers.numerics.kernel import kernel

_NO_PATH = 2.0


@dataclass(frozen=True)
class Cycles:
    """Cycle c consists of the edges `edges[starts[c] : starts[c + 1]]`."""

    starts: IntArray
    edges: IntArray

    @classmethod
    def from_lengths(cls, lengths: IntArray, edges: IntArray) -> Cycles:
        """From each cycle's length, and all their edges in a row."""
        return cls(np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64), edges)

    @classmethod
    def none(cls) -> Cycles:
        """No cycles."""
        return cls(np.zeros(1, dtype=np.int64), np.zeros(0, dtype=np.int64))

    @property
    def lengths(self) -> IntArray:
        """The number of edges on each cycle."""
        return np.diff(self.starts)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __add__(self, other: Cycles) -> Cycles:
        lengths = np.concatenate([self.lengths, other.lengths])
        return Cycles.from_lengths(lengths, np.concatenate([self.edges, other.edges]))

    def take(self, chosen: IntArray) -> Cycles:
        """These cycles, in this order."""
        lengths = self.lengths[chosen]
        shifts = np.repeat(self.starts[chosen] - (np.cumsum(lengths) - lengths), lengths)
        return Cycles.from_lengths(lengths, self.edges[shifts + np.arange(len(shifts))])

    def loads(self, amounts: FloatArray, edge_count: int) -> FloatArray:
        """For each edge, the total amount of the cycles through it."""
        return np.bincount(self.edges, np.repeat(amounts, self.lengths), edge_count).astype(np.float64)

    def packing_bound(self, amounts: FloatArray, weights: FloatArray) -> float:
        """What any amounts prove: their sum, less the load that the edges cannot carry, less the round-off."""
        amounts = np.maximum(amounts, 0.0)
        overload = np.maximum(self.loads(amounts, len(weights)) - weights, 0.0)
        return max(0.0, float(amounts.sum() * (1 - 1e-11) - overload.sum()))


class SignedEdges:
    """The pairs with a weight. An edge's *error* is x_uv if it is positive, and 1 − x_uv if it is negative."""

    def __init__(self, weights: FloatArray) -> None:
        self.first, self.second = np.nonzero(np.triu(weights))
        signed = weights[self.first, self.second]
        self.weights, self.positive = np.abs(signed), signed > 0
        self._numbers = np.zeros(weights.shape, dtype=np.int64)
        self._numbers[self.first, self.second] = self._numbers[self.second, self.first] = np.arange(
            len(signed)
        )

    @cached_property
    def connectedness(self) -> FloatArray:
        """For each edge, the product of its ends' degrees."""
        degrees = np.bincount(np.concatenate([self.first, self.second])).astype(np.float64)
        return degrees[self.first] * degrees[self.second]

    def errors(self, distances: FloatArray) -> FloatArray:
        """Each edge's error under these distances."""
        along = distances[self.first, self.second]
        return np.where(self.positive, along, 1 - along)

    def metric(self, errors: FloatArray) -> FloatArray:
        """Shortest paths over the positive edges, capped at 1: the best feasible x given their errors."""
        return np.minimum(self._shortest_paths(errors)[0], 1.0)

    def violated(self, errors: FloatArray, detours: FloatArray) -> Cycles:
        """For each negative edge its shortest cycle, if the errors on that add up to less than 1.

        `detours` are small positive extra lengths. They favour short cycles, and spread ties.
        """
        distances, hops = self._shortest_paths(errors + detours)
        closing = np.flatnonzero(~self.positive & (errors + distances[self.first, self.second] < 1))
        owners, edges = [np.arange(len(closing))], [closing]
        walking, here, there = owners[0], self.first[closing], self.second[closing]
        while len(walking):
            ahead = hops[here, there]
            owners.append(walking)
            edges.append(self._numbers[here, ahead])
            walking, here, there = (array[ahead != there] for array in (walking, ahead, there))
        owner = np.concatenate(owners)
        return Cycles.from_lengths(
            np.bincount(owner), np.concatenate(edges)[np.argsort(owner, kind="stable")]
        )

    def paths(self, cycles: Cycles) -> list[list[int]]:
        """For cycles that `violated` found, the vertices from one end of the negative pair to the other."""
        first, second, edges, paths = self.first.tolist(), self.second.tolist(), cycles.edges.tolist(), []
        for start, end in pairwise(cycles.starts.tolist()):
            paths.append(path := [first[edges[start]]])
            for edge in edges[start + 1 : end]:
                path.append(first[edge] + second[edge] - path[-1])
        return paths

    def _shortest_paths(self, lengths: FloatArray) -> tuple[FloatArray, IntArray]:
        size = len(self._numbers)
        distances = np.full((size, size), _NO_PATH)
        first, second = self.first[self.positive], self.second[self.positive]
        distances[first, second] = distances[second, first] = lengths[self.positive]
        np.fill_diagonal(distances, 0.0)
        hops = np.tile(np.arange(size), (size, 1))
        _floyd_warshall(distances, hops)
        return distances, hops


@kernel
def _floyd_warshall(distances: FloatArray, hops: IntArray) -> None:
    """Shorten every distance that can get below 1. `hops[u, v]` is the vertex after u on the way to v."""
    for middle in range(len(distances)):
        for start in range(len(distances)):
            lead, hop = distances[start, middle], hops[start, middle]
            if lead < 1 and start != middle:
                _shorten(distances[start], hops[start], distances[middle], lead, hop)


@kernel
def _shorten(row: FloatArray, hops: IntArray, onward: FloatArray, lead: float, hop: int) -> None:
    """Late in the algorithm few rows change, and the test for that is far cheaper than the update."""
    shorter = 0
    for end in range(len(row)):
        shorter += lead + onward[end] < row[end]
    if shorter:
        for end in range(len(row)):
            if lead + onward[end] < row[end]:
                row[end], hops[end] = lead + onward[end], hop
