# From book/source/engine/wide/workers.ipynb (249d2b80). Edited? `make untangle`.
"""Cut a window into parts, and run them on threads or on any executor."""

from concurrent.futures import FIRST_EXCEPTION, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from itertools import pairwise

from knaplit._engine.plan import compute, pick
from knaplit._engine.problem import Problem, Staircase, size_of
from knaplit._engine.runtime.limits import Limits
from knaplit._engine.runtime.run import Run
from knaplit._engine.sweep.driver import in_order
from knaplit._engine.wide.tiles import joined
from knaplit._solution import Counts


def run_part(
    problem: Problem, lo: int, hi: int, method: str, each: int, limits: Limits
) -> tuple[Staircase, Counts]:
    """Compute one part. This is all that an executor is asked to run."""
    with Run(progress=False) as run:
        run.limits = limits
        run.admit(len(problem.weights), each)
        return compute(problem, lo, hi, method, run)[0], run.counts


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
            executor.submit(run_part, problem, a, b, method, run.each, limits)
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
        run.counts.updates += count.updates
        run.held(count.peak_points)
    return joined(list(parts), run)


def shared(
    problem: Problem,
    lo: int,
    hi: int,
    method: str,
    workers: int,
    executor: Executor | None,
    run: Run,
) -> tuple[Staircase, str]:
    """Share a window among workers, if the method gains from that."""
    if method == "auto":
        method = pick(in_order(problem, run), lo, hi, run)
        if executor is None and method == "sweep":
            return compute(problem, lo, hi, method, run)
    from_zero = method in ("dp", "nu", "blocks")
    if executor is None and from_zero:
        return compute(problem, lo, hi, method, run)
    count = (
        1 if from_zero else max(1, min(hi - lo, workers * (1 if method == "sweep" else 16)))
    )
    ends = [lo + (hi - lo) * part // count for part in range(count + 1)]
    if executor is not None:
        return in_parts(problem, ends, method, executor, min(workers, count), run), method
    with ThreadPoolExecutor(workers) as threads:
        return in_parts(problem, ends, method, threads, workers, run), method
