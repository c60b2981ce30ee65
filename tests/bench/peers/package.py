"""The Python package against the packages on PyPI, each called as its own manual shows."""

import statistics
import tracemalloc
import warnings

import fdweights as fdw
import findiff
import numpy as np
from rivals import BY_ROW, SAMPLED_ROWS, WHOLE, rows_of, timed


def fastest_peer(x, order):
    seconds = {name: timed(build, x, order)[0] for name, build in WHOLE.items()}
    rows = np.linspace(0, len(x) - 1, SAMPLED_ROWS).astype(int)
    for name, routine in BY_ROW.items():
        seconds[name] = timed(rows_of, routine, x, order, rows)[0] * len(x) / SAMPLED_ROWS
    return min(seconds.items(), key=lambda entry: entry[1])


def matrices():
    print("\ndiffmat on arbitrary nodes\nnodes order  fdweights, ms  fastest peer  times as fast")
    margins = []
    for n in (150, 500, 1500):
        steps = np.arange(n) + np.random.default_rng(n).uniform(0.3, 0.7, n)
        x = -np.cos(np.pi * steps / n)
        for order in (1, 2, 4, 8):
            ours = timed(fdw.diffmat, x, order)[0]
            peer, theirs = fastest_peer(x, order)
            margins.append(theirs / ours)
            print(f"{n:5} {order:5} {1e3 * ours:14.3f} {peer:>13} {margins[-1]:14.1f}", flush=True)
    print(f"Geometric mean: {statistics.geometric_mean(margins):.1f} times as fast")


def copied_share(operator, f, out):
    """What NumPy allocates during a call, over the size of the data. A copy would make it 1."""
    tracemalloc.start()
    operator.apply(f, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / f.nbytes


def laplacian_row(n, accuracy, order):
    h = 1 / (n - 1)
    d2 = fdw.StencilOperator(fdw.Uniform(n, h), 2, accuracy=accuracy)
    ours = fdw.along(0, d2) + fdw.along(1, d2) + fdw.along(2, d2)
    x2, y2, z2 = (findiff.Diff(axis, h, acc=accuracy) ** 2 for axis in range(3))
    f = np.asarray(np.random.default_rng(n).normal(size=(n, n, n)), order=order)
    out = np.empty_like(f)
    fresh, result = timed(ours, f)
    reused = timed(lambda: ours.apply(f, out=out))[0]
    theirs, their_result = timed(x2 + y2 + z2, f)
    # The two choose different rows at the ends.
    inside = 3 * (slice(accuracy // 2, -accuracy // 2),)
    np.testing.assert_allclose(result[inside], their_result[inside], atol=1e-8 / h**2)
    print(
        f"{n:5} {accuracy:8} {order:>5} {1e3 * fresh:14.3f} {theirs / fresh:14.1f}",
        f"{theirs / reused:10.1f} {copied_share(ours, f, out):7.3f}",
        flush=True,
    )
    return theirs / fresh


def laplacians():
    print("\nThe Laplacian on a cube, against findiff")
    print(" side accuracy order  fdweights, ms  times as fast  with out=  copied")
    margins = [laplacian_row(n, p, order) for n in (64, 128, 256) for p in (2, 8) for order in "CF"]
    print(f"Geometric mean: {statistics.geometric_mean(margins):.1f} times as fast")


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # the peers overflow at high order
    matrices()
    laplacians()
