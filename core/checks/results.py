"""What a check reports. Every text is plain, and may hold vertex names."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from pwcc.core.text import count, number, power_of_ten

Status = Literal["holds", "holds as adapted", "fails", "does not apply", "not checked", "no case to test"]
Relation = Literal["≤", "<", "="]
Role = Literal["stated", "adapted", "supporting"]

_NEGATED = {"≤": ">", "<": "≥", "=": "≠"}


@dataclass(frozen=True)
class Case:
    """Where a comparison comes closest to failing.

    Attributes:
        sets: the vertices behind each letter of the formula.
        selection: one vertex or a pair that stands for the case.
    """

    text: str
    sets: tuple[tuple[str, tuple[int, ...]], ...]
    selection: tuple[int, ...]


@dataclass(frozen=True)
class Comparison:
    """Both sides of one formula, at its tightest case.

    Attributes:
        role: "stated" is the paper's formula. "adapted" is what its proof gives under fewer assumptions.
            "supporting" is a step of the proof or a test of the program, and counts only if it fails.
        left, right: `None` where there is nothing to measure; their common logarithms if `log10`.
        satisfied: whether the formula is true here, assumptions or not; `None` if that is unknown.
        interval: a confidence interval for a sampled left side.
        right_at_most: where OPT is only bounded, `right` uses its lower bound and this its upper bound.
        missing: the assumptions that this run lacks.
        doubts: what could not be settled.
        scope: which cases were measured.
        untested: why the run is no test of the formula, although its sides can be measured.
        missing_keys: a name for each entry of `missing` that is the same on every run.
    """

    formula: str
    relation: Relation = "≤"
    role: Role = "stated"
    left: float | None = None
    right: float | None = None
    satisfied: bool | None = None
    log10: bool = False
    interval: tuple[float, float] | None = None
    right_at_most: float | None = None
    missing: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    scope: str = ""
    tightest: Case | None = None
    untested: str = ""
    missing_keys: tuple[str, ...] = ()

    @property
    def status(self) -> Status:
        """How the formula came out."""
        if self.missing:
            return "does not apply"
        if self.satisfied and (self.left is None or self.untested):
            return "no case to test"
        if self.satisfied:
            return "holds as adapted" if self.role == "adapted" else "holds"
        return "not checked" if self.satisfied is None or self.doubts else "fails"

    @property
    def ratio(self) -> float | None:
        """The left side over the right: 1 is a tie."""
        if self.left is None or self.right is None:
            return None
        if self.log10:
            return 0.0 if self.left == -math.inf else 10 ** min(self.left - self.right, 300)
        return self.left / self.right if self.right > 0 else math.inf if self.left > 0 else 0.0

    @property
    def sides(self) -> str:
        """The measured sides, with the relation that is true of them: "3 ≤ 7.5"."""
        if self.left is None or self.right is None:
            return "no case to test" if self.satisfied else "not measured"
        left, right = self._text(self.left), self._text(self.right)
        if left == right and self.satisfied is False:
            left, right = self._text(self.left, 12), self._text(self.right, 12)
        relation: str = {True: self.relation, False: _NEGATED[self.relation], None: "against"}[self.satisfied]
        if self.interval is not None:
            left += f" (between {self._text(self.interval[0])} and {self._text(self.interval[1])})"
            relation = "≈" if relation == "=" else relation
        if self.right_at_most is not None:
            right = f"a value from {right} to {self._text(self.right_at_most)}"
        return f"{left} {relation} {right}"

    def _text(self, value: float, digits: int = 4) -> str:
        if self.log10:
            return number(10**value, digits) if -4 < value < 6 else power_of_ten(value)
        return (
            number(value, digits) if value <= 0 or 1e-4 <= value < 1e12 else power_of_ten(math.log10(value))
        )

    @property
    def verdict(self) -> str:
        """The status with its reasons, as a sentence or two."""
        if self.missing:
            anyway = {True: " It is true here all the same.", False: " It is false here.", None: ""}
            measured = anyway[self.satisfied] if self.left is not None else ""
            return f"Does not apply: {'; '.join(self.missing)}.{measured} {self.untested}".rstrip()
        if self.status == "not checked":
            return f"Not checked: {'; '.join(self.doubts)}."
        return f"{self.status.capitalize()}. {self.untested}".rstrip()

    def to_dict(self) -> dict[str, Any]:
        """The entry that `pwcc check --json` prints."""

        def finite(value: float | None) -> float | None:
            return value if value is not None and math.isfinite(value) else None

        return {
            "formula": self.formula,
            "role": self.role,
            "status": self.status,
            "satisfied": self.satisfied,
            "relation": self.relation,
            "left": finite(self.left),
            "right": finite(self.right),
            "right_at_most": finite(self.right_at_most),
            "log10": self.log10,
            "interval": self.interval and list(map(finite, self.interval)),
            "sides": self.sides,
            "missing": list(self.missing),
            "doubts": list(self.doubts) if self.status == "not checked" else [],
            "scope": f"{self.scope} {self.untested}".strip(),
            "tightest": self.tightest and self.tightest.text,
        }


@dataclass(frozen=True)
class Check:
    """One statement of the paper, measured on one run.

    Attributes:
        key: a name for links and scripts, such as "lemma-3.1".
        name: the paper's, such as "Lemma 3.1".
        symbols: each symbol of the formulas, with what it means on this run.
    """

    key: str
    name: str
    title: str
    meaning: str
    comparisons: tuple[Comparison, ...]
    symbols: tuple[tuple[str, str], ...]

    @property
    def decisive(self) -> Comparison:
        """The comparison that gives the statement its status."""
        found = {each.status: each for each in self.comparisons[::-1] if each.role != "supporting"}
        failed = [each for each in self.comparisons if each.status == "fails"]
        if failed:
            return failed[0]
        if "does not apply" in found:
            adapted = "holds as adapted" in found and "not checked" not in found
            return found["holds as adapted" if adapted else "does not apply"]
        return found.get("not checked") or found.get("holds") or found["no case to test"]

    @property
    def status(self) -> Status:
        """How the statement came out."""
        return self.decisive.status

    @property
    def missing(self) -> tuple[str, ...]:
        """The assumptions that the statement, as the paper has it, lacks on this run."""
        stated = [each for each in self.comparisons if each.role == "stated"]
        return tuple(dict.fromkeys(reason for each in stated for reason in each.missing))

    @property
    def false_part(self) -> Comparison | None:
        """The first of the paper's own formulas that is false on this run, with its assumptions or without."""
        return next((c for c in self.comparisons if c.role == "stated" and c.satisfied is False), None)

    @property
    def verdict(self) -> str:
        """The status with its reasons, as a sentence or two."""
        if self.status == "holds as adapted":
            return f"Holds as adapted. The paper's own form does not apply: {'; '.join(self.missing)}."
        return self.decisive.verdict

    def to_dict(self) -> dict[str, Any]:
        """The entry that `pwcc check --json` prints."""
        return {
            "key": self.key,
            "name": self.name,
            "title": self.title,
            "status": self.status,
            "missing": list(self.missing),
            "comparisons": [each.to_dict() for each in self.comparisons],
        }


def key_of(name: str) -> str:
    """A statement's key for links and scripts."""
    return name.lower().translate(str.maketrans(" ", "-", "(),"))


def summarise(checks: Sequence[Check]) -> str:
    """One sentence on how the statements came out."""
    tally = Counter(check.status for check in checks)
    failed = [check.name for check in checks if check.status == "fails"]
    if tally["holds"] == len(checks):
        return f"All {len(checks)} statements hold on this run."

    def verb(status: Status, one: str, many: str) -> str:
        return count(tally[status], one, many) if tally[status] else ""

    parts = [
        verb("holds", "holds", "hold"),
        verb("holds as adapted", "holds as adapted", "hold as adapted"),
        verb("no case to test", "has no case to test", "have no case to test"),
        verb("does not apply", "does not apply", "do not apply"),
        verb("not checked", "is not checked", "are not checked"),
    ]
    ending = f"{verb('fails', 'fails', 'fail')}: {', '.join(failed)}" if failed else "none fails"
    return f"Of {len(checks)} statements, {', '.join(filter(None, parts))} and {ending}."
