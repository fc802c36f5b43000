"""Run files, LP files and snippets give back the run."""

import json
from dataclasses import replace
from pathlib import Path

import highspy
import pytest
from examples import EDGE_CASES, hostile_instance
from hypothesis import given, settings
from hypothesis import strategies as st

from pwcc.core import InputError, Parameters, Partition, solve
from pwcc.core.formats import read_bytes, read_clustering
from pwcc.core.generators import planted
from pwcc.core.saving.lp_file import lp_text
from pwcc.core.saving.run_file import SavedRun, is_run_file, read_run_file, run_file_text
from pwcc.demo_data import load_demo
from pwcc.explorer.exports.snippet import python_snippet
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.stage_pictures import STAGES

VERSION_1 = Path(__file__).parent / "run-version-1.json"
VERSION_2 = Path(__file__).parent / "run-version-2.json"

RUNS = {
    "tour": lambda: solve(load_demo("tour"), seed=3, exact=True),
    "paper": lambda: solve(load_demo("line-graph"), Parameters(constants="paper")),
    "bounded": lambda: solve(load_demo("tour"), Parameters(lp_method="bounded")),
    "aborted": lambda: solve(load_demo("tour"), Parameters(constants="paper", samples=3)),
    "names and a start": lambda: solve(hostile_instance(), initial=Partition([0, 1] * 4 + [2])),
    "counted": lambda: solve(load_demo("tour"), Parameters(epsilon=0.05)),
    "one vertex": lambda: solve(EDGE_CASES["one vertex"]),
    "out of time": lambda: solve(planted(60, 4, 0.3), time_limit=0.001),
}


def pictures(run):
    drawing = Drawing.of(run)
    return [picture.figure(drawing).json for stage in STAGES for picture in stage.pictures]


@pytest.mark.parametrize("make", RUNS.values(), ids=RUNS)
def test_a_run_file_reopens_with_the_same_numbers_and_pictures(make):
    saved = SavedRun(make(), "pairs.csv", ("A note.",))
    data = run_file_text(saved).encode()
    opened = read_run_file(data, "run.json")
    assert is_run_file(data)
    assert replace(opened, run=saved.run) == saved
    assert opened.run.to_dict() == saved.run.to_dict()
    assert pictures(opened.run) == pictures(saved.run)


def test_a_run_file_is_recognised_after_an_editor_has_rewritten_it():
    data = json.dumps(json.loads(VERSION_1.read_text()), indent=2, sort_keys=True).encode("utf-16")
    assert is_run_file(data)
    assert read_run_file(data, "run.json").run.seed == 3


def test_a_file_of_format_version_1_opens_whole():
    run = read_run_file(VERSION_1.read_bytes(), VERSION_1.name).run
    assert (run.seed, run.parameters.epsilon, run.parameters.samples, run.optimal) == (3, 0.4, 200, True)
    assert run.clusters[:2] == [["a1", "a2", "a3"], ["b1", "b2", "b3", "b4"]]
    assert (run.relaxation.value, run.rounding.cost) == pytest.approx((10.89665, 12.09665))
    assert len(pictures(run)) == 18


def test_a_file_of_format_version_2_keeps_its_counted_draws_and_own_stage():
    run = read_run_file(VERSION_2.read_bytes(), VERSION_2.name).run
    assert (run.modified, run.coverage.samples.count, run.optimal) == (("walk",), 1_097_783, True)
    assert run.rounding.cost == pytest.approx(9.2117749)


def test_a_file_of_format_version_3_keeps_its_sign_rule_clustering_and_proof():
    saved = read_run_file(VERSION_2.with_name("run-version-3.json").read_bytes(), "run")
    assert (saved.points.threshold, saved.points.columns, saved.points.metric) == (
        4,
        ("x", "y", "z"),
        "manhattan",
    )
    assert (saved.clustering, saved.run.cost, saved.run.bound_verified) == (Partition([0, 0, 1, 1]), 3, True)


def test_bare_labels_follow_the_rows_of_the_original_file_or_are_refused():
    instance = read_bytes(b",c,a,b\nc,0,1,-1\na,1,0,2\nb,-1,2,0", "square.csv").instance
    opened = read_run_file(run_file_text(SavedRun(solve(instance), "")).encode(), "run.json").run.instance
    assert opened.named(read_clustering(b"1\n2\n1", "labels", opened)) == [["a"], ["b", "c"]]
    older = read_run_file(VERSION_1.read_bytes(), VERSION_1.name).run.instance
    with pytest.raises(InputError, match="no clear order"):
        read_clustering(b"1\n2\n" * 6, "labels", older)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:-300], "cut short"),
        (lambda text: text.replace('"version": 1', '"version": 99'), "format version 99"),
        (lambda text: text.replace('"best"', '"other"'), "no entry 'best'"),
        (lambda text: text.replace('"lower_bound": 10.', '"lower_bound": 99.'), "lower bound exceeds"),
        (lambda text: text.replace('"shape": [12, 12]', '"shape": [12, 11]'), "wrong type or shape"),
        (lambda _: "[1, 2]", "no run file"),
    ],
)
def test_a_damaged_run_file_is_refused_with_the_cause(damage, message):
    with pytest.raises(InputError, match=message):
        read_run_file(damage(VERSION_1.read_text()).encode(), "run.json")


@settings(max_examples=300)
@given(st.data(), st.sampled_from([None, -1, 0, 10**30, 1.5, "x", [], {}, [[]], True]))
@pytest.mark.slow
def test_any_changed_entry_gives_a_run_or_a_clear_error(data, value):
    document = holder = json.loads(VERSION_1.read_text())
    while True:
        key = data.draw(st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder))))
        if not (isinstance(holder[key], dict | list) and holder[key] and data.draw(st.integers(0, 4))):
            break
        holder = holder[key]
    holder[key] = value
    try:
        outcome = read_run_file(json.dumps(document).encode(), "run.json").run.summary()
    except InputError as error:
        outcome = str(error)
    assert outcome.startswith(("Instance", "run.json: "))


@pytest.mark.parametrize("name", ["tour", "paper", "bounded", "names and a start", "one vertex"])
def test_the_lp_file_solves_to_the_relaxations_value(name, tmp_path):
    run, solver = RUNS[name](), highspy.Highs()
    (tmp_path / "model.lp").write_text(lp_text(run), encoding="ascii")
    solver.silent()
    assert solver.readModel(str(tmp_path / "model.lp")) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(run.relaxation.value, abs=1e-6)


@pytest.mark.parametrize(
    ("make", "chosen"),
    [
        (RUNS["tour"], Settings(demo="tour")),
        (RUNS["paper"], Settings(demo="line-graph")),
        (RUNS["names and a start"], Settings(demo="own")),
        (lambda: solve(planted(15, 2, 0.3, 7), Parameters(kappa=3.5)), Settings("planted", 15, 2, 0.3, 7)),
    ],
)
def test_the_snippet_reproduces_the_run(make, chosen):
    run, names = make(), {}
    exec(python_snippet(run, chosen), names)
    assert names["run"].to_dict() == run.to_dict()
