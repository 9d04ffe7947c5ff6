# From book/rules.ipynb (091abfad). Edited? `make untangle`.
"""The running example under three rules, and brute force for lists of options."""

import random
from collections.abc import Callable
from itertools import product
from typing import TypeAlias

from ._clusters import Cluster
from ._points import Point, totals

RULED = [[(2, 7)], [(0, 0), (2, 4), (3, 5), (5, 8)], [(0, 0), (7, 7), (15, 18)]]

ClusterCase: TypeAlias = tuple[list[Cluster], int, int]  # clusters, lo, hi
# An item that fits only with the refund that comes after it.
REFUND: ClusterCase = [[(0, 0), (1, 1)], [(0, 0), (-1, 0)]], 0, 0


def every_choice(clusters: list[Cluster]) -> list[Point]:
    """List the point of each way to take one option from every cluster."""
    return [totals(list(choice)) for choice in product(*clusters)]


def best_among(packings: list[Point], lo: int, hi: int) -> list[Point]:
    """Find the window's points, given the points of all allowed packings."""
    points: list[Point] = []
    for w, p in sorted(packings, key=lambda P: (P[0], -P[1])):
        if w <= hi and (not points or p > points[-1][1]):
            points = [(w, p)] if w <= lo else [*points, (w, p)]
    return points


def brute_choice(clusters: list[Cluster], lo: int, hi: int) -> list[Point]:
    """Find the window's points by trying every choice of options."""
    return best_among(every_choice(clusters), lo, hi)


def small_clusters(count: int = 300) -> list[ClusterCase]:
    """Make up clusters and windows, the same every time, smallest first."""
    dice, cases = random.Random(0), [REFUND]
    for _ in range(count - 1):
        top, clusters = dice.choice([2, 5, 30]), []
        numbers = range(dice.choice([0, -top // 2]), top + 1)
        for _ in range(dice.randint(0, 4)):
            size, optional = dice.randint(1, 3), dice.random() < 0.7
            options = [(dice.choice(numbers), dice.choice(numbers)) for _ in range(size)]
            clusters.append([(0, 0)] * optional + options)
        beyond = max(max(every_choice(clusters))[0], 0) + 2
        lo, hi = sorted(dice.randint(0, beyond) for _ in range(2))
        cases.append((clusters, lo, hi))
    return sorted(cases, key=lambda case: (len(case[0]), case[2]))


def check_clusters(method: Callable[[list[Cluster], int, int], list[Point]]) -> str:
    """Compare a method with brute force. Raise at the first difference."""
    cases = small_clusters()
    for case in cases:
        if (found := method(*case)) != (right := brute_choice(*case)):
            raise AssertionError(f"{case}: got {found}, expected {right}")
    return f"agrees with brute force on {len(cases)} cases"
