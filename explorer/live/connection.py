"""One browser tab's socket: it applies the actions in order, and answers with the parts that have changed.

One thread does both, always from the newest state, so an older result can never follow a newer one.
"""

import base64
import json
import logging
import queue
import secrets
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Annotated, Any

import msgspec

from pwcc.explorer.figures.parts.figure import Json
from pwcc.explorer.inputs import limits
from pwcc.explorer.inputs.stages_file import current_stages
from pwcc.explorer.live.tab import Tab
from pwcc.explorer.menu import TITLES
from pwcc.explorer.page_parts.frame import progress_parts
from pwcc.explorer.page_parts.view import View, request_of
from pwcc.explorer.render import render, render_figure
from pwcc.explorer.state import actions, allowance, learning, saving
from pwcc.explorer.state.address import query_of
from pwcc.explorer.state.instances import titles
from pwcc.explorer.state.model import File, State, replace
from pwcc.explorer.work.run_status import Activity, RunStatus

# After an action, wait so many seconds for a first stage, and so many for the whole run, before showing less.
_WAIT_FOR_ANY, _WAIT_FOR_ALL = 1.0, 0.2
_NEWS_INTERVAL = 0.15
_HEARTBEAT = 1.0
_QUIET_STUDY = 0.3  # seconds; a quicker study shows no progress

_log = logging.getLogger(__name__)

# The file or demo that the command line named.
opening: File | str | None = None

_answering = threading.Semaphore(2)


@contextmanager
def _in_line() -> Iterator[None]:
    """Only a few tabs answer an action at once, and nobody waits long behind a hard instance.

    Python runs one thread at a time. Many at once would all be late, and a late run costs drafts and extra frames.
    """
    admitted = _answering.acquire(timeout=_WAIT_FOR_ANY)
    try:
        yield
    finally:
        if admitted:
            _answering.release()


class Hello(msgspec.Struct):
    """A browser's first message: where it stands, and what it kept from its last connection."""

    page: str
    query: str
    tab: str | None = None
    state: str | None = None
    files: dict[str, bytes] = {}
    answers: str | None = None
    visitor: Annotated[str, msgspec.Meta(max_length=64)] = ""

    def restore(self, has_its_work: bool) -> State:
        """The state to go on from."""
        state, lost = self._kept()
        visitor = (self.visitor or secrets.token_hex()) if limits.in_force.shared else ""
        state = replace(state, visitor=visitor)
        state = state if self.answers is None else learning.with_answers(state, self.answers)
        state = saving.on_arrival(state, actions.Navigate(self.page, self.query), opening).with_notice(*lost)
        return state if has_its_work else saving.without_background_work(state)

    def _kept(self) -> tuple[State, list[str]]:
        if self.state is None:
            return State(), []
        given = len(opening.contents.data) if isinstance(opening, File) else 0
        # Twice the limit, so that nothing is lost that this server has let a tab hold.
        if len(self.state) + sum(map(len, self.files.values())) - given > 2 * limits.in_force.tab_bytes:
            return State(), [f"This tab's work could not be restored. {allowance.too_much()}"]
        return saving.load(self.state, self.files)


class _Message(msgspec.Struct):
    serial: int
    action: msgspec.Raw


class Connection:
    """Answers through `send`, from a thread of its own, until it is closed."""

    def __init__(self, hello: Hello, send: Callable[[str], object]) -> None:
        self.tab, self._send = Tab.connect(hello.tab, hello.restore), send
        self._inbox: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._open, self._working, self._serial = True, False, 0
        self._request: Hashable = None
        self._rendered: tuple[Hashable, View] | None = None
        self._sent: dict[str, Any] = {}
        self._head: dict[str, Any] = {}
        self._kept_files = set(hello.files)  # those that the browser has
        threading.Thread(target=self._serve, name="pwcc-live", daemon=True).start()

    def receive(self, message: str) -> None:
        """Queue an action, as JSON with its serial number. This returns at once."""
        self._inbox.put(message)
        self.tab.acted.set()
        self.tab.changed.set()

    def close(self) -> None:
        """End the thread."""
        self._open = False
        self.tab.disconnect()
        self.tab.changed.set()

    def _serve(self) -> None:
        tab = self.tab
        while self._open:
            tab.changed.clear()
            try:
                with nullcontext() if self._inbox.empty() else _in_line():
                    drawing_seconds = self._answer()
            except Exception:
                _log.exception("The live view failed.")
                drawing_seconds = _HEARTBEAT
            # News of the background work must leave it most of the processor. An action never waits.
            if self._working:
                tab.acted.wait(max(_NEWS_INTERVAL, 3 * drawing_seconds))
            if self._open:
                tab.changed.wait(_HEARTBEAT)

    def _answer(self) -> float:
        """Send a frame if there is anything new. Returns the seconds that making it took."""
        tab = self.tab
        tab.take_search_news()
        tab.acted.clear()
        while self._open and not self._inbox.empty():  # The browser sends the rest again when it is back.
            self._apply(self._inbox.get())
        state = tab.state
        status = self._status(state)
        began, view = time.monotonic(), self._view(state, status)
        studies = list(tab.scheduler.studies.unfinished.values())
        slow = (job.progress for job in studies if job.seconds() > _QUIET_STUDY)
        report = next((f"{progress}…" for progress in slow if progress and progress.message), "")
        idle = status.activity is None and not studies and self._view_is_current(state, status)
        self._working = status.activity not in (None, Activity.SHORT_PROOF)
        parts = view.parts | progress_parts(view, status, report) | self._place(state)
        self._post(parts, {"serial": self._serial, "idle": idle}, gone=self._sent.keys() - parts.keys())
        return time.monotonic() - began

    def _apply(self, text: str) -> None:
        message = msgspec.json.decode(text, type=_Message)
        self._serial = message.serial
        try:
            self.tab.dispatch(msgspec.json.decode(message.action, type=actions.Action))
        except Exception as error:  # The browser must hear of it, or it would wait for ever.
            if not isinstance(error, msgspec.ValidationError):
                _log.exception("An action failed.")
            self.tab.dispatch(
                actions.Complain(f"That could not be done ({type(error).__name__}: {error})."[:400])
            )

    def _status(self, state: State) -> RunStatus:
        """After a change, wait a moment for the new run. Most are whole by then, and no half-drawn page is seen."""
        scheduler, request = self.tab.scheduler, request_of(state)
        if request.key == self._request:
            return scheduler.status(request)
        self._request = request.key

        def begun(status: RunStatus) -> bool:
            return status.run is not None or status.activity is Activity.COMPILING

        ahead = state.held and any(isinstance(part, Json) for part in self._sent.values())
        with scheduler.pausing_after_preclustering() if ahead else nullcontext():
            scheduler.wait(request, begun, _WAIT_FOR_ANY)
            deadline = time.monotonic() + _WAIT_FOR_ALL
            early = ahead and scheduler.wait(request, lambda status: status.preclustered, _WAIT_FOR_ALL)
            if early and early.preclustered and early.whole is None:
                # The browser draws this while the later stages are computed. It does not answer the action.
                self._post(render_figure(state, scheduler, early), self._head)
        return scheduler.wait(request, lambda status: status.whole is not None, deadline - time.monotonic())

    def _view_key(self, state: State, status: RunStatus) -> Hashable:
        """What a view depends on. A replay's frame is the browser's business."""
        ran = status.run, status.final, status.activity, status.stopped, status.error
        return state.with_settings(frame=1), ran, self.tab.scheduler.studies.announcements, current_stages()

    def _view_is_current(self, state: State, status: RunStatus) -> bool:
        latest = self.tab.scheduler.status(request_of(state))
        return self._rendered is not None and self._rendered[0] == self._view_key(state, latest)

    def _view(self, state: State, status: RunStatus) -> View:
        key = self._view_key(state, status)
        if self._rendered is None or self._rendered[0] != key:
            with self.tab.scheduler.keeping_only_asked_studies():
                self._rendered = key, render(state, self.tab.scheduler, status)
            self.tab.downloads = self._rendered[1].downloads
        return self._rendered[1]

    def _place(self, state: State) -> dict[str, Any]:
        """Where the tab stands, for the address bar and the sidebar; and its state, for the browser to keep."""
        now, (text, files) = state.settings, saving.save(state)
        new = {digest: base64.b64encode(files[digest]).decode() for digest in files.keys() - self._kept_files}
        self._kept_files = set(files)
        if (
            state.held and "sidebar" in self._sent
        ):  # A drag is one step of the history, and one rerun of Streamlit.
            address, sidebar = self._sent["address"], self._sent["sidebar"]
        else:
            address = {"page": state.page, "query": query_of(state), "title": f"{TITLES[state.page]} · pwcc"}
            unseen = {
                "epsilon": 1.0,
                "beta": 1.0,
                "walk_length": None,
                "view": None,
                "frame": 1,
                "draw": None,
                "figures": None,
            }
            shown = (
                state.with_settings(**unseen).settings,
                titles(state),
                state.own and state.own.token,
                state.problem,
            )
            sidebar = {"tab": self.tab.key, "shown": str(hash(repr(shown)))}
        saved = {"state": text, "digests": sorted(files), "files": new}
        return {"address": address, "sidebar": sidebar, "frame": now.frame, "saved": saved}

    def _post(self, parts: dict[str, Any], head: dict[str, Any], gone: set[str] | None = None) -> None:
        """Send the parts that have changed, and the names of those that are gone."""
        changed = {name: part for name, part in parts.items() if self._sent.get(name, ...) != part}
        self._sent = {name: part for name, part in self._sent.items() if name not in (gone or ())} | changed
        if changed or head != self._head:
            entries = (
                f'"{name}":{p if isinstance(p, Json) else json.dumps(p)}' for name, p in changed.items()
            )
            self._send(
                f'{json.dumps(head | {"gone": sorted(gone or ())})[:-1]},"parts":{{{",".join(entries)}}}}}'
            )
            self._head = head
