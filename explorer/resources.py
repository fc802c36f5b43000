"""The templates, styles and scripts that the app and the report share."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

ASSETS = Path(__file__).parent / "assets"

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


def render(template: str, /, **values: Any) -> Markup:
    """A template's HTML, or for "file.html#name" that of one of its macros. Every value is escaped."""
    file, _, macro = template.partition("#")
    loaded = _templates.get_template(file)
    return Markup(getattr(loaded.module, macro)(**values) if macro else loaded.render(**values))
