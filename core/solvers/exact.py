"""The optimum, with a proof."""

import itertools
import math
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from pwcc.core.budget import Budget, ProgressCallback, Task
from pwcc.core.errors import InputError
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.proofs.proof import Proof
from pwcc.core.solvers.branching.part_search import PartSearch
from pwcc.core.solvers.branching.priced_root import THREADS
from pwcc.core.solvers.compilation import compile_kernels, needs_compiling
from pwcc.core.solvers.inequalities.ascent import Ascent
from pwcc.core.solvers.numerics.contraction import compact, contract, sunk_cost
from pwcc.core.solvers.numerics.scaling import meets_bound, rescale
from pwcc.core.solvers.proving.prover import PartKey, part_key, prove
from pwcc.core.solvers.search.incumbent import Incumbent
from pwcc.core.solvers.search.local_search import Search, descend, quick_clustering, separate
from pwcc.core.solvers.search.reduction import independent_parts, safe_groups

_REPORT_INTERVAL = 0.05
_HEAD_START = 0.03  # seconds; most proofs are over before a second search could help


@dataclass(frozen=True)
class ExactResult:
    """The best clustering found and a proven lower bound on OPT. `optimal` says that the two meet.

    `proof` is there if it was asked for. Its own bound, which anyone can check, may be weaker.
    """

    partition: Partition
    cost: float
    lower_bound: float
    optimal: bool
    seconds: float
    proof: Proof | None = None


def solve_exact(
    instance: Instance,
    *,
    time_limit: float = 60.0,
    progress: ProgressCallback | None = None,
    start: Partition | None = None,
    proof: bool = False,
) -> ExactResult:
    """Find an optimal clustering and prove it so, for any signed weights.

    At the time limit it returns the best clustering and bound so far. `progress` gets both several times a
    second, on the calling thread, and may raise to cancel. The result never costs more than `start`. Compiling,
    which only the very first start needs, does not count against the limit.

    With `proof`, the search gets half of the time, and the rest goes into a proof that `verify_proof` accepts.

    >>> result = solve_exact(Instance([[0, 3, 2], [3, 0, -1], [2, -1, 0]]))
    >>> result.cost, result.optimal
    (1.0, True)
    """
    _check_arguments(instance, time_limit, progress, start)
    if needs_compiling():
        compile_kernels(Budget(progress=progress))
    return search_exact(instance, Budget(float(time_limit), progress), start, proof=proof)


def search_exact(
    instance: Instance, budget: Budget, start: Partition | None = None, *, proof: bool = False
) -> ExactResult:
    """`solve_exact` on a budget. All its threads wait while the budget's callback blocks."""
    began = time.monotonic()
    best = separate(instance.signed, quick_clustering(instance.signed))
    if start is not None:
        best = min(start, best, key=instance.cost)
    cost, bound, previous = instance.cost(best), 0.0, math.inf
    searching, begun = budget.share(0.5) if proof else budget, {}
    # Ticks are sized by the first cost. If the optimum is far below it, they are too coarse: start again.
    while not meets_bound(cost, bound) and cost < previous and not searching.expired:
        attempt = _Attempt(instance, best, bound, keep_cases=proof)
        attempt.run(searching)
        best = min(best, descend(instance.signed, attempt.partition), key=instance.cost)
        previous, cost, bound = cost, instance.cost(best), attempt.bound
        begun = attempt.ascents if proof else {}
    written = None
    if proof:
        budget.report(
            "Proving the optimum", cost=cost, lower_bound=min(bound, cost), partition=best, task=Task.PROVING
        )
        written = prove(instance, best, budget, begun)
        best, cost = written.partition, instance.cost(written.partition)
        bound = max(bound, float(written.lower_bound))
    bound = min(bound, cost)
    budget.report("Finished", cost=cost, lower_bound=bound)
    return ExactResult(best, cost, bound, meets_bound(cost, bound), time.monotonic() - began, written)


def _check_arguments(instance: object, time_limit: object, progress: object, start: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(f"instance must be an Instance, not {type(instance).__name__}.")
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not float(time_limit) > 0:
        raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}.")
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function or None, not {type(progress).__name__}.")
    if start is not None and not isinstance(start, Partition):
        raise InputError(f"start must be a Partition or None, not {type(start).__name__}.")
    if start is not None and len(start.labels) != instance.n:
        raise InputError(f"start has {len(start.labels)} vertices, but the instance has {instance.n}.")


class _Attempt:
    """The reduced instance, with a search under way for each of its independent parts."""

    def __init__(self, instance: Instance, start: Partition, known_bound: float, *, keep_cases: bool) -> None:
        scaled = rescale(instance.signed, instance.cost(start))
        self._instance, self._scaled, self._known_bound = instance, scaled, known_bound
        self._groups = safe_groups(scaled.weights)
        self._sunk = sunk_cost(scaled.weights, self._groups)
        weights = contract(scaled.weights, self._groups)
        labels = start.labels[np.unique(self._groups, return_index=True)[1]]
        self._parts = [part for part in independent_parts(weights) if len(part) > 1]
        self._gate = threading.Lock()  # held during each report
        self._searches = [
            PartSearch(
                Incumbent(replace(scaled, weights=weights[np.ix_(part, part)]), compact(labels[part])),
                keep_cases=keep_cases,
                gate=self._gate,
            )
            for part in self._parts
        ]
        self._stop = threading.Event()
        self._reported = -math.inf

    @property
    def partition(self) -> Partition:
        size = len(self._groups)
        labels = -1 - np.arange(size)
        for index, (part, search) in enumerate(zip(self._parts, self._searches, strict=True)):
            labels[part] = index * size + search.incumbent.labels
        # A vertex that attracts by less than a tick repels by none, so in ticks it fits any cluster.
        return separate(self._scaled.weights, Partition(labels[self._groups]))

    @property
    def bound(self) -> float:
        ticks = self._sunk + sum(search.bound for search in self._searches)
        return max(self._known_bound, self._scaled.from_ticks(ticks))

    @property
    def ascents(self) -> dict[PartKey, Ascent]:
        pairs = zip(self._parts, self._searches, strict=True)
        return {part_key(self._groups, part): search.ascent for part, search in pairs}

    def run(self, budget: Budget) -> None:
        """Work on the proofs in other threads, while this one reports."""

        def heartbeat() -> None:
            if time.monotonic() - self._reported >= _REPORT_INTERVAL:
                self._reported = time.monotonic()
                cost = self._instance.cost(best := self.partition)
                bound = min(cost, self.bound)
                with self._gate:
                    budget.report(
                        "Proving the optimum", cost=cost, lower_bound=bound, partition=best, task=Task.PROVING
                    )

        with ThreadPoolExecutor(THREADS + 3, "pwcc-exact") as pool:
            try:
                aids = [pool.submit(aid) for aid in (self._search, self._ascend, self._bound_by_triangles)]
                while not budget.expired and (unproven := [p for p in self._searches if not p.finished]):
                    # A hard part must not starve the later ones. It gets their unused time in the next pass.
                    for left, search in zip(range(len(unproven), 0, -1), unproven, strict=True):
                        search.work(pool, budget.remaining / left, heartbeat)
            finally:
                self._stop.set()
                for search in self._searches:
                    search.stop()
        for aid in aids:
            aid.result()

    def _ascend(self) -> None:
        rests = [3 * _HEAD_START]
        while rests and not self._stop.wait(sum(rests) if all(rests) else 0):
            rests = [rest for search in self._searches if (rest := search.ascend()) is not None]

    def _bound_by_triangles(self) -> None:
        self._stop.wait(5 * _HEAD_START)
        steps = (PartSearch.bound_by_triangles, PartSearch.branch_on_triangles)
        for step, search in itertools.product(steps, self._searches):
            if not search.finished and not self._stop.is_set():
                step(search)

    def _search(self) -> None:
        """Look for better clusterings, and leave the cores to the proofs more and more as none turn up."""
        if self._stop.wait(_HEAD_START):
            return
        rng = np.random.default_rng(0)
        annealers = [Search(p.incumbent.scaled.weights, p.incumbent.labels, rng) for p in self._searches]
        began = improved = time.monotonic()
        while not self._stop.is_set():
            with self._gate:
                turn_began = time.monotonic()
            for search, annealer in zip(self._searches, annealers, strict=True):
                if not search.finished and not self._stop.is_set():
                    annealer.advance()
                    if annealer.cost < search.incumbent.cost:
                        search.incumbent.offer(annealer.labels)
                        improved = time.monotonic()
            now = time.monotonic()
            staleness = (now - improved) / (1 + 4 * (improved - began))
            self._stop.wait((now - turn_began) * min(staleness, 10))
