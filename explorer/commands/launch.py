"""Start the Streamlit server in this process."""

import contextlib
import os
import re
import socket
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pwcc.core import InputError
from pwcc.core.formats import ReadOptions
from pwcc.core.text import printable, quote

_HERE = Path(__file__).parents[1]
# Where this machine reaches a server that listens on all its addresses.
_REACHED_AT = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


@dataclass(frozen=True)
class Place:
    """Where to serve, as the flags say. Without a port, the first free one from 8501 is used."""

    host: str
    port: int | None
    base_path: str
    allowed_hosts: Sequence[str]

    def __post_init__(self) -> None:
        if not self.host.strip():  # The system would take that for every address.
            raise InputError("--host must be an address of this machine, and cannot be empty.")
        if not re.fullmatch(r"/?([\w~-][\w.~-]*(/|$))*", self.base_path, re.ASCII):
            raise InputError(f"--base-path must be a path such as /cc, not {quote(self.base_path)}.")
        for name in self.allowed_hosts:
            if not re.fullmatch(r"\*|(\*\.)?[\w.-]+|[0-9a-fA-F]*(:[0-9a-fA-F]*){2,}", name):
                raise InputError(
                    f"--allow-host takes a bare name such as example.org, with no port or path, not {quote(name)}."
                )


def _free_port(address: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, 0), family=family).close()
    except (OSError, TypeError, UnicodeError):
        raise InputError(f"--host must be an address of this machine, not {quote(address)}.") from None
    for port in range(8501, 8601) if wanted is None else [wanted]:
        with contextlib.suppress(OSError), socket.create_server((address, port), family=family):
            return port
    which = "Ports 8501 to 8600 are" if wanted is None else f"Port {wanted} is"
    raise InputError(f"{which} in use or not allowed. Choose another with --port.")


def _options(place: Place, port: int) -> dict[str, Any]:
    """Streamlit's settings. Those that no flag sets can still come from its own file or from the environment."""
    options = dict(_flattened(tomllib.loads((_HERE / "streamlit.toml").read_text(encoding="utf-8"))))
    options |= {"server.headless": True, "server.address": place.host, "server.port": port}
    options["server.baseUrlPath"] = place.base_path.strip("/")
    if place.allowed_hosts:
        own = ["localhost", "127.0.0.1", "::1", _REACHED_AT.get(place.host, place.host)]
        options["server.allowedHosts"] = [*own, *place.allowed_hosts]
        # A proxy may put its own Host header in place of the browser's.
        options["server.corsAllowedOrigins"] = list(place.allowed_hosts)
    return options


def serve(
    opened: tuple[str, bytes | None, ReadOptions] | None,
    place: Place,
    *,
    browser: bool,
    max_time_limit: float | None,
) -> None:
    """Serve until interrupted.

    `opened` is what new tabs start with: a file's name, contents and reading options, or a demo's name.
    """
    port = _free_port(place.host, place.port)
    from pwcc.explorer.app import app  # Slow to import, and the other commands do without it.
    from pwcc.explorer.live import connection, hosting
    from pwcc.explorer.state.files import Blob
    from pwcc.explorer.state.model import File

    if opened is not None:
        name, data, reading = opened
        connection.opening = name if data is None else File(name, Blob(data), reading)
    if max_time_limit is not None:
        os.environ[hosting.TIME_LIMIT_VARIABLE] = str(max_time_limit)
    address, path = _REACHED_AT.get(place.host, place.host), place.base_path.strip("/")
    url = f"http://{f'[{address}]' if ':' in address else address}:{port}{f'/{path}/' if path else ''}"
    print(f"The explorer is at {url} (Ctrl+C stops it).", flush=True)
    if not all(map(hosting.is_loopback, [place.host, *place.allowed_hosts])):
        shown = f", and can see {printable(opened[0])}" if opened else ""
        print(f"It has no login: anyone who can reach it can use it{shown}.", flush=True)
    if browser:
        threading.Thread(target=_open_browser, args=(address, port, url), daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        app.run(config=_options(place, port))


def _open_browser(address: str, port: int, url: str) -> None:
    """As soon as the server answers."""
    for _ in range(600):
        with contextlib.suppress(OSError), socket.create_connection((address, port)):
            webbrowser.open(url)
            return
        time.sleep(0.1)
