"""The presenter's slides in order: the article, every picture of the stages, the proof and the studies."""

from itertools import accumulate
from operator import or_
from typing import Any

from markupsafe import Markup

from pwcc.explorer.article import CHAPTERS, outline, positions
from pwcc.explorer.menu import ARTICLE, PRESENTABLE, THEORY_VIEWS, TITLES
from pwcc.explorer.page_parts.controls import to_json
from pwcc.explorer.page_parts.html import tag
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.stage_pictures import STAGES
from pwcc.explorer.state.actions import Change, Go
from pwcc.explorer.state.model import State

_CHAPTERS = {key: f"{number}. {each.title}" for number, (key, each) in enumerate(CHAPTERS.items(), start=1)}
_VIEWS: dict[str, dict[Any, str]] = {
    ARTICLE: {None: TITLES[ARTICLE], **_CHAPTERS, outline.SUMMARY: "In short"},
    "theory": {key: f"Theory: {label}" for key, label in THEORY_VIEWS.items()},
    **{
        stage.key: {picture.key: f"{stage.title}: {picture.label}" for picture in stage.pictures}
        for stage in STAGES
        if len(stage.pictures) > 1
    },
}
# Each slide's page and view, with its title.
SLIDES = {
    (page, view): title
    for page in PRESENTABLE
    for view, title in _VIEWS.get(page, {None: TITLES[page]}).items()
}
_ORDER = list(SLIDES)


def _place(state: State) -> int:
    """A view that is no slide of its own, such as a statement of the proof, counts as its page's first."""
    here = state.page, state.settings.view
    return _ORDER.index(here) if here in SLIDES else [page for page, _ in _ORDER].index(state.page)


def figure_steps(page: str, view: str | None) -> list[str | None]:
    """Where a slide's figure stands at first, and after each of its moves."""
    moves = CHAPTERS[view].moves if page == ARTICLE and view in CHAPTERS else ()
    return [None, *map(positions.write, accumulate(map(dict, moves), or_))]


def _there(view: View) -> set[int]:
    """The places of the slides that can be shown."""
    return {place for place, (page, _) in enumerate(_ORDER) if view.has(page)}


def _show(state: State, place: int, step: int = 0) -> Go | Change:
    page, view = _ORDER[place]
    return (
        Change({"view": view, "figures": figure_steps(page, view)[step]})
        if page == state.page
        else Go(page, view)
    )


def turns(view: View) -> dict[str, Go | Change | None]:
    """What a turn back and a turn forward do. The browser first goes through the frames of a replay by itself."""
    state, place, there = view.state, _place(view.state), _there(view)
    steps, now = figure_steps(*_ORDER[place]), state.settings.figures
    # A presenter who has moved the figure by hand goes back to its start, or on to the next slide.
    before, after = (steps.index(now) - 1, steps.index(now) + 1) if now in steps else (0, len(steps))
    back = (
        _show(state, place, before)
        if before >= 0
        else _show(state, place - 1, -1)
        if place - 1 in there
        else None
    )
    if after < len(steps):
        return {"back": back, "forward": _show(state, place, after)}
    return {"back": back, "forward": _show(state, place + 1) if place + 1 in there else None}


def slide_controls(view: View) -> Markup:
    """The two arrows, and a list from which to jump to any slide."""
    state, here, there = view.state, _place(view.state), _there(view)
    options = (
        tag("option", title, value=to_json(_show(state, place)), selected=place == here)
        for place, title in enumerate(SLIDES.values())
        if place in there
    )
    return tag(
        "nav.pwcc-turn",
        tag("button.pwcc-button", "‹", type="button", data_turn="back", aria_label="Back", title="Page Up"),
        tag(
            "button.pwcc-button",
            "›",
            type="button",
            data_turn="forward",
            aria_label="Forward",
            title="Page Down",
        ),
        tag("select", options, aria_label="Slide"),
        aria_label="Slides",
    )
