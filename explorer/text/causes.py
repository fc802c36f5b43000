"""Whether a stage decided a pair's fate. A stage is named only if the run without it ends the other way."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pwcc.core import Partition, Run
from pwcc.core.budget import Budget
from pwcc.core.parameters import PAPER_WALK_LENGTH
from pwcc.core.pipeline import Memory, no_memory
from pwcc.core.stages.atoms import by_vertex
from pwcc.core.studies.series import rerun


@dataclass(frozen=True)
class Cause:
    """A stage, and how to say that it decided."""

    stage: str  # the title of its chapter in the story
    sentence: str
    through: tuple[int, int] | None = None  # the ruled-out pair, if it is not the one that was asked about


ATOMS = Cause("Atoms", "The atoms decided this: without them, the two end apart.")
TEST = Cause("Admissible pairs", "The admissibility test decided this: without it, the two end together.")
CLOCKS = Cause(
    "Rounding",
    "The clocks decided this: the drawn clusters allowed both, and the best clustering joins them.",
)

# Gives the rounding of the run without a stage, or `None` where that is not known.
Without = Callable[[Cause], Partition | None]


def rounding_without(run: Run, cause: Cause, budget: Budget, memory: Memory = no_memory) -> Partition | None:
    """Run again with a test that rules out nothing that + pairs connect, and for `ATOMS` also with no atoms."""
    lenient = replace(run.parameters, kappa=1e300, walk_length=PAPER_WALK_LENGTH)
    start = Partition(np.arange(run.instance.n)) if cause is ATOMS else None
    other = rerun(run, lenient, run.seed, budget, memory, start, run.certificate)
    return other.rounding.partition if other.rounding and other.relaxation.optimal else None


def cause_of(run: Run, u: int, v: int, without: Without) -> Cause | None:
    """The stage without which the rounding would treat u and v otherwise, if there is one."""
    if run.rounding is None or run.coverage.solution is None:
        return None
    together, atoms = run.rounding.partition.together[u, v], run.atoms.partition.labels
    admissible = run.admissible.allowed[atoms[u], atoms[v]]
    if together:
        suspect = ATOMS if atoms[u] == atoms[v] and not run.best.together[u, v] else None
    elif run.relaxation.together[u, v] > 0:
        drawn = run.coverage.solution.sets[:, [u, v]].all(axis=1).any()
        return CLOCKS if drawn and run.best.together[u, v] and run.rounding.raced else None
    else:
        # The test can also part an admissible pair, by ruling out others in its cluster.
        suspect = TEST if run.best.together[u, v] or not admissible else None
    other = without(suspect) if suspect else None
    if other is None or other.together[u, v] == together:
        return None
    return _through_another_pair(run, u, v, other) if suspect is TEST and admissible else suspect


def _through_another_pair(run: Run, u: int, v: int, lenient: Partition) -> Cause | None:
    """Blame the test for parting an admissible pair only if it rules out a pair that `lenient` joins.

    The pair that is named is the nearest: one that holds u or v, or else one in their cluster, or else in the
    clusters that the two are in now.
    """
    assert run.rounding is not None
    ruled_out = np.argwhere(
        np.triu(lenient.together & ~by_vertex(run.admissible.allowed, run.atoms.partition))
    )
    if not ruled_out.size:
        return None
    circles = np.isin(np.arange(run.instance.n), [u, v]), lenient.together[u]
    now = run.rounding.partition.together[[u, v]].any(axis=0)
    nearness = np.sum([circle[ruled_out].any(axis=1) for circle in (*circles, circles[1] | now)], axis=0)
    a, b = ruled_out[nearness.argmax()].tolist()
    first, second = run.instance.names[a], run.instance.names[b]
    sentence = (
        f"The admissibility test decided this, although it admits the two: it rules out {first} and {second}"
        f"{', among others' * (len(ruled_out) > 1)}. Without it, the two end together."
    )
    return Cause(TEST.stage, sentence, (a, b))
