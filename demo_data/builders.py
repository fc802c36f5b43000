"""The recipes behind the demos."""

import csv
from collections.abc import Iterable
from importlib.resources import files
from itertools import combinations
from string import ascii_lowercase

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import pdist, squareform

from pwcc.core import Instance
from pwcc.core.arrays import FloatArray

Pairs = Iterable[tuple[str, str]]


def _distances(points: ArrayLike) -> FloatArray:
    return np.asarray(squareform(pdist(points)))


def _from_points(places: dict[str, tuple[float, float]], positive: Pairs) -> Instance:
    names, points = list(places), list(places.values())
    signs = -np.ones((len(names), len(names)))
    for first, second in positive:
        u, v = names.index(first), names.index(second)
        signs[u, v] = signs[v, u] = 1
    return Instance(signs * _distances(points), names, points)


def _polygon(
    prefix: str, corners: int, centre: tuple[float, float], side: float, turn: float = 0
) -> dict[str, tuple[float, float]]:
    radius, angles = side / 2 / np.sin(np.pi / corners), turn + 2 * np.pi * np.arange(corners) / corners
    return {
        f"{prefix}{index + 1}": (centre[0] + radius * np.sin(angle), centre[1] + radius * np.cos(angle))
        for index, angle in enumerate(angles)
    }


def _ring(names: Iterable[str]) -> Pairs:
    ordered = list(names)
    return zip(ordered, ordered[1:] + ordered[:1], strict=True)


def showcase() -> Instance:
    """Three rings in a row and some loose points, placed so that every stage has work to do."""
    # Three rings that all but touch, so that the + pair between two of them is light enough to leave both whole.
    rings = [
        _polygon(prefix, 6, centre, 1.0, turn=np.pi / 6)
        for prefix, centre in (("a", (-2.18, 0.0)), ("b", (0.0, 0.0)), ("c", (2.18, 0.0)))
    ]
    loose = [(-1.5, -1.6), (-0.2, -2.0), (-0.7, -3.0), (-1.8, -3.2), (-2.2, -2.7), (-2.3, -2.1)]
    flawed = {f"d{number}": place for number, place in enumerate(loose, start=1)}
    flaws = list(combinations(("d2", "d4", "d5"), 2))
    ring = _polygon("r", 5, (1.5, -2.45), 1.02)
    places = {name: place for group in (*rings, flawed, ring) for name, place in group.items()}
    inside = [pair for group in (*rings, flawed) for pair in combinations(group, 2) if pair not in flaws]
    return _from_points(places, [*inside, *_ring(ring), ("a2", "b5"), ("b2", "c5"), ("d3", "r5")])


def puzzle() -> Instance:
    """Six vertices to cluster by hand."""
    # The pairs ab, ac, …, af, bc, …, ef.
    signed = squareform([4, 3, -2, -3, 2, -3, -4, -2, -3, 4, 2, -4, 3, -2, 4])
    return Instance(signed, "abcdef", list(_polygon("", 6, (0, 0), 1, turn=-np.pi / 6).values()))


def worst_case() -> Instance:
    """The instance of greatest loss that a hunt found on five vertices, shrunk."""
    places = {"a": 0.0, "b": 1.0, "c": 2.0, "d": 2.0, "z": -66.0}
    friends = ("ac", "ad", "bc", "bd", "bz", "dz")
    line = _from_points(
        {name: (place, 0.0) for name, place in places.items()}, [(pair[0], pair[1]) for pair in friends]
    )
    # To scale, four of the five would be one dot.
    return Instance(line.signed, line.names, [(2, 1.6), (0.9, 0.7), (3, 0), (1.2, -0.9), (-1, 0)])


def tour() -> Instance:
    """A clean group, a flawed one and a ring."""
    clean = _polygon("a", 3, (0.0, 4.6), 1.6)
    flawed = {"b1": (-1.5, 1.5), "b2": (0.7, 1.8), "b3": (1.0, -0.4), "b4": (-1.1, -0.7)}
    ring = _polygon("r", 5, (4.6, 2.4), 2.4)
    friends = [pair for pair in combinations(flawed, 2) if pair != ("b1", "b4")]
    return _from_points(
        clean | flawed | ring, [*combinations(clean, 2), *friends, *_ring(ring), ("b3", "r4")]
    )


def triangle(across: float = 5) -> Instance:
    """Two + pairs of weights 3 and 4, and a − pair `across` them: the smallest instance that must pay."""
    cosine = (3**2 + 4**2 - across**2) / (2 * 3 * 4)
    # Weights that are no distances cannot be drawn to scale.
    a = (3 * cosine, 3 * np.sqrt(1 - cosine**2)) if abs(cosine) < 1 else (0, 3)
    return Instance(squareform([3, -across, 4]), "abc", [a, (0, 0), (4, 0)])


def _unit_weights(places: dict[str, tuple[float, float]], positive: Pairs) -> Instance:
    drawn = _from_points(places, positive)
    return Instance(np.sign(drawn.signed), drawn.names, drawn.coordinates)


def star(leaves: int = 20) -> Instance:
    """A hub that is + with every leaf, while the leaves are − with each other."""
    rim = _polygon("v", leaves, (0, 0), 1, turn=np.pi / leaves)
    return _unit_weights({"hub": (0.0, 0.0)} | rim, [("hub", leaf) for leaf in rim])


def clean_groups(groups: int = 4) -> Instance:
    """Flawless groups of six, and one triangle that must pay 1."""
    columns = int(np.ceil(np.sqrt(groups + 1)))
    centres = [(3.5 * (place % columns), -3.5 * (place // columns)) for place in range(groups + 1)]
    clean = [_polygon(ascii_lowercase[index], 6, centres[index], 1) for index in range(groups)]
    places = {
        name: at for group in (*clean, _polygon("x", 3, centres[-1], 1.6)) for name, at in group.items()
    }
    inside = [pair for group in clean for pair in combinations(group, 2)]
    return _unit_weights(places, [*inside, ("x1", "x2"), ("x1", "x3")])


def heavy_pairs(stretch: float = np.inf) -> Instance:
    """Five vertices whose weights are far from distances. None exceeds `stretch` times its shortest detour."""
    # The pairs ab, ac, ad, ae, bc, …, de.
    signed = squareform([1, 10, 1, 1000, 1, 10, 10, -1, 100, 10]).astype(float)
    limit = np.where(signed == 0, 1, shortest_path(np.abs(signed))) * stretch
    return Instance(np.clip(signed, -limit, limit), "abcde", list(_polygon("", 5, (0, 0), 1).values()))


def chain() -> Instance:
    """Four groups, each linked to the next."""
    centres = {"a": (0.0, 5.2), "b": (5.4, 5.2), "c": (5.4, 0.0), "d": (0.0, 0.0)}
    groups = [_polygon(prefix, 4, centre, 1.6) for prefix, centre in centres.items()]
    places = {name: place for group in groups for name, place in group.items()}
    inside = [pair for group in groups for pair in combinations(group, 2)]
    return _from_points(places, [*inside, ("a2", "b4"), ("b3", "c1"), ("c4", "d2")])


def zero_distances() -> Instance:
    """Several vertices on each of five spots."""
    spots = {"a": ((0, 0), 3), "b": ((3, 0), 2), "c": ((3, 4), 3), "d": ((8, 4), 2), "e": ((8, 0), 2)}
    places = {
        f"{spot}{i + 1}": (float(x), float(y))
        for spot, ((x, y), copies) in spots.items()
        for i in range(copies)
    }
    friendly = {"bc", "cd", "de"}
    return _from_points(places, [(u, v) for u, v in combinations(places, 2) if u[0] + v[0] in friendly])


def line_graph() -> Instance:
    """The edges of the complete graph on six vertices, + where they share an end."""
    edges = list(combinations("123456", 2))
    signed = [[0 if e == f else 1 if set(e) & set(f) else -1 for f in edges] for e in edges]
    angles = 2 * np.pi * np.arange(len(edges)) / len(edges)
    return Instance(
        signed, ["".join(edge) for edge in edges], np.column_stack([np.sin(angles), np.cos(angles)])
    )


def hop_metric(generator: str) -> Instance:
    """One of networkx's graphs: edges are positive, other pairs negative, and weights count hops."""
    import networkx as nx  # Slow to import, and only these demos need it.

    graph = getattr(nx, generator)()
    nodes = sorted(graph)
    hops = shortest_path(nx.to_numpy_array(graph, nodes, weight=None), unweighted=True)
    return Instance(np.where(hops == 1, hops, -hops), map(str, nodes))


def penguins() -> Instance:
    """A sample of the Palmer penguins, by four measurements."""
    measurements = ("bill_length_mm", "flipper_length_mm", "bill_depth_mm", "body_mass_g")
    table = csv.DictReader(
        files(__package__).joinpath("penguins.csv").read_text(encoding="utf-8").splitlines()
    )
    birds = [(number, row) for number, row in enumerate(table, start=1) if row["body_mass_g"] != "NA"]
    values = np.array([[float(row[column]) for column in measurements] for _, row in birds])
    points = ((values - values.mean(axis=0)) / values.std(axis=0))[::9]
    distances = _distances(points)
    names = [f"{row['species']} {number}" for number, row in birds[::9]]
    return Instance(np.where(distances < 2, distances, -distances), names, points[:, :2])


def no_metric() -> Instance:
    """The chain, with two pairs too heavy for the triangle inequality."""
    base = chain()
    signed = base.signed.copy()
    for first, second in (("a1", "b1"), ("c3", "d3")):
        u, v = base.names.index(first), base.names.index(second)
        signed[u, v] = signed[v, u] = 60
    return Instance(signed, base.names, base.coordinates)
