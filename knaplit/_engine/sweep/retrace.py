# From book/source/engine/sweep/retrace.ipynb (a8c86f03). Edited? `make untangle`.
"""From a point back to the items of its packing."""

import numpy as np

from knaplit._engine.bounds import (
    Core,
    Line,
    count_upto,
    guide_for,
    item_at,
    move_at,
    next_useful,
)
from knaplit._engine.problem import Point, Staircase, staircase_of
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run
from knaplit._engine.sweep.cardinality import NO_BOUND
from knaplit._engine.sweep.incumbent import Lead, Trail
from knaplit._engine.sweep.list_states import StateList, merge_move, prune
from knaplit._engine.sweep.rounds import Round, Search
from knaplit._engine.sweep.table_states import States, with_room
from knaplit._engine.sweep.word_states import WordList
from knaplit._numbers.exact import Array

WIDTH = 1024  # the room of each stored list
DOUBLING = 2**15  # A few lists may have this much, if they then cannot run out.


@kernel
def holds(states: Array, size: int, weight: int, profit: int) -> bool:
    """Tell whether one of the states dominates this point."""
    place = count_upto(states[0], size, weight) - 1
    return place >= 0 and bool(states[1, place] >= profit)


@kernel
def walk_back(
    lists: Array,
    size: int,
    core: Core,
    turns: Point,
    tangent: Line,
    target: Point,
    moved: Array,
) -> bool:
    """Play turns from lists[0], storing each list, and mark the moves that reach the target.

    Return False, with nothing marked, if the lists run out of room.
    """
    (turn, stop), (weight, profit), level = turns, target, 0
    corner, pointers = np.empty((2, 1), lists.dtype), np.empty((2, len(lists)), np.int64)
    corner[0, 0], corner[1, 0] = weight, profit
    while not holds(lists[level], size, weight, profit):
        guide = guide_for(corner[0], corner[1], core, turn, tangent, (weight, weight))
        turn = next_useful(core, turn, stop, guide)
        size = prune(lists[level], size, guide)
        if level + 1 == len(lists) or 2 * size > lists.shape[2]:
            return False
        pointers[0, level], pointers[1, level] = size, turn
        size = merge_move(lists[level], size, move_at(core, turn), guide, lists[level + 1])
        level, turn = level + 1, turn + 1
    for back in range(level - 1, -1, -1):
        if not holds(lists[back], pointers[0, back], weight, profit):
            move_w, move_p = move_at(core, pointers[1, back])
            weight, profit = weight - move_w, profit - move_p
            moved[item_at(core.break_item, pointers[1, back])] = True
    return True


class Replay:
    """Play the turns of a trail again, and mark in `moved` the items that lead to its end."""

    def __init__(self, trail: Trail, run: Run) -> None:
        self.core, self.run, self.tangent = trail.core, run, trail.core.tangent(trail.start)
        self.moved = np.zeros(len(trail.core.weights), dtype=bool)

    def in_one_go(self, states: Staircase, start: int, stop: int, target: Point) -> bool:
        """Try to store every list from these states on."""
        run, size = self.run, len(states.weights)
        levels = min(run.plan.stored_lists, stop - start + 1, len(self.moved) + 1)
        room = size << levels if size << levels <= DOUBLING else WIDTH
        if 2 * size > room or not run.fits(2 * levels * room * run.each):
            return False
        lists = np.empty((levels, 2, room), self.core.weights.dtype)
        lists[0, 0, :size], lists[0, 1, :size] = states
        args = self.core, (start, stop), self.tangent, target, self.moved
        return run.call(walk_back, lists, size, *args)

    def _carried(self, states: States, turn: int, stop: int, target: Point) -> States:
        """Play turns on a copy of the states, keeping only those that can reach the target."""
        (weight, profit), states, quota = target, states.copy(), self.run.plan.least_round
        search = Search(self.core, self.tangent, weight, weight, stop, profit)
        while turn < stop and states.profit_at(weight) < profit:
            states = with_room(states, move_at(self.core, turn))
            turn, _ = states.play(turn, search, NO_BOUND, Round(quota, quota))
        if isinstance(states, StateList):  # They wait while the later turns are retraced.
            states.shed_room()
        return states

    def by_halves(self, states: States, start: int, stop: int, target: Point) -> None:
        """Mark moves of the turns [start, stop) that take one of the states to the target."""
        core, weight, profit = self.core, target[0], max(target[1], 0)
        target = weight, profit  # Later moves may have brought more than was asked for.
        if states.profit_at(weight) >= profit:
            return
        if stop - start == 1:
            self.moved[item_at(core.break_item, start)] = True
            return
        short = type(states) is StateList and stop - start < self.run.plan.stored_lists
        if short and self.in_one_go(states.staircase(), start, stop, target):
            return
        middle, before = (start + stop) // 2, self.moved.copy()
        with self.run.holding(states.nbytes + len(before)):
            self.by_halves(
                self._carried(states, start, middle, target), middle, stop, target
            )
        for item in (self.moved & ~before).nonzero()[0].tolist():
            sign = 1 if item >= core.break_item else -1
            weight -= sign * int(core.weights[item])
            profit -= sign * int(core.profits[item])
        self.by_halves(states, start, middle, (weight, profit))


def items_of(lead: Lead, size: int, run: Run) -> Array:
    """Return a mask of the ranked items of a packing that dominates the lead's point."""
    packed = lead.first_packing(size)
    for trail in lead.trails:
        replay, first = Replay(trail, run), staircase_of([trail.start], trail.core.weights)
        if trail.words is not None:
            replay.by_halves(
                WordList(trail.start, trail.words, run), 0, trail.stop, trail.end
            )
        elif not replay.in_one_go(first, 0, trail.stop, trail.end):
            replay.by_halves(StateList(first, run), 0, trail.stop, trail.end)
        if trail.places is None:
            packed ^= replay.moved
        else:
            packed[trail.places] ^= replay.moved
    return packed
