# From book/source/teaching/steps/trace.ipynb (496672c7). Edited? `make untangle`.
"""Watch a plain function as it runs, step by step."""

import inspect
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import CodeType, FrameType, SimpleNamespace
from typing import Any, NamedTuple, TypeAlias

from knaplit._errors import LimitError

Function: TypeAlias = Callable[..., Any]
MOST_VISITS = 5000


class Listed(NamedTuple):
    """A line of code. `step` is the number in its comment, or 0."""

    code: CodeType
    number: int
    step: int
    text: str


def listing(functions: Sequence[Function]) -> list[Listed]:
    """List the lines of some functions, without their docstrings."""
    lines = []
    for function in functions:
        texts, first = inspect.getsourcelines(function)
        for number, line in enumerate(texts, first):
            text, _, step = line.rstrip().partition("  # Step ")
            if not text.lstrip().startswith('"' * 3):
                lines.append(Listed(function.__code__, number, int(step or 0), text))
    return lines


@dataclass
class Visit:
    """One pass through a step, with the function's variables before and after it."""

    function: str
    step: int
    lines: list[int]  # places in the listing
    before: SimpleNamespace
    after: SimpleNamespace
    result: Any = None  # what the function returned, if it did so in this step


def too_long(most: int) -> LimitError:
    """Return the error for a story that nobody would step through."""
    return LimitError(
        f"this takes over {most:,} steps, too many to step through. "
        "Use fewer items or a lower hi"
    )


def _variables(frame: FrameType) -> SimpleNamespace:
    copies = {k: v.copy() if isinstance(v, list) else v for k, v in frame.f_locals.items()}
    return SimpleNamespace(**copies)


def trace(
    functions: Sequence[Function], job: Callable[[], object], most: int = MOST_VISITS
) -> list[Visit]:
    """Run the job, and list its visits to the steps of these functions."""
    lines = listing(functions)
    places = {(line.code, line.number): place for place, line in enumerate(lines)}
    watched = {function.__code__ for function in functions}
    visits: list[Visit] = []
    running: dict[FrameType, Visit] = {}

    def notice(frame: FrameType, event: str, value: object) -> Any:
        if frame.f_code not in watched:
            return None
        place, visit = places.get((frame.f_code, frame.f_lineno), 0), running.get(frame)
        if event == "return" and visit:
            visit.after, visit.result = _variables(frame), value
        elif event != "line":
            pass
        elif (step := lines[place].step) and not (visit and _goes_on(visit, place)):
            if len(visits) >= most:
                raise too_long(most)
            now = _variables(frame)
            if visit:
                visit.after = now
            running[frame] = Visit(frame.f_code.co_name, step, [place], now, now)
            visits.append(running[frame])
        elif visit and place > visit.lines[0]:
            visit.lines.append(place)
        return notice

    def _goes_on(visit: Visit, place: int) -> bool:
        """Tell whether a loop on a step's first line has only come round again."""
        text = lines[place].text.lstrip()
        return place == visit.lines[0] and (text.startswith("while") or " for " in text)

    before = sys.gettrace()
    sys.settrace(notice)
    try:
        job()
    finally:
        sys.settrace(before)
    return visits
