"""`pwcc hunt` and `pwcc shrink`."""

import json
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from pwcc.core import InputError, Parameters, Run, StageError
from pwcc.core.checks.results import key_of
from pwcc.core.checks.suite import STATEMENTS
from pwcc.core.formats import ReadOptions, instance_csv, read_bytes
from pwcc.core.hunting import QUANTITIES, Find, hunt, measure, shrink
from pwcc.core.hunting.climbing import DEFAULT_SIZE
from pwcc.core.hunting.quantities import BROKEN
from pwcc.core.pipeline import DEFAULT_TIME_LIMIT
from pwcc.core.plugins.modification import Modification
from pwcc.core.run import parameters_dict
from pwcc.explorer.commands.flags import RUN_PANEL, RunFlags, with_run_flags
from pwcc.explorer.commands.outputs import check_outputs, write_csv
from pwcc.explorer.commands.read_options import with_read_options
from pwcc.explorer.commands.request import InstanceArgument, load_source
from pwcc.explorer.commands.terminal import INTERRUPTED, note, progress
from pwcc.explorer.text import hunt_text

_STATEMENTS = [key_of(name) for name in STATEMENTS]
_QUANTITY_HELP = (
    "".join(f"{key}: {each.meaning}. " for key, each in QUANTITIES.items() if key not in _STATEMENTS)
    + f"Or a statement's key, for how near it comes to failing: {', '.join(_STATEMENTS)}."
)

Output = Annotated[
    Path, typer.Option("--output", "-o", metavar="FILE.csv", help="Where to write the instance.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Exact = Annotated[
    bool,
    typer.Option("--exact", help="Changes nothing: the optimum is always proven.", rich_help_panel=RUN_PANEL),
]


class _Errand:
    """One search from the command line, which loses nothing to Ctrl-C."""

    def __init__(self, quantity: str, flags: RunFlags, saved: Run | None = None) -> None:
        self.quantity, self._stages = quantity, flags.stages
        parameters, self._seed, self._time_limit = flags.resolve(saved)
        self._parameters: Parameters = parameters
        self.interrupted = False
        self._fault: StageError | None = None  # that ended the search
        self._output: Path | None = None  # where the instance was written
        for text in Modification(flags.stages.keys).notes:
            note(text)

    def search(self, search: Callable[..., Find]) -> Find:
        seen: list[Find] = []

        def watch(find: Find) -> None:
            seen[:] = [find]

        asked = {"stages": self._stages, "time_limit": self._time_limit, "watch": watch}
        try:
            with progress() as show:
                return search(parameters=self._parameters, seed=self._seed, progress=show, **asked)
        except StageError as fault:
            if self.quantity != BROKEN:
                note(
                    "An exception counts as broken, so `--maximize broken` can write an instance that raises it."
                )
            if not seen or self.quantity == BROKEN:
                raise
            note("A stage of yours ended the search; this is the best so far.")
            self._fault = fault
            return seen[0]
        except KeyboardInterrupt:
            if not seen:
                raise
            note("Interrupted by Ctrl-C; this is the best so far.")
            self.interrupted = True
            return seen[0]

    def write(self, find: Find, output: Path) -> Find:
        """Write the instance, and make sure that the value is that of the file."""
        self._output = write_csv(output, text := instance_csv(find.instance))
        written = read_bytes(text.encode(), "instance.csv").instance
        # The search's own value stands if it is this file's, or if the user's code cannot be run again.
        same = written.names == find.instance.names and np.array_equal(written.signed, find.instance.signed)
        if self._fault or (same and not self.interrupted):
            return find
        with progress() as show:
            seconds = max(self._time_limit, DEFAULT_TIME_LIMIT)
            again = measure(
                written,
                self.quantity,
                self._parameters,
                self._seed,
                stages=self._stages,
                time_limit=seconds,
                progress=show,
            )
        return replace(find, instance=written, measurement=again)

    def finish(self, find: Find, lines: list[str], as_json: bool, **entries: Any) -> None:
        found = find.measurement
        report = {
            "quantity": self.quantity,
            "value": found.value if math.isfinite(found.value) else None,
            "text": found.text,
            "first_broken_stage": found.stage,
            "vertices": find.instance.n,
            "tried": find.tried,
            "seconds": find.seconds,
            "interrupted": self.interrupted,
            "modified": list(self._stages.keys),
            "parameters": parameters_dict(self._parameters, self._seed),
            "output": self._output and str(self._output),
        }
        print(json.dumps(report | entries, allow_nan=False) if as_json else "\n".join(lines))
        if self._fault:
            raise self._fault
        if self.interrupted:
            raise typer.Exit(INTERRUPTED)


@with_read_options
@with_run_flags
def hunt_command(
    flags: RunFlags,
    *,
    options: ReadOptions,
    maximize: Annotated[
        str, typer.Option("--maximize", "--maximise", metavar="QUANTITY", help=_QUANTITY_HELP)
    ],
    size: Annotated[
        int | None,
        typer.Option(help=f"The number of vertices. Default: that of --from, or else {DEFAULT_SIZE}."),
    ] = None,
    start: Annotated[
        str | None,
        typer.Option(
            "--from", metavar="FILE|DEMO", help="Climb from this instance, and not from random ones."
        ),
    ] = None,
    output: Output = Path("pwcc-hunt.csv"),
    as_json: AsJson = False,
    exact: Exact = False,
) -> None:
    """Search pseudometric instances for the one on which a quantity is largest.

    The time limit is that of the whole search. Ctrl-C gives the worst so far.
    """
    if start is None and options != ReadOptions():
        raise InputError("The flags for reading a file apply only to the file of --from.")
    source = None if start is None else load_source(start, options)
    check_outputs([output], [*flags.inputs, *([Path(start)] if start else [])])
    errand = _Errand(maximize, flags, source.saved if source else None)
    find = errand.search(partial(hunt, maximize, size, start=source.instance if source else None))
    if maximize != BROKEN or find.measurement.fails:
        find = errand.write(find, output)
    else:
        note("There is no counterexample to write.")
    lines = [f"{maximize}: {find.measurement.text}", hunt_text.hunted(find, maximize)]
    errand.finish(find, lines, as_json)


@with_read_options
@with_run_flags
def shrink_command(
    instance: InstanceArgument,
    *,
    flags: RunFlags,
    options: ReadOptions,
    keep: Annotated[str, typer.Option(metavar="QUANTITY", help=_QUANTITY_HELP)],
    at_least: Annotated[
        float | None,
        typer.Option(metavar="V", help="The least value to keep. Default: above 1, or still broken."),
    ] = None,
    output: Output = Path("pwcc-shrunk.csv"),
    as_json: AsJson = False,
    exact: Exact = False,
) -> None:
    """Remove vertices and simplify weights while an effect stays.

    The time limit is that of the whole search. Ctrl-C gives the smallest so far.
    """
    source = load_source(instance, options)
    check_outputs([output], [Path(instance), *flags.inputs])
    errand = _Errand(keep, flags, source.saved)
    find = errand.write(errand.search(partial(shrink, source.instance, keep, at_least=at_least)), output)
    lines = [f"{keep}: {find.measurement.text}", hunt_text.shrunk(find, source.instance.n)]
    errand.finish(find, lines, as_json, minimal=find.minimal)
