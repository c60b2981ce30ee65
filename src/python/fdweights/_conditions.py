"""Boundary conditions, and the axes at whose ends they hold.

A coefficient or a right-hand side is real or complex. It is one number, or an array that has the
shape of the face or of the whole grid. Derivatives are along the axis at both ends, not along the
normal.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from . import _convert as convert
from . import _core
from ._convert import Array, Number, Real, Values
from ._errors import Error
from ._operators import CompactOperator, stencil_options

FaceValues: TypeAlias = Values | Number


@dataclass(frozen=True, eq=False)
class Equation:
    coefficients: tuple[Array, ...]
    values: Array
    position: float | None = None


@dataclass(frozen=True, eq=False)
class Condition:
    """What holds at one end of an axis. `one & other` is both."""

    equations: tuple[Equation, ...] = ()

    def at(self, position: Real) -> "Condition":
        """The same at a wall that is not on the end node. It needs an Axis."""
        wall = convert.scalar(position, "the position")
        return Condition(tuple(replace(each, position=wall) for each in self.equations))

    def __and__(self, other: "Condition") -> "Condition":
        if not isinstance(other, Condition):
            return NotImplemented
        return Condition(self.equations + other.equations)


def face_values(values: FaceValues) -> Array:
    name = "a condition's value"
    given = convert.array(values, name)
    return convert.cast(given, name, convert.widened(convert.DOUBLE, given)).copy()


def equation(coefficients: Iterable[FaceValues], values: FaceValues = 0) -> Condition:
    """`[a0, a1, a2, ...]` stands for a0 u + a1 u' + a2 u'' + ... = values."""
    if not isinstance(coefficients, Iterable):
        raise Error("the coefficients are not a list; give one for each order from 0")
    return Condition((Equation(tuple(map(face_values, coefficients)), face_values(values)),))


def robin(a: FaceValues, b: FaceValues, values: FaceValues = 0) -> Condition:
    """a u + b u' = values."""
    return equation([a, b], values)


def dirichlet(values: FaceValues = 0) -> Condition:
    """u = values."""
    return equation([1], values)


def neumann(slopes: FaceValues = 0) -> Condition:
    """u' = slopes."""
    return equation([0, 1], slopes)


def clamped(values: FaceValues = 0, slopes: FaceValues = 0) -> Condition:
    """u and u'."""
    return dirichlet(values) & neumann(slopes)


def simply_supported(values: FaceValues = 0, moments: FaceValues = 0) -> Condition:
    """u and u''."""
    return dirichlet(values) & equation([0, 0, 1], moments)


def free_end(moments: FaceValues = 0, shears: FaceValues = 0) -> Condition:
    """u'' and u'''."""
    return equation([0, 0, 1], moments) & equation([0, 0, 0, 1], shears)


class Axis:
    """The nodes of one axis, and how its conditions take derivatives.

    With nodes alone, that is by the polynomial through all of them, as in `diffmat`. With options
    of `StencilOperator`, such as `accuracy=4`, it is by the end rows of those operators. With a
    compact operator, it is by that for its own order, and otherwise by stencils of its accuracy.
    """

    def __init__(
        self, nodes: Values, compact: CompactOperator | None = None, **stencil: Any
    ) -> None:
        x = convert.vector(nodes, "nodes")
        if compact is None:
            self._axis = _core.Axis(x, stencil_options(**stencil)) if stencil else _core.Axis(x)
        elif isinstance(compact, CompactOperator) and not stencil:
            self._axis = _core.Axis(x, compact._compiled)
        else:
            raise Error("after the nodes give either a CompactOperator or stencil options")

    def __len__(self) -> int:
        return self._axis.size
