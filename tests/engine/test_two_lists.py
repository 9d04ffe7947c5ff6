"""Two lists, exact fills and retracing give the oracle's answers, also where one list cannot."""

import math
import random
from functools import partial

import oracle
import pytest
from probes import SIZES, assert_exact, assert_within, made_up, small_cases, totals_of

import knaplit as kl
from knaplit._engine import solver
from knaplit._engine.bounds import Core
from knaplit._engine.runtime.run import Run
from knaplit._engine.sweep import driver, exact_fills, retrace, two_lists
from knaplit._engine.sweep.incumbent import Incumbent, Lead, Trail
from knaplit._engine.sweep.table_states import StateTable

LINES = ["subset sum", "no exact fill", "strong", "inverse strong"]
OTHERS = ["uncorrelated", "almost strong", "inverse almost strong"]
any_size = pytest.mark.parametrize("top", SIZES.values(), ids=SIZES)


@pytest.fixture
def short_epochs(force):
    """Pair the lists after every move, and stop the kernel after every few pairs."""
    force(epoch=1, pairs_a_call=7)


@pytest.fixture
def short_lists(force, bare_sweep, short_epochs):
    """Let the sweep take a list of four states for a long one."""
    force(long_list=4, longer=0, longest_round=1, tables=False)


@any_size
def test_the_method_by_name(engine, short_epochs, spy, top):
    searches = spy(two_lists.TwoLists, "finish")
    for weights, profits, lo, hi in small_cases(LINES + OTHERS, top, 42):
        items = kl.Items(weights=weights, profits=profits)
        f = kl.knapsack_function(items, lo, hi, "two-lists")
        assert list(f) == oracle.points(weights, profits, lo, hi)
    assert sum(min(len(h.items) for h in s.args[0].halves) > 2 for s in searches) > 10


@any_size
def test_a_list_hands_over(engine, short_lists, spy, top):
    handed, leads = spy(two_lists.TwoLists, "go_on_from"), spy(solver, "items_of")
    for case in small_cases(LINES, top, 24):
        assert_exact(*case)
    assert len(handed) > 10
    assert any(len(call.args[0].trails) == 2 for call in leads)


@pytest.mark.parametrize("unit", [1, 2**53, 2**62 // 2000], ids=["1", "2^53", "2^62"])
def test_a_table_hands_over(
    engine, bare_sweep, short_epochs, force, monkeypatch, spy, unit
):
    def budget(self, _points):
        return math.inf if isinstance(self.states, StateTable) and self.played > 4 else 0

    force(longest_round=1)
    monkeypatch.setattr(driver.Sweep, "_budget", budget)
    handed = spy(two_lists.TwoLists, "go_on_from")
    for weights, profits, lo, hi in small_cases(LINES + OTHERS, 50, 42):
        assert_exact(weights, [p * unit + 1 for p in profits], lo, hi)
    assert len(handed) > 10


@any_size
def test_a_trial_may_run_out_of_budget(engine, short_lists, monkeypatch, spy, top):
    dice = random.Random(0)
    monkeypatch.setattr(driver.Sweep, "_budget", lambda *_: dice.choice([0, 1, 20, 200]))
    trials = spy(two_lists.TwoLists, "finish")
    for case in small_cases(LINES + OTHERS, top, 21):
        assert_exact(*case)
    assert {trial.args[0].complete for trial in trials} == {True, False}


@any_size
def test_the_sweep_starts_trials_by_itself(engine, short_lists, spy, top):
    trials = spy(two_lists.TwoLists, "finish")
    for weights, _, lo, hi in small_cases(["subset sum"], top, 12):
        assert_exact(weights, [weights[0] + 1, *weights[1:]], lo, hi)
    assert any(trial.args[1:] and trial.args[1] < math.inf for trial in trials)


@any_size
@pytest.mark.parametrize("sign", [0, 1, -1], ids=["subset sum", "strong", "inverse"])
def test_exact_filling_hits_and_misses(engine, bare_sweep, force, spy, top, sign):
    force(fewest_free=4)
    aims, attempts = spy(driver, "exact_fill"), spy(exact_fills, "around_a_fill")
    dice, base, outcomes = random.Random(top), top // 2, set()
    for case in range(12):
        step = 1 + case % 2  # With even steps, every second capacity has no exact fill.
        weights = [base + step * dice.randint(0, 7) for _ in range(15)] + [base + 1]
        profits = [w + sign * (base // 10) for w in weights]
        lo = sum(dice.sample(weights, 8)) + (base // 2 if case % 3 == 2 else 0)
        aims.clear()
        attempts.clear()
        assert_exact(weights, profits, lo, lo + case % 4, ["sweep", "two-lists"])
        outcomes |= {call.result is not None for call in aims if attempts}
    assert outcomes == {True, False}


@any_size
def test_retracing_by_halves(engine, bare_sweep, force, spy, top):
    force(stored_lists=1, tried_moves=3)
    halves, subsets = spy(retrace.Replay, "_carried"), spy(retrace.Replay, "_tried")
    for case in small_cases(LINES + OTHERS, top, 21):
        assert_exact(*case, methods=[])
    assert len(halves) > 10
    assert len(subsets) > 20


def test_retracing_through_tables(engine, bare_sweep, force, spy):
    force(stored_lists=1, tried_moves=3)
    subsets = spy(retrace.Replay, "_tried")
    for case in small_cases(LINES + OTHERS, 50, 21):
        assert_exact(*case, methods=[])
    assert any(isinstance(call.args[1], StateTable) for call in subsets)


def test_a_long_replay_adds_little_to_the_sweep_s_work(always_compiled):
    items = kl.generate("multiple-strongly-correlated", 1000, max_value=10**4, seed=3)
    point = kl.knapsack_function(items, items.capacity, items.capacity)
    assert kl.solve(items).counts.updates < 1.3 * point.counts.updates


@any_size
def test_the_direct_kernel_takes_easy_jobs_in_one_word_or_two(engine, spy, top):
    every = spy(solver, "directly")
    for case in small_cases(LINES + OTHERS, top, 42):
        assert_exact(*case, methods=["auto"])
    for solving in False, True:
        calls = [call for call in every if bool(len(call.args[-1])) == solving]
        done = sum(call.result[1] for call in calls)
        assert done > 20


@pytest.mark.parametrize("top", [10**4, 2**53, 2**62 // 10])
def test_the_sweep_goes_on_from_the_direct_kernel(engine, force, spy, top):
    force(opening_room=8)
    openings = spy(driver.Sweep, "open")
    for case in small_cases(LINES + OTHERS, top, 28):
        assert_exact(*case, methods=["auto"])
    assert sum(any(call.args[1:]) for call in openings) > 20


def solved(items, capacity):
    return totals_of(items, kl.solve(items, capacity, memory_limit="256MB"))


@pytest.mark.parametrize(
    ("n", "top", "paid"),
    [
        (30, 10**6, 11),
        (30, 10**7, 15),
        (40, 10**12, 20),
        (5000, 10**8, 3),
        (2000, 10**8, 900),
    ],
)
def test_which_invoices_make_up_a_payment(always_compiled, n, top, paid):
    for seed in range(2):
        dice = random.Random(seed)
        amounts = [dice.randint(1, top) for _ in range(n)]
        payment = sum(dice.sample(amounts, paid))
        items = kl.Items(weights=amounts, profits=amounts)
        assert solved(items, payment) == (payment, payment)


@pytest.mark.parametrize(("n", "top"), [(30, 10**9), (40, 10**12)])
def test_a_payment_that_no_invoices_make_up(always_compiled, n, top):
    items = kl.generate("subset-sum", n, max_value=top, seed=3)
    capacity = items.total_weight // 3
    best = oracle.best_fill(items.weights.tolist(), capacity)
    assert best < capacity
    assert solved(items, capacity) == (best, best)


@pytest.mark.parametrize("seed", range(3))
def test_a_dozen_lengths_with_copies(always_compiled, seed):
    dice = random.Random(seed)
    lengths = [dice.randint(10**6, 10**7) for _ in range(12)]
    copies = [dice.randint(20, 60) for _ in lengths]
    capacity = sum(length * dice.randint(5, 20) for length in lengths)
    items = kl.Items(weights=lengths, profits=lengths, quantities=copies)
    assert solved(items, capacity) == (capacity, capacity)


@pytest.mark.parametrize("seed", range(3))
def test_doubling_sums(always_compiled, seed):
    dice = random.Random(seed)
    units = [dice.randint(10**4, 4 * 10**4) for _ in range(7)]
    weights = [unit << k for unit in units for k in range(12)]
    capacity = sum(unit * dice.randint(0, 1200) for unit in units)
    items = kl.Items(weights=weights, profits=weights)
    assert solved(items, capacity) == (capacity, capacity)


def count_bound(weights, bonus, capacity):
    """Bound the profit of items whose profit is their weight plus the bonus."""
    rising, bounds = sorted(weights), [0]
    lightest = heaviest = 0
    for count in range(1, len(rising) + 1):
        lightest, heaviest = lightest + rising[count - 1], heaviest + rising[-count]
        if lightest <= capacity:
            bounds.append(min(heaviest, capacity) + count * bonus)
    return max(bounds)


@pytest.mark.parametrize("top", [10**7, 10**9])
@pytest.mark.parametrize("sign", [1, -1], ids=["strong", "inverse"])
def test_large_correlated_items(always_compiled, top, sign):
    kind = "strongly-correlated" if sign > 0 else "inverse-strongly-correlated"
    for seed in range(2):
        items = kl.generate(kind, 1000, max_value=top, seed=seed)
        bound = partial(count_bound, items.weights.tolist(), sign * top // 10)
        lo, hi = items.capacity - 10_000, items.capacity
        weight, profit = solved(items, hi)
        assert weight <= hi and profit == bound(hi)
        f = kl.knapsack_function(items, lo, hi, memory_limit="256MB")
        assert list(f)[-1] == (weight, profit)
        assert all(f(c) == bound(c) for c in range(lo, hi, 499))


def sums(n, top=10**15):
    return kl.generate("subset-sum", n, max_value=top)


def test_two_lists_stop_in_time(clock):
    items = sums(60)
    window = items.capacity, items.capacity + 10**14
    job = partial(kl.knapsack_function, items, *window, "two-lists")
    assert clock(job, 1, inside="_paired") < 1


def test_exact_filling_stops_in_time(clock):
    assert (
        clock(partial(kl.solve, sums(1000, 10**12)), 1, inside="exact_fill", grace=0.4) < 1
    )


def test_retracing_stops_in_time(clock):
    items = sums(32, 10**12)
    core, end = Core(items.weights, items.profits, 0), (int(items.weights[::2].sum()),) * 2
    lead = Lead(end, slice(0), [Trail(core, slice(None), core.turns(), (0, 0), end)])

    def job(**limits):
        retrace.items_of(lead, len(items), Run(**limits))

    assert clock(job, 1, inside="by_halves") < 1


@pytest.mark.parametrize("limit", [2 * 10**6, 7 * 10**6, 20 * 10**6])
def test_two_lists_stay_near_the_memory_limit(always_compiled, limit):
    assert "_grown" in assert_within(limit, partial(kl.solve, sums(60)))


@pytest.mark.parametrize("limit", [2 * 10**6, 7 * 10**6])
def test_exact_filling_stays_near_the_memory_limit(always_compiled, spy, limit):
    aims = spy(driver, "exact_fill", keep=False)
    assert_within(limit, partial(kl.solve, sums(1000, 10**11)))
    assert aims[-1].result == "stopped"


def test_the_sweep_goes_on_if_exact_filling_lacks_the_memory(always_compiled, spy):
    items, aims = sums(45, 10**9), spy(driver, "exact_fill")
    capacity = items.total_weight // 25
    best = oracle.best_fill(items.weights.tolist(), capacity)
    assert kl.solve(items, capacity, memory_limit="4MB").profit == best
    assert aims[-1].result == "stopped"


def test_many_improvements_do_not_fill_the_memory(always_compiled, spy):
    items = kl.generate("almost-strongly-correlated", 5000, max_value=10**12, seed=500)
    leads = spy(Incumbent, "note", keep=False)
    job = partial(kl.solve, items, items.total_weight - 3 * 10**12)
    assert_within(2 * 10**6, job)
    assert len(leads) > 50


@pytest.mark.parametrize("top", [10**15, 10**30])
@pytest.mark.parametrize("share", [0, 10**4])
def test_two_lists_count_their_answer(always_compiled, top, share):
    weights, profits = made_up("subset sum", random.Random(0), 60, top)
    items, lo = kl.Items(weights=weights, profits=profits), sum(weights) // 2
    job = partial(kl.knapsack_function, items, lo, lo + share * top // 10**5, "two-lists")
    assert "finish_in_two_lists" in assert_within(2 * 10**6, job)


def test_the_lists_that_wait_leave_room_for_retracing(always_compiled):
    items = kl.generate("profit-ceiling", 1000, max_value=10**7, seed=3649)
    tight = kl.solve(items, 10**7, memory_limit="30MB")
    assert [totals_of(items, tight)] == list(kl.knapsack_function(items, 10**7, 10**7))


def test_a_replay_that_fits_into_little_memory_fits_into_more(always_compiled):
    items = kl.generate("circle", 300, max_value=10**4, seed=3)
    profits = {kl.solve(items, memory_limit=f"{size}MB").profit for size in range(2, 33, 2)}
    assert len(profits) == 1


def test_retracing_stays_near_the_memory_limit(always_compiled, spy):
    tries = spy(retrace.Replay, "in_one_go", keep=False)
    for limit in 10**6, 2 * 10**6, 4 * 10**6:
        assert_within(limit, partial(kl.solve, sums(30)))
    assert {call.result for call in tries} == {True, False}


@pytest.mark.parametrize(
    ("owner", "name"),
    [
        (two_lists.TwoLists, "_paired"),
        (exact_fills, "steer"),
        (retrace.Replay, "by_halves"),
    ],
)
def test_ctrl_c_gets_through(always_compiled, ctrl_c, owner, name):
    ctrl_c(owner, name, partial(kl.solve, sums(1000, 10**11)))
