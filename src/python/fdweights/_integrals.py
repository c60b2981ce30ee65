"""Weights and matrices for integrals."""

from typing import Literal

from . import _convert as convert
from . import _core
from ._convert import Array, Interval, Real, Values
from ._schemes import real_nodes


def quadrature(
    nodes: Values, interval: Interval | None = None, *, exact: bool | None = None
) -> Array:
    """The w for which `w @ f(nodes)` is the integral of the polynomial through the samples.

    It runs over `interval`, or else from the lowest node to the highest.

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

    A "weighted" integrand leaves out the classical weight function, as printed tables do.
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

    By default those are the first node, and all the nodes. `scale` is as in `weighted_diffmat`.
    """
    x = real_nodes(nodes, exact)
    return _core.antiderivative(
        x,
        convert.maybe_vector(at, "at", x.dtype),
        convert.maybe_scalar(start, "start", x.dtype),
        convert.choice(interpolant, "the interpolant"),
        convert.scalar(scale, "the scale", x.dtype),
    )
