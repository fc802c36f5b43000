"""Claim 5.1 and Lemmas 5.2 and 5.4 to 5.6: one sampled cluster is a fair share of the LP's solution."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import FloatArray, pair_sum
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.intervals import CONFIDENCE, share_interval
from pwcc.core.checks.measuring import SOLVER_NOISE, Cases, Formula, with_fallback
from pwcc.core.checks.results import Case, Check, Comparison
from pwcc.core.checks.statements.seed_error import AT_THE_LIMIT, denoised, error_rate
from pwcc.core.seed_chain import SeedChain
from pwcc.core.stages.atoms import by_vertex
from pwcc.core.stages.sampler import Samples
from pwcc.core.text import count

_MOST_CLUSTERS = 20_000
_MOST_MOVES = 3000
_ERROR_BOUND = "2 w(Eadm) · √(ln 2 / (2r − 4))"


@dataclass(frozen=True)
class _Chances:
    """Pr[u, v in S] by pair of vertices, with bounds that differ from it only if it was sampled."""

    value: FloatArray
    low: FloatArray
    high: FloatArray
    sampled: bool
    scope: str


def _draws(evidence: Evidence) -> Samples:
    # Later attempts exist only because this one aborted, and the last one is known not to have.
    return evidence.run.coverage.attempts[0].samples


def _chances(evidence: Evidence) -> _Chances:
    atoms, draws = evidence.run.atoms.partition, _draws(evidence)
    if evidence.law is not None:
        exact = by_vertex(evidence.law.pair_chances(), atoms)
        scope = "From the sampler's exact law." + AT_THE_LIMIT * (evidence.run.coverage.plan.order is None)
        return _Chances(exact, exact, exact, False, scope)
    shares = draws.together
    value, low, high = (
        by_vertex(each, atoms) for each in (shares, *share_interval(shares, draws.count, shares.size))
    )
    return _Chances(value, low, high, True, f"From {count(draws.count, 'draw')}; {CONFIDENCE}.")


def _error_bound(evidence: Evidence) -> float:
    return 2 * evidence.run.admissible.total_weight * error_rate(evidence.run)


def _against_draws(evidence: Evidence, formula: Formula, shares: FloatArray, truth: FloatArray) -> Comparison:
    """The sampled share, by atom or by pair of atoms, that uses up most of its interval to reach the truth."""
    draws = _draws(evidence).count
    low, high = share_interval(shares, draws, shares.size)
    room = np.where(truth > shares, high - shares, shares - low)
    worst = np.unravel_index((denoised(truth - shares) / np.maximum(room, 1e-12)).argmax(), shares.shape)
    letters = zip("uv"[-shares.ndim :], worst, strict=True)
    return formula.measure(
        shares[worst],
        truth[worst],
        interval=(low[worst], high[worst]),
        scope=f"Every {'vertex' if shares.ndim == 1 else 'pair'}, in {count(draws, 'draw')}; {CONFIDENCE}.",
        case=evidence.case(**{letter: evidence.members([int(atom)])[:1] for letter, atom in letters}),
    )


def _next_seed(evidence: Evidence) -> Iterator[Cases]:
    """Both sides of Claim 5.1 for one more seed, in the states that the seeds reach first."""
    run, order = evidence.run, evidence.run.coverage.plan.order
    chain = SeedChain(run.relaxation.moments, run.atoms.partition)
    queue = [
        (chain.start(s), s, list[int]()) for s in np.flatnonzero(run.relaxation.moments.size_mass).tolist()
    ]
    seen, moves = {state for state, _, _ in queue}, 0
    for state, size, seeds in queue:
        evidence.budget.report("Checking Claim 5.1")
        mean = np.zeros(len(run.atoms.partition))
        for atom, chance in chain.next_atoms(state):
            following, moves = chain.after(state, atom), moves + 1
            mean += chance * chain.inclusion[following]
            if following not in seen and (order is None or len(seeds) + 1 < order - 2):
                seen.add(following)
                queue.append((following, size, [*seeds, *evidence.members([atom])[:1]]))

        def describe(atom: int, size: int = size, seeds: list[int] = seeds) -> Case:
            given = {"U": seeds} if seeds else {}
            return evidence.case(f"s = {size}", v=evidence.members([atom])[:1], **given)

        now = chain.inclusion[state]
        yield Cases(np.where(np.abs(mean - now) > SOLVER_NOISE, mean, now), now, describe)
        if moves > _MOST_MOVES:
            return


def conditional_marginal(evidence: Evidence) -> Check:
    """Claim 5.1, one seed at a time; its general form follows by induction."""
    formula = Formula(
        "mean of y(U,u,v) / y(U,u) over the next seed u = y(U,v) / y(U)", [evidence.paper_sampler], "="
    )
    scope = f"Every vertex, after every size and set U of seeds among the first {_MOST_MOVES:,} moves of the seeds."
    return evidence.check(
        "Claim 5.1",
        "Seeds favour no vertex",
        "Whatever seeds have been drawn, the next one leaves each vertex's chance to join unchanged on average.",
        [
            formula.tightest(_next_seed(evidence), scope)
            if evidence.paper_sampler.met
            else formula.unmeasured()
        ],
        "y",
    )


def vertex_marginal(evidence: Evidence) -> Check:
    """Lemma 5.2."""
    shares = _draws(evidence).together.diagonal()
    fair = np.full_like(shares, 1 / evidence.run.relaxation.moments.total_mass)
    drawn = Formula("share of the run's draws that hold v = 1 / y∅", relation="=", tolerance=SOLVER_NOISE)
    comparisons = [_against_draws(evidence, drawn, shares, fair)]
    if evidence.law is not None:
        chances = _chances(evidence)
        cases = Cases(chances.value.diagonal(), fair[0], lambda v: evidence.case(v=[v]))
        exact = Formula("Pr[v in S] = 1 / y∅", relation="=", tolerance=SOLVER_NOISE)
        comparisons.insert(0, exact.tightest([cases], f"Every vertex. {chances.scope}"))
    return evidence.check(
        "Lemma 5.2",
        "Vertices are drawn fairly",
        "Every vertex has exactly the same chance of being in a drawn cluster, however early the seeds stop.",
        comparisons,
        "S y∅",
    )


def weighted_pair_error(evidence: Evidence) -> Check:
    """Lemma 5.4."""
    run, chances = evidence.run, _chances(evidence)
    weights, mass = run.instance.weights, run.relaxation.moments.total_mass
    value, low, high = (
        each - run.relaxation.together / mass for each in (chances.value, chances.low, chances.high)
    )
    errors = np.triu(weights * denoised(value), 1)
    least, most = np.maximum(np.maximum(low, -high), 0), np.maximum(high, -low)
    interval = (pair_sum(weights * denoised(least)), pair_sum(weights * most)) if chances.sampled else None
    u, v = divmod(int(errors.argmax()), len(errors))
    case = evidence.case("which adds most", u=[u], v=[v]) if errors.any() else None

    def measure(formula: Formula, bound: float | tuple[float, float]) -> Comparison:
        return formula.measure(errors.sum(), bound, interval=interval, scope=chances.scope, case=case)

    left = "sum of w(u,v) · |Pr[u, v in S] − y(u,v) / y∅|"
    needs = [evidence.pseudometric, evidence.cheap_atoms, evidence.paper_kappa, evidence.paper_order]
    adapted = Formula(f"{left} ≤ {_ERROR_BOUND} / y∅", [evidence.pseudometric], role="adapted")
    comparisons = with_fallback(
        [measure(Formula(f"{left} ≤ ε · OPT / y∅", needs), evidence.times_optimum(evidence.accuracy / mass))],
        measure(adapted, _error_bound(evidence) / mass),
    )
    if evidence.law is not None:
        agree = Formula("share of the run's draws that hold u and v = Pr[u, v in S]", (), "=", "supporting")
        comparisons.append(
            _against_draws(evidence, agree, _draws(evidence).together, evidence.law.pair_chances())
        )
    return evidence.check(
        "Lemma 5.4",
        "Pair errors add up to little",
        "The triangle inequality charges each pair's error to admissible pairs at the first seed, so the total "
        "shrinks like 1/√r.",
        comparisons,
        "w(u,v) S y y∅ w(Eadm) r ε OPT",
    )


def expected_cost(evidence: Evidence) -> Check:
    """Lemma 5.5."""
    run, chances = evidence.run, _chances(evidence)
    mass = run.relaxation.moments.total_mass

    def cost(rising: FloatArray, falling: FloatArray) -> float:
        """E[cost(S)], from one estimate of the chances that raise it and one of those that lower it."""
        alone = np.add.outer(rising.diagonal(), rising.diagonal()) / 2 - falling
        return pair_sum(
            run.instance.positive * denoised(np.maximum(alone, 0)) + run.instance.negative * rising
        )

    value = cost(chances.value, chances.value)
    interval = (cost(chances.low, chances.high), cost(chances.high, chances.low)) if chances.sampled else None
    noise, needs = (SOLVER_NOISE, evidence.cost_floor), [*evidence.near_optimal_lp, evidence.paper_order]
    stated = Formula("E[cost(S)] ≤ (1 + 2ε) · OPT / y∅", needs, "≤", "stated", *noise)
    adapted = Formula(
        f"E[cost(S)] ≤ (LP + {_ERROR_BOUND}) / y∅", [evidence.pseudometric], "≤", "adapted", *noise
    )
    bounds = (
        evidence.times_optimum((1 + 2 * evidence.accuracy) / mass),
        (run.relaxation.value + _error_bound(evidence)) / mass,
    )
    return evidence.check(
        "Lemma 5.5",
        "A draw is cheap on average",
        "On average a drawn cluster costs its share of the LP's value, plus the error in the pairs.",
        with_fallback(
            [stated.measure(value, bounds[0], interval=interval, scope=chances.scope)],
            adapted.measure(value, bounds[1], interval=interval, scope=chances.scope),
        ),
        "S cost(S) y∅ LP w(Eadm) r ε OPT",
    )


def cost_range(evidence: Evidence) -> Check:
    """Lemma 5.6."""
    run, draws = evidence.run, evidence.run.coverage.samples
    sets = draws.sets[:_MOST_CLUSTERS][:, run.atoms.partition.labels]
    cases = Cases(
        run.instance.cluster_costs(sets),
        run.atoms.cost + run.instance.n * run.admissible.total_weight,
        lambda i: evidence.case(S=np.flatnonzero(sets[i])),
    )
    comparison = Formula("cost(S) ≤ obj(𝒦) + n · w(Eadm)", [evidence.pseudometric]).tightest(
        [cases],
        f"{count(len(sets), 'different cluster')} from {count(draws.count, 'draw')}; "
        "clusters that were never drawn are untested.",
    )
    return evidence.check(
        "Lemma 5.6",
        "No draw is very costly",
        "Even the worst drawn cluster has a bounded cost, which is why an average over many draws can be trusted.",
        [comparison],
        "S cost(S) obj 𝒦 n w(Eadm)",
    )
