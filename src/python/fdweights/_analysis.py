"""How many digits a matrix keeps, and whether a scheme stays bounded in time."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from . import _convert as convert
from . import _core, _sparse
from ._convert import Array, Real, Values
from ._errors import Error
from ._operators import AxisOperator, StencilOperator, real_columns, stencil_options
from ._sparse import Matrix
from ._waiting import interruptibly
from ._weights import METHODS

Integrator: TypeAlias = Literal["euler", "rk2", "rk3", "rk4", "leapfrog"]
TestFunction: TypeAlias = Literal["sine", "exponential", "runge", "gaussian"]


class Errors(NamedTuple):
    """Plain ratios, each for the worst row.

    Attributes
    ----------
    row_error : float
        A row's largest error over its largest exact weight.
    entry_error : float
        The relative error of a weight that is not truly zero.
    derivative_error : float
        The error of `D @ f`, over the true derivative's largest value.
    truncation_error : float
        The same for the exact matrix on exact samples, which is the grid's doing.
    sampling_error : float
        The same for the samples' rounding errors alone.
    range : {"within", "overflow", "underflow"}
        Whether double held the weights.
    """

    row_error: float
    entry_error: float
    derivative_error: float
    truncation_error: float
    sampling_error: float
    range: str


class Comparison(NamedTuple):
    """The errors of one method at one order.

    Attributes
    ----------
    order : int
        The order of the derivative.
    method : str
        One of `METHODS`.
    errors : Errors
        What it lost.
    """

    order: int
    method: str
    errors: Errors


class Spectrum(NamedTuple):
    """Each eigenvalue belongs to a mode that goes as exp(eigenvalue * t).

    Attributes
    ----------
    eigenvalues : ndarray
        The fastest to grow first.
    growth_rate, radius : float
        The greatest real part, and the greatest modulus.
    max_step : float
        The longest step at which the classical Runge-Kutta method amplifies no mode.
    resolution : float
        The growth rate that rounding can hide.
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

    @property
    def time_order(self) -> int:
        """1 for u' = A u, and 2 for u'' = A u."""
        return 1


class _WaveSpectrum(Spectrum):
    """A sixth field would break the programs that unpack five."""

    __slots__ = ()

    @property
    def time_order(self) -> int:
        return 2


def correct_digits(error: Real) -> int:
    """The whole decimal digits that a relative error leaves, from 0 to 16.

    Parameters
    ----------
    error : float
        A relative error.

    Returns
    -------
    int

    Examples
    --------
    >>> correct_digits(3e-9)
    8
    """
    return _core.correct_digits(convert.scalar(error, "the error"))


def compare(
    nodes: Values,
    orders: ArrayLike,
    *,
    methods: Iterable[str] = METHODS,
    function: TestFunction = "sine",
) -> list[Comparison]:
    """The errors of `diffmat` by each method, against exact weights, order by order.

    Parameters
    ----------
    nodes : array_like
        Distinct nodes, in any order.
    orders : int or array_like
        The orders of the derivatives.
    methods : iterable of str
        The methods to try; by default all.
    function : {"sine", "exponential", "runge", "gaussian"}
        What is differentiated for the derivative's error.

    Returns
    -------
    list of Comparison
        One for each order and method.

    Examples
    --------
    >>> [row.errors.row_error < 1e-15 for row in compare([0, 1, 3], [1, 2], methods=["hybrid"])]
    [True, True]
    """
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

    Parameters
    ----------
    matrix : array_like, sparse array or operator
        One row for each point, and one column for each node.
    nodes : array_like
        Distinct nodes, in any order.
    order : int
        The order of the derivative.
    at : array_like, optional
        The points of the rows; by default the nodes.
    banded : bool
        Takes each row for a stencil on just the nodes where it is not zero. A sparse matrix and a
        stencil operator are always taken so.
    function : {"sine", "exponential", "runge", "gaussian"}
        What is differentiated for the derivative's error.
    period : float, optional
        That of a periodic grid.

    Returns
    -------
    Errors

    Examples
    --------
    >>> audit([[-1, 1], [-1, 1.5]], [0, 1], 1).row_error
    0.5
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

    Parameters
    ----------
    matrix : array_like, sparse array or operator
        A, which is square. The boundary conditions must be in it already, as
        `Boundary.eliminate` and `project` put them.
    time_order : {1, 2}
        The order of the derivative in time.

    Returns
    -------
    Spectrum

    Examples
    --------
    >>> spectrum([[-4.0]], 2).radius
    2.0
    """
    shape = getattr(matrix, "shape", ())
    if len(shape) == 2:
        _core.require_spectrum_shape(*shape)  # before a large sparse matrix is made dense
    entries, order = real_columns(matrix), convert.integer(time_order, "time_order")
    found = interruptibly(len(entries), lambda: _core.spectrum(entries, order))
    return (_WaveSpectrum if time_order == 2 else Spectrum)(*found)


def model_spectrum(
    nodes: Values,
    equation: Literal["advection", "wave", "heat"] = "advection",
    *,
    ends: Literal["dirichlet", "neumann"] = "dirichlet",
    staggered: bool = False,
    **stencil: Any,
) -> Spectrum:
    """That of a model equation, discretised by `StencilOperator` with the other options.

    Parameters
    ----------
    nodes : array_like
        Nodes that ascend or descend.
    equation : {"advection", "wave", "heat"}
        u_t + u_x = 0, u_tt = u_xx or u_t = u_xx.
    ends : {"dirichlet", "neumann"}
        u = 0 or u_x = 0. A periodic grid has no ends.
    staggered : bool
        Takes the pair of `staggered` instead, for the wave or the heat equation.
    **stencil
        The options of `StencilOperator`.

    Returns
    -------
    Spectrum

    Examples
    --------
    >>> model_spectrum(range(40), "wave", accuracy=8, closure="sbp").stable
    True
    """
    scheme = convert.vector(nodes, "nodes"), stencil_options(**stencil)
    problem = convert.choice(equation, "the equation"), convert.choice(ends, "ends")
    if staggered:
        pair = _core.staggered(*scheme)
        found = interruptibly(len(scheme[0]), lambda: _core.pair_spectrum(*pair, *problem))
    else:
        found = interruptibly(len(scheme[0]), lambda: _core.model_spectrum(*scheme, *problem))
    return (_WaveSpectrum if equation == "wave" else Spectrum)(*found)


def max_step(spectrum: Spectrum, integrator: Integrator | Values = "rk4") -> float:
    """The time step up to which a method amplifies no mode of a spectrum.

    Parameters
    ----------
    spectrum : Spectrum
        From `spectrum` or `model_spectrum`.
    integrator : {"euler", "rk2", "rk3", "rk4", "leapfrog"} or array_like
        A method, or the coefficients of its stability polynomial from the constant term up.

    Returns
    -------
    float
        0 if every step amplifies a mode, and infinite if all eigenvalues are 0.

    Examples
    --------
    >>> max_step(spectrum([[-4.0]], 2), "leapfrog")
    1.0
    >>> round(max_step(spectrum([[-4.0]]), [1, 1, 1 / 8]), 12)
    2.0
    """
    if not isinstance(spectrum, Spectrum):
        raise Error("max_step needs a Spectrum; get one from spectrum or model_spectrum")
    modes = convert.vector(spectrum.eigenvalues, "the eigenvalues", convert.COMPLEX)
    if isinstance(integrator, str):
        name = convert.choice(integrator, "the integrator")
        return _core.max_step(modes, spectrum.time_order, name)
    return _core.polynomial_step(modes, convert.vector(integrator, "the polynomial"))
