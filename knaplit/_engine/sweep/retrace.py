# From book/source/engine/sweep/retrace.ipynb (81983be3). Edited? `make untangle`.
"""From a point back to the items of its packing."""

from functools import partial
from typing import NamedTuple

import numpy as np

from knaplit._engine.bounds import item_at, move_at
from knaplit._engine.problem import Point, Staircase, staircase_of
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run
from knaplit._engine.sweep.forms import States, or_in_lists, with_room
from knaplit._engine.sweep.incumbent import Lead, Trail
from knaplit._engine.sweep.list_states import StateList, holds, merge_move, prune
from knaplit._engine.sweep.rounds import Round, Search, guide_at
from knaplit._engine.sweep.word_states import WordList
from knaplit._numbers.exact import Array, stretched

WIDTH = 1024  # the room of each stored list
DOUBLING = 2**15  # A few lists may have this much, if they then cannot run out.


@kernel
def walk_back(lists: Array, size: int, turn: int, search: Search, moved: Array) -> bool:
    """Play turns from lists[0], storing each list, and mark the moves that reach the goal.

    Return False, with nothing marked, if the lists run out of room.
    """
    core, weight, profit, level = search.core, search.hi, search.goal, 0
    pointers = np.empty((2, len(lists)), np.int64)
    while not holds(lists[level], size, weight, profit):
        guide, turn = guide_at(lists[level, 0], lists[level, 1], search, turn)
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


class Moves(NamedTuple):
    """Moves by rising turn. `steps` has a line of weights and one of profits."""

    turns: Array
    items: Array
    steps: Array
    losses: Array  # against the tangent, times its dx

    def only(self, which: Array | slice) -> "Moves":
        """Keep some of the moves."""
        return Moves(*(each[..., which] for each in self))


class Replay:
    """Play the turns of a trail again, and mark in `moved` the items that lead to its end."""

    def __init__(self, trail: Trail, run: Run) -> None:
        self.core, self.run, self.tangent = trail.core, run, trail.core.tangent(trail.start)
        self.stop, self.moved = trail.stop, np.zeros(len(trail.core.weights), dtype=bool)
        few, long = run.plan.tried_moves, self.core.weights.dtype.hasobject
        self.few = (few + 1) // 2 if long else few

    def _search(self, stop: int, target: Point) -> Search:
        return Search(self.core, self.tangent, target[0], target[0], stop, target[1])

    def in_one_go(self, states: Staircase, start: int, stop: int, target: Point) -> bool:
        """Try to store every list from these states on."""
        run, size = self.run, len(states.weights)
        levels = min(run.plan.stored_lists, stop - start + 1, len(self.moved) + 1)
        room = size << levels if size << levels <= DOUBLING else WIDTH
        if 2 * size > room or not run.fits(2 * levels * room * run.each):
            return False
        lists = np.empty((levels, 2, room), self.core.weights.dtype)
        lists[0, 0, :size], lists[0, 1, :size] = states
        search = self._search(stop, target)
        return run.call(walk_back, lists, size, start, search, self.moved)

    def moves(self) -> Moves:
        """List the moves of the trail's turns."""
        (weights, profits, first), run = self.core, self.run
        played, (_, _, dx, dy) = self.core.played(self.stop), self.tangent
        items = np.arange(*played.indices(len(weights)))
        turns = np.where(items < first, 2 * (first - items) - 1, 2 * (items - first))
        order = turns.argsort(kind="stable")
        items, signs = items[order], np.where(items < first, -1, 1)[order]
        steps = np.array([weights[items], profits[items]]) * signs
        run.check()
        losses = stretched(steps[0], dy) - stretched(steps[1], dx)
        return Moves(turns[order], items, steps, losses)

    def _tried(self, states: States, moves: Moves, target: Point) -> None:
        """Undo every subset of the moves, and mark one that leads back to a state."""
        origins = np.empty((2, 2 ** len(moves.items)), moves.steps.dtype)
        origins[:, 0] = target
        for k, step in enumerate(moves.steps.T[:, :, None]):
            np.subtract(origins[:, : 2**k], step, out=origins[:, 2**k : 2 ** (k + 1)])
        held = states.profits_at(origins[0]) >= np.maximum(origins[1], 0)
        subset = held.nonzero()[0][0]
        self.moved[moves.items] = subset >> np.arange(len(moves.items)) & 1

    def _carried(self, states: States, turn: int, stop: int, target: Point) -> States:
        """Play turns on a copy of saved states, keeping those that can reach the target."""
        (weight, profit), quota = target, self.run.plan.least_round
        while turn < stop and states.profit_at(weight) < profit:
            states = with_room(states, move_at(self.core, turn))  # Saved ones have none.
            turn, _ = states.play(turn, self._search(stop, target), Round(quota, quota))
        return states.saved()

    def by_halves(self, saved: States, moves: Moves, target: Point) -> None:
        """Mark some of the moves that take one of the saved states to the target."""
        run, (w, p, dx, dy) = self.run, self.tangent
        weight, profit = target = target[0], max(target[1], 0)
        if saved.profit_at(weight) >= profit:
            return
        moves = moves.only(moves.losses <= dy * (weight - w) - dx * (profit - p))
        start, stop = int(moves.turns[0]), int(moves.turns[-1]) + 1
        short = type(saved) is StateList and stop - start < run.plan.stored_lists
        if short and self.in_one_go(saved.staircase(), start, stop, target):
            return
        if len(moves.turns) <= self.few:
            self._tried(saved, moves, target)
            return
        half = len(moves.turns) // 2
        middle, later = int(moves.turns[half]), moves.only(slice(half, None))
        with run.holding(saved.nbytes):
            self.by_halves(self._carried(saved, start, middle, target), later, target)
        made = later.steps[:, self.moved[later.items]].sum(1).tolist()
        self.by_halves(saved, moves.only(slice(half)), (weight - made[0], profit - made[1]))


def _moved(trail: Trail, run: Run) -> Array:
    replay, first = Replay(trail, run), staircase_of([trail.start], trail.core.weights)
    if (words := trail.words) or not replay.in_one_go(first, 0, trail.stop, trail.end):
        states = WordList(first, words, run) if words else StateList(first, run)
        replay.by_halves(states.saved(), replay.moves(), trail.end)
    return replay.moved


def items_of(lead: Lead, size: int, run: Run) -> Array:
    """Return a mask of the ranked items of a packing that dominates the lead's point."""
    packed = np.zeros(size, dtype=bool)
    packed[lead.packed] = True
    for trail in lead.trails:
        job, in_words = partial(_moved, trail, run), partial(bool, trail.words)
        packed[trail.places] ^= or_in_lists(job, in_words, run)
    return packed
