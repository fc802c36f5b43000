"""All the background work of one browser tab."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from operator import itemgetter
from typing import Any, TypeVar, cast

from cachetools import LRUCache

from pwcc.core import ExactResult, Partition, Run
from pwcc.explorer.work import proving
from pwcc.explorer.work.jobs import Job, Owner, news
from pwcc.explorer.work.order import Order
from pwcc.explorer.work.partial_run import amended
from pwcc.explorer.work.passes import compiled, compute_run
from pwcc.explorer.work.slow_stages import SlowStages
from pwcc.explorer.work.standing import Activity, Standing

T = TypeVar("T")

_KEPT_PROOFS = 20
_QUICK = 0.1  # seconds


class Desk:
    """Ask for the `standing` of an order, and whatever it still needs is started. Nothing here blocks."""

    def __init__(self, on_news: Callable[[], None] = lambda: None) -> None:
        self.owner = Owner(on_news)
        self._lock = threading.RLock()
        self._slow = SlowStages(self.owner)
        self._jobs: dict[str, tuple[Hashable, Job[Any]]] = {}
        self._asides: set[str] = set()
        self._order: Order | None = None
        self._shown: tuple[Job[Run], Run] | None = None
        self._cheapest: tuple[float, Partition] | None = None  # in any draft of this instance
        self._proofs: LRUCache[str, ExactResult] = LRUCache(_KEPT_PROOFS)
        self._composed: tuple[Hashable, Run] | None = None
        self._may_go_on = threading.Event()
        self._may_go_on.set()

    def standing(self, order: Order) -> Standing:
        """How far this order has come. While it is hurried, work that can wait is not started."""
        with self._lock:
            self.owner.renew()
            self._take(order)
            run, final, error = order.saved, True, None
            if run is None:
                job = self._start("run", order.key, partial(self._compute, order))
                final, error = job.result is not None, job.error
                run = job.result or (self._shown[1] if self._shown and self._shown[0] is job else None)
            run = run and self._with_all_that_is_known(run, final=final)
            if run and final and not (run.optimal or run.exact or order.hurried or order.saved):
                self._start_proof("quick proof", proving.prove_at_once, run)
            jobs = self._unfinished()
            stopped = any(job.paused for job in jobs.values())
            seconds = max((job.seconds() for job in jobs.values()), default=0.0)
            activity = _activity(jobs)
            self.owner.renew(stopped=stopped and activity is None)
            return Standing(run, final, activity, stopped, seconds, error)

    def wait(self, order: Order, until: Callable[[Standing], bool], seconds: float) -> Standing:
        """The standing as soon as it is good enough or has failed, or else after so many seconds."""
        deadline = time.monotonic() + seconds
        while True:
            seen = self.owner.announcements
            standing, left = self.standing(order), deadline - time.monotonic()
            if until(standing) or standing.error or left <= 0:
                return standing
            with news:
                if self.owner.announcements == seen:
                    news.wait(min(left, _QUICK))

    @contextmanager
    def pausing_halfway(self) -> Iterator[None]:
        """Meanwhile a hurried run waits after the admissible pairs, so that drawing them has Python to itself."""
        self._may_go_on.clear()
        try:
            yield
        finally:
            self._may_go_on.set()

    def aside(self, name: str, key: Hashable, compute: Callable[[Job[T]], T]) -> T | None:
        """Something further about the current run, once it is known. It ends with the order, and shows no progress."""
        with self._lock:
            self._asides.add(name)
            return cast(T | None, self._start(name, key, compute).result)

    @property
    def asides(self) -> dict[str, Job[Any] | None]:
        """The job of each of them, or `None` until it has ended."""
        with self._lock:
            return {
                name: job if job.ended else None
                for name, (_, job) in self._jobs.items()
                if name in self._asides
            }

    def prove(self) -> None:
        """Search for a proof of the optimum, from the best clustering and bound so far."""
        with self._lock:
            if self._order and (run := self.standing(self._order).whole):
                self._cancel("quick proof", "proof")
                self._start_proof("proof", proving.prove, run)

    def keep_proof(self, fingerprint: str, result: ExactResult) -> None:
        """Show this search's clustering and bound with every run of its instance."""
        with self._lock:
            self._proofs[fingerprint] = result
        self.owner.announce()

    def stop(self) -> None:
        """Pause the stages. A search for a proof cannot pause, so it ends and leaves its clustering and bound."""
        with self._lock:
            self._cancel("proof")
            for name, job in self._unfinished().items():
                job.paused = name != "quick proof" and not job.idle

    def resume(self) -> None:
        """Go on with whatever `stop` paused."""
        with self._lock:
            for job in self._unfinished().values():
                job.paused = False

    def _take(self, order: Order) -> None:
        before, self._order = self._order, order
        if before is None or before.key == order.key:
            return
        self._cancel("run", *self._asides)
        if before.source.instance.fingerprint != order.source.instance.fingerprint or order.saved:
            self._cancel("quick proof", "proof")
            self._slow.cancel()
            self._cheapest = None

    def _start(self, name: str, key: Hashable, compute: Callable[[Job[Any]], Any]) -> Job[Any]:
        """The job of this name and key, started unless it is there already."""
        old_key, job = self._jobs.get(name, (None, None))
        if job is None or job.cancelled or old_key != key:
            self._cancel(name)
            job = Job(self.owner, compute)
            self._jobs[name] = key, job
        return job

    def _cancel(self, *names: str) -> None:
        for name in names:
            if name in self._jobs:
                self._jobs.pop(name)[1].cancelled = True

    def _start_proof(self, name: str, search: Callable[..., None], run: Run) -> None:
        keep = partial(self.keep_proof, run.instance.fingerprint)
        self._start(name, run.instance.fingerprint, lambda job: search(run, job, keep))

    def _compute(self, order: Order, job: Job[Run]) -> Run:
        def show(run: Run) -> None:
            with self._lock:
                job.check()
                self._shown = job, run
            # Waking the page for each stage of a quick run would only slow the run down.
            halfway = order.hurried and "admissible" in vars(run) and "relaxation" not in vars(run)
            if halfway or time.monotonic() - job.began > _QUICK:
                self.owner.announce()
            if halfway:
                self._may_go_on.wait(_QUICK)

        return compute_run(order, self._slow, job, show)

    def _unfinished(self) -> dict[str, Job[Any]]:
        jobs = self._slow.jobs | {
            name: job for name, (_, job) in self._jobs.items() if name not in self._asides
        }
        return {name: job for name, job in jobs.items() if not (job.ended or job.cancelled)}

    def _with_all_that_is_known(self, run: Run, *, final: bool) -> Run:
        """The run with the newest bound and the cheapest clustering. It is the same object until those change."""
        instance, certificate = run.instance, run.certificate
        found = [(run.cost, run.best)]
        if not final:
            newest = self._slow.so_far(instance) or certificate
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


_ACTIVITIES = {
    "proof": Activity.PROOF,
    "certificate": Activity.BOUND,
    "relaxation": Activity.RELAXATION,
    "run": Activity.STAGES,
    "quick proof": Activity.QUICK_PROOF,
}


def _activity(jobs: dict[str, Job[Any]]) -> Activity | None:
    if "run" in jobs and not compiled.is_set():
        return Activity.COMPILING
    if any(job.paused for job in jobs.values()):
        jobs = {name: job for name, job in jobs.items() if job.working}
    return next((activity for name, activity in _ACTIVITIES.items() if name in jobs), None)
