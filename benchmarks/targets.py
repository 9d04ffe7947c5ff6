"""The speed targets, each measured through the public call with `auto`."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import knaplit as kl
from benchmarks.baselines import array_dp, ortools_window
from benchmarks.measure import SEEDS, Job, Row, below_capacity, instances, peak_bytes, race
from knaplit._engine.runtime.run import Run


def windows() -> Iterator[Row]:
    """A window of 10,000 in each of the 13 classes, against the array DP."""
    for kind in kl.INSTANCE_CLASSES:
        for source, items in instances(kind, 1000, 10_000):
            job = items, *below_capacity(items, 10_000)
            jobs: dict[str, Job] = {
                "baseline": partial(array_dp, *job),
                "auto": partial(kl.knapsack_function, *job),
            }
            yield {
                "class": kind,
                "source": source,
                **race(jobs, 1 if "similar" in kind else 3),
            }


def ortools_windows() -> Iterator[Row]:
    """The same windows in the two easy classes, against OR-Tools."""
    for kind in kl.INSTANCE_CLASSES[:2]:
        for source, items in instances(kind, 1000, 10_000):
            job = items, *below_capacity(items, 10_000)
            jobs: dict[str, Job] = {
                "baseline": partial(ortools_window, *job, 120),
                "auto": partial(kl.knapsack_function, *job),
            }
            yield {"class": kind, "source": source, "limit": 120, **race(jobs, 1)}


def whole() -> Iterator[Row]:
    """The whole function of 10,000 items, against the array DP."""
    for kind in kl.INSTANCE_CLASSES[:3]:
        for source, items in instances(kind, 10_000, 1000):
            job = items, 0, int(items.total_weight)
            jobs: dict[str, Job] = {
                "baseline": partial(array_dp, *job),
                "auto": partial(kl.knapsack_function, *job),
            }
            yield {"class": kind, "source": source, **race(jobs, 2)}


def _argsort(items: kl.Items) -> None:
    np.argsort(items.profits / items.weights)


def million() -> Iterator[Row]:
    """A window of a million over very many items, against sorting them."""
    for n in 10**5, 3 * 10**5, 10**6:
        for seed in SEEDS:
            items = kl.generate("uncorrelated", n, max_value=10**6, seed=seed)
            auto = partial(kl.knapsack_function, items, *below_capacity(items, 10**6))
            f = auto()
            for weight, profit in list(f)[:: len(f) // 3]:  # No DP reaches this far.
                if kl.solve_inverse(items, profit).weight != weight:
                    raise AssertionError(f"the inverse solve disagrees at {profit}")
            times = race(
                {"baseline": partial(_argsort, items), "auto": auto}, 5, same=False
            )
            yield {"n": n, "source": f"seed {seed}", "bytes": peak_bytes(auto), **times}


def workers() -> Iterator[Row]:
    """The middle half of a function whose weights are too large for a table."""
    for seed in SEEDS:
        items = kl.generate("weakly-correlated", 4000, max_value=10**9, seed=seed)
        quarter = int(items.total_weight) // 4
        job = partial(kl.knapsack_function, items, quarter, 3 * quarter)
        yield {
            "source": f"seed {seed}",
            **race({"baseline": job, "auto": partial(job, workers=2)}),
        }


def followed(
    items: kl.Items, lo: int, hi: int, method: str, seconds: float | None = None
) -> kl.KnapsackFunction:
    """Feed the items to an online function, and read it after each."""
    online, limits = (
        kl.OnlineKnapsack(lo, hi, method, time_limit=seconds),
        Run(seconds, progress=False),
    )
    for weight, profit in zip(items.weights.tolist(), items.profits.tolist(), strict=True):
        online.add(weight, profit)
        len(online.function.weights)
        limits.check()
    return online.function


def afresh(
    items: kl.Items, lo: int, hi: int, method: str, seconds: float | None = None
) -> kl.KnapsackFunction:
    """Compute the function anew after each item."""
    limits = Run(seconds, progress=False)
    for k in range(1, len(items) + 1):
        so_far = kl.Items(weights=items.weights[:k], profits=items.profits[:k])
        f = kl.knapsack_function(so_far, lo, hi, method, time_limit=seconds)
        limits.check()
    return f


def stream() -> Iterator[Row]:
    """A stream of 10,000 items, against starting afresh and against online NU."""
    for seed in SEEDS:
        job = kl.generate("uncorrelated", 10_000, seed=seed), 99_000, 100_000
        jobs: dict[str, Job] = {
            "baseline": partial(afresh, *job, "auto"),
            "auto": partial(followed, *job, "auto"),
            "nu": partial(followed, *job, "nu"),
        }
        yield {"source": f"seed {seed}", **race(jobs, 2)}
