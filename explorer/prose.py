"""Our own Markdown as HTML, with its formulas as MathML. Users' text never goes through here."""

from functools import lru_cache
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin


def _mathml(latex: str, options: dict[str, Any]) -> str:
    return convert(latex, display="block" if options["display_mode"] else "inline")


_PARSER = MarkdownIt("commonmark", {"html": False}).use(dollarmath_plugin, renderer=_mathml)


@lru_cache(maxsize=512)
def markdown(text: str) -> Markup:
    """Paragraphs, lists and headings, with `$…$` for a formula and `$$…$$` for one on a line of its own."""
    return Markup(f'<div class="pwcc-prose">{_PARSER.render(text)}</div>')
