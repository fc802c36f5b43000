"""What every reader is handed: the options, and somewhere to put its notes, errors and findings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from pwcc.core.arrays import FloatArray
from pwcc.core.errors import InputError
from pwcc.core.formats.common.notes import Choice, ChoiceNeeded, Note, advice_for
from pwcc.core.formats.common.options import Format, ReadOptions, flag
from pwcc.core.instance import MAX_VERTICES
from pwcc.core.text import printable

# Every ordered pair of the largest instance takes 250,000 rows.
MAX_ROWS = 260_000
# Room for headers, comments and lists of vertices, where lines are counted before it is known what they hold.
MAX_HEADERS = 2_000
# The values of eight relations among its vertices, or several attributes on each of its edges.
MAX_ENTRIES = 2_100_000

Measure = Literal["distance", "similarity"]


@dataclass(frozen=True, eq=False)
class Scale:
    """The values that a threshold divides into positive and negative pairs. What is still open is None."""

    measure: Measure | None
    values: FloatArray
    threshold: float | None
    suggested: float


@dataclass
class Findings:
    """What was made of a file, as far as the reading got."""

    format: Format | None = None
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    roles: dict[int, str] = field(default_factory=dict)  # what each column was taken for
    alternatives: list[Choice] = field(default_factory=list)  # other ways to read the file
    scale: Scale | None = None


class Context:
    """One reading of one file. A `place` is text such as "line 14", or empty for the file as a whole.

    Only `advice` may name flags, and `options` are the fields of `ReadOptions` that it is about.
    """

    def __init__(self, filename: str, options: ReadOptions | None = None) -> None:
        self.filename = printable(filename)
        self.options = options or ReadOptions()
        self.notes: list[Note] = []
        self.findings = Findings()

    def say(self, fact: str) -> None:
        """Record how something was read."""
        self._record(Note(fact))

    def assume(self, fact: str, advice: str = "", *options: str) -> None:
        """Record something that the file did not settle, or that was left out: the user should check it."""
        self._record(Note(fact, "assumption", self.spelled(advice), options))

    def without_effect(self, option: str, reason: str) -> None:
        """Record that an option which the user gave changes nothing."""
        fact = f"The option for {option.replace('_', ' ')} has no effect {reason}."
        self.assume(fact, f"Leave out {flag(option)}.", option)

    def error(self, place: str, problem: str) -> InputError:
        """An error that only a change to the file settles."""
        return InputError(self._message(place, problem))

    def ask(
        self, place: str, problem: str, advice: str, *options: str, choices: Sequence[Choice] = ()
    ) -> ChoiceNeeded:
        """An error that the named options settle."""
        return ChoiceNeeded(self._message(place, problem), self.spelled(advice), options, choices)

    def choose(self, place: str, problem: str, choices: Sequence[Choice]) -> ChoiceNeeded:
        """An error that any one of the choices settles."""
        about = set.intersection(*(set(choice.changes) for choice in choices)) & {
            "missing",
            "weight_column",
            "sign_column",
            "decimal",
        }
        return self.ask(place, problem, advice_for(choices), *about, choices=choices)

    def spelled(self, advice: str) -> str:
        """The advice, with the options spelled as this user gives them."""
        return advice

    def too_many(self, place: str, how_many: str = f"more than {MAX_VERTICES}") -> InputError:
        """The error for an instance beyond the limit."""
        return self.error(place, f"{how_many} vertices; the limit is {MAX_VERTICES}. Use a part of the data.")

    def check_rows(self, rows: int, what: str = "edges", *, headers: int = 0) -> None:
        """Refuse more rows than the largest instance can need. Up to `headers` of them may hold no pair."""
        if rows > MAX_ROWS + headers:
            raise self.error(
                "",
                f"there are more than {MAX_ROWS:,} {what}, which is the limit: {MAX_VERTICES} vertices need no "
                "more. Merge repeated pairs, or use a part of the data.",
            )

    def check_entries(self, entries: int, what: str) -> None:
        """Refuse a graph file whose parts are too many to parse, however few of them are edges."""
        if entries > MAX_ENTRIES:
            problem = f"there are more than {MAX_ENTRIES:,} {what}, which is the limit."
            raise self.error("", f"{problem} Leave out relations or attributes, or save the pairs as CSV.")

    def declared_size(self, digits: str, place: str) -> int:
        """The number of vertices that a header claims, checked before anything of that size is made."""
        if not (digits.isascii() and digits.isdigit() and digits.strip("0")):
            raise self.error(place, "the number of vertices must be a whole number of 1 or more.")
        digits = digits.lstrip("0")
        if len(digits) > 18:
            raise self.too_many(place)
        if int(digits) > MAX_VERTICES:
            raise self.too_many(place, f"the header declares {int(digits):,}")
        return int(digits)

    def _record(self, note: Note) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def _message(self, place: str, problem: str) -> str:
        return f"{self.filename}, {place}: {problem}" if place else f"{self.filename}: {problem}"
