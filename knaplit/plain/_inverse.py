# From book/inverse.ipynb (80a745db). Edited? `make untangle`.
"""The inverse knapsack problem, solved as a knapsack of the items left out."""

from ._hs import hs
from ._points import Point, totals


def inverse(items: list[Point], profit: int) -> Point:
    """Return the point of a lightest packing that reaches the profit."""
    W, P = totals(items)  # Step 1
    if profit > P:
        raise ValueError(f"the profit {profit} is out of reach: all items give {P}")
    exchanged = [(p, w) for w, p in items]  # Step 2
    lost, shed = hs(exchanged, P - profit)  # Step 3
    return W - shed, P - lost  # Step 4


def D(items: list[Point], c: int) -> Point:
    """Return the heaviest breakpoint up to c, at two solves."""
    _, best_profit = hs(items, c)
    return inverse(items, best_profit)
