"""Tables that lie near the border between two readings, on both sides of it."""

import io

import numpy as np
import pandas as pd
import pytest
from readings import answers, pairs, read

from pwcc.core import InputError
from pwcc.core.editing import Draft
from pwcc.core.formats import ChoiceNeeded, read_clustering
from pwcc.core.formats.graphs import gml

SQUARE = np.array([[0, 2, -1, 3], [2, 0, 4, -2], [-1, 4, 0, 5], [3, -2, 5, 0]])


def positive(instance):
    return {"-".join(pair) for pair, weight in pairs(instance).items() if weight > 0}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("who,whom\nAnn,Bo\nBo,Cy", {"Ann-Bo", "Bo-Cy"}),
        ("a,b\nc,d\nd,e\ne,f\nc,f", {"a-b", "c-d", "d-e", "e-f", "c-f"}),
        ("index,0,1\n3,7,8\n5,8,9\n9,9,7", {"7-8", "8-9", "7-9"}),
        ("p,q,edge_id\nA,B,4\nA,C,9\nB,C,11\nB,D,12\nA,D,20", {"A-B", "A-C", "B-C", "B-D", "A-D"}),
        ("p,q,effect\n0,1,4\n2,3,2\n4,5,-2\n6,7,3", {"0-1", "2-3", "6-7"}),
        ("a,b,w\n128,842,-5\n31,336,2\n643,653,3", {"31-336", "643-653"}),
        (".x,.y,selected\n1,2,TRUE\n2,3,FALSE", {"1-2"}),
        ("id_l,id_r,outcome\n1,2,match\n2,3,non-match\n3,4,match", {"1-2", "3-4"}),
        ("0,1\n1,2\n0,2", {"0-1", "1-2", "0-2"}),
        ("0 1 2\n1 2 -1\n2 3 5", {"0-1", "2-3"}),
        ("0,1,2\n0,2,-1\n1,2,3", {"0-1", "1-2"}),
        ("4 1\n4 3\n2 3", {"1-4", "3-4", "2-3"}),
        ("v1,v2", {"v1-v2"}),
        ("p,q,liking\n88,564,1\n88,800,-1\n507,800,1", {"564-88", "507-800"}),
        ("1.000e+00 1.200e+01 1", {"1-12"}),
        ("source,target\n1,2.0\n2,3.0\n4,", {"1-2", "2-3"}),
    ],
)
def test_plain_pairs_are_read_without_a_question(text, expected):
    assert positive(read(text).instance) == expected


@pytest.mark.parametrize(
    ("text", "options", "sizes"),
    [
        ("mentor,pupil\nAnn,Bo\nBo,Cy", {}, [3, 5]),
        ("Mentor,Pupil\nAnn,Bo\nBo,Cy\nCy,Di\nAnn,Di", {}, [4, 6]),
        ("0,1\n37,78\n78,90\n37,90", {}, [3, 5]),
        ("0,1\n4,2\n1,3\n2,3", {}, [4, 5]),
        ("0,1\n1,2\n1,3\n1,4\n2,3\n2,4\n3,4", {}, [4, 5]),
        ("0,1,2\n1,2,1\n1,3,-1\n2,3,1", {}, [3, 4]),
        ("x,y\nb,c\nb,d", {}, [3, 5]),
        ("0,1\n4,2\n3,3\n5,0", {"threshold": 2, "format": "points"}, [3, 4]),
        ("0\n17\n3\n9\n40", {"threshold": 2}, [4, 5]),
        ("0,1\n48,9\n49,43\n7,28", {"threshold": 20, "format": "points"}, [3, 4]),
    ],
)
def test_a_first_row_unlike_the_rest_is_asked_about(text, options, sizes):
    assert [instance.n for instance in answers(text, **options)[1]] == sizes


@pytest.mark.parametrize(
    "text",
    [
        "width,height\n8,6\n2,3\n4,7\n5,4\n3,7\n6,2",
        "height,age,weight\n79,172,52\n80,183,134\n156,36,98",
        "math,art\n2,2\n3,5\n5,5\n3,5\n1,3\n2,1",
        "V1,V2\n64,85\n87,69\n67,24\n21,96\n48,92\n68,48",
    ],
)
def test_whole_numbers_that_were_measured_are_not_taken_for_pairs(text):
    with pytest.raises(ChoiceNeeded, match="points"):
        read(text)


def test_a_column_of_distances_could_be_all_pairs_or_points_on_a_line():
    text = "1\n4\n5\n3\n4\n1"
    with pytest.raises(ChoiceNeeded, match=r"--format matrix for a condensed.*--format points"):
        read(text, threshold=2)
    assert read(text, threshold=2, format="points").instance.n == 6
    assert positive(answers(text, threshold=2, format="matrix")[1][0]) == {"1-2", "3-4"}
    assert positive(read("distance\n" + text, threshold=2).instance) == {"1-2", "3-4"}


@pytest.mark.parametrize(
    "text", ["1\n2\n10", "0\n1\n2\n10\n11\n12", "age\n30\n20\n25", "-4\n2\n1", "3\n1\n2\n2"]
)
def test_a_column_that_is_unlike_distances_holds_points(text):
    assert read(text, threshold=2).format == "points"


@pytest.mark.parametrize(
    "text", ["from,to,minutes\na,b,3\nb,c,40\nc,d,5", "a b 3.14159\nb c 40.1234\nc d 2.71828"]
)
def test_a_few_positive_values_that_nothing_explains_are_asked_about(text):
    assert [positive(found) for found in answers(text)[1]] == [{"a-b", "c-d"}, {"b-c"}, {"a-b", "b-c", "c-d"}]


def test_scores_of_all_ids_against_all_are_asked_about_as_two_datasets():
    text = ",,score\n0,0,1.0\n0,1,0.25\n1,0,0.75\n1,1,0.0"
    with pytest.raises(ChoiceNeeded, match="--bipartite"):
        read(text, threshold=0.5)
    assert positive(read(text, threshold=0.5, bipartite=True).instance) == {
        "left:0-right:0",
        "left:1-right:0",
    }


def test_a_question_about_the_winner_names_a_runner_up_that_can_be_read():
    with pytest.raises(ChoiceNeeded, match=r"distances or similarities.*pass --format points"):
        read("1,2,2\n4,2,4\n1,4,5", threshold=3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",0,1,2\n0,a,b,{'weight': 1}\n1,b,c,{'weight': -1}", "dictionaries"),
        ('{"source": {"0": "a"}, "target": {"0": "b"}}', "maps every node"),
        ('{"0": {"0": 1, "1": 1, "2": 2}, "1": {"0": 2, "1": 3, "2": 3}}', "maps every node"),
        ('{"nodes": [{"id": 1}], "adjacency": []}', "for each node"),
    ],
)
def test_what_only_resembles_a_graph_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_column_that_pandas_headed_with_a_digit_is_no_index():
    points = np.array([[6, 35], [26, 17], [6, 9], [23, 0]])
    weights = read(pd.DataFrame(points).to_csv(), threshold=20).instance.weights
    assert weights == pytest.approx(np.linalg.norm(points[:, None] - points, axis=2))


@pytest.mark.parametrize("names", [list("abcd"), [1, 2, 3, 4], [17, 30, 41, 99]])
@pytest.mark.parametrize(
    "write",
    [
        lambda frame: frame.reset_index(drop=True).to_csv(),
        lambda frame: frame.reset_index(names="name").to_csv(),
        lambda frame: frame.assign(name=frame.index).to_csv(index=False),
    ],
    ids=["numbered rows", "labels after row numbers", "labels last"],
)
def test_a_matrix_keeps_its_labels_wherever_they_stand(names, write):
    instance = read(write(pd.DataFrame(SQUARE, names, names))).instance
    assert (instance.names, instance.signed.tolist()) == (tuple(map(str, names)), SQUARE.tolist())


def test_names_without_a_heading_may_stand_last():
    assert pairs(read("p,q,\n0.5,1,a\n3.5,5,b", threshold=9).instance) == {("a", "b"): 5}


def test_a_spreadsheet_may_have_reformatted_the_0_above_a_stacked_matrix():
    assert pairs(read("level_0,level_1,0.0\na,a,1.0\na,b,-0.5\nb,b,1.0").instance) == {("a", "b"): -0.5}


def test_three_numbered_rows_of_a_symmetric_square_are_a_matrix():
    assert positive(read("0,0,4,0\n1,4,0,3\n2,0,3,0").instance) == {"0-1", "1-2"}


def test_a_stacked_matrix_is_read_from_merged_cells():
    workbook = io.BytesIO()
    pd.DataFrame(SQUARE, list("abcd"), list("abcd")).stack().to_excel(workbook)
    assert read(workbook.getvalue()).instance.signed.tolist() == SQUARE.tolist()


def test_edits_keep_the_order_that_a_list_of_labels_follows():
    draft = Draft(read(",c,a,b\nc,0,1,-1\na,1,0,2\nb,-1,2,0").instance)
    edited = draft.flip(0, 1).add_vertex("d").remove_vertex(1).instance
    assert edited.named(read_clustering(b"1\n2\n1", "labels", edited)) == [["a"], ["c", "d"]]
    assert Draft(read("c,a,1\na,b,-1").instance).flip(0, 1).instance.listing == ()


def test_gml_edges_may_change_their_form_midway():
    edges = [
        "source 0 target 1 weight 2",
        "source 0 target 2 weight -3",
        "source 0 target 3 weight 1e-05",
        "target 2 source 1 weight 4",
        'source 1 target 3 weight "5" graphics [ width 9 ]',
        "source 2 target 3 weight -6",
    ]
    text = (
        "graph [\n"
        + "".join(f"edge [ {edge} ]\n" for edge in edges)
        + "# edge [ source 7 target 8 weight 1 ]\n]"
    )
    assert list(pairs(read(text).instance).values()) == [2, -3, 1e-05, 4, 5, -6]


def test_gml_has_a_limit_on_entries_that_edges_of_one_form_do_not_count_towards(monkeypatch):
    monkeypatch.setattr(gml, "_MOST_ENTRIES", 20)
    assert read("graph [" + "edge [ source 0 target 1 ] " * 30 + "]").instance.n == 2
    with pytest.raises(InputError, match="more than 20 entries"):
        read("graph [" + "size 1 " * 30 + "]")
