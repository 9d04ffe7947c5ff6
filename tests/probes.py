"""Checks that the engine's tests share: against the oracle, and against the limits."""

import random
import signal
import subprocess
import sys
import traceback
import tracemalloc

import oracle

import knaplit as kl
from knaplit._engine.plan import planned

# Ten numbers of these sizes have a total that just fits the engine's int64, or does not.
SIZES = {
    "small": 10**4,
    "2^53": 2**53,
    "2^62": 2**62 // 10,
    "above": 2**62,
    "10^30": 10**30,
}


def made_up(kind, dice, n, top):
    """Return the weights and profits of n items, none of them above `top`."""
    weights = [dice.randint(1, 9 * top // 10) for _ in range(n)]
    if kind == "no exact fill":  # One item alone is off the multiples of 6.
        weights = [w // 6 * 6 + 6 + (i == 0) for i, w in enumerate(weights)]
    profit = {
        "uncorrelated": lambda _: dice.randint(1, top),
        "subset sum": lambda w: w,
        "no exact fill": lambda w: w,
        "strong": lambda w: w + top // 10,
        "almost strong": lambda w: w + top // 10 - dice.randint(0, top // 500),
    }[kind.removeprefix("inverse ")]
    profits = list(map(profit, weights))
    return (profits, weights) if kind.startswith("inverse ") else (weights, profits)


def small_cases(kinds, top, count):
    """Yield ten items and a window, which often starts at or just below a packing."""
    dice = random.Random(top)
    for case in range(count):
        weights, profits = made_up(kinds[case % len(kinds)], dice, 10, top)
        packing = sum(dice.sample(weights, dice.randint(1, 9)))
        lo = dice.choice([packing, packing - 1, dice.randint(0, sum(weights))])
        yield weights, profits, lo, lo + dice.choice([0, 3, top // 40, top // 8])


def totals_of(items, solution):
    """Add up a selection, and see that it is one and that it states its true totals."""
    stock = [1] * len(items) if items.quantities is None else items.quantities.tolist()
    chosen = dict(zip(solution.indices, solution.quantities, strict=True))
    assert list(chosen) == sorted(solution.indices)
    assert all(0 < copies <= stock[i] for i, copies in chosen.items())
    columns = items.weights.tolist(), items.profits.tolist()
    totals = tuple(sum(row[i] * copies for i, copies in chosen.items()) for row in columns)
    assert totals == (solution.weight, solution.profit)
    return totals


def assert_exact(weights, profits, lo, hi, methods=("sweep",)):
    """Hold a window, a solve and an inverse solve to brute force."""
    items = kl.Items(weights=weights, profits=profits)
    points = oracle.points(weights, profits, lo, hi)
    for method in methods:
        assert list(kl.knapsack_function(items, lo, hi, method)) == points
    assert totals_of(items, kl.solve(items, hi)) == points[-1]
    target = points[-2][1] + 1 if len(points) > 1 else points[-1][1]
    assert totals_of(items, kl.solve_inverse(items, target)) == points[-1]


def under_way(error):
    """Name the functions that an error passed through."""
    return {frame.f_code.co_name for frame, _ in traceback.walk_tb(error.__traceback__)}


def after_ctrl_c(program):
    """Press Ctrl-C once a program has printed "running". Return what it prints then."""
    start = "import signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
    command = [sys.executable, "-c", start + program]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "running\n"
            child.send_signal(signal.SIGINT)
            return child.communicate(timeout=30)[0]
        finally:
            child.kill()


def assert_within(limit, job):
    """Let a job end or be refused, and see that it never held much more than its limit.

    Return the functions that were under way if it was refused.
    """

    def attempt():
        try:
            with planned(long_job=0):
                job(memory_limit=limit)
        except kl.LimitError as error:
            assert "memory limit" in str(error)
            return under_way(error)
        return set()

    attempt()  # The compiler's own memory is not what is measured.
    tracemalloc.start()
    try:
        stopped = attempt()
        assert tracemalloc.get_traced_memory()[1] < 1.25 * limit
    finally:
        tracemalloc.stop()
    return stopped
