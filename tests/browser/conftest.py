"""A real server and a real Chromium, on loopback."""

import os
import shutil
import sys

import pytest
from browsing import QUIET, Explorer, serving
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving([sys.executable, "-m", "pwcc.explorer"], tmp_path_factory.mktemp("server")) as (url, _):
        yield url


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    """One profile for all tabs: with the scripts compiled and cached, a page loads in half the time."""
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        if os.environ.get("CI") == "true":
            pytest.fail("Chromium is not on PATH, and browser tests must run under CI.")
        pytest.skip("Chromium is not on PATH.")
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
