# From book/source/rules/forced.ipynb (bbca010b). Edited? `make untangle`.
"""The best profit with each item, and without it."""

from typing import NamedTuple, TypeAlias

import numpy as np

from knaplit._engine.sorting import ascending
from knaplit._numbers.exact import Array, dot
from knaplit._rules.domains import Domains
from knaplit._rules.general import GeneralSearch
from knaplit._rules.search import Search
from knaplit._rules.sweep_search import SweepSearch

Profits: TypeAlias = list[int | None]


class Probes(NamedTuple):
    """Changes to one entry each, which can be made where it lies in [least, most]."""

    places: Array
    least: Array
    most: Array
    weights: Array
    profits: Array


def _probes(domains: Domains, pick: Array) -> Probes:
    """List a change for each free item that can go in or out, and then each option's."""
    size, listed = len(domains.model.weights), domains.listed
    upper = domains.upper[:size]
    free = ((domains.lower[:size] == 0) & (upper > 0)).nonzero()[0]
    inside, upper = pick[free] > 0, upper[free]
    copies = np.where(inside, -upper, 1)
    tied = np.arange(size, len(pick)).repeat((domains.upper - domains.lower + 1)[size:])
    weights, profits = (
        np.append(of_items[free] * copies, of_options - of_options[pick[tied]])
        for of_items, of_options in zip(domains.model[:2], listed[:2], strict=True)
    )
    least, most = (np.append(end, pick[tied]) for end in (upper * inside, upper - ~inside))
    return Probes(np.append(free, tied), least, most, weights, profits)


def _answers(search: SweepSearch, capacity: int, probes: Probes) -> Array:
    """Return the best profit after each change, or None where nothing fits."""
    domains, order = search.domains, ascending(-probes.weights, search.run, stable=False)
    answers, failed = np.full(len(order), None), dict[int, list[int]]()
    asked = capacity - probes.weights
    for tile in search.tiles(asked[order]):
        some = order[tile.which]
        answers[some] = tile.profits + probes.profits[some]
        values = tile.picks.at(np.arange(len(some)), probes.places[some])
        for j in some[
            (values < probes.least[some]) | (values > probes.most[some])
        ].tolist():
            failed.setdefault(probes.places[j], []).append(j)
    for done, (place, again) in enumerate(failed.items()):
        some, first = np.array(again), again[0]
        narrow = SweepSearch(
            domains.narrowed(place, probes.least[first], probes.most[first])
        )
        answers[some] = None
        with search.run.part(done, done + 1, len(failed)):
            if len(some) > 1:
                for tile in narrow.tiles(asked[some]):
                    answers[some[tile.which]] = (
                        tile.profits + probes.profits[some[tile.which]]
                    )
            elif (counts := narrow.best(int(asked[first]))) is not None:
                answers[first] = dot(domains.model.profits, counts) + int(
                    probes.profits[first]
                )
    return answers


def _by_probes(
    search: SweepSearch, capacity: int, pick: Array, sides: list[Profits]
) -> None:
    domains, size = search.domains, len(search.model.weights)
    count = size + len(domains.listed.members)
    search.run.keep(count * (100 + 8 * search.run.each), "the list of probes")
    probes = _probes(domains, pick)
    capacity = min(capacity, dot(np.abs(domains.model.weights), domains.model.upper))
    answers = _answers(search, capacity, probes).tolist()
    free = probes.places[probes.places < size].tolist()
    for item, profit in zip(free, answers, strict=False):
        sides[not pick[item]][item] = profit
    answers = answers[len(free) :]
    for place, cluster in enumerate(domains.listed.clusters, size):
        search.run.check()
        options = range(domains.lower[place], domains.upper[place] + 1)
        possible = sorted((answers[o], o) for o in options if answers[o] is not None)
        always = set(cluster.items)  # in every better option
        for profit, option in reversed(possible):
            held = {item for item, _ in domains.listed.members[option]}
            for side, items in zip(sides, (always - held, held), strict=True):
                for item in items:
                    side[item] = profit if side[item] is None else side[item]
            always &= held


def _by_solves(
    search: GeneralSearch, capacity: int, best: Array, sides: list[Profits]
) -> None:
    model, run = search.model, search.run
    for item in ((model.lower == 0) & (model.upper > 0)).nonzero()[0].tolist():
        lower, upper, entering = model.lower.copy(), model.upper.copy(), not best[item]
        (lower if entering else upper)[item] = entering
        run.reached(item, len(best))
        forced = GeneralSearch(model._replace(lower=lower, upper=upper), run)
        if (counts := forced.richest(capacity)) is not None:
            sides[entering][item] = dot(model.profits, counts)


def forced(search: Search, capacity: int) -> tuple[Array, list[Profits]] | None:
    """Return the best selection, and the best profits without and with each item."""
    found = (
        search.best_pick(capacity)
        if isinstance(search, SweepSearch)
        else search.best(capacity)
    )
    if found is None:
        return None
    best = search.domains.counts(found) if isinstance(search, SweepSearch) else found
    profit, held = dot(search.model.profits, best), (best > 0).tolist()
    sides = [[profit if each == side else None for each in held] for side in (False, True)]
    if isinstance(search, SweepSearch):
        _by_probes(search, capacity, found, sides)
    else:
        _by_solves(search, capacity, found, sides)
    return best, sides
