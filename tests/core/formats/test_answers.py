"""Every option that a message offers leads to a result or to a further question, never to a dead end."""

from pathlib import Path

import pytest
from readings import read
from writers import WRITERS, Sample

from pwcc.core import InputError
from pwcc.core.formats import ChoiceNeeded, ReadOptions, read_bytes
from pwcc.core.formats.common.values import NO_WEIGHTS
from pwcc.core.formats.preview import read_with_preview

FILES = sorted((Path(__file__).parent / "files").iterdir())


def follow(data, options, steps=0):
    """Take every answer to every question. Only the first reading may be refused, or end without answers."""
    result, preview = read_with_preview(data, "f", options) if not steps else (attempt(data, options), None)
    choices = result.choices if isinstance(result, ChoiceNeeded) else ()
    assert not steps or choices or not isinstance(result, InputError), (options.given(), result)
    assert steps < 6
    if "--weight-column none" in str(result) and choices:
        choices += (NO_WEIGHTS,)
    for choice in (*choices, *(preview.alternatives if preview else ())):
        follow(data, choice.apply(options), steps + 1)


def attempt(data, options):
    try:
        return read_bytes(data, "f", options)
    except InputError as error:
        return error


@pytest.mark.parametrize("options", [{}, {"threshold": 0.5}], ids=["bare", "threshold"])
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_no_answer_about_a_fixture_is_a_dead_end(path, options):
    follow(path.read_bytes(), ReadOptions(**options))


@pytest.mark.slow
@pytest.mark.parametrize("form", WRITERS)
def test_no_answer_about_what_a_program_wrote_is_a_dead_end(form):
    data = WRITERS[form](Sample(len(form), (5, 7))).data
    follow(data.encode() if isinstance(data, str) else data, ReadOptions())


def test_an_answer_that_would_fail_is_not_offered():
    with pytest.raises(ChoiceNeeded) as caught:
        read("a,b,2,7,1\na,c,3,8,2\nb,c,4,oops,3")
    assert [choice.flags for choice in caught.value.choices] == ["--weight-column 3", "--weight-column 5"]
    assert "--weight-column 4" not in str(caught.value)


def test_a_question_without_a_working_answer_gives_way_to_the_fault_behind_it():
    with pytest.raises(InputError, match=r'line 3, "y": the value "1\.2\.3" is not a number'):
        read("name,x,y\na,0,1\nb,2,1.2.3\nc,4,5")
