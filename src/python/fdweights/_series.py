"""Power series and polynomials, listed from the constant term up.

The coefficients keep their type: float32, float64, complex of either, or Fraction. `exact` means
what it does in `weights`. `digits` is the precision of the reference values.
"""

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from . import _convert as convert
from . import _core
from ._convert import Array, Number, Values

Direction: TypeAlias = Literal["composite", "forward", "backward"]

_DIGITS = 100


class Deflation(NamedTuple):
    """polynomial = (x - root) * quotient + remainder * x**power."""

    quotient: Array
    remainder: Any
    power: int


class InversionBounds(NamedTuple):
    """For each coefficient of `invert`, rounded up to a double. Errors are absolute.

    magnitude, error: of the exact coefficient, and of the computed one.
    rounding, normwise, quadratic: rigorous bounds on that error. The last is empty past degree 2.
    condition: what one rounding of each input can do.
    """

    magnitude: Array
    error: Array
    rounding: Array
    condition: Array
    normwise: Array
    quadratic: Array


class DeflationBounds(NamedTuple):
    """For each coefficient of the quotient: its exact magnitude, its error, and a bound on that."""

    magnitude: Array
    error: Array
    rounding: Array


class Roots(NamedTuple):
    """The roots of p, how far each moves per relative change in p, and the residues of 1 / p."""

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
    """The first terms of the product of two series."""
    a, b = _coefficients(exact, left, right)
    return _core.multiply(a, b, convert.count(terms, "terms"))


def divide(
    numerator: Values, denominator: Values, terms: int, *, exact: bool | None = None
) -> Array:
    """The first terms of the quotient. The denominator's constant term must not be zero."""
    a, b = _coefficients(exact, numerator, denominator)
    return _core.divide(a, b, convert.count(terms, "terms"))


def invert(series: Values, terms: int, *, exact: bool | None = None) -> Array:
    """The first terms of 1 / series.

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
    """Divides out (x - root): "forward" from the constant term, or by default from both ends."""
    return Deflation(*_core.deflate(*_factoring(polynomial, root, direction, exact)))


def polynomial_from_roots(roots: Values, *, exact: bool | None = None) -> Array:
    """The monic product of the factors (x - root)."""
    return _core.polynomial_from_roots(*_coefficients(exact, roots))


def inversion_bounds(series: Values, terms: int, *, digits: int = _DIGITS) -> InversionBounds:
    """The rounding errors of `invert`, beside Navarrete and Viswanath's bounds on them."""
    (b,) = _coefficients(None, series)
    sizes = convert.count(terms, "terms"), convert.integer(digits, "digits")
    return InversionBounds(*_core.inversion_bounds(b, *sizes))


def deflation_bounds(
    polynomial: Values, root: Number, *, direction: Direction = "composite", digits: int = _DIGITS
) -> DeflationBounds:
    """The rounding errors of `deflate`, beside Navarrete and Viswanath's bounds on them."""
    problem = _factoring(polynomial, root, direction, None)
    return DeflationBounds(*_core.deflation_bounds(*problem, convert.integer(digits, "digits")))


def simple_roots(polynomial: Values, *, digits: int = _DIGITS) -> Roots:
    """All the roots, by real part and then imaginary part. A repeated root is refused."""
    (b,) = _coefficients(None, polynomial)
    return Roots(*_core.simple_roots(b, convert.integer(digits, "digits")))


def pseudozero_levels(polynomial: Values, x: Values, y: Values, *, digits: int = _DIGITS) -> Array:
    """Entry (i, j) is the least relative change that makes `x[i] + 1j * y[j]` a root."""
    (b,) = _coefficients(None, polynomial)
    axes = convert.vector(x, "x"), convert.vector(y, "y")
    return _core.pseudozero_levels(b, *axes, convert.integer(digits, "digits"))


def example_series(
    name: Literal["exp", "cos", "log", "randn"], terms: int, *, seed: int = 1, exact: bool = False
) -> Array:
    """exp(x), cos(x), 1 + log(1 + x), or 1 and then normal random coefficients."""
    series = _core.exact_example_series if exact else _core.example_series
    return series(
        convert.choice(name, "the series"),
        convert.count(terms, "terms"),
        convert.integer(seed, "the seed", 0, 2**64 - 1),
    )
