# From book/source/engine/wide/workers.ipynb (f7a5d632). Edited? `make untangle`.
"""Cut a window into parts, and run them on threads or on any executor."""

from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, Executor, Future, ThreadPoolExecutor, wait
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from knaplit._engine.plan import Plan, parts_for
from knaplit._engine.problem import Problem, Staircase, size_of
from knaplit._engine.runtime.limits import Limits
from knaplit._engine.runtime.run import Run
from knaplit._engine.solver import Solver
from knaplit._engine.wide.tiles import joined
from knaplit._numbers.exact import Array
from knaplit._solution import Counts

Finder: TypeAlias = Callable[[int, int, Run], Staircase | None]  # None if nothing fits


class Workers(NamedTuple):
    """How many parts may run at once, and where. By default that is on threads of our own."""

    number: int = 1
    executor: Executor | None = None


ALONE = Workers()


def run_part(
    find: Finder, lo: int, hi: int, limits: Limits, plan: Plan
) -> tuple[Staircase | None, Counts]:
    """Compute one part. This is all that an executor is asked to run."""
    with Run(progress=False) as run:
        run.limits, run.plan = limits, plan
        return find(lo, hi, run), run.counts


def in_parts(
    find: Finder, lo: int, hi: int, count: int, workers: Workers, run: Run
) -> Staircase | None:
    """Compute a window in `count` parts of equal width, and join them."""
    ends = [lo + (hi - lo) * part // count for part in range(count + 1)]
    free = run.limits.memory - run.kept // 4  # The parts do the sorting, not we.
    at_once, executor = min(workers.number, count), workers.executor
    limits = replace(run.limits, memory=free // at_once)
    jobs: list[Future[tuple[Staircase | None, Counts]]] = []
    with ThreadPoolExecutor(at_once) if executor is None else nullcontext(executor) as pool:
        try:
            jobs.extend(
                pool.submit(run_part, find, a, b, limits, run.plan)
                for a, b in pairwise(ends)
            )
            waiting, size = set(jobs), 0
            while waiting:
                done, waiting = wait(waiting, timeout=0.05, return_when=FIRST_EXCEPTION)
                size += sum(size_of(part, run) for job in done if (part := job.result()[0]))
                run.reserve(2 * size, "the answer")
                limits.memory = (free - size) // at_once
                run.reached(len(jobs) - len(waiting), len(jobs))
                run.check()
        finally:
            limits.cancelled = (
                True  # Threads share this object, and stop at their next check.
            )
            for job in jobs:
                job.cancel()
    parts, counts = zip(*(job.result() for job in jobs), strict=True)
    for each in counts:
        run.counts.solves += each.solves
        run.counts.nodes += each.nodes
        run.did(each.updates, each.peak_points)
    return joined(list(filter(None, parts))) if parts[-1] else None


def _points(
    problem: Problem, method: str, each: int, lo: int, hi: int, run: Run
) -> Staircase:
    run.admit(len(problem.weights), each)
    return Solver(problem, lo, hi, run).points(method)[0]


def shared(
    problem: Problem, lo: int, hi: int, method: str, workers: Workers, run: Run,
    order: Array | None = None,
) -> tuple[Staircase, str]:  # fmt: skip
    """Find a window's points, in as many parts as the plan has for these workers."""
    solver = Solver(problem, lo, hi, run, order)
    if workers == ALONE:
        return solver.points(method)
    picked = method == "auto" and workers.executor is None
    method = solver.method() if method == "auto" else method
    count = parts_for(run.plan, method, hi - lo, workers.number, picked)
    if count == 1 and workers.executor is None:
        return solver.points(method)
    del solver
    stairs = in_parts(
        partial(_points, problem, method, run.each), lo, hi, count, workers, run
    )
    assert stairs  # The empty packing fits.
    return stairs, method
