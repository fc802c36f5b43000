"""Above every page: the title or the strip of stages, the scores, and the work in progress."""

from pwcc.explorer.panels.widgets import slot
from pwcc.explorer.resources import render
from pwcc.explorer.session import state
from pwcc.explorer.session.address import OVERVIEW
from pwcc.explorer.stage_pictures import STAGES

_STRIP = {OVERVIEW: "Overview"} | {stage.key: stage.title for stage in STAGES}
# In a lesson the scores would give answers away, and a hunt is about other instances than theirs.
_UNSCORED = ("lessons", "hunt")


def presentable(page: str) -> bool:
    """Whether the page has a presenter's view."""
    return page in _STRIP


def _around(page: str) -> list[tuple[str, str]]:
    """The stage before this one, itself and the next, in a ring."""
    pages, place = list(_STRIP.items()), list(_STRIP).index(page)
    return [pages[(place + step) % len(pages)] for step in (-1, 0, 1)]


def show_header(page: str) -> None:
    """Mount the header's slots, which the socket fills."""
    if page == OVERVIEW:
        slot("top", render("header.html#title"))
    else:
        slot("top", "" if page == "lessons" else render("header.html#strip", pages=_STRIP.items(), here=page))
    presenting = state.settings().present
    bar = render(
        "header.html#bar",
        scored=page not in _UNSCORED,
        presentable=presentable(page),
        presenting=presenting,
        around=_around(page) if presenting else (),
    )
    slot("bar", bar + render("header.html#sliders", dock=True), tab=state.tab().key, page=page)
