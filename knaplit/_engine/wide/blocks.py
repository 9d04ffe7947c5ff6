# From book/source/engine/wide/blocks.ipynb (cc0c5417). Edited? `make untangle`.
"""The DP in order of efficiency, skipping the blocks that an item cannot change."""

import numpy as np

from knaplit._engine.bounds import Greedy
from knaplit._engine.paper.dp import dp, new_table, offer, read_off
from knaplit._engine.problem import Problem, Staircase
from knaplit._engine.runtime.compiler import compiled_form_of, kernel
from knaplit._engine.runtime.run import Run
from knaplit._numbers.exact import Array, largest

BLOCK = 2048
GROUP = 32  # blocks that are tested together first
RESCAN = 8
UNKNOWN = 2**62  # a gap that lets every item in
DX, DY, LEVEL, GAP, AGE = range(5)


def gaps_fit(greedy: Greedy, hi: int) -> bool:
    """Tell whether every scaled gap of these items fits in 62 bits."""
    by_profit = largest(greedy.weights) * (int(greedy.profit_sums[-1]) + 1)
    return by_profit + largest(greedy.profits) * (hi + BLOCK * GROUP) < 2**61


def tangents(greedy: Greedy, hi: int) -> Array:
    """Give each block a tangent, dx * z(c) <= dy * c + level, and an unknown gap."""
    count = (hi // (BLOCK * GROUP) + 1) * GROUP
    middles = np.arange(count) * BLOCK + BLOCK // 2
    break_item = (
        np.minimum(greedy.weight_sums.searchsorted(middles, "right"), len(greedy.weights))
        - 1
    )
    dx, dy = greedy.weights[break_item], greedy.profits[break_item]
    level = dx * greedy.profit_sums[break_item] - dy * greedy.weight_sums[break_item]
    return np.array([dx, dy, level, np.full(count, UNKNOWN), np.zeros(count, np.int64)])


def widest_gap(cells: Array, dx: int, dy: int) -> int:
    """Return the largest dy * i - dx * cells[i]."""
    places = np.arange(len(cells), dtype=np.int64)
    return int(np.max(dy * places - dx * cells.astype(np.int64)))


@compiled_form_of(widest_gap)
def _widest_gap_in_one_pass(cells: Array, dx: int, dy: int) -> int:
    widest = -UNKNOWN
    for i in range(len(cells)):
        widest = max(widest, dy * i - dx * cells[i])
    return widest


@kernel
def any_open(lines: Array, group: int, weight: int, profit: int) -> bool:
    """Tell, with vector instructions, whether the item may change a block of this group."""
    count = 0
    for i in range(GROUP):
        block = np.uint64(group * GROUP + i)
        count += lines[DY, block] * weight - lines[DX, block] * profit <= lines[GAP, block]
    return count > 0


@kernel
def offer_blocks(
    table: Array, lines: Array, block: int, top: int, weight: int, profit: int, fuel: int
) -> tuple[int, int]:
    """Offer one item to the blocks from `block` down. Return the next one, and the work."""
    work = 0
    while block >= 0 and work < fuel:
        if block % GROUP == GROUP - 1 and not any_open(
            lines, block // GROUP, weight, profit
        ):
            block -= GROUP
            continue
        dx, dy = lines[DX, block], lines[DY, block]
        start, stop = block * BLOCK, min((block + 1) * BLOCK, top + 1)
        if stop > weight and dy * weight - dx * profit <= lines[GAP, block]:
            offer(table, max(start, weight), stop, weight, profit)
            work += stop - start
            lines[AGE, block] += 1
            if lines[AGE, block] % RESCAN == 0 and stop == min(start + BLOCK, len(table)):
                widest = widest_gap(table[start:stop], dx, dy)
                lines[GAP, block] = widest + dy * start + lines[LEVEL, block] - dx
        block -= 1
    return block, work


@kernel
def offer_items(
    table: Array,
    lines: Array,
    greedy: tuple[Array, Array, Array],
    item: int,
    block: int,
    fuel: int,
) -> tuple[int, int, int]:
    """Go on from this item and block (-1: its first) until the fuel is gone."""
    weights, profits, weight_sums = greedy
    hi, work = len(table) - 1, 0
    while item < len(weights) and work < fuel:
        top = min(hi, weight_sums[item + 1])
        if block < 0:
            old_top = min(hi, weight_sums[item])
            table[old_top : top + 1] = table[old_top]
            block = top // BLOCK
        block, done = offer_blocks(
            table, lines, block, top, weights[item], profits[item], fuel - work
        )
        work += done
        fuel -= top // BLOCK
        item += block < 0
    return item, block, work


def blocks_ranked(greedy: Greedy, lo: int, hi: int, run: Run) -> Staircase:
    """Fill the table from capacity zero, for items that are in order already."""
    hi = min(hi, int(greedy.weight_sums[-1]))
    problem = Problem(greedy.weights, greedy.profits)
    if hi == 0 or not gaps_fit(greedy, hi):
        return dp(problem, lo, hi, run)  # Nothing can be skipped safely.
    table, held = new_table(problem, hi, run)
    lines, item, block = tangents(greedy, hi), 0, -1
    while item < len(greedy.weights):
        run.reached(item, len(greedy.weights))
        item, block, work = run.resume(offer_items, table, lines, greedy[:3], item, block)
        run.counts.updates += int(work)
    return read_off(table, 0, lo, held, run)
