"""An instance in an address is the same instance, and a bad address says what is wrong."""

import base64
import json
import zlib
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from tabs import Tab

from pwcc.core import InputError, Instance, Partition
from pwcc.core.points import Points
from pwcc.explorer.commands.cli import main
from pwcc.explorer.inputs.links import link_query, read_link
from pwcc.explorer.inputs.settings import OWN, Settings
from pwcc.explorer.inputs.source import Source, demo_source
from pwcc.explorer.state import actions as do
from pwcc.explorer.state.address import query_of

PAIRS = "source,target,weight\n<b>Ann</b>,Bo & 李,2\nBo & 李,007,0.1\n<b>Ann</b>,007,-3\n"


def text_of(source):
    return parse_qs(link_query(source, Settings(OWN)))["instance"][0]


def dense(size):
    rng = np.random.default_rng(size)
    upper = np.triu(rng.normal(size=(size, size)) * 10.0 ** rng.integers(-99, 99, (size, size)), 1)
    names = [rng.bytes(8).hex() for _ in range(size)]
    return Source(Instance(upper + upper.T, names, rng.random((size, 2))), "dense")


def of_points(size, columns=2, **rule):
    values = np.random.default_rng(0).normal(size=(size, columns))
    names = tuple(f"Point number {place}" for place in range(size))
    points = Points(names=names, columns=tuple(map(str, range(columns))), values=values, **rule)
    return Source(points.instance, "points", points=points)


def with_random_signs(source):
    signs = np.triu(np.random.default_rng(1).choice([-1, 1], source.instance.signed.shape), 1)
    instance = source.instance
    return replace(
        source, instance=Instance(instance.weights * (signs + signs.T), instance.names, instance.coordinates)
    )


SOURCES = {
    "one vertex": Source(Instance([[0]]), "one"),
    "30 vertices": replace(
        dense(30), initial=Partition(np.arange(30) % 7), clustering=Partition(np.arange(30))
    ),
    "threshold": of_points(100, threshold=np.float64(0.7)),
    "neighbours": of_points(100, neighbours=5, metric="manhattan", standardize=True),
    "labels": of_points(100, labels=("a", "b") * 50),
    "edited signs": with_random_signs(of_points(100, threshold=1.0)),
    "four columns": of_points(40, 4, threshold=1.0, metric="angular"),
    **{name: demo_source(Settings(name)) for name in ("triangle", "tour", "showcase", "karate")},
}


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_a_link_holds_the_instance_to_the_bit_with_its_rule_and_clusterings(source):
    opened = read_link(text_of(source))
    assert opened.instance.fingerprint == source.instance.fingerprint
    assert (opened.title, opened.initial, opened.clustering) == (
        source.title,
        source.initial,
        source.clustering,
    )
    assert (opened.instance.listing, opened.notes) == (source.instance.listing, ("Opened from a link.",))
    if source.points:
        assert opened.points.instance.fingerprint == source.points.instance.fingerprint


def test_points_that_do_not_fit_are_left_out_and_a_large_instance_is_refused():
    wide = of_points(30, 60, threshold=11.0)
    opened = read_link(text_of(wide))
    assert (opened.instance.fingerprint, opened.points) == (wide.instance.fingerprint, None)
    with pytest.raises(InputError, match="Send a run file"):
        text_of(dense(45))


def test_a_link_of_the_first_version_keeps_opening():
    opened = read_link(
        "1.eJy1jEEKwkAMRWcprjxD1kFGtCBdeY_SxdhGG5hmyjQFpfTupgXBC_hJAp__8mdQ1khQggKChJ5GKCsIZu62DdQID5Yn5"
        "SGzqHFNcfFX8luaUm5Zgq5PmidCGJJR5mYL49TL1vYy9r02aZdp7FJsoTwfiwWBhZVDNMijx1O97N0ftXPu8L2m28-4DyMO"
        "Lm4"
    )
    assert opened.instance.signed.tolist() == [[0, 3, -4], [3, 0, -5], [-4, -5, 0]]
    assert (opened.points.threshold, opened.initial) == (3.5, Partition([0, 0, 1]))


def test_every_cut_and_every_changed_letter_is_noticed():
    text = text_of(dense(4))
    cut = [text[:length] for length in range(len(text))]
    changed = [f"{text[:at]}{'B' if text[at] == 'w' else 'w'}{text[at + 1 :]}" for at in range(len(text) - 1)]
    for bad in cut + changed:
        with pytest.raises(InputError, match="cut off or damaged"):
            read_link(bad)


def packed(header, numbers=b""):
    header = {"title": "t", "names": ["a", "b"], "fingerprint": ""} | header
    return (
        "1." + base64.urlsafe_b64encode(zlib.compress(json.dumps(header).encode() + b"\n" + numbers)).decode()
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2.AAAA", "later release"),
        ("1." + "A" * 8000, "more than 8,000 characters"),
        ("1.é", "damaged"),
        (packed({}, bytes(5_000_000)), "damaged"),
        (packed({"names": ["a"] * 501}), "damaged"),
        (packed({"initial": [0]}, bytes(8)), "damaged"),
        (packed({"names": ["a", "a"]}, bytes(8)), 'named "a"'),
        (packed({}, b"\xff" * 8), "finite weight"),
        (packed({"points": {"columns": ["x"]}}, bytes(24)), "one sign rule"),
    ],
    ids=range(9),
)
def test_a_bad_link_says_why_and_the_page_still_shows(text, words):
    tab = Tab("", f"demo=own&instance={text}")
    assert (tab.state.own, words in tab.state.notices[0]) == (None, True)


@given(st.binary(min_size=56, max_size=56), st.sampled_from(["euclidean", "angular", "hamming"]))
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_any_numbers_give_an_instance_or_an_input_error(numbers, metric):
    header = {"coordinates": True, "points": {"columns": ["x"], "neighbours": 3, "metric": metric}}
    try:
        assert read_link(packed(header, numbers)).instance.n == 2
    except InputError as error:
        said = str(error)
        assert "this link" in said


def test_share_gives_a_link_with_the_edits_and_the_address_bar_never_does_unasked():
    sender = Tab().open(PAIRS).do(do.Flip("007", "Bo & 李")).do(do.Change({"seed": 3}))
    sender.do(do.Go("atoms")).do(do.Go("share"))
    assert "instance=" not in query_of(sender.state)
    link = urlsplit(sender.html.select_one("pwcc-address")["href"])
    receiver = Tab("atoms", link.query).reload()
    assert (link.path, query_of(receiver.state)) == ("./atoms", link.query)
    assert receiver.view.run.to_dict()["stages"] == sender.view.run.to_dict()["stages"]
    assert receiver.source.instance.fingerprint == sender.source.instance.fingerprint
    assert "<b>Ann</b>" in receiver.do(do.Go("rounding")).text


def test_back_and_forward_move_between_a_link_and_its_edits():
    query = link_query(dense(4), Settings(OWN))
    tab = Tab("", query).do(do.RemoveVertex(dense(4).instance.names[0]))
    edited = query_of(tab.state)
    assert "instance=" not in edited
    assert [tab.do(do.Navigate("", each)).source.instance.n for each in (query, edited)] == [4, 3]
    assert len(tab.state.instances) == 1


@pytest.fixture
def link(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pairs.csv").write_text(PAIRS, encoding="utf-8")
    (tmp_path / "start.csv").write_text("a,1\nb,1\nc,2")

    def call(line):
        with pytest.raises(SystemExit):
            main(["link", *line.split()])
        return "".join(capsys.readouterr()[::-1]).splitlines()[-1]

    return call


def test_the_command_prints_an_address_for_the_run(link):
    start, _, query = link("pairs.csv --epsilon 0.3 --seed 4 --base https://example.org/cc").partition("?")
    tab = Tab("", query)
    assert (start, tab.state.settings.epsilon, tab.state.settings.seed) == ("https://example.org/cc/", 0.3, 4)
    assert (tab.source.title, tab.source.instance.n) == ("pairs.csv", 3)
    assert link("karate --beta 1") == "http://127.0.0.1:8501/?demo=karate&beta=1.0"
    started = Tab("", link("triangle --initial start.csv").partition("?")[2])
    assert started.view.run.initial.partition == Partition([0, 0, 1])
    assert "--base must be" in link("karate --base example.org")
