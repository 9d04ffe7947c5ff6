# From book/two-lists.ipynb (deea19f8). Edited? `make untangle`.
"""Two lists: solve each half of the items, and pair the results in one pass."""

from ._nu import nu
from ._points import Point, window
from ._sweep import pareto_front


def pair_up(first: list[Point], second: list[Point], lo: int, hi: int) -> list[Point]:
    """Find the window's points among the sums of a point from each staircase."""
    pairs: list[Point] = []  # Step 1
    i = j = len(second) - 1
    for w, p in first:
        while i > 0 and w + second[i][0] > lo:  # Step 2
            i -= 1
        while j > 0 and w + second[j][0] > hi:  # Step 3
            j -= 1
        pairs += [(w + v, p + q) for v, q in second[i : j + 1]]  # Step 4
    return window(pareto_front(pairs), lo, hi)  # Step 5


def two_lists(items: list[Point], lo: int, hi: int) -> list[Point]:
    """Find the window's points by pairing the breakpoints of two halves."""
    half = len(items) // 2  # Step 1
    first = nu(items[:half], 0, hi)  # Step 2
    second = nu(items[half:], 0, hi)
    return pair_up(first, second, lo, hi)  # Step 3
