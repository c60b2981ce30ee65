"""Grids, weights, schemes and integrals, against closed forms and exact arithmetic."""

import math
from fractions import Fraction as F

import fdweights as fdw
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

ROOT3 = math.sqrt(3)


@pytest.mark.parametrize(
    ("nodes", "expected"),
    [
        (fdw.chebyshev(4, (0, 4)), [0, 1, 3, 4]),
        (fdw.chebyshev_gauss(3), [-ROOT3 / 2, 0, ROOT3 / 2]),
        (fdw.legendre(2), [-1 / ROOT3, 1 / ROOT3]),
        (fdw.legendre_lobatto(4), [-1, -(0.2**0.5), 0.2**0.5, 1]),
        (fdw.legendre_radau(2), [-1, 1 / 3]),
        (fdw.equispaced(3, [2, 3]), [2, 2.5, 3]),
        (fdw.fourier(2), [0, math.pi]),
        (fdw.hermite(2), [-(0.5**0.5), 0.5**0.5]),
        (fdw.laguerre(2), [0, 1]),
        (fdw.grid("chebyshev_gauss", 1), [0]),
    ],
)
def test_grids(nodes, expected):
    assert_allclose(nodes, expected, rtol=1e-15)


@pytest.mark.parametrize("method", fdw.METHODS)
def test_every_method(method):
    x = np.array([0, 0.5, 2, 3, -1])
    assert_allclose(fdw.weights([-1, 0, 1], 2, method=method), [1, -2, 1])
    assert_allclose(fdw.diffmat(x, 2, method=method) @ x**4, 12 * x**2, atol=1e-11)


def test_the_method_reaches_the_library():
    x = fdw.chebyshev(40)
    assert not np.array_equal(fdw.diffmat(x, 8, method="welfert"), fdw.diffmat(x, 8))


def test_fractions():
    assert fdw.weights(range(-2, 3), 1, exact=True).tolist() == [
        F(k, 12) for k in (1, -8, 0, 8, -1)
    ]
    x = fdw.equispaced(4, (0, 1), exact=True)
    assert x.tolist() == [0, F(1, 3), F(2, 3), 1]
    assert (fdw.diffmat(x, 1, at=[F(1, 7), 2]) @ x**3).tolist() == [F(3, 49), 12]
    assert fdw.weights(x, 1, exact=False).dtype == np.float64


def test_fractions_keep_every_digit():
    step = F(-1, 10**5000 + 1)
    assert fdw.weights([0, step], 1).tolist() == [-1 / step, 1 / step]
    assert fdw.weights([0.0, 2**60 + 1], 1, exact=True)[1] == F(1, 2**60 + 1)
    assert fdw.weights([0, 0.1], 1, exact=True)[1] == 1 / F(0.1)


def test_correct_rounding_gives_the_doubles_nearest_the_fractions():
    x = np.random.default_rng(1).normal(size=9)
    exact = fdw.diffmat(x, 3, exact=True)
    assert_array_equal(fdw.diffmat(x, 3, rounding="correct"), exact.astype(float))


def test_all_orders_and_plans():
    table = [[0, 1, 0], [-0.5, 0, 0.5], [1, -2, 1]]
    plan = fdw.Plan([1, 2, 3])
    assert len(plan) == 3
    assert_allclose(fdw.weights_up_to([1, 2, 3], 2, at=2), table, atol=1e-15)
    assert_allclose(plan.weights(2, at=7), table[2])
    assert_allclose([d[0] for d in fdw.diffmat_up_to([1, 2, 3], 2, at=[2])], table, atol=1e-15)
    assert plan.diffmat(1, at=[]).shape == (0, 3)


def test_complex_nodes():
    z = np.exp(2j * np.pi * np.arange(6) / 6)
    assert_allclose(fdw.diffmat(z, 1) @ z**3, 3 * z**2, atol=1e-13)
    assert_allclose(fdw.weights([0, 1], 0, at=1j), [1 - 1j, 1j])


def test_nodes_of_any_stride_and_type():
    frozen = np.frombuffer(np.array([0.0, 2, 4]).tobytes())
    for nodes in (
        frozen,
        np.arange(6.0)[::2],
        np.array([0, 2, 4], ">f4"),
        (0, 2.0, 4),
        range(0, 5, 2),
    ):
        assert_array_equal(fdw.weights(nodes, 2), [0.25, -0.5, 0.25])


def test_spectral_matrices():
    x = 1 + 2 * np.arange(8) / 8
    d = fdw.fourier_diffmat(8, 1, period=2, origin=1, at=[0.1])
    assert_allclose(d @ np.sin(np.pi * x), [np.pi * np.cos(0.1 * np.pi)])
    assert_allclose(fdw.sinc_diffmat([0, 1, 2], 1)[0], [0, 1, -0.5], atol=1e-15)
    x = fdw.hermite(6) / 2
    f = np.exp(-2 * x**2)
    assert_allclose(fdw.weighted_diffmat(x, 1, scale=2) @ f, -4 * x * f, atol=1e-13)
    own = fdw.weighted_diffmat(x, 1, weight=lambda t, k: [3 * t, 3][k])
    assert_allclose(own @ np.exp(3 * x), 3 * np.exp(3 * x))


def test_schemes():
    hermite = fdw.hermite_weights([0, 1], 0, multiplicities=2, at=F(1, 2), exact=True)
    assert hermite.tolist() == [[F(1, 2), F(1, 2)], [F(1, 8), F(-1, 8)]]
    pade = fdw.compact_weights([-1, 0, 1], 1, implicit=[-1, 1])
    assert_allclose(pade.weights, [-0.75, 0, 0.75], atol=1e-15)
    assert_allclose(pade.implicit, [0.25, 0.25])
    assert fdw.leading_error([-1, 0, 1], 2, exact=True) == (2, F(1, 12))
    assert fdw.leading_error([-1, 0, 1], 1, implicit=[-1, 1]).accuracy == 4
    assert fdw.leading_error([0, 1], 0).accuracy is None
    assert_allclose(35 * fdw.least_squares_weights(range(-2, 3), 0, 2), [-3, 12, 17, 12, -3])
    assert fdw.least_squares_error([-1, 0, 1], 0, 0, exact=True) == (2, F(1, 3))
    assert_allclose(fdw.floater_hormann_weights(range(4), 1), [1, -2, 2, -1])
    x = np.arange(7.0)
    assert_allclose(fdw.rational_diffmat(x, 1, degree=2) @ x**2, 2 * x, atol=1e-12)
    assert_allclose(fdw.modified_wavenumber([-1, 0, 1], 1, [[1, 2]]), np.sin([[1, 2]]), atol=1e-15)


@pytest.mark.parametrize("unit", [np.float32(1), 1.0, np.complex64(1 + 2j)])
def test_sampled_data_keep_their_type(unit):
    x = np.array([0, 1, 3, 4, 6], np.float32)
    y = np.outer(x**2, np.array([unit, 2 * unit]))
    slopes = fdw.differentiate(x, y, width=5, degree=2, axis=0)
    assert slopes.dtype == y.dtype
    assert_allclose(slopes, np.outer(2 * x, [unit, 2 * unit]), atol=1e-5)


def test_integrals():
    assert_allclose(fdw.quadrature([0, 1], (1, 2)), [-0.5, 1.5])
    assert_allclose(fdw.grid_weights("legendre", 3), [5 / 9, 8 / 9, 5 / 9])
    assert_allclose(fdw.grid_weights("hermite", 1, integrand="weighted"), [math.sqrt(math.pi)])
    assert fdw.grid_weights("equispaced", 4, (0, 8), exact=True).tolist() == [1, 3, 3, 1]
    x = fdw.chebyshev(5)
    assert_allclose(fdw.antiderivative(x, start=0) @ x**2, x**3 / 3, atol=1e-15)
    x = fdw.fourier(8)
    integral = fdw.antiderivative(x, interpolant="trigonometric")
    assert_allclose(integral @ np.cos(x), np.sin(x), atol=1e-14)
