# From book/source/teaching/page/verdict.ipynb (fd10a831). Edited? `make untangle`.
"""Check a reader's code, and tell the result in words and a picture."""

import html
import time
from collections.abc import Callable, Iterator
from textwrap import shorten
from typing import NamedTuple

from knaplit._show.look import LOOK
from knaplit._show.palette import INK
from knaplit._teaching.page.blame import Replay, blame, described
from knaplit._teaching.page.cases import trial_cases
from knaplit._teaching.page.promises import (
    PROMISES,
    WINDOW,
    WINDOW_OF_CLUSTERS,
    Promise,
    is_point,
)
from knaplit._teaching.page.running import PATIENCE, Endless, Printed, plain_names, run_cell
from knaplit._teaching.page.trial import Outcome, attempt, first_failure, shrunk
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


def paragraph(words: str, kind: str = "") -> str:
    """Return a paragraph of a report."""
    return f'<p class="{kind}">{unbroken(words)}</p>'


def block(text: str, kind: str = "") -> str:
    """Return text that keeps its lines."""
    return f'<pre class="{kind}">{html.escape(text)}</pre>'


def _explained(error: BaseException | None, code: str, replay: Replay) -> tuple[str, int]:
    line, advice = blame(error, code, replay)
    words = block(described(error, code), "kl-error") if error else ""
    return words + paragraph(advice), line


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
    return f'{LOOK}<div class="kl-picture">{canvas.html(alt)}</div>'


def _call(name: str, promise: Promise, outcome: Outcome) -> str:
    """Write a call as the reader could type it, with both answers below."""
    arguments = promise.arguments(outcome.case)
    right = promise.right(*arguments)
    found = type(outcome.error).__name__ if outcome.error else repr(outcome.found)
    if isinstance(outcome.error, Endless):
        found = "no answer"
    return block(
        f"{name}{arguments}\n"
        f"your code:   {shorten(found, 600)}\n"
        f"brute force: {shorten(getattr(right, '__name__', repr(right)), 600)}"
    )


def _refutation(code: str, name: str, function: Function, failure: Outcome) -> Verdict:
    promise = PROMISES.get(name, WINDOW)
    if not (huge := failure.case in promise.huge):
        failure = shrunk(function, promise, failure)
    items, words, line = failure.case[0], "", 0
    if failure.found is None:
        words, line = _explained(
            failure.error, code, lambda: attempt(function, promise, failure.case).error
        )
    if not failure.error:
        words = paragraph(failure.fault) + words
    if huge:
        words += paragraph(
            "These numbers are large on purpose. Floats cannot tell such efficiencies "
            "apart, and no table has a cell for each capacity."
        )
    if failure.printed:
        words += paragraph("On this case it printed:") + block(failure.printed)
    size = counted(len(items), promise.form.noun)
    title = f"Failed. The smallest counterexample found has {size}."
    report = (
        paragraph(title, "kl-failed")
        + f'<div class="kl-both"><div>{_call(name, promise, failure)}{words}</div>'
        + f"{'' if huge else _draw_both(function, promise, failure)}</div>"
    )
    steppable = items and (promise in (WINDOW, WINDOW_OF_CLUSTERS) or name == "hs")
    fields = promise.form.as_typed(*failure.case) if steppable and not huge else None
    return Verdict(False, report, line, fields)


def _approval(name: str, promise: Promise, own: Outcome, count: int) -> Verdict:
    words = f"Passed: {name} agrees with brute force on {count:,} cases. Here is one."
    report = paragraph(words, "kl-passed") + _call(name, promise, own)
    right = promise.right(*promise.arguments(own.case))
    if promise.leeway and is_point(own.found) and tuple(own.found) != right:
        report += paragraph(f"The two points differ, yet both are right. {promise.leeway}")
    return Verdict(True, report)


def _announced(cases: list[Instance], tell: Callable[[str], object]) -> Iterator[Instance]:
    told = time.monotonic()
    for done, case in enumerate(cases):
        if time.monotonic() > told + 1:
            told = time.monotonic()
            tell(f"Checking: {done:,} cases so far…")
        yield case


def judge(
    code: str,
    name: str,
    defines: bool,
    case: Instance,
    show: Callable[[str], object],
    progress: Callable[[str], object] = len,
) -> Verdict:
    """Run the code, and check the function `name`, which it `defines` or only serves.

    What the code prints by itself, and on the reader's `case`, goes to `show`.
    """
    names, printed, promise = plain_names(), Printed(show), PROMISES.get(name, WINDOW)
    if defines:
        names.pop(name, None)
    if error := run_cell(code, names, printed):
        words, line = _explained(error, code, lambda: run_cell(code, names, Printed()))
        return Verdict(
            False, paragraph("The code stopped with an error.", "kl-failed") + words, line
        )
    if not callable(function := names.get(name)):
        words = f"There is nothing to check: the code must define a function {name}."
        return Verdict(False, paragraph(words, "kl-failed"))
    own = attempt(function, promise, case, printed)
    cases = [*trial_cases(promise.form), *promise.huge]
    failure = first_failure(function, promise, _announced(cases, progress))
    if not failure and isinstance(own.error, Endless):
        words = (
            f"{name} agrees with brute force on {len(cases):,} small cases. But on your own "
            f"{promise.form.noun}s it was stopped after {PATIENCE:g} seconds: "
            "it is slow there, or endless."
        )
        return Verdict(False, paragraph(words, "kl-failed"))
    if failure or own.fault:
        return _refutation(code, name, function, failure or own)
    return _approval(name, promise, own, len(cases) + 1)
