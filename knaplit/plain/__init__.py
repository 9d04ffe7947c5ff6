# From book/source/plain/index.ipynb (c4492321). Edited? `make untangle`.
"""The book's algorithms as the chapters teach them: short, exact and slow.

Items are a list of (weight, profit) in positive integers. `hs` and `inverse` return
one such point. The others return the points of the window [lo, hi], lightest first:
D(lo), and then every breakpoint in (lo, hi]. A bad argument raises `ValueError`.

`multiple_choice` takes clusters in place of items. Each is a list of options, (weight,
profit) in integers of any sign, and a packing takes exactly one option from each. List
(0, 0) to allow taking nothing. If no packing fits into lo, the points start with the
lightest breakpoint. If none fits into hi, the list is empty.

This folder needs only the standard library, and also runs as a copy by itself. It has
no limits of time or memory. For real work, use `knaplit.knapsack_function`.

Examples
--------
>>> from knaplit import plain
>>> items = [(3, 4), (4, 5), (5, 7)]
>>> plain.nu(items, 6, 10)
[(5, 7), (7, 9), (8, 11), (9, 12)]
>>> plain.hs(items, 10), plain.inverse(items, 10)
((9, 12), (8, 11))
>>> plain.multiple_choice([[(3, 4)], [(0, 0), (4, 5), (5, 7)]], 0, 10)
[(3, 4), (7, 9), (8, 11)]
"""

from . import _clusters, _dp, _ds, _hs, _inverse, _mix, _nu, _sweep, _two_lists
from ._input import checked, checked_clusters

__all__ = [
    "dp",
    "ds",
    "ds_hs",
    "hs",
    "inverse",
    "mix",
    "multiple_choice",
    "nu",
    "sweep",
    "two_lists",
]

dp = checked(_dp.dp)
nu = checked(_nu.nu)
hs = checked(_hs.hs)
inverse = checked(_inverse.inverse)
ds = checked(_ds.ds)
ds_hs = checked(_ds.ds_hs)
mix = checked(_mix.mix)
sweep = checked(_sweep.sweep)
two_lists = checked(_two_lists.two_lists)
multiple_choice = checked(_clusters.multiple_choice, checked_clusters)
