# From book/source/engine/wide/workers.ipynb (71563cfc). Edited? `make untangle`.
"""Cut a window into parts, and run them on threads or on any executor."""

from concurrent.futures import FIRST_EXCEPTION, Executor, Future, ThreadPoolExecutor, wait
from contextlib import nullcontext
from dataclasses import replace
from itertools import pairwise

from knaplit._engine.plan import Plan, parts_for
from knaplit._engine.problem import Problem, Staircase, size_of
from knaplit._engine.runtime.limits import Limits
from knaplit._engine.runtime.run import Run
from knaplit._engine.solver import Solver
from knaplit._engine.wide.tiles import joined
from knaplit._solution import Counts


def run_part(
    problem: Problem, lo: int, hi: int, method: str, each: int, limits: Limits, plan: Plan
) -> tuple[Staircase, Counts]:
    """Compute one part. This is all that an executor is asked to run."""
    with Run(progress=False) as run:
        run.limits, run.plan = limits, plan
        run.admit(len(problem.weights), each)
        return Solver(problem, lo, hi, run).points(method)[0], run.counts


def in_parts(
    problem: Problem,
    ends: list[int],
    method: str,
    executor: Executor,
    workers: int,
    run: Run,
) -> Staircase:
    """Compute the windows between neighbouring `ends`, and join them."""
    free = run.limits.memory - run.kept // 4  # The parts do the sorting, not we.
    limits = replace(run.limits, memory=free // workers)
    jobs: list[Future[tuple[Staircase, Counts]]] = []
    try:
        jobs.extend(
            executor.submit(run_part, problem, a, b, method, run.each, limits, run.plan)
            for a, b in pairwise(ends)
        )
        waiting, size = set(jobs), 0
        while waiting:
            done, waiting = wait(waiting, timeout=0.05, return_when=FIRST_EXCEPTION)
            size += sum(size_of(job.result()[0], run) for job in done)
            run.reserve(2 * size, "the answer")
            limits.memory = (free - size) // workers
            run.reached(len(jobs) - len(waiting), len(jobs))
            run.check()
    finally:
        limits.cancelled = True  # Threads share this object, and stop at their next check.
        for job in jobs:
            job.cancel()
    parts, counts = zip(*(job.result() for job in jobs), strict=True)
    for count in counts:
        run.counts.solves += count.solves
        run.counts.nodes += count.nodes
        run.did(count.updates, count.peak_points)
    return joined(list(parts))


def shared(
    problem: Problem, lo: int, hi: int, method: str, workers: int,
    executor: Executor | None, run: Run,
) -> tuple[Staircase, str]:  # fmt: skip
    """Find a window's points, in as many parts as the plan has for these workers."""
    solver = Solver(problem, lo, hi, run)
    if workers == 1 and executor is None:
        return solver.points(method)
    picked = method == "auto" and executor is None
    method = solver.method() if method == "auto" else method
    count = parts_for(run.plan, method, hi - lo, workers, picked)
    if count == 1 and executor is None:
        return solver.points(method)
    del solver
    ends = [lo + (hi - lo) * part // count for part in range(count + 1)]
    with ThreadPoolExecutor(workers) if executor is None else nullcontext(executor) as pool:
        return in_parts(problem, ends, method, pool, min(workers, count), run), method
