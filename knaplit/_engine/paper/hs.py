# From book/source/engine/paper/hs.ipynb (7c92fc2d). Edited? `make untangle`.
"""Horowitz-Sahni for one capacity, and the inverse knapsack for one profit."""

from typing import NamedTuple

import numpy as np

from knaplit._engine.problem import Point
from knaplit._engine.ranking import Ranked
from knaplit._engine.runtime.compiler import kernel, products_ordered
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._numbers.exact import Array


@kernel
def greedy(weights: Array, profits: Array, start: int, room: int) -> tuple[int, int, int]:
    """Pack items from `start` until one does not fit. Return it, the room left and the gain."""
    critical, gain = start, 0
    while critical < len(weights) and weights[critical] <= room:
        heartbeat()
        room -= weights[critical]
        gain += profits[critical]
        critical += 1
    return critical, room, gain


@kernel
def bound_reaches(
    weights: Array, profits: Array, critical: int, room: int, missing: int
) -> bool:
    """Tell whether a fraction of the critical item, filling `room`, is worth `missing`."""
    if critical == len(weights):
        return missing <= 0
    return products_ordered(profits[critical], room, missing, weights[critical])


NEXT, DEPTH, ROOM, PROFIT, BEST, BEST_ROOM, BEST_DEPTH = range(7)


@kernel
def search(
    state: Array, weights: Array, profits: Array, path: Array, best_path: Array, fuel: int
) -> tuple[int, bool]:
    """Visit nodes until the fuel is gone. Return their number, and whether all are done."""
    item, depth, room, profit = state[NEXT], state[DEPTH], state[ROOM], state[PROFIT]
    nodes = 0
    while fuel > 0:
        critical, left, gain = greedy(weights, profits, item, room)
        nodes += 1
        fuel -= 1 + critical - item
        if bound_reaches(weights, profits, critical, left, state[BEST] + 1 - profit - gain):
            for packed in range(item, critical):  # the forward move
                path[depth] = packed
                depth += 1
            item, room, profit = critical + 1, left, profit + gain
            if item < len(weights):
                continue
            if profit > state[BEST]:
                state[BEST], state[BEST_ROOM], state[BEST_DEPTH] = profit, room, depth
                for level in range(depth):
                    best_path[level] = path[level]
                fuel -= depth
        if depth == 0:
            return nodes, True
        depth -= 1  # the backtrack
        last = path[depth]
        item, room, profit = last + 1, room + weights[last], profit - profits[last]
    state[NEXT], state[DEPTH], state[ROOM], state[PROFIT] = item, depth, room, profit
    return nodes, False


class Packing(NamedTuple):
    """A set of items, by their places in the problem, with its totals."""

    weight: int
    profit: int
    chosen: Array

    @property
    def point(self) -> Point:
        """The totals as (weight, profit)."""
        return self.weight, self.profit


def hs(items: Ranked, capacity: int, run: Run) -> Packing:
    """Return H(capacity): the first packing of the best profit that the search meets."""
    weights, profits, order = items
    capacity = min(capacity, int(weights.sum()))
    state = np.zeros(7, dtype=weights.dtype)
    state[ROOM] = state[BEST_ROOM] = capacity
    path, best_path = np.empty((2, len(weights)), dtype=np.int64)
    run.counts.solves += 1
    finished = False
    while not finished:
        nodes, finished = run.resume(search, state, weights, profits, path, best_path)
        run.counts.nodes += nodes
    chosen = order[best_path[: state[BEST_DEPTH]]]
    return Packing(capacity - int(state[BEST_ROOM]), int(state[BEST]), chosen)


def swapped(items: Ranked) -> Ranked:
    """Exchange weights and profits, which reverses the order of efficiency."""
    return Ranked(
        *(array[::-1].copy() for array in (items.profits, items.weights, items.order))
    )


def inverse(items: Ranked, target: int, run: Run) -> Packing:
    """Return a lightest packing whose profit is at least `target`. There must be one."""
    all_weight, all_profit = int(items.weights.sum()), int(items.profits.sum())
    left_out = hs(swapped(items), all_profit - target, run)
    keep = np.ones(len(items.order), dtype=bool)
    keep[left_out.chosen] = False
    return Packing(
        all_weight - left_out.profit, all_profit - left_out.weight, np.flatnonzero(keep)
    )
