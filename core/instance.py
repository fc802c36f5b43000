"""An instance: named vertices and a signed weight for every pair."""

from __future__ import annotations

import hashlib
import json
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pwcc.core.arrays import BoolArray, FloatArray, frozen, pair_sum
from pwcc.core.errors import InputError
from pwcc.core.partition import Partition
from pwcc.core.text import count, quote
from pwcc.core.triangles import Triangles, check_triangles

MAX_VERTICES = 500
# Sums and squares of weights up to this size stay finite.
MAX_WEIGHT = 1e150
# A matrix computed in floating point, by numpy.corrcoef for one, is symmetric only up to this relative error.
ROUND_OFF = 1e-12

# Control characters and half surrogates cannot be written to XML or UTF-8, and a terminal acts on them.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


class Instance:
    """An immutable instance. `signed[u, v]` is +w_uv for a positive pair and −w_uv for a negative one.

    Names default to "0", "1", …. `coordinates` (n × 2) only say where to draw the vertices. `listing`
    holds the names in the order of the data's own rows, which a bare list of cluster labels follows; it is empty
    if the data has no such order. The constructor takes the matrix literally. The `from_…` methods treat data
    as the file readers do, and warn of whatever they assume.

    >>> Instance([[0, 2], [2, 0]]).cost(Partition([0, 1]))
    2.0
    """

    # The readers need this class, so these are written in `pwcc.core.objects`, and `pwcc.core` puts them here.
    from_networkx: ClassVar[Callable[..., Instance]]
    from_numpy: ClassVar[Callable[..., Instance]]
    from_sparse: ClassVar[Callable[..., Instance]]
    from_pandas: ClassVar[Callable[..., Instance]]
    from_points: ClassVar[Callable[..., Instance]]

    def __init__(
        self,
        signed: ArrayLike,
        names: Iterable[str] | None = None,
        coordinates: ArrayLike | None = None,
        *,
        listing: Iterable[str] | None = None,
    ) -> None:
        matrix = square_matrix(signed, "signed")
        self.n = len(matrix)
        self.names = checked_names(names, self.n)
        self.signed: FloatArray = frozen(_symmetric(matrix, self.names))
        self.coordinates: FloatArray | None = (
            None if coordinates is None else frozen(_checked_coordinates(coordinates, self.n))
        )
        self.listing = self.names if listing is None else tuple(listing)
        if self.listing and sorted(self.listing) != sorted(self.names):
            raise InputError("listing must hold each name once, or be empty.")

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
        """How many triangles break the inequality, and the worst."""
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

    @cached_property
    def written_order(self) -> list[int]:
        """The vertices as output lists them: by their numbers if that is what their names are, else as they stand.

        Points without names are held in the order of their coordinates, so that the order of rows changes no run.
        """
        if not all(name.isascii() and name.isdigit() for name in self.names):
            return list(range(self.n))
        digits = max(map(len, self.names))
        return sorted(range(self.n), key=lambda vertex: self.names[vertex].zfill(digits))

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
        """cost(S) for each row of a sets × vertices matrix: half the positive weight cut + negative kept."""
        inside = sets.astype(np.float64)
        cut = ((inside @ self.positive) * ~sets).sum(axis=1)
        kept = ((inside @ self.negative) * sets).sum(axis=1)
        return np.asarray((cut + kept) / 2, dtype=np.float64)

    def named(self, partition: Partition) -> list[list[str]]:
        """The clusters as lists of vertex names, each in the order of `written_order`."""
        rank = np.argsort(self.written_order)
        return [
            [self.names[v] for v in sorted(cluster, key=rank.__getitem__)] for cluster in partition.clusters
        ]

    def __repr__(self) -> str:
        return f"Instance(n={self.n})"

    def _repr_html_(self) -> str:
        plus, minus = (int(pair_sum(weights > 0)) for weights in (self.positive, self.negative))
        pairs = f"{count(plus, 'positive pair')} and {count(minus, 'negative pair')}"
        metric = "a pseudometric" if self.pseudometric else "no pseudometric"
        return f"<p>Instance: {count(self.n, 'vertex', 'vertices')}, {pairs}; {metric}.</p>"


def real_array(values: Any, argument: str) -> FloatArray:
    """A fresh array of floats, with NaN where it was masked, or an error that names the argument."""
    try:
        if not np.iscomplexobj(values):
            if np.ma.isMaskedArray(values):
                values = np.ma.filled(values.astype(np.float64), np.nan)
            return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{argument} must hold real numbers, in rows of equal length.")


def square_matrix(values: Any, argument: str) -> FloatArray:
    """A dense copy of a square matrix, whose size is checked before the copy is made."""
    rows = len(values) if isinstance(values, list | tuple) else max(getattr(values, "shape", ()), default=0)
    if rows > MAX_VERTICES:
        raise InputError(f"{argument} has {rows:,} vertices; the limit is {MAX_VERTICES}.")
    matrix = real_array(values.toarray() if hasattr(values, "toarray") else values, argument)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        raise InputError(
            f"{argument} must be a square matrix with at least one row, not of shape {matrix.shape}."
        )
    return matrix


def checked_names(names: Iterable[object] | None, size: int) -> tuple[str, ...]:
    """`size` distinct names; by default "0", "1", …."""
    checked = tuple(map(str, range(size) if names is None else names))
    if len(checked) != size:
        raise InputError(f"There are {count(len(checked), 'name')} for {count(size, 'vertex', 'vertices')}.")
    for name, times in Counter(map(name_key, checked)).items():
        if times > 1:
            raise InputError(f"{times} vertices are named {quote(name)}. Give each its own name.")
        if problem := name_problem(name):
            raise InputError(problem)
    return checked


def name_key(name: str) -> str:
    """One key for spellings that nobody can tell apart: ë as one character or two, a no-break space."""
    return name if name.isascii() else unicodedata.normalize("NFC", name).replace("\xa0", " ")


def name_problem(name: str) -> str | None:
    """What keeps this text from being a vertex's name, if anything."""
    if not name.strip():
        return "A vertex has an empty name. Give it one."
    if _UNWRITABLE.search(name):
        return f"The name {quote(name)} holds a control character. Remove it."
    return None


def weight_problem(weight: float) -> str | None:
    """What keeps this number from being a weight, if anything, to follow "the weight is"."""
    if abs(weight) <= MAX_WEIGHT:
        return None
    if np.isnan(weight):
        return "NaN (not a number)"
    return "infinite" if np.isinf(weight) else f"too large (beyond {MAX_WEIGHT:g})"


def _symmetric(matrix: FloatArray, names: tuple[str, ...]) -> FloatArray:
    def pair(u: int, v: int) -> str:
        return f"signed[{u}, {v}], for {quote(names[u])} and {quote(names[v])},"

    # Before the symmetry, since NaN differs from itself.
    for u, v in np.argwhere(~(np.abs(matrix) <= MAX_WEIGHT))[:1]:
        raise InputError(f"{pair(u, v)} is {weight_problem(matrix[u, v])}. Give a finite weight.")
    for u, v in np.argwhere(np.abs(matrix - matrix.T) > ROUND_OFF * np.abs(matrix))[:1]:
        raise InputError(
            f"{pair(u, v)} is {matrix[u, v]} but signed[{v}, {u}] is {matrix[v, u]}. "
            'Make the matrix symmetric, or use Instance.from_numpy(matrix, combine="mean").'
        )
    if loops := np.count_nonzero(matrix.diagonal()):
        warnings.warn(f"Dropped {count(int(loops), 'self-loop')} on the diagonal of signed.", stacklevel=3)
    upper = np.triu(matrix, 1)
    return upper + upper.T + 0.0  # adding 0 turns −0 into 0, so that equal instances have one fingerprint


def _checked_coordinates(coordinates: ArrayLike, size: int) -> FloatArray:
    places = real_array(coordinates, "coordinates")
    if places.shape != (size, 2) or not np.isfinite(places).all():
        raise InputError(f"coordinates must be {size} rows of two finite numbers.")
    return places
