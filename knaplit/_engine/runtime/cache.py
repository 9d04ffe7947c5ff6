# From book/source/engine/runtime/cache.ipynb (26f866c3). Edited? `make untangle`.
"""Keep machine code on disk, under a name that changes with its source."""

import contextlib
import hashlib
from collections.abc import Callable, Iterator
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path
from types import FunctionType
from typing import Any


def _sources(folder: Traversable) -> Iterator[bytes]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.name.endswith(".py"):
            yield entry.read_bytes()
        elif entry.name != "__pycache__" and entry.is_dir():
            yield from _sources(entry)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def _fingerprint() -> str | None:
    """Digest the engine and what it imports, or return None if the source is not there."""
    package = files("knaplit")
    try:
        numbers = (package / "_numbers" / "exact.py").read_bytes()
        return _digest(b"\0".join([numbers, *_sources(package / "_engine")]))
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
