"""What the commands share: the instance argument and the run that is asked for."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from pwcc.core import InputError, Parameters, Partition, Run, solve
from pwcc.core.formats import ReadOptions, read_bytes, read_clustering
from pwcc.core.formats.common.decoding import MAX_BYTES
from pwcc.core.plugins.stages import Stages
from pwcc.core.saving.run_file import is_run_file
from pwcc.demo_data.catalogue import DEMOS, EVERY_DEMO
from pwcc.explorer.commands.flags import ADVANCED_PANEL, RUN_PANEL, Command, RunFlags, sharing, with_run_flags
from pwcc.explorer.commands.read_options import with_read_options
from pwcc.explorer.commands.terminal import note, progress
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.source import Source, demo_source, saved_source
from pwcc.explorer.inputs.upload import open_upload

AS_SAVED = "The lower bound is as saved in the run file, not verified. --exact proves it again."

InstanceArgument = Annotated[
    str, typer.Argument(metavar="FILE|DEMO", help=f"An instance, a run file, or a demo: {', '.join(DEMOS)}.")
]


def read_user_file(path: Path) -> bytes:
    """The file's contents, up to just past the size limit."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
        hint = "Check its path." if path.suffix else f"The demos are: {', '.join(DEMOS)}."
        raise InputError(f"{path}: the file cannot be opened ({reason}). {hint}") from None


def load_clustering(path: Path, source: Source) -> Partition:
    """A clustering of the source's instance."""
    return read_clustering(read_user_file(path), str(path), source.instance)


def _contents(name: str, options: ReadOptions) -> bytes | None:
    """Those of the file, if one has this name, or `None` for a demo."""
    path = Path(name)
    data = None if name in EVERY_DEMO and not path.is_file() else read_user_file(path)
    if options != ReadOptions() and (data is None or is_run_file(data)):
        raise InputError(f"{name} is a demo or a run file, so the flags for reading a file do not apply.")
    return data


def load_source(name: str, options: ReadOptions) -> Source:
    """A file or a demo. How a file was read goes to standard error."""
    data, title = _contents(name, options), Path(name).name
    if data is None:
        return demo_source(Settings(demo=name))
    if is_run_file(data):
        return saved_source(data, title)
    reading = read_bytes(data, title, options)
    for text in reading.notes:
        note(text)
    return Source(reading.instance, title, reading.notes, points=reading.points)


def load_for_the_explorer(name: str, options: ReadOptions) -> tuple[str, bytes | None, ReadOptions]:
    """A demo's name, or a file that has been found readable, for the explorer to read and show as an upload."""
    if (data := _contents(name, options)) is None:
        return name, None, options
    outcome = open_upload(Path(name).name, data, options)
    if outcome.refusal:
        raise outcome.refusal
    for text in outcome.upload.notes if outcome.upload else ():
        note(text)
    return Path(name).name, data, options


@dataclass(frozen=True)
class Request:
    """A run as the command line asks for it."""

    source: Source
    parameters: Parameters
    seed: int
    time_limit: float
    exact: bool
    stages: Stages
    inputs: tuple[Path, ...]

    def solve(self, *, proof: bool = False) -> Run:
        """The run, with its notes said. After Ctrl-C it is the best so far, and `interrupted`."""
        saved = self.source.saved_run(self.parameters, self.seed, self.time_limit)
        if saved is not None and not (self.exact or proof or self.stages):
            run = saved
            note("The run file's proof verifies its lower bound." if run.bound_verified else AS_SAVED)
        else:
            run = self._solve_afresh(proof=proof)
            if self.source.saved and self.source.saved.modified and not self.stages:
                note(
                    "A run file holds no code, so this run uses the paper's stages. --stages gives it yours."
                )
        for text in run.notes:
            note(text)
        return run

    def _solve_afresh(self, *, proof: bool) -> Run:
        with progress() as show:
            run = solve(
                self.source.instance,
                self.parameters,
                self.seed,
                exact=self.exact,
                proof=proof,
                initial=self.source.initial,
                time_limit=self.time_limit,
                progress=show,
                stages=self.stages,
                interruptible=True,
            )
        # Unlike a saved bound, a saved clustering proves its own cost.
        saved = self.source.saved
        return replace(run, best=saved.best, cost=saved.cost) if saved and saved.cost < run.cost else run

    def stopped(self, run: Run) -> bool:
        """Whether Ctrl-C cut this command short, and not the one that wrote a run file."""
        return run.interrupted and run is not self.source.saved


def _request(
    instance: InstanceArgument,
    *,
    exact: Annotated[
        bool, typer.Option("--exact", help="Also prove the optimum.", rich_help_panel=RUN_PANEL)
    ] = False,
    initial: Annotated[
        Path | None, typer.Option(help="A clustering to use as C⁰.", rich_help_panel=ADVANCED_PANEL)
    ] = None,
    flags: RunFlags,
    options: ReadOptions,
) -> Request:
    source = load_source(instance, options)
    if initial is not None:
        source = replace(source, initial=load_clustering(initial, source))
    inputs = (Path(instance), *flags.inputs, *filter(None, [initial]))
    return Request(source, *flags.resolve(source.saved), exact, flags.stages, inputs)


def with_request(command: Command) -> Command:
    """Replace a command's `request: Request` parameter by the instance argument and all the flags of a run."""
    return with_read_options(with_run_flags(sharing("request", _request)(command)))
