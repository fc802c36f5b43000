"""One solver on one instance."""

import functools
import importlib
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from importlib.util import find_spec

import exact_peers
import heuristic_peers
from exact_peers import Answer
from routes import ABLATIONS, switched_off

from pwcc.core import Instance, Partition, verify_proof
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
PROVERS = ["pwcc", "pwcc-proof", *ABLATIONS, *EXACT_PEERS]
SOLVERS = [*PROVERS, *HEURISTIC_PEERS]


@dataclass(frozen=True)
class Measurement:
    """The cost is recomputed from the clustering. The wall time leaves out imports and includes building a model."""

    limit: float
    cost: float
    proven: bool
    lower_bound: float | None
    seconds: float
    megabytes: float  # the peak of the process so far
    processor_seconds: float | None = None
    # With a proof, the cost, the bound and `proven` are what the checker says of its file.
    check_seconds: float | None = None
    proof_bytes: int | None = None


def missing_package(solver: str) -> str | None:
    """The package that the solver needs, if it is not installed."""
    package = PEERS[solver][0].split(".")[0] if solver in PEERS else "pwcc"
    return None if find_spec(package) else package


def measure(solver: str, instance: Instance, limit: float) -> Measurement:
    """One run. A peer gets a fresh process, which keeps the peers' bundled libraries and threads apart."""
    if solver not in PEERS:
        return _measure_own(solver, instance, limit)
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure_peer, solver, instance.signed, limit).result()


def _measure_own(solver: str, instance: Instance, limit: float) -> Measurement:
    _warm_up()
    began, spent = time.perf_counter(), time.process_time()
    with switched_off(solver):
        result = solve_exact(instance, time_limit=limit, proof=solver == "pwcc-proof")
    data = result.proof and result.proof.to_bytes()
    effort = time.perf_counter() - began, _peak_megabytes(), time.process_time() - spent
    if not data:
        return Measurement(
            limit, instance.cost(result.partition), result.optimal, result.lower_bound, *effort
        )
    spent = time.process_time()
    proof = verify_proof(instance, data)
    checking = time.process_time() - spent, len(data)
    return Measurement(limit, float(proof.cost), proof.optimal, float(proof.lower_bound), *effort, *checking)


@functools.cache
def _warm_up() -> None:
    compile_kernels(Budget())
    solve_exact(planted(20, 3, 0.3))


def _measure_peer(solver: str, signed: FloatArray, limit: float) -> Measurement:
    module, run = PEERS[solver]
    importlib.import_module(module)
    began = time.perf_counter()
    labels, proven = run(signed, limit)
    seconds = time.perf_counter() - began
    return Measurement(
        limit, Instance(signed).cost(Partition(labels)), proven, None, seconds, _peak_megabytes()
    )


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
