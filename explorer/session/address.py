"""What the address bar means, and what it should say. The browser itself writes it and keeps the history."""

from collections.abc import Mapping
from urllib.parse import urlencode

from pwcc.demo_data.catalogue import DEFAULT_DEMO, OPENING_DEMO
from pwcc.explorer.inputs import opening
from pwcc.explorer.inputs.settings import OWN, from_query
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.session import edits, state
from pwcc.explorer.session.revisions import Revision
from pwcc.explorer.stage_pictures import INSTANCE

OVERVIEW = ""


def open_first(page: str, query: Mapping[str, str]) -> None:
    """Set up a new tab. Only the bare address opens the showcase: released links without `demo` mean the tour."""
    if opening.outcome and (opened := Revision.read(opening.outcome)):
        edits.adopt(opened)
    elif page == OVERVIEW and not query:
        state.update(demo=OPENING_DEMO)
    if query:
        follow(page, query)
    else:
        state.tab().page = page


def follow(page: str, query: Mapping[str, str]) -> None:
    """Adopt an address's settings, in a new tab or after the browser's Back button."""
    tab, values = state.tab(), dict(query)
    if token := values.pop("upload", ""):
        edits.return_to(token)
    else:
        edits.return_to_demo(values.get("demo", DEFAULT_DEMO))
    tab.settings, notices = from_query(values)
    tab.screen = tab.screen if page == tab.page else None
    tab.page, tab.leading = page, False
    tab.notices += notices
    if tab.settings.demo == OWN and tab.own is None:
        state.notify(
            "The instance that this address was made with is not here. Import it again, or open its run file."
        )
        state.update(demo=DEFAULT_DEMO, u=None, v=None)
    for end in ("u", "v"):
        if (name := getattr(tab.settings, end)) not in (None, *state.current().instance.names):
            state.notify(f"Ignored {end}={name[:40]} in the link: the instance has no such vertex.")
            state.update(**{end: None})
    lesson, step = tab.settings.lesson, tab.settings.step
    if lesson is not None and (lesson not in LESSONS or step > len(LESSONS[lesson].steps)):
        state.notify(f"Ignored lesson={lesson[:40]} and step={step} in the link: there is no such step.")
        state.update(lesson=None, step=1)
    # The Instance page used to be at "/".
    if page == OVERVIEW and tab.settings.view in [picture.key for picture in INSTANCE.pictures]:
        tab.page, tab.leading = INSTANCE.key, True


def go(page: str) -> None:
    """Lead the browser to this page."""
    state.tab().leading |= page != state.tab().page
    _turn(page)


def arrive(page: str) -> bool:
    """Note which page the script is about to draw. Returns false if the browser is on its way to another."""
    tab = state.tab()
    if tab.leading and page != tab.page:
        return False
    _turn(page)
    tab.leading = False
    return True


def _turn(page: str) -> None:
    """A view belongs to one page, so it does not follow to the next."""
    tab = state.tab()
    if page != tab.page:
        tab.last_place = tab.page, tab.settings
        tab.page, tab.screen = page, None
        state.update(view=None, frame=1, draw=None)


def query() -> str:
    """The current settings as the address bar shows them."""
    tab = state.tab()
    token = {"upload": tab.revision.token} if tab.revision and tab.settings.demo == OWN else {}
    return urlencode(tab.settings.to_query() | token)
