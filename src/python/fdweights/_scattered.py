"""Weights and sparse matrices on any nodes, in one to three dimensions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from . import _convert as convert
from . import _core, _sparse
from ._convert import DOUBLE, EXACT, Array, Values
from ._errors import Error
from ._sparse import Sparse
from ._stored import Stored, recorded

Derivative: TypeAlias = str | Sequence[int]
Points: TypeAlias = Values | Sequence[Values]


def _partials(derivative: Derivative) -> _core.Partials:
    if isinstance(derivative, str):
        return _core.Partials(derivative.encode(errors="replace").decode())
    return _core.Partials.of_orders(convert.integers(derivative, "the derivative"))


def _rows(points: Points, name: str, dtype: np.dtype[Any], flat: int = 1) -> tuple[Array, int]:
    """The coordinates, and how many a point has. A flat list is one point unless `flat` is 1."""
    given = convert.cast(points, name, dtype)
    if given.ndim < 2:
        given = given.reshape((-1, 1) if flat == 1 else (1, -1))
    if given.ndim != 2 or given.shape[1] == 0:
        message = f"{name} has the shape {given.shape}; give one row for each point"
        raise Error(message, "shape_mismatch")
    return given.ravel(), given.shape[1]


def _point(at: Values | None, dtype: np.dtype[Any]) -> Array:
    given = convert.cast([] if at is None else at, "at", dtype)
    return convert.vector(np.atleast_1d(given), "at", dtype)


def scattered_weights(
    points: Points,
    derivative: Derivative,
    *,
    at: Values | None = None,
    degree: int | None = None,
    fit: str | None = None,
    exact: bool | None = None,
) -> Array:
    """The weights of one stencil, on all the nodes given.

    Parameters
    ----------
    points : array_like, shape (n, d)
        A row for each of up to 1000 nodes, with 1 to 3 coordinates.
    derivative : str or sequence of int
        A sum such as "xx + 1/2*yy", or the order along each axis. "1" interpolates.
    at : array_like, shape (d,), optional
        Where the derivative is wanted. The origin by default.
    degree : int, optional
        The weights are exact for polynomials of this total degree. By default it is one more than
        the order, and at least 2.
    fit : {"spline", "least_squares"}, optional
        The polyharmonic spline by default, but least squares in fractions.
    exact : bool, optional
        Whether to work in fractions. By default, if the nodes hold a Fraction.

    Returns
    -------
    ndarray, shape (n,)
        Doubles or Fractions, in the order of the nodes.

    Raises
    ------
    Error
        If the nodes cannot give the derivative to that degree. It names the degree that they do.

    Examples
    --------
    >>> star = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)]
    >>> scattered_weights(star, "xx + yy").tolist()
    [-4.0, 1.0, 1.0, 1.0, 1.0]
    >>> print(*scattered_weights(star, "x", exact=True))
    0 1/2 -1/2 0 0
    """
    dtype = convert.arithmetic(exact, points, "points")
    if fit is None:
        fit = "least_squares" if dtype == EXACT else "spline"
    return _core.scattered_weights(
        _rows(points, "points", dtype),
        _partials(derivative),
        _point(at, dtype),
        convert.maybe_integer(degree, "the degree"),
        convert.choice(fit, "the fit"),
    )


def scattered_degree(
    points: Points, weights: Values, derivative: Derivative, *, at: Values | None = None
) -> int:
    """The highest degree to which a formula is exact. Symmetry can give more than was asked for.

    Parameters
    ----------
    points : array_like, shape (n, d)
        A row for each node.
    weights : array_like, shape (n,)
        Fractions are judged exactly, and doubles to within rounding.
    derivative : str or sequence of int
        What the formula stands for, as in `scattered_weights`.
    at : array_like, shape (d,), optional
        Where it stands for that. The origin by default.

    Returns
    -------
    int
        From -1, if even constants fail, up to 40.

    Examples
    --------
    >>> star = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)]
    >>> scattered_degree(star, [-4, 1, 1, 1, 1], "xx + yy")
    3
    """
    dtype = convert.arithmetic(None, weights, "the weights")
    return _core.scattered_degree(
        _rows(points, "points", dtype),
        convert.vector(weights, "the weights", dtype),
        _partials(derivative),
        _point(at, dtype),
    )


class Cloud(Stored):
    """Sparse differentiation matrices on any nodes. Each row uses the nodes nearest its point.

    Parameters
    ----------
    points : array_like, shape (n, d)
        A row for each of up to ten million distinct nodes, with 1 to 3 coordinates. It is copied.
    degree : int, optional
        Every row is exact for polynomials of this total degree. By default it is one more than the
        derivative's order, and at least 2.
    width : int, optional
        The nodes in every stencil. By default a stencil has twice as many as there are monomials
        of the degree, and takes more where those cannot serve.
    fit : {"spline", "least_squares"}
        The polyharmonic spline for differential equations, or least squares for noisy data.

    Examples
    --------
    >>> points = np.random.default_rng(1).random((200, 2))
    >>> x, y = points.T
    >>> np.allclose(Cloud(points, degree=3).laplacian() @ (x**3 + y**2), 6 * x + 2)
    True
    """

    @recorded
    def __init__(
        self,
        points: Points,
        *,
        degree: int | None = None,
        width: int | None = None,
        fit: str = "spline",
    ) -> None:
        self._cloud = _core.Cloud.make(
            _rows(points, "points", DOUBLE),
            convert.maybe_integer(degree, "the degree"),
            None if width is None else convert.count(width, "the width"),
            convert.choice(fit, "the fit"),
        )

    @property
    def size(self) -> int:
        """The number of nodes."""
        return self._cloud.size()

    @property
    def dimensions(self) -> int:
        """The number of coordinates that a node has."""
        return self._cloud.dimensions()

    def __repr__(self) -> str:
        return f"<Cloud of {self.size} nodes in {self.dimensions}-D>"

    def derivative(
        self,
        derivative: Derivative,
        *,
        at: Points | None = None,
        first: int = 0,
        count: int | None = None,
    ) -> Sparse:
        """The matrix of one derivative.

        Parameters
        ----------
        derivative : str or sequence of int
            A sum such as "xx + 2*yy", or the order along each axis. "1" interpolates.
        at : array_like, shape (m, d), optional
            A row for each of these points, in place of one for each node.
        first, count : int, optional
            Only `count` rows from row `first` on, with the digits that they have in the whole.

        Returns
        -------
        scipy.sparse.csr_array
            With a column for each node.

        Raises
        ------
        Error
            If a stencil cannot give the degree. It names the node, and the degree that it can.

        Examples
        --------
        >>> points = np.random.default_rng(1).random((200, 2))
        >>> x, y = points.T
        >>> (Cloud(points).derivative("1", at=[(0.5, 0.25)]) @ (x * y)).round(12)
        array([0.125])
        """
        return self.matrices([derivative], at=at, first=first, count=count)[0]

    def laplacian(
        self, *, at: Points | None = None, first: int = 0, count: int | None = None
    ) -> Sparse:
        """The matrix of the sum of the second derivatives along all the axes.

        Parameters
        ----------
        at, first, count : optional
            The rows, as in `derivative`.

        Returns
        -------
        scipy.sparse.csr_array
            With a column for each node.

        Examples
        --------
        >>> Cloud(np.random.default_rng(1).random((200, 3))).laplacian(first=150).shape
        (50, 200)
        """
        return self._matrices([_core.Partials.laplacian(self.dimensions)], at, first, count)[0]

    def matrices(
        self,
        derivatives: Iterable[Derivative],
        *,
        at: Points | None = None,
        first: int = 0,
        count: int | None = None,
    ) -> list[Sparse]:
        """The matrices of several derivatives, which share neighbours and factorisations.

        Parameters
        ----------
        derivatives : iterable
            Each as in `derivative`.
        at, first, count : optional
            The rows, as in `derivative`.

        Returns
        -------
        list of scipy.sparse.csr_array
            One for each derivative, the same as `derivative` gives.

        Examples
        --------
        >>> points = np.random.default_rng(1).random((200, 2))
        >>> x, y = points.T
        >>> dx, dy = Cloud(points).matrices(["x", "y"])
        >>> np.allclose(dx @ (x * y), y) and np.allclose(dy @ (x * y), x)
        True
        """
        if isinstance(derivatives, str) or not isinstance(derivatives, Iterable):
            raise Error(f"the derivatives are {derivatives!r}; give a list, such as ['x', 'y']")
        return self._matrices([_partials(each) for each in derivatives], at, first, count)

    def _matrices(
        self, partials: list[_core.Partials], at: Points | None, first: int, count: int | None
    ) -> list[Sparse]:
        found: Any = self._cloud.matrices(
            partials,
            None if at is None else _rows(at, "at", DOUBLE, self.dimensions),
            convert.count(first, "first"),
            None if count is None else convert.count(count, "count"),
        )
        return [
            _sparse.module().csr_array(rows, shape=(rows[2].size - 1, self.size)) for rows in found
        ]
