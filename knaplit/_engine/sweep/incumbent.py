# From book/source/engine/sweep/incumbent.ipynb (b9b8d086). Edited? `make untangle`.
"""The best staircase found so far, and the trails that lead to its packing."""

from typing import NamedTuple

import numpy as np

from knaplit._engine.bounds import Core, corners_of
from knaplit._engine.problem import Point, Staircase, size_of
from knaplit._engine.runtime.run import Run
from knaplit._engine.sorting import ascending
from knaplit._engine.sweep.cardinality import Cardinality, still_open
from knaplit._numbers.exact import Array


class Trail(NamedTuple):
    """Some of the core's moves, before the turn `stop`, take `start` to `end`."""

    core: Core
    places: Array | None  # of the core's items among the ranked ones, unless it has all
    stop: int
    start: Point
    end: Point
    words: Array | None = None  # the core's items in two words, if the sweep used those


class Lead(NamedTuple):
    """The way to a point: the items of a first packing, and then each trail from there."""

    point: Point
    packed: Array | int  # a mask, or a number of leading items
    trails: list[Trail]

    def first_packing(self, size: int) -> Array:
        """Return a new mask of the first packing, among `size` items."""
        if isinstance(self.packed, int):
            packed = np.zeros(size, dtype=bool)
            packed[: self.packed] = True
            return packed
        return self.packed.copy()

    def among(self, places: Array, size: int, point: Point) -> "Lead":
        """Say the same of `size` items, among which ours have these places."""
        packed = np.zeros(size, dtype=bool)
        packed[places] = self.first_packing(len(places))
        trails = [
            each._replace(places=places if each.places is None else places[each.places])
            for each in self.trails
        ]
        return Lead(point, packed, trails)


def front_of(weights: Array, profits: Array, run: Run) -> Staircase:
    """Return the undominated ones of these points."""
    order = ascending(weights, run, stable=False)
    weights, profits = weights[order], np.maximum.accumulate(profits[order])
    keep = np.ones(len(weights), dtype=bool)
    keep[1:] = profits[1:] > profits[:-1]
    weights, profits, keep = weights[keep], profits[keep], keep[keep]
    keep[:-1] = weights[:-1] < weights[1:]
    return Staircase(weights[keep], profits[keep])


MOST_LEADS = 6


class Incumbent:
    """The best staircase so far, and all else that the searches of one window share."""

    def __init__(self, cardinality: Cardinality, lo: int, hi: int) -> None:
        self.cardinality, self.lo, self.hi, self.run = cardinality, lo, hi, cardinality.run
        self.best: Staircase | None = None  # what pairing has found
        self._corners: Staircase | None = None  # those of `best`, once they are known
        self.leads: list[Lead] = []  # ever better ones, if the window is one capacity

    def nbytes(self) -> int:
        """Estimate what the best staircase takes, with its corners and their last forms."""
        return 3 * size_of(self.best, self.run) if self.best else 0

    def corners(self, best: Staircase) -> Staircase:
        """Return the corners of a staircase that the count of items leaves open."""
        run, cardinality = self.run, self.cardinality
        if best is self.best and self._corners is not None:
            return self._corners
        weights, profits = run.call(corners_of, *best, self.hi)
        if cardinality.line:
            size = run.call(still_open, weights, profits, cardinality.bound)
            weights, profits = weights[:size], profits[:size]
        if best is self.best:
            self._corners = Staircase(weights, profits)
        return Staircase(weights, profits)

    def take(self, points: Staircase) -> Staircase:
        """Take in the points of real packings, in any order. Return the best staircase."""
        if self.best is None:  # The first points are a staircase already.
            self.best = points.copy()
            return self.best
        run, parts = self.run, [self.best, points]
        merging = 5 * sum(size_of(part, run) for part in parts)
        run.reserve(self.nbytes() + merging, "the answer")
        weights, profits = (np.concatenate(rows) for rows in zip(*parts, strict=True))
        self.best, self._corners = (
            front_of(weights, profits, run).window(self.lo, self.hi),
            None,
        )
        return self.best

    def wants(self, point: Point) -> bool:
        """Tell whether a lead to this point would be the best so far."""
        if self.lo < self.hi or not self.leads:
            return self.lo == self.hi
        weight, profit = self.leads[-1].point
        return (point[1], weight) > (profit, point[0])

    def note(self, lead: Lead) -> None:
        """Keep a lead that is wanted, and thin out the earlier ones if there are many."""
        self.leads.append(lead)
        if len(self.leads) > MOST_LEADS:
            del self.leads[1:-1:2]
