"""Small files of ordinary kinds, against optima from a separate integer program."""

from pathlib import Path

import pytest
from oracles import brute_force_optimum

from pwcc.core import InputError
from pwcc.core.formats import ReadOptions, read_clustering, read_file

FILES = Path(__file__).parent / "files"


@pytest.mark.parametrize(
    ("name", "options", "vertices", "optimum"),
    [
        ("row-numbers.csv", {}, 5, 1),
        ("row-numbers-unweighted.csv", {}, 5, 1),
        ("distance-matrix.csv", {"threshold": 2.2}, 6, 1.5),
        ("distance-pairs.csv", {"threshold": 2.2}, 4, 1.5),
        ("probabilities.csv", {}, 5, 0.2),
        ("probabilities.csv", {"threshold": 0.5}, 5, 0.2),
        (
            "probabilities.csv",
            {"threshold": 0.5, "source_column": 1, "target_column": 2, "weight_column": 3},
            5,
            0.2,
        ),
        ("match-flags.csv", {}, 5, 1),
        ("consensus.csv", {}, 6, 1),
        ("consensus.csv", {"format": "consensus"}, 6, 1),
        ("two-datasets.csv", {}, 6, 0),
        ("two-datasets.csv", {"source_column": "unique_id_l", "target_column": "unique_id_r"}, 6, 0),
        ("two-datasets.csv", {"source_column": "unique_id_r", "target_column": "unique_id_l"}, 6, 0),
        ("stacked-correlations.csv", {}, 3, 0.2),
        ("isolated.gr", {}, 6, 1),
        ("isolated.mtx", {}, 6, 1),
        ("multicut.txt", {}, 3, 1),
        ("adjacency-list.txt", {}, 4, 1),
        ("linkage.csv", {}, 3, 1),
        ("size-line.txt", {}, 3, 1),
        ("float32.csv", {}, 3, 0.2),
        ("matrix-total.csv", {}, 3, 1),
        ("graph.gexf", {}, 3, 1),
        ("first-pair-then-blank.txt", {}, 5, 1),
        ("cost-matrix.cm", {}, 6, 10),
        ("cytoscape-edges.csv", {}, 4, 0.8),
        ("weight-beside-correlation.csv", {"weight_column": "correlation"}, 4, 0.8),
        ("exponent-ids.csv", {}, 4, 3),
        ("forced-apart.csv", {"threshold": 0.5}, 6, 0),
        ("kinds.gexf", {}, 3, 1),
        ("correlations-with-na.csv", {"missing": 0}, 4, 0.8),
        (
            "blast-hits.tsv",
            {"source_column": 1, "target_column": 2, "weight_column": 12, "values": "signed"},
            4,
            0,
        ),
        ("letter-case.dl", {}, 3, 2),
        ("network.sif", {"source_column": 1, "target_column": 3}, 4, 1),
        ("wrapped.phy", {"threshold": 0.25}, 5, 0.1),
    ],
)
def test_the_file_gives_the_instance_that_was_meant(name, options, vertices, optimum):
    instance = read_file(FILES / name, ReadOptions(**options)).instance
    assert (instance.n, brute_force_optimum(instance.signed)) == (vertices, pytest.approx(optimum))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("points.csv", "table of points, which needs a sign rule"),
        ("distance-matrix.csv", "look like distances.*--values distance --threshold"),
        ("distance-pairs.csv", "look like distances.*--values distance --threshold"),
        ("weight-beside-correlation.csv", "--weight-column correlation"),
        ("forced-apart.csv", "line 7: .* between 0 and 1.*--threshold 0.5"),
        ("two-mode-square.csv", "no label in common"),
        ("two-mode.net", "line 1: .* two-mode"),
        ("correlations-with-na.csv", "--missing 0"),
        ("blast-hits.tsv", "--weight-column 11 or --weight-column 12, or --weight-column none.$"),
        ("network.sif", "--source-column 1 --target-column 3"),
        ("cities.tsp", "layout not recognised"),
        ("card-sort.csv", "layout not recognised"),
        ("formula-matrix.xlsx", "cell [A-Z][0-9]: this formula has no saved value"),
    ],
)
def test_a_file_that_leaves_its_meaning_open_gets_no_answer(name, message):
    with pytest.raises(InputError, match=message):
        read_file(FILES / name)


def test_a_clustering_may_be_one_label_a_line():
    instance = read_file(FILES / "scored.txt").instance
    assert (
        instance.cost(read_clustering((FILES / "scored-labels.txt").read_bytes(), "labels", instance)) == 3.5
    )
