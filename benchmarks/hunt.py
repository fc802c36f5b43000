"""How far `hunt` gets and how many instances it tries a second, and how far `shrink` gets.

python benchmarks/hunt.py [--seconds 15] [--seeds 3] [--size 8] [SEARCH ...]
"""

import argparse
import statistics
from pathlib import Path

from pwcc.core.hunting import hunt, measure, shrink
from pwcc.demo_data import DEMOS, load_demo

TARGETS = {"loss": 1.4, "lp-gap": 1.2}
PIVOT = Path(__file__).parents[1] / "examples" / "pivot_rounding.py"


def time_hunts(quantity, size, seeds, seconds, *, target=None, stages=None):
    """Print the values that the hunts reach, and return their instances a second."""
    finds, reached = [], {}
    for seed in range(seeds):

        def watch(find, seed=seed):
            if target and find.measurement.value >= target * (1 - 1e-12):
                reached.setdefault(seed, find.seconds)

        finds.append(hunt(quantity, size, seed=seed, stages=stages, time_limit=seconds, watch=watch))
    values = sorted(find.measurement.value for find in finds)
    rate = sum(find.tried for find in finds) / sum(find.seconds for find in finds)
    name = f"{quantity} at {size}{f' with {stages.name}' if stages else ''}"
    spread = f"{values[0]:.3f} to {values[-1]:.3f}, median {statistics.median(values):.3f}"
    print(f"{name}: {spread}; {rate:,.0f} instances a second")
    if reached:
        print(
            f"  {len(reached)} of {seeds} seeds reach {target}, the last after {max(reached.values()):.1f} s"
        )
    return rate


def time_roundings(size, seeds, seconds):
    paper, own = (time_hunts("rounding", size, seeds, seconds, stages=stages) for stages in (None, PIVOT))
    print(f"  {own / paper:.0%} of the pace of the paper's rounding")


def time_shrinks(seeds):
    for name in DEMOS:
        if measure(instance := load_demo(name), "loss").value <= 1 + 1e-6:
            continue
        finds = [shrink(instance, "loss", seed=seed) for seed in range(seeds)]
        sizes = ", ".join(f"{find.instance.n} after {find.seconds:.1f} s" for find in finds)
        print(f"shrink {name}, loss: from {instance.n} vertices to {sizes}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "searches",
        nargs="*",
        default=[*TARGETS, "rounding", "lp-gap-28", "shrink"],
        help="quantities; lp-gap-28 is a third of the time at 28 vertices, and shrink takes each demo with a loss",
    )
    parser.add_argument("--seconds", type=float, default=15)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--size", type=int, default=8)
    asked = parser.parse_args()
    hunt("loss", 5, tries=50)  # loads the kernels
    for search in asked.searches:
        if search == "shrink":
            time_shrinks(asked.seeds)
        elif search == "rounding":
            time_roundings(asked.size, asked.seeds, asked.seconds)
        elif search == "lp-gap-28":
            time_hunts("lp-gap", 28, asked.seeds, asked.seconds / 3, target=1.27)
        else:
            time_hunts(search, asked.size, asked.seeds, asked.seconds, target=TARGETS.get(search))


if __name__ == "__main__":
    main()
