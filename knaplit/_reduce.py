# From book/source/reduce.ipynb (a554e374). Edited? `make untangle`.
"""From the user's items to a problem in small positive integers, and back."""

import math
from typing import NamedTuple

import numpy as np

from knaplit._engine.plan import bundles_the_unlimited
from knaplit._engine.problem import Problem, Staircase, problem_of, rescaled
from knaplit._engine.ranking import bundles_in, efficiency_order, split_copies
from knaplit._engine.runtime.run import Run, bytes_each
from knaplit._errors import InputError
from knaplit._items import UNLIMITED, Items
from knaplit._numbers.exact import (
    Array,
    Column,
    Number,
    floor_units,
    largest,
    stretched,
    total,
)

NO_ITEMS = np.zeros(0, dtype=np.int64)


def common_factor(values: Array, run: Run) -> int:
    """Return the greatest common divisor. A few values usually show that it is 1."""
    factor = math.gcd(*values[:16].tolist()) or 1
    if factor > 1:
        for piece in run.pieces(len(values)):
            factor = math.gcd(factor, int(np.gcd.reduce(values[piece])))
    return factor


class Reduced(NamedTuple):
    """A problem, and what is needed to put its answers in the user's terms."""

    items: Items
    problem: Problem
    owners: Array | None  # the user's item behind each of the problem's, if they differ
    sizes: Array | None  # and how many copies of it, if there are quantities
    free: Array  # the user's items that weigh nothing and are always taken
    free_profit: int
    weight_factor: int
    profit_factor: int
    total_weight: int  # of the problem
    total_profit: int

    def capacity(self, number: Number) -> int:
        """Turn a user's capacity into the problem's, at most its total weight."""
        units = floor_units(number, self.items._weights.places) // self.weight_factor
        return min(units, self.total_weight)

    def order(self) -> Array | None:
        """Return the order of efficiency if it is known. Bundles are made in it."""
        return None if self.sizes is None else np.arange(len(self.sizes))

    def taken(self, packed: Array) -> Array:
        """Turn a mask of the problem's items into the copies of each of the user's."""
        if self.owners is None:
            return packed.astype(np.int64)
        copies, taken = self.items._quantities, np.zeros(len(self.items), dtype=np.int64)
        taken[self.free] = 1 if copies is None else copies[self.free]
        if self.sizes is None:
            taken[self.owners[packed]] = 1
        else:
            np.add.at(taken, self.owners[packed], self.sizes[packed])
        return taken

    def columns(self, stairs: Staircase, run: Run) -> tuple[Column, Column]:
        """Turn the problem's points into the user's weights and profits."""
        weights, profits = rescaled(
            stairs, (self.weight_factor, self.profit_factor), (0, self.free_profit), run
        )
        return (
            Column(weights, self.items._weights.places),
            Column(profits, self.items._profits.places),
        )


def check_items(items: object) -> None:
    """Refuse anything but Items."""
    if not isinstance(items, Items):
        raise InputError(
            f"expected Items, got {type(items).__name__}: use Items(...) or read(...)"
        )


def _divided(values: Array, factor: int, run: Run) -> Array:
    most = largest(values) // factor
    run.reserve(len(values) * (bytes_each(most) - 8), "the sorted list of items")
    result = np.empty(len(values), np.int64 if most < 2**63 else object)
    for piece in run.pieces(len(values)):
        result[piece] = values[piece] // factor
    return result


def _useful(items: Items, top: int | None) -> tuple[Array | None, Array]:
    """Return the items that may matter, or None for all, and those that are always taken."""
    weights, profits, copies = items._weights.units, items._profits.units, items._quantities
    most = math.inf if top is None else top
    if len(weights) and (copies is None or np.count_nonzero(copies) == len(copies)):
        least = min(weights.item(weights.argmin()), profits.item(profits.argmin()))
        if least > 0 and largest(weights) <= most:
            return None, NO_ITEMS
    useful = profits > 0 if copies is None else (profits > 0) & (copies != 0)
    free = (useful & (weights == 0)).nonzero()[0]
    useful[free] = False
    if top is not None:
        useful &= weights <= top
    return useful.nonzero()[0], free


def _fitting(copies: Array, weights: Array, capacity: int) -> Array:
    """Cut the copies of items, unlimited or not, to those that fit."""
    fit = capacity // (weights if capacity < 2**63 else weights.astype(object))
    cut = (copies == UNLIMITED) | (fit < copies)
    return np.where(cut, fit, copies).astype(np.int64, copy=False)


def reduces(items: Items, hi: Number, run: Run) -> bool:
    """Tell whether `reduce` serves these items up to `hi`, so that they need no search."""
    if items._bare or items.rules or hi < 0:
        return items._bare and hi >= 0
    weights = items._weights.units
    lightest = weights.item(weights.argmin())
    capacity = floor_units(hi, items._weights.places)
    return lightest > 0 and bundles_the_unlimited(run.plan, capacity // lightest)


def reduce(items: Items, hi: Number | None, run: Run) -> Reduced:
    """Drop what cannot matter up to `hi`, bundle copies, and divide out common factors."""
    weights, profits, copies = items._weights.units, items._profits.units, items._quantities
    run.admit(len(weights), 8)
    top = None if hi is None else floor_units(hi, items._weights.places)
    (owners, free), free_profit, sizes = _useful(items, top), 0, None
    if len(free):
        free_profit = total(stretched(profits[free], 1 if copies is None else copies[free]))
    if owners is not None:
        weights, profits = weights[owners], profits[owners]
    factors = common_factor(weights, run), common_factor(profits, run)
    if factors != (1, 1):
        weights, profits = (
            _divided(weights, factors[0], run),
            _divided(profits, factors[1], run),
        )
    if copies is not None:
        copies = copies if owners is None else copies[owners]
        if top is not None:
            copies = _fitting(copies, weights, top // factors[0])
        most = max(largest(weights), largest(profits)) * largest(copies)
        run.admit(int(bundles_in(copies).sum()), bytes_each(most))
        order = efficiency_order(Problem(weights, profits), run)
        parts, sizes = split_copies(copies[order], run)
        parts = order[parts]
        weights, profits = weights[parts], profits[parts]
        owners = parts if owners is None else owners[parts]
        if most >= 2**63:
            weights, profits = weights.astype(object), profits.astype(object)
        for piece in run.pieces(len(parts)):
            weights[piece] *= sizes[piece]
            profits[piece] *= sizes[piece]
    run.check()
    totals = total(weights), total(profits)
    run.admit(len(weights), bytes_each(max(totals)))
    problem = problem_of(weights, profits, max(totals))
    return Reduced(items, problem, owners, sizes, free, free_profit, *factors, *totals)
