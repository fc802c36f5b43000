import subprocess
import sys

from tabs import Tab


def with_proof():
    return Tab("share", "demo=line-graph").press("A proof that anyone can check")


def test_the_three_downloads_check_each_other_without_pwcc(tmp_path):
    tab = with_proof()
    assert "Verified: the clustering costs 35" in tab.text
    for label, name in {"Proof": "proof.json", "Instance": "pairs.csv", "Checker": "checker.py"}.items():
        (tmp_path / name).write_text(tab.download(label), encoding="utf-8")
    command = [sys.executable, "-I", "-S", "checker.py", "pairs.csv", "proof.json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout == "cost 35\nlower_bound 35\noptimal true\n"


def test_only_a_run_file_with_its_proof_is_called_verified():
    tab = with_proof()
    for label, verified in {"Run file with": True, "Run file (": False}.items():
        shown = "".join(map(str, Tab("share").upload(tab.download(label), "run.json").view.parts.values()))
        assert ("proof verifies the bound" in shown, "As saved" in shown) == (verified, not verified)
