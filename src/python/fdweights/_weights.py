"""Finite-difference weights and differentiation matrices."""

from typing import Literal, TypeAlias

from . import _convert as convert
from . import _core
from ._convert import Array, Number, Real, Values

Rounding: TypeAlias = Literal["standard", "correct"]

METHODS: tuple[str, ...] = tuple(_core.methods())
DEFAULT_METHOD: str = _core.default_method


def route(method: str, rounding: Rounding) -> tuple[str, str]:
    return convert.choice(method, "the method"), convert.choice(rounding, "the rounding")


def _nodes_for(nodes: Values, at: object, exact: bool | None) -> Array:
    if not exact and convert.are_doubles(nodes) and (at is None or type(at) is float):
        return nodes
    dtype = convert.arithmetic(exact, nodes, "nodes")
    return convert.vector(nodes, "nodes", convert.widened(dtype, nodes, at))


class Plan:
    """The work that depends on the nodes alone, kept for use at many points.

    The arguments are those of `weights`. Threads may share a plan.
    """

    def __init__(
        self,
        nodes: Values,
        *,
        method: str = DEFAULT_METHOD,
        rounding: Rounding = "standard",
        exact: bool | None = None,
    ) -> None:
        self._nodes = _nodes_for(nodes, None, exact).copy()
        self._plan = _core.plan(self._nodes, *route(method, rounding))

    def __len__(self) -> int:
        return self._nodes.size

    def weights(self, order: int, at: Number = 0.0) -> Array:
        """The weight of each node in the derivative at `at`."""
        point = convert.scalar(at, "at", self._nodes.dtype)
        return self._plan.weights(convert.integer(order, "the order"), point)

    def weights_up_to(self, order: int, at: Number = 0.0) -> Array:
        """Row k holds the weights of the k-th derivative, for k from 0 to `order`."""
        point = convert.scalar(at, "at", self._nodes.dtype)
        return self._plan.weights_up_to(convert.integer(order, "the order"), point)

    def diffmat(self, order: int, at: Values | None = None) -> Array:
        """The matrix with a row for each point of `at`, or else for each node."""
        return self._matrices(order, at, up_to=False)[0]

    def diffmat_up_to(self, order: int, at: Values | None = None) -> list[Array]:
        """Item k is the matrix of order k, for k from 0 to `order`."""
        return self._matrices(order, at, up_to=True)

    def _matrices(self, order: int, at: Values | None, up_to: bool) -> list[Array]:
        points = self._nodes if at is None else convert.vector(at, "at", self._nodes.dtype)
        return self._plan.matrices(convert.integer(order, "the order"), points, up_to)


def weights(
    nodes: Values,
    order: int,
    *,
    at: Number = 0.0,
    method: str = DEFAULT_METHOD,
    rounding: Rounding = "standard",
    exact: bool | None = None,
) -> Array:
    """The w for which `w @ f(nodes)` approximates the derivative of f at `at`.

    Order 0 interpolates. The nodes are distinct, in any order, and may be complex. `method` is one
    of `METHODS`. With `rounding="correct"` each weight is the double nearest the exact one. The
    weights are Fractions if `exact` is true, or if it is left out and any node is a Fraction.

    >>> weights([-1, 0, 1], 2)
    array([ 1., -2.,  1.])
    """
    x = _nodes_for(nodes, at, exact)
    point = convert.scalar(at, "at", x.dtype)
    return _core.weights(x, convert.integer(order, "the order"), point, *route(method, rounding))


def weights_up_to(
    nodes: Values,
    order: int,
    *,
    at: Number = 0.0,
    method: str = DEFAULT_METHOD,
    rounding: Rounding = "standard",
    exact: bool | None = None,
) -> Array:
    """Row k holds `weights(nodes, k)`, for k from 0 to `order`."""
    plan = Plan(_nodes_for(nodes, at, exact), method=method, rounding=rounding)
    return plan.weights_up_to(order, at)


def diffmat(
    nodes: Values,
    order: int,
    *,
    at: Values | None = None,
    method: str = DEFAULT_METHOD,
    rounding: Rounding = "standard",
    exact: bool | None = None,
) -> Array:
    """The D for which `D @ f(nodes)` approximates the derivative of f at `at`, or at the nodes.

    The options are those of `weights`. The matrix is stored by columns.

    >>> diffmat([0, 1], 1).tolist()
    [[-1.0, 1.0], [-1.0, 1.0]]
    """
    return Plan(_nodes_for(nodes, at, exact), method=method, rounding=rounding).diffmat(order, at)


def diffmat_up_to(
    nodes: Values,
    order: int,
    *,
    at: Values | None = None,
    method: str = DEFAULT_METHOD,
    rounding: Rounding = "standard",
    exact: bool | None = None,
) -> list[Array]:
    """Item k is `diffmat(nodes, k)`, for k from 0 to `order`."""
    plan = Plan(_nodes_for(nodes, at, exact), method=method, rounding=rounding)
    return plan.diffmat_up_to(order, at)


def fourier_diffmat(
    points: int,
    order: int,
    *,
    period: Real | None = None,
    at: Values | None = None,
    origin: Real = 0,
    rounding: Rounding = "standard",
) -> Array:
    """The matrix that differentiates the trigonometric interpolant of periodic samples.

    Node j lies at `origin + j * period / points`. The default period is 2 pi.
    """
    return _core.fourier_diffmat(
        convert.count(points, "points"),
        convert.integer(order, "the order"),
        convert.maybe_scalar(period, "the period"),
        convert.maybe_vector(at, "at"),
        convert.scalar(origin, "the origin"),
        convert.choice(rounding, "the rounding"),
    )
