# From book/source/engine/sweep/driver.ipynb (032a9ce4). Edited? `make untangle`.
"""The sweep: the points of a window in one pass."""

import math
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from knaplit._engine.bounds import move_at
from knaplit._engine.plan import (
    budget_for_two_lists,
    leaves_two_words,
    round_for,
    table_hands_over,
    takes_two_words,
)
from knaplit._engine.problem import Problem, Staircase, staircase_of
from knaplit._engine.runtime.limits import if_it_fits
from knaplit._engine.runtime.two_words import WORDS
from knaplit._engine.sweep.cardinality import Cardinality
from knaplit._engine.sweep.exact_fills import exact_fill
from knaplit._engine.sweep.forms import States, or_in_lists, suits_a_table, with_room
from knaplit._engine.sweep.incumbent import Incumbent, Lead, Trail
from knaplit._engine.sweep.list_states import StateList
from knaplit._engine.sweep.rounds import Round, Search
from knaplit._engine.sweep.table_states import StateTable
from knaplit._engine.sweep.two_lists import TwoLists
from knaplit._engine.sweep.word_states import WordList, WordTable, in_words

OPENING_PACE = 32  # steps; the first moves improve the staircase most


class Sweeper(Cardinality):
    """What all sweeps over the same ranked items share: their totals by count, and words."""

    @cached_property
    def words(self) -> Problem | None:
        """The items in two words, for as long as the sweeps are to use those."""
        greedy, run = self.greedy, self.run
        if greedy.weights.dtype.hasobject and takes_two_words(
            run.plan, max(greedy.point(-1))
        ):
            run.reserve(32 * len(greedy.weights), "the sorted list of items")
            return Problem(*(run.mapped(in_words, WORDS, row) for row in greedy[:2]))
        return None


class Opening(NamedTuple):
    """The states after the first turns, the next turn, and that after the last move."""

    states: Staircase
    turn: int
    played: int


class Sweep:
    """One pass that starts from the greedy packing at `lo`."""

    states: States

    def __init__(self, sweeper: Sweeper, lo: int, hi: int) -> None:
        self.sweeper, self.run, greedy = sweeper, sweeper.run, sweeper.greedy
        self.hi = hi = min(hi, int(greedy.weight_sums[-1]))
        self.lo = lo = min(lo, hi)
        self.incumbent = Incumbent(sweeper, lo, hi)
        self.core = core = greedy.core(lo)
        self.start = greedy.point(core.break_item)
        self.search = Search(core, greedy.tangent((lo + hi) // 2), lo, hi, core.turns())
        self.turn = self.played = self.rounds = self.tried = 0
        self.began = self.run.counts.updates
        self.last_resort = True  # Go on in two lists if memory is too short for one.
        self.spread = 0  # the largest distance between two states so far

    def is_over(self) -> bool:
        """Tell whether no turn is left that could improve the staircase."""
        return self.turn == self.search.stop

    def work(self) -> int:
        """Count the steps that the run has taken since this sweep began."""
        return self.run.counts.updates - self.began

    def best(self) -> Staircase:
        """Return the best staircase among the states."""
        return self.states.window(self.lo, self.hi)

    def _note(self) -> None:
        """See how far the states reach, and for one capacity, how to get to the best."""
        self.spread = max(self.spread, self.states.spread())
        if self.lo == self.hi and self.incumbent.wants(point := self.best().at(self.hi)):
            trail = Trail(
                self.core, slice(None), self.played, self.start, point, self.sweeper.words
            )
            self.incumbent.note(Lead(point, slice(self.core.break_item), [trail]))

    def _play(self, round_: Round) -> None:
        self.turn, played = self.states.play(self.turn, self.search, round_)
        self.played = played or self.played
        self.run.reached(self.turn, self.search.stop)
        self._note()

    def open(self, opening: Opening | None = None) -> "Sweep":
        """Play the opening, or take over one that has been played."""
        run, stop, words = self.run, self.search.stop, self.sweeper.words
        if opening:
            first, self.turn, self.played = opening
            self.states = WordList(first, words, run) if words else StateList(first, run)
            self._note()
            return self
        room = min(run.plan.opening_room, 4 << min(stop, 12))
        first = staircase_of([self.start], self.core.weights)
        if words:
            self.states = WordList(first, words, run, room=room)
        else:
            self.states = StateList(first, run, room=room * 8 // run.each)
        run.counts.solves += 1
        self.turn = self.played = self.rounds = 0
        self._play(Round(OPENING_PACE, run.plan.opening))
        return self

    def _budget(self, points: int) -> float:
        """Return the work that two lists may try in place of the states."""
        run, states, on_a_line = self.run, self.states, bool(self.sweeper.line)
        if isinstance(states, StateTable):
            facts = (
                len(self.core.weights),
                self.sweeper.greedy.point(-1)[0],
                states.spread(),
            )
            for_good = on_a_line and table_hands_over(run.plan, *facts, self.hi - self.lo)
            return math.inf if for_good else 0
        if suits_a_table(states) and run.fits(2 * states.nbytes + 24 * states.spread()):
            return 0
        return budget_for_two_lists(
            run.plan, states.size, points, self.work(), self.tried, single=self.lo == self.hi,
            on_a_line=on_a_line, stuck=self.last_resort and states.stuck(),
        )  # fmt: skip

    def _handed_over(self, budget: float) -> Staircase | None:
        """Let two lists go on from the states. Return the points if they get to the end."""
        run, work, core = self.run, self.work(), self.core
        places, packed = np.arange(len(core.weights)), slice(core.break_item)
        lists = TwoLists(self.incumbent, core, places, packed, self.start)
        self.incumbent.take(self.best())
        lists.go_on_from(self.states.staircase(), self.turn)
        if budget == math.inf:
            del self.states
            return lists.finish()
        self.tried = lists.halves[0].size
        with run.holding(self.states.nbytes):
            found = if_it_fits(partial(lists.finish, budget))
        self.began = run.counts.updates - work
        return found if lists.complete else None

    def _cured(self, points: int) -> Staircase | None:
        """Try what the plan has in place of the next round. Return the points if that works."""
        if not self.rounds and self.sweeper.line:
            with self.run.holding(self.states.nbytes):
                if found := if_it_fits(partial(exact_fill, self.incumbent, self.best())):
                    return found
        return self._handed_over(budget) if (budget := self._budget(points)) else None

    def _outgrew_words(self, points: int) -> bool:
        if not isinstance(words := self.states, WordList):
            return False
        doubling = words.doubling and not suits_a_table(words)  # A table will stop that.
        return leaves_two_words(
            self.run.plan, words.size, points, stuck=words.stuck(),
            on_a_line=bool(self.sweeper.line), doubling=doubling,
        )  # fmt: skip

    def _reopened(self) -> bool:
        """Give up a table of two words, if that is what the states are, and start again."""
        if tabled := isinstance(vars(self).get("states"), WordTable):
            del self.states
            self.open()
        return tabled

    def finish(self) -> Staircase:
        """Play round after round from the opening on, and return the window's points."""
        return or_in_lists(self._to_the_end, self._reopened, self.run)

    def _to_the_end(self) -> Staircase:
        while not self.is_over():
            points = self.states.points(self.lo, self.hi)
            if not isinstance(self.states, WordList | WordTable):
                if found := self._cured(points):
                    return found
            elif self._outgrew_words(points):
                del self.states
                self.sweeper.words, self.began = None, self.run.counts.updates
                self.open()
                continue
            self.rounds += 1
            quota = round_for(self.run.plan, points, self.rounds)
            self.states = with_room(self.states, move_at(self.core, self.turn))
            self.search = self.search._replace(bound=self.sweeper.bound)
            self._play(Round(quota, quota))
        best = self.best()
        del self.states
        return best

    def finish_in_two_lists(self) -> Staircase:
        """Return the window's points, from two lists that both start as the greedy packing."""
        self.run.counts.solves += 1
        start = staircase_of([self.start], self.core.weights)
        self.states = StateList(start, self.run, room=0)
        if not exact_fill(self.incumbent, start):
            self._handed_over(math.inf)
        return self.incumbent.best
