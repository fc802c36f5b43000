"""Where the statements and their arrows lie on the map of the proof. It is the same for every run."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product

import networkx as nx
import numpy as np

from pwcc.core.checks.dependencies import RESTS_ON, TRIANGLE, proof_graph
from pwcc.core.checks.results import key_of

# In pixels at the smallest width at which the map is shown; the style sheet scales them together.
WIDTH, HEIGHT = 960, 315
BOX = (122, 33)
_HEADING, _ROW = 22, 47
_HALF_WIDTH, _HALF_HEIGHT = BOX[0] / 2, BOX[1] / 2
_LANE_GAP = 5
_CROSSING = 300  # the detour that is worth taking to cross one arrow less

Point = tuple[float, float]
Arrow = tuple[str, str]


@dataclass(frozen=True)
class ProofLayout:
    """The middle of each statement's box, and each arrow as an SVG path."""

    centres: dict[str, Point]
    arrows: dict[Arrow, str]


@cache
def proof_layout() -> ProofLayout:
    """A column for each stage. An arrow that a chain of others implies is left out, unless it is the triangle's."""
    graph = proof_graph()
    columns = [[key_of(name) for name in statements] for statements in RESTS_ON.values()]
    placed = nx.multipartite_layout(graph, subset_key=dict(enumerate(columns)))
    points, tallest = np.array(list(placed.values())), max(map(len, columns))
    shares = (points - points.min(axis=0)) / np.ptp(points, axis=0)
    pitch = WIDTH / len(columns)
    scaled = shares * (WIDTH - pitch, _ROW * (tallest - 1)) + (pitch / 2, _HEADING + _ROW / 2)
    centres = {key: (x, y) for key, (x, y) in zip(placed, scaled.round(1).tolist(), strict=True)}
    kept = set(nx.transitive_reduction(graph).edges)
    shown = [arrow for arrow in graph.edges if arrow in kept or arrow[0] == key_of(TRIANGLE)]
    router = _Router(columns, centres, shown)
    return ProofLayout(centres, {arrow: router.path(*arrow) for arrow in shown})


class _Router:
    """Draws arrows that pass no box."""

    def __init__(self, columns: list[list[str]], centres: dict[str, Point], arrows: list[Arrow]) -> None:
        self._columns, self._centres, self._arrows = columns, centres, arrows
        self._seat = {key: (c, row) for c, keys in enumerate(columns) for row, key in enumerate(keys)}
        self._taken: Counter[Point] = Counter()

    def path(self, start: str, end: str) -> str:
        (x0, y0), (x1, y1) = self._centres[start], self._centres[end]
        columns, rows = np.subtract(self._seat[end], self._seat[start]).tolist()
        down = np.sign(rows)
        if not columns and abs(rows) == 1:
            return f"M{x0} {y0 + down * _HALF_HEIGHT}V{y1 - down * _HALF_HEIGHT}"
        if not columns:
            side, bulge = x0 - _HALF_WIDTH, x0 - _HALF_WIDTH - 12 - 3 * abs(rows)
            y0, y1 = y0 + 10 * down, y1 - 10 * down
            return f"M{side} {y0}C{bulge} {y0} {bulge} {y1} {side} {y1}"
        path, x, y = f"M{x0 + _HALF_WIDTH} {y0}", x0 + _HALF_WIDTH, y0
        for middle, height in [*self._lanes(start, end), (x1, y1)]:
            left = middle - _HALF_WIDTH
            path += f"C{x + 22} {y} {left - 26} {height} {left - 4} {height}"
            x, y = middle + _HALF_WIDTH, height
            path += f"H{left if middle == x1 else x}"
        return path

    def _lanes(self, start: str, end: str) -> list[Point]:
        """Where an arrow passes each column on its way: a shortest path through the gaps between the boxes."""
        between = self._columns[self._seat[start][0] + 1 : self._seat[end][0]]
        layers = [{self._centres[start]: 0}, *map(self._gaps, between), {self._centres[end]: 0}]
        choices: nx.DiGraph[Point] = nx.DiGraph()
        for before, after in pairwise(layers):
            choices.add_weighted_edges_from(
                (a, b, abs(a[1] - b[1]) ** 1.1 + _CROSSING * after[b]) for a, b in product(before, after)
            )
        gaps = nx.dijkstra_path(choices, self._centres[start], self._centres[end])[1:-1]
        lanes = [(x, y + _LANE_GAP * self._taken[x, y]) for x, y in gaps]
        self._taken.update(gaps)
        return lanes

    def _gaps(self, column: list[str]) -> dict[Point, int]:
        """The gaps above, between and below a column's boxes, each with the number of arrows across it."""
        x, top = self._centres[column[0]]
        rows = [
            sorted(column.index(key) for key in arrow) for arrow in self._arrows if set(arrow) <= set(column)
        ]
        gaps = {
            (x, top + _ROW * (gap - 0.5)): sum(a < gap <= b for a, b in rows)
            for gap in range(len(column) + 1)
        }
        return {gap: crossed for gap, crossed in gaps.items() if gap[1] > _HEADING}
