"""Motions and input shaping."""

import math
import pickle

import control as ct
import numpy as np
import pytest
from support.mechanisms import rotating_arm

import flexctl as fc
from flexctl import Motion

MOVES = {
    "cubic": Motion.polynomial(1, -2, 1.5, degree=3),
    "quintic": Motion.polynomial(1, -2, 1.5),
    "ninth": Motion.polynomial(1, -2, 1.5, degree=9),
    "trapezoid": Motion.trapezoid(1, -2, speed=2.5, acceleration=8),
    "s-curve": Motion.trapezoid(1, -2, speed=2.5, acceleration=8, jerk=60),
    "via": Motion.via([0, 0.4, 1, 1.7], [1, 2, 0, -2]),
    "shaped": fc.Shaper([-1 + 20j, 31j], count=2)(Motion.cycloid(1, -2, 1)),
}


@pytest.mark.parametrize("name", MOVES)
def test_moves_go_from_rest_to_rest_with_their_own_derivatives(name):
    motion = pickle.loads(pickle.dumps(MOVES[name]))
    t, h = np.random.default_rng(0).uniform(-0.2, 2, 200), 1e-6
    assert motion.rate(t) == pytest.approx((motion(t + h) - motion(t - h)) / (2 * h), abs=1e-7)
    assert motion.acceleration(t) == pytest.approx((motion.rate(t + h) - motion.rate(t - h)) / (2 * h), abs=1e-6)
    end = motion.end_time
    assert motion([-1, 0, end, 9]) == pytest.approx([1, 1, -2, -2], abs=1e-12)
    assert motion.rate([0, end - 1e-12, end]) == pytest.approx([0, 0, 0], abs=1e-9)
    assert motion.acceleration(end) == pytest.approx(0, abs=1e-9)


def test_profiles_have_their_closed_forms():
    s = np.linspace(0, 1, 11)
    least_jerk = 10 * s**3 - 15 * s**4 + 6 * s**5
    assert Motion.polynomial(0, 1, 2)(2 * s) == pytest.approx(least_jerk)
    assert Motion.via([0, 2], [0, 1])(2 * s) == pytest.approx(least_jerk)
    assert MOVES["via"]([0.4, 1]) == pytest.approx([2, 0])
    assert Motion.sine(2, 3, 0.5).acceleration(s) == pytest.approx(-2 * (6 * np.pi) ** 2 * np.sin(6 * np.pi * s + 0.5))


@pytest.mark.parametrize(
    ("distance", "jerk", "duration"),
    [
        (3, 60, 3 / 2 + 2 / 8 + 8 / 60),
        (3, np.inf, 3 / 2 + 2 / 8),
        (0.08, np.inf, 0.2),
        (0.02, 10, 0.4),
        (3, 2, None),
        (0.5, 60, None),
    ],
)
def test_trapezoid_is_the_quickest_within_its_limits(distance, jerk, duration):
    motion = Motion.trapezoid(0, distance, speed=2, acceleration=8, jerk=jerk)
    t = np.linspace(0, motion.end_time, 4001)
    used = [abs(motion.rate(t)).max() / 2, abs(motion.acceleration(t)).max() / 8]
    used.append(abs(np.diff(motion.acceleration(t)) / np.diff(t)).max() / jerk)
    assert max(used) == pytest.approx(1, abs=1e-8)
    assert motion(t[-1]) == pytest.approx(distance)
    assert duration is None or motion.end_time == pytest.approx(duration)


def test_any_smooth_function():
    motion = pickle.loads(pickle.dumps(Motion.function(lambda t: math.exp(-t) * math.sin(9 * t), 5)))
    t = np.linspace(0, 5, 777)
    for order, values in enumerate((motion(t), motion.rate(t), motion.acceleration(t))):
        assert values == pytest.approx(((-1 + 9j) ** order * np.exp((-1 + 9j) * t)).imag, abs=1e-12 * 1e3**order)

    def joined(t):
        return t / 0.7 - math.sin(2 * math.pi * t / 0.7) / (2 * math.pi) if t < 0.7 else 1.0

    exact = Motion.cycloid(0, 1, 0.7).acceleration(t)
    assert Motion.function(joined, 5, breaks=[0.7]).acceleration(t) == pytest.approx(exact, abs=1e-7)
    assert Motion.function(joined, 5).acceleration(t) == pytest.approx(exact, abs=1e-4)
    assert Motion.function(lambda t: math.exp(-(((t - 3.1) / 0.004) ** 2)), 5)(3.1) == pytest.approx(1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Motion.function(lambda t: abs(t - 0.3), 1), "not smooth near t = 0.3"),
        (lambda: Motion.function(lambda t: float(t > 0.6), 1), "not smooth near t = 0.6"),
        (lambda: Motion.function(lambda t: math.nan, 1), "finite number"),
        (lambda: Motion.polynomial(0, 1, 1, degree=4), "odd"),
        (lambda: Motion.via([0, 1], [0, 1, 2]), "each of 2 times"),
        (lambda: fc.Shaper([12.0]), "complex poles"),
        (lambda: fc.Shaper([12j], count=2), "1 different modes"),
        (lambda: fc.Shaper([1 + 12j]), "unstable"),
    ],
)
def test_errors(make, words):
    with pytest.raises(fc.FlexctlError, match=words):
        make()


def test_shapers_have_the_published_impulses():
    zeta, omega = 0.1, 7.0
    K, half = np.exp(-zeta * np.pi / np.sqrt(1 - zeta**2)), np.pi / omega / np.sqrt(1 - zeta**2)
    mode = ct.tf([1], [1, 2 * zeta * omega, omega**2])
    zv, zvd = fc.Shaper(mode, "zv"), fc.Shaper(ct.c2d(mode, 0.01))
    assert zv.amplitudes == pytest.approx(np.array([1, K]) / (1 + K))
    assert zvd.amplitudes == pytest.approx(np.array([1, 2 * K, K**2]) / (1 + K) ** 2)
    assert zvd.times == pytest.approx([0, half, 2 * half])
    assert zv.residual(omega, zeta) < 1e-14
    assert zvd.residual(1.1 * omega, zeta) == pytest.approx(zv.residual(1.1 * omega, zeta) ** 2)


def test_shaping_leaves_the_nonlinear_beam_still():
    m = rotating_arm(elements=4, EI=4.0)
    m.sensor("tip", frame="arm", axis=(0, 1), relative_to="hub")
    lin, t, move = fc.linearize(m, lock=["hub"]), np.linspace(0, 3, 601), Motion.cycloid(0, 0.02, 0.2)
    left = [
        abs(fc.simulate(m, t, motion={"hub": motion}).outputs["tip"][t > 1.5]).max()
        for motion in (move, fc.Shaper(lin)(move), fc.Shaper(lin, count=2)(move))
    ]
    assert left[1] < left[0] / 3
    assert left[2] < left[0] / 300
