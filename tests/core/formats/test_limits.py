"""Files that are too large or hostile are refused before they cost anything."""

import gzip
import io
import pickle
import subprocess
import sys
import tracemalloc
import zipfile

import openpyxl
import pytest
from readings import read

from pwcc.core import InputError
from pwcc.core.formats import read_file

MEGABYTE = 2**20
ENTITIES = '<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'


def workbook(edit):
    """A small workbook, with the XML of its sheet passed through `edit`."""
    book = openpyxl.Workbook()
    book.active.append([1, 2, -1])
    book.save(plain := io.BytesIO())
    with (
        zipfile.ZipFile(plain) as old,
        zipfile.ZipFile(edited := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return edited.getvalue()


TOO_MANY = {
    "cplib": "1000000000\n1 2 3",
    "cplib, endless digits": "9" * 5000 + "\n1 2 3",
    "pajek": "*Vertices 1000000000\n*Edges\n1 2",
    "dl": "dl n=1000000000\ndata:\n0 1",
    "konect": "% sym signed\n% 1 1000000000 1000000000\n1 2 1",
    "edges": "".join(f"{i},{i + 1},1\n" for i in range(100_000)),
    "matrix": ("0," * 500 + "0\n") * 501,
    "json": '{"nodes": [' + ",".join(map(str, range(501))) + '], "links": []}',
    "gml": "graph [" + "".join(f"node [ id {i} ]" for i in range(501)) + "]",
    "graphml": "<graphml><graph>" + "".join(f'<node id="{i}"/>' for i in range(501)) + "</graph></graphml>",
}


@pytest.mark.parametrize("form", TOO_MANY)
def test_too_many_vertices_are_refused_before_much_is_allocated(form):
    data = TOO_MANY[form].encode()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="the limit is 500"):
            read(data)
        assert tracemalloc.get_traced_memory()[1] < 40 * MEGABYTE
    finally:
        tracemalloc.stop()


def test_five_hundred_vertices_are_read():
    assert read("".join(f"{i},{i + 1},-1\n" for i in range(499))).instance.n == 500


def test_more_than_25_megabytes_are_refused_also_when_packed(tmp_path):
    padding = b" " * (25 * MEGABYTE)
    (tmp_path / "large.csv").write_bytes(b"a,b,1" + padding)
    with pytest.raises(InputError, match="limit of 25 MB"):
        read_file(tmp_path / "large.csv")
    for packed in (gzip.compress(b"a,b,1" + padding, 1), workbook(lambda xml: xml + padding)):
        with pytest.raises(InputError, match=r"unpacked, .* limit of 25 MB"):
            read(packed)


def test_a_workbook_that_claims_to_be_huge_is_read_for_what_it_holds():
    claimed = workbook(lambda xml: xml.replace(b'ref="A1:C1"', b'ref="A1:XFD1048576"'))
    assert claimed != workbook(bytes)
    assert read(claimed).instance.n == 2


def test_xml_entities_are_never_expanded():
    with pytest.raises(InputError, match="entities"):
        read(f'{ENTITIES}<graphml><graph><node id="&b;"/></graph></graphml>')
    with pytest.raises(InputError, match="entities"):
        read(workbook(lambda xml: ENTITIES.encode() + xml))


def test_a_pickle_is_never_opened():
    with pytest.raises(InputError, match="pickle"):
        read(pickle.dumps([[0, 1], [1, 0]]))


def test_a_url_or_a_folder_is_no_file(tmp_path):
    (tmp_path / "pairs.csv").write_text("a,b,1")
    for path in ((tmp_path / "pairs.csv").as_uri(), tmp_path):
        with pytest.raises(InputError, match="cannot be opened"):
            read_file(path)


def test_a_message_carries_no_terminal_codes():
    with pytest.raises(InputError) as caught:
        read("\x1b[2Ja,b,1")
    assert "\x1b" not in str(caught.value)


@pytest.mark.slow
def test_reading_a_plain_csv_imports_no_heavy_library():
    code = (
        "import sys; from pwcc.core.formats import read_bytes; read_bytes(b'a,b,1', 'f');"
        "sys.exit(' '.join({'pandas', 'networkx', 'openpyxl'} & set(sys.modules)) or None)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


ROWS = 260_001


@pytest.mark.slow
@pytest.mark.parametrize(
    ("start", "row", "end"),
    [
        ("", "a,b,1\n", ""),
        ("", "a b\r", ""),
        ("MULTICUT\n", "0 1 1\n", ""),
        ("*Vertices 2\n*Edgeslist\n1", " 2", ""),
        ("dl n=2 format=nodelist1 data:\n1", " 2", ""),
        ("graph [", "edge [ source 1 target 2 ]", "]"),
        ("<graphml>", '<edge source="a" target="b"/>', "</graphml>"),
        ("<gexf>", '<edge source="a" target="b"/>', "</gexf>"),
        ('{"links": [0', ",0", "]}"),
    ],
)
def test_more_rows_than_the_largest_instance_needs_are_refused(start, row, end):
    with pytest.raises(InputError, match="more than 260,000"):
        read(start + row * ROWS + end)


@pytest.mark.slow
def test_exactly_as_many_rows_as_the_limit_are_read_below_a_header():
    assert read("# a comment\nsource,target,weight\n" + "a,b,1\n" * (ROWS - 1)).instance.n == 2


def test_empty_rows_do_not_count_towards_the_limit():
    assert read("*Vertices 2\n*Edges\n1 2 -1" + "\n" * ROWS).instance.n == 2


def test_a_workbook_is_refused_by_its_rows_before_they_are_parsed():
    rows = b"<row><c><v>1</v></c></row>" * ROWS
    with pytest.raises(InputError, match="more than 260,000"):
        read(workbook(lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>")))


@pytest.mark.parametrize(
    ("start", "entry"),
    [
        ("*Vertices 2\n*Matrix\n", "1 "),
        ("dl n=2 data:\n", "1,"),
        ("<gexf>", "<a/>"),
        ("[", "[],"),
        ("", "1,"),
    ],
)
def test_too_many_entries_are_refused_however_few_lines_hold_them(start, entry):
    with pytest.raises(InputError, match=r"more than (2,100|125),000"):
        read(start + entry * 2_100_001)
