"""The search on one independent part: the routes to a bound, which several threads work on."""

import contextlib
import math
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.budget import Budget, Progress
from pwcc.core.partition import Partition
from pwcc.core.solvers.branching.branch_and_cut import ListedNode
from pwcc.core.solvers.branching.cycle_branching import CycleTree
from pwcc.core.solvers.branching.priced_root import THREADS, PricedRoot
from pwcc.core.solvers.inequalities.ascent import Ascent
from pwcc.core.solvers.search.incumbent import Incumbent
from pwcc.core.solvers.triangle.triangle_lp import solve_triangle_lp

Node = PricedRoot | ListedNode

_SPARSE_DEGREE = 20


class _Stopped(Exception):
    """Unwinds a worker thread whose result is no longer wanted."""


def is_sparse(weights: FloatArray) -> bool:
    """Whether so few pairs have a weight that branching on the triangle LP beats the inequality LP."""
    return bool(np.count_nonzero(weights) <= len(weights) * min(_SPARSE_DEGREE, len(weights) / 3))


def is_dense(weights: FloatArray) -> bool:
    """Whether most pairs have a weight, so that long cycles add little to the bound."""
    return bool(np.count_nonzero(weights) > weights.size / 2)


class PartSearch:
    """If any clustering costs less than the incumbent's goal, then an optimal one lies in an open node."""

    def __init__(self, incumbent: Incumbent, *, keep_cases: bool, gate: "threading.Lock") -> None:
        self.incumbent, self._gate = incumbent, gate  # Workers wait while the gate is held.
        self._open: list[Node] = [PricedRoot(incumbent)]
        self._running: dict[Future[list[PricedRoot] | list[ListedNode]], Node] = {}
        self._tree_bound = self._triangle_bound = 0.0
        self.ascent = Ascent(incumbent, branching=True, keep_cases=keep_cases)
        self._sparse, self._dense = is_sparse(incumbent.scaled.weights), is_dense(incumbent.scaled.weights)
        self._stopped = threading.Event()
        self.finished = False

    @property
    def bound(self) -> float:
        """A proven lower bound on the part's optimum, in ticks. Only the thread that calls `work` may ask."""
        self._tree_bound = min(
            (node.bound for node in (*self._open, *self._running.values())), default=math.inf
        )
        best = max(self._tree_bound, self._triangle_bound, self.ascent.bound)
        return self.incumbent.scaled.round_up(min(self.incumbent.goal(), best))

    def work(self, pool: Executor, seconds: float, heartbeat: Callable[[], None]) -> None:
        """Expand nodes in the pool, depth first, until the proof is finished or the time is up."""
        budget = Budget(seconds, self._raise_if_stopped)
        while self.bound < self.incumbent.goal():
            while self._open and len(self._running) < THREADS and not budget.expired:
                node = self._open.pop()
                self._running[pool.submit(node.expand, self.incumbent, budget)] = node
            if not self._running:
                return
            for future in wait(self._running, 0.05, FIRST_COMPLETED).done:
                self._open.extend(future.result())
                del self._running[future]
            heartbeat()
        self.finished = True
        self.stop()

    def bound_by_triangles(self) -> None:
        """Solve the triangle LP, unless the part is dense: only it sees the long cycles of a sparse graph."""
        if self._dense:
            return
        with contextlib.suppress(_Stopped):
            weights, start = self.incumbent.scaled.weights, Partition(self.incumbent.labels)
            solved = solve_triangle_lp(weights, Budget(progress=self._note_bound), start=start)
            self._triangle_bound = max(self._triangle_bound, solved.lower_bound)

    def branch_on_triangles(self) -> None:
        """Raise that bound by branching, until the proof is finished or stopped, if the part is sparse."""
        if self._sparse:
            with contextlib.suppress(_Stopped):
                tree, budget = CycleTree(self.incumbent), Budget(progress=self._raise_if_stopped)
                while not tree.finished:
                    tree.advance(budget)
                    self._note_bound(Progress("", lower_bound=tree.bound))

    def ascend(self) -> float | None:
        """One round of the inequality LP. Returns the seconds to rest, or None if it is of no more use."""
        if not (self._sparse or self._stopped.is_set() or self.ascent.finished):
            with contextlib.suppress(_Stopped):
                rival = max(self._tree_bound, self._triangle_bound)
                return self.ascent.advance(Budget(progress=self._raise_if_stopped), rival)
        return None

    def _note_bound(self, progress: Progress) -> None:
        self._triangle_bound = max(self._triangle_bound, progress.lower_bound or 0.0)
        self._raise_if_stopped(progress)

    def stop(self) -> None:
        """Make every worker leave at its next report."""
        self._stopped.set()

    def _raise_if_stopped(self, _: Progress) -> None:
        with self._gate:
            if self._stopped.is_set():
                raise _Stopped
