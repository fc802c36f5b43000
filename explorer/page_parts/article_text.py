"""The article's Markdown as HTML, with its marks of evidence and the links that move a figure."""

import re
from functools import lru_cache

from markupsafe import Markup

from pwcc.core.checks.results import key_of
from pwcc.explorer.article import positions
from pwcc.explorer.menu import ARTICLE
from pwcc.explorer.page_parts.controls import link, to_json
from pwcc.explorer.page_parts.html import Content, tag
from pwcc.explorer.prose import markdown
from pwcc.explorer.state.actions import Adjust, Go

_OWN_LINK = re.compile(r'<a href="(proved|cited|seen|set):([^"]*)">(.*?)</a>', re.DOTALL)
# A sign stays on the line of its word, as do the sides of a short formula, and a mark on that of its claim.
_UNBROKEN = re.compile(r'(?<=[+−=×])\s(?=pair|weight|ε|\d)|\s(?=[=×]\s\d|\+\sε|<\w+ class="why-mark)')
_MARKS = {"proved": "proved", "cited": "cited", "seen": "example"}


def chapter_link(label: Content, chapter: str, element: str = "a") -> Markup:
    """A link to a chapter, from the article or from any other page."""
    return link(label, Go(ARTICLE, chapter), element, data_chapter=chapter)


def _element(found: re.Match[str]) -> str:
    kind, target, words = found.groups()
    if kind == "set":
        values = positions.read(target.replace("=", "-").replace(",", "_"))
        stops = {key: list(positions.CONTROLS[key].stops).index(value) for key, value in values.items()}
        return tag("button.why-try", Markup(words), type="button", data_action=to_json(Adjust(stops)))
    if not words:
        return tag(f"span.why-mark.{kind}", _MARKS[kind])
    return link(f"{_MARKS[kind]}: {words}", Go("proof", key_of(words)), f"a.why-mark.{kind}")


@lru_cache(maxsize=512)
def prose(text: str) -> Markup:
    """Markdown with the links that `Text` describes."""
    html = _OWN_LINK.sub(_element, str(markdown(text)))
    return Markup(_UNBROKEN.sub("\N{NO-BREAK SPACE}", html))
