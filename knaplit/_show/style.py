# From book/source/show/style.ipynb (b76d842c). Edited? `make untangle`.
"""The settings of matplotlib that the explorer and the book's figures share."""

from typing import Any

from cycler import cycler

from knaplit._show.palette import NEW

STYLE: dict[Any, Any] = {
    "figure.figsize": (4.8, 3.3),
    "figure.dpi": 170,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "figure.labelsize": 11,
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=[NEW]),
    "legend.frameon": False,
    "legend.fontsize": 10.5,
}
