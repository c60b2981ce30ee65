"""`differentiate` on records as people have them, and the conversions that would lose data."""

import datetime
from fractions import Fraction

import fdweights as fdw
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

NAN = np.nan
NOW = 1_700_000_000_000_000_001


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.complex128, np.complex64])
@pytest.mark.parametrize("axis", range(4))
def test_any_axis_of_any_layout(dtype, axis):
    x = np.cumsum(1 + np.arange(14) % 3) / 8
    size = np.arange(1, 31).reshape(2, 3, 5, 1) * (1 + 2j if np.dtype(dtype).kind == "c" else 1)
    y = np.moveaxis(size * x**2, -1, axis).astype(dtype)
    for given in (y, np.ascontiguousarray(y), np.asfortranarray(y), np.repeat(y, 2, 0)[::2]):
        found = fdw.differentiate(x, given, width=5, degree=2, axis=axis)
        assert found.dtype == dtype
        assert_allclose(found, np.moveaxis(size * 2 * x, -1, axis), rtol=1e-6)
    assert fdw.differentiate(x, np.empty((0, 14))).shape == (0, 14)


def test_a_spacing_is_a_number_or_a_duration():
    y = np.arange(40.0) ** 2
    for spacing in (2, 2.0, Fraction(2), np.float32(2), np.timedelta64(2000, "ms")):
        assert_array_equal(fdw.differentiate(spacing, y), np.arange(40))
    assert_array_equal(fdw.differentiate(datetime.timedelta(hours=-12), y, 2, per="day"), 8)


def test_dates_are_times_in_any_unit():
    days = np.array(["2024-02-27", "2024-02-28", "2024-03-01"], "datetime64[D]")
    for unit in ("D", "6h", "s", "ns"):
        dates = days.astype(f"datetime64[{unit}]")
        for x in (dates, dates - dates[0], dates.astype(dates.dtype.newbyteorder())):
            assert_allclose(fdw.differentiate(x, [0, 3, 9], per="day"), 3, rtol=1e-15)
    assert_allclose(fdw.differentiate(days.tolist(), [0, 3, 9]), 3 / 86400, rtol=1e-15)
    assert_allclose(fdw.differentiate(days, [0, 1, 3], per="year"), 365.2425, rtol=1e-15)
    months = np.arange("2023-01", "2023-04", dtype="datetime64[M]")
    assert_allclose(fdw.differentiate(months, [0, 31, 59], per="day"), 1, rtol=1e-15)
    zoned = [
        datetime.datetime(2024, 3, 31, hour, tzinfo=datetime.timezone(datetime.timedelta(hours=z)))
        for hour, z in ((1, 1), (3, 2), (3, 0))
    ]
    assert_allclose(fdw.differentiate(zoned, [0, 2, 6], per="hour"), 2, rtol=1e-15)


def test_integers_keep_their_digits():
    steps = [k * k for k in range(20)]
    stamps = [NOW + step for step in steps]
    for x in (stamps, np.array(stamps), np.array(stamps, np.uint64) + 2**63):
        assert_allclose(fdw.differentiate(x, steps), 1, rtol=1e-14)
    assert_allclose(fdw.differentiate([10**30 + step for step in steps], steps), 1, rtol=1e-14)
    for x in ([NAN, *stamps[1:]], np.ma.masked_less(stamps, NOW + 1)):
        assert_allclose(fdw.differentiate(x, steps, gaps="skip"), [NAN] + [1] * 19, rtol=1e-14)
    # Elsewhere they are refused, but only if their rounding would show.
    assert_allclose(fdw.weights([0, 10**23], 1), [-1e-23, 1e-23])
    assert fdw.weights(stamps[:2], 1, at=NOW, exact=True).tolist() == [-1, 1]


def test_gaps_are_skipped_line_by_line():
    x = np.arange(6.0)
    land = np.array([[0, 0, 1, 0, 1, 0], [1] * 6, [1, 1, 0, 1, 1, 1], [0] * 6], bool)
    sea = np.ma.array(np.where(land, -999, x**2), mask=land)
    expected = np.where(land, NAN, 2 * x)
    expected[2] = NAN
    for y in (sea, sea.astype(int), list(sea), sea.filled(NAN)):
        assert_allclose(fdw.differentiate(x, y, gaps="skip"), expected, atol=1e-14)
    assert_allclose(fdw.differentiate(1, sea.T, axis=0, gaps="skip"), expected.T, atol=1e-14)
    found = fdw.differentiate(1, [0, complex(NAN, 7), 2j], gaps="skip")
    assert_array_equal(found.imag, [1, NAN, 1])
    times = np.array([0, "NaT", 2], "timedelta64[s]")
    assert_array_equal(fdw.differentiate(times, [0, 9, 2], gaps="skip"), [1, NAN, 1])
    assert_array_equal(fdw.differentiate([0, 1, 1, 2], [0, 0, 2, 2], repeats="average"), 1)


MASKED = np.ma.array([0.0, 1, 2], mask=[0, 1, 0])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fdw.differentiate(1, MASKED), 'gaps="skip"'),
        (lambda: fdw.differentiate(1, [0, NAN, 2]), 'gaps to "skip"'),
        (lambda: fdw.differentiate([0, 1, 1], [0, 1, 2]), 'repeats to "average"'),
        (lambda: fdw.differentiate(1, [0, 1], gaps="fill"), "refuse, skip"),
        (lambda: fdw.differentiate(1, [0, 1], per="day"), "x holds numbers"),
        (lambda: fdw.differentiate(np.timedelta64(1, "s"), [0, 1], per="month"), "day, year"),
        (lambda: fdw.differentiate(np.datetime64("2024-01-01"), [0, 1]), "one date"),
        (lambda: fdw.differentiate(["2024-01-01", "2024-01-02"], [0, 1]), "datetime64"),
        (lambda: fdw.differentiate(True, [0, 1]), "not a bool"),
        (lambda: fdw.differentiate(1e-30, np.float32([0, 1e30])), "too large for float32"),
        (lambda: fdw.StencilOperator([0, 0.25, 0.5, 0.75], 1, period=True), "not a bool"),
        (lambda: fdw.weights([0, 1], np.True_), "not a bool"),
        (lambda: fdw.StencilOperator([0, 1, 2], 1).apply([MASKED, MASKED]), "masked"),
        (lambda: fdw.StencilOperator([0, 1, 2], 1).apply([[[0, np.ma.masked, 1]]]), "masked"),
        (lambda: fdw.diffmat(np.array([NOW, NOW + 1000]), 1), "subtract an origin"),
        (lambda: fdw.diffmat([0.5, NOW, NOW + 1000], 1), "subtract an origin"),
        (lambda: fdw.weights([2**60, 2**60 + 1024], 0, at=2**60 + 1), "subtract an origin"),
    ],
)
def test_what_would_be_misread_is_refused(call, words):
    with pytest.raises(fdw.Error, match=words):
        call()
