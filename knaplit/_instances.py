# From book/source/instances.ipynb (f89fab0e). Edited? `make untangle`.
"""Seeded random instances of the standard classes."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from knaplit._errors import InputError
from knaplit._items import Items
from knaplit._numbers.exact import Array, Whole, total, whole_number


class _Dice:
    """Uniform integers from the raw PCG64 stream, which NumPy promises never to change."""

    def __init__(self, seed: int) -> None:
        self._bits = np.random.PCG64(seed)

    def between(self, low: int | Array, high: int | Array, count: int) -> Array:
        raw = (self._bits.random_raw(count) >> 1).astype(np.int64)
        return np.asarray(low + raw % (high - low + 1))


Maker = Callable[[_Dice, int, int], tuple[Array, Array]]


def _from_weights(profit: Callable[[_Dice, Array, int], Array]) -> Maker:
    def make(dice: _Dice, n: int, top: int) -> tuple[Array, Array]:
        weights = dice.between(1, top, n)
        return weights, profit(dice, weights, top)

    return make


def _near(dice: _Dice, centres: Array, spread: int) -> Array:
    return dice.between(np.maximum(centres - spread, 1), centres + spread, len(centres))


def _arc(weights: Array, top: int) -> Array:
    heights = [2 * math.isqrt(w * (4 * top - w)) // 3 for w in weights.tolist()]
    return np.array(heights, dtype=np.int64)


def _similar(dice: _Dice, n: int, _top: int) -> tuple[Array, Array]:
    return dice.between(100_000, 100_100, n), dice.between(1, 1000, n)


def _spanner(base: Maker, dice: _Dice, n: int, top: int) -> tuple[Array, Array]:
    weights, profits = (-(-values // 5) for values in base(dice, 2, top))
    which, times = dice.between(0, 1, n), dice.between(1, 10, n)
    return weights[which] * times, profits[which] * times


_uncorrelated = _from_weights(lambda dice, w, top: dice.between(1, top, len(w)))
_weak = _from_weights(lambda dice, w, top: _near(dice, w, top // 10))
_strong = _from_weights(lambda _, w, top: w + top // 10)

_MAKERS: dict[str, Maker] = {
    "uncorrelated": _uncorrelated,
    "weakly-correlated": _weak,
    "strongly-correlated": _strong,
    "inverse-strongly-correlated": lambda dice, n, top: _strong(dice, n, top)[::-1],
    "almost-strongly-correlated": _from_weights(
        lambda dice, w, top: _near(dice, w + top // 10, top // 500)
    ),
    "subset-sum": _from_weights(lambda _, w, _top: w),
    "similar-weights": _similar,
    "spanner-uncorrelated": partial(_spanner, _uncorrelated),
    "spanner-weakly-correlated": partial(_spanner, _weak),
    "spanner-strongly-correlated": partial(_spanner, _strong),
    "multiple-strongly-correlated": _from_weights(
        lambda _, w, top: w + np.array([2 * top // 10, 3 * top // 10])[1 * (w % 6 == 0)]
    ),
    "profit-ceiling": _from_weights(lambda _, w, _top: -(-w // 3) * 3),
    "circle": _from_weights(lambda _, w, top: _arc(w, top)),
}
INSTANCE_CLASSES = tuple(_MAKERS)


def generate(kind: str, n: Whole, *, max_value: Whole = 1000, seed: Whole = 0) -> Items:
    """Make up a random instance of a standard class.

    Parameters
    ----------
    kind : str
        One of `INSTANCE_CLASSES`, such as "uncorrelated" or "strongly-correlated".
    n : int
        The number of items, up to 10**8.
    max_value : int, optional
        The range R, up to 10**15. Most classes draw their weights from 1 to R.
    seed : int, optional
        The same seed gives the same items on every machine.

    Returns
    -------
    Items
        Their capacity is half their total weight.

    Examples
    --------
    >>> import knaplit as kl
    >>> items = kl.generate("strongly-correlated", 3, seed=1)
    >>> (items.profits - items.weights).tolist()
    [100, 100, 100]
    """
    if not isinstance(kind, str) or kind not in _MAKERS:
        raise InputError(
            f"unknown instance class {kind!r}: choose from {', '.join(_MAKERS)}"
        )
    n, top = whole_number(n, "n", 0, 10**8), whole_number(max_value, "max_value", 1, 10**15)
    weights, profits = _MAKERS[kind](
        _Dice(whole_number(seed, "the seed", 0, 2**64)), n, top
    )
    return Items(weights=weights, profits=profits, capacity=total(weights) // 2)
