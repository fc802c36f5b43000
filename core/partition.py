"""A clustering of the vertices 0, …, n − 1."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import count

import numpy as np
from numpy.typing import ArrayLike

from pwcc.core.arrays import BoolArray, IntArray, frozen
from pwcc.core.errors import InputError


class Partition:
    """A clustering, with clusters numbered by their first vertex so that equal clusterings compare equal.

    >>> Partition([7, 3, 7]).clusters
    ((0, 2), (1,))
    """

    def __init__(self, labels: ArrayLike) -> None:
        given = np.asarray(labels)
        if given.ndim != 1:
            raise InputError("labels must be a flat list with one cluster label for each vertex.")
        if given.dtype.kind not in "iu":
            given = np.unique(given, return_inverse=True)[1]
        plain = given.tolist()
        numbers = dict(zip(dict.fromkeys(plain), count()))
        self.labels: IntArray = frozen(np.fromiter(map(numbers.get, plain), np.int64, len(plain)))

    @classmethod
    def from_clusters(cls, clusters: Iterable[Iterable[int]]) -> Partition:
        """Build from lists of vertex indices that together hold each of 0, …, n − 1 once."""
        members = sorted((vertex, label) for label, cluster in enumerate(clusters) for vertex in cluster)
        if [vertex for vertex, _ in members] != list(range(len(members))):
            raise InputError("clusters must hold each of the vertices 0, …, n − 1 exactly once.")
        return cls([label for _, label in members])

    @cached_property
    def clusters(self) -> tuple[tuple[int, ...], ...]:
        """The vertex indices of each cluster."""
        return tuple(tuple(np.flatnonzero(row).tolist()) for row in self.membership)

    @property
    def membership(self) -> BoolArray:
        """A clusters × vertices matrix: does this cluster hold this vertex?"""
        return np.equal.outer(np.arange(len(self)), self.labels)

    @property
    def together(self) -> BoolArray:
        """A vertices × vertices matrix: do the two share a cluster?"""
        return np.equal.outer(self.labels, self.labels)

    @property
    def sizes(self) -> IntArray:
        """The number of vertices in each cluster."""
        return np.bincount(self.labels)

    def __len__(self) -> int:
        return int(self.labels.max(initial=-1)) + 1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Partition) and np.array_equal(self.labels, other.labels)

    def __hash__(self) -> int:
        return hash(self.labels.tobytes())

    def __repr__(self) -> str:
        return f"Partition({self.labels.tolist()})"
