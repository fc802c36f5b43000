"""What a site holds, and what becomes of its folder."""

import base64
import gzip
import json
import re

import pytest

from pwcc.core import InputError
from pwcc.demo_data import DEMOS
from pwcc.explorer.inputs.sliders import SLIDERS
from pwcc.explorer.publishing import plan, recording, site
from pwcc.explorer.state.address import query_of

SMALL = plan.plan_site(["triangle"], 1, {})
ONE_RUN = plan.Plan(
    SMALL.edition, SMALL.starts, (plan.Case(SMALL.cases[0].state, ("", "atoms"), SMALL.edition),)
)


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def published(tmp_path):
    site.publish(ONE_RUN, tmp_path / "site")
    return tmp_path / "site"


@pytest.mark.parametrize("demo", DEMOS)
def test_the_stops_include_every_case_that_the_text_names_in_every_combination(demo):
    cases = plan.plan_site([demo], 2, {}).cases
    queries, stops = {query_of(case.state) for case in cases}, cases[0].edition.stops
    assert {query_of(state) for state in plan.suggested(demo)} <= queries
    values = {tuple(slider.value(case.state.settings) for slider in SLIDERS.values()) for case in cases}
    assert {
        (b, t, e) for b in stops["beta"] for t in stops["walk_length"] for e in stops["epsilon"]
    } <= values
    assert min(map(len, stops.values())) >= 2


def test_equal_parts_are_stored_once(published):
    texts = (re.search(r', "(.*)"', path.read_text())[1] for path in published.glob("*/c*.js"))
    parts = [
        json.dumps(part) for text in texts for part in json.loads(gzip.decompress(base64.b64decode(text)))
    ]
    assert len(set(parts)) == len(parts) > 20


def test_no_control_that_needs_python_is_rendered():
    layers = recording.record(SMALL.cases[0])
    text = " ".join(part for layer in layers for part in layer.parts.values()).replace("&#34;", '\\"')
    assert set(re.findall(r'\\"do\\": ?\\"(\w+)', text)) == {"go", "change", "change_panels", "suggest"}
    assert not re.search("data-download|type=.{0,2}(file|text|checkbox)", text)


def test_publishing_again_replaces_the_site(published):
    before = files(published)
    site.publish(ONE_RUN, published)
    assert (len(files(published)), files(published).keys() & before.keys()) == (
        len(before),
        {min(before, key=str)},
    )


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(28, "No space left on device")], ids=type)
def test_a_publish_that_fails_leaves_what_was_there(published, error):
    def fail(done, _total):
        if done:
            raise error

    before = files(published)
    for folder in (published, published.with_name("new")):
        with pytest.raises(KeyboardInterrupt if isinstance(error, KeyboardInterrupt) else InputError):
            site.publish(ONE_RUN, folder, fail)
    assert (files(published), published.with_name("new").exists()) == (before, False)


@pytest.mark.parametrize("name", ["CNAME", "index.html", "pwcc-notes"])
def test_a_folder_that_holds_something_else_is_refused(published, name):
    (published / name).write_text("mine")
    before = files(published)
    with pytest.raises(InputError, match=f"holds {name}"):
        site.publish(ONE_RUN, published)
    assert files(published) == before
