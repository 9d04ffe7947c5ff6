# From book/source/engine/sweep/list_states.ipynb (9dac9b65). Edited? `make untangle`.
"""The sweep's states: a list while they lie far apart, and a table when close."""

from typing import TypeAlias

import numpy as np

from knaplit._engine.bounds import (
    Core,
    Guide,
    Line,
    corners_of,
    count_upto,
    guide_for,
    move_at,
    next_useful,
    on_or_above,
    promising,
)
from knaplit._engine.paper.dp import count_steps, offer, read_off
from knaplit._engine.problem import Point, Staircase, size_of
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._numbers.exact import Array


@kernel
def prune(states: Array, size: int, guide: Guide) -> int:
    """Keep the best staircase and the promising states. Return their number."""
    kept = 0
    for i in range(size):
        heartbeat()
        weight, profit = states[0, i], states[1, i]
        if guide.keep_from <= weight <= guide.keep_to or promising(guide, weight, profit):
            states[0, kept], states[1, kept] = weight, profit
            kept += 1
    return kept


@kernel
def merge_move(old: Array, size: int, move: Point, guide: Guide, new: Array) -> int:
    """Merge the states with those of their moved copies that are promising. Count them."""
    o, kept, best = 0, 0, -1
    move_w, move_p = move
    for m in range(size):
        heartbeat()
        weight, profit = old[0, m] + move_w, old[1, m] + move_p
        if not promising(guide, weight, profit):
            continue
        while o < size and old[0, o] <= weight:
            heartbeat()
            if old[1, o] > best:
                best = old[1, o]
                new[0, kept], new[1, kept] = old[0, o], best
                kept += 1
            o += 1
        if profit > best:
            if kept > 0 and new[0, kept - 1] == weight:
                kept -= 1
            best = profit
            new[0, kept], new[1, kept] = weight, profit
            kept += 1
    for rest in range(o, size):
        heartbeat()
        if old[1, rest] > best:
            new[0, kept], new[1, kept] = old[0, rest], old[1, rest]
            kept += 1
    return kept


@kernel
def advance_list(
    store: Array,
    side: int,
    size: int,
    core: Core,
    turn: int,
    stop: int,
    guide: Guide,
    quota: int,
) -> tuple[int, int, int, int]:
    """Play turns until the quota of work or the room in `store` is used up."""
    size, work = prune(store[side], size, guide), 0
    while work < quota and 2 * size < store.shape[2]:
        turn = next_useful(core, turn, stop, guide)
        if turn == stop:
            break
        work += 2 * size
        size = merge_move(store[side], size, move_at(core, turn), guide, store[1 - side])
        side, turn = 1 - side, turn + 1
    return int(side), int(size), turn, int(work)


@kernel
def opening(
    store: Array, core: Core, stop: int, window: Point, tangent: Line, quota: int
) -> tuple[int, int, int, int, int]:
    """Play the first rounds, with their guides, until the quota or the room is used up.

    Return the side and size of the list, the turns played, the work, and 1 if that was all.
    """
    (lo, hi), side, size, turn, work = window, 0, 1, 0, 0
    while work < quota and 2 * size < store.shape[2]:
        first = count_upto(store[side, 0], size, lo) - 1
        last = count_upto(store[side, 0], size, hi)
        corner_w, corner_p = corners_of(
            store[side, 0, first:last], store[side, 1, first:last], hi
        )
        guide = guide_for(
            corner_w, corner_p, core, turn, tangent, (store[side, 0, first], hi)
        )
        if (
            not on_or_above(guide.useful, 0, 0)
            or next_useful(core, turn, stop, guide) == stop
        ):
            return side, size, turn, work, 1
        side, size, turn, done = advance_list(
            store, side, size, core, turn, stop, guide, 32 + 8 * (last - first)
        )
        work += done
    return side, size, turn, work, 0


CELLS_PER_STEP = 64  # One step of a merge takes about as long as this many cells.


class StateList:
    """States in two buffers that take turns as source and target."""

    def __init__(
        self, states: Staircase, run: Run, beside: int = 0, room: int = 1024
    ) -> None:
        self.size, self.side = len(states.weights), 0
        room = max(room, 3 * self.size)
        self.nbytes = 4 * room * run.each
        # As many places again go to the old list, and later to the corners and the answer.
        run.reserve(self.nbytes + max(32 * room, beside), "the list of states")
        self.store = np.empty((2, 2, room), dtype=states.weights.dtype)
        self.store[0, 0, : self.size], self.store[0, 1, : self.size] = states

    def staircase(self) -> Staircase:
        """Return all states."""
        return Staircase(
            self.store[self.side, 0, : self.size], self.store[self.side, 1, : self.size]
        )

    def window(self, lo: int, hi: int) -> Staircase:
        """Return the best staircase so far on [lo, hi]."""
        return self.staircase().window(lo, hi)

    def lasting(self, best: Staircase) -> Staircase:
        """Return the result of `window` in arrays that do not keep the buffers alive."""
        return best.copy()

    def profit_at(self, weight: int) -> int:
        """Return the best profit of a state that weighs at most `weight`, or -1."""
        weights = self.store[self.side, 0, : self.size]
        place = int(weights.searchsorted(weight, "right")) - 1
        return int(self.store[self.side, 1, place]) if place >= 0 else -1

    def spread(self) -> int:
        """Return the distance from the lightest state to the heaviest."""
        store, side = self.store, self.side
        return int(store.item(side, 0, self.size - 1) - store.item(side, 0, 0))

    def stuck(self, run: Run) -> bool:
        """Tell whether the buffers are full, and larger ones would pass the memory limit."""
        return not self.has_room((0, 0)) and not run.fits(
            3 * self.size * (4 * run.each + 32)
        )

    def dense(self) -> bool:
        """Tell whether the states lie close enough for a table of narrow cells."""
        return self.spread() < 2 * CELLS_PER_STEP * self.size

    def copy(self, run: Run) -> "StateList":
        """Return the same states in buffers of their own."""
        return StateList(self.staircase(), run)

    def shed_room(self, run: Run) -> None:
        """Give up the spare places, for states that will only be read or copied."""
        self.store, self.side = self.store[self.side, None, :, : self.size].copy(), 0
        self.nbytes = 2 * self.size * run.each

    def has_room(self, move: Point) -> bool:
        """Tell whether the result of this move fits the buffers."""
        return 2 * self.size < self.store.shape[2]

    def advance(
        self, core: Core, turn: int, stop: int, guide: Guide, quota: int, run: Run
    ) -> int:
        """Do about `quota` steps of merging, and return the next turn."""
        args = self.store, self.side, self.size, core, turn, stop, guide, quota
        self.side, self.size, turn, work = run.call(advance_list, *args)
        run.counts.updates += work
        run.held(self.size)
        return turn


@kernel
def trim(
    table: Array, first: int, last: int, origin: Point, keep: Point, guide: Guide
) -> Point:
    """Drop cells that are not promising from both ends, but none in the range `keep`.

    Cell i stands for the state (i, table[i]) + origin. A whole stride goes if even its
    lightest weight with its highest profit would fail.
    """
    (origin_w, origin_p), (keep_from, keep_to) = origin, keep
    stride = 64
    while stride >= 16:
        end = first + stride - 1
        if (
            end <= last
            and end < keep_from
            and not promising(guide, origin_w + first, origin_p + int(table[end]))
        ):
            first, stride = end + 1, 2 * stride
        else:
            stride //= 2
    stride = 64
    while stride >= 16:
        end = last - stride + 1
        if (
            end >= first
            and end > keep_to
            and not promising(guide, origin_w + end, origin_p + int(table[last]))
        ):
            last, stride = end - 1, 2 * stride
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
def advance_table(
    table: Array,
    base: Point,
    first: int,
    last: int,
    core: Core,
    turn: int,
    stop: int,
    guide: Guide,
    quota: int,
) -> tuple[int, int, int, int]:
    """Play turns until the quota of work is used up, or the stretch has grown too much."""
    base_w, base_p = base
    keep = guide.keep_from - base_w, guide.keep_to - base_w
    first, last = trim(table, first, last, base, keep, guide)
    work, longest = 0, 2 * (last - first) + 2**18
    while work < quota and last - first < longest:
        turn = next_useful(core, turn, stop, guide)
        move = weight, profit = move_at(core, turn)
        if turn == stop or not fits(table, first, last, move):
            break
        start, end = trim(
            table, first, last, (base_w + weight, base_p + profit), (last + 1, -1), guide
        )
        if start <= end:
            first, last = offer_stretch(
                table, first, last, start + weight, end + weight, move
            )
        work += end + 1 - start
        turn += 1
    return int(first), int(last), turn, int(work)


class StateTable:
    """States as cells: up to the weight base_w + i, the best profit is base_p + table[i]."""

    def __init__(
        self, cells: Array, base: Point, margin: int, beside: int, run: Run
    ) -> None:
        self.run = run
        self.nbytes = (len(cells) + 2 * margin) * cells.itemsize
        run.reserve(self.nbytes + beside, "the table of states")
        self.table = np.empty(len(cells) + 2 * margin, dtype=cells.dtype)
        self.base_w, self.base_p = base
        self.base_w -= margin
        self.first, self.last = margin, margin + len(cells) - 1
        self.table[self.first : self.last + 1] = cells

    def cells(self) -> Array:
        """Return the stretch that is in use."""
        return self.table[self.first : self.last + 1]

    def window(self, lo: int, hi: int) -> Staircase:
        """Return the best staircase so far on [lo, hi]."""
        lightest = self.base_w + self.first
        weights, profits = read_off(
            self.cells()[: hi - lightest + 1], lightest, lo, self.nbytes, self.run
        )
        self.run.reserve(self.nbytes + 32 * len(weights), "the answer")  # with its corners
        return Staircase(weights, np.add(profits, self.base_p, out=profits))

    def lasting(self, best: Staircase) -> Staircase:
        """Return the result of `window`, which has arrays of its own."""
        return best

    def staircase(self) -> Staircase:
        """Return all states."""
        return self.window(self.base_w + self.first, self.base_w + self.last)

    def profit_at(self, weight: int) -> int:
        """Return the best profit of a state that weighs at most `weight`, or -1."""
        index = min(weight - self.base_w, self.last)
        return self.base_p + int(self.table[index]) if index >= self.first else -1

    def spread(self) -> int:
        """Return the distance from the lightest state to the heaviest."""
        return self.last - self.first

    def copy(self, run: Run, margin: int | None = None) -> "StateTable":
        """Return the same states in a table of their own."""
        margin = (len(self.table) - self.spread()) // 2 if margin is None else margin
        return StateTable(
            self.cells(), (self.base_w + self.first, self.base_p), margin, self.nbytes, run
        )

    def has_room(self, move: Point) -> bool:
        """Tell whether the result of this move fits the table."""
        return self.run.call(fits, self.table, self.first, self.last, move)

    def advance(
        self, core: Core, turn: int, stop: int, guide: Guide, quota: int, run: Run
    ) -> int:
        """Work for as long as `quota` steps of merging would take. Return the next turn."""
        base = self.base_w, self.base_p
        args = self.table, base, self.first, self.last, core, turn, stop, guide
        self.first, self.last, turn, work = run.call(
            advance_table, *args, quota * CELLS_PER_STEP
        )
        run.counts.updates += work
        run.held(self.last + 1 - self.first)
        return turn


States: TypeAlias = StateList | StateTable


def _margin(
    span: int, size: int, move: Point, cell: int, beside: int, run: Run
) -> int | None:
    """Return the free cells to leave at each end, or None if a table would not pay."""
    weight = abs(move[0])
    margin = span // 2 + 2 * weight + min(64 * weight, 2**19)
    dense = (span + weight) * cell <= 8 * CELLS_PER_STEP * size
    return margin if dense and run.fits(beside + 2 * cell * (span + 2 * margin)) else None


def _as_table(states: StateList, move: Point, run: Run) -> StateTable | None:
    """Spread a list over a table if that pays, in 32-bit cells if the profits are close."""
    if not states.dense():
        return None
    span, (weights, profits) = states.spread() + 1, states.staircase()
    narrow = int(profits[-1]) - int(profits[0]) + abs(move[1]) < 2**29
    dtype, floor = (np.int32, int(profits[0]) - 2**30) if narrow else (np.int64, 0)
    beside = states.nbytes + 32 * states.size  # the list, and the steps from it to cells
    margin = _margin(span, states.size, move, 4 if narrow else 8, beside, run)
    if margin is None:
        return None
    lengths = np.empty(states.size, np.int64)
    lengths[:-1], lengths[-1] = weights[1:] - weights[:-1], 1
    cells = (profits - floor).astype(dtype).repeat(lengths)
    return StateTable(cells, (int(weights[0]), floor), margin, beside + cells.nbytes, run)


def with_room(states: States, move: Point, run: Run) -> States:
    """Return the same states in the faster form, with room for the move."""
    if isinstance(states, StateTable):
        if states.has_room(move):
            return states
        cells = states.cells()
        # The factor 4 keeps the states from changing back and forth.
        margin = _margin(
            len(cells),
            4 * count_steps(cells),
            move,
            cells.itemsize,
            states.nbytes - cells.nbytes,
            run,
        )
        if margin is not None and (larger := states.copy(run, margin)).has_room(move):
            return larger
        stairs = states.staircase()
        beside = states.nbytes + size_of(stairs, run)  # The caller still holds the table.
        states = StateList(stairs, run, beside)
        with run.holding(beside):
            return _as_table(states, move, run) or states
    if states.store.dtype != object and (table := _as_table(states, move, run)):
        return table
    return states if states.has_room(move) else states.copy(run)
