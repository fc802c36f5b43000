"""How much the server lets its visitors ask for."""

import math
import os
from dataclasses import dataclass

from pwcc.explorer.inputs.settings import MAX_TIME_LIMIT

_CORES = os.cpu_count() or 1


@dataclass(frozen=True)
class Limits:
    """The defaults are for one person on their own machine.

    Attributes:
        shared: whether the visitors may be different people.
        time_limit: the longest, in seconds, that a run, a proof or a search may be given.
        tabs: how many browser tabs may be connected, and `tabs_each` how many of one visitor.
        tab_bytes: how much one tab may hold in files and edits.
        turns: how many jobs run at once after their first moment. The others wait for their turn.
        long_jobs: how many long jobs there may be, running or waiting, and `long_jobs_each` how many of one visitor.
    """

    shared: bool = False
    time_limit: float = MAX_TIME_LIMIT
    tabs: float = math.inf
    tabs_each: float = math.inf
    tab_bytes: float = math.inf
    turns: int = _CORES
    long_jobs: float = math.inf
    long_jobs_each: float = math.inf


# One core is kept for redrawing.
SHARED = Limits(
    shared=True,
    time_limit=60.0,
    tabs=200,
    tabs_each=20,
    tab_bytes=8 * 2**20,
    turns=max(1, _CORES - 1),
    long_jobs=8 * _CORES,
    long_jobs_each=4,
)

# Set once, when the server starts.
in_force = Limits()
