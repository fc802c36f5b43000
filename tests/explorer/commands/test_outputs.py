import errno
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from pwcc.core.formats import read_instance
from pwcc.explorer.commands import hunt, request

pytestmark = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
HUNT = "hunt --maximize lp-gap --size 4 --time-limit 0.2 --json --output"


@pytest.fixture(autouse=True)
def own_temporary_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path_factory.mktemp("spare")))


@pytest.mark.parametrize("line", ["solve pairs.csv --clusters", "report pairs.csv --output", HUNT])
def test_a_folder_that_takes_no_file_is_refused_before_any_work(pwcc, monkeypatch, line):
    monkeypatch.delattr(request, "solve")
    monkeypatch.delattr(hunt, "hunt")
    status, out, err = pwcc(f"{line} /proc/out.csv")  # Not even root can write there.
    assert (status, out) == (2, "")
    assert "/proc/out.csv: cannot be written" in err


def test_a_failed_write_costs_neither_the_printed_result_nor_the_other_files(pwcc):
    status, out, err = pwcc("solve pairs.csv --json --clusters /dev/full --paid-pairs paid.csv")
    assert (status, json.loads(out)["cost"]) == (2, 2)
    assert Path("paid.csv").read_text().startswith("source,target")
    spare = err.splitlines()[-1].removesuffix(" instead.").rpartition("It is at ")[2]
    assert Path(spare).read_text().startswith("vertex,cluster")


def test_a_hunt_names_the_file_that_really_holds_its_instance(pwcc):
    status, out, _ = pwcc(f"{HUNT} /dev/full")
    assert status == 2
    assert read_instance(json.loads(out)["output"]).n == 4


def test_on_a_full_disk_the_old_file_stays_and_the_rows_are_shown(pwcc, monkeypatch):
    def fill_the_disk(path, data):
        path.write_text("half")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    Path("out.csv").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    status, _, err = pwcc("solve pairs.csv --clusters out.csv")
    assert (status, Path("out.csv").read_text()) == (2, "old")
    assert "vertex,cluster" in err
    assert sorted(path.name for path in Path().iterdir()) == ["out.csv", "pairs.csv"]


@pytest.mark.slow
def test_a_full_standard_output_gives_one_line_and_status_2():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "pwcc.explorer", "check", "triangle"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr == "pwcc: standard output cannot be written (No space left on device).\n"
