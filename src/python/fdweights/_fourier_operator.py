"""The spectral derivative of periodic data."""

from __future__ import annotations

from . import _convert as convert
from . import _core
from ._convert import Real, Values
from ._operators import AxisOperator
from ._stored import recorded
from ._weights import Rounding


class FourierOperator(AxisOperator[_core.Fourier]):
    """`fourier_diffmat` as an operator along any axis of an array.

    On long lines it goes by the fast Fourier transform, whatever their length.

    Parameters
    ----------
    points : int
        The number of equispaced nodes, which leave out the repeated end.
    order : int
        The order of the derivative.
    period : float, optional
        The length of the grid; 2 pi by default.
    at : array_like, optional
        One evaluation point for each row. The operator then holds its matrix.
    origin : float
        Where the first node lies.
    rounding : {"standard", "correct"}
        With "correct", the operator holds the correctly rounded matrix.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.arange(1000) / 1000
    >>> d = FourierOperator(1000, 1, period=1)
    >>> np.allclose(d(np.sin(2 * np.pi * x)), 2 * np.pi * np.cos(2 * np.pi * x))
    True
    """

    @recorded
    def __init__(
        self,
        points: int,
        order: int,
        *,
        period: Real | None = None,
        at: Values | None = None,
        origin: Real = 0,
        rounding: Rounding = "standard",
    ) -> None:
        compiled = _core.Fourier(
            convert.count(points, "points"),
            convert.integer(order, "the order"),
            convert.maybe_scalar(period, "the period"),
            convert.maybe_vector(at, "at"),
            convert.scalar(origin, "the origin"),
            convert.choice(rounding, "the rounding"),
        )
        super().__init__(compiled)
