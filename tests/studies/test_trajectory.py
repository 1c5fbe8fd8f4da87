"""Trajectories: inverse dynamics, inverse kinematics, free joints and the three nominals."""

import pickle
import re

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation
from support.arms import MOVE, chain, spatial
from support.mechanisms import G, andrews, arm, bricard, rotating_arm, slider_crank

import flexctl as fc
from flexctl import Motion

T = np.linspace(0, 1.5, 31)
ROD = fc.Section(EA=1e6, EIz=20, mass_per_length=0.5)


def stops(words, *arguments, **keywords):
    """The time that the error names, and the trajectory so far."""
    with pytest.raises(fc.SolveError, match=words) as caught:
        fc.trajectory(*arguments, **keywords)
    return float(re.search(r"t = (\S+) s", str(caught.value))[1]), caught.value.partial


def test_inputs_are_those_of_lagranges_equations():
    motion = {"j1": Motion.sine(0.7, 1, 0.3), "j2": lambda t: 0.5 + t**3}
    traj = pickle.loads(pickle.dumps(fc.trajectory(chain(), T, motion)))
    q, w, a = (f(T) for f in (motion["j1"], motion["j1"].rate, motion["j1"].acceleration))
    p, v, b = 0.5 + T**3, 3 * T**2, 6 * T
    outer = 0.64 * (a + b) + 0.8 * (a * np.cos(p) + w**2 * np.sin(p)) + 0.8 * G * np.cos(q + p)
    inner = outer + 2 * a + 0.8 * ((a + b) * np.cos(p) - (w + v) ** 2 * np.sin(p)) + 2 * G * np.cos(q)
    assert traj.inputs["tau1"] == pytest.approx(inner, abs=1e-8)
    assert traj.inputs["tau2"] == pytest.approx(outer, abs=1e-8)
    assert traj.at(0.5).forces["j2"] == pytest.approx(outer[10])


@pytest.mark.parametrize("elbow", [1, -1])
def test_path_has_the_closed_form_on_the_branch_asked_for(elbow):
    def circle(t):
        return 1.2 * np.cos(5 * t), np.sin(5 * t)

    t = np.array([0, 0.7, 1.5])  # far apart, and past a whole turn
    traj = fc.trajectory(chain(), t, path={"link2": circle}, start={"j2": elbow})
    x, y = circle(t)
    q2 = elbow * np.arccos((x**2 + y**2 - 1.64) / 1.6)
    q1 = 5 * t + np.angle((x + 1j * y) * np.exp(-5j * t)) - np.angle(1 + 0.8 * np.exp(1j * q2))
    assert traj.joints["j1"] == pytest.approx(q1, abs=1e-10)
    assert traj.joints["j2"] == pytest.approx(q2, abs=1e-10)
    again = fc.nominal(chain(), traj[1].joints, traj[1].rates, traj[1].accelerations)
    assert again.velocity("link2") == pytest.approx([-6 * np.sin(3.5), 5 * np.cos(3.5)])
    assert again.inputs == pytest.approx(traj[1].inputs)


def five_bar():
    m = fc.Model(planar=True, gravity=(0, -G))
    for side, x in (("left", -0.2), ("right", 0.2)):
        m.offset(f"{side}_seat", "ground", to=(x, 0))
        m.hinge(side, f"{side}_seat")
        m.actuator(f"{side}_torque", joint=side)
        m.offset(f"{side}_crank", side, to=(2.5 * x, 0.4))
        m.hinge(f"{side}_knee", f"{side}_crank")
        m.offset(f"{side}_end", f"{side}_knee", to=(0, 0.9))
    m.hinge("tip", "left_end", child="right_end")
    m.body("tip", mass=2)
    return m


def test_path_of_a_closed_loop_and_its_power():
    x, y = Motion.sine(0.15, 1), 0.8 + Motion.sine(0.1, 2)
    traj = fc.trajectory(five_bar(), T, path={"tip": (x, y)})
    assert traj.position("tip") == pytest.approx(np.transpose([x(T), y(T)]), abs=1e-11)
    power = sum(traj.inputs[f"{side}_torque"] * traj.rates[side] for side in ("left", "right"))
    assert power == pytest.approx(2 * (x.rate(T) * x.acceleration(T) + y.rate(T) * (y.acceleration(T) + G)))


def test_pose_in_space():
    pose = [Motion.cycloid(a, b, 1) for a, b in [(1.5, 0.3), (0, 1.1), (-0.4, 0.5), (0, 0.5), (0.1, -1), (0, 2)]]
    traj = fc.trajectory(spatial(wrist=True), T, path={"hand": pose})
    wanted = np.transpose([motion(T) for motion in pose])
    assert traj.position("hand") == pytest.approx(wanted[:, :3], abs=1e-11)
    assert traj[12].rotation("hand") == pytest.approx(Rotation.from_rotvec(wanted[12, 3:]).as_matrix(), abs=1e-11)


def test_spare_joints_move_at_the_least_rates():
    x, y, lengths = Motion.cycloid(1.5, 0.4, 1), Motion.cycloid(0.2, 1.2, 1), np.array([1, 0.8, 0.5])
    t = np.array([0, 0.4 - 1e-5, 0.4, 0.4 + 1e-5, 1])
    traj = fc.trajectory(chain(lengths), t, path={"link3": (x, y)}, start={"j2": 1, "j3": 1})

    def rates(time, q):
        J = np.cumsum((1j * lengths * np.exp(1j * np.cumsum(q)))[::-1])[::-1]
        return np.linalg.pinv([J.real, J.imag]) @ [x.rate(time), y.rate(time)]

    q, w, a = (np.array(list(values.values())) for values in (traj.joints, traj.rates, traj.accelerations))
    assert q == pytest.approx(solve_ivp(rates, (0, 1), q[:, 0], t_eval=t, rtol=1e-11, atol=1e-12).y, abs=1e-7)
    assert a[:, 2] == pytest.approx((w[:, 3] - w[:, 1]) / 2e-5, abs=1e-5)


def test_a_prescribed_piston_is_driven_by_the_crank():
    m = slider_crank()
    traj = fc.trajectory(m, np.linspace(0, 0.5, 201), {"piston": Motion.cycloid(0, 0.2, 0.5)})
    run = fc.simulate(m, traj.time, inputs={"torque": Motion.samples(traj.time, traj.inputs["torque"])}, rtol=1e-8)
    assert run.outputs["x"] == pytest.approx(traj.outputs["x"], abs=1e-6)


def test_a_sprung_base_settles_and_follows_the_dynamics():
    m = chain(base={"stiffness": (2e3, 5e3, 3e3), "damping": 10})
    motion = {"j1": Motion.cycloid(0.2, 1, 1), "j2": Motion.trapezoid(0, -1, 2, 9)}
    traj, op = fc.trajectory(m, T, motion), fc.equilibrium(m, {"j1": 0.2, "j2": 0})
    run = fc.simulate(m, T, motion=motion, start=op, rtol=1e-9)
    assert traj.joints["base_y"][0] == pytest.approx(-12 * G / 5e3)
    assert traj.outputs["y"] == pytest.approx(np.array(run.outputs["y"]), abs=1e-7)
    assert traj.inputs["tau1"] == pytest.approx(np.array(run.inputs["tau1"]), abs=1e-4)


def test_free_loops_meet_their_benchmarks():
    squeezer = fc.trajectory(andrews(), [0, 0.03], inputs={"torque": 0.033})
    assert squeezer.joints["OF"][-1] - 0.0617138900142764 == pytest.approx(15.8107712, abs=1e-6)
    assert np.ptp([point.energy for point in fc.trajectory(bricard(), T)]) < 1e-7


@pytest.mark.parametrize("nominal", ["rigid", "simulated"])
def test_a_floating_arm_in_space_reaches_its_target_and_keeps_its_momentum(nominal):
    target = [1.0, 0.5, 0.1]
    path = [Motion.cycloid(a, b, 1.5) for a, b in zip((1.6, 0, -0.5), target)]
    traj = fc.trajectory(spatial(floating=True), np.linspace(0, 2.5, 51), path={"fore": path}, nominal=nominal)
    assert traj.position("fore")[-1] == pytest.approx(target, abs=1e-10 if nominal == "rigid" else 2e-3)
    assert abs(traj.joints["base_rz"][-1]) > 0.05
    assert abs(np.array([[*point.momentum, *point.angular_momentum] for point in traj])).max() < 1e-5


def test_a_rate_that_jumps_strikes_the_base():
    traj = fc.trajectory(chain(base={}, gravity=0), T, {"j1": Motion.samples([0.32, 0.9], [0, 1]), "j2": 0.5})
    assert abs(traj.rates["base_rz"]).max() > 0.5
    assert abs(np.array([[*point.momentum, point.angular_momentum] for point in traj])).max() < 1e-7


def test_static_nominal():
    m = rotating_arm(elements=4, EI=100.0)
    m.sensor("tip", frame="arm", axis=(0, 1), relative_to="hub")
    traj = fc.trajectory(m, [0, 0.01], {"hub": lambda t: 0.05 * t**2}, nominal="static")
    assert traj.outputs["tip"][0] == pytest.approx(-11 * 0.1 / 120 / 100, rel=1e-6)  # a cantilever's triangular load

    m, spin = spatial(), {"yaw": Motion.ramp(0, 5), "shoulder": -0.3, "elbow": 0.4}
    op = fc.equilibrium(m, {"shoulder": -0.3, "elbow": 0.4}, {"yaw": 5})
    first = fc.trajectory(m, T[:3], spin, nominal="static")[0]
    assert first.outputs == pytest.approx(op.outputs, abs=1e-9)
    assert first.inputs == pytest.approx(op.inputs, abs=1e-7)


def test_static_nominal_puts_the_deflected_tip_on_the_path():
    m = chain(base={"stiffness": 1e5, "damping": 300}, section=fc.Section(EIz=200, mass_per_length=0.5))
    x, y = Motion.cycloid(1.5, 1, 1), Motion.cycloid(0, 0.8, 1)
    traj = fc.trajectory(m, T, path={"link2": (x, y)}, nominal="static")
    assert traj.position("link2") == pytest.approx(np.transpose([x(T), y(T)]), abs=1e-9)
    op = fc.equilibrium(m, {name: traj.joints[name][0] for name in ("j1", "j2")})
    assert op.position("link2") == pytest.approx([1.5, 0], abs=1e-7)


def test_simulated_nominal_is_the_run_from_equilibrium():
    m = arm(damping=1e-4)
    start = fc.equilibrium(m, {"shoulder": 0, "elbow": 0})
    run = fc.simulate(m, T, motion=MOVE, start=start, rtol=1e-7, record=True)
    for traj in (fc.trajectory(m, T, MOVE, nominal="simulated"), fc.trajectory(m, run)):
        assert traj.outputs["tip_y"] == pytest.approx(np.array(run.outputs["tip_y"]), abs=1e-7)
        assert traj.inputs["tau1"] == pytest.approx(np.array(run.inputs["tau1"]), abs=1e-3)


def test_an_unreachable_or_singular_path_says_when():
    when, so_far = stops("path of 'link2' leaves the reach", chain(), T, path={"link2": (Motion.ramp(1, 0.7), 0)})
    assert when == pytest.approx(0.8 / 0.7, abs=1e-3)
    assert so_far.time[-1] == pytest.approx(1.1)
    assert stops("reach", chain(), T, path={"link2": (3, 0)}) == (0, None)
    # Between two times that are both in reach: into the hole, through the folded pose, and up to the stretched one.
    for lengths, x, time in [
        ((1, 0.8), Motion.ramp(1, -1.5), 0.8 / 1.5),
        ((1, 1), Motion.ramp(1, -1.3), 1 / 1.3),
        ((1, 0.8), 1.3 + Motion.sine(0.5, 0.3), 1 / 1.2),
    ]:
        assert stops("singular", chain(lengths), [0, 1.5], path={"link2": (x, 0)})[0] == pytest.approx(time, abs=2e-3)
    when, _ = stops("'piston'", slider_crank(ROD), T, {"piston": Motion.ramp(0, 0.3)})
    assert when == pytest.approx((1.3 - 0.91**0.5) / 0.3, abs=1e-3)


def test_a_loop_that_passes_a_dead_centre_says_when():
    m = fc.Model(planar=True)
    m.hinge("crank", "ground")
    m.offset("a", "crank", to=(0, 1))
    m.offset("seat", "ground", to=(2, 0))
    m.hinge("rocker", "seat")
    m.offset("b", "rocker", to=(2, 1))
    m.truss("coupler", "a", "b")
    m.body("b", mass=1)
    assert stops("dead centre", m, T, {"crank": Motion.ramp(0, 2)})[0] == pytest.approx(np.pi / 4, abs=1e-3)
    stops("cannot follow", m, T, {"crank": Motion.ramp(0, 0.5), "rocker": Motion.ramp(0, 0.6)})
    assert stops("jumps", chain(), T, {"j1": Motion.pulse(1, 0.33, 1), "j2": 0})[0] == pytest.approx(0.33)


def test_a_loaded_joint_without_mass_cannot_follow():
    m = chain()
    m.hinge("flag", "link2")
    assert not fc.trajectory(m, T, {"j1": MOVE["shoulder"], "j2": 0}).joints["flag"].any()
    m.load("flag", moment=1)
    stops("'flag' is loaded, but moves no mass", m, T, {"j1": 0, "j2": 0})


def test_a_base_acceleration_moves_its_joint():
    m = fc.Model(planar=True)
    m.slider("floor", "ground", axis=(1, 0))
    m.actuator("shake", joint="floor", kind="acceleration")
    m.slider("load", "floor", axis=(1, 0), stiffness=4)
    m.body("load", mass=1)
    traj = fc.trajectory(m, T, inputs={"shake": 2})
    assert traj.joints["floor"] == pytest.approx(T**2)
    assert traj.joints["load"] == pytest.approx((np.cos(2 * T) - 1) / 2, abs=1e-7)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"path": {"link2": (1, 0, 0)}}, "3 components, but only 2 joints"),
        ({"path": {"link2": (1,)}}, r"Give \(x, y\)"),
        ({"path": {"link": (1, 0)}}, "Did you mean"),
        ({"path": {"link2": (1, None)}, "motion": {"j1": 0}, "drive": ["j1"]}, "both motion and drive"),
        ({"drive": ["j1"]}, "there is none"),
        ({"nominal": "statik"}, "Did you mean 'static'"),
        ({"motion": {"j1": [0, 1]}}, "each of the 31 timepts"),
    ],
)
def test_errors(keywords, words):
    with pytest.raises(fc.ModelError, match=words):
        fc.trajectory(chain(), T, **keywords)
