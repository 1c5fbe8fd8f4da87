"""The three examples of Jonker, Int. J. Numer. Meth. Engng 31 (1991), section 5."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.mechanisms import G, four_bar, rotating_arm, shaft

import flexctl as fc

ROOT2 = 2**0.5


@pytest.mark.parametrize(("rate", "acceleration"), [(0, 0), (0.7, 0.3), (-2.1, 5)])
def test_four_bar_matrices(rate, acceleration):
    m, k = 1.3, 40.0
    model, _ = four_bar(m, k)
    lin = fc.linearize(model, fc.nominal(model, rates={"spring": rate}, accelerations={"spring": acceleration}))
    assert lin.coordinates == ["spring"]
    ours = [lin.M0, lin.C0, lin.K0, lin.G0_static, lin.G0_dynamic, lin.D0]
    # Eq. 35; Eq. 34 drops the factor 2 in C0.
    paper = [m, 2 * ROOT2 * m * rate, k, -ROOT2 * m * G, 2 * ROOT2 * m * acceleration + 5 * m * rate**2, 0]
    assert_allclose(np.ravel(ours), paper, atol=1e-10)


def test_four_bar_transfer_functions():
    model, stretch = four_bar()
    lin = fc.linearize(model, fc.equilibrium(model, joints={"spring": stretch}))

    def column(function, *directions):
        return np.concatenate([function(name, *directions) for name in ("left", "right", "top")]).ravel()

    assert_allclose(column(lin.DF), [-0.5, -0.5, 0.5, -0.5, 0, -1], atol=1e-10)
    assert_allclose(column(lin.D2F, [1]), np.array([0, -0.5, 0, -0.5, 0, -1]) * ROOT2, atol=1e-10)
    assert_allclose(column(lin.D3F, [2], {"spring": 0.5}), [0, -1.5, 0, -1.5, 0, -3], atol=1e-10)


def test_four_bar_rests_as_drawn():
    model, stretch = four_bar(1.3, 40)
    op = fc.equilibrium(model)
    assert op.joints["spring"] == pytest.approx(stretch, abs=1e-12)
    assert_allclose(fc.linearize(model, op).modes().omega ** 2, [40 / 1.3 - ROOT2 * G], rtol=1e-10)


def frequencies(model, speed, lock=()):
    return fc.linearize(model, fc.equilibrium(model, rates={"hub": speed}), lock).modes()


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize(("speed", "wright"), [(0, [3.51602, 22.0345]), (10, [11.2023, 33.6404])])
def test_locked_hub(order, speed, wright):
    flap = frequencies(rotating_arm(planar=False, flap_only=True, order=order), speed, ["hub"])
    assert_allclose(flap.omega[:2], wright, rtol=5e-4)
    lag = frequencies(rotating_arm(order=order), speed, ["hub"])
    assert_allclose(lag.omega[:2], np.sqrt(np.square(wright) - speed**2), rtol=5e-4)


@pytest.mark.parametrize(("speed", "expected"), [(0, [0, 15.4182, 49.965]), (10, [0, 27.694, 64.49])])
def test_free_massless_hub(speed, expected):
    assert_allclose(frequencies(rotating_arm(), speed).omega[:3], expected, rtol=5e-4)


@pytest.mark.parametrize("order", [2, 3])
def test_cord(order):
    speed = 3.0
    in_plane = frequencies(rotating_arm(4, EI=0, order=order), speed)
    across = frequencies(rotating_arm(4, planar=False, EI=0, flap_only=True, pinned=True), speed, ["hub"])
    assert_allclose((in_plane.omega[:3] / speed) ** 2, [0, 5, 14], rtol=0.02)
    assert_allclose((across.omega[:3] / speed) ** 2, [1, 6, 15], rtol=0.02)
    assert max(in_plane.poles.real.max(), across.poles.real.max()) < 1e-8


def whirl(model, ratio):
    op = fc.equilibrium(model, rates={"spin": ratio * np.pi**2})
    return fc.linearize(model, op, lock=["spin"]).modes()


@pytest.mark.parametrize("nu", [0, 0.5, 1.0, 1.5, 1.8])
@pytest.mark.parametrize("ratio", [0, 0.25, 1.5])
def test_shaft_whirl(nu, ratio):
    squares = 1 + ratio**2 + 2 * np.array([-1, 1]) * np.hypot(ratio, nu / 4)
    ours = whirl(shaft(nu), ratio).omega / np.pi**2
    for expected in np.sqrt(squares):
        assert abs(ours / expected - 1).min() < 5e-4


def unstable(model, ratios):
    return [ratio for ratio in ratios if whirl(model, ratio).poles.real.max() > 1e-6]


def test_shaft_unstable_range():
    assert unstable(shaft(0.5), [0.5, 0.865, 0.867, 1.0, 1.117, 1.119, 1.5]) == [0.867, 1.0, 1.117]


def test_discs_close_or_widen_the_unstable_range():
    J = 0.012
    assert len(unstable(shaft(0.5, disc=(J, 0, J)), np.arange(0.8, 1.3, 0.02))) <= 1
    assert unstable(shaft(0.5, disc=(J, J, 0)), [0.86, 0.87, 1.2, 1.42, 1.46]) == [0.87, 1.2, 1.42]
