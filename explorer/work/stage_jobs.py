"""Computing one run: quick drafts while a slow stage is pending, and then the run that `solve` would give."""

import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from pwcc.core import Instance, Partition, Run
from pwcc.core.flow import CERTIFICATE_SHARE, STEPS, Flow
from pwcc.core.solvers.certificate import Certificate, certify
from pwcc.core.solvers.search.local_search import quick_clustering
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.work.compiling import compile_once
from pwcc.explorer.work.jobs import Job, JobSet
from pwcc.explorer.work.partial_run import PartialRun
from pwcc.explorer.work.run_request import RunRequest

T = TypeVar("T")

_DRAFT_SECONDS = 0.4
# Most instances finish a stage within this many seconds, and are never shown a draft.
_GRACE = 0.35
_MOST_VERTICES_WITH_GRACE = 150


class CertificateJob:
    """Computes one tab's certificates, and keeps the best one so far for drafts."""

    def __init__(self, jobs: JobSet) -> None:
        self._jobs = jobs
        self._so_far: tuple[str, Certificate] | None = None

    def so_far(self, instance: Instance) -> Certificate | None:
        """The best certificate of this instance that has been reached."""
        fingerprint, certificate = self._so_far or ("", None)
        return certificate if fingerprint == instance.fingerprint else None

    def start(self, request: RunRequest, parent: Job[Any]) -> Job[tuple[Certificate, float]]:
        """The job that gives the certificate and the seconds it took. No slider restarts it."""
        instance, moving = request.source.instance, request.moving_point
        last = self._so_far[1].incumbent if self._so_far else None
        near: Partition | None = last if moving and last and len(last.labels) == instance.n else None
        key = instance.fingerprint, request.time_limit

        def search(job: Job[Any]) -> Certificate:
            def reached(certificate: Certificate) -> None:
                job.check()
                self._so_far = instance.fingerprint, certificate
                if job.seconds() > _GRACE:
                    self._jobs.announce()

            budget = job.budget(CERTIFICATE_SHARE * request.time_limit)
            return certify(instance.signed, budget, reached, near)

        def compute(job: Job[Any]) -> tuple[Certificate, float]:
            if moving:
                return search(job), job.seconds()
            # Under the flow's own key, so that the studies find it too.
            flow = request.flow(job.budget(request.time_limit))
            certificate = remember(
                "certificate", flow.key_of("certificate", request.time_limit), lambda: search(job)
            )
            self._so_far = instance.fingerprint, certificate
            return certificate, remember("seconds to certify", key, job.seconds)

        return self._jobs.start("certificate", (key, moving), compute, parent)


class RunComputation:
    """The work of a request's job. The two slow stages have jobs of their own, which outlive it.

    `show` gets each partial run and draft on the way.
    """

    def __init__(
        self,
        request: RunRequest,
        jobs: JobSet,
        certificates: CertificateJob,
        job: Job[Run],
        show: Callable[[Run], None],
    ) -> None:
        self._request, self._jobs, self._certificates, self._job = request, jobs, certificates, job
        self._instance, self._show, self._drafted = request.source.instance, show, False

    def finish(self) -> Run:
        """The final run."""
        self._job.off_the_clock(compile_once)
        request, limit = self._request, self._request.time_limit
        request.flow(self._job.budget(limit))  # A stages file that cannot be loaded ends the job here.
        certificate, spent = self._wait_for(self._certificates.start(request, self._job))
        early = self._advance(request.flow(self._job.budget(limit), certificate=certificate), "admissible")
        known = dict(early.ready)

        def relax(job: Job[Any]) -> Any:
            # As on the command line, it has the time that the certificate left.
            flow = request.flow(job.budget(limit - spent), **known)
            _ = flow.relaxation
            return flow.ready["relaxation"]

        key = self._instance.fingerprint, early.relaxation_key
        relaxation = self._wait_for(self._jobs.start("relaxation", key, relax, self._job))
        late = request.flow(self._job.budget(limit), **known, relaxation=relaxation)
        return self._advance(late, "rounding", first="relaxation").run(search=not request.dragging)

    def _advance(self, flow: Flow, last: str, first: str = "certificate") -> Flow:
        for place, name in enumerate(STEPS[: STEPS.index(last) + 1]):
            getattr(flow, name)
            # A whole draft says more than the first stages of a better run.
            if place >= STEPS.index(first) and not self._drafted:
                self._show(PartialRun.of(flow))
            self._job.report()
        return flow

    def _wait_for(self, slow: Job[T]) -> T:
        """A slow stage's result. If it does not come at once, drafts are shown meanwhile."""
        grace = _GRACE if self._instance.n <= _MOST_VERTICES_WITH_GRACE else 0.0
        self._job.idle_until(lambda: slow.ended, slow.began + grace - time.monotonic())
        while not slow.ended:
            self._draft_while(slow)
        if slow.error is not None:
            raise slow.error
        self._job.cancelled |= slow.result is None
        self._job.check()
        assert slow.result is not None
        return slow.result

    def _draft_while(self, slow: Job[Any]) -> None:
        """Show a draft, and wait until there is more to go on."""
        instance, reached = self._instance, self._certificates.so_far(self._instance)
        certificate = reached or remember(
            "unproven", instance.fingerprint, lambda: Certificate.unproven(quick_clustering(instance.signed))
        )
        flow = self._request.flow(
            self._job.budget(_DRAFT_SECONDS), _basis(certificate), certificate=certificate
        )
        self._show(self._advance(flow, "rounding").run(search=not self._request.dragging))
        self._drafted = True
        self._job.idle_until(
            lambda: slow.ended or _basis(self._certificates.so_far(instance)) != _basis(reached)
        )


def _basis(certificate: Certificate | None) -> Hashable:
    """What a draft takes from a certificate. A rising bound alone is no reason for a new draft."""
    return certificate and (certificate.incumbent, certificate.triangle.value, certificate.complete)
