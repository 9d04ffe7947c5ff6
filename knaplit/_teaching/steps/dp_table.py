# From book/source/teaching/steps/dp_table.ipynb (c4456607). Edited? `make untangle`.
"""Frames that fill the table of dynamic programming, one cell at a time."""

from collections.abc import Iterator
from functools import partial

from knaplit._errors import LimitError
from knaplit._show.frame import Frame
from knaplit._teaching.steps.frames import counted
from knaplit._teaching.steps.trace import trace
from knaplit.plain._dp import dp
from knaplit.plain._points import Point

WIDEST_TABLE = 60


def _z(k: int) -> str:
    return f"z{k}".translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def _draw_rows(rows: list[list[int]], height: int, marks: dict[Point, str]) -> str:
    """Write the rows so far, and empty ones below. `marks` colours cells by (k, c)."""
    width = len(rows[0])
    lines = ["<th>c</th>" + "".join(f"<th>{c}</th>" for c in range(width))]
    for k in range(height):
        cells, row = [f"<th>{_z(k)}</th>"], rows[k] if k < len(rows) else []
        for c in range(width):
            mark = f' class="kl-{marks[k, c]}"' if (k, c) in marks else ""
            cells.append(f"<td{mark}>{row[c] if c < len(row) else ''}</td>")
        lines.append("".join(cells))
    return (
        '<div class="kl-key"><span class="kl-old">without the item</span> '
        '<span class="kl-shifted">with room for it</span> '
        '<span class="kl-new">new cell</span></div><div class="kl-grid"><table>'
        f"{''.join(f'<tr>{line}</tr>' for line in lines)}</table></div>"
    )


def dp_frames(items: list[Point], lo: int, hi: int) -> Iterator[Frame]:
    """Fill the table row by row."""
    if hi > WIDEST_TABLE:
        raise LimitError(
            f"a table up to {hi} is too wide to show: keep hi ≤ {WIDEST_TABLE}"
        )
    rows: list[list[int]] = []
    for visit in trace([dp], partial(dp, items, lo, hi)):
        was, now, k = visit.before, visit.after, len(rows) - 1
        marks: dict[Point, str] = {}
        if visit.step == 1:
            rows = [now.z]
            caption = f"With no items there is no profit, so the row {_z(0)} is all zeros."
        elif visit.step == 2:
            rows = [*rows, was.z[: was.w]]
            marks = {(k + 1, c): "new" for c in range(was.w)}
            caption = (
                f"Item {k} = {was.w, was.p} arrives. It does not fit below c = {was.w}, "
                "so those cells keep their values."
            )
        elif visit.step == 3:
            c, source = was.c, was.c - was.w
            rows = [*rows[:-1], now.z[: c + 1]]
            marks = {(k - 1, c): "old", (k - 1, source): "shifted", (k, c): "new"}
            caption = (
                f"Item {k - 1} = {was.w, was.p} at c = {c}. "
                f"Leave it: {_z(k - 1)}({c}) = {was.old[c]}. Take it: "
                f"{_z(k - 1)}({source}) + {was.p} = {was.old[source] + was.p}. "
                f"So {_z(k)}({c}) = {now.z[c]}."
            )
        elif visit.step == 4:
            marks = {(k, c): "new" for c, _ in now.points}
            caption = f"The last row is z. It has {counted(len(marks), 'breakpoint')}."
        else:
            marks = {(k, c): "new" for c, _ in visit.result}
            caption = (
                f"The window [{lo}, {hi}] needs the last breakpoint up to {lo}, and all "
                f"later ones. That makes {counted(len(marks), 'point')}."
            )
        yield Frame(caption, partial(_draw_rows, rows, len(items) + 1, marks), visit.lines)
