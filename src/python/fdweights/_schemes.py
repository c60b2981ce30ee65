"""Formulas beyond plain polynomial weights, and a formula's error.

Where a function takes `exact`, it means what it does in `weights`.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from . import _core
from ._convert import Array, Real, Values


class CompactWeights(NamedTuple):
    """One weight for each node, and one for each implicit point."""

    weights: Array
    implicit: Array


class LeadingError(NamedTuple):
    """The error is about `error_constant` times the derivative of order `order + accuracy`.

    The accuracy is None if the formula is exact for every function.
    """

    accuracy: int | None
    error_constant: float | Fraction


def real_nodes(nodes: Values, exact: bool | None) -> Array:
    return convert.vector(nodes, "nodes", convert.arithmetic(exact, nodes, "nodes"))


def hermite_weights(
    nodes: Values,
    order: int,
    *,
    multiplicities: ArrayLike | None = None,
    at: Real = 0,
    exact: bool | None = None,
) -> Array:
    """Entry (k, j) is the weight of the k-th derivative at node j.

    A multiplicity of K says that the value and K - 1 derivatives are known. Give one for all the
    nodes, or one for each.
    """
    x = real_nodes(nodes, exact)
    return _core.hermite_weights(
        x,
        convert.integer(order, "the order"),
        convert.scalar(at, "at", x.dtype),
        convert.integers(multiplicities, "multiplicities"),
    )


def compact_weights(
    nodes: Values, order: int, *, implicit: Values = (), at: Real = 0, exact: bool | None = None
) -> CompactWeights:
    """The compact (Pade) scheme that couples the derivative at `at` to those at `implicit`.

    With g the derivative, `g(at) + result.implicit @ g(implicit)` approximates
    `result.weights @ f(nodes)`.
    """
    x = real_nodes(nodes, exact)
    found = _core.compact_weights(
        x,
        convert.integer(order, "the order"),
        convert.scalar(at, "at", x.dtype),
        convert.vector(implicit, "implicit", x.dtype),
    )
    return CompactWeights(*found)


def leading_error(
    nodes: Values,
    order: int,
    *,
    at: Real = 0,
    multiplicities: ArrayLike | None = None,
    implicit: Values = (),
    exact: bool | None = None,
) -> LeadingError:
    """The true order of accuracy of a plain, Hermite or compact stencil, and its error constant."""
    x = real_nodes(nodes, exact)
    found = _core.leading_error(
        x,
        convert.integer(order, "the order"),
        convert.scalar(at, "at", x.dtype),
        convert.integers(multiplicities, "multiplicities"),
        convert.vector(implicit, "implicit", x.dtype),
    )
    return LeadingError(*found)


def _fit(
    nodes: Values, order: int, degree: int, at: Real, exact: bool | None
) -> tuple[Array, int, int, Real]:
    x = real_nodes(nodes, exact)
    point = convert.scalar(at, "at", x.dtype)
    return x, convert.integer(order, "the order"), convert.integer(degree, "the degree"), point


def least_squares_weights(
    nodes: Values, order: int, degree: int, *, at: Real = 0, exact: bool | None = None
) -> Array:
    """Weights that differentiate the best-fitting polynomial of that degree. Order 0 smooths."""
    return _core.least_squares_weights(*_fit(nodes, order, degree, at, exact))


def least_squares_error(
    nodes: Values, order: int, degree: int, *, at: Real = 0, exact: bool | None = None
) -> LeadingError:
    """What `leading_error` says of a plain stencil, for `least_squares_weights`."""
    return LeadingError(*_core.least_squares_error(*_fit(nodes, order, degree, at, exact)))


def floater_hormann_weights(nodes: Values, degree: int, *, exact: bool | None = None) -> Array:
    """The barycentric weights that blend local polynomials of that degree, with no real pole."""
    x = real_nodes(nodes, exact)
    return _core.floater_hormann_weights(x, convert.integer(degree, "the degree"))


def rational_diffmat(
    nodes: Values,
    order: int,
    *,
    at: Values | None = None,
    degree: int | None = None,
    barycentric_weights: Values | None = None,
    exact: bool | None = None,
) -> Array:
    """The matrix that differentiates a barycentric rational interpolant.

    Give Floater and Hormann's `degree`, which is 3 by default, or your own `barycentric_weights`.
    """
    x = real_nodes(nodes, exact)
    return _core.rational_diffmat(
        x,
        convert.integer(order, "the order"),
        convert.maybe_vector(at, "at", x.dtype),
        convert.maybe_integer(degree, "the degree"),
        convert.maybe_vector(barycentric_weights, "barycentric_weights", x.dtype),
    )


def sinc_diffmat(nodes: Values, order: int, *, at: Values | None = None) -> Array:
    """The matrix for evenly spaced samples of a function that has decayed by the ends."""
    x, points = convert.vector(nodes, "nodes"), convert.maybe_vector(at, "at")
    return _core.sinc_diffmat(x, convert.integer(order, "the order"), points)


def weighted_diffmat(
    nodes: Values,
    order: int,
    *,
    at: Values | None = None,
    weight: Literal["hermite", "laguerre"] | Callable[[float, int], float] = "hermite",
    scale: Real = 1,
) -> Array:
    """The matrix that is exact for `w(scale * x)` times a polynomial, for unbounded domains.

    "hermite" is w = exp(-x^2 / 2), and "laguerre" is exp(-x / 2). A function `weight(x, k)` gives
    the k-th derivative of log w for any other.
    """
    return _core.weighted_diffmat(
        convert.vector(nodes, "nodes"),
        convert.integer(order, "the order"),
        convert.maybe_vector(at, "at"),
        (lambda x, k: convert.scalar(weight(x, k), "the weight's value"))
        if callable(weight)
        else convert.choice(weight, "the weight"),
        convert.scalar(scale, "the scale"),
    )


def modified_wavenumber(
    nodes: Values,
    order: int,
    wavenumbers: Values,
    *,
    at: Real = 0,
    multiplicities: ArrayLike | None = None,
    implicit: Values = (),
) -> Array:
    """For each k, the K for which the stencil turns exp(ikx) into i^order K exp(ikx)."""
    k = convert.cast(wavenumbers, "wavenumbers")
    return _core.modified_wavenumber(
        convert.vector(nodes, "nodes"),
        convert.integer(order, "the order"),
        k.ravel(),
        convert.scalar(at, "at"),
        convert.integers(multiplicities, "multiplicities"),
        convert.vector(implicit, "implicit"),
    ).reshape(k.shape)


def differentiate(
    x: Values,
    y: Values,
    order: int = 1,
    *,
    width: int | None = None,
    accuracy: int | None = None,
    degree: int | None = None,
    axis: int = -1,
) -> Array:
    """The derivative of samples y at each x, from a window that slides along `axis`.

    Give the window's `width` or the `accuracy`, which is 2 by default. A `degree` smooths: it is
    fitted to each window by least squares. The result has the type of y.
    """
    nodes, samples = convert.vector(x, "x"), convert.data(y, "y")
    options = (
        convert.integer(order, "the order"),
        convert.maybe_integer(width, "the width"),
        convert.maybe_integer(accuracy, "the accuracy"),
        convert.maybe_integer(degree, "the degree"),
    )
    along = convert.axis_index(axis, samples.ndim)
    result = np.empty_like(samples)
    given, found = np.moveaxis(samples, along, -1), np.moveaxis(result, along, -1)
    for part in (np.real, np.imag) if np.iscomplexobj(samples) else (np.real,):
        for line in np.ndindex(given.shape[:-1]):
            slopes = _core.differentiate(nodes, convert.vector(part(given)[line], "y"), *options)
            part(found)[line] = convert.cast(slopes, "the derivative", part(found).dtype)
    return result
