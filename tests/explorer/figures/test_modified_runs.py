"""Every picture, story and statement survives a user's stage, however wrong its result is."""

import json
from pathlib import Path

import numpy as np
import pytest
from planted_bugs import BUGS, planted

from pwcc.core import InputError, Parameters, Partition, solve
from pwcc.core.budget import Budget
from pwcc.core.checks import check_run
from pwcc.core.studies.comparison import compare_with_paper
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.stages.rounding import clock_replay
from pwcc.explorer.inputs.stages_file import StagesFile
from pwcc.explorer.overview import CARDS
from pwcc.explorer.stage_pictures import STAGES
from pwcc.explorer.text.why import tell

EXAMPLE = Path(__file__).parents[3] / "examples" / "pivot_rounding.py"


def coins_alone(moments, atoms, rng, *, order, count, budget=None):
    return rng.random((count, len(atoms))) < 1 / moments.total_mass


OWN = {
    "a bare start": {"initial_clustering": lambda instance, *_: Partition(np.arange(instance.n) // 5)},
    "one atom": {"construct_atoms": lambda instance, *_, **__: Partition(np.zeros(instance.n))},
    "a bare test": {"admit_pairs": lambda _, atoms, *__, **___: np.ones((len(atoms),) * 2, dtype=bool)},
    "empty draws": {"sample_clusters": coins_alone},
    "pivots": EXAMPLE,
    **{
        key[1]: planted(BUGS[key][0], *BUGS[key][2])
        for key in [("walk", "an asymmetric Γ"), ("rounding", "the last set to ring wins")]
    },
}


def assert_presentable(run):
    drawing = Drawing.of(run, (0, 2))
    for stage in STAGES:
        assert stage.sentence(drawing)
        assert all(json.loads(picture.figure(drawing).json)["data"] for picture in stage.pictures)
    assert all("<svg" in card.picture(drawing) for card in CARDS)
    assert all(tell(run, selection).verdict for selection in [(1,), (0, 2)])
    checks = check_run(run)
    json.dumps([check.to_dict() for check in checks], allow_nan=False)
    assert checks[-1].status != "holds"


@pytest.mark.parametrize("stages", OWN.values(), ids=OWN)
@pytest.mark.slow
def test_a_modified_run_can_be_drawn_told_and_checked(stages):
    assert_presentable(solve(load_demo("tour"), Parameters(constants="paper"), stages=stages))


def test_a_rounding_without_clocks_is_replayed_cluster_by_cluster():
    run = solve(load_demo("triangle"), stages=EXAMPLE)
    assert "Cluster 2 is" in clock_replay(Drawing.of(run)).json


def test_the_papers_stage_stands_beside_the_users():
    run = solve(load_demo("tour"), stages=planted("walk_atoms", "np.log(2), steps)", "np.log(2), 9)"))
    comparison = compare_with_paper(run, Budget())
    assert comparison.first_difference.key == "walk"
    assert comparison.pinned.to_dict() == solve(run.instance).to_dict()


def test_the_stages_file_is_loaded_again_only_when_it_changes(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text("def walk_atoms(:")
    watched = StagesFile(path)
    assert isinstance(watched.current(), InputError)
    path.write_text(EXAMPLE.read_text(encoding="utf-8"))
    loaded = watched.current()
    assert (loaded.keys, watched.current() is loaded) == (("rounding",), True)
    path.unlink()
    assert "cannot be opened" in str(watched.current())
