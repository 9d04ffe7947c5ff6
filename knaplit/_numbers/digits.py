# From book/source/numbers/digits.ipynb (10126482). Edited? `make untangle`.
"""The digits that floats print with, for a whole column at once."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from knaplit._engine.runtime.compiler import Function, compiled_form_of, kernel
from knaplit._engine.runtime.run import Run
from knaplit._numbers.exact import Array, largest, magnitude

TENS = 10 ** np.arange(19, dtype=np.int64)
ROOM = (2**63 - 1) // TENS  # the most that each of those may multiply
FLOAT_TENS = np.array([float(10**k) for k in range(23)])
AT_ONCE = 2**13  # floats; the arrays for so many stay in the processor's cache
ALL = 400  # more places than any float has


@kernel
def _halves(x: Any) -> tuple[Any, Any]:
    spread = x * (2.0**27 + 1)
    high = spread - (spread - x)
    return high, x - high


@kernel
def _by_arithmetic(given: Any) -> tuple[Any, Any, Any]:
    """Return digits and places for float64s of 0 or more, and where they are in doubt."""
    x = np.minimum(np.maximum(given, 1e-6), 9e15)
    places = np.minimum(16 - np.int64(np.floor(np.log10(x))), 22)
    scale = FLOAT_TENS[places]
    y, (a, b), (c, d) = x * scale, _halves(x), _halves(scale)
    error = a * c - y + a * d + b * c + b * d  # x * scale is exactly y + error.
    power = np.int64(np.float64(x).view(np.int64) >> 52 << 52).view(np.float64)
    reach = power * scale * 2.0**-53  # half a gap
    whole = np.int64(y)
    hundreds = whole // 100 * 100
    rest = (whole - hundreds) + error
    best = np.rint(rest)
    doubt = np.abs(rest - best) > 0.499999
    for step in 10, 100:
        near = np.rint(rest / step) * step
        distance = np.abs(near - rest)
        within = distance < reach
        best += within * (near - best)
        doubt = (doubt & (distance >= reach)) | (within & (distance > 0.499999 * step))
        doubt |= np.abs(distance - reach) < 1e-6
    return hundreds + np.int64(best), places, doubt | (x != given) | (y < 1e16) | (y > 1e17)


def _by_printing(x: Array) -> tuple[Array, Array]:
    """Return digits and places for positive floats of up to 64 bits."""
    texts = map(repr, x.tolist()) if x.itemsize == 8 else map(str, x)
    bare = re.sub(r"e\S+", "", " ".join(texts)).replace(".", "")
    digits = np.fromstring(bare, np.int64, sep=" ")
    return digits, np.rint(np.log10(digits) - np.log10(x, dtype=float)).astype(np.int64)


def stripped(digits: Array, places: Array) -> tuple[Array, Array]:
    """Drop trailing zeros. A whole number may get negative places; zero gets none."""
    for zeros in 16, 8, 4, 2, 1:
        shorter = digits // 10**zeros
        if np.count_nonzero(exactly := shorter * 10**zeros == digits):
            digits, places = np.where(exactly, shorter, digits), places - zeros * exactly
    return digits, places * (digits != 0)


@compiled_form_of(stripped)
def _one_stripped(digits: int, places: int) -> tuple[int, int]:
    rest, ten, many = np.uint64(abs(digits)), np.uint64(10), np.uint64(10**4)
    while rest and not rest % many:
        rest, places = rest // many, places - 4
    while rest and not rest % ten:
        rest, places = rest // ten, places - 1
    return np.sign(digits) * np.int64(rest), places * (digits != 0)


@kernel
def _tidied(x: Any, digits: Any, places: Any, most: int) -> tuple[Any, Any]:
    """Round to at most so many places, drop the zeros, and give the digits the sign of x."""
    if most < ALL:
        unit = TENS[np.minimum(np.maximum(places - most, 0), 18)]
        digits, rest = divmod(digits, unit)
        up = 2 * rest + (digits & 1) > unit  # A tie goes to the even digit.
        digits, places = digits + up, np.minimum(places, most)
    return stripped(digits * np.int64(np.sign(x)), places)


def _read(x: Array, most: int, digits: Array, places: Array, doubt: Array) -> None:
    """Write out the digits and places of float64s, and which of them are in doubt."""
    found, finest, doubt[:] = _by_arithmetic(np.abs(x))
    digits[:], places[:] = _tidied(x, found, finest, most)


@compiled_form_of(_read)
def _read_one_by_one(
    x: Array, most: int, digits: Array, places: Array, doubt: Array
) -> None:
    for i in range(len(x)):
        found, finest, doubt[i] = _by_arithmetic(abs(x[i]))
        digits[i], places[i] = _tidied(x[i], found, finest, most)


@dataclass(frozen=True, eq=False)
class Printed:
    """Numbers as `digits` times 10**-places, beside the `floats` that they were given as."""

    floats: Array  # 0 where an int was given
    digits: Array
    places: Array

    def units(self) -> tuple[Array, int]:
        """Return the numbers as whole units of the finest place in use, and that place."""
        finest = max(self.places.item(self.places.argmax()), 0)
        shifts = (finest - self.places) * (self.digits != 0)
        longest = largest(shifts)
        if longest < len(TENS) and (
            magnitude(self.digits) <= ROOM[longest]
            or not np.count_nonzero(np.abs(self.digits) > ROOM[shifts])
        ):
            return self.digits * TENS[shifts], finest
        tens = np.array([10**shift for shift in range(longest + 1)], dtype=object)
        return self.digits * tens[shifts], finest


def quickly(function: Function, floats: Array, *others: Any) -> Any:
    """Call a kernel. For many floats its NumPy form is as fast, and needs no compiler."""
    if len(floats) >= AT_ONCE:
        return function(floats, *others)
    return Run(progress=False).call(function, floats, *others)


def digits_of(floats: Array, most: int | None = None) -> Printed:
    """Find the digits of finite floats, rounded to at most so many places."""
    digits, places = np.empty((2, len(floats)), np.int64)
    most = ALL if most is None else most
    for start in range(0, len(floats), AT_ONCE):
        piece = slice(start, start + AT_ONCE)
        doubt = np.empty(len(x := floats[piece]), bool)
        quickly(_read, x.astype(float), most, digits[piece], places[piece], doubt)
        some = (doubt if x.itemsize == 8 else x).nonzero()[0]
        if len(some) and len(some := some[x[some] != 0]):
            found = _tidied(x[some], *_by_printing(np.abs(x[some])), most)
            digits[piece][some], places[piece][some] = found
    return Printed(floats, digits, places)
