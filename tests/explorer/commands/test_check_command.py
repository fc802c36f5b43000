"""`pwcc check`, and the figures and text of the proof page."""

import json
from dataclasses import replace

import plotly.graph_objects as go
import pytest

from pwcc.core import Instance, solve
from pwcc.core.budget import Budget
from pwcc.core.checks import check_run
from pwcc.core.checks.witness import build_witness
from pwcc.demo_data import load_demo
from pwcc.explorer.commands.cli import main
from pwcc.explorer.commands.request import Request
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.studies.proof import case_figure, witness_figure
from pwcc.explorer.text import proof_text


def exit_code(*arguments):
    with pytest.raises(SystemExit) as stopped:
        main(["check", *arguments])
    return stopped.value.code


def test_a_file_is_checked_as_json(tmp_path, capsys):
    path = tmp_path / "pairs.csv"
    path.write_text("source,target,weight\na,b,3\na,c,4\nb,c,-5\n")
    assert exit_code(str(path), "--json", "--constants", "paper") == 0
    report = json.loads(capsys.readouterr().out)
    assert report["failed"] == []
    theorem = report["checks"][-1]
    assert (theorem["key"], theorem["status"]) == ("theorem-1.1", "holds")
    assert (theorem["comparisons"][0]["left"], theorem["comparisons"][0]["right"]) == (3, 7.5)


def test_a_missing_assumption_is_named_and_is_no_failure(capsys):
    assert exit_code("no-metric", "--details") == 0
    assert "Does not apply: the weights are no pseudometric. It is false here." in capsys.readouterr().out


def test_a_failing_statement_exits_with_1(monkeypatch, capsys):
    run = solve(load_demo("triangle"))
    monkeypatch.setattr(
        Request, "solve", lambda _: replace(run, relaxation=replace(run.relaxation, value=4.0))
    )
    assert exit_code("triangle") == 1
    assert "1 fails: Lemma 4.1" in capsys.readouterr().out


def test_names_stay_text_in_every_case_and_its_picture():
    tour = load_demo("tour")
    run = solve(Instance(tour.signed, [f"<img src={name}>" for name in tour.names], tour.coordinates))
    drawing, checks = Drawing.of(run), check_run(run)
    assert all("<img" not in proof_text.comparisons_html(check) for check in checks)
    figures = [case_figure(drawing, check.decisive.tightest) for check in checks if check.decisive.tightest]
    for figure in [*figures, witness_figure(drawing, build_witness(run, Budget()))]:
        assert all("<img" not in text for text in go.Figure(figure.spec).data[-1].hovertext)
