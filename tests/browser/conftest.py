"""A real server and a real Chromium, on loopback."""

import sys

import pytest
from browsing import QUIET, Explorer, serving
from playwright.sync_api import sync_playwright
from proxying import program


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving([sys.executable, "-m", "pwcc.explorer"], tmp_path_factory.mktemp("server")) as (url, _):
        yield url


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    """One profile for all tabs: with the scripts compiled and cached, a page loads in half the time."""
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"), executable_path=path, args=QUIET
        )
        yield chromium
        chromium.close()


@pytest.fixture
def app(browser, server):
    """A fresh tab. Any request to another host, script error or Streamlit exception fails the test."""
    explorer = Explorer(browser, server)
    yield explorer
    problems = explorer.problems()
    explorer.close()
    assert not problems
