"""An instance: named vertices and a signed weight for every pair."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pwcc.core.arrays import BoolArray, FloatArray, frozen, pair_sum
from pwcc.core.errors import InputError
from pwcc.core.partition import Partition
from pwcc.core.triangles import Triangles, check_triangles

MAX_VERTICES = 500


class Instance:
    """An immutable instance. `signed[u, v]` is +w_uv for a positive pair and −w_uv for a negative one.

    Names default to "0", "1", …. `coordinates` (n × 2) only say where to draw the vertices.

    >>> Instance([[0, 2], [2, 0]]).cost(Partition([0, 1]))
    2.0
    """

    def __init__(
        self, signed: ArrayLike, names: Iterable[str] | None = None, coordinates: ArrayLike | None = None
    ) -> None:
        self.signed: FloatArray = frozen(np.array(signed, dtype=np.float64, order="C") + 0.0)
        if self.signed.ndim != 2 or self.signed.shape[0] != self.signed.shape[1] or not self.signed.size:
            raise InputError("signed must be a square matrix with at least one row.")
        self.n = len(self.signed)
        self.names = tuple(map(str, range(self.n) if names is None else names))
        self.coordinates: FloatArray | None = (
            None if coordinates is None else frozen(np.array(coordinates, dtype=np.float64))
        )

    @cached_property
    def weights(self) -> FloatArray:
        """w_uv."""
        return frozen(np.abs(self.signed))

    @cached_property
    def positive(self) -> FloatArray:
        """w_uv on positive pairs, 0 elsewhere."""
        return frozen(np.maximum(self.signed, 0.0))

    @cached_property
    def negative(self) -> FloatArray:
        """w_uv on negative pairs, 0 elsewhere."""
        return frozen(self.positive - self.signed)

    @cached_property
    def triangles(self) -> Triangles:
        return check_triangles(self.weights)

    @property
    def pseudometric(self) -> bool:
        """Whether the weights obey the triangle inequality."""
        return self.triangles.violated == 0

    @cached_property
    def fingerprint(self) -> str:
        """A digest of weights, names and coordinates, for use as a cache key."""
        places = b"" if self.coordinates is None else self.coordinates.tobytes()
        return hashlib.sha256(self.signed.tobytes() + json.dumps(self.names).encode() + places).hexdigest()

    def disagreements(self, partition: Partition) -> BoolArray:
        """The pairs that the clustering pays for: positive and cut, or negative and joined."""
        if len(partition.labels) != self.n:
            raise InputError(f"The clustering has {len(partition.labels)} vertices, the instance {self.n}.")
        return np.where(partition.together, self.signed < 0, self.signed > 0)

    def cost(self, partition: Partition) -> float:
        """obj(C): the total weight of the disagreeing pairs."""
        return pair_sum(self.weights * self.disagreements(partition))

    def fractional_cost(self, together: FloatArray) -> float:
        """The objective of the linear programs, where `together[u, v]` is y_uv = 1 − x_uv."""
        return pair_sum(self.positive * (1 - together) + self.negative * together)

    def cluster_costs(self, sets: BoolArray) -> FloatArray:
        """cost(S) for each row of a sets × vertices matrix: half the positive weight cut, all the negative kept."""
        inside = sets.astype(np.float64)
        cut = ((inside @ self.positive) * ~sets).sum(axis=1)
        kept = ((inside @ self.negative) * sets).sum(axis=1)
        return np.asarray((cut + kept) / 2, dtype=np.float64)

    def named(self, partition: Partition) -> list[list[str]]:
        """The clusters as lists of vertex names."""
        return [[self.names[vertex] for vertex in cluster] for cluster in partition.clusters]

    def __repr__(self) -> str:
        return f"Instance(n={self.n})"
