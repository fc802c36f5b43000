"""Start the Streamlit server in this process."""

import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pwcc.explorer.source import Source

_HERE = Path(__file__).parent
_opening: Source | None = None


def opening_source() -> Source | None:
    """What the command line asked to open. New tabs start with it."""
    return _opening


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def serve(source: Source | None, *, port: int | None, browser: bool) -> None:
    """Serve on loopback until interrupted. Without a port, the first free one from 8501 is used."""
    from streamlit.web import bootstrap  # Slow to import, and the other commands do without it.

    global _opening
    _opening = source
    options = dict(_flattened(tomllib.loads((_HERE / "streamlit.toml").read_text(encoding="utf-8"))))
    options |= {"server.headless": not browser, "server.port": port}
    bootstrap.load_config_options(options)
    bootstrap.run(str(_HERE / "app.py"), False, [], options)
