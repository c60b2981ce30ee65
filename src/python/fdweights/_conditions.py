"""Boundary conditions, and the axes at whose ends they hold.

A coefficient or a right-hand side is real or complex. It is one number, or an array that has the
shape of the face or of the whole grid. Derivatives are along the axis at both ends, not along the
normal.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from . import _convert as convert
from . import _core
from ._convert import Array, Number, Real, Values
from ._errors import Error
from ._operators import AxisOperator, Uniform, stencil_options
from ._stored import Stored, recorded

FaceValues: TypeAlias = Values | Number


@dataclass(frozen=True, eq=False)
class Equation:
    coefficients: tuple[Array, ...]
    values: Array
    position: float | None = None


@dataclass(frozen=True, eq=False)
class Condition:
    """What holds at one end of an axis. `one & other` is both.

    Attributes
    ----------
    equations : tuple
        Each takes over one node, counting inwards from the end.

    Examples
    --------
    >>> import fdweights as fdw
    >>> len((fdw.dirichlet(1) & fdw.neumann(0)).equations)
    2
    """

    equations: tuple[Equation, ...] = ()

    def at(self, position: Real) -> Condition:
        """The same at a wall that is not on the end node. It needs an Axis.

        Parameters
        ----------
        position : float
            Among the nodes, or up to four gaps beyond them.

        Returns
        -------
        Condition

        Examples
        --------
        >>> import fdweights as fdw
        >>> fdw.Boundary(fdw.Axis([1, 2]), fdw.dirichlet().at(0), None).extend([6])
        array([3., 6.])
        """
        wall = convert.scalar(position, "the position")
        return Condition(tuple(replace(each, position=wall) for each in self.equations))

    def __and__(self, other: Condition) -> Condition:
        if not isinstance(other, Condition):
            return NotImplemented
        return Condition(self.equations + other.equations)


def face_values(values: FaceValues) -> Array:
    name = "a condition's value"
    given = convert.array(values, name)
    return convert.cast(given, name, convert.widened(convert.DOUBLE, given)).copy()


def equation(coefficients: Iterable[FaceValues], values: FaceValues = 0) -> Condition:
    """The condition a0 u + a1 u' + a2 u'' + ... = values.

    Parameters
    ----------
    coefficients : list
        a0, a1, a2, ..., each a number or an array as the values are.
    values : number or array
        One value, or an array with the shape of the face or of the grid.

    Returns
    -------
    Condition

    Examples
    --------
    >>> import fdweights as fdw
    >>> axis = fdw.Axis(range(5))
    >>> fdw.Boundary(axis, fdw.equation([0, 0, 1], 2), None).extend([4, 9, 16, 25]).round(9)
    array([ 1.,  4.,  9., 16., 25.])
    """
    if not isinstance(coefficients, Iterable):
        raise Error("the coefficients are not a list; give one for each order from 0")
    return Condition((Equation(tuple(map(face_values, coefficients)), face_values(values)),))


def robin(a: FaceValues, b: FaceValues, values: FaceValues = 0) -> Condition:
    """The condition a u + b u' = values.

    Parameters
    ----------
    a, b, values : number or array
        One value, or an array with the shape of the face or of the grid.

    Returns
    -------
    Condition

    Examples
    --------
    >>> import fdweights as fdw
    >>> axis = fdw.Axis(range(5))
    >>> fdw.Boundary(axis, fdw.robin(1, 2, 3), None).extend([2, 3, 4, 5]).round(9)
    array([1., 2., 3., 4., 5.])
    """
    return equation([a, b], values)


def dirichlet(values: FaceValues = 0) -> Condition:
    """The condition u = values.

    Parameters
    ----------
    values : number or array
        One value, or an array with the shape of the face or of the grid.

    Returns
    -------
    Condition

    Examples
    --------
    >>> import fdweights as fdw
    >>> fdw.Boundary(3, fdw.dirichlet(7), None).extend([1, 2])
    array([7., 1., 2.])
    """
    return equation([1], values)


def neumann(slopes: FaceValues = 0) -> Condition:
    """The condition u' = slopes, along the axis and not along the normal.

    Parameters
    ----------
    slopes : number or array
        One value, or an array with the shape of the face or of the grid.

    Returns
    -------
    Condition

    Examples
    --------
    >>> import fdweights as fdw
    >>> axis = fdw.Axis(range(5))
    >>> fdw.Boundary(axis, fdw.neumann(1), None).extend([2, 3, 4, 5]).round(9)
    array([1., 2., 3., 4., 5.])
    """
    return equation([0, 1], slopes)


def clamped(values: FaceValues = 0, slopes: FaceValues = 0) -> Condition:
    """The two conditions u = values and u' = slopes.

    Parameters
    ----------
    values, slopes : number or array
        One value, or an array with the shape of the face or of the grid.

    Returns
    -------
    Condition

    Examples
    --------
    >>> import fdweights as fdw
    >>> axis = fdw.Axis(range(5))
    >>> fdw.Boundary(axis, fdw.clamped(1, 2), None).extend([9, 16, 25]).round(9)
    array([ 1.,  4.,  9., 16., 25.])
    """
    return dirichlet(values) & neumann(slopes)


def simply_supported(values: FaceValues = 0, moments: FaceValues = 0) -> Condition:
    """The two conditions u = values and u'' = moments.

    Parameters
    ----------
    values, moments : number or array
        One value, or an array with the shape of the face or of the grid.

    Returns
    -------
    Condition

    Examples
    --------
    >>> import fdweights as fdw
    >>> axis = fdw.Axis(range(5))
    >>> fdw.Boundary(axis, fdw.simply_supported(1, 2), None).extend([9, 16, 25]).round(9)
    array([ 1.,  4.,  9., 16., 25.])
    """
    return dirichlet(values) & equation([0, 0, 1], moments)


def free_end(moments: FaceValues = 0, shears: FaceValues = 0) -> Condition:
    """The two conditions u'' = moments and u''' = shears.

    Parameters
    ----------
    moments, shears : number or array
        One value, or an array with the shape of the face or of the grid.

    Returns
    -------
    Condition

    Examples
    --------
    >>> import fdweights as fdw
    >>> axis = fdw.Axis(range(5))
    >>> fdw.Boundary(axis, fdw.free_end(2), None).extend([9, 16, 25]).round(9)
    array([ 1.,  4.,  9., 16., 25.])
    """
    return equation([0, 0, 1], moments) & equation([0, 0, 0, 1], shears)


class Axis(Stored):
    """The nodes of one axis, and how its conditions take derivatives.

    With nodes alone, that is by the polynomial through all of them, as in `diffmat`.

    Parameters
    ----------
    nodes : array_like or Uniform
        Those of the axis, in the order of the data.
    compact : operator, optional
        A compact, stencil or dense operator, which gives the derivative of its own order. Stencils
        of its accuracy give the others.
    **stencil
        Options of `StencilOperator`, such as `accuracy=4`: the end rows of those operators serve.

    Examples
    --------
    >>> import fdweights as fdw
    >>> len(fdw.Axis(range(11), accuracy=4, closure="sbp"))
    11
    """

    @recorded
    def __init__(
        self, nodes: Values | Uniform, compact: AxisOperator[Any] | None = None, **stencil: Any
    ) -> None:
        if isinstance(nodes, Uniform):
            steps = np.arange(convert.count(nodes.points, "points"))
            nodes = steps * convert.scalar(nodes.spacing, "the spacing")
        x = convert.vector(nodes, "nodes")
        if compact is None:
            self._axis = _core.Axis(x, stencil_options(**stencil)) if stencil else _core.Axis(x)
        elif isinstance(compact, AxisOperator) and not stencil:
            self._axis = _core.Axis(x, compact._compiled)
        else:
            raise Error(
                "after the nodes give either a CompactOperator, another kind, or stencil options"
            )

    def __len__(self) -> int:
        return self._axis.size
