"""Boundary conditions, by the equations that they complete."""

import fdweights as fdw
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.sparse.linalg import spsolve

X = fdw.chebyshev(12, (0, 1))
D1, D2 = fdw.diffmat(X, 1), fdw.diffmat(X, 2)
STENCIL = fdw.StencilOperator(X, 1, accuracy=3)


@pytest.mark.parametrize(
    "axis",
    [
        fdw.Axis(X),
        fdw.Axis(X, accuracy=3),
        fdw.Axis(X, fdw.CompactOperator(X, 1)),
        fdw.CompactOperator(X, 1),
        fdw.DenseOperator(X, 1),
        STENCIL,
        STENCIL.sparse(),
        D1,
    ],
)
def test_every_kind_of_axis(axis):
    walls = fdw.Boundary(axis, fdw.neumann(1), fdw.robin(1, 2, 10))
    assert_allclose(walls.solve(D2, 6 * X), X**3 + X, atol=1e-10)


def test_beams_and_walls_off_the_nodes():
    beam = fdw.Boundary(fdw.Axis(X), fdw.clamped(), fdw.free_end())
    bent = beam.solve(fdw.diffmat(X, 4), np.full(12, 24))
    assert_allclose(bent, X**4 - 4 * X**3 + 6 * X**2, atol=1e-7)
    beam = fdw.Boundary(fdw.Axis(X), fdw.simply_supported(), fdw.simply_supported())
    assert_allclose(beam.solve(fdw.diffmat(X, 4), [24] * 12), X**4 - 2 * X**3 + X, atol=1e-8)
    x = np.arange(0.5, 6)
    cells = fdw.Boundary(fdw.Axis(x, accuracy=2), fdw.dirichlet().at(0), fdw.dirichlet(6).at(6))
    assert_allclose(cells.solve(fdw.StencilOperator(x, 2), 0 * x), x)


def test_complex_conditions_and_single_precision():
    walls = fdw.Boundary(D1, fdw.dirichlet(1), fdw.robin(-1j, 1))
    assert_allclose(walls.solve(D2 + np.eye(12), 0 * X), np.exp(1j * X), atol=1e-9)
    assert walls.solve(D2, np.zeros(12, np.float32)).dtype == np.complex64
    a, f = walls.replace_rows(D2 + np.eye(12), 0 * X)
    assert_allclose(np.linalg.solve(a, f), np.exp(1j * X), atol=1e-9)


def test_factors_outlive_new_values():
    walls = fdw.Boundary(12, fdw.dirichlet(), fdw.dirichlet(1))
    factors = walls.factor(D2)
    walls.set_values(0, "last", 2j)
    assert_allclose(walls.solve(factors, 0 * X), 2j * X, atol=1e-12)
    walls.set_values(0, "last", 2)
    assert walls.solve(factors, 0 * X).dtype == np.float64


def test_a_free_constant():
    insulated = fdw.Boundary(D1, fdw.neumann(), fdw.neumann())
    report, exact = fdw.SolveReport(), 2 * X**3 - 3 * X**2
    u = insulated.solve(D2, 12 * X - 6, mean=5, report=report)
    assert_allclose(u, exact - exact.mean() + 5)
    assert 0 < report.error < 1e-8
    with pytest.raises(fdw.Error):
        insulated.solve(D2, 12 * X - 6)


def test_two_dimensions_follow_numpys_axes():
    x, y = np.linspace(1, 2, 5), np.linspace(1, 3, 7)
    exact = np.outer(x**2, y)
    walls = fdw.Boundary(
        [
            (5, fdw.dirichlet(exact), fdw.dirichlet(exact[-1])),
            (fdw.Axis(y, accuracy=2), fdw.neumann(x**2), fdw.dirichlet(exact)),
        ]
    )
    laplacian = fdw.along(0, fdw.StencilOperator(x, 2)) + fdw.along(1, fdw.StencilOperator(y, 2))
    f, inside = np.outer([2] * 5, y), walls.interior()
    assert_allclose(walls.solve(laplacian, f), exact)
    assert_allclose(spsolve(*walls.replace_rows(laplacian, f.ravel())), exact.ravel())
    v = spsolve(walls.eliminate(laplacian), f.flat[inside] - walls.forcing(laplacian))
    assert_allclose(walls.extend(v), exact)
    for u in (exact.copy(), np.asfortranarray(exact, np.float32)):
        u[[0, -1]] = u[:, [0, -1]] = 0
        walls.impose(u)
        assert_allclose(u, exact, rtol=1e-5)
    walls.set_values(1, "last", 9)
    assert walls.extend(v)[:, -1].tolist() == [3, 9, 9, 9, 12]


def test_a_message_names_numpys_axis():
    with pytest.raises(fdw.Error, match="axis 0"):
        fdw.Boundary([(5, fdw.dirichlet([1, 2]), None), (7, None, None)])


def test_projection_keeps_the_energy_estimate():
    d = fdw.StencilOperator(np.linspace(0, 1, 20), 1, accuracy=4, closure="sbp")
    inflow = fdw.Boundary(20, fdw.dirichlet(), None)
    q = d.norm()[:, None] * inflow.project(-d.dense(), d.norm())
    assert_allclose(q + q.T, np.diag(19 * [0] + [-1]), atol=1e-12)


def box_problem():
    x, y = np.linspace(0, 1, 7), np.linspace(0, 2, 9)
    laplacian = fdw.along(0, fdw.StencilOperator(x, 2)) + fdw.along(1, fdw.StencilOperator(y, 2))
    wall = fdw.dirichlet()
    bubble = np.outer(x * (1 - x), y * (2 - y))
    source = -2 * np.add.outer(x * (1 - x), y * (2 - y))
    return fdw.Boundary([(7, wall, wall), (9, wall, wall)]), laplacian, source, bubble


@pytest.mark.parametrize("solver", ["direct", "separable", "iterative"])
def test_each_solver_takes_several_right_hand_sides(solver):
    walls, laplacian, source, bubble = box_problem()
    report, scales = fdw.SolveReport(), np.array([1, 2j, -3])
    f = source[..., None] * scales
    u = walls.solve(laplacian, f, solver=solver, report=report)
    assert_allclose(u, bubble[..., None] * scales, atol=1e-13)
    assert (report.solver, report.steps > 0) == (solver, True)
    factors = walls.factor(laplacian, solver=solver)
    assert_allclose(walls.solve(factors, f.reshape(63, 3)), u.reshape(63, 3))
    with pytest.raises(fdw.Error, match="shape"):
        walls.solve(factors, source.T)


def test_extend_takes_eigenvectors_as_they_come():
    walls, laplacian, _, bubble = box_problem()
    values, vectors = np.linalg.eigh(walls.eliminate(laplacian).toarray())
    modes = walls.extend(vectors[:, -2:])
    assert modes.shape == (7, 9, 2)
    for value, mode in zip(values[-2:], np.moveaxis(modes, -1, 0), strict=True):
        assert_allclose(laplacian(mode)[1:-1, 1:-1], value * mode[1:-1, 1:-1], atol=1e-12)
    assert_allclose(walls.extend(bubble[1:-1, 1:-1]), bubble)
    with pytest.raises(fdw.Error, match="shape"):
        walls.extend(bubble[1:-1, 1:-1].T)


def test_rows_cut_a_hole_in_a_grid():
    _, laplacian, source, bubble = box_problem()
    held = np.ones((7, 9), bool)
    held[1:-1, 1:-1] = False
    held[3, 4] = True
    nodes = np.flatnonzero(held)[::-1]
    walls = fdw.Boundary.rows(nodes, np.eye(63)[nodes], bubble.flat[nodes], shape=(7, 9))
    source[3, 4] = np.nan
    assert_allclose(walls.solve(laplacian, source), bubble, atol=1e-14)
    walls.set_values(bubble.flat[nodes] + 1j)
    assert_allclose(walls.solve(laplacian, source), bubble + 1j)
    with pytest.raises(fdw.Error, match="a node"):
        fdw.Boundary.rows([-1], np.eye(1, 63))
