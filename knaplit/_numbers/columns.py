# From book/source/numbers/columns.ipynb (7dcd6473). Edited? `make untangle`.
"""From a list, an array or a pandas column to exact numbers."""

from collections.abc import Iterable
from itertools import compress

import numpy as np

from knaplit._numbers.digits import Printed, digits_of
from knaplit._numbers.exact import (
    Column,
    Numeric,
    entries,
    exact,
    floor_units,
    largest,
    places_of,
    whole_array,
)

FEW = 8


def printed(values: object, most: int | None = None) -> Printed | None:
    """Find the digits of a long column of floats, rounded to `most` places, or return None."""
    if hasattr(values, "dtype"):
        array = np.asanyarray(values)
        if array.ndim != 1 or len(array) < FEW or np.ma.is_masked(array):
            return None
        if array.dtype.kind == "f" and array.itemsize <= 8:
            return digits_of(np.asarray(array), most) if np.isfinite(array).all() else None
        values = array.tolist() if array.dtype == object else None
    if not isinstance(values, list | tuple) or len(values) < FEW:
        return None
    kinds = set(map(type, values))
    if kinds <= {float, np.float64}:
        return printed(np.fromiter(values, float, len(values)), most)
    if kinds == {int} or not kinds <= {float, np.float64, int}:
        return None
    whole = np.array([type(value) is int for value in values])
    if max(map(abs, compress(values, whole.tolist()))) >= 2**53:
        return None
    if found := printed(np.fromiter(values, float, len(values)), most):
        found.floats[whole] = 0
    return found


def column(
    values: Iterable[Numeric] | Printed,
    what: str,
    of: str = "item",
    places: int | None = None,
) -> Column:
    """Copy a list, an array or a pandas column into a Column. `places` rounds floats."""
    if isinstance(values, Column):
        return values
    if hasattr(values, "dtype"):
        array = np.asanyarray(values)
        plain = array.ndim == 1 and not np.ma.is_masked(array)
        if plain and array.dtype.kind in "iu" and largest(array) < 2**63:
            return Column(np.array(array, dtype=np.int64), 0)
        values = printed(array, places) or array
    if isinstance(values, Printed):
        return Column(*values.units())
    numbers = entries(values, what)
    if set(map(type, numbers)) <= {int}:
        return Column(whole_array(numbers), 0)
    if found := printed(numbers, places):
        return Column(*found.units())
    numbers = [exact(v, f"the {what} of {of} {i}", places) for i, v in enumerate(numbers)]
    finest = max(map(places_of, numbers))
    return Column(whole_array([floor_units(v, finest) for v in numbers]), finest)
