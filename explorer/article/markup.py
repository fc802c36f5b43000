"""The article's Markdown as HTML, with its marks of evidence and the links that move a figure."""

import json
import re
from collections.abc import Mapping
from functools import lru_cache
from html import escape

from markupsafe import Markup

from pwcc.core.checks.results import key_of
from pwcc.explorer.prose import markdown

_OWN_LINK = re.compile(r'<a href="(proved|cited|seen|set):([^"]*)">(.*?)</a>', re.DOTALL)
_MARKS = {"proved": "proved", "cited": "cited", "seen": "example"}


def adjust(values: Mapping[str, object]) -> str:
    """The action that moves some of the figures' controls, as JSON."""
    return json.dumps({"do": "adjust", "controls": {key: str(value) for key, value in values.items()}})


def _element(link: re.Match[str]) -> str:
    kind, target, words = link.groups()
    if kind == "set":
        action = adjust(dict(each.split("=") for each in target.split(",")))
        return f'<button type="button" class="why-try" data-action="{escape(action)}">{words}</button>'
    if not words:
        return f'<span class="why-mark {kind}">{_MARKS[kind]}</span>'
    action = json.dumps({"do": "go", "page": "proof", "view": key_of(words)})
    return (
        f'<a class="why-mark {kind}" href="proof?view={key_of(words)}" data-action="{escape(action)}">'
        f"{_MARKS[kind]}: {words}</a>"
    )


@lru_cache(maxsize=512)
def prose(text: str) -> Markup:
    """Markdown with the links that `Chapter` describes."""
    return Markup(_OWN_LINK.sub(_element, str(markdown(text))))
