"""The heat equation on a plate, by Crank and Nicolson's method, against the exact solution."""

import fdweights as fdw
import numpy as np

x, y = fdw.equispaced(31, (0, 1)), fdw.chebyshev(13, (0, 1))
d2x, d2y = fdw.StencilOperator(x, 2, accuracy=4), fdw.DenseOperator(y, 2)
laplacian = fdw.along(0, d2x) + fdw.along(1, d2y)

# Cold at both ends of x, and insulated at both ends of y.
cold, insulated = fdw.dirichlet(), fdw.neumann()
walls = fdw.Boundary([(len(x), cold, cold), (fdw.Axis(y), insulated, insulated)])

steps, dt = 100, 5e-4
explicit_half = 1 + dt / 2 * laplacian
implicit_half = walls.factor(1 - dt / 2 * laplacian)

mode = np.outer(np.sin(np.pi * x), np.cos(np.pi * y))
u = mode
for _ in range(steps):
    u = walls.solve(implicit_half, explicit_half(u))

error = np.abs(u - np.exp(-2 * np.pi**2 * steps * dt) * mode).max()
print(f"largest error: {error:.1e}")
assert error < 1e-5
