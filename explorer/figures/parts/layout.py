"""Where the vertices are drawn. It depends on the instance alone, so no slider moves a vertex."""

import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment

from pwcc.core.arrays import FloatArray
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.stages.atoms import between_atoms

_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
_LARGEST_RING = 9
_GAP = 1.3
_MOST_NUDGED, _LEAST_GAP = 40, 0.068


def layout_caveat(instance: Instance) -> str:
    """What a reader must know if the vertices are placed by their clusters."""
    if instance.coordinates is None and instance.n > _LARGEST_RING:
        return "Placed by a good clustering, so even noise would look grouped."
    return ""


def vertex_positions(instance: Instance, reference: Partition) -> FloatArray:
    """The instance's coordinates, or else each reference cluster as a disc of its own; at most 1 across."""
    if instance.coordinates is None and instance.n <= _LARGEST_RING:
        # On one ring no three vertices are in line, so no edge hides another.
        return _fitted(_seats(instance.n)[np.argsort(np.argsort(reference.labels, kind="stable"))])
    if instance.coordinates is None:
        return _fitted(_discs(instance, reference))
    points = _fitted(instance.coordinates)
    # Coincident points fan out a little, or all but one could not be seen or clicked.
    _, spots = np.unique(points.round(9), axis=0, return_inverse=True)
    for spot in np.flatnonzero(np.bincount(spots) > 1):
        points[spots == spot] += _seats(int((spots == spot).sum())) * 0.085 * min(1, 20 / instance.n) ** 0.5
    return nudged(points, _LEAST_GAP) if instance.n <= _MOST_NUDGED else points


def nudged(points: FloatArray, gap: float, fixed: int = 0) -> FloatArray:
    """Push markers that would cover each other just apart, all but the first `fixed` ones."""
    for _ in range(12):
        offsets = points[:, None] - points
        distances = np.hypot(offsets[..., 0], offsets[..., 1]) + np.eye(len(points))
        overlap = np.maximum(gap - distances, 0) / np.maximum(distances, 1e-9)
        overlap[:fixed] = 0
        points = points + np.einsum("ij,ijk->ik", overlap, offsets) / 3
    return points


def spring_coordinates(instance: Instance) -> FloatArray:
    """The instance's coordinates, or else places at which the + pairs are about equally long."""
    if instance.coordinates is not None:
        return instance.coordinates
    points = np.array(list(nx.kamada_kawai_layout(nx.from_numpy_array(instance.signed > 0)).values()))
    return np.asarray(points @ np.linalg.eigh(np.cov(points.T, bias=True))[1][:, ::-1])


def _fitted(points: FloatArray) -> FloatArray:
    centred: FloatArray = points - (points.min(axis=0) + points.max(axis=0)) / 2
    return centred / (float(np.ptp(points, axis=0).max()) or 1.0)


def _seats(count: int) -> FloatArray:
    """Places about 1 apart around the origin: a ring for a few, a sunflower for many."""
    index = np.arange(count)
    if count <= _LARGEST_RING:
        radius, angle = (
            np.full(count, 0.5 / np.sin(np.pi / count) if count > 1 else 0),
            2 * np.pi * index / count,
        )
    else:
        radius, angle = 0.6 * np.sqrt(index + 0.5), _GOLDEN_ANGLE * index
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def _centres(attraction: FloatArray, radii: FloatArray) -> FloatArray:
    """Discs that do not overlap, with those that attract each other close together."""
    graph = nx.from_numpy_array(np.sqrt(attraction / (attraction.max() or 1.0)).round(6))
    centres: FloatArray = np.array(list(nx.spring_layout(graph, seed=0).values())) * np.sqrt((radii**2).sum())
    room = radii[:, None] + radii + _GAP
    np.fill_diagonal(room, 0)
    for step in range(120):
        if step < 70:
            centres *= 0.97
        offsets = centres[:, None] - centres
        distances = np.maximum(np.hypot(offsets[..., 0], offsets[..., 1]), 1e-9)
        centres += np.einsum("ij,ijk->ik", np.maximum(room - distances, 0) / distances, offsets) / 3
    # Screens are wider than tall, so the long axis goes across.
    centres -= centres.mean(axis=0)
    return np.asarray(centres @ np.linalg.eigh(centres.T @ centres)[1][:, ::-1])


def _discs(instance: Instance, reference: Partition) -> FloatArray:
    seats = [_seats(size) for size in reference.sizes]
    radii = np.array([np.linalg.norm(places, axis=1).max() for places in seats])
    centres = _centres(between_atoms(instance.positive, reference), radii + 0.01)
    home = centres[reference.labels]
    links = instance.signed > 0
    pull = links @ home - links.sum(axis=1, keepdims=True) * home
    points = home.copy()
    for members, places in zip(reference.membership, seats, strict=True):
        # Each vertex takes the seat that faces its friends in other clusters.
        points[members] += places[linear_sum_assignment(pull[members] @ places.T, maximize=True)[1]]
    return points
