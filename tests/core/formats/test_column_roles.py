"""Which columns give the ends, the values and the signs, where the first that fits is the wrong one."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from readings import answers, pairs, read

from pwcc.core import InputError
from pwcc.core.formats import ChoiceNeeded

AB, BC, CD = ("Ann", "Bo"), ("Bo", "Cy"), ("Cy", "Di")
ALL_PAIRS = {(u, v): (u * v % 7 - 2.5) / 4 for u, v in combinations(range(1, 8), 2)}
NAMED = {(str(u), str(v)): value for (u, v), value in ALL_PAIRS.items()}


def chain(header, *cells):
    rows = [f"{u},{v},{cell}" for (u, v), cell in zip((AB, BC, CD), cells, strict=True)]
    return "\n".join([header, *rows])


@pytest.mark.parametrize("header", ["source,target,type", "state,partner,relation", ""])
@pytest.mark.parametrize(
    "words",
    [
        "must-link/cannot-link",
        "Agree/Disagree",
        "activation/inhibition",
        "together/apart",
        "alliance/rivalry",
        "linked/not linked",
    ],
)
def test_opposite_words_are_signs(header, words):
    yes, no = words.split("/")
    assert pairs(read(chain(header, yes, no, no)).instance) == {AB: 1, BC: -1, CD: -1}


def test_opposite_words_give_weights_their_signs():
    text = chain("source,target,weight,type", "2,attract", "3,repel", "4,attract")
    assert pairs(read(text).instance) == {AB: 2, BC: -3, CD: 4}


def test_a_third_word_beside_opposites_is_refused():
    with pytest.raises(ChoiceNeeded, match=r'the sign is "binding".*--sign-column none'):
        read(chain("source,target,type", "activation", "inhibition", "binding"))


@pytest.mark.parametrize("words", ["work/family", "directed/undirected", "friendship/cooperation"])
def test_two_other_words_are_kinds_of_ties_with_a_warning(words):
    one, other = words.split("/")
    reading = read(chain("source,target,type", one, other, one), missing=0)
    assert pairs(reading.instance) == {AB: 1, BC: 1, CD: 1}
    assert any("replace them by + and -" in note for note in reading.assumptions)


def test_two_unknown_words_under_a_heading_of_judgements_are_asked_about():
    question, [plain] = answers(chain("source,target,vote", "aye", "nay", "aye"), missing=0)
    assert "replace them by + and -" in str(question)
    assert pairs(plain) == {AB: 1, BC: 1, CD: 1}
    assert pairs(read(chain("source,target,vote", *"+-+")).instance) == {AB: 1, BC: -1, CD: 1}


@pytest.mark.parametrize(
    "text",
    [
        chain("source,target,is_match,confidence", "1,0.75", "0,1", "1,0.625"),
        chain("source,target,answer,probability", "agree,0.75", "disagree,1", "agree,0.625"),
    ],
)
def test_a_confidence_beside_answers_is_asked_about(text):
    assert [list(pairs(found).values()) for found in answers(text)[1]] == [
        [0.75, -1, 0.625],
        [1, -1, 1],
        [0.25, 0.5, 0.125],
    ]


@pytest.mark.parametrize("heading", ["pearson_r", "estimate"])
def test_a_probability_beside_signed_values_is_asked_about(heading):
    text = chain(f"source,target,{heading},prob", "0.5,0.25", "-0.25,0.75", "0.75,0")
    assert [list(pairs(found).values()) for found in answers(text)[1]] == [
        [0.5, -0.25, 0.75],
        [-0.25, 0.25, -0.5],
    ]


@pytest.mark.parametrize("header", ["label,probability", "label,match_probability", "jaro,probability"])
def test_a_probability_of_a_match_needs_no_question(header):
    text = chain(f"source,target,{header}", "1,0.75", "0,0.25", "0,1")
    assert pairs(read(text).instance) == {AB: 0.25, BC: -0.25, CD: 0.5}


@pytest.mark.parametrize("heading", ["travel_time", "time", "response_time"])
def test_a_time_is_the_value_that_a_threshold_divides(heading):
    text = f"a,b,{heading}\n" + "\n".join(f"{u},{v},{v - u}.5" for u, v in ALL_PAIRS)
    expected = {(str(u), str(v)): (v - u + 0.5) * (1 if v - u < 3 else -1) for u, v in ALL_PAIRS}
    found = read(text, threshold=3).instance if heading == "travel_time" else answers(text, threshold=3)[1][0]
    assert pairs(found) == expected


@pytest.mark.parametrize("header", ["maths,art", "score1,score2", "test_1,test_2", None])
@pytest.mark.parametrize("numbered", [False, True])
def test_two_columns_of_numbers_that_seldom_recur_are_not_taken_for_pairs(header, numbered):
    marks = np.random.default_rng(1).integers(20, 120, (30, 2))
    frame = pd.DataFrame(marks, columns=header and header.split(","))
    text = frame.to_csv(header=bool(header), index=numbered and bool(header), index_label="id")
    with pytest.raises(ChoiceNeeded, match="points"):
        read(text)
    assert read(text, format="points", threshold=20).instance.n == 30


def test_numbered_clusters_are_no_coordinate_but_a_sign_rule():
    text = "x,y,cluster\n0.5,0,0\n3.5,4,7\n0.5,4,0"
    assert pairs(read(text, threshold=3).instance) == {("1", "2"): -5, ("1", "3"): -4, ("2", "3"): 3}
    with pytest.raises(ChoiceNeeded) as caught:
        read(text)
    labelled = read(text, **caught.value.choices[0].changes).instance
    assert pairs(labelled) == {("1", "2"): -5, ("1", "3"): 4, ("2", "3"): -3}


def test_an_id_for_each_pair_is_no_end_wherever_it_starts():
    rows = [f"{1001 + i},{u},{v},{value}" for i, ((u, v), value) in enumerate(ALL_PAIRS.items())]
    assert pairs(read("\n".join(["dyad,a,b,net", *rows]), format="edges").instance) == NAMED


def test_all_pairs_of_numbered_variables_are_pairs_under_any_headings():
    rows = [f"{u},{v},pearson,50,{value},0.5" for (u, v), value in ALL_PAIRS.items()]
    text = "\n".join(["X,Y,method,n,r,p-unc", *rows])
    with pytest.raises(ChoiceNeeded, match="--weight-column r"):
        read(text)
    assert pairs(read(text, weight_column="r").instance) == NAMED


def test_without_a_heading_for_ids_the_field_with_most_values_names_the_records():
    text = "city_l,city_r,who_l,who_r,match_weight\nRome,Rome,Ann,Bo,2\nRome,Oslo,Bo,Cy,-1\nOslo,Oslo,Cy,Di,3"
    assert pairs(read(text).instance) == {AB: 2, BC: -1, CD: 3}


@pytest.mark.parametrize("names", [["Ann", "Bo", "Cy", "Di", "Ed"], [0, 1, 2, 3, 4]])
@pytest.mark.parametrize(
    "join", [list, *(lambda xs, m=m: m.join(map(str, xs)) for m in (";", ", ", "|", " "))]
)
@pytest.mark.parametrize(
    ("header", "index"), [(["node", "friends"], False), (["source", "target"], True), (False, False)]
)
def test_neighbours_may_stand_in_one_cell(names, join, header, index):
    lists = [[1, 2, 3], [0, 2], [0, 1], [0], []]
    frame = pd.DataFrame({"u": names, "v": [join([names[v] for v in found]) for found in lists]})
    instance = read(frame.to_csv(header=header, index=index)).instance
    assert instance.names == tuple(map(str, names))
    assert [np.flatnonzero(row).tolist() for row in instance.positive] == lists


def test_a_neighbour_needs_no_row_of_its_own():
    assert read("node,friends\na,x;y\nb,y;z\nc,x;z;w").instance.names == tuple("abcwxyz")
    assert len(pairs(read("source,target\na,b;c;d\nb,c\nc,d", missing=0).instance)) == 5


def test_names_with_commas_or_spaces_are_no_lists():
    assert read('source,target\nLee,"Lee, Ann"\nKim,"Kim, Bo"\nLee,"Kim, Cy"').instance.n == 5
    assert read("source,target\nAnn,Ann Lee\nLee,Bo Lee\nBo,Ann Lee").instance.n == 5


def test_lists_of_more_than_names_are_refused():
    with pytest.raises(InputError, match="more than names"):
        read("node,ties\na,\"[('b', 2), ('c', -1)]\"\nb,\"[('a', 2)]\"\nc,\"[('a', -1)]\"")
