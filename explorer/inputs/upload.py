"""A file that was handed to the app, and what came of reading it."""

from dataclasses import dataclass, replace

from pwcc.core import InputError
from pwcc.core.formats import ChoiceNeeded, ReadOptions
from pwcc.core.formats.common.notes import Choice, Note
from pwcc.core.formats.preview import Preview, read_with_preview
from pwcc.core.saving.run_file import is_run_file
from pwcc.explorer.inputs import limits
from pwcc.explorer.inputs.settings import MIN_TIME_LIMIT
from pwcc.explorer.inputs.source import Source, saved_source


@dataclass(frozen=True)
class Upload:
    """A file, the options chosen for it, and what came of reading it.

    Attributes:
        error: why it was not read, in words that name no flag.
        choices: the answers, if that is a question.
        in_question: the options that the error or an assumption is about.
    """

    name: str
    options: ReadOptions
    preview: Preview
    notes: tuple[Note, ...] = ()
    error: str | None = None
    choices: tuple[Choice, ...] = ()
    in_question: tuple[str, ...] = ()


@dataclass(frozen=True)
class Outcome:
    """A refused file has a `refusal` and no `source`. A run file, which takes no options, has no `upload`."""

    upload: Upload | None
    source: Source | None = None
    refusal: InputError | None = None


def _within_the_controls(source: Source) -> Source:
    """The command line allows time limits that the explorer's control does not."""
    assert source.saved is not None
    limit = min(max(source.saved.time_limit, MIN_TIME_LIMIT), limits.in_force.time_limit)
    return replace(source, saved=replace(source.saved, time_limit=limit))


def open_upload(name: str, data: bytes, options: ReadOptions) -> Outcome:
    """Read an instance or a run file."""
    try:
        if is_run_file(data):
            return Outcome(None, _within_the_controls(saved_source(data, name)))
    except InputError as error:
        return Outcome(Upload(name, options, Preview(), error=str(error)), refusal=error)
    result, preview = read_with_preview(data, name, options)
    upload = Upload(name, options, preview)
    if isinstance(result, ChoiceNeeded):
        question = replace(upload, error=result.fact, choices=result.choices, in_question=result.options)
        return Outcome(question, refusal=result)
    if isinstance(result, InputError):
        return Outcome(replace(upload, error=str(result)), refusal=result)
    asked = tuple(option for note in result.assumptions for option in note.options)
    weightiest_first = sorted(result.notes, key=lambda note: note.kind == "detail")
    source = Source(
        result.instance, name, tuple(note.fact for note in weightiest_first), points=result.points
    )
    return Outcome(replace(upload, notes=result.notes, in_question=asked), source)
