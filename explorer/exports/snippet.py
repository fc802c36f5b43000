"""Python source that reproduces a run. Users' text enters it only as string literals."""

import math
from dataclasses import fields

from pwcc.core import Parameters, Run
from pwcc.core.pipeline import DEFAULT_TIME_LIMIT
from pwcc.explorer.inputs.settings import OWN, Settings


def python_snippet(run: Run, settings: Settings) -> str:
    """A script that builds the instance, or loads the demo, and solves it with the run's settings."""
    instance, names, imports = run.instance, ["Parameters", "solve"], []
    if settings.demo == OWN:
        names.insert(0, "Instance")
        rows = "".join(f"    {row},\n" for row in instance.signed.tolist())
        setup = f"signed = [\n{rows}]\ninstance = Instance(signed, names={list(instance.names)!r})"
    elif settings.demo == "planted":
        imports.append("from pwcc.core.generators import planted")
        setup = "instance = planted(size={}, groups={}, noise={}, seed={})".format(*settings.generator)
    else:
        imports.append("from pwcc.demo_data import load_demo")
        setup = f"instance = load_demo({settings.demo!r})"
    chosen = ", ".join(
        f"{field.name}={value!r}"
        for field in fields(Parameters)
        if (value := getattr(run.parameters, field.name)) != field.default or field.name == "epsilon"
    )
    arguments = ["instance", f"Parameters({chosen})", f"seed={run.seed}"]
    if run.initial.method == "given":
        names.insert(-1, "Partition")
        arguments.append(f"initial={run.initial.partition!r}")
    if run.modified:
        arguments.append(f"stages={run.modification.code.file or 'your_stages.py'!r}")
    if run.exact is not None:
        arguments.append("exact=True")
    if run.time_limit != DEFAULT_TIME_LIMIT:
        arguments.append(f"time_limit={run.time_limit if math.isfinite(run.time_limit) else 1e300}")
    head = "\n".join([f"from pwcc.core import {', '.join(names)}", *imports])
    if run.interrupted or run.timed_out:
        cause = "was stopped before its end" if run.interrupted else "ran out of time"
        head = f"# This run {cause}, so running it again may give other clusters and costs.\n{head}"
    return f"{head}\n\n{setup}\nrun = solve({', '.join(arguments)})\nprint(run.summary())\n"
