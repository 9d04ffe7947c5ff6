# From book/source/engine/runtime/cache.ipynb (49e81d47). Edited? `make untangle`.
"""Keep machine code on disk, under a name that changes with its source."""

import contextlib
import hashlib
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from types import FunctionType
from typing import Any


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:9]


def _fingerprint() -> str | None:
    """Digest the engine and what it imports, or return None if the source is not there."""
    spec = find_spec("knaplit")
    package = Path(spec.origin if spec and spec.origin else "").parent
    paths = sorted([*package.glob("_numbers/*.py"), *package.glob("_engine/**/*.py")])
    try:
        return _digest(b"\0".join(path.read_bytes() for path in paths))
    except OSError:
        return None


FINGERPRINT = _fingerprint()


def is_cached(function: Callable[..., Any]) -> bool:
    """Tell whether the fingerprint covers a kernel. It knows nothing of a notebook's cells."""
    return bool(FINGERPRINT) and function.__module__.startswith("knaplit.")


def writable_folder() -> Path | None:
    """Return a folder of the cache, or None if there is none that can be written to."""
    try:
        import numba

        code = numba.njit(_digest, cache=True)  # It is never compiled.
        return Path(code.stats.cache_path) if FINGERPRINT else None
    except Exception:  # Numba does not import, is turned off, or finds no folder.
        return None


def _name(function: Callable[..., Any], signature: object) -> str:
    kernel = f"{function.__name__}{signature!r}"
    return f"{FINGERPRINT}-{_digest(kernel.encode())}"


def renamed(function: Callable[..., Any], signature: object) -> FunctionType:
    """Return a copy of the function that has cache files of its own."""
    copy = FunctionType(function.__code__, function.__globals__, function.__name__)
    copy.__qualname__ = _name(function, signature)
    return copy


def clear(
    folder: str, function: Callable[..., Any], signature: object, *, current: bool
) -> None:
    """Delete the files of other versions of a kernel's module, and its own if `current`."""
    module = function.__module__.rpartition(".")[2]
    for path in Path(folder).glob(f"{module}.*.nb[ic]"):
        stale = not path.name.startswith(f"{module}.{FINGERPRINT}-")
        if stale or (current and _name(function, signature) in path.name):
            with contextlib.suppress(OSError):
                path.unlink()
