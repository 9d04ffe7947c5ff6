# From book/source/solve.ipynb (b23910d3). Edited? `make untangle`.
"""One capacity or one profit target: the best packing, in the user's terms."""

import traceback

import numpy as np

from knaplit._engine.problem import Problem
from knaplit._engine.runtime.limits import COARSER_PROFITS
from knaplit._engine.runtime.run import Run
from knaplit._engine.solver import Solver
from knaplit._errors import LimitError, refusal
from knaplit._items import Items
from knaplit._messages import Option, say
from knaplit._numbers.exact import (
    Array,
    Number,
    Numeric,
    ceil_units,
    dot,
    floor_units,
    from_units,
    stretched,
    text,
    total,
)
from knaplit._reduce import Reduced, check_items, reduce, reduces
from knaplit._search.blame import contradiction, nothing_fits
from knaplit._search.model import Goal
from knaplit._search.search import Search, goal_of, highest
from knaplit._solution import Counts, Solution


def _listed(items: Items, chosen: Array, copies: Array | None, counts: Counts) -> Solution:
    """Describe these items in so many copies, or profitable ones in one copy each."""
    weights, profits = items._weights, items._profits
    units = weights.units[chosen], profits.units[chosen]
    weight, profit = (
        total(each) if copies is None else dot(each, copies) for each in units
    )
    indices = chosen.tolist()
    solution = Solution(
        from_units(weight, weights.places),
        from_units(profit, profits.places),
        indices,
        [1] * len(indices) if copies is None else copies.tolist(),
        None if items.names is None else [items.names[i] for i in indices],
        counts,
    )
    vars(solution)["_items"] = items
    return solution


def solution_of(items: Items, taken: Array, counts: Counts) -> Solution:
    """Describe the selection that holds `taken[i]` copies of item i."""
    chosen = taken.nonzero()[0]
    return _listed(items, chosen, taken[chosen].astype(np.int64), counts)


def _in_users_terms(reduced: Reduced, packed: Array, run: Run) -> Solution:
    """Describe the selection that a mask of the tidy problem's items stands for."""
    if reduced.owners is None:
        return _listed(reduced.items, packed.nonzero()[0], None, run.counts)
    return solution_of(reduced.items, reduced.taken(packed), run.counts)


def solve(
    items: Items,
    capacity: Numeric | None = None,
    *,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: bool | None = None,
) -> Solution:
    """Find the selection with the best profit, and among those the lightest.

    Parameters
    ----------
    items : Items
        What there is to choose from.
    capacity : number, optional
        The budget. By default it is `items.capacity`.
    time_limit, memory_limit, progress : optional
        As for `knapsack_function`.

    Returns
    -------
    Solution
        Its totals are the breakpoint D(capacity).

    Raises
    ------
    InputError
        If the capacity is missing, negative or no number, or if no selection that obeys
        the rules fits.
    LimitError
        If the work would pass a limit. Its `best` is an unproven selection that fits,
        and no selection that fits brings more than its `bound`.

    Examples
    --------
    >>> import knaplit as kl
    >>> kl.solve(kl.Items(weights=[3, 4, 5], profits=[4, 5, 7]), 10)
    Solution(weight=9, profit=12, indices=[1, 2])
    """
    budget = budget_of(items, capacity)
    return solve_within(items, budget, Run(time_limit, memory_limit, progress))


def budget_of(items: Items, capacity: Numeric | None) -> Number:
    """Check the items and the capacity of a question. By default it is their own."""
    check_items(items)
    if capacity is None and (capacity := items.capacity) is None:
        raise refusal(
            say(
                "these items come with no capacity, so give one with {}", Option("capacity")
            )
        )
    return items._budget(capacity)


def _released(error: BaseException | None) -> None:
    """Free the lists that a stopped search still holds through its traceback."""
    while error is not None:
        traceback.clear_frames(error.__traceback__)
        error = error.__cause__


def _everything(items: Items, counts: Counts, *, weightless: bool = False) -> Solution:
    """Select all copies of the profitable items, or only of those that weigh nothing."""
    taken = items._profits.units > 0
    if weightless:
        taken &= items._weights.units == 0
    copies = items._quantities
    return solution_of(items, taken if copies is None else taken * copies, counts)


def _under_rules(items: Items, goal: Goal, run: Run, *, inverse: bool) -> Solution | None:
    """Return the best selection for a goal, or None if none fits."""
    search = None
    try:
        with run, run.holding():
            counts = (search := Search(items, goal, run)).best()
    except LimitError as error:
        _released(error)
        if search and (in_hand := search.in_hand()):
            taken, bound = in_hand
            error.best = solution_of(items, taken, run.counts)
            error.bound = (
                from_units(-bound, items._weights.places)
                if inverse
                else from_units(bound, items._profits.places)
            )
        raise
    return None if counts is None else solution_of(items, counts, run.counts)


def solve_within(items: Items, budget: Number, run: Run) -> Solution:
    """Do the work of `solve`, as a part of this run."""
    if not reduces(items, budget, run):
        found = _under_rules(items, goal_of(items, budget, budget), run, inverse=False)
        return found or nothing_fits(items, budget, run)
    solver = None
    try:
        with run:
            reduced = reduce(items, budget, run)
            top = reduced.capacity(budget)
            solver = Solver(reduced.problem, top, top, run, reduced.order())
            return _in_users_terms(reduced, solver.packing(), run)
    except LimitError as error:
        _released(error)
        if solver and (in_hand := solver.in_hand()):
            packed, bound = in_hand
            units = reduced.free_profit + reduced.profit_factor * bound
            error.best = _in_users_terms(reduced, packed, run)
            error.bound = from_units(units, items._profits.places)
        elif items._bare:
            error.best = _everything(items, run.counts, weightless=True)
            error.bound = _all_profit(items)
        raise


def _all_profit(items: Items) -> Number:
    """Return what all copies of the profitable items bring."""
    copies = 1 if items._quantities is None else items._quantities
    units = total(stretched(np.maximum(items._profits.units, 0), copies))
    return from_units(units, items._profits.places)


def _lightest(items: Items, units: int, run: Run) -> Solution | None:
    """Return the lightest selection that reaches a profit in whole units, if any does."""
    run.limits.remedies = (COARSER_PROFITS,)
    if not items._bare:
        run.keep(16 * len(items), "the sorted list of items")
        weights, profits = (
            stretched(of.units, -1) for of in (items._weights, items._profits)
        )
        return _under_rules(
            items, Goal(profits, weights, -units, -units), run, inverse=True
        )
    solver = None
    try:
        with run:
            reduced = reduce(items, None, run)
            target = max(0, -((reduced.free_profit - units) // reduced.profit_factor))
            if target > reduced.total_profit:
                return None
            swapped = Problem(reduced.problem.profits, reduced.problem.weights)
            spare = reduced.total_profit - target
            solver = Solver(swapped, spare, spare, run)
            return _in_users_terms(reduced, ~solver.packing(), run)
    except LimitError as error:
        _released(error)
        if solver and (in_hand := solver.in_hand()):
            left_out, saved = in_hand
            least = (reduced.total_weight - saved) * reduced.weight_factor
            error.best = _in_users_terms(reduced, ~left_out, run)
            error.bound = from_units(least, items._weights.places)
        elif from_units(units, items._profits.places) > _all_profit(items):
            return None
        else:
            error.best, error.bound = _everything(items, run.counts), 0
        raise


def solve_inverse(
    items: Items,
    profit: Numeric,
    *,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: bool | None = None,
) -> Solution:
    """Find the lightest selection that reaches a profit, and among those the best.

    Parameters
    ----------
    items : Items
        What there is to choose from.
    profit : number
        The profit to reach or pass.
    time_limit, memory_limit, progress : optional
        As for `knapsack_function`.

    Returns
    -------
    Solution
        Its totals are the first breakpoint whose profit is at least `profit`.

    Raises
    ------
    InputError
        If no selection reaches the profit, or none that obeys the rules.
    LimitError
        If the work would pass a limit. Its `best` is an unproven selection that reaches
        the profit, and none that does weighs less than its `bound`.

    Examples
    --------
    >>> import knaplit as kl
    >>> kl.solve_inverse(kl.Items(weights=[3, 4, 5], profits=[4, 5, 7]), 10)
    Solution(weight=8, profit=11, indices=[0, 2])
    """
    check_items(items)
    target = items._scales.read(profit, "the profit", profit=True)
    return solve_reaching(items, target, Run(time_limit, memory_limit, progress))


def solve_reaching(items: Items, target: Number, run: Run) -> Solution:
    """Do the work of `solve_inverse`, as a part of this run."""
    if solution := _lightest(items, ceil_units(target, items._profits.places), run):
        return solution
    if items._bare:
        reason = f"all items together give {text(_all_profit(items))}"
    else:
        with run:
            most = highest(items, items._profits.units, run)
            if most is None:
                contradiction(items, run)
        which = "no selection" + " that obeys the rules" * bool(items.rules)
        reason = f"{which} gives more than {text(from_units(most, items._profits.places))}"
    raise refusal(
        f"the profit {text(target)} is out of reach: {reason}", kind="out of reach"
    )


def solve_above(items: Items, profit: Number, run: Run) -> Solution | None:
    """Return the lightest selection that beats `profit`, or None if none does."""
    return _lightest(items, floor_units(profit, items._profits.places) + 1, run)
