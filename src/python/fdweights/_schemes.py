"""Formulas beyond plain polynomial weights, a formula's error, and the derivative of data."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from . import _core, _samples
from ._convert import Array, Real, Values
from ._layout import memory_order


class CompactWeights(NamedTuple):
    """The two sides of a compact scheme, as `compact_weights` returns them.

    Attributes
    ----------
    weights : ndarray
        One weight for each node.
    implicit : ndarray
        One weight for each implicit point.

    Examples
    --------
    >>> import fdweights as fdw
    >>> weights, implicit = fdw.compact_weights([-1, 0, 1], 2, implicit=[-1, 1])
    >>> implicit.tolist()
    [0.1, 0.1]
    """

    weights: Array
    implicit: Array


class LeadingError(NamedTuple):
    """The error is about `error_constant` times the derivative of order `order + accuracy`.

    Attributes
    ----------
    accuracy : int or None
        The order of accuracy; None if the formula is exact for every function.
    error_constant : float or Fraction
        It includes the power of the spacing.

    Examples
    --------
    >>> import fdweights as fdw
    >>> fdw.leading_error([0, 1], 1)
    LeadingError(accuracy=1, error_constant=0.5)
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
    """Weights for data that include derivatives at the nodes.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct real nodes, in any order.
    order : int
        Which derivative; 0 interpolates.
    multiplicities : int or array_like of int, optional
        K says that the value and K - 1 derivatives are known at a node. Give one for all the
        nodes, or one for each. The default is 1.
    at : float or Fraction, default 0
        Where the derivative is wanted, on or off the nodes.
    exact : bool, optional
        Whether to work in Fractions; by default, if the nodes hold one.

    Returns
    -------
    ndarray, shape (largest multiplicity, n)
        Entry (k, j) is the weight of the k-th derivative at node j.

    Examples
    --------
    >>> import fdweights as fdw
    >>> fdw.hermite_weights([-1, 1], 0, multiplicities=2).tolist()
    [[0.5, 0.5], [0.25, -0.25]]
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

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct real nodes, in any order.
    order : int
        Which derivative; 0 interpolates.
    implicit : array_like, optional
        The other points whose derivatives a compact scheme couples to the one at `at`.
    at : float or Fraction, default 0
        Where the derivative is wanted, on or off the nodes.
    exact : bool, optional
        Whether to work in Fractions; by default, if the nodes hold one.

    Returns
    -------
    CompactWeights
        With g the derivative, `g(at) + result.implicit @ g(implicit)` approximates
        `result.weights @ f(nodes)`.

    Examples
    --------
    >>> import fdweights as fdw
    >>> scheme = fdw.compact_weights([-1, 0, 1], 1, implicit=[-1, 1])
    >>> scheme.weights.tolist(), scheme.implicit.tolist()
    ([-0.75, 0.0, 0.75], [0.25, 0.25])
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
    """The true order of accuracy of a plain, Hermite or compact stencil, and its error constant.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct real nodes, in any order.
    order : int
        Which derivative; 0 interpolates.
    at : float or Fraction, default 0
        Where the derivative is wanted, on or off the nodes.
    multiplicities : int or array_like of int, optional
        K says that the value and K - 1 derivatives are known at a node. Give one for all the
        nodes, or one for each. The default is 1.
    implicit : array_like, optional
        The other points whose derivatives a compact scheme couples to the one at `at`.
    exact : bool, optional
        Whether to work in Fractions; by default, if the nodes hold one.

    Returns
    -------
    LeadingError
        The accuracy, and the constant of the first error term.

    Examples
    --------
    >>> import fdweights as fdw
    >>> fdw.leading_error([-1, 0, 1], 1, exact=True)
    LeadingError(accuracy=2, error_constant=Fraction(1, 6))
    """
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
) -> tuple[Array, int, int, Any]:
    x = real_nodes(nodes, exact)
    point = convert.scalar(at, "at", x.dtype)
    return x, convert.integer(order, "the order"), convert.integer(degree, "the degree"), point


def least_squares_weights(
    nodes: Values, order: int, degree: int, *, at: Real = 0, exact: bool | None = None
) -> Array:
    """Weights that differentiate the best-fitting polynomial of a degree.

    On evenly spaced nodes they are the filters of Savitzky and Golay.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct real nodes, in any order.
    order : int
        Which derivative; 0 smooths.
    degree : int
        The degree of the fit, from the order to n - 1.
    at : float or Fraction, default 0
        Where the derivative is wanted, on or off the nodes.
    exact : bool, optional
        Whether to work in Fractions; by default, if the nodes hold one.

    Returns
    -------
    ndarray, shape (n,)
        One weight for each node.

    Examples
    --------
    >>> import fdweights as fdw
    >>> fdw.least_squares_weights([-2, -1, 0, 1, 2], 1, 2).tolist()
    [-0.2, -0.1, 0.0, 0.1, 0.2]
    """
    return _core.least_squares_weights(*_fit(nodes, order, degree, at, exact))


def least_squares_error(
    nodes: Values, order: int, degree: int, *, at: Real = 0, exact: bool | None = None
) -> LeadingError:
    """What `leading_error` says of a plain stencil, for `least_squares_weights`.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct real nodes, in any order.
    order : int
        Which derivative; 0 smooths.
    degree : int
        The degree of the fit, from the order to n - 1.
    at : float or Fraction, default 0
        Where the derivative is wanted, on or off the nodes.
    exact : bool, optional
        Whether to work in Fractions; by default, if the nodes hold one.

    Returns
    -------
    LeadingError
        The accuracy, and the constant of the first error term.

    Examples
    --------
    >>> import fdweights as fdw
    >>> fdw.least_squares_error([-2, -1, 0, 1, 2], 1, 2, exact=True)
    LeadingError(accuracy=2, error_constant=Fraction(17, 30))
    """
    return LeadingError(*_core.least_squares_error(*_fit(nodes, order, degree, at, exact)))


def floater_hormann_weights(nodes: Values, degree: int, *, exact: bool | None = None) -> Array:
    """The barycentric weights that blend local polynomials into an interpolant with no real pole.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct real nodes, in any order.
    degree : int
        The degree of the local polynomials, from 0 to n - 1.
    exact : bool, optional
        Whether to work in Fractions; by default, if the nodes hold one.

    Returns
    -------
    ndarray, shape (n,)
        One weight for each node. Only their ratios matter.

    Examples
    --------
    >>> import fdweights as fdw
    >>> w = fdw.floater_hormann_weights([0, 1, 2, 3], 1)
    >>> (w / w[0]).tolist()
    [1.0, -2.0, 2.0, -1.0]
    """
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

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct real nodes, in any order.
    order : int
        Which derivative; 0 interpolates.
    at : array_like, shape (m,), optional
        Where the derivatives are wanted; by default, at the nodes.
    degree : int, default 3
        The degree of the polynomials that Floater and Hormann's weights blend.
    barycentric_weights : array_like, shape (n,), optional
        Your own weights, in place of a degree.
    exact : bool, optional
        Whether to work in Fractions; by default, if the nodes hold one.

    Returns
    -------
    ndarray, shape (m, n)
        A row for each point, and a column for each node.

    Examples
    --------
    >>> import fdweights as fdw
    >>> import numpy as np
    >>> x = np.linspace(0, 1, 20)
    >>> np.allclose(fdw.rational_diffmat(x, 1) @ x**3, 3 * x**2)
    True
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
    """The matrix for evenly spaced samples of a function that has decayed by the ends.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Evenly spaced nodes.
    order : int
        Which derivative; 0 interpolates.
    at : array_like, shape (m,), optional
        Where the derivatives are wanted; by default, at the nodes.

    Returns
    -------
    ndarray, shape (m, n)
        A row for each point, and a column for each node.

    Examples
    --------
    >>> import fdweights as fdw
    >>> fdw.sinc_diffmat([0, 1, 2], 1)[0].tolist()
    [0.0, 1.0, -0.5]
    """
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

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct real nodes, in any order.
    order : int
        Which derivative; 0 interpolates.
    at : array_like, shape (m,), optional
        Where the derivatives are wanted; by default, at the nodes.
    weight : {"hermite", "laguerre"} or callable
        "hermite" is w = exp(-x^2 / 2), and "laguerre" is exp(-x / 2). For any other, give a
        function `weight(x, k)` that returns the k-th derivative of log w.
    scale : float, default 1
        What x is multiplied by inside w.

    Returns
    -------
    ndarray, shape (m, n)
        A row for each point, and a column for each node.

    Examples
    --------
    >>> import fdweights as fdw
    >>> import numpy as np
    >>> x = np.array([-1.0, 0.0, 2.0])
    >>> bell = np.exp(-(x**2) / 2)
    >>> np.allclose(fdw.weighted_diffmat(x, 1) @ bell, -x * bell)
    True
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
    """For each k, the K for which the stencil turns exp(ikx) into i^order K exp(ikx).

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct real nodes, in any order.
    order : int
        Which derivative; 0 interpolates.
    wavenumbers : array_like
        The values of k, in any shape.
    at : float or Fraction, default 0
        Where the derivative is wanted, on or off the nodes.
    multiplicities : int or array_like of int, optional
        K says that the value and K - 1 derivatives are known at a node. Give one for all the
        nodes, or one for each. The default is 1.
    implicit : array_like, optional
        The other points whose derivatives a compact scheme couples to the one at `at`.

    Returns
    -------
    ndarray of complex
        K, in the shape of the wavenumbers. An exact derivative has K = k^order.

    Examples
    --------
    >>> import fdweights as fdw
    >>> import numpy as np
    >>> k = np.array([0.5, 1.0])
    >>> np.allclose(fdw.modified_wavenumber([-1, 0, 1], 1, k), np.sin(k))
    True
    """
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
    x: Values | timedelta | Sequence[date | timedelta],
    y: Values,
    order: int = 1,
    *,
    width: int | None = None,
    accuracy: int | None = None,
    degree: int | None = None,
    axis: int = -1,
    per: Literal["second", "minute", "hour", "day", "year"] | None = None,
    gaps: Literal["refuse", "skip"] = "refuse",
    repeats: Literal["refuse", "average"] = "refuse",
) -> Array:
    """The derivative of samples y at each x, from a window that slides along an axis.

    Parameters
    ----------
    x : array_like, shape (n,), or a spacing
        Positions that ascend or descend: numbers, datetime64, timedelta64, Python's dates or a
        pandas index. Integers and times are subtracted exactly. One number or one timedelta is
        the distance between evenly spaced samples.
    y : array_like
        Real or complex samples, with n along the axis.
    order : int, default 1
        Which derivative. With a degree, 0 gives the smoothed samples.
    width : int, optional
        The samples in each window.
    accuracy : int, default 2
        In place of a width, the order of accuracy, which holds up to the ends.
    degree : int, optional
        Smooths: a polynomial of this degree is fitted to each window by least squares. It needs a
        width.
    axis : int, default -1
        The axis of y along which x runs.
    per : {"second", "minute", "hour", "day", "year"}, optional
        The unit of time, if x holds times; by default a second. A year is 365.2425 days.
    gaps : {"refuse", "skip"}
        "skip" leaves out samples that are NaN or masked, or whose x is, line by line. Their
        results are NaN, as are those of a line, among several, with too few samples for a window.
    repeats : {"refuse", "average"}
        "average" takes neighbours with the same x for one sample, and gives them all its result.

    Returns
    -------
    ndarray
        The derivative, in the shape and the type of y. Integers give float64.

    Raises
    ------
    Error
        If x turns back, a window needs more samples than there are, a value is infinite, or there
        is a gap or a repeat that was not allowed.

    Examples
    --------
    >>> import fdweights as fdw
    >>> import numpy as np
    >>> fdw.differentiate(0.5, [0, 1, 4, 9]).tolist()
    [0.0, 4.0, 8.0, 12.0]
    >>> days = np.arange("2024-02-27", "2024-03-02", dtype="datetime64[D]")
    >>> fdw.differentiate(days, [0, np.nan, 6, 9], per="day", gaps="skip").round(9).tolist()
    [3.0, nan, 3.0, 3.0]
    """
    rules = convert.choice(gaps, "gaps"), convert.choice(repeats, "repeats")
    positions, samples = _samples.positions(x, per, gaps), _samples.samples(y, gaps)
    window = (
        convert.integer(order, "the order"),
        convert.maybe_integer(width, "the width"),
        convert.maybe_integer(accuracy, "the accuracy"),
        convert.maybe_integer(degree, "the degree"),
    )
    axes = memory_order(samples)
    along = axes.index(convert.axis_index(axis, samples.ndim))
    wide = np.result_type(samples.dtype, np.float64)
    given = np.ascontiguousarray(samples.transpose(axes), wide)
    found = np.empty(given.shape, wide)
    # The two parts of a complex line are two interleaved lines.
    inner = math.prod(given.shape[along + 1 :]) * (2 if wide.kind == "c" else 1)
    layout = inner, given.shape[along], math.prod(given.shape[:along])
    flat_found, flat_given = (values.ravel().view(np.float64) for values in (found, given))
    _core.differentiate(flat_found, positions, flat_given, layout, *window, *rules)
    return convert.cast(found.transpose(np.argsort(axes)), "the derivative", samples.dtype)
