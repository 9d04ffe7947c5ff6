# From book/source/engine/runtime/cache.ipynb (7f969953). Edited? `make untangle`.
"""Keep machine code on disk, under a name that changes with its source."""

import contextlib
import hashlib
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from types import FunctionType
from typing import Any


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def _fingerprint() -> str | None:
    """Digest the engine and what it imports, or return None if the source is not there."""
    spec = find_spec("knaplit")
    package = Path(spec.origin if spec and spec.origin else "").parent
    paths = package / "_numbers" / "exact.py", *sorted(package.glob("_engine/**/*.py"))
    try:
        return _digest(b"\0".join(path.read_bytes() for path in paths))
    except OSError:
        return None


FINGERPRINT = _fingerprint()


def is_cached(function: Callable[..., Any]) -> bool:
    """Tell whether the fingerprint covers a kernel. It knows nothing of a notebook's cells."""
    return bool(FINGERPRINT) and function.__module__.startswith("knaplit.")


def renamed(function: Callable[..., Any], signature: object) -> FunctionType:
    """Return a copy of the function that has cache files of its own."""
    copy = FunctionType(function.__code__, function.__globals__, function.__name__)
    copy.__qualname__ = (
        f"{function.__name__}-{FINGERPRINT}-{_digest(repr(signature).encode())}"
    )
    return copy


def clear(folder: str, function: Callable[..., Any], *, current: bool) -> None:
    """Delete a kernel's files from other versions, and from this one if `current`."""
    module = function.__module__.rpartition(".")[2]
    for path in Path(folder).glob(f"{module}.{function.__name__}-*.nb[ic]"):
        if current or f"-{FINGERPRINT}-" not in path.name:
            with contextlib.suppress(OSError):
                path.unlink()
