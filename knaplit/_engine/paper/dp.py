# From book/source/engine/paper/dp.ipynb (2c3405f7). Edited? `make untangle`.
"""Dynamic programming: one table cell for each capacity from zero."""

import numpy as np

from knaplit._engine.problem import Problem, Staircase
from knaplit._engine.runtime.compiler import compiled_form_of
from knaplit._engine.runtime.run import PIECE, Run, bytes_each
from knaplit._numbers.exact import Array, total


def offer(table: Array, start: int, stop: int, weight: int, profit: int) -> None:
    """Let each cell in [start, stop) take the item, if that beats what it holds."""
    with_item = table[start - weight : stop - weight] + int(profit)
    np.maximum(table[start:stop], with_item, out=table[start:stop])


@compiled_form_of(offer)
def _offer_in_place(table: Array, start: int, stop: int, weight: int, profit: int) -> None:
    gap = abs(weight) & (2**48 - 1)  # The compiler can see that this is never negative.
    if weight > 0:
        for done in range(stop - start):
            c, source = np.uint64(stop - 1 - done), np.uint64(stop - 1 - done - gap)
            table[c] = max(table[c], table.dtype.type(table[source] + profit))
    else:
        for done in range(stop - start):
            c, source = np.uint64(start + done), np.uint64(start + done + gap)
            table[c] = max(table[c], table.dtype.type(table[source] + profit))


@compiled_form_of(offer, long=True)
def _offer_in_words(table: Array, start: int, stop: int, weight: int, profit: int) -> None:
    for done in range(stop - start):
        place = stop - 1 - done if weight > 0 else start + done
        c, source = np.uint64(place), np.uint64(place - weight)
        table[c] = max(table[c], table[source] + profit)


def copy_steps(cells: Array, first: int, weights: Array, profits: Array) -> int:
    """Write out and count the points at which cells rise. Cell 0 is the capacity `first`."""
    steps = np.flatnonzero(cells[1:] > cells[:-1]) + 1
    weights[: len(steps)], profits[: len(steps)] = steps + first, cells[steps]
    return len(steps)


@compiled_form_of(copy_steps)
def _copy_steps_in_one_pass(
    cells: Array, first: int, weights: Array, profits: Array
) -> int:
    kept, previous = 0, cells[0]
    for i in range(len(cells)):  # Every cell is written, so one spare place is needed.
        weights[kept], profits[kept] = first + i, cells[i]
        kept += cells[i] > previous
        previous = cells[i]
    return kept


def count_steps(cells: Array) -> int:
    """Count the points of the staircase in these cells."""
    return 1 + int(np.count_nonzero(cells[1:] != cells[:-1]))


def read_off(table: Array, first: int, lo: int, held: int, run: Run) -> Staircase:
    """Read the points from D(lo) on out of a table whose cell 0 is the capacity `first`.

    `held` is the memory that the caller needs beside the points.
    """
    start = int(table.searchsorted(table[min(lo - first, len(table) - 1)]))
    run.reserve(held + len(table) - start, "the table")
    size = count_steps(table[start:])
    run.reserve(held + 16 * size, "the answer")
    weights = np.empty(size + 1, np.int64)
    profits = np.empty(size + 1, object if table.dtype == object else np.int64)
    weights[0], profits[0], kept = first + start, table[start], 1
    for at in range(start, len(table) - 1, PIECE):
        cells = table[at : at + PIECE + 1]
        kept += run.call(copy_steps, cells, first + at, weights[kept:], profits[kept:])
    return Staircase(weights[:size], profits[:size])


def cell_type(top_profit: int) -> type:
    """Return the narrowest type that holds every profit up to `top_profit`."""
    return np.int32 if top_profit < 2**31 else np.int64 if top_profit < 2**63 else object


def new_table(problem: Problem, hi: int, run: Run) -> tuple[Array, int]:
    """Return z_0, a table of zeros, and the most bytes that it can come to take."""
    top_profit = total(problem.profits)
    dtype = cell_type(top_profit)
    each = bytes_each(top_profit) if dtype is object else np.dtype(dtype).itemsize
    run.reserve((hi + 1) * each, "the table")
    run.held(hi + 1)
    return np.zeros(hi + 1, dtype), (hi + 1) * each


def dp(problem: Problem, lo: int, hi: int, run: Run) -> Staircase:
    """Find the window's points by dynamic programming."""
    hi = min(hi, total(problem.weights))
    table, held = new_table(problem, hi, run)
    top = 0  # Above the running total weight, every cell equals table[top].
    for k, (weight, profit) in enumerate(problem.each()):
        run.reached(k, len(problem.weights))
        old_top, top = top, min(hi, top + weight)
        for piece in run.pieces(top + 1, start=old_top + 1):
            table[piece] = table[old_top]
        strip = PIECE // 8 if table.dtype == object else 4 * PIECE
        for stop in range(top + 1, weight, -strip):
            start = max(weight, stop - strip)
            run.call(offer, table, start, stop, weight, profit)
            run.counts.updates += stop - start
    return read_off(table, 0, lo, held, run)
