"""The results as Markdown."""

import statistics

from datasets import Case, Collection
from measure import PROVERS, SOLVERS, Measurement
from results import Results

from pwcc.core.solvers.numerics.scaling import meets_bound

_MARKS = (1, 10, 60)  # seconds


def print_collection(collection: Collection, results: Results) -> None:
    """A row for each instance, then how many each solver proves."""
    print(f"\n### {collection.title}: {len(collection.cases)} instances\n")
    _print_table([_row(case, results) for case in collection.cases])
    runs = {solver: found for solver in PROVERS if (found := results.complete(collection, solver))}
    _print_table([{"solver": solver, **_counts(found)} for solver, found in runs.items()])
    if "pwcc" in runs and collection.prover:
        _print_summary(collection, runs["pwcc"])
    if "pwcc" in runs and "pwcc-proof" in runs:
        _print_proofs(runs["pwcc"], runs["pwcc-proof"])


def _row(case: Case, results: Results) -> dict[str, str]:
    row = {"instance": case.name, "best known": "" if case.best_known is None else f"{case.best_known:g}"}
    if own := results.get(case.name, "pwcc"):
        row |= {"cost": f"{own.cost:g}", "bound": f"{own.lower_bound:g}"}
    for solver in SOLVERS:
        if run := results.get(case.name, solver):
            time = f"{run.seconds:.3g} s" if run.proven else f"> {run.limit:g} s"
            row[solver] = time if solver in PROVERS else f"{run.cost:g}"
    return row


def _counts(runs: list[Measurement]) -> dict[str, str]:
    counts = {
        f"proved in {mark} s": str(sum(run.proven and run.seconds <= mark for run in runs))
        for mark in _MARKS
        if all(mark <= run.limit for run in runs)
    }
    return counts | {"proved in all": str(sum(run.proven for run in runs))}


def _print_proofs(plain: list[Measurement], proving: list[Measurement]) -> None:
    def times(runs: list[Measurement]) -> str:
        spent = sum(run.processor_seconds or 0 for run in runs)
        return f"{sum(run.seconds for run in runs):.1f} s ({spent:.1f} processor s)"

    sizes = [run.proof_bytes or 0 for run in proving]
    checks = [run.check_seconds or 0 for run in proving]
    verified, proved = (sum(run.proven for run in runs) for runs in (proving, plain))
    print(f"Verified optimal: {verified}, where the solver proves {proved}.")
    print(
        f"Solving takes {times(plain)} in all, and {times(proving)} with a proof, which includes one check."
    )
    print(f"Checking takes {sum(checks):.1f} processor s in all, and at most {max(checks):.1f}.")
    print(
        f"The median proof has {statistics.median(sizes) / 1e3:.0f} kB, and the largest {max(sizes) / 1e6:.1f} MB."
    )


def _print_summary(collection: Collection, runs: list[Measurement]) -> None:
    known = [
        (case, run) for case, run in zip(collection.cases, runs, strict=True) if case.best_known is not None
    ]
    matched = sum(meets_bound(run.cost, case.best_known) for case, run in known)
    better = [case.name for case, run in known if not meets_bound(case.best_known, run.cost)]
    print(f"{collection.prover}: {sum(case.proved for case, _ in known)} of {len(known)}.")
    print(f"No worse than the best known on {matched}; better on {', '.join(better) or 'none'}.")
    print(
        f"Longest run {max(run.seconds for run in runs):.1f} s; peak {max(run.megabytes for run in runs):.0f} MB."
    )


def _print_table(rows: list[dict[str, str]]) -> None:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    if columns:
        for line in [columns, ["---"] * len(columns), *([row.get(c, "") for c in columns] for row in rows)]:
            print("| " + " | ".join(line) + " |")
        print()
