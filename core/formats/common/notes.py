"""What a reader tells the user: notes, questions, and the choices that answer them."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from pwcc.core.errors import InputError
from pwcc.core.formats.common.options import ReadOptions, flag, without_foreign_options
from pwcc.core.text import printable

NoteKind = Literal["summary", "detail", "assumption"]


class Note(str):
    """A note on a reading. As text it is the `fact` followed by advice that names flags.

    `options` are the fields of `ReadOptions` that the advice is about, for an interface that has no flags.
    """

    kind: NoteKind
    fact: str
    options: tuple[str, ...]

    def __new__(
        cls, fact: str, kind: NoteKind = "detail", advice: str = "", options: Sequence[str] = ()
    ) -> Note:
        """Join the fact and the advice."""
        note = super().__new__(cls, f"{fact} {advice}" if advice else fact)
        note.kind, note.fact, note.options = kind, fact, tuple(options)
        return note


@dataclass(frozen=True)
class Choice:
    """One way to read a file: what it is then taken for, and the options that say so."""

    label: str
    changes: Mapping[str, Any]

    def apply(self, options: ReadOptions) -> ReadOptions:
        """The options with this choice made. A format drops those that it cannot use, and a sign rule any other."""
        if self.changes.get("format"):
            options = without_foreign_options(options, self.changes["format"])
        if {"label_column", "threshold", "neighbours"}.intersection(
            k for k, v in self.changes.items() if v is not None
        ):
            options = replace(options, label_column=None, threshold=None, neighbours=None)
        return replace(options, **self.changes)

    @property
    def flags(self) -> str:
        """The choice as it is typed on the command line.

        >>> Choice("pairs", {"weight_column": "my score", "header": False}).flags
        "--weight-column 'my score' --no-header"
        """
        return " ".join(_typed(name, value) for name, value in self.changes.items() if value is not None)


HEADER_OR_DATA = (Choice("a header", {"header": True}), Choice("data", {"header": False}))


class ChoiceNeeded(InputError):
    """Input that can be read once an option is set. `fact` and `options` are as in a `Note`."""

    otherwise: InputError | None = None  # what to say instead if none of the choices works

    def __init__(
        self, fact: str, advice: str = "", options: Sequence[str] = (), choices: Sequence[Choice] = ()
    ) -> None:
        super().__init__(f"{fact} {advice}" if advice else fact)
        self.fact, self.options, self.choices = fact, tuple(options), tuple(choices)

    def with_others(self, others: Sequence[Choice], spelled: Callable[[str], str]) -> ChoiceNeeded:
        """The question, with further answers that take the file for something else."""
        if not others or not self.choices:
            return self
        advice = f"{str(self).removeprefix(self.fact).strip()} Or p{spelled(advice_for(others))[1:]}"
        return ChoiceNeeded(self.fact, advice, self.options, (*self.choices, *others))


def advice_for(choices: Sequence[Choice]) -> str:
    """A sentence that names the flags of each choice."""
    *others, last = (f"{choice.flags} for {choice.label}" for choice in choices)
    return f"Pass {'; '.join(others)}; or {last}." if others else f"Pass {last}."


def _typed(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return flag(name if value else f"no_{name}")
    if isinstance(value, float):
        return f"{flag(name)} {value:.12g}"
    text = ",".join(value) if isinstance(value, tuple) else str(value)
    return f"{flag(name)} {shlex.quote(printable(text))}"
