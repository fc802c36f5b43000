"""Whether the values of pairs are signed weights, distances or similarities, and the weights that they give."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.formats.common.context import Context, Measure, Scale
from pwcc.core.formats.common.distances import doubt_about_distances
from pwcc.core.formats.common.headings import Meaning
from pwcc.core.formats.common.notes import Choice
from pwcc.core.instance import ROUND_OFF
from pwcc.core.text import number

_EVEN_ODDS = 0.5
_SAMPLE = 100  # vertices whose triangles are looked at
_SIGNED = Choice("signed weights", {"values": "signed", "threshold": None})


@dataclass(frozen=True, eq=False)
class Values:
    """The values of a file's pairs, and what else tells their meaning."""

    pairs: FloatArray
    ends: Sequence[tuple[int, int]]  # of each pair, the lower first
    diagonal: Sequence[float]  # of vertices paired with themselves
    complete: bool  # next to no pair lacks a value
    heading: Meaning | None  # what the file calls them
    place: Callable[[tuple[int, int]], str]  # where a pair is listed

    @property
    def are_shares(self) -> bool:
        """Whether all lie between 0 and 1."""
        return bool(((self.pairs >= 0) & (self.pairs <= 1 + 1e-6)).all())

    @property
    def hollow(self) -> bool:
        """Whether the diagonal is 0, but for the little that single precision leaves there."""
        return len(self.diagonal) > 1 and bool(max(map(abs, self.diagonal)) <= 1e-3 * np.median(self.pairs))

    def square(self) -> FloatArray:
        """The values among the first vertices, with NaN where there is none."""
        ends = np.array(self.ends)
        size = min(int(ends.max()) + 1, _SAMPLE)
        square, inside = np.full((size, size), np.nan), ends[:, 1] < size
        rows, columns = ends[inside].T
        square[rows, columns] = square[columns, rows] = self.pairs[inside]
        return square


def choose_scale(values: Values, context: Context) -> Scale | None:
    """The measure and threshold that give the signs; None if the values are signed weights as they stand."""
    told, threshold = context.options.values, context.options.threshold
    if not values.pairs.size:
        return None
    inferred, evidence = _infer(values)
    probabilities = values.heading == "probability" and values.are_shares
    unasked = told is None and threshold is None
    if unasked:
        _refuse_strays(values, context)
    if told == "signed" or (unasked and not probabilities and not _lacks_signs(values, inferred, context)):
        if values.pairs.min() >= 0 or (values.heading != "signed" and len(np.unique(values.pairs)) > 2):
            context.findings.alternatives += _choices(values, None) if np.ptp(values.pairs) else []
        return None
    measure = told or inferred
    if threshold is None and values.are_shares and (told == "similarity" or (unasked and probabilities)):
        threshold = _EVEN_ODDS
        context.assume(
            f"The values were taken for probabilities, so the threshold is {threshold}.",
            "Pass --threshold for another.",
            "threshold",
        )
    elif threshold is not None and told is None and measure is not None:
        other = "similarity" if measure == "distance" else "distance"
        context.assume(
            f"The values were taken for {_plural(measure)}, since {evidence}.",
            f"If they are not, pass --values {other}.",
        )
    suggested = _EVEN_ODDS if probabilities and measure != "distance" else suggest_threshold(values.pairs)
    scale = context.findings.scale = Scale(measure, values.pairs, threshold, suggested)
    if measure is None or threshold is None:
        raise _question(values, scale, evidence, context)
    others = [choice for choice in _choices(values, None) if choice.changes["values"] != measure]
    context.findings.alternatives += [*others, _SIGNED]
    context.say(
        f"A pair is positive up to a distance of {number(threshold)}, and its weight is the distance."
        if measure == "distance"
        else f"A pair's signed weight is its value minus {number(threshold)}."
    )
    return scale


def signed_values(scale: Scale) -> FloatArray:
    """The signed weight for each value."""
    assert scale.threshold is not None
    if scale.measure == "similarity":
        return scale.values - scale.threshold
    return np.where(scale.values <= scale.threshold * (1 + ROUND_OFF), scale.values, -scale.values)


def suggest_threshold(values: FloatArray) -> float:
    """A short number that parts the low values from the high ones with the least variance (Otsu's method).

    >>> suggest_threshold(np.array([1.0, 1.2, 2.1, 8.0, 9.5]))
    5.0
    """
    ordered = np.sort(values)
    if not ordered.size or ordered[0] == ordered[-1]:
        return float(ordered[0]) if ordered.size else 0.0
    scaled = ordered / np.abs(ordered).max()
    below = np.arange(1, len(ordered))
    between = np.cumsum(scaled - scaled.mean())[:-1] ** 2 / (below * below[::-1])
    split = int(np.where(np.diff(ordered) > 0, between, -1).argmax())
    low, high = float(ordered[split]), float(ordered[split + 1])
    rounded = (float(f"{(low + high) / 2:.{digits}g}") for digits in range(1, 13))
    # Among many values the gap is tiny, and a round number near it does as well.
    slack = (ordered[-1] - ordered[0]) / 100 if len(ordered) > 100 else 0
    return next((value for value in rounded if low - slack < value < high + slack), low)


def _infer(values: Values) -> tuple[Measure | None, str]:
    """The measure that the file suggests, and why; or None, and what stands in the way of one."""
    pairs, diagonal = values.pairs, values.diagonal
    if values.heading in ("similarity", "probability"):
        return "similarity", "their heading says so"
    if pairs.min() < 0:
        return "similarity", "some are negative"
    if values.heading == "distance":
        return "distance", "their heading says so"
    if values.hollow:
        doubt = doubt_about_distances(values.square())
        return (None, f"The diagonal is 0, but {doubt}.") if doubt else ("distance", "the diagonal is 0")
    if len(diagonal) > 1 and min(diagonal) >= pairs.max() * (1 - 1e-6):
        return "similarity", "the diagonal holds the largest values"
    return None, ""


def _refuse_strays(values: Values, context: Context) -> None:
    """One value such as −1000 must not turn probabilities into signed weights, under which 0.04 attracts."""
    pairs = values.pairs
    strays = np.flatnonzero((pairs < 0) | (pairs > 1 + 1e-6))
    lone = len(np.unique(pairs[strays])) == 1 and len(strays) < len(pairs) / 2 and pairs.min() < -1
    if strays.size and (values.heading == "probability" or (values.heading == "similarity" and lone)):
        threshold = _EVEN_ODDS if 2 * len(strays) <= len(pairs) else suggest_threshold(pairs)
        cut = Choice(
            f"similarities, positive above {number(threshold)}",
            {"values": "similarity", "threshold": threshold},
        )
        others = "a probability lies" if values.heading == "probability" else "the other values lie"
        problem = f"the value is {number(pairs[strays[0]])}, but {others} between 0 and 1."
        raise context.choose(values.place(values.ends[strays[0]]), problem, [cut, _SIGNED])


def _lacks_signs(values: Values, inferred: Measure | None, context: Context) -> bool:
    """Whether values that nobody has explained are unlikely to be meant as signed weights."""
    pairs, different = values.pairs, np.unique(values.pairs)
    if pairs.min() < 0 or values.heading == "signed":
        return False
    if values.heading == "distance":
        return True
    if (context.options.missing or 0) < 0:
        return False
    if values.heading not in (None, "unknown"):
        return True
    if len(pairs) < 3 or len(different) < 2:
        return False
    fractions = int(((different > 1e-3) & (different < 1)).sum())
    computed = np.count_nonzero(~np.isclose(different, different.round(3), rtol=1e-9))  # as nobody types
    return (
        values.heading == "unknown"
        or inferred == "similarity"
        or (computed >= 3 and not values.diagonal)
        or (values.complete and (values.hollow or (len(pairs) >= 6 and len(different) >= 5)))
        or (values.are_shares and fractions >= 3)
    )


def _question(values: Values, scale: Scale, evidence: str, context: Context) -> Exception:
    if scale.threshold is not None:
        problem = "nothing in the file tells whether the values are distances or similarities."
        return context.choose("", f"{problem} {evidence}".strip(), _choices(values, scale.threshold))
    choices = _choices(values, None)
    fitting = [choice for choice in choices if choice.changes["values"] == scale.measure]
    span = f"They run from {number(values.pairs.min())} to {number(values.pairs.max())}."
    if context.options.values is not None:
        return context.choose("", f"the values need a threshold. {span}", fitting or choices)
    guess = f"they look like {_plural(scale.measure)}, since {evidence}" if scale.measure else ""
    return context.choose(
        "",
        f"no value is negative, so as signed weights they would make one cluster{guess and '; '}{guess}. {span}",
        [*fitting, *(choice for choice in choices if choice not in fitting), _SIGNED],
    )


def _choices(values: Values, threshold: float | None) -> list[Choice]:
    """Distances and similarities, each with the threshold given or a suggested one."""
    near = far = suggest_threshold(values.pairs) if threshold is None else float(threshold)
    if threshold is None and values.heading == "probability" and values.are_shares:
        far = _EVEN_ODDS
    choices = [
        Choice(f"distances, positive up to {number(near)}", {"values": "distance", "threshold": near}),
        Choice(f"similarities, positive above {number(far)}", {"values": "similarity", "threshold": far}),
    ]
    return choices[bool(values.pairs.min() < 0) :]


def _plural(measure: Measure) -> str:
    return "distances" if measure == "distance" else "similarities"


def nearly_equal(a: float, b: float, typical: float) -> bool:
    """Whether two values differ by no more than single precision does among numbers of the typical size."""
    if a.is_integer() and b.is_integer():
        return math.isclose(a, b, rel_tol=ROUND_OFF)
    return abs(a - b) <= 1e-6 * max(abs(a), abs(b), typical)
