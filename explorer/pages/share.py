"""Links, downloads, and reopening a saved run."""

from functools import partial

from markupsafe import Markup

from pwcc.core.formats import clustering_csv, disagreements_csv
from pwcc.core.saving.lp_file import lp_text
from pwcc.core.saving.run_file import run_file_text
from pwcc.explorer.exports.report import report_html
from pwcc.explorer.exports.snippet import python_snippet
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.menu import PRESENTABLE
from pwcc.explorer.page_parts.answer import clusterings
from pwcc.explorer.page_parts.controls import file_drop
from pwcc.explorer.page_parts.html import Content, code, columns, heading, join, row, say, tag
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state.actions import OpenFile
from pwcc.explorer.state.address import query_of
from pwcc.explorer.state.model import State

_LONGEST_SNIPPET_SHOWN = 4000
_TABLES = ("clusters", "clusters", clustering_csv), ("paid pairs", "pairs", disagreements_csv)


def _address(page: str, state: State) -> Markup:
    """Only the browser knows the rest of the address."""
    return tag("pwcc-address", href=f"./{page}?{query_of(state)}")


def _links(view: View) -> Content:
    if view.state.own:
        return say("A link cannot carry your own instance. Send the run file instead.", "caption")
    page, shown, frame, draw = view.state.came_from
    place = view.state.with_settings(view=shown, frame=frame, draw=draw)
    presented = [
        say("The same in the presenter's view, for a projector or an iframe:", "caption"),
        _address(page, place.with_settings(present=True)),
    ]
    return [
        say("It opens the page that you came from, as you left it.", "caption"),
        _address(page, place),
        presented if page in PRESENTABLE else None,
    ]


def _whole_run(view: View) -> Content:
    drawing, source = Drawing(view.run, view.placement, view.selection), view.source
    return row(
        view.download(
            "Run file (.json)", "pwcc-run.json", lambda: run_file_text(source.to_save(drawing.run))
        ),
        view.download(
            "Report with replays (.html)", "pwcc-report.html", lambda: report_html(drawing, source)
        ),
    )


def _data(view: View) -> Content:
    run = view.run
    snippet = python_snippet(run, view.settings)
    return [
        heading("Data"),
        [
            row(
                view.download(
                    f"{name}: {label}", f"pwcc-{key}-{kind}.csv", partial(write, run.instance, partition)
                )
                for label, kind, write in _TABLES
            )
            for key, (name, partition) in clusterings(view).items()
        ],
        row(view.download("The LP (.lp)", "pwcc-relaxation.lp", lambda: lp_text(run))),
        say("For a figure or one of its panels as SVG or PNG, press Save under it.", "caption"),
        heading("In Python"),
        code(snippet) if len(snippet) <= _LONGEST_SNIPPET_SHOWN else None,
        row(view.download("Python snippet (.py)", "pwcc_run.py", lambda: snippet)),
    ]


def show(view: View) -> Markup:
    """The page."""
    return join(
        say("Take this run with you: as a link, a file that reopens it, a report, or data.", "lead"),
        columns(
            [
                heading("Link"),
                _links(view),
                heading("The whole run"),
                view.later("whole-run", lambda: _whole_run(view)),
                file_drop("Reopen a run file", OpenFile("", b"")),
            ],
            view.part("data", lambda: _data(view)),
        ),
    )
