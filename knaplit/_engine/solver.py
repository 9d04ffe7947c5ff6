# From book/source/engine/solver.ipynb (3c4086ac). Edited? `make untangle`.
"""One capacity: the best packing, or the best in hand when a limit stops the search."""

import contextlib
import time
from dataclasses import replace

import numpy as np

from knaplit._engine.bounds import greedy_of
from knaplit._engine.problem import Problem
from knaplit._engine.ranking import bundled, efficiency_order, rank
from knaplit._engine.runtime.run import Run
from knaplit._engine.sweep.direct import directly
from knaplit._engine.sweep.driver import Sweep, sweep_of
from knaplit._engine.sweep.lagrangian import settled
from knaplit._engine.sweep.retrace import items_of
from knaplit._engine.sweep.two_words import packing_in_words
from knaplit._errors import LimitError
from knaplit._numbers.exact import Array

GRACE = 0.4  # seconds that retracing may take after a limit


class Solver:
    """The search for D(capacity) and its items, for a capacity up to the total weight."""

    def __init__(self, problem: Problem, capacity: int, run: Run) -> None:
        self.problem, self.capacity, self.run = problem, capacity, run
        self.order: Array | None = None
        self.sweep: Sweep | None = None

    def _in_problem(self, ranked: Array) -> Array:
        """Turn a mask of the ranked bundles into one of the problem's items."""
        chosen, packed = (
            self.places[ranked],
            np.zeros(len(self.problem.weights), dtype=bool),
        )
        packed[self.bundles.untie(chosen) if self.bundles else chosen] = True
        return packed

    def best(self) -> Array:
        """Return a mask of the items of a packing whose totals are D(capacity)."""
        problem, capacity, run = self.problem, self.capacity, self.run
        self.order = order = efficiency_order(problem, run)
        packed = np.empty(len(order), dtype=bool)
        played = directly(problem, order, capacity, capacity, run, packed)
        if played and played.over:
            return packed
        sweep = self._prepare()
        long = problem.weights.dtype == object
        if long and (found := packing_in_words(self.greedy, capacity, run)) is not None:
            return self._in_problem(found)
        settled(sweep, None if self.bundles else played)
        return self._in_problem(items_of(sweep.incumbent.leads[-1], len(self.places), run))

    def _prepare(self) -> Sweep:
        """Rank and bundle the items, and set up their sweep."""
        problem, run = self.problem, self.run
        items = rank(problem, run, self.order)
        self.bundles = bundled(items, run)
        items = self.bundles.items if self.bundles else items
        self.places, self.greedy = items.order, greedy_of(items, run)
        self.sweep = sweep_of(self.greedy, self.capacity, self.capacity, run)
        return self.sweep

    def _topped_up(self, packed: Array) -> Array:
        """Add the most efficient items that still fit, up to a few."""
        weights = self.greedy.weights
        room = self.capacity - int(weights[packed].sum())
        for _ in range(min(64, 2**21 // max(len(weights), 1))):
            fitting = ((weights <= room) & ~packed).nonzero()[0]
            if not len(fitting):
                break
            packed[fitting[0]], room = True, room - int(weights[fitting[0]])
        return packed

    def in_hand(self) -> tuple[Array, int] | None:
        """Return a good packing that fits and a bound on the best profit, once we have sorted."""
        run, sweep, limits = self.run, self.sweep, self.run.limits
        run.limits = replace(limits, deadline=max(limits.deadline, time.time() + GRACE))
        found = []
        with contextlib.suppress(LimitError, MemoryError):
            if sweep is None and self.order is not None:
                sweep = self._prepare()
            for lead in sweep.incumbent.leads if sweep else []:
                found = [items_of(lead, len(self.greedy.weights), run)]
        run.limits = limits
        if sweep is None:
            return None
        found.append(np.arange(len(self.greedy.weights)) < sweep.break_item)
        packed = max(
            map(self._topped_up, found), key=lambda x: self.greedy.profits[x].sum()
        )
        weight, profit, dx, dy = sweep.tangent
        return self._in_problem(packed), profit + (self.capacity - weight) * dy // dx
