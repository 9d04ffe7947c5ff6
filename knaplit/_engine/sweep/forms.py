# From book/source/engine/sweep/forms.ipynb (26787fb0). Edited? `make untangle`.
"""From a list of states to a table, and back."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias, TypeVar

import numpy as np

from knaplit._engine.paper.dp import count_steps
from knaplit._engine.plan import is_dense, log
from knaplit._engine.problem import Point
from knaplit._engine.runtime.limits import lacks_memory
from knaplit._engine.runtime.run import Run
from knaplit._engine.sweep.list_states import StateList
from knaplit._engine.sweep.table_states import StateTable
from knaplit._engine.sweep.word_states import WordList, WordTable
from knaplit._errors import LimitError

States: TypeAlias = StateList | StateTable


def _margin(
    span: int, size: int, move: Point, cell: int, beside: int, run: Run
) -> int | None:
    """Return the free cells to leave at each end, or None if a table would not pay."""
    weight = abs(move[0])
    margin = span // 2 + 2 * weight + min(64 * weight, 2**19)
    dense = is_dense(run.plan, size, span + weight, cell)
    return margin if dense and run.fits(beside + 2 * cell * (span + 2 * margin)) else None


def suits_a_table(states: StateList) -> bool:
    """Tell whether the states can go into cells, and lie close enough for narrow ones."""
    if states.store.dtype.hasobject or states.staircase().weights[-1] >= 2**62:
        return False
    return is_dense(states.run.plan, states.size, states.spread() + 1)


def _as_table(states: StateList, move: Point) -> StateTable | None:
    """Spread a list over a table if that pays."""
    if not suits_a_table(states):
        return None
    run, span, floor = states.run, states.spread() + 1, 0
    weights, profits = states.store[states.side, :, : states.size]
    if isinstance(states, WordList):
        weights = weights["low"].astype(np.int64)
    elif int(profits[-1]) - int(profits[0]) + abs(move[1]) < 2**29:
        floor = int(profits[0]) - 2**30
        profits = (profits - floor).astype(np.int32)
    beside = states.nbytes + 32 * states.size  # the list, and the steps from it to cells
    margin = _margin(span, states.size, move, profits.itemsize, beside, run)
    if margin is None:
        return None
    log.debug("a table: %s states lie within %s cells", states.size, span)
    lengths = np.empty(states.size, np.intp)
    lengths[:-1], lengths[-1] = weights[1:] - weights[:-1], 1
    cells = profits.repeat(lengths)
    parts = cells, (int(weights[0]), floor), margin, beside + cells.nbytes, run
    return (
        WordTable(states.items, *parts)
        if isinstance(states, WordList)
        else StateTable(*parts)
    )


def with_room(states: States, move: Point) -> States:
    """Return the same states in the faster form, with room for the move."""
    move = int(move[0]), int(move[1])
    if isinstance(states, StateList):
        return _as_table(states, move) or (states if states.has_room() else states.copy())
    if states.has_room(move):
        return states
    run, cells = states.run, states.cells()
    steps = 4 * count_steps(cells)  # The factor keeps them from changing back and forth.
    margin = _margin(
        len(cells), steps, move, cells.itemsize, states.nbytes - cells.nbytes, run
    )
    if margin is not None and (larger := states.saved(margin)).has_room(move):
        return larger
    stairs = states.staircase()
    beside = states.nbytes + 2 * stairs.weights.nbytes  # The caller still holds the table.
    listed = (
        WordList(stairs, states.items, run, beside)
        if isinstance(states, WordTable)
        else StateList(stairs, run, beside)
    )
    with run.holding(beside):
        return _as_table(listed, move) or listed


T = TypeVar("T")


def or_in_lists(job: Callable[[], T], restart: Callable[[], bool], run: Run) -> T:
    """Do a job. If it lacks the memory and can `restart`, do it without tables."""
    try:
        return job()
    except LimitError as error:
        if not (lacks_memory(error) and restart()):
            raise
    plan, run.plan = run.plan, replace(run.plan, tables=False)
    try:
        return job()
    finally:
        run.plan = plan
