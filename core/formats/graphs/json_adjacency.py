"""JSON that lists each node's neighbours: networkx's adjacency_data, and its dicts of dicts or of lists."""

from collections.abc import Iterator
from typing import Any

Link = dict[str, Any]


def is_neighbour_map(document: Any) -> bool:
    """Whether an object maps each node to its neighbours. A table's columns have the same shape, but other keys."""
    if not isinstance(document, dict) or not document:
        return False
    for near in document.values():
        if not isinstance(near, dict | list):
            return False
        described = isinstance(near, dict) and all(isinstance(value, dict) for value in near.values())
        if not described and not all(isinstance(other, str) and other in document for other in near):
            return False
    return any(other in document for near in document.values() for other in near) or not any(
        document.values()
    )


def mapped_links(document: dict[str, Any]) -> Iterator[Link]:
    """The edges of a neighbour map, in node-link form."""
    for node, near in document.items():
        for other, found in (near if isinstance(near, dict) else {other: {} for other in near}).items():
            for attributes in _parallel(found):
                yield attributes | {"source": node, "target": other}


def listed_links(
    ids: list[str], adjacency: list[list[tuple[str, Link]]], *, directed: bool
) -> Iterator[Link]:
    """The edges of adjacency_data, in node-link form. An undirected one stands at both ends, and counts once."""
    earlier: dict[tuple[str, str], list[Link]] = {}
    for node, near in zip(ids, adjacency, strict=True):
        for other, attributes in near:
            if not directed and attributes in earlier.get((other, node), ())[:100]:
                earlier[other, node].remove(attributes)
            else:
                earlier.setdefault((node, other), []).append(attributes)
                yield attributes | {"source": node, "target": other}


def _parallel(found: Any) -> list[Link]:
    """The attributes of each edge between two nodes. A multigraph has them under keys, and pandas a bare value."""
    if not isinstance(found, dict):
        return [] if found is None else [{"value": found}]
    keyed = found and all(key.isdigit() and isinstance(value, dict) for key, value in found.items())
    return list(found.values()) if keyed else [found]
