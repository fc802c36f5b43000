"""The app behind a real nginx, and whom it answers."""

import gzip
import http.client
import json
import sys
from pathlib import Path

import numpy as np
import pytest
from browsing import Explorer, Server
from playwright.sync_api import expect
from proxying import Nginx, location
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from pwcc.core import Instance
from pwcc.explorer.inputs.links import link_query
from pwcc.explorer.inputs.settings import OWN, Settings
from pwcc.explorer.inputs.source import Source
from pwcc.explorer.live.routes import files_url

ROOT = Path(__file__).parents[2]
FLAGS = ["--base-path", "/cc", "--allow-host", "class.example", "--max-time-limit", "5"]


@pytest.fixture(scope="module")
def hosted(tmp_path_factory):
    with Server([sys.executable, "-m", "pwcc.explorer", *FLAGS], tmp_path_factory.mktemp("hosted")) as server:
        yield server


def get(url, path, **headers):
    connection = http.client.HTTPConnection(url.removeprefix("http://"))
    connection.request("GET", path, headers={name.replace("_", "-"): text for name, text in headers.items()})
    response = connection.getresponse()
    return response.status, response.read()


def opens(url, path, origin):
    try:
        with connect(url.replace("http", "ws") + path, origin=origin, proxy=None):
            return True
    except InvalidStatus:
        return False


def use(app):
    """The socket, the sidebar, Plotly, the history and a download."""
    app.open(demo="tour").drag("epsilon", 0.2).choose("Instance", "One bad triangle").go("Atoms")
    assert app.page.url.startswith(f"{app.url}/atoms?demo=triangle&epsilon=")
    app.page.reload()
    expect(app.settle().page.locator(".js-plotly-plot")).to_have_count(1)
    saved = app.menu("Your data", "Share and export").download("Run file (.json)")
    assert json.loads(saved.read_text())["version"] >= 3
    assert not app.problems()


def test_it_works_behind_nginx_under_a_sub_path(browser, hosted, tmp_path):
    with Nginx(tmp_path, location("/cc/", hosted)) as nginx:
        app = Explorer(browser, f"{nginx.url}/cc")
        use(app)
        app.open(demo="triangle", time_limit=3600)
        expect(app.page.locator(".pwcc-notices")).to_contain_text("at most 5 s")
        assert app.query["time_limit"] == "5.0"
        assert not app.problems()
        app.close()


def test_the_longest_link_passes_nginx_and_can_be_copied_again(browser, hosted, tmp_path):
    upper = np.triu(np.random.default_rng(0).normal(size=(38, 38)), 1)
    source = Source(Instance(np.abs(upper + upper.T)), "<i>many</i>")
    with Nginx(tmp_path, location("/cc/", hosted)) as nginx:
        app = Explorer(browser, f"{nginx.url}/cc")
        query = link_query(source, Settings(OWN, time_limit=5.0))
        app.page.goto(f"{app.url}/share?{query}".ljust(8000, "&"))
        app.settle().page.evaluate("delete Navigator.prototype.clipboard")  # as over plain HTTP
        app.press("Copy link")
        assert app.page.evaluate("String(getSelection())").strip() == f"{app.url}/?{query}"
        expect(app.page.get_by_role("button", name="Copied")).to_be_visible()
        assert not app.problems()
        app.close()


def test_streamlit_run_works_behind_nginx_at_the_root(browser, tmp_path):
    command = [sys.executable, "-m", "streamlit", "run", str(ROOT / "explorer/app.py")]
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit/config.toml").write_bytes((ROOT / ".streamlit/config.toml").read_bytes())
    flags = "--server.headless=true", "--server.port"
    with Server(command, tmp_path, flags) as server, Nginx(tmp_path, location("/", server)) as nginx:
        app = Explorer(browser, nginx.url)
        use(app)
        app.close()
        assert get(server.url, "/", Host="other.example")[0] == 403


@pytest.mark.parametrize(
    ("blocked", "words"),
    [
        ("/mount.js", "scripts could not be loaded"),
        ("/live", "must pass on WebSockets"),
        ("/plotly.js", "draws the figures could not be loaded"),
    ],
)
def test_the_page_says_what_a_proxy_holds_back(browser, hosted, tmp_path, blocked, words):
    with Nginx(tmp_path, location("/cc/", hosted) + f"location ~ {blocked}$ {{ return 404; }}") as nginx:
        app = Explorer(browser, f"{nginx.url}/cc")
        app.page.goto(f"{app.url}/atoms?demo=triangle")
        expect(app.page.get_by_text(words)).to_be_visible()
        app.close()


@pytest.mark.parametrize(
    "path", ["/", "/_stcore/health", f"{files_url()}/js/mount.js", f"{files_url()}/download"]
)
def test_by_default_a_foreign_host_is_refused(server, path):
    status, text = get(server, path, Host="other.example")
    assert (status, b"--allow-host" in text) == (403, True)
    assert get(server, path, Host="localhost:1")[0] != 403


def test_only_the_allowed_names_are_answered(hosted):
    names = "class.example", "CLASS.example:443", "localhost", "class.example.other.example"
    assert [get(hosted.url, "/cc/", Host=name)[0] for name in names] == [200, 200, 200, 403]


@pytest.mark.parametrize("path", ["/cc/_stcore/stream", f"/cc{files_url()}/live"])
def test_both_sockets_open_only_for_the_explorers_own_pages(hosted, path):
    origins = hosted.url, "https://class.example", "https://other.example", "http://127.0.0.1:1", "null"
    assert [opens(hosted.url, path, origin) for origin in origins] == [True, True, False, False, False]


def test_another_site_gets_no_download(server):
    assert get(server, f"{files_url()}/download", Origin="https://other.example")[0] == 403


def test_plotly_is_compressed_and_only_for_pages_that_need_it(app, server):
    plain, packed = (get(server, f"{files_url()}/plotly.js", Accept_Encoding=how)[1] for how in ("", "gzip"))
    assert gzip.decompress(packed) == plain
    assert len(packed) < len(plain) / 3
    assert not app.open().page.evaluate("Boolean(window.Plotly)")


SAFARI = """
window.writes = 0;
for (const name of ["pushState", "replaceState"]) {
  const plain = History.prototype[name], times = [];
  History.prototype[name] = function (...given) {
    times.push(performance.now());
    window.writes = Math.max(window.writes, times.filter((time) => time > performance.now() - 30000).length);
    return plain.apply(this, given);
  };
}
"""
# Each change is answered before the next, as when a key is held down on a slider.
MANY_CHANGES = """async (scripts) => {
  const { listen, send, settled } = await import(scripts + "/js/connection.js");
  for (let turn = 1; turn <= 110; turn++) {
    send({ do: "change", settings: { epsilon: turn === 110 ? 0.9 : 0.3 + (turn % 2) / 10 } });
    await new Promise((done) => listen(() => settled() && done()));
  }
}"""


def test_the_history_is_never_written_faster_than_safari_allows(app):
    app.page.add_init_script(SAFARI)
    app.open(demo="triangle").page.evaluate(MANY_CHANGES, files_url())
    app.page.wait_for_function("location.search.includes('epsilon=0.9')")
    assert app.page.evaluate("window.writes") <= 100
