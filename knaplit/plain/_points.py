# From book/function.ipynb (fc3382f3). Edited? `make untangle`.
"""Points, and the part of a staircase that belongs to a window."""

from typing import TypeAlias

Point: TypeAlias = tuple[int, int]  # (weight, profit)


def totals(items: list[Point]) -> Point:
    """Return the point of the packing that holds these items."""
    return sum(w for w, _ in items), sum(p for _, p in items)


def window(points: list[Point], lo: int, hi: int) -> list[Point]:
    """Keep the last point up to lo, and those in (lo, hi]."""
    below = [(w, p) for w, p in points if w <= lo]
    inside = [(w, p) for w, p in points if lo < w <= hi]
    return below[-1:] + inside
