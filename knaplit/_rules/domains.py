# From book/source/rules/domains.ipynb (c1c8acc0). Edited? `make untangle`.
"""Free items and lists of options, restated for our own engine."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np

from knaplit._engine.multiple_choice.hulls import Choices, Hulls, fronts
from knaplit._engine.problem import Point
from knaplit._engine.ranking import bundles_in, split_copies
from knaplit._engine.runtime.run import Run
from knaplit._items import Items
from knaplit._numbers.exact import Array, Column, dot
from knaplit._rules.clusters import Cluster, Option, clusters_of, options_of
from knaplit._rules.model import Model
from knaplit._rules.picks import Picks

Scored: TypeAlias = list[tuple[int, int, Option]]  # weight, minus the profit, option


class Listed(NamedTuple):
    """The options of all clusters. Those of a cluster ascend in weight, richest first."""

    weights: Array
    profits: Array
    members: list[Option]
    clusters: list[Cluster]


class FreeItems(NamedTuple):
    """A first pick, and the free items that can move from it to gain weight and profit."""

    start: Array
    movable: Array
    signs: Array
    spans: Array


class MultipleChoice(NamedTuple):
    """The engine's choices. Option o adds `steps[o]` at `places[o]` to `start`."""

    hulls: Hulls
    origin: Point  # the totals of the lightest pick
    start: Array
    places: Array
    steps: Array

    def inside(self, capacity: int) -> int:
        """Turn a capacity into the engine's, at most the total weight."""
        return min(capacity - self.origin[0], self.hulls.total_weight)

    def bound(self, capacity: int) -> int:
        """Return the bound that the hulls put on the profit. Something must fit."""
        return self.origin[1] + self.hulls.greedy.bound(self.inside(capacity))

    def picks(self, base: Array, rows: Array, options: Array) -> Picks:
        """Describe the picks in which these options replace those of `base`."""
        pick = self.start.copy()
        np.add.at(pick, self.places[base], self.steps[base])
        replaced = base[self.hulls.choices.starts.searchsorted(options, "right") - 1]
        steps = self.steps[options] - self.steps[replaced]
        return Picks(pick, rows, self.places[options], steps).tidy()

    def pick(self, base: Array, options: Array) -> Array:
        """Return the one pick in which these options replace those of `base`."""
        pick, _, places, steps = self.picks(base, np.zeros_like(options), options)
        pick[places] += steps
        return pick


@dataclass(frozen=True)
class Domains:
    """The picks between `lower` and `upper`. An item of a cluster has the entry 0."""

    model: Model
    listed: Listed
    lower: Array
    upper: Array
    run: Run

    def narrowed(self, place: int, least: int, most: int) -> "Domains":
        """Give one entry another range."""
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[place], upper[place] = least, most
        return replace(self, lower=lower, upper=upper)

    def counts(self, pick: Array) -> Array:
        """Return the copies of each item in a pick."""
        size, members = len(self.model.weights), self.listed.members
        counts = pick[:size].copy()
        if pairs := [pair for option in pick[size:].tolist() for pair in members[option]]:
            items, copies = zip(*pairs, strict=True)
            counts[list(items)] = copies
        return counts

    @cached_property
    def free_items(self) -> FreeItems:
        """The free items, as the engine is to see them."""
        weights, profits = self.model[:2]
        start, upper = self.lower.copy(), self.upper[: len(weights)]
        spans = upper - start[: len(weights)]
        full = (weights < 0) | ((weights == 0) & (profits > 0))
        np.copyto(start[: len(weights)], upper, where=full)
        start[len(weights) :] = 0
        trade = np.where(weights < 0, profits < 0, (weights > 0) & (profits > 0))
        movable = (trade & (spans > 0)).nonzero()[0]
        return FreeItems(start, movable, np.where(full[movable], -1, 1), spans[movable])

    def least_weight(self) -> int:
        """Return the weight of the lightest pick."""
        size = len(self.model.weights)
        tied = int(self.listed.weights[self.lower[size:]].sum())
        return tied + dot(self.model.weights, self.free_items.start[:size])

    def ordinary(self) -> tuple[Items, Point]:
        """Return the movable items as ordinary ones, and the totals that they add to."""
        start, movable, signs, spans = self.free_items
        weights, profits = (Column(each[movable] * signs, 0) for each in self.model[:2])
        copies = Column(spans, 0) if spans.max(initial=1) > 1 else None
        items = Items(weights=weights, profits=profits, quantities=copies)
        return items, self.model.totals(start[: len(self.model.weights)])

    @cached_property
    def multiple_choice(self) -> MultipleChoice:
        """The clusters and the bundles of the movable items, ready for a sweep."""
        run, size = self.run, len(self.model.weights)
        start, movable, signs, spans = self.free_items
        count = 2 * int(bundles_in(spans).sum()) + len(self.listed.members)
        run.admit(count, run.each)
        run.keep(count * (24 + 4 * run.each), "the list of options")
        kept, starts = run.call(
            fronts, *self.listed[:2], self.lower[size:], self.upper[size:]
        )
        parts, sizes = split_copies(spans, run)
        owners, moves = movable[parts], signs[parts] * sizes
        lengths, lightest = np.diff(starts), kept[starts[:-1]]

        def options(of_clusters: Array, of_bundles: Array) -> Array:
            pairs = np.zeros(2 * len(of_bundles), of_clusters.dtype)
            pairs[1::2] = of_bundles
            return np.concatenate([of_clusters, pairs])

        columns, origin = [], []
        for tied, free in zip(self.listed[:2], self.model[:2], strict=True):
            above = tied[kept] - tied[lightest].repeat(lengths)
            columns.append(options(above, free[owners] * moves))
            origin.append(int(tied[lightest].sum()) + dot(free, start[:size]))
        starts = np.append(starts, len(kept) + 2 * np.arange(1, len(owners) + 1))
        places = np.append(np.arange(size, len(start)).repeat(lengths), owners.repeat(2))
        hulls = Hulls(Choices(columns[0], columns[1], starts), run)
        return MultipleChoice(
            hulls, (origin[0], origin[1]), start, places, options(kept, moves)
        )


def _scored(
    model: Model, clusters: list[Cluster], run: Run
) -> list[Scored] | Cluster | None:
    """List each cluster's options in order, or return one that has too many, or None."""
    if not clusters:
        return []
    run.keep(100 * len(model.weights), "the list of options")
    least, most, weights, profits = (
        values.tolist() for values in (model.lower, model.upper, *model[:2])
    )
    found = []
    for cluster in clusters:
        if not (options := options_of(cluster, least, most, run)):
            return cluster if options is None else None
        run.keep(sum(300 + 8 * len(option) for option in options), "the list of options")
        scored: Scored = []
        for option in run.watched(options):
            weight = loss = 0
            for i, copies in option:
                weight, loss = weight + weights[i] * copies, loss - profits[i] * copies
            scored.append((weight, loss, option))
        found.append(sorted(scored))
    return found


def domains_of(model: Model, run: Run) -> Domains | Cluster | None:
    """Return the domains, or a cluster that is too large, or None if one has no option."""
    run.keep(48 * len(model.weights) + 250 * len(model.rows), "the list of options")
    clusters = list(clusters_of(model.rows, run))
    with run.holding():
        scored = _scored(model, clusters, run)
    if scored is None or isinstance(scored, Cluster):
        return scored
    found = list(chain.from_iterable(scored))
    members = [option for _, _, option in found]
    run.keep(150 * len(members) + 8 * sum(map(len, members)), "the list of options")
    weights, losses = (
        np.array([at[i] for at in found], model.weights.dtype) for i in (0, 1)
    )
    ends = np.cumsum([0, *map(len, scored)])
    lower, upper = np.append(model.lower, ends[:-1]), np.append(model.upper, ends[1:] - 1)
    tied = [i for cluster in clusters for i in cluster.items]
    lower[tied] = upper[tied] = 0
    return Domains(model, Listed(weights, -losses, members, clusters), lower, upper, run)
