"""Theorem 1.2, Lemma 2.4 and Theorem 1.1: from the sampled solution to the answer."""

import math

import numpy as np

from pwcc.core.arrays import pair_sum
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.intervals import CONFIDENCE, mean_interval
from pwcc.core.checks.measuring import SOLVER_NOISE, Assumption, Cases, Formula
from pwcc.core.checks.results import Check, Comparison, Relation, Role
from pwcc.core.stages.coverage import ClusterSolution
from pwcc.core.text import power_of_ten


def _formula(
    evidence: Evidence, text: str, role: Role, relation: Relation = "≤", *, theorem: bool = False
) -> Formula:
    needs = [evidence.has_solution]
    if theorem:
        needs += [
            *(Assumption(False, reason) for reason in evidence.run.theorem_obstacles),
            evidence.good_start,
        ]
    return Formula(text, needs, relation, role, SOLVER_NOISE, evidence.cost_floor)


def _filled_value(evidence: Evidence, solution: ClusterSolution) -> Comparison:
    """§6's bound on L, which holds on every outcome without an abort."""
    run, draws, plan = evidence.run, evidence.run.coverage.samples, evidence.run.coverage.plan
    if plan.samples is None:
        text, drawn = "LP", run.relaxation.value
    else:
        mean = run.instance.cluster_costs(draws.sets[:, run.atoms.partition.labels]) @ draws.frequencies
        text, drawn = "y∅ · mean cost of the draws", run.relaxation.moments.total_mass * float(mean)
    formula = _formula(evidence, f"L ≤ ({text} + 2ε₁ · obj(𝒦)) / (1 + ε₁)", "supporting")
    return formula.measure(solution.value, (drawn + 2 * plan.slack * run.atoms.cost) / (1 + plan.slack))


def cluster_lp(evidence: Evidence) -> Check:
    solution, parameters = evidence.run.coverage.solution, evidence.run.parameters
    # On the way to Theorem 1.1, §6 asks for this theorem at an eighth of the slack.
    name, slack = (
        ("ε/8", parameters.epsilon / 8) if parameters.constants == "paper" else ("ε", parameters.epsilon)
    )
    value = _formula(evidence, f"L ≤ (1 + {name}) · OPT", "stated", theorem=True)
    comparisons = [value.unmeasured()]
    if solution is not None:
        covered = Cases(solution.masses @ solution.sets, 1.0, lambda v: evidence.case(v=[v]))
        feasible = Formula("mass of z on the clusters that hold v = 1", (), "=", "supporting", SOLVER_NOISE)
        comparisons = [
            value.measure(solution.value, evidence.times_optimum(1 + slack)),
            feasible.tightest([covered], "Every vertex."),
            _filled_value(evidence, solution),
        ]
    return evidence.check(
        "Theorem 1.2",
        "Sampling gives a good z",
        "The draws, topped up with atoms, cover each vertex exactly once and cost little more than the optimum. The "
        "theorem allows a miss in 1 run of n.",
        comparisons,
        "z L slack OPT LP y∅ ε₁ obj 𝒦 n",
    )


def clock_rounding(evidence: Evidence) -> Check:
    instance, solution, rounding = (
        evidence.run.instance,
        evidence.run.coverage.solution,
        evidence.run.rounding,
    )
    formula = _formula(evidence, "E[cost of one rounding] ≤ 2L", "stated")
    comparisons = [formula.unmeasured()]
    if solution is not None and rounding is not None:
        both = (solution.sets.T * solution.masses) @ solution.sets
        either = np.add.outer(both.diagonal(), both.diagonal()) - both
        joined = np.minimum(np.divide(both, either, out=np.zeros_like(both), where=either > 0), 1.0)
        expected = instance.fractional_cost(joined)
        certain = (joined == 0) | (joined == 1)
        least = pair_sum((instance.positive * (1 - joined) + instance.negative * joined) * certain)
        agree = _formula(
            evidence, "mean cost of the run's roundings = E[cost of one rounding]", "supporting", "="
        )
        comparisons = [
            formula.measure(
                expected, 2 * solution.value, scope="Exact, from each pair's chance to share a clock."
            ),
            agree.measure(
                rounding.costs.mean(),
                expected,
                interval=mean_interval(rounding.costs, least, least + pair_sum(instance.weights * ~certain)),
                scope=f"{len(rounding.costs):,} roundings; {CONFIDENCE}.",
            ),
        ]
    return evidence.check(
        "Lemma 2.4",
        "Rounding at most doubles",
        "The clock race cuts a pair at most twice as often as z does, and never joins it more often. This needs no "
        "triangle inequality.",
        comparisons,
        "z L",
    )


def approximation(evidence: Evidence) -> Check:
    run, epsilon = evidence.run, evidence.run.parameters.epsilon
    formula = _formula(evidence, "cost of the paper's rounding ≤ (2 + ε) · OPT", "stated", theorem=True)
    comparisons = [formula.unmeasured()]
    if run.rounding is not None and run.coverage.solution is not None:
        tries = len(run.rounding.costs)
        risk = power_of_ten(-tries * math.log10(1 + epsilon / 4))
        comparisons = [
            formula.measure(run.rounding.cost, evidence.times_optimum(2 + epsilon)),
            _formula(evidence, "cost of the paper's rounding ≤ (2 + ε/2) · L", "supporting").measure(
                run.rounding.cost,
                (2 + epsilon / 2) * run.coverage.solution.value,
                scope=f"The cheapest of {tries:,} roundings; it misses by bad luck with probability at most {risk}.",
            ),
        ]
    return evidence.check(
        "Theorem 1.1",
        "The (2 + ε) guarantee",
        "The paper's answer, before any local search, costs at most 2 + ε times the optimum. The theorem allows a "
        "miss in 1 run of n.",
        comparisons,
        "slack OPT z L n",
    )
