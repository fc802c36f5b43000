"""Branch and bound on the triangle LP.

On a sparse graph clusters are large and mostly ties, which is the worst case for column generation. There the
triangle LP is small and nearly tight, so this search runs beside the cluster LP.
"""

import heapq
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.budget import Budget
from pwcc.core.solvers.inequalities.cases import Case
from pwcc.core.solvers.search.incumbent import Incumbent
from pwcc.core.solvers.triangle.cycle_simplex import CycleSimplex
from pwcc.core.solvers.triangle.cycles import Cycles, SignedEdges


@dataclass(frozen=True, order=True)
class _Node:
    bound: float
    decisions: tuple[tuple[int, bool], ...]  # an edge, and whether the clustering pays for it
    packing: tuple[Cycles, FloatArray] = field(compare=False)  # what proves the bound


class CycleTree:
    """Raises a bound in ticks towards the incumbent's goal, and offers it the LP's roundings.

    A decision only changes an edge's weight, so no LP is infeasible and every bound comes from a packing.
    """

    def __init__(self, incumbent: Incumbent, *, keep_cases: bool = False) -> None:
        self.incumbent, self._keep_cases = incumbent, keep_cases
        self._edges = SignedEdges(incumbent.scaled.weights)
        self._simplex = CycleSimplex(self._edges, Cycles.none(), incumbent.cost)
        self._root = _Node(0.0, (), (Cycles.none(), np.zeros(0)))
        self._nodes = [self._root]  # a heap; between them they hold every clustering
        self._exhausted = False

    @property
    def bound(self) -> float:
        """A lower bound on the optimum."""
        return self._nodes[0].bound

    @property
    def finished(self) -> bool:
        """Whether the bound proves the incumbent optimal, or no edge is left to decide."""
        return self._exhausted or self._closes(self.bound)

    def advance(self, budget: Budget) -> None:
        """Solve the node with the lowest bound, and split it if that leaves a gap."""
        incumbent, edges, node = self.incumbent, self._edges, self._nodes[0]
        weights, paid = edges.weights.copy(), 0.0
        for edge, pays in node.decisions:
            paid += weights[edge] * pays
            weights[edge] = 0.0 if pays else incumbent.cost
        errors, bound = self._simplex.solve(weights, incumbent.goal() - paid, budget)
        if paid + bound > node.bound:
            packing = self._simplex.packing() if self._keep_cases else node.packing
            node = _Node(paid + bound, node.decisions, packing)
        self._root = self._root if node.decisions else node
        if not self._closes(node.bound):
            incumbent.offer((edges.metric(errors) < 0.4).argmax(axis=0))
        # Edges between well-connected vertices lie on the most cycles.
        doubt = (np.minimum(errors, 1 - errors).clip(0) + 1e-9) * edges.weights * edges.connectedness
        doubt[[edge for edge, _ in node.decisions]] = -1.0
        self._exhausted = doubt.max() < 0 and not self._closes(node.bound)
        if self._exhausted or self._closes(node.bound):
            heapq.heapreplace(self._nodes, node)
            return
        heapq.heappop(self._nodes)
        for pays in (False, True):
            heapq.heappush(
                self._nodes, replace(node, decisions=(*node.decisions, (int(doubt.argmax()), pays)))
            )

    def cases(self, *, root_only: bool = False) -> list[Case]:
        """The leaves, with each cycle as a fan of triangles. They need `keep_cases`."""
        return [self._case(node) for node in ([self._root] if root_only else self._nodes)]

    def _closes(self, bound: float) -> bool:
        return self.incumbent.scaled.round_up(bound) >= self.incumbent.goal()

    def _case(self, node: _Node) -> Case:
        edges, (cycles, amounts) = self._edges, node.packing
        paths = edges.paths(cycles)
        terms = [(-here - 1, path[0] + 1, ahead + 1) for path in paths for here, ahead in pairwise(path[1:])]
        decisions = tuple(
            (int(edges.first[edge]), int(edges.second[edge]), bool(edges.positive[edge]) != pays)
            for edge, pays in node.decisions
        )
        rows = np.array(terms, dtype=np.int16).reshape(-1, 3)
        return Case(decisions, node.bound, rows, np.repeat(amounts, cycles.lengths - 2))
