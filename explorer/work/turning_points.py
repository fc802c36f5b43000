"""Where along each slider the atoms or the admissible pairs change."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from pwcc.core import Parameters, Run, StageError
from pwcc.core.budget import Budget
from pwcc.core.constants import log10_kappa
from pwcc.core.plugins.watching import watching
from pwcc.core.stages.admissible import admit_pairs
from pwcc.core.stages.atoms import construct_atoms
from pwcc.core.stages.walk import Walk, walk_atoms
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.sliders import SLIDERS


@dataclass(frozen=True)
class TurningPoints:
    """For each slider, the stops at which the outcome differs from that at the stop before, all else being equal."""

    stops: dict[str, tuple[float, ...]]


def basis(run: Run) -> Hashable:
    """What the turning points depend on."""
    return run.instance.fingerprint, run.initial.partition, run.parameters, run.modification.code


def find_turning_points(run: Run, give_way: Callable[[], None]) -> TurningPoints:
    """Try every stop of every slider, with the stage functions themselves."""
    instance, atoms = run.instance, run.atoms.partition
    used = run.modification.code.instead_of

    def pairs(walk: Walk, parameters: Parameters) -> Hashable:
        test = used(admit_pairs)(instance, atoms, walk, log10_kappa=log10_kappa(parameters))
        return np.packbits(test.matrix).tobytes()

    def pairs_at_epsilon(parameters: Parameters) -> Hashable:
        if "admissible" in run.modified:
            return pairs(run.walk, parameters)
        # A larger κ only adds pairs, so their number tells the sets apart.
        return int(replace(run.admissible, log10_kappa=log10_kappa(parameters)).matrix.sum())

    def atoms_at_beta(parameters: Parameters) -> Hashable:
        return used(construct_atoms)(instance, run.initial.partition, beta=parameters.beta).partition

    def pairs_at_length(parameters: Parameters) -> Hashable:
        return pairs(used(walk_atoms)(instance, atoms, steps=parameters.steps), parameters)

    measures = {"epsilon": pairs_at_epsilon, "beta": atoms_at_beta, "walk_length": pairs_at_length}

    def outcome(name: str, tried: Mapping[float, Parameters], stop: float) -> Hashable:
        give_way()
        try:
            with watching(Budget(progress=lambda _: give_way()), run.time_limit):
                return measures[name](tried[stop])
        except StageError:  # It is shown if the slider goes there.
            return StageError

    def marks(name: str) -> tuple[float, ...]:
        """Most moves of one slider leave the marks of the others alone, so each is kept under its own inputs."""
        stops: list[Any] = SLIDERS[name].stops(run.parameters)
        tried = {stop: replace(run.parameters, **{name: stop}) for stop in stops}
        inputs: Hashable = run.initial.partition
        if name != "beta":
            inputs = atoms, tuple((each.steps, log10_kappa(each)) for each in tried.values())
        key = instance.fingerprint, run.modification.code, name, tuple(stops), inputs
        return remember("marks", key, lambda: _changes(stops, partial(outcome, name, tried)))

    return TurningPoints({name: marks(name) for name in SLIDERS})


def _changes(stops: Sequence[float], outcome: Callable[[float], Hashable]) -> tuple[float, ...]:
    outcomes = pairwise(map(outcome, stops))
    return tuple(stop for stop, (before, after) in zip(stops[1:], outcomes, strict=True) if before != after)
