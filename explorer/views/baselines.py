"""The paper's algorithm beside simpler methods, over many seeds."""

from markupsafe import Markup

from pwcc.core.studies.baselines import run_baselines, seeds_around
from pwcc.explorer.figures.studies.baselines import baselines_figure
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.page_parts.html import Content, say, table
from pwcc.explorer.page_parts.studies import offer_more_time, run_with_optimum, study
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.prose import markdown
from pwcc.explorer.state.actions import Change
from pwcc.explorer.text import study_sentences

_CAPTION = "Each dot is one seed; click it to use that seed. {rows} No clustering costs less than either LP."
_PAPERS_ROW = "The last row is the paper's answer at the sidebar's settings."
_OWN_ROWS = (
    "The last two rows use your code, and the two above them only the paper's, at the sidebar's settings."
)
_ROW_PIXELS = 52  # With the user's two rows as well, the window's height is too little for the labels.
_METHODS = """
## The methods
- **Plain pivot** picks a random free vertex and clusters it with its free + neighbours. It ignores the weights.
- **LP-pivot** does the same, but a vertex joins with a chance set by its distance in the triangle LP. The paper starts
  from the best of a few such runs.
- **Local search** takes that seed's plain pivot run and moves one vertex at a time while the cost falls.
- **The paper's rounding** runs every stage and races the clocks on the sampled solution, with no local search. Its
  answer is the cheapest race, so plain pivot is also shown with as many tries.

The **triangle LP** gives each pair a distance that obeys the triangle inequality. The **cluster LP** covers each vertex
with fractions of clusters, and is never weaker. Both are taken over all pairs, so the sliders do not move them.
"""


def _baselines(view: View) -> Content:
    run = run_with_optimum(view)
    seeds = seeds_around(run.seed)
    result = study(
        view, "baselines", run, (run.parameters, seeds), lambda time: run_baselines(run, time, remember)
    )
    costs = [
        {"Seed": str(seed)} | {f"{m.name}, {m.variant}": m.costs.get(seed) for m in result.methods}
        for seed in result.seeds
    ]
    return [
        say(study_sentences.baselines(result), "lead"),
        offer_more_time("baselines", run, f"{result.missing} of the {len(seeds)} seeds")
        if result.missing
        else None,
        (say(fault, "error") for fault in study_sentences.baseline_faults(result)),
        view.chart(
            "baselines",
            baselines_figure(run, result),
            "The cost of each method on each seed",
            choices={str(seed): Change({"seed": seed}) for seed in seeds},
            height=_ROW_PIXELS * len(result.methods) if run.modified else None,
        ),
        say(_CAPTION.format(rows=_OWN_ROWS if run.modified else _PAPERS_ROW), "caption"),
        (say(notice, "notice") for notice in study_sentences.baseline_notices(run, result)),
        markdown(_METHODS),
        view.folded("Every cost", "baseline-table", lambda: table("Costs", costs)),
    ]


def show(view: View) -> Markup:
    """The page."""
    return view.later("baselines", lambda: _baselines(view))
