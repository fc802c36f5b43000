"""The paper's algorithm beside simpler methods, over many seeds."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from pwcc.core.budget import Budget
from pwcc.core.constants import rounding_count
from pwcc.core.errors import InputError
from pwcc.core.instance import Instance
from pwcc.core.pipeline import Memory, Stream, no_memory
from pwcc.core.plugins.calling import StageError
from pwcc.core.run import Run
from pwcc.core.solvers.search.local_search import descend
from pwcc.core.stages.initial import initial_clustering, pivot, plain_chances
from pwcc.core.studies.series import inputs, measure_each, rerun, rerun_unmodified

SEEDS = 32
# The keys of the first try and of the answer, with the paper's stages and with the user's.
PAPER, OWN = ("race", "paper"), ("own-try", "own")
_TIE = 1e-9

T = TypeVar("T")


@dataclass(frozen=True)
class Method:
    """One method's cost for each seed on which it gave a clustering."""

    key: str
    name: str
    variant: str  # how many tries it had, or where it started
    costs: Mapping[int, float]

    @property
    def mean(self) -> float:
        """The mean cost over the seeds."""
        return float(np.mean(list(self.costs.values())))

    def hits(self, target: float) -> int:
        """On how many seeds it costs no more than this."""
        return sum(cost <= target * (1 + _TIE) for cost in self.costs.values())


@dataclass(frozen=True)
class Baselines:
    """Every method's costs on a block of seeds."""

    asked: tuple[int, ...]
    seeds: tuple[int, ...]  # those that there was time for
    methods: tuple[Method, ...]
    unsolved: int  # seeds on which the paper's LP ran out of time, so that a worse solution was rounded
    faults: Mapping[int, str] = field(default_factory=dict)  # by seed, the error of a user's stage

    def __getitem__(self, key: str) -> Method:
        return next(method for method in self.methods if method.key == key)

    @property
    def missing(self) -> int:
        """How many there was no time for."""
        return len(self.asked) - len(self.seeds)

    def best_cost(self, run: Run) -> float:
        """The least cost known. Where the run's best is not proven optimal, a baseline may beat it."""
        costs = [cost for method in self.methods for cost in method.costs.values()]
        return run.cost if run.optimal else min([run.cost, *costs])

    def against_paper(self) -> tuple[Method, int] | None:
        """The simpler method of least mean cost, and the sign of its mean minus that of the paper's answer."""
        paper = self["paper"]
        if not paper.costs:
            return None
        rivals = [method for method in self.methods if method.costs and method.key not in PAPER + OWN]
        rival = min(rivals, key=lambda method: method.mean)
        tied = np.isclose(rival.mean, paper.mean, rtol=_TIE, atol=0)
        return rival, 0 if tied else int(np.sign(rival.mean - paper.mean))

    def own_and_paper(self) -> tuple[Method, Method] | None:
        """The user's answers and the paper's, on the seeds on which both have one; `None` if there is no such seed."""
        own, paper = next((method for method in self.methods if method.key == "own"), None), self["paper"]
        if own is None or not (shared := [seed for seed in own.costs if seed in paper.costs]):
            return None
        own, paper = (
            replace(each, costs={seed: each.costs[seed] for seed in shared}) for each in (own, paper)
        )
        return own, paper


def seeds_around(seed: int) -> range:
    """The block of seeds that holds this one, so that moving to another of them changes nothing."""
    first = seed - seed % SEEDS
    return range(first, first + SEEDS)


def _plain_costs(instance: Instance, seed: int, tries: int, budget: Budget) -> dict[str, float]:
    chances, rng = plain_chances(instance), Stream.INITIAL.of(seed)
    first, _ = pivot(chances, rng)
    costs = [instance.cost(first)]
    for _ in range(tries - 1):
        budget.report("Plain pivot")
        costs.append(instance.cost(pivot(chances, rng)[0]))
    return {"pivot": costs[0], "pivots": min(costs), "search": instance.cost(descend(instance.signed, first))}


def _lp_pivot_costs(run: Run, seed: int) -> dict[str, float]:
    if (distances := run.certificate.triangle.distances) is None:
        return {}
    start = initial_clustering(run.instance, distances, Stream.INITIAL.of(seed))
    return {"lp-pivot": start.costs[0], "start": start.cost}


def _rounding_costs(
    run: Run, seed: int, budget: Budget, memory: Memory, *, own: bool
) -> tuple[dict[str, float], bool]:
    """The costs with the user's stages or with the paper's, and whether the LP behind them was cut short."""

    def early_stages(stage: str, key: Hashable, compute: Callable[[], T], /) -> T:
        # No other seed can use these draws, and they would crowd the LPs out of the memory.
        return compute() if stage in ("coverage", "rounding") else memory(stage, key, compute)

    try:
        if seed == run.seed and own == bool(run.modified):
            other = run
        elif not own:
            other = rerun_unmodified(run, seed, budget, early_stages)
        elif run.modification.code:
            other = rerun(run, run.parameters, seed, budget, early_stages)
        else:  # A run file holds no code.
            return {}, False
    except StageError:
        raise
    except InputError:  # This seed's atoms make the bounded LP too large.
        return {}, False
    (first, best), rounding = OWN if own else PAPER, other.rounding
    costs = {first: float(rounding.costs[0]), best: rounding.cost} if rounding else {}
    return costs, not (other.relaxation.optimal or "relaxation" in other.modified)


def run_baselines(
    run: Run, budget: Budget, memory: Memory = no_memory, *, seeds: Sequence[int] | None = None
) -> Baselines:
    """Every method on every seed. The paper's rounding is the whole algorithm at the run's settings.

    For a modified run, the methods "own-try" and "own" stand beside the paper's "race" and "paper".
    """
    instance, asked = run.instance, tuple(seeds_around(run.seed) if seeds is None else seeds)
    tries = rounding_count(run.parameters.epsilon, instance.n)

    def measure(task: tuple[int, bool], timed: Budget) -> tuple[dict[str, float], bool]:
        seed, own = task
        costs, unsolved = _rounding_costs(run, seed, timed, memory, own=own)
        if own:
            return costs, unsolved
        key = instance.fingerprint, seed, tries
        plain = memory("plain pivot", key, lambda: _plain_costs(instance, seed, tries, timed))
        return {**plain, **_lp_pivot_costs(run, seed), **costs}, unsolved

    kinds = (False, True) if run.modified else (False,)
    results, faults = measure_each(
        [(seed, own) for seed in sorted(asked, key=lambda seed: seed != run.seed) for own in kinds],
        measure,
        noun="Run" if run.modified else "Seed",
        key=lambda task: (
            inputs(run),
            run.parameters,
            task,
            run.seed if run.modification.without_code else None,
        ),
        time_limit=run.time_limit,
        budget=budget,
        memory=memory,
    )
    labels = {
        "pivot": ("Plain pivot", "one run"),
        "pivots": ("Plain pivot", f"best of {tries} runs"),
        "lp-pivot": ("LP-pivot", "one run"),
        "start": ("LP-pivot", f"best of {(8 * instance.n - 1).bit_length()} runs"),
        "search": ("Local search", "from one plain pivot run"),
        "race": ("Paper's rounding", "one clock race"),
        "paper": ("Paper's rounding", f"best of {tries} races"),
    }
    if run.modified:
        labels["own-try"] = run.rounding_name, "its first try"
        labels["own"] = run.rounding_name, f"its answer, given {tries} tries"
    done = tuple(seed for seed in sorted(asked) if (seed, kinds[-1]) in results or (seed, True) in faults)
    costs = {seed: [results[seed, own] for own in kinds if (seed, own) in results] for seed in done}
    methods = tuple(
        Method(key, *label, {seed: each[key] for seed in done for each, _ in costs[seed] if key in each})
        for key, label in labels.items()
    )
    unsolved = sum(any(cut_short for _, cut_short in each) for each in costs.values())
    return Baselines(
        asked, done, methods, unsolved, {seed: faults[seed, own] for seed, own in sorted(faults)}
    )
