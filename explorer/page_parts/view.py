"""What a page is given: a state, the results so far, and a place for the parts that it shows."""

import logging
from collections.abc import Callable, Collection, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from markupsafe import Markup

from pwcc.core import InputError, Run
from pwcc.core.budget import Budget
from pwcc.core.plugins.stages import PAPER
from pwcc.explorer.figures.parts.drawing import Drawing, Placement
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.inputs.stages_file import current_stages
from pwcc.explorer.page_parts.controls import tabs, to_json
from pwcc.explorer.page_parts.edition import Edition
from pwcc.explorer.page_parts.html import Content, join, say, tag
from pwcc.explorer.state import learning
from pwcc.explorer.state.actions import Action, Change, Unfold
from pwcc.explorer.state.model import State
from pwcc.explorer.state.selection import selection
from pwcc.explorer.state.versions import Version, current, laid_out
from pwcc.explorer.work.partial_run import NotReady
from pwcc.explorer.work.results import Results
from pwcc.explorer.work.run_request import RunRequest
from pwcc.explorer.work.run_status import RunStatus

T = TypeVar("T")

_log = logging.getLogger(__name__)


def request_of(state: State, version: Version | None = None) -> RunRequest:
    """The run that a state shows."""
    now, held = state.settings, (state.held is not None, state.held == "point")
    # A lesson's words are about the paper's stages.
    stages = PAPER if state.page == learning.PAGE else current_stages()
    return RunRequest(
        (version or current(state)).source, now.parameters, now.seed, now.time_limit, *held, stages
    )


def if_ready(make: Callable[[], T]) -> T | None:
    """What `make` gives, or `None` while a stage or study that it needs is missing."""
    with suppress(NotReady):
        return make()
    return None


@dataclass(frozen=True)
class Download:
    """A file that is made when its button is pressed."""

    filename: str
    make: Callable[[], str]

    def data(self) -> bytes:
        """Without the byte-order mark, Excel reads UTF-8 as a Windows code page."""
        return self.make().encode("utf-8-sig" if self.filename.endswith(".csv") else "utf-8")


class View:
    """One rendering of a state.

    Attributes:
        live: false in a published `edition`, where the controls that need Python are left out.
        parts: what the browser shows, by the names of their slots. `None` leaves the last content, greyed out.
        downloads: the files that the page offers, by their names.
    """

    def __init__(
        self, state: State, results: Results, status: RunStatus | None = None, edition: Edition | None = None
    ) -> None:
        self.state, self.settings, self.results = state, state.settings, results
        self.edition, self.live = edition, edition is None
        self.version = (edition and edition.version) or current(state)
        self.request = request_of(state, self.version)
        self.source, self.instance = self.version.source, self.version.source.instance
        self.status = status or results.status(self.request)
        self.selection = selection(state, self.instance)
        self.parts: dict[str, Any] = {}
        self.downloads: dict[str, Download] = {}

    def has(self, page: str) -> bool:
        """Whether there is such a page to link to."""
        return self.edition is None or page in self.edition.pages

    @property
    def run_so_far(self) -> Run:
        """The run as far as it has come. Reading a stage that it lacks raises `NotReady`."""
        if self.status.run is None:
            raise NotReady("certificate")
        return self.status.run

    @property
    def run(self) -> Run:
        """The finished run, or after Stop what was reached. Until then, and during a drag, it raises `NotReady`."""
        if self.status.finished is None or self.state.held:
            raise NotReady("run")
        return self.status.finished

    @cached_property
    def placement(self) -> Placement:
        """Where the vertices are drawn."""
        carried = self.version.placement
        if carried is None:
            return laid_out(self.instance, self.run_so_far.certificate.incumbent)
        if self.state.held == "point":  # Rows and colours stay put under the hand.
            return carried
        return replace(carried, reference=self.run_so_far.certificate.incumbent)

    @cached_property
    def drawing(self) -> Drawing:
        """The run so far, as the figure functions take it."""
        return Drawing(self.run_so_far, self.placement, self.selection)

    def study(self, name: str, key: Hashable, compute: Callable[[Budget], T], seconds: float) -> T:
        """A slow result, as `Results.study` gives it. None is started during a drag."""
        if self.state.held:
            raise NotReady(name)
        return self.results.study(name, (key, self.state.panels.carried_on.count(name)), compute, seconds)

    def optional_study(
        self, name: str, key: Hashable, compute: Callable[[Budget], T], seconds: float
    ) -> T | None:
        """A study that the page is whole without. It is `None` until it is known, and if a user's stage fails in it."""
        with suppress(NotReady, InputError):
            return None if self.state.held else self.results.study(name, key, compute, seconds, patient=False)
        return None

    def part(self, name: str, make: Callable[[], Content], element: str = "pwcc-part.pwcc-stack") -> Markup:
        """The slot of a piece that is sent by itself when it changes, and that may have to wait or may fail."""
        try:
            self.parts[name] = join(make())
        except NotReady:
            self.parts[name] = None
        except InputError as error:
            self.parts[name] = say(str(error), "error")
        except Exception as error:  # It must not take the controls with it, or the user could not get away.
            _log.exception("Drawing %s failed.", name)
            self.parts[name] = say(f"This could not be drawn ({type(error).__name__}: {error}).", "error")
        return tag(element, name=name)

    def later(self, name: str, make: Callable[[], Content]) -> Markup:
        """As `part`, for a piece that needs the finished run. While that takes long, the slot says so."""
        slot, status = self.part(name, make), self.status
        waits = self.parts[name] is None and status.run is not None and not (status.final or self.state.held)
        words = "This needs the finished run. Wait for it, or press Stop to use what there is."
        return tag(
            "div.pwcc-stack", tag("div", say(words, "waiting") if waits and not status.error else None), slot
        )

    def chart(
        self,
        name: str,
        figure: Figure | None,
        alt: str,
        *,
        picks: bool = False,
        choices: Mapping[str, Action] | None = None,
        height: int | None = None,
    ) -> Markup:
        """The slot of a Plotly figure. Without a height, it fills what the window has room for.

        A click gives a point's `customdata`; in a heatmap, the `meta["vertices"]` of its row and column, or else
        the cell's x and y. If the figure `picks`, those are vertices. Otherwise they, joined by a comma, or the
        first of them alone, are looked up in `choices`.
        """
        self.parts[f"{name}-figure"] = figure and figure.json
        return tag(
            f"pwcc-plot.pwcc-chart.pwcc-chart-{name}",
            name=f"{name}-figure",
            data_alt=alt,
            data_picks=picks,
            data_choices=choices and to_json(choices),
            style=height and f"height: {height}px; min-height: 0; --zoom: 1",
        )

    def download(self, label: str, filename: str, make: Callable[[], str], *, of_run: bool = True) -> Markup:
        """A button for a file. That of a provisional run says so in its name."""
        if not self.live:
            return Markup()
        if of_run and self.status.provisional:
            label, filename = f"{label} (provisional)", "{}-provisional.{}".format(*filename.rsplit(".", 1))
        self.downloads[filename] = Download(filename, make)
        return tag("button.pwcc-button", label, type="button", data_download=filename)

    def folded(self, label: str, name: str, make: Callable[[], Content]) -> Markup:
        """A section that is computed only while it is open."""
        if not self.live:
            return tag("details.pwcc-folded", tag("summary", label), self.part(name, make))
        opened = name in self.state.panels.unfolded
        sends = {"data_action": to_json(Unfold(name, not opened)), "data_seat": name}
        opener = tag("button", label, type="button", aria_expanded=str(opened).lower(), **sends)
        return tag("section.pwcc-folded", opener, self.part(name, make) if opened else None)

    def chosen_view(self, keys: Collection[str]) -> tuple[str | None, Markup]:
        """The address's `view` if this page has it, and otherwise a notice."""
        view = self.settings.view
        if view is None or view in keys:
            return view, Markup()
        return None, say(f"Ignored view={view[:40]} in the link: this page has no such picture.", "notice")

    def view_tabs(self, labels: Mapping[str, str]) -> tuple[str, Markup]:
        """The chosen one of a page's views, by default the first, and the tabs that choose it."""
        view, notice = self.chosen_view(labels)
        view = view or next(iter(labels))
        choices = [(label, Change({"view": key}), key == view) for key, label in labels.items()]
        return view, join(tabs("Picture", choices) if len(labels) > 1 else None, notice)
