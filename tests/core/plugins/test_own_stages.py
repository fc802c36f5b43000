"""A user's stage replaces the paper's, cannot touch the bound, and has its faults named."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from planted_bugs import planted

from pwcc.core import InputError, Parameters, Partition, StageError, solve
from pwcc.core.budget import Budget
from pwcc.core.pipeline import run_stages
from pwcc.core.plugins.stages import load_stages
from pwcc.core.plugins.table import FUNCTIONS, STAGES
from pwcc.core.saving.run_file import SavedRun, read_run_file, run_file_text
from pwcc.core.stages import coverage, relaxation, rounding, sampler
from pwcc.demo_data import load_demo

EXAMPLE = Path(__file__).parents[3] / "examples" / "pivot_rounding.py"
TOUR = load_demo("tour")


@pytest.fixture
def with_file(tmp_path):
    def run(text, **options):
        (tmp_path / "mine.py").write_text(text, encoding="utf-8")
        return solve(TOUR, stages=tmp_path / "mine.py", **options)

    return run


def reopened(run):
    return read_run_file(run_file_text(SavedRun(run)).encode(), "run.json").run


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.slow
def test_a_copy_of_a_stage_gives_the_same_numbers_but_never_the_theorem(name):
    parameters = Parameters(constants="paper", lp_method="bounded" if name == "relax_at_order" else "columns")
    parameters = replace(parameters, samples=50) if name == "relax_at_order" else parameters
    paper, mine = (solve(TOUR, parameters, stages=stages) for stages in (None, planted(name)))
    ours, theirs = mine.to_dict(), paper.to_dict()
    ours["stages"]["initial"]["method"] = "lp-pivot"
    assert ours["stages"] == theirs["stages"]
    assert ours["modified"] == [FUNCTIONS[name][0].key]
    assert not ours["theorem"]["applies"]
    assert "modified" in mine.guarantee
    assert mine.summary().startswith("Modified")
    assert "Paper's rounding" not in mine.summary()
    assert reopened(mine).to_dict() == mine.to_dict()


def test_the_worked_example_rounds_z_and_is_kept_in_a_run_file():
    run = solve(load_demo("line-graph"), stages=EXAMPLE)
    assert (run.modified, run.rounding.raced, len(run.rounding.costs)) == (("rounding",), False, 256)
    assert run.rounding.cost == run.rounding.costs.min() >= 35
    text = run_file_text(SavedRun(run))
    assert "one_try" not in text
    assert EXAMPLE.name not in text
    assert reopened(run).rounding.partition == run.rounding.partition
    assert not reopened(run).modification.code


def test_a_stage_cannot_touch_the_instance_the_bound_or_its_own_cost():
    def relax_by_columns(instance, atoms, admissible, budget, certificate=None):
        result = relaxation.relax_by_columns(instance, atoms, admissible, budget, certificate)
        object.__setattr__(certificate, "lower_bound", 99.0)
        instance.signed.setflags(write=True)
        instance.signed[:] = 0
        return replace(result, value=1.0)

    def round_solution(instance, solution, rng, *, count, budget=None):
        return replace(rounding.round_solution(instance, solution, rng, count=count), cost=0.0)

    paper, mine = solve(TOUR), solve(TOUR, stages=[relax_by_columns, round_solution])
    assert (mine.lower_bound, mine.cost, mine.rounding.cost) == (
        paper.lower_bound,
        paper.cost,
        paper.rounding.cost,
    )
    assert mine.relaxation.value == paper.relaxation.value
    assert "Your rounding gave its cost as 0; the true 12.0966 is shown." in mine.notes


def test_an_own_algorithm_3_that_calls_the_papers_draws_with_the_own_sampler():
    def sample_clusters(moments, atoms, rng, *, order, count, budget=None):
        return np.eye(len(atoms), dtype=bool)[rng.integers(len(atoms), size=count)]

    def construct_solution(*arguments):
        return coverage.construct_solution(*arguments)

    run = solve(TOUR, Parameters(samples=5), stages=[sample_clusters, construct_solution])
    assert run.coverage.samples.sets.sum(axis=1).max() == 1


def test_an_own_sampler_is_not_asked_for_more_draws_than_it_can_make():
    asked = []

    def sample_clusters(*arguments, count, **keywords):
        asked.append(count)
        return sampler.sample_clusters(*arguments, count=count, **keywords)

    run = solve(load_demo("chain"), Parameters(epsilon=0.05), stages=sample_clusters)
    assert asked == [100_000]
    assert any("widened" in note for note in run.notes)


@pytest.mark.parametrize(
    ("text", "stage", "line", "message"),
    [
        (
            "def walk_atoms(instance, atoms, *, steps):\n    x = 1\n    return x / 0",
            "walk",
            3,
            "raised ZeroDivisionError",
        ),
        ("import sys\ndef admit_pairs(*a, **k):\n    sys.exit(0)", "admissible", 3, "raised SystemExit"),
        (
            "\ndef construct_atoms(instance, initial, *, beta):\n    pass",
            "atoms",
            2,
            "it is None, not of type Atoms",
        ),
        (
            "from pwcc.core import *\ndef round_solution(*a, **k): return Partition([0])",
            "rounding",
            2,
            "has 1 vertices",
        ),
        (
            "import numpy\ndef admit_pairs(*a, **k): return numpy.eye(2) > 0",
            "admissible",
            2,
            r"shape \(2, 2\), not \(10, 10\)",
        ),
        (
            "def walk_atoms(instance): pass",
            "walk",
            1,
            r"must be a function of \(instance, atoms, \*, steps\)",
        ),
        ("walk_atoms = 3", "walk", None, "must be a function"),
        ("x = 1\ndef broken(:", None, 2, "SyntaxError"),
        ("\n\nimport no_such_module", None, 3, "ModuleNotFoundError"),
        ("def round_solutions(): pass", None, None, "Did you mean round_solution"),
        ("from pwcc.core.stages.walk import walk_atoms", None, None, "no stage function is defined"),
    ],
)
def test_a_fault_is_named_with_its_stage_and_line(with_file, text, stage, line, message):
    with pytest.raises(StageError, match=message) as caught:
        with_file(text)
    assert (caught.value.stage, caught.value.line) == (stage, line)
    assert caught.value.code == (text.split("\n")[line - 1].strip() if line else "")


@pytest.mark.parametrize("stages", ["missing.py", {"walk": print}, 3], ids=str)
def test_what_holds_no_stages_is_refused(stages):
    with pytest.raises(InputError, match=r"cannot be opened|no stage function"):
        solve(TOUR, stages=stages)


def test_a_cancellation_passes_through_an_own_stage():
    def cancel(progress):
        if progress.message.startswith("Rounding"):
            raise TimeoutError

    with pytest.raises(TimeoutError):
        solve(TOUR, stages=planted("round_solution"), progress=cancel)


def test_a_function_that_the_settings_leave_out_modifies_nothing():
    run = solve(TOUR, initial=Partition(range(12)), stages=planted("initial_clustering"))
    assert (run.modified, run.notes) == ((), ("Your initial_clustering is not used at these settings.",))


@pytest.mark.parametrize("name", ["initial_clustering", "walk_atoms", "sample_clusters", "round_solution"])
def test_new_code_is_never_served_an_old_result(name):
    stored, computed = {}, []

    def memory(stage, key, compute):
        if (stage, key) not in stored:
            computed.append(stage)
            stored[stage, key] = compute()
        return stored[stage, key]

    for stages in (None, planted(name), planted(name)):
        computed.clear()
        run = run_stages(TOUR, Parameters(), 0, Budget(), 60, memory=memory, stages=load_stages(stages))
    later = list(STAGES)[list(STAGES).index(FUNCTIONS[name][0].key) :]
    assert computed == [stage for stage in later if stage != "sampler"]
    json.dumps(run.to_dict(), allow_nan=False)
