"""Everything that belongs to one browser tab. Streamlit's script and the live connection both work on it."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

from pwcc.core import Partition
from pwcc.explorer.figures.parts.drawing import Drawing, Placement
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.source import Source
from pwcc.explorer.inputs.upload import Upload
from pwcc.explorer.session.revisions import Past, Revision
from pwcc.explorer.work.desk import Desk
from pwcc.explorer.work.searching import Searching
from pwcc.explorer.work.standing import Standing

# By their keys. Streamlit's session is what keeps a tab alive.
TABS: WeakValueDictionary[str, "Tab"] = WeakValueDictionary()


@dataclass(frozen=True)
class Pin:
    """A run that is kept whole, so that it outlives the cache and the instance it came from."""

    drawing: Drawing
    source: Source
    settings: Settings


@dataclass(frozen=True, eq=False)
class Screen:
    """The part of a page that follows the settings live.

    Attributes:
        draw: gives the content of each of the page's live elements, by name.
        on_pick: takes the vertices that were clicked, in place of selecting them.
        conceals: whether the sliders' marks are hidden, because they would answer a question.
        ahead: gives the parts that can go out before the run's later stages are computed.
    """

    name: str
    draw: Callable[[Standing], dict[str, Any]]
    on_pick: Callable[[list[Any]], None] | None = None
    conceals: bool = False
    ahead: Callable[[Standing], dict[str, Any]] | None = None


@dataclass(eq=False)
class Tab:
    """A tab's settings, its own instance, its history and its background work."""

    settings: Settings = field(default_factory=Settings)
    page: str | None = None  # its path in the address
    last_place: tuple[str | None, Settings] | None = None  # the page before this one, as it was left
    leading: bool = False  # whether the browser has yet to follow to that page
    screen: Screen | None = None
    script_saw: tuple[bool, Partition] | None = (
        None  # whether the run it drew was final, and its best clustering
    )
    notices: list[str] = field(default_factory=list)
    held: bool = False  # whether a slider or a point is being dragged

    revision: Revision | None = None  # the user's instance, which is kept while they look at a demo
    dragged_from: Revision | None = None
    history: list[Past] = field(default_factory=list)
    refused: Upload | None = None
    problem: str | None = None
    placement: Placement | None = None  # as last drawn

    pin: Pin | None = None
    searching: Searching | None = None  # its latest hunt or shrink
    answers: dict[tuple[str, int], int] = field(default_factory=dict)  # by lesson and step
    grouping: tuple[int, ...] = ()  # the student's own clustering in the first lesson

    key: str = field(default_factory=lambda: secrets.token_urlsafe(16))
    lock: threading.RLock = field(default_factory=threading.RLock)
    changed: threading.Event = field(default_factory=threading.Event)  # wakes the live connection
    desk: Desk = field(init=False)
    sockets: int = 0  # how many are open

    def __post_init__(self) -> None:
        self.desk = Desk(self.changed.set)
        TABS[self.key] = self

    @property
    def own(self) -> Source | None:
        """The instance that the user opened or edited, if any."""
        return self.revision.source if self.revision else None

    def succeed(self, earlier: "Tab") -> bool:
        """Take over what a reload would lose. Returns whether there was anything."""
        self.pin, self.grouping = self.pin or earlier.pin, self.grouping or earlier.grouping
        if not self.history and self.revision in (None, earlier.revision):
            self.revision, self.history = earlier.revision, list(earlier.history)
        # A duplicated tab also names an earlier one, which is still at its own work.
        if not earlier.sockets:
            self.desk, earlier.desk = earlier.desk, self.desk
            self.desk.owner.on_news, self.searching = self.changed.set, earlier.searching
        return bool(earlier.pin or earlier.revision or self.searching)
