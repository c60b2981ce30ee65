"""From records as people have them (dates, time stamps, masks) to what `differentiate` takes."""

from __future__ import annotations

import datetime
import math
import numbers
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from . import _convert as convert
from . import _core
from ._convert import Array
from ._errors import Error

# A spacing, doubles, or whole ticks with their number in a unit.
Positions: TypeAlias = float | Array | tuple[Array, float]

_MISSING_TICK = -(2**63)
_YEAR = Fraction(31_556_952)
_SECONDS = {
    "Y": _YEAR,
    "M": _YEAR / 12,
    "W": Fraction(604_800),
    "D": Fraction(86_400),
    "h": Fraction(3_600),
    "m": Fraction(60),
    **{
        unit: Fraction(1, 1000**k)
        for k, unit in enumerate(("s", "ms", "us", "ns", "ps", "fs", "as"))
    },
}


def _unmasked(values: Any, name: str, gaps: str) -> Any:
    """With NaN or NaT for what is masked. Integers become Python's, which keep their digits."""
    if not convert.has_masked_entries(values):
        return values
    if gaps != "skip":
        raise Error(f'{name} has masked entries; give gaps="skip" to leave them out', "not_finite")
    if not isinstance(values, np.ma.MaskedArray):
        return [_unmasked(part, name, gaps) for part in values]
    kind = values.dtype.kind
    data = values.data.astype(object) if name == "x" and kind in "iu" else values.data
    return np.where(values.mask, np.array("NaT", values.dtype) if kind in "mM" else np.nan, data)


def samples(y: object, gaps: str) -> Array:
    values = convert.data(_unmasked(y, "y", gaps), "y")
    if gaps == "skip" and values.dtype.kind == "c":
        return np.where(np.isnan(values), values.dtype.type(complex(np.nan, np.nan)), values)
    return values


def _numpy_time(value: Any) -> Any:
    """pandas's own conversions keep the nanoseconds, which NumPy's would drop."""
    for method in ("to_datetime64", "to_timedelta64"):
        if hasattr(value, method):
            return getattr(value, method)()
    if isinstance(value, datetime.timedelta):
        return np.timedelta64(value)
    if isinstance(value, datetime.datetime) and value.utcoffset() is not None:
        value = value.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    return np.datetime64(value) if isinstance(value, datetime.date) else value


def _as_array(x: Any) -> Array:
    """Times become datetime64 or timedelta64. pandas is known only by its attributes."""
    if hasattr(getattr(x, "dtype", None), "tz"):
        x = x.values  # in UTC
    elif hasattr(getattr(x, "dtype", None), "freq") and hasattr(x, "to_timestamp"):
        x = getattr(x, "dt", x).to_timestamp()
    try:
        values = np.asarray(x)
    except (TypeError, ValueError) as error:
        raise Error(f"x is not an array of numbers or times: {error}") from None
    if values.dtype.kind in "US":
        raise Error('x holds text; give numbers, or convert dates by np.array(x, "datetime64")')
    if values.dtype == object and any(
        isinstance(value, (datetime.date, datetime.timedelta)) for value in values.flat
    ):
        known = [v for v in values.flat if isinstance(v, datetime.date) and v == v]
        if len({getattr(value, "tzinfo", None) is None for value in known}) > 1:
            raise Error("x has times with a zone and times without one; give all or none a zone")
        return np.array([_numpy_time(value) for value in values.flat]).reshape(values.shape)
    return values


def _times(values: Array, per: str) -> Positions:
    if values.dtype.kind == "M" and np.datetime_data(values.dtype)[0] in "YM":
        values = values.astype("datetime64[D]")  # since months and years differ in length
    unit, multiple = np.datetime_data(values.dtype)
    if unit not in _SECONDS:
        raise Error('x has no unit of time; give one, as in "timedelta64[s]"')
    per_unit = Fraction(_core.seconds_in(per)) / (_SECONDS[unit] * multiple)
    ticks = values.astype(np.int64)
    if values.ndim == 0 and values.dtype.kind == "M":
        raise Error("x is one date; give a date for each sample, or a spacing as a timedelta64")
    if values.ndim == 0:
        return math.nan if ticks == _MISSING_TICK else float(int(ticks) / per_unit)
    return ticks, float(per_unit)


def _from_origin(values: list[Any]) -> Positions:
    """Subtracts, exactly, the value that is nearest zero."""
    known = [value for value in values if value == value]
    if not all(isinstance(v, numbers.Real) and v not in (math.inf, -math.inf) for v in known):
        return convert.vector(values, "x")
    origin = min((convert.fraction(v, "x") for v in known), key=abs, default=Fraction(0))
    offsets: list[Any] = [convert.fraction(v, "x") - origin if v == v else math.nan for v in values]
    if all(offset != offset or (offset % 1 == 0 and abs(offset) < 2**62) for offset in offsets):
        return np.array([int(v) if v == v else _MISSING_TICK for v in offsets], np.int64), 1.0
    return convert.vector(offsets, "x")


def positions(x: object, per: str | None, gaps: str) -> Positions:
    given = _unmasked(x, "x", gaps)
    values = _as_array(given)
    if values.ndim > 1:
        raise Error(f"x has the shape {values.shape}; give a flat list", "shape_mismatch")
    if values.dtype.kind in "mM":
        return _times(values, "second" if per is None else convert.choice(per, "per"))
    if per is not None:
        raise Error("per is for dates and times, but x holds numbers; leave it out, or convert x")
    if values.ndim == 0:
        return float(convert.scalar(given, "the spacing"))
    if values.dtype != object and not convert.may_round_integers(given, values):
        return convert.vector(values, "x")
    if values.dtype == np.int64 and values.min() > _MISSING_TICK:
        return np.ascontiguousarray(values), 1.0
    return _from_origin(np.asarray(given, object).tolist())
