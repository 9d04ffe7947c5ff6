import math
import os
import warnings
from concurrent.futures import wait
from contextlib import ExitStack
from pathlib import Path

import pytest

from knaplit._engine.plan import planned
from knaplit._engine.runtime import background, run

os.environ.setdefault("KNAPLIT_FINISH_COMPILING", "0")  # No process outlives its test.


@pytest.fixture(autouse=True)
def compiler_at_rest():
    """Numba swaps the warning filters as it compiles, which would upset the next test."""
    yield
    wait(list(background._jobs.values()), timeout=120)


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("KNAPLIT_CORPUS")
    if not folder:
        pytest.skip("set KNAPLIT_CORPUS to the folder of public instances")
    return Path(folder).resolve()


@pytest.fixture
def force():
    """Give a function that changes the plan for the rest of the test."""
    with ExitStack() as stack:
        yield lambda **changes: stack.enter_context(planned(**changes))


@pytest.fixture
def always_compiled(force):
    """Let even the smallest job wait for the compiler."""
    force(long_job=0, compile_time=-math.inf)


@pytest.fixture
def never_compiled(force, monkeypatch):
    force(long_job=math.inf, start_compiler=math.inf)
    monkeypatch.setattr(run, "ready", {})


@pytest.fixture(params=["interpreted", "compiled"])
def engine(request):
    """Run a test once with every kernel interpreted and once with every kernel compiled."""
    request.getfixturevalue(
        f"{'never' if request.param == 'interpreted' else 'always'}_compiled"
    )
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)  # NumPy's word for an overflow
        yield
