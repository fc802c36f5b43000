"""From a run to the entries of its file.

Whatever a solver or a random stream decided is stored, so a file shows the same run in every later release. The
atoms, the walk and the admissible pairs follow from the rest by the paper's definitions, and are computed again,
unless a user's own stage made them.
"""

import math
from dataclasses import asdict
from typing import Any

import numpy as np

from pwcc.core.moments import BoundedMoments, Moments
from pwcc.core.partition import Partition
from pwcc.core.points import Points
from pwcc.core.run import Run
from pwcc.core.saving.own_results import own_results_json
from pwcc.core.saving.packed_arrays import pack

Json = dict[str, Any]


def encode(value: object) -> object:
    """What stands in JSON for a partition or an array."""
    if isinstance(value, Partition):
        return value.labels.tolist()
    if isinstance(value, np.ndarray):
        return pack(value)
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"{type(value).__name__} has no place in a run file.")


def _only(stage: object, *names: str) -> Json | None:
    return None if stage is None else {name: getattr(stage, name) for name in names}


def _moments_json(moments: Moments) -> Json | None:
    if isinstance(moments, BoundedMoments):
        values = [[size, sorted(atoms), value] for (size, atoms), value in moments.values.items()]
        return {"order": moments.order, "values": values}
    return _only(moments, "sets", "masses")


def points_json(points: Points | None) -> Json | None:
    """The points of an instance, whose names they share, with their metric and sign rule."""
    return _only(points, "columns", "values", "metric", "standardize", "labels", "threshold", "neighbours")


def run_entries(run: Run) -> Json:
    """The entries that hold the run, for `json.dumps` with `encode`."""
    certificate, lp = run.certificate, run.relaxation
    pivots = () if "initial" in run.modified else run.initial.pivots
    attempts = [
        {
            "sets": attempt.samples.sets,
            "sequence": attempt.samples.sequence,
            "batches": attempt.samples.batches,
            "draws": [
                _only(d, "size", "stop", "seeds", "inclusion", "coins", "members")
                for d in attempt.samples.draws
            ],
            "deficit": attempt.deficit,
            "outside": attempt.outside,
        }
        for attempt in run.coverage.attempts
    ]
    return {
        "parameters": asdict(run.parameters),
        "seed": run.seed,
        "time_limit": run.time_limit if math.isfinite(run.time_limit) else None,
        "instance": _only(run.instance, "names", "signed", "coordinates", "listing"),
        "triangle_lp": _only(certificate.triangle, "distances", "value", "lower_bound"),
        "certificate": _only(certificate, "cluster_lp", "lower_bound", "incumbent", "complete"),
        "initial": _only(run.initial, "partition", "method", "costs"),
        "pivots": [[p.vertex, np.array(p.chances), np.array(p.coins)] for p in pivots],
        "log10_kappa": run.admissible.log10_kappa,
        "relaxation": _only(lp, "optimal", "variables", "constraints", "rounds", "columns"),
        "moments": _moments_json(lp.moments),
        "plan": _only(run.coverage.plan, "order", "samples", "slack", "intended_slack", "counted"),
        "attempts": attempts,
        "solution": _only(run.coverage.solution, "sets", "masses", "filled"),
        "rounding": _only(run.rounding, "clocks", "costs"),
        "best": run.best,
        "exact": _only(run.exact, "partition", "lower_bound", "optimal", "seconds"),
        "interrupted": run.interrupted,
        "modified": own_results_json(run),
    }
