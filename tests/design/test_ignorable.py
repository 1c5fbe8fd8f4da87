"""An angle that nothing weighs or reads does not block a design."""

from functools import cache

import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linear_sum_assignment

import flexctl as fc


def assert_poles(actual, expected, rtol=1e-6):
    """Apart from those at zero."""
    actual, expected = np.asarray(actual), np.asarray(expected)
    actual = actual[abs(actual) > 1e-7]
    assert actual.size == expected.size, (actual, expected)
    assert_allclose(actual[linear_sum_assignment(abs(expected[:, None] - actual))[1]], expected, rtol=rtol)


def butterworth(omega):
    return omega * np.exp(0.75j * np.pi * np.array([1, -1]))


def optimal_poles(A, B, C, ratio):
    """The stable ones of the Hamiltonian. A regulator and its dual filter share them."""
    poles = np.linalg.eigvals(np.block([[A, -ratio * B @ B.T], [-ratio * C.T @ C, -A.T]]))
    return poles[poles.real < 0]


def fan(encoder, drag=0.0):
    m = fc.Model(planar=True)
    m.hinge("rotor", "ground", damping=drag)
    m.body("rotor", inertia=0.4)
    m.actuator("torque", joint="rotor")
    m.sensor("speed", joint="rotor", derivative=1)
    if encoder:
        m.sensor("turns", joint="rotor")
    op = fc.equilibrium(m, rates={"rotor": 50})
    return m, op, fc.linearize(m, op).state_space()


@pytest.mark.parametrize("drag", [0.0, 0.1])
@pytest.mark.parametrize("encoder", [False, True])
def test_speed_control_has_the_poles_of_a_first_order_plant(encoder, drag):
    plant = fan(encoder, drag)[2]
    regulator = fc.lqr(plant, largest={"speed": 2, "torque": 3})
    observer = fc.kalman(plant, {"speed": 0.01}, {"torque": 0.05})
    poles = -np.hypot(drag, [3 / 2, 0.05 / 0.01]) / 0.4
    assert_poles(regulator.poles, poles[:1])
    assert_poles(observer.poles, poles[1:])
    result = fc.check(fc.lqg(regulator, observer), plant)
    assert result.stable
    assert_poles(result.poles, poles)
    assert encoder or not result.warnings


@pytest.mark.parametrize("drag", [0.0, 0.1])
def test_speed_poles_are_placed(drag):
    plant = fan(False, drag)[2]
    controller = fc.lqg(fc.place(plant, [-3]), fc.place_observer(plant, [-11], ["speed"]))
    assert_poles(fc.check(controller, plant).poles, [-3, -11])


@pytest.mark.parametrize("options", [{}, {"dt": 0.02, "delay": 0.03}], ids=["continuous", "sampled"])
@pytest.mark.parametrize("encoder", [False, True])
def test_a_speed_reaches_its_set_point_under_load(encoder, options):
    m, op, plant = fan(encoder, 0.1)
    regulator = fc.lqr(plant, largest={"speed": 2, "torque": 3}, integral={"speed": 0.5})
    controller = fc.lqg(regulator, fc.kalman(plant, {"speed": 0.01}, {"torque": 0.05}), references=True, **options)
    run = fc.simulate(m, [0, 12], controller, {"speed_ref": 55, "torque": -1}, start=op)
    assert run.outputs["speed"][-1] == pytest.approx(55, abs=1e-4)
    assert run.inputs["torque"][-1] == pytest.approx(5.5, abs=1e-4)


def test_a_speed_is_controlled_from_an_encoder_alone():
    plant = fan(True)[2]
    observer = fc.kalman(plant, {"turns": 1e-3}, {"torque": 0.04})
    result = fc.check(fc.lqg(fc.lqr(plant, largest={"speed": 2, "torque": 3}), observer), plant)
    assert_poles(result.poles, [-1.5 / 0.4, *butterworth(10)])


def turntable(encoder, spin=0.0):
    """A table on a free bearing, turned by the reaction of a wheel."""
    m = fc.Model(planar=True)
    m.hinge("table", "ground")
    m.body("table", inertia=2.5)
    m.hinge("wheel", "table")
    m.body("wheel", inertia=0.04)
    m.actuator("motor", joint="wheel")
    m.sensor("heading", joint="table")
    if encoder:
        m.sensor("turns", joint="wheel")
    op = fc.equilibrium(m, rates={"wheel": spin})
    return m, op, fc.linearize(m, op).state_space()


@pytest.mark.parametrize("spin", [0.0, 80.0])
@pytest.mark.parametrize("encoder", [False, True])
def test_a_wheel_turns_its_table_as_a_double_integrator(encoder, spin):
    m, op, plant = turntable(encoder, spin)
    regulator = fc.lqr(plant, largest={"heading": 0.02, "motor": 0.2})
    observer = fc.kalman(plant, {"heading": 1e-4}, {"motor": 9e-3})
    controller = fc.lqg(regulator, observer)
    assert_poles(regulator.poles, butterworth(2))
    assert_poles(observer.poles, butterworth(6))
    assert_poles(fc.check(controller, plant).poles, [*butterworth(2), *butterworth(6)])
    run = fc.simulate(m, [0, 1, 12], controller, {"motor": fc.Motion.pulse(0.2, 0, 0.5)}, start=op)
    assert abs(run.outputs["heading"][-1]) < 1e-5 * abs(run.outputs["heading"][1])


@pytest.mark.parametrize("encoder", [False, True])
def test_a_table_s_poles_are_placed(encoder):
    plant = turntable(encoder)[2]
    controller = fc.lqg(fc.place(plant, [-1, -2]), fc.place_observer(plant, [-5, -6], ["heading"]))
    assert_poles(fc.check(controller, plant).poles, [-1, -2, -5, -6])


def test_a_table_is_steered_with_the_wheel_s_encoder_read_too():
    plant = turntable(True)[2]
    regulator = fc.lqr(plant, largest={"heading": 0.02, "motor": 0.2})
    observer = fc.kalman(plant, {"heading": 1e-4, "turns": 1e-2}, {"motor": 9e-3})
    # Both sensors read one motion, so their information adds up.
    omega = (9e-3 * np.hypot(1 / 2.5 / 1e-4, (1 / 2.5 + 1 / 0.04) / 1e-2)) ** 0.5
    assert_poles(fc.check(fc.lqg(regulator, observer), plant).poles, [*butterworth(2), *butterworth(omega)])


def test_a_table_is_steered_against_the_motor_s_bias():
    m, _, plant = turntable(True)
    largest, sensors = {"heading": 0.02, "motor": 0.2}, {"heading": 1e-4}
    regulator = fc.lqr(plant, largest=largest, integral={"heading": 1}, rolloff=30)
    integrating = fc.lqg(regulator, fc.kalman(plant, sensors, {"motor": 9e-3}), references=True, limits={"motor": 0.5})
    run = fc.simulate(m, [0, 20], integrating, {"heading_ref": 0.3, "motor": 0.02})
    assert run.outputs["heading"][-1] == pytest.approx(0.3, abs=1e-6)
    observer = fc.kalman(plant, sensors, {"motor": fc.Disturbance.constant(0.05)})
    rejecting = fc.lqg(fc.lqr(plant, largest=largest), observer, reject=["heading"])
    run = fc.simulate(m, [0, 20], rejecting, {"motor": 0.02})
    assert run.outputs["heading"][-1] == pytest.approx(0, abs=1e-8)
    assert rejecting.estimate(run, "motor")[-1] == pytest.approx(0.02)


def test_a_table_follows_a_slew():
    m = turntable(False)[0]
    plan = fc.trajectory(m, np.linspace(0, 4, 41), {"wheel": fc.Motion.cycloid(0, 20, 4)})
    plant = fc.linearize(m, plan).state_space()
    regulator = fc.tvlqr(plant, largest={"heading": 0.02, "motor": 0.2}, dt=0.05)
    controller = fc.tvlqg(regulator, fc.tvkalman(plant, {"heading": 1e-4}, {"motor": 9e-3}, dt=0.05))
    run = fc.simulate(m, [0, 15], controller, {"motor": fc.Motion.pulse(0.1, 0, 0.5)}, start=plan[0])
    assert run.outputs["heading"][-1] == pytest.approx(-20 * 0.04 / 2.54)


def test_what_the_wheel_cannot_do_is_still_refused():
    with pytest.raises(fc.DesignError, match="not controllable"):
        fc.lqr(turntable(True)[2], largest={"heading": 0.02, "turns": 1, "motor": 0.2})


AXES = {3: np.eye(3), 4: np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]) / 3**0.5}
ATTITUDE, BUS, WHEEL = ["roll", "pitch", "yaw"], np.array([12.0, 17, 21]), 0.02


@cache
def satellite(wheels, encoders, spin=0.0):
    m = fc.Model()
    m.free("bus")
    m.body("bus", mass=90, inertia=BUS)
    for i, axis in enumerate(AXES[wheels]):
        m.hinge(f"wheel{i}", "bus", axis=axis)
        m.body(f"wheel{i}", mass=1, inertia=WHEEL / 2 * (np.eye(3) + np.outer(axis, axis)))
        m.actuator(f"motor{i}", joint=f"wheel{i}")
        if encoders:
            m.sensor(f"turns{i}", joint=f"wheel{i}")
    for name, axis in zip(ATTITUDE, "xyz"):
        m.sensor(name, joint=f"bus_r{axis}")
    op = fc.equilibrium(m, rates={f"wheel{i}": spin * (i + 1) for i in range(wheels)})
    return m, op, fc.linearize(m, op).state_space()


def euler(wheels, spin):
    """A, B and C of Euler's equations with the wheels' momentum, in attitude and rate."""
    axes = AXES[wheels]
    inertia = np.diag(BUS) + WHEEL / 2 * (wheels * np.eye(3) - axes.T @ axes)
    momentum = WHEEL * spin * np.arange(1, wheels + 1) @ axes
    A = np.eye(6, k=3)
    A[3:, 3:] = np.linalg.solve(inertia, np.cross(np.eye(3), momentum))
    return A, np.vstack([0 * axes.T, -np.linalg.solve(inertia, axes.T)]), np.eye(3, 6)


@pytest.mark.parametrize("spin", [0.0, 60.0])
@pytest.mark.parametrize("encoders", [False, True])
@pytest.mark.parametrize("wheels", [3, 4])
def test_a_satellite_s_design_is_that_on_euler_s_equations(wheels, encoders, spin):
    plant, (A, B, C) = satellite(wheels, encoders, spin)[2], euler(wheels, spin)
    regulator = fc.lqr(plant, largest=dict.fromkeys(ATTITUDE, 0.01) | dict.fromkeys(plant.input_labels, 0.1))
    observer = fc.kalman(plant, dict.fromkeys(ATTITUDE, 1e-4), dict.fromkeys(plant.input_labels, 0.01))
    steering, watching = (optimal_poles(A, B, C, ratio) for ratio in (0.1 / 0.01, 0.01 / 1e-4))
    assert_poles(regulator.poles, steering)
    assert_poles(observer.poles, watching)
    result = fc.check(fc.lqg(regulator, observer), plant)
    assert result.stable
    assert_poles(result.poles, [*steering, *watching])
    assert encoders or not result.warnings


@pytest.mark.parametrize("spin", [0.0, 60.0])
@pytest.mark.parametrize("encoders", [False, True])
@pytest.mark.parametrize("wheels", [3, 4])
def test_a_satellite_s_poles_are_placed(wheels, encoders, spin):
    plant, poles = satellite(wheels, encoders, spin)[2], -np.linspace(1, 2, 6)
    if encoders:
        # With no weights to go by, `place` takes all that the outputs show to matter.
        plant = fc.reduce(plant, outputs=ATTITUDE)
    controller = fc.lqg(fc.place(plant, poles), fc.place_observer(plant, 3 * poles, ATTITUDE))
    assert_poles(fc.check(controller, plant).poles, [*poles, *3 * poles], 1e-4)


@pytest.mark.parametrize("wheels", [3, 4])
def test_a_satellite_that_reads_its_wheels_recovers_from_a_kick(wheels):
    m, op, plant = satellite(wheels, True, 20.0)
    regulator = fc.lqr(plant, largest=dict.fromkeys(ATTITUDE, 0.01) | dict.fromkeys(plant.input_labels, 0.3))
    observer = fc.kalman(plant, dict.fromkeys(ATTITUDE, 1e-4), dict.fromkeys(plant.input_labels, 0.02))
    controller = fc.lqg(regulator, observer, dt=0.1, delay=0.1)
    run = fc.simulate(m, [0, 1, 14], controller, {"motor0": fc.Motion.pulse(0.1, 0, 0.5)}, start=op)
    _, kicked, last = np.linalg.norm([run.outputs[name] for name in ATTITUDE], axis=0)
    assert last < 1e-3 * kicked


@pytest.mark.parametrize("wheels", [3, 4])
def test_reduce_leaves_a_satellite_its_six_states(wheels):
    plant = fc.reduce(satellite(wheels, True, 60.0)[2], outputs=ATTITUDE)
    assert plant.nstates == 6
    assert_allclose(plant(0.7j), ct.ss(*euler(wheels, 60.0), 0)(0.7j), rtol=1e-8)
