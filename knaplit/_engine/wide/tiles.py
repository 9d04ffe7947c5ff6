# From book/source/engine/wide/tiles.ipynb (6ce22cad). Edited? `make untangle`.
"""A wide range as a row of windows, each swept by itself."""

from collections.abc import Callable

import numpy as np

from knaplit._engine.bounds import Greedy
from knaplit._engine.plan import next_tile
from knaplit._engine.problem import Staircase, size_of
from knaplit._engine.runtime.run import Run


def joined(parts: list[Staircase]) -> Staircase:
    """Join windows of which each starts where the last ends, so that they share a point."""
    if len(parts) == 1:
        return parts[0]
    weights = [parts[0].weights[:1], *(part.weights[1:] for part in parts)]
    profits = [parts[0].profits[:1], *(part.profits[1:] for part in parts)]
    return Staircase(np.concatenate(weights), np.concatenate(profits))


def in_tiles(
    greedy: Greedy,
    lo: int,
    hi: int,
    run: Run,
    sweep: Callable[[int, int], tuple[Staircase, int]],
) -> Staircase:
    """Sweep tile after tile. A sweep returns its points, and how far its states spread."""
    hi = min(hi, int(greedy.weight_sums[-1]))
    lo = start = min(lo, hi)
    parts: list[Staircase] = []
    items, kept = run.plan.first_tile, 0
    while not parts or start < hi:
        stop, before = min(hi, greedy.reach(start, items)), run.counts.updates
        with run.part(start - lo, stop - lo, hi - lo + 1, keeping=kept):
            stairs, spread = sweep(start, stop)
        parts.append(stairs)
        items = next_tile(
            run.plan, items, stop - start, spread, run.counts.updates - before
        )
        start, kept = stop, kept + size_of(stairs, run)
        if len(parts) > 1:  # Joining copies machine words, and shares Python ints.
            run.reserve(kept + kept * 8 // run.each, "the answer")
    return joined(parts)
