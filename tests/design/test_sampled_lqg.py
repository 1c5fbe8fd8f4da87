"""Sampled LQG, delay, roll-off and limits."""

import pickle

import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad_vec
from scipy.linalg import expm
from support.loops import closed_loop, loop_poles
from support.mechanisms import pendulum

import flexctl as fc
from flexctl.numerics.discretization import gramian_root

WEIGHTS = {"a": 1, "b": 3, "u": 2, "v": 0.5}
NOISE = ({"a": 1, "b": 2}, {"u": 3, "v": 1})


def random_plant(seed=0, dt=0):
    rng = np.random.default_rng(seed)
    A, B, C, D = (rng.normal(size=shape) for shape in ((4, 4), (4, 2), (2, 4), (2, 2)))
    return ct.ss(A / (1 + bool(dt)), B, C, D, dt, inputs=["u", "v"], outputs=["a", "b"])


def mass():
    return ct.ss([[0, 1], [0, 0]], [[0], [1]], np.eye(2), 0, inputs="f", outputs=["x", "v"])


def assert_poles(loop, *expected):
    """The loop has these poles, and all others at the origin. Polynomials compare well where roots are multiple."""
    wanted = np.concatenate(expected)
    assert_allclose(np.poly(loop.A), np.poly(np.pad(wanted, (0, loop.nstates - wanted.size))).real, atol=1e-7)


def test_the_regulator_minimizes_the_integral_between_samples_too():
    h, q, r = 0.4, 16.0, 0.5
    Q = q * np.array([[h, h**2 / 2], [h**2 / 2, h**3 / 3]])
    N, R = q * np.array([[h**3 / 6], [h**4 / 8]]), q * h**5 / 20 + r * h
    expected = ct.dlqr([[1, h], [0, 1]], [[h**2 / 2], [h]], Q, R, N)[0]
    assert_allclose(fc.lqr(mass(), {"x": q, "f": r}, dt=h).K, expected, rtol=1e-10)


def test_the_filter_of_a_mass_is_the_alpha_beta_filter():
    h, force, noise = 0.3, 2.0, 0.5
    observer = fc.kalman(mass(), {"x": noise}, {"f": force}, dt=h)
    Q = force**2 * np.array([[h**3 / 3, h**2 / 2], [h**2 / 2, h]])
    prior = ct.dlqe([[1, h], [0, 1]], np.eye(2), [[1, 0]], Q, noise**2 / h)[1]
    gain = prior[:, :1] / (prior[0, 0] + noise**2 / h)
    assert_allclose(observer.L, gain, rtol=1e-10)
    assert_allclose(observer.covariance, prior - gain @ prior[:1], rtol=1e-10)


def test_the_cost_of_a_stiff_plant_does_not_overflow():
    A, C = np.array([[-1e7, 3.0], [0, -1]]), np.array([[1e3, 1.0]])
    F = gramian_root(A, C, 0.1)
    exact = quad_vec(lambda t: expm(A.T * t) @ C.T @ C @ expm(A * t), 0, 0.1, points=[1e-7, 1e-6, 1e-5])[0]
    assert_allclose(F.T @ F, exact, rtol=1e-7)


def test_fast_sampling_gives_the_continuous_design():
    plant, options = random_plant(), {"integral": {"a": 2.0}, "rolloff": {"v": 5.0}}
    regulator, observer = fc.lqr(plant, WEIGHTS, **options), fc.kalman(plant, *NOISE)
    assert_allclose(fc.lqr(plant, WEIGHTS, **options, dt=1e-6).K, regulator.K, rtol=1e-4, atol=1e-5)
    assert_allclose(fc.kalman(plant, *NOISE, dt=1e-6).L / 1e-6, observer.L, rtol=1e-4)
    smooth, sampled = (fc.lqg(regulator, observer, dt=dt).linear for dt in (None, 1e-6))
    assert_allclose(sampled(np.exp(2e-6j)), smooth(2j), rtol=1e-3)


@pytest.mark.parametrize("delay", [0, 0.04, 0.1, 0.27, 0.3])
@pytest.mark.parametrize("rolloff", [None, 8.0])
def test_prediction_gives_the_designed_poles_at_any_delay(delay, rolloff):
    plant = random_plant()
    regulator, observer = fc.lqr(plant, WEIGHTS, rolloff=rolloff, dt=0.1), fc.kalman(plant, *NOISE, dt=0.1)
    assert_poles(closed_loop(plant, fc.lqg(regulator, observer, delay=delay)), regulator.poles, observer.poles)


@pytest.mark.parametrize("delay", [0, 0.1, 0.3])
def test_a_sampled_plant_gets_the_textbook_design(delay):
    plant = random_plant(1, dt=0.1)
    A, B, C, D = plant.A, plant.B, plant.C, plant.D
    Q, R = np.diag([1.0, 3]), np.diag([2, 0.5])
    blocks = C.T @ Q @ C, D.T @ Q @ D + R
    assert_allclose(fc.lqr(plant, WEIGHTS).K, ct.dlqr(A, B, *((X + X.T) / 2 for X in blocks), C.T @ Q @ D)[0])
    regulator, observer = fc.lqr(plant, WEIGHTS, integral={"b": 1.0}), fc.kalman(plant, *NOISE)
    error = (B - observer.L @ D) * [3, 1]
    noise = (error @ error.T + observer.L @ np.diag([1, 4]) @ observer.L.T) / 0.1
    assert_allclose(ct.dlyap(A - observer.L @ C, (noise + noise.T) / 2), observer.covariance, rtol=1e-7)
    assert_poles(closed_loop(plant, fc.lqg(regulator, observer, delay=delay)), regulator.poles, observer.poles)


def upright():
    model = pendulum(up=True)
    model.sensor("jerk", joint="pivot", derivative=2)
    return model, fc.linearize(model).state_space()


@pytest.mark.parametrize("delay", [0, 0.02, 0.05])
def test_the_sampled_loop_is_the_one_that_is_simulated(delay):
    """The accelerometer shows whether a sensor is read before a command or after it."""
    model, plant = upright()
    observer = fc.kalman(plant, {"angle": 1e-3, "jerk": 0.5}, {"torque": 0.1})
    controller = fc.lqg(fc.lqr(plant, largest={"angle": 0.05, "torque": 5}), observer, dt=0.02, delay=delay)
    t = 0.02 * np.arange(40)
    run = fc.simulate(model, t, controller, {"torque": 1e-3}, delay=delay, rtol=1e-8)
    linear = ct.forced_response(closed_loop(plant, controller), t, np.full(t.size, 1e-3)).outputs[0]
    assert_allclose(run.outputs["angle"], linear, atol=1e-5 * abs(linear).max())


def test_a_delay_that_is_fatal_is_made_up_for():
    model, plant = upright()
    design = fc.lqr(plant, largest={"angle": 0.01, "torque": 5}), fc.kalman(plant, {"angle": 1e-4}, {"torque": 1})
    assert loop_poles(plant, fc.lqg(*design, dt=0.01), delay=0.055).real.max() > 1
    controller = fc.lqg(*design, dt=0.01, delay=0.055)
    run = fc.simulate(model, [0, 2], controller, {"torque": fc.Motion.pulse(1, 0, 0.1)}, delay=0.055)
    assert abs(run.outputs["angle"][-1]) < 1e-9


@pytest.mark.parametrize("delay", [0, 0.025])
def test_sampled_integral_action_is_exact_and_near_its_design(delay):
    model, plant = upright()
    regulator = fc.lqr(plant, largest={"angle": 0.05, "torque": 5}, integral={"angle": 0.3}, dt=0.01)
    controller = fc.lqg(regulator, fc.kalman(plant, {"angle": 1e-3}, {"torque": 1}), references=True, delay=delay)
    found = loop_poles(plant, controller)
    assert all(abs(found / pole - 1).min() < 2e-3 for pole in np.log(regulator.poles) / 0.01)
    run = fc.simulate(model, [0, 7], controller, {"torque": 2.0, "angle_ref": 0.2}, delay=delay)
    assert run.outputs["angle"][-1] == pytest.approx(0.2, abs=1e-7)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_rolloff_is_the_stated_weight(order):
    """Kalman's identity: the poles are the stable roots of q G(s) G(-s) + r (1 + (-s^2 / w^2)^order)."""
    poles = fc.lqr(mass(), {"x": 16, "f": 2}, rolloff=3.0, rolloff_order=order).poles
    assert poles.size == 2 + order and (poles.real < 0).all()
    assert_allclose(16 / poles**4 + 2 * (1 + (-(poles**2) / 9) ** order), 0, atol=1e-8)


def test_rolloff_cures_spillover():
    model = fc.load_model("two-link-arm")
    plant = fc.reduce(fc.linearize(model, fc.equilibrium(model, joints={"shoulder": 1.0, "elbow": -0.8})), 10)
    largest = {"tip_x": 2e-4, "tip_y": 2e-4, "tau1": 10, "tau2": 5}
    observer = fc.kalman(plant, {"q1": 1e-5, "q2": 1e-5, "strain1": 1e-7}, {"push": 100, "tau1": 1, "tau2": 1})
    for dt in (None, 1e-3):
        with pytest.warns(fc.FlexctlWarning, match="unstable on the full plant"):
            fc.lqg(fc.lqr(plant, largest=largest), observer, dt=dt)
        controller = fc.lqg(fc.lqr(plant, largest=largest, rolloff=30), observer, dt=dt)
        assert loop_poles(plant.full, controller).real.max() < 0


@pytest.mark.parametrize("options", [{}, {"dt": 0.01, "delay": 0.015}])
@pytest.mark.parametrize("rolloff", [None, 60.0])
def test_limits_do_not_wind_up(options, rolloff):
    model = pendulum(damping=2.0)
    plant = fc.linearize(model).state_space()
    regulator = fc.lqr(plant, largest={"angle": 0.05, "torque": 5}, integral={"angle": 0.3}, rolloff=rolloff)
    design = regulator, fc.kalman(plant, {"angle": 1e-3}, {"torque": 1})
    # The set point is out of reach for three seconds.
    t, wish = np.linspace(0, 6, 301), {"angle_ref": fc.Motion.pulse(1.0, 0, 3)}
    late = {"delay": options["delay"]} if options else {}
    limited = fc.simulate(model, t, fc.lqg(*design, references=True, limits={"torque": 6}, **options), wish, **late)
    unaware = fc.simulate(model, t, fc.lqg(*design, references=True, **options), wish, limits={"torque": 6}, **late)
    assert abs(limited.inputs["torque"]).max() == pytest.approx(6)
    assert abs(limited.outputs["angle"][t > 4.5]).max() < 0.01 < 0.3 < abs(unaware.outputs["angle"][t > 4.5]).max()


def test_the_observer_is_told_what_was_sent():
    model, plant = upright()
    design = fc.lqr(plant, largest={"angle": 0.01, "torque": 5}), fc.kalman(plant, {"angle": 1e-2}, {"torque": 0.1})
    start = fc.nominal(model, joints={"pivot": 1e-3})
    x0 = np.linalg.solve([plant.C[0], plant.C[0] @ plant.A], [1e-3, 0])
    controller = fc.lqg(*design, limits={"torque": (-0.03, 0.05)})
    run = fc.simulate(model, np.linspace(0, 1, 51), controller, start=start, controller_state=x0, rtol=1e-8)
    assert [run.inputs["torque"].min(), run.inputs["torque"].max()] == pytest.approx([-0.03, 0.05])
    assert_allclose(plant.C[0] @ np.asarray(run.states), run.outputs["angle"], atol=1e-9)


def test_a_controller_pickles():
    design = fc.lqr(mass(), {"x": 1, "f": 1}, rolloff=9), fc.kalman(mass(), {"x": 1}, {"f": 1})
    controller = fc.lqg(*design, dt=0.1, delay=0.1, limits={"f": 0.1})
    copy, x = pickle.loads(pickle.dumps(controller)), np.ones(controller.nstates)
    assert_allclose(copy.dynamics(0, x, [3.0]), controller.dynamics(0, x, [3.0]))
    assert (abs(copy.output(0, x, [3.0])), copy.delay, copy.dt) == (0.1, 0.1, 0.1)


def test_sampled_designs_that_cannot_work_name_the_mode():
    A = np.array([[0, 1, 0], [-4, 0, 0], [0, 0, 3]])
    plant = ct.ss(A, [[0, 0], [1, 0], [0, 1]], [[1, 0, 0], [0, 0, 1]], 0, inputs=["u", "w"], outputs=["y", "z"])
    for system, dt in ((plant, 0.1), (plant.sample(0.1), None)):
        with pytest.raises(fc.DesignError, match=r"unstable mode at 3 rad/s.*not controllable from 'u'"):
            fc.lqr(system, {"y": 1, "u": 1}, dt=dt)
        with pytest.raises(fc.DesignError, match=r"undamped mode at 2 rad/s.*not observable from 'z'"):
            fc.kalman(system, {"z": 1}, {"u": 1, "w": 1}, dt=dt)
        with pytest.raises(fc.DesignError, match=r"2 rad/s.*no weighted output"):
            fc.lqr(system, {"z": 1, "u": 1, "w": 1}, dt=dt)
        with pytest.raises(fc.DesignError, match=r"2 rad/s.*excited by no disturbance"):
            fc.kalman(system, {"y": 1, "z": 1}, {"w": 1}, dt=dt)


@pytest.mark.parametrize("periods", [0.5, 1, 1.5])
def test_sampling_in_step_with_a_mode_hides_it(periods):
    plant = ct.ss([[0, 20], [-20, 0]], [[0], [1]], [[1, 0]], 0, inputs="u", outputs="y")
    dt = periods * 2 * np.pi / 20
    with pytest.raises(fc.DesignError, match=r"mode at 20 rad/s.*not controllable"):
        fc.lqr(plant, {"y": 1, "u": 1}, dt=dt)
    with pytest.raises(fc.DesignError, match=r"mode at 20 rad/s.*not observable"):
        fc.kalman(plant, {"y": 1}, {"u": 1}, dt=dt)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"delay": 0.1}, "Give dt too"),
        ({"dt": -1}, "dt is negative"),
        ({"dt": 1e-3, "delay": 2}, "Give it in seconds"),
        ({"dt": 1.0}, "rolloff of 'torque'.*Sample faster"),
        ({"limits": {"force": 1}}, "unknown driven input 'force'"),
        ({"limits": {"torque": (2, 1)}}, "low, high"),
        ({"limits": 5}, "Give a dictionary"),
        ({"limits": {"torque": 1}}, "operating point needs 'torque' = 11.5"),
        ({"reject": ["angle"]}, "the observer has none"),
    ],
)
def test_bad_options(options, words):
    model = pendulum()
    plant = fc.linearize(model, fc.equilibrium(model, joints={"pivot": 1.0})).state_space()
    design = fc.lqr(plant, {"angle": 1, "torque": 1}, rolloff=9), fc.kalman(plant, {"angle": 1}, {"torque": 1})
    with pytest.raises(fc.FlexctlError, match=words):
        fc.lqg(*design, **options)
