"""How far the work on a run has come."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

from pwcc.core import Run
from pwcc.core.flow import STEPS
from pwcc.explorer.work.partial_run import PartialRun


class Activity(Enum):
    """What is being worked on, in a user's words."""

    COMPILING = "Compiling the solvers. Only the very first start does this, for about half a minute"
    STAGES = "Running the stages"
    BOUND = "Raising the lower bound"
    RELAXATION = "Solving the linear program"
    SHORT_PROOF = "Checking whether the best clustering is optimal"
    PROOF = "Searching for a proof of the optimum"


@dataclass(frozen=True)
class RunStatus:
    """The best that can be shown now.

    Attributes:
        run: `None` at first, then perhaps a `PartialRun` or a draft, and at last the final run.
        final: whether the stages are those that the command line gives.
        activity: `None` while nothing is being computed.
        stopped: whether there is work that was stopped and can be continued.
        seconds: how long the slowest unfinished job has worked.
        own_stage: the user's stage and line that the work is at, as a sentence, if that stage is taking long.
        rivals: how many other jobs this tab's must take turns with.
    """

    run: Run | None
    final: bool = False
    activity: Activity | None = None
    stopped: bool = False
    seconds: float = 0.0
    error: Exception | None = None
    own_stage: str = ""
    rivals: int = 0

    @property
    def preclustered(self) -> bool:
        """Whether the run has come as far as the admissible pairs."""
        if isinstance(self.run, PartialRun):
            return STEPS.index(self.run.last_stage) >= STEPS.index("admissible")
        return self.run is not None

    @property
    def whole(self) -> Run | None:
        """The run, if it has every stage."""
        return None if isinstance(self.run, PartialRun) else self.run

    @property
    def paused(self) -> bool:
        """Whether work was stopped and nothing else goes on."""
        return self.stopped and self.activity is None

    @property
    def provisional(self) -> bool:
        """Whether the run was not computed to its end, here or before it was saved."""
        return not self.final or self.run is None or self.run.interrupted

    @cached_property
    def finished(self) -> Run | None:
        """The final run, or after Stop what was reached, marked as `interrupted`; `None` while it may change."""
        if self.final:
            return None if self.activity is Activity.SHORT_PROOF else self.run
        return replace(self.whole, interrupted=True) if self.paused and self.whole else None
