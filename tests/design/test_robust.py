import pickle

import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.mechanisms import arm
from support.plants import hub_and_beam

import flexctl as fc

s = ct.tf("s")
OMEGA = np.geomspace(1e-4, 1e5, 20000)


def tracking(bandwidth):
    return (s / 2 + bandwidth) / (s + bandwidth / 1000)


def named(tf):
    return ct.ss(tf, inputs="u", outputs="y")


def test_the_textbook_problem():
    """Skogestad and Postlethwaite, Multivariable Feedback Control, Example 2.17: the least norm is 1.37."""
    G, W1 = 200 / (10 * s + 1) / (0.05 * s + 1) ** 2, (s / 1.5 + 10) / (s + 10e-4)
    K = fc.mixed_sensitivity(named(G), {"y": W1}, {"u": 1}, disturbances={})
    assert 1.36 < K.norm < 1.37 * 1.06
    k, S = K.linear(1j * OMEGA), 1 / (1 - G(1j * OMEGA) * K.linear(1j * OMEGA))
    assert K.norm == pytest.approx(np.hypot(abs(W1(1j * OMEGA) * S), abs(k * S)).max(), rel=1e-5)
    assert pickle.loads(pickle.dumps(K)).norm == K.norm


@pytest.mark.parametrize("sensor", ["angle", "tip"])
@pytest.mark.parametrize(("method", "order", "dt"), [("modal", 2, None), ("modal", 4, 0.01), ("balanced", 6, None)])
def test_a_rigid_mode_and_dropped_modes(sensor, method, order, dt):
    lin = fc.linearize(hub_and_beam(6)).damped(0.002)
    plant = fc.reduce(lin, order, method)
    weights = {sensor: tracking(3)}, {"torque": 0.02}
    K = fc.mixed_sensitivity(plant, *weights, disturbances={"torque": 5}, dt=dt, delay=0.004 if dt else 0)
    result = fc.check(K, lin)
    assert result.stable and result.disk_margin > 0.1 and K.dt == (dt or 0)
    if not dt:
        G = lin.state_space()[sensor, "torque"]
        omega = np.sort(np.append(OMEGA[::10], result.poles.imag[result.poles.imag > 0]))
        g, k = G(1j * omega), K.linear(1j * omega)
        size = np.hypot(abs(tracking(3)(1j * omega)), 0.02 * abs(k)) * np.hypot(1, 5 * abs(g)) / abs(1 - g * k)
        assert K.norm == pytest.approx(size.max(), rel=0.01)


def test_two_actuators_hold_an_unstable_arm_at_its_set_points():
    m = arm(damping=1e-4)
    op = fc.equilibrium(m, joints={"shoulder": 1.0, "elbow": -0.8})
    plant = fc.reduce(fc.linearize(m, op), 8)
    weights = {"theta1": tracking(5), "theta2": tracking(5)}, {"tau1": 2e-3, "tau2": 5e-3}, {"theta1": s / (s + 300)}
    K = fc.mixed_sensitivity(plant, *weights, sensors={"w1": 30}, references=True)
    assert fc.check(K, plant).stable
    goal = {"theta1_ref": 1.02, "theta2_ref": -0.8}
    run = fc.simulate(m, np.linspace(0, 4, 5), K, inputs=goal, start=op, rtol=1e-3)
    assert_allclose([run.outputs[name][-1] for name in ("theta1", "theta2")], list(goal.values()), atol=1e-3)


def test_it_always_returns_the_reason():
    hidden = ct.ss(np.diag([1.0, -1.0]), [[0], [1]], [[1, 1]], 0, inputs="u", outputs="y")
    undamped = fc.reduce(fc.linearize(hub_and_beam(3, damping=0)), 4)
    strong = fc.reduce(named(1 / (s - 5) + 4000 / (s**2 + 0.01 * s + 36)), 1)
    for plant, W1, W2, keywords, message in (
        (hidden, {"y": 1}, {"u": 1}, {}, "unstable mode at 1 rad/s.* not controllable"),
        (named(1 / s**2), {"y": 1}, {"u": 1}, {"disturbances": {}}, "rigid-body.*no disturbance"),
        (undamped, {"tip": 1}, {"torque": 1}, {}, "undamped mode"),
        (strong, {"y": 1}, {"u": 1}, {}, "Keep more states"),
        (named(1 / s), {"y": 1 / s}, {"u": 1}, {}, "does not decay"),
        (named(1 / s), {"y": s}, {"u": 1}, {}, "more zeros than poles"),
        (named(1 / s), {"y": 1}, {"u": 1 / (s + 1)}, {}, "vanishes"),
        (named(1 / s), {"x": 1}, {"u": 1}, {}, "unknown output"),
    ):
        with pytest.raises(fc.FlexctlError, match=message):
            fc.mixed_sensitivity(plant, W1, W2, **keywords)


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_units_do_not_matter(unit):
    G = 1 / s**2 - 2 / (s**2 + 0.02 * s + 100)
    norms = [fc.mixed_sensitivity(named(G * k), {"y": tracking(1)}, {"u": 0.1 * k}).norm for k in (1, unit)]
    assert norms[1] == pytest.approx(norms[0], rel=0.02)


def test_placed_poles():
    plant = fc.reduce(fc.linearize(hub_and_beam()), 6)
    poles = np.array([-3 + 3j, -3 - 3j, -5 + 20j, -5 - 20j, -6 + 55j, -6 - 55j])
    regulator, observer = fc.place(plant, poles), fc.place_observer(plant, poles - 5)
    loop = fc.check(fc.lqg(regulator, observer), ct.ss(plant))
    assert_allclose(np.sort_complex(loop.poles.round(6)), np.sort_complex(np.append(poles, poles - 5)), rtol=1e-6)
    assert_allclose(fc.place(named(1 / s**2), [-2, -2]).poles, [-2, -2], atol=1e-6)
    assert_allclose(fc.place(plant, poles[:2]).poles[2:].real, np.sort(plant.poles().real)[3::-1])
    K = fc.place(ct.ss([[1, 1], [0, 1]], [[0.5], [1]], [[1, 0]], 0, 1.0), [0, 0]).K
    assert_allclose(K, [[1, 1.5]])  # dead-beat


def test_poles_that_cannot_be_placed():
    hidden = ct.ss(np.diag([-3.0, -1.0]), [[0], [1]], [[1, 1]], 0)
    chain = ct.ss(np.diag(-np.arange(1.0, 17)), np.ones((16, 1)), np.ones((1, 16)), 0)
    for plant, poles, message in (
        (hidden, [-5, -6], "mode at 3 rad/s is not controllable"),
        (chain, -50.0 - np.arange(16), "rounding moves"),
        (hidden, [-1 + 1j, -2], "conjugate"),
        (hidden, [1, -2], "does not decay"),
        (hidden, [-1, -2, -3], "1 to 2"),
        (named(1 / s**2), [-1], "at least"),
    ):
        with pytest.raises(fc.FlexctlError, match=message):
            fc.place(plant, poles)


def cantilever():
    m = fc.Model(planar=True)
    m.beam("link", "ground", to=(1, 0), section=fc.Section(EIz=4, mass_per_length=1), elements=6)
    m.actuator("moment", frame="link", kind="moment")
    m.sensor("slope", frame="link", kind="angle")
    m.sensor("root", beam="link", fibre=1e-3)
    m.sensor("rate", frame="link", kind="gyro")
    return fc.linearize(m)


def test_ppf_on_one_mode_gives_a_double_pole():
    spring = fc.SecondOrder(2, None, 50, 1, Yq=-3, inputs="u", outputs="y")
    poles = fc.check(fc.ppf(spring, {"u": "y"}, {1: 0.2}), spring).poles
    assert_allclose(np.poly(poles).real, np.polymul([1, 2, 25], [1, 2, 25]))


def test_ppf_damps_two_modes_and_spills_into_none():
    lin = cantilever().damped(1e-4)
    result = fc.check(fc.ppf(lin, {"moment": "slope"}, {1: 0.1, 2: 0.05}), lin)
    ratios = (-result.poles.real / abs(result.poles))[::2]
    assert result.stable and not result.spillover
    assert_allclose(ratios[:4], [0.1, 0.1, 0.05, 0.05], rtol=0.25)
    assert (ratios[4:] > 0.999e-4).all()


def test_ppf_refuses_what_it_cannot_do():
    for plant, pairs, damping, message in (
        (cantilever(), {"moment": "root"}, {1: 0.1}, "not collocated"),
        (cantilever(), {"moment": "rate"}, {1: 0.1}, "position sensor"),
        (cantilever().damped(0.2), {"moment": "slope"}, {1: 0.1}, "already"),
        (cantilever(), {"moment": "slope"}, {1: 2.0, 2: 2.0}, "less"),
        (fc.linearize(hub_and_beam()), {"torque": "angle"}, {2: 0.1}, "rigid-body"),
    ):
        with pytest.raises(fc.DesignError, match=message):
            fc.ppf(plant, pairs, damping)


@pytest.mark.parametrize("seed", range(4))
def test_a_floating_arm_gets_a_sampled_robust_design(seed):
    # The rigid poles of the full and the reduced plant must cancel in the error that the design covers.
    rng, m, s = np.random.default_rng(seed), fc.Model(), ct.tf("s")
    m.free("craft")
    m.body("craft", mass=400, inertia=700)
    m.hinge("hub", "craft", axis=(1, 0, 0))
    section = fc.Section(EA=6e8, EIy=5e5, EIz=2.5e5, GJ=1.7e5, mass_per_length=16)
    m.telescope("link", "hub", to=(2, -1.5, 0), section=section, stock=3.5, elements=1)
    m.slider("slide", "link", axis=rng.normal(size=3))
    m.body("slide", mass=70, inertia=7, center=(2, -1.5, 2))
    for joint in ("hub", "link", "slide"):
        m.actuator(f"u_{joint}", joint=joint)
        m.sensor(f"q_{joint}", joint=joint)
    lin = fc.linearize(m, fc.equilibrium(m, {"hub": rng.normal(), "link": 0.2, "slide": 0.1})).damped(0.01)
    weights = dict.fromkeys(lin.outputs, (s / 2 + 2) / (s + 0.002)), dict.fromkeys(lin.inputs, 1e-4)
    assert fc.check(fc.mixed_sensitivity(fc.reduce(lin, bandwidth=140), *weights, dt=1e-3), lin).stable
