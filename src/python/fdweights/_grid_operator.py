"""Operators and systems on whole grids, written as their formulas."""

from __future__ import annotations

import copy
import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from . import _convert as convert
from . import _core, _sparse, _stored
from ._convert import Array, Number, Values
from ._errors import Error
from ._formula import Along, Coefficient, Pair, Part, Translation, in_order, is_zero, layout_for
from ._grid_blocks import Blocks, given_shape
from ._layout import Shape
from ._operators import AxisOperator, DenseOperator
from ._sparse import Matrix, Sparse

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator

Operand: TypeAlias = "GridOperator | Values | Number"

# NumPy allows no more.
_MOST_AXES = 64


def _without_repeats(values: Array) -> Array:
    """A view with one entry along each axis on which a broadcast array only repeats."""
    return values[(*(slice(None if step else 1) for step in values.strides), ...)]


def _copied(values: object, name: str, axis: int | None = None) -> Coefficient:
    if isinstance(values, AxisOperator) or _sparse.is_sparse(values):
        raise Error("an operator of one dimension needs an axis; write along(axis, d)")
    given = convert.array(values, name)
    stored = convert.data(_without_repeats(given), name).copy(order="K")
    if not np.isfinite(stored).all():
        raise Error("a coefficient is NaN or infinite; give finite numbers", "not_finite")
    return Coefficient(stored, given.shape, axis)


class GridOperator:
    """A linear operator on arrays of any dimension, applied without a matrix.

    Build it from `along(axis, d)`, numbers and arrays, with `+`, `-`, `*` and `/`. In a product the
    right factor acts first, and an array is a coefficient, which broadcasts. So `op * u` is an
    operator, and the derivative of u is `op(u)` or `op @ u`. That is so for a square `u` too:
    `op @ u` applies the formula to the field u, and is never a product of two matrices. For that,
    write `op.sparse(n) @ u`.

    Its derivatives may be along up to
    three axes. It keeps copies of its parts, except those given by `changing`.

    Parameters
    ----------
    coefficient : number or array_like
        What this operator multiplies by. The default gives the zero operator.

    Examples
    --------
    >>> from fdweights import StencilOperator, Uniform
    >>> dx = along(-1, StencilOperator(Uniform(3), 1))
    >>> (2 + [1, 10, 100] * dx)([0, 1, 2])
    array([  1.,  12., 104.])
    """

    # Makes NumPy leave `array * operator` to this class.
    __array_ufunc__ = None

    _part: Part
    _is_complex: bool

    def __init__(self, coefficient: Values | Number = 0) -> None:
        part = _copied(coefficient, "the coefficient")
        self._part = part if part.shape else complex(part.values)
        self._is_complex = np.iscomplexobj(part.values)

    def __reduce__(self) -> tuple[Any, ...]:
        # A flat list, since a formula may be deeper than Python's stack.
        parts = in_order(self._part)
        places = {id(part): place for place, part in enumerate(parts)}
        steps = [_step(part, places) for part in parts]
        call: Any = "GridOperator._from_steps", (steps, self._is_complex), {}
        return _stored.restore, (_stored.FORMAT, call, None, [])

    @staticmethod
    def _from_steps(steps: Sequence[tuple[Any, ...]], is_complex: bool) -> GridOperator:
        """Pickles name this method, so it must stay, and go on reading their steps."""
        parts: list[Part] = []
        leaves: dict[str, Callable[..., GridOperator]] = {
            "along": along,
            "changing": changing,
            "profile": profile,
            "coefficient": lambda values, shape: GridOperator(np.broadcast_to(values, shape)),
        }
        for name, *given in steps:
            if name in leaves:
                parts.append(leaves[name](*given)._part)
            else:
                parts.append(Pair(parts[given[0]], parts[given[1]], is_sum=name == "sum"))
        return _operator(parts[-1], is_complex)

    @functools.cached_property
    def _blocks(self) -> Blocks:
        return Blocks([[self._part]], self._is_complex)

    def _formula(self, shape: Shape) -> _core.Formula:
        """The library's operator, on doubles in C order with one to three dimensions."""
        layout = layout_for([self._part], tuple(range(len(shape))))
        return Translation(layout, single=False).build(self._part, shape, ())[0]

    def __add__(self, other: Operand) -> GridOperator:
        """The sum with an operator, a number or an array."""
        right = _as_operator(other)
        is_complex = self._is_complex or right._is_complex
        if is_zero(self._part) or is_zero(right._part):  # zero goes with a result of any shape
            return _operator(right._part if is_zero(self._part) else self._part, is_complex)
        return _operator(Pair(self._part, right._part, is_sum=True), is_complex)

    def __radd__(self, other: Operand) -> GridOperator:
        """The sum with a number or an array."""
        return _as_operator(other) + self

    def __mul__(self, other: Operand) -> GridOperator:
        """The composition, in which `other` acts first."""
        right = _as_operator(other)
        part = Pair(right._part, self._part, is_sum=False)
        return _operator(part, self._is_complex or right._is_complex)

    def __rmul__(self, other: Operand) -> GridOperator:
        """This operator, and then multiplication by a number or an array."""
        return _as_operator(other) * self

    def __neg__(self) -> GridOperator:
        """The negative."""
        return self if is_zero(self._part) else -1 * self

    def __sub__(self, other: Operand) -> GridOperator:
        """The difference."""
        return self + -_as_operator(other)

    def __rsub__(self, other: Operand) -> GridOperator:
        """The difference from a number or an array."""
        return _as_operator(other) + -self

    def __truediv__(self, divisor: Number) -> GridOperator:
        """The quotient by a number that is not zero."""
        number = convert.scalar(divisor, "the divisor", convert.widened(convert.DOUBLE, divisor))
        if number == 0:
            raise Error("the operator is divided by zero; divide by another number")
        return GridOperator(1 / number) * self

    def apply(
        self, values: Values, *, out: Array | None = None, scale: Number = 1, keep: Number = 0
    ) -> Array:
        """`scale * (L values) + keep * out`.

        Parameters
        ----------
        values : array_like
            The data, with any number of dimensions.
        out : ndarray, optional
            Where the result goes. It may be `values` itself.
        scale, keep : number
            The two factors. With `keep` at 0, `out` is not read.

        Returns
        -------
        ndarray
            In the precision and the memory order of the values. It is complex if they, a
            coefficient, `scale` or `keep` are.

        Examples
        --------
        >>> u = np.array([1.0, 2.0])
        >>> GridOperator([3, 4]).apply(u, out=u, scale=10, keep=1)
        array([31., 82.])
        """
        return self._blocks.apply([values], None if out is None else [out], scale, keep)[0]

    __call__ = apply

    def __matmul__(self, values: Values) -> Array:
        """`self.apply(values)`: the values are a field, and not a matrix to multiply by."""
        return self.apply(values)

    def sparse(self, shape: int | Sequence[int], order: Literal["C", "F"] = "C") -> Sparse:
        """The operator's matrix.

        Parameters
        ----------
        shape : int or sequence of int
            The shape of the values.
        order : {"C", "F"}
            The order in which the values and the result are listed.

        Returns
        -------
        scipy.sparse.csr_array
            It acts on `values.ravel(order)`.

        Examples
        --------
        >>> profile(0, [1, 2]).sparse((2, 2)).diagonal()
        array([1., 1., 2., 2.])
        """
        return self._blocks.sparse((given_shape(shape),), order)

    def linear_operator(self, shape: int | Sequence[int]) -> LinearOperator[Any]:
        """The operator as SciPy's iterative solvers and eigenvalue routines take it.

        Parameters
        ----------
        shape : int or sequence of int
            The shape of the values.

        Returns
        -------
        scipy.sparse.linalg.LinearOperator
            It acts on `values.ravel()` without a matrix. Only its adjoint builds one, when it is
            first used.

        Examples
        --------
        >>> profile(0, [1, 2]).linear_operator((2, 2)) @ np.ones(4)
        array([1., 1., 2., 2.])
        """
        return self._blocks.linear_operator((given_shape(shape),))


def _step(part: Part, places: dict[int, int]) -> tuple[Any, ...]:
    """How a pickle holds one part of a formula."""
    if isinstance(part, Pair):
        return "sum" if part.is_sum else "product", places[id(part.first)], places[id(part.second)]
    if isinstance(part, Along):
        return "along", part.axis, part.operand
    if not isinstance(part, Coefficient):
        return "coefficient", part, ()
    if part.source is not None:
        return "changing", part.source
    if part.axis is not None:
        return "profile", part.axis, np.broadcast_to(part.values, part.shape)
    return "coefficient", part.values, part.shape


def _operator(part: Part, is_complex: bool) -> GridOperator:
    result = GridOperator.__new__(GridOperator)
    result._part, result._is_complex = part, is_complex
    return result


def _as_operator(operand: Operand) -> GridOperator:
    return operand if isinstance(operand, GridOperator) else GridOperator(operand)


def _axis(axis: int) -> int:
    return convert.integer(axis, "the axis", -_MOST_AXES, _MOST_AXES - 1)


def along(axis: int, d: AxisOperator[Any] | Matrix) -> GridOperator:
    """An operator of one dimension, acting on every line along one of NumPy's axes.

    Parameters
    ----------
    axis : int
        A negative axis counts from the last.
    d : axis operator or matrix
        A stencil, compact, dense or Fourier operator, or a real matrix, dense or sparse.

    Returns
    -------
    GridOperator

    Examples
    --------
    >>> from fdweights import StencilOperator, Uniform
    >>> d2 = StencilOperator(Uniform(3), 2, width=3)
    >>> (along(0, d2) + along(1, d2))([[0, 1, 4], [1, 2, 5], [4, 5, 8]])[1]
    array([4., 4., 4.])
    """
    axis = _axis(axis)
    on_axis: Callable[[int], _core.Formula]
    if _sparse.is_sparse(d):
        matrix = _sparse.checked(d)
        convert.cast(matrix.data, "the matrix")
        rows, columns = matrix.shape
        stored = _sparse.to_rows(matrix)
        on_axis = functools.cache(lambda k: _core.rows_along(k, stored, columns))
        operand: object = matrix
    else:
        held = d if isinstance(d, AxisOperator) else DenseOperator.from_matrix(d)
        rows, columns = held.shape
        compiled, operand = held._compiled, copy.copy(held)
        on_axis = functools.cache(lambda k: _core.along(k, compiled))
    return _operator(Along(axis, rows, columns, operand, on_axis), is_complex=False)


def profile(axis: int, values: Values) -> GridOperator:
    """Multiplication by a coefficient that varies along one axis, of which a copy is kept.

    Parameters
    ----------
    axis : int
        A negative axis counts from the last.
    values : array_like
        One finite number for each point of that axis.

    Returns
    -------
    GridOperator

    Examples
    --------
    >>> profile(0, [1, 2])(np.ones((2, 3)))
    array([[1., 1., 1.],
           [2., 2., 2.]])
    """
    part = _copied(values, "the profile", _axis(axis))
    if len(part.shape) != 1:
        raise Error(f"the profile has the shape {part.shape}; give a flat list", "shape_mismatch")
    return _operator(part, np.iscomplexobj(part.values))


def changing(values: Array) -> GridOperator:
    """Multiplication by an array that is read afresh at every call.

    Change the array in place, as in `u[...] = new` or `u += du`: `u = new` makes another array. If
    it is contiguous in the data's memory order, and of a type that data may have, it is read where
    it is. Otherwise each call copies it first.

    Parameters
    ----------
    values : ndarray
        It broadcasts, as any coefficient does. The operator keeps it alive.

    Returns
    -------
    GridOperator

    Examples
    --------
    >>> u = np.zeros(2)
    >>> op = changing(u)
    >>> u += [1, 2]
    >>> op([10, 10])
    array([10., 20.])
    """
    if not isinstance(values, np.ndarray):
        raise Error(f"a {type(values).__name__} cannot be read afresh; give a NumPy array")
    given = convert.array(values, "the coefficient")
    part = Coefficient(_without_repeats(given), given.shape, source=given)
    return _operator(part, np.iscomplexobj(given))


class GridSystem(_stored.Stored):
    """A matrix of grid operators, which takes several fields to several results in one sweep.

    Result i is the sum over j of operator (i, j) applied to field j. A derivative that several
    operators take of one field is computed once. Staggered fields may differ in shape.

    Parameters
    ----------
    rows : sequence of sequences
        A row for each result, with a GridOperator, a number or an array for each field. Write 0
        for a field that a row does not use.

    Examples
    --------
    >>> from fdweights import StencilOperator, Uniform
    >>> dx = along(0, StencilOperator(Uniform(3), 1))
    >>> GridSystem([[0, dx], [dx, 1]]).apply([[0, 2, 4], [0, 1, 2]])
    (array([1., 1., 1.]), array([2., 3., 4.]))
    """

    def __init__(self, rows: Sequence[Sequence[Operand]]) -> None:
        try:
            blocks = [[_as_operator(block) for block in row] for row in rows]
        except TypeError:
            raise Error("the system is not a list of rows; give a list of lists") from None
        if not blocks or not blocks[0] or any(len(row) != len(blocks[0]) for row in blocks):
            raise Error(
                f"the system's rows have {[len(row) for row in blocks]} operators; give a row for "
                "each result, with an operator or 0 for every field",
                "shape_mismatch",
            )
        self._shape = len(blocks), len(blocks[0])
        self._recipe = _stored.Recipe(("GridSystem", (blocks,), {}))
        is_complex = any(block._is_complex for row in blocks for block in row)
        self._blocks = Blocks([[block._part for block in row] for row in blocks], is_complex)

    @property
    def shape(self) -> tuple[int, int]:
        """The number of results, and of fields."""
        return self._shape

    def apply(
        self,
        fields: Sequence[Values] | Array,
        *,
        out: Sequence[Array] | Array | None = None,
        scale: Number = 1,
        keep: Number = 0,
    ) -> tuple[Array, ...]:
        """`scale * (L fields) + keep * out`.

        Parameters
        ----------
        fields : sequence of array_like
            One for each column, all with the same number of dimensions.
        out : sequence of ndarray, optional
            Where the results go. They may be among the fields, but may not overlap each other.
        scale, keep : number
            The two factors. With `keep` at 0, `out` is not read.

        Returns
        -------
        tuple of ndarray
            One for each row, in the fields' common type and the first one's memory order.

        Examples
        --------
        >>> u, v = np.array([1.0]), np.array([2.0])
        >>> GridSystem([[0, 1], [-1, 0]]).apply([u, v], out=[u, v], scale=0.5, keep=1)
        (array([2.]), array([1.5]))
        """
        values = _listed(fields, self._shape[1], "fields")
        results = None if out is None else _listed(out, self._shape[0], "arrays in out")
        return tuple(self._blocks.apply(values, results, scale, keep))

    __call__ = apply

    def sparse(
        self,
        shapes: int | Sequence[int] | Sequence[Sequence[int]],
        order: Literal["C", "F"] = "C",
    ) -> Sparse:
        """The system's block matrix.

        Parameters
        ----------
        shapes : sequence
            The shape of each field, or one shape for them all.
        order : {"C", "F"}
            The order in which each field and each result is listed.

        Returns
        -------
        scipy.sparse.csr_array
            It takes the raveled fields, one after another, to the raveled results.

        Examples
        --------
        >>> GridSystem([[1, 2]]).sparse([(2,), (2,)]).toarray()
        array([[1., 0., 2., 0.],
               [0., 1., 0., 2.]])
        """
        return self._blocks.sparse(self._shapes(shapes), order)

    def linear_operator(
        self, shapes: int | Sequence[int] | Sequence[Sequence[int]]
    ) -> LinearOperator[Any]:
        """The system as SciPy's iterative solvers and eigenvalue routines take it.

        Parameters
        ----------
        shapes : shape, or sequence of shapes
            The shape of every field, or one for each.

        Returns
        -------
        scipy.sparse.linalg.LinearOperator
            It acts on the fields' `ravel()`, one after another, without a matrix. Only its adjoint
            builds one, when it is first used.

        Examples
        --------
        >>> GridSystem([[0, 1], [-1, 0]]).linear_operator(2) @ np.arange(1.0, 5)
        array([ 3.,  4., -1., -2.])
        """
        return self._blocks.linear_operator(self._shapes(shapes))

    def _shapes(self, given: Any) -> tuple[Shape, ...]:
        if not (np.iterable(given) and all(np.iterable(shape) for shape in given)):
            given = [given] * self._shape[1]
        return tuple(given_shape(shape) for shape in _listed(given, self._shape[1], "shapes"))


def _listed(items: Any, count: int, name: str) -> list[Any]:
    listed = list(items) if np.iterable(items) else [items]
    if len(listed) != count:
        raise Error(f"there are {len(listed)} {name}; give {count}", "shape_mismatch")
    return listed
