# From book/source/teaching/page/trial.ipynb (d1b4d1cd). Edited? `make untangle`.
"""Run a reader's function, and look for the smallest case that it gets wrong."""

import ast
import inspect
import io
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr, redirect_stdout
from itertools import combinations
from types import FrameType
from typing import Any, NamedTuple

from knaplit._teaching.page.promises import REPEATED, Promise
from knaplit._teaching.steps.forms import CLUSTERS, Form
from knaplit._teaching.steps.presets import Instance
from knaplit._teaching.steps.trace import Function
from knaplit.plain import (
    _check,
    _cluster_check,
    _clusters,
    _dp,
    _ds,
    _hs,
    _inverse,
    _mix,
    _nu,
    _points,
    _sweep,
    _two_lists,
)
from knaplit.plain._check import HI, LO, small_cases
from knaplit.plain._cluster_check import small_clusters
from knaplit.plain._clusters import Cluster
from knaplit.plain._points import Point

FILE, PATIENCE, MOST_PRINTED = "<your code>", 3.0, 20_000  # seconds a call; characters


class Endless(BaseException):
    """A call took too long. An `except Exception` of the reader's does not catch this."""


class Printed(io.StringIO):
    """Keep the start of what is printed, and pass it on at once."""

    def __init__(self, forward: Callable[[str], object] = len) -> None:
        super().__init__()
        self.forward = forward

    def write(self, text: str) -> int:
        """Take in text, as long as there is room."""
        if text and (room := MOST_PRINTED - self.tell()) >= 0:
            cut = f"\n[Only the first {MOST_PRINTED:,} characters are shown.]\n"
            kept = text[:room] + cut * (len(text) > room)
            super().write(kept)
            self.forward(kept)
        return len(text)


def plain_names() -> dict[str, Any]:
    """Define the plain layer anew, in one namespace."""
    names: dict[str, Any] = {"__name__": "__main__"}
    paper = _points, _check, _dp, _nu, _hs, _inverse, _ds, _mix
    for module in *paper, _sweep, _two_lists, _clusters, _cluster_check:
        tree = ast.parse(inspect.getsource(module))
        tree.body = [node for node in tree.body if not getattr(node, "level", 0)]
        exec(compile(tree, module.__name__, "exec"), names)
    return names


class Outcome(NamedTuple):
    """What came of one call. It went well if `fault` is empty."""

    case: Instance
    found: Any
    error: BaseException | None
    fault: str
    printed: str

    @property
    def visible(self) -> bool:
        """Tell whether a picture shows the fault, as it cannot for a repeat or no point."""
        return not self.fault.endswith(REPEATED) and self.found != []


def attempt(
    function: Function, promise: Promise, case: Instance, printed: Printed | None = None
) -> Outcome:
    """Call the function on one case, and judge what it does."""
    printed, deadline = printed or Printed(), time.monotonic() + PATIENCE
    arguments, before = promise.arguments(case), sys.gettrace()

    def watch(frame: FrameType, event: str, _value: object) -> Any:
        if not frame.f_code.co_filename.startswith((FILE, "knaplit.plain")):
            return None
        if event == "line" and time.monotonic() > deadline:
            raise Endless
        return watch

    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            sys.settrace(watch)
            try:
                found = function(*promise.arguments(case))
            finally:
                sys.settrace(before)
    except BaseException as error:
        due = type(error) is promise.right(*arguments)
        return Outcome(
            case, None, error, "" if due else "It gives no answer.", printed.getvalue()
        )
    return Outcome(case, found, None, promise.fault(found, *arguments), printed.getvalue())


def _smaller(items: list[Point], lo: int, hi: int) -> Iterator[Instance]:
    def lower(number: int, least: int) -> list[int]:
        return sorted(
            n for n in {least, number // 2, number - 2, number - 1} if least <= n < number
        )

    def changed(j: int, new: list[Point], less: int) -> Iterator[Instance]:
        others = items[:j] + new + items[j + 1 :]
        yield others, lo, hi
        yield others, max(lo - less, 0), max(hi - less, 0)

    for j, (w, _) in enumerate(items):
        yield from changed(j, [], w)
    yield from ((items, min(lo, c), c) for c in lower(hi, 0))
    yield from ((items, c, hi) for c in lower(lo, 0))
    if any(p > 1 for _, p in items):
        yield [(w, (p + 1) // 2) for w, p in items], lo, hi
        yield [(w, max(p - 1, 1)) for w, p in items], lo, hi
    if any(w > 1 for w, _ in items):
        yield [((w + 1) // 2, p) for w, p in items], (lo + 1) // 2, (hi + 1) // 2
    for j, (w, p) in enumerate(items):
        for v in lower(w, 1):
            yield from changed(j, [(v, p)], w - v)
        for q in lower(p, 1):
            yield from changed(j, [(w, q)], p - q)
    for pair in combinations(
        range(len(items)), 2
    ):  # A tie may need two to shrink together.
        least = min(items[j][0] for j in pair)
        for less in (least - v for v in lower(least, 1)):
            lighter = [(w - less * (j in pair), p) for j, (w, p) in enumerate(items)]
            yield lighter, max(lo - less, 0), max(hi - less, 0)


def _smaller_clusters(clusters: list[Cluster], lo: int, hi: int) -> Iterator[Instance]:
    def nearer_zero(number: int) -> list[int]:
        sign = 1 if number > 0 else -1
        return sorted({0, int(number / 2), number - sign}, key=abs) if number else []

    def changed(k: int, new: list[Cluster], less: int) -> Iterator[Instance]:
        others = clusters[:k] + new + clusters[k + 1 :]
        yield others, lo, hi
        if less > 0:
            yield others, max(lo - less, 0), max(hi - less, 0)

    for k, options in enumerate(clusters):
        for w, _ in options:
            yield from changed(k, [], w)
    yield from ((clusters, min(lo, c), c) for c in nearer_zero(hi))
    yield from ((clusters, c, hi) for c in nearer_zero(lo))
    for k, options in enumerate(clusters):
        for j, (w, p) in enumerate(options):
            before, after = options[:j], options[j + 1 :]
            if before or after:
                yield from changed(k, [before + after], 0)
            for v in nearer_zero(w):
                yield from changed(k, [[*before, (v, p), *after]], w - v)
            for q in nearer_zero(p):
                yield from changed(k, [[*before, (w, q), *after]], 0)


def shrunk(function: Function, promise: Promise, failure: Outcome) -> Outcome:
    """Make a failure smaller for as long as it stays one, but not for ever."""
    deadline = time.monotonic() + PATIENCE
    smaller = _smaller_clusters if promise.form is CLUSTERS else _smaller
    cases = smaller(*failure.case)
    while not isinstance(failure.error, Endless) and time.monotonic() < deadline:
        if (case := next(cases, None)) is None:
            break
        outcome = attempt(function, promise, case)
        alike = type(outcome.error) is type(failure.error)
        if outcome.fault and alike and outcome.visible >= failure.visible:
            failure, cases = outcome, smaller(*case)
    return failure


def first_failure(
    function: Function, promise: Promise, cases: list[Instance]
) -> Outcome | None:
    """Find an early case that fails. Among as many items, prefer a fault that shows."""
    failure = None
    for case in cases:
        if failure and (failure.visible or len(case[0]) > len(failure.case[0])):
            break
        outcome = attempt(function, promise, case)
        if outcome.fault and (outcome.visible or not failure):
            failure = outcome
    return failure


def trial_cases(form: Form) -> list[Instance]:
    """List the chapters' small cases, the running example and the presets."""
    return [
        *(small_clusters() if form is CLUSTERS else small_cases()),
        (form.example, LO, HI),
        *(preset.case for preset in form.presets.values()),
    ]
