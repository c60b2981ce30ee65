"""Operators on NumPy's arrays, in every memory order and type."""

import itertools
import tracemalloc

import fdweights as fdw
import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

X = np.linspace(0, 1, 9) ** 1.2
KINDS = [
    fdw.StencilOperator(X, 1, accuracy=4),
    fdw.CompactOperator(X, 1, accuracy=4),
    fdw.DenseOperator(X, 1),
]
TYPES = [np.float64, np.float32, np.complex128, np.complex64]


def layouts(a):
    """The same values in each memory order; then reversed, spread out, read-only, misaligned."""
    for order in itertools.permutations(range(a.ndim)):
        yield np.ascontiguousarray(a.transpose(order)).transpose(np.argsort(order))
    yield a[::-1].copy()[::-1]
    yield np.repeat(a, 2, axis=-1)[..., ::2]
    yield np.frombuffer(a.tobytes(), a.dtype).reshape(a.shape)
    yield np.frombuffer(b"." + a.tobytes(), a.dtype, offset=1).reshape(a.shape)


def in_type(values, dtype):
    return (values * (1 + 2j if np.dtype(dtype).kind == "c" else 1)).astype(dtype)


def assert_near(found, expected, dtype):
    assert found.dtype == dtype
    assert_allclose(found, expected, atol=1e4 * np.finfo(dtype).eps * abs(expected).max())


@pytest.mark.parametrize("d", KINDS, ids=repr)
@pytest.mark.parametrize("dtype", TYPES)
def test_any_axis_layout_and_type(d, dtype):
    others = in_type(np.arange(1, 25).reshape(2, 3, 4), dtype)
    for axis in range(4):
        f, slope = (
            np.moveaxis(np.multiply.outer(line, others), 0, axis).astype(dtype)
            for line in (X**3, 3 * X**2)
        )
        for stored in layouts(f):
            assert_near(d.apply(stored, axis=axis), slope, dtype)


@pytest.mark.parametrize("d", KINDS, ids=repr)
def test_an_operator_is_its_matrix(d):
    assert isinstance(d.sparse(), scipy.sparse.csr_array)
    assert_allclose(d.sparse() @ X**3, 3 * X**2, atol=1e-12)
    assert_allclose(d @ list(X**3), 3 * X**2, atol=1e-12)
    for shape in [(9, 9), (9, 9, 9), (9, 0)]:
        f = np.random.default_rng(2).integers(9, size=shape)
        assert_allclose(d @ f, d.dense() @ f, atol=1e-10)


@pytest.mark.parametrize("d", KINDS, ids=repr)
def test_out(d):
    f, slope = np.outer([1, 2], X**2), np.outer([2, 4], X)
    for out in (np.empty((2, 9), order="F"), np.empty((2, 18))[:, ::2], f):
        assert d.apply(f, out=out) is out
        assert_allclose(out, slope, atol=1e-12)


def test_stencil_options():
    ring = fdw.StencilOperator(fdw.Uniform(4, 0.5), 1, width=2, bias=-1, period=2)
    assert (ring.shape, ring.order, ring.accuracy, ring.width, ring.period) == ((4, 4), 1, 1, 2, 2)
    staggered = fdw.StencilOperator([0, 1, 2], 1, width=2, at=[0.5, 1.5])
    assert_array_equal(staggered.dense(), [[-1, 1, 0], [0, -1, 1]])
    upwind = fdw.StencilOperator(fdw.Uniform(6), 1, width=3, bias=-1, period=6)
    assert_array_equal(upwind.dense()[0], [1.5, 0, 0, 0, 0.5, -2])


@pytest.mark.parametrize("kind", [fdw.StencilOperator, fdw.CompactOperator])
def test_summation_by_parts(kind):
    d = kind(np.linspace(0, 1, 30), 1, accuracy=4, closure="sbp")
    q = d.norm()[:, None] * d.dense()
    assert (d.closure, d.inner_accuracy) == ("sbp", 4)
    assert_allclose(q + q.T, np.diag([-1] + 28 * [0] + [1]), atol=1e-12)


def test_compact_sides_and_diffusion():
    d = fdw.CompactOperator(fdw.Uniform(6), 1, period=6)
    assert_allclose(d.left().toarray()[1], [0.25, 1, 0.25, 0, 0, 0])
    assert_allclose(d.right().toarray()[1], [-0.75, 0, 0.75, 0, 0, 0])
    x = np.linspace(1, 2, 20)
    assert_allclose((fdw.diffusion(x, x, accuracy=4) @ x**2)[6:-6], 4 * x[6:-6])


def test_an_update_leaves_formulas_alone():
    d = fdw.StencilOperator([0, 1, 2], 1)
    before, f = fdw.along(0, d), np.array([0, 1, 2], np.float32)
    assert_allclose(d @ f, 1)
    d.update([0, 2, 4])
    with pytest.raises(fdw.Error):
        d.update([0, 0, 0])
    assert_allclose(d @ f, 0.5)
    assert_allclose(before(f), 1)


@pytest.mark.parametrize("dtype", TYPES)
def test_formulas_follow_numpys_axes(dtype):
    axes = np.linspace(1, 2, 6), np.linspace(1, 3, 7), fdw.chebyshev(5)
    x, y, z = np.meshgrid(*axes, indexing="ij", sparse=True)
    dx = fdw.along(0, fdw.StencilOperator(axes[0], 1))
    dy = fdw.along(1, fdw.CompactOperator(axes[1], 1))
    dz = fdw.along(-1, fdw.diffmat(axes[2], 1))
    op = 2 - y * dx + dy * dz / 4 + dx * x
    u = x * y**2 * z**3
    expected = in_type(4 * u - y**3 * z**3 + 1.5 * x * y * z**2, dtype)
    for stored in layouts(in_type(u, dtype)):
        assert_near(op(stored), expected, dtype)
    for order in "CF":
        found = op.sparse(u.shape, order) @ in_type(u, dtype).ravel(order)
        assert_near(found.astype(dtype), expected.ravel(order), dtype)


def test_formulas_with_sparse_staggered_and_complex_parts():
    c = np.array([1.0, 2.0])
    op = 1j * c * fdw.along(1, scipy.sparse.coo_array([[-1, 1, 0], [0, -1, 1]]))
    c[:] = 0
    assert_array_equal(op @ [[0, 1, 4]], [[1j, 6j]])
    assert_array_equal(op.sparse((1, 3)).toarray(), [[-1j, 1j, 0], [0, -2j, 2j]])
    assert op(np.ones((1, 3), np.float32)).dtype == np.complex64


def test_scale_and_keep():
    op = sum(fdw.along(k, fdw.StencilOperator(X, 2)) for k in range(2))
    f = np.add.outer(X**2, X**2)
    for out in (np.ones((9, 9)), np.ones((9, 9), order="F")):
        op.apply(f, out=out, scale=2, keep=-1)
        assert_allclose(out, 7)


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_contiguous_data_are_not_copied(dtype, order):
    d = fdw.StencilOperator(fdw.Uniform(32), 2)
    laplacian = fdw.along(0, d) + fdw.along(1, d) + fdw.along(2, d)
    f = np.ones((32, 32, 32), dtype).transpose(order)
    out = np.empty_like(f)
    assert laplacian(f).strides == d.apply(f, 1).strides == f.strides

    def peak_bytes(values):
        tracemalloc.start()
        laplacian.apply(values, out=out)
        d.apply(values, 1, out=out)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert peak_bytes(f) < f.nbytes / 8
    assert peak_bytes(f[::-1]) >= f.nbytes
