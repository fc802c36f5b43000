"""Making the solvers ready, once for the process."""

import threading

from pwcc.core.pipeline import prepare

_compiling = threading.Lock()
compiled = threading.Event()


def compile_once() -> None:
    """Wait until the solvers are compiled. This is never cancelled, since every tab needs it."""
    with _compiling:
        if not compiled.is_set():
            prepare()
            compiled.set()
