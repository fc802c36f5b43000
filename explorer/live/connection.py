"""One browser tab's socket: it applies the actions in order, and answers with the parts that have changed.

One thread does both, always from the newest state, so an older result can never follow a newer one.
"""

import json
import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from pwcc.core import InputError
from pwcc.explorer.figures.parts.figure import Json
from pwcc.explorer.inputs.stages_file import current_stages
from pwcc.explorer.live import actions, frame_parts
from pwcc.explorer.resources import render
from pwcc.explorer.session import state
from pwcc.explorer.session.tab import Screen, Tab
from pwcc.explorer.work.standing import Activity, Standing

# After an action, wait so many seconds for a first stage, and so many for the whole run, before showing less.
_WAIT_FOR_ANY, _WAIT_FOR_ALL = 1.0, 0.2
_NEWS_INTERVAL = 0.15
_HEARTBEAT = 1.0

_log = logging.getLogger(__name__)


class Connection:
    """Answers through `send`, from a thread of its own, until it is closed."""

    def __init__(self, tab: Tab, send: Callable[[str], object]) -> None:
        self._tab, self._send = tab, send
        tab.sockets += 1
        self._inbox: deque[dict[str, Any]] = deque()
        self._arrived = threading.Event()
        self._open, self._working = True, False
        self._serial = 0
        self._order: Hashable = None
        self._stages = current_stages()
        self._sent: dict[str, Any] = {}
        self._head: dict[str, Any] = {}
        self._drawn: tuple[Hashable, dict[str, Any]] = None, {}
        threading.Thread(target=self._serve, name="pwcc-live", daemon=True).start()

    def receive(self, message: dict[str, Any]) -> None:
        """Queue an action. This returns at once."""
        self._inbox.append(message)
        self._arrived.set()
        self._tab.changed.set()

    def close(self) -> None:
        """End the thread, and let go of whatever the pointer held."""
        self._open = False
        self._tab.sockets -= 1
        self._tab.held, self._tab.dragged_from = False, None
        self._tab.changed.set()

    def _serve(self) -> None:
        state.act_for(self._tab)
        while self._open:
            self._arrived.clear()
            self._tab.changed.clear()
            try:
                drawing_seconds = self._answer()
            except Exception:
                _log.exception("The live view failed.")
                drawing_seconds = _HEARTBEAT
            # News of the background work must leave it most of the processor. An action never waits.
            if self._working:
                self._arrived.wait(max(_NEWS_INTERVAL, 3 * drawing_seconds))
            self._tab.changed.wait(_HEARTBEAT)

    def _answer(self) -> float:
        """Send a frame if there is anything new. Returns the seconds that making it took."""
        rerun = False
        while self._inbox:
            rerun |= self._apply(self._inbox.popleft())
        standing = self._standing()
        began, screen, asides = time.monotonic(), self._tab.screen, self._tab.desk.asides
        rerun |= self._outdates_the_script(standing) | self._stages_were_saved()
        parts = frame_parts.around_the_page(standing) | self._screen_parts(screen, standing, asides)
        name = screen.name if screen else ""
        calm = (
            standing.activity is None
            and not self._tab.leading
            and all(asides.values())
            and asides == self._tab.desk.asides
        )
        self._working = standing.activity not in (None, Activity.QUICK_PROOF)
        self._post(parts, {"serial": self._serial, "screen": name, "calm": calm, "rerun": rerun})
        return time.monotonic() - began

    def _post(self, parts: dict[str, Any], head: dict[str, Any]) -> None:
        """Send the parts that have changed."""
        if head["screen"] != self._head.get("screen"):
            self._sent = {}
        changed = {
            key: part for key, part in parts.items() if key not in self._sent or self._sent[key] != part
        }
        self._sent |= changed
        if changed or head["rerun"] or head != self._head:
            entries = (f'"{key}":{p if isinstance(p, Json) else json.dumps(p)}' for key, p in changed.items())
            self._send(f'{json.dumps(head)[:-1]},"parts":{{{",".join(entries)}}}}}')
            self._head = head

    def _apply(self, message: dict[str, Any]) -> bool:
        """Do what a message asks. Returns whether Streamlit's share of the page must follow."""
        self._serial = message.pop("serial", self._serial)
        try:
            return actions.perform(message.pop("do"), message)
        except InputError as error:
            state.notify(str(error))
            return True

    def _standing(self) -> Standing:
        desk, order = self._tab.desk, state.order()
        if order.key == self._order:
            return desk.standing(order)
        self._order = order.key

        def begun(standing: Standing) -> bool:
            return standing.run is not None or standing.activity is Activity.COMPILING

        screen = self._tab.screen
        ahead = screen.ahead if order.hurried and screen and screen.name == self._head.get("screen") else None
        with desk.pausing_halfway() if ahead else nullcontext():
            desk.wait(order, begun, _WAIT_FOR_ANY)
            deadline = time.monotonic() + _WAIT_FOR_ALL
            if ahead:
                self._post_ahead(
                    ahead, desk.wait(order, lambda standing: standing.preclustered, _WAIT_FOR_ALL)
                )
        return desk.wait(order, lambda standing: standing.whole is not None, deadline - time.monotonic())

    def _post_ahead(self, draw: Callable[[Standing], dict[str, Any]], standing: Standing) -> None:
        """Let the browser draw while the later stages are computed. The action is not answered by this."""
        if standing.preclustered and standing.whole is None:
            self._post(
                _drawn_or_explained(self._head["screen"], draw, standing), self._head | {"rerun": False}
            )

    def _outdates_the_script(self, standing: Standing) -> bool:
        """Whether Streamlit's share of the page was drawn from a run that has since been bettered."""
        tab, run = self._tab, standing.whole
        if run is None or tab.held or tab.script_saw in (None, (standing.final, run.best)):
            return False
        tab.script_saw = None
        return True

    def _stages_were_saved(self) -> bool:
        before, self._stages = self._stages, current_stages()
        return self._stages is not before

    def _screen_parts(
        self, screen: Screen | None, standing: Standing, asides: dict[str, Any]
    ) -> dict[str, Any]:
        if screen is None:
            return {}
        tab = self._tab
        own = replace(tab.settings, frame=1), tab.revision, tab.held, tab.grouping
        key = screen, standing.run, standing.final, standing.stopped, standing.error, asides.get("cause"), own
        if key != self._drawn[0]:
            self._drawn = key, _drawn_or_explained(screen.name, screen.draw, standing)
        return self._drawn[1]


def _drawn_or_explained(
    name: str, draw: Callable[[Standing], dict[str, Any]], standing: Standing
) -> dict[str, Any]:
    """A picture that fails must not take the sliders with it, or the user could not get away from it."""
    try:
        return draw(standing)
    except Exception as error:
        _log.exception("Drawing %s failed.", name)
        problem = f"The picture could not be drawn, and may be out of date ({type(error).__name__}: {error})."
        return {"remarks": render("header.html#remarks", notes=(), error=problem)}
