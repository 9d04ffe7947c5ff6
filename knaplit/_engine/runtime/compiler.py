# From book/source/engine/runtime/compiler.ipynb (ca9b0864). Edited? `make untangle`.
"""Mark kernels, and turn them into machine code."""

import contextlib
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from knaplit._engine.runtime.cache import clear, is_cached, renamed

Function: TypeAlias = Callable[..., Any]
Outcome: TypeAlias = tuple[Function, Exception | None]
F = TypeVar("F", bound=Function)

# No kernel divides by zero, and leaving out the test makes the loops tighter.
_OPTIONS = {"nogil": True, "error_model": "numpy"}
_pending: list[tuple[Function, Function]] = []
_forms: dict[Function, Function] = {}


def kernel(function: F) -> F:
    """Mark a function that Numba may compile. It stays an ordinary function."""
    _pending.append((function, function))
    return function


def compiled_form_of(plain: Function) -> Callable[[F], F]:
    """Mark a function as the one that compiled code runs in place of `plain`."""

    def mark(function: F) -> F:
        _pending.append((plain, function))
        return function

    return mark


def products_ordered(a: int, b: int, c: int, d: int) -> bool:
    """Tell whether a * b >= c * d, exactly, however large the products are."""
    return int(a) * int(b) >= int(c) * int(d)


def _teach_wide_products() -> None:
    """Give Numba a `products_ordered` that multiplies into 128 bits."""
    from llvmlite import ir
    from numba import extending, types

    def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        a, b, c, d = (builder.sext(value, ir.IntType(128)) for value in values)
        return builder.icmp_signed(">=", builder.mul(a, b), builder.mul(c, d))

    def typed(_context: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
        return types.boolean(*[types.int64] * 4), emit

    wide = extending.intrinsic(typed)
    _pending.append((products_ordered, lambda a, b, c, d: wide(a, b, c, d)))


def _teach_kernels() -> None:
    """Tell Numba of the kernels that it does not know yet."""
    from numba import extending

    def teach(plain: Function, form: Function) -> None:
        extending.overload(plain, jit_options=_OPTIONS, strict=False)(lambda *_types: form)
        _forms[plain] = form

    if products_ordered not in _forms:
        _teach_wide_products()
    while _pending:
        teach(*_pending.pop(0))


def machine_code(function: Function, args: tuple[Any, ...]) -> Outcome:
    """Compile a kernel for arguments like these. Also return any trouble with the cache."""
    import numba

    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
    _teach_kernels()
    form, signature = _forms[function], tuple(map(numba.typeof, args))
    code, trouble = numba.njit(form, **_OPTIONS), None
    if is_cached(form):
        with contextlib.suppress(RuntimeError, OSError):  # No folder can be written to.
            code = numba.njit(renamed(form, signature), cache=True, **_OPTIONS)
    if folder := code.stats.cache_path:
        try:
            code.compile(signature)
        except Exception as error:
            trouble = error
        if not code.stats.cache_hits:
            clear(folder, form, current=trouble is not None)
    if not code.signatures:
        code = numba.njit(form, **_OPTIONS)
        code.compile(signature)
    code.disable_compile()  # Other types raise TypeError, and never compile unwatched.
    return code, trouble
