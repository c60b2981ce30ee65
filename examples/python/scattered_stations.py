"""The gradient of the air pressure, from noisy readings at weather stations.

An argument names a picture, which needs matplotlib.
"""

import sys

import fdweights as fdw
import numpy as np
from numpy.typing import NDArray

CENTRE = np.array([500e3, 5400e3])  # map coordinates, in metres
SIZE, DEPTH, NOISE = 150e3, 2000.0, 20.0  # of a low in metres and pascals, and of a reading


def low(points: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The true pressure, and its gradient."""
    offsets = (points - CENTRE) / SIZE
    dip = DEPTH * np.exp(-(offsets**2).sum(axis=1) / 2)
    return 101_300 - dip, dip[:, None] * offsets / SIZE


random = np.random.default_rng(1)
stations = CENTRE + random.uniform(-300e3, 300e3, (1500, 2))
readings = low(stations)[0] + random.normal(0, NOISE, len(stations))
side = np.linspace(-270e3, 270e3, 15)
grid = CENTRE + np.reshape(np.meshgrid(side, side), (2, -1)).T
true = low(grid)[1]

# The spline passes through every reading, noise and all. A wide fit averages the noise away.
clouds = {
    "spline": fdw.Cloud(stations, degree=2),
    "least squares": fdw.Cloud(stations, degree=2, width=40, fit="least_squares"),
}
gradients, errors = {}, {}
for name, cloud in clouds.items():
    dx, dy = cloud.matrices(["x", "y"], at=grid)
    gradients[name] = np.column_stack([dx @ readings, dy @ readings])
    errors[name] = np.linalg.norm(gradients[name] - true) / np.linalg.norm(true)
    print(f"{name}: the gradient errs by {errors[name]:.0%}")
assert errors["least squares"] < min(0.06, errors["spline"] / 5)

if len(sys.argv) > 1:
    import matplotlib.pyplot as plt

    plt.rcParams["svg.fonttype"] = "none"
    figure, panels = plt.subplots(1, 2, figsize=(10, 5.5), sharey=True, layout="constrained")
    for panel, (name, gradient) in zip(panels, gradients.items(), strict=True):
        panel.plot(*stations.T / 1e3, ".", color="0.75", markersize=3, zorder=0, rasterized=True)
        panel.quiver(*grid.T / 1e3, *gradient.T, color="C0", scale=0.14)
        panel.set(title=f"{name}: error {errors[name]:.0%}", xlabel="east, km", aspect=1)
    panels[0].set(ylabel="north, km")
    figure.savefig(sys.argv[1], metadata={"Date": None})
