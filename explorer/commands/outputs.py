"""Where results go: files and standard output. A write that fails costs no other part of the result.

A command calls `check_outputs` before its work and `write_output` after it. `guarding_outputs` surrounds every
command, and turns a failed write into exit status 2 once everything else has been written and printed.
"""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TextIO, cast

from pwcc.core import InputError
from pwcc.explorer.commands.terminal import note

_failures: list[str] = []  # of the command that is running


def check_outputs(paths: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Refuse, before any long work, a path that cannot be written or that would overwrite another file in use."""
    taken: list[Path] = []
    for path in filter(None, paths):
        try:
            if path.is_dir() or not path.parent.is_dir():
                raise InputError(f"{path}: cannot be written; name a file in a folder that exists.")
            if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
                raise InputError(f"{path}: this file is being read. Write to another.")
            if (target := Path(os.path.realpath(path))) in taken:
                raise InputError(f"{path}: two outputs have this name. Give each its own.")
            # Only trying tells: permission bits say nothing of a read-only disk. Opening a pipe would block.
            if path.is_file():
                path.open("ab").close()
            elif not path.exists():
                target.open("xb").close()
                target.unlink()
        except OSError as error:
            raise InputError(f"{path}: cannot be written ({error.strerror}).") from None
        taken.append(target)


def write_output(path: Path, content: str | bytes) -> Path | None:
    """Write a file and say so. Returns where the content is now, or None if it could be written nowhere.

    If the write fails, the content goes to a temporary folder, and the command goes on.
    """
    data = content.encode() if isinstance(content, str) else content
    try:
        _write_whole(path, data)
    except OSError as error:
        problem = f"{path}: cannot be written ({error.strerror})."
    else:
        note(f"Wrote {path}.")
        return path
    with contextlib.suppress(OSError):
        (spare := Path(tempfile.mkdtemp(prefix="pwcc-")) / path.name).write_bytes(data)
        _failures.append(f"{problem} It is at {spare} instead.")
        return spare
    _failures.append(problem)
    return None


def write_csv(path: Path, text: str) -> Path | None:
    """`write_output`, with the mark that Excel needs to show accents. With nowhere to write, it shows the rows."""
    if (written := write_output(path, text if text.isascii() else "\ufeff" + text)) is None:
        note(text)
    return written


def _write_whole(path: Path, data: bytes) -> None:
    """A file holds either all of the data or what it held before, wherever its folder allows a draft beside it."""
    # A link may lead to a device, or to the file behind standard output.
    if path.is_symlink() or (path.exists() and not path.is_file()) or not os.access(path.parent, os.W_OK):
        path.write_bytes(data)
        return
    draft = path.with_name(f".pwcc-{os.getpid()}.part")
    try:
        draft.write_bytes(data)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


class _Guarded:
    """A standard stream that remembers its first error instead of raising it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.error: OSError | None = None

    def write(self, text: str) -> int:
        with self._catching():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._catching():
            self._stream.flush()

    @contextlib.contextmanager
    def _catching(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.error = self.error or error
            # Python flushes the stream once more as it exits, and would print a traceback then.
            with contextlib.suppress(OSError), Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextlib.contextmanager
def guarding_outputs() -> Iterator[None]:
    """Let a command finish whatever fails to be written, then name each failure in a line and exit with 2."""
    _failures.clear()
    out, err = (_Guarded(stream) if stream else None for stream in (sys.stdout, sys.stderr))
    with contextlib.redirect_stdout(cast(TextIO, out)), contextlib.redirect_stderr(cast(TextIO, err)):
        try:
            yield
        except SystemExit:
            if out is not None:
                out.flush()
                # A reader such as `head` closes the pipe because it has what it wants.
                if out.error is not None and not isinstance(out.error, BrokenPipeError):
                    _failures.append(f"standard output cannot be written ({out.error.strerror}).")
            for failure in _failures:
                note(f"pwcc: {failure}")
            if _failures:
                raise SystemExit(2) from None
            raise
