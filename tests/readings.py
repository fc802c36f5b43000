"""Shorthand for the tests of readers."""

from itertools import combinations

from pwcc.core.formats import ReadOptions, read_bytes


def read(data, **options):
    return read_bytes(data.encode() if isinstance(data, str) else data, "f.csv", ReadOptions(**options))


def pairs(instance):
    """The signed weights that are not 0, by the pair's names in plain sorted order."""
    return {
        tuple(sorted((instance.names[u], instance.names[v]))): instance.signed[u, v]
        for u, v in combinations(range(instance.n), 2)
        if instance.signed[u, v]
    }
