"""Instances and clusterings as CSV text. Save it as "utf-8-sig" for Excel to show accents correctly."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from pwcc.core.formats.common.names import guard
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.points import Points


def instance_csv(instance: Instance) -> str:
    """Every pair as `source,target,weight`, zeros included, so that a reader has nothing to assume.

    >>> instance_csv(Instance([[0, -2], [-2, 0]], ["Ann", "=Bo"])).split()
    ['source,target,weight', "Ann,'=Bo,-2"]
    """
    names, signed = [guard(name) for name in instance.names], instance.signed.tolist()
    rows = [(names[u], names[v], exact(signed[u][v])) for u, v in combinations(range(instance.n), 2)]
    return csv_text(("source", "target", "weight"), rows or [(names[0], "", "")])


def clustering_csv(instance: Instance, partition: Partition) -> str:
    """One `vertex,cluster` row for each vertex, with the clusters numbered from 1."""
    instance.disagreements(partition)  # refuses a clustering of another size
    rows = [(guard(instance.names[v]), str(partition.labels[v] + 1)) for v in instance.written_order]
    return csv_text(("vertex", "cluster"), rows)


def disagreements_csv(instance: Instance, partition: Partition) -> str:
    """The pairs that the clustering pays for, heaviest first."""
    pairs = np.argwhere(np.triu(instance.disagreements(partition))).tolist()
    pairs.sort(key=lambda pair: -instance.weights[pair[0], pair[1]])
    names = [guard(name) for name in instance.names]
    rows = [
        (names[u], names[v], _tidy(instance.signed[u, v]), "cut" if instance.signed[u, v] > 0 else "joined")
        for u, v in pairs
    ]
    return csv_text(("source", "target", "weight", "disagreement"), rows)


def points_csv(points: Points) -> str:
    """One row for each point: its name, its coordinates and, where labels give the signs, its label."""
    labelled = points.labels is not None and any(points.labels)
    rows = [
        (guard(name), *map(exact, values), *([guard(label)] if labelled else []))
        for name, values, label in zip(
            points.names, points.values, points.labels or points.names, strict=True
        )
    ]
    return csv_text(("name", *map(guard, points.columns), *(["label"] if labelled else [])), rows)


def exact(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")


def _tidy(number: float) -> str:
    """As `exact`, but a short decimal loses the round-off that a subtraction left on it.

    >>> _tidy(0.66 - 0.5), _tidy(2**0.5)
    ('0.16', '1.4142135623730951')
    """
    short = float(f"{number:.9g}")
    return exact(short if abs(short - number) <= 1e-14 * abs(number) else number)


def csv_text(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """CSV that stays one table whichever delimiter a spreadsheet expects."""
    text = io.StringIO()
    plain = csv.writer(text, lineterminator="\n")
    quoted = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in (header, *rows):
        # A spreadsheet that splits at semicolons or tabs would start a new cell, perhaps a formula, there.
        (quoted if any(mark in cell for cell in row for mark in ";\t\r") else plain).writerow(row)
    return text.getvalue()
