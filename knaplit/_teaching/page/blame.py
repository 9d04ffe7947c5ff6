# From book/source/teaching/page/blame.ipynb (55ec73a9). Edited? `make untangle`.
"""Find the line of a reader's code that is at fault."""

import re
import sys
import traceback
from collections import Counter, deque
from collections.abc import Callable
from textwrap import shorten
from types import FrameType
from typing import NamedTuple, TypeAlias

from knaplit._teaching.page.running import FILE, PATIENCE, Endless
from knaplit._teaching.page.shelf import WHEELS


def _text(code: str, line: int) -> str:
    return "".join(code.split("\n")[line - 1 : line]).strip()


def line_of(error: BaseException, code: str) -> int:
    """Return the reader's line on which an error arose, or 0."""
    if isinstance(error, SyntaxError) and error.filename == FILE:
        return error.lineno or 0
    stack = traceback.walk_tb(error.__traceback__)
    if lines := [number for frame, number in stack if frame.f_code.co_filename == FILE]:
        endless = isinstance(error, RecursionError)
        return Counter(lines).most_common(1)[0][0] if endless else lines[-1]
    called = re.match(r"\w+\(", str(error))
    before, found, _ = code.partition(f"def {called[0]}") if called else ("", "", "")
    return before.count("\n") + 1 if found else 0


def described(error: BaseException, code: str) -> str:
    """Write out an error, under the reader's line on which it arose."""
    words = f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, SyntaxError) and error.filename == FILE:
        words = f"{type(error).__name__}: {error.msg}"
    elif isinstance(error, Endless):
        words = f"Stopped after {PATIENCE:g} seconds. Does a loop never end?"
    elif isinstance(error, RecursionError):
        words = (
            f"RecursionError: this page has room for about {sys.getrecursionlimit():,} "
            "calls inside each other. Does the recursion never end?"
        )
    elif isinstance(error, ImportError) and str(error.name).partition(".")[0] not in WHEELS:
        words += (
            "\nThis page has the standard library, NumPy and knaplit. For more, such as "
            "matplotlib or pandas, run the chapter on your own machine."
        )
    line = line_of(error, code)
    return f"Line {line}: {_text(code, line)}\n" * bool(line) + words[:500]


Replay: TypeAlias = Callable[[], BaseException | None]  # runs again, and returns the error


class _Return(NamedTuple):
    frame: FrameType
    line: int
    value: object


def _returns(replay: Replay) -> list[_Return]:
    """List the last returns of the reader's functions, the latest first."""
    seen, before = deque[_Return](maxlen=1000), sys.getprofile()

    def note(frame: FrameType, event: str, value: object) -> None:
        named = not frame.f_code.co_name.startswith("<")
        if event == "return" and named and frame.f_code.co_filename == FILE:
            seen.appendleft(_Return(frame, frame.f_lineno, value))

    sys.setprofile(note)
    try:
        error = replay()
    finally:
        sys.setprofile(before)
    stack = traceback.walk_tb(error.__traceback__ if error else None)
    raised = {frame for frame, _ in stack}
    return [each for each in seen if each.frame not in raised]


def blame(error: BaseException | None, code: str, replay: Replay) -> tuple[int, str]:
    """Return the line at fault or 0, and what to say beyond the error itself.

    With no error, the fault is that the answer was None.
    """
    line = line_of(error, code) if error else 0
    of_none = error is None or "NoneType" in str(error)
    if line and not of_none:
        return line, ""
    returns = _returns(replay)
    for frame, last, value in returns if of_none else []:
        if value is None and not re.search(r"\breturn\s+[^\s#]", _text(code, last)):
            name, first = frame.f_code.co_name, frame.f_code.co_firstlineno
            return first, (
                f"Your {name}, from line {first}, ended without returning a value, "
                "so its caller got None. Is a return missing?"
            )
    if error and returns and (not line or returns[0].value is None):
        frame, last, value = returns[0]
        return last, (
            f"Just before, your {frame.f_code.co_name} returned "
            f"{shorten(repr(value), 200)} on line {last}. Is that what its caller expects?"
        )
    return line, ""
