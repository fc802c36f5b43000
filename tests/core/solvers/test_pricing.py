"""The exact searches against a list of all sets."""

import numpy as np
import pytest
from solver_cases import KINDS, every_set, profits_of, random_signed

from pwcc.core.budget import Budget
from pwcc.core.solvers.cluster.master import Master
from pwcc.core.solvers.numerics import bitsets
from pwcc.core.solvers.numerics.scaling import rescale
from pwcc.core.solvers.pricing import exact_pricing
from pwcc.core.solvers.pricing.doll_pricing import DollSearch
from pwcc.core.solvers.pricing.exact_pricing import Race, list_sets

SIZE = 14
SETS = every_set(SIZE)


def weights_and_tight_prices(kind, seed):
    weights = rescale(random_signed(kind, SIZE, seed)).weights
    master = Master(weights, np.ones((SIZE, SIZE), dtype=bool), np.arange(SIZE))
    master.solve(Budget())
    return weights, master.prices


def finished_dolls(weights, targets):
    search = DollSearch(weights, targets, np.random.default_rng(0).permutation(SIZE))
    while not search.done:
        search.advance(2000)
        assert profits_of(weights, search.prices, SETS).max() <= 0
    return search


@pytest.mark.parametrize("kind", KINDS)
def test_doll_prices_always_cover_and_pass_their_targets_only_for_a_column(kind):
    weights, prices = weights_and_tight_prices(kind, 0)
    enough = finished_dolls(weights, prices)
    assert (enough.prices <= prices).all()
    assert not len(enough.columns)
    too_low = np.floor(0.9 * prices)
    columns = finished_dolls(weights, too_low).columns
    assert len(columns)
    assert profits_of(weights, too_low, columns).min() > 0


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shortfall", [1e-9, 0.02])
@pytest.mark.slow
def test_semidefinite_search_alone_finds_the_most_profitable_set(kind, shortfall, monkeypatch):
    weights, prices = weights_and_tight_prices(kind, 1)
    prices = np.floor(prices * (1 - shortfall))
    monkeypatch.setattr(exact_pricing.DollSearch, "advance", lambda self, work: None)
    race = Race(weights, prices, np.arange(SIZE), 2)
    for _ in range(20):
        race.advance()
    assert race.done
    assert profits_of(weights, prices, race.columns).max() == profits_of(weights, prices, SETS).max() > 0
    assert profits_of(weights, race.prices, SETS).max() <= 0


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("by_dolls", "threads"), [(True, 1), (False, 1), (False, 2)])
@pytest.mark.slow
def test_listing_gives_each_cohesive_set_above_the_floor_once(kind, by_dolls, threads):
    for seed in range(4):
        weights, prices = weights_and_tight_prices(kind, seed)
        profits = profits_of(weights, prices, SETS)
        cohesive = ((SETS @ weights > 0) | ~SETS).all(axis=1)
        # A floor that some set's profit equals tests the strict inequality.
        floor = np.quantile(profits[cohesive], 0.2 * seed, method="lower")
        dolls = finished_dolls(weights, prices) if by_dolls else None
        bits, listed_profits = list_sets(weights, prices, floor, dolls, 2 * len(SETS), threads, Budget())
        listed = bitsets.unpack(bits, SIZE)
        assert sorted(listed.tolist()) == sorted(SETS[cohesive & (profits > floor)].tolist())
        assert np.array_equal(listed_profits, profits_of(weights, prices, listed))


def test_a_list_that_does_not_fit_is_refused():
    weights, prices = weights_and_tight_prices("unit", 0)
    assert list_sets(weights, prices, -prices.sum(), None, 4, 1, Budget()) is None
