"""Pickles and copies."""

import copy
import multiprocessing
import pickle
from pathlib import Path

import fdweights as fdw
import numpy as np
import pytest
from fdweights import _stored
from stored_objects import CASES, X, walls, works

# One for each release that has changed what a pickle holds. They are never written again.
RELEASED = sorted(Path(__file__).parent.glob("pickles/*.pickle"))


@pytest.mark.parametrize("name", CASES)
def test_pickles_and_copies_compute_what_the_original_does(name):
    original = CASES[name][0]()
    for twin in (
        pickle.loads(pickle.dumps(original)),
        copy.copy(original),
        copy.deepcopy(original),
    ):
        assert works(name, twin)


def test_the_pickles_of_each_release_still_open():
    assert RELEASED
    for path in RELEASED:
        for name, made in pickle.loads(path.read_bytes()).items():
            assert works(name, made), f"{name} in {path.name}"


@pytest.mark.parametrize("name", ["stencil", "formula"])
def test_a_newer_pickle_is_refused(name, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(_stored, "FORMAT", _stored.FORMAT + 1)
        data = pickle.dumps(CASES[name][0]())
    with pytest.raises(fdw.Error, match="upgrade fdweights"):
        pickle.loads(data)


def test_later_changes_reach_neither_a_pickle_nor_a_copy():
    x = X.copy()
    d = fdw.StencilOperator(x, 1)
    formula, twin, boundary = fdw.along(0, d), copy.copy(d), walls()
    x *= 2
    assert np.allclose(pickle.loads(pickle.dumps(d)) @ X, 1)
    d.update(x)
    assert np.allclose(twin @ X, 1) and np.allclose(pickle.loads(pickle.dumps(formula))(X), 1)
    copy.copy(boundary).set_values(0, "first", 7j)
    assert works("boundary", boundary)


def test_a_changing_array_stays_linked_when_pickled_with_its_operator():
    a = np.ones(3)
    b, op = pickle.loads(pickle.dumps((a, fdw.changing(a))))
    b *= 2
    assert op(np.ones(3)).tolist() == [2, 2, 2]


def test_a_spawned_worker_takes_an_operator():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        slopes = pool.map(fdw.StencilOperator(X, 1).apply, [X, 2 * X])
    assert np.allclose(slopes, [[1], [2]])
