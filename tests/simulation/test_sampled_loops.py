"""Sampled loops against their exact recursions."""

import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.mechanisms import oscillator, pendulum

import flexctl as fc

pytestmark = pytest.mark.usefixtures("either_stepper")
PLANT = ct.ss([[0, 1], [-400, 0]], [[0], [1]], np.eye(2), 0)


def recursion(law, dt, samples, lag=0, finer=1):
    """x and the force on a grid of dt / finer, with each result applied `lag` points of it later."""
    plant, x, u, pending, rows = ct.c2d(PLANT, dt / finer), np.zeros(2), 0.0, {}, []
    for k in range(samples * finer + 1):
        if k % finer == 0:
            pending[k + lag] = law(k * dt / finer, x)
        u = pending.pop(k, u)
        rows.append((x[0], u))
        x = plant.A @ x + plant.B[:, 0] * u
    return np.array(rows).T


def feedback(t, y):
    return 5 + np.sin(9 * t) - 300 * y[0] - 8 * y[1]


@pytest.mark.parametrize("lag", [0, 1, 4, 9])
def test_a_function_with_hold_and_any_delay(lag):
    controller = fc.Sampled(feedback, 0.004, ["x", "v"], "f", delay=lag * 0.001)
    run = fc.simulate(oscillator(), np.linspace(0, 0.4, 401), controller, rtol=1e-7)
    x, u = recursion(feedback, 0.004, 100, lag, finer=4)
    assert_allclose(run.outputs["x"], x, atol=1e-8)
    assert_allclose(run.inputs["f"], u, atol=1e-5)


@pytest.mark.parametrize("form", [ct.tf, ct.ss, lambda system: ct.nlsys(ct.ss(system), dt=system.dt)])
def test_a_discrete_system(form):
    lead = ct.tf([-900, 850], [1, -0.3], 0.005, inputs="x", outputs="f")
    controller = form(lead)
    controller.update_names(inputs="x", outputs="f")
    t = np.arange(101) * 0.005
    run = fc.simulate(oscillator(), t, controller, {"f": 2.0}, delay=0.005, rtol=1e-7)
    loop = ct.feedback(ct.c2d(PLANT, 0.005)[0, 0], ct.ss(lead / ct.tf([1, 0], 1, 0.005)), sign=1)
    assert_allclose(run.outputs["x"], ct.forced_response(loop, t, 2.0).outputs, atol=1e-8)


def test_several_rates_in_any_order_with_a_continuous_part():
    seen = []

    def inner(t, y):
        seen.append((t, *y))
        return y[0]

    controllers = [
        ct.tf(2, 1, inputs="command", outputs="f"),
        fc.Sampled(inner, 0.002, ["goal", "r"], "command"),
        fc.Sampled(lambda t, y: t, 0.005, [], "goal"),
    ]
    run = fc.simulate(oscillator(0), [0, 0.009, 0.02], controllers, {"r": fc.Motion.ramp(0, 3)})
    t, goal, reference = np.transpose(seen)
    assert_allclose([t, goal, reference], [np.arange(11) * 0.002, np.arange(11) * 2 // 5 * 0.005, 3 * t], atol=1e-10)
    assert_allclose(run.inputs["f"], [0, 0.01, 0.04])
    assert run.outputs["v"][-1] == pytest.approx(2 * 0.002 * goal[:-1].sum())


def test_the_states_are_reported():
    counter = ct.ss(1, 1, 0, 0, 0.1, inputs="one", outputs="f", states="count")
    run = fc.simulate(oscillator(), [0, 0.15, 0.3], counter, {"one": 1}, controller_state=[10])
    assert_allclose(run.states["count"], [10, 11, 13])


def test_an_accelerometer_is_read_before_the_new_force():
    controller = fc.Sampled(lambda t, y: 1 + 0.5 * y[0], 0.1, "a", "f")
    run = fc.simulate(oscillator(0), np.arange(4) * 0.1, controller)
    assert_allclose([run.inputs["f"], run.outputs["a"]], [[1, 1.5, 1.75, 1.875]] * 2)


def test_a_delayed_controller_starts_from_the_holding_torque():
    model = pendulum()
    op = fc.equilibrium(model, joints={"pivot": 1.0})
    hold = fc.Sampled(lambda t, y: op.inputs["torque"], 0.01, [], "torque", delay=0.05)
    assert_allclose(fc.simulate(model, [0, 0.1], hold, start=op).outputs["angle"], 1, atol=1e-12)


@pytest.mark.parametrize("sampled", [True, False])
def test_limits(sampled):
    controller = ct.ss([], [], [], [[-50]], 1e-3 if sampled else 0, inputs="v", outputs="f")
    run = fc.simulate(oscillator(0), [0, 0.5, 2], controller, {"f": 100}, limits={"f": (-1, 3)})
    assert_allclose([run.outputs["v"], run.inputs["f"]], [[0, 1.5, 2], [3, 3, 0]], atol=1e-5)


def test_noise_and_resolution_are_seeded():
    def readings(seed):
        seen = []
        listener = fc.Sampled(lambda t, y: seen.append(y) or 0, 1e-3, ["x", "v"], "f")
        run = fc.simulate(oscillator(), [0, 1], listener, noise={"x": 0.2, "v": 1}, resolution={"v": 0.25}, seed=seed)
        assert not run.outputs["x"].any()
        return np.transpose(seen)

    x, v = readings(1)
    assert x.std() == pytest.approx(0.2, rel=0.07)
    assert len(set(v)) > 8
    assert not (v % 0.25).any()
    assert (readings(1)[0] == x).all()
    assert (readings(2)[0] != x).all()


def test_a_massless_part_follows_each_sample():
    m = fc.Model(planar=True)
    m.slider("x", "ground", axis=(1, 0), stiffness=4)
    m.actuator("f", joint="x")
    m.sensor("x", joint="x")
    run = fc.simulate(m, [0, 0.05, 0.15, 0.25], fc.Sampled(lambda t, y: 1 + 2 * y[0], 0.1, "x", "f"))
    assert_allclose(run.outputs["x"], [0.25, 0.25, 0.375, 0.4375])


def test_a_controller_that_returns_nan_raises_and_keeps_the_run():
    controller = fc.Sampled(lambda t, y: 1.0 if t < 0.5 else np.nan, 0.1, [], "f")
    with pytest.raises(fc.SolveError, match=r"t = 0.5 s.*not finite") as error:
        fc.simulate(oscillator(0), np.linspace(0, 1, 11), controller)
    assert_allclose(error.value.partial.outputs["v"], np.arange(5) * 0.1, atol=1e-9)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (lambda: {"controller": feedback}, "wrap a function in Sampled"),
        (lambda: {"controller": ct.tf(1, [1, 0], True, inputs="x", outputs="f")}, "sample time is not known"),
        (lambda: {"controller": fc.Sampled(ct.tf(1, [1, 1]), 0.1, "x", "f")}, "continuous.*c2d"),
        (lambda: {"controller": fc.Sampled(lambda t, y: [1, 2], 0.1, "x", "f")}, r"returns \[1, 2\]"),
        (lambda: {"noise": {"x": 1}}, "sampled controllers alone"),
        (lambda: {"delay": 0.1}, "no controller is sampled"),
        (lambda: {"limits": {"f": -1}}, "largest magnitude"),
    ],
)
def test_mistakes(arguments, message):
    with pytest.raises(fc.ModelError, match=message):
        fc.simulate(oscillator(), [0, 1], **arguments())
