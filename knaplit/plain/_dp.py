# From book/dp.ipynb (476d9297). Edited? `make untangle`.
"""Dynamic programming: one cell for each capacity from zero."""

from ._points import Point, window


def dp(items: list[Point], lo: int, hi: int) -> list[Point]:
    """Find the window's points by dynamic programming."""
    z = [0] * (hi + 1)  # Step 1
    for w, p in items:
        old = z.copy()  # Step 2
        for c in range(w, hi + 1):
            z[c] = max(old[c], old[c - w] + p)  # Step 3
    points = [(0, 0)]  # Step 4
    for c in range(1, hi + 1):
        if z[c] > z[c - 1]:
            points.append((c, z[c]))
    return window(points, lo, hi)  # Step 5
