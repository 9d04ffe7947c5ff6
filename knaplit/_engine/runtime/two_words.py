# From book/source/engine/runtime/two_words.ipynb (f91c2019). Edited? `make untangle`.
"""Numbers that are too long for one machine word, and fit into two."""

import bisect
from functools import cache
from operator import add, eq, ge, gt, le, lt, mul, ne, neg, sub
from typing import Any

import numpy as np

from knaplit._numbers.exact import Array

WORDS = np.dtype([("low", np.uint64), ("high", np.int64)])


def as_ints(words: Array) -> Array:
    """Join the words of numbers into Python ints."""
    low, high = words["low"].astype(object), words["high"]
    return (high.astype(object) << 64) + low if np.count_nonzero(high) else low


def short(number: int) -> int:
    """Return a number that is known to be small, in a form that can index an array."""
    return number


class Numbers:
    """An array of `WORDS`, which kernels read and write as whole numbers."""

    dtype = np.dtype(object)  # for the arrays that a kernel makes like this one
    itemsize = WORDS.itemsize

    def __init__(self, words: Array) -> None:
        self.words, self.shape = words, words.shape
        self.low, self.high = words["low"].data, words["high"].data

    def __len__(self) -> int:
        return len(self.words)

    def __getitem__(self, key: Any) -> Any:
        try:
            return (self.high[key] << 64) + self.low[key]
        except (TypeError, NotImplementedError):  # The key names many numbers.
            return Numbers(self.words[key])

    def __setitem__(self, key: Any, number: int) -> None:
        try:
            self.high[key], self.low[key] = divmod(number, 2**64)
        except TypeError:  # The key is a slice.
            self.words[key] = divmod(number, 2**64)[::-1]

    def __add__(self, number: int) -> "Numbers":
        (high, low), sums = divmod(number, 2**64), self.words.copy()
        sums["low"] += np.uint64(low)
        sums["high"] += high + (sums["low"] < self.words["low"])
        return Numbers(sums)

    def __array_ufunc__(self, ufunc: Any, _how: str, *pair: Any, out: Any) -> None:
        """Serve `np.maximum`, which is all that a table asks of NumPy."""
        assert ufunc is np.maximum
        a, b = (each.words for each in pair)
        less = np.where(a["high"] == b["high"], a["low"] < b["low"], a["high"] < b["high"])
        for word in "low", "high":
            out[0].words[word] = np.where(less, b[word], a[word])

    def astype(self, _object: Any) -> Array:
        """Return the numbers as Python ints."""
        return as_ints(self.words)

    def searchsorted(self, number: int, _right: str) -> int:
        """Count those of the ascending numbers that are at most this one."""
        return bisect.bisect_right(self, number)


ORDERS = {lt: "<", le: "<=", eq: "==", ne: "!=", ge: ">=", gt: ">"}


@cache
def taught_int128(products_ordered: Any) -> Any:
    """Give Numba exact products, and a type of 128 bits that kernels can use. Return that."""
    from llvmlite import ir
    from numba import extending, types
    from numba.core import typeconv, typing

    class Int128(types.Type):  # type: ignore[misc]
        bitwidth = 128

        def can_convert_from(self, _context: Any, other: Any) -> Any:
            return typeconv.Conversion.safe if isinstance(other, types.Integer) else None

    def teach(operation: Any, signature: Any, emit: Any) -> None:
        long = int128 in signature.args

        @typing.templates.infer_global(operation)
        class Rule(typing.templates.AbstractTemplate):  # type: ignore[misc]
            def generic(self, kinds: Any, _named: Any) -> Any:
                return signature if (int128 in kinds) == long else None

        lower = extending.lower_builtin(operation, *signature.args)
        lower(lambda _context, to, _signature, values: emit(to, *values))

    def as_float(to: Any, number: Any) -> Any:
        low = to.trunc(number, word)
        high = to.trunc(to.ashr(to.sub(number, to.sext(low, both)), both(64)), word)
        return to.fadd(to.fmul(to.sitofp(high, real), real(2.0**64)), to.sitofp(low, real))

    def in_order(to: Any, *factors: Any) -> Any:
        a, b, c, d = (to.sext(each, ir.IntType(2 * each.type.width)) for each in factors)
        return to.icmp_signed(">=", to.mul(a, b), to.mul(c, d))

    int128 = Int128("int128")
    word, both, real = ir.IntType(64), ir.IntType(128), ir.DoubleType()
    joins, compares = int128(int128, int128), types.boolean(int128, int128)
    extending.register_model(Int128)(extending.models.IntegerModel)
    extending.lower_cast(types.Integer, Int128)(lambda _, to, *of: to.sext(of[-1], both))
    for kind in types.int64, int128:
        teach(products_ordered, types.boolean(*[kind] * 4), in_order)
    for operation in add, sub, mul:
        teach(operation, joins, getattr(ir.IRBuilder, operation.__name__))
    for order, sign in ORDERS.items():
        teach(order, compares, lambda to, *of, s=sign: to.icmp_signed(s, *of))
    teach(max, joins, lambda to, a, b: to.select(to.icmp_signed(">", a, b), a, b))
    teach(neg, int128(int128), ir.IRBuilder.neg)
    teach(int, int128(int128), lambda _, number: number)
    teach(short, types.int64(types.int64), lambda _, number: number)
    teach(short, types.int64(int128), lambda to, number: to.trunc(number, word))
    teach(float, types.float64(int128), as_float)
    extending.overload(Numbers)(
        lambda words: lambda words: words.view(np.empty(0, int128).dtype)
    )
    return int128
