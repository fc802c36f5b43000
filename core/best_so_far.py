"""What a run has found so far, kept so that Ctrl-C loses none of it."""

import time

from pwcc.core.budget import Progress, ProgressCallback, Task
from pwcc.core.instance import Instance
from pwcc.core.solvers.certificate import Certificate, meets_bound
from pwcc.core.solvers.exact import ExactResult


class BestSoFar:
    """Listens to the two searches of a run that improve step by step: the exact one and the certificate's."""

    def __init__(self, instance: Instance, progress: ProgressCallback | None) -> None:
        self.exact: ExactResult | None = None
        self.certificate: Certificate | None = None
        self._instance, self._progress, self._began = instance, progress, time.monotonic()

    def listen(self, report: Progress) -> None:
        """The progress callback."""
        if report.task is Task.PROVING and report.partition is not None:
            cost, bound = self._instance.cost(report.partition), report.lower_bound or 0.0
            seconds = time.monotonic() - self._began
            self.exact = ExactResult(report.partition, cost, bound, meets_bound(cost, bound), seconds)
        if self._progress is not None:
            self._progress(report)

    def reached(self, certificate: Certificate) -> None:
        """The callback of `certify`."""
        self.certificate = certificate
