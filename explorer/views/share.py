"""Links, downloads, and reopening a saved run."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from markupsafe import Markup

from pwcc.core import ExactResult, InputError, Run
from pwcc.core.budget import Budget
from pwcc.core.formats import clustering_csv, disagreements_csv, instance_csv
from pwcc.core.pipeline import with_exact
from pwcc.core.proofs import checker
from pwcc.core.saving.lp_file import lp_text
from pwcc.core.saving.run_file import run_file_text
from pwcc.core.solvers.exact import search_exact
from pwcc.core.solvers.proving.conflicts import MOST_VERTICES
from pwcc.explorer.exports.snippet import python_snippet
from pwcc.explorer.inputs.links import link_query
from pwcc.explorer.inputs.source import Source
from pwcc.explorer.menu import PRESENTABLE
from pwcc.explorer.page_parts.answer import clusterings
from pwcc.explorer.page_parts.controls import button, file_drop
from pwcc.explorer.page_parts.html import Content, code, columns, heading, join, row, say, tag
from pwcc.explorer.page_parts.view import View, if_ready
from pwcc.explorer.state.actions import Go, OpenFile
from pwcc.explorer.state.address import query_of
from pwcc.explorer.state.model import State

_LONGEST_SNIPPET_SHOWN = 4000
_TABLES = ("clusters", "clusters", clustering_csv), ("paid pairs", "pairs", disagreements_csv)


def _address(page: str, state: State, source: Source) -> Markup:
    """Only the browser knows the rest of the address."""
    query = link_query(source, state.settings) if state.own else query_of(state)
    return tag("pwcc-address", href=f"./{page}?{query}")


def _links(view: View) -> Content:
    page, shown, frame, draw = view.state.came_from
    place = view.state.with_settings(view=shown, frame=frame, draw=draw)
    try:
        plain, presented = (
            _address(page, place.with_settings(present=on), view.source) for on in (False, True)
        )
    except InputError as error:
        return say(str(error), "caption")
    holds = " It holds your instance itself, so whoever gets it gets the data." if view.state.own else ""
    presenting = say("The same in the presenter's view, for a projector or an iframe:", "caption")
    return [
        say(f"It opens the page that you came from, as you left it.{holds}", "caption"),
        plain,
        [presenting, presented] if page in PRESENTABLE else None,
    ]


def _report(view: View) -> str:
    from pwcc.explorer.publishing.report import report_html  # A report is made of the pages, and this is one.

    return report_html(view.run, view.version, (view.settings.u, view.settings.v))


def _whole_run(view: View) -> Content:
    run, source = view.run, view.source
    return row(
        view.download("Run file (.json)", "pwcc-run.json", lambda: run_file_text(source.to_save(run))),
        view.download("Report with replays (.html)", "pwcc-report.html", partial(_report, view)),
    )


def _with_proof(view: View) -> Run:
    """The run with the proof that its file had, or else with one that is written in the background."""
    if (run := view.run).proof is not None:
        return run

    def write(budget: Budget) -> ExactResult:
        quiet = budget.diverted(lambda progress: budget.report(progress.message))
        return search_exact(run.instance, quiet, run.best, proof=True)

    result = view.study(
        "proof file", (run.instance.fingerprint, run.best, run.time_limit), write, run.time_limit
    )
    return with_exact(run, replace(result, lower_bound=max(result.lower_bound, run.lower_bound)))


def _proof(view: View) -> Content:
    if (run := if_ready(lambda: _with_proof(view))) is None or (proof := run.proof) is None:
        return say(
            f"The proof is written once the run has finished, in up to {view.settings.time_limit:g} s.",
            "waiting",
        )
    files: dict[str, tuple[str, Callable[[], str]]] = {
        "Proof (.json)": ("proof.json", lambda: proof.text),
        "Instance (.csv)": ("pairs.csv", partial(instance_csv, run.instance)),
        "Checker (.py)": ("checker.py", partial(inspect.getsource, checker)),
    }
    return [
        say(proof.summary()),
        row(view.download(label, name, make, of_run=False) for label, (name, make) in files.items()),
        say("With these three files, anyone can check it with nothing but Python:", "caption"),
        code("python checker.py pairs.csv proof.json"),
        row(
            view.download(
                "Run file with the proof (.json)",
                "pwcc-run-with-proof.json",
                lambda: run_file_text(view.source.to_save(run)),
            ),
            button("See the proof", Go("rounding", "proof")) if run.instance.n <= MOST_VERTICES else None,
        ),
    ]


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
                view.folded("A proof that anyone can check", "proof-file", lambda: _proof(view)),
                file_drop("Reopen a run file", OpenFile("", b"")),
            ],
            view.part("data", lambda: _data(view)),
        ),
    )
