# From book/source/rules/sweep_search.ipynb (5e333a6a). Edited? `make untangle`.
"""Search the domains of a model with our own engine."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from knaplit._engine.multiple_choice.driver import ChoiceSweep, sweep_over, tiles_of
from knaplit._engine.multiple_choice.hulls import nu_over
from knaplit._engine.paper.ds import walk_down
from knaplit._engine.problem import Point, Problem, Staircase, rescaled
from knaplit._engine.runtime.limits import if_it_fits
from knaplit._engine.solver import Solver
from knaplit._errors import LimitError
from knaplit._numbers.exact import Array
from knaplit._reduce import Reduced, reduce
from knaplit._rules.domains import Domains
from knaplit._rules.picks import Picks, alone

Method: TypeAlias = Callable[[Problem, int, int], tuple[Staircase, str]]


class Tile(NamedTuple):
    """The best points and picks for some of the capacities that were asked for."""

    which: slice
    weights: Array
    profits: Array
    picks: Picks


class SweepSearch:
    """The best selections within some domains. Capacities are in whole units."""

    def __init__(self, domains: Domains) -> None:
        self.domains, self.model, self.run = domains, domains.model, domains.run
        self.in_hand: tuple[Array, int] | None = None  # copies, and a bound on the profit

    def _moved(self, reduced: Reduced, packed: Array) -> Array:
        start, movable, signs, _ = self.domains.free_items
        pick = start.copy()
        pick[movable] += signs * reduced.taken(packed)
        return pick

    def _by_solver(self, capacity: int) -> Array | None:
        items, (weight, profit) = self.domains.ordinary()
        if (room := capacity - weight) < 0:
            return None
        reduced = reduce(items, room, self.run)
        top = reduced.capacity(room)
        solver = Solver(reduced.problem, top, top, self.run)
        try:
            return self._moved(reduced, solver.packing())
        except LimitError:
            if found := solver.in_hand():
                bound = profit + reduced.profit_factor * found[1]
                self.in_hand = self._moved(reduced, found[0]), bound
            raise

    def best_pick(self, capacity: int) -> Array | None:
        """Return the pick of D(capacity), or None if none fits."""
        if not self.domains.listed.clusters:
            return self._by_solver(capacity)
        multiple_choice = self.domains.multiple_choice
        if (room := multiple_choice.inside(capacity)) < 0:
            return None
        sweep = ChoiceSweep(multiple_choice.hulls, room, room, self.run, with_items=True)
        try:
            sweep.finish()
        except LimitError:
            counts = self.domains.counts(multiple_choice.pick(sweep.base, sweep.lead))
            self.in_hand = counts, multiple_choice.bound(capacity)
            raise
        return multiple_choice.pick(sweep.base, sweep.lead)

    def best(self, capacity: int) -> Array | None:
        """Return the copies of each item in D(capacity), or None if nothing fits."""
        pick = self.best_pick(capacity)
        return None if pick is None else self.domains.counts(pick)

    def window(
        self, lo: int, hi: int, method: str, ordinary: Method
    ) -> tuple[Staircase, str] | None:
        """Return the window's points and the method's name, or None if nothing fits."""
        run = self.run
        if not self.domains.listed.clusters:
            items, origin = self.domains.ordinary()
            if hi < origin[0]:
                return None
            reduced = reduce(items, hi - origin[0], run)
            ends = (
                reduced.capacity(max(lo - origin[0], 0)),
                reduced.capacity(hi - origin[0]),
            )
            stairs, method = ordinary(reduced.problem, *ends)
            factors = reduced.weight_factor, reduced.profit_factor
            return rescaled(stairs, factors, origin, run), method
        multiple_choice = self.domains.multiple_choice
        hulls = multiple_choice.hulls
        lo, hi = max(multiple_choice.inside(lo), 0), multiple_choice.inside(hi)
        if hi < 0:
            return None
        if method == "nu":
            stairs = nu_over(hulls.choices, lo, hi, run)
        elif method == "ds":

            def find_d(capacity: int) -> Point:
                return sweep_over(hulls, capacity, capacity, run).at(capacity)

            stairs = walk_down(Problem(*hulls.choices[:2]), lo, hi, find_d, run)
        else:
            stairs = sweep_over(hulls, lo, hi, run)
            if method == "auto":
                method = (
                    "sweep"
                    if hulls.greedy.reach(lo, run.plan.first_tile) >= hi
                    else "tiles"
                )
        return rescaled(stairs, (1, 1), multiple_choice.origin, run), method

    def _tile(self, which: slice, rooms: Array) -> Tile | None:
        multiple_choice, tied = self.domains.multiple_choice, self.domains.listed.clusters
        sweep = ChoiceSweep(
            multiple_choice.hulls, int(rooms[0]), int(rooms[-1]), self.run, with_items=True
        )
        if not sweep.finish(
            math.inf if tied else self.run.plan.cluster_list + 16 * len(rooms)
        ):
            return None
        weights, profits = sweep.states()
        places = weights.searchsorted(rooms, "right") - 1
        picks = multiple_choice.picks(sweep.base, *sweep.behind(places))
        weight, profit = multiple_choice.origin
        return Tile(which, weights[places] + weight, profits[places] + profit, picks)

    def tiles(self, capacities: Array) -> Iterator[Tile]:
        """Answer for ascending capacities. Those that nothing fits into are in no tile."""
        multiple_choice, run = self.domains.multiple_choice, self.run
        count, least = len(capacities), multiple_choice.origin[0]
        most = least + multiple_choice.hulls.total_weight
        first = int(np.count_nonzero(capacities < least))
        rooms = np.full(count - first, most - least, self.model.weights.dtype)
        below = int(np.count_nonzero(capacities < most))
        rooms[: below - first] = capacities[first:below].astype(rooms.dtype) - least
        for part in tiles_of(multiple_choice.hulls, rooms, run):
            which = slice(first + part.start, first + part.stop)
            with run.part(which.start, which.stop, count):
                tile = if_it_fits(partial(self._tile, which, rooms[part]))
            if tile:
                yield tile
                continue
            for place in range(which.start, which.stop):
                with run.part(place, place + 1, count):
                    pick = self.best_pick(int(capacities[place]))
                assert pick is not None
                totals = np.array(
                    [self.model.totals(self.domains.counts(pick))], rooms.dtype
                )
                yield Tile(slice(place, place + 1), totals[:, 0], totals[:, 1], alone(pick))
