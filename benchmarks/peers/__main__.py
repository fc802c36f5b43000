"""Run pwcc and other solvers on directories of instances, and print Markdown tables.

python benchmarks/peers PACE_DIRECTORY CPLIB_DIRECTORY

The solver `pwcc-proof` also writes a proof and checks it, and `no-ROUTE` leaves a route out.
Runs are saved as they end and never repeated. The other solvers and the plot need `pip install -e '.[peers]'`.
"""

import argparse
import itertools
import math
import sys
import time
from pathlib import Path
from types import SimpleNamespace

from datasets import Collection, load_collection
from measure import SOLVERS, measure, missing_package
from results import Results
from tables import print_collection

from pwcc.core import budget


def parse_arguments() -> argparse.Namespace:
    """The command line."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "data", type=Path, nargs="+", help="a folder of *.gr or *.txt files, or demos, grids or thin"
    )
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN", help="instance names")
    parser.add_argument("--solvers", nargs="*", default=["pwcc"], choices=SOLVERS, help="what to run")
    parser.add_argument("--limit", type=float, default=60.0, help="seconds for each run")
    parser.add_argument(
        "--stop-after", type=float, default=math.inf, help="start no run after this many seconds"
    )
    parser.add_argument(
        "--busy", action="store_true", help="limit pwcc by processor time, for a shared machine"
    )
    parser.add_argument("--results", type=Path, default=Path("build/proofs.jsonl"))
    parser.add_argument("--plot", type=Path, help="an image file to write")
    return parser.parse_args()


def run_missing(collections: list[Collection], results: Results, arguments: argparse.Namespace) -> None:
    """One run at a time, so that each has the machine to itself."""
    deadline = time.monotonic() + arguments.stop_after
    cases = [case for collection in collections for case in collection.cases]
    for case, solver in itertools.product(cases, arguments.solvers):
        saved = results.get(case.name, solver)
        if saved is None or saved.limit < arguments.limit:
            if time.monotonic() > deadline:
                raise SystemExit("Stopped. Give the same command again to go on.")
            measured = measure(solver, case.read(), arguments.limit)
            print(case.name, solver, measured, file=sys.stderr)
            results.add(case.name, solver, measured)


def main() -> None:
    """Measure what is not saved yet, then report everything that is."""
    arguments = parse_arguments()
    if missing := [package for solver in arguments.solvers if (package := missing_package(solver))]:
        raise SystemExit(f"Not installed: {', '.join(missing)}. Run pip install -e '.[peers]'.")
    if arguments.busy:
        budget.time = SimpleNamespace(monotonic=time.process_time)
    collections = [load_collection(directory, arguments.only) for directory in arguments.data]
    results = Results(arguments.results)
    run_missing(collections, results, arguments)
    for collection in collections:
        print_collection(collection, results)
    if arguments.plot:
        from plot import save_plot  # Nothing else needs matplotlib.

        save_plot(collections, results, arguments.plot)


if __name__ == "__main__":
    main()
