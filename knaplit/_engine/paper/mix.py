# From book/source/engine/paper/mix.ipynb (8f773638). Edited? `make untangle`.
"""Mix: keep only the window as items arrive, and solve for what a merge lacks."""

from functools import cached_property

from knaplit._engine.paper.ds import Descent
from knaplit._engine.paper.nu import ORIGIN, merge, shift
from knaplit._engine.problem import Point, Problem, Staircase, staircase_of
from knaplit._engine.ranking import rank
from knaplit._engine.runtime.run import Run


class NextShifted:
    """The paper's Next(S): the shifted points that the stored window cannot supply."""

    def __init__(
        self, earlier: Problem, old: Staircase, item: Point, hi: int, run: Run
    ) -> None:
        self.earlier, self.old, self.item, self.hi, self.run = earlier, old, item, hi, run
        lightest = int(old.weights[0]) + item[0], int(old.profits[0]) + item[1]
        self.last = lightest if lightest[0] <= hi else None

    @cached_property
    def descent(self) -> Descent:
        """The solver for D_k. The items are sorted only if it is needed."""
        return Descent(rank(self.earlier, self.run), self.run)

    def ceiling(self) -> int:
        """Return c', the most that the next shifted point of any use can weigh."""
        if self.last is None:
            return self.hi
        rival = int(self.old.profits.searchsorted(self.last[1]))  # O^S
        if rival == len(self.old.profits):
            return self.last[0] - 1
        if rival == 0:  # D(lo) itself beats all that is left.
            return -1
        return min(self.last[0], int(self.old.weights[rival])) - 1

    def __call__(self) -> Point:
        """Return the next shifted point, or the origin if there is none."""
        (weight, profit), ceiling = self.item, self.ceiling()
        if ceiling < weight:
            return ORIGIN
        base = self.descent.d(ceiling - weight)
        self.last = base[0] + weight, base[1] + profit
        return self.last


def mix_step(
    earlier: Problem, old: Staircase, item: Point, lo: int, hi: int, run: Run
) -> Staircase:
    """Turn the window of z_k into that of z_{k+1}. `earlier` holds the first k items."""
    refill = NextShifted(earlier, old, item, hi, run)
    return merge(old, shift(old, item, hi, run), lo, refill, run)


def mix(problem: Problem, lo: int, hi: int, run: Run) -> Staircase:
    """Find the window's points by letting the items arrive one at a time."""
    stairs = staircase_of([ORIGIN], problem.weights)
    for k, item in enumerate(problem.each()):
        run.reached(k, len(problem.weights))
        earlier = Problem(problem.weights[:k], problem.profits[:k])
        stairs = mix_step(earlier, stairs, item, lo, hi, run)
    return stairs.copy()
