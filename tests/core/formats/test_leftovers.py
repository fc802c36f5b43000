"""What a reading leaves over must not look like data, and a layout that no reading accounts for is not recognised."""

import itertools

import numpy as np
import pytest
from readings import answers, pairs, read

from pwcc.core import InputError, Instance, Partition
from pwcc.core.formats import ChoiceNeeded, clustering_csv

TRIANGLE = "ben cai 3\nana cai 2\nana ben -1"
SQUARE = np.array([[0, 1, -2, 3, 7], [1, 0, 4, 5, -8], [-2, 4, 0, 6, 9], [3, 5, 6, 0, -1], [7, -8, 9, -1, 0]])


@pytest.mark.parametrize("mark", [" ", ",", "\t"])
@pytest.mark.parametrize(("first", "weight"), [("eve fay 4", 4), ("eve fay -0.5", -0.5), ("7 8 2", 2)])
def test_a_blank_line_does_not_make_the_first_pair_a_title(first, weight, mark):
    found = pairs(read(f"{first}\n\n{TRIANGLE}".replace(" ", mark)).instance)
    assert found[tuple(first.split()[:2])] == weight


@pytest.mark.parametrize("text", [f"X9 Y9 4\n\n{TRIANGLE}", "eve fay 5\n1 2 3\n2 3 2\n1 3 -1"])
def test_a_first_pair_unlike_the_others_is_asked_about(text):
    assert [instance.n for instance in answers(text)[1]] == [3, 5]


@pytest.mark.parametrize("title", ["Results for 2020", "Experiment number 3", "Signed Network 1999"])
def test_a_phrase_that_ends_in_a_number_is_a_title(title):
    assert read(f"{title}\n\n{TRIANGLE}").instance.names == ("ana", "ben", "cai")


@pytest.mark.parametrize(
    "names", [list("abcde"), ["10", "20", "30", "40", "50"], [f"gi|{i}|p {i}" for i in range(5)]]
)
@pytest.mark.parametrize("mark", [" ", "\t"])
def test_a_cost_matrix_keeps_its_names_and_every_pair(names, mark):
    rows = [mark.join(map(str, SQUARE[u, u + 1 :])) for u in range(4)]
    instance = read("\n".join(["5", *names, *rows])).instance
    assert (instance.names, instance.signed.tolist()) == (tuple(names), SQUARE.tolist())


def test_a_cost_matrix_that_was_cut_short_is_refused():
    with pytest.raises(InputError, match="holds 6 weights after this number, but here are 5"):
        read("4\na\nb\nc\nd\n1 2 -3\n4 5")


@pytest.mark.parametrize("labels", ["abcde", "12345", None])
@pytest.mark.parametrize(("size_line", "width"), [(["5"], 2), (["5"], 4), ([], 4)])
@pytest.mark.parametrize("lower", [False, True])
def test_a_row_may_wrap_over_several_lines(labels, size_line, width, lower):
    rows = [[*(labels or "")[u : u + 1], *map(str, SQUARE[u, : u + 1 if lower else 5])] for u in range(5)]
    lines = [" ".join(row[start : start + width]) for row in rows for start in range(0, len(row), width)]
    instance = read("\n".join([*size_line, *lines])).instance
    assert (instance.names, instance.signed.tolist()) == (tuple(labels or "12345"), SQUARE.tolist())


def test_a_matrix_may_be_printed_in_blocks_of_columns():
    names, lines = "abcde", []
    for block in (slice(0, 3), slice(3, 5)):
        lines += [
            " ".join(names[block]),
            *(" ".join(map(str, [name, *row[block]])) for name, row in zip(names, SQUARE, strict=True)),
        ]
    assert read("\n".join(lines)).instance.signed.tolist() == SQUARE.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "person,chess,choir,golf\nana,0,1,0\nben,1,0,1\ncai,0,1,0",
        "chess choir golf\nana 0 1 0\nben 1 0 1\ncai 0 1 0",
        ",e1,e2,e3\np1,1,-1,1\np2,-1,1,1\np3,1,1,1",
    ],
)
@pytest.mark.parametrize("options", [{}, {"threshold": 0.5}, {"missing": -1}, {"values": "signed"}])
def test_rows_and_columns_without_a_common_label_are_asked_about(text, options):
    with pytest.raises(ChoiceNeeded, match="no label in common"):
        read(text, **options)


@pytest.mark.parametrize("header", [",An,Be,Ca", ",V1,V2,V3", ",1,2,3"])
def test_columns_may_shorten_or_count_the_labels_of_the_rows(header):
    assert read(f"{header}\nana,0,1,-1\nben,1,0,2\ncai,-1,2,0").instance.names == ("ana", "ben", "cai")


@pytest.mark.parametrize("links", ["*Edges\n1 3 1\n2 3 -1\n2 4 2", "*Matrix\n1 0\n-1 2"])
def test_a_two_mode_network_is_read_only_on_request(links):
    _, [instance] = answers(f"*Vertices 4 2\n{links}")
    assert pairs(instance) == {("1", "3"): 1, ("2", "3"): -1, ("2", "4"): 2}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("source,target,weight,rho\na,b,.25,.5\nb,c,.0625,-.25", {}),
        ("source,target,weight,change\na,b,.5,.5\nb,c,.25,-.25", {"missing": -1}),
        (
            '{"links": [{"from": "a", "to": "b", "weight": 2, "r": 0.5}, '
            '{"from": "b", "to": "c", "weight": 1, "r": -0.25}]}',
            {},
        ),
    ],
)
def test_a_signed_column_beside_weights_without_signs_is_asked_about(text, options):
    signed, unsigned = answers(text, **options)[1]
    assert (pairs(signed)["b", "c"], pairs(unsigned)["b", "c"] > 0) == (-0.25, True)


@pytest.mark.parametrize(
    ("heading", "stray"), [("prob", "1.5"), ("match_probability", "-1"), ("score", "-99")]
)
def test_one_stray_value_does_not_turn_probabilities_into_weights(heading, stray):
    question, (cut, _) = answers(f"id1,id2,{heading}\n1,2,0.75\n2,3,0.25\n1,3,{stray}")
    assert "line 4" in question.fact
    assert pairs(cut)["2", "3"] == -0.25


@pytest.mark.parametrize("spelling", ["2e+05", "200000.0", "2.000000e+05"])
def test_a_number_that_a_program_spelled_in_two_ways_is_one_vertex(spelling):
    text = f"from,to,weight\n{spelling},1,3\n200000,2,-1\n1,2,1"
    assert read(text).instance.names == ("1", "2", "200000")
    assert read(text, ids="text").instance.n == 4


@pytest.mark.parametrize("spelling", ["0200000", "2e5"])
def test_other_spellings_of_a_number_are_asked_about_unless_the_ids_are_text(spelling):
    text = f"from,to,weight\n{spelling},1,3\n200000,2,-1\n"
    assert [instance.n for instance in answers(text)[1]] == [3, 4]
    assert read(f"{text}{spelling},200000,1").instance.n == 4
    assert read(f"{text}ana,1,1").instance.n == 5


def test_a_matrix_may_spell_a_number_in_two_ways():
    assert read(",9,1e+05\n9,0,-1\n100000,-1,0").instance.names == ("9", "100000")


@pytest.mark.parametrize(
    "text",
    [
        "a\nb\nc\nd\n1 2 -3\n4 5\n-6",
        "6 5 -2 -3 -1\n-7 3 -2 -4\n4 -1 -2\n2 -5\n3",
        "a,b,c,d\n1,2,-3\n4,5\n-6",
        "NAME: x\nTYPE: TSP\nDIMENSION: 5\nEDGE_WEIGHT_SECTION\n0 1 0 2 3\n0 9 9 8 0\n8 9 7 2 0\nEOF",
        "NAME : x\nTYPE : TSP\nDIMENSION : 3\nNODE_COORD_SECTION\n1 37 52\n2 49 49\n3 52 64\nEOF",
        "participant,card,group\np1,apple,1\np1,saw,2\np2,apple,1\np2,pear,2\np2,saw,2",
        "rater,item,pile\n1,apple,1\n1,pear,1\n1,saw,2\n2,apple,1\n2,pear,2\n2,saw,2",
        "interaction,label,weight\npp,a-b,1\npp,b-c,-1\npd,a-c,2\npd,c-d,2",
        "The quick brown fox\njumps over the lazy dog again\nand again",
        ">seq1\nACGT\n>seq2\nACGG",
        pytest.param("\n".join(f"{i} {i / 8} {i % 17}" for i in range(700)), id="700 rows of numbers"),
    ],
)
def test_a_layout_that_nothing_accounts_for_is_not_recognised(text):
    with pytest.raises(ChoiceNeeded, match="layout not recognised") as caught:
        read(text)
    for part in (text.partition("\n")[0], "source,target,weight", "--source-column"):
        assert part in str(caught.value)


@pytest.mark.parametrize("header", [False, True])
@pytest.mark.parametrize("names", ["abc", "123"])
def test_named_columns_work_in_any_position(header, names):
    a, b, c = names
    columns = {
        "p": [a, b, a],
        "q": [b, c, c],
        "r": ["1.5", "-2", "4"],
        "s": ["7", "9", "8"],
        "t": ["x", "y", "z"],
    }
    for order in itertools.permutations(columns):
        rows = [order] * header + list(zip(*map(columns.get, order), strict=True))
        named = [key if header and order[0] < "r" else order.index(key) + 1 for key in "pqr"]
        options = dict(zip(("source_column", "target_column", "weight_column"), named, strict=True))
        found = read("\n".join(map(",".join, rows)), **options).instance
        assert pairs(found) == {(a, b): 1.5, (b, c): -2, (a, c): 4}, order


def test_a_row_may_list_several_targets_after_its_relation():
    instance = read("a pp b c\nb pd d\ne", source_column=1, target_column=3, missing=0).instance
    assert (instance.n, pairs(instance)) == (5, {("a", "b"): 1, ("a", "c"): 1, ("b", "d"): 1})


def test_ends_that_share_no_name_give_way_to_columns_that_do():
    _, [instance] = answers("id,kind,regulator,gene,weight\n1,pp,a,b,1\n2,pp,b,c,-1\n3,pd,a,c,2")
    assert pairs(instance) == {("a", "b"): 1, ("b", "c"): -1, ("a", "c"): 2}


@pytest.mark.parametrize(
    "text",
    [
        "1,2,1\n2,3,NA\n1,3,-1",
        "u,v,weight\n1,2,1\n2,3,\n1,3,-1",
        "u,v,sign\n1,2,+\n2,3,NA\n1,3,-",
        "0 1 -1\n1 0 nan\n-1 nan 0",
        "3\n1 -1\nNA",
        "*Vertices 3\n*Edges\n1 2 1\n2 3 NA\n1 3 -1",
    ],
)
def test_with_missing_an_absent_value_is_an_unlisted_pair(text):
    with pytest.raises(ChoiceNeeded, match="--missing 0"):
        read(text)
    assert pairs(read(text, missing=-7).instance) == {("1", "2"): 1, ("1", "3"): -1, ("2", "3"): -7}


def test_with_missing_nan_in_an_array_is_an_unlisted_pair():
    matrix = [[0, 2, np.nan], [2, 0, -1], [np.nan, -1, 0]]
    assert Instance.from_numpy(matrix, missing=-7).signed[0].tolist() == [0, 2, -7]
    with pytest.raises(ChoiceNeeded, match="missing=0"):
        Instance.from_numpy(matrix)


@pytest.mark.parametrize("header", ["name,x,y\n", "city,x,y\n", ""])
def test_a_name_that_two_points_share_is_reported_and_costs_no_other_name(header):
    reading = read(f"{header}a,0,0.5\nb,1,1\na,5,5\nc,6,6", threshold=2)
    assert reading.instance.names == ("a (1)", "a (3)", "b", "c")
    assert any('"a" more than once' in note for note in reading.assumptions)


def test_points_without_names_are_written_in_the_order_of_their_rows():
    instance = read("x,y\n" + "\n".join(f"{20 - row}.5,0" for row in range(12)), threshold=2).instance
    together, rows = Partition([0] * 12), list(map(str, range(1, 13)))
    assert instance.named(together) == [rows]
    assert clustering_csv(instance, together).split()[1:] == [f"{row},1" for row in rows]
