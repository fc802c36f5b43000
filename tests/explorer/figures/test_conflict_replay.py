from dataclasses import replace

import numpy as np

from pwcc.core import Partition, solve
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.stages.conflicts import conflicts_replay


def test_the_puzzle_can_be_checked_from_the_labels_and_bars_alone():
    drawing = Drawing.of(solve(load_demo("puzzle")))
    spec = conflicts_replay(drawing).spec
    _, *steps, last = (frame["data"] for frame in spec["frames"])
    for positive, negative, labels, _, bars in steps:
        assert (len(positive["x"]), len(negative["x"])) == (6, 3)  # two ends and a gap for each line
        before, after = np.array([text.split(" → ") for text in labels["text"]], dtype=float).T
        assert (before - after).tolist() == [bars["y"][-1]] * 3
        assert after.min() >= 0
    assert sum(last[-1]["y"]) == sum(map(float, last[2]["text"])) == 9
    assert spec["layout"]["meta"]["captions"][-1].endswith("It is optimal.")


def test_a_clustering_above_the_conflicts_bound_is_not_called_optimal():
    run = solve(load_demo("puzzle"))
    alone = Partition(np.arange(6))
    worse = replace(run, best=alone, cost=run.instance.cost(alone))
    conclusion = conflicts_replay(Drawing.of(worse)).spec["layout"]["meta"]["captions"][-1]
    assert "no clustering costs less than 9." in conclusion
    assert "optimal" not in conclusion
