"""A sparse direct solve under a cap on memory succeeds or raises, and prints nothing."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import resource
import fdweights as fdw, numpy as np
x = np.linspace(0, 1, 120)
d2, u = fdw.StencilOperator(x, 2), np.add.outer(x * x, x)
a = (fdw.along(0, d2) + fdw.along(1, d2)).sparse(u.shape)
walls = fdw.Boundary(2 * [(120, fdw.dirichlet(u), fdw.dirichlet(u))])
fdw.Boundary(120, fdw.dirichlet(), fdw.dirichlet()).solve(d2, x)
for megabytes in range(2, 200, 2):
    with open("/proc/self/statm") as sizes:
        used = int(sizes.read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + megabytes * 2**20, resource.RLIM_INFINITY))
    try:
        found = walls.solve(a, np.full(u.shape, 2), solver="direct")
    except (MemoryError, fdw.Error):
        print("refused")
        continue
    print("solved" if np.allclose(found, u) else "wrong")
    break
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the process's size from /proc")
def test_each_cap_until_one_is_enough():
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    run = subprocess.run(
        [sys.executable, "-c", PROGRAM], capture_output=True, text=True, env=one_thread, check=False
    )
    assert (run.returncode, run.stderr) == (0, "")
    *refusals, last = run.stdout.splitlines()
    assert (set(refusals), last) == ({"refused"}, "solved")
