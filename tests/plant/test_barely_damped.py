"""Resonances far narrower than any grid of frequencies."""

import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose

import flexctl as fc

OMEGA, GAINS = np.array([2.0, 13, 71]), np.array([1.0, -0.7, 0.02])
RATIOS = [1e-4, 1e-6, 1e-8]


def resonator(zeta, first=0.02):
    """Three modes. The last has the damping ratio `zeta`."""
    damping = 2 * OMEGA * [first, 0.02, zeta]
    return fc.SecondOrder(np.eye(3), np.diag(damping), np.diag(OMEGA**2), np.ones(3), GAINS, inputs="u", outputs="y")


def height(zeta):
    return GAINS[2] / (2 * zeta * OMEGA[2] ** 2)


@pytest.mark.parametrize("method", ["modal", "second-order"])
@pytest.mark.parametrize("zeta", RATIOS)
def test_the_error_is_the_height_of_the_dropped_resonance(zeta, method):
    plant = fc.reduce(resonator(zeta), 4, method)
    assert plant.error == pytest.approx(height(zeta), rel=1e-4)
    assert plant.hankel[np.argmin(abs(plant.hankel - height(zeta) / 2))] == pytest.approx(height(zeta) / 2, rel=1e-3)


def test_an_undamped_one_makes_it_infinite():
    plant = fc.reduce(resonator(0), 4)
    assert plant.error == plant.sample(0.01).error == np.inf
    assert plant.band_error == pytest.approx(GAINS[2] * (1 / (71**2 - 13**2) - 1 / 71**2), rel=1e-3)


@pytest.mark.parametrize("dt", [0, 0.004])
@pytest.mark.parametrize("method", ["modal", "balanced", "second-order"])
@pytest.mark.parametrize("first", [1e-6, 1e-9, 1e-11, 0])
def test_a_kept_resonance_adds_nothing_to_the_error(first, method, dt):
    plant = fc.reduce(resonator(0.01, first), 4, method, static=True)
    assert (plant.sample(dt) if dt else plant).error == pytest.approx(height(0.01), rel=0.01)


@pytest.mark.parametrize("dt", [1e-5, 0.01, 0.11], ids=["fast", "usual", "aliased"])
@pytest.mark.parametrize("zeta", RATIOS)
def test_a_hold_lowers_the_resonance_by_its_sinc(zeta, dt):
    expected = height(zeta) * abs(np.sinc(OMEGA[2] * dt / (2 * np.pi)))
    assert fc.reduce(resonator(zeta), 4).sample(dt).error == pytest.approx(expected, rel=2e-3)
    if dt * OMEGA[2] < np.pi:
        assert fc.reduce(resonator(zeta).state_space().sample(dt), 4).error == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("zeta", [1e-7, 1e-9])
def test_balancing_keeps_the_highest_resonance(zeta):
    plant = fc.reduce(resonator(zeta), 2, "balanced")
    assert_allclose(abs(plant.poles()), 71, rtol=1e-6)
    assert plant.error == pytest.approx(1 / (2 * 0.02 * OMEGA[0] ** 2), rel=1e-3)


@pytest.mark.parametrize("dt", [0, 1e-3])
@pytest.mark.parametrize("zeta", RATIOS)
def test_the_gain_margin_is_set_by_the_narrow_resonance(zeta, dt):
    one = fc.SecondOrder([[1.0]], [[2 * zeta * 71]], [[71.0**2]], [1.0], Yv=[1.0], inputs="u", outputs="y")
    # A negative damper, of a quarter of the mode's own.
    result = fc.check(ct.ss([], [], [], zeta * 71 / 2, dt, inputs="y", outputs="u"), one)
    assert result.stable
    assert result.gain_margin[1] == pytest.approx(4, rel=2e-3)
    assert not fc.check(ct.ss([], [], [], 2.1 * zeta * 71, dt, inputs="y", outputs="u"), one).stable


@pytest.mark.parametrize("dt", [None, 0.01])
@pytest.mark.parametrize("first", [1e-5, 1e-8, 0])
def test_h_infinity_damps_a_barely_damped_mode(first, dt):
    full, weight = resonator(0.01, first), ct.tf([0.3, 0.2], [1, 0.02])
    controller = fc.mixed_sensitivity(fc.reduce(full, 4), {"y": weight}, {"u": 0.05}, dt=dt)
    result = fc.check(controller, full)
    assert result.stable and result.poles.real.max() < -1e-3
    if not dt:
        s = 1j * np.append(np.geomspace(1e-3, 1e4, 3000), 2 + np.linspace(-1e-3, 1e-3, 100))
        K = controller.linear(s)
        sensitivity = 1 / (1 - full.state_space()(s) * K)
        assert np.hypot(abs(weight(s) * sensitivity), abs(0.05 * K * sensitivity)).max() <= 1.001 * controller.norm


@pytest.mark.parametrize("dt", [None, 0.01])
@pytest.mark.parametrize("zeta", [1e-4, 1e-6])
def test_h_infinity_stays_off_a_dropped_resonance(zeta, dt):
    full = resonator(zeta)
    controller = fc.mixed_sensitivity(fc.reduce(full, 4), {"y": ct.tf([0.3, 0.2], [1, 0.02])}, {"u": 0.05}, dt=dt)
    assert fc.check(controller, full).stable
    point = np.exp(71j * dt) if dt else 71j
    assert abs(controller.linear(point)) * height(zeta) < 1
