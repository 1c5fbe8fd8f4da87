"""The nonlinear model as a python-control system and as CasADi functions."""

import pickle

import casadi as ca
import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import mechanisms

import flexctl as fc


def spatial_arm():
    m = mechanisms.l_frame(elements=1)[0]
    m.sensor("shake", frame="second", kind="accelerometer", axis=(0, 1, 0))
    m.sensor("turn", frame="first", kind="angle", axis=(0, 0, 1))
    return m


def top():
    m = fc.Model(gravity=(0, 0, -9.81))
    m.ball("tip", "ground", damping=0.01)
    m.body("tip", mass=1, inertia=(0.1, 0.2, 0.25), center=(0.1, 0, 0.3))
    m.actuator("push", frame="tip", kind="moment", axis=(0, 1, 0))
    m.sensor("spin", frame="tip", kind="gyro", axis=(0, 0, 1))
    return m


ROD = fc.Section(EIz=20, mass_per_length=0.5, damping=1e-3)
# Each with a pose far from its drawing.
CASES = {
    "planar arm": (lambda: mechanisms.arm(1, damping=1e-4), {"shoulder": 4.0, "elbow": -2.5}),
    "flexible loop": (lambda: mechanisms.slider_crank(ROD, 1), {"crank": 15.0}),
    "spatial arm": (spatial_arm, {"root": 20.0}),
    "redundant spatial loop": (mechanisms.bricard, {"j0": 0.4}),
}


@pytest.mark.parametrize("case", CASES)
def test_derivatives_far_away_equal_the_linearization(case):
    make, joints = CASES[case]
    model = make()
    functions = fc.casadi_model(model, fc.nominal(model, dict.fromkeys(joints, 0.0)))
    op = fc.equilibrium(model, joints=joints) if functions.inputs else fc.nominal(model, joints)
    x, u = ca.MX.sym("x", len(functions.states)), ca.MX.sym("u", len(functions.inputs))
    M, f = functions.equations(x, u)
    y = functions.output(x, u)
    evaluate = ca.Function("f", [x, u], [M, ca.jacobian(f, x), ca.jacobian(f, u), y])
    M, slopes, B, y = (value.full() for value in evaluate(functions.state(op), list(op.inputs.values())))
    lin = fc.linearize(model, op)
    assert functions.states[: len(M)] == lin.coordinates
    for mine, exact in zip([M, *np.hsplit(-slopes, 2), B], [lin.M0, lin.K0 + lin.G0, lin.C0 + lin.D0, lin.B0]):
        assert_allclose(mine, exact, rtol=1e-9, atol=1e-7)
    assert_allclose(y.ravel(), list(op.outputs.values()), atol=1e-6)


@pytest.mark.parametrize(
    ("make", "start"),
    [
        (lambda: mechanisms.slider_crank(), {"rates": {"crank": 25}}),
        (lambda: mechanisms.slider_crank(ROD, 1), {"rates": {"crank": 3}}),
        (top, {"joints": {"tip": [0.3, 0.2, 0.1]}, "rates": {"tip": [1, 0, 3]}}),
    ],
)
def test_python_control_integrates_it_as_simulate_does(make, start):
    model, t = make(), np.linspace(0, 0.4, 9)
    op = fc.nominal(model, **start)
    system = pickle.loads(pickle.dumps(fc.nonlinear_system(model, op)))
    assert isinstance(system, ct.NonlinearIOSystem)
    options = {"solve_ivp_method": "LSODA", "solve_ivp_kwargs": {"rtol": 1e-8, "atol": 1e-10}, "squeeze": False}
    theirs = ct.input_output_response(system, t, 0.5 + 0 * t, system.initial_state, **options)
    ours = fc.simulate(model, t, inputs={system.input_labels[0]: 0.5}, start=op, rtol=1e-9)
    assert theirs.output_labels == ours.output_labels
    assert_allclose(theirs.outputs, ours.outputs, atol=2e-6)


def test_a_pendulum_to_second_derivatives():
    functions = fc.casadi_model(mechanisms.pendulum(length=0.7, mass=2.0))
    x = ca.MX.sym("x", 2)
    acceleration = functions.dynamics(x, 3.0)[1]
    value, curvature = ca.Function("f", [x], [acceleration, ca.hessian(acceleration, x)[0]])([40.0, 5.0])
    assert float(value) == pytest.approx(3 / 0.98 - 9.81 / 0.7 * np.sin(40), abs=1e-11)
    assert_allclose(curvature.full(), [[9.81 / 0.7 * np.sin(40), 0], [0, 0]], atol=1e-10)


def test_python_control_linearizes_it():
    model = mechanisms.arm(1, damping=1e-3)
    op = fc.equilibrium(model, joints={"shoulder": 1.0, "elbow": -0.8, "base": 0.01})
    system = fc.nonlinear_system(model, op, lock="base")
    theirs = ct.linearize(system, system.initial_state, system.initial_input, eps=1e-7)
    ours = fc.linearize(model, op, lock="base").state_space()
    assert_allclose(theirs(20j), ours(20j), atol=1e-4 * abs(ours(20j)).max())


def test_what_has_no_explicit_form():
    m = fc.Model(planar=True)
    m.beam("leaf", "ground", to=(1, 0), section=fc.Section(EIz=1), elements=2)
    m.body("leaf", mass=1)
    with pytest.raises(fc.ModelError, match=r"'leaf_1_bend_z'.* has no mass"):
        fc.nonlinear_system(m)
    functions = fc.casadi_model(m)
    assert np.linalg.matrix_rank(functions.equations(functions.x0, [])[0].full()) == 1
    arm = mechanisms.rotating_arm(1)
    with pytest.raises(fc.ModelError, match="stands still"):
        fc.casadi_model(arm, fc.equilibrium(arm, rates={"hub": 1}), lock="hub")


def test_a_pose_beyond_reach_is_an_error():
    model = mechanisms.slider_crank()
    system = fc.nonlinear_system(model, fc.nominal(model, {"piston": 0.0}))
    with pytest.raises(fc.SolveError, match="no pose"):
        system.dynamics(0, [2.0, 0], [0])


def test_a_shaken_base_becomes_a_coordinate():
    m = fc.Model(planar=True, gravity=(0, -9.81))
    m.slider("cart", "ground", axis=(1, 0))
    m.hinge("pivot", "cart")
    m.body("pivot", mass=2, center=(0, -0.7))
    m.actuator("shake", "cart", kind="acceleration")
    functions = fc.casadi_model(m)
    assert functions.states == ["pivot", "cart", "pivot_rate", "cart_rate"]
    swing = -(9.81 * np.sin(2) + 3 * np.cos(2)) / 0.7
    assert_allclose(functions.dynamics([2, 5, 1, 4], 3).full().ravel(), [1, 4, swing, 3], atol=1e-11)
