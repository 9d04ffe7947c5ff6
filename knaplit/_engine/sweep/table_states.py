# From book/source/engine/sweep/table_states.ipynb (140d02ee). Edited? `make untangle`.
"""The sweep's states as a stretch of table, while they lie close together."""

import copy
from typing import Any, Self

import numpy as np

from knaplit._engine.bounds import Guide, move_at, next_useful, promising
from knaplit._engine.paper.dp import offer, read_off
from knaplit._engine.plan import CELLS_PER_STEP
from knaplit._engine.problem import NO_POINTS, Point, Staircase
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._engine.runtime.two_words import short
from knaplit._engine.sweep.rounds import Round, Search, guide_at
from knaplit._numbers.exact import Array


@kernel
def trim(
    table: Array,
    first: int,
    last: int,
    origin: Point,
    keep: Point,
    guide: Guide,
    least: int,
) -> Point:
    """Drop cells that are not promising from both ends, but none in the range `keep`.

    Cell i stands for the state (i, table[i]) + origin. A whole stride goes if even its
    lightest weight with its highest profit would fail.
    """
    (origin_w, origin_p), (keep_from, keep_to) = origin, keep
    for light_end in True, False:
        stride = 64
        while stride >= least:
            heartbeat()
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
def fits(table: Array, first: int, last: int, move: Point, ceiling: int) -> bool:
    """Tell whether every moved state has a cell, and a profit that the cell can hold."""
    weight, profit = move
    inside = first + weight >= 0 and last + weight < len(table)
    return inside and -int(table[first]) <= profit <= ceiling - int(table[last])


@kernel
def play_table(
    table: Array, base: Point, ends: Point, best_w: Array, best_p: Array,
    turn: int, search: Search, quota: int, ceiling: int,
) -> tuple[int, int, int, int, int]:  # fmt: skip
    """Play turns under one guide, until the quota is used up or the stretch is too long.

    Return the ends of the stretch, the next turn, that after the last move, and the work.
    """
    (base_w, base_p), (first, last), core, stop = base, ends, search.core, search.stop
    guide, turn = guide_at(best_w, best_p, search, turn)
    if turn < stop:
        least = 16 if table.itemsize <= 8 else 1
        keep = guide.keep_from - base_w, guide.keep_to - base_w
        first, last = trim(table, first, last, base, keep, guide, least)
    played, work, longest = 0, 0, 2 * (last - first) + 2**18
    while work < quota and turn < stop and last - first < longest:
        move = move_at(core, turn)
        if not fits(table, first, last, move, ceiling):
            break
        weight, profit = short(move[0]), move[1]
        moved = base_w + weight, base_p + profit
        start, end = trim(table, first, last, moved, (last + 1, -1), guide, 16)
        if start <= end:
            first, last = offer_stretch(
                table, first, last, start + weight, end + weight, (weight, profit)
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

    def numbers(self) -> Any:
        """Return the whole table, in the form that kernels read."""
        return self.table

    def ceiling(self) -> int:
        """Return the most that a cell can hold."""
        return (1 << 8 * self.table.itemsize - 1) - 1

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

    def _window(self, lo: int, hi: int) -> Staircase:
        self._best = self._best or self._read(lo, hi)
        return self._best

    def window(self, lo: int, hi: int) -> Staircase:
        """Return the best staircase so far on [lo, hi], which must always be the same window."""
        return self._window(lo, hi)

    def points(self, lo: int, hi: int) -> int:
        """Count the points of that staircase."""
        return len(self._window(lo, hi).weights)

    def profit_at(self, weight: int) -> int:
        """Return the best profit of a state that weighs at most `weight`, or -1."""
        index = min(weight - self.base_w, self.last)
        return self.base_p + int(self.numbers()[index]) if index >= self.first else -1

    def profits_at(self, weights: Array) -> Array:
        """Do the same for many weights."""
        places = weights - self.base_w
        cells = self.numbers()[np.minimum(np.maximum(places, 0), self.last).astype(np.intp)]
        return np.where(places >= self.first, cells.astype(weights.dtype) + self.base_p, -1)

    def spread(self) -> int:
        """Return the distance from the lightest state to the heaviest."""
        return self.last - self.first

    def has_room(self, move: Point) -> bool:
        """Tell whether the result of this move fits the table."""
        return fits(self.numbers(), self.first, self.last, move, self.ceiling())

    def saved(self, margin: int = 0) -> Self:
        """Return a copy, with so many spare cells at each end."""
        base, self._best = (self.base_w + self.first, self.base_p), None
        twin = copy.copy(self)
        StateTable.__init__(twin, self.cells(), base, margin, self.nbytes, self.run)
        return twin

    def _played(
        self, turn: int, search: Search, quota: int
    ) -> tuple[int, int, int, int, int]:
        best = self._window(search.lo, search.hi) if search.goal < 0 else NO_POINTS
        return self.run.call(
            play_table, self.table, (self.base_w, self.base_p), (self.first, self.last),
            *best, turn, search, quota, self.ceiling(),
        )  # fmt: skip

    def play(self, turn: int, search: Search, round_: Round) -> Point:
        """Play a round. Return the next turn, and that after the last move or else 0."""
        quota = round_.quota * CELLS_PER_STEP
        self.first, self.last, turn, played, work = self._played(turn, search, quota)
        self._best = None if played else self._best
        self.run.did(work, self.last + 1 - self.first)
        return turn, played
