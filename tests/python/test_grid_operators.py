"""Grid operators and systems on arrays of any dimension, and the Fourier operator."""

import doctest
import gc
import itertools
import weakref

import fdweights as fdw
import numpy as np
import pytest
import scipy.sparse.linalg
from fdweights import _fourier_operator, _grid_operator
from numpy.testing import assert_allclose


def derivative(points):
    return fdw.StencilOperator(np.linspace(1, 2, points) ** 2, 1)


def by_matrix(d, f, axis):
    return np.moveaxis(np.tensordot(d.dense(), f, (1, axis)), 0, axis)


@pytest.mark.parametrize("module", [_fourier_operator, _grid_operator])
def test_the_docstrings_examples(module):
    failed, attempted = doctest.testmod(module)
    assert failed == 0 < attempted


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize(
    "axes", [c for count in (1, 2, 3) for c in itertools.combinations(range(5), count)]
)
def test_any_dimension_with_derivatives_along_any_three_axes(axes, order):
    random = np.random.default_rng(sum(axes))
    shape = (3, 4, 3, 5, 4)
    f = np.asarray(random.random(shape), order=order)
    a = random.random([size if random.random() < 0.6 else 1 for size in shape])
    b, c = np.zeros(shape[1:]), random.random(shape[0])
    op = fdw.changing(b) + fdw.profile(0, c)
    b += random.random(b.shape)
    wanted = (b + c[:, None, None, None, None]) * f
    for axis in axes:
        d = derivative(shape[axis])
        op += fdw.along(axis, d) * a * fdw.along(axis - 5, d)
        wanted += by_matrix(d, a * by_matrix(d, f, axis), axis)
    result = op(f)
    assert result.strides == f.strides
    assert_allclose(result, wanted, atol=1e-11)
    assert_allclose(op.sparse(shape, order) @ f.ravel(order), wanted.ravel(order), atol=1e-11)
    before = f.copy()
    op.apply(f, out=f[::-1], keep=2)
    assert_allclose(f[::-1], wanted + 2 * before[::-1], atol=1e-11)


def test_derivatives_along_four_axes_are_refused():
    op = sum(fdw.along(axis, derivative(3)) for axis in range(4))
    with pytest.raises(fdw.Error, match="at most 3"):
        op(np.ones((3, 3, 3, 3)))


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.complex128, np.int32, ">f8"])
def test_a_changing_coefficient_is_read_afresh_and_kept_alive(dtype):
    for u in (np.ones((3, 4), dtype), np.ones((4, 3), dtype).T, np.ones((3, 8), dtype)[:, ::2]):
        op = fdw.changing(u)
        assert_allclose(op(np.ones((3, 4))), 1)
        u[...] = np.arange(12).reshape(3, 4)
        assert_allclose(op(np.ones((3, 4))), u)
        assert_allclose(op.sparse((3, 4)).diagonal(), np.arange(12))
    u = np.full(3, 2, dtype)
    op, alive = fdw.changing(u), weakref.ref(u)
    del u
    gc.collect()
    assert alive() is not None
    assert_allclose(op([1, 2, 3]), [2, 4, 6])


def test_a_staggered_system_agrees_with_its_parts_and_its_matrix():
    x = np.linspace(0, 1, 7)
    middle = (x[1:] + x[:-1]) / 2
    up, down = fdw.StencilOperator(x, 1, at=middle), fdw.StencilOperator(middle, 1, at=x)
    random = np.random.default_rng(1)
    for lead in ((), (2, 3)):
        u, v, m = (random.random(lead + shape) for shape in ((6, 7), (7, 6), (6, 6)))
        system = fdw.GridSystem(
            [
                [fdw.along(-2, down), 2 * fdw.along(-1, down)],
                [m * fdw.along(-1, up), m * fdw.along(-2, up)],
                [0, fdw.along(-1, down)],
            ]
        )
        wanted = down(u, -2) + 2 * down(v, -1), m * (up(u, -1) + up(v, -2)), down(v, -1)
        results = system([u, v])
        listed = system.sparse([u.shape, v.shape]) @ np.concatenate([u.ravel(), v.ravel()])
        assert_allclose(listed, np.concatenate([w.ravel() for w in wanted]), atol=1e-12)
        system.apply([u, v], out=results, scale=2, keep=-1)
        for result, exact in zip(results, wanted, strict=True):
            assert_allclose(result, exact, atol=1e-12)


def test_what_does_not_fit_is_refused():
    system, u = fdw.GridSystem([[1, 2], [3, 4]]), np.ones(3)
    for words, call in {
        "1 fields": lambda: system([u]),
        "overlap": lambda: system([u, u], out=[u, u]),
        "number of dimensions": lambda: system([u, np.ones((3, 1))]),
        "same points": lambda: system([u, np.ones(4)]),
        "rows have": lambda: fdw.GridSystem([[1, 2], [3]]),
        "list of rows": lambda: fdw.GridSystem([1, 2]),
        "NumPy array": lambda: fdw.changing([1, 2]),
        "flat list": lambda: fdw.profile(0, np.ones((2, 2))),
        "has the shape": lambda: fdw.profile(0, [1])(u),
        "no axis 2": lambda: fdw.profile(2, u)(u),
    }.items():
        with pytest.raises(fdw.Error, match=words):
            call()


def test_a_broadcast_coefficient_is_never_expanded():
    n = 2100
    row = np.arange(1.0, n + 1)
    for coefficient in (row, np.broadcast_to(row, (n, n, n))):
        with pytest.raises(fdw.Error, match="past the limit"):
            (coefficient * fdw.along(0, derivative(n))).sparse((n, n, n))


def test_a_formula_may_be_thousands_of_steps_deep():
    op = fdw.along(0, fdw.StencilOperator(fdw.Uniform(4), 1))
    for _ in range(1500):
        op *= 1.001
        op = -(op + 0 * op)
    assert_allclose(op(np.arange(4)), 1.001**1500, rtol=1e-11)


def test_a_coefficient_that_underflows_is_not_taken_for_zero():
    d = fdw.along(0, fdw.StencilOperator(fdw.Uniform(3), 1))
    large = np.array([0, 1e30, 2e30], np.float32)
    assert_allclose(([1, 1e-46, 1] * d)(large), [1e30, 1e-16, 1e30], rtol=1e-6)
    with pytest.raises(fdw.Error, match="float cannot hold"):
        (np.full(3, 1e-46) * d)(large)
    assert_allclose((1e-200 * (1e-200 * d))([0, 1e300, 2e300]), 1e-100)


def test_constant_single_precision_data_have_no_derivative():
    f = np.full((20, 20), 101325, np.float32)
    line = fdw.Uniform(20, 0.03)
    for d in (fdw.StencilOperator(line, 2, accuracy=4), fdw.FourierOperator(20, 2)):
        assert not d(f, 0).any()
        assert not d(f, 1).any()


@pytest.mark.parametrize("points", [16, 97, 300, 701])
def test_a_fourier_operator_agrees_with_its_matrix(points):
    f = np.random.default_rng(points).random((2, points))
    for order in (1, 2):
        matrix = fdw.fourier_diffmat(points, order, period=3)
        result = fdw.FourierOperator(points, order, period=3)(f)
        assert_allclose(result, f @ matrix.T, atol=1e-13 * abs(matrix).max())


def test_scipy_finds_an_operators_eigenvalues():
    d2 = fdw.FourierOperator(8, 2)
    op = (fdw.along(0, d2) + fdw.along(1, d2)).linear_operator((8, 8))
    start = np.random.default_rng(0).random(64)
    assert_allclose(scipy.sparse.linalg.eigs(op, 1, v0=start)[0], -32)
    skew = (1j * fdw.along(0, derivative(4))).linear_operator(4)
    assert_allclose(skew.H @ np.eye(4), -1j * derivative(4).dense().T)
