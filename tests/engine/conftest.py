"""Fixtures that send small jobs down the engine's long paths, and watch them there."""

import signal
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from probes import under_way

import knaplit as kl
from knaplit._engine.runtime import run


@pytest.fixture
def spy(monkeypatch):
    """Give a function that lists the calls of another, with their results and arguments.

    The result of a call that raised an error is "stopped".
    """

    def watch(owner, name, keep=True):
        calls, function = [], getattr(owner, name)

        def watched(*args):
            call = SimpleNamespace(args=args if keep else None, result="stopped")
            calls.append(call)
            call.result = result = function(*args)
            return result

        monkeypatch.setattr(owner, name, watched)
        return calls

    return watch


@pytest.fixture
def no_opening(force):
    """Shut the short ways that would finish a small job."""
    force(direct_items=-1, opening=0, two_words=False)


@pytest.fixture
def bare_sweep(force, no_opening):
    """Leave out pricing too."""
    force(priced_items=0)


@pytest.fixture
def ctrl_c(monkeypatch):
    """Give a check that Ctrl-C, pressed inside the named function, reaches the caller."""

    def interrupt(owner, name, job):
        function, check = getattr(owner, name), run.Run.check

        def pressed(_run):
            monkeypatch.setattr(run.Run, "check", check)
            signal.raise_signal(signal.SIGINT)

        def entered(*args):
            monkeypatch.setattr(run.Run, "check", pressed)
            return function(*args)

        monkeypatch.setattr(owner, name, entered)
        with pytest.raises(KeyboardInterrupt) as caught:
            job()
        assert name in under_way(caught.value)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield interrupt
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def slow_clock(monkeypatch, never_compiled):
    """Replace the time of day by one that moves with the work done, on any machine alike.

    It is the clock of a slow machine. A line of the package takes 2 microseconds, and a
    sort of Python integers takes one for each comparison. Nothing is compiled.
    """
    clock = SimpleNamespace(now=0.0, looks=[])
    package = str(Path(kl.__file__).parent)

    def look():
        clock.looks.append(clock.now)
        return clock.now

    def line(frame, _event, _value):
        clock.now += 2e-6
        return line

    def sort(frame, event, function):
        keys = getattr(function, "__self__", None)
        sorts = event == "c_call" and function.__name__ in ("sort", "argsort")
        if sorts and getattr(keys, "dtype", None) == np.dtype(object):
            clock.now += 1e-6 * len(keys) * len(keys).bit_length()

    @contextmanager
    def running():
        before = sys.gettrace(), sys.getprofile()
        sys.settrace(
            lambda f, *_: line if f.f_code.co_filename.startswith(package) else None
        )
        sys.setprofile(sort)
        try:
            yield clock
        finally:
            sys.settrace(before[0])
            sys.setprofile(before[1])

    monkeypatch.setattr(time, "time", look)
    return running


@pytest.fixture
def clock(slow_clock):
    def lateness(job, limit, inside="check", grace=0):
        """Run a job into its limit. Return the longest time for which it did not look.

        The limit must strike `inside` that function, and the job may then go on for its `grace`.
        """
        message = f"time limit of {limit} s.*ound the .* raise time_limit"
        with slow_clock() as clock, pytest.raises(kl.LimitError, match=message) as caught:
            job(time_limit=limit, memory_limit="1TB", progress=False)
        assert inside in under_way(caught.value)
        late = [moment for moment in clock.looks if moment >= clock.looks[0] + limit]
        assert late[-1] - late[0] < 0.001 or late[-2] - late[0] < grace + 0.001
        return max(np.diff([*clock.looks, clock.now]))

    return lateness
