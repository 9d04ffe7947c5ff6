"""Every method returns the oracle's points."""

import random

import oracle
import pytest
from cases import instances, near, seeded
from hypothesis import given
from hypothesis import strategies as st

import knaplit as kl
from knaplit._engine.wide.blocks import BLOCK

FAST = ["auto", "sweep", "blocks", "tiles"]


@pytest.mark.parametrize("method", kl.METHODS)
@seeded(120)
@given(case=instances())
def test_small_instances(engine, method, case):
    weights, profits, lo, hi = case
    f = kl.knapsack_function(kl.Items(weights=weights, profits=profits), lo, hi, method)
    assert list(f) == oracle.points(weights, profits, lo, hi)
    assert f.method == method or method == "auto"


@pytest.mark.parametrize(
    "size",
    [2**31, 2**53, 2**59, 2**62, 10**30, 10**400],
    ids=lambda n: f"{n.bit_length()}bits",
)
@seeded(40)
@given(data=st.data())
def test_large_numbers(engine, size, data):
    weights, profits, lo, hi = data.draw(instances(near(size)))
    items, expected = (
        kl.Items(weights=weights, profits=profits),
        oracle.points(weights, profits, lo, hi),
    )
    for method in kl.METHODS:
        try:
            assert (
                list(kl.knapsack_function(items, lo, hi, method, memory_limit="10MB"))
                == expected
            )
        except kl.LimitError:
            assert method in ("dp", "blocks") and hi > 10**5
    best = kl.solve(items, hi)
    assert (best.weight, best.profit) == expected[-1]
    assert kl.solve_inverse(items, best.profit).weight == best.weight


@pytest.mark.parametrize("size", [2**31, 2**53, 2**62, 10**30])
@pytest.mark.parametrize("method", ["dp", "blocks", "sweep"])
def test_large_profits_in_a_table(engine, method, size):
    dice = random.Random(size)
    for share in 1, 3, 40:
        weights = [dice.randint(1, 9) for _ in range(10)]
        profits = [size // share + dice.randint(-3, 3) for _ in weights]
        f = kl.knapsack_function(kl.Items(weights=weights, profits=profits), 5, 40, method)
        assert list(f) == oracle.points(weights, profits, 5, 40)


@pytest.fixture(params=["usual rounds", "a guide for every turn"])
def rounds(request, force):
    if request.param != "usual rounds":
        request.getfixturevalue("bare_sweep")
        force(longest_round=1, slight_tile=0)


@pytest.mark.parametrize("kind", kl.INSTANCE_CLASSES)
def test_instances_large_enough_for_the_fast_paths(kind, rounds):
    for seed in range(6):
        dice = random.Random(seed)
        n = 12 if kind == "similar-weights" else dice.choice([40, 150, 600])
        items = kl.generate(kind, n, max_value=dice.choice([20, 300]), seed=seed)
        weights, whole = items.weights.tolist(), items.total_weight
        profits = items.profits.tolist()
        if seed >= 4:  # Profits that leave the range of a 32-bit cell as the core grows.
            profits = [p * 10 ** (2 * seed - 3) + dice.randint(0, 1) for p in profits]
        items, lo = kl.Items(weights=weights, profits=profits), dice.randint(0, whole)
        for low, high in (0, whole), (lo, lo), (lo, lo + 500):
            expected = oracle.table_points(weights, profits, low, high)
            for method in FAST if high == whole else [*FAST, "two-lists"]:
                assert list(kl.knapsack_function(items, low, high, method)) == expected
        best = kl.solve(items, high)
        assert (best.weight, best.profit) == expected[-1]
        assert sum(weights[i] for i in best.indices) == best.weight


def test_one_giant_among_small_items_needs_no_giant_table(engine):
    small = kl.generate("subset-sum", 30, max_value=20).weights.tolist()
    weights = [*small[:20], 10**12, *small[20:]]
    items, lo = kl.Items(weights=weights, profits=weights), sum(small) // 2
    f = kl.knapsack_function(items, lo, 10**12 + 50, "sweep", memory_limit="20MB")
    assert list(f) == oracle.points(weights, weights, lo, 10**12 + 50)


def test_blocks_skip_most_of_the_table():
    items = kl.generate("uncorrelated", 1000)
    plain, blocks = (kl.knapsack_function(items, method=m) for m in ("dp", "blocks"))
    assert list(plain) == list(blocks)
    assert blocks.counts.peak_points > 100 * BLOCK
    assert blocks.counts.updates < plain.counts.updates / 10


def test_solves_per_point():
    items = kl.generate("uncorrelated", 60)
    ds, ds_hs = (kl.knapsack_function(items, 14_000, 15_000, m) for m in ("ds", "ds-hs"))
    assert ds.counts.solves == 2 * len(ds)
    assert len(ds) < ds_hs.counts.solves < 1.2 * len(ds) + 1


def test_a_common_factor_costs_nothing():
    items = kl.generate("uncorrelated", 40)
    dear = kl.Items(weights=items.weights * 10**9, profits=items.profits * 7)
    f, g = kl.knapsack_function(items, method="dp"), kl.knapsack_function(dear, method="dp")
    assert list(g) == [(w * 10**9, p * 7) for w, p in f]
    assert g.counts == f.counts


@pytest.mark.parametrize(
    ("pairs", "lo", "hi", "expected"),
    [
        ([(1, 1), (1, 2)], 0, 2, [(0, 0), (1, 2), (2, 3)]),
        ([(2, 1), (1, 1)], 2, 2, [(1, 1)]),
        ([(1, 1), (1, 1)], 1, 2, [(1, 1), (2, 2)]),
        ([(2, 2), (1, 1)], 0, 3, [(0, 0), (1, 1), (2, 2), (3, 3)]),
        ([(2, 2), (3, 1)], 0, 1, [(0, 0)]),
    ],
)
@pytest.mark.parametrize("method", ["nu", "ds-hs", "mix"])
def test_cases_that_the_printed_steps_get_wrong(method, pairs, lo, hi, expected):
    weights, profits = zip(*pairs, strict=True)
    assert (
        list(
            kl.knapsack_function(kl.Items(weights=weights, profits=profits), lo, hi, method)
        )
        == expected
    )


@pytest.mark.parametrize("method", ["auto", "sweep", "tiles"])
def test_small_items_beside_huge_ones(method):
    big = 10**30
    weights, profits = [big, big + 7, 20, 11], [big, big + 5, 3, 2]
    f = kl.knapsack_function(
        kl.Items(weights=weights, profits=profits), big, big + 50, method
    )
    assert list(f) == oracle.points(weights, profits, big, big + 50)
