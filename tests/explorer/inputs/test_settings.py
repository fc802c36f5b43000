"""Links and the cache."""

import tomllib
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest

from pwcc.core import Instance
from pwcc.explorer.inputs.cache import Cache
from pwcc.explorer.inputs.settings import Settings, from_query

EVERYTHING = {
    "demo": "planted",
    "size": "17",
    "groups": "3",
    "noise": "0.25",
    "generator_seed": "2",
    "constants": "paper",
    "epsilon": "0.125",
    "beta": "0.7",
    "walk_length": "0",
    "seed": "9",
    "kappa": "3.5",
    "order": "5",
    "samples": "77",
    "lp_method": "bounded",
    "lp_order": "4",
    "time_limit": "5.0",
    "u": "Zoë & co",
    "v": "007",
    "view": "tests",
    "witness": "1",
    "lesson": "walk",
    "step": "2",
    "draw": "3",
    "frame": "4",
    "figures": "leaves-20",
    "present": "1",
}


def test_every_setting_survives_a_link():
    settings, notices = from_query(EVERYTHING)
    assert EVERYTHING.keys() == {field.name for field in fields(Settings)}
    assert (settings.to_query(), notices) == (EVERYTHING, [])


@pytest.mark.parametrize(
    "bad",
    [
        {"epsilon": "7"},
        {"beta": "nan"},
        {"size": "99999"},
        {"seed": "x"},
        {"demo": "../pairs.csv"},
        {"file": "a.csv"},
    ],
    ids=str,
)
def test_a_bad_value_gives_a_notice_and_spoils_no_other(bad):
    settings, notices = from_query({**bad, "walk_length": "5"})
    assert settings == Settings(walk_length=5)
    assert len(notices) == 1
    assert next(iter(bad)) in notices[0]


def test_a_plain_streamlit_run_gets_the_same_private_settings_as_the_command():
    root = Path(__file__).parents[3]
    copy, source = (
        (root / name).read_text() for name in (".streamlit/config.toml", "explorer/streamlit.toml")
    )
    assert copy == source
    config = tomllib.loads(source)
    assert (config["server"]["address"], config["browser"]["gatherUsageStats"]) == ("127.0.0.1", False)


def test_the_cache_stays_within_its_bytes_and_keeps_what_is_used():
    cache, computed = Cache(1_000_000), []

    def fetch(key):
        return cache("test", key, lambda: computed.append(key) or np.zeros(20_000))

    for key in range(1, 30):
        fetch(0)
        fetch(key)
    assert cache.size <= 1_000_000
    assert computed.count(0) == 1
    fetch(1)
    assert computed.count(1) == 2


def test_the_cache_counts_what_a_result_has_grown_by_and_a_shared_array_once():
    cache, instance = Cache(), Instance(np.zeros((400, 400)))
    for key in range(5):
        cache("test", key, lambda: [instance])
    assert instance.signed.nbytes < cache.size < 1.2 * instance.signed.nbytes
    grown = instance.weights.nbytes + instance.positive.nbytes
    cache("test", "another", lambda: [instance])
    assert cache.size > instance.signed.nbytes + grown
