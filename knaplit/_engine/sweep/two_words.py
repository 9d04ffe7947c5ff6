# From book/source/engine/sweep/two_words.ipynb (8d176197). Edited? `make untangle`.
"""Numbers that are too long for one machine word, and fit into two."""

from typing import Any, TypeAlias

import numpy as np

from knaplit._engine.problem import Point
from knaplit._engine.runtime.compiler import compiled_form_of, kernel
from knaplit._engine.runtime.run import Run
from knaplit._numbers.exact import Array

BITS = 62
HALF = 2 ** (BITS - 1)
BASE = 2.0**BITS
BEYOND = 2**BITS + 2  # a high word that no number has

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
    """Read the point of a column."""
    a, b, c, d = rows[:, i].tolist()
    return a, b, c, d


@compiled_form_of(point_at)
def _point_at(rows: Array, i: int) -> Words:
    at = np.uint64(i)  # This spares the test for a negative index.
    return rows[0, at], rows[1, at], rows[2, at], rows[3, at]


def put(rows: Array, i: int, point: Words) -> None:
    """Write the point of a column."""
    rows[:, i] = point


@compiled_form_of(put)
def _put(rows: Array, i: int, point: Words) -> None:
    at = np.uint64(i)
    rows[0, at], rows[1, at], rows[2, at], rows[3, at] = point


MARGIN = 2.0**-48


@kernel
def loss_range(slope: Floats, point: Floats) -> Floats:
    """Return a lower and an upper bound on a point's loss. A slope is (tread, rise)."""
    line, height = slope[1] * point[0], slope[0] * point[1]
    margin = MARGIN * (abs(line) + abs(height))
    return line - height - margin, line - height + margin


def words_of(point: Point | tuple[Array, Array]) -> Any:
    """Split a weight and a profit, or arrays of Python ints, into their high and low words."""
    weight, profit = point
    high_w, high_p = (weight + HALF) >> BITS, (profit + HALF) >> BITS
    return high_w, weight - (high_w << BITS), high_p, profit - (high_p << BITS)


def in_words(weights: Array, profits: Array, run: Run) -> Array:
    """Return a column of four words for each item."""
    run.reserve(32 * len(weights), "the sorted list of items")
    rows = np.empty((4, len(weights)), np.int64)
    for piece in run.pieces(len(weights)):
        rows[:, piece] = words_of((weights[piece], profits[piece]))
    return rows


def as_ints(highs: Array, lows: Array, run: Run) -> Array:
    """Join the words of ascending numbers, none negative, into Python ints."""
    numbers = np.empty(len(highs), object)
    short = (int(highs[-1]) << BITS) + int(lows[-1]) < 2**BITS
    for piece in run.pieces(len(highs)):
        high = highs[piece] if short else highs[piece].astype(object)
        numbers[piece] = (high << BITS) + lows[piece]
    return numbers
