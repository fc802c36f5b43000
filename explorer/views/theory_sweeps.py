"""The theory page's clickable sweeps. Each function gives one's sentence and the rest."""

from dataclasses import replace

from pwcc.core import Run
from pwcc.core.studies import sweeps
from pwcc.explorer.figures.studies.sweeps import beta_figure, map_figure
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.page_parts.html import Content, say
from pwcc.explorer.page_parts.studies import offer_more_time, study
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state.actions import Change
from pwcc.explorer.text import study_sentences

_CELLS = {
    f"{column},{row}": Change({"epsilon": epsilon, "walk_length": steps})
    for column, steps in enumerate(sweeps.WALK_LENGTHS)
    for row, epsilon in enumerate(sweeps.EPSILONS)
}
_COLUMNS = {str(column): Change({"beta": beta}) for column, beta in enumerate(sweeps.BETAS)}


def _faults(sweep: sweeps.Sweep) -> Content:
    return [say(fault, "error") for fault in study_sentences.sweep_faults(sweep)]


def _gaps(name: str, run: Run, sweep: sweeps.Sweep) -> Content:
    missing = f"{sweep.missing} of the {len(sweep.positions)} settings, marked “…”"
    return [
        offer_more_time(name, run, missing) if sweep.missing else None,
        [say(notice, "notice") for notice in study_sentences.sweep_notices(run, sweep)],
    ]


def epsilon_and_walk(view: View, run: Run) -> tuple[str, Content]:
    """Runs over a grid of ε and t. A click moves both sliders."""
    rest = replace(run.parameters, epsilon=1.0, walk_length=0), run.seed
    sweep = study(view, "map", run, rest, lambda time: sweeps.map_epsilon_and_walk(run, time, remember))
    return study_sentences.epsilon_map(run, sweep), [
        _faults(sweep),
        view.chart("map", map_figure(run, sweep), "Pairs kept and cost, by ε and t", choices=_CELLS),
        say(
            "Each cell is a whole run. Click one to move the sliders there; pink marks where they are now.",
            "caption",
        ),
        _gaps("map", run, sweep),
    ]


def beta(view: View, run: Run) -> tuple[str, Content]:
    """Runs over a range of β. A click moves its slider."""
    rest = replace(run.parameters, beta=1.0), run.seed
    sweep = study(view, "beta", run, rest, lambda time: sweeps.sweep_beta(run, time, remember))
    caption = (
        "Each column is a whole run; click one to move the slider there. The atoms change with β, so pairs of "
        "vertices are counted."
    )
    return study_sentences.beta_sweep(run, sweep), [
        _faults(sweep),
        view.chart("beta", beta_figure(run, sweep), "Pairs kept and cost, by β", choices=_COLUMNS),
        say(caption, "caption"),
        _gaps("beta", run, sweep),
    ]
