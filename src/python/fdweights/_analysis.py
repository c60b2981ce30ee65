"""How many digits a matrix keeps, and whether a scheme stays bounded in time."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from . import _convert as convert
from . import _core, _sparse
from ._convert import Array, Real, Values
from ._operators import AxisOperator, StencilOperator, real_columns, stencil_options
from ._sparse import Matrix
from ._weights import METHODS

TestFunction: TypeAlias = Literal["sine", "exponential", "runge", "gaussian"]


class Errors(NamedTuple):
    """Plain ratios, each for the worst row.

    row_error: a row's largest error over its largest exact weight.
    entry_error: the relative error of a weight that is not truly zero.
    derivative_error: of `D @ f`, over the true derivative's largest value.
    truncation_error: the same for the exact matrix on exact samples, which is the grid's doing.
    sampling_error: the same for the samples' rounding errors alone.
    range: "within", "overflow" or "underflow", as double held the weights or did not.
    """

    row_error: float
    entry_error: float
    derivative_error: float
    truncation_error: float
    sampling_error: float
    range: str


class Comparison(NamedTuple):
    """The errors of one method at one order."""

    order: int
    method: str
    errors: Errors


class Spectrum(NamedTuple):
    """Each eigenvalue belongs to a mode that goes as exp(eigenvalue * t).

    eigenvalues: the fastest to grow first.
    growth_rate, radius: the greatest real part, and the greatest modulus.
    max_step: the longest step at which the classical Runge-Kutta method amplifies no mode.
    resolution: the growth rate that rounding can hide.
    """

    eigenvalues: Array
    growth_rate: float
    radius: float
    max_step: float
    resolution: float

    @property
    def stable(self) -> bool:
        """Whether no mode grows."""
        return self.growth_rate <= 0


def correct_digits(error: Real) -> int:
    """The whole decimal digits that a relative error leaves, from 0 to 16."""
    return _core.correct_digits(convert.scalar(error, "the error"))


def compare(
    nodes: Values,
    orders: ArrayLike,
    *,
    methods: Iterable[str] = METHODS,
    function: TestFunction = "sine",
) -> list[Comparison]:
    """The errors of `diffmat` by each method, against exact weights, order by order."""
    listed = (
        methods if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
    )
    rows = _core.compare(
        convert.vector(nodes, "nodes"),
        convert.integers(orders, "orders"),
        [convert.choice(method, "a method") for method in listed],
        convert.choice(function, "the function"),
    )
    return [Comparison(order, method, Errors(*errors)) for order, method, errors in rows]


def audit(
    matrix: Matrix | AxisOperator[Any],
    nodes: Values,
    order: int,
    *,
    at: Values | None = None,
    banded: bool = False,
    function: TestFunction = "sine",
    period: Real | None = None,
) -> Errors:
    """The errors of a differentiation matrix from anywhere.

    `banded` takes each row for a stencil on just the nodes where it is not zero. A sparse matrix
    and a stencil operator are always taken so.
    """
    problem = (
        convert.vector(nodes, "nodes"),
        convert.integer(order, "the order"),
        convert.maybe_vector(at, "at"),
        convert.choice(function, "the function"),
        convert.maybe_scalar(period, "the period"),
    )
    given = matrix.sparse() if isinstance(matrix, StencilOperator) else matrix
    if not _sparse.is_sparse(given):
        return Errors(*_core.audit(real_columns(given), *problem, bool(banded)))
    rows = _sparse.checked(given)
    convert.cast(rows.data, "the matrix")
    return Errors(*_core.audit_rows(_sparse.to_rows(rows), *problem))


def spectrum(matrix: Matrix | AxisOperator[Any], time_order: int = 1) -> Spectrum:
    """That of u' = A u, or at a time order of 2 that of u'' = A u, for a real matrix A.

    The boundary conditions must be in it already, as `Boundary.eliminate` and `project` put them.
    """
    shape = getattr(matrix, "shape", ())
    if len(shape) == 2:
        _core.require_spectrum_shape(*shape)  # before a large sparse matrix is made dense
    return Spectrum(
        *_core.spectrum(real_columns(matrix), convert.integer(time_order, "time_order"))
    )


def model_spectrum(
    nodes: Values,
    equation: Literal["advection", "wave", "heat"] = "advection",
    *,
    ends: Literal["dirichlet", "neumann"] = "dirichlet",
    **stencil: Any,
) -> Spectrum:
    """That of a model equation, discretised by `StencilOperator` with the other options."""
    found = _core.model_spectrum(
        convert.vector(nodes, "nodes"),
        stencil_options(**stencil),
        convert.choice(equation, "the equation"),
        convert.choice(ends, "ends"),
    )
    return Spectrum(*found)
