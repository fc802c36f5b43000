import gzip
import json
from pathlib import Path

import pytest
from solver_cases import switch_off

from pwcc.core import pipeline
from pwcc.core.solvers.proving.price_route import PriceRoute


@pytest.mark.parametrize("name", ["proof.json", "proof.json.gz"])
def test_a_written_proof_verifies(pwcc, name):
    status, out, _ = pwcc(f"solve pairs.csv --json --proof {name}")
    assert (status, json.loads(out)["proof"]["optimal"]) == (0, True)
    data = Path(name).read_bytes()
    assert json.loads(gzip.decompress(data) if name.endswith("gz") else data)["version"] == 1
    assert pwcc(f"verify pairs.csv {name}")[:2] == (0, "cost 2\nlower_bound 2\noptimal true\n")
    verdict = json.loads(pwcc(f"verify pairs.csv {name} --json")[1])
    assert [verdict[key] for key in ("valid", "cost", "lower_bound", "optimal")] == [True, 2, 2, True]


def test_an_invalid_proof_exits_with_1_and_an_unreadable_file_with_2(pwcc):
    pwcc("solve pairs.csv --proof proof.json")
    Path("bad.json").write_text(
        json.dumps(json.loads(Path("proof.json").read_text()) | {"merges": [[0, 0, 1, 1]]})
    )
    status, out, _ = pwcc("verify pairs.csv bad.json")
    assert (status, "invalid at merges[0]" in out) == (1, True)
    assert json.loads(pwcc("verify pairs.csv bad.json --json")[1])["step"] == "merges[0]"
    assert pwcc("verify puzzle proof.json")[0] == 1
    for line in ("pairs.csv pairs.csv", "pairs.csv none.json", "none.csv proof.json"):
        assert pwcc(f"verify {line}")[:2] == (2, "")


def test_a_weaker_proof_is_written_and_called_so(pwcc, monkeypatch):
    switch_off(monkeypatch, PriceRoute)
    status, out, err = pwcc("solve line-graph --time-limit 0.3 --proof proof.json")
    assert (status, "weaker bound" in err, "not verified optimal" in out) == (0, True, True)
    assert pwcc("verify line-graph proof.json")[1].endswith("optimal false\n")


def test_ctrl_c_still_leaves_a_valid_proof(pwcc, monkeypatch):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(pipeline, "solve_exact", interrupted)
    assert pwcc("solve pairs.csv --proof proof.json")[0] == 130
    assert pwcc("verify pairs.csv proof.json")[0] == 0


def test_a_run_file_is_verified_as_far_as_its_proof_goes(pwcc):
    pwcc("solve line-graph --proof proof.json --save run.json")
    status, out, err = pwcc("solve run.json")
    assert (status, "Verified: the clustering costs 35" in out, "as saved" in out + err) == (0, True, False)
    saved = json.loads(Path("run.json").read_text())
    saved["proof"]["parts"] = []
    Path("run.json").write_text(json.dumps(saved))
    status, _, err = pwcc("solve run.json")
    assert (status, "invalid at lower_bound" in err) == (2, True)
    saved["proof"]["lower_bound"] = "0"
    Path("run.json").write_text(json.dumps(saved))
    status, out, _ = pwcc("solve run.json")
    assert (status, "35, as saved" in out, "none costs less than 0" in out) == (0, True, True)
