# From book/source/engine/runtime/limits.ipynb (7e245b1c). Edited? `make untangle`.
"""Limits of time and memory, and the progress bar."""

import contextlib
import math
import os
import re
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, NoReturn, TypeVar

from knaplit._errors import InputError, LimitError, limit_error
from knaplit._messages import Message, Option, Words, joined, message_of, say
from knaplit._numbers.exact import non_negative

DEFAULT_MEMORY = 2 * 10**9
_UNITS = {"": 0, "k": 1, "m": 2, "g": 3, "t": 4}


def _bytes(size: object) -> int:
    """Read a number of bytes, or a size such as "500MB" or "4 GiB"."""
    factor = 1
    if isinstance(size, str):
        match = re.fullmatch(r"\s*([\d.e+-]+)\s*(?:([kmgt])(i?))?b?\s*", size.lower())
        if not match:
            raise InputError(f"the memory limit is no size such as 500MB or 4GB: {size!r}")
        size, factor = match[1], (1024 if match[3] else 1000) ** _UNITS[match[2] or ""]
    return int(non_negative(size, "the memory limit") * factor)


@cache
def _default_memory() -> int:
    """Return 2 GB, or half of this machine's memory if that is less."""
    with contextlib.suppress(AttributeError, ValueError, OSError):
        half = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 2
        return min(DEFAULT_MEMORY, half)
    return DEFAULT_MEMORY


def _size_text(size: int) -> str:
    for unit, power in ("GB", 9), ("MB", 6), ("kB", 3):
        if size >= 10**power:
            amount = Decimal(size).scaleb(-power)
            return f"{amount:{',.1f' if amount < 10**6 else '.1e'}} {unit}"
    return f"{size} bytes"


COARSER = say("round the weights with {}", Option("round_weights"))
COARSER_PROFITS = say("round the profits with {}", Option("round_profits"))


def _advice(remedies: tuple[Words, ...], limit: str) -> Message:
    if not remedies:
        return say("Raise {}", Option(limit))
    return say("{}, or raise {}", joined(", ", remedies), Option(limit)).capitalized()


@dataclass
class Limits:
    """How long a job may run, how many bytes it may take, and what would make it easier."""

    seconds: float
    deadline: float
    memory: int
    cancelled: bool = False
    interpreted: float = 0  # seconds that the job's threads have run without machine code
    steps: float = math.inf  # a bound on the work, which strikes alike on every machine
    remedies: tuple[Words, ...] = (COARSER,)

    def stop(self, doing: str = "") -> NoReturn:
        """Say that the job is out of time. No remedy shortens what it is `doing`."""
        raise limit_error(
            f"stopped at the time limit of {self.seconds:g} s{doing}",
            _advice(() if doing else self.remedies, "time_limit"),
            kind="time",
        )

    def refuse(self, size: int, what: str, remedies: tuple[Words, ...]) -> NoReturn:
        """Say that `size` bytes are too many."""
        raise limit_error(
            f"{what} needs about {_size_text(size)}, over the memory limit of "
            f"{_size_text(self.memory)}",
            _advice(remedies, "memory_limit"),
            kind="memory",
        )


def limits_of(time_limit: float | None, memory_limit: int | str | None) -> Limits:
    """Check the user's limits and start the clock."""
    unlimited = time_limit is None or time_limit == math.inf
    seconds = (
        math.inf
        if unlimited
        else float(Decimal(non_negative(time_limit, "the time limit")))
    )
    memory = _default_memory() if memory_limit is None else _bytes(memory_limit)
    return Limits(seconds, time.time() + seconds, memory)


Found = TypeVar("Found")


def lacks_memory(error: LimitError) -> bool:
    """Tell whether it was the memory limit that stopped a job."""
    return "memory" in message_of(error).kinds


def if_it_fits(search: Callable[[], Found | None]) -> Found | None:
    """Run a search that the job can do without. Return None if it lacks the memory."""
    try:
        return search()
    except LimitError as error:
        if not lacks_memory(error):
            raise
        return None


def _someone_is_watching() -> bool:
    if os.environ.get("KNAPLIT_PROGRESS") in ("0", "1"):
        return os.environ["KNAPLIT_PROGRESS"] == "1"
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


class Progress:
    """A bar on standard error that appears once a job has run for a second."""

    def __init__(self, wanted: bool | None) -> None:
        self._wanted = wanted
        self._started = time.time()
        self.due = self._started + 1
        self._bar: Any = None

    def show(self, fraction: float, now: float) -> None:
        """Redraw the bar, and set the time at which that is `due` again."""
        self.due = now + 0.2
        if self._bar is None:
            if not (_someone_is_watching() if self._wanted is None else self._wanted):
                self.due = math.inf
                return
            from tqdm import tqdm

            layout = "knaplit {percentage:3.0f}%|{bar}| {desc}"
            self._bar = tqdm(total=1.0, leave=False, bar_format=layout)
        self._bar.n = min(fraction, 1.0)
        self._bar.set_description_str(f"{now - self._started:.0f} s")

    def close(self) -> None:
        """Take the bar away."""
        if self._bar is not None:
            self._bar.close()
