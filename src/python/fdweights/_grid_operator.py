"""Operators on whole grids, written as their formulas.

The library numbers axes by their speed in memory. So a formula is kept here as it was written, and
is handed over once for each shape, memory order and precision of the data that it meets.
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _convert as convert
from . import _core, _layout, _sparse
from ._convert import Array, Number, Values
from ._errors import Error
from ._layout import Shape
from ._operators import AxisOperator, DenseOperator
from ._sparse import Matrix, Sparse

# Each keeps its own coefficients and working arrays.
_KEPT_LAYOUTS = 4


@dataclass(frozen=True)
class _Layout:
    order: Shape  # the axes, slowest first
    single: bool


# The library's formula and the shape of its result, from the shape of what it acts on.
_Built: TypeAlias = tuple[_core.Formula, Shape]
_Part: TypeAlias = Callable[[Shape, _Layout], _Built]
Operand: TypeAlias = "GridOperator | Values | Number"


def _multiplier(values: object) -> tuple[_Part, bool]:
    if isinstance(values, AxisOperator) or _sparse.is_sparse(values):
        raise Error("an operator of one dimension needs an axis; write along(axis, d)")
    given = convert.data(values, "the coefficient").copy(order="K")
    if not np.isfinite(given).all():
        raise Error("a coefficient is NaN or infinite; give finite numbers", "not_finite")

    def build(shape: Shape, layout: _Layout) -> _Built:
        if given.ndim == 0:
            return _core.Formula(complex(given)), shape
        dtype = convert.widened(np.dtype(np.float32 if layout.single else np.float64), given)
        entries = convert.cast(given, "the coefficient", dtype)
        try:
            spread = np.broadcast_to(entries, shape)
        except ValueError:
            raise Error(
                f"a coefficient has the shape {given.shape}, but what it multiplies has {shape}; "
                "give one that broadcasts to that",
                "shape_mismatch",
            ) from None
        stored = np.ascontiguousarray(spread.transpose(layout.order))
        return _core.coefficient(stored, _layout.library_sizes(shape, layout.order)), shape

    return build, np.iscomplexobj(given)


def _built_sum(terms: Sequence[_Part], shape: Shape, layout: _Layout) -> _Built:
    total, result = terms[0](shape, layout)
    for term in terms[1:]:
        formula, other = term(shape, layout)
        if other != result:
            raise Error(
                f"one term of the sum gives the shape {result} and another {other}; evaluate all "
                "terms at the same points",
                "shape_mismatch",
            )
        total = total.plus(formula)
    return total, result


class GridOperator:
    """A linear operator on arrays of one to three dimensions, applied without a matrix.

    Build it from `along(axis, d)`, numbers and arrays, with `+`, `-`, `*` and `/`. In a product the
    right factor acts first, and an array is a coefficient, which broadcasts. So `op * u` is an
    operator, and the derivative of u is `op(u)` or `op @ u`.

    `GridOperator(c)` multiplies by c. An operator keeps copies of its parts and never changes.
    """

    # Makes NumPy leave `array * operator` to this class.
    __array_ufunc__ = None

    def __init__(self, coefficient: Values | Number = 0) -> None:
        part, is_complex = _multiplier(coefficient)
        self._hold((part,), is_complex)

    def _hold(self, terms: tuple[_Part, ...], is_complex: bool) -> None:
        self._terms = terms
        self._is_complex = is_complex
        self._built = functools.lru_cache(_KEPT_LAYOUTS)(functools.partial(_built_sum, terms))

    def __add__(self, other: Operand) -> "GridOperator":
        right = _as_operator(other)
        return _sum_of(self._terms + right._terms, self._is_complex or right._is_complex)

    def __radd__(self, other: Operand) -> "GridOperator":
        return _as_operator(other) + self

    def __mul__(self, other: Operand) -> "GridOperator":
        right = _as_operator(other)
        outer, inner = self._terms, right._terms

        def build(shape: Shape, layout: _Layout) -> _Built:
            first, between = _built_sum(inner, shape, layout)
            second, result = _built_sum(outer, between, layout)
            return second.after(first), result

        return _sum_of((build,), self._is_complex or right._is_complex)

    def __rmul__(self, other: Operand) -> "GridOperator":
        return _as_operator(other) * self

    def __neg__(self) -> "GridOperator":
        return -1 * self

    def __sub__(self, other: Operand) -> "GridOperator":
        return self + -_as_operator(other)

    def __rsub__(self, other: Operand) -> "GridOperator":
        return _as_operator(other) + -self

    def __truediv__(self, divisor: Number) -> "GridOperator":
        number = convert.scalar(divisor, "the divisor", convert.widened(convert.DOUBLE, divisor))
        if number == 0:
            raise Error("the operator is divided by zero; divide by another number")
        return GridOperator(1 / number) * self

    def apply(
        self, values: Values, *, out: Array | None = None, scale: Number = 1, keep: Number = 0
    ) -> Array:
        """`scale * (L values) + keep * out`, which goes into `out` if that is given.

        The result has the precision and the memory order of the values. It is complex if they, a
        coefficient, `scale` or `keep` are. `out` may be `values` itself.
        """
        f = convert.data(values)
        factors = [convert.scalar(scale, "scale", complex), convert.scalar(keep, "keep", complex)]
        if out is None and factors[1] != 0:
            raise Error("keep is set, but there is nothing to keep; give out")
        if self._is_complex or any(factor.imag for factor in factors):
            f = convert.cast(f, "the data", convert.widened(f.dtype, 1j))
        order = _layout.memory_order(f)
        sizes = _layout.library_sizes(f.shape, order)
        formula, shape = self._built(f.shape, _Layout(order, convert.is_single(f.dtype)))

        def fill(result: Array, source: Array) -> None:
            formula.apply(result, source, sizes, *factors)

        return _layout.filled(fill, f, order, shape, out)

    __call__ = apply

    def __matmul__(self, values: Values) -> Array:
        """`self.apply(values)`."""
        return self.apply(values)

    def sparse(self, shape: int | Sequence[int], order: Literal["C", "F"] = "C") -> Sparse:
        """The SciPy sparse array that acts on `values.ravel(order)`, for values of that shape."""
        if convert.choice(order, "the order") not in ("C", "F"):
            raise Error(f"the order is {order!r}; give 'C' or 'F'")
        listed = convert.integers(shape, "the shape").tolist()
        extents = tuple(convert.integer(size, "an entry of the shape", 1) for size in listed)
        axes = tuple(range(len(extents)))[:: 1 if order == "C" else -1]
        sizes = _layout.library_sizes(extents, axes)
        formula, _ = self._built(extents, _Layout(axes, single=False))
        columns = sizes[0] * sizes[1] * sizes[2]
        real, imaginary = (_sparse.from_rows(part, columns) for part in formula.parts(sizes))
        return real + 1j * imaginary if self._is_complex else real


def _sum_of(terms: tuple[_Part, ...], is_complex: bool) -> GridOperator:
    result = GridOperator.__new__(GridOperator)
    result._hold(terms, is_complex)
    return result


def _as_operator(operand: Operand) -> GridOperator:
    return operand if isinstance(operand, GridOperator) else GridOperator(operand)


def along(axis: int, d: AxisOperator[Any] | Matrix) -> GridOperator:
    """A stencil, compact or dense operator, or a real matrix, acting along one of NumPy's axes.

    >>> d2 = StencilOperator(Uniform(3), 2, width=3)
    >>> (along(0, d2) + along(1, d2))([[0, 1, 4], [1, 2, 5], [4, 5, 8]])[1]
    array([4., 4., 4.])
    """
    axis = convert.integer(axis, "the axis", -_layout.MAX_DIMENSIONS, _layout.MAX_DIMENSIONS - 1)
    on_axis: Callable[[int], _core.Formula]
    if _sparse.is_sparse(d):
        matrix = _sparse.checked(d)
        convert.cast(matrix.data, "the matrix")
        rows, columns = matrix.shape
        stored = _sparse.to_rows(matrix)
        on_axis = functools.cache(lambda k: _core.rows_along(k, stored, columns))
    else:
        held = d if isinstance(d, AxisOperator) else DenseOperator.from_matrix(d)
        rows, columns = held.shape
        compiled = held._compiled
        on_axis = functools.cache(lambda k: _core.along(k, compiled))

    def build(shape: Shape, layout: _Layout) -> _Built:
        own = convert.axis_index(axis, len(shape))
        result = _layout.shape_after(shape, own, rows, columns)
        return on_axis(layout.order[::-1].index(own)), result

    return _sum_of((build,), is_complex=False)
