"""The two stages that can take minutes, each as a job that outlives the settings it does not depend on."""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from pwcc.core import Instance, Partition
from pwcc.core.pipeline import CERTIFICATE_SHARE
from pwcc.core.solvers.certificate import Certificate, certify
from pwcc.core.solvers.search.local_search import quick_clustering
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.work.jobs import Job, Owner, news
from pwcc.explorer.work.order import Order

T = TypeVar("T")

# Most instances finish a stage within this many seconds, and are never shown a draft.
_GRACE = 0.35
_MOST_VERTICES_WITH_GRACE = 150


@dataclass
class Pending(BaseException):
    """Ends a pass over the stages at one that is still being computed."""

    job: Job[Any]


class _Reached(BaseException):
    """Ends a pass whose purpose was one stage."""


class SlowStages:
    """One owner's certificate and relaxation. Asking for either under a new key cancels the job for the old one."""

    def __init__(self, owner: Owner) -> None:
        self._owner = owner
        self._jobs: dict[str, tuple[Hashable, Job[Any]]] = {}
        self._so_far: tuple[str, Certificate] | None = None
        self._last_clustering: Partition | None = None

    @property
    def jobs(self) -> dict[str, Job[Any]]:
        """Those that have not ended, by stage."""
        with news:
            return {stage: job for stage, (_, job) in self._jobs.items() if not job.ended}

    def cancel(self) -> None:
        """End them all."""
        for job in self.jobs.values():
            job.cancelled = True

    def so_far(self, instance: Instance) -> Certificate | None:
        """The best certificate of this instance that has been reached."""
        fingerprint, certificate = self._so_far or ("", None)
        return certificate if fingerprint == instance.fingerprint else None

    def provisional_certificate(self, instance: Instance) -> Certificate:
        """The bound and the clustering so far, or else a quick clustering without a bound."""
        return self.so_far(instance) or remember(
            "unproven", instance.fingerprint, lambda: Certificate.unproven(quick_clustering(instance.signed))
        )

    def certificate(self, key: Hashable, order: Order, waiter: Job[Any]) -> Certificate:
        """The finished certificate. For a point that is being moved, its search starts at the last clustering."""
        instance, last = order.source.instance, self._last_clustering
        near = last if order.moving and last and len(last.labels) == instance.n else None

        def compute(job: Job[Certificate]) -> Certificate:
            def reached(certificate: Certificate) -> None:
                job.check()
                self._so_far = instance.fingerprint, certificate
                if job.seconds() > _GRACE:
                    self._owner.announce()

            budget = job.budget(CERTIFICATE_SHARE * order.time_limit)
            certificate = certify(instance.signed, budget, reached, near)
            remember("seconds to certify", (instance.fingerprint, order.time_limit), job.seconds)
            return remember("certificate", key, lambda: certificate)

        found = self._result("certificate", key, compute, order, waiter)
        self._last_clustering = found.incumbent
        return found

    def relaxation(self, key: Hashable, order: Order, certificate: Certificate, waiter: Job[Any]) -> Any:
        """As on the command line, it has the time that the certificate left."""
        spent = (
            remember.find("seconds to certify", (order.source.instance.fingerprint, order.time_limit)) or 0.0
        )

        def compute(job: Job[Any]) -> Any:
            def memory(stage: str, stage_key: Hashable, compute_stage: Callable[[], Any], /) -> Any:
                result = certificate if stage == "certificate" else remember(stage, stage_key, compute_stage)
                if stage == "relaxation":
                    raise _Reached(result)
                return result

            try:
                return order.run(job.budget(order.time_limit - spent), memory)
            except _Reached as reached:
                return reached.args[0]

        return self._result("relaxation", key, compute, order, waiter)

    def _result(
        self, stage: str, key: Hashable, compute: Callable[[Job[T]], T], order: Order, waiter: Job[Any]
    ) -> T:
        """The stage's result if it is known or comes at once. Otherwise raise `Pending`, and let its job go on."""
        known: T | None = remember.find(stage, key)
        with news:
            waiter.check()
            old_key, job = self._jobs.get(stage, (None, None))
            if job is not None and (old_key != key or job.cancelled):
                job.cancelled, job = True, None
            if known is not None:
                return known
            if job is None:
                job = Job(self._owner, compute)
                self._jobs[stage] = key, job
        grace = _GRACE if order.source.instance.n <= _MOST_VERTICES_WITH_GRACE else 0.0
        waiter.idle_until(lambda: job.ended, job.began + grace - time.monotonic())
        if job.error is not None:
            raise job.error
        if job.result is None:
            raise Pending(job)
        return cast(T, job.result)
