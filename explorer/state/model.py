"""The state of a tab. It holds what the user chose and made, and nothing that can be computed from that."""

import hashlib
from functools import cached_property
from itertools import accumulate
from typing import Any, Literal

import msgspec
import numpy as np

from pwcc.core import Parameters
from pwcc.core.formats import ReadOptions
from pwcc.explorer.inputs.settings import OWN, Settings
from pwcc.explorer.menu import OVERVIEW
from pwcc.explorer.state.actions import Edit, Tagged
from pwcc.explorer.state.files import Blob

replace = msgspec.structs.replace


class Demo(msgspec.Struct, frozen=True, tag=True):
    """A demo, with the arguments of its generator."""

    name: str
    generator: tuple[int, int, float, int]


class File(msgspec.Struct, frozen=True, tag=True):
    """A file as it was handed in, with the options to read it by."""

    name: str
    contents: Blob
    options: ReadOptions


class Link(msgspec.Struct, frozen=True, tag=True):
    """An instance as an address held it."""

    text: str


class Find(msgspec.Struct, frozen=True, tag=True):
    """The best instance of a hunt or a shrink, with what it was measured for.

    Attributes:
        measured: the value with the numbers behind it, as a sentence.
        code: names the text of the user's stages file at the time, or is empty for the paper's stages.
        effort: what was tried, as a sentence.
        shrunk: whether it comes from a shrink.
    """

    instance: Blob
    quantity: str
    parameters: Parameters
    seed: int
    measured: str
    code: str
    effort: str
    shrunk: bool


Origin = Demo | File | Link | Find


class Reread(Tagged, frozen=True):
    """The file was read afresh with other options."""

    options: ReadOptions


class Step(msgspec.Struct, frozen=True):
    """One step of Undo. The first edit also keeps the clustering by which the vertices were laid out."""

    edit: Edit | Reread
    layout: tuple[int, ...] = ()


def plain(value: object) -> Any:
    """What stands in JSON for a value that msgspec does not know."""
    if isinstance(value, Blob):
        return value.digest
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"{type(value).__name__} has no place in a state.")


def _chained(token: str, part: object) -> str:
    return hashlib.sha256(token.encode() + msgspec.json.encode(part, enc_hook=plain)).hexdigest()[:24]


class OwnInstance(msgspec.Struct, frozen=True, dict=True):
    """An instance of the user's: where it came from, and what was done to it.

    The first `position` steps count. Those after them were undone, and are kept for the browser's Forward button.
    """

    number: int
    title: str
    origin: Origin
    steps: tuple[Step, ...] = ()
    position: int = 0

    @cached_property
    def tokens(self) -> tuple[str, ...]:
        """A digest of the instance at each position. It names that version in the address and in the cache."""
        return tuple(accumulate(self.steps, _chained, initial=_chained("", self.origin)))

    @property
    def token(self) -> str:
        """The digest of the current version."""
        return self.tokens[self.position]

    @property
    def edited(self) -> bool:
        """Whether it has been changed since it was last read."""
        return self.position > 0 and not isinstance(self.steps[self.position - 1].edit, Reread)

    @property
    def listed(self) -> bool:
        """A demo whose edits were all undone is just the demo again."""
        return self.position > 0 or not isinstance(self.origin, Demo)


class Search(msgspec.Struct, frozen=True):
    """A hunt at a `size`, perhaps from an `origin`, or a shrink of the instance `start`, with its best find so far."""

    number: int
    quantity: str
    parameters: Parameters
    seed: int
    time_limit: float
    size: int
    start: Blob | None = None
    at_least: float | None = None
    status: Literal["running", "stopped", "ended"] = "running"
    find: Find | None = None
    origin: Blob | None = None


class Pin(msgspec.Struct, frozen=True):
    """A run kept whole as a run file, with the address that showed it. `code` is as in a `Find`."""

    run_file: Blob
    title: str
    query: str
    code: str = ""


class Panels(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The controls of single pages, which the address does not carry."""

    clustering: Literal["best", "rounding"] = "best"  # in the table of clusters
    name_search: str = ""
    click_flips: bool = True
    sign_rule: Literal["label_column", "threshold", "neighbours"] | None = None
    formula: str = ""  # a statement's key and the number of its part
    quantity: str = "loss"
    hunt_size: int = 8
    at_least: float | None = None
    unfolded: tuple[str, ...] = ()
    carried_on: tuple[str, ...] = ()  # a study's name for each further time limit that it was given


class State(msgspec.Struct, frozen=True):
    """Everything about one tab.

    Attributes:
        page: its path in the address.
        came_from: the page before this one with its view, frame and draw, which Share links to.
        instances: the user's own. While `settings.demo` is `OWN`, the last one is on screen.
        unread: the file that was last refused or asked about.
        answers: a lesson, a step and the choice, for each question that was answered.
        grouping: the student's own clustering in the first lesson.
        held: what the pointer is dragging.
        long_work: whether Stop or Prove was pressed for this instance. Only the server has what came of that.
        problem: why the last action was refused.
        notices: shown until they are closed, or the user moves on to another page or instance.
        visitor: names the browser. An address with the user's instance opens it only for the same visitor.
    """

    page: str = OVERVIEW
    settings: Settings = Settings()
    came_from: tuple[str, str | None, int, int | None] = (OVERVIEW, None, 1, None)
    instances: tuple[OwnInstance, ...] = ()
    unread: File | None = None
    searches: tuple[Search, ...] = ()
    pin: Pin | None = None
    answers: tuple[tuple[str, int, int], ...] = ()
    grouping: tuple[int, ...] = ()
    panels: Panels = Panels()
    held: Literal["slider", "point"] | None = None
    long_work: bool = False
    problem: str = ""
    notices: tuple[str, ...] = ()
    visitor: str = ""

    @property
    def own(self) -> OwnInstance | None:
        """The user's instance, if one is on screen."""
        return self.instances[-1] if self.settings.demo == OWN and self.instances else None

    def with_settings(self, **changes: Any) -> "State":
        """With these settings changed."""
        return replace(self, settings=Settings(**vars(self.settings) | changes))

    def on_page(self, page: str) -> "State":
        """On this page. A view belongs to one page, and so do the notices, so neither follows to the next."""
        if page == self.page:
            return self
        now = self.settings
        turned = replace(self, page=page, came_from=(self.page, now.view, now.frame, now.draw), notices=())
        return turned.with_settings(view=None, frame=1, draw=None, figures=None)

    def with_notice(self, *notices: str) -> "State":
        """With this plain text to tell the user."""
        return replace(self, notices=tuple(dict.fromkeys((*self.notices, *notices))))
