"""All the background work of one browser tab."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from operator import itemgetter
from typing import Any, TypeVar

from cachetools import LRUCache

from pwcc.core import ExactResult, Partition, Run
from pwcc.core.budget import Budget, Task
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.work import proving
from pwcc.explorer.work.compiling import compiled
from pwcc.explorer.work.jobs import Job, JobSet
from pwcc.explorer.work.partial_run import NotReady, PartialRun, amended
from pwcc.explorer.work.run_request import RunRequest
from pwcc.explorer.work.run_status import Activity, RunStatus
from pwcc.explorer.work.stage_jobs import CertificateJob, RunComputation

T = TypeVar("T")

_KEPT_PROOFS = 20
_MOMENT = 0.1  # seconds
# The jobs of a run, by their names. Where several are at work, the first is reported.
_ACTIVITIES = {
    "proof": Activity.PROOF,
    "certificate": Activity.BOUND,
    "relaxation": Activity.RELAXATION,
    "run": Activity.STAGES,
    "short proof": Activity.SHORT_PROOF,
}


class RunScheduler:
    """The live app's `Results`. Asking for a result starts any job that it still needs."""

    def __init__(self, on_news: Callable[[], None] = lambda: None) -> None:
        self.jobs, self.studies = JobSet(on_news), JobSet(on_news)
        self._lock = threading.RLock()
        self._certificates = CertificateJob(self.jobs)
        self._request: RunRequest | None = None
        self._shown: tuple[Job[Run], Run] | None = None
        self._cheapest: tuple[float, Partition] | None = None  # in any draft of this instance
        self._proofs: LRUCache[str, ExactResult] = LRUCache(_KEPT_PROOFS)
        self._composed: tuple[Hashable, Run] | None = None
        self._asked: set[str] = set()
        self._may_go_on = threading.Event()
        self._may_go_on.set()

    def status(self, request: RunRequest) -> RunStatus:
        """Returns a request's status at once, and starts any background job that it still needs."""
        with self._lock:
            self._take(request)
            run, final, error = request.saved, True, None
            if run is None:
                job = self.jobs.start("run", request.key, partial(self._compute, request))
                final, error = job.result is not None, job.error
                run = job.result or (self._shown[1] if self._shown and self._shown[0] is job else None)
            run = run and self._with_all_that_is_known(run, final=final)
            if run and final and not (run.optimal or run.exact or request.dragging or request.saved):
                self._start_proof("short proof", proving.prove_briefly, run)
            jobs = {name: job for name, job in self.jobs.unfinished.items() if name in _ACTIVITIES}
            stopped = any(job.paused for job in jobs.values())
            seconds = max((job.seconds() for job in jobs.values()), default=0.0)
            mine = *self.jobs.unfinished.values(), *self.studies.unfinished.values()
            rivals = max((job.rivals for job in mine), default=0)
            return RunStatus(run, final, _activity(jobs), stopped, seconds, error, _own_stage(jobs), rivals)

    def wait(self, request: RunRequest, until: Callable[[RunStatus], bool], seconds: float) -> RunStatus:
        """The status as soon as it is good enough or has failed, or else after so many seconds."""
        deadline = time.monotonic() + seconds
        while True:
            seen = self.jobs.announcements
            status, left = self.status(request), deadline - time.monotonic()
            if until(status) or status.error or left <= 0:
                return status
            self.jobs.wait_for_news(seen, min(left, _MOMENT))

    @contextmanager
    def pausing_after_preclustering(self) -> Iterator[None]:
        """Meanwhile a dragged run waits after the admissible pairs, so that drawing them has Python to itself."""
        self._may_go_on.clear()
        try:
            yield
        finally:
            self._may_go_on.set()

    def study(
        self,
        name: str,
        key: Hashable,
        compute: Callable[[Budget], T],
        seconds: float,
        *,
        patient: bool = True,
    ) -> T:
        """See `Results.study`."""
        kind = f"study: {name}"
        found: tuple[T] | None = remember.find(kind, key)
        if found is None:
            self._asked.add(name)
            seen = self.studies.announcements
            job = self.studies.start(
                name, key, lambda job: remember(kind, key, lambda: (compute(job.budget(seconds)),))
            )
            if patient and not job.ended:
                self.studies.wait_for_news(seen, job.began + _MOMENT - time.monotonic())
            if job.error is not None:
                raise job.error
            if (found := job.result) is None:
                raise NotReady(name)
        return found[0]

    @contextmanager
    def keeping_only_asked_studies(self) -> Iterator[None]:
        """Afterwards, end the studies that were not asked for meanwhile."""
        self._asked = set()
        yield
        self.studies.keep_only(self._asked)

    def prove(self, request: RunRequest) -> None:
        """Search for a proof of the optimum. The caller has made sure that there is room for a long job."""
        with self._lock:
            if run := self.status(request).whole:
                self.jobs.cancel("short proof", "proof")
                # A search that is stopped before its first report must leave a result too.
                begun = ExactResult(run.best, run.cost, run.lower_bound, run.optimal, 0.0)
                self.keep_proof(run.instance.fingerprint, begun)
                self._start_proof("proof", proving.prove, run).long = True

    def keep_proof(self, fingerprint: str, result: ExactResult) -> None:
        """See `Results.keep_proof`."""
        with self._lock:
            self._proofs[fingerprint] = result
        self.jobs.announce()

    def stop(self) -> None:
        """Pause the stages. A search for a proof ends, and leaves its clustering and bound."""
        with self._lock:
            self.jobs.cancel("proof")
            for name, job in self.jobs.unfinished.items():
                job.paused = name in ("certificate", "relaxation", "run") and not job.idle

    def resume(self) -> None:
        """Go on with whatever `stop` paused."""
        for job in self.jobs.unfinished.values():
            job.paused = False

    def close(self) -> None:
        """End all work."""
        self.jobs.keep_only(())
        self.studies.keep_only(())

    def _take(self, request: RunRequest) -> None:
        before, self._request = self._request, request
        if before is None or before.key == request.key:
            return
        self.jobs.cancel("run")
        if before.source.instance.fingerprint != request.source.instance.fingerprint or request.saved:
            self.jobs.cancel(*_ACTIVITIES)
            self._cheapest = None

    def _start_proof(self, name: str, search: Callable[..., None], run: Run) -> Job[None]:
        keep = partial(self.keep_proof, run.instance.fingerprint)
        return self.jobs.start(name, run.instance.fingerprint, lambda job: search(run, job, keep))

    def _compute(self, request: RunRequest, job: Job[Run]) -> Run:
        def show(run: Run) -> None:
            with self._lock:
                job.check()
                self._shown = job, run
            # Waking the page for each stage of a quick run would only slow the run down.
            pause = request.dragging and isinstance(run, PartialRun) and run.last_stage == "admissible"
            if pause or time.monotonic() - job.began > _MOMENT:
                self.jobs.announce()
            if pause:
                self._may_go_on.wait(_MOMENT)

        return RunComputation(request, self.jobs, self._certificates, job, show).finish()

    def _with_all_that_is_known(self, run: Run, *, final: bool) -> Run:
        """The run with the newest bound and the cheapest clustering. It is the same object until those change."""
        instance, certificate = run.instance, run.certificate
        found = [(run.cost, run.best)]
        if not final:
            newest = self._certificates.so_far(instance) or certificate
            certificate = replace(certificate, lower_bound=max(certificate.lower_bound, newest.lower_bound))
            self._cheapest = min(filter(None, [self._cheapest, found[0]]), key=itemgetter(0))
        # A run that finished in time must stay the command line's.
        if self._cheapest and (not final or run.timed_out):
            found.append(self._cheapest)
        if exact := self._proofs.get(instance.fingerprint):
            found.append((instance.cost(exact.partition), exact.partition))
        cost, best = min(found, key=itemgetter(0))
        key = (
            run,
            certificate.lower_bound,
            best,
            exact and (exact.lower_bound, exact.optimal, round(exact.seconds)),
        )
        if self._composed is None or self._composed[0] != key:
            self._composed = (
                key,
                amended(run, certificate=certificate, best=best, cost=cost, exact=exact or run.exact),
            )
        return self._composed[1]


def _own_stage(jobs: dict[str, Job[Any]]) -> str:
    reports = (job.progress for job in jobs.values())
    return next((report.message for report in reports if report and report.task is Task.OWN_STAGE), "")


def _activity(jobs: dict[str, Job[Any]]) -> Activity | None:
    if "run" in jobs and not compiled.is_set():
        return Activity.COMPILING
    if any(job.paused for job in jobs.values()):
        jobs = {name: job for name, job in jobs.items() if job.working}
    return next((activity for name, activity in _ACTIVITIES.items() if name in jobs), None)
