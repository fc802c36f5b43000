"""The templates, styles and scripts that the app and the report share."""

import base64
import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

ASSETS = Path(__file__).parent / "assets"
_IMPORT = re.compile(r'from "\./([\w-]+\.js)"')

_templates = Environment(
    loader=FileSystemLoader(ASSETS / "templates"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)


@cache
def asset(name: str) -> str:
    """The text of a file under `assets`."""
    return (ASSETS / name).read_text(encoding="utf-8")


def modules(entry: str) -> dict[str, str]:
    """A script and all that it imports, as data URLs for an import map: a lone file has no neighbours to import."""
    source = asset(f"js/{entry}")
    inline = base64.b64encode(_IMPORT.sub(r'from "\1"', source).encode()).decode()
    found = {entry: f"data:text/javascript;base64,{inline}"}
    for name in _IMPORT.findall(source):
        found |= modules(name)
    return found


@cache
def style_sheet() -> str:
    """All the app's styles. Where two rules tie, the file that comes later here wins."""
    first, last = ["shared", "controls", "overview", "app", "sliders"], ["present"]
    others = sorted({path.stem for path in (ASSETS / "css").iterdir()} - {*first, *last, "report"})
    return "".join(asset(f"css/{name}.css") for name in (*first, *others, *last))


def render(template: str, /, **values: Any) -> Markup:
    """A template's HTML, or for "file.html#name" that of one of its macros. Every value is escaped."""
    file, _, macro = template.partition("#")
    loaded = _templates.get_template(file)
    return Markup(getattr(loaded.module, macro)(**values) if macro else loaded.render(**values))
