"""Boundary conditions, as constraints that displace some of a problem's equations.

The library is given the axes in reverse, so that its numbering of the nodes is that of `ravel()`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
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
from ._operators import AxisOperator
from ._sparse import Matrix, Sparse
from ._stored import Stored, recorded
from ._waiting import interruptibly

AxisLike: TypeAlias = Axis | int | AxisOperator[Any] | Matrix
Operator: TypeAlias = AxisOperator[Any] | GridOperator | Matrix
Solver: TypeAlias = Literal["automatic", "direct", "separable", "iterative"]


@dataclass
class SolveReport:
    """What `Boundary.solve` found out.

    Attributes
    ----------
    error : float
        An estimate of the largest error due to rounding, over the largest |u|. For several
        right-hand sides, the worst.
    defect : complex
        With a `mean`, the constant taken from f to make the data fit exactly; or the largest.
    solver : str
        The solver that ran: "direct", "separable" or "iterative".
    steps : int
        How often the factors, or the preconditioner, were applied to find u; or the most.

    Examples
    --------
    >>> import fdweights as fdw
    >>> report = fdw.SolveReport()
    >>> ends = fdw.Boundary(5, fdw.dirichlet(), fdw.dirichlet(4))
    >>> u = ends.solve(fdw.StencilOperator(range(5), 2), np.zeros(5), report=report)
    >>> report.solver, report.error < 1e-13
    ('direct', True)
    """

    error: float = 0.0
    defect: complex = 0j
    solver: str = "automatic"
    steps: int = 0


@dataclass(frozen=True)
class Factors:
    """An operator that `Boundary.factor` has made ready for many solves.

    Examples
    --------
    >>> import fdweights as fdw
    >>> ends = fdw.Boundary(5, fdw.dirichlet(), fdw.dirichlet(4))
    >>> ends.factor(fdw.StencilOperator(range(5), 2)).solver
    'direct'
    """

    _compiled: _core.Factors

    @property
    def solver(self) -> str:
        """The solver that was chosen: "direct", "separable" or "iterative"."""
        return self._compiled.solver


def _derivatives(axis: AxisLike) -> tuple[int, Any]:
    """The number of nodes, and what the library takes the conditions' derivatives from."""
    if isinstance(axis, Axis):
        return len(axis), axis._axis
    if isinstance(axis, int | np.integer):
        nodes = convert.count(axis, "the number of nodes")
        return nodes, nodes
    if isinstance(axis, AxisOperator):
        return axis.shape[1], axis._compiled
    if not _sparse.is_sparse(axis) and convert.array(axis, "the axis").ndim == 1:
        raise Error("nodes alone do not say how to differentiate; give Axis(nodes, ...)")
    d = _sparse.checked(axis)
    rows, columns = d.shape
    if rows != columns:
        raise Error(
            f"the first derivative is {rows} x {columns}; give the square one", "shape_mismatch"
        )
    d.data = convert.vector(d.data, "the first derivative")
    return rows, _sparse.to_rows(d)


def _as_ends(given: object) -> tuple[AxisLike, Condition, Condition]:
    if isinstance(given, tuple | list) and len(given) == 3:
        first, last = (Condition() if end is None else end for end in given[1:])
        if isinstance(first, Condition) and isinstance(last, Condition):
            return given[0], first, last
    raise Error("give each axis as (axis, first, last), with a Condition or None at each end")


class Boundary(Stored):
    """The conditions on a grid of one to three axes.

    Each equation of a condition takes over one node, counting inwards from its end, and the rest
    are the interior. Matrices act on `u.ravel()`. Where faces meet, the earlier axis's condition
    holds. Methods give a dense matrix for a dense one, and otherwise a sparse one.

    Parameters
    ----------
    axes : axis, or list of (axis, first, last)
        An axis is an `Axis`; or the first derivative, as an operator or a matrix; or just the
        number of nodes, if no condition holds a derivative.
    first, last : Condition or None
        What holds at the ends of a lone axis.

    Examples
    --------
    >>> import fdweights as fdw
    >>> wall = fdw.dirichlet()
    >>> box = fdw.Boundary([(5, wall, wall), (4, wall, None)])
    >>> box.shape, box.interior().size
    ((5, 4), 9)
    """

    @recorded
    def __init__(
        self,
        axes: AxisLike | Sequence[tuple[Any, Condition | None, Condition | None]],
        first: Condition | None = None,
        last: Condition | None = None,
    ) -> None:
        several = isinstance(axes, list | tuple) and first is None and last is None
        listed: Any = axes if several else [(axes, first, last)]
        ends = [_as_ends(each) for each in listed]
        found = [_derivatives(axis) for axis, _, _ in ends]
        self._shape = tuple(nodes for nodes, _ in found)
        self._inner_shape = tuple(
            n - len((a & b).equations) for n, (_, a, b) in zip(self._shape, ends, strict=True)
        )
        # Values that were given as complex make results complex, whatever their imaginary parts.
        self._complex_values: dict[object, bool] = {
            (k, end, index): np.iscomplexobj(each.values)
            for k, (_, a, b) in enumerate(ends)
            for end, condition in (("first", a), ("last", b))
            for index, each in enumerate(condition.equations)
        }
        compiled = [
            _core.Ends(found[k][1], self._condition(k, a), self._condition(k, b))
            for k, (_, a, b) in enumerate(ends)
        ]
        self._compiled = _core.Boundary(compiled[::-1])

    @classmethod
    @recorded
    def rows(
        cls, nodes: Values, b: Matrix, g: FaceValues = 0, *, shape: Sequence[int] | None = None
    ) -> Boundary:
        """The general form: row k of `b @ u = g` displaces the equation of `nodes[k]`.

        Parameters
        ----------
        nodes : array of int
            Distinct indices into `u.ravel()`, in any order.
        b : matrix
            Dense or sparse, with a row for each of those and a column for every node.
        g : number or array
            One value, or one for each row.
        shape : tuple of int, optional
            That of u, which a `GridOperator` needs. By default u is flat.

        Returns
        -------
        Boundary

        Examples
        --------
        >>> import fdweights as fdw
        >>> ends = fdw.Boundary.rows([0, 4], [[1, 0, 0, 0, 0], [0, 0, 0, -1, 1]], [3, 2])
        >>> ends.solve(fdw.StencilOperator(range(5), 2), np.zeros(5))
        array([ 3.,  5.,  7.,  9., 11.])
        """
        matrix, values, self = _sparse.checked(b), face_values(g), cls.__new__(cls)
        taken = [convert.count(node, "a node") for node in convert.array(nodes, "nodes").ravel()]
        listed = [matrix.shape[1]] if shape is None else shape
        self._shape = tuple(convert.count(n, "the shape") for n in listed)
        if self._size != matrix.shape[1]:
            raise Error(
                f"b has {matrix.shape[1]} columns; give it one for each of the {self._size} nodes",
                "shape_mismatch",
            )
        self._inner_shape = (self._size - len(taken),)
        self._complex_values = {None: np.iscomplexobj(values)}
        self._compiled = _core.Boundary.rows(
            np.array(taken, np.uintp),
            _sparse.to_rows(matrix),
            _core.BoundaryValues(values.ravel()),
            _layout.library_sizes(self._shape, tuple(range(len(self._shape)))),
        )
        return self

    @property
    def shape(self) -> Shape:
        """The number of nodes on each axis."""
        return self._shape

    def interior(self) -> Array:
        """The nodes that no condition takes over.

        Returns
        -------
        array of int
            Their indices in `u.ravel()`, ascending.

        Examples
        --------
        >>> import fdweights as fdw
        >>> fdw.Boundary(4, fdw.dirichlet(), None).interior()
        array([1, 2, 3])
        """
        return self._compiled.interior().astype(np.intp)

    def set_values(
        self,
        axis: int | FaceValues,
        end: Literal["first", "last"] | None = None,
        values: FaceValues | None = None,
        equation: int = 0,
    ) -> None:
        """Gives one equation at one end a new right-hand side. Factors made before stay valid.

        For a boundary made by `rows`, call `set_values(g)`.

        Parameters
        ----------
        axis : int
            The axis at whose end the condition holds.
        end : {"first", "last"}
            Which end of it.
        values : number or array
            One value, or an array with the shape of the face or of the grid.
        equation : int
            Which of several at that end.

        Examples
        --------
        >>> import fdweights as fdw
        >>> ends = fdw.Boundary(3, fdw.dirichlet(), fdw.dirichlet())
        >>> ends.set_values(0, "last", 7)
        >>> ends.extend([1])
        array([0., 1., 7.])
        """
        if end is None and values is None:
            g = face_values(axis)
            self._compiled = self._compiled.with_values(_core.BoundaryValues(g.ravel()))
            self._complex_values[None] = np.iscomplexobj(g)
            self._changed(None, "set_values", g)
            return
        if convert.choice(end, "the end") not in ("first", "last"):
            raise Error(f"unknown end {end!r}; choose from first, last")
        if values is None:
            raise Error("the new values are missing; give them after the axis and the end")
        given_axis: Any = axis
        number = convert.axis_index(given_axis, len(self._shape))
        given, index = face_values(values), convert.count(equation, "the equation")
        self._compiled = self._compiled.with_values(
            len(self._shape) - 1 - number, end == "last", self._on_face(number, given), index
        )
        self._complex_values[number, end, index] = np.iscomplexobj(given)
        self._changed((number, end, index), "set_values", number, end, given, index)

    def factor(self, a: Operator, *, solver: Solver = "automatic") -> Factors:
        """Does the costly part of a solve once.

        Parameters
        ----------
        a : matrix or operator
            Dense or sparse, an operator along a lone axis, or a `GridOperator`.
        solver : {"automatic", "direct", "separable", "iterative"}
            By default, whichever suits the problem. One that cannot take it is refused.

        Returns
        -------
        Factors
            To be passed to `solve` in place of a.

        Examples
        --------
        >>> import fdweights as fdw
        >>> ends = fdw.Boundary(5, fdw.dirichlet(), fdw.dirichlet(4))
        >>> factors = ends.factor(fdw.StencilOperator(range(5), 2))
        >>> ends.solve(factors, np.zeros(5))
        array([0., 1., 2., 3., 4.])
        """
        chosen = convert.choice(solver, "the solver")
        compiled, equation = self._compiled, self._equation(a)[0]
        return Factors(interruptibly(self._size, lambda: compiled.factor(equation, chosen)))

    def solve(
        self,
        a: Operator | Factors,
        f: Values,
        *,
        mean: Number | None = None,
        tolerance: Real | None = None,
        imbalance: Real | None = None,
        report: SolveReport | None = None,
        solver: Solver = "automatic",
    ) -> Array:
        """Finds the u that meets the conditions and a u = f.

        Parameters
        ----------
        a : matrix, operator or Factors
            As for `factor`, or what that returned.
        f : array
            Of the grid's shape, or flat. One more axis, the last, holds several right-hand sides.
        mean : number, optional
            Fixes the free constant of a problem that has one, as the mean of u's entries.
        tolerance : float, optional
            Refuses a solution whose estimated error is larger. The default is 0.1.
        imbalance : float, optional
            With a mean, the fraction by which sources and fluxes may fail to balance.
        report : SolveReport, optional
            Is filled in.
        solver : {"automatic", "direct", "separable", "iterative"}
            By default, whichever suits the problem. One that cannot take it is refused.

        Returns
        -------
        array
            u, in the shape and the precision of f.

        Examples
        --------
        >>> import fdweights as fdw
        >>> d2, wall = fdw.StencilOperator(range(4), 2), fdw.dirichlet()
        >>> box = fdw.Boundary([(4, wall, wall), (4, wall, wall)])
        >>> box.solve(fdw.along(0, d2) + fdw.along(1, d2), np.full((4, 4), -2))[1].round(12)
        array([0., 1., 1., 0.])
        """
        if not isinstance(report, SolveReport | None):
            raise Error(f"report is {report!r}; give a SolveReport() to be filled in")
        given = convert.data(f)
        stacked = self._size_of_stack(given)
        factors = a if isinstance(a, Factors) else self.factor(a, solver=solver)
        dtype = convert.widened(self._arithmetic(given, factors._compiled.is_complex), mean)
        found = [
            self._compiled.solve(
                convert.vector(column, "f", dtype),
                factors._compiled,
                convert.maybe_scalar(mean, "the mean", complex),
                convert.maybe_scalar(tolerance, "the tolerance"),
                convert.maybe_scalar(imbalance, "the imbalance"),
                convert.choice(solver, "the solver"),
                report is not None,
            )
            for column in given.reshape(self._size, stacked).T
        ]
        solutions, errors, defects, steps = zip(*found, strict=True)
        if report is not None:
            report.error, report.defect = max(errors), max(defects, key=abs)
            report.solver, report.steps = factors.solver, max(steps)
        u = solutions[0] if stacked == 1 else np.stack(solutions, axis=-1)
        return _in_precision_of(given, u).reshape(given.shape)

    def replace_rows(self, a: Operator, f: Values) -> tuple[Any, Array]:
        """Puts the conditions into the boundary nodes' rows, for a solver of your own.

        Parameters
        ----------
        a : matrix or operator
            The equation's, as for `factor`.
        f : array
            Of the grid's shape, or flat.

        Returns
        -------
        matrix, array
            A new a and a new f.

        Examples
        --------
        >>> import fdweights as fdw
        >>> fdw.Boundary(2, fdw.dirichlet(7), None).replace_rows([[1, 2], [3, 4]], [5, 6])
        (array([[1., 0.],
               [3., 4.]]), array([7., 6.]))
        """
        held, is_complex = self._equation(a)
        rows = self._in_type("replaced_rows", is_complex)(held)
        return _like(a, _sparse.from_rows(rows, self._size)), self.replace_values(f)

    def replace_values(self, f: Values) -> Array:
        """The right-hand half of `replace_rows`, for a matrix that is used again.

        Parameters
        ----------
        f : array
            Of the grid's shape, or flat.

        Returns
        -------
        array
            A copy, with the conditions' values at the boundary nodes.

        Examples
        --------
        >>> import fdweights as fdw
        >>> fdw.Boundary(2, fdw.dirichlet(7), None).replace_values([5, 6])
        array([7., 6.])
        """
        given = self._node_values(f)
        result = given.astype(self._arithmetic(given), order="C")
        self._compiled.replace_values(result)
        return _in_precision_of(given, result)

    def eliminate(self, a: Operator) -> Any:
        """Solves the conditions for the boundary values, and substitutes them in a.

        Parameters
        ----------
        a : matrix or operator
            The equation's, as for `factor`.

        Returns
        -------
        matrix
            `R @ a @ E`, which acts on the interior values. It is rarely symmetric.

        Examples
        --------
        >>> import fdweights as fdw
        >>> ends = fdw.Boundary(4, fdw.dirichlet(), fdw.dirichlet())
        >>> ends.eliminate(fdw.StencilOperator(range(4), 2)).toarray()
        array([[-2.,  1.],
               [ 1., -2.]])
        """
        held, is_complex = self._equation(a)
        rows = self._in_type("eliminate", is_complex)(held)
        return _like(a, _sparse.from_rows(rows, self._unknowns))

    def forcing(self, a: Operator) -> Array:
        """What the conditions' values add to `eliminate(a) @ u[interior]`.

        Parameters
        ----------
        a : matrix or operator
            The equation's, as for `factor`.

        Returns
        -------
        array
            One value for each interior node.

        Examples
        --------
        >>> import fdweights as fdw
        >>> ends = fdw.Boundary(4, fdw.dirichlet(), fdw.dirichlet(7))
        >>> ends.forcing(fdw.StencilOperator(range(4), 2))
        array([0., 7.])
        """
        held, is_complex = self._equation(a)
        is_complex = is_complex or any(self._complex_values.values())
        return np.asarray(self._in_type("forcing", is_complex)(held))

    def extend(self, interior_values: Values) -> Array:
        """The values on the whole grid, from those at the interior nodes and the conditions.

        Parameters
        ----------
        interior_values : array
            Flat, or of the interior's shape. Or several as columns, as eigenvectors come.

        Returns
        -------
        array
            Of the grid's shape, with a last axis for the columns if there are several.

        Examples
        --------
        >>> import fdweights as fdw
        >>> fdw.Boundary(3, fdw.dirichlet(), None).extend([[1, 2], [3, 4]])
        array([[0., 0.],
               [1., 2.],
               [3., 4.]])
        """
        given, inside = convert.data(interior_values), self.interior()
        inner = tuple(n for n in self._inner_shape if n != 1)
        single = given.size == inside.size and given.squeeze().shape in (inner, (inside.size,))
        if not single and given.shape[:-1] not in (self._inner_shape, (inside.size,)):
            raise Error(
                f"the values have the shape {given.shape}; give {inside.size}, one for each "
                f"interior node, flat or as {self._inner_shape}, or several such columns",
                "shape_mismatch",
            )
        count = 1 if single else given.shape[-1]
        u = np.zeros((count, self._size), self._arithmetic(given))
        u[:, inside] = given.reshape(inside.size, count).T
        for each in u:
            self._compiled.impose(each)
        return _in_precision_of(given, u.T).reshape(self._shape + (() if single else (count,)))

    def impose(self, u: Array) -> None:
        """Overwrites u at the boundary nodes, so that it meets the conditions.

        Parameters
        ----------
        u : ndarray
            Of the grid's shape, or flat. In C order it is not copied.

        Examples
        --------
        >>> import fdweights as fdw
        >>> u = np.ones(3, np.float32)
        >>> fdw.Boundary(3, fdw.dirichlet(5), None).impose(u)
        >>> u
        array([5., 1., 1.], dtype=float32)
        """
        given = self._node_values(u)
        _layout.require_writeable(u, "u", given.shape, given)
        packed = np.require(given, requirements=["C", "A"])
        self._compiled.impose(packed)
        if packed is not u:
            u[...] = packed

    def extension(self) -> Sparse:
        """The matrix E of `extend`, which gives `E @ v` plus `extend(0 * v)`.

        Returns
        -------
        sparse array
            With a row for each node and a column for each interior one.

        Examples
        --------
        >>> import fdweights as fdw
        >>> fdw.Boundary(2, fdw.dirichlet(), None).extension().toarray()
        array([[0.],
               [1.]])
        """
        return _sparse.from_rows(self._in_type("extension")(), self._unknowns)

    def restriction(self) -> Sparse:
        """The matrix R, which picks out the interior nodes' equations.

        A Neumann or Robin end of an axis that sums by parts keeps its own equation, which R shares
        among its neighbours.

        Returns
        -------
        sparse array
            With a row for each interior node and a column for each node.

        Examples
        --------
        >>> import fdweights as fdw
        >>> fdw.Boundary(2, fdw.dirichlet(), None).restriction().toarray()
        array([[0., 1.]])
        """
        return _sparse.from_rows(self._compiled.restriction(), self._size)

    def projector(self, norm: Values) -> Sparse:
        """The matrix P that takes u to the nearest vector meeting the conditions with zero values.

        Parameters
        ----------
        norm : array
            Positive weights for the nodes. Distance is measured by `sum(norm * abs(u) ** 2)`.

        Returns
        -------
        sparse array

        Examples
        --------
        >>> import fdweights as fdw
        >>> fdw.Boundary(2, fdw.dirichlet(), None).projector([1, 1]).toarray()
        array([[0., 0.],
               [0., 1.]])
        """
        return _sparse.from_rows(self._in_type("projector")(self._norm(norm)), self._size)

    def project(self, a: Operator, norm: Values) -> Any:
        """Imposes the conditions without harm to an energy estimate.

        Parameters
        ----------
        a : matrix or operator
            The equation's, as for `factor`.
        norm : array
            As for `projector`.

        Returns
        -------
        matrix
            `P @ a @ P`.

        Examples
        --------
        >>> import fdweights as fdw
        >>> fdw.Boundary(2, fdw.dirichlet(), None).project([[1, 2], [3, 4]], [1, 1])
        array([[0., 0.],
               [0., 4.]])
        """
        held, is_complex = self._equation(a)
        rows = self._in_type("project", is_complex)(held, self._norm(norm))
        return _like(a, _sparse.from_rows(rows, self._size))

    @property
    def _size(self) -> int:
        return math.prod(self._shape)

    @property
    def _unknowns(self) -> int:
        return math.prod(self._inner_shape)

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

    def _node_values(self, values: Values) -> Array:
        given = convert.data(values)
        if given.shape not in (self._shape, (self._size,)):
            raise Error(
                f"the values have the shape {given.shape}; give {self._shape}, one for each node",
                "shape_mismatch",
            )
        return given

    def _size_of_stack(self, f: Array) -> int:
        """The number of right-hand sides."""
        one = (self._shape, (self._size,))
        if f.size and f.shape not in one and f.shape[:-1] in one:
            return int(f.shape[-1])
        self._node_values(f)
        return 1

    def _norm(self, norm: Values) -> Array:
        return convert.vector(self._node_values(norm).ravel(), "the norm")

    def _equation(self, a: Operator) -> tuple[_core.Equation, bool]:
        """The operator as the library holds it, and whether it is complex."""
        if isinstance(a, GridOperator):
            return _core.Equation(a._formula(self._shape)), a._is_complex
        if isinstance(a, AxisOperator):
            return _core.Equation(a._compiled), False
        matrix = _sparse.checked(a)
        if matrix.shape != (self._size, self._size):
            raise Error(
                f"the matrix has the shape {matrix.shape}; give it a row and a column for each of "
                f"the {self._size} nodes",
                "shape_mismatch",
            )
        return _core.Equation(_sparse.to_rows(matrix)), matrix.dtype.kind == "c"

    def _in_type(self, name: str, is_complex: bool = False) -> Any:
        """The library's method of that name, in its real or its complex form."""
        is_complex = is_complex or self._compiled.has_complex_coefficients
        return getattr(self._compiled, name + "_complex" * is_complex)

    def _arithmetic(self, values: Array, is_complex: bool = False) -> np.dtype[Any]:
        is_complex = is_complex or self._compiled.has_complex_coefficients
        if is_complex or any(self._complex_values.values()):
            return convert.COMPLEX
        return convert.widened(convert.DOUBLE, values)


def _in_precision_of(given: Array, result: Array) -> Array:
    return convert.cast(result, "the result", convert.widened(given.dtype, result))


def _like(given: Operator, result: Sparse) -> Any:
    stays_sparse = isinstance(given, AxisOperator | GridOperator) or _sparse.is_sparse(given)
    return result if stays_sparse else result.toarray()
