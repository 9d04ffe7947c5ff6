# From book/source/engine/sweep/word_states.ipynb (bd739b5a). Edited? `make untangle`.
"""The sweep's states as a list whose weights and profits take two words each."""

import math
from typing import TypeAlias

import numpy as np

from knaplit._engine.bounds import item_at
from knaplit._engine.problem import Point, Staircase
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, bytes_each, heartbeat
from knaplit._engine.sweep.cardinality import CountBound
from knaplit._engine.sweep.list_states import StateList
from knaplit._engine.sweep.rounds import Round, Search
from knaplit._engine.sweep.two_words import (
    BEYOND,
    BITS,
    Floats,
    Words,
    as_ints,
    lighter,
    loss_range,
    plus,
    point_at,
    poorer,
    put,
    rough,
    words_of,
)
from knaplit._numbers.exact import Array

Gaps: TypeAlias = tuple[Floats, float, Floats, float]  # two slopes, each with its gap


@kernel
def promising(gaps: Gaps, state: Words) -> bool:
    """Tell whether a state may still reach a corner. In doubt, it may."""
    adding, adding_gap, removing, removing_gap = gaps
    point = rough(state)
    return (
        loss_range(adding, point)[0] <= adding_gap
        and loss_range(removing, point)[0] <= removing_gap
    )


@kernel
def gap_range(
    states: Array, first: int, last: int, hi: Words, replay: bool, slope: Floats
) -> Floats:
    """Bound the greatest loss of a corner of the states from `first` to `last`, or of `hi`."""
    if replay:
        return loss_range(slope, rough(hi))
    least = most = -math.inf
    for i in range(first, last + 1):
        heartbeat()
        right = point_at(states, i) if i < last else hi
        left = point_at(states, max(i - 1, first))
        corner = right[0], right[1] - (i < last), left[2], left[3] + (i > first)
        low, high = loss_range(slope, rough(corner))
        least, most = max(least, low), max(most, high)
    return least, most


@kernel
def merge_words(old: Array, size: int, move: Words, gaps: Gaps, new: Array) -> int:
    """Merge the states with those of their moved copies that are promising. Count them."""
    o = kept = 0
    best = (-BEYOND, 0, -BEYOND, 0)
    for m in range(size + 1):
        heartbeat()
        moved = plus(point_at(old, m), move) if m < size else (BEYOND, 0, -BEYOND, 0)
        if m < size and not promising(gaps, moved):
            continue
        while o < size:
            heartbeat()
            state = point_at(old, o)
            if lighter(moved, state):
                break
            if poorer(best, state):
                put(new, kept, state)
                best, kept = state, kept + 1
            o += 1
        if poorer(best, moved):
            kept -= not lighter(best, moved)
            put(new, kept, moved)
            best, kept = moved, kept + 1
    return kept


@kernel
def upto(states: Array, size: int, limit: Words) -> int:
    """Count the states that weigh no more than the limit."""
    low, high = 0, size
    while low < high:
        middle = (low + high) // 2
        if lighter(limit, point_at(states, middle)):
            high = middle
        else:
            low = middle + 1
    return low


@kernel
def play_words(
    store: Array, side: int, size: int, turn: int, items: Array,
    marks: tuple[Words, Words, Words, Words], break_item: int, stop: int, replay: int,
    round_: Round,
) -> tuple[int, int, int, int, int, int, int]:  # fmt: skip
    """Do what `play_list` does. Also return the doubtful part of the work, and the moves.

    `marks` are the two ends of the window, and a point and the slope of the tangent.
    """
    (lo, hi, origin, slope), n, room = marks, items.shape[1], store.shape[2]
    tangent, played, work, doubtful, moves = rough(slope), 0, 0, 0, 0
    least_lift, most_lift = loss_range(tangent, rough(origin))
    while work < round_.quota and turn < stop:
        states, kept, before = store[side], 0, work
        first, last = upto(states, size, lo) - 1, upto(states, size, hi)
        right, left = break_item + (turn + 1) // 2, break_item - 1 - turn // 2
        adding = rough(point_at(items, right)) if right < n else (1.0, 0.0)
        removing = rough(point_at(items, left)) if left >= 0 else (0.0, 1.0)
        corners = states, first, last, hi, replay > 0
        gaps = (
            adding,
            gap_range(*corners, adding)[1],
            removing,
            gap_range(*corners, removing)[1],
        )
        least_gap, most_gap = gap_range(*corners, tangent)
        for i in range(size):
            heartbeat()
            if first <= i < last or promising(gaps, point_at(states, i)):
                put(states, kept, point_at(states, i))
                kept += 1
        size, until = kept, min(work + round_.pace + 8 * (last - first), round_.quota)
        while turn < stop:
            heartbeat()
            item, sign = item_at(break_item, turn), 1 - 2 * (turn % 2)
            if 0 <= item < n:
                a, b, c, d = point_at(items, item)
                move = sign * a, sign * b, sign * c, sign * d
                least, most = loss_range(tangent, rough(move))
                if least + least_lift <= most_gap:
                    if work >= until or 2 * size >= room:
                        break
                    work, moves = work + 2 * size, moves + 1
                    doubtful += 2 * size * (most + most_lift > least_gap)
                    size = merge_words(store[side], size, move, gaps, store[1 - side])
                    side, played = 1 - side, turn + 1
            turn += 1
        if work == before:
            break
    return side, size, turn, played, work, doubtful, moves


class WordList(StateList):
    """A list that begins with the state `start`, and measures all others from there."""

    def __init__(self, start: Point, items: Array, run: Run, room: int = 1024) -> None:
        super().__init__(list(np.zeros((4, 1), np.int64)), run, room=room)
        self.start, self.items = start, items
        self.work = self.doubtful = 0
        self.doubling = False  # Each move of the last round made the list much longer.

    def _measured(self, weight: int, profit: int = 0) -> Words:
        words: Words = words_of((weight - self.start[0], profit - self.start[1]))
        return words

    def _upto(self, weight: int) -> int:
        return self.run.call(upto, self.store[self.side], self.size, self._measured(weight))

    def _point(self, place: int) -> Point:
        a, b, c, d = point_at(self.store[self.side], place)
        return self.start[0] + (a << BITS) + b, self.start[1] + (c << BITS) + d

    def window(self, lo: int, hi: int) -> Staircase:
        """Return the best staircase so far on [lo, hi], as Python ints."""
        first, last, run = self._upto(lo) - 1, self._upto(hi), self.run
        each = 32 + 2 * bytes_each(max(*self._point(last - 1), 2**BITS))
        run.reserve(self.nbytes + (last - first) * each, "the answer")
        rows = (
            self.store[self.side, :, first:last] + np.array(words_of(self.start))[:, None]
        )
        return Staircase(as_ints(rows[0], rows[1], run), as_ints(rows[2], rows[3], run))

    def points(self, lo: int, hi: int) -> int:
        """Count the points of that staircase."""
        return self._upto(hi) - self._upto(lo) + 1

    def profit_at(self, weight: int) -> int:
        """Return the best profit of a state that weighs at most `weight`, or -1."""
        return self._point(place - 1)[1] if (place := self._upto(weight)) else -1

    def spread(self) -> int:
        """Return the distance from the lightest state to the heaviest."""
        return self._point(self.size - 1)[0] - self._point(0)[0]

    def play(self, turn: int, search: Search, bound: CountBound, round_: Round) -> Point:
        """Play a round. Return the next turn, and that after the last move or else 0."""
        core, (w, p, dx, dy), lo, hi, stop, goal = search
        ends = self._measured(lo), self._measured(hi, max(goal, 0))
        marks, before = (*ends, self._measured(w, p), words_of((dx, dy))), self.size
        self.side, self.size, turn, played, work, doubtful, moves = self.run.call(
            play_words, self.store, self.side, self.size, turn, self.items, marks,
            core.break_item, stop, int(goal >= 0), round_,
        )  # fmt: skip
        self.work, self.doubtful = self.work + work, self.doubtful + doubtful
        self.doubling = 0 < moves < 64 and self.size >= before * 1.6**moves
        self.run.did(work, self.size)
        return turn, played
