# From book/source/function.ipynb (9758a867). Edited? `make untangle`.
"""The knapsack function on a window, and the questions that it answers."""

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, overload

import numpy as np

from knaplit._engine.runtime.run import Run
from knaplit._errors import InputError
from knaplit._numbers.exact import Array, Number, Numeric, ceil_units, minus, text
from knaplit._points import Points
from knaplit._selections import selections
from knaplit._solution import Counts, Solution
from knaplit._solve import solution_of, solve, solve_above, solve_reaching, solve_within

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


@dataclass(frozen=True)
class Step:
    """The next breakpoint above a budget.

    Attributes
    ----------
    weight, profit : int or Decimal
        The breakpoint.
    extra : int or Decimal
        How much must be added to the budget to get there.
    gain : int or Decimal
        How much more profit that brings.
    """

    weight: Number
    profit: Number
    extra: Number
    gain: Number


@dataclass(frozen=True)
class Changes:
    """How the best selection changes from one budget to another.

    Attributes
    ----------
    entering, leaving : Solution
        The items, or copies, that come in and that go out, with their totals.
    """

    entering: Solution
    leaving: Solution


class KnapsackFunction(Points):
    """The best profit z(c) for every capacity c in a window [lo, hi].

    Get one from `knapsack_function`, `OnlineKnapsack.function` or `load`.
    Its points are D(lo), which may lie below `lo`, and then every breakpoint
    in (lo, hi]. `len` counts them and iterating gives (weight, profit).
    A function that was made with no `hi` also answers for every capacity above
    the total weight, where it stays level. Under rules, the function starts no lower than
    the lightest selection that obeys them.

    Examples
    --------
    >>> import knaplit as kl
    >>> f = kl.knapsack_function(kl.Items(weights=[3, 4, 5], profits=[4, 5, 7]), 6, 10)
    >>> list(f)
    [(5, 7), (7, 9), (8, 11), (9, 12)]
    >>> f(6), f([7, 10]).tolist()
    (7, [9, 12])
    """

    def min_weight(
        self,
        profit: Numeric,
        *,
        time_limit: float | None = None,
        memory_limit: int | str | None = None,
    ) -> Number:
        """Return the least capacity that reaches a profit.

        A profit below the window's first point costs one inverse solve, to which the
        limits apply.

        Raises
        ------
        InputError
            If no capacity up to `hi` reaches it.

        Examples
        --------
        >>> import knaplit as kl
        >>> kl.knapsack_function(kl.Items(weights=[3, 4, 5], profits=[4, 5, 7])).min_weight(10)
        8
        """
        target = self._scales.read(profit, "the profit", profit=True)
        if target > self._profits[-1]:
            raise InputError(
                f"the profit {text(target)} is out of reach: "
                f"capacities up to {text(self.hi)} give at most {text(self._profits[-1])}"
            )
        run = Run(time_limit, memory_limit)
        if target < self._profits[0]:
            return solve_reaching(self.items, target, run).weight
        units = ceil_units(target, self._profits.places)
        return self._weights[int(self._profits.units.searchsorted(units))]

    def selection(
        self,
        capacity: Numeric,
        *,
        time_limit: float | None = None,
        memory_limit: int | str | None = None,
    ) -> Solution:
        """Return a selection whose totals are exactly D(capacity).

        This costs one `solve`, to which the limits apply.

        Examples
        --------
        >>> import knaplit as kl
        >>> kl.knapsack_function(kl.Items(weights=[3, 4, 5], profits=[4, 5, 7])).selection(10)
        Solution(weight=9, profit=12, indices=[1, 2])
        """
        weight = self._weights[self._index(capacity)]
        return solve(self.items, weight, time_limit=time_limit, memory_limit=memory_limit)

    def selections(
        self,
        *,
        time_limit: float | None = None,
        memory_limit: int | str | None = None,
        progress: bool | None = None,
    ) -> list[Solution]:
        """Return a selection for every point, lightest first.

        One pass finds them all, which is much faster than `selection` at each point.
        Each Solution writes out its lists when they are first read, to save memory.
        Where several selections have the same totals, the two may return different ones.
        The limits are as for `knapsack_function`.

        Examples
        --------
        >>> import knaplit as kl
        >>> f = kl.knapsack_function(kl.Items(weights=[3, 4, 5], profits=[4, 5, 7]), 6, 10)
        >>> [each.indices for each in f.selections()]
        [[2], [0, 1], [0, 2], [1, 2]]
        """
        run = Run(time_limit, memory_limit, progress)
        return selections(self.items, self._weights, self._profits, run)

    def slack(self, capacity: Numeric) -> Number:
        """Return how much of the budget could be given back without losing profit.

        Examples
        --------
        >>> import knaplit as kl
        >>> kl.knapsack_function(kl.Items(weights=[3, 4, 5], profits=[4, 5, 7])).slack(10.5)
        Decimal('1.5')
        """
        budget = self._inside(capacity)
        return minus(budget, self._weights[self._index(budget)])

    def next_breakpoint(
        self,
        capacity: Numeric,
        *,
        time_limit: float | None = None,
        memory_limit: int | str | None = None,
    ) -> Step | None:
        """Return the first breakpoint above a budget, or None if no budget buys more.

        If it lies beyond `hi`, one inverse solve finds it, to which the limits apply.

        Examples
        --------
        >>> import knaplit as kl
        >>> f = kl.knapsack_function(kl.Items(weights=[3, 4, 5], profits=[4, 5, 7]))
        >>> f.next_breakpoint(10)
        Step(weight=12, profit=16, extra=2, gain=4)
        """
        budget = self._inside(capacity)
        index = self._index(budget)
        now = self._profits[index]
        if index + 1 < len(self):
            weight, profit = self._weights[index + 1], self._profits[index + 1]
        elif above := solve_above(self.items, now, Run(time_limit, memory_limit)):
            weight, profit = above.weight, above.profit
        else:
            return None
        return Step(weight, profit, minus(weight, budget), minus(profit, now))

    def changes(
        self,
        before: Numeric,
        after: Numeric,
        *,
        time_limit: float | None = None,
        memory_limit: int | str | None = None,
    ) -> Changes:
        """Return the items that enter and leave when the budget moves.

        It compares `selection(before)` with `selection(after)`. Where several
        selections have the same totals, another pair might differ in fewer items.
        The limits apply to the two solves together.

        Examples
        --------
        >>> import knaplit as kl
        >>> f = kl.knapsack_function(kl.Items(weights=[3, 4, 5], profits=[4, 5, 7]))
        >>> moved = f.changes(8, 9)
        >>> moved.entering.indices, moved.leaving.indices
        ([1], [0])
        """
        weights = [self._weights[self._index(capacity)] for capacity in (before, after)]
        run = Run(time_limit, memory_limit)
        run.keep(64 * len(self.items), "the answer")
        moved = np.zeros(len(self.items), dtype=np.int64)
        for sign, weight in zip((-1, 1), weights, strict=True):
            solution = solve_within(self.items, weight, run)
            moved[solution.indices] += sign * np.array(solution.quantities, dtype=np.int64)
        entering, leaving = (
            solution_of(self.items, np.maximum(side, 0), Counts())
            for side in (moved, -moved)
        )
        return Changes(entering, leaving)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the function over its window, and return the matplotlib axes.

        The axes carry the items' labels. If the items came with a budget that lies
        in the window, it is marked.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure is made.

        Examples
        --------
        >>> import knaplit as kl
        >>> from matplotlib.figure import Figure
        >>> f = kl.knapsack_function(kl.read(kl.example_path()))
        >>> f.plot(Figure().subplots()).get_xlabel()
        'Cost (k$)'
        """
        from knaplit._show.plot import plot

        return plot(self, ax)

    def plot_items(
        self,
        ax: "Axes | None" = None,
        *,
        time_limit: float | None = None,
        memory_limit: int | str | None = None,
    ) -> "Axes":
        """Chart which items are in at which budget, and return the chart's axes.

        Each item has a row, with a bar over the budgets whose best selection holds it.
        Of more than 30 items, those that are always in, and those that never are, share
        a row. If more than 60 come and go, a last row counts those that are not shown.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw the chart. By default a new figure is made, which has the
            staircase above the chart.
        time_limit, memory_limit : optional
            As for `knapsack_function`. They apply to finding the selections.

        Examples
        --------
        >>> import knaplit as kl
        >>> from matplotlib.figure import Figure
        >>> items = kl.Items(weights=[3, 4], profits=[4, 5], names=["Tent", "Stove"])
        >>> ax = kl.knapsack_function(items).plot_items(Figure().subplots())
        >>> [label.get_text() for label in ax.get_yticklabels()]
        ['Stove', 'Tent']
        """
        from knaplit._show.chart import plot_items

        return plot_items(self, ax, Run(time_limit, memory_limit))

    @overload
    def to_csv(self, path: None = None) -> str: ...

    @overload
    def to_csv(self, path: str | PathLike[str]) -> None: ...

    def to_csv(self, path: str | PathLike[str] | None = None) -> str | None:
        """Write the line `weight,profit` and all points to a file, or return the text.

        If writing fails, a file that was there stays as it was.

        Examples
        --------
        >>> import knaplit as kl
        >>> f = kl.knapsack_function(kl.Items(weights=[0.5], profits=[4]))
        >>> f.to_csv().splitlines()
        ['weight,profit', '0.0,0', '0.5,4']
        """
        from knaplit._files.write import to_csv

        return to_csv(self, path)

    @overload
    def to_json(self, path: None = None) -> str: ...

    @overload
    def to_json(self, path: str | PathLike[str]) -> None: ...

    def to_json(self, path: str | PathLike[str] | None = None) -> str | None:
        """Save the function and its items for `load`, or return the text.

        Every number keeps all its digits. If writing fails, a file that was there
        stays as it was.

        Examples
        --------
        >>> import knaplit as kl
        >>> f = kl.knapsack_function(kl.Items(weights=[3, 4], profits=[4, 5]))
        >>> list(kl.load(f.to_json()))
        [(0, 0), (3, 4), (4, 5), (7, 9)]
        """
        from knaplit._files.write import to_json

        return to_json(self, path)

    def to_floats(self) -> tuple[Array, Array]:
        """Return the points' weights and profits as new arrays of the nearest floats.

        NumPy and plotting code want these, since they do not take Decimals.
        Points that agree in their first 15 digits may become equal.

        Raises
        ------
        InputError
            If a number is beyond the range of floats.

        Examples
        --------
        >>> import knaplit as kl
        >>> kl.knapsack_function(kl.Items(weights=[0.5], profits=[4])).to_floats()
        (array([0. , 0.5]), array([0., 4.]))
        """
        return self._weights.floats(), self._profits.floats()

    def to_dataframe(self, *, floats: bool = False) -> "DataFrame":
        """Return the points as a pandas DataFrame with the columns weight and profit.

        pandas must be installed.

        Parameters
        ----------
        floats : bool, optional
            Fill both columns from `to_floats`. By default Decimals and integers
            beyond 64 bits stay exact, in columns of objects.

        Examples
        --------
        >>> import knaplit as kl
        >>> kl.knapsack_function(kl.Items(weights=[3], profits=[4])).to_dataframe()
           weight  profit
        0       0       0
        1       3       4
        """
        try:
            from pandas import DataFrame
        except ImportError as error:
            raise ImportError("to_dataframe needs pandas: pip install pandas") from error
        weights, profits = self.to_floats() if floats else (self.weights, self.profits)
        return DataFrame({"weight": weights, "profit": profits}, copy=True)

    def _repr_html_(self) -> str:
        from knaplit._show.listings import html_table

        return html_table(self)
