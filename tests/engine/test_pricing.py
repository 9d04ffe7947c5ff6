"""A price on each item may save work or waste it, but never changes an answer."""

import random
from functools import partial

import numpy as np
import oracle
import pytest
from probes import SIZES, assert_exact, assert_within, small_cases, totals_of

import knaplit as kl
from knaplit._engine.plan import Plan
from knaplit._engine.runtime.run import Run
from knaplit._engine.sweep import lagrangian
from knaplit._engine.sweep.cardinality import Cardinality

KINDS = ["almost strong", "inverse almost strong"]
# Priced profits are scaled by the count, so they leave int64 long before the items do.
PRICED = {name: top for name, top in SIZES.items() if name != "2^62"} | {
    "2^61": 2**61 // 99
}


def prices(sweeps):
    return {np.sign(call.args[1].price) for call in sweeps}


@pytest.mark.parametrize("top", PRICED.values(), ids=PRICED)
def test_prices_and_rewards(engine, no_opening, spy, top):
    sweeps, outcomes = spy(lagrangian, "priced_sweep"), spy(lagrangian, "by_pricing")
    for case in small_cases(KINDS, top, 40):
        assert_exact(*case)
    assert prices(sweeps) >= {1, -1}
    assert {call.result is None for call in outcomes} == {True, False}


def test_a_price_that_would_overflow_is_not_used(engine, no_opening, spy):
    sweeps, tiles = spy(lagrangian, "priced_sweep"), spy(lagrangian, "tile_for")
    for case in small_cases(KINDS, SIZES["2^62"], 40):
        assert_exact(*case)
    assert sum(call.result[0] != 0 for call in tiles) > 10 + len(sweeps)


@pytest.mark.parametrize("tries", [1, Plan.priced_sweeps])
@pytest.mark.parametrize("top", SIZES.values(), ids=SIZES)
def test_any_price_is_safe(engine, no_opening, force, monkeypatch, spy, top, tries):
    dice = random.Random(0)
    force(priced_sweeps=tries)
    monkeypatch.setattr(lagrangian, "tries_a_price", lambda *_: True)
    monkeypatch.setattr(Cardinality, "line", None)
    monkeypatch.setattr(
        lagrangian.Relaxation,
        "price",
        lambda *_: dice.randint(-top, top) >> dice.randrange(6),
    )
    tiles = spy(lagrangian, "tile_for")
    for case in small_cases([*KINDS, "uncorrelated", "no exact fill", "strong"], top, 20):
        assert_exact(*case)
    assert {np.sign(call.result[0]) for call in tiles} == {1, 0, -1}


def test_selection_finds_the_kth_largest(engine):
    dice = random.Random(0)
    for _ in range(200):
        values = [float(dice.randint(0, 9)) for _ in range(dice.randint(1, 20))]
        k, moved, run = dice.randint(1, len(values)), np.array(values), Run()
        run.admit(0, 8)
        assert run.call(lagrangian.kth_largest, moved, k) == sorted(values)[-k]
        assert sorted(moved[:k]) == sorted(values)[-k:]


@pytest.mark.parametrize("swapped", [False, True])
def test_pricing_comes_in_by_itself_and_saves_work(always_compiled, force, swapped):
    def work():
        updates = 0
        for (lo, hi), points in expected.items():
            f, best = kl.knapsack_function(items, lo, hi), kl.solve(items, hi)
            assert list(f) == points
            assert totals_of(items, best) == points[-1]
            updates += f.counts.updates + best.counts.updates
        return updates

    made = kl.generate("almost-strongly-correlated", 400, max_value=3000)
    weights, profits = [made.weights.tolist(), made.profits.tolist()][
        :: -1 if swapped else 1
    ]
    items = kl.Items(weights=weights, profits=profits)
    windows = [(c, c + 500) for c in (10**5, 2 * 10**5)]
    expected = {ends: oracle.table_points(weights, profits, *ends) for ends in windows}
    priced = work()
    force(priced_items=0)
    assert priced < work() / 2


HARD = kl.generate("almost-strongly-correlated", 3000, max_value=10**9)
WINDOW = partial(kl.knapsack_function, HARD, HARD.capacity, HARD.capacity + 10**9)


def test_pricing_stops_in_time(clock):
    assert clock(WINDOW, 2, inside="by_pricing") < 1


@pytest.mark.parametrize("limit", [10**6, 2 * 10**6, 4 * 10**6])
def test_pricing_stays_near_the_memory_limit(always_compiled, spy, limit):
    sweeps = spy(lagrangian, "priced_sweep", keep=False)
    assert_within(limit, WINDOW)
    assert sweeps[-1].result == "stopped"


def test_the_sweep_goes_on_if_a_priced_one_lacks_the_memory(always_compiled, spy):
    items = kl.generate("multiple-strongly-correlated", 45, max_value=10**7, seed=695)
    lo, sweeps = 197_737_633, spy(lagrangian, "priced_sweep")
    f = kl.knapsack_function(items, lo, lo + 10**4, memory_limit="10MB")
    assert sweeps[-1].result == "stopped"
    assert list(f) == list(kl.knapsack_function(items, lo, lo + 10**4, "two-lists"))


def test_ctrl_c_gets_through(always_compiled, ctrl_c):
    ctrl_c(lagrangian, "priced_sweep", WINDOW)
