"""A run, an instance and each stage's result show a short summary in a notebook."""

import pytest

from pwcc.core import solve
from pwcc.demo_data import load_demo

RUN = solve(load_demo("tour"))
RESULTS = ["certificate", "initial", "atoms", "walk", "admissible", "relaxation", "coverage", "rounding"]


@pytest.mark.parametrize("stage", RESULTS)
def test_a_stages_result_fits_on_one_line(stage):
    text = repr(getattr(RUN, stage))
    assert text.startswith(f"{stage.capitalize()}(")
    assert len(text) < 100
    assert "np." not in text


def test_the_summaries_hold_the_main_figures():
    assert repr(RUN.rounding) == "Rounding(clusters=5, cost=12.0966, tries=256)"
    assert "cost 12.0966 (not proven optimal)" in RUN._repr_html_()
    assert "3 vertices, 2 positive pairs and 1 negative pair;" in load_demo("triangle")._repr_html_()
