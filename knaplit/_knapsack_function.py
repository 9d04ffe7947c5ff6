# From book/source/knapsack_function.ipynb (188396f2). Edited? `make untangle`.
"""The front door: check the request, run a method, and wrap its points."""

import os
from concurrent.futures import Executor
from decimal import Decimal

import numpy as np

from knaplit._engine.plan import METHODS
from knaplit._engine.runtime.limits import COARSER
from knaplit._engine.runtime.run import Run
from knaplit._engine.wide.workers import Workers, shared
from knaplit._errors import InputError, refusal, warn
from knaplit._function import KnapsackFunction
from knaplit._items import Items
from knaplit._messages import Option, say, told
from knaplit._numbers.exact import (
    Column,
    Number,
    Numeric,
    Whole,
    dot,
    exact,
    from_units,
    non_negative,
    text,
    total,
    whole_number,
)
from knaplit._reduce import check_items, reduce
from knaplit._search.blame import nothing_fits
from knaplit._search.model import Goal, model_of
from knaplit._search.search import Search, goal_of


def window_of(lo: Numeric, hi: Numeric, signed: bool = False) -> tuple[Number, Number]:
    """Check the two ends of a window. Only a signed one may reach below zero."""
    read = exact if signed else non_negative
    low, high = read(lo, "the window's lower end"), read(hi, "the window's upper end")
    if low > high:
        raise refusal(
            f"the window is empty: lo = {text(low)} is above hi = {text(high)}",
            say("To start below 0, use {}", Option("lo")) if low == 0 else "",
        )
    return low, high


def check_method(method: str, known: tuple[str, ...]) -> None:
    """Refuse a method that is not one of those known."""
    if not isinstance(method, str) or method not in known:
        raise InputError(f"unknown method {method!r}: choose from {', '.join(known)}")


def default_hi(items: Items, run: Run) -> Number:
    """Return a capacity that every selection fits into."""
    if items._bare:
        return items.total_weight
    weights, copies = np.maximum(items._weights.units, 0), items._quantities
    if weights[items._endless().nonzero()].any():
        try:
            with run.holding():
                model = model_of(items, items.rules, Goal(0 * weights, weights, 0, 0), run)
        except InputError:
            raise InputError(
                "with unlimited copies the function never ends: give the window's upper "
                "end (hi=, --to)"
            ) from None
        copies = model.upper if model else np.zeros(len(items), np.int64)
    units = total(weights) if copies is None else dot(weights, copies)
    return from_units(units, items._weights.places)


def _note_refunds(items: Items) -> None:
    """Warn that the default window is one capacity, if refunds could take it further down."""
    if items._weights.units.min(initial=0) < 0:
        least = items.total_weight
        start = text(least) if Decimal(least).is_finite() else "a negative number"
        warn(
            told(
                "no selection weighs more than 0, so the window is only [0, 0]",
                say("To see the function below 0, set {} to {}", Option("lo"), start),
            )
        )


def knapsack_function(
    items: Items,
    lo: Numeric = 0,
    hi: Numeric | None = None,
    method: str = "auto",
    *,
    workers: Whole | None = None,
    executor: Executor | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: bool | None = None,
) -> KnapsackFunction:
    """Compute the best profit for every capacity in a window, exactly.

    Parameters
    ----------
    items : Items
        What there is to choose from.
    lo, hi : number, optional
        The window of capacities, ends included. By default it runs from 0 to the
        total of the positive weights. With no `hi`, the function also answers above
        that. Unlimited copies need a `hi`, unless a rule bounds them.
    method : str, optional
        "auto" picks a fast one. The paper's are "dp", "nu", "ds", "ds-hs" and "mix";
        beyond it are "sweep", "two-lists", "blocks" and "tiles". All return the same
        points. Rules that tie items together leave "nu", "ds", "sweep" and "tiles".
    workers : int, optional
        Split a wide window over this many threads. "dp", "nu" and "blocks" start
        from capacity zero, gain nothing from a split, and run as one job.
    executor : concurrent.futures.Executor, optional
        Run the parts there instead. `workers` then says how many run at once,
        by default the number of processors.
    time_limit : float, optional
        Seconds of wall-clock time. By default there is no limit.
    memory_limit : int or str, optional
        Bytes, or a size such as "500MB", for all that the job holds, the answer
        included. The default is 2 GB, or half the machine's memory if that is less.
    progress : bool, optional
        Show a bar after the first second. By default it shows on a terminal and in a
        notebook; the environment variable KNAPLIT_PROGRESS=0 turns that off.

    Returns
    -------
    KnapsackFunction
        D(lo) and every breakpoint in (lo, hi]. It is never cut short. If nothing
        that obeys the rules fits into `lo`, it starts at the lightest selection that does.

    Raises
    ------
    InputError
        If the window, the method or a limit makes no sense, or if nothing that obeys the
        rules fits into `hi`.
    LimitError
        If the work would pass a limit.

    Examples
    --------
    >>> import knaplit as kl
    >>> items = kl.Items(weights=[3, 4, 5], profits=[4, 5, 7])
    >>> f = kl.knapsack_function(items)
    >>> f.weights.tolist(), f.profits.tolist()
    ([0, 3, 4, 5, 7, 8, 9, 12], [0, 4, 5, 7, 9, 11, 12, 16])
    >>> list(kl.knapsack_function(items, 10, 12, method="ds-hs"))
    [(9, 12), (12, 16)]
    """
    check_items(items)
    check_method(method, METHODS)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"the executor has no submit method: {type(executor).__name__}")
    if workers is None:
        workers = 1 if executor is None else max(os.cpu_count() or 1, 2)
    workers = whole_number(workers, "workers", 1, 4096)
    low = items._scales.read(lo, "the window's lower end")
    high = None if hi is None else items._scales.read(hi, "the window's upper end")
    run = Run(time_limit, memory_limit, progress)
    return function_within(items, low, high, run, method, workers, executor)


def function_within(
    items: Items,
    low: Number,
    hi: Number | None,
    run: Run,
    method: str = "auto",
    workers: int = 1,
    executor: Executor | None = None,
) -> KnapsackFunction:
    """Do the work of `knapsack_function`, as a part of this run."""
    with run:
        high = max(low, default_hi(items, run)) if hi is None else hi
        if hi is None and low == high == 0:
            _note_refunds(items)
        low, high = window_of(low, high, items.allow_negative)
        run.limits.remedies = (
            *["leave the method at auto"] * (method != "auto"),
            *["narrow the window"] * (low < high),
            COARSER,
        )
        team = Workers(workers, executor)
        if items._bare and low >= 0:
            reduced = reduce(items, high, run)
            ends = reduced.capacity(low), reduced.capacity(high)
            stairs, method = shared(
                reduced.problem, *ends, method, team, run, reduced.order()
            )
            points = reduced.columns(stairs, run)
        else:
            found = Search(items, goal_of(items, low, high), run).window(method, team)
            (weights, profits), method = found or nothing_fits(items, high, run)
            points = (
                Column(weights, items._weights.places),
                Column(profits, items._profits.places),
            )
    start = points[0][0]
    span = max(low, start), high
    return KnapsackFunction(
        items, points, span, method, run.counts, open_ended=hi is None, lowest=start > low
    )
