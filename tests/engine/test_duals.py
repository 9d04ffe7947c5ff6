"""Small jobs whose profits are the duals of a linear program, as a loop would ask them."""

import math
import random
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from probes import assert_within

import knaplit as kl
from knaplit import _solve
from knaplit._engine import solver
from knaplit._engine.sweep.list_states import StateList
from knaplit._engine.sweep.word_states import WordTable

pytestmark = pytest.mark.filterwarnings("ignore:.*floating-point noise")


def by_table(weights, profits, copies, capacity):
    """Return the lightest of the best totals, from the best profit of each exact weight."""
    best = {0: Fraction(0)}
    for weight, profit, most in zip(weights, profits, copies, strict=True):
        gain = Fraction(repr(profit))
        for total, had in list(best.items()):
            for k in range(1, min(most, (capacity - total) // weight) + 1):
                best[total + k * weight] = max(
                    best.get(total + k * weight, -1), had + k * gain
                )
    return max(best.items(), key=lambda point: (point[1], -point[0]))


def near_ties(dice, weights):
    """Make up duals that are a simple share of the weight, or a few floats beside it."""
    rates = [dice.choice([1 / 3, 1 / 7, 0.1, 1e-3 / 3, 17 / 9]) for _ in range(2)]
    duals = [dice.choice(rates) * weight * (dice.random() < 0.9) for weight in weights]
    return [dual + dice.randint(-2, 2) * math.ulp(dual or 1e-3) for dual in duals]


@pytest.mark.parametrize("way", ["one call", "table"])
@pytest.mark.parametrize("kinds", [[1], [math.inf], [0, 1, 3, 1000, math.inf]], ids=str)
def test_near_ties_are_decided_exactly(engine, force, spy, kinds, way):
    dice, rounds = random.Random(len(kinds)), spy(WordTable, "_played", keep=False)
    if way == "table":
        force(direct_items=-1, opening=0, least_round=1, tried_moves=4)
    for _ in range(60):
        weights = [dice.randint(3, 25) for _ in range(dice.randint(3, 24))]
        duals, capacity = near_ties(dice, weights), dice.randint(0, 70)
        copies = [dice.choice(kinds) for _ in weights]
        items = kl.Items(weights=weights, profits=np.array(duals), quantities=copies)
        found = kl.solve(items, capacity)
        held = list(zip(found.indices, found.quantities, strict=True))
        assert all(0 < k <= copies[i] for i, k in held)
        assert (
            (found.weight, Fraction(found.profit))
            == by_table(weights, duals, copies, capacity)
            == (
                sum(k * weights[i] for i, k in held),
                sum(k * Fraction(repr(duals[i])) for i, k in held),
            )
        )
    assert len(rounds) > 20 or way != "table"


def settled_duals(seed, capacity):
    """Make up duals as column generation ends with them: the lengths' shares, but for noise."""
    dice = np.random.default_rng(seed)
    lengths = dice.integers(300, 901, 30)
    duals = lengths / (1.0037 * capacity) * dice.uniform(1 - 1e-15, 1 + 1e-15, 30)
    return lengths, duals


@pytest.mark.parametrize("seed", range(3))
def test_settled_duals_need_no_list_of_python_ints(always_compiled, spy, seed):
    lengths, duals = settled_duals(seed, 300_000)
    items = kl.Items(weights=lengths, profits=duals, quantities=[math.inf] * 30)
    lists, rounds = spy(StateList, "play", False), spy(WordTable, "_played", False)
    found = kl.solve(items, 300_000)
    assert found.weight == 300_000 == lengths[found.indices] @ found.quantities
    assert rounds
    assert not lists


@pytest.mark.parametrize("limit", [4 * 10**6, 16 * 10**6, 48 * 10**6])
def test_a_table_of_two_words_stays_near_the_memory_limit(always_compiled, limit):
    lengths, duals = settled_duals(0, 300_000)
    items = kl.Items(weights=lengths, profits=duals, quantities=[math.inf] * 30)
    assert_within(limit, partial(kl.solve, items, 300_000))


@pytest.mark.parametrize("limit", ["3MB", "8MB"])
def test_a_table_of_two_words_gives_way_to_a_list_that_fits(always_compiled, limit):
    made = kl.generate("subset-sum", 300, max_value=10**4, seed=3)
    items = kl.Items(weights=made.weights, profits=made.profits / 1.0737)
    tight, free = (kl.solve(items, made.capacity, memory_limit=m) for m in (limit, None))
    assert (tight.weight, tight.profit) == (free.weight, free.profit)


@pytest.mark.parametrize("copies", [None, [math.inf] * 40], ids=["one", "unlimited"])
def test_a_small_job_of_long_numbers_takes_one_call(engine, spy, copies):
    dice = np.random.default_rng(0)
    weights = dice.integers(50, 501, 40)
    duals = weights / 1e4 * dice.uniform(0.9, 1.1, 40)
    duals[0] /= 1000  # Its places make the others long.
    calls, searches = spy(solver, "directly"), spy(_solve, "Search")
    kl.solve(kl.Items(weights=weights, profits=duals, quantities=copies), 1000)
    [call] = calls
    assert call.args[0].profits.dtype == object
    assert call.result[1]
    assert not searches


def test_very_many_copies_are_still_settled_by_the_search(spy):
    searches = spy(_solve, "Search")
    coins = kl.Items(weights=[3, 5], profits=[4, 7], quantities=[math.inf] * 2)
    assert kl.solve(coins, 5 * 10**14 + 1).profit == 7 * 10**14 + 1
    assert len(searches) == 1


def test_a_stop_before_the_sort_claims_no_bound_for_unlimited_copies():
    coins = kl.Items(weights=[3, 5], profits=[4, 7], quantities=[math.inf] * 2)
    with pytest.raises(kl.LimitError) as stopped:
        kl.solve(coins, 100, memory_limit=1)
    assert stopped.value.bound is None


@pytest.mark.parametrize(
    ("profits", "capacity", "written"),
    [
        ([0.02795727333762295, 1e-25], 1, "0.02795727333762295"),
        (["300", "0.0000001"], 1, "300"),
        (["300", "0.0000001"], 0, "0"),
        (["1.5", "0.25"], 1, "1.50"),
    ],
)
def test_only_short_decimals_are_padded(profits, capacity, written):
    profit = kl.solve(kl.Items(weights=[1, 2], profits=profits), capacity).profit
    assert (type(profit), str(profit)) == (Decimal, written)
