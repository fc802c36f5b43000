"""What each lesson claims is what its run gives."""

import pytest

from pwcc.core import solve
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.inputs.source import demo_source
from pwcc.explorer.lessons import LESSONS

STEPS = [
    pytest.param(step, id=f"{key}-{number}")
    for key, lesson in LESSONS.items()
    for number, step in enumerate(lesson.steps, start=1)
]


def run_of(step, answered):
    settings = step.settings(answered=answered)
    return solve(demo_source(settings).instance, settings.parameters, settings.seed)


def index(run, name):
    return run.instance.names.index(name)


@pytest.mark.parametrize("step", STEPS)
def test_the_run_bears_out_the_answer_that_the_moral_explains(step):
    before, after = run_of(step, False), run_of(step, True)
    assert step.measure(before, after).choice == step.taught
    assert step.picture(answered=False).figure(Drawing.of(before)).spec["data"]
    assert step.picture(answered=True).figure(Drawing.of(after)).spec["data"]


def test_the_atom_lesson_starts_from_both_groups():
    run = run_of(LESSONS["atoms"].steps[0], False)
    start = run.instance.named(run.initial.partition)
    assert ["a1", "a2", "a3"] in start
    assert ["b1", "b2", "b3", "b4"] in start
    clean = run_of(LESSONS["atoms"].steps[3], False)
    assert clean.atoms.partition.sizes.tolist() == [20, 20, 20]


def test_the_walk_lesson_starts_from_admissible_pairs_at_a_factor_of_eight():
    ring, chain = (run_of(step, False) for step in LESSONS["walk"].steps[1:3])
    assert 10**ring.admissible.log10_kappa == pytest.approx(8)
    assert not ring.lost_pairs.any()
    assert not chain.lost_pairs.any()


def test_the_seed_lesson_describes_its_lps():
    ring, line = (run_of(step, False) for step in LESSONS["seeds"].steps[:2])
    together = ring.relaxation.together[index(ring, "r1")]
    assert together[[index(ring, "r2"), index(ring, "r5")]] == pytest.approx([0.5, 0.5])
    assert line.relaxation.moments.masses == pytest.approx([0.5] * 6)


@pytest.mark.parametrize(("number", "names", "x"), [(0, ("r1", "r2"), 0.5), (1, ("a1", "a3"), 0.1)])
def test_the_rounding_lesson_quotes_the_separation_that_z_has(number, names, x):
    run = run_of(LESSONS["rounding"].steps[number], False)
    solution = run.coverage.solution
    shared = solution.masses @ solution.sets[:, [index(run, name) for name in names]].all(axis=1)
    assert 1 - shared == pytest.approx(x, abs=0.03)
