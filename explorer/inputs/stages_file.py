"""The user's stages file, which only the command line can name, loaded again whenever it is saved."""

import hashlib
import threading
from contextlib import suppress
from pathlib import Path

from pwcc.core import InputError
from pwcc.core.plugins.stages import PAPER, Stages, load_stages


class StagesFile:
    """One file, shared by all tabs."""

    def __init__(self, path: Path) -> None:
        self._path, self._lock = path, threading.Lock()
        self._text = self._read()
        self._loaded = self._load()

    def _read(self) -> bytes | None:
        with suppress(OSError):
            return self._path.read_bytes()
        return None

    def _load(self) -> Stages | InputError:
        try:
            return load_stages(self._path)
        except InputError as error:
            return error

    def current(self) -> Stages | InputError:
        """Its stages, or why it cannot be loaded. It is the same object until the file's contents change."""
        with self._lock:
            if (text := self._read()) != self._text:
                self._text, self._loaded = text, self._load()
            return self._loaded

    @property
    def digest(self) -> str:
        """Names the text that was last loaded."""
        return hashlib.sha256(self._text or b"").hexdigest()[:16]


watched: StagesFile | None = None


def current_code() -> str:
    """Names the text of the stages that `current_stages` last gave. It is empty for the paper's."""
    return "" if watched is None else watched.digest


def current_stages() -> Stages | InputError:
    """The stages that the explorer runs."""
    return PAPER if watched is None else watched.current()
