"""Calling a user's function, so that it can change nothing but its own result and its faults have an address."""

import copy
import inspect
import linecache
import traceback
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np

from pwcc.core.budget import Budget
from pwcc.core.errors import InputError
from pwcc.core.plugins.shapes import IllFormed
from pwcc.core.plugins.table import FUNCTIONS
from pwcc.core.plugins.watching import Overdue, Watch
from pwcc.core.stages.counting import TooManyClusters
from pwcc.core.text import printable

T = TypeVar("T")


class StageError(InputError):
    """A user's stage could not be loaded, raised an exception, did not end, or gave a result that cannot be used.

    Attributes:
        stage: the stage's key; `None` if the file as a whole is at fault.
        line: the line of the user's file, if one is to blame.
        code: the text of that line.
    """

    def __init__(
        self, problem: str, stage: str | None = None, file: str = "", line: int | None = None
    ) -> None:
        place = f"{file}, line {line}: " if line else f"{file}: " if file else ""
        super().__init__(place + problem)
        linecache.checkcache(file)
        self.stage, self.line, self.code = stage, line, linecache.getline(file, line or 0).strip()


def describe(error: BaseException) -> str:
    """An exception as one line of plain text."""
    return printable(f"{type(error).__name__}: {error}".removesuffix(": ")[:400]).removesuffix(".")


def last_line(error: BaseException, file: str) -> int | None:
    """The line of this file that was running when the exception was raised."""
    lines = [
        line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == file
    ]
    return lines[-1] if lines else None


def passes_through(error: BaseException) -> bool:
    """Whether an exception is no fault of the stage that it left, as when a progress callback cancels the run."""
    frames = (frame for frame, _ in traceback.walk_tb(error.__traceback__))
    cancelled = any(frame.f_code is Budget.report.__code__ for frame in frames)
    return cancelled or isinstance(error, StageError | TooManyClusters)


def stalled_stage(error: BaseException) -> StageError | None:
    """Where a user's stage was stuck when this cancellation, such as Ctrl-C, ended it; `None` if none was."""
    return vars(error).get("stalled_stage")


class OwnFunction:
    """A user's function in the place of the paper's one of this name. Each is its own cache key.

    Two have an equal `version` if they come from files with the same text, or else are the same function.
    """

    def __init__(self, name: str, function: Callable[..., Any], file: str = "", text: bytes = b"") -> None:
        self.name, self._function, self.version = name, function, text or function
        self.stage, paper = FUNCTIONS[name]
        self._signature = inspect.signature(paper)
        code = getattr(inspect.unwrap(function), "__code__", None)
        self.file = file or (code.co_filename if code else "")
        self._line = code.co_firstlineno if code and code.co_filename == self.file else None
        self._check_arguments()

    def _check_arguments(self) -> None:
        wanted = [p.replace(annotation=p.empty) for p in self._signature.parameters.values()]
        keywords = {p.name: None for p in wanted if p.kind is p.KEYWORD_ONLY}
        try:
            inspect.signature(self._function).bind(*[None] * (len(wanted) - len(keywords)), **keywords)
        except (TypeError, ValueError):
            raise self.fault(f"must be a function of {inspect.Signature(wanted)}") from None

    def fault(self, problem: str, line: int | None = None) -> StageError:
        """An error that names the stage and a line: by default, the function's first."""
        text = f"{self.name} (the {self.stage.key} stage) {problem}."
        return StageError(text, self.stage.key, self.file, line or self._line)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        """The function's result on copies of the arguments, in the stage's form."""
        bound = self._signature.bind(*arguments, **keywords)
        bound.apply_defaults()
        originals = dict(bound.arguments)
        shared = np.random.Generator | Budget
        bound.arguments.update(
            copy.deepcopy({k: v for k, v in originals.items() if not isinstance(v, shared)})
        )
        return self.call(partial(self.stage.form, **originals), *bound.args, **bound.kwargs)

    def call(self, form: Callable[[Any], T], /, *arguments: Any, **keywords: Any) -> T:
        """The function's result on these very arguments, which it may change, in the given form."""
        watch = Watch(self.name, self.file)
        try:
            with watch:
                result = self._function(
                    *(watch.overhear(x) if isinstance(x, Budget) else x for x in arguments),
                    **{
                        name: watch.overhear(x) if isinstance(x, Budget) else x
                        for name, x in keywords.items()
                    },
                )
        except Overdue as error:
            raise self._stopped(error, watch, ", past the time limit") from None
        except BaseException as error:
            if isinstance(error, Exception | SystemExit) and not passes_through(error):
                raise self.fault(f"raised {describe(error)}", last_line(error, self.file)) from error
            if watch.stalled and not isinstance(error, StageError):
                vars(error).setdefault("stalled_stage", self._stopped(error, watch))
            raise
        try:
            return form(result)
        except Exception as error:
            problem = str(error) if isinstance(error, IllFormed) else describe(error)
            raise self.fault(f"gave an ill-formed result: {problem}") from None

    def _stopped(self, error: BaseException, watch: Watch, why: str = "") -> StageError:
        problem = f"was still running after {watch.seconds:.0f} s{why}, and was stopped"
        return self.fault(problem, watch.line or last_line(error, self.file))
