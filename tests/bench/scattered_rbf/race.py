"""A cloud's Laplacian, from the Python package and from treverhines-rbf: race.py [NODES]

Both run on one thread, find their own neighbours, and use r^3 with the same degree and width.
"""

import math
import sys
import timeit

import fdweights as fdw
import numpy as np
from rbf.pde.fd import weight_matrix

CASES = ((2, 2), (2, 3), (2, 4), (3, 2), (3, 3))
ROUNDS = 3


def race(nodes: int, dimensions: int, degree: int) -> None:
    points = np.random.default_rng(1).random((nodes, dimensions))
    width = 2 * math.comb(degree + dimensions, degree)
    second = 2 * np.eye(dimensions, dtype=int)

    def ours():
        return fdw.Cloud(points, degree=degree).laplacian()

    def theirs():
        return weight_matrix(points, points, width, second, phi="phs3", order=degree)

    # These first calls also compile the peer's spline, which is not timed.
    matrix = ours()
    if np.median(abs(matrix - theirs()).max(axis=1).toarray()) > 1e-6 * np.median(abs(matrix.data)):
        sys.exit("the two matrices differ")
    rounds = [[timeit.timeit(build, number=1) for build in (ours, theirs)] for _ in range(ROUNDS)]
    a, b = np.min(rounds, axis=0) * 1e6 / nodes
    print(f"{dimensions:4} {degree:6} | {a:6.2f} {b:7.2f} {b / a:9.1f}", flush=True)


def main(nodes: str = "20000") -> None:
    print("\nA cloud's Laplacian beside treverhines-rbf's, in microseconds a node")
    print("axes degree |   ours     rbf  speed-up")
    for dimensions, degree in CASES:
        race(int(nodes), dimensions, degree)


if __name__ == "__main__":
    main(*sys.argv[1:])
