# From book/source/engine/sweep/incumbent.ipynb (f496f299). Edited? `make untangle`.
"""The best staircase found so far, and the trails that lead to its packing."""

from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from knaplit._engine.bounds import Core, corners_of
from knaplit._engine.problem import NO_POINTS, Point, Problem, Staircase, size_of
from knaplit._engine.sorting import undominated
from knaplit._engine.sweep.cardinality import Cardinality, still_open
from knaplit._numbers.exact import Array

Places: TypeAlias = Array | slice  # any index into the ranked items


class Trail(NamedTuple):
    """Some of the core's moves, before the turn `stop`, take `start` to `end`."""

    core: Core
    places: Places  # of the core's items
    stop: int
    start: Point
    end: Point
    words: Problem | None = None  # the core's items in two words, if the sweep used those


class Lead(NamedTuple):
    """The way to a point: the items of a first packing, and then each trail from there."""

    point: Point
    packed: Places
    trails: list[Trail]

    def among(self, places: Array, point: Point) -> "Lead":
        """Say the same of more items, among which ours have these places."""
        trails = [each._replace(places=places[each.places]) for each in self.trails]
        return Lead(point, places[self.packed], trails)


MOST_LEADS = 6


class Incumbent:
    """The best staircase so far, and all else that the searches of one window share."""

    def __init__(self, cardinality: Cardinality, lo: int, hi: int) -> None:
        self.cardinality, self.lo, self.hi, self.run = cardinality, lo, hi, cardinality.run
        self.best = NO_POINTS  # what the cures have found
        self.leads: list[Lead] = []  # ever better ones, if the window is one capacity

    def nbytes(self) -> int:
        """Estimate what the best staircase takes, with its corners and their last forms."""
        return 3 * size_of(self.best, self.run)

    @cached_property
    def corners(self) -> Staircase:
        """The corners of the best staircase that the count of items leaves open."""
        weights, profits = self.run.call(corners_of, *self.best, self.hi)
        size = self.run.call(still_open, weights, profits, self.cardinality.bound)
        return Staircase(weights[:size], profits[:size])

    def is_open(self) -> bool:
        """Tell whether any corner is left."""
        return len(self.corners.weights) > 0

    def take(self, points: Staircase) -> None:
        """Take in the points of real packings, in any order."""
        if self.best is NO_POINTS:  # The first points are a staircase already.
            self.best = points.copy()
            return
        run, parts = self.run, [self.best, points]
        merging = 5 * sum(size_of(part, run) for part in parts)
        run.reserve(self.nbytes() + merging, "the answer")
        weights, profits = (np.concatenate(rows) for rows in zip(*parts, strict=True))
        kept = undominated(weights, profits, run)
        self.best = Staircase(weights[kept], profits[kept]).window(self.lo, self.hi)
        vars(self).pop("corners", None)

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
