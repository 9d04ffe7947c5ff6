"""The targets for computed floats, on made-up projects with present values."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import knaplit as kl
from benchmarks.measure import SEEDS, Row, race
from knaplit._numbers.exact import Array


def projects(n: int, seed: int) -> tuple[Array, Array, Array]:
    """Make up costs in cents, the same after inflation, and present values of annuities."""
    dice = np.random.default_rng(seed)
    costs = dice.uniform(1e4, 1e6, n).round(2)
    years, rate = dice.integers(3, 20, n), dice.uniform(0.04, 0.1, n)
    values = dice.uniform(1e3, 2e5, n) * (1 - (1 + rate) ** -years) / rate
    return costs, costs * 1.03 ** dice.uniform(0, 3, n), values


def float_function() -> Iterator[Row]:
    """The whole function of 300 items with computed floats, against the same in cents."""
    for seed in SEEDS:
        costs, inflated, values = projects(300, seed)
        cases = {
            "profits": costs,
            "weights and profits": inflated,
            "profits, with weights up to 1,000": np.ceil(costs / 1000),
        }
        for case, weights in cases.items():
            cents, floats = (
                partial(
                    kl.knapsack_function,
                    kl.Items(weights=weights, profits=values, places=places),
                )
                for places in (2, None)
            )
            f = floats()
            for weight, profit in list(f)[:: len(f) // 3]:
                if kl.solve_inverse(f.items, profit).weight != weight:
                    raise AssertionError(f"the inverse solve disagrees at {profit}")
            times = race({"baseline": cents, "auto": floats}, 5, same=False)
            yield {"case": case, "source": f"seed {seed}", **times}


def _print_each(*columns: list[float]) -> None:
    for floats in columns:
        list(map(repr, floats))


def _items(weights: Any, profits: Any, places: int | None) -> kl.Items:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*floating-point noise")
        return kl.Items(weights=weights, profits=profits, places=places)


def float_items() -> Iterator[Row]:
    """Items from a million floats, half of them weights, against calling repr on each."""
    forms: dict[str, Callable[[Array], Any]] = {
        "list": np.ndarray.tolist,
        "array": np.asarray,
        "pandas": pd.Series,
    }
    for seed, (form, convert) in zip(SEEDS, forms.items(), strict=True):
        costs, inflated, values = projects(500_000, seed)
        kinds = {
            "computed": (inflated, values),
            "two decimals": (costs, values.round(2)),
            "whole": (costs.round(), values.round()),
            "noisy": (costs * 3, values.round(2) + 0.1),
        }
        for kind, columns in kinds.items():
            baseline = partial(_print_each, *(floats.tolist() for floats in columns))
            for places in None, 2:
                auto = partial(_items, convert(columns[0]), convert(columns[1]), places)
                yield {
                    "case": f"{kind}, {form}" + (f", places={places}" if places else ""),
                    "source": f"seed {seed}",
                    **race({"baseline": baseline, "auto": auto}, 2, same=False),
                }
