"""What to compute."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from pwcc.core import InputError, Parameters, Run
from pwcc.core.budget import Budget
from pwcc.core.flow import Flow
from pwcc.core.plugins.stages import PAPER, Stages
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.source import Source, demo_source
from pwcc.explorer.work.compiling import compile_once


@dataclass(frozen=True, eq=False)
class RunRequest:
    """All that a run depends on.

    Attributes:
        dragging: whether a slider or a point is held. The final local search and the short proof are then skipped.
        moving_point: whether it is a point. The certificate then starts from the clustering at the last place.
        stages: the stage functions, or why the user's could not be loaded.
    """

    source: Source
    parameters: Parameters
    seed: int
    time_limit: float
    dragging: bool = False
    moving_point: bool = False
    stages: Stages | InputError = PAPER

    @property
    def saved(self) -> Run | None:
        """The run of a run file, if it is the one that is asked for."""
        return None if self.stages else self.source.saved_run(self.parameters, self.seed, self.time_limit)

    @property
    def key(self) -> Hashable:
        """Equal for requests that have the same result."""
        asked = self.parameters, self.seed, self.time_limit, self.dragging, self.moving_point
        return self.source.instance.fingerprint, self.source.initial, asked, self.saved, self.stages

    def flow(self, budget: Budget, draft: Hashable = None, **known: Any) -> Flow:
        """Its stages, through the shared cache. A `draft` names the stand-ins among the `known` results."""
        if isinstance(self.stages, InputError):
            raise self.stages.with_traceback(None)
        source, asked = self.source, (self.parameters, self.seed, budget, self.time_limit)
        # With a moving point a tie may fall differently than on the command line, so nothing else may reuse it.
        variant = (draft, self.moving_point) if draft or self.moving_point else None
        return Flow(
            source.instance, *asked, source.initial, remember, self.stages, known=known, variant=variant
        )


def run_of(settings: Settings) -> Run:
    """A small demo's run with the paper's stages, computed on the spot."""

    def compute() -> Run:
        compile_once()
        request = RunRequest(demo_source(settings), settings.parameters, settings.seed, settings.time_limit)
        return request.flow(Budget(settings.time_limit)).run()

    return remember("demo's run", settings.run_part, compute)
