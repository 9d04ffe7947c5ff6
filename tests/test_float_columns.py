"""A long column of floats is read at once, and means what its floats mean one by one."""

import math
import subprocess
import sys
import warnings
from decimal import ROUND_HALF_EVEN, Context, Decimal

import numpy as np
import pandas as pd
import pytest

import knaplit as kl
from knaplit._engine.runtime import run
from knaplit._numbers import columns as _columns
from knaplit._numbers import digits as _digits

pytestmark = pytest.mark.filterwarnings(
    "error", "ignore:.*floating-point noise", "ignore:rounding to"
)
WIDE = Context(prec=2000)
N = 3000


def with_neighbours(values):
    values = np.array(values)
    return np.concatenate([values, np.nextafter(values, 0), np.nextafter(values, np.inf)])


def any_bits(dice, dtype):
    values = np.frombuffer(dice.bytes(N * np.dtype(dtype).itemsize), dtype)
    return values[np.isfinite(values)]


KINDS = {
    "computed": lambda dice: dice.uniform(-1e6, 1e6, N) / 1.07,
    "cents": lambda dice: dice.integers(-(10**8), 10**8, N) / 100,
    "halves of cents": lambda dice: dice.integers(-(10**4), 10**4, N) / 200,
    "whole": lambda dice: dice.integers(-1000, 1000, N) * 1000.0,
    "every size": lambda dice: 10 ** dice.uniform(-9, 19, N),
    "any bits": lambda dice: any_bits(dice, np.float64),
    "few bits": lambda dice: dice.integers(1, 2**20, N) * 2.0 ** dice.integers(-40, 40, N),
    "ties": lambda dice: dice.integers(2**52, 2**53, N) * 2.0 ** dice.integers(-9, 4, N),
    "powers of two": lambda _: with_neighbours([2.0**k for k in range(-1074, 1024)]),
    "powers of ten": lambda _: with_neighbours([float(f"1e{k}") for k in range(-323, 309)]),
    "subnormal": lambda dice: dice.integers(-5000, 5000, N) * 5e-324,
    "zeros": lambda _: np.array([0.0, -0.0] * 50),
    "zeros and tiny": lambda _: np.array([0.0, -0.0, 1e-300] * 50),
    "largest": lambda _: np.array([sys.float_info.max, -sys.float_info.max, 1.5] * 50),
    "just in int64": lambda _: np.array([9.223372036854775e18, -1.0] * 50),
    "just outside": lambda _: np.array([-9.223372036854776e18, 1.0] * 50),
    "float32": lambda dice: any_bits(dice, np.float32),
    "float32 cents": lambda dice: (dice.integers(0, 10**6, N) / 100).astype(np.float32),
    "float16": lambda dice: any_bits(dice, np.float16),
    "other byte order": lambda dice: dice.random(N).astype(np.dtype(float).newbyteorder()),
}


def meant(value, places):
    number = Decimal(repr(float(value)) if isinstance(value, float) else str(value))
    if places is None or isinstance(value, int):
        return number
    return number.quantize(Decimal(f"1e-{places}"), ROUND_HALF_EVEN, WIDE)


def assert_read(given, values, places):
    numbers = [meant(value, places) for value in values]
    finest = max(0, *(-number.normalize(WIDE).as_tuple().exponent for number in numbers))
    units = [int(number.scaleb(finest, WIDE)) for number in numbers]
    found = kl.Items(weights=[1] * len(units), profits=given, places=places)._profits
    assert (found.places, found.units.tolist()) == (finest, units)
    assert (found.units.dtype == np.int64) == all(-(2**63) <= u < 2**63 for u in units)


@pytest.mark.parametrize("places", [None, 0, 2, 12, 1000])
@pytest.mark.parametrize("kind", KINDS)
def test_floats_mean_what_they_print(kind, places, monkeypatch):
    monkeypatch.setattr(_digits, "AT_ONCE", 1000)
    values = KINDS[kind](np.random.default_rng(places or 7))
    assert_read(values, values, places)


@pytest.mark.parametrize("places", [None, 0, 2, 12])
@pytest.mark.parametrize("kind", KINDS)
def test_so_do_those_of_a_compiled_loop(kind, places, always_compiled):
    values = KINDS[kind](np.random.default_rng(places or 7))
    assert_read(values, values, places)
    assert (_digits._read, np.dtype(float)) in run.ready


@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        list,
        tuple,
        iter,
        pd.Series,
        np.ma.array,
        lambda values: pd.Series(values, dtype="Float64"),
        lambda values: values.astype(object),
        lambda values: np.repeat(values, 2)[::2],
    ],
)
def test_every_form_of_column_is_read_at_once(form, monkeypatch):
    values = KINDS["computed"](np.random.default_rng(0))
    monkeypatch.setattr(_columns, "floor_units", None)  # The slow way needs it.
    assert_read(form(values), values, None)


@pytest.mark.parametrize("places", [None, 1])
@pytest.mark.parametrize("whole", [0, -7, 2**53 - 1, 2**53 + 1, 10**400])
def test_integers_among_floats_stay_exact(whole, places):
    values = [0.25, whole, 1 / 3] * 30
    assert_read(values, values, places)


@pytest.mark.parametrize("places", [None, 2])
def test_a_last_piece_may_hold_one_float(engine, places):
    values = np.random.default_rng(0).random(_digits.AT_ONCE + 1)
    assert_read(values, values, places)


def test_the_input_is_left_alone():
    values = np.array([-0.5, 0.125] * 50)
    items = kl.Items(weights=abs(values), profits=values, places=2)
    assert values.tolist() == [-0.5, 0.125] * 50
    values[:] = 0
    assert items.profits[0] == Decimal("-0.5")


@pytest.mark.parametrize("form", [list, np.array, pd.Series])
@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (math.nan, "NaN"),
        (math.inf, "infinite"),
        (-math.inf, "infinite"),
        (-0.25, "negative: -0.25. For a refund or a saving, give allow_negative=True"),
    ],
)
def test_the_first_bad_float_is_named(form, bad, cause):
    with pytest.raises(kl.InputError, match=f"^the weight of item 70 is {cause}$"):
        kl.Items(weights=form([1.5] * 70 + [bad, bad]), profits=[1] * 72)


@pytest.mark.parametrize(
    "values", [[1.5] * 70 + [True], np.ma.array([1.5] * 71, mask=[0] * 70 + [1])]
)
def test_what_is_no_number_is_still_refused(values):
    with pytest.raises(kl.InputError, match="weight of item 70 is not a number"):
        kl.Items(weights=values, profits=[1] * 71)


def doubtful_column(dice, n):
    """Mix floats that are short, long by right, and noisy in each of the known ways."""
    short = dice.integers(1, 10 ** dice.integers(1, 10), n) / 10.0 ** dice.integers(0, 7)
    kinds = [
        short,
        short / 1.07,
        short * 3,
        short + 1000 - 1000,
        short * 1.1e-10,
        short + 0.1 - 0.1 - short,
        short.astype(np.float32).astype(float),
        short * (1 + dice.choice([-1, 1], n) * 10 ** dice.uniform(-15, -8, n)),
        short * (1 + dice.choice([-1e-9, 1e-9], n) * dice.normal(1, 1e-4, n)),
        10.0 ** dice.integers(-3, 3, n) * (1 - 1e-13),
    ]
    mix = np.choose(dice.choice(dice.choice(len(kinds), dice.integers(1, 4)), n), kinds)
    forms = [
        mix,
        mix,
        mix.tolist(),
        [int(v) if v == int(v) else v for v in mix.tolist()],
        mix.astype(np.float32),
        mix.astype(int),
        [Decimal(1), *mix[1:]],
    ]
    return forms[dice.integers(len(forms))]


def warnings_of(**given):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        kl.Items(**given)
    return [(str(each.message), each.filename) for each in caught]


def test_a_long_column_draws_the_warning_that_its_numbers_draw_one_by_one(
    monkeypatch, engine
):
    warned = 0
    for seed in range(300):
        dice = np.random.default_rng(seed)
        n = dice.choice([40, 60, 450])
        weights = doubtful_column(dice, n)
        given = {
            "weights": [abs(v) for v in weights] if min(weights) < 0 else weights,
            "profits": doubtful_column(dice, n) if seed % 4 else [*weights[1:], 5.0],
            "capacity": [None, 0.1 + 0.7, abs(weights[3]), 0.123456][dice.integers(4)],
        }
        at_once = warnings_of(**given)
        with monkeypatch.context() as patch:
            patch.setattr(_columns, "FEW", math.inf)
            assert at_once == warnings_of(**given), seed
        warned += len(at_once)
    assert 100 < warned < 290


def test_floats_are_read_without_the_compiler():
    program = """
import sys, knaplit as kl
kl.Items(weights=[k / 7 for k in range(9999)], profits=[0.5] * 9999)
sys.exit("numba" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
