# From book/source/show/palette.ipynb (5643c8dc). Edited? `make untangle`.
"""What each colour and each shape means, in the figures and in the steppers."""

from typing import NamedTuple

OLD = "#0072B2"  # what we held before a step
SHIFTED = "#E69F00"  # its moved copy, or a point that is only proposed
NEW = "#009E73"  # the answer
DROPPED = "#D55E00"  # what is thrown away or lost
BOUND = "#CC79A7"  # bounds and tangents
WINDOW = "#56B4E9"
INK, FAINT = "#222222", "#8a8a8a"


class Mark(NamedTuple):
    """How a kind of point is drawn. The shape is a marker of matplotlib."""

    color: str
    shape: str
    size: float = 6
    filled: bool = True


MARKS = {
    "old": Mark(OLD, "o"),
    "forgotten": Mark(OLD, "o", filled=False),
    "shifted": Mark(SHIFTED, "s"),
    "solved": Mark(SHIFTED, "s", 8, filled=False),
    "proposed": Mark(SHIFTED, "s", 9),
    "new": Mark(NEW, "o", 5),
    "dropped": Mark(DROPPED, "x", 9),
    "bound": Mark(BOUND, "o"),
    "corner": Mark(INK, "D", 5, filled=False),
    "ring": Mark(INK, "o", 14, filled=False),
    "faint": Mark(FAINT, "o", 3),
}
