# From book/source/engine/sweep/two_words.ipynb (a0aca694). Edited? `make untangle`.
"""The sweep for totals that are too long for one machine word, and fit into two."""

from typing import NamedTuple

import numpy as np

from knaplit._engine.bounds import Greedy
from knaplit._engine.problem import Point, Staircase
from knaplit._engine.runtime.run import Run, bytes_each
from knaplit._engine.sweep.word_states import BITS, HALF, TRAIL, play_round
from knaplit._numbers.exact import Array


def two_words(number: int | Array) -> tuple[int | Array, int | Array]:
    """Split a Python int, or an array of them, into the high and the low word."""
    high = (number + HALF) >> BITS
    return high, number - (high << BITS)


def in_words(weights: Array, profits: Array, run: Run) -> Array:
    """Return a row of four words for each item."""
    run.reserve(32 * len(weights), "the sorted list of items")
    rows = np.empty((len(weights), 4), np.int64)
    for piece in run.pieces(len(weights)):
        rows[piece, 0], rows[piece, 1] = two_words(weights[piece].astype(object))
        rows[piece, 2], rows[piece, 3] = two_words(profits[piece].astype(object))
    return rows


def as_ints(words: Array, largest: int, run: Run) -> Array:
    """Turn rows of two words into Python ints, from 0 to `largest`."""
    numbers = np.empty(len(words), object)
    for piece in run.pieces(len(words)):
        high, low = words[piece].T
        if largest < 2**BITS:
            numbers[piece] = (high << BITS) + low
        else:
            numbers[piece] = (high.astype(object) << BITS) + low
    return numbers


def on_one_line(greedy: Greedy, run: Run) -> bool:
    """Tell whether one straight line passes through all items. Usually the third says no."""
    dx = dy = 0
    for weight, profit in zip(greedy.weights, greedy.profits, strict=True):
        run.check()
        w, p = int(weight) - int(greedy.weights[0]), int(profit) - int(greedy.profits[0])
        if w * dy != p * dx:
            return False
        if not (dx or dy):
            dx, dy = w, p
    return True


class WordItems(NamedTuple):
    """Ranked items, and the same in words."""

    greedy: Greedy
    rows: Array


def word_items(greedy: Greedy, run: Run) -> WordItems | None:
    """Put the items into words, unless the general engine should have them."""
    if max(greedy.point(len(greedy.weights))) >= 2 ** (2 * BITS) or on_one_line(
        greedy, run
    ):
        return None
    return WordItems(greedy, in_words(greedy.weights, greedy.profits, run))


PAGE = 30  # moves; the bits of a trail above them hold a row of the page before
ROOM = 1024  # states in the smallest list
ROUND = 4000  # the least work between two looks at the corners, in merge steps
LONGEST_ROUND = 2**23
LONG_LIST = 2**17
MUCH_DOUBT = 2**20  # merge steps


class WordSweep:
    """One pass that starts from the greedy packing at `lo`, and measures from there."""

    def __init__(self, items: WordItems, lo: int, hi: int, run: Run) -> None:
        greedy, self.rows = items
        self.run, self.break_item = run, greedy.break_item(lo)
        self.turns = 2 * max(self.break_item, len(self.rows) - self.break_item)
        self.start = w, p = greedy.point(self.break_item)
        middle = greedy.break_item((lo + hi) // 2)
        middle_w, middle_p = greedy.point(middle)
        slope: Point = 1, 0
        if middle < len(self.rows):
            slope = int(greedy.weights[middle]), int(greedy.profits[middle])
        marks = (lo - w, 0), (hi - w, 0), (middle_w - w, middle_p - p), slope
        self.marks = np.array([two_words(a) + two_words(b) for a, b in marks], np.int64)
        self.store = np.zeros((2, 1, 5), np.int64)
        self.played = np.empty(PAGE, np.int64)
        self.history: list[tuple[Array, Array]] = []  # trails, and the items of their bits
        self.history_bytes = 0

    def make_room(self, states: Array, *, or_else_stop: bool) -> bool:
        """Move the states to side 0 of larger buffers. Tell whether those could be had."""
        room = max(ROOM, 3 * len(states))
        size = self.store.nbytes + self.history_bytes + 80 * room
        if not (or_else_stop or self.run.fits(size)):
            return False
        self.run.reserve(size, "the list of states")
        self.store = np.empty((2, room, 5), np.int64)
        for piece in self.run.pieces(len(states)):
            self.store[0, piece] = states[piece]
        return True

    def turn_page(self, states: Array, count: int) -> None:
        """Add the trails to the history, and point each to its row there."""
        self.history_bytes += 8 * len(states) + 1000  # with the items and the wrappings
        size = self.store.nbytes + self.history_bytes + 8 * len(states)
        self.run.reserve(size, "the list of states")
        self.history.append((states[:, TRAIL].copy(), self.played[:count].copy()))
        states[:, TRAIL] = np.arange(0, len(states) << PAGE, 1 << PAGE)

    def finish(self, *, remember: bool = False) -> Array | None:
        """Return the states of the window's points, or None on giving up."""
        run, states = self.run, self.store[0]
        run.counts.solves += 1
        side = turn = count = clear = doubtful = 0
        size, far_longer = 1, False
        while True:
            if 2 * size > self.store.shape[1]:
                if not self.make_room(states, or_else_stop=not far_longer):
                    return None
                side = 0
            del states  # It would keep the old buffers alive.
            before, counted = size, count
            arrays = self.store, self.rows, self.marks, self.played
            quota = min(ROUND + 8 * size, LONGEST_ROUND)
            (side, size, turn, count), first, last, work, doubt = run.call(
                play_round, *arrays, (side, size, turn, count), self.break_item, quota
            )
            states, moves = self.store[side, :size], count - counted
            run.counts.updates += work
            run.held(size)
            run.reached(turn, self.turns)
            if count == PAGE or turn == self.turns:
                if remember:
                    self.turn_page(states, count)
                count = 0
            if turn == self.turns:
                return states[first:last]
            clear, doubtful = clear + work - doubt, doubtful + doubt
            far_longer = size > 16 * (last - first)
            doubling = moves > 0 and size >= before * 1.6**moves
            if doubtful > MUCH_DOUBT + 64 * clear or (
                size > LONG_LIST and far_longer and doubling
            ):
                return None

    def moved_items(self, trail: int) -> list[int]:
        """List the items that were added or removed on the way to a finished state."""
        items = []
        for trails, played in reversed(self.history):
            trail = int(trails[trail >> PAGE])
            items += [item for bit, item in enumerate(played.tolist()) if trail >> bit & 1]
        return items


TILE = 4  # the items that the greedy packing gains across a tile


def window_in_words(greedy: Greedy, lo: int, hi: int, run: Run) -> Staircase | None:
    """Return the window's points as Python ints, or None to leave the job to others."""
    if (items := word_items(greedy, run)) is None:
        return None
    n = len(greedy.weights)
    total_w, total_p = greedy.point(n)
    hi = min(hi, total_w)
    lo = start = min(lo, hi)
    each = 64 + 2 * bytes_each(max(total_w, total_p, 2**BITS))  # a point, in all its forms
    parts: list[Array] = []
    points = 0
    while not parts or start < hi:
        stop = min(hi, greedy.point(min(greedy.break_item(start) + TILE, n))[0])
        sweep = WordSweep(items, start, stop, run)
        with run.part(start - lo, stop - lo, hi - lo + 1, items.rows.nbytes + 32 * points):
            if (best := sweep.finish()) is None:
                return None
        points += len(best)
        run.reserve(items.rows.nbytes + sweep.store.nbytes + each * points, "the answer")
        w, p = sweep.start
        parts.append(best[bool(parts) :, :TRAIL] + (two_words(w) + two_words(p)))
        start = stop
        del best
    words = np.concatenate(parts)
    del parts
    return Staircase(
        as_ints(words[:, :2], total_w, run), as_ints(words[:, 2:], total_p, run)
    )


def packing_in_words(greedy: Greedy, capacity: int, run: Run) -> Array | None:
    """Mark ranked items whose totals are D(capacity), or return None to leave it to others."""
    if (items := word_items(greedy, run)) is None:
        return None
    capacity = min(capacity, int(greedy.weight_sums[-1]))
    sweep = WordSweep(items, capacity, capacity, run)
    with run.part(0, 1, 1, items.rows.nbytes):
        if (best := sweep.finish(remember=True)) is None:
            return None
    taken = np.arange(len(items.rows)) < sweep.break_item
    taken[sweep.moved_items(int(best[0, TRAIL]))] ^= True
    return taken
