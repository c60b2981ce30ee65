"""Weights for cell averages, and WENO. n + 1 edges bound n cells."""

from __future__ import annotations

import math
import warnings
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from . import _convert as convert
from . import _core, _layout
from ._convert import Array, Real, Values
from ._errors import Error
from ._operators import StencilOperator, Uniform, _mesh, stencil_options
from ._schemes import LeadingError
from ._stored import Stored, recorded
from ._weights import Rounding

Blend: TypeAlias = Literal["z", "jiang-shu", "jiang_shu"]


class WenoTable(NamedTuple):
    """WENO on 2k - 1 cells. Stencil r holds the k cells from cell r on; call their averages u.

    Attributes
    ----------
    stencils : array of shape (k, k)
        `stencils[r] @ u` is the value that stencil r gives at the point.
    ideal : array of shape (k,)
        The weights that blend those values into the one that all the cells give.
    indicators : array of shape (k, k, k)
        `u @ indicators[r] @ u` is Jiang and Shu's smoothness indicator.
    squares : array of shape (k, k - 1, k)
        `factors @ (squares[r] @ u) ** 2` is the same indicator, and cannot round below zero.
    factors : array of shape (k - 1,)
        The positive factors of those squares.

    Examples
    --------
    >>> weno_table(range(6), 3).indicators.shape
    (3, 3, 3)
    """

    stencils: Array
    ideal: Array
    indicators: Array
    squares: Array
    factors: Array


def _edges(edges: Values, exact: bool | None) -> Array:
    return convert.vector(edges, "edges", convert.arithmetic(exact, edges, "edges"))


def _grid(edges: Values | Uniform) -> Array | _core.Uniform:
    return _mesh(edges) if isinstance(edges, Uniform) else convert.vector(edges, "edges")


def cell_weights(
    edges: Values,
    order: int,
    *,
    at: Real = 0,
    rounding: Rounding = "standard",
    exact: bool | None = None,
) -> Array:
    """The weights that take the averages over the cells to a derivative at one point.

    Parameters
    ----------
    edges : array_like
        The n + 1 edges of n cells, strictly ascending or descending.
    order : int
        The derivative's order, below n. 0 is the value.
    at : float or Fraction
        The point, in a cell or not.
    rounding : {"standard", "correct"}
        "correct" gives the doubles nearest the exact weights.
    exact : bool, optional
        Whether to work in fractions. By default it does if an edge is one.

    Returns
    -------
    ndarray
        One weight for each cell.

    Examples
    --------
    >>> [str(w) for w in cell_weights([0, 1, 2, 3], 0, at=2, exact=True)]
    ['-1/6', '5/6', '1/3']
    """
    x = _edges(edges, exact)
    return _core.cell_weights(
        x,
        convert.integer(order, "the order"),
        convert.scalar(at, "at", x.dtype),
        convert.choice(rounding, "the rounding"),
    )


def cell_error(
    edges: Values, order: int, *, at: Real = 0, exact: bool | None = None
) -> LeadingError:
    """The true order of accuracy of `cell_weights`, and its leading error term.

    Parameters
    ----------
    edges, order, at, exact
        As in `cell_weights`.

    Returns
    -------
    LeadingError
        The error is about `error_constant` times the derivative of order `order + accuracy`.

    Examples
    --------
    >>> cell_error([-1, 0, 1], 1, exact=True)
    LeadingError(accuracy=2, error_constant=Fraction(1, 12))
    """
    x = _edges(edges, exact)
    point = convert.scalar(at, "at", x.dtype)
    return LeadingError(*_core.cell_error(x, convert.integer(order, "the order"), point))


@recorded
def cell_operator(
    edges: Values | Uniform,
    order: int,
    *,
    width: int | None = None,
    accuracy: int | None = None,
    bias: int = 0,
    at: Values | None = None,
    period: Real | None = None,
    rounding: Rounding = "standard",
) -> StencilOperator:
    """The banded operator from the cells' averages to a derivative at each edge.

    Parameters
    ----------
    edges : array_like or Uniform
        The n + 1 edges of n cells, strictly ascending or descending.
    order : int
        The derivative's order. 0 is the value.
    width, accuracy : int, optional
        The number of cells in every row, or the order of accuracy to reach (by default 2).
    bias : int
        Leans each row this many cells towards greater x. Upwind of a positive velocity is -1.
    at : array_like, optional
        One point for each row, in place of the edges.
    period : float, optional
        Makes the grid periodic. If the edges span less, one more cell closes the period.
    rounding : {"standard", "correct"}
        "correct" gives the doubles nearest the exact weights.

    Returns
    -------
    StencilOperator
        With a row for each edge or point, and a column for each cell.

    Examples
    --------
    >>> (cell_operator([1, 2, 3, 5], 0) @ [1.5, 2.5, 4]).round(12).tolist()
    [1.0, 2.0, 3.0, 5.0]
    """
    options = stencil_options(
        width=width, accuracy=accuracy, bias=bias, at=at, period=period, rounding=rounding
    )
    compiled = _core.cell_operator(_grid(edges), convert.integer(order, "the order"), options)
    return StencilOperator._of(compiled)


def weno_table(edges: Values, at: Real, *, exact: bool | None = None) -> WenoTable:
    """WENO's stencils, ideal weights and smoothness indicators.

    Parameters
    ----------
    edges : array_like
        The edges of an odd number of cells, from 3 to 17. That number is the accuracy.
    at : float or Fraction
        A point of the middle cell, or one of its edges.
    exact : bool, optional
        Whether to work in fractions. By default it does if an edge is one.

    Returns
    -------
    WenoTable
        Negative ideal weights come with a RuntimeWarning. Where there are none, Error is raised.

    Examples
    --------
    >>> weno_table(range(6), 3).ideal.tolist()
    [0.1, 0.6, 0.3]
    """
    x = _edges(edges, exact)
    table = WenoTable(*map(np.array, _core.weno_table(x, convert.scalar(at, "at", x.dtype))))
    if (table.ideal < 0).any():
        warnings.warn(
            f"some ideal weights at {at} are negative, so the usual blend is unstable at a jump; "
            "blend two positive sets instead, as Shi, Hu and Shu do",
            RuntimeWarning,
            stacklevel=2,
        )
    return table


class Weno(Stored):
    """From cell averages to the values at the cells' edges, without ringing at a jump.

    Near a closed end it blends only the stencils inside the grid. Threads may share one.

    Parameters
    ----------
    edges : array_like or Uniform
        The n + 1 edges of n cells, strictly ascending or descending.
    accuracy : int
        The order of accuracy on smooth data: odd, from 3 to 17, and at most n.
    period : float, optional
        Makes the grid periodic. If the edges span less, one more cell closes the period.
    blend : {"z", "jiang-shu"}
        WENO-Z, or Jiang and Shu's weights.
    epsilon : float, optional
        A positive number to add to each indicator, in the data's units squared. By default the
        result does not depend on those units.

    Examples
    --------
    >>> Weno(range(9))([1, 1, 1, 1, 2, 2, 2, 2]).round(12).tolist()
    [1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0]
    """

    @recorded
    def __init__(
        self,
        edges: Values | Uniform,
        *,
        accuracy: int = 5,
        period: Real | None = None,
        blend: Blend = "z",
        epsilon: Real | None = None,
    ) -> None:
        self._compiled = _core.Weno(
            _grid(edges),
            convert.integer(accuracy, "the accuracy"),
            convert.maybe_scalar(period, "the period"),
            convert.choice(blend, "the blend"),
            convert.maybe_scalar(epsilon, "epsilon"),
        )

    @property
    def cells(self) -> int:
        """The number of cells."""
        return self._compiled.cells

    @property
    def accuracy(self) -> int:
        """The order of accuracy on smooth data, away from closed ends."""
        return self._compiled.accuracy

    @property
    def period(self) -> float | None:
        """The period, if the grid has one."""
        return self._compiled.period

    def apply(
        self,
        averages: Values,
        axis: int = -1,
        *,
        edge: Literal["first", "last"] = "last",
        out: Array | None = None,
    ) -> Array:
        """The value at an edge of each cell, as seen from inside that cell.

        Parameters
        ----------
        averages : array_like
            Real data of any dimension, with one average for each cell along the axis.
        axis : int
            The axis of the cells.
        edge : {"last", "first"}
            Edge j + 1 of cell j, which is the upper one if the edges ascend, or edge j.
        out : ndarray, optional
            Takes the result. It may be `averages` itself.

        Returns
        -------
        ndarray
            With the shape and memory order of the averages: float32 if they are, or else float64.

        Examples
        --------
        >>> Weno(range(6)).apply([2, 4, 6, 8, 10], edge="first").round(12).tolist()
        [1.0, 3.0, 5.0, 7.0, 9.0]
        """
        u = convert.data(averages, "the averages")
        if u.dtype.kind == "c":
            raise Error("the averages are complex; reconstruct each real part on its own")
        axis = convert.axis_index(axis, u.ndim)
        if u.shape[axis] != self.cells:
            raise Error(
                f"the data have {u.shape[axis]} averages along axis {axis}, but the edges bound "
                f"{self.cells} cells; give one average for each cell",
                "shape_mismatch",
            )
        order = _layout.memory_order(u)
        lengths, place = [u.shape[k] for k in order], order.index(axis)
        sizes = math.prod(lengths[place + 1 :]), self.cells, math.prod(lengths[:place])
        end = convert.choice(edge, "the edge")

        def fill(result: Array, source: Array) -> None:
            self._compiled.apply(result, source, sizes, end)

        return _layout.filled(fill, u, order, u.shape, out)

    __call__ = apply

    def __repr__(self) -> str:
        return f"<Weno on {self.cells} cells, accuracy {self.accuracy}>"
