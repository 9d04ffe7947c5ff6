# From book/source/search/free_node.ipynb (b69cbaaf). Edited? `make untangle`.
"""The free items as one node, which the ordinary engine serves with all its cures."""

import math
from functools import cached_property

import numpy as np

from knaplit._engine.plan import has_a_free_node, log
from knaplit._engine.priced.choices import WEIGHT
from knaplit._engine.problem import Staircase, rescaled, size_of
from knaplit._engine.runtime.run import Run
from knaplit._engine.solver import Solver
from knaplit._engine.sorting import undominated
from knaplit._engine.wide.workers import Workers, shared
from knaplit._errors import LimitError
from knaplit._items import Items
from knaplit._numbers.exact import Array, Column
from knaplit._reduce import reduce
from knaplit._search.domains import Domains
from knaplit._search.incumbent import Incumbent, Outcome


class FreeNode:
    """The best selections if the priced rows are ignored: one search for each of the `ways`.

    These are the points of the clusters' joint staircase, and `options` has a row for each.
    """

    def __init__(self, domains: Domains, ways: Staircase, options: Array) -> None:
        self.domains, self.run, self.ways, self.options = (
            domains,
            domains.run,
            ways,
            options,
        )
        weights, profits = domains.model[:2]
        self.start, upper = (
            domains.lower[: domains.size].copy(),
            domains.upper[: domains.size],
        )
        spans = upper - self.start
        full = (weights < 0) | ((weights == 0) & (profits > 0))
        np.copyto(self.start, upper, where=full)
        trade = np.where(weights < 0, profits < 0, (weights > 0) & (profits > 0))
        self.movable = movable = (trade & (spans > 0)).nonzero()[0]
        self.signs, spans = np.where(full[movable], -1, 1), spans[movable]
        costs, gains = (
            Column(each[movable] * self.signs, 0) for each in (weights, profits)
        )
        copies = Column(spans, 0) if spans.max(initial=1) > 1 else None
        self.items = Items(weights=costs, profits=gains, quantities=copies)

    @cached_property
    def origins(self) -> list[tuple[int, int]]:
        """For each way, its totals with the lightest choice among the free items."""
        weight, profit = self.domains.model.totals(self.start)
        return [(weight + w, profit + p) for w, p in self.ways.points()]

    def _offer(self, incumbent: Incumbent, way: int, taken: Array) -> bool:
        """Offer a way with so many copies of the movable items, if that obeys the rows."""
        pick = np.append(self.start, self.options[way])
        pick[self.movable] += self.signs * taken
        counts, model = self.domains.counts(pick), self.domains.model
        # The time may be up already.
        if obeys := not self.domains.rows or model.obeys(counts, Run(progress=False)):
            incumbent.offer_one(model.totals(counts), pick)
        return obeys

    def _best(self, capacity: int, incumbent: Incumbent) -> bool:
        """Offer D(capacity). Return False if the rows stand in the way."""
        if not (fitting := [at for at in self.origins if at[0] <= capacity]):
            return True
        reduced = reduce(self.items, capacity - fitting[0][0], self.run)
        tops = [reduced.capacity(capacity - weight) for weight, _ in fitting]
        solver = Solver(reduced.problem, tops[0], tops[0], self.run, reduced.order())
        gain, bounds = reduced.profit_factor, [math.inf]
        if len(fitting) > 1:  # A single way needs no bound, and would only wait for it.
            pairs = zip(fitting, tops, strict=True)
            bounds = [
                profit + gain * solver.greedy.bound(top) for (_, profit), top in pairs
            ]
        incumbent.upper_bound = max(bounds)
        for way in sorted(range(len(bounds)), key=bounds.__getitem__, reverse=True):
            if (best := incumbent.at(capacity)) and bounds[way] < best[1]:
                break
            if len(fitting) > 1:
                solver = Solver(
                    reduced.problem, tops[way], tops[way], self.run, solver.order()
                )
            try:
                with self.run.holding():
                    if not self._offer(incumbent, way, reduced.taken(solver.packing())):
                        return False
            except LimitError:
                if found := solver.in_hand():
                    if len(fitting) == 1:
                        incumbent.upper_bound = fitting[0][1] + gain * found[1]
                    self._offer(incumbent, way, reduced.taken(found[0]))
                raise
        return True

    def answer(self, incumbent: Incumbent) -> Outcome | None:
        """Prove an incumbent at the capacities that are asked for, unless the rows prevent that."""
        for done, capacity in enumerate(incumbent.asked):
            with self.run.part(done, done + 1, len(incumbent.asked)):
                if not self._best(capacity, incumbent):
                    return None
        return Outcome.PROVEN

    def window(
        self, lo: int, hi: int, method: str, workers: Workers
    ) -> tuple[Staircase, str] | None:
        """Return the window's points and the method's name, or None if nothing fits."""
        run, best, named = self.run, None, method
        fitting = [origin for origin in self.origins if origin[0] <= hi]
        for way, (weight, profit) in enumerate(fitting):
            with run.part(
                way, way + 1, len(fitting), keeping=4 * size_of(best, run) if best else 0
            ):
                reduced = reduce(self.items, hi - weight, run)
                ends = reduced.capacity(max(lo - weight, 0)), reduced.capacity(hi - weight)
                stairs, named = shared(
                    reduced.problem, *ends, method, workers, run, reduced.order()
                )
                factors = reduced.weight_factor, reduced.profit_factor
                stairs = rescaled(stairs, factors, (weight, profit), run)
                if best:
                    run.reserve(5 * size_of(stairs, run), "the answer")
                    weights, profits = map(np.append, best, stairs)
                    kept = undominated(weights, profits, run)
                    stairs = Staircase(weights[kept], profits[kept]).window(lo, hi)
            best = stairs
        return (best, named) if best else None


def free_node(domains: Domains, most: int) -> FreeNode | None:
    """Return the free node, unless the clusters' joint staircase has more than `most` points."""
    size, gains, run = domains.size, domains.gains[WEIGHT:], domains.run
    if not most or not has_a_free_node(domains.free, domains.clusters.number):
        return None
    totals, options = np.zeros((2, 1), gains.dtype), np.zeros((1, 0), np.int64)
    for first, last in zip(domains.lower[size:], domains.upper[size:] + 1, strict=True):
        run.check()
        count = len(options) * int(last - first)
        run.reserve(
            count * (56 + 4 * run.each + 16 * options.shape[1]), "the list of options"
        )
        own = gains[:, None, size + first : size + last]
        totals = (totals[:, :, None] + own).reshape(2, -1)
        if len(kept := undominated(-totals[0], totals[1], run)) > most:
            return None
        old, new = np.divmod(kept, last - first)
        totals, options = totals[:, kept], np.column_stack([options[old], first + new])
    run.keep(len(options) * (400 + 4 * run.each) + options.nbytes, "the list of options")
    if domains.clusters.number:
        log.debug("free node: %s ways to choose among the clusters", len(options))
    return FreeNode(domains, Staircase(-totals[0], totals[1]), options)
