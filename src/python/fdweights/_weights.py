"""Finite-difference weights and differentiation matrices."""

from __future__ import annotations

from typing import Literal, TypeAlias, cast

from . import _convert as convert
from . import _core
from ._convert import Array, Number, Real, Values
from ._stored import Recipe, Stored

Rounding: TypeAlias = Literal["standard", "correct"]

METHODS: tuple[str, ...] = tuple(_core.methods())
"""The names that `method` may have."""
DEFAULT_METHOD: str = _core.default_method


def route(method: str, rounding: Rounding) -> tuple[str, str]:
    return convert.choice(method, "the method"), convert.choice(rounding, "the rounding")


def _nodes_for(nodes: Values, at: object, exact: bool | None) -> Array:
    if not exact and convert.are_doubles(nodes) and (at is None or type(at) is float):
        return nodes
    dtype = convert.arithmetic(exact, nodes, "nodes")
    return convert.vector(nodes, "nodes", convert.widened(dtype, nodes, at))


class Plan(Stored):
    """The work that depends on the nodes alone, kept for use at many points.

    Threads may share a plan. Its `len` is the number of nodes.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct and finite, in any order. They may be complex, or Fractions.
    method : str, default "hybrid"
        The formula: one of `METHODS`.
    rounding : {"standard", "correct"}
        With "correct", each weight is the double nearest the exact one.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any node is a Fraction.

    Examples
    --------
    >>> plan = Plan([0, 1, 2])
    >>> [plan.weights(1, at).tolist() for at in (0, 2)]
    [[-1.5, 2.0, -0.5], [0.5, -2.0, 1.5]]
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
        self._recipe = Recipe(("Plan", (self._nodes,), {"method": method, "rounding": rounding}))

    def __len__(self) -> int:
        return self._nodes.size

    def weights(self, order: int, at: Number = 0.0) -> Array:
        """The weights of the derivative at one point.

        Parameters
        ----------
        order : int
            The order of the derivative, below the number of nodes. Order 0 interpolates.
        at : number, default 0
            Where the derivative is wanted, on or off the nodes.

        Returns
        -------
        ndarray, shape (n,)
            The weight of each node.

        Examples
        --------
        >>> Plan([0, 1]).weights(0, at=0.25)
        array([0.75, 0.25])
        """
        point = convert.scalar(at, "at", self._nodes.dtype)
        return self._plan.weights(convert.integer(order, "the order"), point)

    def weights_up_to(self, order: int, at: Number = 0.0) -> Array:
        """The weights of every derivative up to `order`, at one point.

        Parameters
        ----------
        order : int
            The highest order of derivative, below the number of nodes.
        at : number, default 0
            Where the derivative is wanted, on or off the nodes.

        Returns
        -------
        ndarray, shape (order + 1, n)
            Row k holds the weights of the k-th derivative.

        Examples
        --------
        >>> Plan([0, 1]).weights_up_to(1, at=0.25).tolist()
        [[0.75, 0.25], [-1.0, 1.0]]
        """
        point = convert.scalar(at, "at", self._nodes.dtype)
        return self._plan.weights_up_to(convert.integer(order, "the order"), point)

    def diffmat(self, order: int, at: Values | None = None) -> Array:
        """The matrix that takes samples at the nodes to their derivative.

        Parameters
        ----------
        order : int
            The order of the derivative, below the number of nodes. Order 0 interpolates.
        at : array_like, shape (p,), optional
            One point for each row. By default, the nodes.

        Returns
        -------
        ndarray, shape (p, n)
            A row for each point, and a column for each node.

        Examples
        --------
        >>> Plan([0, 1, 2]).diffmat(2, at=[0.5]).tolist()
        [[1.0, -2.0, 1.0]]
        """
        return self._matrices(order, at, up_to=False)[0]

    def diffmat_up_to(self, order: int, at: Values | None = None) -> list[Array]:
        """The matrices of every order up to `order`.

        Parameters
        ----------
        order : int
            The highest order of derivative, below the number of nodes.
        at : array_like, shape (p,), optional
            One point for each row. By default, the nodes.

        Returns
        -------
        list of ndarray, each of shape (p, n)
            Item k is the matrix of order k.

        Examples
        --------
        >>> values, slopes = Plan([0, 2]).diffmat_up_to(1, at=[1])
        >>> values.tolist(), slopes.tolist()
        ([[0.5, 0.5]], [[-0.5, 0.5]])
        """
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

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct and finite, in any order. They may be complex, or Fractions.
    order : int
        The order of the derivative, below the number of nodes. Order 0 interpolates.
    at : number, default 0
        Where the derivative is wanted, on or off the nodes.
    method : str, default "hybrid"
        The formula: one of `METHODS`.
    rounding : {"standard", "correct"}
        With "correct", each weight is the double nearest the exact one.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any node is a Fraction.

    Returns
    -------
    ndarray, shape (n,)
        The weight of each node.

    Raises
    ------
    Error
        If nodes repeat, are not finite or are too few, or a weight is out of range.

    Examples
    --------
    >>> weights([-1, 0, 1], 2)
    array([ 1., -2.,  1.])
    >>> weights([0, 1, 3], 1, exact=True).tolist()
    [Fraction(-4, 3), Fraction(3, 2), Fraction(-1, 6)]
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
    """The weights of every derivative up to `order`, at one point.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct and finite, in any order. They may be complex, or Fractions.
    order : int
        The highest order of derivative, below the number of nodes.
    at : number, default 0
        Where the derivative is wanted, on or off the nodes.
    method : str, default "hybrid"
        The formula: one of `METHODS`.
    rounding : {"standard", "correct"}
        With "correct", each weight is the double nearest the exact one.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any node is a Fraction.

    Returns
    -------
    ndarray, shape (order + 1, n)
        Row k holds `weights(nodes, k)`.

    Examples
    --------
    >>> weights_up_to([0, 1, 2], 2, at=0.5).tolist()
    [[0.375, 0.75, -0.125], [-1.0, 1.0, 0.0], [1.0, -2.0, 1.0]]
    """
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
    """The D for which `D @ f(nodes)` approximates the derivative of f.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct and finite, in any order. They may be complex, or Fractions.
    order : int
        The order of the derivative, below the number of nodes. Order 0 interpolates.
    at : array_like, shape (p,), optional
        One point for each row. By default, the nodes.
    method : str, default "hybrid"
        The formula: one of `METHODS`.
    rounding : {"standard", "correct"}
        With "correct", each weight is the double nearest the exact one.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any node is a Fraction.

    Returns
    -------
    ndarray, shape (p, n)
        A row for each point, and a column for each node. It is stored by columns.

    Raises
    ------
    Error
        If nodes repeat, are not finite or are too few, or a weight is out of range.

    Examples
    --------
    >>> x = chebyshev(3)
    >>> diffmat(x, 1) @ x**2
    array([-2.,  0.,  2.])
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
    """The differentiation matrices of every order up to `order`.

    Parameters
    ----------
    nodes : array_like, shape (n,)
        Distinct and finite, in any order. They may be complex, or Fractions.
    order : int
        The highest order of derivative, below the number of nodes.
    at : array_like, shape (p,), optional
        One point for each row. By default, the nodes.
    method : str, default "hybrid"
        The formula: one of `METHODS`.
    rounding : {"standard", "correct"}
        With "correct", each weight is the double nearest the exact one.
    exact : bool, optional
        Whether to work in Fractions. By default it does if any node is a Fraction.

    Returns
    -------
    list of ndarray, each of shape (p, n)
        Item k is `diffmat(nodes, k)`.

    Examples
    --------
    >>> x = chebyshev(3)
    >>> [(d @ x**2).tolist() for d in diffmat_up_to(x, 2)]
    [[1.0, 0.0, 1.0], [-2.0, 0.0, 2.0], [2.0, 2.0, 2.0]]
    """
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

    Node j lies at `origin + j * period / points`.

    Parameters
    ----------
    points : int
        The number of nodes.
    order : int
        The order of the derivative. Order 0 interpolates.
    period : float, default 2 pi
        The length after which the samples repeat.
    at : array_like, shape (p,), optional
        One point for each row. By default, the nodes.
    origin : float, default 0
        The first node.
    rounding : {"standard", "correct"}
        With "correct", each weight is the double nearest the exact one.

    Returns
    -------
    ndarray, shape (p, points)
        A row for each point, and a column for each node.

    Examples
    --------
    >>> import numpy as np
    >>> x = fourier(8)
    >>> np.allclose(fourier_diffmat(8, 1) @ np.sin(x), np.cos(x))
    True
    """
    matrix = _core.fourier_diffmat(
        convert.count(points, "points"),
        convert.integer(order, "the order"),
        convert.maybe_scalar(period, "the period"),
        convert.maybe_vector(at, "at"),
        convert.scalar(origin, "the origin"),
        convert.choice(rounding, "the rounding"),
    )
    return cast("Array", matrix)
