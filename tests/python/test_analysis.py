"""Errors, spectra and series."""

from fractions import Fraction as F

import fdweights as fdw
import numpy as np
import pytest
from numpy.testing import assert_allclose


def test_compare():
    rows = fdw.compare(fdw.chebyshev(30), [1, 16], methods=["partial_products", "welfert"])
    errors = {(row.order, row.method): row.errors.row_error for row in rows}
    assert len(errors) == 4
    assert errors[16, "partial-products"] < 1e-13 < errors[16, "welfert"]
    assert {row.method for row in fdw.compare([0, 1], 1)} == set(fdw.METHODS)
    assert fdw.correct_digits(2e-7) == 6


def test_audit():
    x = fdw.chebyshev(8)
    for matrix in (fdw.diffmat(x, 1), fdw.StencilOperator(x, 1).sparse()):
        errors = fdw.audit(1.001 * matrix, x, 1)
        assert (errors.row_error, errors.range) == (pytest.approx(1e-3), "within")
    assert fdw.audit(fdw.StencilOperator(x, 1), x, 1).row_error < 1e-14


def test_spectra():
    found = fdw.spectrum([[-1, 5], [0, -2]])
    assert_allclose(found.eigenvalues, [-1, -2])
    assert (found.stable, found.growth_rate, found.radius) == (True, -1, 2)
    assert fdw.spectrum([[-1]], time_order=2).max_step == pytest.approx(8**0.5)
    assert not fdw.spectrum([[1]]).stable
    assert fdw.model_spectrum(range(8), "heat", period=8).radius == pytest.approx(4)


@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.complex64, np.complex128])
def test_series_keep_their_type(dtype):
    b = np.array([6, -5, 1], dtype)
    for found, expected in [
        (fdw.multiply(b, b, 3), [36, -60, 37]),
        (fdw.divide(b, b, 3), [1, 0, 0]),
        (fdw.invert(b, 2), [1 / 6, 5 / 36]),
        (fdw.deflate(b, 2).quotient, [-3, 1]),
        (fdw.polynomial_from_roots(np.array([2, 3], dtype)), b),
    ]:
        assert found.dtype == dtype
        assert_allclose(found, expected, rtol=1e-6)


def test_series_in_fractions_and_with_complex_roots():
    exp = fdw.example_series("exp", 4, exact=True)
    assert fdw.invert(exp, 4).tolist() == [1, -1, F(1, 2), F(-1, 6)]
    quotient, remainder, power = fdw.deflate([1, 0, F(1)], F(1, 3), direction="backward")
    assert (quotient.tolist(), remainder, power) == ([F(1, 3), 1], F(10, 9), 0)
    assert_allclose(fdw.deflate([1, 0, 1], 1j).quotient, [1j, 1])


def test_bounds_hold_the_true_error():
    bounds = fdw.inversion_bounds([3, 1], 4)
    errors = [abs(F(c) - F((-1) ** k, 3 ** (k + 1))) for k, c in enumerate(fdw.invert([3, 1], 4))]
    assert_allclose(bounds.error, np.array(errors, float))
    assert (bounds.error <= bounds.rounding).all()
    assert_allclose(fdw.deflation_bounds([6, -5, 1], 2).magnitude, [3, 1])


def test_roots():
    roots = fdw.simple_roots([6, -5, 1])
    assert_allclose([*roots], [[2, 3], [20, 30], [-1, 1]])
    assert_allclose(fdw.pseudozero_levels([-1, 1], [1, 3], [0]), [[0], [0.5]], atol=1e-5)
