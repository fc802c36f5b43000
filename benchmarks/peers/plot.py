"""How many instances each solver has proved after any time."""

from pathlib import Path

import matplotlib.pyplot as plt
from datasets import Collection
from measure import EXACT_PEERS
from results import Results

_EARLIEST = 0.002  # seconds
_COLOURS = dict(zip(["pwcc", *EXACT_PEERS], ["#2472bd", "#d9822b", "#3f9b6d", "#9a5fb5"], strict=True))


def save_plot(collections: list[Collection], results: Results, path: Path) -> None:
    """One panel for each collection, with its published count as a level line."""
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "pwcc", "font.size": 9})
    size = (4.6 * len(collections), 3.4)
    figure, panels = plt.subplots(1, len(collections), figsize=size, squeeze=False, layout="constrained")
    for collection, panel in zip(collections, panels[0], strict=True):
        _draw(collection, results, panel)
    figure.savefig(path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None)


def _draw(collection: Collection, results: Results, panel: plt.Axes) -> None:
    total = len(collection.cases)
    for solver, colour in _COLOURS.items():
        if runs := results.complete(collection, solver):
            limit = min(run.limit for run in runs)
            times = sorted(max(_EARLIEST, run.seconds) for run in runs if run.proven and run.seconds <= limit)
            counts = [*range(len(times) + 1), len(times)]
            panel.step([_EARLIEST, *times, limit], counts, where="post", color=colour, label=solver)
    if published := sum(bool(case.proved) for case in collection.cases):
        panel.axhline(published, color="#666666", linestyle="--", linewidth=1, label=collection.prover)
    panel.set(xscale="log", xlabel="seconds", ylabel="instances proved optimal", ylim=(0, 1.03 * total))
    panel.set_xticks([0.01, 0.1, 1, 10, 60], ["0.01", "0.1", "1", "10", "60"])
    panel.set_title(f"{collection.title}, {total} instances", loc="left")
    panel.spines[["top", "right"]].set_visible(False)
    panel.grid(color="#e8e8e8")
    panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=3, frameon=False, fontsize=8)
