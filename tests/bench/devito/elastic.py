"""A three-dimensional elastic step beside Devito's: elastic.py BENCH_FORMULAS [SIDE...]

Both update three velocities and six stresses on a staggered grid, in double, with a material that
varies from point to point, and take turns. Devito reads a halo of zeros where we wrap round. It
compiles for this CPU, untimed, and gets the best of several block sizes.
"""

import subprocess
import sys

import numpy as np
from devito import NODE, Eq, Function, Grid, Operator, TimeFunction, configuration

SIDES = (64, 160)
ACCURACIES = (4, 8)
ROUNDS = 3
STEPS = 4
DT = 0.05


class DevitoElastic:
    def __init__(self, side: int, accuracy: int) -> None:
        grid = Grid(shape=(side,) * 3, extent=(side - 1.0,) * 3, dtype=np.float64)
        axes = grid.dimensions
        self.points = side**3

        def field(name: str, staggered: object) -> TimeFunction:
            return TimeFunction(name=name, grid=grid, space_order=accuracy, staggered=staggered)

        def material(name: str, staggered: object) -> Function:
            """On the nodes of what it multiplies, so that Devito need not average it."""
            values = Function(name=name, grid=grid, space_order=0, staggered=staggered)
            values.data[:] = 1
            return values

        def slope(f: TimeFunction, axis: int, at: TimeFunction) -> object:
            return getattr(f, f"d{axes[axis].name}")(x0={axes[axis]: at.indices_ref[axes[axis]]})

        v = [field(f"v{i}", axes[i]) for i in range(3)]
        s = {}
        for i in range(3):
            for j in range(i, 3):
                s[i, j] = s[j, i] = field(f"s{i}{j}", NODE if i == j else (axes[i], axes[j]))
        # Indexed, they are read at the point in hand, as our coefficients are.
        buoyancy, lam, mu = (material(name, NODE).indexify() for name in ("b", "lam", "mu"))

        equations = []
        for i in range(3):
            force = sum(slope(s[i, j], j, v[i]) for j in range(3))
            equations.append(Eq(v[i].forward, v[i] + DT * buoyancy * force))
        for i in range(3):
            for j in range(i, 3):
                rate = mu * (slope(v[i].forward, j, s[i, j]) + slope(v[j].forward, i, s[i, j]))
                if i == j:
                    rate += lam * sum(slope(v[k].forward, k, s[i, j]) for k in range(3))
                equations.append(Eq(s[i, j].forward, s[i, j] + DT * rate))
        self.operator = Operator(equations)
        blocks = [p.name for p in self.operator.parameters if p.name.endswith("_blk0_size")]
        self.choices = [dict.fromkeys(blocks, size) for size in (8, 16, 32) if size <= side // 2]

        v[2].data[:] = np.arange(side)
        self.operator.apply(time_M=0)
        if not np.isclose(s[2, 2].data[1, side // 2, side // 2, side // 2], 3 * DT, rtol=1e-3):
            sys.exit("Devito's stress under a uniform stretch is not lambda + 2 mu")

    def seconds_a_point(self, threads: int) -> float:
        """By Devito's own timer, which leaves out the time spent in Python."""
        runs = [self.operator.apply(time_M=STEPS - 1, nthreads=threads, **c) for c in self.choices]
        return min(sum(part.time for part in run.values()) for run in runs) / STEPS / self.points


def our_seconds_a_point(program: str, *numbers: int) -> float:
    command = [program, "--elastic", *map(str, numbers)]
    return float(subprocess.run(command, check=True, capture_output=True, text=True).stdout)


def main(program: str, *sides: str) -> None:
    configuration["log-level"] = "ERROR"
    configuration["language"] = "openmp"
    print("\nAn elastic step beside Devito's, in ns a point (target: its speed)")
    print("side accuracy threads |  ours  Devito  speed-up")
    for side in map(int, sides or SIDES):
        for accuracy in ACCURACIES:
            devito = DevitoElastic(side, accuracy)
            for threads in (1, 2):
                rounds = [
                    (
                        our_seconds_a_point(program, side, accuracy, threads),
                        devito.seconds_a_point(threads),
                    )
                    for _ in range(ROUNDS)
                ]
                ours, theirs = np.min(rounds, axis=0) * 1e9
                case = f"{side:4} {accuracy:8} {threads:7}"
                print(f"{case} | {ours:5.2f} {theirs:7.2f} {theirs / ours:9.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
