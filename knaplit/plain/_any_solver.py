# From book/rules.ipynb (5a1e91f0). Edited? `make untangle`.
"""What any solver for one capacity can give: a window, and the k best packings."""

import heapq
from collections.abc import Callable
from itertools import product
from typing import NamedTuple, TypeAlias

from ._points import Point, totals

Decisions: TypeAlias = tuple[int, ...]  # 1 for an item that is in, 0 for one that is out


class Packing(NamedTuple):
    """A packing's totals, and the decisions behind them."""

    weight: int
    profit: int
    x: Decisions


# It takes a capacity, and the decisions with which the packing must begin.
Solver: TypeAlias = Callable[[int, Decisions], Packing | None]


def packing(items: list[Point], x: Decisions) -> Packing:
    """Add up the items that these decisions take."""
    weight, profit = totals([item for item, xj in zip(items, x, strict=True) if xj])
    return Packing(weight, profit, x)


def brute_solver(items: list[Point], allows: Callable[[Decisions], bool]) -> Solver:
    """Make a solver that tries every allowed packing."""
    every = product((0, 1), repeat=len(items))
    allowed = [packing(items, x) for x in every if allows(x)]

    def solve(c: int, fixed: Decisions) -> Packing | None:
        fitting = [P for P in allowed if P.weight <= c and P.x[: len(fixed)] == fixed]
        return max(fitting, key=lambda P: P.profit, default=None)

    return solve


def ds_with(solve: Solver, lo: int, hi: int) -> list[Point]:
    """Find the window's points from the top, under whatever rules the solver obeys."""
    points = []
    P = solve(hi, ())  # Step 1
    while P is not None:  # Step 2
        Q = solve(P.weight - 1, ())  # Step 3
        if Q is None or Q.profit < P.profit:  # Step 4
            points.append((P.weight, P.profit))
            if P.weight <= lo:
                break
        P = Q  # Step 5
    return points[::-1]


def k_best(solve: Solver, c: int, k: int) -> list[Packing]:
    """List the k best packings that fit into c, or all of them if there are fewer."""
    noted: list[Packing] = []  # Step 1
    heap: list[tuple[int, int, Decisions, Packing]] = []
    parts: list[Decisions] = [()]
    while len(noted) < k:
        for fixed in parts:  # Step 2
            if (P := solve(c, fixed)) is not None:
                heapq.heappush(heap, (-P.profit, P.weight, fixed, P))
        if not heap:  # Step 3
            break
        _, _, fixed, P = heapq.heappop(heap)
        noted.append(P)
        free = range(len(fixed), len(P.x))  # Step 4
        parts = [(*P.x[:j], 1 - P.x[j]) for j in free]
    return noted  # Step 5
