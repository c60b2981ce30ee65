"""Stencils for waves, by the equations that they are for."""

import pickle

import fdweights as fdw
import numpy as np
import pytest


def error_after_a_period(points):
    """Of a mode of sound in a stretched box, with the velocities on the walls."""
    options = {"accuracy": 6, "closure": "sbp"}
    x, y = np.sinh(np.linspace(0, 1, points)) / np.sinh(1), np.linspace(0, 2, points)
    dx, dy = fdw.staggered(x, **options), fdw.staggered(y, **options)
    start = np.outer(*(np.cos(np.pi * fdw.midpoints(s, **options)) for s in (x, y)))
    p, steps = start.copy(), 1000
    dt = np.sqrt(2) / steps  # one period
    u, v = dt / 2 * dx.down(p, 0), dt / 2 * dy.down(p, 1)
    for _ in range(steps):
        u -= dt * dx.down(p, 0)
        v -= dt * dy.down(p, 1)
        u[[0, -1]] = v[:, [0, -1]] = 0
        p -= dt * (dx.up(u, 0) + dy.up(v, 1))
    return np.sqrt(np.average((p - start) ** 2, weights=np.outer(dx.up.norm(), dy.up.norm())))


def test_sound_in_a_box_converges_one_order_above_the_closure():
    assert np.log2(error_after_a_period(31) / error_after_a_period(61)) > 3.8


def test_a_pipe_with_one_open_end_holds_odd_quarter_waves():
    up, down = fdw.staggered(fdw.Uniform(41, 1 / 40), accuracy=6, closure="sbp")
    back = down.dense()
    back[-1] = -up.dense()[:, -1] * up.norm() / down.norm()[-1]
    squares = np.sort(abs(np.linalg.eigvals((back @ up.dense())[1:, 1:])))
    assert np.sqrt(squares[:2]) / np.pi == pytest.approx([0.5, 1.5], rel=1e-6)


def test_operators_hold_the_designed_stencil():
    design = {"accuracy": 0, "tolerance": 1e-3, "speed": "group"}
    up, _ = fdw.staggered(fdw.Uniform(8), width=8, period=8, **design)
    assert up.dense()[3, 4:] == pytest.approx([1.2257, -0.099537, 0.018063, -0.0026274], rel=5e-5)
    d = fdw.StencilOperator(range(7), 1, width=7, accuracy=4, band=1.1)
    assert d.dense()[3, 4:] == pytest.approx([0.770882380518, -0.166705904415, 0.02084314277])


def test_single_precision_weights_are_judged_to_their_digits():
    weights = np.array([1, -8, 0, 8, -1], np.float32) / np.float32(12)
    assert fdw.judge(range(-2, 3), weights, 1).accuracy == 4
    assert fdw.judge(range(-2, 3), weights.astype(float), 1).accuracy == 0


def test_a_filter_adds_no_energy_in_the_norm_of_a_pair():
    norm = fdw.staggered(fdw.Uniform(40), accuracy=8, closure="sbp").down.norm()
    root = np.sqrt(norm)
    scaled = root[:, None] * fdw.filter(fdw.Uniform(40), norm=norm).dense() / root
    assert np.linalg.norm(scaled, 2) == pytest.approx(1, abs=1e-14)


def test_leapfrog_knows_the_time_order():
    modes = fdw.model_spectrum(range(16), "wave", staggered=True, accuracy=4, period=16)
    assert len(modes) == 5
    assert fdw.max_step(pickle.loads(pickle.dumps(modes)), "leapfrog") == pytest.approx(6 / 7)
    advection = fdw.spectrum(fdw.StencilOperator(range(16), 1, period=16))
    assert fdw.max_step(advection, "leapfrog") == pytest.approx(1)
    assert fdw.max_step(advection, [1, 1, 1 / 2, 1 / 6]) == pytest.approx(np.sqrt(3))


def test_bad_designs_are_refused():
    with pytest.raises(fdw.Error, match="phase, group"):
        fdw.wave_weights(range(-2, 3), 1, tolerance=1e-3, speed="fast")
    with pytest.raises(fdw.Error, match="evenly spaced"):
        fdw.staggered([0, 1, 2, 3, 4, 6, 7], width=4, band=1)
    with pytest.raises(fdw.Error, match="Spectrum"):
        fdw.max_step(np.eye(2))
