"""The less usual things that pandas, NumPy and networkx hand over."""

import io
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from readings import answers, pairs, read

from pwcc.core import InputError, Instance

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SIGNED = {("a", "b"): 2, ("a", "c"): 3, ("a", "d"): -2, ("b", "c"): 1, ("b", "d"): 4, ("c", "d"): -1}
EDGES = pd.DataFrame([(*pair, w) for pair, w in SIGNED.items()], columns=["source", "target", "weight"])
PAW = nx.Graph([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")])
PAW_PAIRS = {pair: 1 if PAW.has_edge(*pair) else -1 for pair in SIGNED}


def written(write, **attributes):
    graph, file = nx.Graph(), io.BytesIO()
    for pair, weight in SIGNED.items():
        graph.add_edge(*pair, **{name: value(weight) for name, value in attributes.items()})
    write(graph, file)
    return file.getvalue()


@pytest.mark.parametrize("write", [nx.write_multiline_adjlist, nx.write_pajek])
def test_an_attribute_of_signs_is_read(write):
    data = written(write, weight=abs, sign=lambda weight: str(np.sign(weight)))
    assert pairs(read(data).instance) == SIGNED


def test_a_multiline_list_has_distances_and_attributes_to_choose_from():
    data = written(nx.write_multiline_adjlist, distance=abs, mine=float)
    assert pairs(read(data, weight_column="mine").instance) == SIGNED
    near = {pair: abs(weight) * (1 if abs(weight) <= 2 else -1) for pair, weight in SIGNED.items()}
    assert pairs(read(data, threshold=2).instance) == near


def test_a_measure_that_pajek_has_no_place_for_is_reported():
    assert any('"distance"' in note for note in read(written(nx.write_pajek, distance=str)).assumptions)


def test_gml_may_hold_numpys_numbers():
    assert pairs(read(written(nx.write_gml, weight=np.float64)).instance) == SIGNED


@pytest.mark.parametrize("name", [None, "neighbours"])
def test_a_series_of_neighbours(name):
    assert pairs(read(pd.Series(nx.to_dict_of_lists(PAW), name=name).to_csv()).instance) == PAW_PAIRS


def test_a_frame_of_neighbours():
    frame = pd.DataFrame(nx.to_dict_of_lists(PAW).items(), columns=["node", "neighbours"])
    assert pairs(Instance.from_pandas(frame)) == PAW_PAIRS


@pytest.mark.parametrize("lists", [[["a", "b"], ["b", "c"], ["c", "a"]], [[0, 1], [1, 2], [2, 3], [0, 2]]])
def test_a_series_of_pairs_is_neither_neighbours_nor_names(lists):
    with pytest.raises(InputError):
        read(pd.Series(lists).to_csv())


def test_names_that_look_like_lists_can_be_kept():
    _, [instance] = answers('source,target,weight\na,"[1, 2]",1\nb,"[1, 2]",-1')
    assert set(instance.names) == {"a", "b", "[1, 2]"}


@pytest.mark.parametrize(
    "text",
    [
        EDGES.pivot_table(index="source", columns="target").to_csv(),
        "A title\n\n" + EDGES.pivot_table(index="source", columns="target").to_csv(),
        EDGES.pivot_table(index="source", columns="target", fill_value=0).to_string(),
        EDGES.pivot(index="source", columns="target", values="weight").reset_index().to_csv(),
        EDGES.set_index(["source", "target"]).unstack().to_csv(),
        EDGES.pivot(index="source", columns="target", values="weight").to_string(),
        EDGES[["weight", "source", "target"]].to_csv(index=False, header=False),
    ],
)
def test_pivots_and_weights_in_front(text):
    instance = read(text).instance
    assert (instance.names, pairs(instance)) == (tuple("abcd"), SIGNED)


@pytest.mark.parametrize("first", [0, 1])
def test_row_numbers_before_a_pivot_of_numbered_vertices(first):
    numbered = EDGES.replace(dict(zip("abcd", range(first, first + 4), strict=True)))
    text = numbered.pivot(index="source", columns="target", values="weight").reset_index().to_csv()
    assert list(pairs(read(text).instance).values()) == list(SIGNED.values())


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_a_comma_among_the_attributes_is_no_delimiter(delimiter):
    write = partial(nx.write_multiline_adjlist, delimiter=delimiter)
    data = written(write, weight=lambda weight: abs(weight) / 2, sign=lambda weight: weight // abs(weight))
    assert pairs(read(data).instance) == {pair: weight / 2 for pair, weight in SIGNED.items()}


def test_printed_arrays_are_no_names():
    with pytest.raises(InputError, match="holds lists"):
        read("source,target\na,\"<StringArray>\n['b', 'c']\nLength: 2, dtype: str\"")


def test_a_triangle_of_truth_values():
    text = ",a,b,c\nb,True\nc,True,True\nd,False,False,True"
    assert pairs(read(text).instance) == PAW_PAIRS


@pytest.mark.parametrize("heading", ["CustomerID", "user_id", "patientid", "cluster_kmeans", "y_true"])
def test_ids_and_labels_are_no_coordinates(heading):
    reading = read(f"{heading},age,income\n900,25,40\n17,26,41\n900,60,90\n17,61,91", threshold=5)
    assert reading.points.columns == ("age", "income")
    assert any(heading in note for note in reading.assumptions)


def test_a_pivot_in_a_workbook():
    EDGES.pivot(index="source", columns="target").to_excel(file := io.BytesIO())
    assert read(file.getvalue()).instance.names == tuple("abcd")


def test_a_square_of_truth_values_is_a_plain_graph():
    assert pairs(read((nx.to_pandas_adjacency(PAW) > 0).to_csv()).instance) == PAW_PAIRS


def test_masked_entries_are_unlisted_pairs_or_refused():
    masked = np.ma.masked_equal([[0, 2, 999], [2, 0, -1], [999, -1, 0]], 999)
    assert Instance.from_numpy(masked).signed[0].tolist() == [0, 2, 0]
    assert Instance.from_numpy(masked, missing=-5).signed[0].tolist() == [0, 2, -5]
    for make in (Instance, lambda points: Instance.from_points(points, threshold=1)):
        with pytest.raises(InputError):
            make(masked)


def test_a_clash_between_record_ids_names_two_datasets():
    text = "id_1,id_2,score\n0,1,.9\n0,2,.1\n1,0,.3\n1,2,.8\n2,0,.9"
    with pytest.raises(InputError, match="--bipartite"):
        read(text)
    assert read(text, bipartite=True, values="similarity").instance.n == 6


def test_advice_that_lists_keywords_keeps_its_words():
    with pytest.raises(InputError, match="label_column=, threshold= or neighbours="):
        Instance.from_pandas(pd.DataFrame({"x": [0.1, 2.3, 4.1, 0.7], "y": [1.5, 0.2, 3.3, 2.2]}))
