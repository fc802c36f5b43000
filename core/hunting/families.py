"""Symmetric instances to start a hunt from. Their LPs are fractional, which those of random instances seldom are."""

from collections.abc import Callable, Iterator
from itertools import count, takewhile

import networkx as nx
import numpy as np

from pwcc.core.hunting.moves import Candidate

_LARGEST = 3  # how many members of each family are tried

# Each gives ever larger graphs for k = 1, 2, ….
_FAMILIES: tuple[Callable[[int], nx.Graph], ...] = (
    lambda k: nx.line_graph(nx.complete_graph(k + 2)),
    lambda k: nx.cycle_graph(2 * k + 3),
    lambda k: nx.circulant_graph(k + 6, [1, 2]),
    lambda k: nx.line_graph(nx.complete_bipartite_graph(k // 2 + 2, (k + 1) // 2 + 2)),
    lambda k: nx.complete_bipartite_graph((k + 1) // 2, k // 2 + 1),
    lambda k: nx.complete_multipartite_graph(k, k, k),
    lambda k: nx.star_graph(k + 1),
)


def _of_graph(graph: nx.Graph, size: int, apart: float = 1.0) -> Candidate:
    """Edges are + pairs of weight 1, and all other pairs are − pairs of weight `apart`."""
    positive = nx.to_numpy_array(graph, sorted(graph), dtype=bool)
    weights = np.where(positive, 1.0, apart) * ~np.eye(len(graph), dtype=bool)
    return Candidate(weights, positive).padded(size)


def symmetric_starts(size: int) -> Iterator[Candidate]:
    """The largest members of each family that fit, filled up to this size with vertices that stand alone."""
    for family in _FAMILIES:
        for graph in list(takewhile(lambda graph: len(graph) <= size, map(family, count(1))))[-_LARGEST:]:
            yield from (_of_graph(graph, size, apart) for apart in (1.0, 2.0))


def bad_triangle(size: int) -> Candidate:
    """Two + pairs and one − pair, among vertices that stand alone: an instance that is measured at once."""
    return _of_graph(nx.path_graph(min(size, 3)), size)
