"""The inequality LP as a helper beside other work: it branches on a small gap, and eases off on a large one."""

import time

from pwcc.core.budget import Budget
from pwcc.core.solvers.inequalities.cases import Case
from pwcc.core.solvers.inequalities.proximal import InequalityLP
from pwcc.core.solvers.search.incumbent import Incumbent

_TRIAL_ROUNDS = 20
_ROUNDS_PER_OFFER = 5
_STALLED = 0.8  # the share of the gap that is left after doubling the rounds
_REST_WHEN_STALLED, _REST_WHEN_BEHIND = 2, 20  # times the work
_SMALL_GAP = 0.004  # of the cost
_PATIENCE, _SLOW = 8, 0.9  # a node is split if this many rounds leave this share of its gap
_MAX_NODES = 32  # each holds a pool of inequalities


class Ascent:
    """Raises a bound in ticks towards the incumbent's cost, and offers it the LP's roundings.

    Without branching, the bound is one on the cluster LP too.
    """

    def __init__(self, incumbent: Incumbent, *, branching: bool, keep_cases: bool = False) -> None:
        self.incumbent, self._max_nodes = incumbent, _MAX_NODES if branching else 1
        self._nodes: list[InequalityLP] = []  # between them they hold every clustering
        self._bounds = [0.0]  # after each round
        self._keep_cases, self._root = keep_cases, Case()
        self._closed: list[Case] = []

    @property
    def bound(self) -> float:
        """A lower bound on the optimum."""
        return self._bounds[-1]

    @property
    def finished(self) -> bool:
        """Whether the bound proves the incumbent optimal."""
        return self._closes(self.bound)

    def advance(self, budget: Budget, rival_bound: float = 0.0) -> float:
        """Work for one round on the node with the lowest bound. Returns the seconds to leave to the rival."""
        began = time.thread_time()
        self._nodes = self._nodes or [InequalityLP(self.incumbent.scaled.weights)]
        node = self._nodes[0]
        node.advance(budget)
        self._root = self._root if node.case.decisions else node.case
        if len(node.bounds) % _ROUNDS_PER_OFFER == 0:
            self.incumbent.offer((node.together > 0.5).argmax(axis=0))
        if len(self._nodes) < self._max_nodes and self._is_stuck(node):
            self._nodes[:1] = node.split(self.incumbent.cost)
        self._nodes.sort(key=lambda lp: lp.bound)
        # Of the closed nodes, only the lowest bound still matters.
        kept = 1 + sum(not self._closes(lp.bound) for lp in self._nodes)
        self._closed += [lp.case for lp in self._nodes[kept:] if self._keep_cases]
        del self._nodes[kept:]
        self._bounds.append(self._nodes[0].bound)
        return self._rest(rival_bound) * (time.thread_time() - began)

    def cases(self, *, root_only: bool = False) -> list[Case]:
        """The leaves, which need `keep_cases`."""
        return (
            [self._root]
            if root_only or not self._nodes
            else [*self._closed, *(lp.case for lp in self._nodes)]
        )

    def _closes(self, bound: float) -> bool:
        return self.incumbent.scaled.round_up(bound) >= self.incumbent.goal()

    def _is_stuck(self, node: InequalityLP) -> bool:
        cost = self.incumbent.cost
        if len(node.bounds) <= _PATIENCE or self._closes(node.bound):
            return False
        return _SLOW * (cost - node.bounds[-1 - _PATIENCE]) < cost - node.bound < _SMALL_GAP * cost

    def _rest(self, rival_bound: float) -> float:
        rounds, cost = len(self._bounds), self.incumbent.cost
        if rounds < _TRIAL_ROUNDS or cost - self.bound < _STALLED * (cost - self._bounds[rounds // 2]):
            return 0
        if rival_bound > self.bound:
            return _REST_WHEN_BEHIND
        return 0 if cost - self.bound < _SMALL_GAP * cost else _REST_WHEN_STALLED
