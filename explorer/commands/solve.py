"""`pwcc solve`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from pwcc.core.text import number
from pwcc.explorer.commands.inputs import Request, load_clustering, with_request


@with_request
def command(
    request: Request,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object with every stage.")] = False,
    score: Annotated[Path | None, typer.Option(help="A clustering to score against the lower bound.")] = None,
) -> None:
    """Run the algorithm and print the best clustering with its certificate."""
    own = None if score is None else request.source.instance.cost(load_clustering(score, request.source))
    run = request.solve()
    if as_json:
        print(json.dumps(run.to_dict() | ({} if own is None else {"score": {"cost": own}}), allow_nan=False))
        return
    print(run.summary())
    if own is not None:
        print(f"Your clustering costs {number(own)}, at most {number(run.ratio(own), 4)} times the optimum.")
    print("\nThe best clustering found:")
    for index, cluster in enumerate(run.clusters, start=1):
        print(f"{index:>4}  {', '.join(name if name.isprintable() else repr(name) for name in cluster)}")
