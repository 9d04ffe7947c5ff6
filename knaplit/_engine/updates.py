# From book/source/engine/updates.ipynb (35d74147). Edited? `make untangle`.
"""Keep a window's points right while items arrive and leave."""

from typing import NamedTuple

import numpy as np

from knaplit._engine.bounds import Line, corners_of, lowest_line, on_or_above
from knaplit._engine.paper.ds import ds_hs
from knaplit._engine.paper.mix import mix_step
from knaplit._engine.paper.nu import ORIGIN, merge, nu, nu_step, shift
from knaplit._engine.plan import update_for
from knaplit._engine.problem import Point, Problem, Staircase, size_of
from knaplit._engine.runtime.compiler import kernel, products_ordered
from knaplit._engine.runtime.run import Run
from knaplit._engine.solver import Solver
from knaplit._numbers.exact import Array


class Screen(NamedTuple):
    """A tangent, and two lines that an item must reach to come in or to be missed."""

    tangent: Line
    arriving: Line
    leaving: Line


@kernel
def lowest_point(weights: Array, profits: Array, dx: int, dy: int) -> Point:
    """Return the point that the lowest line of this slope passes through."""
    line = lowest_line(weights, profits, dx, dy)
    return line.weight, line.profit


def screen_of(tangent: Line, stairs: Staircase, hi: int, run: Run) -> Screen:
    """Measure the gaps from a tangent down to the window's corners and to its points."""
    w, p, dx, dy = tangent

    def gap_to(weights: Array, profits: Array) -> Line:
        low_w, low_p = run.call(lowest_point, weights, profits, dx, dy)
        line = Line(int(low_w) - w, int(low_p) - p, dx, dy)
        return line if on_or_above(line, 0, 0) else Line(0, 0, dx, dy)

    run.reserve(2 * size_of(stairs, run), "the answer")  # with its corners
    return Screen(tangent, gap_to(*run.call(corners_of, *stairs, hi)), gap_to(*stairs))


class Window(NamedTuple):
    """The items by falling efficiency, and their points. An update makes a new one."""

    problem: Problem
    lo: int
    hi: int
    floor: int  # The points are those of [floor, hi], and floor <= lo.
    stairs: Staircase
    screen: Screen | None = None


@kernel
def place_of(weights: Array, profits: Array, weight: int, profit: int) -> int:
    """Count the items that are at least as efficient as this one."""
    low, high = 0, len(weights)
    while low < high:
        middle = (low + high) // 2
        if products_ordered(profits[middle], weight, profit, weights[middle]):
            low = middle + 1
        else:
            high = middle
    return low


def _inserted(values: Array, place: int, value: int) -> Array:
    longer = np.empty(len(values) + 1, dtype=values.dtype)
    longer[:place], longer[place], longer[place + 1 :] = (
        values[:place],
        value,
        values[place:],
    )
    return longer


def _swept(problem: Problem, lo: int, hi: int, run: Run) -> Window:
    """Find the points afresh, with a reserve below the window, and measure the gaps."""
    floor, total = max(2 * lo - hi, 0), int(problem.weights.sum())
    low, high = min(floor, total), min(hi, total)
    solver = Solver(problem, low, high, run, np.arange(len(problem.weights)))
    (found, _), greedy = solver.points(solver.method()), solver.greedy
    stairs = Staircase(
        *(values.astype(problem.weights.dtype, copy=False) for values in found)
    )
    screen = (
        screen_of(greedy.tangent((low + hi) // 2), stairs, hi, run) if high == hi else None
    )
    return Window(problem, lo, hi, floor, stairs, screen)


def _merged(
    old: Window, tangent: Line, problem: Problem, item: Point, floor: int, run: Run
) -> Window:
    """Take an item in by one merge, which is right from the new `floor` up."""
    stairs = merge(
        old.stairs, shift(old.stairs, item, old.hi, run), floor, lambda: ORIGIN, run
    )
    w, p, dx, dy = tangent
    if on_or_above(Line(0, 0, dx, dy), *item):  # The item lifts the bound.
        w, p = w + item[0], p + item[1]
    screen = screen_of(Line(w, p, dx, dy), stairs, old.hi, run)
    return Window(problem, old.lo, old.hi, floor, stairs, screen)


def arrive(old: Window, item: Point, method: str, run: Run) -> Window:
    """Return the window after an item has arrived."""
    earlier, lo, hi, floor, stairs, screen = old
    place = run.call(place_of, *earlier, *item)
    problem = Problem(
        _inserted(earlier.weights, place, item[0]),
        _inserted(earlier.profits, place, item[1]),
    )
    if method == "nu":
        return Window(problem, lo, hi, 0, nu_step(stairs, item, hi, run))
    if method == "mix":
        return Window(problem, lo, hi, lo, mix_step(earlier, stairs, item, lo, hi, run))
    raised = floor + item[0] if floor else 0
    way = update_for(
        not screen or on_or_above(screen.arriving, *item), bool(screen) and raised <= lo
    )
    if way == "keep":
        return Window(problem, *old[1:])
    if screen and way == "merge":
        return _merged(old, screen.tangent, problem, item, raised, run)
    return _swept(problem, lo, hi, run)


def leave(old: Window, item: Point, method: str, run: Run) -> Window:
    """Return the window after an item has left."""
    earlier, lo, hi, _, _, screen = old
    place = int(np.argmax((earlier.weights == item[0]) & (earlier.profits == item[1])))
    problem = Problem(*(np.delete(values, place) for values in earlier))
    if method == "nu":
        return Window(problem, lo, hi, 0, nu(problem, 0, hi, run))
    if method == "mix":
        return Window(problem, lo, hi, lo, ds_hs(problem, lo, hi, run))
    matters = not screen or on_or_above(screen.leaving, *item)
    if update_for(matters, mergeable=False) == "keep":
        return Window(problem, *old[1:])
    return _swept(problem, lo, hi, run)
