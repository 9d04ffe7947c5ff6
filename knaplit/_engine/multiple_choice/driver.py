# From book/source/engine/multiple_choice/driver.ipynb (8c96cec2). Edited? `make untangle`.
"""The sweep over clusters of options."""

from collections.abc import Iterator

import numpy as np

from knaplit._engine.bounds import (
    Core,
    Guide,
    Line,
    corners_of,
    count_upto,
    guide_for,
    item_at,
    on_or_above,
)
from knaplit._engine.multiple_choice.back_pointers import (
    compacted,
    histories,
    merge_linked,
    prune_linked,
)
from knaplit._engine.multiple_choice.hulls import Choices, Hulls
from knaplit._engine.problem import Point, Staircase
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._engine.wide.tiles import in_tiles
from knaplit._numbers.exact import Array


@kernel
def next_option(
    choices: Choices, option: int, cluster: int, base: int, guide: Guide
) -> int:
    """Return the cluster's first useful option from this one on, or -1."""
    weights, profits, starts = choices
    for other in range(option, starts[cluster + 1]):
        heartbeat()
        move_w, move_p = weights[other] - weights[base], profits[other] - profits[base]
        if other != base and on_or_above(guide.useful, move_w, move_p):
            return other
    return -1


@kernel
def next_cluster(
    choices: Choices, break_item: int, clusters: Array, base: Array, seen: Array,
    turn: int, guide: Guide,
) -> tuple[int, int]:  # fmt: skip
    """Return the next turn that brings a useful option, and that option or -1."""
    while turn < 2 * max(break_item, len(clusters) - break_item):
        edge = item_at(break_item, turn)
        if 0 <= edge < len(clusters) and not seen[clusters[edge]]:
            cluster = clusters[edge]
            seen[cluster] = True
            first = choices.starts[cluster]
            option = next_option(choices, first, cluster, base[cluster], guide)
            if option >= 0:
                return turn, option
        turn += 1
    return turn, -1


@kernel
def play_clusters(
    store: Array, pointers: Array, cursor: Array, choices: Choices, core: Core,
    clusters: Array, base: Array, seen: Array, window: Point, tangent: Line, fuel: int,
) -> tuple[int, int]:  # fmt: skip
    """Merge cluster after cluster. Return the work, and 1 if the window is complete."""
    turn, option, old, size, merged, held, written = cursor
    (lo, hi), work, over = window, 0, 0
    while work < fuel:
        states = store[old]
        first, last = count_upto(states[0], size, lo) - 1, count_upto(states[0], size, hi)
        corner_w, corner_p = corners_of(states[0, first:last], states[1, first:last], hi)
        guide = guide_for(corner_w, corner_p, core, turn, tangent, (states[0, first], hi))
        if option < 0:
            size, alive = prune_linked(states, size, guide)
            merged, held = old, size
            if alive and on_or_above(guide.useful, 0, 0):
                turn, option = next_cluster(
                    choices, core.break_item, clusters, base, seen, turn, guide
                )
            if option < 0:
                over = 1
                break
        cluster = clusters[item_at(core.break_item, turn)]
        while option >= 0 and work < fuel and size + held <= store.shape[2]:
            if 0 < len(pointers) < written + size:
                break
            new = (old + 1) % 3 if merged == old else 3 - old - merged
            move_w = choices.weights[option] - choices.weights[base[cluster]]
            move_p = choices.profits[option] - choices.profits[base[cluster]]
            work += size + held
            held, written = merge_linked(
                states, size, (move_w, move_p), option, guide,
                store[merged], held, store[new], pointers, written,
            )  # fmt: skip
            merged = new
            option = next_option(choices, option + 1, cluster, base[cluster], guide)
        if option >= 0:
            break
        old, size, turn = merged, held, turn + 1
    for place, value in enumerate((turn, option, old, size, merged, held, written)):
        cursor[place] = value
    return int(work), over


class ChoiceSweep:
    """One pass over a window that ends at or below the total weight."""

    def __init__(
        self, hulls: Hulls, lo: int, hi: int, run: Run, *, with_items: bool
    ) -> None:
        self.hulls, self.window, self.run, greedy = hulls, (lo, hi), run, hulls.greedy
        self.core, self.tangent = greedy.core(lo), greedy.tangent((lo + hi) // 2)
        self.base = hulls.options(self.core.break_item)
        self.store = np.empty((3, 3, run.plan.cluster_room), greedy.weights.dtype)
        self.store[0, :, 0] = *greedy.point(self.core.break_item), -1
        self.pointers = np.empty((4 * run.plan.cluster_room * with_items, 2), np.int64)
        self.cursor = np.array([0, -1, 0, 1, 0, 1, 0])
        self.spread = 0  # the largest distance between two states so far
        self.lead = np.zeros(0, np.int64)  # the options of the best state at the last pause

    def _lists(self) -> dict[int, Array]:
        """Return the one or two lists that are in use, by their places in the store."""
        old, size, merged, held = self.cursor[2:6].tolist()
        return {old: self.store[old, :, :size], merged: self.store[merged, :, :held]}

    def _reserve(self, states: int, pointers: int) -> None:
        """Announce a new store, or new pointers, beside those that we have."""
        size = (self.store.size + 9 * states) * self.run.each + 24 * (
            len(self.pointers) + pointers
        )
        self.run.reserve(size, "the list of states")

    def _make_room(self) -> None:
        size, held, written = self.cursor[[3, 5, 6]].tolist()
        if size + held > self.store.shape[2]:
            self._reserve(room := 3 * (size + held) // 2, 0)
            store = np.empty((3, 3, room), self.store.dtype)
            for place, states in self._lists().items():
                store[place, :, : states.shape[1]] = states
            self.store = store
        if 0 < len(self.pointers) < written + size:
            places = np.zeros(written + 1, np.int64)  # The last is for the pointer -1.
            for states in self._lists().values():
                places[states[2].astype(np.int64)] = 1
            self.cursor[6] = written = self.run.call(compacted, self.pointers, places[:-1])
            places[-1] = -1
            for states in self._lists().values():
                states[2] = places[states[2].astype(np.int64)]
            if (room := 4 * (written + size)) > 2 * len(self.pointers):
                self._reserve(0, room)
                pointers = np.empty((room, 2), np.int64)
                pointers[:written] = self.pointers[:written]
                self.pointers = pointers

    def states(self) -> Staircase:
        """Return the states before the current cluster. They include the best staircase."""
        return Staircase(*self.store[self.cursor[2], :2, : self.cursor[3]])

    def behind(self, places: Array) -> tuple[Array, Array]:
        """Return the `histories` of the states at these places."""
        return histories(
            self.pointers, self.store[self.cursor[2], 2, places].astype(np.int64)
        )

    def finish(self, longest: float = np.inf) -> bool:
        """Play all turns. Give up, and return False, if a list passes `longest` states."""
        run, hulls, (lo, hi) = self.run, self.hulls, self.window
        seen, over = np.zeros(len(self.base), bool), 0
        run.counts.solves += 1
        while not over and self.cursor[5] <= longest:
            self._make_room()
            work, over = run.resume(
                play_clusters, self.store, self.pointers, self.cursor, hulls.choices, self.core,
                hulls.clusters, self.base, seen, self.window, self.tangent,
            )  # fmt: skip
            run.did(work, self.cursor[5])
            weights = self.states().weights
            self.spread = max(self.spread, int(weights[-1] - weights[0]))
            run.reached(self.cursor[0], self.core.turns())
            if lo == hi and len(self.pointers):
                self.lead = self.behind(np.array([self.states().upto(hi) - 1]))[1]
        return bool(over)


def sweep_over(hulls: Hulls, lo: int, hi: int, run: Run) -> Staircase:
    """Find the points of a window that ends at or below the total weight."""

    def tile(start: int, stop: int) -> tuple[Staircase, int]:
        sweep = ChoiceSweep(hulls, start, stop, run, with_items=False)
        sweep.finish()
        return sweep.states().window(start, stop).copy(), sweep.spread

    return in_tiles(hulls.greedy, lo, hi, run, tile)


def tiles_of(hulls: Hulls, capacities: Array, run: Run) -> Iterator[slice]:
    """Cut ascending capacities, none above the total weight, into runs for one sweep each."""
    start = 0
    while start < len(capacities):
        reach = hulls.greedy.reach(int(capacities[start]), run.plan.first_tile)
        stop = int(capacities.searchsorted(reach, "right"))
        yield slice(start, stop)
        start = stop
