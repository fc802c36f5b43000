"""`pwcc link`."""

from dataclasses import asdict, replace
from typing import Annotated
from urllib.parse import urlencode, urlsplit

import typer

from pwcc.core import InputError
from pwcc.core.text import quote
from pwcc.explorer.commands.request import Request, with_request
from pwcc.explorer.commands.terminal import note
from pwcc.explorer.inputs.links import LONGEST_ADDRESS, link_query
from pwcc.explorer.inputs.settings import OWN, Settings


def _checked(base: str) -> str:
    try:
        parts = urlsplit(base)
        if parts.scheme in ("http", "https") and parts.hostname and not set(base) & set("?# \t\r\n"):
            return f"{base.rstrip('/')}/?"
    except ValueError:
        pass
    raise InputError(
        f"--base must be an explorer's address, such as https://example.org/cc, not {quote(base)}."
    )


@with_request
def command(
    request: Request,
    base: Annotated[
        str, typer.Option(metavar="URL", help="The address of the explorer that is to open it.")
    ] = "http://127.0.0.1:8501",
) -> None:
    """Print an address that holds a small instance and the settings, and opens the same run on any server."""
    start = _checked(base)
    if request.stages:
        raise InputError(
            "A link holds no code, so --stages does not apply. Start the explorer with it instead."
        )
    if request.exact:
        note('A link starts no search for a proof. Press "Prove the optimum" once it is open.')
    settings = Settings(OWN, seed=request.seed, time_limit=request.time_limit, **asdict(request.parameters))
    name = request.inputs[0]
    if request.source.initial is None and not name.is_file():  # Every server has the demos.
        print(start + urlencode(replace(settings, demo=str(name)).to_query()))
    else:
        print(start + link_query(request.source, settings, LONGEST_ADDRESS - len(start)))
