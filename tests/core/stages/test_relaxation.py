"""Both LP methods against §4 and against the LP with every set written out."""

from itertools import combinations

import numpy as np
import pytest
from examples import REFERENCES, pseudometric_instances
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import enumerated_cluster_lp

from pwcc.core import InputError, Instance, Parameters, Partition, solve
from pwcc.core.budget import Budget
from pwcc.core.solvers.cluster.bounded_lp import build_model, estimate_size, solve_bounded_lp
from pwcc.core.stages.relaxation import relax_at_order
from pwcc.demo_data import load_demo


def subsets(items, most):
    return [frozenset(chosen) for size in range(most + 1) for chosen in combinations(items, size)]


def assert_feasible_for_section_4(run, order):
    """Every constraint as the paper writes it, over sets of vertices."""
    n, atom = run.instance.n, run.atoms.partition.labels
    sets = subsets(range(n), order)
    y = {
        members: np.array(
            [
                run.relaxation.moments.moment(s, frozenset(atom[list(members)].tolist()))
                for s in range(1, n + 1)
            ]
        )
        for members in sets
    }
    for members in sets:
        total = y[members].sum()
        if len(members) == 1:
            assert total == pytest.approx(1)
        if len(members) == 2:
            u, v = members
            assert total == pytest.approx(run.relaxation.together[u, v], abs=1e-7)
            if atom[u] == atom[v]:
                assert total == pytest.approx(1)
            elif not run.admissible.matrix[atom[u], atom[v]]:
                assert total == 0
        if len(members) < order:
            grown = sum(y[members | {u}] for u in range(n))
            np.testing.assert_allclose(grown / np.arange(1, n + 1), y[members], atol=1e-7)
        for kept in subsets(members, order):
            avoiding = sum((-1) ** len(part) * y[kept | part] for part in subsets(members - kept, order))
            assert (avoiding > -1e-7).all()
            assert (avoiding < y[kept] + 1e-7).all()


@pytest.mark.parametrize(
    ("demo", "options", "order"),
    [
        ("tour", {}, 4),
        ("tour", {"beta": 1}, 4),
        ("line-graph", {}, 3),
        ("tour", {"lp_method": "bounded"}, 3),
        ("tour", {"lp_method": "bounded", "lp_order": 4, "epsilon": 1}, 4),
        ("zero-distances", {"lp_method": "bounded", "beta": 2}, 3),
    ],
)
@pytest.mark.slow
def test_moments_meet_every_constraint_of_section_4(demo, options, order):
    assert_feasible_for_section_4(solve(load_demo(demo), Parameters(**options)), order)


@given(pseudometric_instances(), st.sampled_from([0.0485, 2]), st.integers(0, 3), st.sampled_from([0.2, 1]))
def test_column_generation_matches_the_enumerated_restricted_lp(instance, beta, steps, epsilon):
    run = solve(instance, Parameters(beta=beta, walk_length=steps, epsilon=epsilon))
    atom, pairs = run.atoms.partition.labels, set(run.admissible.pairs)

    def allowed(members):
        atoms = sorted(set(atom[members].tolist()))
        return np.isin(atom, atoms).sum() == len(members) and pairs.issuperset(combinations(atoms, 2))

    assert run.relaxation.optimal
    assert run.relaxation.value == pytest.approx(enumerated_cluster_lp(instance.signed, allowed), abs=1e-6)


@settings(max_examples=15)
@given(pseudometric_instances(max_n=6))
def test_the_bounded_lp_relaxes_the_cluster_lp_and_meets_it_at_full_order(instance):
    full = solve(instance).relaxation.value
    assert solve(instance, Parameters(lp_method="bounded", lp_order=3)).relaxation.value <= full + 1e-6
    assert solve(instance, Parameters(lp_method="bounded", lp_order=6)).relaxation.value == pytest.approx(
        full, abs=1e-6
    )


@pytest.mark.parametrize("reference", REFERENCES.values(), ids=REFERENCES)
@pytest.mark.slow
def test_the_unrestricted_bounded_lp_matches_the_reference(reference):
    instance = Instance(reference["signed_weights"])
    everything = ~np.eye(instance.n, dtype=bool)
    moments = solve_bounded_lp(instance.signed, np.ones(instance.n, dtype=np.int64), everything, 3, Budget())
    assert instance.fractional_cost(moments.together) == pytest.approx(
        reference["bounded_lp_order_3_unrestricted"]
    )


@pytest.mark.parametrize("order", [3, 4])
def test_the_estimate_is_the_size_of_the_model(order):
    run = solve(load_demo("tour"))
    sizes, admissible = run.atoms.partition.sizes, run.admissible.matrix
    problem, _ = build_model(np.ones(admissible.shape), sizes, admissible, order, Budget())
    size = estimate_size(sizes, admissible, order)
    assert (size.variables, size.constraints) == (problem.numVariables(), problem.numConstraints())


def test_a_bounded_lp_that_cannot_finish_is_refused_with_its_size():
    with pytest.raises(InputError, match=r"would have .* variables and .* constraints"):
        solve(load_demo("penguins"), Parameters(lp_method="bounded"))


def test_a_bounded_lp_out_of_time_is_feasible_and_not_called_optimal():
    run = solve(load_demo("tour"))
    late = relax_at_order(run.instance, run.atoms.partition, run.admissible, Budget(0), order=3)
    assert not late.optimal
    assert late.partition == run.atoms.partition


def test_the_progress_callback_can_stop_the_bounded_solver():
    class Stop(BaseException):
        pass

    def stop(report):
        if report.message.startswith("Solving the bounded"):
            raise Stop

    with pytest.raises(Stop):
        solve(load_demo("tour"), Parameters(lp_method="bounded"), progress=stop)


def test_ruled_out_pairs_raise_the_relaxation_but_not_the_bound():
    run = solve(load_demo("chain"), Parameters(walk_length=297), initial=Partition(range(16)))
    assert run.relaxation.value > 2 * run.cost
    assert run.lower_bound == pytest.approx(run.cost)
