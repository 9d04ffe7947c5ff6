# From book/sweep.ipynb (7e1aa174). Edited? `make untangle`.
"""The sweep: all points of a window in one pass over a growing core."""

from fractions import Fraction

from ._hs import by_efficiency
from ._points import Point, totals, window


def greedy(items: list[Point], c: int) -> tuple[list[Point], list[Point], Fraction]:
    """Return the items in and out of the greedy packing, and the tangent's slope."""
    packed, rest = [], by_efficiency(items)
    while rest and rest[0][0] <= c:
        c -= rest[0][0]
        packed.append(rest.pop(0))
    w, p = rest[0] if rest else (1, 0)
    return packed, rest, Fraction(p, w)


def loss(point: Point, e: Fraction, start: Point = (0, 0)) -> Fraction:
    """Measure how far a point lies below the line of slope e through `start`."""
    return e * (point[0] - start[0]) - (point[1] - start[1])


def corners(best: list[Point], hi: int) -> list[Point]:
    """List the least demanding points that would change this staircase."""
    weights = [w - 1 for w, _ in best] + [hi]
    profits = [best[0][1]] + [p + 1 for _, p in best]
    return list(zip(weights, profits, strict=True))


def pareto_front(points: list[Point]) -> list[Point]:
    """Keep the undominated points, lightest first."""
    front: list[Point] = []
    for w, p in sorted(points, key=lambda P: (P[0], -P[1])):
        if not front or p > front[-1][1]:
            front.append((w, p))
    return front


def sweep(items: list[Point], lo: int, hi: int) -> list[Point]:
    """Find the window's points by changing the greedy packing."""
    packed, rest, e = greedy(items, lo)  # Step 1
    start = totals(packed)
    states = [start]
    moves = rest + [(-w, -p) for w, p in packed]  # Step 2
    for dw, dp in sorted(moves, key=lambda move: loss(move, e)):
        best = window(states, lo, hi)  # Step 3
        gap = max(loss(C, e, start) for C in corners(best, hi))
        spare = gap - loss((dw, dp), e)  # Step 4
        if spare < 0:
            break
        alive = [s for s in states if loss(s, e, start) <= spare]  # Step 5
        moved = [(w + dw, p + dp) for w, p in alive]  # Step 6
        states = pareto_front(best + alive + moved)
    return window(states, lo, hi)  # Step 7
