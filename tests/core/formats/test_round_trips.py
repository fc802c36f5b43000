"""Make an instance, write it as the usual programs do, read it and compare."""

import io

import numpy as np
import pandas as pd
import pytest
from readings import answers, read
from scipy import sparse
from scipy.spatial.distance import pdist
from writers import WRITERS, Sample, agrees

from pwcc.core import Instance
from pwcc.core.formats import ReadOptions

# These could well mean something else, so the reader asks.
AMBIGUOUS = {"points, no header"}


@pytest.mark.parametrize("quick", [True, pytest.param(False, marks=pytest.mark.slow)])
@pytest.mark.parametrize("form", sorted(set(WRITERS) - AMBIGUOUS))
def test_what_a_program_wrote_is_read_back(form, quick):
    # Six seeds give each kind of name with each kind of weight. The quick run takes one of them.
    for seed in (seed for seed in range(6) if (seed == len(form) % 6) == quick):
        written = WRITERS[form](Sample(seed))
        assert agrees(read(written.data, **written.options).instance, written), written.data


@pytest.mark.parametrize("form", sorted(AMBIGUOUS))
def test_where_the_reader_asks_its_first_answer_reads_it_back(form):
    written = WRITERS[form](Sample(0))
    assert agrees(answers(written.data, **written.options)[1][0], written)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "form",
    [
        "signs, index twice",
        "splink, threshold",
        "flags as words",
        "distance pairs",
        "consensus, text",
        "melted",
        "pairs, unnamed index",
    ],
)
def test_a_frame_reads_like_its_file(form):
    written = WRITERS[form](Sample(0))
    frame = pd.read_csv(io.StringIO(written.data))
    assert agrees(Instance.from_pandas(frame, ReadOptions(**written.options)), written)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_every_kind_of_object_takes_distances():
    sample = Sample(0)
    options = {"values": "distance", "threshold": sample.radius}
    whole, part = (
        sample.written("", signed) for signed in (sample.by_distance, sample.where_listed(sample.by_distance))
    )
    assert agrees(Instance.from_numpy(sample.distances, sample.names, **options), whole)
    assert agrees(Instance.from_numpy(pdist(sample.points), sample.names, **options), whole)
    assert agrees(
        Instance.from_pandas(sample.square(sample.distances), ReadOptions(threshold=sample.radius)), whole
    )
    assert agrees(Instance.from_networkx(sample.graph("km", sample.distances), weight="km", **options), part)
    stored = sparse.csr_array(sample.where_listed(sample.distances))
    assert agrees(Instance.from_sparse(stored, sample.names, **options), part)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_zero_similarity_is_negative_unless_it_is_merely_not_stored():
    values = np.array([[1, 0.75, 0], [0.75, 1, 0.25], [0, 0.25, 1]])
    assert Instance.from_numpy(values, values="similarity").signed[0].tolist() == [0, 0.25, -0.5]
    assert Instance.from_sparse(sparse.csr_array(values), values="similarity").signed[0].tolist() == [
        0,
        0.25,
        0,
    ]
