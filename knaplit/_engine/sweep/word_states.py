# From book/source/engine/sweep/word_states.ipynb (db8e64fe). Edited? `make untangle`.
"""One round of the sweep on states whose weights and profits take two words each."""

import math
from typing import TypeAlias

import numpy as np

from knaplit._engine.runtime.compiler import compiled_form_of, kernel
from knaplit._engine.runtime.run import heartbeat
from knaplit._numbers.exact import Array

BITS = 62
HALF = 2 ** (BITS - 1)
BASE = 2.0**BITS
BEYOND = 2**BITS + 2  # a high word that no number has
TRAIL = 4  # the column that follows a state's point

Words: TypeAlias = tuple[int, int, int, int]
Floats: TypeAlias = tuple[float, float]


@kernel
def plus(a: Words, b: Words) -> Words:
    """Add two points."""
    w, p = a[1] + b[1], a[3] + b[3]
    carry_w, carry_p = (w + HALF) >> BITS, (p + HALF) >> BITS
    return (
        a[0] + b[0] + carry_w,
        w - (carry_w << BITS),
        a[2] + b[2] + carry_p,
        p - (carry_p << BITS),
    )


@kernel
def lighter(a: Words, b: Words) -> bool:
    """Tell whether a weighs less than b."""
    return a[0] < b[0] + (a[1] < b[1])


@kernel
def poorer(a: Words, b: Words) -> bool:
    """Tell whether a brings less than b."""
    return a[2] < b[2] + (a[3] < b[3])


@kernel
def rough(point: Words) -> Floats:
    """Return a point's weight and profit as floats."""
    return point[0] * BASE + point[1], point[2] * BASE + point[3]


def point_at(rows: Array, i: int) -> Words:
    """Read the point of a row."""
    row = rows[i].tolist()
    return row[0], row[1], row[2], row[3]


@compiled_form_of(point_at)
def _point_at(rows: Array, i: int) -> Words:
    row = np.uint64(i)  # This spares the test for a negative index.
    return rows[row, 0], rows[row, 1], rows[row, 2], rows[row, 3]


def put(states: Array, i: int, point: Words, trail: int) -> None:
    """Write a state."""
    states[i] = *point, trail


@compiled_form_of(put)
def _put(states: Array, i: int, point: Words, trail: int) -> None:
    row = np.uint64(i)
    states[row, 0], states[row, 1], states[row, 2], states[row, 3] = point
    states[row, TRAIL] = trail


MARGIN = 2.0**-48


@kernel
def loss_range(slope: Floats, point: Floats) -> Floats:
    """Return a lower and an upper bound on a point's loss. A slope is (tread, rise)."""
    line, height = slope[1] * point[0], slope[0] * point[1]
    margin = MARGIN * (abs(line) + abs(height))
    return line - height - margin, line - height + margin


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
def gap_range(states: Array, first: int, last: int, hi: Words, slope: Floats) -> Floats:
    """Bound the greatest loss of a corner of the staircase states[first:last]."""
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
def merge_move(old: Array, size: int, move: Words, bit: int, gaps: Gaps, new: Array) -> int:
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
                put(new, kept, state, old[o, TRAIL])
                best, kept = state, kept + 1
            o += 1
        if poorer(best, moved):
            kept -= not lighter(best, moved)
            put(new, kept, moved, old[m, TRAIL] | bit)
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
def play_round(
    store: Array,
    items: Array,
    marks: Array,
    played: Array,
    place: tuple[int, int, int, int],
    break_item: int,
    quota: int,
) -> tuple[tuple[int, int, int, int], int, int, int, int]:
    """Play turns until the quota, the room in `store` or that in `played` is used up.

    `place` holds the side of `store` that is in use, the number of states, the next turn
    and the number of items in `played`. `marks` holds the window's two ends, and a point
    and the slope of the tangent. Return the new place, the two ends of the best staircase,
    the work, and the doubtful part of it.
    """
    side, size, turn, count = place
    states, n = store[side], len(items)
    lo, hi = point_at(marks, 0), point_at(marks, 1)
    origin, tangent = rough(point_at(marks, 2)), rough(point_at(marks, 3))
    first, last = upto(states, size, lo) - 1, upto(states, size, hi)

    right, left = break_item + (turn + 1) // 2, break_item - 1 - turn // 2
    adding = rough(point_at(items, right)) if right < n else (1.0, 0.0)
    removing = rough(point_at(items, left)) if left >= 0 else (0.0, 1.0)
    adding_gap = gap_range(states, first, last, hi, adding)[1]
    gaps = adding, adding_gap, removing, gap_range(states, first, last, hi, removing)[1]
    least_gap, most_gap = gap_range(states, first, last, hi, tangent)
    least_lift, most_lift = loss_range(tangent, origin)

    kept = 0
    for i in range(size):
        heartbeat()
        state = point_at(states, i)
        if first <= i < last or promising(gaps, state):
            put(states, kept, state, states[i, TRAIL])
            kept += 1

    size, work, doubtful = kept, 0, 0
    while turn < 2 * max(break_item, n - break_item):
        heartbeat()
        item, sign = (
            (break_item - 1 - turn // 2, -1) if turn % 2 else (break_item + turn // 2, 1)
        )
        if 0 <= item < n:
            a, b, c, d = point_at(items, item)
            move = sign * a, sign * b, sign * c, sign * d
            least, most = loss_range(tangent, rough(move))
            if least + least_lift <= most_gap:
                if work >= quota or 2 * size > store.shape[1] or count == len(played):
                    break
                work += 2 * size
                doubtful += 2 * size * (most + most_lift > least_gap)
                size = merge_move(
                    store[side], size, move, 1 << count, gaps, store[1 - side]
                )
                played[count] = item
                side, count = 1 - side, count + 1
        turn += 1
    first, last = upto(store[side], size, lo) - 1, upto(store[side], size, hi)
    return (side, size, turn, count), first, last, work, doubtful
