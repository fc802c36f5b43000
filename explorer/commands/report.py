"""`pwcc report`."""

from pathlib import Path
from typing import Annotated

import typer

from pwcc.explorer.commands.outputs import check_outputs, write_output
from pwcc.explorer.commands.request import Request, with_request
from pwcc.explorer.commands.terminal import INTERRUPTED


@with_request
def command(
    request: Request,
    output: Annotated[Path, typer.Option("--output", "-o", help="Where to write it.")] = Path(
        "pwcc-report.html"
    ),
) -> None:
    """Write every stage, with its replays, to one HTML file that opens offline."""
    # Plotly is slow to import, and the other commands do without it.
    from pwcc.explorer.publishing.report import report_html
    from pwcc.explorer.state.versions import Version

    check_outputs([output], request.inputs)
    run = request.solve()
    write_output(output, report_html(run, Version(request.source)))
    if request.stopped(run):
        raise typer.Exit(INTERRUPTED)
