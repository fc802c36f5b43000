"""`pwcc figure`."""

from pathlib import Path
from typing import Annotated

import typer

from pwcc.core.text import printable
from pwcc.explorer.commands.outputs import check_outputs, write_output
from pwcc.explorer.commands.request import Request, with_request
from pwcc.explorer.commands.terminal import INTERRUPTED, note

_STAGES = "One of: instance, atoms, positive_graph, admissible, relaxation, samples, rounding."


@with_request
def command(
    request: Request,
    stage: Annotated[str, typer.Argument(metavar="STAGE", help=_STAGES)],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", help="Where to write it: a name that ends in .svg, .pdf or .png."),
    ] = Path("pwcc-figure.pdf"),
    view: Annotated[
        str | None,
        typer.Option(metavar="V", help="The picture, as in the app's address. Default: the stage's first."),
    ] = None,
    frame: Annotated[int | None, typer.Option(min=1, help="The frame of a replay. Default: 1.")] = None,
    panel: Annotated[int | None, typer.Option(min=1, help="Only this panel, counted from the top.")] = None,
) -> None:
    """Write one of a stage's pictures for a paper: on white, and 85 mm wide."""
    # Plotly is slow to import, and the other commands do without it.
    from pwcc.explorer.exports.figure_file import figure_bytes, format_of
    from pwcc.explorer.plotting import figure_spec
    from pwcc.explorer.stage_pictures import find_picture

    find_picture(stage, view)
    kind = format_of(output)
    check_outputs([output], request.inputs)
    run = request.solve()
    spec = figure_spec(run, stage, view, frame)
    write_output(output, figure_bytes(spec, kind, panel))
    for caption in spec["layout"]["meta"]["captions"][:1]:
        note(f"Frame {frame or 1}: {printable(caption)}")
    if request.stopped(run):
        raise typer.Exit(INTERRUPTED)
