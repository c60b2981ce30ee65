"""Threads and forked processes."""

import multiprocessing
import sys
import threading

import fdweights as fdw
import numpy as np


def test_other_threads_run_during_a_call():
    """With no forced switches, this thread runs before the worker ends only if the call lets it."""
    nodes, seen = list(range(40)), threading.Event()
    finished = []

    def work():
        for _ in range(200):
            if seen.is_set():
                return
            fdw.diffmat(nodes, 3, exact=True)
        finished.append(True)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=work)
        worker.start()
        seen.set()
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert not finished


def large_matrix():
    return fdw.diffmat(fdw.chebyshev(1200), 1)[0]


def test_a_child_works_after_its_parent_has_used_threads():
    first = large_matrix()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(large_matrix).get(timeout=120), first)
