"""A short walk through the live app and a published site in Firefox."""

import subprocess
import sys

import pytest
from firefox import launch_firefox

from pwcc.explorer.render import render
from pwcc.explorer.state.address import navigate
from pwcc.explorer.state.model import State


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    with launch_firefox(tmp_path_factory.mktemp("firefox")) as tab:
        yield tab


@pytest.fixture(params=["live", "published"])
def home(request, tmp_path):
    if request.param == "live":
        return f"{request.getfixturevalue('server')}/"
    command = [sys.executable, "-m", "pwcc.explorer", "publish", "triangle", "--stops", "2", "-o", "site"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    return (tmp_path / "site/index.html").as_uri()


def test_sliders_pointing_replays_and_the_history_work(firefox, home):
    firefox.open(f"{home}?demo=triangle")
    firefox.until(
        "all('.pwcc-picture svg').length === 5 && document.documentElement.dataset.sidebar !== 'waiting'"
    )
    firefox.point(".pwcc-picture .dot", press=False)
    firefox.until("all('.pwcc-picture .pointed').length === 5")

    firefox.point(".pwcc-slider input[id$=beta]", 0.3, 0.6, 0.99)
    firefox.until("/beta=[12]/.test(location.search)")
    state = navigate(State(), "", firefox.value("location.search")[1:])
    numbers = {name: part for name, part in render(state).parts.items() if name.endswith("-number")}
    assert numbers
    assert {name: firefox.texts(f"[name={name}]")[0] for name in numbers} == numbers

    firefox.point(".pwcc-card a[href*=rounding]")
    firefox.until("all('pwcc-plot .main-svg').length > 0")
    firefox.point(".pwcc-tabs [data-action*=race]")
    firefox.point("[aria-label='Step forward']")
    firefox.until("location.search.includes('frame=2')")
    firefox.open(firefox.value("location.href"))
    firefox.until("all('.pwcc-counter')[0]?.textContent.startsWith('2 /')")
    firefox.until("all('pwcc-plot .main-svg').length > 0")

    firefox.value("history.go(-2)")
    firefox.until("all('.pwcc-picture svg').length === 5 && /beta=[12]/.test(location.search)")
    assert not firefox.errors
