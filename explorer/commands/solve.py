"""`pwcc solve`."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from pwcc.core import Run, solve_exact
from pwcc.core.arrays import FloatArray, pair_sum
from pwcc.core.formats import clustering_csv, disagreements_csv
from pwcc.core.pipeline import with_exact
from pwcc.core.saving.run_file import run_file_text
from pwcc.core.solvers.certificate import meets_bound
from pwcc.core.text import count, number, printable
from pwcc.explorer.commands.outputs import check_outputs, write_csv, write_output
from pwcc.explorer.commands.request import Request, load_clustering, with_request
from pwcc.explorer.commands.terminal import INTERRUPTED, note

_SECONDS_AFTER_CTRL_C = 1.0


def _cost_line(run: Run) -> str:
    def paid(weights: FloatArray, noun: str, verb: str) -> str:
        charged = weights * run.instance.disagreements(run.best)
        return f"{count(int(pair_sum(charged > 0)), noun)} that it {verb} ({number(pair_sum(charged))})"

    cut, joined = (
        paid(run.instance.positive, "+ pair", "cuts"),
        paid(run.instance.negative, "− pair", "joins"),
    )
    return f"Its cost, {number(run.cost)}, is the weight of {cut} and {joined}."


def _print(run: Run, own: float | None, *, saved: bool) -> None:
    print(run.summary(saved=saved))
    if own is not None:
        gap = f"at most {number(own - run.lower_bound)} more than the optimum"
        verdict = "which is optimal" if meets_bound(own, run.lower_bound) else gap
        print(f"Your clustering costs {number(own)}, {verdict}.")
    print(f"\nThe best clustering {'so far' if run.interrupted else 'found'}:")
    for index, cluster in enumerate(run.clusters, start=1):
        print(f"{index:>4}  {', '.join(map(printable, cluster))}")
    print(_cost_line(run))
    if not run.optimal and run.exact is None:
        print("It is not proven optimal. --exact would try to prove it, or to find a cheaper one.")


def _write_proof(run: Run, path: Path) -> Run:
    """Where Ctrl-C came before the proof, a moment's work makes one for a weaker bound."""
    if run.proof is None:
        quick = solve_exact(run.instance, time_limit=_SECONDS_AFTER_CTRL_C, start=run.best, proof=True)
        run = with_exact(run, replace(quick, lower_bound=max(quick.lower_bound, run.lower_bound)))
    assert run.proof is not None
    write_output(path, run.proof.to_bytes(compressed=path.suffix.lower() == ".gz"))
    if not run.proof.optimal:
        note(f"The proof file holds a weaker bound. {run.proof.summary()}")
    return run


@with_request
def command(
    request: Request,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object with every stage.")] = False,
    score: Annotated[Path | None, typer.Option(help="A clustering to score against the lower bound.")] = None,
    save: Annotated[
        Path | None, typer.Option(help="Also write a run file, which reopens the run whole.")
    ] = None,
    clusters: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="Also write the best clustering, a row for each vertex."),
    ] = None,
    paid_pairs: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="Also write the pairs that it pays for, heaviest first."),
    ] = None,
    proof: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.json[.gz]",
            help="Also write a proof of the lower bound for `pwcc verify`. Implies --exact.",
        ),
    ] = None,
) -> None:
    """Run the algorithm and print the best clustering with its certificate.

    Ctrl-C gives the best so far, and exits with 130.
    """
    source = request.source
    if score is not None:
        source = replace(source, clustering=load_clustering(score, source))
    own = None if source.clustering is None else source.instance.cost(source.clustering)
    check_outputs([save, clusters, paid_pairs, proof], [*request.inputs, *filter(None, [score])])
    run = request.solve(proof=proof is not None)
    if proof is not None:
        run = _write_proof(run, proof)
    if save is not None:
        write_output(save, run_file_text(source.to_save(run)))
    for path, as_csv in ((clusters, clustering_csv), (paid_pairs, disagreements_csv)):
        if path is not None:
            write_csv(path, as_csv(run.instance, run.best))
    if as_json:
        print(json.dumps(run.to_dict() | ({} if own is None else {"score": {"cost": own}}), allow_nan=False))
    else:
        _print(run, own, saved=run is source.saved)
    if request.stopped(run):
        raise typer.Exit(INTERRUPTED)
