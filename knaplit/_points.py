# From book/source/points.ipynb (f5fc7c0d). Edited? `make untangle`.
"""The points of a knapsack function: all that a plot or a writer needs."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, overload

import numpy as np

from knaplit._engine.problem import Staircase
from knaplit._errors import InputError
from knaplit._items import Items, plain_state, with_columns
from knaplit._numbers.columns import column
from knaplit._numbers.exact import (
    Array,
    Column,
    Number,
    Numeric,
    floor_units,
    frozen,
    stretched,
    text,
)
from knaplit._numbers.noise import Scales
from knaplit._solution import Counts


class Points:
    """A window's points and their items. `KnapsackFunction` adds the other questions."""

    _open_ended = _lowest = False  # These three are for a pickle that does not say.
    _places: int | None = None

    def __init__(
        self,
        items: Items | Callable[[], Items],
        points: tuple[Column, Column],
        window: tuple[Number, Number],
        method: str,
        counts: Counts,
        open_ended: bool = False,
        places: int | None = None,
        lowest: bool = False,
    ) -> None:
        # Items that are listed only on demand cannot tell us their places.
        self._places = items.places if isinstance(items, Items) else places
        self._open_ended = open_ended
        self._lowest = lowest  # No selection is lighter than the first point.
        self._items, (self._weights, self._profits) = items, points
        self._window, self._method, self._counts = window, method, counts

    def __getstate__(self) -> dict[str, Any]:
        """Hold public classes and plain data only, so list the items now."""
        return plain_state(vars(self) | {"_items": self.items})

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Take what `__getstate__` gives, or what a release stored."""
        vars(self).update(with_columns(state))

    @property
    def items(self) -> Items:
        """The items that this is the function of."""
        if not isinstance(self._items, Items):
            self._items = self._items()
        return self._items

    @property
    def lo(self) -> Number:
        """The lower end of the window, or the least weight that obeys the rules if higher."""
        return self._window[0]

    @property
    def hi(self) -> Number:
        """The upper end of the window."""
        return self._window[1]

    @property
    def method(self) -> str:
        """The method that found the points; for "auto", the one that it picked."""
        return self._method

    @property
    def counts(self) -> Counts:
        """The work that finding the points took."""
        return self._counts

    @property
    def weights(self) -> Array:
        """The points' weights, strictly ascending, as a read-only array."""
        return frozen(self._numbers[0])

    @property
    def profits(self) -> Array:
        """The points' profits, strictly ascending, as a read-only array."""
        return frozen(self._numbers[1])

    @cached_property
    def _numbers(self) -> tuple[Array, Array]:
        return self._weights.numbers(), self._profits.numbers()

    def __len__(self) -> int:
        """Count the points."""
        return len(self._weights.units)

    def __iter__(self) -> Iterator[tuple[Number, Number]]:
        """Yield the points as (weight, profit), lightest first."""
        return zip(self._weights, self._profits, strict=True)

    @property
    def _scales(self) -> Scales:
        return Scales(self._places, self._weights.places, self._profits.places)

    def _inside(self, capacity: object) -> Number:
        number = self._scales.read(capacity, "the capacity")
        if number < self.lo and self._lowest:
            raise InputError(
                f"no selection{' that obeys the rules' * bool(self.items.rules)} fits into "
                f"{text(number)}: the lightest weighs {text(self.lo)}"
            )
        if number < self.lo or (number > self.hi and not self._open_ended):
            raise InputError(
                f"the capacity {text(number)} is outside the window "
                f"[{text(self.lo)}, {text(self.hi)}]"
            )
        return number

    def _index(self, capacity: object) -> int:
        """Return the place of D(capacity) among the points."""
        units = floor_units(self._inside(capacity), self._weights.places)
        return Staircase(self._weights.units, self._profits.units).upto(units) - 1

    def _indices(self, capacities: Array) -> Array:
        """Do what `_index` does, for a flat array."""
        if not len(capacities):
            return np.zeros(0, dtype=int)
        asked, weights = (
            column(capacities, "capacity", "entry", self._places),
            self._weights,
        )
        if asked.places:
            self._scales.doubt(capacities, "a capacity")
        for end in asked.units.argmin(), asked.units.argmax():
            self._inside(asked[int(end)])
        units = (
            stretched(asked.units, 10**weights.places).astype(object) // 10**asked.places
            if asked.places
            else stretched(asked.units, 10**weights.places)
        )
        return np.asarray(weights.units.searchsorted(units, "right") - 1)

    @overload
    def __call__(self, capacity: Numeric) -> Number: ...

    @overload
    def __call__(self, capacity: Iterable[Any]) -> Array: ...

    def __call__(self, capacity: Numeric | Iterable[Any]) -> Number | Array:
        """Return z(capacity), for one number or for an array of any shape.

        Raises
        ------
        InputError
            If a capacity lies below `lo`, or above a `hi` that was given.
        """
        if isinstance(capacity, str) or not isinstance(capacity, Iterable):
            return self._profits[self._index(capacity)]
        asked = (
            np.asanyarray(capacity)
            if hasattr(capacity, "dtype")
            else np.array(list(capacity), dtype=object)
        )
        found = Column(
            self._profits.units[self._indices(asked.ravel())], self._profits.places
        )
        return found.numbers().reshape(asked.shape).copy()

    def __repr__(self) -> str:
        """Summarise the function in one line."""
        window = f"[{text(self.lo)}, {text(self.hi)}]"
        ends = self._profits[0], self._profits[-1]
        losses = isinstance(self._items, Items) and self._items._losses
        first, last = (text(self.items._shown(end) if losses else end) for end in ends)
        profits = f"{'loss' if losses else 'profit'} {first} to {last}"
        points = f"{len(self):,} point{'s' * (len(self) != 1)}"
        return f"<KnapsackFunction on {window}: {points}, {profits}>"
