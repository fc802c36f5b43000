"""Write-then-read, the order of rows, and arbitrary bytes."""

import csv
import io
import os
import re

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from readings import pairs, read

from pwcc.core import InputError, Instance, Partition
from pwcc.core.formats import clustering_csv, disagreements_csv, instance_csv, read_clustering
from pwcc.core.formats.common.options import CHOICES
from pwcc.core.instance import name_key, name_problem

pytestmark = pytest.mark.slow

seeded = settings(
    max_examples=int(os.environ.get("PWCC_EXAMPLES", 100)),
    derandomize=True,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

AWKWARD = [
    "007",
    "NA",
    "1e3",
    "Zoë",
    "=1+1",
    "-x",
    "@a",
    "'=b",
    "#c",
    "source",
    "target",
    " d ",
    "a;=b",
    "1",
    "Total",
]
names = st.one_of(
    st.sampled_from(AWKWARD), st.text("ab1.,;'\"=# \t\r\n*{}[]/", max_size=5), st.text(max_size=6)
)
weights = st.one_of(st.integers(-3, 3), st.floats(-1e150, 1e150), st.sampled_from([1.234, 1e9, 1e-9]))


@st.composite
def instances(draw):
    usable = names.filter(lambda name: not name_problem(name))
    chosen = draw(st.lists(usable, min_size=1, max_size=6, unique_by=name_key))
    upper = np.triu([[draw(weights) for _ in chosen] for _ in chosen], 1)
    return Instance(upper + upper.T, chosen)


def partitions(instance):
    return st.lists(st.integers(0, 3), min_size=instance.n, max_size=instance.n).map(Partition)


@seeded
@given(instances(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_a_written_instance_is_read_back_exactly(instance, encoding):
    again = read(instance_csv(instance).encode(encoding)).instance
    assert sorted(again.names) == sorted(instance.names)
    assert pairs(again) == pairs(instance)


@seeded
@given(instances(), st.data())
def test_a_written_clustering_is_read_back_exactly(instance, data):
    partition = data.draw(partitions(instance))
    assert read_clustering(clustering_csv(instance, partition).encode(), "f.csv", instance) == partition


@seeded
@given(instances(), st.data())
def test_no_written_name_is_a_formula_and_the_disagreements_add_up_to_the_cost(instance, data):
    partition = data.draw(partitions(instance))
    texts = [
        instance_csv(instance),
        disagreements_csv(instance, partition),
        clustering_csv(instance, partition),
    ]
    tables = [list(csv.reader(io.StringIO(text, newline="")))[1:] for text in texts]
    for cell in (cell for table in tables for row in table for cell in row[:2]):
        assert not re.match(r"[=+\-@\t\r]|007$|1e3$", cell)
    assert np.isclose(
        sum(abs(float(row[2])) for row in tables[1]), instance.cost(partition), rtol=1e-9, atol=0
    )


rows = st.tuples(st.sampled_from(["a", "B", "10", "9"]), st.sampled_from("abc9"), st.floats(-9, 9))


@seeded
@given(st.lists(rows, min_size=1, max_size=12), st.sampled_from(["sum", "mean", "min", "max"]), st.data())
def test_the_order_of_rows_does_not_change_the_instance(listed, combine, data):
    def fingerprint(order):
        text = "source,target,weight\n" + "".join(f"{u},{v},{weight}\n" for u, v, weight in order)
        return read(text, combine=combine).instance.fingerprint

    assert fingerprint(data.draw(st.permutations(listed))) == fingerprint(listed)


SAMPLES = [
    "source,target,sign,weight\na,b,+,1.5\nb,c,-,2\nd,,,\n",
    "# FromNodeId ToNodeId\n1 2 1\n2 3 -1\n",
    "% sym signed\n% 2 3 3\n1 2 1\n2 3 -1\n",
    "a b {'weight': 2}\nb c {'weight': -1}\n",
    ";a;b;c\na;0;1,5;-1\nb;1,5;0;2\nc;-1;2;0\n",
    "0 1 -1\n1 0 2\n-1 2 0\n",
    "name,x,y,kind\na,0,1,p\nb,2,3,q\nc,1,1,q\n",
    "3\n1 -1\n2\n",
    '*Vertices 3\n1 "a" 0 1\n2 b 1 1\n*Arcs :1 "x"\n1 2 -1\n*Edgeslist\n1 2 3\n'
    "*Matrix :2 neg\n0 1 1 1 0 1 1 1 0\n",
    "dl n=2 nm=2 format=lowerhalf diagonal absent\nlabels: a,b\nlevel labels: pos neg\ndata:\n1\n0\n",
    "dl n=3 format=edgelist1 labels embedded data:\na b 1\nb c -1\n",
    "dl n=2 labels embedded data:\na b\na 0 1\nb 1 0\n",
    'graph [ node [ id 1 label "a" graphics [ x 1 y 2 ] ] node [ id 2 ] '
    "edge [ source 1 target 2 weight 1 ] ]",
    '<graphml><key id="w" attr.name="weight"/><graph><node id="a"/><node id="b"/>'
    '<edge source="a" target="b"><data key="w">1</data></edge></graph></graphml>',
    '{"nodes": [{"id": "a", "pos": [1, 2]}, {"id": 2}], '
    '"links": [{"source": "a", "target": 2, "weight": -1}]}',
    '{"nodes": [{"id": 1}, {"id": 2}], "adjacency": [[{"id": 2, "weight": 1}], [{"id": 1, "weight": 1}]]}',
    '{"a": {"b": {"weight": 1}}, "b": {"a": 1}}',
    "d\n1.5\n2\n3\n",
    "u,b,c\na,1,-1\nb,,2\n",
    '{"clusters": [["a"], ["b"]]}',
    "vertex,cluster\na,1\nb,2\n",
    "c x\np cep 3 2\n1 2\n2 3\n",
    "MULTICUT\n0 1 2\n1 2 -1\n",
    "%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 1\n3 1 -1\n",
    "%%MatrixMarket matrix array complex symmetric\n2 2\n0 0\n1 0\n0 0\n",
    '<gexf><graph><attributes class="edge"><attribute id="0" title="sign"/></attributes><node id="a"/>'
    '<node id="b"/><edge source="a" target="b"><attvalues><attvalue for="0" value="1"/></attvalues></edge>'
    "</graph></gexf>",
    "3 2\n0 1 1\n1 2 -1\n",
    "3 2\n2\n1 3\n2\n",
    "a: b c\nb: c\nc:\n",
    "a 1\nb {'weight': 2}\nb 0\n",
    ",run1,run2\n0,1,x\n1,1,y\n2,2,y\n3,2,x\n",
    ",name,a,b,Total\n0,a,0,1,1\n1,b,1,0,1\nTotal,,1,1,2\n",
    ",id_l,id_r,dataset_l,dataset_r,prob\n0,1,1,a,b,0.5\n1,1,2,a,b,0.25\n",
]
PIECES = sorted({piece for sample in SAMPLES for piece in re.findall(r"\w+|\W", sample)})
PIECES += [
    "",
    "",
    "",
    "nan",
    "1e999",
    "1e150",
    "null",
    "[]",
    "{}",
    "\r",
    "\t",
    "²",
    "é",
    "\\ud800",
    "&#0;",
    "''",
]
OPTIONS = [
    *({"format": kind} for kind in CHOICES["format"]),
    *({"header": header} for header in (True, False)),
    {"threshold": 1, "skip_incomplete": True},
    {"neighbours": 1, "metric": "angular", "standardize": True},
    {"label_column": "kind", "columns": ("x",)},
    {"threshold": 1},
    {"values": "similarity", "bipartite": True},
    {"values": "distance", "threshold": 1},
    {"format": "consensus", "skip_incomplete": True},
    {"combine": "sum", "repair": "constant"},
    {"source_column": "2", "weight_column": "1", "delimiter": "comma"},
    {"layers": ("-1",), "encoding": "utf-16"},
]


@st.composite
def damaged(draw):
    """A valid file with a few words changed: random bytes alone would never get past the first check."""
    pieces = re.findall(r"\w+|\W", draw(st.sampled_from(SAMPLES)))
    for _ in range(draw(st.integers(0, 4))):
        start = draw(st.integers(0, len(pieces)))
        pieces[start : start + draw(st.sampled_from([0, 1, 1, 1, 3, 99]))] = [draw(st.sampled_from(PIECES))]
    return "".join(pieces).encode()


magic = st.sampled_from([b"", b"", b"PK\x03\x04", b"\x1f\x8b", b"\xff\xfe", b"<?xml ", b"dl n="])
soup = st.lists(st.sampled_from(PIECES), max_size=30).map(lambda pieces: "".join(pieces).encode())
files = st.one_of(damaged(), damaged(), soup, st.builds(bytes.__add__, magic, st.binary()))


@settings(seeded, max_examples=8 * seeded.max_examples)
@given(files, st.one_of(st.just({}), st.sampled_from(OPTIONS)))
def test_arbitrary_bytes_give_an_instance_or_a_clear_error(data, options):
    try:
        instance = read(data, **options).instance
    except InputError as error:
        message = str(error)
    else:
        assert np.isfinite(instance.signed).all()
        assert np.array_equal(instance.signed, instance.signed.T)
        return
    assert message.startswith("f.csv")
    assert message.isprintable()


@seeded
@given(files)
def test_arbitrary_bytes_give_a_clustering_or_a_clear_error(data):
    try:
        partition = read_clustering(data, "f.csv", Instance([[0, 1], [1, 0]], "ab"))
    except InputError:
        return
    assert len(partition.labels) == 2


@seeded
@given(st.integers(3, 7), st.sampled_from([",", ";", "\t", " "]), st.sampled_from(["0", "NA", ""]), st.data())
def test_a_matrix_without_labels_is_never_taken_for_something_else(size, delimiter, diagonal, data):
    # A negative first weight, since with none the first row could well be labels.
    entries = st.lists(st.integers(-20, 20), min_size=size**2, max_size=size**2)
    upper = np.triu(np.reshape(data.draw(entries), (size, size)), 1)
    upper[0, 1] = -abs(upper[0, 1]) - 1
    cells = np.where(np.eye(size), diagonal or "-" * (delimiter == " "), (upper + upper.T).astype(str))
    instance = read("\n".join(delimiter.join(row) for row in cells)).instance
    assert np.array_equal(instance.signed, upper + upper.T)


@seeded
@given(instances(), st.sampled_from([",", ";", "\t", " "]), st.sampled_from(["", "v"]), st.data())
def test_pairs_without_a_header_are_never_taken_for_something_else(instance, delimiter, prefix, data):
    listed = data.draw(st.permutations(np.argwhere(np.triu(instance.signed)).tolist()))
    expected = {(f"{prefix}{u}", f"{prefix}{v}"): instance.signed[u, v] for u, v in listed}
    if expected:
        text = "\n".join(delimiter.join([u, v, str(weight)]) for (u, v), weight in expected.items())
        # Where no weight is negative, they may look like distances, and then the reader would ask.
        told = {} if min(expected.values()) < 0 else {"values": "signed"}
        assert pairs(read(text, **told).instance) == expected
