"""The optimum, with a proof."""

import time
from dataclasses import dataclass

from pwcc.core.budget import Budget, ProgressCallback
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.solvers.certificate import certify, meets_bound


@dataclass(frozen=True)
class ExactResult:
    """The best clustering found and a proven bound. `optimal` says that they meet."""

    partition: Partition
    cost: float
    lower_bound: float
    optimal: bool
    seconds: float


def solve_exact(
    instance: Instance,
    *,
    time_limit: float = 60.0,
    progress: ProgressCallback | None = None,
    start: Partition | None = None,
) -> ExactResult:
    """Search for an optimal clustering and prove it so."""
    began = time.monotonic()
    certificate = certify(instance.signed, Budget(time_limit, progress))
    best = min([certificate.incumbent, start or certificate.incumbent], key=instance.cost)
    cost = instance.cost(best)
    bound = min(cost, certificate.lower_bound)
    return ExactResult(best, cost, bound, meets_bound(cost, bound), time.monotonic() - began)
