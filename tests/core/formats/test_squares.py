"""Squares and triangles of values: what a diagonal of zeros shows, and layouts that are nearly square."""

import numpy as np
import pandas as pd
import pytest
from readings import answers, read
from scipy.spatial.distance import pdist, squareform

from pwcc.core import InputError, Instance
from pwcc.core.formats import read_clustering

GROUPS = np.arange(12) % 3
POINTS = np.random.default_rng(0).normal(size=(12, 3)) + 4 * np.eye(3)[GROUPS]
DISTANCES = squareform(pdist(POINTS))
SAME = GROUPS[:, None] == GROUPS
SIGNED = np.array([[0, 2, -1, 3], [2, 0, 4, -2], [-1, 4, 0, 5], [3, -2, 5, 0]])


def hollow(values):
    return pd.DataFrame(values * (1 - np.eye(len(values)))).to_csv()


@pytest.mark.parametrize(
    "values",
    [
        DISTANCES,
        DISTANCES**2,
        (DISTANCES / 3).round(),
        squareform(pdist(POINTS, "cosine")).round(2),
        squareform(pdist(POINTS[GROUPS])),
        1.0 - SAME,
    ],
    ids=["plain", "squared", "rounded", "cosine", "repeated points", "partition"],
)
def test_distances_are_known_by_their_diagonal(values):
    assert read(hollow(values), threshold=0.7).instance.signed == pytest.approx(
        np.where(values <= 0.7, values, -values)
    )


@pytest.mark.parametrize(
    "values",
    [np.exp(-DISTANCES / 2), 1 - DISTANCES / 30, 7.0 * SAME + (DISTANCES < 6), 1.0 * SAME],
    ids=["kernel", "narrow range", "counts", "adjacency"],
)
def test_similarities_with_a_diagonal_of_zeros_are_asked_about(values):
    question, (_, similar) = answers(hollow(values), threshold=0.7)
    assert "The diagonal is 0, but" in str(question)
    assert similar.signed == pytest.approx((values - 0.7) * (1 - np.eye(12)))


@pytest.mark.parametrize("names", [range(1, 13), [f"v{i}" for i in range(12)]])
def test_a_lower_triangle_may_have_a_size_line_and_any_labels(names):
    rows = [" ".join(map(str, [name, *DISTANCES[i, :i]])) for i, name in enumerate(names)]
    instance = read("\n".join(["12", *rows]), threshold=3, values="distance").instance
    assert instance.weights == pytest.approx(DISTANCES)


def test_a_stacked_triangle_may_keep_its_empty_values():
    rows = [f"v{u},v{v},{SIGNED[u, v] if u < v else ''}" for u in range(4) for v in range(4)]
    assert read("\n".join([",,0", *rows])).instance.signed.tolist() == SIGNED.tolist()


@pytest.mark.parametrize("margins", [False, True])
@pytest.mark.parametrize("fill", [0, None])
def test_pivoted_pairs_may_have_totals_and_zeros_for_gaps(margins, fill):
    frame = pd.DataFrame(
        [(f"v{u}", f"v{v}", SIGNED[u, v]) for v in range(4) for u in range(v)], columns=[*"uvw"]
    )
    table = frame.pivot_table("w", "u", "v", aggfunc="sum", fill_value=fill, margins=margins)
    assert read(table.to_csv()).instance.signed.tolist() == SIGNED.tolist()


def test_a_mistyped_label_is_no_further_vertex():
    text = pd.DataFrame(np.triu(DISTANCES[:8, :8]), [*"abcdefgh"], [*"abxdefgh"]).to_csv()
    assert read(text, threshold=3).instance.names == tuple("abcdefgh")


def test_a_huge_value_is_refused_and_overflows_nothing():
    with pytest.raises(InputError, match="smaller number"):
        read(",a,b,c\na,0,1e308,1\nb,1e308,0,1\nc,1,1,0")


def test_percentages_are_refused_as_such():
    with pytest.raises(InputError, match=r'line 2: the value "100%" is a percentage'):
        read(",a,b,c\na,100%,8%,70%\nb,8%,100%,9%\nc,70%,9%,100%", threshold=0.5)


@pytest.mark.parametrize("weight", ["", " -1.5"])
def test_a_size_line_may_count_ids_with_gaps(weight):
    rows = [pair + weight for pair in ("120 148", "120 217", "148 443")]
    assert read("\n".join(["4 3", *rows])).instance.names == ("120", "148", "217", "443")


def test_one_label_too_many_may_be_a_header():
    with pytest.raises(InputError, match='If "0" at the start is a header'):
        read_clustering(b"0\n0\n1\n0\n1", "labels.csv", Instance(SIGNED))


def test_years_above_clusterings_are_asked_about():
    text = "2019,2020,2021\n1,1,2\n1,1,2\n2,1,1\n2,2,1"
    assert [instance.n for instance in answers(text, format="consensus")[1]] == [4, 5]


def test_a_title_is_no_label_of_an_indented_triangle():
    assert read("My data\n\n0\t1\t-1\t0\n\t0\t0\t0\n\t\t0\t0\n\t\t\t0").instance.names == tuple("1234")
