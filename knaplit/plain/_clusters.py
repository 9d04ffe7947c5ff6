# From book/rules.ipynb (12960fd4). Edited? `make untangle`.
"""Rules that tie a few items together: one merge for each list of options."""

from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from ._nu import shift
from ._points import Point, totals, window
from ._sweep import greedy, pareto_front

Cluster: TypeAlias = list[Point]  # the options, of which a packing takes exactly one


def multiple_choice(clusters: list[Cluster], lo: int, hi: int) -> list[Point]:
    """Find the window's points if a packing takes one option from each cluster."""
    lightest = [min(options) for options in clusters]  # Step 1
    points = [totals(lightest)]
    for options, (w0, p0) in zip(clusters, lightest, strict=True):
        copies: list[Point] = []  # Step 2
        for w, p in options:
            copies += shift(points, (w - w0, p - p0), hi)  # Step 3
        points = pareto_front(copies)  # Step 4
    return window(points, lo, hi)  # Step 5


def hull(options: Cluster) -> list[Point]:
    """Keep the undominated options at which the upper convex hull bends."""
    kept: list[Point] = []
    for w, p in pareto_front(options):
        while len(kept) >= 2:
            (w0, p0), (w1, p1) = kept[-2:]
            if Fraction(p1 - p0, w1 - w0) > Fraction(p - p1, w - w1):
                break
            kept.pop()
        kept.append((w, p))
    return kept


def tangent(clusters: list[Cluster], c: int) -> tuple[Point, Fraction]:
    """Return the point of the greedy packing at c, and the tangent's slope."""
    hulls = [hull(options) for options in clusters]
    start = totals([each[0] for each in hulls])
    edges = [(w - v, p - q) for each in hulls for (v, q), (w, p) in pairwise(each)]
    packed, _, e = greedy(edges, c - start[0])
    return totals([start, *packed]), e
