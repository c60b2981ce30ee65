"""Named grids. Every grid ascends, and each node is the double nearest the true one."""

from __future__ import annotations

from . import _convert as convert
from . import _core
from ._convert import Array, Interval


def grid(name: str, points: int, interval: Interval | None = None, *, exact: bool = False) -> Array:
    """The nodes of a named grid.

    Parameters
    ----------
    name : str
        "chebyshev", "chebyshev-gauss", "legendre", "legendre-lobatto", "legendre-radau",
        "equispaced", "fourier", "sinc", "hermite" or "laguerre".
    points : int
        The number of nodes.
    interval : pair of numbers, optional
        The lower and the upper end. By default (-1, 1), but (0, 2 pi) for fourier. The hermite and
        laguerre grids take none.
    exact : bool, default False
        Whether to give Fractions, which equispaced and sinc have, and fourier on an interval.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> grid("legendre-lobatto", 3, (0, 2))
    array([0., 1., 2.])
    """
    nodes = _core.exact_grid_nodes if exact else _core.grid_nodes
    ends = convert.ends(interval, convert.EXACT if exact else convert.DOUBLE)
    return nodes(convert.choice(name, "the grid"), convert.count(points, "points"), ends)


def chebyshev(points: int, interval: Interval | None = None) -> Array:
    """The extrema of a Chebyshev polynomial, ends included.

    Parameters
    ----------
    points : int
        The number of nodes, at least 2.
    interval : pair of numbers, default (-1, 1)
        The lower and the upper end.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> chebyshev(4)
    array([-1. , -0.5,  0.5,  1. ])
    """
    return grid("chebyshev", points, interval)


def chebyshev_gauss(points: int, interval: Interval | None = None) -> Array:
    """The roots of a Chebyshev polynomial.

    Parameters
    ----------
    points : int
        The number of nodes.
    interval : pair of numbers, default (-1, 1)
        The lower and the upper end.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> chebyshev_gauss(2) ** 2
    array([0.5, 0.5])
    """
    return grid("chebyshev-gauss", points, interval)


def legendre(points: int, interval: Interval | None = None) -> Array:
    """The roots of a Legendre polynomial: the Gauss nodes.

    Parameters
    ----------
    points : int
        The number of nodes.
    interval : pair of numbers, default (-1, 1)
        The lower and the upper end.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> legendre(3) ** 2
    array([0.6, 0. , 0.6])
    """
    return grid("legendre", points, interval)


def legendre_lobatto(points: int, interval: Interval | None = None) -> Array:
    """The Gauss-Lobatto nodes, which include both ends.

    Parameters
    ----------
    points : int
        The number of nodes, at least 2.
    interval : pair of numbers, default (-1, 1)
        The lower and the upper end.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> legendre_lobatto(4) ** 2
    array([1. , 0.2, 0.2, 1. ])
    """
    return grid("legendre-lobatto", points, interval)


def legendre_radau(points: int, interval: Interval | None = None) -> Array:
    """The Gauss-Radau nodes that include the lower end.

    Parameters
    ----------
    points : int
        The number of nodes.
    interval : pair of numbers, default (-1, 1)
        The lower and the upper end.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> legendre_radau(2, (0, 3))
    array([0., 2.])
    """
    return grid("legendre-radau", points, interval)


def equispaced(points: int, interval: Interval | None = None, *, exact: bool = False) -> Array:
    """Evenly spaced nodes, ends included.

    Parameters
    ----------
    points : int
        The number of nodes, at least 2.
    interval : pair of numbers, default (-1, 1)
        The lower and the upper end.
    exact : bool, default False
        Whether to give Fractions.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> equispaced(3, (0, 1))
    array([0. , 0.5, 1. ])
    """
    return grid("equispaced", points, interval, exact=exact)


def fourier(points: int, interval: Interval | None = None) -> Array:
    """Evenly spaced nodes on one period, without its upper end.

    Parameters
    ----------
    points : int
        The number of nodes.
    interval : pair of numbers, default (0, 2 pi)
        The ends of the period.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> fourier(4, (0, 1))
    array([0.  , 0.25, 0.5 , 0.75])
    """
    return grid("fourier", points, interval)


def hermite(points: int) -> Array:
    """The roots of a Hermite polynomial, for functions that decay on the whole line.

    Parameters
    ----------
    points : int
        The number of nodes.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> hermite(3) ** 2
    array([1.5, 0. , 1.5])
    """
    return grid("hermite", points)


def laguerre(points: int) -> Array:
    """Zero, and the roots of the Laguerre polynomial of degree points - 1, for the half line.

    Parameters
    ----------
    points : int
        The number of nodes.

    Returns
    -------
    ndarray, shape (points,)
        The nodes, ascending.

    Examples
    --------
    >>> laguerre(2)
    array([0., 1.])
    """
    return grid("laguerre", points)
