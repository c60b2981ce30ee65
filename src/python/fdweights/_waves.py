"""Stencils for waves: staggered, designed for a band, filtered and judged."""

from __future__ import annotations

from typing import Any, NamedTuple

from . import _convert as convert
from . import _core
from ._convert import Array, Real, Values
from ._operators import Closure, Speed, StencilOperator, Uniform, _mesh, stencil_options
from ._stored import recorded


class PointsNeeded(NamedTuple):
    """The fewest points a wavelength from which on each speed stays within a tolerance.

    Attributes
    ----------
    tolerance : float
        The speed's relative error.
    phase_points, group_points : float
        2 if every wave is within it, and infinite if not even the longest is.
    """

    tolerance: float
    phase_points: float
    group_points: float


class Judgement(NamedTuple):
    """What `judge` finds. Wavenumbers and points refer to the mean spacing of the nodes.

    Attributes
    ----------
    accuracy : int
        The true order of accuracy. At 0 or below the stencil does not converge.
    error_constant : float
        The error is about this times the derivative of order `order + accuracy`.
    points : list of PointsNeeded
        One for each tolerance.
    wavenumbers : ndarray
        Times the spacing, in even steps up to pi.
    phase_errors, group_errors : ndarray
        The relative error of each speed at those wavenumbers.
    """

    accuracy: int
    error_constant: float
    points: list[PointsNeeded]
    wavenumbers: Array
    phase_errors: Array
    group_errors: Array


class StaggeredPair(NamedTuple):
    """Two first derivatives. With "sbp" or a period, each `norm()` belongs to its operator's rows.

    Attributes
    ----------
    up : StencilOperator
        From the n nodes to the midpoints beyond them: n - 1 between walls, and n if periodic.
    down : StencilOperator
        From the midpoints back to the nodes.
    """

    up: StencilOperator
    down: StencilOperator


@recorded
def staggered(
    nodes: Values | Uniform,
    *,
    width: int | None = None,
    accuracy: int | None = None,
    period: Real | None = None,
    closure: Closure = "one-sided",
    band: Real | None = None,
    tolerance: Real | None = None,
    speed: Speed = "phase",
) -> StaggeredPair:
    """The pair of first derivatives between the nodes of a grid and its midpoints.

    Parameters
    ----------
    nodes : array_like or Uniform
        Even or smoothly stretched nodes, which ascend or descend.
    width, accuracy : int, optional
        The even number of nodes in a stencil, or its order of accuracy (by default 2).
    period : float, optional
        Makes the grid periodic. The nodes leave out the repeated end.
    closure : {"one-sided", "sbp"}
        Between walls, only "sbp" is stable in time at every accuracy. It takes 2, 4, 6 or 8.
    band, tolerance : float, optional
        Design the inner stencil as `wave_weights` does, on evenly spaced nodes. A design needs a
        `width`, beside which `accuracy` is the formal one to keep.
    speed : {"phase", "group"}
        The speed that the tolerance is for.

    Returns
    -------
    StaggeredPair

    Examples
    --------
    >>> up, down = staggered(Uniform(5), closure="sbp")
    >>> up @ [0, 1, 4, 9, 16]
    array([1., 3., 5., 7.])
    >>> down @ [1, 3, 5, 7]
    array([2., 2., 2., 2., 2.])
    """
    options = stencil_options(
        width=width,
        accuracy=accuracy,
        period=period,
        closure=closure,
        band=band,
        tolerance=tolerance,
        speed=speed,
    )
    up, down = _core.staggered(_mesh(nodes), options)
    return StaggeredPair(StencilOperator._of(up), StencilOperator._of(down))


def midpoints(nodes: Values, **options: Any) -> Array:
    """Where a staggered pair has its midpoints, which follow the stretching of the grid.

    Parameters
    ----------
    nodes : array_like
        Even or smoothly stretched nodes, which ascend or descend.
    **options
        The same as for `staggered`.

    Returns
    -------
    ndarray
        One point beyond each node, but for the last on a grid with walls.

    Examples
    --------
    >>> midpoints([1, 4, 9, 16, 25, 36], accuracy=4)
    array([ 2.25,  6.25, 12.25, 20.25, 30.25])
    """
    return _core.midpoints(convert.vector(nodes, "nodes"), stencil_options(**options))


@recorded
def filter(
    nodes: Values | Uniform,
    *,
    accuracy: int = 8,
    strength: Real = 1.0,
    period: Real | None = None,
    norm: Values | None = None,
) -> StencilOperator:
    """An operator that removes the shortest waves of a grid, and never adds energy.

    Parameters
    ----------
    nodes : array_like or Uniform
        Even or smoothly stretched nodes, which ascend or descend.
    accuracy : int
        Even, from 2 to 32. Near the ends the filter has half of it.
    strength : float
        The share of the shortest wave that one application removes, from 0 to 1.
    period : float, optional
        Makes the grid periodic. The nodes leave out the repeated end.
    norm : array_like, optional
        The `norm()` of the operator that you step with. By default it is that of an "sbp"
        `StencilOperator` at this accuracy, or at 8 above that.

    Returns
    -------
    StencilOperator

    Examples
    --------
    >>> filter(Uniform(6), accuracy=4, period=6) @ [4, 2, 4, 2, 4, 2]
    array([3., 3., 3., 3., 3., 3.])
    """
    compiled = _core.filter(
        _mesh(nodes),
        convert.integer(accuracy, "the accuracy"),
        convert.scalar(strength, "the strength"),
        convert.maybe_scalar(period, "the period"),
        convert.maybe_vector(norm, "the norm"),
    )
    return StencilOperator._of(compiled)


def wave_weights(
    nodes: Values,
    order: int,
    *,
    at: Real = 0.0,
    accuracy: int = 2,
    band: Real | None = None,
    tolerance: Real | None = None,
    speed: Speed = "phase",
) -> Array:
    """A stencil designed for a band of waves. Give `band` or `tolerance`.

    Parameters
    ----------
    nodes : array_like
        Up to 33 evenly spaced nodes, in any order.
    order : {1, 2}
        The order of the derivative.
    at : float
        Where it is wanted. With a tolerance this must be the middle of the nodes.
    accuracy : int
        The formal order of accuracy to keep, from 0.
    band : float, optional
        Least squares, up to this wavenumber times the spacing: at most pi.
    tolerance : float, optional
        The widest band in which the speed's relative error stays within this: 1e-14 to 0.1.
    speed : {"phase", "group"}
        The speed that the tolerance is for.

    Returns
    -------
    ndarray
        One weight for each node.

    Examples
    --------
    >>> wave_weights(range(-3, 4), 1, accuracy=4, band=1.1)[4:]
    array([ 0.77088238, -0.1667059 ,  0.02084314])
    """
    return _core.wave_weights(
        convert.vector(nodes, "nodes"),
        convert.integer(order, "the order"),
        convert.scalar(at, "at"),
        convert.integer(accuracy, "the accuracy"),
        convert.maybe_scalar(band, "the band"),
        convert.maybe_scalar(tolerance, "the tolerance"),
        convert.choice(speed, "the speed"),
    )


def judge(
    nodes: Values,
    weights: Values,
    order: int,
    *,
    at: Real = 0.0,
    tolerances: Values = (1e-2, 1e-3, 1e-4),
    digits: int | None = None,
) -> Judgement:
    """The true accuracy of anyone's weights, and how well they carry waves.

    Parameters
    ----------
    nodes, weights : array_like
        One weight for each of up to 256 nodes.
    order : int
        The order of the derivative, from 1.
    at : float
        Where the stencil gives it.
    tolerances : array_like
        The relative errors of speed for which to count points a wavelength.
    digits : int, optional
        The significant digits to which the weights are right. By default they are read from the
        shortest decimals that give the weights.

    Returns
    -------
    Judgement

    Examples
    --------
    >>> found = judge([-2, -1, 0, 1, 2], [0.0833, -0.6667, 0, 0.6667, -0.0833], 1)
    >>> found.accuracy, round(found.points[0].phase_points, 1)
    (4, 8.3)
    """
    given = convert.array(weights, "weights")
    if digits is None and given.dtype.char == "f":
        digits = 6  # widened to double, these would seem to have 17
    accuracy, constant, points, *curves = _core.judge(
        convert.vector(nodes, "nodes"),
        convert.vector(given, "weights"),
        convert.integer(order, "the order"),
        convert.scalar(at, "at"),
        convert.vector(tolerances, "tolerances"),
        convert.maybe_integer(digits, "digits"),
    )
    return Judgement(accuracy, constant, [PointsNeeded(*row) for row in points], *curves)
