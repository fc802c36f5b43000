"""Every study, sentence and figure on the runs that are most likely to break them."""

import re

import numpy as np
import plotly.graph_objects as go
import pytest

from pwcc.core import Instance, Parameters, solve
from pwcc.core.budget import Budget
from pwcc.core.checks.witness import build_witness
from pwcc.core.studies import sufficient_constants, sweeps
from pwcc.core.studies.baselines import run_baselines
from pwcc.core.studies.comparison import STAGE_TITLES, compare_runs
from pwcc.core.studies.pair_error import measure_pair_errors
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.studies import sufficient_constants as figures
from pwcc.explorer.figures.studies.baselines import baselines_figure
from pwcc.explorer.figures.studies.comparison import overview_figure, stage_figure
from pwcc.explorer.figures.studies.sweeps import beta_figure, map_figure
from pwcc.explorer.inputs.cache import Cache
from pwcc.explorer.text import study_sentences

TRIANGLE = load_demo("triangle")
CASES = {
    "one vertex": (Instance([[0]]), {}),
    "all weights zero": (Instance(np.zeros((3, 3))), {}),
    "optimum zero": (Instance([[0, 1, -2], [1, 0, -2], [-2, -2, 0]]), {}),
    "zero distances": (load_demo("zero-distances"), {"walk_length": 400}),
    "no pseudometric": (load_demo("no-metric"), {"beta": 2}),
    "the paper's constants": (TRIANGLE, {"constants": "paper", "beta": 1e-6}),
    "overrides": (TRIANGLE, {"kappa": 1e-300, "order": 10**6, "samples": 50}),
    "aborted": (load_demo("tour"), {"constants": "paper", "samples": 1}),
    "bounded LP": (TRIANGLE, {"lp_method": "bounded", "lp_order": 4}),
    "huge weights": (Instance(TRIANGLE.signed * 1e140), {}),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_every_study_gives_a_valid_figure_and_a_sentence_without_gaps(case):
    instance, changes = CASES[case]
    run, other, memory = solve(instance, Parameters(**changes), exact=True), solve(TRIANGLE), Cache()
    witness, errors = build_witness(run, Budget()), measure_pair_errors(run, Budget())
    mixing = sufficient_constants.measure_mixing(run, witness, Budget())
    needed = sufficient_constants.kappa_by_walk_length(run, witness, Budget(), (0, 297))
    rows = sufficient_constants.constants_against_practice(run, witness, mixing, errors)
    grid = sweeps.map_epsilon_and_walk(run, Budget(), memory, epsilons=(1.0,), walk_lengths=(0, 2))
    betas = sweeps.sweep_beta(run, Budget(), memory, betas=(0.02, 2.0))
    baselines, comparison = run_baselines(run, Budget(), memory, seeds=[1]), compare_runs(other, run)
    drawings = Drawing.of(other), Drawing.of(run)
    shown = [
        (figures.constants_figure(rows), study_sentences.constants(run, rows)),
        (figures.mixing_figure(mixing), study_sentences.mixing(mixing)),
        (figures.kappa_figure(run, needed), study_sentences.kappa(run, needed)),
        (figures.pair_error_figure(run, errors), study_sentences.pair_error(run, errors)),
        (map_figure(run, grid), study_sentences.epsilon_map(run, grid)),
        (beta_figure(run, betas), study_sentences.beta_sweep(run, betas)),
        (baselines_figure(run, baselines), study_sentences.baselines(baselines)),
        (overview_figure(comparison), study_sentences.comparison(comparison)),
        *(
            (stage_figure(comparison, key, *drawings), study_sentences.stage_comparison(comparison[key]))
            for key in STAGE_TITLES
        ),
    ]
    for figure, sentence in shown:
        checked = go.Figure(figure.spec)
        words = " ".join([sentence, *(note.text for note in checked.layout.annotations)])
        assert not re.search(r"\b(nan|inf|None)\b", words)
        assert all(
            np.isfinite(axis.range or 0).all() for axis in (*checked.select_xaxes(), *checked.select_yaxes())
        )
