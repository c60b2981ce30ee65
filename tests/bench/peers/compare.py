"""Dense matrices from the library, the PyPI peers and the baselines: compare.py BRIDGE

Everyone starts from the nodes, allocates the result, and runs on one thread.
"""

import ctypes
import math
import statistics
import sys
import warnings

import numpy as np
import rivals
from dmsuite.poly_diff import Chebyshev
from rivals import SAMPLED_ROWS, rows_of, timed

SIZES = (150, 500, 1500)
ORDERS = (1, 2, 4, 8)

bridge = ctypes.CDLL(sys.argv[1])


def address(array):
    return ctypes.c_void_p(array.ctypes.data)


def compiled(name):
    def build(x, order):
        matrix = np.empty((len(x), len(x)), order="F")
        getattr(bridge, name)(address(matrix), address(x), len(x), order)
        return matrix

    return build


def fornberg_row(x, order, at):
    table = np.empty((order + 1, len(x)))
    bridge.fornberg(address(table), address(x), len(x), order, ctypes.c_double(at))
    return table[order]


WHOLE = {
    "fdweights": compiled("standard"),
    "correct": compiled("correct"),
    "Welfert": compiled("welfert"),
    **rivals.WHOLE,
}
BY_ROW = {
    **rivals.BY_ROW,
    "Fornberg": fornberg_row,
}
PEERS = (*rivals.WHOLE, *rivals.BY_ROW)


def row_error(found, correct):
    error = np.max(np.abs(found - correct).max(axis=1) / np.abs(correct).max(axis=1)) * 2**53
    return error if np.isfinite(error) else math.inf


def on_arbitrary_nodes(n, order):
    x = np.empty(n)
    bridge.arbitrary_nodes(address(x), n)
    correct = WHOLE["correct"](x, order)
    results = {"fill": (timed(compiled("fill"), x, order)[0], None)}
    for name, build in WHOLE.items():
        seconds, matrix = timed(build, x, order)
        results[name] = (seconds, row_error(matrix, correct))
    rows = np.linspace(0, n - 1, SAMPLED_ROWS).astype(int)
    for name, routine in BY_ROW.items():
        seconds, found = timed(rows_of, routine, x, order, rows)
        results[name] = (seconds * n / SAMPLED_ROWS, row_error(found, correct[rows]))
    return results


def on_chebyshev_nodes(n, order):
    x = np.ascontiguousarray(Chebyshev(n - 1).nodes)
    correct = WHOLE["correct"](x, order)
    ours, matrix = timed(WHOLE["fdweights"], x, order)
    theirs, their_matrix = timed(lambda: Chebyshev(n - 1).at_order(order))
    return {
        "fdweights": (ours, row_error(matrix, correct)),
        "dmsuite": (theirs, row_error(their_matrix, correct)),
    }


def cell(ratio, error):
    shown = "" if error is None else "no result" if math.isinf(error) else f"{error:.1e}"
    return f"{ratio:8.3g} {shown:9}"


def report(title, measure):
    print(f"\n{title}: time over fdweights', and row error in units of roundoff")
    margins = []
    for n in SIZES:
        for order in ORDERS:
            results = measure(n, order)
            if not margins:
                print("nodes order", *(f"{name:^18}" for name in results))
            ours = results["fdweights"][0]
            cells = (cell(seconds / ours, error) for seconds, error in results.values())
            print(f"{n:5} {order:5}", *cells, flush=True)
            margins.append(min(results[name][0] for name in PEERS if name in results) / ours)
    mean = statistics.geometric_mean(margins)
    print(f"Geometric mean: {mean:.1f} times as fast as the fastest PyPI peer in each case")


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # overflow shows in the table
    report("Arbitrary nodes", on_arbitrary_nodes)
    report("Chebyshev nodes, against DMSUITE's routine for them", on_chebyshev_nodes)
