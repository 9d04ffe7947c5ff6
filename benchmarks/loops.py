"""Small jobs in a loop, with made-up duals as the profits, beside what people use for them."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from ortools.algorithms.python import knapsack_solver

import knaplit as kl
from benchmarks.measure import SEEDS, Row, race
from knaplit._numbers.exact import Array

CALLS = 50
SCALE = 10**12  # OR-Tools takes whole profits


class Pricing(NamedTuple):
    """Weights and a capacity that stay, and a line of duals for each call."""

    weights: Array
    capacity: int
    duals: Array
    unlimited: bool = False

    def bundles(self) -> tuple[Array, Array]:
        """Return the item and the copies of each bundle. A loop would find these once."""
        parts = []
        for item, weight in enumerate(self.weights.tolist()):
            left, size = self.capacity // weight if self.unlimited else 1, 1
            while left:
                parts.append((item, min(size, left)))
                left, size = left - min(size, left), 2 * size
        items, sizes = np.array(parts).T
        return items, sizes


def pricings(seed: int) -> dict[str, Pricing]:
    """Make up the jobs."""
    dice = np.random.default_rng(seed)
    lengths = dice.integers(50, 501, 40)
    shares = lengths / 1000 * dice.uniform(0.9, 1.1, (CALLS, 40))
    jobs = {
        "assignment": Pricing(dice.integers(1, 101, 100), 800, dice.random((CALLS, 100))),
        "cutting stock": Pricing(lengths, 1000, shares, unlimited=True),
        "long table": Pricing(
            dice.integers(1, 3001, 200), 30_000, dice.random((CALLS, 200))
        ),
    }
    lengths = dice.integers(300, 901, 30)
    shares = lengths / 300_000 * dice.uniform(1 - 1e-15, 1 + 1e-15, (2, 30))
    return jobs | {"settled duals": Pricing(lengths, 300_000, shares, unlimited=True)}


def by_knaplit(job: Pricing) -> list[float]:
    """Build the items and solve them, for each line of duals."""
    copies, found = [math.inf] * len(job.weights) if job.unlimited else None, []
    for duals in job.duals:
        items = kl.Items(weights=job.weights, profits=duals, quantities=copies)
        found.append(float(kl.solve(items, job.capacity).profit))
    return found


def _by_row(weights: list[int], profits: Array, capacity: int) -> list[int]:
    row, took = np.zeros(capacity + 1), []
    for weight, profit in zip(weights, profits.tolist(), strict=True):
        shifted, old = row[: capacity + 1 - weight] + profit, row[weight:]
        took.append(shifted > old)
        np.maximum(old, shifted, out=old)
    chosen = []
    for j in reversed(range(len(weights))):
        if capacity >= weights[j] and took[j][capacity - weights[j]]:
            chosen.append(j)
            capacity -= weights[j]
    return chosen


def _by_table(weights: list[int], profits: Array, capacity: int) -> list[int]:
    kind = knapsack_solver.SolverType.KNAPSACK_DYNAMIC_PROGRAMMING_SOLVER
    solver = knapsack_solver.KnapsackSolver(kind, "baseline")
    solver.init((profits * SCALE).astype(np.int64).tolist(), [weights], [capacity])
    solver.solve()
    return [j for j in range(len(weights)) if solver.best_solution_contains(j)]


def by_peer(
    peer: Callable[[list[int], Array, int], list[int]],
    job: Pricing,
    items: Array,
    sizes: Array,
) -> list[float]:
    """Let a peer choose among the bundles, for each line of duals."""
    weights, found = (job.weights[items] * sizes).tolist(), []
    for duals in job.duals:
        profits = duals[items] * sizes if job.unlimited else duals
        found.append(float(profits[peer(weights, profits, job.capacity)].sum()))
    return found


def loops() -> Iterator[Row]:
    """Each job for all its lines of duals, against OR-Tools' table and a row of NumPy."""
    for seed in SEEDS:
        for case, job in pricings(seed).items():
            jobs = {
                "auto": partial(by_knaplit, job),
                "row": partial(by_peer, _by_row, job, *job.bundles()),
                "table": partial(by_peer, _by_table, job, *job.bundles()),
            }
            ours, *others = (each() for each in jobs.values())
            if not np.allclose(others, ours, rtol=1e-9, atol=0):
                raise AssertionError(f"the answers for {case} disagree")
            times = race(jobs, 5, same=False)
            yield {"case": case, "source": f"seed {seed}", "calls": len(job.duals), **times}
