"""The tables for someone who brought data."""

import numpy as np

from pwcc.core import Instance, Partition
from pwcc.explorer.text.answer_tables import cluster_rows, unsure_rows
from pwcc.explorer.text.reasons import reason

SIGNED = np.kron(np.eye(2), [[0, 0.4], [0.4, 0]])
SIGNED[1, 2] = SIGNED[2, 1] = 0.016
RECORDS = Instance(SIGNED, ["Anna Smith", "Smith, Anna", "García, Rosa", "Rosa García"])
MERGED = Partition([0, 0, 0, 0])


def test_names_with_commas_stay_apart_and_a_search_needs_no_accents():
    assert cluster_rows(RECORDS, Partition([0, 0, 1, 1]), " garcia") == [
        {"Cluster": 2, "Size": 2, "Members": "García, Rosa; Rosa García"}
    ]


def test_two_groups_that_hang_by_one_weak_pair_are_the_least_sure():
    first, second, *_ = unsure_rows(RECORDS, MERGED)
    assert first == {"Move": "{Anna Smith; Smith, Anna}", "From": "1", "To": "new", "Extra cost": "0.016"}
    assert second["Extra cost"] == "0.4"


def test_why_names_the_pair_that_ties_two_groups():
    assert reason(RECORDS, MERGED, (0, 3)) == (
        "Moving {Anna Smith; Smith, Anna} to a cluster of their own would cost 0.016 more. That would let down the "
        "pair of Smith, Anna with García, Rosa (+0.016), and satisfy no pair."
    )
    assert "would save 0.016" in reason(RECORDS, Partition([0, 0, 1, 1]), (0, 3))
