# From book/source/teaching/figures.ipynb (351023ab). Edited? `make untangle`.
"""The look of the book's figures, and the few strokes that they share."""

from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from knaplit._show.palette import FAINT, INK, MARKS, NEW, WINDOW
from knaplit._show.style import STYLE
from knaplit.plain._points import Point

METHOD: dict[str, dict[str, Any]] = {
    "dp": {"color": "#332288", "marker": "s", "markersize": 5},
    "nu": {"color": "#999933", "marker": "^"},
    "ds": {"color": "#882255", "marker": "v"},
    "mix": {"color": "#8c6239", "marker": "D", "markersize": 5},
    "ortools": {"color": "#555555", "marker": "P"},
    "auto": {"color": NEW, "marker": "o"},
}
CLASS: dict[str, dict[str, Any]] = {
    "uncorrelated": {"color": FAINT, "marker": "o", "linestyle": "-"},
    "weakly-correlated": {"color": INK, "marker": "s", "linestyle": ":", "mfc": "white"},
    "strongly-correlated": {"color": INK, "marker": "^", "linestyle": "-"},
    "subset-sum": {"color": INK, "marker": "v", "linestyle": "--", "mfc": "white"},
    "multiple-strongly-correlated": {"color": INK, "marker": "X", "linestyle": "-."},
    "circle": {"color": FAINT, "marker": "D", "linestyle": "-.", "mfc": "white"},
}


def book_style() -> None:
    """Set the look of the book's figures."""
    plt.rcParams.update(STYLE)


def plane(ax: Axes | None = None) -> Axes:
    """Return axes of profit over weight, with whole numbers as ticks."""
    ax = ax or plt.subplots()[1]
    ax.set(xlabel="weight, or capacity c", ylabel="profit")
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    return ax


def mark(ax: Axes, points: Iterable[Point], kind: str, **style: Any) -> None:
    """Draw points of one of the palette's kinds."""
    color, shape, size, filled = MARKS[kind]
    face = color if filled else "none" if kind == "ring" else "white"
    look = {"markersize": size, "mfc": face, "mew": 2 if shape == "x" else 1, **style}
    ax.plot(*zip(*points, strict=True), shape, color=color, **look)


def draw_stairs(
    ax: Axes, points: Sequence[Point], end: float, kind: str = "new", **style: Any
) -> None:
    """Draw a staircase up to the capacity `end`, with a mark on each point."""
    weights, profits = zip(*points, (end, points[-1][1]), strict=True)
    dashes = "--" if kind == "old" else "-"
    ax.step(weights, profits, dashes, where="post", color=MARKS[kind].color, **style)
    mark(ax, points, kind, alpha=style.get("alpha"))


def shade_window(ax: Axes, lo: float, hi: float) -> None:
    """Mark the window [lo, hi]."""
    ax.axvspan(lo, hi, color=WINDOW, alpha=0.18, linewidth=0, label="window")


def point_out(ax: Axes, words: str, target: Point, start: Point, **style: Any) -> None:
    """Draw an arrow to the target, from some words or from a bare point."""
    arrow = {"arrowstyle": "->", "color": INK, "shrinkB": 4}
    ax.annotate(words, target, start, arrowprops=arrow, **style)


def legend_above(ax: Axes, columns: int) -> None:
    """Put the legend over the figure, where it hides nothing."""
    ax.figure.legend(
        *ax.get_legend_handles_labels(),
        loc="outside upper center",
        ncols=columns,
        columnspacing=1,
        handlelength=1.5,
        handletextpad=0.4,
    )


def draw_table(
    rows: list[list[int]], first: int, colors: dict[Point, str], only_marked: bool = False
) -> Axes:
    """Draw DP's table from the capacity `first` on. `colors` marks cells by (k, c)."""
    ax = plt.subplots()[1]
    for k, row in enumerate(rows):
        for c in range(first, len(row)):
            face = to_rgba(colors.get((k, c), "white"), 0.4)
            ax.add_patch(Rectangle((c - 0.5, k - 0.5), 1, 1, fc=face, ec="#dddddd"))
            if (k, c) in colors or not only_marked:
                ax.text(c, k, str(row[c]), ha="center", va="center", fontsize=10)
    ax.set_yticks(range(len(rows)), [f"$z_{k}$" for k in range(len(rows))], fontsize=13)
    ax.set_xticks(range(len(rows[0]) - 1, first - 1, -1 - only_marked))
    ax.set(xlim=(first - 0.5, len(rows[0]) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    ax.set(xlabel="capacity c", ylabel="row")
    return ax
