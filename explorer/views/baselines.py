"""The paper's algorithm beside simpler methods, over many seeds."""

from typing import Any

import streamlit as st

from pwcc.core.studies.baselines import run_baselines, seeds_around
from pwcc.explorer.figures.studies.baselines import baselines_figure
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.panels.study_page import offer_more_time, run_with_optimum, study
from pwcc.explorer.panels.widgets import chart, details, say, table
from pwcc.explorer.session import state
from pwcc.explorer.text import study_sentences

run = run_with_optimum()
seeds = seeds_around(run.seed)
result = study("baselines", run, (run.parameters, seeds), lambda budget: run_baselines(run, budget, remember))


def use_seed(clicked: list[Any]) -> None:
    """Switch to the seed of the clicked dot."""
    if clicked[0] in seeds:
        state.update(seed=int(clicked[0]))


say(study_sentences.baselines(result), "lead")
if result.missing:
    offer_more_time("baselines", run, f"{result.missing} of the {len(seeds)} seeds")
chart(
    baselines_figure(run, result), "baselines", on_click=use_seed, alt="The cost of each method on each seed"
)
say(
    "Each dot is one seed; click it to use that seed. The last row is the paper's answer at the sidebar's settings. "
    "No clustering costs less than either LP.",
    "caption",
)
for notice in study_sentences.baseline_notices(run, result):
    say(notice, "notice")
st.markdown("""
#### The methods
- **Plain pivot** picks a random free vertex and clusters it with its free + neighbours. It ignores the weights.
- **LP-pivot** does the same, but a vertex joins with a chance set by its distance in the triangle LP. The paper starts
  from the best of a few such runs.
- **Local search** takes that seed's plain pivot run and moves one vertex at a time while the cost falls.
- **The paper's rounding** runs every stage and races the clocks on the sampled solution, with no local search. Its
  answer is the cheapest race, so plain pivot is also shown with as many tries.

The **triangle LP** gives each pair a distance that obeys the triangle inequality. The **cluster LP** covers each vertex
with fractions of clusters, and is never weaker. Both are taken over all pairs, so the sliders do not move them.
""")
if opened := details("Every cost", "baseline-table"):
    with opened:
        table(
            [
                {"Seed": str(seed)} | {f"{m.name}, {m.variant}": m.costs.get(seed) for m in result.methods}
                for seed in result.seeds
            ]
        )
