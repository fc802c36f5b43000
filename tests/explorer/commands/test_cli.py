"""The command-line contract."""

import json
import re
import signal
import socket
import subprocess
import sys

import pytest

from pwcc.core import flow
from pwcc.core.formats import instance_csv
from pwcc.core.generators import planted


@pytest.mark.slow
def test_json_has_every_key_of_the_contract_and_nothing_else_on_standard_output(pwcc, tmp_path):
    command = [sys.executable, "-m", "pwcc.explorer", "solve", "pairs.csv", "--json"]
    result = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout)
    assert (result["cost"], result["lower_bound"], result["optimal"], result["pseudometric"]) == (
        2,
        2,
        True,
        True,
    )
    assert sorted(name for cluster in result["clusters"] for name in cluster) == ["007", "Ann", "Bo"]
    stages = result["stages"]
    assert stages["initial"].keys() >= {"clusters", "cost", "lp_value"}
    assert stages["atoms"].keys() >= {"clusters", "cost"}
    assert stages["rounding"].keys() >= {"clusters", "cost"}
    assert all(0 <= i < j < len(stages["atoms"]["clusters"]) for i, j in stages["admissible"]["pairs"])
    assert stages["relaxation"]["value"] <= stages["cluster_lp"]["value"]
    support = stages["cluster_lp"]["support"]
    assert sum(entry["mass"] for entry in support if "Bo" in entry["vertices"]) == pytest.approx(1)


def test_flags_reach_the_run(pwcc):
    line = "solve line-graph --json --constants paper --epsilon 0.25 --beta 0.04 --walk-length 300 --seed 4 --exact"
    code, out, _ = pwcc(line)
    result = json.loads(out)
    assert list(result["parameters"].values()) == ["paper", 0.25, 0.04, 300, 4]
    assert (code, result["lower_bound"], result["optimal"], result["theorem"]["applies"]) == (
        0,
        35,
        True,
        True,
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve missing.csv", "cannot be opened"),
        ("solve karat", "The demos are"),
        ("solve pairs.csv --epsilon 2", "epsilon must be"),
        ("solve pairs.csv --epsilon nan", "epsilon must be"),
        ("solve pairs.csv --seed -1", "seed must be"),
        ("solve pairs.csv --time-limit 0", "time_limit must be"),
        ("solve pairs.csv --constants theory", "theory"),
        ("solve penguins --lp-method bounded", "constraints"),
        ("solve pairs.csv --save pairs.csv", "is being read"),
        ("solve pairs.csv --clusters x.csv --paid-pairs x.csv", "two outputs"),
        ("report pairs.csv --output no/folder.html", "cannot be written"),
        ("missing.csv", "cannot be opened"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(pwcc, line, cause):
    code, out, err = pwcc(line)
    assert (code, out) == (2, "")
    assert cause in err


def test_a_port_in_use_is_named(pwcc):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _, err = pwcc(f"--no-browser --port {taken.getsockname()[1]}")
    assert code == 2
    assert "in use" in err


def test_a_saved_run_reopens_with_its_own_settings_unless_a_flag_changes_one(pwcc):
    _, first, _ = pwcc("solve tour --json --epsilon 0.3 --seed 5 --save run.json")
    assert pwcc("solve run.json --json")[1] == first
    assert (
        pwcc("solve run.json --json --beta 1")[1]
        == pwcc("solve tour --json --epsilon 0.3 --seed 5 --beta 1")[1]
    )


def test_an_own_clustering_can_start_the_run_and_be_scored(pwcc, tmp_path):
    (tmp_path / "mine.csv").write_text("vertex,cluster\nAnn,1\nBo,1\n007,1\n")
    result = json.loads(pwcc("solve pairs.csv --json --initial mine.csv --score mine.csv")[1])
    assert result["stages"]["initial"]["cost"] == result["score"]["cost"] == 3


def test_the_cost_is_explained_and_the_clusters_and_paid_pairs_are_written(pwcc, tmp_path):
    _, out, _ = pwcc("solve triangle --clusters c.csv --paid-pairs p.csv")
    assert "Its cost, 3, is the weight of 1 + pair that it cuts (3) and 0 − pairs that it joins (0)." in out
    assert (tmp_path / "c.csv").read_text().split() == ["vertex,cluster", "a,1", "b,2", "c,2"]
    assert (tmp_path / "p.csv").read_text().split() == ["source,target,weight,disagreement", "a,b,3,cut"]


@pytest.fixture
def edited(pwcc, tmp_path):
    """Saves the line graph's proven run, whose optimum is 35, and changes the file."""

    def edit(change):
        pwcc("solve line-graph --exact --save run.json")
        document = json.loads((tmp_path / "run.json").read_text())
        change(document)
        (tmp_path / "run.json").write_text(json.dumps(document))

    return edit


def test_a_cost_that_is_not_proven_optimal_points_to_the_exact_search(pwcc):
    assert "--exact would try" in pwcc("solve showcase")[1]
    assert "--exact would try" not in pwcc("solve showcase --exact")[1]


def test_an_edited_best_clustering_is_not_called_optimal(pwcc, edited):
    edited(lambda document: document.update(best=list(range(15))))
    _, out, err = pwcc("solve run.json")
    assert "cost 60 (not proven optimal" in out
    assert "35, as saved" in out
    assert "--exact proves it again" in err
    result = json.loads(pwcc("solve run.json --exact --json")[1])
    assert (result["cost"], result["optimal"]) == (35, True)


def test_a_saved_bound_is_proven_again_on_exact(pwcc, edited):
    edited(lambda document: document["exact"].update(lower_bound=34))
    assert json.loads(pwcc("solve run.json --json")[1])["optimal"] is False
    _, out, err = pwcc("solve run.json --exact")
    assert "cost 35 (proven optimal)" in out
    assert "as saved" not in out + err


def test_any_clustering_in_a_run_file_refutes_an_edited_bound(pwcc, edited):
    def change(document):
        document["best"] = document["exact"]["partition"] = list(range(15))
        document["exact"]["lower_bound"] = 60

    edited(change)
    assert "a lower bound exceeds the cost of a clustering" in pwcc("solve run.json")[2]


@pytest.mark.parametrize("stage", ["relax_by_columns", "round_solution"])
def test_ctrl_c_keeps_the_stages_that_were_finished(pwcc, monkeypatch, stage):
    whole, function, presses = json.loads(pwcc("solve karate --json")[1]), getattr(flow, stage), [1]

    def interrupted(*arguments, **keywords):
        if presses and presses.pop():
            raise KeyboardInterrupt
        return function(*arguments, **keywords)

    monkeypatch.setattr(flow, stage, interrupted)
    code, out, _ = pwcc("solve karate --json --save run.json")
    result = json.loads(out)
    assert (code, result["interrupted"], result["timed_out"]) == (130, True, False)
    assert (result["lower_bound"], result["stages"]["atoms"]) == (51, whole["stages"]["atoms"])
    assert pwcc("solve run.json --json")[:2] == (0, out)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_a_real_ctrl_c_during_the_proof_gives_the_best_so_far(tmp_path):
    (tmp_path / "hard.csv").write_text(instance_csv(planted(150, 4, 0.45)))
    command = [sys.executable, "-m", "pwcc.explorer", "solve", "hard.csv", "--exact", "--save", "run.json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as process:
        reported = next(line for line in process.stderr if "best cost" in line)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    cost, so_far = (
        float(re.search(r"cost ([\d,.]*\d)", text)[1].replace(",", ""))
        for text in (out.partition("Best so far")[2], reported)
    )
    assert process.returncode == 130
    assert cost <= so_far
    assert "Interrupted by Ctrl-C" in err
    assert (tmp_path / "run.json").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_during_the_imports_exits_quietly():
    code = (
        "import signal, sys\n"
        "from pwcc.explorer.__main__ import main\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "sys.addaudithook(lambda _, found: found[:1] == ('typer',) and signal.raise_signal(signal.SIGINT))\n"
        "main()"
    )
    done = subprocess.run([sys.executable, "-c", code, "--help"], capture_output=True, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (130, b"", b"")


def test_a_clustering_that_meets_the_bound_is_called_optimal(pwcc, tmp_path):
    (tmp_path / "pairs.csv").write_text("source,target,weight\na,b,0.7\nb,c,0.9\na,c,-0.1")
    (tmp_path / "mine.csv").write_text("vertex,cluster\na,1\nb,1\nc,1")
    assert "Your clustering costs 0.1, which is optimal." in pwcc("solve pairs.csv --score mine.csv")[1]


@pytest.mark.parametrize("command", ["", "explore", "solve", "check", "report"])
def test_help_shows_no_types_for_switches_and_breaks_no_word(pwcc, monkeypatch, command):
    monkeypatch.setenv("COLUMNS", "60")
    code, out, _ = pwcc(f"{command} --help")
    assert (code, "<bool>" in out, "…" in out) == (0, False, False)
    assert not command or {"semicolon,", "manhattan,", "--neighbors"} <= set(out.split())


def test_the_explorer_does_not_start_on_a_question_and_names_the_flags(pwcc, tmp_path):
    (tmp_path / "towns.csv").write_text(",a,b,c\na,0,1,9\nb,1,0,8\nc,9,8,0\n")
    code, _, err = pwcc("towns.csv --no-browser")
    assert code == 2
    assert "--values distance" in err


def test_a_scored_clustering_is_saved_with_the_run(pwcc, tmp_path):
    (tmp_path / "mine.csv").write_text("vertex,cluster\nAnn,1\nBo,1\n007,1\n")
    pwcc("solve pairs.csv --score mine.csv --save run.json")
    assert "Your clustering costs 3" in pwcc("solve run.json")[1]


@pytest.mark.parametrize(
    "flag",
    [
        "--host=",
        "--base-path=/a/../b",
        "--base-path=/a?b",
        "--allow-host=https://example.org",
        "--allow-host=example.org:80",
        "--max-time-limit=0",
        "--max-time-limit=nan",
    ],
)
def test_a_bad_flag_for_hosting_is_named(pwcc, flag):
    status, _, error = pwcc(f"--no-browser {flag}")
    assert (status, flag.partition("=")[0] in error) == (2, True)
