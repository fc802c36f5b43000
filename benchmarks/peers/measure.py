"""One solver on one instance, in a process of its own."""

import importlib
import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import exact_peers
import heuristic_peers
from exact_peers import Answer

from pwcc.core import Instance, Partition
from pwcc.core.arrays import FloatArray
from pwcc.core.budget import Budget
from pwcc.core.generators import planted
from pwcc.core.solvers.compilation import compile_kernels
from pwcc.core.solvers.exact import solve_exact

Peer = tuple[str, Callable[[FloatArray, float], Answer]]  # the module it needs, and how to run it

EXACT_PEERS: dict[str, Peer] = {
    "highs": ("highspy", exact_peers.highs),
    "scip": ("pyscipopt", exact_peers.scip),
    "cp-sat": ("ortools.sat.python.cp_model", exact_peers.cp_sat),
}
HEURISTIC_PEERS: dict[str, Peer] = {
    "chszlablib": ("chszlablib", heuristic_peers.chszlablib),
    "leiden": ("igraph", heuristic_peers.leiden),
    "bioimage": ("bioimage_cpp", heuristic_peers.bioimage),
}
PEERS = EXACT_PEERS | HEURISTIC_PEERS


@dataclass(frozen=True)
class Measurement:
    """The cost is recomputed from the clustering. Times leave out imports and include building the model."""

    limit: float
    cost: float
    proven: bool
    lower_bound: float | None
    wall_seconds: float
    processor_seconds: float

    @property
    def seconds(self) -> float:
        """Each of the two is at least the time that an idle machine would take."""
        return min(self.wall_seconds, self.processor_seconds)


def measure(solver: str, instance: Instance, limit: float) -> Measurement:
    """A fresh process keeps the peers' bundled libraries, threads and memory apart."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure_here, solver, instance.signed, limit).result()


def _measure_here(solver: str, signed: FloatArray, limit: float) -> Measurement:
    instance = Instance(signed)
    if solver in PEERS:
        importlib.import_module(PEERS[solver][0])
    else:
        compile_kernels(Budget())
        solve_exact(planted(20, 3, 0.3))
    wall, processor = time.perf_counter(), time.process_time()
    if solver in PEERS:
        labels, proven = PEERS[solver][1](signed, limit)
        partition, bound = Partition(labels), None
    else:
        result = solve_exact(instance, time_limit=limit)
        partition, proven, bound = result.partition, result.optimal, result.lower_bound
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    return Measurement(limit, instance.cost(partition), proven, bound, wall, processor)
