# From book/source/engine/sweep/driver.ipynb (5000a873). Edited? `make untangle`.
"""The sweep: the points of a window in one pass."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from knaplit._engine.bounds import (
    Core,
    Greedy,
    Plan,
    greedy_of,
    named,
    on_or_above,
    plan_round,
)
from knaplit._engine.problem import Problem, Staircase, staircase_of
from knaplit._engine.ranking import Ranked, bundled, rank
from knaplit._engine.runtime.run import Run
from knaplit._engine.sweep.cardinality import Cardinality
from knaplit._engine.sweep.exact_fills import exact_fill
from knaplit._engine.sweep.incumbent import Incumbent, Lead, Trail
from knaplit._engine.sweep.list_states import StateList, States, opening, with_room
from knaplit._engine.sweep.two_lists import TwoLists
from knaplit._errors import LimitError

OPENING = 60_000  # the most work of the opening, in merge steps
ROOM = 2048  # states in its buffers
ROUND = 12_000  # the least work between two looks at the corners, in merge steps
LONGEST_ROUND = 2**24
LONG_LIST = 2**13  # states; a shorter list is never joined by a second
LONGER = 16  # nor is one that is not so many times as long as the answer


def play(
    states: States, core: Core, plan: Plan, stop: int, quota: int, run: Run
) -> tuple[States, int]:
    """Play one round of turns. Return the states and the next turn."""
    guide, turn, move = plan
    if turn == stop:
        return states, stop
    states = with_room(states, move, run)
    return states, states.advance(core, turn, stop, guide, quota, run)


Found = TypeVar("Found")


def if_it_fits(search: Callable[[], Found | None]) -> Found | None:
    """Run a search that the sweep can do without. Return None if it lacks the memory."""
    try:
        return search()
    except LimitError as error:
        if not error._of_memory:
            raise
        return None


class Opening(NamedTuple):
    """The states after the first turns, the number of those turns, and whether that was all."""

    states: Staircase
    turn: int
    over: bool


class Sweep:
    """One pass that starts from the greedy packing at `lo`."""

    def __init__(self, cardinality: Cardinality, lo: int, hi: int) -> None:
        self.incumbent, self.run, greedy = (
            Incumbent(cardinality, lo, hi),
            cardinality.run,
            cardinality.greedy,
        )
        self.lo, self.hi, self.break_item = lo, hi, greedy.break_item(lo)
        self.core = Core(greedy.weights, greedy.profits, self.break_item)
        self.start = greedy.point(self.break_item)
        self.tangent = (
            self.core.tangent(self.start) if lo == hi else greedy.tangent((lo + hi) // 2)
        )
        self.turn, self.stop, self.rounds, self.over = 0, self.core.turns(), 0, False
        self.began, self.next_try = self.run.counts.updates, 4 * LONG_LIST
        self.waiting: list[States] = []
        self.last_resort = True  # Go on in two lists if memory is too short for one.
        self.widest = 0  # the largest spread of weights among the states

    def _opening(self) -> StateList:
        run, (_, _, weights, profits) = self.run, self.incumbent.cardinality.greedy
        here = slice(self.break_item, self.break_item + 1)
        room = min(ROOM * 8 // run.each, 4 << min(self.stop, 12))
        states = StateList(Staircase(weights[here], profits[here]), run, room=room)
        args = self.core, self.stop, (self.lo, self.hi), self.tangent, OPENING
        states.side, states.size, self.turn, work, over = run.call(
            opening, states.store, *args
        )
        self.over = bool(over)
        run.counts.solves += 1
        run.counts.updates += work
        run.held(states.size)
        return states

    def opened(self, played: Opening | None = None) -> Staircase:
        """Play the opening, unless it has been played. Return the best staircase."""
        if played:
            self.turn, self.over = played.turn, played.over
        self.waiting = [StateList(played.states, self.run) if played else self._opening()]
        return self._best(self.waiting[0])

    def _best(self, states: States) -> Staircase:
        """Return the best staircase so far, and note how to get to it."""
        best = states.window(self.lo, self.hi)
        if self.lo == self.hi:
            point = int(best.weights[0]), int(best.profits[0])
            if self.incumbent.wants(point):
                trail = Trail(self.core, None, self.turn, self.start, point)
                self.incumbent.note(Lead(point, self.break_item, [trail]))
        return best

    def _plan(self, best: Staircase) -> Plan | None:
        """Plan the next round, or return None if no corner can be reached."""
        if self.over or self.turn == self.stop:
            return None
        corners = self.incumbent.corners(best)
        if not len(corners.weights):
            return None
        turns, keep = (self.turn, self.stop), (int(best.weights[0]), self.hi)
        found, turn, move = self.run.call(
            plan_round, *corners, self.core, turns, self.tangent, keep
        )
        guide = named(found)
        gap_is_open = on_or_above(guide.useful, 0, 0)
        return (guide, turn, move) if gap_is_open and turn < self.stop else None

    def work(self) -> int:
        """Count the steps that the run has taken since this sweep began."""
        return self.run.counts.updates - self.began

    def _budget(self, states: States, best: Staircase) -> float:
        """Return the work that two lists may try in place of these states."""
        cardinality = self.incumbent.cardinality
        if not isinstance(states, StateList):
            few = len(self.core.weights) <= 48 and cardinality.greedy.point(-1)[0] >= 2**25
            long = states.spread() >= max(2**20, 64 * (self.hi - self.lo))
            return math.inf if few and long and cardinality.line else 0
        tabled = states.dense() and self.run.fits(2 * states.nbytes + 24 * states.spread())
        if states.size < max(LONG_LIST, LONGER * len(best.weights)) or tabled:
            return 0
        single = self.lo == self.hi  # A window may have very many pairs to look at.
        if (single and cardinality.line) or (self.last_resort and states.stuck(self.run)):
            return math.inf
        share = 8 if single or cardinality.line else 1
        return share * self.work() if states.size >= self.next_try else 0

    def _two_lists(self) -> TwoLists:
        places = np.arange(len(self.core.weights))
        return TwoLists(self.incumbent, self.core, places, self.break_item, self.start)

    def finish(self) -> Staircase:
        """Return the window's points."""
        run, incumbent = self.run, self.incumbent
        if not self.waiting:
            self.opened()
        states = self.waiting.pop()
        while True:
            best = self._best(states)
            self.widest = max(self.widest, states.spread())
            if (plan := self._plan(best)) is None:
                return states.lasting(best)
            if not self.rounds and incumbent.cardinality.line:
                with run.holding(states.nbytes):
                    if found := if_it_fits(partial(exact_fill, incumbent, best)):
                        return found
            if budget := self._budget(states, best):
                lists, known = self._two_lists(), incumbent.take(best)
                lists.go_on_from(states.staircase(), self.turn)
                if budget == math.inf:
                    del states, best
                    return lists.finish(known)
                work, self.next_try = self.work(), 16 * lists.halves[0].size
                with run.holding(states.nbytes):
                    found = if_it_fits(partial(lists.finish, known, budget))
                if found and lists.complete:
                    return found
                self.began = run.counts.updates - work
                del lists
            self.rounds += 1
            quota = (ROUND + 3 * len(best.weights)) * (1 + self.rounds // 3)
            del best  # It may be large, and the states are about to grow.
            args = self.core, plan, self.stop, min(quota, LONGEST_ROUND), run
            states, self.turn = play(states, *args)
            run.reached(self.turn, self.stop)

    def finish_in_two_lists(self) -> Staircase:
        """Return the window's points, from two lists that both start as the greedy packing."""
        self.run.counts.solves += 1
        start = staircase_of([self.start], self.core.weights)
        found = exact_fill(self.incumbent, start)
        return found or self._two_lists().finish(self.incumbent.take(start))


def tied_up(items: Ranked, run: Run) -> Greedy:
    """Tie up equal items, and add the running totals."""
    bundles = bundled(items, run)
    return greedy_of(bundles.items if bundles else items, run)


def in_order(problem: Problem, run: Run) -> Greedy:
    """Rank the items, and make them ready for a sweep."""
    return tied_up(rank(problem, run), run)


def sweep_of(greedy: Greedy, lo: int, hi: int, run: Run) -> Sweep:
    """Prepare the sweep of a window, for items that are in order already."""
    hi = min(hi, int(greedy.weight_sums[-1]))
    return Sweep(Cardinality(greedy, run), min(lo, hi), hi)


def two_lists_ranked(greedy: Greedy, lo: int, hi: int, run: Run) -> Staircase:
    """Find the window's points by pairing two lists."""
    return sweep_of(greedy, lo, hi, run).finish_in_two_lists()
