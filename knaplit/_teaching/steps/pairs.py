# From book/source/teaching/steps/pairs.ipynb (02ee0b5c). Edited? `make untangle`.
"""Frames of two lists: the second slides along the first, and two pointers follow."""

from collections.abc import Iterator
from functools import partial
from types import SimpleNamespace

from knaplit._show.frame import Frame
from knaplit._show.palette import OLD, SHIFTED
from knaplit._teaching.steps.canvas import Canvas
from knaplit._teaching.steps.frames import counted, joined
from knaplit._teaching.steps.trace import Visit, trace
from knaplit.plain._points import Point, totals
from knaplit.plain._two_lists import pair_up, two_lists


def _draw_list(
    canvas: Canvas, name: str, top: int, points: list[Point], colors: dict[int, str]
) -> list[float]:
    """Lay out a list as boxes, and return the middle of each."""
    width = 300 / len(points)
    roomy = width > 8 * len(str(points[-1][0])) + 2
    canvas.text(68, top + 9, name, "end")
    for k, (w, _) in enumerate(points):
        box = 74 + k * width, top, 74 + (k + 1) * width, top + 18
        canvas.block(box, colors.get(k, "#ffffff"), w if roomy else "")
    return [74 + (k + 0.5) * width for k in range(len(points))]


def _draw_pairing(now: SimpleNamespace, pairs: list[Point], started: bool = True) -> str:
    first, second, i, j = now.first, now.second, now.i, now.j
    w, p = (now.w, now.p) if started else (0, 0)
    row = [(w + v, p + q) for v, q in second]
    span = [(0, 0), (now.hi, 0), totals([first[-1], second[-1]])]
    canvas = Canvas(span, (46, 6, 374, 170))
    canvas.band(now.lo, now.hi)
    canvas.upright(now.lo, "lo")
    canvas.axes()
    canvas.stairs(first, first[-1][0], "old", "first")
    canvas.stairs(row, row[-1][0], "shifted", "second, shifted")
    canvas.mark(sorted(set(pairs)), "new", "noted")
    canvas.mark([row[i], row[j]] * started, "ring", "i and j")
    _draw_list(canvas, "first", 211, first, {first.index((w, p)): OLD} if started else {})
    between = dict.fromkeys(range(i, j + 1), SHIFTED) if started else {}
    middles = _draw_list(canvas, "second", 234, second, between)
    canvas.text(middles[i] - 4, 261, "i")
    canvas.text(middles[j] + 4, 261, "j")
    return canvas.html("The first list, the shifted second list, and its two pointers")


def _draw_front(now: SimpleNamespace, answer: list[Point]) -> str:
    canvas = Canvas([*now.pairs, (now.lo, answer[0][1]), (now.hi, answer[-1][1])])
    canvas.band(now.lo, now.hi)
    canvas.axes()
    canvas.mark(sorted({*now.pairs} - {*answer}), "dropped", "not needed")
    canvas.stairs(answer, now.hi, "new", "the window's points")
    return canvas.html("The noted pairs, and the window's points among them")


def _say_pointer(name: str, visit: Visit, end: int) -> str:
    """Tell where a pointer went, and what its pair weighs."""
    now = visit.after
    was, place = getattr(visit.before, name), getattr(now, name)
    went = f"moves {counted(was - place, 'place')} to" if place < was else "stays at"
    weight = now.w + now.second[place][0]
    why = f"{weight} ≤ {end}" if weight <= end else f"{weight} > {end}, but the list ends"
    return f"{name} {went} {now.second[place]}, where the weight is {why}."


def two_lists_frames(items: list[Point], lo: int, hi: int) -> Iterator[Frame]:
    """Pair each point of the first list with its partners in the second."""
    visits = trace([pair_up, two_lists], partial(two_lists, items, lo, hi))
    start, *rows, end = (visit for visit in visits if visit.function == "pair_up")
    now, half = start.after, visits[0].after.half
    caption = (
        f"The first half has {counted(half, 'item')} and the second {len(items) - half}. "
        f"NU gives them lists of {len(now.first)} and {counted(len(now.second), 'point')}, "
        "whose weights stand in the boxes. Both pointers start at the end of the second."
    )
    lines = [line for visit in visits[: visits.index(start) + 1] for line in visit.lines]
    yield Frame(caption, partial(_draw_pairing, now, [], started=False), lines)
    for low, high, noting in zip(rows[::3], rows[1::3], rows[2::3], strict=True):
        now, pairs = noting.before, noting.after.pairs
        caption = (
            f"Take {now.w, now.p} from the first list. Pointer "
            f"{_say_pointer('i', low, lo)} Pointer {_say_pointer('j', high, hi)}"
        )
        yield Frame(caption, partial(_draw_pairing, now, now.pairs), low.lines + high.lines)
        new = pairs[len(now.pairs) :]
        which = joined(new) if len(new) < 5 else f"{new[0]} to {new[-1]}"
        caption = f"From i to j we note {counted(len(new), 'pair')}: {which}."
        yield Frame(caption, partial(_draw_pairing, now, pairs), noting.lines)
    now = end.before
    caption = (
        f"We noted {len(now.pairs)} of {counted(len(now.first) * len(now.second), 'pair')}. "
        f"Their Pareto front gives the window its {counted(len(end.result), 'point')}."
    )
    yield Frame(caption, partial(_draw_front, now, end.result), end.lines)
