"""Turning measured numbers into comparisons: round-off, strictness, assumptions and the tightest case."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.checks.results import Case, Comparison, Relation, Role

# The triangle inequality and optimality are each accepted to 1e-9, and a proof may use them a few times over.
ROUND_OFF = 1e-8
# For whatever rests on an LP solver's answer.
SOLVER_NOISE = 1e-6
OUT_OF_TIME = "out of time in the search for the optimum"


@dataclass(frozen=True)
class Assumption:
    """Something that a proof needs; `met` is `None` where time ran out before it was settled.

    `key` names it in links, and `lack` says how this run would miss it.
    """

    key: str
    met: bool | None
    lack: str


@dataclass(frozen=True)
class Cases:
    """Both sides of a formula in many cases, as arrays of one shape. `describe` takes an index into them."""

    left: FloatArray
    right: FloatArray | float
    describe: Callable[..., Case | None]


@dataclass(frozen=True)
class Formula:
    """An inequality or an equation with the assumptions behind it, ready to be measured.

    A strict inequality gets no tolerance, and a tie fails it. `floor` is an absolute tolerance, for sides that
    should be zero.
    """

    text: str
    needs: Sequence[Assumption] = ()
    relation: Relation = "≤"
    role: Role = "stated"
    tolerance: float = ROUND_OFF
    floor: float = 1e-300
    log10: bool = False

    def unmeasured(self, *doubts: str) -> Comparison:
        """The comparison without its sides, and with what could not be settled."""
        missing = {need.key: need.lack for need in self.needs if need.met is False}
        unsettled = [f"out of time, so it may be that {need.lack}" for need in self.needs if need.met is None]
        return Comparison(
            self.text,
            self.relation,
            self.role,
            log10=self.log10,
            missing=tuple(missing.values()),
            missing_keys=tuple(missing),
            doubts=(*doubts, *unsettled),
        )

    def measure(
        self,
        left: float,
        right: float | tuple[float, float],
        *,
        interval: tuple[float, float] | None = None,
        scope: str = "",
        case: Case | None = None,
    ) -> Comparison:
        """Compare two sides. `right` may be known only between two bounds, and `left` only within `interval`."""
        least, most = map(float, right if isinstance(right, tuple) else (right, right))
        low, high = interval or (left, left)
        satisfied: bool | None
        if self.relation == "=":
            satisfied = self._below(low, most) and self._below(least, high)
        else:
            satisfied = True if self._below(high, least) else None if self._below(low, most) else False
        doubts = [] if satisfied is not None else [OUT_OF_TIME if least < most else "too few samples to tell"]
        return replace(
            self.unmeasured(*doubts),
            left=float(left),
            right=least,
            right_at_most=most if least < most else None,
            satisfied=satisfied,
            interval=interval and (float(low), float(high)),
            scope=scope,
            tightest=case,
        )

    def tightest(self, batches: Iterable[Cases], scope: str) -> Comparison:
        """Measure the case that comes closest to failing. With no case, the formula is true for want of one."""
        worst, chosen = -math.inf, None
        for batch in batches:
            left, right = np.broadcast_arrays(batch.left, batch.right)
            if left.size:
                strain = self._strain(left, right)
                index = np.unravel_index(strain.argmax(), strain.shape)
                if chosen is None or strain[index] > worst:
                    worst, chosen = (
                        strain[index],
                        (left[index], right[index], batch.describe(*map(int, index))),
                    )
        if chosen is None:
            return replace(self.unmeasured(), satisfied=True, scope=scope)
        return self.measure(chosen[0], chosen[1], scope=scope, case=chosen[2])

    def _below(self, left: float, right: float) -> bool:
        if self.relation == "<":
            return bool(left < right)
        if self.log10:
            return bool(left <= right + self.tolerance)
        return bool(left <= right * (1 + self.tolerance) + self.floor)

    def _strain(self, left: FloatArray, right: FloatArray) -> FloatArray:
        with np.errstate(all="ignore"):
            strain = left - right if self.log10 else left / right
        if self.relation == "=":
            strain = np.abs(strain - 1)
        # Two zeros say nothing unless the inequality is strict. Any other NaN is a fault, and must come out on top.
        harmless = (left == right) & (self.relation != "<")
        return np.asarray(np.where(np.isnan(strain), np.where(harmless, -math.inf, math.inf), strain))


def with_fallback(stated: Sequence[Comparison], adapted: Comparison) -> list[Comparison]:
    """The paper's formulas, and the adapted one if any of them does not apply."""
    return [*stated, adapted] if any(each.missing for each in stated) else list(stated)


def log10(value: float) -> float:
    """The common logarithm, with −∞ for zero."""
    return math.log10(value) if value > 0 else -math.inf
