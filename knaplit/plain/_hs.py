# From book/hs.ipynb (69c9fcc2). Edited? `make untangle`.
"""Horowitz-Sahni: depth-first branch and bound for one capacity."""

from fractions import Fraction

from ._points import Point


def by_efficiency(items: list[Point]) -> list[Point]:
    """Sort the items, the most profit for each unit of weight first."""
    return sorted(items, key=lambda item: Fraction(item[0], item[1]))


def dantzig(items: list[Point], room: int) -> int:
    """Return the Dantzig bound of sorted items, rounded down."""
    profit = 0
    for w, p in items:
        if w > room:  # the critical item
            return profit + p * room // w
        room, profit = room - w, profit + p
    return profit


def hs(items: list[Point], capacity: int) -> Point:
    """Return H(capacity), the point of a packing with the best profit."""
    items = by_efficiency(items)  # Step 1
    n, best, packed = len(items), (0, 0), []
    j = w = p = 0
    while True:
        bound = p + dantzig(items[j:], capacity - w)  # Step 2
        if bound > best[1]:
            while j < n and w + items[j][0] <= capacity:  # Step 3
                packed.append(j)
                w, p, j = w + items[j][0], p + items[j][1], j + 1
            j += 1
            if j < n:
                continue
            if p > best[1]:  # Step 4
                best = w, p
        if not packed:  # Step 5
            return best
        j = packed.pop()
        w, p, j = w - items[j][0], p - items[j][1], j + 1
