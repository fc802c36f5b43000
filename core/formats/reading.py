"""From a file to an instance, with an account of how it was read."""

import csv
import io
import warnings
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from pwcc.core.errors import InputError
from pwcc.core.formats.names import natural_key, unguard
from pwcc.core.formats.options import ReadOptions
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition


@dataclass(frozen=True)
class Reading:
    """An instance, with plain-text notes on how it was read and what was assumed."""

    instance: Instance
    notes: tuple[str, ...]


def read_bytes(data: bytes, filename: str, options: ReadOptions | None = None) -> Reading:
    """Read the contents of a file."""
    try:
        text = data.decode("utf-8-sig")
        if "," not in text:
            size, *values = text.split()
            upper = np.zeros((int(size), int(size)))
            upper[np.triu_indices(int(size), 1)] = [float(value) for value in values]
            return Reading(Instance(upper + upper.T), ("Read as CP-Lib.",))
        rows = [(unguard(u), unguard(v), w) for u, v, w in list(csv.reader(io.StringIO(text)))[1:]]
        names = sorted({name for row in rows for name in row[:2] if name}, key=natural_key)
        index = {name: i for i, name in enumerate(names)}
        signed = np.zeros((len(names), len(names)))
        for u, v, weight in rows:
            if v:
                signed[index[u], index[v]] = signed[index[v], index[u]] = float(weight)
        return Reading(Instance(signed, names), ("Read as an edge list.",))
    except ValueError as error:
        raise InputError(f"{filename}: {error}") from None


def read_file(path: str | PathLike[str], options: ReadOptions | None = None) -> Reading:
    """Read a file on disk."""
    try:
        return read_bytes(Path(path).read_bytes(), Path(path).name, options)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None


def read_instance(path: str | PathLike[str], options: ReadOptions | None = None) -> Instance:
    """Read a file on disk; the notes become warnings."""
    reading = read_file(path, options)
    for note in reading.notes:
        warnings.warn(note, stacklevel=2)
    return reading.instance


def read_clustering(data: bytes, filename: str, instance: Instance) -> Partition:
    """Read `vertex,cluster` rows."""
    labels = {unguard(row[0]): row[1] for row in list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))[1:]}
    if set(labels) != set(instance.names):
        raise InputError(f"{filename} must list each vertex of the instance once.")
    return Partition([labels[name] for name in instance.names])
