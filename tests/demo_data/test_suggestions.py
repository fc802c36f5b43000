"""Every "try this" sentence is true of the run that it sets up."""

import numpy as np
import pytest

from pwcc.core import solve
from pwcc.demo_data import DEMOS
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.source import demo_source


def large_atoms(run):
    return [" ".join(names) for names in run.instance.named(run.atoms.partition) if len(names) > 1]


def lost(run):
    return run.lost_pairs.sum() // 2


def at(run, names):
    return tuple(run.instance.names.index(name) for name in names.split())


def admitted(run, names):
    return run.admissible.allowed[tuple(run.atoms.partition.labels[list(at(run, names))])]


def costs(before, run):
    return before.rounding.cost, run.rounding.cost


def furthest_squares(run):
    squares = np.argwhere(run.admissible.matrix) // 4
    return np.ptp(squares, axis=1).max()


# For each sentence in order: a test of the run at the defaults and the run at its settings.
CLAIMS = {
    "showcase": [
        lambda b, r: large_atoms(r) == [*large_atoms(b), "d1 d2 d3 d4 d5 d6"] and len(large_atoms(r)) == 4,
        lambda b, r: lost(r) > lost(b) == 0 and r.rounding.cost > b.rounding.cost,
        lambda b, r: (
            len(r.admissible.pairs) < len(b.admissible.pairs)
            and r.coverage.samples.count < b.coverage.samples.count
            and r.rounding.cost > b.rounding.cost
        ),
    ],
    "puzzle": [
        lambda b, r: r.rounding.partition.together[at(r, "c e")],
        lambda b, r: (lost(r), costs(b, r)) == (1, (9, 13)),
    ],
    "tour": [
        lambda b, r: large_atoms(r) == [*large_atoms(b), "b1 b2 b3 b4"] and len(large_atoms(r)) == 2,
        lambda b, r: not any(admitted(r, f"r{i} r{i % 5 + 1}") for i in range(1, 6)),
        lambda b, r: b.theorem_obstacles and not r.theorem_obstacles,
    ],
    "triangle": [
        lambda b, r: not r.rounding.partition.together[0, 1] and r.instance.weights[0, 1] == 3,
        lambda b, r: (admitted(r, "a b"), admitted(r, "b c"), costs(b, r)) == (False, False, (3, 7)),
    ],
    "chain": [
        lambda b, r: len(large_atoms(r)) == 4 and (r.walk.positive > 0).sum(axis=0).tolist() == [1, 2, 2, 1],
        lambda b, r: (furthest_squares(b), furthest_squares(r)) == (1, 3),
        lambda b, r: lost(r) > 0 and r.best.sizes.tolist() == [4] * 4,
    ],
    "karate": [
        lambda b, r: lost(b) > lost(r) == 0 and r.optimal and r.rounding.cost == r.cost,
        lambda b, r: b.rounding.cost < r.rounding.cost == 61,
    ],
    "florentine": [
        lambda b, r: (
            r.rounding.partition.together[at(r, "Medici")][r.instance.signed[at(r, "Medici")] > 0]
            .tolist()
            .count(True)
            == 2
        ),
        lambda b, r: (lost(r), costs(b, r)) == (4, (10, 13)),
    ],
    "les-miserables": [
        lambda b, r: len(large_atoms(r)) == 5,
        lambda b, r: r.optimal and r.rounding.cost == r.cost == 113,
        lambda b, r: lost(r) > 50,
    ],
    "penguins": [
        lambda b, r: (
            (len(b.atoms.partition), len(r.atoms.partition)) == (38, 11) and np.isclose(*costs(b, r))
        ),
        lambda b, r: len(r.admissible.pairs) > len(b.admissible.pairs) and lost(r) > lost(b),
    ],
    "line-graph": [
        lambda b, r: r.coverage.samples.sets.sum(axis=1).tolist() == [5] * 6,
        lambda b, r: len(r.coverage.samples.sets) > 2000,
    ],
    "zero-distances": [
        lambda b, r: r.instance.weights[at(r, "b1 b2")] == 0 and admitted(r, "b1 b2"),
        lambda b, r: not r.walk.gamma[r.instance.signed > 0].any() and costs(b, r) == (30, 70),
    ],
    "no-metric": [
        lambda b, r: r.theorem_obstacles == ("the weights are no pseudometric",),
        lambda b, r: (large_atoms(b), large_atoms(r)) == ([], ["a1 b1", "c3 d3"]),
    ],
    "worst-case": [
        lambda b, r: (
            r.lost_pairs[at(r, "a c")] and not r.rounding.partition.together[at(r, "a c")] and r.optimal
        ),
        lambda b, r: admitted(r, "a c") and costs(b, r) == (5, 3),
    ],
    "star": [
        lambda b, r: r.instance.n == 21 and r.rounding.partition.together[at(r, "hub")].sum() <= 3,
        lambda b, r: not r.walk.gamma[0, 1:].any() and not r.admissible.matrix[0].any(),
    ],
    "clean-groups": [
        lambda b, r: r.atoms.partition.together[at(r, "a1 a2")],
        lambda b, r: r.admissible.pairs == [(4, 5), (4, 6), (5, 6)],
    ],
    "heavy-pairs": [
        lambda b, r: r.lost_pairs[at(r, "b d")] and r.optimal and (r.rounding.cost, r.cost) == (21, 1),
        lambda b, r: costs(b, r) == (21, 1),
    ],
    "planted": [
        lambda b, r: r.atoms.partition.sizes.tolist() == [10] * 4,
        lambda b, r: len(large_atoms(r)) == 1,
        lambda b, r: lost(r) == 21 and r.rounding.cost / b.rounding.cost == pytest.approx(1.2, abs=0.01),
    ],
}


def run_at(demo, settings):
    asked = Settings(demo, **settings)
    return solve(demo_source(asked).instance, asked.parameters, asked.seed)


@pytest.mark.parametrize("demo", DEMOS)
@pytest.mark.slow
def test_each_suggestion_claims_what_its_run_gives(demo):
    suggestions, before = DEMOS[demo].suggestions, run_at(demo, {})
    assert 2 <= len(suggestions) <= 3
    for suggestion, claim in zip(suggestions, CLAIMS[demo], strict=True):
        assert claim(before, run_at(demo, suggestion.settings)), suggestion.sentence
