"""A three-dimensional Laplacian, from the library and from Devito: race.py BENCH_GRID [SIDE...]

Both run on one thread, in double, and take turns. Devito reads a halo of zeros where we use
one-sided stencils. It compiles for this CPU, untimed, and gets the best of several block sizes.
"""

import subprocess
import sys

import numpy as np
from devito import Eq, Function, Grid, Operator, configuration

SIDES = (64, 101, 200, 300)
ACCURACIES = (2, 4, 8)
ROUNDS = 3
CALLS = 10


class DevitoLaplacian:
    def __init__(self, side: int, accuracy: int) -> None:
        grid = Grid(shape=(side,) * 3, extent=(side - 1.0,) * 3, dtype=np.float64)
        f = Function(name="f", grid=grid, space_order=accuracy)
        g = Function(name="g", grid=grid, space_order=accuracy)
        self.points = side**3
        # Without a time loop Devito blocks nothing unless asked to, so it gets the better of both.
        modes = ("advanced", ("advanced", {"blockrelax": True}))
        plain, blocked = (Operator(Eq(g, f.laplace), opt=mode) for mode in modes)
        self.choices = [(plain, {})] + [
            (blocked, {"x0_blk0_size": size, "y0_blk0_size": size, "z0_blk0_size": side})
            for size in (8, 16, 32)
            if size <= side
        ]

        f.data[:] = np.arange(side) ** 2
        for operator, sizes in self.choices:
            g.data[:] = 0
            operator.apply(**sizes)
            inside = slice(accuracy // 2, -accuracy // 2)
            if not np.allclose(g.data[inside, inside, inside], 2, rtol=1e-2):
                sys.exit("Devito's Laplacian of z^2 is not 2")

    def seconds_a_point(self) -> float:
        """By Devito's own timer, which leaves out the time spent in Python."""
        times = [
            sum(section.time for section in operator.apply(**sizes).values())
            for operator, sizes in self.choices
            for _ in range(CALLS)
        ]
        return min(times) / self.points


def our_seconds_a_point(program: str, side: int, accuracy: int) -> float:
    command = [program, "--laplacian", str(side), str(accuracy)]
    return float(subprocess.run(command, check=True, capture_output=True, text=True).stdout)


def main(program: str, *sides: str) -> None:
    configuration["log-level"] = "ERROR"
    configuration["language"] = "C"
    print("\nThe Laplacian beside Devito's, in ns a point (target: 1.1 times its speed)")
    print("side accuracy |  ours  Devito  speed-up")
    for side in map(int, sides or SIDES):
        for accuracy in ACCURACIES:
            devito = DevitoLaplacian(side, accuracy)
            rounds = [
                (our_seconds_a_point(program, side, accuracy), devito.seconds_a_point())
                for _ in range(ROUNDS)
            ]
            ours, theirs = np.min(rounds, axis=0) * 1e9
            print(f"{side:4} {accuracy:8} | {ours:5.2f} {theirs:7.2f} {theirs / ours:9.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
