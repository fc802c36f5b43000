import numpy as np
import pytest

from pwcc.core import Instance, Partition
from pwcc.core.generators import planted
from pwcc.core.studies.moves import cheap_split, cheapest_move


@pytest.mark.parametrize("labels", [[0, 0, 1, 1, 1, 2, 3, 0], [0] * 8, list(range(8))])
def test_the_cheapest_move_is_the_cheapest_of_all_that_change_the_clustering(labels):
    instance, partition = planted(8, 3, 0.3), Partition(labels)
    for vertex in range(8):
        others = {Partition(np.where(np.arange(8) == vertex, target, labels)) for target in range(9)} - {
            partition
        }
        extra = min(map(instance.cost, others)) - instance.cost(partition)
        assert cheapest_move(instance, partition, [vertex]).cost == pytest.approx(extra)


def two_people(link):
    """Two triangles of + pairs, one + pair between them, a stranger, and no other pair."""
    signed = np.zeros((7, 7))
    signed[:3, :3] = signed[3:6, 3:6] = 0.4
    signed[2, 3] = signed[3, 2] = link
    return Instance(signed - np.diag(np.diag(signed))), Partition([0] * 6 + [1])


def test_a_cluster_is_split_at_its_weak_link_and_priced_exactly():
    instance, partition = two_people(0.016)
    for parting in ((), (0, 5)):
        split = cheap_split(instance, partition, 0, parting)
        assert (split.vertices in ((0, 1, 2), (3, 4, 5)), split.target) == (True, None)
        assert split.cost == pytest.approx(instance.cost(Partition([0, 0, 0, 1, 1, 1, 2])))


@pytest.mark.parametrize("seed", range(4))
def test_a_split_parts_the_vertices_asked_for_and_costs_what_it_says(seed):
    instance, partition = planted(12, 3, 0.3, seed), Partition([0] * 9 + [1] * 3)
    splits = {v: split for v in range(1, 9) if (split := cheap_split(instance, partition, 0, (0, v)))}
    assert splits
    for v, split in splits.items():
        labels = partition.labels.copy()
        labels[list(split.vertices)] = 2 if split.target is None else split.target
        assert labels[0] != labels[v]
        assert split.cost == pytest.approx(instance.cost(Partition(labels)) - instance.cost(partition))


def test_nothing_is_moved_to_a_cluster_that_it_has_no_pair_with():
    instance, partition = two_people(0.016)
    assert cheapest_move(instance, partition, [0]).target is None
    assert cheapest_move(instance, partition, [6]) is None


def test_a_tie_costs_exactly_nothing():
    instance = Instance([[0, 0.3, 0.1, 0.2], [0.3, 0, -1, -1], [0.1, -1, 0, 1], [0.2, -1, 1, 0]])
    assert cheapest_move(instance, Partition([0, 0, 1, 1]), [0]).cost == 0
