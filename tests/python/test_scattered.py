"""Scattered nodes: the arguments' shapes and types, and a solve."""

from fractions import Fraction

import fdweights as fdw
import numpy as np
import pytest
import scipy.interpolate

POINTS = np.random.default_rng(0).random((300, 2))
SQUARE = [(i, j) for j in (-1, 0, 1) for i in (-1, 0, 1)]


def test_the_nine_point_laplacian_in_fractions():
    isotropic = "xx + yy + xxxx/12 + xxyy/6 + yyyy/12"
    weights = fdw.scattered_weights(SQUARE, isotropic, degree=5, exact=True)
    assert list(6 * weights) == [1, 4, 1, 4, -20, 4, 1, 4, 1]
    assert fdw.scattered_degree(SQUARE, weights, isotropic) == 5
    assert fdw.scattered_degree(SQUARE, weights.astype(float), "xx + yy") == 3
    third = Fraction(1, 3)
    assert list(fdw.scattered_weights([0, third], [0], at=third / 3, degree=1)) == [
        2 * third,
        third,
    ]


def test_interpolation_is_scipys():
    at = np.random.default_rng(1).random((40, 2))
    f = np.sin(5 * POINTS[:, 0]) * POINTS[:, 1]
    theirs = scipy.interpolate.RBFInterpolator(POINTS, f, neighbors=20, kernel="cubic", degree=3)
    ours = fdw.Cloud(POINTS, degree=3).derivative("1", at=at)
    assert np.abs(ours @ f - theirs(at)).max() < 1e-11


@pytest.mark.parametrize("fit", ["spline", "least_squares"])
def test_any_layout_of_points_gives_the_same_rows(fit):
    whole = fdw.Cloud(POINTS, fit=fit).derivative((1, 1))
    assert whole.indices.dtype == np.int32 and whole.has_canonical_format
    assert np.allclose(whole @ POINTS.prod(axis=1), 1)
    for points in (
        np.asfortranarray(POINTS),
        np.repeat(POINTS, 2, axis=1)[:, ::2],
        POINTS.tolist(),
    ):
        cloud = fdw.Cloud(points, fit=fit)
        assert (cloud.matrices(["x", "xy"], first=7, count=9)[1] != whole[7:16]).nnz == 0
        assert (cloud.derivative("yx", at=points[4]) != whole[4:5]).nnz == 0


def test_a_flat_list_is_nodes_on_a_line():
    x = np.linspace(0, 1, 20) ** 2
    cloud = fdw.Cloud(x)
    assert (cloud.size, cloud.dimensions) == (20, 1)
    assert np.allclose(cloud.laplacian(at=[0.1, 0.5]) @ x**3, [0.6, 3])
    assert cloud.laplacian(at=np.empty((0, 1))).shape == (0, 20)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fdw.Cloud(POINTS.T), "2 x 300"),
        (lambda: fdw.Cloud(np.empty((3, 0))), "shape"),
        (lambda: fdw.Cloud([]), "no nodes"),
        (lambda: fdw.Cloud(POINTS * 1j), "real"),
        (lambda: fdw.Cloud(POINTS, fit="gauss"), "least-squares"),
        (lambda: fdw.Cloud(POINTS, width=-1), "at least 0"),
        (lambda: fdw.Cloud(POINTS).matrices("xy"), "give a list"),
        (lambda: fdw.Cloud(POINTS).derivative("x\udc80"), "cannot read"),
        (lambda: fdw.Cloud(POINTS).derivative(2), "one for each axis"),
        (lambda: fdw.Cloud(POINTS).laplacian(at=[1, 2, 3]), "3 coordinates"),
        (lambda: fdw.scattered_weights(SQUARE, "xxx"), "to degree 2"),
        (lambda: fdw.scattered_weights(SQUARE, "x", exact=True, fit="spline"), "square roots"),
        (lambda: fdw.scattered_degree(SQUARE, [1.0], "x"), "one for each node"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(fdw.Error, match=words):
        call()
