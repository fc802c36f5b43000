"""How the relations of a DL or Pajek file get their signs and become one."""

import pytest
from readings import pairs, read

from pwcc.core import InputError


def relations(**layers):
    blocks = "\n!\n".join(layers.values())
    return f"dl n=4 nm={len(layers)} format=edgelist1\nmatrix labels: {','.join(layers)}\ndata:\n{blocks}"


def weights(text, **options):
    return {"".join(pair): weight for pair, weight in pairs(read(text, **options).instance).items()}


@pytest.mark.parametrize("hostile", ["2 3 2\n3 4 5", "2 3 -2\n3 4 -5", "2 3 2\n3 4 -5"])
@pytest.mark.parametrize("options", [{}, {"layers": ("like", "-dislike")}, {"layers": ("-2", "+1")}])
def test_a_negative_relation_repels_however_it_writes_its_values(hostile, options):
    text = relations(like="1 2 3\n1 4 -1", dislike=hostile)
    assert weights(text, **options) == {"12": 3, "14": -1, "23": -2, "34": -5}


def test_a_relation_without_a_positive_value_is_the_negative_one():
    text = relations(first="2 3 -2\n3 4 0", second="1 2 3")
    assert weights(text) == {"12": 3, "23": -2}
    assert any('"second" as positive and "first" as negative' in note for note in read(text).assumptions)


@pytest.mark.parametrize(
    "layers",
    [
        {"work": "1 2 1", "play": "2 3 1\n3 4 -1"},
        {"work": "1 2 1", "play": ""},
        {"enemies": "1 2 1", "dislike": "2 3 1"},
        {"like": "1 2 1", "dislike": "2 3 1", "work": "3 4 1"},
    ],
)
def test_anything_but_one_positive_and_one_negative_relation_is_asked_about(layers):
    with pytest.raises(InputError, match="--layers"):
        read(relations(**layers))


def test_chosen_relations_are_added_up_and_the_others_left_out():
    text = relations(like="1 2 3\n2 3 1", dislike="1 2 1\n2 3 4", work="1 2 50\n3 4 50")
    assert weights(text, layers=("like", "-dislike")) == {"12": 2, "23": -3}
    assert weights(text, layers=("dislike",)) == {"12": 1, "23": 4}


def test_a_pair_in_both_relations_is_not_added_up_unasked():
    text = relations(like="1 2 3", dislike="1 2 1")
    with pytest.raises(InputError, match=r'layer "dislike": .* -1 here but \+3 on layer "like"'):
        read(text)
    assert weights(text, combine="min") == {"12": -1}


def test_listings_are_combined_within_a_relation_before_it_is_signed():
    text = relations(like="3 4 1", dislike="1 2 1\n2 1 5")
    assert weights(text, combine="max") == {"12": -5, "34": 1}


def test_only_a_lone_positive_relation_of_ones_is_a_plain_graph():
    text = relations(like="1 2 1", dislike="2 3 1")
    assert sorted(weights(text, layers=("like",)).values()) == [-1] * 5 + [1]
    assert weights(text, layers=("-like",)) == {"12": -1}
    assert weights(text) == {"12": 1, "23": -1}


def test_a_lone_relation_keeps_its_values_whatever_its_name():
    assert weights(relations(conflict="1 2 2\n2 3 -1")) == {"12": 2, "23": -1}
