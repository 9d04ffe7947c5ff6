# From book/source/engine/sweep/word_states.ipynb (1e4419d6). Edited? `make untangle`.
"""The sweep's states as a list or a table whose numbers take two words each."""

from bisect import bisect_left
from typing import Any

import numpy as np

from knaplit._engine.bounds import Core, Line
from knaplit._engine.problem import Point, Problem, Staircase
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import Run, bytes_each
from knaplit._engine.runtime.two_words import WORDS, Numbers, as_ints
from knaplit._engine.sweep.cardinality import CountBound
from knaplit._engine.sweep.list_states import StateList, play_list
from knaplit._engine.sweep.rounds import Round, Search
from knaplit._engine.sweep.table_states import StateTable, play_table
from knaplit._numbers.exact import Array


def in_words(numbers: Any) -> Array:
    """Split Python ints into their words."""
    each = [number.to_bytes(16, "little", signed=True) for number in numbers]
    return np.frombuffer(bytearray().join(each), WORDS)


def _joined(stairs: Any, held: int, run: Run) -> Staircase:
    """Turn a staircase of `Numbers` into one of Python ints, beside so many bytes."""
    each = 32 + 2 * bytes_each(max(stairs.weights[-1], stairs.profits[-1], 2**62))
    run.reserve(held + len(stairs.weights) * each, "the answer")
    return Staircase(*(run.mapped(as_ints, object, row.words) for row in stairs))


def _sent(search: Search, *more: int) -> tuple[Array, int, int]:
    core, tangent, lo, hi, stop, goal, _ = search
    return in_words([*tangent, lo, hi, goal, *more]), core.break_item, stop


@kernel
def _received(items: Problem, sent: tuple[Array, int, int]) -> Search:
    mark: Any = Numbers(sent[0])
    core = Core(Numbers(items[0]), Numbers(items[1]), sent[1])  # type: ignore[arg-type]
    tangent = Line(mark[0], mark[1], mark[2], mark[3])
    bound = CountBound(tangent, mark[:0], mark[:0])
    return Search(core, tangent, mark[4], mark[5], sent[2], mark[6], bound)


@kernel
def play_words(
    store: Array, side: int, size: int, turn: int, items: Problem,
    sent: tuple[Array, int, int], round_: Round,
) -> tuple[int, int, int, int, int]:  # fmt: skip
    """Call `play_list` on numbers of two words."""
    long: Any = Numbers(store)
    return play_list(long, side, size, turn, _received(items, sent), round_)


@kernel
def play_word_table(
    table: Array, base: Point, ends: Point, best: Staircase, turn: int, items: Problem,
    sent: tuple[Array, int, int], quota: int,
) -> tuple[int, int, int, int, int]:  # fmt: skip
    """Call `play_table` on numbers of two words. The last that was sent is the ceiling."""
    long: Any = Numbers(table), Numbers(best[0]), Numbers(best[1]), Numbers(sent[0])
    search = _received(items, sent)
    return play_table(
        long[0], base, ends, long[1], long[2], turn, search, quota, long[3][7]
    )


class WordList(StateList):
    """A list that begins with the `first` states, and is moved by `items` in two words."""

    def __init__(
        self, first: Staircase, items: Problem, run: Run, beside: int = 0, room: int = 1024
    ) -> None:
        rows = first if first.weights.dtype == WORDS else [in_words(row) for row in first]
        super().__init__(rows, run, beside, room)
        self.items = items
        self.doubling = False  # The moves of the last round made the list much longer.

    def staircase(self) -> Any:
        """Return all states, which are joined only as they are read."""
        return Staircase._make(map(Numbers, super().staircase()))

    def window(self, lo: int, hi: int) -> Staircase:
        """Return the best staircase so far on [lo, hi], as Python ints."""
        return _joined(self.staircase().window(lo, hi), self.nbytes, self.run)

    def play(self, turn: int, search: Search, round_: Round) -> Point:
        """Play a round. Return the next turn, and that after the last move or else 0."""
        before, sent = self.size, _sent(search)
        args = self.store, self.side, self.size, turn, self.items, sent, round_
        self.side, self.size, turn, played, work = self.run.call(play_words, *args)
        self.doubling = self.size - before >= 0.3 * work > 0
        self.run.did(work, self.size)
        return turn, played


class WordTable(StateTable):
    """A table that is moved by `items` in two words. Its staircases are in words, too."""

    def __init__(self, items: Problem, *parts: Any) -> None:
        super().__init__(*parts)
        self.items = items

    def numbers(self) -> Numbers:
        """Return the whole table, in the form that kernels read."""
        return Numbers(self.table)

    def _read(self, lo: int, hi: int) -> Staircase:
        lightest = self.base_w + self.first
        cells = self.cells()[: hi - lightest + 1]
        start = bisect_left(Numbers(cells), self.profit_at(lo))
        self.run.reserve(self.nbytes + 3 * (len(cells) - start), "the table")
        rises = np.append(True, cells[start + 1 :] != cells[start:-1])
        self.run.reserve(self.nbytes + 80 * int(np.count_nonzero(rises)), "the answer")
        weights = np.zeros(len(steps := start + rises.nonzero()[0]), WORDS)
        weights["low"] = lightest + steps
        return Staircase(weights, cells[steps])

    def window(self, lo: int, hi: int) -> Staircase:
        """Return the best staircase so far on [lo, hi], as Python ints."""
        stairs = Staircase._make(map(Numbers, self._window(lo, hi)))
        return _joined(stairs, self.nbytes + 32 * len(stairs.weights), self.run)

    def _played(
        self, turn: int, search: Search, quota: int
    ) -> tuple[int, int, int, int, int]:
        unread = Staircase(self.table[:0], self.table[:0])
        best = self._window(search.lo, search.hi) if search.goal < 0 else unread
        return self.run.call(
            play_word_table, self.table, (self.base_w, 0), (self.first, self.last), best,
            turn, self.items, _sent(search, self.ceiling()), quota // 4,
        )  # fmt: skip
