"""Above every page: the title or the strip of stages, the scores, and the work in progress."""

from pwcc.explorer.panels.widgets import slot
from pwcc.explorer.resources import render
from pwcc.explorer.session import state
from pwcc.explorer.session.address import OVERVIEW
from pwcc.explorer.stage_pictures import STAGES

_STRIP = {OVERVIEW: "Overview"} | {stage.key: stage.title for stage in STAGES}


def presentable(page: str) -> bool:
    """Whether the page has a presenter's view."""
    return page in _STRIP


def show_header(page: str) -> None:
    """Mount the header's slots, which the socket fills."""
    top = (
        render("header.html#title")
        if page == OVERVIEW
        else render("header.html#strip", pages=_STRIP.items(), here=page)
    )
    slot("top", top)
    bar = render("header.html#bar", presentable=presentable(page), presenting=state.settings().present)
    slot("bar", bar + render("header.html#sliders", dock=True), tab=state.tab().key)
