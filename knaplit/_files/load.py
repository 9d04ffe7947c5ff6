# From book/source/files/load.ipynb (b0aebb1f). Edited? `make untangle`.
"""Load a saved knapsack function, and check it."""

import codecs
import contextlib
import os
import re
from decimal import Decimal
from typing import Any

import numpy as np

from knaplit._errors import InputError
from knaplit._files.cells import shortest
from knaplit._files.records import parsed
from knaplit._files.request import Log
from knaplit._files.saved import FORMAT, STARTS, entry, list_entry, saved_items, version_of
from knaplit._files.source import (
    MAX_BYTES,
    Source,
    blaming,
    check_size,
    contents,
    decoded,
    name_of,
)
from knaplit._function import KnapsackFunction
from knaplit._items import Items
from knaplit._knapsack_function import window_of
from knaplit._numbers.columns import column
from knaplit._numbers.exact import (
    Column,
    Number,
    dot,
    from_units,
    magnitude,
    stretched,
    text,
    whole_array,
)
from knaplit._solution import Counts


def _reach(of: Column, items: Items, sign: int) -> int | None:
    """Return the units that all copies of one sign add up to, or None if they never end."""
    units = np.maximum(stretched(of.units, sign), 0)
    if units[items._endless().nonzero()].any():
        return None
    copies = items._quantities
    return sign * dot(units, np.ones(len(units), np.int64) if copies is None else copies)


def _saved_points(record: dict[str, Any], key: str, of: Column, items: Items) -> Column:
    values = record.get(key)
    if not isinstance(values, Column):
        values = column(list_entry(record, key, int, Decimal), key[:-1], of="point")
    if values.places > of.places:
        raise InputError(f"the {key} have more decimals than the items' {key}")
    units = stretched(values.units, 10 ** (of.places - values.places))
    least, most = 0 if items._bare else _reach(of, items, -1), _reach(of, items, 1)
    low = least is not None and len(units) and int(units[0]) < least
    if low or not len(units) or np.any(units[1:] <= units[:-1]):
        start = f"start at {text(from_units(least or 0, of.places))} or above, and "
        raise InputError(f"the {key} must {start * (least is not None)}ascend strictly")
    if most is not None and int(units[-1]) > most:
        raise InputError(f"the {key} go beyond what all items together have")
    return Column(units, of.places)


def _stated_ends(
    record: dict[str, Any], items: Items, first: Number, lo: Number, hi: Number
) -> tuple[bool, bool]:
    """Read what the later versions say about the capacities outside the window."""
    open_ended, lowest = (entry(record, key, bool) for key in ("open_ended", "lowest"))
    most, places = _reach(items._weights, items, 1), items._weights.places
    if open_ended and (not items.rules if most is None else hi < from_units(most, places)):
        raise InputError(f"'open_ended' is true, but not all items fit into {text(hi)}")
    if lowest and first != lo:
        raise InputError(f"'lowest' is true, but the first point is not at {text(lo)}")
    return open_ended, lowest


def _saved_function(record: Any) -> KnapsackFunction:
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(
            "this is no saved knapsack function. For a file of items, use read"
        )
    version, items = version_of(record), saved_items(record)
    ends = [entry(record, end, int, Decimal) for end in ("lo", "hi")]
    lo, hi = window_of(ends[0], ends[1], items.allow_negative)
    weights = _saved_points(record, "weights", items._weights, items)
    profits = _saved_points(record, "profits", items._profits, items)
    count = len(weights.units)
    if count != len(profits.units):
        raise InputError(
            f"unequal lengths: {count} weights but {len(profits.units)} profits"
        )
    if weights[0] > lo or weights[-1] > hi or (count > 1 and weights[1] <= lo):
        raise InputError(f"the points do not fit the window [{text(lo)}, {text(hi)}]")
    method = entry(record, "method", str)
    open_ended, lowest = (
        (hi == max(lo, items.total_weight), False)  # the window that no `hi` gives
        if version == 1
        else _stated_ends(record, items, weights[0], lo, hi)
    )
    return KnapsackFunction(
        items, (weights, profits), (lo, hi), method, Counts(), open_ended, lowest=lowest
    )


LONGEST = 10**5  # digits of an integer; the time to read one grows with their square
_POINTS = re.compile(
    rb'"lo": -?[0-9.]+, "hi": -?[0-9.]+, "method": "[\w-]*", '
    rb'"weights": \[([^\]]*+)\], "profits": \[([^\]]*+)\]'
)


def _whole(digits: str) -> int:
    if len(digits) > LONGEST:
        raise InputError(f"a number has more than {LONGEST:,} digits")
    return int(digits) if len(digits) < 600 else int(Decimal(digits))


def _long_list(data: bytes, start: int, end: int) -> Column | None:
    """Read numbers that all have the same decimal places, as `to_json` writes them."""
    first = re.compile(rb"-?[0-9]*+\.?([0-9]*+)").match(data, start, end)
    places = len(first[1]) if first else 0
    number = rb"-?[0-9]++" + (rb"\.[0-9]{%d}" % places if places else b"")
    if not re.compile(rb"%b(?:, %b)*+" % (number, number)).fullmatch(data, start, end):
        return None
    pieces = []
    while start < end:
        stop = cut if (cut := data.find(b",", start + 2**20, end)) >= 0 else end
        digits, start = data[start:stop].replace(b".", b""), stop + 2
        units = np.fromstring(digits, dtype=np.int64, sep=",")
        if magnitude(units) >= 10**18:  # NumPy cuts off what does not fit.
            units = whole_array(list(map(_whole, digits.decode().split(", "))))
        pieces.append(units)
    return shortest(Column(np.concatenate(pieces), places))


def _record(data: bytes) -> Any:
    if (start := _after_start(data)) and (found := _POINTS.match(data, start)):
        weights, profits = (_long_list(data, *found.span(group)) for group in (1, 2))
        if weights is not None and profits is not None:
            rest = data[: found.start(1)] + b'], "profits": [' + data[found.end(2) :]
            record = parsed(decoded(rest, None, Log()), _whole)
            if isinstance(record, dict):
                return record | {"weights": weights, "profits": profits}
    check_size(len(data), "a file that is not as to_json wrote it")
    return parsed(decoded(data, None, Log()), _whole)


def _after_start(data: bytes) -> int:
    """Return where the start that `to_json` writes ends, or 0 if the data has another."""
    mark = codecs.BOM_UTF8 * data.startswith(codecs.BOM_UTF8)
    starts = (mark + start.encode() for start in STARTS)
    return max(len(start) * data.startswith(start) for start in starts)


def _allowance(start: bytes) -> int | None:
    if not _after_start(start):
        return None
    with contextlib.suppress(AttributeError, ValueError, OSError):
        return max(MAX_BYTES, os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 3)
    return 16 * MAX_BYTES  # The system does not tell.


def load(source: Source) -> KnapsackFunction:
    """Load a function that `KnapsackFunction.to_json` or the command line saved.

    The file holds the items and their rules too, so every query works, `selection` included.
    Its form is checked, but its points are not computed again.

    Parameters
    ----------
    source : path, open file or str
        "-" is standard input. Text that starts with ``{"`` is the JSON itself.

    Returns
    -------
    KnapsackFunction
        Its `counts` are zero, since loading solves nothing.

    Raises
    ------
    InputError
        If the file is no saved function, is damaged, has a later format version, or is
        too large for this machine.

    Examples
    --------
    >>> import knaplit as kl
    >>> f = kl.knapsack_function(kl.Items(weights=[0.1, 0.2], profits=[4, 5]))
    >>> kl.load(f.to_json()).selection(0.3)
    Solution(weight=0.3, profit=9, indices=[0, 1])
    """
    if isinstance(source, str) and re.match(r'\s*\{\s*"', source):
        return _saved_function(_record(source.encode(errors="backslashreplace")))
    with blaming(name_of(source)):
        return _saved_function(_record(contents(source, _allowance)))
