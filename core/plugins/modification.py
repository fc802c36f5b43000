"""What sets a run with a user's stages apart. No cost is taken on the word of the user's code."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.plugins.stages import PAPER, Stages
from pwcc.core.plugins.table import STAGES
from pwcc.core.stages.coverage import ClusterSolution, Coverage
from pwcc.core.stages.relaxation import Relaxation, evaluate_moments
from pwcc.core.text import number


@dataclass(frozen=True)
class Misreport:
    """A number that a user's stage gave for its own result, beside the true one."""

    stage: str
    what: str
    claimed: float
    true: float

    def __str__(self) -> str:
        return (
            f"Your {STAGES[self.stage].noun} gave {self.what} as {number(self.claimed)}; "
            f"the true {number(self.true)} is shown."
        )


@dataclass(frozen=True)
class Modification:
    """The stages that a user's code computed. A run file holds no code, so its `code` is the paper's."""

    keys: tuple[str, ...] = ()
    misreports: tuple[Misreport, ...] = ()
    code: Stages = PAPER
    unused: tuple[str, ...] = ()  # the user's functions that the settings left out

    @property
    def without_code(self) -> bool:
        """Whether the user's stages are known only by their results, as in a run file."""
        return bool(self.keys) and not self.code

    @property
    def nouns(self) -> str:
        """The replaced stages in words, such as "walk and rounding"."""
        nouns = [STAGES[key].noun for key in self.keys]
        return " and ".join(filter(None, [", ".join(nouns[:-1]), *nouns[-1:]]))

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the run's numbers should know."""
        modified = (
            f"This run is modified: it uses your own {self.nouns}. The lower bound does not depend on that."
        )
        unused = (f"Your {name} is not used at these settings." for name in self.unused)
        return (*[modified] * bool(self.keys), *unused, *map(str, self.misreports))


UNMODIFIED = Modification()


def restate(
    stage: str, result: Any, instance: Instance, atoms: Partition | None
) -> tuple[Any, list[Misreport]]:
    """The result with its cost worked out afresh, and what it had wrong."""
    floor = 1e-9 * float(instance.weights.sum())
    claims = []
    if isinstance(result, Relaxation) and atoms is not None:
        together, value = evaluate_moments(instance, atoms, result.moments)
        worst = np.unravel_index(np.abs(np.triu(together - result.together, 1)).argmax(), together.shape)
        claims = [("its value", result.value, value, floor)]
        claims += [("the y of a pair", result.together[worst], together[worst], 1e-6)] * bool(
            worst[0] != worst[1]
        )
        result = replace(result, together=together, value=value)
    elif isinstance(result, Coverage) and (z := result.solution) is not None:
        true = ClusterSolution.of(instance, z.sets, z.masses, z.filled)
        claims, result = [("the value of z", z.value, true.value, floor)], replace(result, solution=true)
    elif hasattr(result, "cost"):
        cost = instance.cost(result.partition)
        claims, result = [("its cost", result.cost, cost, floor)], replace(result, cost=cost)
    return result, [
        Misreport(stage, what, float(claimed), float(true))
        for what, claimed, true, noise in claims
        if not math.isclose(claimed, true, rel_tol=1e-6, abs_tol=noise)
    ]
