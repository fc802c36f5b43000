"""Hunting for an instance on which something goes wrong, and shrinking it."""

from functools import partial

from markupsafe import Markup

from pwcc.core.formats import instance_csv
from pwcc.core.hunting import QUANTITIES
from pwcc.core.hunting.climbing import MAX_SIZE
from pwcc.core.hunting.quantities import BROKEN
from pwcc.explorer.figures.data.editing import vertices_figure
from pwcc.explorer.figures.studies.hunt import find_figure
from pwcc.explorer.inputs.stages_file import current_code
from pwcc.explorer.page_parts.controls import button, form, number_box, select
from pwcc.explorer.page_parts.finds import measured_now
from pwcc.explorer.page_parts.html import Content, heading, join, row, say
from pwcc.explorer.page_parts.view import View, if_ready
from pwcc.explorer.state import searches
from pwcc.explorer.state.actions import ChangePanels, Hunt, OpenFind, Shrink, StopSearch
from pwcc.explorer.state.files import unpack_instance
from pwcc.explorer.state.model import Find, Search
from pwcc.explorer.text.study_sentences import settings_line

_HEIGHT = 340
_OPENING = (
    "Hunt for the instance on which the algorithm does worst, or shrink this one while its effect stays."
)


def _controls(view: View) -> Content:
    """What to search for, and the buttons that start a search."""
    panels = view.state.panels
    quantity, broken = panels.quantity, panels.quantity == BROKEN
    empty = "broken" if broken else "above 1"
    least = number_box(
        "Keep at least", panels.at_least, "at_least", min=0, disabled=broken, placeholder=empty
    )
    size = number_box("Vertices", panels.hunt_size, "size", min=2, max=MAX_SIZE, step=1, required=True)
    meaning = f"{quantity} is {QUANTITIES[quantity].meaning}. " if quantity in QUANTITIES else ""
    limit = f"A search uses the sidebar's settings, and ends after {view.settings.time_limit:g} s."
    return [
        row(
            select(
                "Quantity", {name: name for name in QUANTITIES}, quantity, "panels.quantity", ChangePanels({})
            ),
            form(Hunt(0), "Hunt", size, inline=True, look="primary"),
            form(Hunt(), "Hunt from the sidebar's instance", inline=True),
            form(Shrink(), "Shrink the sidebar's instance", least, inline=True),
        ),
        say(meaning + limit, "caption"),
    ]


def _buttons(view: View, search: Search, find: Find) -> Content:
    as_csv = partial(instance_csv, unpack_instance(find.instance))
    return [
        button("Open in the overview", OpenFind(search.number)),
        None if find.shrunk else button("Shrink this find", Shrink(search.number)),
        view.download("Download", f"pwcc-find-{search.number}.csv", as_csv, of_run=False),
    ]


def _latest(view: View, search: Search, find: Find) -> Content:
    """The best instance, with what can be done with it."""
    instance, running = unpack_instance(find.instance), searches.running(view.state)
    how = {"running": "Searching. ", "stopped": "Stopped. ", "ended": ""}[search.status]
    return [
        say(measured_now(view, find, instance, find.parameters, find.seed), "lead"),
        # Stop comes last, so that no button moves from under the pointer when the search ends.
        row(_buttons(view, search, find), button("Stop the search", StopSearch()) if running else None),
        say(f"{how}{find.effort} With {settings_line(search.parameters, search.seed)}.", "caption"),
        view.chart("find", find_figure(instance), "The best instance so far", height=_HEIGHT),
    ]


def _earlier(view: View, search: Search, find: Find) -> Content:
    measured = (
        find.measured if find.code == current_code() else "The stages file has changed since it was measured."
    )
    settings = settings_line(search.parameters, search.seed)
    what = f"{'Shrunk' if find.shrunk else 'Hunted'} for {find.quantity}, with {settings}. {measured}"
    return [say(what), row(_buttons(view, search, find))]


def show(view: View) -> Markup:
    """The page."""
    earlier, last = view.state.searches[:-1], view.state.searches[-1] if view.state.searches else None
    if last is None:
        figure = if_ready(lambda: vertices_figure(view.placement))
        shown: Content = [
            say(_OPENING, "lead"),
            view.chart("find", figure, "The current instance", height=_HEIGHT),
        ]
    elif last.find is None:
        shown = [say("Measuring the first instance.", "lead"), row(button("Stop the search", StopSearch()))]
    else:
        shown = _latest(view, last, last.find)
    kept = [_earlier(view, search, search.find) for search in reversed(earlier) if search.find]
    return join(_controls(view), shown, heading("Earlier finds") if kept else None, kept)
