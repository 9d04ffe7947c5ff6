# From book/source/engine/sorting.ipynb (f310c04b). Edited? `make untangle`.
"""Sort in steps that are short enough for a time limit."""

from typing import Literal

import numpy as np

from knaplit._engine.runtime.run import Run
from knaplit._numbers.exact import Array

AT_ONCE = 2**20  # machine numbers; of Python ints, a 32nd as many


def ascending(keys: Array, run: Run, *, stable: bool = True) -> Array:
    """Return the places of the keys in ascending order."""
    kind: Literal["stable", "quicksort"] = "stable" if stable else "quicksort"
    at_once = AT_ONCE // 32 if keys.dtype == object else AT_ONCE
    if len(keys) <= at_once:
        run.check()
        return keys.argsort(kind=kind)
    order = np.arange(len(keys))
    waiting = [order]  # views, each of which is put in order where it lies
    while waiting:
        part = waiting.pop()
        if len(part) <= at_once:
            run.check()
            part[:] = part[keys[part].argsort(kind=kind)]
            continue
        sample = np.sort(keys[part[:: max(len(part) // 101, 1)]])
        pivot = sample[len(sample) // 2 :][:1]
        below, above = np.empty((2, len(part)), dtype=bool)
        for piece in run.pieces(len(part)):
            some = keys[part[piece]]
            below[piece], above[piece] = some < pivot, some > pivot
        low, equal, high = part[below], part[~(below | above)], part[above]
        np.concatenate([low, equal, high], out=part)
        waiting += part[: len(low)], part[len(part) - len(high) :]
    return order


def in_ascending_order(values: Array, run: Run) -> Array:
    """Return the values, sorted."""
    if values.dtype == object or len(values) > AT_ONCE:
        return np.asarray(values[ascending(values, run, stable=False)])
    run.check()
    return np.sort(values)


def undominated(weights: Array, profits: Array, run: Run) -> Array:
    """Return the places of the points that make a staircase, by rising weight."""
    order = ascending(weights, run)
    best, keep = np.maximum.accumulate(profits[order]), np.ones(len(order), bool)
    keep[1:] = best[1:] > best[:-1]
    order, keep = order[keep], keep[keep]
    weights = weights[order]
    keep[:-1] = weights[:-1] < weights[1:]
    return order.compress(keep)
