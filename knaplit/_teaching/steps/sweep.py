# From book/source/teaching/steps/sweep.ipynb (34541bdd). Edited? `make untangle`.
"""Frames of the sweep: the core grows, and the gap shrinks."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from types import SimpleNamespace

from knaplit._show.frame import Frame
from knaplit._show.palette import BOUND
from knaplit._teaching.steps.canvas import Canvas
from knaplit._teaching.steps.frames import counted, joined, named, numbers_of
from knaplit._teaching.steps.trace import trace
from knaplit.plain._points import Point, window
from knaplit.plain._sweep import corners, sweep


def _decimal(number: Fraction) -> str:
    short = f"{float(number):.4g}" if abs(number) < 1000 else str(round(number))
    return short if Fraction(short) == number else f"about {short}"


def _draw_states(
    span: list[Point],
    now: SimpleNamespace,
    states: list[Point],
    gap: Fraction | None = None,
    moved: Sequence[Point] = (),
    dropped: Sequence[Point] = (),
) -> str:
    canvas, best = Canvas(span), window(states, now.lo, now.hi)
    canvas.band(now.lo, now.hi, label="")
    (W, P), e = now.start, float(now.e)
    tangent = [(w, P + e * (w - W)) for w in (canvas.left, canvas.right)]
    below = [(w, p - float(max(gap or 0, 0))) for w, p in tangent[::-1]]
    canvas.line(tangent, BOUND, "tangent")
    canvas.area(tangent + below, BOUND, "within the gap")
    canvas.axes()
    canvas.mark(moved, "shifted", "moved copy")
    canvas.mark(states, "old", "state")
    canvas.stairs(best, now.hi, "new", "best so far")
    canvas.mark([] if gap is None or moved else corners(best, now.hi), "corner", "corner")
    canvas.mark(dropped, "dropped", "dropped")
    return canvas.html("The states under the tangent, and the best staircase so far")


def sweep_frames(items: list[Point], lo: int, hi: int) -> Iterator[Frame]:
    """Try the moves, cheapest first, until the gap cannot pay for one."""
    visits = trace([sweep], partial(sweep, items, lo, hi))
    first, answer = visits[0].after, visits[-1].result
    numbers = numbers_of(first.packed + first.rest, items)
    packed = numbers[: len(first.packed)]
    unmoved = [
        (j, (-items[j][0], -items[j][1]) if j in packed else items[j]) for j in numbers
    ]
    span = [first.start, (lo, first.start[1]), *corners(answer, hi)]
    span += [point for visit in visits if visit.step == 6 for point in visit.after.moved]
    draw = partial(_draw_states, span, first)
    caption = (
        f"The greedy packing at {lo} holds {named(packed)}, and its point {first.start} "
        f"is the only state. The tangent through it has the slope {_decimal(first.e)}."
    )
    yield Frame(caption, partial(draw, first.states), visits[0].lines)
    for last, visit in pairwise(visits):
        was, now, lines = visit.before, visit.after, last.lines + visit.lines
        if visit.step == 4:
            j, move = next(each for each in unmoved if each[1] == (was.dw, was.dp))
            unmoved.remove((j, move))
            caption = (
                f"The gap is {_decimal(was.gap)}. The cheapest move left is to "
                f"{'add' if was.dw > 0 else 'remove'} item {j} = {items[j]}, with the loss "
                f"{_decimal(was.gap - now.spare)}. That is "
                + ("above the gap: stop." if now.spare < 0 else "within the gap.")
            )
            yield Frame(caption, partial(draw, was.states, was.gap), lines)
        elif visit.step == 6:
            gone = sorted({*was.states, *now.moved} - {*now.states})
            caption = (
                f"Of {counted(len(was.states), 'state')}, {len(was.alive)} can afford it, "
                "and each of those gets a moved copy."
            )
            if gone:
                which = joined(gone) if len(gone) < 5 else f"{len(gone)} points"
                caption += f" Dominated, or with too much loss already: {which}."
            picture = partial(draw, now.states, was.gap, now.moved, gone)
            yield Frame(caption, picture, lines)
        elif visit.step == 7:
            caption = (
                "No other move can help, so the staircase is final, "
                f"with {counted(len(answer), 'point')}."
            )
            yield Frame(caption, partial(draw, answer), visit.lines)
