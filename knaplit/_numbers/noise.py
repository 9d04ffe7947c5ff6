# From book/source/numbers/noise.ipynb (1fcc87bf). Edited? `make untangle`.
"""Notice floats that stand for short decimals, and say what `places` would mend them."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import compress, count
from typing import Any, NamedTuple

import numpy as np

from knaplit._engine.runtime.compiler import kernel
from knaplit._errors import warn
from knaplit._messages import Message, Option, say, told
from knaplit._numbers.digits import AT_ONCE, TENS, Printed, digits_of, quickly, stripped
from knaplit._numbers.exact import (
    FLOATS,
    Array,
    Column,
    Number,
    ceil_units,
    exact,
    floor_units,
    is_long,
    minus,
    places_of,
    text,
    to_places,
    without_noise,
)

SAMPLE = 200  # long numbers; so many are enough to judge a column
LONG = 10**12  # A float64 whose digits reach this is long.
FINE = 12  # places for profits, which the next call may compute to any number of digits
MISFIT = "a selection that should just fit may be missed"
NO_TIE = "of two selections that should tie, one may count as better"
SHORT = "a selection that should just reach it may be missed"


class Noise(NamedTuple):
    """A number of a column, and the short decimal that it seems to stand for."""

    place: int
    number: Number
    meant: Number


def floats_in(values: Iterable[Any]) -> list[Any]:
    """List the values, with 0 for each that is no float and so means what it says."""
    listed = np.asanyarray(values) if hasattr(values, "dtype") else values
    return [value if isinstance(value, FLOATS) else 0 for value in listed]


def noise_in(values: Sequence[Any]) -> list[Noise]:
    """List the noisy ones of these finite numbers, if they are half of the long ones."""
    found, long = [], 0
    nothing = min(1e-9 * max((abs(float(value)) for value in values), default=0), 1e-9)
    for place, value in enumerate(values):
        number, single = exact(value, "the number"), isinstance(value, np.float32)
        if not is_long(number, single):
            continue
        long += 1
        meant = 0 if abs(float(number)) < nothing else without_noise(number, single)
        if meant is not None:
            found.append(Noise(place, number, meant))
        if long == SAMPLE and 2 * len(found) < long:
            return []
    return found if 2 * len(found) >= long else []


def places_for(
    columns: Iterable[Iterable[Any]], noise: list[Noise], fitting: bool, least: int = 0
) -> int:
    """Return the places that remove this noise. It is in amounts that must fit, or in profits."""
    noisy = {each.number: each.meant for each in noise}
    safe = min(-Decimal(minus(*pair)).adjusted() - 2 for pair in noisy.items())
    numbers = (exact(value, "the number") for values in columns for value in values)
    needed = max(places_of(noisy.get(number, number)) for number in numbers)
    usual = 2 if fitting else FINE  # A later capacity may well have cents.
    return max(0, min(max(needed, least, usual), safe))


def warn_of(noise: Noise, what: str, places: int, harm: str, owner: str = "Items") -> None:
    """Say which number looks noisy, what may come of it, and what to do about it."""
    warn(
        f"{what} is {text(noise.number)}, which looks like {text(noise.meant)} with "
        f"floating-point noise. It is taken exactly as it is, so {harm}. Give {owner} "
        f"places={places} to round floats to {places} decimal places, or pass text or "
        "Decimals if every digit is meant"
    )


def _judged(found: Printed, long: Array, nothing: float) -> tuple[Array, list[Noise]]:
    """Return which of these long float64s are noisy, and those that decide the warning."""
    digits, places = np.abs(found.digits[long]), found.places[long]
    sizes, loose = np.abs(found.floats[long]), 1.01e-9 * digits
    errors, cuts = np.zeros((2, len(long)), np.int64)
    near = np.flatnonzero(np.abs(digits - (digits + 5 * 10**8) // 10**9 * 10**9) <= loose)
    for cut in range(5, 18):  # The earliest run comes last, and wins.
        some = near if cut >= 9 else np.arange(len(long))
        off = (part := digits[some]) - (part + 10**cut // 2) // 10**cut * 10**cut
        run = (-(10 ** (cut - 5)) <= off) & (off < 10 ** (cut - 5))
        run &= (cut <= places[some]) & (np.abs(off) <= loose[some])
        errors[some[run]], cuts[some[run]] = off[run], cut
    tiny = sizes < nothing
    noisy = tiny | ((cuts > 0) & (np.abs(errors) < 0.99e-9 * digits))
    asked = ~noisy & (cuts > 0)
    singles = np.maximum(sizes, 1e-30).astype(np.float32)
    wide = np.flatnonzero((singles == sizes) & (sizes > 1e-30) & ~noisy & ~asked)
    narrow = digits_of(singles[wide])
    meant_digits = narrow.digits * TENS[places[wide] - narrow.places]
    noisy[wide], errors[wide] = narrow.digits < 10**6, digits[wide] - meant_digits
    small = np.flatnonzero(noisy & (sizes < 1e-9))  # Another column may judge these anew.
    asked[small[np.unique(found.floats[long[small]], return_index=True)[1]]] = True
    if len(sure := np.flatnonzero(noisy & (sizes >= 1e-9))):
        meant_places = stripped(digits[sure] - errors[sure], places[sure])[1]
        error_size = TENS.searchsorted(np.abs(errors[sure]), "right") - places[sure]
        asked[sure[[0, int(meant_places.argmax()), int(error_size.argmax())]]] = True
    noise = []
    for i in np.flatnonzero(asked).tolist():
        number = exact(found.floats[long[i]], "the number")
        if (meant := 0 if tiny[i] else without_noise(number)) is not None:
            noise.append(Noise(int(long[i]), number, meant))
            noisy[i] = True
    return noisy, noise


@kernel
def _may_be_noisy(sizes: Array, digits: Array, nothing: float) -> bool:
    """Tell whether half of these long float64s are suspect. All noisy ones are."""
    suspect = sizes < nothing
    suspect |= sizes.view(np.int64) & (2**29 - 1) == 0  # A float32 lacks these bits.
    for _ in range(13):
        suspect |= (digits + 1) % 10**5 <= 1  # They end in five zeros or nines.
        digits //= 10
    return bool(2 * suspect.sum() >= max(len(sizes), 1))


def _survey(values: Printed | list[Any]) -> tuple[list[Noise], Array]:
    """Return enough of a column's noise to word the warning, and all of it as float64s."""
    if not isinstance(values, Printed):
        noise = noise_in(values)
        return noise, np.array([_as_float(each.number) for each in noise])
    sizes, digits = np.abs(values.floats), np.abs(values.digits)
    long = ((values.places > 0) & (digits >= LONG)).nonzero()[0]
    first, nothing = long[:SAMPLE], 1e-9 * min(sizes.item(sizes.argmax()), 1)
    if not quickly(_may_be_noisy, sizes[first], digits[first], nothing):
        return [], np.empty(0)
    if len(first) == SAMPLE and 2 * _judged(values, first, nothing)[0].sum() < SAMPLE:
        return [], np.empty(0)
    pieces = np.array_split(long, len(long) // AT_ONCE + 1)
    masks, lists = zip(*(_judged(values, piece, nothing) for piece in pieces), strict=True)
    noisy = long[np.concatenate(masks)]
    if 2 * len(noisy) < len(long):
        return [], np.empty(0)
    return [each for noise in lists for each in noise], values.floats[noisy]


def _as_float(number: Number) -> float:
    """Return the float64 that prints as this number, or NaN if there is none."""
    return float(number) if Decimal(repr(float(number))) == number else math.nan


def _quiet(values: Printed | list[Any], noisy: Array) -> list[Any]:
    """List the values that are not among the noisy ones, or at least their finest."""
    if not isinstance(values, Printed):
        floats = [_as_float(exact(value, "the number")) for value in values]
        return list(compress(values, ~np.isin(floats, noisy)))
    for places in range(int(values.places.max()), 0, -1):
        level = values.floats[values.places == places]
        if len(quiet := level[~np.isin(level, noisy)] if len(level) else level):
            return [quiet[0]]
    return []


def _floats_of(values: Printed | Iterable[Any]) -> Printed | list[Any]:
    """Return a column in the form that is quickest to judge. One without floats is empty."""
    if isinstance(values, Printed):
        return values if values.floats.itemsize == 8 else list(values.floats)
    if isinstance(values, Column) or (
        hasattr(values, "dtype") and np.asanyarray(values).dtype.kind in "iu"
    ):
        return []
    return floats if any(floats := floats_in(values)) else []


def doubt_columns(
    given: Mapping[str, Printed | Iterable[Any]], profits: Collection[str] = ()
) -> None:
    """Warn once if the floats of any column look noisy. A key has {} for the place."""
    columns = [_floats_of(values) for values in given.values()]
    lists, floats = zip(*map(_survey, columns), strict=True)
    if noise := [each for found in lists for each in found]:
        noisy = np.concatenate(floats)
        telling = [[each.number for each in noise], *(_quiet(v, noisy) for v in columns)]
        firsts = {key: found[0] for key, found in zip(given, lists, strict=True) if found}
        fitting = [key for key in firsts if key not in profits]
        what, *_ = fitting or firsts
        places, first = places_for(telling, noise, bool(fitting)), firsts[what]
        warn_of(first, what.format(first.place), places, MISFIT if fitting else NO_TIE)


class Harm(NamedTuple):
    """The numbers of a column that rounding changes by over 5%, and places that keep within 1%."""

    many: int
    place: int  # of the smallest
    enough: int


def harm_to(floats: Array, places: int) -> Harm | None:
    """Find the harm that rounding does. To wipe out what is next to nothing does none."""
    sizes = np.abs(floats.astype(float))
    nothing = (1e-6 if floats.itemsize < 8 else 1e-9) * min(sizes.max(initial=0), 1)
    small = np.flatnonzero((sizes > nothing) & (sizes < 50 * 0.1**places))

    if not len(small):
        return None
    found = digits_of(floats[small])
    digits = np.abs(found.digits)

    def harmed(most: int, share: float) -> Array:
        unit = TENS[np.clip(found.places - most, 0, 18)]
        rest = digits % unit
        return np.asarray(small[np.minimum(rest, unit - rest) > share * digits])

    if not len(some := harmed(places, 0.05)):
        return None
    smallest = int(some[sizes[some].argmin()])
    start = max(places + 1, -math.ceil(math.log10(sizes[smallest])))
    enough = next(more for more in count(start) if not len(harmed(more, 0.01)))
    return Harm(len(some), smallest, enough)


def harm_in_words(what: str, number: Number, places: int, harms: list[Harm]) -> Message:
    """Say what rounding does to one number, and to how many."""
    changed, enough = sum(harm.many for harm in harms), max(harm.enough for harm in harms)
    others = f", and changes {changed:,} numbers in all by over 5%" if changed > 1 else ""
    return told(
        f"rounding to {places} decimal place{'s' * (places != 1)} turns {what} from "
        f"{text(number)} into {text(to_places(number, places))}{others}",
        say("With {}, none changes by over 1%", Option("places", enough)),
    )


def doubt_rounding(given: Mapping[str, Printed | Iterable[Any]], places: int) -> bool:
    """Warn once if `places` changes floats by much, and tell whether it does."""
    found = []
    for what, values in given.items():
        floats = (
            values.floats if isinstance(values, Printed) else np.array(_floats_of(values))
        )
        if harm := harm_to(floats, places):
            found.append((what.format(harm.place), exact(floats[harm.place], what), harm))
    if found:
        harms = [harm for _, _, harm in found]
        warn(harm_in_words(*found[0][:2], places, harms))
    return bool(found)


class Scales(NamedTuple):
    """The user's `places`, and the decimal places that the weights and profits have."""

    places: int | None
    weights: int
    profits: int

    def read(self, value: object, what: str, *, profit: bool = False) -> Number:
        """Read a capacity, or a profit, that is asked of the items."""
        number = exact(value, what, self.places)
        if isinstance(value, FLOATS):
            self.doubt([value], what, profit=profit)
        return number

    def doubt(self, values: Iterable[Any], what: str, *, profit: bool = False) -> None:
        """Warn if noise moves one of the values past a total that items could have."""
        if self.places is not None:
            floats = floats_in(values)
            doubt_rounding(
                {what: [*floats, 1.0]}, self.places
            )  # Beside 1, noise is nothing.
            return
        units, of = (ceil_units, self.profits) if profit else (floor_units, self.weights)
        noise = noise_in(floats := floats_in(values))
        for each in noise:
            if units(each.number, of) != units(each.meant, of):
                places = places_for(
                    [floats], noise, not profit, max(self.weights, self.profits)
                )
                warn_of(each, what, places, SHORT if profit else MISFIT)
                return
