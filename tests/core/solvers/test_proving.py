import json
import math

import networkx as nx
import numpy as np
import pytest
from solver_cases import DEGENERATE, KINDS, exact_optimum, random_signed, signs_of, switch_off, symmetric

from pwcc.core import Instance, Partition, solve_exact, verify_proof
from pwcc.core.budget import Budget
from pwcc.core.generators import planted
from pwcc.core.proofs import checker
from pwcc.core.solvers.inequalities import ascent
from pwcc.core.solvers.proving import prover
from pwcc.core.solvers.proving.price_route import PriceRoute
from pwcc.core.solvers.proving.row_route import RowRoute
from pwcc.demo_data import DEMOS, load_demo

LINE_GRAPH = signs_of(nx.line_graph(nx.complete_graph(6)))


def proof_of(signed, time_limit=math.inf):
    """The proof, which must say the same after a trip through its file."""
    instance = Instance(signed)
    result = solve_exact(instance, time_limit=time_limit, proof=True)
    assert verify_proof(instance, result.proof.to_bytes(compressed=True)) == result.proof
    assert result.partition == result.proof.partition
    return result.proof


@pytest.mark.slow
@pytest.mark.parametrize("name", DEMOS)
def test_every_demo_gets_a_proof_of_optimality(name):
    assert proof_of(load_demo(name).signed).optimal


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_instances_get_one(name):
    assert proof_of(DEGENERATE[name]).lower_bound == exact_optimum(DEGENERATE[name])


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_the_proof_gives_the_optimum_to_the_last_digit(kind):
    for seed in range(12):
        signed = random_signed(kind, 4 + seed % 4, seed) * [1, 0.1, 1e-300, 1e140][seed // 3]
        proof = proof_of(signed)
        assert proof.cost == proof.lower_bound == exact_optimum(signed)


@pytest.mark.slow
def test_ties_that_only_round_off_breaks_are_decided_exactly():
    for seed in range(8):
        signed = symmetric(np.random.default_rng(seed).integers(1, 10, (7, 7)) / 10 - 0.5)
        proof = proof_of(signed)
        assert proof.cost == proof.lower_bound == exact_optimum(signed)


def test_rows_alone_are_exact_on_distances(monkeypatch):
    switch_off(monkeypatch, PriceRoute)
    assert proof_of(planted(45, 3, 0.1).signed).optimal


def test_prices_alone_close_the_gap_of_the_line_graph(monkeypatch):
    switch_off(monkeypatch, RowRoute)
    assert proof_of(LINE_GRAPH).lower_bound == 35


@pytest.mark.parametrize("search", [prover.Ascent, prover.CycleTree])
def test_each_tree_alone_finds_and_proves_the_optimum(search, monkeypatch):
    switch_off(monkeypatch, PriceRoute)
    monkeypatch.setattr(ascent, "_SMALL_GAP", 1.0)
    monkeypatch.setattr(prover, "is_dense", lambda weights: search is prover.Ascent)
    monkeypatch.setattr(prover, "is_sparse", lambda weights: search is prover.CycleTree)
    monkeypatch.setattr(prover, "_HEAD_START", 1e9)
    branches = 0
    for seed in range(12):
        signed = random_signed("matching", 7, seed)
        proof = prover.prove(Instance(signed), Partition(np.arange(7)), Budget(), {})
        assert proof.cost == proof.lower_bound == exact_optimum(signed)
        branches += proof.text.count('"pair"')
    assert branches > 0


def test_long_cycles_prove_a_sparse_grid(monkeypatch):
    switch_off(monkeypatch, PriceRoute)
    grid = nx.to_numpy_array(nx.grid_2d_graph(10, 10))
    assert proof_of(symmetric(grid * np.random.default_rng(0).normal(0.3, 1, grid.shape))).optimal


def test_wherever_time_runs_out_the_proof_is_valid_and_claims_no_more(ticking_clock):
    proofs = [proof_of(LINE_GRAPH, limit) for limit in (1, 10, 30, 100, 300)]
    assert proofs[0].lower_bound == 0
    assert any(0 < proof.lower_bound < 35 for proof in proofs)
    for proof in proofs:
        assert json.loads(proof.text)["lower_bound"] == str(proof.lower_bound)
        assert proof.lower_bound <= 35


@pytest.mark.parametrize(("limit", "value"), [("MAX_WORK", 10), ("MAX_BYTES", 2300)])
def test_a_proof_beyond_the_checkers_limits_gives_way_to_a_weaker_one(limit, value, monkeypatch):
    monkeypatch.setattr(checker, limit, value)
    assert prover.prove(Instance(LINE_GRAPH), Partition(np.arange(15)), Budget(), {}).lower_bound < 35
