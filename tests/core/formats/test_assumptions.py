"""What a file leaves open is either reported or asked."""

import logging

import pytest
from readings import pairs, read

from pwcc.core import InputError
from pwcc.core.formats import read_instance


def assumed(reading):
    return " ".join(reading.assumptions)


def test_unlisted_pairs_of_a_signed_file_have_weight_zero():
    reading = read("a,b,1\nc,d,-1")
    assert pairs(reading.instance) == {("a", "b"): 1, ("c", "d"): -1}
    assert "4 of 6 pairs are not listed: assumed to have weight 0" in assumed(reading)


@pytest.mark.parametrize("text", ["a b\nb c", "source,target\na,b\nb,c", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0"])
def test_unlisted_pairs_of_a_plain_graph_are_negative_unless_the_user_says_otherwise(text):
    reading = read(text)
    assert pairs(reading.instance) == {("a", "b"): 1, ("b", "c"): 1, ("a", "c"): -1}
    assert "1 of 3 pairs" in assumed(reading)
    assert "assumed negative with weight 1" in assumed(reading)
    assert pairs(read(text, missing=-0.5).instance)["a", "c"] == -0.5
    assert ("a", "c") not in pairs(read(text, missing=0).instance)


def test_a_listed_zero_is_not_a_missing_pair():
    assert pairs(read("a,b,0\nb,c,2", missing=-1).instance) == {("b", "c"): 2, ("a", "c"): -1}


def test_a_file_without_negative_pairs_is_said_to_have_one_optimal_cluster():
    assert "one cluster" in assumed(read("a,b,2\nb,c,3"))
    assert "one cluster" not in assumed(read("a,b,2\nb,c,-3"))


def test_isolated_vertices_are_kept_and_self_loops_dropped_with_a_note():
    reading = read("source,target,weight\nalone,,\na,b,-1\nloop,loop,5")
    assert reading.instance.names == ("a", "alone", "b", "loop")
    assert pairs(reading.instance) == {("a", "b"): -1}
    assert 'Dropped 1 self-loop, which no clustering pays for ("loop", line 4)' in assumed(reading)


def test_a_pair_given_again_with_an_equal_value_counts_once():
    assert pairs(read("a,b,2\nb,a,2.0\na,b,+2").instance) == {("a", "b"): 2}


@pytest.mark.parametrize(("combine", "expected"), [("sum", 1), ("mean", 0.5), ("min", -1), ("max", 2)])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ann,Bo,-1\nBo,Ann,2", r'line 2: "Ann" and "Bo" are \+2 here but -1 on line 1\. .*--combine'),
        (",Ann,Bo\nAnn,0,-1\nBo,2,0", r'line 3, column "Ann": .* asymmetric.*--combine'),
    ],
)
def test_different_values_for_a_pair_are_named_and_can_be_combined(text, message, combine, expected):
    with pytest.raises(InputError, match=message):
        read(text)
    assert pairs(read(text, combine=combine).instance) == {("Ann", "Bo"): expected}


def test_a_zero_opposite_a_weight_is_an_asymmetry():
    with pytest.raises(InputError, match="asymmetric"):
        read("0 1 2\n1 0 3\n0 3 0")


def test_names_that_differ_only_in_case_are_kept_apart_and_reported():
    reading = read("Ann,Bo,1\nann,Bo,-1")
    assert reading.instance.n == 3
    assert '"Ann", "ann"' in assumed(reading)


def test_nothing_is_repaired_unasked():
    text = "a,b,1\nb,c,1\na,c,-5"
    assert pairs(read(text).instance)["a", "c"] == -5
    repaired = read(text, repair="closure")
    assert pairs(repaired.instance)["a", "c"] == -2
    assert "lowers 1 of 3 weights, by up to 3: 42.9% of the total weight" in assumed(repaired)


def test_read_instance_passes_assumptions_on_as_warnings_and_the_rest_to_the_log(tmp_path, caplog):
    (tmp_path / "pairs.csv").write_text("a,b,1\nb,c,-1")
    with caplog.at_level(logging.INFO, "pwcc"), pytest.warns(UserWarning, match="1 of 3 pairs") as caught:
        read_instance(tmp_path / "pairs.csv")
    assert caught[0].filename == __file__
    assert "Read pairs.csv as an edge list" in caplog.text


def test_a_matrix_with_ones_of_both_signs_is_no_plain_graph():
    assert pairs(read(",a,b,c\na,0,1,0\nb,1,0,-1\nc,0,-1,0").instance) == {("a", "b"): 1, ("b", "c"): -1}


def test_a_zero_among_similarities_is_a_value_unless_missing_says_what_it_stands_for():
    text = ",a,b,c\na,1,0.75,0\nb,0.75,1,0.25\nc,0,0.25,1"
    assert pairs(read(text, threshold=0.5).instance)["a", "c"] == -0.5
    assert pairs(read(text, threshold=0.5, missing=-3).instance)["a", "c"] == -3


def test_a_negative_sign_beside_a_negative_weight_does_not_cancel_it():
    assert pairs(read("u,v,sign,weight\na,b,-,-2\nb,c,-,3").instance) == {("a", "b"): -2, ("b", "c"): -3}


def test_an_edge_that_lacks_the_weight_of_the_others_weighs_one():
    reading = read('{"links": [{"from": "a", "to": "b", "weight": -2}, {"from": "b", "to": "c"}]}')
    assert pairs(reading.instance) == {("a", "b"): -2, ("b", "c"): 1}
    assert "1 edge without a weight" in assumed(reading)
