"""Two runs, stage by stage."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, pair_sum
from pwcc.core.budget import Budget
from pwcc.core.partition import Partition
from pwcc.core.pipeline import Memory, no_memory
from pwcc.core.run import Run
from pwcc.core.stages.atoms import by_vertex
from pwcc.core.studies.series import given_start, rerun_unmodified
from pwcc.core.text import count, number

_TIE = 1e-9


@dataclass(frozen=True)
class Snapshot:
    """What a stage decided about each pair of vertices. Atoms differ between runs, so nothing is by atom."""

    pairs: FloatArray
    summary: str
    cost: float | None = None
    partition: Partition | None = None


def _clustering(partition: Partition, cost: float, noun: str = "cluster") -> Snapshot:
    summary = f"{count(len(partition), noun)}, cost {number(cost, 5)}"
    return Snapshot(partition.together.astype(np.float64), summary, cost, partition)


def _walk(run: Run) -> Snapshot:
    atoms = run.atoms.partition
    edges = count(int(pair_sum(run.walk.positive > 0)), "edge")
    return Snapshot(by_vertex(run.walk.gamma, atoms) * ~atoms.together, f"{edges}, t = {run.walk.steps}")


def _admissible(run: Run) -> Snapshot:
    allowed = by_vertex(run.admissible.allowed, run.atoms.partition)
    return Snapshot(allowed.astype(np.float64), f"{count(int(pair_sum(allowed)), 'vertex pair')} kept")


def _relaxation(run: Run) -> Snapshot:
    stage = run.relaxation
    summary = f"value {number(stage.value, 5)}{'' if stage.optimal else ', cut short'}"
    return Snapshot(stage.together, summary, stage.value)


def _samples(run: Run) -> Snapshot | None:
    if (z := run.coverage.solution) is None:
        return None
    summary = f"{count(len(z.masses), 'set')}, value {number(z.value, 5)}"
    return Snapshot((z.sets.T * z.masses) @ z.sets, summary, z.value)


def _rounding(run: Run) -> Snapshot | None:
    return None if run.rounding is None else _clustering(run.rounding.partition, run.rounding.cost)


_STAGES: dict[str, tuple[str, Callable[[Run], Snapshot | None]]] = {
    "start": ("Start", lambda run: _clustering(run.initial.partition, run.initial.cost)),
    "atoms": ("Atoms", lambda run: _clustering(run.atoms.partition, run.atoms.cost, "atom")),
    "walk": ("Walk", _walk),
    "admissible": ("Admissible pairs", _admissible),
    "relaxation": ("Relaxation", _relaxation),
    "samples": ("Sampled clusters", _samples),
    "rounding": ("Rounding", _rounding),
}
STAGE_TITLES = {key: title for key, (title, _) in _STAGES.items()}


@dataclass(frozen=True)
class StagePair:
    """One stage of both runs. A snapshot is `None` where Algorithm 3 aborted.

    Attributes:
        change: current minus pinned for each pair, in the current run's order of the vertices, with round-off
            set to zero; `None` if a snapshot is missing or the runs have different vertices.
    """

    key: str
    title: str
    pinned: Snapshot | None
    current: Snapshot | None
    change: FloatArray | None

    @property
    def changed(self) -> BoolArray | None:
        """The pairs that the two runs treat differently."""
        return None if self.change is None else self.change != 0

    @property
    def changed_pairs(self) -> int | None:
        """How many those are."""
        return None if self.changed is None else int(pair_sum(self.changed))

    @property
    def differs(self) -> bool:
        """Whether any pair changed, or only one run has this stage."""
        return bool(self.changed_pairs) or (self.pinned is None) != (self.current is None)


@dataclass(frozen=True)
class RunComparison:
    """Two runs, with their stages side by side."""

    pinned: Run
    current: Run
    same_vertices: bool  # by name, in any order
    same_weights: bool
    stages: tuple[StagePair, ...]
    names: tuple[str, str] = ("Pinned", "Current")
    same_code: bool | None = True  # in the stages that both runs replace; `None` if a run file hides that

    def __getitem__(self, key: str) -> StagePair:
        return next(stage for stage in self.stages if stage.key == key)

    @property
    def first_difference(self) -> StagePair | None:
        """The first stage that differs."""
        return next((stage for stage in self.stages if stage.differs), None)

    @property
    def changed_settings(self) -> dict[str, tuple[str, str]]:
        """The pinned and the current value of each setting that differs."""
        before, after = _settings(self.pinned), _settings(self.current)
        return {name: (before[name], after[name]) for name in before if before[name] != after[name]}


def _same_code(pinned: Run, current: Run) -> bool | None:
    both = set(pinned.modified) & set(current.modified)
    modifications = pinned.modification, current.modification
    if both and pinned is not current and any(each.without_code for each in modifications):
        return None
    before, after = (
        {function.name: function.version for function in each.code.own if function.stage.key in both}
        for each in modifications
    )
    return all(before[name] == after[name] for name in before.keys() & after.keys())


def _settings(run: Run) -> dict[str, str]:
    p = run.parameters
    values = {"ε": p.epsilon, "β": p.beta, "t": p.steps, "κ": p.kappa, "r": p.order, "M": p.samples}
    return {
        "constants": p.constants,
        **{name: "automatic" if value is None else number(value, 12) for name, value in values.items()},
        "seed": str(run.seed),
        "LP": "full order" if p.lp_method == "columns" else f"order {p.lp_order}",
        "start": "computed" if given_start(run) is None else "your own",
        "own stages": ", ".join(run.modified) or "none",
        "time limit": f"{run.time_limit:g} s",
    }


def compare_with_paper(run: Run, budget: Budget, memory: Memory = no_memory) -> RunComparison:
    """A modified run beside the one that the paper's stages give at the same settings."""
    paper = rerun_unmodified(run, run.seed, budget, memory)
    return replace(compare_runs(replace(paper, exact=run.exact), run), names=("The paper's", "Yours"))


def compare_runs(pinned: Run, current: Run) -> RunComparison:
    """Match the runs' vertices by name, and find the pairs that each stage treats differently."""
    place = {name: vertex for vertex, name in enumerate(pinned.instance.names)}
    same_vertices = place.keys() == set(current.instance.names)
    order = [place[name] for name in current.instance.names] if same_vertices else []
    aligned = np.ix_(order, order)
    stages = []
    for key, (title, snapshot) in _STAGES.items():
        before, after, change = snapshot(pinned), snapshot(current), None
        if same_vertices and before and after:
            # Γ has the unit of the weights; everything else lies between 0 and 1.
            equal = np.isclose(after.pairs, before.pairs[aligned], _TIE, 0 if key == "walk" else _TIE)
            change = np.where(equal, 0.0, after.pairs - before.pairs[aligned])
        stages.append(StagePair(key, title, before, after, change))
    same_weights = same_vertices and np.array_equal(pinned.instance.signed[aligned], current.instance.signed)
    same_code = _same_code(pinned, current)
    return RunComparison(pinned, current, same_vertices, same_weights, tuple(stages), same_code=same_code)
