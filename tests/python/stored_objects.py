"""An object of each kind that can be pickled, and what it should compute.

Run as a program, this writes them as a release's pickle: stored_objects.py FILE
"""

import pickle
import sys
from fractions import Fraction
from pathlib import Path

import fdweights as fdw
import numpy as np

X = np.linspace(0, 1, 21)
MIDDLE = (X[1:] + X[:-1]) / 2
U = np.add.outer(X**2, X)
POINTS = np.random.default_rng(1).uniform(size=(40, 2))


def moved():
    d = fdw.StencilOperator(2 * X, 1, at=[0.0])
    d.update(3 * X, at=[0.5])
    d.update(X)
    return d


def reweighed():
    d = fdw.diffusion(X, np.ones(21))
    d.update_coefficient(np.full(20, 3.0))
    return d


def formula():
    d = fdw.StencilOperator(X, 1)
    op = fdw.profile(1, 1 + X) * fdw.along(0, d) + fdw.changing(U.copy()) * fdw.along(1, d.sparse())
    for _ in range(1100):
        op = op * -1
    return np.broadcast_to(2.0, (21, 21)) * op


def walls():
    boundary = fdw.Boundary(fdw.Axis(X, accuracy=4), fdw.dirichlet(5), fdw.neumann(2))
    boundary.set_values(0, "first", 0)
    return boundary


def on_square(d):
    return (d @ X**2)[5:15]


# How to make each, how to use it, and the exact result.
CASES = {
    "plan": (
        lambda: fdw.Plan([Fraction(0), 1, 2]),
        lambda plan: plan.weights(2).astype(float),
        [1, -2, 1],
    ),
    "stencil": (lambda: fdw.StencilOperator(fdw.Uniform(21, 0.05), 2), on_square, 2),
    "moved": (moved, lambda d: d @ X**2, 1),
    "diffusion": (reweighed, on_square, 6),
    "compact": (lambda: fdw.CompactOperator(X, 2, accuracy=4), on_square, 2),
    "dense": (lambda: fdw.DenseOperator([0, 1, 2], 2), lambda d: d @ [0, 1, 4], 2),
    "matrix": (lambda: fdw.DenseOperator.from_matrix([[1, 2]]), lambda d: d @ [1, 1], 3),
    "fourier": (lambda: fdw.FourierOperator(4, 1), lambda d: d @ [0, 1, 0, -1], [1, 0, -1, 0]),
    "algebra": (lambda: (3 * fdw.StencilOperator(X, 2).T).T - 0, on_square, 6),
    "staggered": (lambda: fdw.staggered(X)[1], lambda d: (d @ MIDDLE)[5:15], 1),
    "filter": (lambda: fdw.filter(X, accuracy=4), lambda d: d @ X, X),
    "cells": (lambda: fdw.cell_operator(X, 0), lambda d: d @ MIDDLE, X),
    "weno": (lambda: fdw.Weno(X), lambda weno: weno.apply(MIDDLE), X[1:]),
    "formula": (formula, lambda op: op(U), 2 * (np.outer(2 * X, 1 + X) + U)),
    "system": (
        lambda: fdw.GridSystem([[fdw.along(1, fdw.StencilOperator(X, 1)), 2]]),
        lambda system: system([U, U])[0],
        1 + 2 * U,
    ),
    "cloud": (
        lambda: fdw.Cloud(POINTS, degree=2),
        lambda cloud: cloud.laplacian() @ POINTS[:, 0] ** 2,
        2,
    ),
    "boundary": (walls, lambda b: b.solve(fdw.StencilOperator(X, 2), np.full(21, 2.0)), X**2),
    "rows": (
        lambda: fdw.Boundary.rows([0], [[1, 1]], 3),
        lambda b: b.extend([1.0]),
        [2, 1],
    ),
}


def works(name, made):
    _, use, exact = CASES[name]
    return bool(np.allclose(use(made), exact, rtol=0, atol=1e-9))


if __name__ == "__main__":
    objects = {name: make() for name, (make, _, _) in CASES.items()}
    Path(sys.argv[1]).write_bytes(pickle.dumps(objects, protocol=4))
