"""No study takes the user's code for the paper's."""

import pytest

from pwcc.core import Partition, solve
from pwcc.core.budget import Budget
from pwcc.core.plugins import watching
from pwcc.core.saving.run_file import SavedRun, read_run_file, run_file_text
from pwcc.core.stages import walk
from pwcc.core.studies.baselines import run_baselines
from pwcc.core.studies.comparison import compare_runs
from pwcc.core.studies.sweeps import map_epsilon_and_walk
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.studies.sweeps import map_figure
from pwcc.explorer.text import study_sentences

TOUR, TRIANGLE = load_demo("tour"), load_demo("triangle")
SINGLES = """from pwcc.core import Partition
def round_solution(instance, solution, rng, *, count, budget=None):
    return Partition(range(instance.n))
"""


@pytest.fixture
def with_file(tmp_path):
    def run(text):
        (tmp_path / "mine.py").write_text(text)
        return solve(TOUR, stages=tmp_path / "mine.py")

    return run


def reopened(run):
    return read_run_file(run_file_text(SavedRun(run)).encode(), "run.json").run


def test_the_map_shows_a_stages_exception_with_its_line():
    def walk_atoms(instance, atoms, *, steps):
        return walk.walk_atoms(instance, atoms, steps=steps * steps // steps)

    run = solve(TRIANGLE, stages=walk_atoms)
    sweep = map_epsilon_and_walk(run, Budget(), epsilons=[0.5, 1], walk_lengths=[0, 2])
    assert study_sentences.sweep_notices(run, sweep) == []
    [notice] = study_sentences.sweep_faults(sweep)
    assert notice.startswith("Your code failed at 2 settings, first at ε = 0.5, t = 0.")
    assert (
        f"line {walk_atoms.__code__.co_firstlineno + 1}: walk_atoms (the walk stage) raised ZeroDiv" in notice
    )
    assert (sweep.missing, set(sweep.costs)) == (0, {(0.5, 2), (1, 2)})
    assert map_figure(run, sweep).spec["data"][1]["text"][::2] == ["error", "error"]
    assert "bounded LP" not in map_figure(run, sweep).json


def test_the_map_names_the_stage_in_which_its_time_ran_out(monkeypatch):
    def walk_atoms(instance, atoms, *, steps):
        while not steps:
            pass
        return walk.walk_atoms(instance, atoms, steps=steps)

    monkeypatch.setattr(watching, "_STALLED_SECONDS", 0.05)
    run = solve(TRIANGLE, stages=walk_atoms)
    sweep = map_epsilon_and_walk(run, Budget(1), epsilons=[1], walk_lengths=[0, 2])
    assert "walk_atoms (the walk stage) was still running" in sweep.faults[1, 0]
    assert sweep.missing == 1


def test_the_baselines_show_the_users_rounding_beside_the_papers(with_file):
    run = with_file(SINGLES)
    study, alone = run_baselines(run, Budget(), seeds=[0, 1]), TOUR.cost(Partition(range(TOUR.n)))
    assert study["paper"].costs == {seed: solve(TOUR, seed=seed).rounding.cost for seed in (0, 1)}
    assert (study["own"].name, study["own"].costs) == ("Your rounding", {0: alone, 1: alone})
    sentence = (
        f"Over 2 seeds your rounding averages {alone:.4g}, and the paper's answer {study['paper'].mean:.4g}."
    )
    assert study_sentences.baselines(study) == sentence
    assert run_baselines(reopened(run), Budget(), seeds=[0, 1])["own"].costs == {0: alone}


def test_the_baselines_blame_a_rounding_that_raises_on_some_seeds():
    calls = iter([1, 0, 1])

    def round_solution(instance, solution, rng, *, count, budget=None):
        return Partition([1 // next(calls)] * instance.n)

    run = solve(TRIANGLE, stages=round_solution)
    study = run_baselines(run, Budget(), seeds=[0, 1, 2])
    assert study_sentences.baseline_notices(run, study) == []
    [notice] = study_sentences.baseline_faults(study)
    assert notice.startswith("Your code failed on 1 seed, on seed 1.")
    assert "round_solution (the rounding stage) raised ZeroDivisionError" in notice
    assert (list(study["own"].costs), list(study["paper"].costs)) == ([0, 2], [0, 1, 2])


def test_a_comparison_says_when_the_code_has_changed(with_file):
    def sentence(*runs):
        return study_sentences.comparison(compare_runs(*runs))

    first, again = with_file(SINGLES), with_file(SINGLES)
    changed = with_file(SINGLES.replace("range(instance.n)", "[0] * instance.n"))
    assert sentence(first, again).startswith("The current run is the pinned one.")
    assert sentence(first, changed).startswith("With your code changed, the runs first differ at “Rounding”")
    assert "a run file does not hold" in sentence(reopened(first), changed)
