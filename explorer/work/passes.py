"""Computing one order: quick drafts while a slow stage is pending, and then the run that `solve` would give."""

import threading
from collections.abc import Callable, Hashable
from typing import Any

from pwcc.core import Run
from pwcc.core.pipeline import prepare
from pwcc.core.plugins.modification import Modification
from pwcc.core.plugins.stages import Stages
from pwcc.core.solvers.certificate import Certificate
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.work.jobs import Job
from pwcc.explorer.work.order import Order
from pwcc.explorer.work.partial_run import PartialRun
from pwcc.explorer.work.slow_stages import Pending, SlowStages

_DRAFT_SECONDS = 0.4
# These have no time limit, so a draft computes just what the final run would from the same start.
_UNTIMED = ("initial", "atoms", "walk", "admissible")

_compiling = threading.Lock()
compiled = threading.Event()


def compile_once() -> None:
    """Make the solvers ready, once for the process. It is never cancelled, since every tab needs it."""
    with _compiling:
        if not compiled.is_set():
            prepare()
            compiled.set()


def compute_run(order: Order, slow: SlowStages, job: Job[Run], show: Callable[[Run], None]) -> Run:
    """The final run. On the way, `show` gets partial runs and drafts."""
    compile_once()
    return _Passes(order, slow, job, show).finish()


def _basis(certificate: Certificate | None) -> Hashable:
    """What a draft takes from a certificate. A rising bound alone is no reason for a new draft."""
    return certificate and (certificate.incumbent, certificate.triangle.value, certificate.complete)


class _Passes:
    def __init__(self, order: Order, slow: SlowStages, job: Job[Run], show: Callable[[Run], None]) -> None:
        self._order, self._slow, self._job, self._show = order, slow, job, show
        self._instance = order.source.instance
        self._known: dict[str, Any] = {}
        self._drafted = False

    def finish(self) -> Run:
        while True:
            self._known = {}
            try:
                return self._order.run(self._job.budget(self._order.time_limit), self._final_memory)
            except Pending as pending:
                self._draft_while(pending.job)

    def _draft_while(self, pending: Job[Any]) -> None:
        """Show a draft, and wait until there is more to go on."""
        seen = _basis(self._slow.so_far(self._instance))
        certificate = self._known.get("certificate") or self._slow.provisional_certificate(self._instance)

        def memory(stage: str, key: Hashable, compute: Callable[[], Any], /) -> Any:
            if stage == "certificate":
                return self._reached(stage, certificate)
            key = key if stage in _UNTIMED else ("draft", _basis(certificate), key)
            return self._reached(stage, remember(stage, key, compute))

        self._show(self._order.run(self._job.budget(_DRAFT_SECONDS), memory))
        self._drafted = True
        self._job.idle_until(lambda: pending.ended or _basis(self._slow.so_far(self._instance)) != seen)

    def _final_memory(self, stage: str, key: Hashable, compute: Callable[[], Any], /) -> Any:
        if stage == "certificate":
            return self._reached(stage, self._slow.certificate(key, self._order, self._job))
        if stage == "relaxation":
            return self._reached(
                stage, self._slow.relaxation(key, self._order, self._known["certificate"], self._job)
            )
        return self._reached(stage, remember(stage, key, compute))

    def _reached(self, stage: str, result: Any) -> Any:
        self._known[stage] = result
        # A whole draft says more than the first stages of the next pass.
        if not self._drafted and stage != "local search":
            order, incumbent = self._order, self._known["certificate"].incumbent
            asked = {"parameters": order.parameters, "seed": order.seed, "time_limit": order.time_limit}
            found = {"instance": self._instance, "best": incumbent, "cost": self._instance.cost(incumbent)}
            own = Modification(order.stages.keys if isinstance(order.stages, Stages) else ())
            self._show(PartialRun(asked | found | self._known | {"modification": own}))
        self._job.report()
        return result
