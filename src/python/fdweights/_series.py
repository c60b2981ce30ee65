"""Power series and polynomials, listed from the constant term up.

The coefficients keep their type: float32, float64, complex of either, or Fraction. `exact` means
what it does in `weights`. `digits` is the precision of the reference values.
"""

from __future__ import annotations

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from . import _convert as convert
from . import _core
from ._convert import Array, Number, Values

Direction: TypeAlias = Literal["composite", "forward", "backward"]

_DIGITS = 100


class Deflation(NamedTuple):
    """What `deflate` returns: polynomial = (x - root) * quotient + remainder * x**power.

    Attributes
    ----------
    quotient : ndarray
        Its coefficients, from the constant term up.
    remainder : number
        Zero for an exact root, but for rounding.
    power : int
        It is 0 after backward deflation.

    Examples
    --------
    >>> quotient, remainder, power = deflate([1, 0, 1], 1, direction="backward")
    >>> quotient.tolist(), float(remainder), power
    ([1.0, 1.0], 2.0, 0)
    """

    quotient: Array
    remainder: Any
    power: int


class InversionBounds(NamedTuple):
    """What `inversion_bounds` returns: absolute figures for each coefficient of `invert`.

    Each is rounded up to a double.

    Attributes
    ----------
    magnitude, error : ndarray
        The size of the exact coefficient, and the error of the computed one.
    rounding, normwise, quadratic : ndarray
        Rigorous bounds on that error. The last is empty past degree 2.
    condition : ndarray
        What one rounding of each input can do.

    Examples
    --------
    >>> inversion_bounds([1, -2], 4).magnitude
    array([1., 2., 4., 8.])
    """

    magnitude: Array
    error: Array
    rounding: Array
    condition: Array
    normwise: Array
    quadratic: Array


class DeflationBounds(NamedTuple):
    """What `deflation_bounds` returns: absolute figures for each coefficient of the quotient.

    Attributes
    ----------
    magnitude, error : ndarray
        The size of the exact coefficient, and the error of the computed one.
    rounding : ndarray
        A rigorous bound on that error.

    Examples
    --------
    >>> deflation_bounds([2, -3, 1], 1).magnitude
    array([2., 1.])
    """

    magnitude: Array
    error: Array
    rounding: Array


class Roots(NamedTuple):
    """What `simple_roots` returns for a polynomial p.

    Attributes
    ----------
    values : ndarray
        The roots, as complex numbers.
    conditions : ndarray
        How far each moves, per relative change in the coefficients.
    residues : ndarray
        Of 1 / p, at each root.

    Examples
    --------
    >>> simple_roots([2, -3, 1]).conditions
    array([ 6., 12.])
    """

    values: Array
    conditions: Array
    residues: Array


def _coefficients(exact: bool | None, *lists: Values) -> list[Array]:
    """The lists, in one arithmetic."""
    name = "a list of coefficients"
    if any(convert.arithmetic(exact, values, name) == convert.EXACT for values in lists):
        return [convert.vector(values, name, convert.EXACT) for values in lists]
    dtype = np.result_type(*(convert.data(values, name) for values in lists))
    return [convert.vector(values, name, dtype) for values in lists]


def multiply(left: Values, right: Values, terms: int, *, exact: bool | None = None) -> Array:
    """The first terms of the product of two series.

    Parameters
    ----------
    left, right : array_like
        Coefficients from the constant term up. Those past the end are zero.
    terms : int
        How many coefficients to find.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any coefficient is a Fraction.

    Returns
    -------
    ndarray, shape (terms,)
        The coefficients of the product.

    Examples
    --------
    >>> multiply([1, 1], [1, 1], 4)
    array([1., 2., 1., 0.])
    """
    a, b = _coefficients(exact, left, right)
    return _core.multiply(a, b, convert.count(terms, "terms"))


def divide(
    numerator: Values, denominator: Values, terms: int, *, exact: bool | None = None
) -> Array:
    """The first terms of the quotient of two series.

    Parameters
    ----------
    numerator, denominator : array_like
        Coefficients from the constant term up. Those past the end are zero.
    terms : int
        How many coefficients to find.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any coefficient is a Fraction.

    Returns
    -------
    ndarray, shape (terms,)
        The coefficients of the quotient.

    Raises
    ------
    Error
        If the denominator's constant term is zero, or a coefficient overflows.

    Examples
    --------
    >>> divide([1, 1], [1, -1], 4)
    array([1., 2., 2., 2.])
    """
    a, b = _coefficients(exact, numerator, denominator)
    return _core.divide(a, b, convert.count(terms, "terms"))


def invert(series: Values, terms: int, *, exact: bool | None = None) -> Array:
    """The first terms of 1 / series.

    Parameters
    ----------
    series : array_like
        Coefficients from the constant term up. Those past the end are zero.
    terms : int
        How many coefficients to find.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any coefficient is a Fraction.

    Returns
    -------
    ndarray, shape (terms,)
        The coefficients of the inverse.

    Raises
    ------
    Error
        If the constant term is zero, or a coefficient overflows.

    Examples
    --------
    >>> invert([1, -1, -1], 6)
    array([1., 1., 2., 3., 5., 8.])
    """
    (b,) = _coefficients(exact, series)
    return divide(np.ones(1, b.dtype), b, terms)


def _factoring(
    polynomial: Values, root: Number, direction: Direction, exact: bool | None
) -> tuple[Array, Any, str]:
    (b,) = _coefficients(exact, polynomial)
    dtype = convert.widened(b.dtype, root)
    return (
        convert.vector(b, "the polynomial", dtype),
        convert.scalar(root, "the root", dtype),
        convert.choice(direction, "the direction"),
    )


def deflate(
    polynomial: Values,
    root: Number,
    *,
    direction: Direction = "composite",
    exact: bool | None = None,
) -> Deflation:
    """Divides a polynomial by (x - root).

    Parameters
    ----------
    polynomial : array_like
        Coefficients from the constant term up.
    root : number
        The root to divide out.
    direction : {"composite", "forward", "backward"}
        "forward" starts at the constant term, and "backward" at the leading one. The default takes
        each coefficient from the safer end.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any coefficient is a Fraction.

    Returns
    -------
    Deflation
        The quotient, and what is left over.

    Examples
    --------
    >>> deflate([-6, 11, -6, 1], 2).quotient
    array([ 3., -4.,  1.])
    """
    return Deflation(*_core.deflate(*_factoring(polynomial, root, direction, exact)))


def polynomial_from_roots(roots: Values, *, exact: bool | None = None) -> Array:
    """The monic product of the factors (x - root).

    Parameters
    ----------
    roots : array_like, shape (n,)
        They may repeat.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any root is a Fraction.

    Returns
    -------
    ndarray, shape (n + 1,)
        The coefficients, from the constant term up.

    Examples
    --------
    >>> polynomial_from_roots([1, 2])
    array([ 2., -3.,  1.])
    """
    return _core.polynomial_from_roots(*_coefficients(exact, roots))


def inversion_bounds(series: Values, terms: int, *, digits: int = _DIGITS) -> InversionBounds:
    """The rounding errors of `invert`, beside Navarrete and Viswanath's bounds on them.

    Parameters
    ----------
    series : array_like
        Coefficients from the constant term up. Those past the end are zero.
    terms : int
        How many coefficients to find.
    digits : int, default 100
        The precision of the reference values.

    Returns
    -------
    InversionBounds
        Arrays with an entry for each coefficient.

    Examples
    --------
    >>> found = inversion_bounds([3, 1, 0.1], 20)
    >>> bool((found.error <= found.rounding).all())
    True
    """
    (b,) = _coefficients(None, series)
    sizes = convert.count(terms, "terms"), convert.integer(digits, "digits")
    return InversionBounds(*_core.inversion_bounds(b, *sizes))


def deflation_bounds(
    polynomial: Values, root: Number, *, direction: Direction = "composite", digits: int = _DIGITS
) -> DeflationBounds:
    """The rounding errors of `deflate`, beside Navarrete and Viswanath's bounds on them.

    Parameters
    ----------
    polynomial : array_like
        Coefficients from the constant term up.
    root : number
        The root to divide out.
    direction : {"composite", "forward", "backward"}
        "forward" starts at the constant term, and "backward" at the leading one. The default takes
        each coefficient from the safer end.
    digits : int, default 100
        The precision of the reference values.

    Returns
    -------
    DeflationBounds
        Arrays with an entry for each coefficient of the quotient.

    Examples
    --------
    >>> found = deflation_bounds([0.02, -0.3, 1], 0.1)
    >>> bool((found.error <= found.rounding).all())
    True
    """
    problem = _factoring(polynomial, root, direction, None)
    return DeflationBounds(*_core.deflation_bounds(*problem, convert.integer(digits, "digits")))


def simple_roots(polynomial: Values, *, digits: int = _DIGITS) -> Roots:
    """All the roots of a polynomial, by real part and then imaginary part.

    Parameters
    ----------
    polynomial : array_like
        Coefficients from the constant term up.
    digits : int, default 100
        The precision of the reference values.

    Returns
    -------
    Roots
        The roots, their condition numbers and their residues.

    Raises
    ------
    Error
        If a root is repeated.

    Examples
    --------
    >>> simple_roots([2, -3, 1]).values
    array([1.+0.j, 2.+0.j])
    """
    (b,) = _coefficients(None, polynomial)
    return Roots(*_core.simple_roots(b, convert.integer(digits, "digits")))


def pseudozero_levels(polynomial: Values, x: Values, y: Values, *, digits: int = _DIGITS) -> Array:
    """How nearly each point of a grid in the complex plane is a root.

    Parameters
    ----------
    polynomial : array_like
        Coefficients from the constant term up.
    x, y : array_like
        The real parts and the imaginary parts of the grid.
    digits : int, default 100
        The precision of the reference values.

    Returns
    -------
    ndarray, shape (len(x), len(y))
        Entry (i, j) is the least relative change in the coefficients that makes `x[i] + 1j * y[j]`
        a root.

    Examples
    --------
    >>> pseudozero_levels([-1, 1], [1, 3], [0]).tolist()
    [[0.0], [0.5]]
    """
    (b,) = _coefficients(None, polynomial)
    axes = convert.vector(x, "x"), convert.vector(y, "y")
    return _core.pseudozero_levels(b, *axes, convert.integer(digits, "digits"))


def example_series(
    name: Literal["exp", "cos", "log", "randn"], terms: int, *, seed: int = 1, exact: bool = False
) -> Array:
    """The first coefficients of a series to experiment with.

    Parameters
    ----------
    name : {"exp", "cos", "log", "randn"}
        exp(x), cos(x), 1 + log(1 + x), or 1 and then normal random coefficients.
    terms : int
        How many coefficients to find.
    seed : int, default 1
        For "randn". A seed gives the same coefficients everywhere.
    exact : bool, default False
        Whether to give Fractions.

    Returns
    -------
    ndarray, shape (terms,)
        The coefficients, from the constant term up.

    Examples
    --------
    >>> example_series("cos", 3)
    array([ 1. ,  0. , -0.5])
    """
    series = _core.exact_example_series if exact else _core.example_series
    return series(
        convert.choice(name, "the series"),
        convert.count(terms, "terms"),
        convert.integer(seed, "the seed", 0, 2**64 - 1),
    )
