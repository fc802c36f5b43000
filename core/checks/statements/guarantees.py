"""Theorem 1.2, Lemma 2.4 and Theorem 1.1: from the sampled solution to the answer."""

import math
from dataclasses import replace

from pwcc.core.arrays import pair_sum
from pwcc.core.checks.evidence import NO_DRAW, Evidence
from pwcc.core.checks.intervals import CONFIDENCE, mean_interval
from pwcc.core.checks.measuring import SOLVER_NOISE, Cases, Formula
from pwcc.core.checks.results import Check, Comparison, Relation, Role
from pwcc.core.checks.rounding_cost import Trials, clock_chances
from pwcc.core.stages.coverage import ClusterSolution
from pwcc.core.stages.rounding import Rounding, round_solution
from pwcc.core.text import power_of_ten

_OWN_TRIES = 3000


def _formula(
    evidence: Evidence, text: str, role: Role, relation: Relation = "≤", *, theorem: bool = False
) -> Formula:
    needs = [evidence.has_solution, *(evidence.whole_algorithm if theorem else ())]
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
    """Theorem 1.2."""
    solution, parameters = evidence.run.coverage.solution, evidence.run.parameters
    # On the way to Theorem 1.1, §6 asks for this theorem at an eighth of the slack.
    name, slack = (
        ("ε/8", parameters.epsilon / 8) if parameters.constants == "paper" else ("ε", parameters.epsilon)
    )
    value = _formula(evidence, f"L ≤ (1 + {name}) · OPT", "stated", theorem=True)
    comparisons, at_the_limit = [value.unmeasured()], evidence.run.coverage.plan.samples is None
    if solution is not None:
        covered = Cases(solution.masses @ solution.sets, 1.0, lambda v: evidence.case(v=[v]))
        feasible = Formula("mass of z on the clusters that hold v = 1", (), "=", "supporting", SOLVER_NOISE)
        measured = value.measure(solution.value, evidence.times_optimum(1 + slack))
        comparisons = [
            replace(measured, untested=NO_DRAW * at_the_limit),
            feasible.tightest([covered], "Every vertex."),
            _filled_value(evidence, solution),
        ]
    return evidence.check(
        "Theorem 1.2",
        "Good z; no draw enters it" if at_the_limit else "Sampling gives a good z",
        "The draws, topped up with atoms, cover each vertex exactly once and cost little more than the optimum. The "
        "theorem allows a miss in 1 run of n.",
        comparisons,
        "z L slack OPT LP y∅ ε₁ obj 𝒦 n",
    )


def _own_rounding(evidence: Evidence, formula: Formula, z: ClusterSolution, rounding: Rounding) -> Comparison:
    """A user's rounding has no known law, so its mean cost is sampled."""
    run, costs = evidence.run, rounding.costs
    if own := run.modification.code.replacing(round_solution):
        tries = min(_OWN_TRIES, 200_000 // run.instance.n)
        costs = Trials(own, run.instance, z, evidence.budget).costs(run.seed, tries)
    interval = mean_interval(costs, 0.0, pair_sum(run.instance.weights))
    scope = f"{len(costs):,} tries of your rounding; {CONFIDENCE}."
    return formula.measure(costs.mean(), 2 * z.value, interval=interval, scope=scope)


def clock_rounding(evidence: Evidence) -> Check:
    """Lemma 2.4."""
    instance, solution, rounding = (
        evidence.run.instance,
        evidence.run.coverage.solution,
        evidence.run.rounding,
    )
    formula = _formula(evidence, "E[cost of one rounding] ≤ 2L", "stated")
    comparisons = [formula.unmeasured()]
    if solution is not None and rounding is not None and "rounding" in evidence.run.modified:
        comparisons = [_own_rounding(evidence, formula, solution, rounding)]
    elif solution is not None and rounding is not None:
        joined = clock_chances(solution)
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
    """Theorem 1.1."""
    run, epsilon = evidence.run, evidence.run.parameters.epsilon
    answer = "cost of the rounding" if run.modified else "cost of the paper's rounding"
    formula = _formula(evidence, f"{answer} ≤ (2 + ε) · OPT", "stated", theorem=True)
    comparisons = [formula.unmeasured()]
    if run.rounding is not None and run.coverage.solution is not None:
        tries = len(run.rounding.costs)
        risk = power_of_ten(-tries * math.log10(1 + epsilon / 4))
        comparisons = [
            formula.measure(run.rounding.cost, evidence.times_optimum(2 + epsilon)),
            _formula(evidence, f"{answer} ≤ (2 + ε/2) · L", "supporting").measure(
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
