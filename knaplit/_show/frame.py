# From book/source/show/frame.ipynb (ac431792). Edited? `make untangle`.
"""A picture with its caption."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Frame(NamedTuple):
    """A caption in plain text, a function that draws HTML, and the lines that ran."""

    caption: str
    picture: Callable[[], str]
    lines: Sequence[int] = ()
