# From book/source/teaching/page/verdict.ipynb (ec1419b9). Edited? `make untangle`.
"""Check a reader's code, and tell the result in words and a picture."""

import html
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from textwrap import shorten
from typing import NamedTuple

from knaplit._show.palette import INK
from knaplit._teaching.page.promises import (
    PROMISES,
    WINDOW,
    WINDOW_OF_CLUSTERS,
    Promise,
    is_point,
)
from knaplit._teaching.page.trial import (
    FILE,
    PATIENCE,
    Endless,
    Outcome,
    Printed,
    attempt,
    first_failure,
    plain_names,
    shrunk,
    trial_cases,
)
from knaplit._teaching.steps.canvas import Canvas
from knaplit._teaching.steps.frames import counted
from knaplit._teaching.steps.player import unbroken
from knaplit._teaching.steps.presets import Instance
from knaplit._teaching.steps.trace import Function
from knaplit.plain._points import Point, totals


class Verdict(NamedTuple):
    """A report as HTML, the line at fault or 0, and a case for the stepper."""

    passed: bool
    report: str
    line: int = 0
    fields: dict[str, str] | None = None


def _paragraph(words: str, kind: str = "") -> str:
    return f'<p class="{kind}">{unbroken(words)}</p>'


def _block(text: str, kind: str = "") -> str:
    return f'<pre class="{kind}">{html.escape(text)}</pre>'


def _blame(error: BaseException, code: str) -> tuple[str, int]:
    """Describe an error, with the last of the reader's own lines that it went through."""
    stack = traceback.walk_tb(error.__traceback__)
    lines = [0, 0, *(number for frame, number in stack if frame.f_code.co_filename == FILE)]
    line = lines[-2 if isinstance(error, RecursionError) and len(lines) > 3 else -1]
    words = f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, SyntaxError) and error.filename == FILE:
        line, words = error.lineno or 0, f"{type(error).__name__}: {error.msg}"
    elif isinstance(error, Endless):
        words = f"Stopped after {PATIENCE:g} seconds. Does a loop never end?"
    text = "".join(code.split("\n")[line - 1 : line]).strip()
    return _block(f"Line {line}: {text}\n" * bool(line) + words[:500], "kl-error"), line


def _own_stairs(function: Function, promise: Promise, failure: Outcome) -> list[Point]:
    items, _, hi = failure.case
    found = failure.found if isinstance(failure.found, list) else []
    if not promise.takes_window and not failure.error:
        found = []
        for c in range(max(hi - 60, 0), hi + 1):
            outcome = attempt(function, promise, (items, c, c))
            if isinstance(outcome.error, Endless):
                break
            if is_point(outcome.found):
                w, p = outcome.found
                found.append((c if promise is PROMISES["hs"] else w, p))
    drawable = (P for P in found[:500] if is_point(P) and max(map(abs, P)) < 10**9)
    return sorted({(w, p) for w, p in drawable})


def _draw_both(function: Function, promise: Promise, failure: Outcome) -> str:
    (items, lo, hi), own = failure.case, _own_stairs(function, promise, failure)
    if not promise.takes_window:
        lo, hi = 0, max(totals(items)[0], hi * (promise is not PROMISES["inverse"]))
    right = promise.form.brute_force(items, lo, hi)
    top = max((p for _, p in right), default=0)
    canvas = Canvas([(0, 0), (hi + 1, top + 1), *right, *own])
    asked = failure.case[2]
    if promise.takes_window:
        canvas.band(lo, hi)
    elif promise is PROMISES["inverse"]:
        ends = [(canvas.left, asked), (canvas.right, asked)]
        canvas.line(ends, INK, f"target {asked}", dashed=True)
    else:
        canvas.upright(asked, f"c = {asked}")
    canvas.axes()
    if own:
        end = hi if promise.takes_window else asked * (promise is PROMISES["hs"])
        canvas.stairs(own, max(end, own[-1][0]), "proposed", "your code")
    canvas.stairs(right, hi, "new", "brute force")
    if promise in (WINDOW, WINDOW_OF_CLUSTERS) and own:
        listed = [tuple(point) for point in failure.found if is_point(point)]
        wrong = [P for P in {*own, *right} if listed.count(P) != right.count(P)]
        canvas.mark(sorted(wrong), "ring", "they differ" * bool(wrong))
    alt = "The staircase of brute force" + ", and that of your code" * bool(own)
    return f'<div class="kl-picture">{canvas.html(alt)}</div>'


def _call(name: str, promise: Promise, outcome: Outcome) -> str:
    """Write a call as the reader could type it, with both answers below."""
    arguments = promise.arguments(outcome.case)
    right = promise.right(*arguments)
    found = type(outcome.error).__name__ if outcome.error else repr(outcome.found)
    if isinstance(outcome.error, Endless):
        found = "no answer"
    return _block(
        f"{name}{arguments}\n"
        f"your code:   {shorten(found, 600)}\n"
        f"brute force: {shorten(getattr(right, '__name__', repr(right)), 600)}"
    )


def _refutation(code: str, name: str, function: Function, failure: Outcome) -> Verdict:
    promise, items = PROMISES.get(name, WINDOW), failure.case[0]
    words, line = (
        _blame(failure.error, code) if failure.error else (_paragraph(failure.fault), 0)
    )
    if failure.printed:
        words += _paragraph("On this case it printed:") + _block(failure.printed)
    size = counted(len(items), promise.form.noun)
    title = f"Failed. The smallest counterexample found has {size}."
    report = (
        _paragraph(title, "kl-failed")
        + f'<div class="kl-both"><div>{_call(name, promise, failure)}{words}</div>'
        + f"{_draw_both(function, promise, failure)}</div>"
    )
    steppable = items and (promise in (WINDOW, WINDOW_OF_CLUSTERS) or name == "hs")
    fields = promise.form.as_typed(*failure.case) if steppable else None
    return Verdict(False, report, line, fields)


def judge(
    code: str, name: str, defines: bool, case: Instance, show: Callable[[str], object]
) -> Verdict:
    """Run the code, and check the function `name`, which it `defines` or only serves.

    What the code prints by itself, and on the reader's `case`, goes to `show`.
    """
    names, printed, promise = plain_names(), Printed(show), PROMISES.get(name, WINDOW)
    if defines:
        names.pop(name, None)
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            exec(compile(code, FILE, "exec"), names)
    except BaseException as error:
        words, line = _blame(error, code)
        return Verdict(
            False, _paragraph("The code stopped with an error.", "kl-failed") + words, line
        )
    if not callable(function := names.get(name)):
        words = f"There is nothing to check: the code must define a function {name}."
        return Verdict(False, _paragraph(words, "kl-failed"))
    own, cases = attempt(function, promise, case, printed), trial_cases(promise.form)
    failure = first_failure(function, promise, cases)
    if not failure and isinstance(own.error, Endless):
        words = (
            f"{name} agrees with brute force on {len(cases)} small cases. But on your own "
            f"{promise.form.noun}s it was stopped after {PATIENCE:g} seconds: "
            "it is slow there, or endless."
        )
        return Verdict(False, _paragraph(words, "kl-failed"))
    if failure or own.fault:
        return _refutation(code, name, function, shrunk(function, promise, failure or own))
    words = (
        f"Passed: {name} agrees with brute force on {len(cases) + 1} cases. Here is one."
    )
    return Verdict(True, _paragraph(words, "kl-passed") + _call(name, promise, own))
