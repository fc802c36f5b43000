"""Links, downloads, and reopening a saved run."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from urllib.parse import urlencode, urljoin

import streamlit as st

from pwcc.core import InputError, Instance, Partition
from pwcc.core.formats import clustering_csv, disagreements_csv
from pwcc.core.saving.lp_file import lp_text
from pwcc.core.saving.run_file import run_file_text
from pwcc.explorer.exports.report import report_html
from pwcc.explorer.exports.snippet import python_snippet
from pwcc.explorer.inputs.settings import OWN, Settings
from pwcc.explorer.inputs.source import saved_source
from pwcc.explorer.panels.file_drop import file_drop
from pwcc.explorer.panels.header import presentable
from pwcc.explorer.panels.widgets import say
from pwcc.explorer.session import edits, state
from pwcc.explorer.session.address import OVERVIEW

_LONGEST_SNIPPET_SHOWN = 4000


def reopen(name: str, data: bytes) -> None:
    """Open an uploaded run file, or say why not."""
    try:
        edits.open_source(saved_source(data, name))
    except InputError as error:
        state.notify(str(error))


def spreadsheet(write: Callable[[Instance, Partition], str], partition: Partition) -> bytes:
    """A CSV with the byte order mark by which Excel knows UTF-8."""
    # Without the byte-order mark, Excel reads UTF-8 as a Windows code page.
    return write(run.instance, partition).encode("utf-8-sig")


def show_link(page: str, place: Settings) -> None:
    """The full address of a page with these settings, ready to copy."""
    st.code(
        urljoin(st.context.url or "", f"./{page}?{urlencode(place.to_query())}"),
        language=None,
        wrap_lines=True,
    )


drawing, source, settings = state.drawing(), state.current(), state.settings()
run, snippet = drawing.run, python_snippet(drawing.run, settings)
download = partial(st.download_button, on_click="ignore", width="stretch")

say("Take this run with you: as a link, a file that reopens it, a report, or data.", "lead")
left, right = st.columns(2, gap="large")
with left:
    st.markdown("## Link", anchors=False)
    if settings.demo == OWN:
        say("A link cannot carry your own instance. Send the run file instead.", "caption")
    else:
        page, left_as = state.tab().last_place or (OVERVIEW, settings)
        place = replace(settings, view=left_as.view, frame=left_as.frame, draw=left_as.draw)
        say("It opens the page that you came from, as you left it.", "caption")
        show_link(page or OVERVIEW, place)
        if presentable(page or OVERVIEW):
            say("The same in the presenter's view, for a projector or an iframe:", "caption")
            show_link(page or OVERVIEW, replace(place, present=True))
    st.markdown("## The whole run", anchors=False)
    download(
        "Run file (.json)", lambda: run_file_text(source.to_save(run)), "pwcc-run.json", "application/json"
    )
    download(
        "Report with replays (.html)", lambda: report_html(drawing, source), "pwcc-report.html", "text/html"
    )
    file_drop("Reopen a run file", "run", reopen)
with right:
    st.markdown("## Data", anchors=False)
    clusterings = {"Best found": run.best} | (
        {run.rounding_name: run.rounding.partition} if run.rounding else {}
    )
    for (name, partition), stem in zip(clusterings.items(), ("best", "rounding"), strict=False):
        with st.container(horizontal=True, wrap=False):
            for label, kind, write in (
                ("clusters", "clusters", clustering_csv),
                ("paid pairs", "pairs", disagreements_csv),
            ):
                download(
                    f"{name}: {label}",
                    partial(spreadsheet, write, partition),
                    f"pwcc-{stem}-{kind}.csv",
                    "text/csv",
                )
    download("The LP (.lp)", lambda: lp_text(run), "pwcc-relaxation.lp", "text/plain")
    say("For a figure or one of its panels as SVG or PNG, press Save under it.", "caption")
    st.markdown("## In Python", anchors=False)
    if len(snippet) <= _LONGEST_SNIPPET_SHOWN:
        st.code(snippet, language=None, wrap_lines=True)
    download("Python snippet (.py)", snippet, "pwcc_run.py", "text/x-python")
