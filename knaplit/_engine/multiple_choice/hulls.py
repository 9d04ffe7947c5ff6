# From book/source/engine/multiple_choice/hulls.ipynb (0223cc7c). Edited? `make untangle`.
"""Clusters of options, of which a selection takes one each, and their convex hulls."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from knaplit._engine.bounds import greedy_of
from knaplit._engine.paper.nu import ORIGIN, merge, shift
from knaplit._engine.problem import Problem, Staircase, size_of, staircase_of
from knaplit._engine.ranking import rank
from knaplit._engine.runtime.compiler import kernel, products_ordered
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._numbers.exact import Array


class Choices(NamedTuple):
    """Cluster g has the options from `starts[g]` to before `starts[g + 1]`."""

    weights: Array
    profits: Array
    starts: Array


@kernel
def fronts(
    weights: Array, profits: Array, first: Array, last: Array
) -> tuple[Array, Array]:
    """List the undominated options of each range, and where each range's share starts.

    A range is sorted by rising weight, and then by falling profit.
    """
    kept, starts = np.empty(len(weights), np.int64), np.zeros(len(first) + 1, np.int64)
    size = 0
    for cluster in range(len(first)):
        for option in range(first[cluster], last[cluster] + 1):
            heartbeat()
            if option == first[cluster] or profits[option] > profits[kept[size - 1]]:
                kept[size] = option
                size += 1
        starts[cluster + 1] = size
    return kept[:size], starts


def nu_over(choices: Choices, lo: int, hi: int, run: Run) -> Staircase:
    """Find the window's points from zero, with one shifted copy for each option."""
    stairs = staircase_of([ORIGIN], choices.weights)
    for cluster, (start, stop) in enumerate(pairwise(choices.starts.tolist())):
        run.reached(cluster, len(choices.starts) - 1)
        old, rest = stairs, slice(start + 1, stop)
        with run.holding(size_of(old, run)):
            for option in Problem(choices.weights[rest], choices.profits[rest]).each():
                stairs = merge(stairs, shift(old, option, hi, run), 0, lambda: ORIGIN, run)
    return stairs.window(lo, hi).copy()


@kernel
def hull_edges(weights: Array, profits: Array, starts: Array) -> Array:
    """Return the lower option, the upper option and the cluster of each edge of the hulls."""
    edges, size = np.empty((3, len(weights)), np.int64), 0
    for cluster in range(len(starts) - 1):
        first = size
        for option in range(starts[cluster] + 1, starts[cluster + 1]):
            heartbeat()
            while size > first:
                a, b = edges[0, size - 1], edges[1, size - 1]
                if not products_ordered(
                    profits[option] - profits[b],
                    weights[b] - weights[a],
                    profits[b] - profits[a],
                    weights[option] - weights[b],
                ):
                    break
                size -= 1
            edges[0, size] = edges[1, size - 1] if size > first else starts[cluster]
            edges[1, size], edges[2, size] = option, cluster
            size += 1
    return edges[:, :size]


class Hulls:
    """The edges of all hulls, by falling efficiency."""

    def __init__(self, choices: Choices, run: Run) -> None:
        weights, profits, _ = self.choices = choices
        low, high, clusters = run.call(hull_edges, *choices)
        edges = Problem(weights[high] - weights[low], profits[high] - profits[low])
        ranked = rank(edges, run)
        self.greedy = greedy_of(ranked, run)
        self.tops, self.clusters = high[ranked.order], clusters[ranked.order]
        self.total_weight = self.greedy.point(-1)[0]

    def options(self, break_item: int) -> Array:
        """Return each cluster's option after so many edges."""
        options = self.choices.starts[:-1].copy()
        np.maximum.at(options, self.clusters[:break_item], self.tops[:break_item])
        return options
