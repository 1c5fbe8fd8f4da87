"""The cause that is named for an unstable loop is the true one."""

import warnings
from functools import cache

import control as ct
import numpy as np
import pytest
from support.loops import loop_poles

import flexctl as fc


@cache
def blade(damping=1e-5):
    m = fc.Model(planar=True)
    m.hinge("root", "ground", stiffness=2, damping=1e-3)
    m.body("root", inertia=0.01)
    m.beam("blade", "root", to=(0.8, 0), section=fc.Section(EIz=3, mass_per_length=0.7, damping=damping), elements=4)
    m.actuator("torque", joint="root")
    m.actuator("jet", frame="blade", axis=(0, 1))
    m.sensor("angle", joint="root")
    m.sensor("tip", frame="blade", axis=(0, 1))
    return fc.linearize(m)


def lead(gain, sensor="angle", actuator="torque"):
    return ct.tf([-0.1 * gain, -gain], [1e-4, 1], inputs=sensor, outputs=actuator)


def said(result):
    return " ".join(result.warnings)


@pytest.mark.parametrize("order", [None, 2, 4])
@pytest.mark.parametrize("dt", [0, 2e-4])
def test_a_wrong_sign_is_called_one(order, dt):
    plant = fc.reduce(blade(1e-3), order) if order else blade(1e-3)
    right, wrong = (ct.ss(lead(gain)).sample(dt, "tustin") if dt else lead(gain) for gain in (3, -3))
    assert fc.check(right, plant).stable
    result = fc.check(wrong, plant)
    assert not result.stable and not result.spillover
    assert "opposite sign" in said(result) and "spill" not in said(result)


@pytest.mark.parametrize("reduced", [False, True])
def test_a_reversed_damper_that_only_a_higher_mode_feels(reduced):
    # It is too weak to undo the first mode's damping, but undoes the second's.
    ones, damping, stiffness = np.ones(2), np.diag([1, 0.01]), np.diag([4.0, 400])
    modes = fc.SecondOrder(np.eye(2), damping, stiffness, ones, Yv=ones, inputs="force", outputs="rate")
    result = fc.check(ct.tf(0.5, 1, inputs="rate", outputs="force"), fc.reduce(modes, 2) if reduced else modes)
    assert result.poles.real.max() == pytest.approx((0.5 - 0.01) / 2, rel=0.01)
    assert "opposite sign" in said(result) and "spill" not in said(result)


def test_an_integral_of_the_wrong_sign_is_no_spillover():
    pid = ct.tf([-0.3, -3, 2], [1e-4, 1, 0], inputs="angle", outputs="torque")
    result = fc.check(pid, fc.reduce(blade(1e-3), 4))
    # At so slow a rate only the springs count: the joint's 2, and the controller's 3.
    assert result.poles.real.max() == pytest.approx(2 / (2 + 3), rel=0.05)
    assert not result.stable and "spill" not in said(result)


def test_the_one_reversed_signal_is_named():
    result = fc.check([lead(3), lead(-30, "tip", "jet")], blade(1e-3))
    assert fc.check([lead(3), lead(30, "tip", "jet")], blade(1e-3)).stable
    assert "opposite sign on 'jet'" in said(result) and "spill" not in said(result)


def test_too_much_gain_is_blamed_on_no_sign_and_no_mode():
    mass = fc.SecondOrder([[1.0]], [[2.0]], [[0.0]], [1.0], Yq=[1.0], inputs="force", outputs="place")
    # Routh's limit for s (s + 2) (s + 3) + k is k = 30.
    below, above = (fc.check(ct.tf(-k, [1, 3], inputs="place", outputs="force"), mass) for k in (29, 31))
    assert below.stable and not above.stable
    assert "gains" in said(above) and "spill" not in said(above) and "opposite" not in said(above)


@pytest.mark.parametrize("reduced", [False, True])
def test_a_mode_of_the_opposite_phase_spills_over(reduced):
    modes = fc.SecondOrder(np.eye(3), np.diag([0.01, 0.5, 0.02]), np.diag([4.0, 100, 900]), np.ones(3), Yv=[1, 1, -1],
                           inputs="force", outputs="rate")  # fmt: skip
    result = fc.check(ct.tf(-0.2, 1, inputs="rate", outputs="force"), fc.reduce(modes, 4) if reduced else modes)
    (mode,) = result.spillover
    assert (mode.mode, mode.unstable, mode.dropped) == (3, True, reduced or None)
    assert mode.closed_damping == pytest.approx((0.02 - 0.2) / (2 * 30), rel=1e-3)
    assert "mode 3" in said(result) and "spills over" in said(result) and "opposite" not in said(result)


@pytest.mark.parametrize("options", [{}, {"dt": 0.002, "delay": 0.003}], ids=["continuous", "sampled"])
def test_lqg_warns_just_when_check_finds_the_loop_unstable(options):
    plant, verdicts = fc.reduce(blade(), 4), set()
    for largest in np.geomspace(1e-3, 10, 7):
        regulator = fc.lqr(plant, largest={"tip": largest, "torque": 1})
        observer = fc.kalman(plant, {"tip": 0.01 * largest}, {"torque": 0.1})
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            controller = fc.lqg(regulator, observer, **options)
        result, grows = fc.check(controller, plant), loop_poles(plant.full, controller).real.max() > 0
        assert result.stable == (not grows)
        assert ["spills over" in str(warning.message) for warning in caught] == [True] * int(grows)
        assert not grows or ("spills over" in said(result) and result.spillover[0].dropped)
        verdicts.add(result.stable)
    assert verdicts == {True, False}
