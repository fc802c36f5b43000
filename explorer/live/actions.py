"""What the browser can ask for. Each action returns whether Streamlit's share of the page must follow it."""

from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl

from pwcc.demo_data import DEMOS
from pwcc.explorer.figures.overview.plane import Plane
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.sliders import SLIDERS
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.session import address, edits, learning, state
from pwcc.explorer.session.tab import TABS


def greet(earlier: str | None) -> bool:
    """Take over the work of the tab that this one was before a reload."""
    before = TABS.get(earlier or "")
    return before is not None and before is not state.tab() and state.tab().succeed(before)


def follow(page: str, query: str) -> bool:
    """The browser's history has moved to this address."""
    address.follow(page, dict(parse_qsl(query)))
    return True


def go(page: str) -> bool:
    """Turn to a page."""
    address.go(page)
    return not state.tab().leading


def learn() -> bool:
    """Open the first lesson."""
    learning.begin(next(iter(LESSONS)))
    return go("lessons")


def present(on: bool) -> bool:
    """Enter or leave the presenter view."""
    state.update(present=bool(on))
    return True


def slide(name: str, value: float, held: bool) -> bool:
    """Move a slider. Streamlit follows only when it is let go."""
    state.tab().held = held
    state.update(**{name: SLIDERS[name].setting.kind(value)})
    return not held


def suggestion(number: int) -> bool:
    """Set the controls as one of the demo's "try this" sentences says, and all others to their defaults."""
    now = state.settings()
    if now.demo in DEMOS:
        chosen = Settings(now.demo, present=now.present, **DEMOS[now.demo].suggestions[number].settings)
        state.update(**vars(chosen))
    return True


def turn(frame: int) -> bool:
    """A replay stands at this frame."""
    state.update(frame=frame)
    return False


def pick(vertices: list[Any]) -> bool:
    """A click on these vertices selects them, unless the screen has another use for it."""
    screen = state.tab().screen
    (screen.on_pick if screen and screen.on_pick else state.pick)(vertices)
    return True


def clear() -> bool:
    """Select nothing."""
    state.select()
    return True


def flip(vertices: list[int]) -> bool:
    """Change a pair's sign, and select the pair."""
    edits.edit(lambda draft: draft.flip(*vertices))
    state.select(*vertices)
    if problem := edits.take_problem():
        state.notify(problem)
    return True


def drag(vertex: int, x: float, y: float, held: bool) -> bool:
    """Move a point to this place in the overview's picture."""
    tab = state.tab()
    tab.held = held
    if tab.placement is not None:
        edits.drag(vertex, Plane(tab.placement).position(x, y), held=held)
    return not held


def undo() -> bool:
    """Take back the last change to the instance."""
    edits.undo()
    return True


def stop() -> bool:
    """Pause the background work."""
    state.tab().desk.stop()
    return True


def resume() -> bool:
    """Go on with paused work."""
    state.tab().desk.resume()
    return True


def prove() -> bool:
    """Start the search for a proof of the optimum."""
    state.tab().desk.prove()
    return False


_ALL: tuple[Callable[..., bool], ...] = (
    *(greet, follow, go, learn, present),
    *(slide, suggestion, turn, pick, clear),
    *(flip, drag, undo),
    *(stop, resume, prove),
)
_BY_NAME = {action.__name__: action for action in _ALL}


def perform(name: str, arguments: dict[str, Any]) -> bool:
    """Run the action of this name."""
    return _BY_NAME[name](**arguments)
