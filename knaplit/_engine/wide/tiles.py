# From book/source/engine/wide/tiles.ipynb (8390200a). Edited? `make untangle`.
"""A wide range as a row of windows, each swept by itself."""

import numpy as np

from knaplit._engine.bounds import Greedy
from knaplit._engine.problem import Staircase, size_of
from knaplit._engine.runtime.run import Run
from knaplit._engine.sweep.cardinality import Cardinality
from knaplit._engine.sweep.driver import Sweep

TILE = 4  # the items that the greedy packing gains across the first tile
SLIGHT = 10_000  # steps; a tile with no more spends its time on getting started


def joined(parts: list[Staircase], run: Run) -> Staircase:
    """Join windows of which each starts where the last ends, so that they share a point."""
    if len(parts) == 1:
        return parts[0]
    run.reserve(2 * sum(size_of(part, run) for part in parts), "the answer")
    weights = [parts[0].weights[:1], *(part.weights[1:] for part in parts)]
    profits = [parts[0].profits[:1], *(part.profits[1:] for part in parts)]
    return Staircase(np.concatenate(weights), np.concatenate(profits))


def tiles_ranked(greedy: Greedy, lo: int, hi: int, run: Run) -> Staircase:
    """Sweep tile after tile, and fit each tile's width to how the last one went."""
    hi = min(hi, int(greedy.weight_sums[-1]))
    lo = start = min(lo, hi)
    cardinality, items = Cardinality(greedy, run), TILE
    parts: list[Staircase] = []
    kept = 0
    while not parts or start < hi:
        last = min(greedy.break_item(start) + items, len(greedy.weights))
        stop = min(hi, int(greedy.weight_sums[last]))
        sweep = Sweep(cardinality, start, stop)
        with run.part(start - lo, stop - lo, hi - lo + 1, keeping=kept):
            parts.append(sweep.finish())
        kept += size_of(parts[-1], run)
        if sweep.widest > 6 * (stop - start) or sweep.work() <= SLIGHT:
            items *= 2
        elif sweep.widest < 3 * (stop - start):
            items = max(items // 2, 2)
        start = stop
    return joined(parts, run)
