import threading
from itertools import count

import pytest

from pwcc.core.generators import planted
from pwcc.explorer.work import stage_jobs

unused_seeds = count(5000)


class Gate:
    """Holds the certificate at a report until it is opened, as a hard instance would."""

    def __init__(self, monkeypatch):
        self.opened, self.left, self.starts = threading.Event(), threading.Event(), 0
        certify = stage_jobs.certify

        def slowly(signed, budget, *rest):
            self.starts += 1
            try:
                while not self.opened.wait(0.01):
                    budget.report("Waiting")
                return certify(signed, budget, *rest)
            finally:
                self.left.set()

        monkeypatch.setattr(stage_jobs, "certify", slowly)


@pytest.fixture
def gate(monkeypatch):
    return Gate(monkeypatch)


@pytest.fixture
def instance():
    """One that the shared cache has not seen."""
    return planted(24, 3, 0.25, next(unused_seeds))
