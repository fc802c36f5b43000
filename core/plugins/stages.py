"""The functions that a run uses, and loading a user's own."""

import difflib
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

from pwcc.core.errors import InputError
from pwcc.core.plugins.calling import OwnFunction, StageError, describe, last_line
from pwcc.core.plugins.table import FUNCTIONS, position

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Stages:
    """The paper's stage functions, but for the user's `own`, which are in the order of the stages."""

    own: tuple[OwnFunction, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.own)

    def instead_of(self, paper: F) -> F:
        """The user's function of this one's name, or else this one."""
        return cast(F, self.replacing(paper) or paper)

    def replacing(self, paper: Callable[..., Any]) -> OwnFunction | None:
        """The user's function of this one's name, if there is one."""
        return next((each for each in self.own if each.name == paper.__name__), None)

    @property
    def keys(self) -> tuple[str, ...]:
        """The stages that are replaced."""
        return tuple(dict.fromkeys(each.stage.key for each in self.own))

    @property
    def file(self) -> str:
        """Where the user's functions are, if that is known."""
        return self.own[0].file if self.own else ""

    def through(self, key: str) -> "Stages":
        """With the paper's functions after this stage."""
        return Stages(tuple(each for each in self.own if position(each.stage.key) <= position(key)))

    def without(self, names: Iterable[str]) -> "Stages":
        """With the paper's functions of these names."""
        return Stages(tuple(each for each in self.own if each.name not in names))


PAPER = Stages()

StageSource = (
    Stages
    | str
    | os.PathLike[str]
    | ModuleType
    | Mapping[str, Callable[..., Any]]
    | Callable[..., Any]
    | Iterable[Callable[..., Any]]
    | None
)


def load_stages(source: StageSource) -> Stages:
    """The stages that a Python file, a module, a mapping from names, or one or more functions replace.

    A file is run, as `import` would run it.
    """
    if source is None or isinstance(source, Stages):
        return source or PAPER
    if isinstance(source, str | os.PathLike):
        text = _read_file(Path(source))
        return _from_names(vars(_run_file(text, str(Path(source)))), str(source), text)
    if isinstance(source, ModuleType) or not (callable(source) or isinstance(source, Iterable)):
        return _from_names({name: getattr(source, name) for name in dir(source)})
    if not isinstance(source, Mapping):
        functions: Any = [source] if callable(source) else source
        source = {getattr(each, "__name__", repr(each)): each for each in functions}
    for name in source.keys() - FUNCTIONS.keys():
        raise StageError(f"{name!r} is no stage function. {_advice([str(name)])}")
    return _from_names(source) if source else PAPER


def _read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
        raise InputError(f"{path}: the stages file cannot be opened ({reason}).") from None


def _run_file(text: bytes, file: str) -> ModuleType:
    module = ModuleType("pwcc_own_stages")
    module.__file__ = file
    sys.modules[module.__name__] = module  # A dataclass looks its module up.
    try:
        # Not by `import`, whose cached bytecode can outlive a save within the same second.
        exec(compile(text, file, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        syntax = error.lineno if isinstance(error, SyntaxError) and error.filename == file else None
        problem = f"the stages file cannot be loaded. {describe(error)}."
        raise StageError(problem, None, file, syntax or last_line(error, file)) from error
    return module


def _from_names(names: Mapping[str, Any], file: str = "", text: bytes = b"") -> Stages:
    # Importing one of the paper's functions, to call it, replaces nothing.
    own = [name for name, (_, paper) in FUNCTIONS.items() if names.get(name, paper) is not paper]
    if not own:
        raise StageError(
            f"no stage function is defined. {_advice(names.keys() - FUNCTIONS.keys())}", None, file
        )
    return Stages(tuple(OwnFunction(name, names[name], file and str(Path(file)), text) for name in own))


def _advice(defined: Iterable[str]) -> str:
    for name in sorted(defined):
        for meant in difflib.get_close_matches(name, FUNCTIONS, 1, 0.8):
            return f"Did you mean {meant}, not {name}?"
    return f"Their names are {', '.join(FUNCTIONS)}."
