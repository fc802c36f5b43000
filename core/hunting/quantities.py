"""What can be hunted for, each measured on the run that `solve` would give and on a proven optimum."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from types import MappingProxyType

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.budget import Budget, ProgressCallback
from pwcc.core.checks.definitions.subject import Subject
from pwcc.core.checks.definitions.suite import check_stage
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.optimum import find_optimum, solve_within
from pwcc.core.checks.results import Comparison, key_of
from pwcc.core.checks.rounding_cost import Trials, clock_chances
from pwcc.core.checks.suite import STATEMENTS, check_statement
from pwcc.core.checks.witness import build_witness
from pwcc.core.errors import InputError
from pwcc.core.flow import Flow
from pwcc.core.instance import Instance
from pwcc.core.parameters import SEED, TIME_LIMIT, Parameters
from pwcc.core.pipeline import DEFAULT_TIME_LIMIT, prepare, run_stages
from pwcc.core.plugins.stages import StageSource, load_stages
from pwcc.core.plugins.table import STAGES
from pwcc.core.plugins.watching import watching
from pwcc.core.solvers.certificate import meets_bound
from pwcc.core.solvers.cluster.column_generation import solve_cluster_lp
from pwcc.core.stages.coverage import ClusterSolution
from pwcc.core.stages.rounding import round_solution
from pwcc.core.text import number

BROKEN = "broken"
_OWN_TRIES = 4096
_STEADY_TRIES = 16  # of a rounding that shows no sign of being random

Solution = Callable[[Flow], ClusterSolution | None]


class Unproven(InputError):
    """Time ran out before all that a value rests on was proven."""

    def __init__(self) -> None:
        super().__init__(
            "Time ran out before the optimum was proven. Raise the time limit, or use a smaller instance."
        )


@dataclass(frozen=True)
class Measurement:
    """A quantity on one instance.

    Attributes:
        value: a ratio; for `broken`, 1 or 0.
        text: the value with the numbers behind it, as a sentence.
        fails: whether a stage is broken or the statement false, which a tie can make it at a ratio of 1.
        error: the standard error of a sampled value, and otherwise 0.
        stage: the first broken stage.
    """

    value: float
    text: str
    fails: bool = False
    error: float = 0.0
    stage: str | None = None


@dataclass(frozen=True)
class Quantity:
    """Something to hunt for.

    Attributes:
        measure: takes the stages of a run, and the share of the fresh draws to make.
        solution: the z that it rounds, if it measures a rounding.
    """

    key: str
    meaning: str
    measure: Callable[[Flow, float], Measurement]
    solution: Solution | None = None


def ratio(top: float, bottom: float) -> float:
    """One cost over another, where two zeros are equal."""
    return top / bottom if bottom > 0 else math.inf if top > 0 else 1.0


def _optimum(flow: Flow) -> float:
    start = flow.certificate.incumbent
    if meets_bound(flow.instance.cost(start), flow.certificate.lower_bound):
        return flow.instance.cost(start)
    if not (found := solve_within(flow.instance, start, flow.budget)).optimal:
        raise Unproven
    return found.cost


def _whole(flow: Flow) -> Flow:
    """The flow, if the clock has cut no step short."""
    if not flow.certificate.complete or not (
        flow.relaxation.optimal or "relaxation" in flow.modification.keys
    ):
        raise Unproven
    return flow


def _quotient(top_name: str, top: float, bottom_name: str, bottom: float) -> Measurement:
    value = ratio(top, bottom)
    return Measurement(value, f"{top_name} {number(top)} ÷ {bottom_name} {number(bottom)} = {number(value)}.")


def _loss(flow: Flow, _effort: float) -> Measurement:
    return _quotient(
        "The relaxation's value", _whole(flow).relaxation.value, "the proven optimum", _optimum(flow)
    )


def _lp_gap(flow: Flow, _effort: float) -> Measurement:
    if flow.certificate.cluster_lp is None:
        raise Unproven
    return _quotient(
        "The proven optimum", _optimum(flow), "the cluster LP's value", flow.certificate.cluster_lp
    )


def _sampled_solution(flow: Flow) -> ClusterSolution | None:
    return _whole(flow).coverage.solution


def solution_of(instance: Instance, sets: BoolArray, masses: FloatArray | None = None) -> ClusterSolution:
    """The z with these masses, or with mass 1 on each set."""
    masses = np.ones(len(sets)) if masses is None else masses
    order = np.argsort(-masses, kind="stable")
    return ClusterSolution.of(instance, sets[order], masses[order], np.zeros(len(sets)))


def _lp_solution(flow: Flow) -> ClusterSolution:
    """An optimum of the unrestricted cluster LP; a clustering, if the certificate's is one."""
    instance, certificate = flow.instance, flow.certificate
    if certificate.cluster_lp is None:
        raise Unproven
    if meets_bound(instance.cost(certificate.incumbent), certificate.cluster_lp):
        return solution_of(instance, certificate.incumbent.membership)
    if not (lp := solve_cluster_lp(instance.signed, flow.budget, columns=certificate.columns)).optimal:
        raise Unproven
    return solution_of(instance, lp.sets, lp.masses)


def _rounding(key: str, meaning: str, name: str, solution: Solution) -> Quantity:
    """The quantity that rounds this solution, and divides by its value, which has this name."""

    def measure(flow: Flow, effort: float) -> Measurement:
        if (z := solution(flow)) is None:
            return Measurement(0.0, "Algorithm 3 aborted, so there is no z to round.")
        if (own := flow.stages.replacing(round_solution)) is None:
            expected = flow.instance.fractional_cost(clock_chances(z))
            return _quotient("One rounding's expected cost", expected, name, z.value)
        with watching(flow.budget, flow.time_limit):
            trials = Trials(own, flow.instance, z, flow.budget)
            costs = trials.costs(flow.seed, round(_OWN_TRIES * effort), if_steady=_STEADY_TRIES)
        mean = _quotient(
            f"The mean cost of {len(costs):,} of your roundings", float(costs.mean()), name, z.value
        )
        if not z.value:
            return mean
        error = float((costs - costs[0]).std()) / math.sqrt(len(costs)) / z.value
        text = f"{mean.text[:-1]}, with a standard error of {number(error, 2)}."
        return Measurement(mean.value, text, error=error)

    return Quantity(key, meaning, measure, solution)


def _broken(flow: Flow, effort: float) -> Measurement:
    for stage in flow.modification.keys or STAGES:
        if (check := check_stage(Subject(flow, stage, flow.budget, effort))).status == "broken":
            return Measurement(1.0, f"{check.headline} {check.text}", fails=True, stage=stage)
    if flow.budget.expired:
        raise Unproven
    return Measurement(0.0, "No stage breaks its definition.")


def _nearness(comparison: Comparison) -> float:
    value = comparison.ratio or 0.0
    value = 0.0 if math.isnan(value) else value
    return max(value, ratio(1, value)) if comparison.relation == "=" and value else value


def _statement(name: str, flow: Flow, _effort: float) -> Measurement:
    asked = flow.instance, flow.parameters, flow.seed, flow.budget, flow.time_limit
    run = run_stages(*asked, initial=flow.given, stages=flow.stages)
    optimum = find_optimum(run, flow.budget)
    if run.timed_out or not optimum.optimal or (witness := build_witness(run, flow.budget, optimum)) is None:
        raise Unproven
    check = check_statement(name, Evidence(run, optimum, witness, flow.budget))
    # Of the parts that give the statement its status, the one that is nearest to failing.
    parts = [each for each in check.comparisons if each.status == check.status and each.role != "supporting"]
    part = max(parts or [check.decisive], key=_nearness)
    text = f"{part.formula}: {part.sides}, a ratio of {number(_nearness(part))}. {check.verdict}"
    return Measurement(_nearness(part), text, fails=check.status == "fails")


QUANTITIES: Mapping[str, Quantity] = MappingProxyType(
    {
        each.key: each
        for each in (
            Quantity(
                "loss",
                "the relaxation's value over the optimum: the price of the atoms and the ruled-out pairs",
                _loss,
            ),
            Quantity("lp-gap", "OPT over the value of the unrestricted cluster LP", _lp_gap),
            _rounding(
                "rounding",
                "one rounding's expected cost over L, the value of the sampled solution",
                "L",
                _sampled_solution,
            ),
            _rounding(
                "lp-rounding",
                "the expected cost of rounding the cluster LP's own optimum once, over that LP's value",
                "the cluster LP's value",
                _lp_solution,
            ),
            Quantity(BROKEN, "whether some stage breaks its definition", _broken),
            *(
                Quantity(key_of(name), f"how near {name} comes to failing", partial(_statement, name))
                for name in STATEMENTS
            ),
        )
    }
)


def find_quantity(key: str) -> Quantity:
    """The quantity with this key."""
    if key not in tuple(QUANTITIES):
        raise InputError(f"There is no quantity called {key!r}. The quantities are: {', '.join(QUANTITIES)}.")
    return QUANTITIES[key]


def measure(
    instance: Instance,
    quantity: str,
    parameters: Parameters | None = None,
    seed: int = 0,
    *,
    stages: StageSource = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: ProgressCallback | None = None,
) -> Measurement:
    """One of the `QUANTITIES` on an instance. Raises an `InputError` if time runs out before it is proven.

    >>> from pwcc.demo_data import load_demo
    >>> measure(load_demo("line-graph"), "lp-gap").text
    "The proven optimum 35 ÷ the cluster LP's value 30 = 1.16667."
    """
    SEED.check(seed)
    TIME_LIMIT.check(time_limit)
    chosen, code = find_quantity(quantity), load_stages(stages)
    prepare(progress)
    flow = Flow(
        instance, parameters or Parameters(), seed, Budget(time_limit, progress), time_limit, stages=code
    )
    return chosen.measure(flow, 1.0)
