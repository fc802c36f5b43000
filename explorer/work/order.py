"""What to compute."""

from collections.abc import Hashable
from dataclasses import dataclass

from pwcc.core import InputError, Parameters, Run
from pwcc.core.budget import Budget
from pwcc.core.flow import Flow, Memory
from pwcc.core.plugins.stages import PAPER, Stages
from pwcc.explorer.inputs.source import Source


@dataclass(frozen=True, eq=False)
class Order:
    """All that a run depends on.

    A `hurried` one, as in any drag, leaves out the closing local search. While a point is `moving`, the certificate
    starts from the clustering at its last place.
    """

    source: Source
    parameters: Parameters
    seed: int
    time_limit: float
    hurried: bool = False
    moving: bool = False
    stages: Stages | InputError = PAPER  # or why the user's could not be loaded

    @property
    def saved(self) -> Run | None:
        """The run of a run file, if it is the one that is asked for."""
        return None if self.stages else self.source.saved_run(self.parameters, self.seed, self.time_limit)

    @property
    def key(self) -> Hashable:
        """Equal for orders that have the same result."""
        source, asked = self.source, (self.parameters, self.seed, self.time_limit, self.hurried, self.moving)
        return source.instance.fingerprint, source.initial, asked, self.saved, self.stages

    def run(self, budget: Budget, memory: Memory) -> Run:
        """Compute it. If the user's stages could not be loaded, raise their error."""
        if isinstance(self.stages, InputError):
            raise self.stages.with_traceback(None)
        source, asked = self.source, (self.parameters, self.seed, budget, self.time_limit)
        memory = _kept_apart(memory) if self.moving else memory
        return Flow(source.instance, *asked, source.initial, memory, self.stages).run(search=not self.hurried)


def _kept_apart(memory: Memory) -> Memory:
    """A tie may have fallen differently than on the command line, so no other order may reuse these results."""
    return lambda stage, key, compute: memory(stage, ("moving", key), compute)
