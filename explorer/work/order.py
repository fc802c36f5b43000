"""What to compute."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

from pwcc.core import InputError, Instance, Parameters, Partition, Run
from pwcc.core.budget import Budget
from pwcc.core.pipeline import Memory, run_stages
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
        memory = _without_search(source.instance, memory) if self.hurried else memory
        return run_stages(source.instance, *asked, initial=source.initial, memory=memory, stages=self.stages)


def _kept_apart(memory: Memory) -> Memory:
    """A tie may have fallen differently than on the command line, so no other order may reuse these results."""
    return lambda stage, key, compute: memory(stage, ("moving", key), compute)


def _without_search(instance: Instance, memory: Memory) -> Memory:
    """The best clustering is then the cheapest that a stage gave."""
    found: list[Partition | None] = []

    def recall(stage: str, key: Hashable, compute: Callable[[], Any], /) -> Any:
        if stage == "best":
            return min(filter(None, found), key=instance.cost)
        result = memory(stage, key, compute)
        if stage in ("certificate", "initial", "relaxation", "rounding"):
            found.append(result.incumbent if stage == "certificate" else result.partition)
        return result

    return recall
