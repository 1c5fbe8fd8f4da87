import pickle

import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.mechanisms import arm, pendulum
from support.plants import hub_and_beam

import flexctl as fc

s = ct.tf("s")


def plant_of(tf):
    return ct.ss(tf, inputs="u", outputs="y")


def gain(k, dt=None):
    return ct.ss([], [], [], -k, dt, inputs="y", outputs="u")


def spilling(damping=0.002, order=4, elements=6):
    lin = fc.linearize(hub_and_beam(elements)).damped(damping)
    plant = fc.reduce(lin, order, static=False)
    regulator = fc.lqr(plant, largest={"tip": 1e-2, "torque": 1})
    with pytest.warns(fc.FlexctlWarning, match="spills over"):
        return lin, plant, fc.lqg(regulator, fc.kalman(plant, {"tip": 1e-4}, {"torque": 1}))


def test_margins_of_a_triple_lag():
    result = fc.check(gain(4), plant_of(1 / (s + 1) ** 3))
    crossover = (4 ** (2 / 3) - 1) ** 0.5
    lag = np.pi - 3 * np.arctan(crossover)
    assert result.stable and not result.warnings
    assert result.gain_margin == pytest.approx((0, 2))
    assert (result.phase_margin, result.delay_margin) == pytest.approx((np.degrees(lag), lag / crossover))
    L = 4 / (1j * np.linspace(1, 2, 20001) + 1) ** 3
    assert result.disk_margin == pytest.approx(1 / abs(1 / (1 + L) - 0.5).max())
    assert result.loops["u"].phase == pytest.approx(result.loops["y"].phase)
    broken = fc.check(gain(8.1), plant_of(1 / (s + 1) ** 3))
    assert not broken.stable and np.isnan(broken.phase_margin) and "UNSTABLE" in str(broken)


def test_an_unstable_plant_has_a_least_gain_and_feedthrough_leaves_no_delay():
    assert fc.check(gain(3), plant_of(1 / (s - 1))).gain_margin == pytest.approx((1 / 3, np.inf))
    assert fc.check(gain(3), plant_of((s + 2) / (s + 1))).delay_margin == 0


def test_the_margins_are_where_the_full_loop_turns_unstable():
    m = arm(damping=1e-3)
    lin = fc.linearize(m, fc.equilibrium(m, joints={"shoulder": 1.0, "elbow": -0.8}))
    plant, full = fc.reduce(lin, 10), lin.state_space()
    regulator = fc.lqr(plant, largest={"tip_x": 1e-2, "tip_y": 1e-2, "tau1": 10, "tau2": 3})
    controller = fc.lqg(regulator, fc.kalman(plant, {"theta1": 1e-3, "theta2": 1e-3}, {"tau1": 1, "tau2": 1}))
    result, K = fc.check(controller, plant), controller.linear
    G = full[K.input_labels, K.output_labels]

    def grows(i, change):
        B = G.B * np.where(np.arange(2) == i, change, 1)
        return np.linalg.eigvals(np.block([[G.A, B @ K.C], [K.B @ G.C, K.A]])).real.max() > 0

    for i, name in enumerate(K.output_labels):
        margins = result.loops[name]
        for factor, outward in zip(margins.gain, (0.999, 1.001)):
            assert grows(i, factor * outward) and not grows(i, factor / outward)
        turns = [np.exp(1j * np.radians(margins.phase) * share) for share in (0.999, 1.001)]
        assert [grows(i, turn) for turn in turns] == [False, True]
        for share in (0.99, 1.01):
            late = ct.append(*(ct.ss(ct.tf(*ct.pade(margins.delay * share * (j == i), 4))) for j in range(2)))
            assert (ct.feedback(G * late, K, sign=1).poles().real.max() > 0) == (share > 1)
    assert 0 < result.disk_margin <= min(result.loops[name].disk for name in K.output_labels)


def test_the_disk_margin_of_two_loops_at_once():
    """The spinning satellite (Doyle): each loop alone is perfect, and both together are fragile."""
    a = 10
    plant = ct.ss([[0, a], [-a, 0]], np.eye(2), [[1, a], [-a, 1]], 0, inputs=["u", "v"], outputs=["y", "z"])
    result = fc.check(ct.ss([], [], [], -np.eye(2), inputs=["y", "z"], outputs=["u", "v"]), plant)
    assert (result.loops["u"].disk, result.phase_margin) == pytest.approx((2, 90))
    assert result.disk_margin == pytest.approx(0.0998, abs=2e-4)
    assert "disk margin" in result.warnings[0]


def test_a_sampled_integrator():
    k, dt = 5.0, 0.1
    result = fc.check(gain(k, dt), plant_of(1 / s))
    assert result.gain_margin == pytest.approx((0, 2 / (k * dt)))
    assert result.phase_margin == pytest.approx(np.degrees(np.arccos(k * dt / 2)))
    assert result.poles == pytest.approx([np.log(1 - k * dt) / dt])
    for late in (
        fc.check(gain(k, dt), plant_of(1 / s), delay=dt),
        fc.check(fc.Sampled(gain(k, dt), delay=dt), plant_of(1 / s)),
    ):
        assert late.gain_margin[1] == pytest.approx(1 / (k * dt))
    assert fc.check(gain(k, dt), plant_of(1 / s).sample(dt)).gain_margin == pytest.approx(result.gain_margin)


def test_the_mode_that_spills_over_is_named():
    lin, plant, controller = spilling()
    result = fc.check(controller, plant)
    first = result.spillover[0]
    assert not result.stable and first.unstable and first.dropped
    assert first.omega == pytest.approx(lin.modes().omega[first.mode - 1])
    assert first.omega == pytest.approx(abs(result.poles[result.poles.real.argmax()]), rel=0.05)
    assert first.open_damping == pytest.approx(0.002)
    assert f"mode {first.mode} " in result.warnings[1]
    assert fc.check(controller, lin).spillover[0].mode == first.mode
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def test_an_aliased_mode_is_named():
    """A held velocity feedback lags by half a sample, which is half a period of the second mode."""
    omega, dt = np.array([3.0, 2 * np.pi * 75]), 0.01
    model = fc.SecondOrder(np.eye(2), None, np.diag(omega**2), [1, 1], Yv=[1, 1], inputs="u", outputs="y")
    result = fc.check(gain(2.0, dt), model.damped(1e-4))
    assert not result.stable
    assert [(mode.mode, mode.omega) for mode in result.spillover] == [(2, pytest.approx(omega[1]))]


def test_many_plants():
    pd = ct.ss(ct.tf([-3, -20], [0.01, 1]), inputs="angle", outputs="torque")
    plants = {mass: fc.linearize(pendulum(mass=mass, up=True)) for mass in (1.0, 2.0, 2.5)}
    result = fc.check(pd, plants)
    assert result.stable and result.worst == 2.5
    assert result.gain_margin[0] == pytest.approx(2.5 * 9.81 * 0.7 / 20)
    result = fc.check(pd, [*plants.values(), fc.linearize(pendulum(mass=3.0, up=True))])
    assert not result.stable and result.worst == 3 and result.cases[0].stable
    assert result.warnings[0].startswith("plant 3:") and "3: unstable" in str(result)


def test_poles_that_stay_on_the_axis_are_reported():
    lin = fc.linearize(hub_and_beam(4))
    damper = ct.ss(ct.tf([-1, 0], [0.01, 1]), inputs="angle", outputs="torque")
    assert "1 of the loop's poles stays at zero" in fc.check(damper, lin).warnings[0]


def test_a_list_of_controllers_and_a_large_model():
    P, D = (ct.tf(top, [0.001, 1], inputs="angle", outputs="torque") for top in ([-5], [-1, 0]))
    fine, coarse = (fc.linearize(hub_and_beam(n)) for n in (400, 20))
    both, one = fc.check([P, D], fine), fc.check(ct.tf([-1, -5], [0.001, 1], inputs="angle", outputs="torque"), coarse)
    assert both.stable and not both.warnings and "lowest 100" in str(both)
    assert (both.phase_margin, both.disk_margin) == pytest.approx((one.phase_margin, one.disk_margin), rel=1e-4)


@pytest.mark.parametrize(
    ("controller", "plant", "keywords", "message"),
    [
        (ct.ss([], [], [], 1), plant_of(1 / s), {}, "wired by name"),
        (lambda y: y, plant_of(1 / s), {}, "linear"),
        (gain(1), [], {}, "no plant"),
        (gain(1), 3, {}, "Give a Linearization"),
        (gain(1), plant_of(1 / s), {"delay": 0.1}, "needs a sampled controller"),
        (gain(-1), plant_of(s / (s + 1)), {}, "singular"),
    ],
)
def test_bad_input(controller, plant, keywords, message):
    with pytest.raises(fc.FlexctlError, match=message):
        fc.check(controller, plant, **keywords)


def test_places_on_a_pinned_beam_follow_the_sines():
    m, near = fc.Model(planar=True), "left"
    m.hinge("left", "ground")
    places = np.arange(1, 12) / 12
    for i, x in enumerate([*places, 1], 1):
        m.beam(f"span{i}", near, to=(x, 0), section=fc.Section(EIz=1, mass_per_length=1), elements=2)
        near = f"span{i}"
        if x < 1:
            m.sensor(f"y{i}", frame=near, axis=(0, 1))
            m.actuator(f"f{i}", frame=near, axis=(0, 1))
    m.offset("support", "ground", to=(1, 0))
    m.slider("roller", "support", axis=(1, 0))
    m.hinge("right", "roller", child=near)
    result = fc.rank_places(fc.linearize(m), [1, 2, 3])
    for letter, found in (("y", result.sensors), ("f", result.actuators)):
        shares = [found[f"{letter}{i}"] for i in range(1, 12)]
        assert_allclose(shares, abs(np.sin(np.pi * np.outer(places, [1, 2, 3]))), atol=1e-6)
        assert next(iter(found))[1:] in ("3", "9") and found[f"{letter}6"][1] == 0
    assert_allclose(result.omega, (np.pi * np.arange(1, 4)) ** 2, rtol=1e-4)
    assert not fc.rank_places(fc.linearize(m), 2, sensors="y6").sensors["y6"].any()
    with pytest.raises(fc.ModelError, match="mode 99"):
        fc.rank_places(fc.linearize(m), [99])
