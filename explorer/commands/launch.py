"""Start the Streamlit server in this process."""

import contextlib
import socket
import sys
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pwcc.core import InputError
from pwcc.core.formats import ReadOptions
from pwcc.explorer.work import memory

_HERE = Path(__file__).parents[1]


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def _free_port(address: str, wanted: int | None) -> int:
    for port in range(8501, 8601) if wanted is None else [wanted]:
        with contextlib.suppress(OSError), socket.create_server((address, port)):
            return port
    which = "Ports 8501 to 8600 are" if wanted is None else f"Port {wanted} is"
    raise InputError(f"{which} in use or not allowed. Choose another with --port.")


def _share_the_processor() -> None:
    """Tune the process for many short jobs, with a browser at work on the same cores."""
    from threadpoolctl import threadpool_limits  # The other commands do without it.

    # A redraw gives up the interpreter's lock at every NumPy call. By default it would wait 5 ms to get it back.
    sys.setswitchinterval(0.0005)
    # A matrix product would wait for a core that the browser has, and BLAS's idle threads spin on that core.
    threadpool_limits(1, "blas")
    memory.keep_little_in_reserve()


def serve(opened: tuple[str, bytes | None, ReadOptions] | None, *, port: int | None, browser: bool) -> None:
    """Serve on loopback until interrupted. Without a port, the first free one from 8501 is used.

    `opened` is what new tabs start with: a file's name, contents and reading options, or a demo's name.
    """
    from pwcc.explorer.app import app  # Slow to import, and the other commands do without it.
    from pwcc.explorer.live import connection
    from pwcc.explorer.state.files import Blob
    from pwcc.explorer.state.model import File
    from pwcc.explorer.work.compiling import compile_once

    if opened is not None:
        name, data, reading = opened
        connection.opening = name if data is None else File(name, Blob(data), reading)
    options = dict(_flattened(tomllib.loads((_HERE / "streamlit.toml").read_text(encoding="utf-8"))))
    address = options["server.address"]
    port = _free_port(address, port)
    print(f"The explorer is at http://{address}:{port} (Ctrl+C stops it).", flush=True)
    _share_the_processor()
    threading.Thread(target=compile_once, daemon=True).start()
    if browser:
        threading.Thread(target=_open_browser, args=(address, port), daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        app.run(config=options | {"server.headless": True, "server.port": port})


def _open_browser(address: str, port: int) -> None:
    """As soon as the server answers."""
    for _ in range(600):
        with contextlib.suppress(OSError), socket.create_connection((address, port)):
            webbrowser.open(f"http://{address}:{port}")
            return
        time.sleep(0.1)
