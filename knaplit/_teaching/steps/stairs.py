# From book/source/teaching/steps/stairs.ipynb (2a18a835). Edited? `make untangle`.
"""Frames that move along the finished staircase: by capacity, by profit, and by DS."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from knaplit._show.frame import Frame
from knaplit._show.palette import DROPPED, INK, NEW
from knaplit._teaching.steps.canvas import Canvas
from knaplit._teaching.steps.frames import counted, named
from knaplit._teaching.steps.trace import too_long, trace
from knaplit.plain._check import brute_force
from knaplit.plain._ds import ds, ds_hs
from knaplit.plain._inverse import inverse
from knaplit.plain._points import Point, totals, window


def _packings(items: list[Point]) -> dict[Point, tuple[int, ...]]:
    """Name the items behind the point of each packing."""
    return {
        totals([items[j] for j in chosen]): chosen
        for size in range(len(items), -1, -1)
        for chosen in combinations(range(len(items)), size)
    }


def _stops(first: int, last: int, marks: list[int], beside: int) -> list[int]:
    """List the numbers from first to last or, if many, the marks and their neighbours."""
    if last - first <= 100:
        return list(range(first, last + 1))
    near = {first, last, *(mark + step for mark in marks for step in (0, beside))}
    stops = sorted(number for number in near if first <= number <= last)
    if len(stops) > 600:
        raise too_long(600)
    return stops


def _draw_capacity(points: list[Point], hi: int, c: int, packed: dict[int, Point]) -> str:
    canvas, filled = Canvas([*points, (hi, 0)], (46, 6, 374, 200)), 0
    canvas.axes()
    canvas.stairs(points, canvas.right, "new", "z(c)")
    canvas.upright(c, f"c = {c}")
    canvas.mark(window(points, c, c), "ring", "D(c)")
    for j, (w, _) in packed.items():
        ends = canvas.at(filled, 0)[0], canvas.at(filled + w, 0)[0]
        canvas.block((ends[0], 244, ends[1], 266), NEW, j)
        filled += w
    canvas.text(2, 255, "packed", "start")
    return canvas.html(
        f"The staircase, with the capacity at {c} and the packed items below"
    )


def function_frames(items: list[Point], lo: int, hi: int) -> Iterator[Frame]:
    """Move a capacity through the window."""
    points, packings = brute_force(items, 0, totals(items)[0]), _packings(items)
    for c in _stops(lo, hi, [w for w, _ in points], -1):
        [(w, p)] = window(points, c, c)
        if c == 0:
            why = "Nothing fits yet, so the staircase starts at the origin."
        elif w == c:
            why = f"No lighter packing reaches {p}, so the staircase rises here."
        else:
            why = f"The spare room of {c - w} buys nothing, so the step is flat."
        caption = (
            f"At c = {c} the best packing holds {named(packings[w, p])}: "
            f"z({c}) = {p} and D({c}) = {w, p}. {why}"
        )
        packed = {j: items[j] for j in packings[w, p]}
        yield Frame(caption, partial(_draw_capacity, points, hi, c, packed))


def _draw_target(
    points: list[Point], items: list[Point], target: int, packed: tuple[int, ...]
) -> str:
    canvas, filled = Canvas(points, (46, 6, 330, 230)), 0
    canvas.axes()
    canvas.stairs(points, canvas.right, "new", "z(c)")
    ends = [(canvas.left, target), (canvas.right, target)]
    canvas.line(ends, INK, f"target {target}", dashed=True)
    canvas.mark([totals([items[j] for j in packed])], "ring", "lightest")
    for j in sorted(range(len(items)), key=lambda j: j not in packed):
        top, bottom = canvas.at(0, filled + items[j][1])[1], canvas.at(0, filled)[1]
        canvas.block((338, top, 374, bottom), NEW if j in packed else DROPPED, j)
        filled += items[j][1]
    canvas.text(356, 242, "items")
    canvas.area([], NEW, "packed")
    canvas.area([], DROPPED, "left out")
    return canvas.html(
        f"The staircase, with the target at {target} and the items beside it"
    )


def inverse_frames(items: list[Point], lo: int, hi: int) -> Iterator[Frame]:
    """Raise a profit target from z(lo) to z(hi)."""
    points, packings = brute_force(items, 0, totals(items)[0]), _packings(items)
    profits = [p for _, p in window(points, lo, hi)]
    for target in _stops(profits[0], profits[-1], profits, 1):
        *_, solving, last = trace([inverse], partial(inverse, items, target))
        now, packed = last.after, packings[last.result]
        out = named(set(range(len(items))) - set(packed))
        caption = (
            f"A target of {target} leaves {now.P} − {target} = {now.P - target} of profit "
            f"to spare. Within that, it is best to leave out {out}, which sheds the weight "
            f"{now.shed} and loses the profit {now.lost}. What stays is {last.result}."
        )
        picture = partial(_draw_target, points, items, target, packed)
        yield Frame(caption, picture, solving.lines + last.lines)


def _draw_walk(
    answer: list[Point], ends: Point, c: int, found: list[Point], **others: list[Point]
) -> str:
    canvas = Canvas([*answer, *others.get("span", []), (ends[1], answer[-1][1])])
    canvas.band(*ends)
    canvas.axes()
    canvas.stairs(answer, ends[1], "faint", "still unknown")
    canvas.upright(c, "capacity asked")
    canvas.stairs(found[::-1], ends[1], "new", "noted")
    if others:
        canvas.mark(others["untested"], "shifted", "H(c), untested")
        canvas.mark(others["failed"], "dropped", "no breakpoint")
    return canvas.html(f"The window, with {counted(len(found), 'breakpoint')} found so far")


def ds_frames(items: list[Point], lo: int, hi: int) -> Iterator[Frame]:
    """Walk from `hi` down to `lo`, asking for D(c)."""
    visits = trace([ds], partial(ds, items, lo, hi))
    draw = partial(_draw_walk, visits[-1].result, (lo, hi))
    for visit in visits:
        now = visit.after
        if visit.step == 1:
            caption = f"The walk starts at the top of the window, c = {hi}."
        elif visit.step == 2:
            caption = f"Two solves give D({now.c}) = {now.Pw, now.Pp}, which is noted."
        elif visit.step == 4:
            caption = (
                f"All is settled from {now.Pw} up, so the walk goes on at c = {now.c}."
            )
        else:
            continue
        lines = visit.lines
        if visit is visits[-2]:
            caption += f" Its weight is not above {lo}, so the walk ends."
            lines = lines + visits[-1].lines
        yield Frame(caption, partial(draw, now.c, now.points), lines)


def ds_hs_frames(items: list[Point], lo: int, hi: int) -> Iterator[Frame]:
    """Walk from `hi` down to `lo`, testing each answer of HS with the next."""
    visits = trace([ds_hs], partial(ds_hs, items, lo, hi))
    answer, c, failed = visits[-1].result, hi, list[Point]()
    span = [(v.after.Qw, v.after.Qp) for v in visits if v.step == 3]
    for visit in visits:
        now, found = visit.after, visit.after.points
        P = now.Pw, now.Pp
        if visit.step == 1:
            caption, untested = f"Solve at the top of the window: H({hi}) = {P}.", [P]
            caption += " Nothing that fits brings more, but something lighter might tie."
        elif visit.step == 3:
            c, untested = now.Pw - 1, [P, (now.Qw, now.Qp)]
            caption = f"To test {P}, solve just below its weight: H({c}) = {untested[1]}."
        elif visit.step == 4 and P in found:
            caption = f"Anything lighter brings less, so {P} is noted."
            untested = untested[1:]
        elif visit.step == 4:
            caption = f"{untested[1]} brings as much as {P} and weighs less."
            caption += " So here H(c) was not D(c), and the lighter point needs a test too."
            failed, untested = [*failed, P], untested[1:]
        elif visit is visits[-1]:
            caption = f"Nothing lies below the origin, so {P} is noted."
            found, untested = answer[::-1], []
        else:
            continue
        if visit is visits[-1]:
            solves = counted(len(span) + 1, "solve")
            caption += f" The walk ends, with {counted(len(answer), 'point')} for {solves}."
        marks = {"span": span, "untested": untested, "failed": failed}
        picture = partial(_draw_walk, answer, (lo, hi), c, found, **marks)
        yield Frame(caption, picture, visit.lines)
