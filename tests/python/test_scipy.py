"""Operators in SciPy's solvers, their algebra, and the package without SciPy."""

import subprocess
import sys

import fdweights as fdw
import numpy as np
import pytest
import scipy.sparse.linalg as solvers

N = 40
X = np.sinh(np.linspace(0, 1, N))
RING = fdw.Uniform(N, 2 * np.pi / N)
KINDS = {
    "stencil": lambda: fdw.StencilOperator(X, 1, accuracy=4),
    "periodic": lambda: fdw.StencilOperator(RING, 2, accuracy=6, period=2 * np.pi),
    "compact": lambda: fdw.CompactOperator(X, 1, accuracy=6, closure_coupling=1),
    "cyclic": lambda: fdw.CompactOperator(RING, 1, accuracy=6, period=2 * np.pi),
    "dense": lambda: fdw.DenseOperator(fdw.chebyshev(N), 1),
    "fourier": lambda: fdw.FourierOperator(N, 1),
}


def alike(found, expected):
    return abs(found - expected).max() <= 1e-13 * abs(expected).max()


@pytest.mark.parametrize("kind", KINDS)
def test_sums_multiples_and_transposes_have_the_matrices_that_numpy_gives(kind):
    d, e = KINDS[kind](), KINDS["periodic"]()
    a, b = d.dense(), e.dense()
    mixed = 3 - (2 * d - e / 4)
    assert alike(mixed.dense(), 3 * np.eye(N) - 2 * a + b / 4)
    assert alike(d.T.dense(), a.T) and alike(d.T.T.dense(), a)
    assert alike(mixed.T.dense(), mixed.dense().T)
    f = np.random.default_rng(1).normal(size=(N, 70)) * (1 + 2j)
    assert alike(mixed @ f, mixed.dense() @ f) and alike(d.T @ f, a.T @ f)
    assert alike(f.T @ d, f.T @ a) and alike((1j * d) @ f, 1j * a @ f)
    assert alike((d @ e) @ f, a @ b @ f)
    assert alike(fdw.along(0, mixed)(f), mixed.dense() @ f)


def test_a_sum_of_stencils_is_a_stencil_on_any_number_of_nodes():
    line = fdw.Uniform(10**9)
    assert (fdw.StencilOperator(line, 2) + fdw.StencilOperator(line, 1)).width == 4


def test_the_transpose_of_a_wide_column_and_of_a_rectangle():
    d = fdw.StencilOperator([0, 1, 2], 0, at=np.linspace(0, 2, 700))
    assert d.T.shape == (3, 700) and np.array_equal(d.T.dense(), d.dense().T)


def test_a_transpose_follows_an_update():
    d = fdw.StencilOperator(X, 1)
    before = d.T.dense()
    d.update(2 * X)
    assert np.array_equal(d.T.dense(), before / 2)


def test_a_sum_solves_its_equation():
    d1, d2 = (fdw.StencilOperator(X, order, accuracy=6) for order in (1, 2))
    walls = fdw.Boundary(fdw.Axis(X, accuracy=6), fdw.dirichlet(1), fdw.neumann(np.exp(X[-1])))
    assert abs(walls.solve(d2 + 2 * d1 - 1, 2 * np.exp(X)) - np.exp(X)).max() < 1e-8


def test_an_axis_takes_a_uniform_grid():
    line = fdw.Uniform(11, 0.1)
    walls = fdw.Boundary(fdw.Axis(line, accuracy=2), fdw.dirichlet(0), fdw.neumann(2))
    u = walls.solve(fdw.StencilOperator(line, 2), np.full(11, 2.0))
    assert np.allclose(u, np.linspace(0, 1, 11) ** 2)


def test_algebra_that_has_no_meaning_is_refused():
    d = KINDS["stencil"]()
    with pytest.raises(fdw.Error, match="one shape"):
        d + fdw.StencilOperator([0, 1, 2], 1)
    with pytest.raises(fdw.Error, match="along"):
        X * d
    with pytest.raises(fdw.Error, match="finite"):
        np.inf * d


def test_scipys_solvers_take_an_operator():
    x = np.arange(N) * RING.spacing
    d2 = fdw.FourierOperator(N, 2)
    helmholtz, u = 1 - d2, np.sin(3 * x)
    for solve in (solvers.cg, solvers.gmres, solvers.bicg, solvers.lsqr):
        assert abs(solve(helmholtz, 10 * u)[0] - u).max() < 1e-4
    highest = 1 + (N / 2) ** 2
    assert solvers.eigsh(helmholtz, 1, v0=np.cos(x**2))[0] == pytest.approx([highest])
    start = np.random.default_rng(2).normal(size=(N, 2))
    assert max(solvers.lobpcg(helmholtz, start, maxiter=200, tol=1e-5)[0]) == pytest.approx(highest)
    assert solvers.svds(helmholtz, 1, v0=np.cos(x**2))[1] == pytest.approx([highest])
    assert np.allclose(solvers.expm_multiply(0.1 * d2, u, traceA=0), np.exp(-0.9) * u)


def test_a_system_is_a_linear_operator():
    d = KINDS["stencil"]()
    dx, dy = fdw.along(0, d), fdw.along(1, d)
    system = fdw.GridSystem([[dx, 2 * dy], [dy, 0]])
    operator, matrix = system.linear_operator((N, N)), system.sparse((N, N))
    v = np.random.default_rng(3).normal(size=2 * N * N)
    assert alike(operator @ v, matrix @ v) and alike(operator.T @ v, matrix.T @ v)


def test_the_package_works_without_scipy():
    program = """
import sys
sys.modules["scipy"] = None
import fdweights as fdw
d = fdw.StencilOperator([0, 1, 2], 1)
print(fdw.along(0, 2 * d.T.T)([0, 1, 2]), d.dense()[1])
try:
    d.sparse()
except ImportError as error:
    print(error)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout.splitlines() == [
        "[2. 2. 2.] [-0.5  0.   0.5]",
        "sparse matrices need SciPy: pip install scipy",
    ], done.stderr
