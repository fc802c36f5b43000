"""§6's bound on the chance that Algorithm 3 aborts."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import bdtr, bdtrc, ndtr

from pwcc.core.arrays import FloatArray
from pwcc.core.checks.evidence import NO_DRAW, Evidence
from pwcc.core.checks.measuring import Assumption, Formula
from pwcc.core.checks.results import Check
from pwcc.core.checks.statements.seed_error import denoised

_MOST_EXACT = 10**7


def _leaving(chances: FloatArray, draws: int, low: float, high: float) -> FloatArray:
    """The chance that a binomial count falls outside the band from `low` to `high`."""
    if draws > _MOST_EXACT:
        spread = np.sqrt(draws * chances * (1 - chances)) + 1e-9
        return np.asarray(ndtr((low - draws * chances) / spread) + ndtr((draws * chances - high) / spread))
    below = bdtr(math.ceil(low) - 1, draws, chances) if low > 0 else 0.0
    return np.asarray(below + bdtrc(min(math.floor(high), draws), draws, chances))


def abort_chance(evidence: Evidence) -> Check:
    """The chance that some atom's count leaves its band, from each atom's chance to be drawn."""
    run, plan = evidence.run, evidence.run.coverage.plan
    needs = [Assumption("slack", plan.slack <= 1, "ε₁ is above 1"), evidence.paper_sampler]
    formula = Formula("Pr[abort] ≤ 2n · exp(−ε₁² M / (3y∅))", needs)
    if plan.samples is None:
        comparison = replace(formula.tightest([], ""), untested=NO_DRAW)
    elif not evidence.paper_sampler.met:
        comparison = formula.unmeasured()
    else:
        fair = 1 / run.relaxation.moments.total_mass
        chances = np.full(len(run.atoms.partition), fair)
        if evidence.law is not None:
            exact = evidence.law.pair_chances().diagonal()
            chances = np.where(denoised(exact - fair) > 0, exact, fair)
        mean = plan.samples * fair
        leaving = _leaving(chances.clip(0, 1), plan.samples, (1 - plan.slack) * mean, (1 + plan.slack) * mean)
        tails = "exact" if plan.samples <= _MOST_EXACT else "normal"
        comparison = formula.measure(
            min(1.0, leaving.sum()),
            2 * run.instance.n * math.exp(-(plan.slack**2) * mean / 3),
            scope=f"The left side is at most this sum of each atom's {tails} binomial tails, in the first attempt.",
        )
    return evidence.check(
        "Abort bound",
        "Aborts are rare",
        "Each atom is drawn so nearly its fair number of times that Algorithm 3 seldom has to start again.",
        [comparison],
        "n ε₁ M y∅",
    )
