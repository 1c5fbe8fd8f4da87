import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.mechanisms import INF, G, arm, bricard, pendulum, slider_crank

import flexctl as fc


def test_hanging_pendulum():
    assert_allclose(fc.linearize(pendulum(0.7)).modes().omega, [(G / 0.7) ** 0.5], rtol=1e-12)


def test_upright_pendulum():
    modes = fc.linearize(pendulum(0.7, up=True)).modes()
    assert_allclose(modes.poles, np.array([1, -1]) * (G / 0.7) ** 0.5, rtol=1e-12)
    assert modes.damping[0] == -1


@pytest.mark.parametrize("joint", ["ball", "truss"])
def test_spherical_pendulum_with_nothing_to_spin(joint):
    m = fc.Model(gravity=(0, 0, -G))
    if joint == "ball":
        m.ball("pivot", "ground")
        m.offset("bob", "pivot", to=(0.3, 0.4, 0))
    else:
        m.point("bob", at=(0.3, 0.4, 0))
        m.truss("rod", "ground", "bob")
    m.body("bob", mass=2)
    op = fc.equilibrium(m)
    assert_allclose(op.position("bob"), [0, 0, -0.5], atol=1e-10)
    assert_allclose(fc.linearize(m, op).modes().omega, [(G / 0.5) ** 0.5] * 2, rtol=1e-9)


@pytest.mark.parametrize("drawn", [0.0, 1.0, 1.55, -2.0])
def test_a_free_pendulum_settles_downwards(drawn):
    m = fc.Model(planar=True, gravity=(0, -G))
    m.hinge("pivot", "ground")
    m.offset("bob", "pivot", to=(np.cos(drawn), np.sin(drawn)))
    m.body("bob", mass=1)
    assert_allclose(fc.equilibrium(m).position("bob"), [0, -1], atol=1e-10)


def test_holding_torque_and_whole_turns():
    op = fc.equilibrium(pendulum(0.7, 2, stiffness=3), joints={"pivot": 14.0})
    assert op.outputs["angle"] == pytest.approx(14)
    assert op.inputs["torque"] == op.forces["pivot"] == pytest.approx(2 * G * 0.7 * np.sin(14) + 3 * 14)


def test_inputs_deflect_a_soft_spring_a_long_way():
    m = fc.Model(planar=True)
    m.slider("x", "ground", axis=(3, 4), stiffness=0.01)
    m.actuator("f", joint="x")
    assert_allclose(fc.equilibrium(m, inputs={"f": 5}).position("x"), [300, 400])


def test_a_column_beyond_its_buckling_load_bends_over():
    m = fc.Model(planar=True)
    m.beam("top", "ground", to=(0, 1), section=fc.Section(EIz=1, mass_per_length=1), elements=8)
    m.load("top", force=(1e-6, -1.2938 * np.pi**2 / 4))
    # The elastica with a tip angle of 80 degrees (Timoshenko and Gere, table 2-4).
    assert_allclose(fc.equilibrium(m).position("top"), [0.719, 0.560], atol=1e-3)


def test_governor():
    m = fc.Model(gravity=(0, 0, -G))
    m.hinge("spin", "ground", axis=(0, 0, 1))
    m.hinge("swing", "spin", axis=(0, 1, 0))
    m.offset("bob", "swing", to=(0.1, 0, -(0.24**0.5)))
    m.body("bob", mass=1)
    op = fc.equilibrium(m, rates={"spin": 6})
    cosine = G / (0.5 * 36)
    assert op.position("bob")[2] == pytest.approx(-0.5 * cosine)
    assert_allclose(fc.linearize(m, op, lock="spin").modes().omega, [6 * (1 - cosine**2) ** 0.5])
    assert_allclose(fc.linearize(m, op).modes().omega, [0, 6 * (1 + 3 * cosine**2) ** 0.5])


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_a_spinning_free_body_is_unstable_about_its_middle_axis(axis):
    J, speed = np.array([1.0, 2.0, 2.5]), 3.0
    m = fc.Model()
    m.free("craft")
    m.body("craft", mass=4, inertia=J)
    poles = fc.linearize(m, fc.equilibrium(m, rates={f"craft_r{'xyz'[axis]}": speed})).modes().poles
    others = np.delete(J, axis)
    euler = speed * np.sqrt(-np.prod(J[axis] - others) / np.prod(others) + 0j)
    assert abs(poles - euler).min() < 1e-9
    assert (poles.real.max() > 1e-6) == (axis == 1)


def test_an_unsteady_rotation_warns():
    with pytest.warns(fc.FlexctlWarning, match="not steady"):
        fc.equilibrium(arm(), joints={"shoulder": 0.4, "elbow": 0}, rates={"shoulder": 2})


def test_slider_crank_stays_on_its_branch():
    angle = 9.0 + np.pi / 2
    op = fc.nominal(slider_crank(), joints={"crank": 9.0}, rates={"crank": 2.0})
    root = (1 - (0.3 * np.sin(angle)) ** 2) ** 0.5
    assert op.position("wrist")[0] == pytest.approx(0.3 * np.cos(angle) + root)
    assert op.rates["piston"] == pytest.approx(-0.6 * np.sin(angle) * (1 + 0.3 * np.cos(angle) / root))


def test_nominal_finds_the_input_on_another_joint():
    model = slider_crank()
    by_crank = fc.nominal(model, {"crank": 0.4}, {"crank": 2.0}, {"crank": -1.0})
    motion = ({"piston": values["piston"]} for values in (by_crank.joints, by_crank.rates, by_crank.accelerations))
    by_piston = fc.nominal(model, *motion)
    assert by_piston.inputs["torque"] == pytest.approx(by_crank.inputs["torque"])
    assert fc.linearize(model, by_piston).coordinates == ["piston"]


def test_bricard_has_one_freedom():
    model = bricard()
    assert fc.linearize(model, fc.nominal(model, joints={"j0": 0.5})).coordinates == ["j0"]
    assert fc.linearize(model, fc.equilibrium(model)).modes().damping == pytest.approx([0])


@pytest.mark.parametrize("planar", [True, False])
def test_a_flexure_stage_held_by_its_drive(planar):
    leaf = fc.Section(EIy=INF, EIz=0.5, GJ=1, mass_per_length=1e-6)
    m = fc.Model(planar=planar)
    m.offset("foot", "ground", to=(0.2, 0, 0))
    m.beam("left", "ground", to=(0, 0.1, 0), section=leaf)
    m.offset("stage", "left", to=(0.2, 0.1, 0))
    m.beam("right", "foot", to="stage", section=leaf)
    m.body("stage", mass=2)
    m.offset("post", "ground", to=(1.2, 0.1, 0))
    m.truss("drive", "post", "stage", stiffness=0)
    op = fc.equilibrium(m, joints={"drive": 1e-3})
    assert op.forces["drive"] == pytest.approx(24 * 0.5 / 0.1**3 * 1e-3, rel=1e-3)
    assert op.position("stage")[1] - 0.1 == pytest.approx(-0.6 * 1e-6 / 0.1, rel=1e-2)
    assert fc.linearize(m, op).modes(1).omega[0] == pytest.approx((12000 / 2) ** 0.5, rel=1e-3)


def test_a_large_model_takes_the_sparse_path():
    small, large = (fc.equilibrium(arm(n), joints={"shoulder": 1.0, "elbow": -0.8}) for n in (8, 400))
    assert_allclose(large.position("fore"), small.position("fore"), atol=1e-8)


def test_sensors_may_be_added_after_the_point_is_found():
    model = pendulum()
    op = fc.equilibrium(model, joints={"pivot": 0.5})
    model.sensor("height", frame="bob", axis=(0, 1))
    assert fc.linearize(model, op).Yq[1, 0] == pytest.approx(0.7 * np.sin(0.5))
    model.body("bob", mass=1)
    with pytest.raises(fc.ModelError, match="model has changed"):
        fc.linearize(model, op)


def test_pickling():
    model = arm()
    op = fc.equilibrium(model, joints={"shoulder": 1.0, "elbow": -0.8})
    lin = fc.linearize(model, op)
    model2, op2, lin2, plant2 = pickle.loads(pickle.dumps((model, op, lin, fc.reduce(lin, 8))))
    assert_allclose(fc.linearize(model2, op2).G0, lin.G0)
    assert_allclose(lin2.M0, lin.M0)
    assert plant2.op.inputs == op.inputs
