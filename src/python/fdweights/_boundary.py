"""Boundary conditions imposed on dense and sparse matrices, in one to three dimensions.

The library is given the axes in reverse, so that its numbering of the nodes is that of `ravel()`.
"""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _convert as convert
from . import _core, _layout, _sparse
from ._conditions import Axis, Condition, FaceValues, face_values
from ._convert import Array, Number, Real, Values
from ._errors import Error
from ._grid_operator import GridOperator
from ._layout import Shape
from ._operators import AxisOperator, CompactOperator, StencilOperator
from ._sparse import Matrix, Sparse

AxisLike: TypeAlias = Axis | int | AxisOperator[Any] | Matrix
Operator: TypeAlias = AxisOperator[Any] | GridOperator | Matrix


@dataclass
class SolveReport:
    """What `Boundary.solve` found out.

    error: an estimate of the largest error due to rounding, over the largest |u|.
    defect: with a `mean`, the constant taken from f to make the data fit exactly.
    """

    error: float = 0.0
    defect: complex = 0j


@dataclass(frozen=True)
class Factors:
    """A matrix that `Boundary.factor` has made ready for many solves."""

    _compiled: _core.Factors
    _is_complex: bool


def _derivatives(axis: AxisLike, conditions: bool) -> tuple[int, Any]:
    """The number of nodes, and what the library takes the conditions' derivatives from."""
    if isinstance(axis, Axis):
        return len(axis), axis._axis
    if isinstance(axis, int | np.integer):
        nodes = convert.count(axis, "the number of nodes")
        return nodes, nodes
    if isinstance(axis, CompactOperator):
        return axis.shape[0], _core.Axis(axis._compiled)
    if not isinstance(axis, AxisOperator) and not _sparse.is_sparse(axis):
        if convert.array(axis, "the axis").ndim == 1:
            raise Error("nodes alone do not say how to differentiate; give Axis(nodes, ...)")
    d = axis if isinstance(axis, AxisOperator) else _sparse.checked(axis)
    rows, columns = d.shape
    if rows != columns or rows == 0:
        raise Error(
            f"the first derivative is {rows} x {columns}; give the square one", "shape_mismatch"
        )
    if isinstance(d, StencilOperator):
        return rows, d._compiled if conditions else rows
    if isinstance(d, AxisOperator) and d.order > 1:
        raise Error(f"the operator has order {d.order}; give the first derivative, or an Axis")
    matrix = d.sparse() if isinstance(d, AxisOperator) else d
    slopes = convert.cast(matrix[[0, rows - 1]].toarray(), "the first derivative")
    return rows, (slopes[0], slopes[1])


def _as_ends(given: object) -> tuple[AxisLike, Condition, Condition]:
    if isinstance(given, tuple | list) and len(given) == 3:
        first, last = (Condition() if end is None else end for end in given[1:])
        if isinstance(first, Condition) and isinstance(last, Condition):
            return given[0], first, last
    raise Error("give each axis as (axis, first, last), with a Condition or None at each end")


class Boundary:
    """The conditions on a grid: `Boundary(axis, first, last)`, or a list of up to three triples.

    An axis is an `Axis`; or the first derivative, as an operator or a matrix; or just the number of
    nodes, if no condition holds a derivative. An end without a condition is None.

    Each equation of a condition takes over one node, counting inwards from its end, and the rest
    are the interior. Matrices act on `u.ravel()`. Where faces meet, the earlier axis's condition
    holds. Methods give a dense matrix for a dense one, and otherwise a sparse one.
    """

    def __init__(
        self,
        axes: AxisLike | Sequence[tuple[Any, Condition | None, Condition | None]],
        first: Condition | None = None,
        last: Condition | None = None,
    ) -> None:
        several = isinstance(axes, list | tuple) and first is None and last is None
        listed: Any = axes if several else [(axes, first, last)]
        ends = [_as_ends(each) for each in listed]
        found = [_derivatives(axis, bool(a.equations or b.equations)) for axis, a, b in ends]
        self._shape = tuple(nodes for nodes, _ in found)
        self._size = math.prod(self._shape)
        equations = [each for _, a, b in ends for each in (a & b).equations]
        self._complex_rows = any(c.imag.any() for each in equations for c in each.coefficients)
        self._complex_values = {
            (k, end, index): np.iscomplexobj(each.values)
            for k, (_, a, b) in enumerate(ends)
            for end, condition in (("first", a), ("last", b))
            for index, each in enumerate(condition.equations)
        }
        compiled = [
            _core.Ends(found[k][1], self._condition(k, a), self._condition(k, b))
            for k, (_, a, b) in enumerate(ends)
        ]
        with self._axes_renumbered():
            self._constraints = _core.Constraints(compiled[::-1])
        self._interior = self._constraints.interior().astype(np.intp)

    @property
    def shape(self) -> Shape:
        """The number of nodes on each axis."""
        return self._shape

    def interior(self) -> Array:
        """The indices of the interior nodes in `u.ravel()`, ascending."""
        return self._interior.copy()

    def set_values(
        self, axis: int, end: Literal["first", "last"], values: FaceValues, equation: int = 0
    ) -> None:
        """A new right-hand side for one equation at one end. Factors made before stay valid."""
        if convert.choice(end, "the end") not in ("first", "last"):
            raise Error(f"unknown end {end!r}; choose from first, last")
        axis = convert.axis_index(axis, len(self._shape))
        given, index = face_values(values), convert.count(equation, "the equation")
        on_face = self._on_face(axis, given)
        with self._axes_renumbered():
            self._constraints = self._constraints.with_values(
                len(self._shape) - 1 - axis, end == "last", on_face, index
            )
        self._complex_values[axis, end, index] = np.iscomplexobj(given)

    def factor(self, a: Operator) -> Factors:
        """Makes a matrix or an operator ready for many solves."""
        matrix = self._matrix(a)
        # An operator, unlike a matrix, is known to take constants to zero.
        derivative = isinstance(a, StencilOperator) and a.order > 0
        compiled = self._constraints.factor(_sparse.to_rows(matrix), derivative)
        return Factors(compiled, matrix.dtype.kind == "c")

    def solve(
        self,
        a: Operator | Factors,
        f: Values,
        *,
        mean: Number | None = None,
        tolerance: Real | None = None,
        imbalance: Real | None = None,
        report: SolveReport | None = None,
    ) -> Array:
        """The u that meets the conditions and a u = f. It has the shape of f, flat or not.

        mean: fixes the free constant of a problem that has one, as the mean of u's entries.
        tolerance: refuses a solution whose estimated error is larger. The default is 0.1.
        imbalance: with a mean, the fraction by which sources and fluxes may fail to balance.
        report: is filled in.
        """
        if not isinstance(report, SolveReport | None):
            raise Error(f"report is {report!r}; give a SolveReport() to be filled in")
        given = self._node_values(f)
        factors = a if isinstance(a, Factors) else self.factor(a)
        dtype = convert.widened(self._arithmetic(given, factors._is_complex), mean)
        u, error, defect = self._constraints.solve(
            convert.vector(given.ravel(), "f", dtype),
            factors._compiled,
            convert.maybe_scalar(mean, "the mean", complex),
            convert.maybe_scalar(tolerance, "the tolerance"),
            convert.maybe_scalar(imbalance, "the imbalance"),
        )
        if report is not None:
            report.error, report.defect = error, defect
        return _in_precision_of(given, u).reshape(given.shape)

    def replace_rows(self, a: Operator, f: Values) -> tuple[Any, Array]:
        """A new a and f, in which the boundary nodes' rows are the conditions."""
        matrix, c = self._matrix(a), self._constraints
        c.require_replaceable(_sparse.to_rows(matrix.astype(self._arithmetic(matrix.data))))
        rows = c.equations_complex() if self._complex_rows else c.equations()
        pick = self.restriction()
        replaced = pick.T @ (pick @ matrix) + _sparse.from_rows(rows, self._size)
        return _like(a, replaced), self.replace_values(f)

    def replace_values(self, f: Values) -> Array:
        """The f of `replace_rows` alone, for a matrix that is used again."""
        given = self._node_values(f)
        result = given.astype(self._arithmetic(given), order="C")
        self._constraints.replace_values(result)
        return _in_precision_of(given, result)

    def eliminate(self, a: Operator) -> Any:
        """The matrix that acts on the interior values, once the others have been solved for."""
        return _like(a, self.restriction() @ (self._matrix(a) @ self.extension()))

    def forcing(self, a: Operator) -> Array:
        """What the conditions' values add to `eliminate(a) @ u[interior]`."""
        offsets = self.extend(np.zeros(self._interior.size)).ravel()
        return np.asarray(self._matrix(a) @ offsets)[self._interior]

    def extend(self, interior_values: Values) -> Array:
        """The values on the whole grid, from those at the interior nodes and the conditions."""
        given = convert.data(interior_values)
        if given.size != self._interior.size:
            raise Error(
                f"there are {given.size} values; give {self._interior.size}, one for each "
                "interior node",
                "shape_mismatch",
            )
        u = np.zeros(self._shape, self._arithmetic(given))
        u.flat[self._interior] = given.ravel()
        self._constraints.impose(u)
        return _in_precision_of(given, u)

    def impose(self, u: Array) -> None:
        """Overwrites u at the boundary nodes, so that it meets the conditions."""
        given = self._node_values(u)
        _layout.require_writeable(u, "u", given.shape, given)
        double = np.ascontiguousarray(given, convert.widened(convert.DOUBLE, given))
        self._constraints.impose(double)
        if double is not u:
            u[...] = double

    def extension(self) -> Sparse:
        """E, with a column for each interior node: `extend(v)` is `E @ v` plus `extend(0 * v)`."""
        c = self._constraints
        rows = c.extension_complex() if self._complex_rows else c.extension()
        return _sparse.from_rows(rows, self._interior.size)

    def restriction(self) -> Sparse:
        """R, which picks out the interior values: `eliminate(a)` is `R @ a @ E`."""
        rows = self._interior.size
        return _sparse.from_rows((np.ones(rows), self._interior, np.arange(rows + 1)), self._size)

    def projector(self, norm: Values) -> Sparse:
        """P, which takes u to the nearest vector that meets the conditions with zero values.

        Distance is measured by `sum(norm * abs(u) ** 2)`.
        """
        h, c = convert.vector(self._node_values(norm).ravel(), "the norm"), self._constraints
        rows = c.projector_complex(h) if self._complex_rows else c.projector(h)
        return _sparse.from_rows(rows, self._size)

    def project(self, a: Operator, norm: Values) -> Any:
        """`P @ a @ P`: the conditions imposed without harm to an energy estimate in that norm."""
        p = self.projector(norm)
        return _like(a, p @ (self._matrix(a) @ p))

    def _condition(self, axis: int, condition: Condition) -> list[Any]:
        return [
            (
                [self._on_face(axis, c) for c in each.coefficients],
                self._on_face(axis, each.values),
                each.position,
            )
            for each in condition.equations
        ]

    def _on_face(self, axis: int, values: Array) -> _core.BoundaryValues:
        face = self._shape[:axis] + self._shape[axis + 1 :]
        if values.ndim > 1 and values.shape not in (face, self._shape):
            raise Error(
                f"a condition's values have the shape {values.shape}; give one number, the shape "
                f"of the face, {face}, or that of the grid, {self._shape}",
                "shape_mismatch",
            )
        return _core.BoundaryValues(values.ravel())

    @contextmanager
    def _axes_renumbered(self) -> Iterator[None]:
        """Makes the library's messages name NumPy's axes."""
        try:
            yield
        except Error as error:
            last = len(self._shape) - 1
            message = re.sub(r"(?<=axis )\d\b", lambda k: str(last - int(k[0])), str(error))
            raise Error(message, error.code) from None

    def _node_values(self, values: Values) -> Array:
        given = convert.data(values)
        if given.shape not in (self._shape, (self._size,)):
            raise Error(
                f"the values have the shape {given.shape}; give {self._shape}, one for each node",
                "shape_mismatch",
            )
        return given

    def _matrix(self, a: Operator) -> Sparse:
        if isinstance(a, GridOperator):
            a = a.sparse(self._shape)
        matrix = _sparse.checked(a.sparse() if isinstance(a, AxisOperator) else a)
        if matrix.shape != (self._size, self._size):
            raise Error(
                f"the matrix has the shape {matrix.shape}; give it a row and a column for each of "
                f"the {self._size} nodes",
                "shape_mismatch",
            )
        return matrix

    def _arithmetic(self, values: Array, is_complex: bool = False) -> np.dtype[Any]:
        if is_complex or self._complex_rows or any(self._complex_values.values()):
            return convert.COMPLEX
        return convert.widened(convert.DOUBLE, values)


def _in_precision_of(given: Array, result: Array) -> Array:
    return convert.cast(result, "the result", convert.widened(given.dtype, result))


def _like(given: Operator, result: Any) -> Any:
    stays_sparse = isinstance(given, AxisOperator | GridOperator) or _sparse.is_sparse(given)
    return result.tocsr() if stays_sparse else result.toarray()
