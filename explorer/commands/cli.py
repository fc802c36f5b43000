"""The `pwcc` command."""

import sys
from typing import Annotated, Any

import typer

from pwcc.core import InputError, StageError
from pwcc.core.formats import ReadOptions
from pwcc.core.parameters import require_between
from pwcc.core.text import printable
from pwcc.explorer.commands import check, figure, hunt, link, publish, report, solve, verify
from pwcc.explorer.commands.flags import StagesFlag
from pwcc.explorer.commands.help import Command, Group
from pwcc.explorer.commands.launch import Place, serve
from pwcc.explorer.commands.outputs import guarding_outputs
from pwcc.explorer.commands.read_options import with_read_options
from pwcc.explorer.commands.request import load_for_the_explorer
from pwcc.explorer.inputs import stages_file
from pwcc.explorer.inputs.settings import MAX_TIME_LIMIT, MIN_TIME_LIMIT

app = typer.Typer(
    help="Pseudometric-weighted correlation clustering. Without a command, `pwcc [FILE]` opens the explorer.",
    cls=Group,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _hosting_flag(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="Hosting")


@with_read_options
def explore(
    file: Annotated[str | None, typer.Argument(metavar="[FILE]", help="An instance or a run file.")] = None,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="Default: the first free from 8501.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    stages: StagesFlag = None,
    *,
    host: Annotated[
        str, _hosting_flag("ADDRESS", "The address to listen on. 0.0.0.0 lets other machines in.")
    ] = "127.0.0.1",
    base_path: Annotated[str, _hosting_flag("PATH", "Serve under this path, such as /cc.")] = "",
    allow_host: Annotated[
        list[str] | None,
        _hosting_flag("NAME", "A host name that visitors use. It can be given several times."),
    ] = None,
    max_time_limit: Annotated[
        float | None,
        _hosting_flag(
            "SECONDS", "The longest time limit to allow. Default: 3600, or 60 if others can visit."
        ),
    ] = None,
    options: ReadOptions,
) -> None:
    """Open the explorer. This is what `pwcc` does without a command."""
    place = Place(host, port, base_path, allow_host or ())
    if max_time_limit is not None:
        require_between("--max-time-limit", max_time_limit, MIN_TIME_LIMIT, MAX_TIME_LIMIT)
    if stages is not None:
        if not stages.is_file():
            raise InputError(f"{stages}: there is no such stages file.")
        # A fault in it is shown in the app, until it is mended.
        stages_file.watched = stages_file.StagesFile(stages)
    opened = None if file is None else load_for_the_explorer(file, options)
    serve(opened, place, browser=not no_browser, max_time_limit=max_time_limit)


_COMMANDS = {
    "explore": explore,
    "solve": solve.command,
    "verify": verify.command,
    "check": check.command,
    "report": report.command,
    "publish": publish.command,
    "link": link.command,
    "figure": figure.command,
    "hunt": hunt.hunt_command,
    "shrink": hunt.shrink_command,
}
for _name, _command in _COMMANDS.items():
    app.command(_name, cls=Command)(_command)


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or arguments[0] not in (*_COMMANDS, "-h", "--help"):
        arguments = ["explore", *arguments]
    for stream in (sys.stdout, sys.stderr):
        # A redirected stream on Windows cannot hold ε, or every vertex name.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    with guarding_outputs():
        try:
            app(arguments, prog_name="pwcc")
        except InputError as error:
            print(f"pwcc: {error}", file=sys.stderr)
            if isinstance(error, StageError) and error.code:
                print(f"    {printable(error.code)}", file=sys.stderr)
            sys.exit(2)
