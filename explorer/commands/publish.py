"""`pwcc publish`."""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.progress import Progress

from pwcc.core import InputError
from pwcc.core.formats import ReadOptions
from pwcc.explorer.commands.flags import RunFlags, with_run_flags
from pwcc.explorer.commands.read_options import with_read_options
from pwcc.explorer.commands.request import load_for_the_explorer
from pwcc.explorer.commands.terminal import note


@with_read_options
@with_run_flags
def command(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="A new or empty folder, or a site.")
    ],
    instances: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FILE|DEMO]...", help="Default: the article, the lessons and five demos."),
    ] = None,
    stops: Annotated[
        int,
        typer.Option(min=1, max=8, help="How many stops each slider has, beside those that the text names."),
    ] = 5,
    *,
    flags: RunFlags,
    options: ReadOptions,
) -> None:
    """Write the explorer as a static site, which works from any file host and from disk."""
    # These are slow to import, and the other commands do without them.
    from pwcc.explorer.publishing import plan, site
    from pwcc.explorer.state.files import Blob
    from pwcc.explorer.state.model import File

    if flags.stages:
        raise InputError(
            "A site shows the paper's stages. For a run with your own, use pwcc report --stages."
        )
    site.check_folder(output)
    loaded = [load_for_the_explorer(name, options) for name in dict.fromkeys(instances or ())]
    named = [name if data is None else File(name, Blob(data), reading) for name, data, reading in loaded]
    with Progress(console=Console(stderr=True), transient=True) as bar:
        task, told = bar.add_task("Rendering the pages", total=None), -1

        def show(done: int, total: int) -> None:
            nonlocal told
            bar.update(task, completed=done, total=total)
            if not bar.console.is_terminal and 10 * done // total > told:
                note(f"Rendered {10 * (told := 10 * done // total)}%.")

        size = site.publish(plan.plan_site(named, stops, flags.given), output, show)
    note(
        f"Wrote {output} ({size / 1e6:.1f} MB). Open {output / 'index.html'}, or copy the folder to a file host."
    )
