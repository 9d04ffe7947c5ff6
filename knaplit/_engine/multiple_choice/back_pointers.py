# From book/source/engine/multiple_choice/back_pointers.ipynb (d6182aac). Edited? `make untangle`.
"""Lists of states that remember which options led to them."""

import numpy as np

from knaplit._engine.bounds import Guide, promising
from knaplit._engine.problem import Point
from knaplit._engine.runtime.compiler import kernel
from knaplit._engine.runtime.run import heartbeat
from knaplit._numbers.exact import Array


@kernel
def prune_linked(states: Array, size: int, guide: Guide) -> tuple[int, int]:
    """Keep the best staircase and the promising states. Count all, and the promising."""
    kept = alive = 0
    for i in range(size):
        heartbeat()
        weight, profit = states[0, i], states[1, i]
        hopeful = promising(guide, weight, profit)
        if hopeful or guide.keep_from <= weight <= guide.keep_to:
            states[0, kept], states[1, kept], states[2, kept] = weight, profit, states[2, i]
            kept, alive = kept + 1, alive + hopeful
    return kept, alive


@kernel
def merge_linked(
    old: Array, size: int, move: Point, option: int, guide: Guide,
    merged: Array, held: int, new: Array, pointers: Array, written: int,
) -> tuple[int, int]:  # fmt: skip
    """Merge the promising moved copies of `old` with `merged`, into `new`.

    Return the number of new states, and of pointers. If `pointers` is empty, none is written.
    """
    m, kept, best = 0, 0, -1
    for o in range(size):
        heartbeat()
        weight, profit = old[0, o] + move[0], old[1, o] + move[1]
        if not promising(guide, weight, profit):
            continue
        while m < held and merged[0, m] <= weight:
            heartbeat()
            if merged[1, m] > best:
                best = merged[1, m]
                new[0, kept], new[1, kept], new[2, kept] = merged[0, m], best, merged[2, m]
                kept += 1
            m += 1
        if profit > best:
            if kept > 0 and new[0, kept - 1] == weight:
                kept -= 1
            new[0, kept], new[1, kept], new[2, kept] = weight, profit, written
            best, kept = profit, kept + 1
            if len(pointers):
                pointers[written, 0], pointers[written, 1] = old[2, o], option
                written += 1
    for rest in range(m, held):
        heartbeat()
        if merged[1, rest] > best:
            for row in range(3):
                new[row, kept] = merged[row, rest]
            kept += 1
    return kept, written


@kernel
def compacted(pointers: Array, places: Array) -> int:
    """Keep the pointers that the marked ones lead back to, and count them.

    `places` comes with 1 for each marked pointer, and leaves with each kept one's new place.
    """
    for at in range(len(places) - 1, -1, -1):
        heartbeat()
        if places[at] and pointers[at, 0] >= 0:
            places[pointers[at, 0]] = 1
    kept = 0
    for at in range(len(places)):
        heartbeat()
        if places[at]:
            before = pointers[at, 0]
            pointers[kept, 0] = places[before] if before >= 0 else -1
            pointers[kept, 1], places[at] = pointers[at, 1], kept
            kept += 1
    return kept


def histories(pointers: Array, newest: Array) -> tuple[Array, Array]:
    """List the options of some states, and for each the place of its state among them."""
    rows, found = np.arange(len(newest)), [np.zeros((2, 0), np.int64)]
    while len(rows := rows[newest >= 0]):
        newest, options = pointers[newest[newest >= 0]].T
        found.append(np.array([rows, options]))
    rows, options = np.concatenate(found, axis=1)
    return rows, options
