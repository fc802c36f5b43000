"""The search tree of one independent part, worked on by several threads."""

from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait

from pwcc.core.budget import Budget
from pwcc.core.solvers.branch_and_cut import ListedNode
from pwcc.core.solvers.branch_and_price import THREADS, PricedNode
from pwcc.core.solvers.incumbent import Incumbent

from collections.abc import Callable

Node = PricedNode | ListedNode


class Proof:
    """Every clustering that costs less than the incumbent's goal, or one as good, lies in an open node."""

    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent = incumbent
        self._open: list[Node] = [PricedNode.root(incumbent)]
        self._running: dict[Future[list[PricedNode] | list[ListedNode]], Node] = {}

    @property
    def bound(self) -> float:
        """A proven lower bound on the part's optimum, in ticks."""
        bounds = [node.bound for node in (*self._open, *self._running.values())]
        return self.incumbent.scaled.round_up(min([self.incumbent.goal(), *bounds]))

    @property
    def finished(self) -> bool:
        return not self._open and not self._running

    def work(self, pool: Executor, budget: Budget, heartbeat: Callable[[], None]) -> None:
        """Expand nodes, depth first, until none is left or time is up. `budget` is used by other threads."""
        while self._running or (self._open and not budget.expired):
            while self._open and len(self._running) < THREADS and not budget.expired:
                node = self._open.pop()
                if node.bound < self.incumbent.goal():
                    self._running[pool.submit(node.expand, self.incumbent, budget)] = node
            for future in wait(self._running, 0.05, FIRST_COMPLETED).done:
                self._open.extend(future.result())
                del self._running[future]
            heartbeat()
