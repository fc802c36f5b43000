"""What it costs to move vertices of a clustering, which tells where the clustering is unsure."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition


@dataclass(frozen=True)
class Move:
    """Vertices of one cluster leave it for the cluster `target`, or for one of their own if that is `None`."""

    vertices: tuple[int, ...]
    target: int | None
    changes: FloatArray  # by moved vertex and other vertex: how much more their pair then costs

    @property
    def cost(self) -> float:
        """How much more the clustering costs afterwards. What is only round-off counts as 0."""
        total = float(self.changes.sum())
        return total if abs(total) > 1e-12 * np.abs(self.changes).sum() else 0.0


def move(instance: Instance, partition: Partition, vertices: Sequence[int], target: int | None) -> Move:
    """Price one move."""
    labels, moved = partition.labels, list(vertices)
    sides = 1.0 * (labels == labels[moved[0]]) - (labels == target)
    sides[moved] = 0
    return Move(tuple(moved), target, instance.signed[moved] * sides)


def cheapest_move(instance: Instance, partition: Partition, vertices: Sequence[int]) -> Move | None:
    """Their best other place, if any: a cluster of their own, or one with which they have a pair of some weight."""
    labels, rows = partition.labels, instance.signed[list(vertices)]
    home = labels[vertices[0]]
    related = np.bincount(labels, rows.any(axis=0)) > 0
    related[home] = False
    gains = np.where(related, np.bincount(labels, rows.sum(axis=0)), -np.inf)
    best = int(gains.argmax())
    if partition.sizes[home] > len(vertices) and gains[best] <= 0:
        return move(instance, partition, vertices, None)
    return move(instance, partition, vertices, best) if related[best] else None


def _tight_parts(signed: FloatArray) -> BoolArray:
    """The proper parts of several vertices that average linkage forms, a row each."""
    parts = list(np.eye(len(signed), dtype=bool))
    unit = signed / (np.abs(signed).max() or 1)
    for one, other in linkage(squareform(1 - unit, checks=False), "average")[:-1, :2].astype(int).tolist():
        parts.append(parts[one] | parts[other])
    return np.array(parts[len(signed) :])


def cheap_split(
    instance: Instance, partition: Partition, cluster: int, parting: tuple[int, ...] = ()
) -> Move | None:
    """A cheap way to cut a cluster into two parts of several vertices; with `parting`, between those two vertices.

    The cheapest is NP-hard to find. This is the cheapest of the cuts that average linkage offers, priced exactly.
    """
    members = np.array(partition.clusters[cluster])
    if len(members) < 4:
        return None
    signed = instance.signed[np.ix_(members, members)]
    parts = _tight_parts(signed)
    parts = parts[parts.sum(axis=1) <= len(members) - 2]
    if parting:
        parts = parts[parts[:, np.isin(members, parting)].sum(axis=1) == 1]
    if not len(parts):
        return None
    part = parts[((parts @ signed) * ~parts).sum(axis=1).argmin()]
    smaller = part if 2 * part.sum() <= len(members) else ~part
    return cheapest_move(instance, partition, members[smaller].tolist())
