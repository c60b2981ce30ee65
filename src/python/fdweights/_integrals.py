"""Weights and matrices for integrals."""

from __future__ import annotations

from typing import Literal

from . import _convert as convert
from . import _core
from ._convert import Array, Interval, Real, Values
from ._schemes import real_nodes


def quadrature(
    nodes: Values, interval: Interval | None = None, *, exact: bool | None = None
) -> Array:
    """The w for which `w @ f(nodes)` is the integral of the polynomial through the samples.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Real, distinct and finite, in any order.
    interval : pair of numbers, optional
        The limits of the integral. By default, the lowest node and the highest.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any node is a Fraction.

    Returns
    -------
    ndarray, shape (n,)
        The weight of each node.

    Examples
    --------
    >>> quadrature([0, 1, 2], exact=True).tolist()
    [Fraction(1, 3), Fraction(4, 3), Fraction(1, 3)]
    """
    x = real_nodes(nodes, exact)
    return _core.quadrature(x, convert.ends(interval, x.dtype))


def grid_weights(
    name: str,
    points: int,
    interval: Interval | None = None,
    *,
    integrand: Literal["plain", "weighted"] = "plain",
    exact: bool = False,
) -> Array:
    """The classical rule over the whole domain of `grid(name, points, interval)`.

    Parameters
    ----------
    name : str
        "chebyshev", "chebyshev-gauss", "legendre", "legendre-lobatto", "legendre-radau",
        "equispaced", "fourier", "sinc", "hermite" or "laguerre".
    points : int
        The number of nodes.
    interval : pair of numbers, optional
        The lower and the upper end. By default (-1, 1), but (0, 2 pi) for fourier. The hermite and
        laguerre grids take none.
    integrand : {"plain", "weighted"}
        A "weighted" integrand leaves out the classical weight function, as printed tables do.
    exact : bool, default False
        Whether to give Fractions, which equispaced and sinc have, and fourier on an interval.

    Returns
    -------
    ndarray, shape (points,)
        The weight of each node.

    Examples
    --------
    >>> 9 * grid_weights("legendre", 3)
    array([5., 8., 5.])
    """
    rule = _core.exact_grid_weights if exact else _core.grid_weights
    return rule(
        convert.choice(name, "the grid"),
        convert.count(points, "points"),
        convert.ends(interval, convert.EXACT if exact else convert.DOUBLE),
        convert.choice(integrand, "the integrand"),
    )


def antiderivative(
    nodes: Values,
    *,
    at: Values | None = None,
    start: Real | None = None,
    interpolant: Literal[
        "polynomial", "trigonometric", "sinc", "hermite", "laguerre"
    ] = "polynomial",
    scale: Real = 1,
    exact: bool | None = None,
) -> Array:
    """The matrix that integrates the samples' interpolant from `start` to each point of `at`.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Real, distinct and finite, in any order.
    at : array_like, shape (p,), optional
        The upper limit of each row. By default, the nodes.
    start : number, optional
        The lower limit of every row. By default, the first node.
    interpolant : {"polynomial", "trigonometric", "sinc", "hermite", "laguerre"}
        The function through the samples. "trigonometric" and "sinc" need evenly spaced nodes.
    scale : number, default 1
        For "hermite" and "laguerre", as in `weighted_diffmat`.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any node is a Fraction.

    Returns
    -------
    ndarray, shape (p, n)
        A row for each upper limit, and a column for each node.

    Examples
    --------
    >>> antiderivative([0, 1, 2]) @ [0, 3, 12]  # 3 x**2 gives x**3
    array([0., 1., 8.])
    """
    x = real_nodes(nodes, exact)
    return _core.antiderivative(
        x,
        convert.maybe_vector(at, "at", x.dtype),
        convert.maybe_scalar(start, "start", x.dtype),
        convert.choice(interpolant, "the interpolant"),
        convert.scalar(scale, "the scale", x.dtype),
    )
