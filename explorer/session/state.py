"""The current tab's settings, instance and selection, and the run that follows from them."""

import html
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any

import streamlit as st

from pwcc.core import Progress, Run
from pwcc.core.budget import Budget, ProgressCallback
from pwcc.core.plugins.stages import PAPER
from pwcc.explorer.figures.parts.drawing import Drawing, Placement
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.settings import MIN_TIME_LIMIT, OWN, Settings
from pwcc.explorer.inputs.source import Source, demo_source
from pwcc.explorer.inputs.stages_file import current_stages
from pwcc.explorer.session.tab import Screen, Tab
from pwcc.explorer.work.order import Order
from pwcc.explorer.work.passes import compile_once
from pwcc.explorer.work.standing import Activity, Standing

_QUIET_START = 0.35  # seconds; quick work shows no progress, so nothing flickers
_REPORT_INTERVAL = 0.08

_acting_for: ContextVar[Tab | None] = ContextVar("tab", default=None)


def tab() -> Tab:
    """The tab that this thread acts for, or else that of the running script."""
    found: Tab = _acting_for.get() or st.session_state["tab"]
    return found


def act_for(other: Tab) -> None:
    """Make this the current tab of a thread that Streamlit knows nothing of."""
    _acting_for.set(other)


def settings() -> Settings:
    """The tab's settings. Change them with `update`."""
    return tab().settings


def update(**changes: Any) -> None:
    """Change settings. The controls, the live pictures and the address bar follow."""
    if changes.get("view", settings().view) != settings().view:
        changes = {"frame": 1, "draw": None} | changes
    with tab().lock:
        tab().settings = replace(settings(), **changes)


def show(screen: Screen | None) -> None:
    """Say what the page's live elements are to be filled with."""
    tab().screen = screen
    tab().changed.set()


def notify(notice: str) -> None:
    """Queue plain text to be shown once, above the page."""
    tab().notices.append(notice)


def take_notices() -> list[str]:
    """The messages that wait to be shown, once."""
    notices, tab().notices = tab().notices, []
    return notices


def own() -> Source | None:
    """The user's instance, which is kept while they look at a demo."""
    return tab().own


def current() -> Source:
    """The instance on screen: the user's own, or a demo."""
    source = own() if settings().demo == OWN else None
    return source or demo_source(settings())


def selection() -> tuple[int, ...]:
    """The selected vertices: none, one, or a pair."""
    names = current().instance.names
    return tuple(names.index(name) for name in dict.fromkeys((settings().u, settings().v)) if name in names)


def select(*vertices: int) -> None:
    """Make these vertices, of which the first two count, the selection."""
    names = [*(current().instance.names[vertex] for vertex in dict.fromkeys(vertices)), None, None]
    update(u=names[0], v=names[1])


def pick(clicked: list[Any]) -> None:
    """A click on a figure: a cell selects its pair, and a second vertex makes a pair with the first."""
    vertices, before = tuple(clicked), selection()
    if not all(isinstance(vertex, int) and 0 <= vertex < current().instance.n for vertex in vertices):
        return
    if vertices == before:
        select()
    else:
        select(*(before + vertices if len(vertices) == len(before) == 1 else vertices))


@contextmanager
def _busy(style: str) -> Iterator[Callable[[str], None]]:
    """A function that says what the script waits for. Calling it is also what lets Streamlit stop the script."""
    slot, due = None, time.monotonic() + _QUIET_START

    def show(text: str) -> None:
        nonlocal slot, due
        if time.monotonic() >= due:
            due, slot = time.monotonic() + _REPORT_INTERVAL, slot or st.empty()
            slot.html(f'<p class="pwcc-{style}">{html.escape(text)}</p>')

    try:
        yield show
    finally:
        if slot is not None:
            slot.empty()


@contextmanager
def progress() -> Iterator[ProgressCallback]:
    """A callback that shows a page's own long work, which ends when a control moves."""
    began = time.monotonic()
    with _busy("busy") as show:

        def report(progress: Progress) -> None:
            show(f"{progress} ({time.monotonic() - began:.0f} s)")

        yield report


def order() -> Order:
    """What the current run depends on."""
    now = settings()
    # A lesson's words are about the paper's stages.
    stages = PAPER if tab().page == "lessons" else current_stages()
    held, moving = tab().held, tab().dragged_from is not None
    return Order(current(), now.parameters, now.seed, now.time_limit, held, moving, stages)


def _wait(until: Callable[[Standing], bool], words: str) -> Standing:
    with _busy("waiting") as show:
        while not until(standing := tab().desk.wait(order(), until, 0.2)):
            if standing.error is not None:
                raise standing.error
            show(words)
    return standing


def run() -> Run:
    """The finished run, for a page that cannot do with less. After Stop, it is what was reached."""

    def finished(standing: Standing) -> bool:
        if standing.final:
            return standing.activity is not Activity.QUICK_PROOF
        return standing.stopped and standing.activity is None and standing.whole is not None

    standing = _wait(
        finished, "This needs the finished run. Wait for it, or press Stop to use what there is."
    )
    assert standing.whole is not None
    # To everything downstream, a stopped run is one whose time ran out.
    seconds = max(MIN_TIME_LIMIT, round(standing.seconds, 1))
    return standing.whole if standing.final else replace(standing.whole, time_limit=seconds)


def run_so_far() -> Standing:
    """The standing as soon as it has a clustering. The script runs again when there is a better one."""
    tab().desk.wait(order(), lambda standing: standing.final, _QUIET_START)
    standing = _wait(lambda standing: standing.run is not None, "Looking for a first clustering.")
    tab().script_saw = (standing.final, standing.run.best) if standing.run else None
    return standing


def run_key() -> Hashable:
    """What the current run depends on, for caching what is derived from it."""
    found = run()
    return order().key, found.time_limit, found.best, found.lower_bound, found.optimal


def run_for(other: Settings) -> Run:
    """A small demo's run at other settings than the current ones."""
    compile_once()
    asked = Order(demo_source(other), other.parameters, other.seed, other.time_limit)
    return asked.run(Budget(other.time_limit), remember)


def drawing(shown: Run | None = None) -> Drawing:
    """A run of the current instance, by default the finished one, as the figure functions take it."""
    shown, now = shown or run(), tab()
    instance, reference = shown.instance, shown.certificate.incumbent
    carried = now.revision.placement if now.revision else None
    if carried is None or carried.instance.fingerprint != instance.fingerprint:
        placement = remember(
            "placement", (instance.fingerprint, reference), lambda: Placement.of(instance, reference)
        )
    else:
        # Rows and colours stay put under the hand, and follow the new clustering when it lets go.
        placement = carried if now.dragged_from else replace(carried, reference=reference)
    now.placement = placement
    return Drawing(shown, placement, tuple(vertex for vertex in selection() if vertex < instance.n))
