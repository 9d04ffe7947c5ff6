# From book/source/engine/sweep/list_states.ipynb (e1c9a14a). Edited? `make untangle`.
"""The sweep's states as a list, while they lie far apart."""

import copy
from typing import Any, Self

import numpy as np

from knaplit._engine.bounds import Guide, count_upto, move_at, next_useful, promising
from knaplit._engine.problem import Point, Staircase
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, heartbeat
from knaplit._engine.sweep.rounds import Round, Search, guide_at
from knaplit._numbers.exact import Array


@kernel
def holds(states: Array | Staircase, size: int, weight: int, profit: int) -> bool:
    """Tell whether one of the states dominates this point."""
    place = count_upto(states[0], size, weight) - 1
    return place >= 0 and bool(states[1][place] >= profit)


@kernel
def prune(states: Array, size: int, guide: Guide) -> int:
    """Keep the best staircase and the promising states. Return their number."""
    kept = 0
    for i in range(size):
        heartbeat()
        weight, profit = states[0, i], states[1, i]
        if guide.keep_from <= weight <= guide.keep_to or promising(guide, weight, profit):
            states[0, kept], states[1, kept] = weight, profit
            kept += 1
    return kept


@kernel
def merge_move(old: Array, size: int, move: Point, guide: Guide, new: Array) -> int:
    """Merge the states with those of their moved copies that are promising. Count them."""
    o, kept, best = 0, 0, -1
    move_w, move_p = move
    for m in range(size):
        heartbeat()
        weight, profit = old[0, m] + move_w, old[1, m] + move_p
        if not promising(guide, weight, profit):
            continue
        while o < size and old[0, o] <= weight:
            heartbeat()
            if old[1, o] > best:
                best = old[1, o]
                new[0, kept], new[1, kept] = old[0, o], best
                kept += 1
            o += 1
        if profit > best:
            if kept > 0 and new[0, kept - 1] == weight:
                kept -= 1
            best = profit
            new[0, kept], new[1, kept] = weight, profit
            kept += 1
    for rest in range(o, size):
        heartbeat()
        if old[1, rest] > best:
            new[0, kept], new[1, kept] = old[0, rest], old[1, rest]
            kept += 1
    return kept


@kernel
def play_list(
    store: Array, side: int, size: int, turn: int, search: Search, round_: Round
) -> tuple[int, int, int, int, int]:
    """Play turns until the quota or the room in `store` is used up, or none is useful.

    Return the side and size of the list, the next turn, that after the last move, and the work.
    """
    core, _, lo, hi, stop, _, _ = search
    played = work = 0
    while work < round_.quota and turn < stop:
        first = max(count_upto(store[side, 0], size, lo) - 1, 0)
        last = count_upto(store[side, 0], size, hi)
        best_w, best_p = store[side, 0, first:last], store[side, 1, first:last]
        guide, turn = guide_at(best_w, best_p, search, turn)
        if turn == stop:
            break
        size = prune(store[side], size, guide)
        if 2 * size >= store.shape[2]:
            break
        until = min(work + round_.pace + 8 * (last - first), round_.quota)
        while work < until and turn < stop and 2 * size < store.shape[2]:
            work += 2 * size
            size = merge_move(
                store[side], size, move_at(core, turn), guide, store[1 - side]
            )
            side, played = 1 - side, turn + 1
            turn = next_useful(core, played, stop, guide)
    return int(side), int(size), turn, played, int(work)


class StateList:
    """States as the columns of two buffers, which take turns as source and target."""

    def __init__(self, rows: Any, run: Run, beside: int = 0, room: int = 1024) -> None:
        self.run, self.size, self.side, dtype = run, len(rows[0]), 0, rows[0].dtype
        self.each: int = 2 * (run.each if dtype.hasobject else dtype.itemsize)
        room = max(room, 3 * self.size)
        self.nbytes = 2 * room * self.each
        # As many places again go to the old list, and later to the corners and the answer.
        run.reserve(
            self.nbytes + max(4 * dtype.itemsize * room, beside), "the list of states"
        )
        self.store = np.empty((2, 2, room), dtype)
        self.store[0, 0, : self.size], self.store[0, 1, : self.size] = rows

    def staircase(self) -> Staircase:
        """Return all states."""
        store, side, size = self.store, self.side, self.size
        return Staircase(store[side, 0, :size], store[side, 1, :size])

    def window(self, lo: int, hi: int) -> Staircase:
        """Return the best staircase so far on [lo, hi], in arrays of its own."""
        return self.staircase().window(lo, hi).copy()

    def points(self, lo: int, hi: int) -> int:
        """Count the points of that staircase."""
        stairs = self.staircase()
        return stairs.upto(hi) - stairs.upto(lo) + 1

    def profit_at(self, weight: int) -> int:
        """Return the best profit of a state that weighs at most `weight`, or -1."""
        stairs = self.staircase()
        return int(stairs.profits[place - 1]) if (place := stairs.upto(weight)) else -1

    def profits_at(self, weights: Array) -> Array:
        """Do the same for many weights."""
        stairs = self.staircase()
        places = stairs.weights.astype(weights.dtype).searchsorted(weights, "right")
        return np.where(places, stairs.profits[places - 1].astype(weights.dtype), -1)

    def spread(self) -> int:
        """Return the distance from the lightest state to the heaviest."""
        weights = self.staircase().weights
        return int(weights[-1] - weights[0])

    def has_room(self) -> bool:
        """Tell whether the result of a move fits the buffers."""
        return bool(2 * self.size < self.store.shape[2])

    def stuck(self) -> bool:
        """Tell whether the buffers are full, and larger ones would pass the memory limit."""
        larger = 3 * self.size * (2 * self.each + 4 * self.store.itemsize)
        return not self.has_room() and not self.run.fits(larger)

    def copy(self) -> Self:
        """Return the same states in buffers of their own, with room for a move."""
        twin = copy.copy(self)
        StateList.__init__(twin, self.store[self.side, :, : self.size], self.run)
        return twin

    def saved(self) -> Self:
        """Return a copy without spare places."""
        twin = copy.copy(self)
        twin.nbytes = self.size * self.each
        self.run.reserve(self.nbytes + twin.nbytes, "the list of states")
        twin.store, twin.side = self.store[self.side, None, :, : self.size].copy(), 0
        return twin

    def play(self, turn: int, search: Search, round_: Round) -> Point:
        """Play a round. Return the next turn, and that after the last move or else 0."""
        args = self.store, self.side, self.size, turn, search, round_
        self.side, self.size, turn, played, work = self.run.call(play_list, *args)
        self.run.did(work, self.size)
        return turn, played
