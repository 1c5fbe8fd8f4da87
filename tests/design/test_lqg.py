import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.mechanisms import pendulum

import flexctl as fc


@pytest.fixture
def mass():
    return ct.ss([[0, 1], [0, 0]], [[0], [1]], np.eye(2), 0, inputs="f", outputs=["x", "v"])


def test_regulator_of_a_mass(mass):
    assert_allclose(fc.lqr(mass, {"x": 16, "f": 1}).K, [[4, 8**0.5]])
    assert_allclose(fc.lqr(mass, largest={"x": 0.5, "f": 2}).K, [[4, 8**0.5]])


def test_observer_of_a_mass(mass):
    assert_allclose(fc.kalman(mass, {"x": 0.5}, {"f": 2}).L, [[8**0.5], [4]])


def test_feedthrough_enters_as_a_cross_term():
    rng = np.random.default_rng(0)
    A, B, C, D = (rng.normal(size=shape) for shape in ((3, 3), (3, 1), (2, 3), (2, 1)))
    plant = ct.ss(A, B, C, D, inputs="u", outputs=["a", "b"])
    expected = ct.lqr(A, B, C.T @ C, D.T @ D + 2, C.T @ D)[0]
    regulator, observer = (
        fc.lqr(plant, {"a": 1, "b": 1, "u": 2}),
        fc.kalman(plant, {"a": 1, "b": 2}, {"u": 3}),
    )
    assert_allclose(regulator.K, expected)
    error = B - observer.L @ D
    noise = 9 * error @ error.T + observer.L @ np.diag([1, 4]) @ observer.L.T
    assert_allclose(ct.lyap(A - observer.L @ C, (noise + noise.T) / 2), observer.covariance, rtol=1e-7)
    poles = ct.feedback(plant, fc.lqg(regulator, observer).linear, sign=1).poles()
    assert_allclose(np.sort_complex(poles), np.sort_complex([*regulator.poles, *observer.poles]), rtol=1e-6)


def pendulum_controller(**options):
    model = pendulum()
    op = fc.equilibrium(model, joints={"pivot": 2.5})
    plant = fc.linearize(model, op).state_space()
    regulator = fc.lqr(plant, largest={"angle": 0.05, "torque": 5}, integral=options.pop("integral", None))
    return model, op, fc.lqg(regulator, fc.kalman(plant, {"angle": 1e-3}, {"torque": 10}), **options)


def test_the_operating_point_is_built_in():
    model, op, controller = pendulum_controller()
    assert controller.output(0, np.zeros(2), [2.5])[0] == pytest.approx(op.inputs["torque"])
    run = fc.simulate(model, [0, 1, 2], controller, start=op)
    assert_allclose(run.outputs["angle"], 2.5, atol=1e-10)


def test_integral_action_rejects_a_load_and_follows_a_reference():
    model, op, controller = pendulum_controller(integral={"angle": 0.3}, references=True)
    run = fc.simulate(model, [0, 8], controller, {"torque": 2.0, "angle_ref": 2.8}, start=op)
    assert run.outputs["angle"][-1] == pytest.approx(2.8, abs=1e-6)


def test_designs_that_cannot_work_name_the_mode():
    A = np.array([[0, 1, 0], [-4, 0, 0], [0, 0, 3]])
    plant = ct.ss(A, [[0, 0], [1, 0], [0, 1]], [[1, 0, 0], [0, 0, 1]], 0, inputs=["u", "w"], outputs=["y", "z"])
    with pytest.raises(fc.DesignError, match="unstable mode at 3 rad/s.*not controllable from 'u'"):  # noqa: RUF043
        fc.lqr(plant, {"y": 1, "u": 1})
    with pytest.raises(fc.DesignError, match=r"undamped mode at 2 rad/s.*not observable from 'z'"):
        fc.kalman(plant, {"z": 1}, {"u": 1, "w": 1})
    with pytest.raises(fc.DesignError, match=r"2 rad/s.*no weighted output"):
        fc.lqr(plant, {"z": 1, "u": 1, "w": 1})
    with pytest.raises(fc.ModelError, match="each input to drive needs a weight"):
        fc.lqr(plant, {"y": 1})


def test_spillover_warns():
    model = fc.load_model("two-link-arm")
    plant = fc.reduce(fc.linearize(model, fc.equilibrium(model, joints={"shoulder": 1.0, "elbow": -0.8})), 10)
    regulator = fc.lqr(plant, largest={"tip_x": 2e-4, "tip_y": 2e-4, "tau1": 10, "tau2": 5})
    observer = fc.kalman(plant, {"q1": 1e-5, "q2": 1e-5, "strain1": 1e-7}, {"push": 100, "tau1": 1, "tau2": 1})
    with pytest.warns(fc.FlexctlWarning, match="unstable on the full plant"):
        fc.lqg(regulator, observer)


def hub_and_beam(elements):
    model = fc.Model(planar=True)
    model.hinge("hub", "ground")
    model.body("hub", inertia=0.05)
    model.beam("beam", "hub", to=(1, 0), section=fc.Section(EIz=20, mass_per_length=0.5), elements=elements)
    model.actuator("u", joint="hub")
    model.sensor("angle", joint="hub")
    model.sensor("tip", frame="beam", axis=(0, 1))
    return fc.linearize(model)


@pytest.mark.parametrize("elements", [20, 300])
def test_rigid_and_undamped_modes_over_twelve_decades_of_weight(elements):
    plant = fc.reduce(hub_and_beam(elements), 10)
    for weight in (1e-4, 1, 1e4, 1e8):
        for dt in (None, 1e-3, 1e-5):
            regulator = fc.lqr(plant, {"tip": weight, "u": 0.01}, dt=dt)
            observer = fc.kalman(plant, {"angle": weight**-0.5}, {"u": 20}, dt=dt)
            poles = np.concatenate([regulator.poles, observer.poles])
            assert (abs(poles) < 1).all() if dt else (poles.real < 0).all()
        # Kalman's identity, which holds for the optimal gain alone.
        K, s = fc.lqr(plant, {"tip": weight, "u": 0.01}).K, 7j
        x = np.linalg.solve(s * np.eye(10) - plant.A, plant.B)
        tip, direct = plant(s)[1, 0], plant.D[1, 0]
        assert (0.01 + weight * direct**2) * abs(1 + (K @ x).item()) ** 2 == pytest.approx(
            0.01 + weight * abs(tip) ** 2
        )


def test_a_mode_that_the_optimum_leaves_undamped_warns():
    plant = fc.reduce(hub_and_beam(20), 30)
    with pytest.warns(fc.FlexctlWarning, match="leaves the mode at .* undamped"):
        observer = fc.kalman(plant, {"angle": 100}, {"u": 20})
    # So slow a filter sees a rigid body.
    assert abs(observer.poles).min() == pytest.approx((0.2 / (0.05 + 0.5 / 3)) ** 0.5, rel=1e-3)


def test_a_mode_that_cannot_be_reached_is_named_by_its_coordinate():
    model = pendulum()
    model.hinge("other", "ground")
    model.body("other", mass=1, center=(0, 0.5))
    plant = fc.linearize(model).state_space()
    for dt in (None, 0.01):
        with pytest.raises(fc.DesignError, match=r"unstable mode at 4.4294 rad/s.*mainly 'other'.*not controllable"):
            fc.lqr(plant, {"angle": 1, "torque": 1}, dt=dt)
        with pytest.raises(fc.DesignError, match=r"unstable mode at 4.4294 rad/s.*mainly 'other'.*not observable"):
            fc.kalman(plant, {"angle": 1}, {"torque": 1}, dt=dt)
