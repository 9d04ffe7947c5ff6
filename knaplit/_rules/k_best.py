# Tangled from book/source/rules/k_best.ipynb (97bd463e). Edited? `make untangle`.
"""Selections from the best downwards: by falling profit, and then by rising weight."""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count, islice
from typing import NamedTuple, TypeAlias

import numpy as np

from knaplit._engine.runtime.run import bytes_each
from knaplit._engine.sorting import ascending
from knaplit._numbers.exact import Array, dot
from knaplit._rules.domains import Menu
from knaplit._rules.search import Search
from knaplit._rules.sweep_search import OwnSearch

Rank: TypeAlias = tuple[int, int]  # minus the profit, and the weight


class Pricing:
    """The surplus of entries at one price of weight, in units of 1 / `tread`."""

    def __init__(self, menu: Menu, capacity: int) -> None:
        board, self.capacity, self.run = menu.board, capacity, menu.run
        _, _, self.tread, self.rise = board.hulls.greedy.tangent(board.inside(capacity))
        most = sum(
            dot(np.abs(values), np.maximum(menu.model.upper, 1)) * (factor + 1)
            for values, factor in zip(menu.model[:2], (self.rise, self.tread), strict=True)
        )
        self.each, dtype = bytes_each(8 * most), np.int64 if most < 2**59 else object
        count = len(menu.lower) + len(menu.listed.members)
        menu.run.keep(count * self.each, "the list of alternatives")
        self.free, self.options = (
            profits.astype(dtype) * self.tread - weights.astype(dtype) * self.rise
            for weights, profits in (menu.model[:2], menu.listed[:2])
        )
        self.lightest = board.origin[0]

    def best(self, places: Array, lower: Array, upper: Array) -> Array:
        """Return each of these entries' best surplus in a range, which must not be empty."""
        free, found = places < len(self.free), np.empty(len(places), self.free.dtype)
        each = self.free[places[free]]
        found[free] = each * np.where(each > 0, upper[free], lower[free])
        ranges = zip(lower[~free].tolist(), upper[~free].tolist(), strict=True)
        found[~free] = [self.options[a : b + 1].max() for a, b in self.run.watched(ranges)]
        return found

    def rank(self, surplus: int) -> Rank:
        """Return the best rank that a pick with at most this surplus can have."""
        profit = (surplus + self.rise * self.capacity) // self.tread
        least = (
            -((surplus - profit * self.tread) // self.rise) if self.rise else self.lightest
        )
        return -profit, least


class Part(NamedTuple):
    """The picks of a menu that agree with `pick` at `fixed`, and have one entry in a range."""

    menu: Menu
    pick: Array
    fixed: Array
    place: int
    least: int
    most: int

    def opened(self) -> Menu:
        """Return the part as a menu."""
        menu = self.menu.narrowed(self.place, self.least, self.most)
        menu.lower[self.fixed] = menu.upper[self.fixed] = self.pick[self.fixed]
        return menu


def _split(menu: Menu, pick: Array, pricing: Pricing) -> tuple[Array, Array, Array]:
    """Order the open entries. List each part's turn and range, and its bound on the gain."""
    places = (menu.lower < menu.upper).nonzero()[0]
    menu.run.reserve(len(places) * (160 + 10 * pricing.each), "the list of alternatives")
    lower, upper, values = menu.lower[places], menu.upper[places], pick[places]
    now, top = pricing.best(places, values, values), pricing.best(places, lower, upper)
    below, above = (lower < values).nonzero()[0], (values < upper).nonzero()[0]
    entry = np.append(below, above)  # of each part, among the places
    least = np.append(lower[below], values[above] + 1)
    most = np.append(values[below] - 1, upper[above])
    gains = pricing.best(places[entry], least, most) - now[entry]
    kindest = np.full(len(places), gains.min(initial=0), gains.dtype)
    np.maximum.at(kindest, entry, gains)
    order = ascending(kindest, menu.run)
    turn, spare = order.argsort()[entry], (top - now)[order]
    bounds = gains + (spare.sum() - spare.cumsum())[turn]
    first = ascending(turn, menu.run)
    first = first[ascending(-bounds[first], menu.run)]
    return places[order], np.array([turn, least, most]).T[first], bounds[first]


def parts_of(menu: Menu, pick: Array, pricing: Pricing) -> Iterator[tuple[Rank, Part]]:
    """Split a menu less one pick, and yield the parts by their bounds, the best first."""
    places, parts, gains = _split(menu, pick, pricing)
    size = places.nbytes + len(gains) * (24 + pricing.each) + 24 * len(pick)
    menu.run.keep(size, "the list of alternatives", "ask for fewer alternatives")
    weight, profit = menu.model.totals(menu.counts(pick))
    surplus = profit * pricing.tread - weight * pricing.rise
    for (turn, least, most), gain in zip(parts, gains, strict=True):
        part = Part(menu, pick, places[:turn], places[turn], least, most)
        yield max(pricing.rank(surplus + int(gain)), (-profit, weight)), part


def _by_parts(search: OwnSearch, capacity: int, floor: int | None) -> Iterator[Array]:
    run, serial, pricing = search.run, count(), None
    heap: list[
        tuple[Rank, bool, int, Part | Menu, Array | Iterator[tuple[Rank, Part]]]
    ] = []

    def solved(menu: Menu) -> None:
        if (pick := OwnSearch(menu).best_pick(capacity)) is not None:
            weight, profit = menu.model.totals(menu.counts(pick))
            lean = replace(menu)  # without what the solve has cached
            heapq.heappush(heap, ((-profit, weight), False, next(serial), lean, pick))

    def waiting(parts: Iterator[tuple[Rank, Part]]) -> None:
        for rank, part in islice(parts, 1):
            heapq.heappush(heap, (rank, True, next(serial), part, parts))

    solved(search.menu)
    while heap and (floor is None or -heap[0][0][0] >= floor):
        _, _, _, first, rest = heapq.heappop(heap)
        if isinstance(first, Part) and isinstance(rest, Iterator):
            with run.holding((len(heap) + 3) * len(first.pick) * 24):
                solved(first.opened())
            waiting(rest)
        elif isinstance(first, Menu) and isinstance(rest, np.ndarray):
            yield first.counts(rest)
            pricing = pricing or Pricing(search.menu, capacity)
            waiting(parts_of(first, rest, pricing))


def ranked(search: Search, capacity: int, floor: int | None = None) -> Iterator[Array]:
    """Yield the copies of each selection that fits, down to the profit `floor`."""
    if isinstance(search, OwnSearch):
        yield from _by_parts(search, capacity, floor)
        return
    found: list[Array] = []  # CP-SAT is simply told to avoid these.
    step = (
        partial(search.best, capacity)
        if floor is None
        else partial(search.lightest, capacity, floor)
    )
    while (counts := step(found)) is not None:
        yield counts
        found.append(counts)
