"""Floquet multipliers against Mathieu's and Meissner's equations, frozen modes and nonlinear runs."""

import pickle

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import mathieu_a, mathieu_b
from support.columns import column
from support.mechanisms import G, pendulum, shaft, slider_crank

import flexctl as fc

PI2 = np.pi**2


def assert_same(ours, expected, tolerance):
    distance = abs(np.subtract.outer(ours, expected))
    assert len(ours) == len(expected) and max(distance.min(axis=0).max(), distance.min(axis=1).max()) < tolerance


@pytest.mark.parametrize(("side", "curve"), [(-1, mathieu_a), (1, mathieu_b)])
def test_pulsating_column_has_mathieus_first_region(side, curve):
    """The load is P0 + P1 cos(w t); then a = (2 omega / w)^2 and q = a P1 / (2 (Euler - P0))."""
    m, mean, swing = column("pinned-pinned", 6, force=0), 0.2 * PI2, 0.4 * PI2
    a = brentq(lambda a: curve(1, a * swing / (2 * (PI2 - mean))) - a, 0.5, 2)
    edge = 2 * PI2 * (1 - mean / PI2) ** 0.5 / a**0.5

    def pulsate(w):
        return fc.floquet(m, 2 * np.pi / w, inputs={"push": lambda t: mean + swing * np.cos(w * t)}, count=1)

    inside, outside = pulsate(edge * (1 - side * 2e-4)), pulsate(edge * (1 + side * 2e-4))
    assert not inside.stable and inside.multipliers[0].real < -1
    assert outside.stable and abs(outside.multipliers) == pytest.approx(1, abs=1e-8)


def test_extensible_column_moves_along_itself():
    m, w = column("pinned-pinned", 3, force=0, EA=1e5), 2 * PI2
    push = {"push": lambda t: 0.4 * PI2 * np.cos(w * t)}
    stiff = fc.floquet(column("pinned-pinned", 3, force=0), 2 * np.pi / w, inputs=push, count=1)
    assert fc.floquet(m, 2 * np.pi / w, inputs=push, count=1).multipliers == pytest.approx(stiff.multipliers, rel=1e-3)


def test_square_wave_of_meissner():
    m = pendulum(1.0, 1.0)
    m.actuator("pull", frame="bob", axis=(0, -1))
    result = fc.floquet(m, 1.0, inputs={"pull": lambda t: 4.0 if t % 1 < 0.5 else -4.0})
    a, b = (G + 4) ** 0.5, (G - 4) ** 0.5
    trace = 2 * np.cos(a / 2) * np.cos(b / 2) - (a / b + b / a) * np.sin(a / 2) * np.sin(b / 2)
    assert_same(result.multipliers, np.roots([1, -trace, 1]), 1e-4)


def test_shaken_pendulum_stands_upright():
    m = fc.Model(planar=True, gravity=(0, -G))
    m.slider("lift", "ground", axis=(0, 1))
    m.hinge("pivot", "lift")
    m.body("pivot", mass=1, center=(0, 0.5))
    edge = brentq(lambda w: mathieu_a(0, 2 * 0.05 / 0.5) + 4 * G / (0.5 * w**2), 20, 200)
    for w, stable in ((0.999 * edge, False), (1.001 * edge, True)):
        assert fc.floquet(m, 2 * np.pi / w, {"lift": fc.Motion.sine(0.05, w / (2 * np.pi))}).stable == stable


def test_steady_rotation_gives_the_exponentials_of_its_poles():
    m, speed = shaft(0.5, 3), PI2
    poles = fc.linearize(m, fc.equilibrium(m, rates={"spin": speed}), lock=["spin"]).modes(4).poles
    result = pickle.loads(pickle.dumps(fc.floquet(m, 2 * np.pi / speed, {"spin": lambda t: speed * t}, count=4)))
    assert_same(result.multipliers, np.exp(poles * result.period), 1e-6)
    assert result.exponents[0] == pytest.approx(poles.real.max()) and "unstable" in str(result)


def test_massless_and_idle_motions():
    """A mass on a massless, damped beam, and a rod that can spin between two ball joints."""
    m = fc.Model(gravity=(0, 0, -G))
    m.beam("post", "ground", to=(1, 0, 0), section=fc.Section(EIy=90, EIz=50, GJ=9, damping=1e-3), elements=2)
    m.body("post", mass=1)
    m.ball("near", "post")
    m.offset("rod", "near", to=(1, 1, 0))
    m.ball("far", "rod")
    m.slider("guide", "ground", axis=(0, 1, 0), child="far", stiffness=40)
    m.body("guide", mass=0.5)
    poles = fc.linearize(m, fc.equilibrium(m)).modes().poles
    assert_same(fc.floquet(m, 0.3, start=fc.equilibrium(m)).multipliers, np.exp(0.3 * poles), 1e-7)


def test_finds_the_unstable_branch_of_a_driven_pendulum():
    m, w = pendulum(1.0, 1.0, damping=0.05), 2.9
    torque = {"torque": lambda t: 0.5 * np.cos(w * t)}
    found = [fc.floquet(m, 2 * np.pi / w, inputs=torque, start=fc.nominal(m, {"pivot": a})) for a in (0.3, 0.8, -1.2)]
    assert [result.stable for result in found] == [True, False, True]
    for result in found:
        assert result.multipliers.prod() == pytest.approx(np.exp(-0.05 * result.period), rel=1e-6)  # Liouville
        assert np.ptp(result.trajectory.joints["pivot"][[0, -1]]) < 1e-5


def test_flexible_slider_crank_against_nonlinear_runs():
    m, speed = slider_crank(fc.Section(EIz=20.0, mass_per_length=0.5, damping=2e-4), 2), 9.0
    period, crank = 2 * np.pi / speed, {"crank": lambda t: speed * t}
    m.sensor("strain", beam="rod", at=0.5, fibre=0.01)
    result = fc.floquet(m, period, crank)
    # From rest, the strain at the end of each turn approaches the periodic one by the largest multipliers.
    t = period * np.arange(9)
    strain = fc.simulate(m, t, motion={"crank": fc.Motion.samples(t, speed * t)}, rtol=1e-8).outputs["strain"]
    left = strain[4:] - result.trajectory.outputs["strain"][0]
    assert abs(np.convolve(left, np.poly(result.multipliers[:2]).real, "valid")).max() < 2e-3 * abs(left).max()

    # Jonker's undeformed nominal leaves out the rod's bow, and so is a thousandth off in frequency.
    t = np.linspace(0, period, 65)
    rigid = fc.floquet(fc.linearize(m, fc.trajectory(m, t, crank), lock=["crank"]))
    assert rigid.multipliers[:2] == pytest.approx(result.multipliers[:2], abs=1e-3 * 62.4 * period)
    with pytest.raises(fc.ModelError, match="not periodic"):
        fc.floquet(fc.linearize(m, fc.trajectory(m, 0.9 * t, crank), lock=["crank"]))


def test_refusals():
    m = pendulum(1.0, 1.0)
    with pytest.raises(fc.ModelError, match="does not repeat"):
        fc.floquet(m, 1.0, inputs={"torque": np.cos})
    with pytest.raises(fc.ModelError, match="period is None"):
        fc.floquet(m)
    with pytest.raises(fc.ModelError, match="no mass is free"):
        fc.floquet(m, 1.0, {"pivot": 0.0})
    with pytest.raises(fc.ModelError, match="along a trajectory"):
        fc.floquet(fc.linearize(m))
    cart = fc.Model(planar=True)
    cart.slider("x", "ground", axis=(1, 0))
    cart.body("x", mass=1)
    cart.actuator("push", joint="x")
    with pytest.raises(fc.SolveError, match="no periodic motion") as caught:
        fc.floquet(cart, 1.0, inputs={"push": 1.0})
    assert isinstance(caught.value.partial, fc.Trajectory)


def test_free_body_tumbles_about_its_middle_axis():
    m = fc.Model()
    m.ball("pivot", "ground")
    m.body("pivot", inertia=(1, 2, 3))
    spins = [fc.floquet(m, 2 * np.pi, start=fc.nominal(m, rates={"pivot": axis})) for axis in np.eye(3)]
    assert [spin.stable for spin in spins] == [True, False, True]
    assert spins[1].exponents[0] == pytest.approx(3**-0.5, rel=1e-5)


def test_sagging_shaft_turns_whole_times():
    m = shaft(0.5, 2)
    m._gravity = (0.0, -1.0, 0.0)
    assert [fc.floquet(m, 2 * np.pi / w, {"spin": lambda t, w=w: w * t}, count=2).stable for w in (7, 10)] == [
        True,
        False,
    ]
    with pytest.raises(fc.ModelError, match="not periodic"):
        fc.floquet(slider_crank(fc.Section(EIz=20.0, mass_per_length=0.5), 1), 0.5, {"crank": lambda t: 9 * t})
