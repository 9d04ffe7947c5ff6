"""A solve that a limit stops still has a selection in hand, and a proven bound."""

import itertools
import pickle
import random
import time
from decimal import Decimal
from functools import partial

import oracle
import pytest
from probes import SIZES, made_up, totals_of, under_way

import knaplit as kl


def made(kind, top, n=10):
    weights, profits = made_up(kind, random.Random(1), n, top)
    return kl.Items(weights=weights, profits=profits)


CENTS = [Decimal(k) / 100 for k in (1999, 2450, 75, 1310, 905, 3333, 1200, 48)]
ITEMS = {
    **{f"sums, {name}": made("subset sum", top) for name, top in SIZES.items()},
    "priced": made("almost strong", 10**4),
    "rewarded": made("inverse almost strong", 10**30),
    "filled": kl.Items(weights=range(500, 516), profits=range(550, 566)),
    "decimals": kl.Items(weights=CENTS, profits=[c / 8 + 1 for c in CENTS]),
    "floats": kl.Items(
        weights=[0.5, 1.25, 2.1, 3.3, 0.7], profits=[1.5, 2.2, 3.1, 4.9, 1e-3]
    ),
    "copies": kl.Items(
        weights=[14, 22, 38, 6], profits=[21, 30, 57, 6], quantities=[5, 3, 2, 0]
    ),
    "equal items": kl.Items(weights=[7, 11, 13] * 8, profits=[9, 13, 17] * 8),
    "free and useless": kl.Items(
        weights=[0, 40, 0, 60, 90, 10, 70, 900],
        profits=[7, 50, -2, 65, 100, -5, 0, 35],
        quantities=[3, 2, 1, 1, 2, 1, 1, 1],
    ),
}


def packings_of(items):
    stock = [1] * len(items) if items.quantities is None else items.quantities.tolist()
    columns = items.weights.tolist(), items.profits.tolist()
    spread = (
        [x for x, k in zip(row, stock, strict=True) for _ in range(k)] for row in columns
    )
    return oracle.totals(*spread)


def jobs_for(items):
    """Yield the ways to solve, each with a check of what it leaves in a LimitError."""
    packings = packings_of(items)
    capacity, target = (max(column) * 4 // 9 for column in zip(*packings, strict=True))
    richest = max(p for w, p in packings if w <= capacity)
    lightest = min(w for w, p in packings if p >= target)

    def fits(error):
        weight, profit = totals_of(items, error.best)
        assert weight <= capacity and profit <= richest <= error.bound

    def reaches(error):
        weight, profit = totals_of(items, error.best)
        assert profit >= target and error.bound <= lightest <= weight

    yield partial(kl.solve, items, capacity), fits
    yield partial(kl.knapsack_function(items, capacity, capacity).selection, capacity), fits
    yield partial(kl.solve_inverse, items, target), reaches


def stops(job, limits):
    """Raise the limit until the job ends, and yield each LimitError on the way."""
    for limit in limits:
        try:
            job(**limit)
        except kl.LimitError as error:
            yield error
        else:
            return


@pytest.fixture
def long_way(force, no_opening):
    """Send small jobs through two lists, exact fills and halving."""
    force(long_list=4, longer=0, longest_round=1, epoch=1, fewest_free=4, stored_lists=4)


def stopped_at_each_look(monkeypatch, job, tick):
    """Stop a job at its first look at the clock, at its second, and so on."""
    job()  # A wait for the compiler looks at the clock too.
    with monkeypatch.context() as patch:
        patch.setattr(time, "time", itertools.count(0, tick).__next__)
        return list(stops(job, ({"time_limit": k * tick} for k in itertools.count())))


@pytest.mark.parametrize("name", ITEMS)
def test_at_any_time(always_compiled, long_way, monkeypatch, name):
    ticks = 2**-12, 2**-3, 2**-5  # With the long ticks, the grace runs out as well.
    for (job, check), tick in zip(jobs_for(ITEMS[name]), ticks, strict=True):
        errors = stopped_at_each_look(monkeypatch, job, tick)
        for error in errors:
            check(error)
        assert set().union(*map(under_way, errors)) >= {"reduce", "settled", "items_of"}


@pytest.mark.parametrize("name", ITEMS)
def test_at_any_time_on_the_short_way(always_compiled, monkeypatch, name):
    for job, check in jobs_for(ITEMS[name]):
        errors = stopped_at_each_look(monkeypatch, job, 2**-12)
        for error in errors:
            check(error)
        assert len({error.bound for error in errors}) > 1  # before sorting, and after


@pytest.mark.parametrize(
    ("name", "inside"),
    [("sums, 2^53", "_paired"), ("priced", "priced_sweep"), ("filled", "exact_fill")],
)
def test_what_a_search_has_found_is_handed_over(long_way, monkeypatch, name, inside):
    job, _ = next(jobs_for(ITEMS[name]))
    errors = stopped_at_each_look(monkeypatch, job, 2**-12)
    assert any(inside in under_way(error) for error in errors)
    assert errors[-1].best.profit == job().profit


@pytest.mark.parametrize("name", ITEMS)
def test_with_any_memory(always_compiled, long_way, name):
    for job, check in jobs_for(ITEMS[name]):
        errors = list(stops(job, ({"memory_limit": int(1.5**k)} for k in range(50))))
        for error in errors:
            check(error)
        assert set().union(*map(under_way, errors)) >= {"reduce", "open"}


def test_a_hard_job_comes_close(always_compiled):
    items = kl.generate("subset-sum", 60, max_value=10**15)
    with pytest.raises(kl.LimitError, match="memory limit") as caught:
        kl.solve(items, memory_limit="20MB")
    weight, profit = totals_of(items, caught.value.best)
    assert items.capacity - 10**8 < weight == profit <= caught.value.bound == items.capacity


def test_a_profit_out_of_reach_is_no_matter_of_limits():
    with pytest.raises(kl.InputError, match="out of reach"):
        kl.solve_inverse(ITEMS["copies"], 10**6, time_limit=0)


def test_the_error_survives_pickling():
    with pytest.raises(kl.LimitError) as caught:
        kl.solve(ITEMS["free and useless"], 100, time_limit=0)
    error, copy = caught.value, pickle.loads(pickle.dumps(caught.value))
    assert (copy.best, copy.bound, str(copy)) == (error.best, error.bound, str(error))
    assert (copy.best.profit, copy.best.quantities) == (21, [3])


@pytest.mark.parametrize("limit", ["time_limit", "memory_limit"])
def test_a_window_has_nothing_in_hand(limit):
    with pytest.raises(kl.LimitError) as caught:
        kl.knapsack_function(ITEMS["copies"], 50, 50, **{limit: 0})
    assert caught.value.best is caught.value.bound is None
