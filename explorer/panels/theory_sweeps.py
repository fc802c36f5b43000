"""The theory page's clickable sweeps. Each function draws one and returns its sentence."""

from dataclasses import replace
from typing import Any

from pwcc.core import Run
from pwcc.core.studies import sweeps
from pwcc.explorer.figures.studies.sweeps import beta_figure, map_figure
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.panels.study_page import offer_more_time, study
from pwcc.explorer.panels.widgets import chart, say
from pwcc.explorer.session import state
from pwcc.explorer.text import study_sentences


def _move_epsilon_and_walk(cell: list[Any]) -> None:
    column, row = cell[0], cell[-1]
    if column in range(len(sweeps.WALK_LENGTHS)) and row in range(len(sweeps.EPSILONS)):
        state.update(epsilon=sweeps.EPSILONS[int(row)], walk_length=sweeps.WALK_LENGTHS[int(column)])


def _move_beta(column: list[Any]) -> None:
    if column[0] in range(len(sweeps.BETAS)):
        state.update(beta=sweeps.BETAS[int(column[0])])


def _show_gaps(kind: str, run: Run, sweep: sweeps.Sweep) -> None:
    if sweep.missing:
        offer_more_time(kind, run, f"{sweep.missing} of the {len(sweep.positions)} settings, marked “…”")
    for notice in study_sentences.sweep_notices(run, sweep):
        say(notice, "notice")


def show_map(run: Run) -> str:
    """Runs over a grid of ε and t. A click moves both sliders."""
    rest = replace(run.parameters, epsilon=1.0, walk_length=0), run.seed
    sweep = study("map", run, rest, lambda budget: sweeps.map_epsilon_and_walk(run, budget, remember))
    chart(
        map_figure(run, sweep), "map", on_click=_move_epsilon_and_walk, alt="Pairs kept and cost, by ε and t"
    )
    say(
        "Each cell is a whole run. Click one to move the sliders there; pink marks where they are now.",
        "caption",
    )
    _show_gaps("map", run, sweep)
    return study_sentences.epsilon_map(run, sweep)


def show_beta(run: Run) -> str:
    """Runs over a range of β. A click moves its slider."""
    rest = replace(run.parameters, beta=1.0), run.seed
    sweep = study("beta", run, rest, lambda budget: sweeps.sweep_beta(run, budget, remember))
    chart(beta_figure(run, sweep), "beta", on_click=_move_beta, alt="Pairs kept and cost, by β")
    say(
        "Each column is a whole run; click one to move the slider there. The atoms change with β, so pairs of "
        "vertices are counted.",
        "caption",
    )
    _show_gaps("beta", run, sweep)
    return study_sentences.beta_sweep(run, sweep)
