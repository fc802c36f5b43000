"""The owner of one browser tab's state, and of the work that the state asks for."""

import secrets
import threading
from collections.abc import Callable

from pwcc.explorer.inputs import limits
from pwcc.explorer.live.search_job import SearchJob
from pwcc.explorer.page_parts.view import Download, request_of
from pwcc.explorer.state import actions, address, allowance, searches
from pwcc.explorer.state.model import State
from pwcc.explorer.state.update import SearchNews, update
from pwcc.explorer.work import jobs, memory
from pwcc.explorer.work.run_status import RunStatus
from pwcc.explorer.work.scheduler import RunScheduler

# How long work waits for a reloading tab. Stopped work takes no processor, so it can wait longer.
SECONDS_AFTER_CLOSING = 5.0
SECONDS_AFTER_CLOSING_IF_STOPPED = 60.0

# By their keys, which only their own browser tabs know.
TABS: dict[str, "Tab"] = {}
_tabs_lock = threading.Lock()


def has_room_for(earlier_key: str | None, visitor: str) -> bool:
    """Whether one more tab may connect. One that comes back keeps its place."""
    earlier = TABS.get(earlier_key or "")
    if earlier is not None and not earlier.connected:
        return True
    visitors = [tab.state.visitor for tab in list(TABS.values())]
    return len(visitors) < limits.in_force.tabs and visitors.count(visitor) < limits.in_force.tabs_each


class Tab:
    """Every action, from the socket or from a Streamlit widget, goes through `dispatch`."""

    def __init__(self, state: State) -> None:
        self.state, self.key, self.connected = state, secrets.token_urlsafe(16), True
        self.changed = threading.Event()  # set by each action, and by each job's news
        self.acted = threading.Event()  # set by each action
        self.scheduler = RunScheduler(self.changed.set)
        self.downloads: dict[str, Download] = {}  # those on screen
        self._search: SearchJob | None = None
        self._lock = threading.RLock()
        self._closing: threading.Timer | None = None

    @classmethod
    def connect(cls, earlier_key: str | None, restore: Callable[[bool], State]) -> "Tab":
        """A tab with the state that `restore` gives. That is told whether the earlier tab's work is taken over.

        A duplicated browser tab also names an earlier one, which is still connected and keeps its work.
        """
        with _tabs_lock:
            earlier = TABS.get(earlier_key or "")
            earlier = TABS.pop(earlier.key) if earlier and not earlier.connected else None
        state = allowance.within_time_limit(restore(earlier is not None))
        tab = earlier or cls(state)
        if tab._closing is not None:
            tab._closing.cancel()
        with tab._lock:
            tab.state, tab.key, tab.connected = state, secrets.token_urlsafe(16), True
            tab.scheduler.jobs.visitor = tab.scheduler.studies.visitor = state.visitor
            TABS[tab.key] = tab
            tab._follow_state()
        return tab

    def disconnect(self) -> None:
        """End the work, unless the browser comes back soon."""
        key, stopped = self.key, any(job.paused for job in self.scheduler.jobs.unfinished.values())

        def close() -> None:
            with _tabs_lock:
                closed = TABS.pop(key, None)
            if closed is not None:
                self.scheduler.close()
                memory.give_back()

        self.connected = False
        self._closing = threading.Timer(
            SECONDS_AFTER_CLOSING_IF_STOPPED if stopped else SECONDS_AFTER_CLOSING, close
        )
        self._closing.daemon = True
        self._closing.start()

    def dispatch(self, action: actions.Action | SearchNews) -> None:
        """Apply an action, and wake the connection."""
        if isinstance(action, actions.Prove) and (reason := jobs.refusal(self.state.visitor)):
            action = actions.Complain(reason)
        elif len(getattr(action, "data", b"")) > limits.in_force.tab_bytes:  # A file, which is not even read.
            action = actions.Complain(allowance.too_much())
        with self._lock:
            self.state = allowance.within_limits(self.state, update(self.state, action, self._status))
            match action:
                case actions.Stop():
                    self.scheduler.stop()
                case actions.Resume():
                    self.scheduler.resume()
                case actions.Prove():
                    self.scheduler.prove(request_of(self.state))
            self._follow_state()
        self.acted.set()
        self.changed.set()

    def take_search_news(self) -> None:
        """Put the search's best instance into the state, where the browser keeps it."""
        if self._search is not None and (news := self._search.news()) is not None:
            self.dispatch(news)

    def _status(self) -> RunStatus:
        return self.scheduler.status(request_of(self.state))

    def _follow_state(self) -> None:
        """Run just the search that the state says is running."""
        if not self.state.held:
            address.share(self.state)
        wanted = searches.running(self.state)
        if wanted is None:
            self.scheduler.jobs.cancel("search")
            self._search = None
        elif self._search is None or self._search.number != wanted.number:
            self._search = SearchJob(wanted, self.scheduler.jobs)
