"""How each package on PyPI gives a dense matrix, and how it is timed."""

import math
import time

import findiff
import finitediff
import numpy as np
from dmsuite.poly_diff import Lagrange
from scipy.interpolate import BarycentricInterpolator

# A routine that gives one row a call takes minutes for a matrix, so this many rows stand for all.
SAMPLED_ROWS = 4


def findiff_row(x, order, at):
    try:
        return findiff.coefficients(order, offsets=list(x - at))["coefficients"]
    except Exception:  # findiff raises the base class when its solve has no correct digit
        return np.full(len(x), np.nan)


def scipy_matrix(x, order):
    return BarycentricInterpolator(x, np.eye(len(x)), rng=1).derivative(x, order)


WHOLE = {
    "dmsuite": lambda x, order: Lagrange.with_unit_weights(x).at_order(order),
    "SciPy": scipy_matrix,
}
BY_ROW = {
    "findiff": findiff_row,
    "finitediff": lambda x, order, at: finitediff.get_weights(x, at, maxorder=order)[:, order],
}


def timed(work, *arguments):
    """The best time of at least two calls and a third of a second, and the result."""
    best, calls, began = math.inf, 0, time.perf_counter()
    while calls < 2 or time.perf_counter() - began < 0.3:
        start = time.perf_counter()
        result = work(*arguments)
        best = min(best, time.perf_counter() - start)
        calls += 1
    return best, result


def rows_of(routine, x, order, rows):
    return np.array([routine(x, order, x[i]) for i in rows])
