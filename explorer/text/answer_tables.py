"""A clustering as rows for someone who wants the answer: its clusters, and where it is unsure."""

import unicodedata
from typing import Any

import numpy as np

from pwcc.core import Instance, Partition
from pwcc.core.studies.moves import cheap_split, cheapest_move
from pwcc.core.text import number
from pwcc.explorer.figures.parts.drawing import listing, separator

Rows = list[dict[str, Any]]


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _matches(search: str, *names: str) -> bool:
    wanted = _folded(search.strip())
    return not wanted or any(wanted in _folded(name) for name in names)


def cluster_rows(instance: Instance, partition: Partition, search: str = "") -> Rows:
    """Numbered as in the CSV."""
    return [
        {"Cluster": label, "Size": len(names), "Members": separator(instance).join(names)}
        for label, names in enumerate(instance.named(partition), start=1)
        if _matches(search, *names)
    ]


def unsure_rows(instance: Instance, partition: Partition, search: str = "") -> Rows:
    """Each vertex's best other place, and a weak seam of each cluster, cheapest first."""
    names = instance.names
    moves = [cheapest_move(instance, partition, [v]) for v in range(instance.n) if _matches(search, names[v])]
    for cluster, members in enumerate(instance.named(partition)):
        if _matches(search, *members):
            moves.append(cheap_split(instance, partition, cluster))
    return [
        {
            "Move": names[move.vertices[0]] if len(move.vertices) == 1 else listing(instance, move.vertices),
            "From": str(partition.labels[move.vertices[0]] + 1),
            "To": "new" if move.target is None else str(move.target + 1),
            "Extra cost": number(move.cost),
        }
        for move in sorted(filter(None, moves), key=lambda move: move.cost)
    ]


def paid_rows(instance: Instance, partition: Partition, search: str = "") -> Rows:
    """The pairs that the clustering lets down, heaviest first."""
    names, pairs = instance.names, np.argwhere(np.triu(instance.disagreements(partition)))
    return [
        {
            "Vertex": names[u],
            "With": names[v],
            "Pair": "+, but cut" if instance.signed[u, v] > 0 else "−, but joined",
            "Weight": number(instance.weights[u, v]),
        }
        for u, v in pairs[np.argsort(-instance.weights[tuple(pairs.T)], kind="stable")].tolist()
        if _matches(search, names[u], names[v])
    ]
