"""Ctrl-C, and exit while a daemon thread is inside a call."""

import signal
import subprocess
import sys
from fractions import Fraction

import fdweights as fdw
import numpy as np
import pytest


@pytest.fixture
def ctrl_c():
    """Raises KeyboardInterrupt after half a second, when the arguments have been converted."""
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.5)
    yield
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, before)


# Each would take minutes or hours, so a call that is deaf to the signal stalls its test.
ENDLESS = {
    "fractions": lambda: fdw.diffmat(np.sin(np.linspace(0, 1, 3000)), 3, exact=True),
    "series": lambda: fdw.invert(np.cos(np.arange(10_000.0)), 10_000, exact=True),
    "fornberg": lambda: fdw.diffmat(fdw.chebyshev(2000), 16, method="fornberg"),
}


@pytest.mark.parametrize("call", ENDLESS.values(), ids=ENDLESS)
def test_ctrl_c_ends_a_long_call(call, ctrl_c):
    with pytest.raises(KeyboardInterrupt):
        call()
    assert fdw.weights([-1, 0, 1], 2).tolist() == [1, -2, 1]


@pytest.mark.parametrize("moment", range(1, 12))
def test_ctrl_c_is_not_lost_while_fractions_are_read(moment, monkeypatch):
    """A signal can raise in any Python code, such as a property of Fraction."""
    nodes = [Fraction(-1), Fraction(0), Fraction(1)]
    numerator = Fraction.numerator.fget
    reads = 0

    def interrupted(fraction):
        nonlocal reads
        reads += 1
        if reads == moment:
            raise KeyboardInterrupt
        return numerator(fraction)

    with monkeypatch.context() as patch:
        patch.setattr(Fraction, "numerator", property(interrupted))
        try:
            weights = fdw.weights(nodes, 2, exact=True)
        except KeyboardInterrupt:
            return
    assert reads < moment
    assert weights.tolist() == [1, -2, 1]


def test_ctrl_c_leaves_lapack_to_finish_alone():
    program = """
import signal, threading, time
import fdweights as fdw, numpy as np
matrix = np.random.default_rng(1).normal(size=(1500, 1500))
signal.signal(signal.SIGINT, signal.default_int_handler)
def press_once_lapack_has_its_thread():
    while threading.active_count() < 3:
        time.sleep(0.001)
    time.sleep(0.02)
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
user = threading.Thread(target=press_once_lapack_has_its_thread, daemon=True)
user.start()
try:
    fdw.spectrum(matrix)
except KeyboardInterrupt:
    user.join()
    print(threading.active_count(), fdw.spectrum([[-1.0]]).stable)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "2 True\n", "")


@pytest.mark.parametrize(
    "work",
    [
        "while True: fdw.diffmat(fdw.chebyshev(40), 2)",
        "while True: fdw.diffmat(fdw.chebyshev(1500), 4)",
        "fdw.diffmat(np.sin(np.linspace(0, 1, 3000)), 3, exact=True)",
    ],
)
def test_exit_with_a_daemon_thread_inside_a_call(work):
    program = f"""
import sys, threading, time
import fdweights as fdw, numpy as np
def work():
    {work}
threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)
print("done")
sys.exit(7)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (7, "done\n", "")
