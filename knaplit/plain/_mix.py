# From book/mix.ipynb (e9629864). Edited? `make untangle`.
"""Mix: keep only the window as items arrive, and solve for what a merge lacks."""

from ._inverse import D
from ._nu import shift
from ._points import Point


def look_up(earlier: list[Point], item: Point, c: int) -> Point:
    """Return the heaviest shifted point up to c, or the stand-in."""
    wk, pk = item
    if c < wk:
        return 0, 0
    w, p = D(earlier, c - wk)
    return w + wk, p + pk


def Next(S: Point, stored: list[Point], earlier: list[Point], item: Point) -> Point:
    """Return the next shifted point after S that may be of use."""
    Sw, Sp = S
    c = Sw - 1  # Step 1
    as_rich = [w for w, p in stored if p >= Sp]  # Step 2
    if as_rich:
        c = min(c, as_rich[0] - 1)
    return look_up(earlier, item, c)  # Step 3


def mix_step(
    stored: list[Point], earlier: list[Point], item: Point, lo: int, hi: int
) -> list[Point]:
    """Turn the window's points of the earlier items into those with one more."""
    N, old = [], stored.copy()  # Step 1
    shifted = shift(stored, item, hi) or [look_up(earlier, item, hi)]
    (Ow, Op), (Sw, Sp) = old.pop(), shifted.pop()
    while Ow > lo or Sw > lo:  # Step 2
        if Ow < Sw or (Ow == Sw and Sp <= Op):  # Step 3
            if Op < Sp:  # Step 4
                N.append((Sw, Sp))
            shifted = shifted or [Next((Sw, Sp), stored, earlier, item)]
            Sw, Sp = shifted.pop()
        else:
            if Sp < Op:  # Step 5
                N.append((Ow, Op))
            Ow, Op = old.pop()
    last = (Ow, Op) if (Op, -Ow) >= (Sp, -Sw) else (Sw, Sp)  # Step 6
    return [last, *reversed(N)]


def mix(items: list[Point], lo: int, hi: int) -> list[Point]:
    """Find the window's points by letting the items arrive one at a time."""
    stored = [(0, 0)]
    for k, item in enumerate(items):
        stored = mix_step(stored, items[:k], item, lo, hi)
    return stored
