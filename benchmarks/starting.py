"""Whole scripts in new processes: a first answer, and a long job that starts uncompiled."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import SEEDS, Row

ITEMS = {
    "lists": """
import random
dice = random.Random({seed})
w, p = ([dice.randint(1, 10**4) for _ in range(1000)] for _ in "wp")
""",
    "NumPy": """
import numpy
w, p = numpy.random.default_rng({seed}).integers(1, 10**4, (2, 1000)).tolist()
""",
}
OURS = """
import knaplit as kl
print(kl.solve(kl.Items(weights=w, profits=p), sum(w) // 2).profit)
"""
THEIRS = """
from ortools.algorithms.python.knapsack_solver import KnapsackSolver, SolverType
solver = KnapsackSolver(SolverType.KNAPSACK_MULTIDIMENSION_BRANCH_AND_BOUND_SOLVER, "")
solver.init(p, [w], [sum(w) // 2])
print(solver.solve())
"""
LONG = """
import knaplit as kl
from knaplit._engine.plan import planned
with planned({changes}):
    print(len(kl.knapsack_function(kl.generate({kind!r}, {n}, max_value={top}))))
"""


def _script(program: str, cache: str, bytecode: str) -> tuple[float, str]:
    """Run a program as an installed one runs, with its bytecode kept. Time it whole."""
    env = {**os.environ, "NUMBA_CACHE_DIR": cache, "PYTHONPYCACHEPREFIX": bytecode}
    env.pop("PYTHONDONTWRITEBYTECODE", None)
    started = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-c", program], env=env, text=True)
    return round(time.perf_counter() - started, 3), printed


def first_answer() -> Iterator[Row]:
    """A script that solves 1,000 easy items with an empty cache, against one with OR-Tools."""
    with tempfile.TemporaryDirectory() as cache, tempfile.TemporaryDirectory() as bytecode:
        for made_with, start in ITEMS.items():
            for seed in SEEDS:
                scripts = [start.format(seed=seed) + rest for rest in (THEIRS, OURS)]
                laps = [
                    [_script(each, cache, bytecode) for each in scripts] for _ in range(5)
                ]
                (theirs, expected), (ours, found) = map(min, zip(*laps, strict=True))
                if found != expected or any(Path(cache).iterdir()):
                    raise AssertionError("the answers differ, or the compiler was called")
                yield {"case": made_with, "seed": seed, "baseline": theirs, "auto": ours}


def late_compiling() -> Iterator[Row]:
    """A long job as it runs, against the same if it is compiled from its first step."""
    for kind, n, top in (
        ("weakly-correlated", 1000, 10**9),
        ("strongly-correlated", 10**4, 1000),
    ):
        with tempfile.TemporaryDirectory() as folder:
            bytecode, row = f"{folder}/bytecode", dict[str, list[float]]()
            _script("import numba, knaplit", folder, bytecode)
            for lap in range(3):
                for way, changes in ("at once", "long_job=0"), ("usual", ""):
                    program = LONG.format(changes=changes, kind=kind, n=n, top=top)
                    for cache in "empty", "full":
                        seconds, _ = _script(program, f"{folder}/{way}{lap}", bytecode)
                        row.setdefault(f"{way}, {cache}", []).append(seconds)
        yield {"class": kind, **{key: min(seconds) for key, seconds in row.items()}}
