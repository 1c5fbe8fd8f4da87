"""Bad input gets an error that names the part, the value and the fix."""

import control as ct
import numpy as np
import pytest
from support.mechanisms import pendulum, slider_crank

import flexctl as fc

LINK = fc.Section(EIz=1, mass_per_length=1)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m: m.hinge("next", "bbo"), r"hinge 'next': unknown frame 'bbo'. Did you mean 'bob'\?"),
        (lambda m: m.offset("bob", "pivot", to=(1, 1)), "offset 'bob'.*already in use"),
        (lambda m: m.sensor("torque", joint="pivot"), "sensor 'torque'.*already in use"),
        (lambda m: m.sensor("tip.y", joint="pivot"), "no dot"),
        (lambda m: m.sensor("s", joint="Pivot"), r"Did you mean 'pivot'\?"),
        (lambda m: m.sensor("s", joint="pivot", axis=(1, 0)), "axis.*does not apply"),
        (lambda m: m.sensor("s", frame="bob"), "axis is missing"),
        (lambda m: m.sensor("s", frame="bob", kind="gyros"), r"Did you mean 'gyro'\?"),
        (lambda m: m.actuator("a"), "exactly one of joint, frame"),
        (lambda m: m.body("bob", mass=-2), r"body on 'bob': mass is negative \(-2\)"),
        (lambda m: m.body("bob", mass=np.nan), "body on 'bob': mass is nan"),
        (lambda m: m.body("bob", inertia=[[1, 2, 0], [2, 1, 0], [0, 0, 1]]), "negative principal moment"),
        (lambda m: m.offset("arm", "bob", to=(np.nan, 0)), "offset 'arm': to.*NaN"),
        (lambda m: m.offset("arm", "bob", to=(1, 2, 3)), "the model is planar"),
        (lambda m: m.slider("s", "bob", axis=(0, 0)), "no direction"),
        (lambda m: m.beam("b", "bob", to=(0, -0.7), section=LINK), "beam 'b': its length is zero"),
        (lambda m: m.beam("b", "bob", to=(1, 0), section=fc.Section()), "beam 'b'.*no EIz"),
        (lambda m: m.beam("b", "bob", to=(1, 0), section=LINK, elements=0), "elements is 0"),
        (
            lambda m: m.hinge("shut", "bob", child="ground"),
            "hinge 'shut': the loop does not close.*gap of 0.7 m",
        ),
        (lambda m: fc.Section(EIz=-1), "EIz is negative"),
        (lambda m: fc.equilibrium(m, joints={"pivt": 1}), r"Did you mean 'pivot'\?"),
        (lambda m: fc.equilibrium(m, joints={"pivot": np.nan}), r"joints\['pivot'\] is nan"),
        (lambda m: fc.linearize(m, lock=["bob"]), "unknown joint 'bob'"),
        (lambda m: fc.simulate(m, [0, 1, 1]), "rising times"),
        (lambda m: fc.simulate(m, [0, 1], inputs={"torq": 1}), r"Did you mean 'torque'\?"),
        (lambda m: fc.simulate(m, [0, 1], inputs={"torque": [1, 2, 3]}), "each of the 2 timepts"),
        (lambda m: fc.simulate(m, [0, 1], inputs={"torque": lambda t: np.nan}), "returns nan"),
        (
            lambda m: fc.simulate(m, [0, 1], ct.tf(1, 1, inputs="angel", outputs="torque")),
            "'angel'.*mean 'angle'",
        ),
        (
            lambda m: fc.simulate(m, [0, 1], ct.tf(1, 1, inputs="angle", outputs="tau")),
            "'tau' matches no actuator",
        ),
        (lambda m: fc.simulate(m, [0, 1], motion={"pivot": 1}, start=fc.nominal(m)), "begins at 1.*start"),
    ],
)
def test_bad_input(mistake, message):
    model = pendulum()
    with pytest.raises(fc.ModelError, match=message):
        mistake(model)
    assert fc.linearize(model).coordinates == ["pivot"]  # the refused part left nothing behind


def test_a_loop_out_of_reach():
    with pytest.raises(fc.SolveError, match=r"slider 'piston' does not close with 'piston' held") as error:
        fc.nominal(slider_crank(), joints={"piston": 0.5})
    assert error.value.partial.joints["piston"] == pytest.approx(1.3 - 0.91**0.5, abs=1e-4)


def test_too_many_joints_held():
    with pytest.raises(fc.SolveError, match="no more joints than"):
        fc.equilibrium(slider_crank(), joints={"crank": 0.3, "piston": 0.1})
    with pytest.raises(fc.SolveError, match="no more joints than"):
        fc.nominal(slider_crank(), rates={"crank": 1, "piston": 1})


def test_a_rod_of_the_wrong_length():
    m = fc.Model(planar=True)
    m.hinge("crank", "ground")
    m.offset("pin", "crank", to=(0, 1))
    m.offset("post", "ground", to=(3, 0))
    m.truss("rod", "pin", "post", length=5)
    with pytest.raises(fc.SolveError, match="truss 'rod' does not close"):
        fc.equilibrium(m)


def test_singular_poses():
    model = slider_crank()
    dead_centre = fc.nominal(model, joints={"crank": -np.pi / 2})
    assert fc.linearize(model, dead_centre).coordinates == ["crank"]
    with pytest.raises(fc.SolveError, match=r"singular with 'piston' held.*dead centre"):
        fc.linearize(model, dead_centre, lock=["piston"])
    with pytest.raises(fc.SolveError, match="singular"):
        fc.nominal(model, joints={"piston": 1.3 - 0.91**0.5}, rates={"piston": 1})

    flat = fc.Model(planar=True)
    flat.point("middle", at=(1, 0))
    flat.offset("end", "ground", to=(2, 0))
    flat.truss("left", "ground", "middle")
    flat.truss("right", "middle", "end")
    flat.body("middle", mass=1)
    for solve in (fc.linearize, fc.equilibrium, lambda m: fc.simulate(m, [0, 1])):
        with pytest.raises(fc.SolveError, match=r"singular.*truss"):
            solve(flat)


def test_a_loaded_span_that_cannot_stretch():
    m = fc.Model(planar=True, gravity=(0, -9.81))
    m.offset("wall", "ground", to=(1, 0))
    m.beam("span", "ground", to="wall", section=LINK)
    for solve in (fc.equilibrium, lambda m: fc.simulate(m, [0, 1])):
        with pytest.raises(fc.SolveError, match="finite EA"):
            solve(m)


def test_no_equilibrium():
    with pytest.raises(fc.SolveError, match=r"no equilibrium.*hinge 'pivot'.*Hold it") as error:
        fc.equilibrium(pendulum(), inputs={"torque": 100})
    assert isinstance(error.value.partial, fc.OperatingPoint)
    m = fc.Model(gravity=(0, 0, -9.81))
    m.free("stone")
    m.body("stone", mass=1, inertia=1)
    with pytest.raises(fc.SolveError, match=r"no equilibrium.*free 'stone'"):
        fc.equilibrium(m)


def test_a_force_on_nothing():
    m = fc.Model(planar=True)
    m.hinge("motor", "ground")
    m.actuator("torque", joint="motor")
    m.sensor("angle", joint="motor")
    with pytest.raises(fc.SolveError, match="hinge 'motor' has no mass"):
        fc.simulate(m, [0, 1], inputs={"torque": fc.Motion.cycloid(0, 1, 1)})
    with pytest.raises(fc.ModelError, match="'torque' is on a motion that has no mass"):
        fc.linearize(m).state_space()


@pytest.mark.parametrize("law", [lambda a: 0.98 * a + 1, lambda a: a**2 + 5])
def test_an_algebraic_loop_with_no_solution(law):
    model = pendulum(0.7, 2)
    model.sensor("a", joint="pivot", derivative=2)
    controller = ct.nlsys(None, lambda t, w, y, params: law(y), inputs="a", outputs="torque")
    with pytest.raises(fc.SolveError, match=r"algebraic loop through 'torque'.*filter"):
        fc.simulate(model, [0, 1], controller)


def test_a_joint_held_absurdly_far_is_refused_at_once():
    with pytest.raises(fc.ModelError, match=r"'elbow' is to be held at 1e\+09"):
        fc.equilibrium(fc.load_model("two-link-arm"), joints={"shoulder": 0, "elbow": 1e9})
