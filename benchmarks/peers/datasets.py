"""Directories of instances with what is published about them, the demos, and generated sparse instances."""

import csv
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

from pwcc.core import Instance
from pwcc.core.formats import read_instance
from pwcc.demo_data import DEMOS, load_demo


@dataclass(frozen=True)
class Case:
    """One instance. `best_known` and `proved` are from the directory's optima.csv, where it has them."""

    name: str
    read: Callable[[], Instance]
    best_known: float | None = None
    proved: bool | None = None


@dataclass(frozen=True)
class Collection:
    """The cases of one directory. `prover` says whose proofs its optima.csv records."""

    title: str
    prover: str
    cases: list[Case]


@dataclass(frozen=True)
class _Layout:
    title: str
    prover: str
    files: str
    columns: tuple[str, str, str]  # of optima.csv: the name, the least cost known, and whether it is proved


_LAYOUTS = [
    _Layout(
        "PACE 2021",
        "KaPoCE in one hour (published, their machine)",
        "*.gr",
        ("instance", "best_known", "proved_by_kapoce_in_1h"),
    ),
    _Layout("CP-Lib", "proved in CP-Lib (published)", "*.txt", ("name", "min_disagreement", "proven")),
]


def _read(path: Path) -> Instance:
    with warnings.catch_warnings(action="ignore"):
        return read_instance(path)


def _grid(shape: tuple[int, ...], weights: str) -> Instance:
    """Only neighbours have a weight, and about three in five of those are positive."""
    links = nx.to_numpy_array(nx.grid_graph(shape))
    drawn = np.random.default_rng(shape).normal(0.3, 1, links.shape)
    upper = np.triu(links * (np.sign(drawn) if weights == "unit" else np.rint(10 * drawn)))
    return Instance(upper + upper.T)


def _thin_groups() -> Instance:
    """Four planted groups among 400 vertices. 7% of the pairs have a sign, and 6% of those the wrong one."""
    rng, shape = np.random.default_rng(0), (400, 400)
    group = rng.integers(4, size=400)
    signs = (rng.random(shape) < 0.07) * np.where(group[:, None] == group, 1, -1)
    upper = np.triu(signs * np.where(rng.random(shape) < 0.06, -1, 1), 1)
    return Instance(upper + upper.T)


_GRIDS = [(8, 8), (12, 12), (16, 16), (22, 22), (4, 4, 4), (5, 5, 5), (6, 6, 6), (7, 7, 7)]
_BUILT_IN = {
    "demos": [Case(name, partial(load_demo, name)) for name in DEMOS],
    "thin": [Case("thin-groups", _thin_groups)],
    "grids": [
        Case(f"grid-{'x'.join(map(str, shape))}-{weights}", partial(_grid, shape, weights))
        for shape in _GRIDS
        for weights in ("unit", "whole")
    ],
}


def load_collection(directory: Path, patterns: list[str]) -> Collection:
    """The instances whose names match a pattern."""

    def chosen(cases: list[Case]) -> list[Case]:
        return [case for case in cases if any(fnmatch(case.name, pattern) for pattern in patterns)]

    if (name := str(directory)) in _BUILT_IN and not directory.is_dir():
        return Collection(name.capitalize(), "", chosen(_BUILT_IN[name]))
    layout = next((layout for layout in _LAYOUTS if any(directory.glob(layout.files))), None)
    if layout is None:
        raise SystemExit(f"{directory} has no PACE files (*.gr) and no CP-Lib files (*.txt).")
    (name, cost, proved), optima = layout.columns, directory / "optima.csv"
    rows = csv.DictReader(optima.read_text().splitlines() if optima.exists() else [])
    published = {row[name]: (float(row[cost]), row[proved] in ("1", "true")) for row in rows}
    paths = sorted(directory.glob(layout.files))
    cases = [Case(path.stem, partial(_read, path), *published.get(path.stem, ())) for path in paths]
    return Collection(layout.title, layout.prover, chosen(cases))
