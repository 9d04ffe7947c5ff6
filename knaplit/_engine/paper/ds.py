# From book/source/engine/paper/ds.ipynb (240f99b4). Edited? `make untangle`.
"""Downward search: walk down the window, one breakpoint at a time."""

from collections.abc import Callable
from functools import partial

from knaplit._engine.paper.hs import hs, inverse
from knaplit._engine.problem import Point, Problem, Staircase, staircase_of
from knaplit._engine.ranking import Ranked, rank
from knaplit._engine.runtime.run import Run


def walk_down(
    problem: Problem, lo: int, hi: int, find_d: Callable[[int], Point], run: Run
) -> Staircase:
    """List the window's points, given a way to find D(c)."""
    points: list[Point] = []
    capacity = hi
    while not points or points[-1][0] > lo:
        points.append(find_d(capacity))
        run.reserve(len(points) * (160 + 2 * run.each), "the answer")
        capacity = points[-1][0] - 1
        run.reached(hi - capacity, hi - lo + 1)
    run.held(len(points))
    return staircase_of(points[::-1], problem.weights)


def d_by_two_solves(items: Ranked, run: Run, capacity: int) -> Point:
    """Find z(capacity), and then the least weight that reaches it."""
    found = hs(items, capacity, run)
    return inverse(items, found.profit, run).point


def ds(problem: Problem, lo: int, hi: int, run: Run) -> Staircase:
    """Find the window's points by downward search, at two solves a point."""
    return walk_down(
        problem, lo, hi, partial(d_by_two_solves, rank(problem, run), run), run
    )


class Descent:
    """Find D(c) for falling capacities, using each HS solve as check and as start."""

    def __init__(self, items: Ranked, run: Run) -> None:
        self._items, self._run = items, run
        self._capacity, self._point = -1, (0, 0)

    def h(self, capacity: int) -> Point:
        """Return H(capacity), or the last answer if that is still a best packing."""
        if not self._point[0] <= capacity <= self._capacity:
            self._capacity = capacity
            self._point = hs(self._items, capacity, self._run).point
        return self._point

    def d(self, capacity: int) -> Point:
        """Return D(capacity)."""
        point = self.h(capacity)
        while point[0] > 0:  # Nothing lies below the origin.
            lighter = self.h(point[0] - 1)
            if lighter[1] < point[1]:
                break
            point = lighter
        return point


def ds_hs(problem: Problem, lo: int, hi: int, run: Run) -> Staircase:
    """Find the window's points by downward search, at about one solve a point."""
    return walk_down(problem, lo, hi, Descent(rank(problem, run), run).d, run)
