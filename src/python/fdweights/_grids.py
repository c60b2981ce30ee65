"""Named grids. Every grid ascends, and each node is the double nearest the true one."""

from . import _convert as convert
from . import _core
from ._convert import Array, Interval


def grid(name: str, points: int, interval: Interval | None = None, *, exact: bool = False) -> Array:
    """The nodes of a grid, such as "chebyshev" or "legendre-lobatto".

    With `exact` they are Fractions, which equispaced and sinc have, and fourier on an interval.
    """
    nodes = _core.exact_grid_nodes if exact else _core.grid_nodes
    ends = convert.ends(interval, convert.EXACT if exact else convert.DOUBLE)
    return nodes(convert.choice(name, "the grid"), convert.count(points, "points"), ends)


def chebyshev(points: int, interval: Interval | None = None) -> Array:
    """The extrema of a Chebyshev polynomial, ends included. The default interval is (-1, 1)."""
    return grid("chebyshev", points, interval)


def chebyshev_gauss(points: int, interval: Interval | None = None) -> Array:
    """The roots of a Chebyshev polynomial. The default interval is (-1, 1)."""
    return grid("chebyshev-gauss", points, interval)


def legendre(points: int, interval: Interval | None = None) -> Array:
    """The roots of a Legendre polynomial. The default interval is (-1, 1)."""
    return grid("legendre", points, interval)


def legendre_lobatto(points: int, interval: Interval | None = None) -> Array:
    """The Gauss-Lobatto nodes, which include both ends. The default interval is (-1, 1)."""
    return grid("legendre-lobatto", points, interval)


def legendre_radau(points: int, interval: Interval | None = None) -> Array:
    """The Gauss-Radau nodes that include the lower end. The default interval is (-1, 1)."""
    return grid("legendre-radau", points, interval)


def equispaced(points: int, interval: Interval | None = None, *, exact: bool = False) -> Array:
    """Evenly spaced nodes, ends included. The default interval is (-1, 1)."""
    return grid("equispaced", points, interval, exact=exact)


def fourier(points: int, interval: Interval | None = None) -> Array:
    """Evenly spaced nodes without the upper end. The default interval is (0, 2 pi)."""
    return grid("fourier", points, interval)


def hermite(points: int) -> Array:
    """The roots of a Hermite polynomial."""
    return grid("hermite", points)


def laguerre(points: int) -> Array:
    """Zero, and the roots of the Laguerre polynomial of degree points - 1."""
    return grid("laguerre", points)
