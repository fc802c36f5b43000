"""`pwcc hunt`, `pwcc shrink`, and `--stages` on the other commands."""

import json

import pytest
from oracles import brute_force_optimum, enumerated_cluster_lp

from pwcc.core.formats import read_instance
from pwcc.core.hunting.search import Search

RAISES = "print('loading')\ndef round_solution(instance, solution, rng, *, count, budget=None):\n    return 1 / 0\n"
TIRING = """from pwcc.core.stages import walk
calls = iter(range(20))
def walk_atoms(instance, atoms, *, steps):
    next(calls)
    return walk.walk_atoms(instance, atoms, steps=steps)
"""
NOISY = """from pwcc.core.stages import walk
def walk_atoms(instance, atoms, *, steps):
    print("walking")
    return walk.walk_atoms(instance, atoms, steps=steps + 1)
"""


def test_a_hunt_reports_the_value_of_the_file_that_it_wrote(pwcc):
    code, out, _ = pwcc("hunt --maximize lp-gap --size 6 --seed 2 --time-limit 0.5 --output x.csv --json")
    report, written = json.loads(out), read_instance("x.csv")
    assert (code, report["vertices"], written.pseudometric) == (0, 6, True)
    optimum, bound = brute_force_optimum(written.signed), enumerated_cluster_lp(written.signed)
    assert report["value"] == pytest.approx(optimum / bound if optimum else 1)


def test_a_hunt_climbs_from_a_demo_or_a_file(pwcc):
    report = json.loads(pwcc("hunt --maximize lp-gap --from line-graph --time-limit 0.2 -o x.csv --json")[1])
    assert (report["vertices"], report["value"] >= 35 / 30) == (15, True)
    assert pwcc("hunt --maximize loss --from pairs.csv --size 4 --time-limit 0.2 -o y.csv")[0] == 0
    assert set(read_instance("y.csv").names) == {"Ann", "Bo", "007", "v1"}


def test_a_fault_in_mid_hunt_loses_nothing(pwcc, tmp_path):
    (tmp_path / "mine.py").write_text(TIRING)
    code, out, err = pwcc("hunt --maximize loss --stages mine.py -o x.csv --json")
    assert (code, json.loads(out)["vertices"], read_instance("x.csv").n) == (2, 8, 8)
    assert "mine.py, line 4: walk_atoms (the walk stage) raised StopIteration" in err


def test_a_shrink_writes_the_smallest_instance(pwcc):
    code, out, _ = pwcc("shrink tour --keep lp-gap --output x.csv")
    assert (code, read_instance("x.csv").names) == (0, ("r1", "r2", "r3", "r4", "r5"))
    assert "From 12 to 5 vertices" in out
    assert "No single vertex can go." in out


def test_ctrl_c_writes_the_best_so_far(pwcc, monkeypatch):
    def pressed(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Search, "estimate", pressed)
    code, out, _ = pwcc("hunt --maximize loss --output x.csv --json")
    assert (code, json.loads(out)["interrupted"], read_instance("x.csv").n) == (130, True, 8)


def test_what_a_stage_prints_stays_out_of_the_json(pwcc, tmp_path):
    (tmp_path / "mine.py").write_text(NOISY)
    code, out, err = pwcc("check tour --stages mine.py --json")
    report = json.loads(out)
    assert (code, report["first_broken_stage"], report["modified"]) == (1, "walk", ["walk"])
    assert report["stages"][2]["difference"]["vertices"] == ["b1", "b2"]
    assert "walking" in err
    assert json.loads(pwcc("solve tour --stages mine.py --json")[1])["modified"] == ["walk"]


def test_a_run_file_never_brings_code_back(pwcc, tmp_path):
    (tmp_path / "mine.py").write_text(NOISY)
    pwcc("solve tour --stages mine.py --save run.json")
    _, out, err = pwcc("solve run.json --json")
    assert (json.loads(out)["modified"], "walking" in err) == (["walk"], False)
    _, out, err = pwcc("solve run.json --json --seed 1")
    assert (json.loads(out)["modified"], "holds no code" in err) == ([], True)


def test_an_exception_is_shown_with_its_stage_and_line(pwcc, tmp_path):
    (tmp_path / "mine.py").write_text(RAISES)
    code, out, err = pwcc("solve tour --stages mine.py")
    assert (code, out) == (2, "")
    assert "mine.py, line 3: round_solution (the rounding stage) raised ZeroDivisionError" in err
    assert "return 1 / 0" in err
    assert json.loads(pwcc("check triangle --stages mine.py --json")[1])["first_broken_stage"] == "rounding"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("hunt --maximize cost", "The quantities are"),
        ("hunt --maximize loss --size 1", "size must be"),
        ("hunt --maximize loss --from pairs.csv --output pairs.csv", "is being read"),
        ("hunt --maximize loss --repair closure", "only to the file of --from"),
        ("shrink triangle --keep loss", "--at-least"),
        ("shrink pairs.csv --keep loss --output pairs.csv", "is being read"),
        ("solve tour --stages missing.py", "cannot be opened"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(pwcc, line, cause):
    code, out, err = pwcc(line)
    assert (code, out) == (2, "")
    assert cause in err
