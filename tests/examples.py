"""Instances for the tests."""

import json
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from scipy.spatial.distance import pdist, squareform

from pwcc.core import Instance
from pwcc.core.generators import planted

REFERENCES = {
    path.stem: json.loads(path.read_text())
    for path in sorted((Path(__file__).parent / "reference").glob("*.json"))
}


def _uniform(n, value):
    return Instance(value * (1 - np.eye(n)))


def _blocks():
    group = np.arange(8) // 4
    signed = np.where(np.equal.outer(group, group), 1.0, -1.0) - np.eye(8)
    signed[0, 1] = signed[1, 0] = signed[4, 5] = signed[5, 4] = -1
    return Instance(signed)


EDGE_CASES = {
    "one vertex": Instance([[0]]),
    "two friends": _uniform(2, 3),
    "two enemies": _uniform(2, -3),
    "all positive": _uniform(7, 2),
    "all negative": _uniform(7, -2),
    "all zero": _uniform(5, 0),
    "optimum zero": planted(9, 3, 0),
    "coincident points": Instance(
        REFERENCES["zero-distances"]["signed_weights"], coordinates=np.zeros((9, 2))
    ),
    "disconnected": _blocks(),
    "no pseudometric": Instance([[0, 9, 1, -1], [9, 0, -1, 1], [1, -1, 0, 5], [-1, 1, 5, 0]]),
}

HOSTILE_NAMES = [
    "<img src=http://127.0.0.1:9/x onerror=alert(1)>",
    "</script><b>bold</b>",
    "![x](http://127.0.0.1:9/y.png)",
    "$x^2$ **b**",
    "'\"\\\nEnd",
    "=1+1",
    "007",
    "0.5",
    "Zoë",
]


def hostile_instance():
    return Instance(REFERENCES["fractional"]["signed_weights"], HOSTILE_NAMES)


@st.composite
def pseudometric_instances(draw, max_n=9):
    """Manhattan distances on a small grid, so with ties and zeros; signs are random or nearly clustered."""
    n = draw(st.integers(2, max_n))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    weights = squareform(pdist(rng.integers(0, draw(st.sampled_from([2, 4, 30])), (n, 3)), "cityblock"))
    group = rng.integers(0, 3, n)
    flips = np.triu(rng.random((n, n)) < draw(st.sampled_from([0.05, 0.2, 0.5])), 1)
    return Instance(np.where(np.equal.outer(group, group) ^ (flips | flips.T), weights, -weights))


@st.composite
def signed_instances(draw, max_n=10):
    n = draw(st.integers(1, max_n))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    upper = np.triu(rng.normal(size=(n, n)) * (rng.random((n, n)) < 0.8), 1)
    return Instance(upper + upper.T)
