# From book/source/engine/sweep/table_states.ipynb (66a4a5b4). Edited? `make untangle`.
"""The sweep's states as a stretch of table, while they lie close together."""

from typing import TypeAlias

import numpy as np

from knaplit._engine.bounds import Guide, move_at, next_useful, promising
from knaplit._engine.paper.dp import count_steps, offer, read_off
from knaplit._engine.plan import CELLS_PER_STEP, is_dense, log
from knaplit._engine.problem import NO_POINTS, Point, Staircase, size_of
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._engine.sweep.list_states import StateList
from knaplit._engine.sweep.rounds import Round, Search, guide_at
from knaplit._numbers.exact import Array


@kernel
def trim(
    table: Array, first: int, last: int, origin: Point, keep: Point, guide: Guide
) -> Point:
    """Drop cells that are not promising from both ends, but none in the range `keep`.

    Cell i stands for the state (i, table[i]) + origin. A whole stride goes if even its
    lightest weight with its highest profit would fail.
    """
    (origin_w, origin_p), (keep_from, keep_to) = origin, keep
    for light_end in True, False:
        stride = 64
        while stride >= 16:
            start = first if light_end else last - stride + 1
            end = start + stride - 1
            spare = end < keep_from if light_end else start > keep_to
            if (
                spare
                and stride <= last + 1 - first
                and not promising(guide, origin_w + start, origin_p + int(table[end]))
            ):
                first, last = (end + 1, last) if light_end else (first, start - 1)
                stride *= 2
            else:
                stride //= 2
    return first, last


@kernel
def offer_stretch(
    table: Array, first: int, last: int, start: int, end: int, move: Point
) -> Point:
    """Offer the move to the cells from `start` to `end`, and widen [first, last] to them."""
    table[min(start, first) : first] = 0
    table[last : max(end, last) + 1] = table[last]
    first, last = min(start, first), max(end, last)
    weight, profit = move
    offer(table, start, end + 1, weight, profit)
    while end < last and table[end + 1] < table[end]:  # The table must not fall.
        heartbeat()
        table[end + 1] = table[end]
        end += 1
    return first, last


@kernel
def fits(table: Array, first: int, last: int, move: Point) -> bool:
    """Tell whether every moved state has a cell, and a profit that the cell can hold."""
    weight, profit = move
    inside = first + weight >= 0 and last + weight < len(table)
    headroom = np.iinfo(table.dtype).max - int(table[last])
    return inside and -int(table[first]) <= profit <= headroom


@kernel
def play_table(
    table: Array, base: Point, ends: Point, best_w: Array, best_p: Array,
    turn: int, search: Search, quota: int,
) -> tuple[int, int, int, int, int]:  # fmt: skip
    """Play turns under one guide, until the quota is used up or the stretch is too long.

    Return the ends of the stretch, the next turn, that after the last move, and the work.
    """
    (base_w, base_p), (first, last), core, stop = base, ends, search.core, search.stop
    guide, turn = guide_at(best_w, best_p, search, turn)
    if turn < stop:
        keep = guide.keep_from - base_w, guide.keep_to - base_w
        first, last = trim(table, first, last, base, keep, guide)
    played, work, longest = 0, 0, 2 * (last - first) + 2**18
    while work < quota and turn < stop and last - first < longest:
        move = weight, profit = move_at(core, turn)
        if not fits(table, first, last, move):
            break
        moved = base_w + weight, base_p + profit
        start, end = trim(table, first, last, moved, (last + 1, -1), guide)
        if start <= end:
            first, last = offer_stretch(
                table, first, last, start + weight, end + weight, move
            )
        played, work = turn + 1, work + end + 1 - start
        turn = next_useful(core, played, stop, guide)
    return int(first), int(last), turn, played, int(work)


class StateTable:
    """States as cells: up to the weight base_w + i, the best profit is base_p + table[i]."""

    def __init__(
        self, cells: Array, base: Point, margin: int, beside: int, run: Run
    ) -> None:
        self.run, self.nbytes = run, (len(cells) + 2 * margin) * cells.itemsize
        run.reserve(self.nbytes + beside, "the table of states")
        self.table = np.empty(len(cells) + 2 * margin, dtype=cells.dtype)
        self.base_w, self.base_p = base[0] - margin, base[1]
        self.first, self.last = margin, margin + len(cells) - 1
        self.table[self.first : self.last + 1] = cells
        self._best: Staircase | None = None  # what `window` has read since the last move

    def cells(self) -> Array:
        """Return the stretch that is in use."""
        return self.table[self.first : self.last + 1]

    def _read(self, lo: int, hi: int) -> Staircase:
        lightest = self.base_w + self.first
        cells = self.cells()[: hi - lightest + 1]
        weights, profits = read_off(cells, lightest, lo, self.nbytes, self.run)
        self.run.reserve(self.nbytes + 32 * len(weights), "the answer")  # with its corners
        return Staircase(weights, np.add(profits, self.base_p, out=profits))

    def staircase(self) -> Staircase:
        """Return all states."""
        self._best = None
        return self._read(self.base_w + self.first, self.base_w + self.last)

    def window(self, lo: int, hi: int) -> Staircase:
        """Return the best staircase so far on [lo, hi], which must always be the same window."""
        self._best = self._best or self._read(lo, hi)
        return self._best

    def points(self, lo: int, hi: int) -> int:
        """Count the points of that staircase."""
        return len(self.window(lo, hi).weights)

    def profit_at(self, weight: int) -> int:
        """Return the best profit of a state that weighs at most `weight`, or -1."""
        index = min(weight - self.base_w, self.last)
        return self.base_p + int(self.table[index]) if index >= self.first else -1

    def spread(self) -> int:
        """Return the distance from the lightest state to the heaviest."""
        return self.last - self.first

    def has_room(self, move: Point) -> bool:
        """Tell whether the result of this move fits the table."""
        return fits(self.table, self.first, self.last, move)

    def copy(self, margin: int | None = None) -> "StateTable":
        """Return the same states in a table of their own."""
        margin = (len(self.table) - self.spread()) // 2 if margin is None else margin
        base, self._best = (self.base_w + self.first, self.base_p), None
        return StateTable(self.cells(), base, margin, self.nbytes, self.run)

    def play(self, turn: int, search: Search, round_: Round) -> Point:
        """Play a round. Return the next turn, and that after the last move or else 0."""
        best = self.window(search.lo, search.hi) if search.goal < 0 else NO_POINTS
        self.first, self.last, turn, played, work = self.run.call(
            play_table, self.table, (self.base_w, self.base_p), (self.first, self.last),
            *best, turn, search, round_.quota * CELLS_PER_STEP,
        )  # fmt: skip
        self._best = None if played else self._best
        self.run.did(work, self.last + 1 - self.first)
        return turn, played


States: TypeAlias = StateList | StateTable


def _margin(
    span: int, size: int, move: Point, cell: int, beside: int, run: Run
) -> int | None:
    """Return the free cells to leave at each end, or None if a table would not pay."""
    weight = abs(move[0])
    margin = span // 2 + 2 * weight + min(64 * weight, 2**19)
    dense = is_dense(run.plan, size, span + weight, cell)
    return margin if dense and run.fits(beside + 2 * cell * (span + 2 * margin)) else None


def suits_a_table(states: StateList) -> bool:
    """Tell whether the states are machine words, and lie close enough for narrow cells."""
    machine = states.store.dtype == np.int64
    return machine and is_dense(states.run.plan, states.size, states.spread() + 1)


def _as_table(states: StateList, move: Point) -> StateTable | None:
    """Spread a list over a table if that pays, in 32-bit cells if the profits are close."""
    if not suits_a_table(states):
        return None
    run, span, (weights, profits) = states.run, states.spread() + 1, states.staircase()
    narrow = int(profits[-1]) - int(profits[0]) + abs(move[1]) < 2**29
    dtype, floor = (np.int32, int(profits[0]) - 2**30) if narrow else (np.int64, 0)
    beside = states.nbytes + 32 * states.size  # the list, and the steps from it to cells
    margin = _margin(span, states.size, move, 4 if narrow else 8, beside, run)
    if margin is None:
        return None
    log.debug("a table: %s states lie within %s cells", states.size, span)
    lengths = np.empty(states.size, np.intp)
    lengths[:-1], lengths[-1] = weights[1:] - weights[:-1], 1
    cells = (profits - floor).astype(dtype).repeat(lengths)
    return StateTable(cells, (int(weights[0]), floor), margin, beside + cells.nbytes, run)


def with_room(states: States, move: Point) -> States:
    """Return the same states in the faster form, with room for the move."""
    move = int(move[0]), int(move[1])
    if isinstance(states, StateList):
        return _as_table(states, move) or (states if states.has_room() else states.copy())
    if states.has_room(move):
        return states
    run, cells = states.run, states.cells()
    steps = 4 * count_steps(cells)  # The factor keeps them from changing back and forth.
    margin = _margin(
        len(cells), steps, move, cells.itemsize, states.nbytes - cells.nbytes, run
    )
    if margin is not None and (larger := states.copy(margin)).has_room(move):
        return larger
    stairs = states.staircase()
    beside = states.nbytes + size_of(stairs, run)  # The caller still holds the table.
    listed = StateList(stairs, run, beside)
    with run.holding(beside):
        return _as_table(listed, move) or listed
