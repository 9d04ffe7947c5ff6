"""OnlineKnapsack is exact after every change, and whole after a failed one."""

import copy
import pickle
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import oracle
import pytest
from cases import instances, near, seeded
from hypothesis import given
from hypothesis import strategies as st

import knaplit as kl
from knaplit._engine.runtime.run import Run

every_method = pytest.mark.parametrize("method", ["auto", "nu", "mix"])
NUMBERS = [None, near(2**61), near(10**30)]


@every_method
@seeded(100)
@given(
    case=st.sampled_from(NUMBERS).flatmap(instances), dice=st.randoms(use_true_random=False)
)
def test_exact_after_every_change(engine, method, case, dice):
    weights, profits, lo, hi = case
    online, present = kl.OnlineKnapsack(lo, hi, method), {}

    def agrees():
        columns = [w for w, _ in present.values()], [p for _, p in present.values()]
        assert list(online.function) == oracle.points(*columns, lo, hi)
        assert online.keys == list(present)

    for weight, profit in zip(weights, profits, strict=True):
        present[online.add(weight=weight, profit=profit)] = weight, profit
        agrees()
        if dice.random() < 0.3:
            key = dice.choice(list(present))
            online.remove(key)
            del present[key]
            agrees()


@pytest.mark.parametrize(
    "kind", ["uncorrelated", "weakly-correlated", "subset-sum", "spanner-uncorrelated"]
)
@pytest.mark.parametrize("window", [(0, 200), (150, 160), (300, 300)])
def test_the_shield_never_hides_a_change(kind, window):
    items, dice = kl.generate(kind, 250, max_value=40), random.Random(1)
    online, present = kl.OnlineKnapsack(*window), {}
    for pair in zip(items.weights.tolist(), items.profits.tolist(), strict=True):
        present[online.add(*pair)] = pair
        if len(present) > 1 and dice.random() < 0.5:
            key = dice.choice(list(present))
            online.remove(key)
            del present[key]
        assert list(online.function) == oracle.table_points(
            *zip(*present.values(), strict=True), *window
        )


def test_auto_solves_for_few_arrivals():
    items, online = kl.generate("uncorrelated", 1500), kl.OnlineKnapsack(4900, 5000)
    for pair in zip(items.weights, items.profits, strict=True):
        online.add(*pair)
    assert 0 < online.function.counts.solves < 400


def test_mix_holds_the_window_alone_and_solves_less_than_repeated_ds():
    items, online, listed = (
        kl.generate("uncorrelated", 80),
        kl.OnlineKnapsack(9000, 10_000, "mix"),
        [],
    )
    for pair in zip(items.weights, items.profits, strict=True):
        online.add(*pair)
        listed.append(len(online.function))
    assert online.function.counts.peak_points == max(listed)
    assert 0 < online.function.counts.solves < 0.7 * sum(listed)


@every_method
def test_units_grow_finer_as_items_need(method):
    online, weights, profits = kl.OnlineKnapsack("1.25", "7.5", method), [], []
    for weight, profit in (
        ("2", "3"),
        ("0", "1"),
        ("0.5", "1"),
        ("5", "0.25"),
        ("1e-25", "9"),
        ("1", "1"),
    ):
        online.add(Decimal(weight), Decimal(profit))
        weights.append(Fraction(weight))
        profits.append(Fraction(profit))
        assert list(online.function) == oracle.points(
            weights, profits, Fraction(5, 4), Fraction(15, 2)
        )


@every_method
def test_a_function_is_a_snapshot(method):
    online = kl.OnlineKnapsack(0, 10, method)
    key = online.add(3, 4, name="pump")
    before = online.function
    online.add(4, 9)
    online.remove(key)
    assert (list(before), before.selection(10).names) == ([(0, 0), (3, 4)], ["pump"])
    assert online.keys[online.function.selection(10).indices[0]] == 1


@every_method
def test_failed_updates_change_nothing(method, monkeypatch):
    online = kl.OnlineKnapsack(5, 12, method)
    keys = [online.add(w, p) for w, p in [(3, 4), (4, 5), (5, 7), (1, 1)]]
    online.remove(keys.pop())
    before = list(online.function), online.keys, online.function.counts
    for unknown in 3, 99, -1, "0", None, True, 0.0:
        with pytest.raises(kl.InputError, match="no item has the key"):
            online.remove(unknown)
    with pytest.raises(kl.InputError, match="negative"):
        online.add(-1, 1)

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Run, "held", interrupt)
        for update in lambda: online.add(2.5, 9), lambda: online.remove(keys[0]):
            with pytest.raises(KeyboardInterrupt):
                update()
    assert (list(online.function), online.keys, online.function.counts) == before
    online.add(2, 9)
    assert list(online.function) == oracle.points([3, 4, 5, 2], [4, 5, 7, 9], 5, 12)


def test_threads_lose_no_update(monkeypatch):
    online, held = kl.OnlineKnapsack(0, 60), Run.held

    def give_way(run, points):
        threading.Event().wait(1e-4)
        held(run, points)

    def work(first):
        keys = [online.add(weight, weight + 1) for weight in range(first, 40, 3)]
        online.remove(keys[0])
        return keys[1:]

    monkeypatch.setattr(Run, "held", give_way)
    with ThreadPoolExecutor(3) as pool:
        keys = [key for some in pool.map(work, [1, 2, 3]) for key in some]
    assert sorted(keys) == online.keys
    assert list(online.function) == oracle.table_points(range(4, 40), range(5, 41), 0, 60)


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, lambda online: pickle.loads(pickle.dumps(online))]
)
def test_a_copy_goes_its_own_way(copied):
    online = kl.OnlineKnapsack(0, 10)
    online.add(3, 4)
    other = copied(online)
    other.add(5, 7)
    online.add(1, 1)
    assert (online.function.selection(10).profit, other.function.selection(10).profit) == (
        5,
        11,
    )
