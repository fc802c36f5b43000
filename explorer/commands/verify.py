"""`pwcc verify`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from pwcc.core import InvalidProof, verify_proof
from pwcc.core.formats import ReadOptions
from pwcc.explorer.commands.read_options import with_read_options
from pwcc.explorer.commands.request import InstanceArgument, load_source, read_user_file


@with_read_options
def command(
    instance: InstanceArgument,
    proof: Annotated[Path, typer.Argument(metavar="PROOF", help="A file that `pwcc solve --proof` wrote.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    *,
    options: ReadOptions,
) -> None:
    """Check a proof against its instance, in exact arithmetic and without the solvers.

    Exits with 1 if the proof is invalid, and with 2 if a file cannot be read.
    """
    source = load_source(instance, options)
    try:
        verdict = verify_proof(source.instance, read_user_file(proof), str(proof)).to_dict()
    except InvalidProof as error:
        refusal = {"valid": False, "cost": None, "lower_bound": None, "optimal": False}
        print(json.dumps(refusal | {"step": error.step, "error": str(error)}) if as_json else error)
        raise typer.Exit(1) from None
    if as_json:
        print(json.dumps({"valid": True} | verdict))
    else:
        for key, value in (verdict["exact"] | {"optimal": json.dumps(verdict["optimal"])}).items():
            print(key, value)
