"""A figure as a file for one column of a paper. Plotly draws it, in a headless browser that Playwright drives."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from plotly.offline import get_plotlyjs

from pwcc.core import InputError
from pwcc.core.parameters import require_between
from pwcc.explorer.resources import modules

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Playwright

FORMATS = ("svg", "pdf", "png")
_MILLIMETRES = 85
_PNG_SCALE = 6  # 576 dots an inch
_PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
_QUIET = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"]
_STYLE = "<style>body { margin: 0 } body > svg { display: block }</style><body>"
_DRAW = "async ([spec, ...rest]) => (await import('column.js')).drawColumn(JSON.parse(spec), ...rest)"


def format_of(path: Path) -> str:
    """The format that a file's name asks for, if it can be written here."""
    if (kind := path.suffix[1:].lower()) not in FORMATS:
        raise InputError(f"{path}: the name of a figure must end in .svg, .pdf or .png.")
    if find_spec("playwright") is None:
        raise InputError(
            'Writing a figure needs Playwright. In the folder of pwcc\'s source, run: pip install ".[figures]"'
        )
    return kind


def figure_bytes(spec: dict[str, Any], kind: str, panel: int | None = None) -> bytes:
    """The file for a Plotly figure, in one of the `FORMATS`. `panel`, counted from 1, draws that one alone."""
    if panel is not None:
        require_between("panel", panel, 1, len(spec["layout"]["meta"]["panels"]), whole=True)
    # Playwright refuses a thread in which an event loop runs, as a notebook's does.
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(_export, spec, kind, panel and int(panel)).result()


def _launch(playwright: "Playwright") -> "Browser":
    """A browser on PATH, or else an installed Chrome or Edge, or else Playwright's own."""
    from playwright.sync_api import Error

    paths = list(filter(None, map(shutil.which, _PROGRAMS)))
    choices: list[dict[str, Any]] = [{"executable_path": path} for path in paths]
    for choice in [*choices, {"channel": "chrome"}, {"channel": "msedge"}, {}]:
        with suppress(Error):
            return playwright.chromium.launch(args=_QUIET, **choice)
    problem = f"{paths[0]} did not start" if paths else "none was found"
    raise InputError(
        f"Writing a figure needs Chrome, Chromium or Edge, and {problem}. "
        "Install one, or run: python -m playwright install chromium"
    )


def _export(spec: dict[str, Any], kind: str, panel: int | None) -> bytes:
    from playwright.sync_api import sync_playwright

    imports = json.dumps({"imports": modules("column.js")})
    with sync_playwright() as playwright, _launch(playwright) as browser:
        page = browser.new_page(offline=True, device_scale_factor=_PNG_SCALE if kind == "png" else 1)
        page.set_content(f'<!doctype html><script type="importmap">{imports}</script>{_STYLE}')
        page.add_script_tag(content=get_plotlyjs())
        drawn = page.evaluate(_DRAW, [json.dumps(spec), _MILLIMETRES, panel])
        if kind == "svg":
            return str(drawn["svg"]).encode()
        if kind == "png":
            return page.locator("body > svg").screenshot()
        # Fixed, so that a rounded length cannot spill onto a second page.
        page.add_style_tag(content="body > svg { position: fixed }")
        return page.pdf(width=drawn["width"], height=drawn["height"])
