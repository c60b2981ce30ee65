"""Derivatives that act along one axis of an array."""

from __future__ import annotations

import copy
import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeAlias, TypeVar

import numpy as np

from . import _convert as convert
from . import _core, _layout, _sparse
from ._convert import Array, Real, Values
from ._errors import Error
from ._sparse import Matrix, Sparse
from ._stored import Recipe, Stored, recorded
from ._weights import DEFAULT_METHOD, Rounding, route

Closure: TypeAlias = Literal["one-sided", "one_sided", "sbp"]
Speed: TypeAlias = Literal["phase", "group"]

_Self = TypeVar("_Self", bound="AxisOperator[Any]")
_Compiled = TypeVar("_Compiled", bound="_core.AxisOperator")


@dataclass(frozen=True)
class Uniform:
    """The nodes `j * spacing` for j below `points`, exactly. Operators on them are the fastest.

    Parameters
    ----------
    points : int
        The number of nodes.
    spacing : float
        Negative if the grid descends.

    Examples
    --------
    >>> StencilOperator(Uniform(3, 0.5), 1) @ [0, 1, 2]
    array([2., 2., 2.])
    """

    points: int
    spacing: float = 1.0


def _mesh(nodes: Values | Uniform) -> Array | _core.Uniform:
    if isinstance(nodes, Uniform):
        points = convert.count(nodes.points, "points")
        return _core.Uniform(points, convert.scalar(nodes.spacing, "the spacing"))
    return convert.vector(nodes, "nodes")


def stencil_options(
    *,
    width: int | None = None,
    accuracy: int | None = None,
    bias: int = 0,
    at: Values | None = None,
    period: Real | None = None,
    rounding: Rounding = "standard",
    closure: Closure = "one-sided",
    degree: int | None = None,
    band: Real | None = None,
    tolerance: Real | None = None,
    speed: Speed = "phase",
) -> _core.StencilOptions:
    return _core.StencilOptions(
        convert.maybe_integer(width, "the width"),
        convert.maybe_integer(accuracy, "the accuracy"),
        convert.integer(bias, "the bias"),
        convert.maybe_vector(at, "at"),
        convert.maybe_scalar(period, "the period"),
        convert.choice(rounding, "the rounding"),
        convert.choice(closure, "the closure"),
        convert.maybe_integer(degree, "the degree"),
        convert.maybe_scalar(band, "the band"),
        convert.maybe_scalar(tolerance, "the tolerance"),
        convert.choice(speed, "the speed"),
    )


class AxisOperator(Stored, _sparse.LinearOperator, Generic[_Compiled]):
    """A linear map along one axis: what every kind of operator has in common.

    Build one of its kinds, such as `StencilOperator`. Threads may share an operator. It is a
    `LinearOperator` of SciPy's, and its sums, real multiples and transpose are axis operators too.

    Parameters
    ----------
    compiled : object
        The library's own operator, which each kind supplies. Do not call this constructor yourself.

    Examples
    --------
    >>> d = StencilOperator([0, 1, 2, 3], 1)
    >>> isinstance(d, AxisOperator), d.shape
    (True, (4, 4))
    >>> (1 - 2 * d) @ [0, 1, 2, 3]
    array([-2., -1.,  0.,  1.])
    """

    # Keeps NumPy from taking an operator for an array of one object.
    __array_ufunc__ = None

    shape: tuple[int, int]
    """The number of evaluation points, and of nodes."""

    def __init__(self, compiled: _Compiled) -> None:
        super().__init__(convert.DOUBLE, compiled.shape)
        self._compiled: _Compiled = compiled
        self._derived: dict[int | str, Any] = {}  # the formula along each axis, and the transpose

    @classmethod
    def _of(cls: type[_Self], compiled: _Compiled) -> _Self:
        """An operator that the library has made."""
        result = cls.__new__(cls)
        AxisOperator.__init__(result, compiled)
        return result

    @property
    def order(self) -> int:
        """The order of the derivative."""
        return self._compiled.order

    @property
    def accuracy(self) -> int:
        """The order of accuracy of the least accurate row."""
        return self._compiled.accuracy

    @property
    def inner_accuracy(self) -> int:
        """The order of accuracy away from the ends."""
        return self._compiled.inner_accuracy

    @property
    def period(self) -> float | None:
        """None if the grid has ends."""
        return self._compiled.period

    @property
    def closure(self) -> str:
        """What the rows near the ends are made for: "one-sided" or "sbp"."""
        return self._compiled.closure

    def norm(self) -> Array:
        """The diagonal of the norm H in which an "sbp" operator sums by parts.

        Returns
        -------
        ndarray
            A positive quadrature weight for each row.

        Examples
        --------
        >>> StencilOperator([0, 1, 2, 3], 1, closure="sbp").norm()
        array([0.5, 1. , 1. , 0.5])
        """
        return self._compiled.norm()

    @property
    def width(self) -> int:
        """The number of nodes in the widest row."""
        return self._compiled.width

    def apply(self, values: Values, axis: int = -1, *, out: Array | None = None) -> Array:
        """The derivative along one axis of an array of any dimension.

        Parameters
        ----------
        values : array_like
            Real or complex samples, with one for each node along the axis.
        axis : int
            By default the last.
        out : ndarray, optional
            Takes the result, and may be `values` itself.

        Returns
        -------
        ndarray
            Of the type and the memory order of the values.

        Examples
        --------
        >>> StencilOperator([0, 1, 2], 1).apply([[0, 1, 4], [0, 3, 6]])
        array([[0., 2., 4.],
               [3., 3., 3.]])
        """
        f = convert.data(values)
        axis = convert.axis_index(axis, f.ndim)
        shape = _layout.shape_after(f.shape, axis, *self.shape)
        order = _layout.memory_order(f)
        place = order.index(axis)
        slower = math.prod(f.shape[k] for k in order[:place])
        faster = math.prod(f.shape[k] for k in order[place + 1 :])
        nodes = f.shape[axis]
        sizes, along = ((nodes, slower, 1), 0) if faster == 1 else ((faster, nodes, slower), 1)

        def fill(result: Array, source: Array) -> None:
            if convert.is_single(f.dtype):  # only grid operators take single precision
                self._formula(along).apply(result, source, sizes, 1, 0)
            else:
                self._compiled.apply(result, source, sizes, along)

        return _layout.filled(fill, f, order, shape, out)

    def __call__(
        self, values: Values, axis: int | None = None, *, out: Array | None = None
    ) -> Array:
        """`apply`. As SciPy expects, a matrix whose rows are too short is taken by its columns."""
        f = convert.data(values)
        by_columns = f.ndim == 2 and f.shape[0] == self.shape[1] != f.shape[1]
        return self.apply(f, (0 if by_columns else -1) if axis is None else axis, out=out)

    def __matmul__(self, values: Values) -> Array:
        """What `self.dense() @ values` gives."""
        if isinstance(values, _sparse.LinearOperator):
            return _sparse.scipy_verb("dot", self, values)
        f = convert.data(values)
        return self.apply(f, -2 if f.ndim > 1 else -1)

    def __add__(self, other: AxisOperator[Any] | Real) -> AxisOperator[Any]:
        """The sum with an operator of the same shape. A number stands for a multiple of I."""
        if isinstance(other, numbers.Number):
            identity = StencilOperator(Uniform(self.shape[1]), 0, width=1)
            return self + identity * other
        if not isinstance(other, AxisOperator):
            return _sparse.scipy_verb("__add__", self, other)  # type: ignore[no-any-return]
        return AxisOperator._combined([(1.0, self), (1.0, other)])

    __radd__ = __add__

    def __mul__(self, factor: Real) -> AxisOperator[Any]:
        """A multiple. A complex one is a LinearOperator of SciPy's."""
        if not isinstance(factor, numbers.Real):
            return _sparse.scipy_verb("dot", self, factor)  # type: ignore[no-any-return]
        return AxisOperator._combined([(convert.scalar(factor, "the factor"), self)])

    def __rmul__(self, factor: Real) -> AxisOperator[Any]:
        """A multiple."""
        if not isinstance(factor, numbers.Number):
            raise Error(
                "only a number can multiply an operator; for an array write a * along(axis, d)"
            )
        return self * factor

    def __rmatmul__(self, values: Values) -> Array:
        """What `values @ self.dense()` gives."""
        return self.T.apply(values)

    def __truediv__(self, divisor: Real) -> AxisOperator[Any]:
        """A multiple."""
        if divisor == 0:
            raise Error("the operator is divided by zero; divide by another number")
        return self * (1 / divisor)

    def __neg__(self) -> AxisOperator[Any]:
        """The multiple by -1."""
        return self * -1

    def __sub__(self, other: AxisOperator[Any] | Real) -> AxisOperator[Any]:
        """The difference."""
        return self + -other

    def __rsub__(self, other: Real) -> AxisOperator[Any]:
        """The difference."""
        return -self + other

    @property
    def T(self) -> AxisOperator[Any]:
        """The transpose, as an operator. Like sums and multiples, it reports order 0."""
        return self._adjoint()

    @staticmethod
    def _combined(terms: Sequence[tuple[float, AxisOperator[Any]]]) -> AxisOperator[Any]:
        """Pickles name this method and the next, so they must stay."""
        flat: list[tuple[float, AxisOperator[Any]]] = []
        for factor, d in terms:
            name, arguments, _ = d._recipe.call
            inner = arguments[0] if name == "AxisOperator._combined" else [(1.0, copy.copy(d))]
            flat += [(factor * own, part) for own, part in inner]
        result: AxisOperator[Any] = AxisOperator._of(
            _core.axis_sum([(factor, d._compiled) for factor, d in flat])
        )
        result._recipe = Recipe(("AxisOperator._combined", (flat,), {}))
        return result

    def _adjoint(self) -> AxisOperator[Any]:
        kept = self._derived  # an update on another thread replaces the table
        if "T" not in kept:
            turned = AxisOperator._of(_core.axis_transpose(self._compiled))
            turned._recipe = Recipe(("AxisOperator._adjoint", (copy.copy(self),), {}))
            kept["T"] = turned
        result: AxisOperator[Any] = kept["T"]
        return result

    _transpose = _adjoint

    def _matmat(self, values: Array) -> Array:
        return self.apply(values, 0)

    _matvec = _matmat

    def sparse(self) -> Sparse:
        """The matrix, without its zeros. All kinds but stencil operators fill every row.

        Returns
        -------
        scipy.sparse.csr_array

        Examples
        --------
        >>> StencilOperator([0, 1, 2], 1).sparse().nnz
        8
        """
        return _sparse.from_rows(self._compiled.csr(), self.shape[1])

    def dense(self) -> Array:
        """The matrix, with one row for each point and one column for each node.

        Returns
        -------
        ndarray

        Examples
        --------
        >>> StencilOperator([0, 1, 2], 2, width=3).dense()[1]
        array([ 1., -2.,  1.])
        """
        values, columns, starts = self._compiled.csr()
        entries = np.zeros(self.shape)
        entries[np.repeat(np.arange(self.shape[0]), np.diff(starts).astype(np.intp)), columns] = (
            values
        )
        return entries

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__} of shape {self.shape}, order {self.order}, "
            f"accuracy {self.accuracy}>"
        )

    def _formula(self, axis: int) -> _core.Formula:
        formulas = self._derived  # an update on another thread replaces the table
        if axis not in formulas:
            formulas[axis] = _core.along(axis, self._compiled)
        formula: _core.Formula = formulas[axis]
        return formula


class StencilOperator(AxisOperator[_core.Stencil]):
    """A derivative as one short stencil a row.

    Parameters
    ----------
    nodes : array_like or Uniform
        Nodes that strictly ascend or descend.
    order : int
        The order of the derivative.
    width, accuracy : int, optional
        The nodes in a row, or the order of accuracy to reach (by default 2).
    bias : int
        Leans each stencil this many steps towards greater x.
    at : array_like, optional
        One evaluation point for each row; by default the nodes.
    period : float, optional
        Makes the grid periodic. The nodes leave out the repeated end.
    rounding : {"standard", "correct"}
        The latter makes each weight the double nearest the exact one.
    closure : {"one-sided", "sbp"}
        The latter gives end rows that are stable in time, at half the accuracy.
    degree : int, optional
        Smooths: each row fits a polynomial of this degree to its `width` nodes.
    band, tolerance : float, optional
        Design the inner stencil as `wave_weights` does, on evenly spaced nodes. A design needs a
        `width`, beside which `accuracy` is the formal one to keep.
    speed : {"phase", "group"}
        The speed that the tolerance is for.

    Examples
    --------
    >>> StencilOperator([0, 1, 2, 3], 1) @ [0, 1, 4, 9]
    array([0., 2., 4., 6.])
    """

    @recorded
    def __init__(
        self,
        nodes: Values | Uniform,
        order: int,
        *,
        width: int | None = None,
        accuracy: int | None = None,
        bias: int = 0,
        at: Values | None = None,
        period: Real | None = None,
        rounding: Rounding = "standard",
        closure: Closure = "one-sided",
        degree: int | None = None,
        band: Real | None = None,
        tolerance: Real | None = None,
        speed: Speed = "phase",
    ) -> None:
        options = stencil_options(
            width=width,
            accuracy=accuracy,
            bias=bias,
            at=at,
            period=period,
            rounding=rounding,
            closure=closure,
            degree=degree,
            band=band,
            tolerance=tolerance,
            speed=speed,
        )
        super().__init__(_core.Stencil(_mesh(nodes), convert.integer(order, "the order"), options))

    def update(self, nodes: Values, at: Values | None = None) -> None:
        """Moves to other nodes, with the same options. After an Error it is as it was.

        Parameters
        ----------
        nodes : array_like
            As many as before.
        at : array_like, optional
            New evaluation points, for an operator that has its own.

        Examples
        --------
        >>> d = StencilOperator([0, 1, 2], 1)
        >>> d.update([0, 2, 4])
        >>> d @ [0, 1, 2]
        array([0.5, 0.5, 0.5])
        """
        x, points = convert.vector(nodes, "nodes"), convert.maybe_vector(at, "at")
        self._compiled = self._compiled.updated(x, points)
        self._changed(("nodes", points is None), "update", x, points)
        self._derived = {}

    def update_coefficient(self, coefficient: Values) -> None:
        """Gives an operator of `diffusion` a new coefficient. After an Error it is as it was.

        Parameters
        ----------
        coefficient : array_like
            As `diffusion` takes it.

        Examples
        --------
        >>> d = diffusion([0, 1, 2], [1, 1])
        >>> d.update_coefficient([2, 3])
        >>> d.dense()[1]
        array([ 2., -5.,  3.])
        """
        a = convert.vector(coefficient, "the coefficient")
        self._compiled = self._compiled.with_coefficient(a)
        self._changed("coefficient", "update_coefficient", a)
        self._derived = {}


@recorded
def diffusion(
    nodes: Values | Uniform,
    coefficient: Values,
    *,
    accuracy: int | None = None,
    period: Real | None = None,
) -> StencilOperator:
    """(a u')' in conservative form. It sums by parts.

    Parameters
    ----------
    nodes : array_like or Uniform
        Nodes that strictly ascend or descend.
    coefficient : array_like
        a >= 0, at the n nodes or at the n - 1 midpoints. A periodic grid has n + 1 midpoints around
        its nodes, of which the first and the last are one.
    accuracy : {2, 4, 6, 8}, optional
        That away from the ends; by default 2.
    period : float, optional
        Makes the grid periodic. The nodes leave out the repeated end.

    Returns
    -------
    StencilOperator

    Examples
    --------
    >>> diffusion([0, 1, 2], [2, 3]).dense()[1]
    array([ 2., -5.,  3.])
    """
    a = convert.vector(coefficient, "the coefficient")
    compiled = _core.diffusion(_mesh(nodes), a, stencil_options(accuracy=accuracy, period=period))
    return StencilOperator._of(compiled)


class CompactOperator(AxisOperator[_core.Compact]):
    """A compact (Pade) derivative: g solves the banded system A g = B f.

    Parameters
    ----------
    nodes : array_like or Uniform
        Nodes that strictly ascend or descend.
    order : int
        The order of the derivative.
    width, accuracy : int, optional
        The odd number of nodes in a row of B, or the order of accuracy to reach.
    coupling : int
        The coupled neighbours on each side. 1 makes A tridiagonal.
    period : float, optional
        Makes the grid periodic. The nodes leave out the repeated end.
    closure_width, closure_coupling : int, optional
        The same as width and coupling, for rows near the ends.
    closure : {"one-sided", "sbp"}
        The latter gives a first derivative that is stable for advection.

    Examples
    --------
    >>> (CompactOperator(range(6), 1, accuracy=4) @ [1, 8, 27, 64, 125, 216]).round(9)
    array([  3.,  12.,  27.,  48.,  75., 108.])
    """

    @recorded
    def __init__(
        self,
        nodes: Values | Uniform,
        order: int,
        *,
        width: int | None = None,
        accuracy: int | None = None,
        coupling: int = 1,
        period: Real | None = None,
        closure_width: int | None = None,
        closure_coupling: int = 0,
        closure: Closure = "one-sided",
    ) -> None:
        options = _core.CompactOptions(
            convert.maybe_integer(width, "the width"),
            convert.maybe_integer(accuracy, "the accuracy"),
            convert.integer(coupling, "the coupling"),
            convert.maybe_scalar(period, "the period"),
            convert.maybe_integer(closure_width, "closure_width"),
            convert.integer(closure_coupling, "closure_coupling"),
            convert.choice(closure, "the closure"),
        )
        super().__init__(_core.Compact(_mesh(nodes), convert.integer(order, "the order"), options))

    def left(self) -> Sparse:
        """A, whose diagonal is 1.

        Returns
        -------
        scipy.sparse.csr_array

        Examples
        --------
        >>> CompactOperator(Uniform(5), 1, accuracy=4, period=5).left().toarray()[2]
        array([0.  , 0.25, 1.  , 0.25, 0.  ])
        """
        return _sparse.from_rows(self._compiled.left(), self.shape[0])

    def right(self) -> Sparse:
        """B.

        Returns
        -------
        scipy.sparse.csr_array

        Examples
        --------
        >>> CompactOperator(Uniform(5), 1, accuracy=4, period=5).right().toarray()[2]
        array([ 0.  , -0.75,  0.  ,  0.75,  0.  ])
        """
        return _sparse.from_rows(self._compiled.right(), self.shape[1])


class DenseOperator(AxisOperator[_core.Dense]):
    """`diffmat` with the same arguments, as an operator along any axis of an array.

    Parameters
    ----------
    nodes : array_like
        Distinct nodes, in any order.
    order : int
        The order of the derivative.
    at : array_like, optional
        One evaluation point for each row; by default the nodes.
    method : str
        One of `METHODS`.
    rounding : {"standard", "correct"}
        The latter makes each weight the double nearest the exact one.

    Examples
    --------
    >>> DenseOperator([0, 1, 2], 2) @ [0, 1, 4]
    array([2., 2., 2.])
    """

    @recorded
    def __init__(
        self,
        nodes: Values,
        order: int,
        *,
        at: Values | None = None,
        method: str = DEFAULT_METHOD,
        rounding: Rounding = "standard",
    ) -> None:
        x, points = convert.vector(nodes, "nodes"), convert.maybe_vector(at, "at")
        m = convert.integer(order, "the order")
        super().__init__(_core.Dense(x, m, points, *route(method, rounding)))

    @classmethod
    @recorded
    def from_matrix(cls, matrix: Matrix, *, order: int = 0, accuracy: int = 0) -> DenseOperator:
        """Holds a copy of any real matrix.

        Parameters
        ----------
        matrix : array_like or sparse array
            One row for each point, and one column for each node.
        order, accuracy : int
            What the operator reports; they change nothing else.

        Returns
        -------
        DenseOperator

        Examples
        --------
        >>> DenseOperator.from_matrix([[1, 2], [3, 4]]) @ [1, 1]
        array([3., 7.])
        """
        stated = convert.integer(order, "the order"), convert.integer(accuracy, "the accuracy")
        return cls._of(_core.Dense(real_columns(matrix), *stated))

    def dense(self) -> Array:
        """A copy of the matrix.

        Returns
        -------
        ndarray

        Examples
        --------
        >>> DenseOperator([0, 1], 1).dense()[0]
        array([-1.,  1.])
        """
        return self._compiled.entries().reshape(self.shape, order="F")


def real_columns(matrix: Any) -> Array:
    """A real matrix, stored by columns."""
    entries = matrix.dense() if isinstance(matrix, AxisOperator) else _sparse.dense(matrix)
    if entries.size == 0:
        raise Error("the matrix is empty; give it a row and a column", "shape_mismatch")
    return np.asfortranarray(convert.cast(entries, "the matrix"))
