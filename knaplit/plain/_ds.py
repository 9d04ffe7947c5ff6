# From book/ds.ipynb (74b00dbf). Edited? `make untangle`.
"""Downward search: walk down the window, one breakpoint at a time."""

from ._hs import hs
from ._inverse import D
from ._points import Point


def ds(items: list[Point], lo: int, hi: int) -> list[Point]:
    """Find the window's points from the top, at two solves each."""
    points, c = [], hi  # Step 1
    while True:
        Pw, Pp = D(items, c)  # Step 2
        points.append((Pw, Pp))
        if Pw <= lo:  # Step 3
            return points[::-1]
        c = Pw - 1  # Step 4


def ds_hs(items: list[Point], lo: int, hi: int) -> list[Point]:
    """Find the window's points from the top, at about one solve each."""
    points: list[Point] = []
    Pw, Pp = hs(items, hi)  # Step 1
    while True:
        if Pw == 0:  # Step 2
            return [(0, 0), *points[::-1]]
        Qw, Qp = hs(items, Pw - 1)  # Step 3
        if Qp < Pp:  # Step 4
            points.append((Pw, Pp))
            if Pw <= lo:
                return points[::-1]
        Pw, Pp = Qw, Qp  # Step 5
