"""Cell averages and WENO. Expected values are closed forms and Jiang and Shu's formulas."""

from fractions import Fraction as F

import fdweights as fdw
import numpy as np
import pytest


def test_weights_in_fractions_and_in_double():
    assert list(fdw.cell_weights([F(0), 1, 2, 3], 0, at=3)) == [F(1, 3), F(-7, 6), F(11, 6)]
    rounded = fdw.cell_weights(range(-2, 3), 1, rounding="correct")
    assert rounded.tolist() == [1 / 12, -15 / 12, 15 / 12, -1 / 12]
    assert fdw.cell_error(range(-2, 3), 0, exact=True) == (4, F(-1, 30))


@pytest.mark.parametrize("edges", [np.linspace(1, 2, 12) ** 2, fdw.Uniform(12, 0.25)])
def test_the_operator_is_exact_on_a_cubic(edges):
    x = 0.25 * np.arange(12) if isinstance(edges, fdw.Uniform) else edges
    d = fdw.cell_operator(edges, 1, accuracy=3)
    assert isinstance(d, fdw.StencilOperator)
    assert d.shape == (12, 11)
    np.testing.assert_allclose(d @ (np.diff(x**4) / np.diff(x)), 12 * x**2, atol=1e-10)


def test_the_table():
    table = fdw.weno_table(range(6), 3, exact=True)
    assert list(table.ideal) == [F(1, 10), F(3, 5), F(3, 10)]
    assert list(table.stencils[0]) == [F(1, 3), F(-7, 6), F(11, 6)]
    u = np.array([1, 4, 2])
    expected = F(13, 12) * 25 + F(1, 4) * 81
    assert u @ table.indicators[0] @ u == expected
    assert table.factors @ (table.squares[0] @ u) ** 2 == expected


def test_negative_ideal_weights_come_with_a_warning():
    with pytest.warns(RuntimeWarning, match="negative"):
        assert fdw.weno_table(range(6), 2.5).ideal.tolist() == [-9 / 80, 49 / 40, -9 / 80]


def jiang_shu(u, axis):
    a, b, c, d, e = (np.roll(u, shift, axis) for shift in (2, 1, 0, -1, -2))
    stencils = [
        (1, 2 * a - 7 * b + 11 * c, a - 2 * b + c, a - 4 * b + 3 * c),
        (6, 5 * c - b + 2 * d, b - 2 * c + d, b - d),
        (3, 2 * c + 5 * d - e, c - 2 * d + e, 3 * c - 4 * d + e),
    ]
    shares = [w / (1e-6 + 13 / 12 * p**2 + q**2 / 4) ** 2 for w, _, p, q in stencils]
    return sum(w * s[1] for w, s in zip(shares, stencils, strict=True)) / (6 * sum(shares))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_any_axis_of_any_layout(dtype):
    whole = np.random.default_rng(1).random((6, 14, 5, 9)).astype(dtype)
    tolerance = 50 * np.finfo(dtype).eps
    for u in (whole, np.asfortranarray(whole), whole[::-1, ::2]):
        for axis, n in enumerate(u.shape):
            weno = fdw.Weno(fdw.Uniform(n + 1), period=n, blend="jiang_shu", epsilon=1e-6)
            upper = weno(u, axis)
            assert upper.dtype == dtype
            np.testing.assert_allclose(upper, jiang_shu(u.astype(float), axis), atol=tolerance)
            mirrored = np.flip(u, axis).copy()
            assert weno(mirrored, axis, edge="first", out=mirrored) is mirrored
            np.testing.assert_allclose(np.flip(mirrored, axis), upper, atol=tolerance)


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("turn back", lambda: fdw.cell_weights([0, 2, 1], 0)),
        ("both 1", lambda: fdw.cell_operator([0, 1, 1, 2], 0)),
        ("do not exist", lambda: fdw.weno_table(range(4), 1.5)),
        ("odd", lambda: fdw.Weno(range(9), accuracy=4)),
        ("at least 5 cells", lambda: fdw.Weno(range(5))),
        ("unknown blend", lambda: fdw.Weno(range(9), blend="m")),
        ("8 cells", lambda: fdw.Weno(range(9))(np.ones(9))),
        ("complex", lambda: fdw.Weno(range(9))(np.ones(8, complex))),
        ("first, last", lambda: fdw.Weno(range(9))(np.ones(8), edge="upper")),
    ],
)
def test_refusals(words, call):
    with pytest.raises(fdw.Error, match=words):
        call()
