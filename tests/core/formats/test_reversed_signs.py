"""Columns whose yes, or whose high value, means that a pair belongs apart."""

import pytest
from readings import answers, pairs, read

from pwcc.core.formats import ChoiceNeeded

APART = {("a", "b"): 1, ("b", "c"): -1}
TOGETHER = {("a", "b"): -1, ("b", "c"): 1}


@pytest.mark.parametrize(
    "heading", ["conflict", "cannot_link", "non_match", "isDifferent", "not same", "enemy"]
)
@pytest.mark.parametrize(("no", "yes"), [("False", "True"), ("no", "yes"), ("0", "1")])
def test_a_heading_that_means_apart_is_asked_about(heading, no, yes):
    _, instances = answers(f"source,target,{heading}\na,b,{no}\nb,c,{yes}")
    assert list(map(pairs, instances[:2])) == [APART, TOGETHER]


def test_beside_weights_it_gives_their_signs_or_is_ignored():
    _, instances = answers("source,target,weight,negative\na,b,2,0\nb,c,3,1")
    assert [list(pairs(found).values()) for found in instances] == [[2, -3], [-2, 3], [2, 3]]


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight,conflict\na,b,1,True\nb,c,-1,True",
        "source,target,sign,conflict\na,b,+,True\nb,c,-,True",
        "source,target,in_same_team\na,b,True\nb,c,False",
    ],
)
def test_signs_that_are_settled_raise_no_question(text):
    reading = read(text)
    assert pairs(reading.instance) == APART
    assert not any("apart" in note for note in reading.notes)


def test_under_an_unknown_heading_the_reading_is_named_with_its_opposite():
    text = "source,target,flagged\na,b,False\nb,c,True"
    reading = read(text)
    assert pairs(reading.instance) == TOGETHER
    assert any("--sign-column -flagged" in note for note in reading.assumptions)
    assert pairs(read(text, sign_column="-flagged").instance) == APART


@pytest.mark.parametrize(
    ("text", "column", "expected"),
    [
        ("a,b,-\nb,c,+", "-3", APART),
        ("source,target,-x\na,b,-\nb,c,+", "-x", TOGETHER),
        (
            '{"nodes": [], "links": [{"source": "a", "target": "b", "cut": false}, '
            '{"source": "b", "target": "c", "cut": true}]}',
            "-cut",
            APART,
        ),
    ],
)
def test_a_minus_reverses_a_column_unless_it_is_part_of_the_heading(text, column, expected):
    assert pairs(read(text, sign_column=column).instance) == expected


@pytest.mark.parametrize("heading", ["non_match_probability", "cut_probability", "mismatch_score"])
@pytest.mark.parametrize("options", [{}, {"threshold": 0.5}])
def test_the_chance_of_being_apart_is_not_taken_for_a_similarity(heading, options):
    with pytest.raises(ChoiceNeeded) as caught:
        read(f"id_l,id_r,{heading}\na,b,.1\na,c,.2\nb,c,.9", **options)
    assert caught.value.choices[0].changes["values"] == "distance"


@pytest.mark.parametrize(
    "headings",
    [
        "non_match_probability,match_probability",
        "probability_0,probability_1",
        "class_0_probability,class_1_probability",
        "prior_probability,posterior_probability",
    ],
)
def test_of_two_probabilities_that_of_a_match_is_read(headings):
    text = f"id_l,id_r,{headings}\na,b,.25,.75\nb,c,1,0"
    assert pairs(read(text).instance) == {("a", "b"): 0.25, ("b", "c"): -0.5}


def test_two_probabilities_that_nothing_tells_apart_are_asked_about():
    _, instances = answers("id_l,id_r,probability_old,probability_new\na,b,.25,.75\nb,c,1,0")
    assert [pairs(found)["a", "b"] for found in instances] == [0.25, -0.25]


def test_words_for_signs_count_for_more_than_a_yes():
    text = "source,target,weight,significant,direction\na,b,1,False,positive\nb,c,1,True,negative"
    assert pairs(read(text).instance) == APART


def test_a_score_of_distance_is_a_distance():
    assert pairs(read("source,target,dist_score\na,b,1\nb,c,3", threshold=2).instance)["b", "c"] == -3
