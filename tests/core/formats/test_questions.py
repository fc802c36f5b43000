"""What is asked, and where the advice leads."""

import pandas as pd
import pytest
from readings import answers, pairs, read

from pwcc.core import Instance
from pwcc.core.formats import ChoiceNeeded, ReadOptions
from pwcc.core.formats.preview import read_with_preview

DISTANCES = ",a,b,c\na,0,1,4\nb,1,0,3\nc,4,3,0"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("u,v,y\na,b,1\nb,c,0", {}, [{"ab": 1, "bc": -1}, {"ab": 1}, {"ab": -1, "bc": 1}]),
        ("n,source,target,sign\n40,a,b,1\n7,b,c,-1", {}, [{"ab": 1, "bc": -1}, {"ab": 40, "bc": -7}]),
        (
            "a,b,1\nb,c,4\na,c,3",
            {"threshold": 3.5},
            [{"ab": 1, "bc": -4, "ac": 3}, {"ab": -2.5, "bc": 0.5, "ac": -0.5}],
        ),
        ("u,v,dist\na,b,1\nb,c,3", {}, [{"ab": 1, "bc": -3}, {"ab": -1, "bc": 1}, {"ab": 1, "bc": 3}]),
        ("u,v,score\na,b,10\nb,c,90", {"values": "similarity"}, [{"ab": -40, "bc": 40}]),
        (
            "4\n1 2 1\n3 4 -1",
            {},
            [{"12": 1, "13": 2, "14": 1, "23": 3, "24": 4, "34": -1}, {"12": 1, "34": -1}],
        ),
        (
            "4 3\n2 1\n1 3\n2 4",
            {},
            [
                {"12": 1, "13": 1, "24": 1, "34": 1, "14": -1, "23": -1},
                {"12": 1, "13": 1, "24": 1, "34": -1, "14": -1, "23": -1},
            ],
        ),
        (
            "id1,id2,match\n1,1,1\n1,2,0",
            {},
            [{"left:1right:1": 1, "left:1right:2": -1}, {"12": -1}],
        ),
    ],
)
def test_each_answer_that_a_question_names_leads_to_its_reading(text, options, expected):
    _, instances = answers(text, **options)
    assert [
        {"".join(pair): weight for pair, weight in pairs(found).items()} for found in instances
    ] == expected


def test_labels_without_telling_headings_are_asked_about():
    text = "tree,p,q\nash,1,1\nbox,1,1\nelm,2,1\nfir,2,2\noak,2,2"
    with pytest.raises(
        ChoiceNeeded, match=r"--format consensus.*--format points|--format points.*--format consensus"
    ):
        read(text)
    assert pairs(read(text, format="consensus").instance)["ash", "oak"] == -2


@pytest.mark.parametrize(
    "text",
    [
        "id,age,income\n1,27,44128\n2,51,86222\n3,57,55566",
        "id,age,income,score\nc1,27,44128,-1\nc2,51,86222,2\nc3,57,55566,3\nc4,27,3000,1",
        "id,a,b\n1,0,0\n2,0,1\n3,1,1\n4,1,1\n5,2,1\n6,2,0",
        "1 2 3\n2 3\n3 4",
        ",target,sign\n0,a,1\n1,b,-1\n2,b,1",
        "u,v,sign,k\na,b,1,0\nb,c,-1,2\na,c,1,3\nc,d,1,7\nd,e,1,8",
    ],
)
def test_a_table_that_only_parses_as_pairs_is_asked_about(text):
    with pytest.raises(ChoiceNeeded):
        read(text)


def test_every_sign_rule_that_is_offered_for_points_works():
    data = b"name,x,y,kind\na,0,0,p\nb,0,1,p\nc,9,0,q\nd,9,1,q"
    question, _ = read_with_preview(data, "f", ReadOptions())
    assert len(question.choices) == 3
    for choice in question.choices:
        signed = read_with_preview(data, "f", choice.apply(ReadOptions()))[0].instance.signed
        assert (signed[0] > 0).tolist() == [False, True, False, False]


def test_a_matrix_of_distances_is_read_as_points_only_on_request():
    with pytest.raises(ChoiceNeeded, match=r"looks like a matrix.*--neighbours.*--format points"):
        read(DISTANCES, neighbours=1)
    assert pairs(read(DISTANCES, threshold=2).instance)["a", "b"] == 1
    assert pairs(read(DISTANCES, threshold=2, format="points").instance)["a", "b"] == pytest.approx(3**0.5)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a,b,-1", {"sheet": "2"}),
        ("a,b,-1", {"layers": "x"}),
        ("\ufeffa,b,-1", {"encoding": "cp1252"}),
        ("p cep 2 0", {"format": "edges"}),
        ("*Vertices 2\n*Edges\n1 2 -1", {"weight_column": "w"}),
        ("3\n1 -1\n2", {"delimiter": "tab"}),
        ("x,y\n0,0\n3,4", {"threshold": 1, "missing": -1}),
    ],
)
def test_an_option_without_effect_is_reported(text, options):
    idle = [note.options for note in read(text, **options).assumptions if "no effect" in note]
    assert idle == [(list(options)[-1],)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a b\nb c", {"values": "distance", "threshold": 1}),
        ("p cep 3 1\n1 2", {"threshold": 1}),
        ("p cep 3 1\n1 2", {"neighbours": 1}),
        ("u,v,w,s\na,b,1,+", {"threshold": 1, "sign_column": "s"}),
        ("u,v,w,s\na,b,1,+", {"label_column": "s", "weight_column": "w"}),
    ],
)
def test_an_option_that_would_change_the_question_is_never_passed_over(text, options):
    with pytest.raises(ChoiceNeeded, match="Leave out"):
        read(text, **options)


def test_a_note_is_text_with_a_kind_and_keeps_its_flags_apart_from_its_fact():
    summary, *_, note = read("a b\nb c").notes
    assert (summary.kind, note.kind, note.options) == ("summary", "assumption", ("missing",))
    assert note == f"{note.fact} Pass --missing 0 to make them cost nothing."


def test_python_callers_are_advised_in_keywords():
    frame = pd.DataFrame({"u": ["a", "b"], "v": ["b", "c"], "dist": [1, 3]})
    with pytest.raises(ChoiceNeeded, match="Pass values='distance', threshold=2 for distances") as caught:
        Instance.from_pandas(frame)
    assert (
        pairs(Instance.from_pandas(frame, ReadOptions(missing=0, **caught.value.choices[0].changes)))[
            "b", "c"
        ]
        == -3
    )
