"""A pinned run, or else the paper's against a modified one, stage by stage."""

from dataclasses import replace

from markupsafe import Markup

from pwcc.core.studies.comparison import STAGE_TITLES, RunComparison, compare_runs, compare_with_paper
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.studies.comparison import overview_figure, stage_figure
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.stages_file import current_code
from pwcc.explorer.page_parts.controls import button
from pwcc.explorer.page_parts.html import Content, row, say
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state.actions import Change, PinRun, ReturnToPin, Unpin
from pwcc.explorer.state.pin import can_return, pinned_run
from pwcc.explorer.state.versions import laid_out
from pwcc.explorer.text import study_sentences

_CLUSTERINGS = "+ marks a pair that is now together and was apart, − the reverse."
CAPTIONS = {
    "start": f"The clustering that the algorithm starts from. {_CLUSTERINGS}",
    "atoms": f"The groups that no later stage splits. {_CLUSTERINGS}",
    "walk": "Γ, the overlap of the walks from two vertices' atoms. + marks a pair whose overlap grew.",
    "admissible": "Filled pairs share an atom or are admissible. + marks a pair that is newly kept, − one newly lost.",
    "relaxation": "y, the extent to which the LP joins a pair. + marks a pair that it now joins more.",
    "samples": "The mass of the sampled clusters that hold both vertices. + marks a pair with more of it now.",
    "rounding": f"The rounding's answer. {_CLUSTERINGS}",
}


def _both(view: View, comparison: RunComparison, other: Drawing) -> Content:
    """Both runs, as a whole or at the chosen stage."""
    key, tabs = view.view_tabs({"overview": "Overview", **STAGE_TITLES})
    if key == "overview":
        choices = {str(place): Change({"view": stage}) for place, stage in enumerate(STAGE_TITLES)}
        chart = view.chart(
            "compare", overview_figure(comparison), "Both runs, stage by stage", choices=choices
        )
        return [say(study_sentences.comparison(comparison), "lead"), tabs, chart]
    caption = CAPTIONS[key]
    return [
        say(study_sentences.stage_comparison(comparison[key]), "lead"),
        tabs,
        view.chart(f"compare-{key}", stage_figure(comparison, key, other, view.drawing), caption),
        say(caption if comparison[key].change is not None else caption.partition(". ")[0] + ".", "caption"),
    ]


def _compare(view: View) -> Content:
    run, pin = view.run, view.state.pin
    if pin is not None:
        kept = pinned_run(pin)
        same = kept.instance.fingerprint == run.instance.fingerprint
        placement = view.placement if same else laid_out(kept.instance, kept.certificate.incumbent)
        stopped = "; provisional, since it was stopped" * kept.interrupted
        comparison = compare_runs(kept, run)
        if pin.code and run.modification.code:  # The pin's run file holds no code, but the pin names it.
            comparison = replace(comparison, same_code=pin.code == current_code())
        return [
            _both(view, comparison, Drawing(kept, placement)),
            row(
                button("Pin this run instead", PinRun()),
                button("Go back to the pin", ReturnToPin(), disabled=not can_return(view.state)),
                button("Unpin", Unpin(), "quiet"),
                say(f"Pinned: {pin.title}; {study_sentences.settings(kept)}{stopped}.", "caption"),
            ),
        ]
    if run.modified:
        key = view.request.key, run.best, run.lower_bound
        paper = view.study("paper", key, lambda time: compare_with_paper(run, time, remember), run.time_limit)
        return [
            _both(view, paper, replace(view.drawing, run=paper.pinned)),
            row(button("Pin this run", PinRun(), title="Then compare it with your next version.")),
        ]
    return [
        say("Pin this run, then move a slider or change the instance to see which stages change.", "lead"),
        row(button("Pin this run", PinRun(), "primary")),
        view.chart(
            "compare-unpinned", overview_figure(compare_runs(run, run), pinned=False), "This run's stages"
        ),
        say("A pin lasts as long as this browser tab; links do not carry it.", "caption"),
    ]


def show(view: View) -> Markup:
    """The page."""
    return view.later("compare", lambda: _compare(view))
