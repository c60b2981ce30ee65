"""From what callers pass to exactly what the compiled module takes."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, SupportsIndex, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._errors import Error

Array: TypeAlias = NDArray[Any]
Values: TypeAlias = ArrayLike | Sequence[Fraction | complex]
Real: TypeAlias = float | Fraction | np.floating[Any] | np.integer[Any]
Number: TypeAlias = Real | complex | np.number[Any]
Interval: TypeAlias = Sequence[Real] | Array

# The arithmetics. An array of objects holds Fractions.
DOUBLE: np.dtype[Any] = np.dtype(np.float64)
COMPLEX: np.dtype[Any] = np.dtype(np.complex128)
EXACT: np.dtype[Any] = np.dtype(object)

_MAX_INT = 2**31 - 1
# Up to this size, every integer is a double.
_MAX_EXACT = 2**53


def _refuse_bool(value: object, name: str) -> None:
    if isinstance(value, (bool, np.bool_)):
        raise Error(f"{name} is {value}; give a number, not a bool")


def integer(
    value: SupportsIndex, name: str, least: int = -_MAX_INT, greatest: int = _MAX_INT
) -> int:
    _refuse_bool(value, name)
    try:
        number = operator.index(value)
    except TypeError:
        raise Error(f"{name} is {value!r}; give an integer") from None
    if number < least:
        raise Error(f"{name} is {number}; give at least {least}")
    if number > greatest:
        raise Error(f"{name} is {number}; give at most {greatest}", "limit_exceeded")
    return number


def count(value: SupportsIndex, name: str) -> int:
    return integer(value, name, 0, 2**62)


def maybe_integer(value: SupportsIndex | None, name: str) -> int | None:
    return None if value is None else integer(value, name)


def integers(values: ArrayLike | None, name: str) -> Array:
    listed = [] if values is None else array(values, name).ravel().tolist()
    return np.array([integer(value, f"an entry of {name}") for value in listed], np.intc)


def axis_index(axis: SupportsIndex, ndim: int) -> int:
    number = integer(axis, "the axis")
    if not -ndim <= number < ndim:
        raise Error(f"there is no axis {number} in data of {ndim} dimensions", "shape_mismatch")
    return number % ndim


def choice(value: object, name: str) -> str:
    """The name of an enumerator, in which an underscore may stand for a hyphen."""
    if not isinstance(value, str) or not value.isprintable():
        raise Error(f"{name} is {value!r}; give its name as a string")
    return value.replace("_", "-")


def has_masked_entries(values: object) -> bool:
    """Looks inside lists too, whose masks NumPy would drop without a word."""
    if isinstance(values, np.ma.MaskedArray):
        return bool(values.mask.any())
    if not isinstance(values, (list, tuple)):
        return False
    holders = (np.ma.MaskedArray, list, tuple)
    if not any(issubclass(kind, holders) for kind in set(map(type, values))):
        return False
    try:
        return any(map(has_masked_entries, values))
    except RecursionError:
        raise Error("a list holds itself; give an array of numbers") from None


def array(values: object, name: str) -> Array:
    """Numbers of any shape. An array is not copied."""
    if has_masked_entries(values):
        raise Error(f"{name} has masked entries; fill them or leave them out")
    try:
        result = np.asarray(values)
    except (TypeError, ValueError) as error:
        raise Error(f"{name} is not an array of numbers: {error}") from None
    if result.dtype.kind not in "biufc" and not (
        result.dtype == EXACT and all(isinstance(v, numbers.Complex) for v in result.flat)
    ):
        raise Error(f"{name} holds something other than numbers; give numbers only")
    if result.dtype.char in "gG":
        raise Error(f"{name} is in extended precision, which would be lost; convert it to double")
    return result


def _holds_complex(values: Array) -> bool:
    if values.dtype == EXACT:
        return not all(isinstance(value, numbers.Real) for value in values.flat)
    return values.dtype.kind == "c"


def fraction(value: Any, name: str) -> Fraction:
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not np.isfinite(value):
        raise Error(f"{name} holds {value}; give finite numbers", "not_finite")
    return Fraction(float(value))


def may_round_integers(values: object, given: Array) -> bool:
    """Whether `values`, of which NumPy made `given`, may hold an integer that no double does."""
    from_floats = given.dtype.kind in "fc" and (hasattr(values, "dtype") or type(values) is float)
    if from_floats or given.size == 0 or given.dtype.kind not in "iufO" or _holds_complex(given):
        return False
    return bool((given >= _MAX_EXACT).any() or (given <= -_MAX_EXACT).any())


def _require_integers_kept(values: object, name: str) -> None:
    """Refuses an integer whose rounding shows in its distance from the next value.

    A lone integer of 64 bits is a time stamp or a count, whose neighbours are 1 away.
    """
    listed = sorted({v for v in np.asarray(values, EXACT).ravel().tolist() if v == v})
    for k, value in enumerate(listed):
        if not isinstance(value, numbers.Integral):
            continue
        whole = int(value)
        near = [v for v in listed[max(k - 1, 0) : k + 2] if v != value and abs(v) != np.inf]
        alone = 1 if abs(whole) < 2**64 else whole
        gap = min((abs(fraction(v, name) - whole) for v in near), default=abs(alone))
        if abs(int(float(whole)) - whole) * 2**44 > gap:
            raise Error(
                f"{name} holds {whole}, which no double equals; subtract an origin from it first",
                "out_of_range",
            )


def cast(values: object, name: str, dtype: DTypeLike = DOUBLE) -> Array:
    """In that arithmetic, and in the same memory order. An array that suits is not copied."""
    given, wanted = array(values, name), np.dtype(dtype)
    result = _rounded(values, given, name, wanted)
    if wanted != EXACT and may_round_integers(values, given):
        _require_integers_kept(values, name)
    return result


def _rounded(values: object, given: Array, name: str, wanted: np.dtype[Any]) -> Array:
    if wanted.kind != "c" and _holds_complex(given):
        raise Error(f"{name} must be real here, not complex")
    if wanted == EXACT:
        # Read afresh, since NumPy rounds the integers of a list that also holds a float.
        given = np.asarray(values, EXACT)
        return np.array([fraction(v, name) for v in given.flat], EXACT).reshape(given.shape)
    if given.dtype == wanted and given.flags.aligned:
        return given
    try:
        with np.errstate(over="raise"):
            return given.astype(wanted)
    except (OverflowError, FloatingPointError):
        raise Error(f"{name} holds a number too large for {wanted}", "out_of_range") from None


def are_doubles(values: object) -> TypeGuard[Array]:
    """Whether this vector needs no conversion, which would outlast the work on a small matrix."""
    return (
        type(values) is np.ndarray
        and values.dtype is DOUBLE
        and values.ndim == 1
        and values.flags.c_contiguous
        and values.flags.aligned
    )


def vector(values: object, name: str, dtype: DTypeLike = DOUBLE) -> Array:
    if dtype is DOUBLE and are_doubles(values):
        return values
    result = cast(values, name, dtype)
    if result.ndim != 1:
        raise Error(f"{name} has the shape {result.shape}; give a flat list", "shape_mismatch")
    return np.ascontiguousarray(result)


def maybe_vector(values: object, name: str, dtype: DTypeLike = DOUBLE) -> Array | None:
    return None if values is None else vector(values, name, dtype)


def scalar(value: object, name: str, dtype: DTypeLike = DOUBLE) -> Any:
    if type(value) is float and dtype is DOUBLE:
        return value
    _refuse_bool(value, name)
    result = cast(value, name, dtype)
    if result.ndim != 0:
        raise Error(f"{name} has the shape {result.shape}; give one number", "shape_mismatch")
    return result.item()


def maybe_scalar(value: object, name: str, dtype: DTypeLike = DOUBLE) -> Any:
    return None if value is None else scalar(value, name, dtype)


def ends(interval: Interval | None, dtype: DTypeLike) -> tuple[Any, Any] | None:
    if interval is None:
        return None
    pair = vector(interval, "the interval", dtype).tolist()
    if len(pair) != 2:
        raise Error(f"the interval has {len(pair)} ends; give (lower, upper)", "shape_mismatch")
    return pair[0], pair[1]


def arithmetic(exact: bool | None, values: object, name: str) -> np.dtype[Any]:
    """Fractions if they are asked for, or if nothing is said and the values hold one."""
    if exact is None:
        given = array(values, name)
        exact = given.dtype == EXACT and any(isinstance(v, Fraction) for v in given.flat)
    return EXACT if exact else DOUBLE


def widened(dtype: np.dtype[Any], *others: object) -> np.dtype[Any]:
    """The complex type of the same precision, if any of the other numbers is complex."""
    given = (array(values, "an argument") for values in others if values is not None)
    if dtype != EXACT and any(_holds_complex(values) for values in given):
        return np.result_type(dtype, np.complex64)
    return dtype


def data(values: object, name: str = "the data") -> Array:
    """Samples, as float32, float64, complex64 or complex128. Integers become float64."""
    given = array(values, name)
    if given.dtype.kind in "fc":
        return _rounded(given, given, name, np.result_type(given.dtype, np.float32))
    return _rounded(given, given, name, widened(DOUBLE, given))


def is_single(dtype: np.dtype[Any]) -> bool:
    return dtype.char in "fF"
