"""From the entries of a run file back to the run."""

import json
import math
from typing import Any, cast, get_args

import numpy as np

from pwcc.core.arrays import IntArray, frozen
from pwcc.core.constants import COUNT_CAP, SamplingPlan
from pwcc.core.instance import Instance
from pwcc.core.moments import BoundedMoments, ClusterMoments, Moments
from pwcc.core.parameters import MAX_SEED, Parameters, require_between
from pwcc.core.partition import Partition
from pwcc.core.points import Metric, Points
from pwcc.core.proofs.proof import verify_proof
from pwcc.core.run import Run
from pwcc.core.saving.own_results import OwnResults
from pwcc.core.saving.packed_arrays import Unpacker
from pwcc.core.saving.run_writer import Json
from pwcc.core.solvers.certificate import Certificate, meets_bound
from pwcc.core.solvers.exact import ExactResult
from pwcc.core.solvers.triangle.triangle_lp import TriangleLP
from pwcc.core.stages.admissible import Admissible, admit_pairs
from pwcc.core.stages.atoms import Atoms, construct_atoms
from pwcc.core.stages.coverage import Attempt, ClusterSolution, Coverage
from pwcc.core.stages.initial import Initial, Method, Pivot
from pwcc.core.stages.relaxation import Relaxation, evaluate_moments
from pwcc.core.stages.rounding import Rounding, race
from pwcc.core.stages.sampler import Draw, Samples
from pwcc.core.stages.walk import Walk, walk_atoms


def _require(condition: object, problem: str) -> None:
    if not condition:
        raise ValueError(problem)


def _amount(value: Any) -> float:
    require_between("a cost or bound", value, -1e308, 1e308)
    return float(value)


def _whole(value: Any, low: int, high: int = MAX_SEED) -> int:
    require_between("a count or index", value, low, high, whole=True)
    return int(value)


class RunReader:
    """Builds the run from a document of any version, checking all that a page would trip over."""

    def __init__(self, document: Json) -> None:
        self._document, self._array = document, Unpacker()
        stored = document["instance"]
        self._n = n = len(stored["names"])
        places = None if stored["coordinates"] is None else self._array(stored["coordinates"], "float", n, 2)
        # Older files lack the order of the data's rows, and the names' own order may be another.
        listing = stored.get("listing", ())
        signed = self._array(stored["signed"], "float", n, n)
        self._instance = Instance(signed, stored["names"], places, listing=listing)
        self._own = OwnResults(document.get("modified"), self._instance, self._array)
        self._modified = self._own.modification.keys
        self._cheapest = math.inf  # of the clusterings read so far

    def run(self) -> Run:
        """The run. A damaged document raises the error that using it runs into."""
        document, instance = self._document, self._instance
        parameters, initial = (
            Parameters(**document["parameters"]),
            self._own.result("initial") or self._initial(),
        )
        atoms, walk, admissible = self._preclustering(parameters, initial.partition)
        relaxation = self._relaxation(parameters, atoms.partition)
        coverage = self._coverage(len(atoms.partition))
        rounding = self._rounding(coverage.solution)
        seed = _whole(document["seed"], 0)
        limit = math.inf if document["time_limit"] is None else _amount(document["time_limit"])
        best = self._partition(document["best"])
        self._cheapest = min(
            self._cheapest, initial.cost, atoms.cost, rounding.cost if rounding else math.inf
        )
        stages = self._certificate(), initial, atoms, walk, admissible, relaxation, coverage, rounding
        ending = self._exact(), self._own.modification, bool(document.get("interrupted"))
        run = Run(instance, parameters, seed, limit, *stages, best, instance.cost(best), *ending)
        self._check_bounds(run)
        return run

    def points(self) -> Points | None:
        """The points that the instance was made from, if the file has them."""
        if (stored := self._document.get("points")) is None:
            return None
        labels, threshold, neighbours = (stored[name] for name in ("labels", "threshold", "neighbours"))
        _require(stored["metric"] in get_args(Metric), "the points have an unknown metric")
        return Points(
            names=self._instance.names,
            columns=tuple(map(str, stored["columns"])),
            values=frozen(self._array(stored["values"], "float", self._n, None)),
            metric=stored["metric"],
            standardize=bool(stored["standardize"]),
            labels=None if labels is None else tuple(map(str, labels)),
            threshold=None if threshold is None else _amount(threshold),
            neighbours=None if neighbours is None else _whole(neighbours, 1),
            listing=self._instance.listing,
        )

    def clustering(self) -> Partition | None:
        """The user's own clustering, if the file has one. Read before `run`, it too can refute a bound."""
        labels = self._document.get("clustering")
        return None if labels is None else self._partition(labels)

    def _preclustering(self, parameters: Parameters, start: Partition) -> tuple[Atoms, Walk, Admissible]:
        instance, own, beta = self._instance, self._own.result, parameters.beta
        atoms = own("atoms", initial=start, beta=beta) or construct_atoms(instance, start, beta=beta)
        parts, log10_kappa = atoms.partition, _amount(self._document["log10_kappa"])
        walk = own("walk", atoms=parts) or walk_atoms(instance, parts, steps=parameters.steps)
        admissible = own("admissible", atoms=parts, walk=walk, log10_kappa=log10_kappa)
        return atoms, walk, admissible or admit_pairs(instance, parts, walk, log10_kappa=log10_kappa)

    def _partition(self, labels: list[int]) -> Partition:
        _require(len(labels) == self._n, "a clustering has the wrong number of vertices")
        partition = Partition([_whole(label, 0) for label in labels])
        self._cheapest = min(self._cheapest, self._instance.cost(partition))
        return partition

    def _check_bounds(self, run: Run) -> None:
        """Every clustering in the file can refute a bound, not only the one that it calls the best."""
        proven = run.exact.lower_bound if run.exact else 0.0
        highest = max(run.certificate.lower_bound, run.certificate.triangle.lower_bound, proven)
        _require(highest <= self._cheapest * (1 + 1e-9), "a lower bound exceeds the cost of a clustering")

    def _certificate(self) -> Certificate:
        lp, stored, n = self._document["triangle_lp"], self._document["certificate"], self._n
        triangle = TriangleLP(
            None if lp["distances"] is None else self._array(lp["distances"], "float", n, n),
            None if lp["value"] is None else _amount(lp["value"]),
            _amount(lp["lower_bound"]),
        )
        return Certificate(
            triangle,
            None if stored["cluster_lp"] is None else _amount(stored["cluster_lp"]),
            _amount(stored["lower_bound"]),
            self._partition(stored["incumbent"]),
            np.zeros((0, n), dtype=bool),
            bool(stored["complete"]),
        )

    def _exact(self) -> ExactResult | None:
        if (stored := self._document["exact"]) is None:
            return None
        partition, bound = self._partition(stored["partition"]), _amount(stored["lower_bound"])
        cost = self._instance.cost(partition)
        proof = None
        if (steps := self._document.get("proof")) is not None:
            proof = verify_proof(self._instance, json.dumps(steps, separators=(",", ":")), "its proof")
            self._cheapest = min(self._cheapest, self._instance.cost(proof.partition))
        return ExactResult(
            partition, cost, bound, meets_bound(cost, bound), _amount(stored["seconds"]), proof
        )

    def _initial(self) -> Initial:
        stored, free, pivots = self._document["initial"], np.arange(self._n), []
        for vertex, packed_chances, packed_coins in self._document["pivots"]:
            _require(_whole(vertex, 0) in free, "a pivot is not free")
            candidates = free[free != vertex]
            chances, coins = (
                self._array(row, "float", len(candidates)) for row in (packed_chances, packed_coins)
            )
            pivots.append(Pivot.of(vertex, candidates, chances, coins))
            free = np.setdiff1d(candidates, pivots[-1].joined)
        _require(stored["method"] in get_args(Method), "the initial clustering has an unknown method")
        partition, costs = self._partition(stored["partition"]), tuple(map(_amount, stored["costs"]))
        return Initial(partition, self._instance.cost(partition), stored["method"], tuple(pivots), costs)

    def _cover(self, stored: Json, items: int) -> tuple[Any, Any]:
        sets = self._array(stored["sets"], "bool", None, items)
        masses = self._array(stored["masses"], "float", len(sets))
        # A user's stage may be broken, and its run is worth keeping for just that.
        covered = len(sets) if self._modified else np.allclose(masses @ sets, 1)
        feasible = (masses > 0).all() and sets.any(axis=1).all() and covered
        _require(feasible, "an LP solution does not cover each vertex once")
        return sets, masses

    def _relaxation(self, parameters: Parameters, atoms: Partition) -> Relaxation:
        stored, lp = self._document["moments"], self._document["relaxation"]
        moments: Moments
        if "values" in stored:
            values = {
                (_whole(size, 1, self._n), frozenset(_whole(a, 0, len(atoms) - 1) for a in members)): _amount(
                    value
                )
                for size, members, value in stored["values"]
            }
            moments = BoundedMoments(atoms.sizes, _whole(stored["order"], 3), values)
            _require(moments.total_mass > 0, "the LP's solution is empty")
        else:
            moments = ClusterMoments(atoms.sizes, *self._cover(stored, len(atoms)))
        together, value = evaluate_moments(self._instance, atoms, moments)
        variables, constraints, rounds = (
            _whole(lp[name], 0) for name in ("variables", "constraints", "rounds")
        )
        columns = self._array(lp["columns"], "bool", None, len(atoms))
        status = bool(lp["optimal"]), variables, constraints, rounds
        return Relaxation(parameters.lp_method, moments, together, value, *status, columns)

    def _draw(self, stored: Json, atoms: int) -> Draw:
        seeds = tuple(_whole(seed, 0, self._n - 1) for seed in stored["seeds"])
        return Draw(
            _whole(stored["size"], 1, self._n),
            None if stored["stop"] is None else _whole(stored["stop"], 1),
            seeds,
            self._array(stored["inclusion"], "float", len(seeds) + 1, atoms),
            self._array(stored["coins"], "float", atoms, gaps=True),
            self._array(stored["members"], "bool", atoms),
        )

    def _attempt(self, stored: Json, atoms: int) -> Attempt:
        sets, sequence = (
            self._array(stored["sets"], "bool", None, atoms),
            self._array(stored["sequence"], "int", None),
        )
        draws = tuple(self._draw(draw, atoms) for draw in stored["draws"])
        known = (
            self._modified or (draws and sets.any(axis=1).all())
        ) and 0 <= sequence.min() <= sequence.max() < len(sets)
        _require(known, "the samples do not fit their sets")
        deficit, outside = (
            self._array(stored["deficit"], "float", atoms),
            self._array(stored["outside"], "bool", atoms),
        )
        return Attempt(Samples(sets, sequence, draws, self._batches(stored, len(sets))), deficit, outside)

    def _batches(self, stored: Json, sets: int) -> IntArray | None:
        if stored.get("batches") is None:
            return None
        batches = self._array(stored["batches"], "int", None, sets)
        _require(
            batches.min() >= 0 and batches.sum(dtype=float) < 2**63, "the counts of the samples are wrong"
        )
        return batches

    def _coverage(self, atoms: int) -> Coverage:
        stored = self._document["plan"]
        order, samples = (
            None if stored[name] is None else _whole(stored[name], 1, COUNT_CAP)
            for name in ("order", "samples")
        )
        slacks = _amount(stored["slack"]), _amount(stored["intended_slack"])
        plan = SamplingPlan(order, samples, *slacks, bool(stored.get("counted")))
        attempts = tuple(self._attempt(attempt, atoms) for attempt in self._document["attempts"])
        _require(attempts and plan.slack > 0, "Algorithm 3 has no attempt or no slack")
        if (stored := self._document["solution"]) is None:
            return Coverage(plan, attempts, None)
        sets, masses = self._cover(stored, self._n)
        filled = self._array(stored["filled"], "float", len(sets))
        return Coverage(plan, attempts, ClusterSolution.of(self._instance, sets, masses, filled))

    def _rounding(self, solution: ClusterSolution | None) -> Rounding | None:
        if solution is None:
            return None
        _require(solution.sets.any(axis=0).all(), "no set of z holds some vertex")
        if (own := self._own.result("rounding", solution=solution)) is not None:
            return cast(Rounding, own)
        stored = self._document["rounding"]
        clocks, costs = (
            self._array(stored["clocks"], "float", len(solution.sets)),
            self._array(stored["costs"], "float", None),
        )
        _require(costs.size, "the rounding has no tries")
        return Rounding.of(self._instance, clocks, race(solution.sets, clocks), costs)
