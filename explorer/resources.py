"""The templates, styles and scripts that the live app and the published editions share."""

import base64
import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

ASSETS = Path(__file__).parent / "assets"
_IMPORT = re.compile(r'(from|import) "\./([\w-]+\.js)"')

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
    found, waiting = {}, [entry]
    while waiting:
        if (name := waiting.pop()) not in found:
            source = asset(f"js/{name}")
            inline = base64.b64encode(_IMPORT.sub(r'\1 "\2"', source).encode()).decode()
            found[name] = f"data:text/javascript;base64,{inline}"
            waiting += [imported for _, imported in _IMPORT.findall(source)]
    return found


@cache
def style_sheet(*extra: str) -> str:
    """The styles of the pages, with those of a site if "site" is named. Where two rules tie, the later file wins."""
    first, last = ["shared", "controls", "overview", "app", "sliders"], ["present", *extra]
    others = sorted({path.stem for path in (ASSETS / "css").iterdir()} - {*first, *last, "site"})
    return "".join(asset(f"css/{name}.css") for name in (*first, *others, *last))


def render(template: str, /, **values: Any) -> Markup:
    """A template's HTML, or for "file.html#name" that of one of its macros. Every value is escaped."""
    file, _, macro = template.partition("#")
    loaded = _templates.get_template(file)
    return Markup(getattr(loaded.module, macro)(**values) if macro else loaded.render(**values))
