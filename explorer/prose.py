"""Our own Markdown as HTML, with its formulas as MathML. Users' text never goes through here."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin


def _pieces(latex: str) -> list[str]:
    """Cut before each relation or wide space that is inside no brackets."""
    depth, cuts = 0, [0]
    for token in re.finditer(r"\\[a-zA-Z]+|\\?.", latex):
        depth += (token[0] in ("{", "(", "[", r"\begin")) - (token[0] in ("}", ")", "]", r"\end"))
        if not depth and token[0] in ("=", "<", ">", r"\le", r"\ge", r"\;"):
            cuts.append(token.start())
    return [piece for start, end in pairwise([*cuts, len(latex)]) if (piece := latex[start:end].strip())]


def _mathml(latex: str, options: dict[str, Any]) -> str:
    """A browser never breaks a formula's line, so a long one is written as pieces, between which it can."""
    if not options["display_mode"]:
        return convert(latex)
    clauses = ("".join(map(convert, _pieces(clause))) for clause in re.split(r"\\q?quad", latex))
    return "".join(f"<span>{clause}</span>" for clause in clauses)


_PARSER = MarkdownIt("commonmark", {"html": False}).use(dollarmath_plugin, renderer=_mathml)


@lru_cache(maxsize=512)
def markdown(text: str) -> Markup:
    """Paragraphs, lists and headings, with `$…$` for a formula and `$$…$$` for one on a line of its own."""
    return Markup(f'<div class="pwcc-prose">{_PARSER.render(text)}</div>')
