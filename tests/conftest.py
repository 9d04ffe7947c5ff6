import os
import warnings
from concurrent.futures import wait
from pathlib import Path

import pytest

from knaplit._engine.runtime import background, run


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
def always_compiled(monkeypatch):
    """Let even the smallest job wait for the compiler."""
    monkeypatch.setattr(run._interpreter, "most_items", 0)


@pytest.fixture(params=["interpreted", "compiled"])
def engine(request, monkeypatch):
    """Run a test once with every kernel interpreted and once with every kernel compiled."""
    if request.param == "interpreted":
        monkeypatch.setattr(run, "ready", {})
        monkeypatch.setattr(run.Run, "_compiles", lambda *_: False)
    else:
        request.getfixturevalue("always_compiled")
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)  # NumPy's word for an overflow
        yield
