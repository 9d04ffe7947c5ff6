# From book/source/engine/sweep/direct.ipynb (990b9208). Edited? `make untangle`.
"""An easy job in one call of one kernel, with none of the sweep's bookkeeping."""

from typing import Any

import numpy as np

from knaplit._engine.bounds import Core, Line, count_upto
from knaplit._engine.plan import goes_direct, takes_two_words
from knaplit._engine.problem import Problem, Staircase
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._engine.runtime.two_words import Numbers, as_ints
from knaplit._engine.sweep.cardinality import CountBound
from knaplit._engine.sweep.driver import OPENING_PACE, Opening
from knaplit._engine.sweep.list_states import play_list
from knaplit._engine.sweep.retrace import WIDTH, walk_back
from knaplit._engine.sweep.rounds import Round, Search
from knaplit._engine.sweep.word_states import in_words
from knaplit._numbers.exact import Array


@kernel
def sweep_directly(
    weights: Array, profits: Array, order: Array, marks: Array, store: Array, packed: Array,
    most: tuple[int, int, int, int],
) -> tuple[int, int, int, int, int, int]:  # fmt: skip
    """Play the opening. If `packed` has places, also mark in it the items of the last point.

    `marks` are the window's start, middle and end, and -1. `most` bounds the items crossed,
    the twins, the work and the lists stored. Return what `play_list` does, and 1 if all is
    done. The size is 0 if the job needs tiles or bundles.
    """
    lo, hi, no_goal, n = marks[0], marks[2], marks[3], len(order)
    most_crossed, most_twins, quota, levels = most
    rows = np.empty((4, n + 1), weights.dtype)  # the ranked items, and their totals
    weight = profit = twins = alike = 0
    for j in range(n):
        heartbeat()
        rows[0, j], rows[1, j] = weights[order[j]], profits[order[j]]
        rows[2, j], rows[3, j] = weight, profit
        same = j > 0 and rows[0, j] == rows[0, j - 1] and rows[1, j] == rows[1, j - 1]
        alike = alike + 1 if same else 1
        twins += alike > 2  # Two equal items would make two bundles.
        weight, profit = weight + rows[0, j], profit + rows[1, j]
    rows[0, n], rows[1, n], rows[2, n], rows[3, n] = 1, 0, weight, profit
    break_item, middle = (
        count_upto(rows[2], n + 1, lo) - 1,
        count_upto(rows[2], n + 1, marks[1]) - 1,
    )
    if 2 * (middle - break_item) > most_crossed or twins > most_twins:
        return 0, 0, 0, 0, 0, 0
    core = Core(rows[0, :n], rows[1, :n], break_item)
    tangent = Line(rows[2, middle], rows[3, middle], rows[0, middle], rows[1, middle])
    store[0, 0, 0], store[0, 1, 0] = start = rows[2, break_item], rows[3, break_item]
    bound = CountBound(tangent, rows[0, :0], rows[1, :0])
    stop = 2 * max(break_item, n - break_item)
    search = Search(core, tangent, lo, hi, stop, no_goal, bound)
    side, size, turn, played, work = play_list(
        store, 0, 1, 0, search, Round(OPENING_PACE, quota)
    )
    done = turn == search.stop
    if done and len(packed):
        last = count_upto(store[side, 0], size, hi) - 1
        lists, moved = np.empty((levels, 2, WIDTH), rows.dtype), np.zeros(n, np.bool_)
        lists[0, 0, 0], lists[0, 1, 0] = start
        weight, profit = store[side, 0, last], store[side, 1, last]
        replay = Search(core, tangent, weight, weight, played, profit, bound)
        done = walk_back(lists, 1, 0, replay, moved)
        for j in range(n):
            packed[order[j]] = (j < break_item) != moved[j]
    return side, size, turn, played, work, int(done)


@kernel
def sweep_words_directly(
    weights: Array, profits: Array, order: Array, marks: Array, store: Array, packed: Array,
    most: tuple[int, int, int, int],
) -> tuple[int, int, int, int, int, int]:  # fmt: skip
    """Call `sweep_directly` on numbers of two words."""
    long: Any = Numbers(weights), Numbers(profits), Numbers(marks), Numbers(store)
    return sweep_directly(long[0], long[1], order, long[2], long[3], packed, most)


def directly(
    problem: Problem, order: Array, lo: int, hi: int, run: Run, packed: Array
) -> tuple[Opening | None, bool]:
    """Play the opening if the plan says so. Also tell whether that did the whole job.

    If that job was to fill `packed`, the states are not returned.
    """
    plan, long = run.plan, problem.weights.dtype.hasobject
    if not goes_direct(plan, len(order), lo, hi) or not run.fits(2**18 * run.each):
        return None, False
    ends = [lo, (lo + hi) // 2, hi, -1]
    if long:
        weights, profits, n = problem.weights.tolist(), problem.profits.tolist(), len(order)
        if not takes_two_words(plan, max(sum(weights), sum(profits))):
            return None, False
        words = in_words(weights + profits + ends)
        problem, marks = Problem(words[:n], words[n : 2 * n]), words[2 * n :]
    else:
        marks = np.array(ends, np.int64)
    store = np.empty((2, 2, plan.opening_room), marks.dtype)
    most = (
        plan.few_crossed,
        8 + len(order) // plan.direct_twins,
        plan.opening,
        plan.stored_lists,
    )
    sweep = sweep_words_directly if long else sweep_directly
    side, size, turn, played, work, done = run.call(
        sweep, *problem, order, marks, store, packed, most
    )
    if not size:
        return None, False
    run.counts.solves += 1
    run.did(work, size)
    if done and len(packed):
        return None, True
    rows = store[side, 0, :size], store[side, 1, :size]
    states = Staircase(*(map(as_ints, rows) if long else rows))
    return Opening(states, turn, played), bool(done)
