"""A question offers only answers that work: each is tried on the file first."""

from collections.abc import Callable
from typing import Generic, TypeVar

from pwcc.core.errors import InputError
from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.notes import Choice, ChoiceNeeded, advice_for
from pwcc.core.formats.common.options import ReadOptions

Result = TypeVar("Result")

# The trials for one file go through this many bytes at most, each counting as 10,000 or more.
_BUDGET, _LEAST = 1_000_000, 10_000


class Trials(Generic[Result]):
    """Readings of one file of `size` bytes under other options, for as long as they are cheap."""

    def __init__(self, read: Callable[[Context], Result], size: int, filename: str = "") -> None:
        self._read, self._filename, self._left = read, filename, _BUDGET // max(size, _LEAST)

    def follow(self, choice: Choice, options: ReadOptions) -> Result | InputError | None:
        """The choice's result, or the error at its dead end. None if it takes more answers, or was not tried."""
        if not self._left:
            return None
        self._left -= 1
        try:
            chosen = choice.apply(options)
            return self._read(Context(self._filename, chosen))
        except ChoiceNeeded as question:
            dead_end: InputError = question
            for further in question.choices if chosen != options else ():
                if not isinstance(outcome := self.follow(further, chosen), InputError):
                    return None
                dead_end = question.otherwise or outcome
            return dead_end
        except InputError as error:
            return error


def with_working_answers(read: Callable[[Context], Result], context: Context, size: int) -> Result:
    """Read. If that raises a question, drop its dead ends; if it has nothing else, say what stands in their way."""
    try:
        return read(context)
    except ChoiceNeeded as question:
        trials = Trials(read, size, context.filename)
        outcomes = [trials.follow(choice, context.options) for choice in question.choices]
        errors = [outcome for outcome in outcomes if isinstance(outcome, InputError)]
        if not errors:
            raise
        if len(errors) == len(outcomes):
            raise question.otherwise or errors[0] from None
        working = [
            choice
            for choice, outcome in zip(question.choices, outcomes, strict=True)
            if outcome not in errors
        ]
        raise ChoiceNeeded(
            question.fact, context.spelled(advice_for(working)), question.options, working
        ) from None
