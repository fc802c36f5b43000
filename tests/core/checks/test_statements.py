"""Each statement holds on honest runs, fails on a tampered one, and says when it does not apply."""

import json
from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np
import pytest
from oracles import brute_force_optimum

from pwcc.core import ExactResult, InputError, Instance, Parameters, Partition, solve
from pwcc.core.budget import Budget
from pwcc.core.checks import check_run, sampler_law, summarise
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.optimum import find_optimum
from pwcc.core.checks.suite import check_evidence
from pwcc.core.checks.witness import build_witness
from pwcc.core.generators import planted
from pwcc.core.seed_chain import SeedChain
from pwcc.core.stages.admissible import admit_pairs
from pwcc.core.stages.initial import initial_clustering
from pwcc.core.stages.walk import walk_atoms
from pwcc.core.triangles import Triangles
from pwcc.demo_data import load_demo


@cache
def demo_run(name="tour", **parameters):
    return solve(load_demo(name), Parameters(**parameters))


@cache
def honest(name="tour", **parameters):
    return evidence_of(demo_run(name, **parameters))


def evidence_of(run):
    optimum = find_optimum(run, Budget())
    return Evidence(run, optimum, build_witness(run, Budget(), optimum), Budget())


def by_key(checks):
    return {check.key: check for check in checks}


def statuses(checks):
    return {check.status for check in checks}


def changed(value, path, new):
    """A copy of nested frozen results with the field at a dotted path replaced."""
    field, _, rest = path.partition(".")
    return replace(value, **{field: changed(getattr(value, field), rest, new) if rest else new})


def on_paper(path, new):
    return lambda: changed(honest(constants="paper"), path, new)


def on_practical(path, new):
    return lambda: changed(honest(), path, new)


def posing_as_metric(signed):
    instance = Instance(signed)
    instance.triangles = Triangles(0, 0, None, 0.0)
    return evidence_of(solve(instance))


def heavy_pairs():
    signed = np.ones((4, 4)) - np.eye(4)
    signed[0, 1] = signed[1, 0] = signed[2, 3] = signed[3, 2] = 50
    return posing_as_metric(signed)


def barbell():
    """One heavy pair and two light ones, linked by almost nothing: every cut is +, but the walk is trapped."""
    signed = np.full((6, 6), 1e-6) - 1e-6 * np.eye(6)
    for u, weight in ((0, 1000), (2, 1), (4, 1)):
        signed[u, u + 1] = signed[u + 1, u] = weight
    evidence = posing_as_metric(signed)
    instance, singles = evidence.run.instance, Partition(range(6))
    walk = walk_atoms(instance, singles, steps=2)
    admissible = admit_pairs(instance, singles, walk, log10_kappa=1.0)
    witness = replace(evidence.witness, clusters=(tuple(range(6)),))
    run = replace(changed(evidence.run, "atoms.partition", singles), walk=walk, admissible=admissible)
    relaxed = solve(instance, initial=singles)
    return replace(
        evidence, witness=witness, run=replace(run, relaxation=relaxed.relaxation, coverage=relaxed.coverage)
    )


def heavier_witness_pairs():
    evidence = honest()
    return changed(evidence, "run.admissible.weight", 1000 * evidence.run.admissible.weight)


def atoms_of_a_lax_test():
    run = solve(load_demo("triangle"), Parameters(beta=2), initial=Partition([0, 0, 0]))
    return evidence_of(replace(run, parameters=Parameters()))


def first_attempt(change):
    evidence = honest()
    attempt = evidence.run.coverage.attempts[0]
    return changed(evidence, "run.coverage.attempts", (replace(attempt, samples=change(attempt.samples)),))


def seeds_that_teach_nothing(**parameters):
    """The law of a sampler that stops after its first seed, under the name of one that goes on."""
    evidence = replace(honest("line-graph", **parameters))
    run = evidence.run
    vars(evidence)["law"] = sampler_law.sampler_law(run.relaxation.moments, run.atoms.partition, 3, Budget())
    return evidence


def inconsistent_moments():
    evidence = honest(lp_method="bounded")
    values = evidence.run.relaxation.moments.values
    skewed = {
        (size, atoms): value * (0.5 if len(atoms) == 2 and 5 in atoms else 1)
        for (size, atoms), value in values.items()
    }
    return changed(evidence, "run.relaxation.moments.values", skewed)


def an_atom_that_is_drawn_too_seldom():
    evidence = honest()
    return changed(
        evidence,
        "run.relaxation.moments.masses",
        evidence.run.relaxation.moments.masses * np.linspace(0.5, 1, 7),
    )


def witness_with(clusters):
    return lambda: changed(honest(), "witness.clusters", clusters(len(honest().run.atoms.partition)))


TAMPERED = {
    "proposition-2.1": [heavy_pairs],
    "proposition-2.2": [heavy_pairs],
    "proposition-2.3": [heavy_pairs],
    "start-bound": [on_practical("run.certificate.triangle.distances", np.zeros((12, 12)))],
    "lemma-3.1": [on_practical("run.atoms.cost", 1e9)],
    "lemma-3.2": [on_practical("run.initial.partition", Partition(np.zeros(12)))],
    "lemma-3.3": [atoms_of_a_lax_test],
    "lemma-3.4": [on_practical("witness.respecting_cost", 12.1)],
    "lemma-3.5": [on_practical("witness.cost", 19.0), witness_with(lambda k: (tuple(range(1, k)),))],
    "claim-3.6": [barbell],
    "claim-3.7": [barbell, heavier_witness_pairs],
    "claim-3.8": [barbell],
    "mixing-bound": [barbell],
    "local-certificate": [barbell, heavier_witness_pairs],
    "theorem-3.10-i-ii": [on_paper("run.admissible.log10_kappa", 0.0)],
    "theorem-3.10-iii": [
        heavier_witness_pairs,
        lambda: changed(honest(), "run.walk.log10_gamma", honest().run.walk.log10_gamma + 0.01),
    ],
    "lemma-4.1": [on_paper("run.relaxation.value", 12.3), on_practical("run.relaxation.value", 12.2)],
    "claim-5.1": [inconsistent_moments],
    "lemma-5.2": [lambda: first_attempt(lambda s: replace(s, sequence=np.minimum(s.sequence, 3)))],
    "claim-5.3": [lambda: seeds_that_teach_nothing(order=1000)],
    "lemma-5.4": [
        lambda: seeds_that_teach_nothing(constants="paper"),
        lambda: seeds_that_teach_nothing(order=1000),
    ],
    "lemma-5.5": [
        lambda: seeds_that_teach_nothing(constants="paper"),
        lambda: seeds_that_teach_nothing(order=1000),
    ],
    "lemma-5.6": [
        lambda: changed(changed(honest(), "run.atoms.cost", 1.0), "run.admissible.log10_kappa", -9.0)
    ],
    "abort-bound": [an_atom_that_is_drawn_too_seldom],
    "theorem-1.2": [
        on_paper("run.coverage.solution.value", 13.0),
        lambda: changed(
            honest(), "run.coverage.solution.masses", 0.99 * honest().run.coverage.solution.masses
        ),
    ],
    "lemma-2.4": [
        on_practical("run.coverage.solution.value", 5.0),
        on_practical("run.rounding.costs", np.zeros(9999)),
    ],
    "theorem-1.1": [on_paper("run.rounding.cost", 31.0)],
}


def test_every_statement_has_a_tampered_run():
    assert list(TAMPERED) == [check.key for check in check_evidence(honest())]


@pytest.mark.parametrize(("key", "tamper"), [(key, each) for key, ways in TAMPERED.items() for each in ways])
@pytest.mark.slow
def test_a_statement_fails_on_a_tampered_run(key, tamper):
    checks = check_evidence(tamper())
    assert by_key(checks)[key].status == "fails"
    assert by_key(checks)[key].name in summarise(checks)


@pytest.mark.parametrize("name", ["tour", "line-graph", "zero-distances", "karate"])
def test_all_statements_hold_under_the_papers_constants(name):
    assert statuses(check_run(demo_run(name, constants="paper"))) == {"holds", "no case to test"}


def test_a_statement_with_no_case_is_not_counted_as_holding():
    checks = check_run(demo_run("triangle", constants="paper"))
    empty = [check.key for check in checks if check.status == "no case to test"]
    assert empty == ["lemma-3.2", "lemma-3.3", "abort-bound", "theorem-1.2"]
    assert summarise(checks) == "Of 27 statements, 23 hold, 4 have no case to test and none fails."
    assert "No draw enters z" in by_key(checks)["theorem-1.2"].verdict


def test_the_starts_expected_cost_is_that_of_the_line_graphs_half_distances():
    run, rng = demo_run("line-graph"), np.random.default_rng(5)
    costs = [
        cost
        for _ in range(60)
        for cost in initial_clustering(run.instance, run.certificate.triangle.distances, rng).costs
    ]
    measured = by_key(check_evidence(honest("line-graph")))["start-bound"].decisive
    assert (
        measured.interval[0]
        <= np.mean(costs)
        <= measured.interval[1]
        < measured.right
        == pytest.approx(350 / 3)
    )


def test_practical_constants_are_never_passed_off_as_the_theorems():
    checks = by_key(check_evidence(honest()))
    for key in ("theorem-1.1", "theorem-1.2", "theorem-3.10-i-ii"):
        assert checks[key].status == "does not apply"
        assert checks[key].decisive.satisfied
    for key in ("theorem-3.10-iii", "lemma-4.1", "lemma-5.4", "lemma-5.5"):
        assert checks[key].status == "holds as adapted"
        assert "κ is 8, not the paper's" in checks[key].verdict


def test_a_false_formula_without_its_assumption_does_not_apply():
    run = demo_run("no-metric")
    checks = by_key(check_run(run))
    triangle = checks["proposition-2.1"]
    assert (triangle.status, triangle.decisive.satisfied) == ("does not apply", False)
    assert triangle.missing == ("the weights are no pseudometric",)
    assert " > " in triangle.decisive.sides
    assert checks["lemma-2.4"].status == checks["claim-5.3"].status == "holds"
    assert "fails" not in statuses(checks.values())


def test_a_bad_start_is_a_missing_assumption():
    run = solve(load_demo("chain"), Parameters(constants="paper"), initial=Partition(np.zeros(16)))
    check = by_key(check_run(run))["lemma-3.1"]
    assert check.status == "holds as adapted"
    assert check.missing == ("the start C⁰ costs more than 20/3 · OPT",)


def test_a_ruled_out_witness_pair_leaves_lemma_4_1_without_any_form():
    checks = by_key(check_run(demo_run(kappa=1)))
    assert checks["theorem-3.10-i-ii"].decisive.satisfied is False
    assert checks["lemma-4.1"].status == "does not apply"


def test_the_tightest_four_points_are_those_that_brute_force_finds():
    instance = planted(7, 2, 0.2, seed=3)
    w = instance.weights

    def ratio(a, b, c, d):
        return w[a, b] * w[c, d] / (2 * (w[a, c] * w[b, d] + w[a, d] * w[b, c]))

    found = by_key(check_run(solve(instance)))["proposition-2.3"].decisive
    assert found.ratio == pytest.approx(max(ratio(*four) for four in permutations(range(7), 4)))
    assert found.ratio == pytest.approx(ratio(*(members[0] for _, members in found.tightest.sets)))


def test_the_line_graph_gives_its_known_values():
    checks = by_key(check_evidence(honest("line-graph", constants="paper")))
    sides = {key: (check.decisive.left, check.decisive.right) for key, check in checks.items()}
    assert sides["lemma-2.4"] == pytest.approx((40, 60), rel=1e-5)
    assert sides["lemma-4.1"] == pytest.approx((30, 35 * (1 + 0.5 / 40)))
    assert sides["lemma-5.5"] == pytest.approx((30 / 3, 35 * (1 + 1 / 40) / 3))
    assert sides["theorem-1.1"] == pytest.approx((40, 87.5))


def test_without_the_optimum_its_bounds_settle_what_they_can():
    run = demo_run("line-graph", constants="paper")
    checks = by_key(check_run(run, time_limit=0))
    assert checks["theorem-1.1"].status == checks["lemma-3.1"].status == "holds"
    assert checks["theorem-1.1"].decisive.sides == "40 ≤ a value from 75 to 87.5"
    assert checks["claim-3.6"].verdict == "Not checked: out of time in the search for the optimum."
    assert "fails" not in statuses(checks.values())


@pytest.mark.parametrize(("cost", "status"), [(74.0, "holds"), (80.0, "not checked"), (88.0, "fails")])
def test_bounds_on_the_optimum_decide_only_outside_their_gap(cost, status):
    run = changed(demo_run("line-graph", constants="paper"), "rounding.cost", cost)
    evidence = Evidence(run, ExactResult(run.best, 35.0, 30.0, False, 0.0), None, Budget())
    assert check_evidence(evidence)[-1].comparisons[0].status == status


def test_samples_stand_in_where_the_exact_law_is_too_large(monkeypatch):
    exact = by_key(check_run(demo_run("line-graph", order=4)))
    monkeypatch.setattr(sampler_law, "MAX_TRANSITIONS", 0)
    sampled = by_key(check_run(demo_run("line-graph", order=4)))
    for key in ("lemma-5.2", "claim-5.3", "lemma-5.4", "lemma-5.5"):
        low, high = sampled[key].decisive.interval
        assert low <= exact[key].decisive.left <= high
        assert sampled[key].status == exact[key].status


def test_the_sampled_claim_5_3_fails_when_seeds_change_nothing(monkeypatch):
    run = demo_run("line-graph", order=200)

    def stay(self, states, rng):
        return states, states

    monkeypatch.setattr(sampler_law, "MAX_TRANSITIONS", 0)
    monkeypatch.setattr(SeedChain, "step", stay)
    assert by_key(check_run(run))["claim-5.3"].status == "fails"


@pytest.mark.parametrize("constants", ["practical", "paper"])
@pytest.mark.parametrize(
    "signed",
    [[[0]], [[0, -1], [-1, 0]], np.zeros((4, 4)), planted(9, 3, 0).signed, 1e140 * planted(7, 2, 0.3).signed],
    ids=["one vertex", "one pair", "no weight", "no noise", "huge"],
)
def test_extreme_instances_fail_nothing(signed, constants):
    checks = check_run(solve(Instance(signed), Parameters(constants=constants)))
    assert statuses(checks) <= {"holds", "holds as adapted", "does not apply", "no case to test"}
    json.dumps([check.to_dict() for check in checks], allow_nan=False)


def test_an_aborted_run_has_nothing_to_round():
    run = demo_run("karate", samples=1, epsilon=0.05)
    assert run.rounding is None
    checks = by_key(check_run(run))
    for key in ("theorem-1.1", "theorem-1.2", "lemma-2.4"):
        assert "Algorithm 3 aborted" in checks[key].verdict
    assert "fails" not in statuses(checks.values())


@pytest.mark.parametrize("seed", range(8))
def test_random_runs_fail_nothing_and_use_the_true_optimum(seed):
    instance = planted(7, 2, 0.3, seed)
    method = "bounded" if seed % 2 else "columns"
    run = solve(instance, Parameters(beta=[0.0485, 2][seed // 4], lp_method=method), seed)
    checks = by_key(check_run(run))
    assert not statuses(checks.values()) & {"fails", "not checked"}
    assert checks["lemma-3.4"].decisive.right == pytest.approx(brute_force_optimum(instance.signed))


def test_a_progress_callback_can_cancel_the_checks():
    def cancel(progress):
        if "statement 5" in progress.message:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check_run(demo_run("triangle"), progress=cancel)


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="run must be a Run"):
        check_run(load_demo("triangle"))
    with pytest.raises(InputError, match="time_limit"):
        check_run(demo_run("triangle"), time_limit=-1)
