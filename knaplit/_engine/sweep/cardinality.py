# From book/source/engine/sweep/cardinality.ipynb (bc271dc8). Edited? `make untangle`.
"""What the number of items in a packing says about its profit."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from knaplit._engine.bounds import Greedy, Line, count_upto, on_or_above, running_total
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._engine.sorting import in_ascending_order
from knaplit._numbers.exact import Array


@kernel
def all_on(weights: Array, profits: Array, line: Line) -> bool:
    """Tell whether every item lies exactly on the line."""
    for i in range(len(weights)):
        heartbeat()
        through_item = Line(weights[i], profits[i], line.dx, line.dy)
        if not (
            on_or_above(line, weights[i], profits[i])
            and on_or_above(through_item, line.weight, line.profit)
        ):
            return False
    return True


def line_of(greedy: Greedy, run: Run) -> Line | None:
    """Return the line of the items, if profit is a rising linear function of weight."""
    weights, profits = greedy.weights, greedy.profits
    if len(weights) < 3:
        return None
    ends = weights.argmin(), weights.argmax()
    (w, p), (far_w, far_p) = ((int(weights[i]), int(profits[i])) for i in ends)
    line = Line(w, p, far_w - w, far_p - p)
    on_it = far_w > w and far_p >= p and run.call(all_on, weights, profits, line)
    return line if on_it else None


class CountBound(NamedTuple):
    """The line of the items and their best totals by count, or no totals if there is no line."""

    line: Line
    lightest: Array
    richest: Array


NO_BOUND = CountBound(Line(0, 0, 1, 0), *np.zeros((2, 0), np.int64))


class Cardinality:
    """The best totals for each number of items. They are sorted out on first use."""

    def __init__(self, greedy: Greedy, run: Run) -> None:
        self.greedy, self.run = greedy, run

    @cached_property
    def line(self) -> Line | None:
        """The line that all items lie on, if there is one."""
        return line_of(self.greedy, self.run)

    @cached_property
    def lightest(self) -> Array:
        """The least weight of 0, 1, 2, ... items."""
        return running_total(in_ascending_order(self.greedy.weights, self.run), self.run)

    @cached_property
    def richest(self) -> Array:
        """The highest profit of 0, 1, 2, ... items."""
        profits = in_ascending_order(self.greedy.profits, self.run)
        return running_total(profits[::-1], self.run)

    @cached_property
    def bound(self) -> CountBound:
        """What a kernel needs to apply the bound."""
        return CountBound(self.line, self.lightest, self.richest) if self.line else NO_BOUND

    def most(self, weights: Any) -> Any:
        """Return the most items that fit, for one weight or an array of them."""
        return self.lightest.searchsorted(weights, "right") - 1

    def fewest(self, profits: Any) -> Any:
        """Return the fewest items that reach a profit, or each of an array of them."""
        return self.richest.searchsorted(profits)


@kernel
def still_open(corner_w: Array, corner_p: Array, bound: CountBound) -> int:
    """Move the corners that the bound leaves open to the front, and count them."""
    (w, p, dx, dy), lightest, richest = bound
    if not len(lightest):
        return len(corner_w)
    more_is_better = on_or_above(Line(0, 0, dx, dy), w, p)
    most = count_upto(lightest, len(lightest), corner_w[0]) - 1
    fewest, kept = count_upto(richest, len(richest), corner_p[0] - 1), 0
    for i in range(len(corner_w)):
        heartbeat()
        while most + 1 < len(lightest) and lightest[most + 1] <= corner_w[i]:
            most += 1
        while fewest < len(richest) and richest[fewest] < corner_p[i]:
            fewest += 1
        count = most if more_is_better else fewest
        if fewest <= most and on_or_above(
            Line(corner_w[i], corner_p[i], dx, dy), count * w, count * p
        ):
            corner_w[kept], corner_p[kept] = corner_w[i], corner_p[i]
            kept += 1
    return kept
