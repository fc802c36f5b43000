"""The leaves of a search tree, each with the inequalities behind its bound."""

from dataclasses import dataclass, field

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.solvers.inequalities.rows import MAX_TERMS, Terms

Decision = tuple[int, int, bool]  # two vertices, and whether they are together


@dataclass(frozen=True)
class Case:
    """Rows whose multipliers prove `bound` for the clusterings that obey the decisions. Both are in ticks."""

    decisions: tuple[Decision, ...] = ()
    bound: float = 0.0
    terms: Terms = field(default_factory=lambda: np.zeros((0, MAX_TERMS), dtype=np.int16))
    multipliers: FloatArray = field(default_factory=lambda: np.zeros(0))
