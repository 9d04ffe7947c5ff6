# From book/source/engine/runtime/background.ipynb (2547815c). Edited? `make untangle`.
"""Run the compiler on a thread of its own, and do without it if it fails."""

import atexit
import contextlib
import math
import os
import pickle
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any

import numpy as np

from knaplit._engine.runtime.cache import is_cached
from knaplit._engine.runtime.compiler import Function, Outcome, machine_code
from knaplit._errors import warn

_jobs: dict[tuple[Function, object], Future[Outcome]] = {}
_unfinished: dict[Future[Outcome], tuple[Function, tuple[Any, ...]]] = {}
_compiling = threading.RLock()
_leaving = threading.Event()
_warned: dict[str, object] = {}


def _leave_if_asked() -> None:
    if _leaving.is_set():
        raise SystemExit


def _compile_unless_leaving(function: Function, args: tuple[Any, ...]) -> Outcome:
    from numba.core import event

    _leave_if_asked()
    ours = threading.get_ident()

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _pass: object) -> None:
            if threading.get_ident() == ours:
                _leave_if_asked()

        def on_end(self, _pass: object) -> None:
            pass

    with event.install_listener("numba:run_pass", Listener()):
        return machine_code(function, args)


def _work(job: Future[Outcome], function: Function, args: tuple[Any, ...]) -> None:
    with _compiling:
        try:
            _leave_if_asked()
            job.set_result(_compile_unless_leaving(function, args))
        except BaseException as error:
            job.set_exception(error)
        if not _leaving.is_set():
            _unfinished.pop(job, None)


def _sample(value: Any) -> Any:
    """Return a small argument of the same type."""
    if isinstance(value, np.ndarray):
        return np.zeros((1,) * value.ndim, value.dtype)
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_sample, value))
    return value


_FINISH = """
import os, pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
getattr(os, "nice", int)(10)
from knaplit._engine.runtime.compiler import machine_code
for job in pickle.load(sys.stdin.buffer):
    machine_code(*job)
"""


def hand_over() -> None:
    """Leave the kernels that are not compiled yet to a process that fills the cache and ends."""
    _leaving.set()
    jobs = [(f, _sample(args)) for f, args in list(_unfinished.values()) if is_cached(f)]
    _unfinished.clear()
    allowed = os.environ.get("KNAPLIT_FINISH_COMPILING") != "0"
    embedded = not os.path.basename(sys.executable or "").lower().startswith("python")
    if jobs and allowed and not embedded:
        import subprocess
        import tempfile

        with contextlib.suppress(OSError), tempfile.TemporaryFile() as orders:
            orders.write(pickle.dumps(sys.path) + pickle.dumps(jobs))
            orders.seek(0)
            quiet: dict[str, Any] = dict.fromkeys(["stdout", "stderr"], subprocess.DEVNULL)
            command = [sys.executable, "-P", "-c", _FINISH]  # -P: import nothing from here
            child = subprocess.Popen(command, stdin=orders, start_new_session=True, **quiet)
            child.returncode = 0  # Nobody waits for it, and Python must not warn of that.


@atexit.register
def _leave() -> None:
    hand_over()
    with _compiling:
        pass


def _start_afresh() -> None:
    """Forget, in a forked child, the jobs whose threads stayed behind."""
    global _compiling
    _compiling = threading.RLock()
    _jobs.clear()
    _unfinished.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _compiling.acquire(),
        after_in_parent=lambda: _compiling.release(),
        after_in_child=_start_afresh,
    )


def _warn_once(message: str, error: BaseException) -> None:
    mark = object()
    if _warned.setdefault(message, mark) is mark and not _leaving.is_set():
        cause = str(error).strip().partition("\n")[0]
        warn(f"{message} ({type(error).__name__}: {cause})", RuntimeWarning)


def _types(value: Any) -> object:
    """Return what compiled code must know of an argument."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.flags.c_contiguous, value.flags.writeable
    return tuple(map(_types, value)) if isinstance(value, tuple) else None


def _job_for(function: Function, args: tuple[Any, ...]) -> Future[Outcome]:
    key = function, _types(args)
    if key not in _jobs:
        job: Future[Outcome] = Future()
        _unfinished[job] = function, args
        try:
            threading.Thread(target=_work, args=(job, function, args), daemon=True).start()
        except RuntimeError as error:  # No more threads can be had.
            job.set_exception(error)
            del _unfinished[job]
        _jobs[key] = job
    return _jobs[key]


def compile_for(
    function: Function,
    args: tuple[Any, ...],
    poll: Callable[[], None],
    patience: float = math.inf,
) -> Function | None:
    """Wait so many seconds for a kernel's machine code, and call `poll` meanwhile."""
    job = _job_for(function, args)
    while not job.done():
        if patience <= 0:
            return None
        wait([job], timeout=min(patience, 0.05))
        patience -= 0.05
        poll()
    if error := job.exception():
        _warn_once(
            "knaplit cannot compile its loops, so it runs slower. Its answers are the same",
            error,
        )
        return None
    code, trouble = job.result()
    if trouble:
        _warn_once(
            "knaplit cannot use its cache of compiled loops, so it compiles them anew",
            trouble,
        )
    return code
