# From book/nu.ipynb (ac620896). Edited? `make untangle`.
"""Nemhauser-Ullmann: merge the old staircase with its shifted copy."""

from ._points import Point, window


def shift(points: list[Point], item: Point, hi: int) -> list[Point]:
    """Add the item to each point that leaves room for it."""
    wk, pk = item
    return [(w + wk, p + pk) for w, p in points if w + wk <= hi]


def v_merge(old: list[Point], shifted: list[Point]) -> list[Point]:
    """Return the undominated points of two staircases."""
    N = []  # Step 1
    old, shifted = old.copy(), [(0, 0), *shifted]
    (Ow, Op), (Sw, Sp) = old.pop(), shifted.pop()
    while Ow > 0 or Sw > 0:  # Step 2
        if Ow < Sw or (Ow == Sw and Sp <= Op):  # Step 3
            if Op < Sp:  # Step 4
                N.append((Sw, Sp))
            Sw, Sp = shifted.pop()
        else:
            if Sp < Op:  # Step 5
                N.append((Ow, Op))
            Ow, Op = old.pop()
    return [(0, 0), *reversed(N)]  # Step 6


def nu(items: list[Point], lo: int, hi: int) -> list[Point]:
    """Find the window's points by shifting and merging."""
    points = [(0, 0)]  # Step 1
    for item in items:
        shifted = shift(points, item, hi)  # Step 2
        points = v_merge(points, shifted)  # Step 3
    return window(points, lo, hi)  # Step 4
