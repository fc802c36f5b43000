"""Time warm full runs on planted instances with 10% noise: python benchmarks/pipeline.py"""

import statistics
import time
from itertools import product

import psutil

from pwcc.core import solve
from pwcc.core.generators import planted

TARGET_SECONDS = {40: 0.5, 100: 5.0}
GROUPS = (2, 4, 8)
SEEDS = range(4)


def peak_megabytes() -> float:
    try:
        import resource
    except ImportError:
        return float(psutil.Process().memory_info().peak_wset) / 2**20
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if psutil.MACOS else 2**10)


def main() -> None:
    solve(planted(20, 3, 0.3))
    print("| n | Groups | Median | Slowest | Target | Proven optimal |\n|---|---|---|---|---|---|")
    for (size, target), groups in product(TARGET_SECONDS.items(), GROUPS):
        seconds, proven = [], 0
        for seed in SEEDS:
            instance, began = planted(size, groups, 0.1, seed), time.perf_counter()
            proven += solve(instance).optimal
            seconds.append(time.perf_counter() - began)
        times = f"{statistics.median(seconds):.2f} s | {max(seconds):.2f} s"
        print(f"| {size} | {groups} | {times} | {target:g} s | {proven} of {len(SEEDS)} |")
    print(f"\nPeak memory: {peak_megabytes():.0f} MB (target: 1,000 MB)")


if __name__ == "__main__":
    main()
