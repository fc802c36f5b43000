"""Claim 5.3: given the size and the first seed, the sampler gets pairs nearly right."""

import math

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.intervals import CONFIDENCE, hoeffding_margin
from pwcc.core.checks.measuring import Cases, Formula
from pwcc.core.checks.results import Case, Check, Comparison
from pwcc.core.checks.sampler_law import Opening, SamplerLaw, list_openings, sampled_pair_chances
from pwcc.core.constants import PaperConstants
from pwcc.core.moments import Moments
from pwcc.core.run import Run
from pwcc.core.seed_chain import SeedChain

# The LP's own constraints hold no more exactly than this.
_CHANCE_NOISE = 1e-8
_SAMPLED_OPENINGS = 8
_DRAWS = 4000
AT_THE_LIMIT = " The paper's r is taken as its limit, seeds without end."


def error_rate(run: Run) -> float:
    """√(ln 2 / (2r − 4)), which underflows to zero at most of the paper's orders."""
    order = run.coverage.plan.order
    log10_times = PaperConstants.of(run.parameters).log10_order if order is None else math.log10(order - 2)
    return float(math.sqrt(math.log(2) / 2) * 10 ** (-log10_times / 2))


def denoised(errors: FloatArray) -> FloatArray:
    """The sizes of some errors in probabilities, with solver noise counted as none."""
    return np.where(np.abs(errors) > _CHANCE_NOISE, np.abs(errors), 0.0)


def _target(moments: Moments, opening: Opening) -> FloatArray:
    """y^s_{avw} / y^s_a, by pair of atoms."""
    seed = frozenset([opening.atom])
    inclusion = moments.condition(opening.size, seed)[1]
    target = np.outer(inclusion, inclusion)
    for atom in np.flatnonzero((inclusion > 0) & (inclusion < 1)).tolist():
        target[atom] = inclusion[atom] * moments.condition(opening.size, seed | {atom})[1]
    return target


def _case(evidence: Evidence, opening: Opening, atom: int) -> Case:
    first, other = (evidence.members([each])[:1] for each in (opening.atom, atom))
    return evidence.case(f"s = {opening.size}", a=first, v=other)


def _exactly(evidence: Evidence, formula: Formula, law: SamplerLaw) -> Comparison:
    run = evidence.run

    def cases(opening: Opening) -> Cases:
        evidence.budget.report("Checking Claim 5.3")
        errors = denoised(law.pair_chances(opening) - _target(run.relaxation.moments, opening))
        rows = errors @ run.atoms.partition.sizes
        return Cases(
            rows, opening.size * error_rate(run), lambda v: _case(evidence, opening, v) if rows[v] else None
        )

    different = {opening.row: opening for opening in law.openings[::-1]}
    scope = f"Every size and first seed ({len(law.openings):,}, by atom) and every v, from the sampler's exact law."
    return formula.tightest(
        map(cases, different.values()), scope + AT_THE_LIMIT * (run.coverage.plan.order is None)
    )


def _by_sampling(evidence: Evidence, formula: Formula) -> Comparison:
    run, rng = evidence.run, np.random.default_rng(0)
    moments, atoms = run.relaxation.moments, run.atoms.partition
    chain = SeedChain(moments, atoms)
    openings, states = list_openings(chain, moments)
    # Where the first seed settles everything, no coin is flipped and nothing can go wrong.
    unsettled = [opening for opening in openings if not chain.settled[states[opening.row]]] or openings[:1]
    chosen = [unsettled[index] for index in rng.permutation(len(unsettled))[:_SAMPLED_OPENINGS]]
    margin = hoeffding_margin(_DRAWS, len(chosen) * len(atoms) ** 2)
    scope = f"{len(chosen)} of {len(openings):,} sizes and first seeds, {_DRAWS:,} draws each; {CONFIDENCE}."
    found = []
    for opening in chosen:
        evidence.budget.report("Checking Claim 5.3")
        state = states[opening.row]
        chances = sampled_pair_chances(chain, state, run.coverage.plan.order, _DRAWS, rng)
        unsure = (chain.inclusion[state] > 0) & (chain.inclusion[state] < 1)
        # A pair with an end that is already certain has no error, in expectation exactly.
        doubtful = np.outer(unsure, unsure)
        errors = denoised(chances - _target(moments, opening)) * doubtful
        low, mean, high = (
            np.maximum(errors + shift * doubtful, 0) @ atoms.sizes for shift in (-margin, 0, margin)
        )
        for v in {int(low.argmax()), int(high.argmax())}:
            bound, case = opening.size * error_rate(run), _case(evidence, opening, v)
            found.append(formula.measure(mean[v], bound, interval=(low[v], high[v]), scope=scope, case=case))
    return max(found, key=lambda each: (each.satisfied is False, each.satisfied is None, each.ratio))


def conditional_pair_error(evidence: Evidence) -> Check:
    """Claim 5.3."""
    text = "sum over w of |Pr[v, w in S] − y(a,v,w) / y(a)| ≤ s · √(ln 2 / (2r − 4))"
    formula, law = Formula(text, [evidence.paper_sampler]), evidence.law
    if not evidence.paper_sampler.met:
        comparison = formula.unmeasured()
    else:
        comparison = _by_sampling(evidence, formula) if law is None else _exactly(evidence, formula, law)
    return evidence.check(
        "Claim 5.3",
        "Seeds remove correlation",
        "Fix the cluster size s and the first seed a. Further seeds use up what is uncertain about v, so "
        "independent coins then get its pairs nearly right.",
        [comparison],
        "S y r",
    )
