"""Pajek, UCINET DL, GraphML, GML and node-link JSON."""

import json

import networkx as nx
import pytest
from readings import pairs, read

from pwcc.core import InputError

EXPECTED = {("Ann Lee", "Zoë"): 2, ("007", "Zoë"): -1e-05}
NAMES = ("007", "alone", "Ann Lee", "Zoë")
VERTICES = '% a comment\n*Network x\n*Vertices 4\n1 "Ann Lee"\n2 Zoë\n3 "007"\n4 alone\n'
LABELS = 'labels:\n"Ann Lee",Zoë\n007,alone\n'

FILES = {
    "pajek edges": VERTICES + "*Edges\n1 2 2 c Blue\n2 3 -1e-05",
    "pajek arcs and edges": VERTICES
    + "*ARCS\n1 2 2\n2 1 2\n*edges\n3 2 −0.00001\n*Partition p\n*Vertices 4\n1",
    "pajek matrix": VERTICES + "*Matrix\n0 2 0 0\n2 0 -1e-5 0\n0 -1e-5 0 0\n0 0 0 0",
    "pajek relations": VERTICES + '*Arcs :1 "like"\n*Arcs :2 "dislike"\n*Arcs\n1: 1 2 2\n2: 2 3 1e-5',
    "dl full": f"DL N=4\n{LABELS}DATA:\n0 2 0 0 2 0 -1e-5 0\n0 -1e-5 0 0 0 0 0 0",
    "dl lower half": f"dl n = 4, format = lowerhalf\ndiagonal absent\n{LABELS}data:\n2\n0 -1e-5\n0 0 0",
    "dl upper half": f"dl n 4\n{LABELS}format=uh\ndata:\n0 2 0 0\n0 -1e-5 0\n0 0\n0",
    "dl edge list": f"dl n=4 format=edgelist1\n{LABELS}data:\n1 2 2\n3 2 -1e-5",
    "dl embedded labels": "dl n=4 format=edgelist1\nlabels embedded:\ndata:\n"
    '"Ann Lee" Zoë 2\n007 Zoë -1e-5\nalone',
    "dl embedded in a matrix": 'dl n=4 labels embedded data:\n"Ann Lee" Zoë 007 alone\n'
    '"Ann Lee" 0 2 0 0\nZoë 2 0 -1e-5 0\n007 0 -1e-5 0 0\nalone 0 0 0 0',
    "dl stacked": f"DL\nN=4 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW {LABELS}COLUMN {LABELS}"
    "LEVEL LABELS:\nTRIBEPOS\nTRIBENEG\nDATA:\n0 2 0 0\n2 0 0 0\n0 0 0 0\n0 0 0 0\n"
    "0 0 0 0\n0 0 1e-5 0\n0 1e-5 0 0\n0 0 0 0",
    "gml by hand": 'Creator "x"\ngraph\n[\n node [ id 1 label "Ann Lee" ] node [ id 2 label "Zoë" ]\n'
    " node [ id 3 label 007 ] node [ id 9 label alone ] # remark\n edge [ source 1 target 2 value 2 ]\n"
    " edge [ source 2 target 1 value 2 ] edge [ source 2 target 3 value -1e-05 ] ]",
    "graphml with defaults and a nested graph": '<graphml><key id="w" for="edge" attr.name="Weight">'
    '<default>2</default></key><key id="n" for="node" attr.name="name"/><graph>'
    '<node id="n0"><data key="n">Ann Lee</data></node><node id="n1"><data key="n">Zoë</data></node>'
    '<node id="n2"><data key="n">alone</data><graph>'
    '<node id="n3"><data key="n">007</data></node></graph></node>'
    '<edge source="n0" target="n1"/><edge source="n3" target="n1"><data key="w">-1e-5</data></edge>'
    "</graph></graphml>",
    "d3 json": '{"nodes": [{"name": "Ann Lee"}, {"name": "Zoë"}, {"name": "007"}, {"name": "alone"}], '
    '"links": [{"source": 0, "target": 1, "value": 2, "sign": "+"}, '
    '{"source": 2, "target": 1, "value": 1e-5, "sign": -1}]}',
}
WRITERS = {
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "pajek": lambda graph: "\n".join(nx.generate_pajek(graph)),
    "json": lambda graph: json.dumps(nx.node_link_data(graph)),
}


@pytest.mark.parametrize("form", FILES)
def test_each_variant_of_a_format_gives_the_same_instance(form):
    instance = read(FILES[form]).instance
    assert instance.names == NAMES
    assert pairs(instance) == EXPECTED


@pytest.mark.parametrize("kind", WRITERS)
def test_what_networkx_writes_is_read_back(kind):
    graph = nx.Graph([(u, v, {"weight": float(weight)}) for (u, v), weight in EXPECTED.items()])
    graph.add_node("alone")
    reading = read(WRITERS[kind](graph))
    assert (reading.format, reading.instance.names, pairs(reading.instance)) == (kind, NAMES, EXPECTED)
    assert reading.instance.coordinates is None


@pytest.mark.parametrize(
    "text",
    [
        *(write(nx.path_graph(["1", "2", "3"])) for write in WRITERS.values()),
        "*Vertices 3\n*Edgeslist\n2 1 3",
        "dl n=3 format=nodelist1 data:\n2 1 3",
    ],
)
def test_a_plain_graph_gets_negative_unlisted_pairs_in_every_format(text):
    assert pairs(read(text).instance) == {("1", "2"): 1, ("2", "3"): 1, ("1", "3"): -1}


@pytest.mark.parametrize("kind", WRITERS)
def test_parallel_edges_with_different_weights_are_never_lost(kind):
    text = WRITERS[kind](nx.MultiGraph([("a", "b", {"weight": 1.0}), ("a", "b", {"weight": -3.0})]))
    with pytest.raises(InputError, match="--combine"):
        read(text)
    assert pairs(read(text, combine="sum").instance) == {("a", "b"): -2}


def test_relations_without_telling_names_are_for_the_user_to_choose():
    text = "dl n=3 nm=3 format=edgelist1 matrix labels: work,play,rivalry data:\n1 2 1\n!\n1 2 2\n!\n2 3 4"
    with pytest.raises(InputError, match=r'"work", "play", "rivalry".*--layers'):
        read(text)
    assert pairs(read(text, layers=("WORK", "2", "-rivalry")).instance) == {("1", "2"): 3, ("2", "3"): -4}


def test_pajek_coordinates_are_kept_and_shared_labels_told_apart():
    instance = read("*Vertices 2\n1 x 0.1 0.2\n2 x 0.3 0.4\n*Edges\n1 2 -1").instance
    assert instance.names == ("x (1)", "x (2)")
    assert instance.coordinates.tolist() == [[0.1, -0.2], [0.3, -0.4]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 2\n*Edges\n1 3 1", 'line 3: "3" is not the number of a declared vertex'),
        ("*Vertices 2\n*Edges\n1 2 nan", "line 3: .* NaN"),
        ("*Vertices 2\n*Matrix\n0 1 1", "needs 2 × 2 entries, but has 3"),
        ("dl n=2\ndata:\n0 1\n1", "fewer values"),
        ("dl n=2\ndata:\n0 1\n1 0\n5", "line 5: there are more values"),
        ("dl nr=2 nc=3 data:\n1 1 1\n1 1 1", "two-mode"),
        ("% bip unweighted\n1 1\n1 2", "two-mode"),
        ('{"nodes": [1], "links": [{"source": 1, "target": 2}]}', 'no node "2"'),
        ('{"links": [{"source": 1, "target": 2, "weight": Infinity}]}', r'edge 1 \("1", "2"\): .* infinite'),
        ('{"nodes": [1,]}', "line 1, column 1.: this is not valid JSON"),
        ("graph [ node [ id 1 ]", "GML cannot be read"),
        ("<?xml version='1.0'?><svg/>", "not GraphML"),
    ],
)
def test_a_bad_network_file_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("dl n=3 format=edgelist1 labels embedded data:\nAnn Bo 2\nBO Cy 3\nann Cy -4", ("Ann", "Bo", "Cy")),
        ("dl n=3 format=nodelist1 labels embedded data:\nAnn Bo Cy\nBO CY", ("Ann", "Bo", "Cy")),
        ("dl n=2 labels embedded data:\nAnn Bo\nANN 0 -1\nBO -1 0", ("Ann", "Bo")),
        ("dl n=3 format=edgelist1 labels embedded data:\nAnn Bo 2\nANN Bo -4", ("ANN", "Ann", "Bo")),
    ],
)
def test_dl_ignores_case_unless_its_count_says_otherwise(text, names):
    assert read(text).instance.names == names


@pytest.mark.parametrize("root", ["gexf", "graphml"])
def test_what_an_edges_own_tag_says_is_not_passed_over(root):
    nodes = '<node id="a"/><node id="b"/><node id="c"/>'
    edges = '<edge id="7" source="a" target="b" kind="ally"/><edge id="8" source="b" target="c" kind="foe"/>'
    assert pairs(read(f"<{root}><graph>{nodes}{edges}</graph></{root}>").instance) == {
        ("a", "b"): 1,
        ("b", "c"): -1,
    }
