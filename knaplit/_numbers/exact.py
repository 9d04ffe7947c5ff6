# From book/source/numbers/exact.ipynb (ed3bf0f1). Edited? `make untangle`.
"""Exact numbers: from the user's decimals to whole units, and back."""

import math
import re
import reprlib
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from decimal import (
    MAX_EMAX,
    MAX_PREC,
    MIN_EMIN,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
    InvalidOperation,
)
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from knaplit._errors import InputError

Number: TypeAlias = int | Decimal
Numeric: TypeAlias = int | float | str | Decimal | Fraction | np.number[Any]
Whole: TypeAlias = int | np.integer[Any]
Array: TypeAlias = NDArray[Any]

FLOATS = float, np.floating
MAX_DIGITS = 1000
PADDED = 6  # places; zeros that fill up more would only hide the digits
EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)


def exact(value: object, what: str, places: int | None = None) -> Number:
    """Return `value` as an int if it is whole, and otherwise as a Decimal.

    With `places`, a float is first rounded to so many decimal places.
    """
    if type(value) is int:
        return value
    if isinstance(value, int | np.integer) and not isinstance(value, bool | np.timedelta64):
        return int(value)
    number = _as_decimal(value, what)
    if not number.is_finite():
        raise InputError(f"{what} is {'NaN' if number.is_nan() else 'infinite'}")
    if places is not None and isinstance(value, FLOATS):
        return to_places(number, places)
    if number.is_zero():
        return 0
    number = number.normalize(EXACT)
    if number.adjusted() >= MAX_DIGITS or places_of(number) > MAX_DIGITS:
        raise InputError(
            f"{what} has more than {MAX_DIGITS} digits before or after the point: "
            f"{reprlib.repr(str(value))}"
        )
    return number if places_of(number) else int(number)


def to_places(number: Number, places: int) -> Number:
    """Round to the nearest multiple of 10**-places. A tie goes to the even digit."""
    if isinstance(number, int):
        return number
    unit = Decimal(1).scaleb(-places, EXACT)
    return exact(number.quantize(unit, ROUND_HALF_EVEN, EXACT), "the number")


def _as_decimal(value: object, what: str) -> Decimal:
    if isinstance(value, Decimal):
        return value
    if isinstance(value, Fraction):
        places = value.denominator.bit_length()
        units, rest = divmod(value.numerator * 10**places, value.denominator)
        if rest:
            raise InputError(f"{what} has no exact decimal form: {value}")
        return Decimal(from_units(units, places))
    if isinstance(value, float | np.floating | str):
        try:
            return Decimal(str(value))
        except InvalidOperation:
            pass
    raise InputError(f"{what} is not a number: {reprlib.repr(value)}")


def non_negative(value: object, what: str, places: int | None = None) -> Number:
    """Return `value` as an exact number, and refuse one below zero."""
    number = exact(value, what, places)
    if number < 0:
        raise InputError(f"{what} is negative: {text(number)}")
    return number


def whole_number(value: object, what: str, least: int, most: int) -> int:
    """Return `value` as an int, and refuse one outside [least, most]."""
    number = exact(value, what)
    if not isinstance(number, int) or not least <= number <= most:
        raise InputError(
            f"{what} must be a whole number from {least} to {most:,}: {text(number)}"
        )
    return number


def checked_places(places: object) -> int | None:
    """Check the argument `places`."""
    return None if places is None else whole_number(places, "places", 0, MAX_DIGITS)


def text(number: Number) -> str:
    """Write a number with all its digits and no exponent."""
    return f"{Decimal(number):f}"


def places_of(number: Number) -> int:
    """Count the digits after the decimal point."""
    return 0 if isinstance(number, int) else max(0, -int(number.as_tuple().exponent))


def trimmed(number: Number) -> Number:
    """Return the same number without the zeros that pad its decimals."""
    return int(number) if number == int(number) else Decimal(number).normalize(EXACT)


def floor_units(number: Number, places: int) -> int:
    """Return the most units of 10**-places that fit into `number`."""
    if isinstance(number, int):
        return int(number * 10**places)
    return math.floor(number.scaleb(places, EXACT))


def ceil_units(number: Number, places: int) -> int:
    """Return the fewest units of 10**-places that reach `number`."""
    return -floor_units(minus(0, number), places)


def from_units(units: int, places: int) -> Number:
    """Return the number that is `units` times 10**-places. A long one is not padded."""
    if not places:
        return int(units)
    number = Decimal(int(units)).scaleb(-places, EXACT)
    return number if places <= PADDED or units % 10 else Decimal(trimmed(number))


def minus(a: Number, b: Number) -> Number:
    """Subtract exactly, whatever precision the caller's decimal context has."""
    return a - b if isinstance(a, int) and isinstance(b, int) else EXACT.subtract(a, b)


def whole_array(values: list[int]) -> Array:
    """Store integers as int64 if all of them fit, and otherwise as Python ints."""
    try:
        return np.array(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)


def largest(array: Array) -> int:
    """Return the largest entry of a non-negative array, or 0 if it is empty."""
    return int(array[array.argmax()]) if len(array) else 0


def total(array: Array) -> int:
    """Sum a non-negative array without overflow."""
    fits = array.dtype != object and largest(array) * len(array) < 2**63
    return int(array.sum(dtype=None if fits else object))


def magnitude(array: Array) -> int:
    """Return the largest absolute value in an array, or 0 if it is empty."""
    return max(largest(array), -int(array[array.argmin()])) if len(array) else 0


def stretched(array: Array, factor: int | Array, offset: int = 0) -> Array:
    """Return `array * factor + offset`, without overflow."""
    if isinstance(factor, int) and (factor, offset) == (1, 0):
        return array
    most = abs(factor) if isinstance(factor, int) else magnitude(factor)
    fits = max(magnitude(array), 1) * most + abs(offset) < 2**63
    return np.asarray((array if fits else array.astype(object)) * factor + offset)


def dot(values: Array, counts: Array) -> int:
    """Sum the products of two arrays of any signs, without overflow."""
    if magnitude(values) * magnitude(counts) * len(values) < 2**63:
        return int(values @ counts)
    return int(values.astype(object) @ counts.astype(object))


def frozen(array: Array) -> Array:
    """Return a view that cannot be written to. A pickle or a deep copy of it can."""
    view = array.view()
    view.flags.writeable = False
    return view


@dataclass(frozen=True, eq=False)
class Column:
    """Exact numbers, held as whole `units` of 10**-places."""

    units: Array
    places: int

    def __getitem__(self, index: int) -> Number:
        """Return one number in the user's units."""
        return from_units(self.units[index], self.places)

    def __iter__(self) -> Iterator[Number]:
        """Yield the numbers in the user's units."""
        for start in range(0, len(self.units), 2**14):
            piece = Column(self.units[start : start + 2**14], self.places)
            yield from piece.numbers().tolist()

    def numbers(self) -> Array:
        """Return all numbers in the user's units, read-only."""
        if not self.places:
            return frozen(self.units)
        values = [from_units(units, self.places) for units in self.units.tolist()]
        return frozen(np.array(values, dtype=object))

    def floats(self) -> Array:
        """Return the nearest float to each number, in a new array."""
        scale = 10**self.places
        if (
            magnitude(self.units) <= 2**53 and self.places <= 22
        ):  # Both are exact as floats.
            return np.asarray(self.units.astype(float) / float(scale))
        try:
            return np.fromiter((int(units) / scale for units in self.units), float)
        except OverflowError:
            raise InputError(
                "a number is too large for a float: use the exact ones"
            ) from None


def entries(values: Iterable[Any], what: str) -> list[Any]:
    """List an ordered collection, and refuse text, sets, mappings and lone values."""
    flat = getattr(values, "ndim", 1) == 1 and isinstance(values, Iterable)
    if not flat or isinstance(values, str | bytes | Set | Mapping):
        raise InputError(
            f"expected a flat list with one {what} each, got {reprlib.repr(values)}"
        )
    return list(values)


def is_long(number: Number, single: bool = False) -> bool:
    """Tell whether a number has as many digits as arithmetic leaves in a float or float32."""
    return isinstance(number, Decimal) and len(number.as_tuple().digits) >= (
        7 if single else 13
    )


def without_noise(number: Number, single: bool = False) -> Number | None:
    """Return the short decimal that `number` looks like a noisy form of, or None."""
    if not is_long(number, single):
        return None
    run, tolerance = (3, 1e-6) if single else (5, 1e-9)
    first = max(0, -Decimal(number).adjusted() - 1)  # Leading zeros make no run.
    decimals = text(number).partition(".")[2]
    for found in re.compile(f"0{{{run},}}|9{{{run},}}").finditer(decimals, first):
        short = to_places(number, found.start())
        if math.isclose(short, number, rel_tol=tolerance):
            return short
    if not single and 1e-30 < abs(wide := float(number)) < 1e30:
        narrow = exact(np.float32(wide), "the number")
        if float(np.float32(wide)) == wide and len(Decimal(narrow).as_tuple().digits) < 7:
            return narrow
    return None
