# From book/source/engine/sweep/direct.ipynb (509a8283). Edited? `make untangle`.
"""An easy job in one call of one kernel, with none of the sweep's bookkeeping."""

import numpy as np

from knaplit._engine.bounds import Core, Line, count_upto
from knaplit._engine.problem import Point, Problem, Staircase
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._engine.sweep.driver import OPENING, ROOM, Opening
from knaplit._engine.sweep.list_states import opening
from knaplit._engine.sweep.retrace import LEVELS, WIDTH, walk_back
from knaplit._numbers.exact import Array

FEW = 2**14  # items; with more, the bookkeeping does not show beside the sorting


@kernel
def sweep_directly(
    weights: Array, profits: Array, order: Array, window: Point, store: Array, packed: Array
) -> tuple[int, int, int, int, int]:
    """Play the opening. If `packed` has places, also mark in it the items of the last point.

    Return what `opening` does, but a size of 0 if the job needs tiles or bundles.
    """
    (lo, hi), n = window, len(order)
    rows = np.empty((4, n + 1), np.int64)  # ranked weights and profits, and their totals
    weight = profit = twins = 0
    for j in range(n):
        heartbeat()
        rows[0, j], rows[1, j] = weights[order[j]], profits[order[j]]
        rows[2, j], rows[3, j] = weight, profit
        twins += j > 0 and rows[0, j] == rows[0, j - 1] and rows[1, j] == rows[1, j - 1]
        weight, profit = weight + rows[0, j], profit + rows[1, j]
    rows[0, n], rows[1, n], rows[2, n], rows[3, n] = 1, 0, weight, profit
    break_item, middle = (
        count_upto(rows[2], n + 1, lo) - 1,
        count_upto(rows[2], n + 1, (lo + hi) // 2) - 1,
    )
    if middle - break_item > 4 or twins > 8 + n // 16:
        return 0, 0, 0, 0, 0
    core = Core(rows[0, :n], rows[1, :n], break_item)
    tangent = Line(rows[2, middle], rows[3, middle], rows[0, middle], rows[1, middle])
    store[0, 0, 0], store[0, 1, 0] = rows[2, break_item], rows[3, break_item]
    stop = 2 * max(break_item, n - break_item)
    side, size, turn, work, over = opening(store, core, stop, window, tangent, OPENING)
    if over and len(packed):
        last = count_upto(store[side, 0], size, hi) - 1
        lists, moved = np.empty((LEVELS, 2, WIDTH), np.int64), np.zeros(n, np.bool_)
        lists[0, 0, 0], lists[0, 1, 0] = rows[2, break_item], rows[3, break_item]
        target = store[side, 0, last], store[side, 1, last]
        over = int(walk_back(lists, 1, core, (0, turn), tangent, target, moved))
        for j in range(n):
            packed[order[j]] = (j < break_item) != moved[j]
    return side, size, turn, work, over


NOWHERE = np.zeros(0, dtype=bool)


def directly(
    problem: Problem, order: Array, lo: int, hi: int, run: Run, packed: Array = NOWHERE
) -> Opening | None:
    """Play the opening if the job is small. If that was all, mark the items of the last point."""
    weights, profits = problem
    if len(order) > FEW or weights.dtype == object or not run.fits(2**21):
        return None
    store = np.empty((2, 2, ROOM), np.int64)
    args = weights, profits, order, (lo, hi), store, packed
    side, size, turn, work, over = run.call(sweep_directly, *args)
    if not size:
        return None
    counts = run.counts
    counts.solves, counts.updates = counts.solves + 1, counts.updates + work
    run.held(size)
    return Opening(
        Staircase(store[side, 0, :size], store[side, 1, :size]), turn, bool(over)
    )
