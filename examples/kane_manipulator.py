"""Kane's manipulator by Adamiec-Wojcik's procedure (2001, Figures 5 to 8), and then in closed loop.

Assumed, as the paper does not say: links 1 and 2 are 8 m long; joint 1 is vertical; link 1 and joints
2 and 3 are horizontal; there is no gravity.
"""

import control as ct
import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

METAL = fc.Material(E=6.895e10, density=2766.67, G=2.6519e10)
JOINTS = ["psi1", "psi2", "psi3"]


def manipulator(rigid):
    tube = fc.Section.box(METAL, 0.05, 0.05, 0.00125)
    mass = 8 * tube.mass_per_length
    inertia = 8 * np.array(tube.rotary_inertia) + mass * 8**2 / 12 * np.array([0, 1, 1])
    link = {"mass": mass, "center": (4, 0, 0), "inertia": inertia}
    table = [{"name": "psi1", **link}, {"name": "psi2", "alpha": np.pi / 2, "a": 8, **link}, {"name": "psi3", "a": 8}]
    m = fc.Model()
    m.dh_chain("arm", "ground", table)
    rfem = {"method": "rfem", "rotations_only": True, "rigid": rigid}
    box, channel = fc.Section.box(METAL, 0.05, 0.05, 0.002), fc.Section.channel(METAL, 0.025, 0.025, 0.001)
    m.beam("box", "psi3", to=(18.667, 0, 0), section=box, elements=2, **rfem)
    m.beam("tip", "box", to=(24, 0, 0), section=channel, elements=4, **rfem)
    for joint in JOINTS:
        m.actuator(f"{joint}_torque", joint=joint)
        for derivative, suffix in enumerate(["", "_rate", "_acceleration"]):
            m.sensor(joint + suffix, joint=joint, derivative=derivative)
    m.sensor("u1", frame="tip", axis=(0, 1, 0), relative_to="psi3")
    m.sensor("u2", frame="tip", axis=(0, 0, 1), relative_to="psi3")
    m.sensor("twist", frame="tip", axis=(1, 0, 0), relative_to="psi3", kind="angle")
    for name, axis in zip("xyz", np.eye(3)):
        m.sensor(name, frame="tip", axis=axis)
    return m


t = np.linspace(0, 30, 601)
motion = {joint: fc.Motion.cycloid(np.pi, end, 15) for joint, end in zip(JOINTS, [np.pi / 2, np.pi / 4, 0])}
rigid = fc.simulate(manipulator(rigid=True), t, motion=motion, record=True)
torques = {f"{joint}_torque": fc.Motion.samples(t, rigid.forces[joint]) for joint in JOINTS}

flexible = manipulator(rigid=False)
start = fc.nominal(flexible, joints=dict.fromkeys(JOINTS, np.pi))

# PD on each joint, around the same torques.
kp, kd = np.diag([4000.0, 2000, 150]), np.diag([3000.0, 1500, 60])
measured = JOINTS + [f"{joint}_rate" for joint in JOINTS]
wanted = {f"{joint}_set": motion[joint] for joint in JOINTS}
wanted |= {f"{joint}_rate_set": fc.Motion.samples(t, motion[joint].rate(t)) for joint in JOINTS}
pd = ct.ss([], [], [], np.hstack([kp, kd, -kp, -kd]), inputs=[*wanted, *measured], outputs=list(torques))

runs = {
    "prescribed motion": fc.simulate(flexible, t, motion=motion, start=start, rtol=1e-4),
    "rigid links' torques": fc.simulate(flexible, t, inputs=torques, start=start, rtol=1e-4),
    "the same, with PD": fc.simulate(flexible, t, pd, inputs=torques | wanted, start=start, rtol=1e-4),
}

titles = {
    "u1": "Tip's deflection u1 [m]",
    "u2": "Tip's deflection u2 [m]",
    "twist": "Tip's twist [rad]",
    "psi3_torque": "Torque in joint 3 [N m]",
    "psi3_rate": "Rate of joint 3 [rad/s]",
    "psi1_acceleration": "Acceleration of joint 1 [rad/s²]",
    "psi2_acceleration": "Acceleration of joint 2 [rad/s²]",
    "joints": "Largest error of a joint [rad]",
    "tip": "Tip's distance from the rigid arm's [m]",
}
figure, axes = plt.subplots(3, 3, figsize=(13, 9), sharex=True, layout="constrained")
signals = {}
for label, run in runs.items():
    s = signals[label] = {name: np.asarray(run.outputs[name]) for name in run.output_labels}
    s["psi3_torque"] = np.asarray(run.inputs["psi3_torque"])
    s["joints"] = np.max([abs(s[joint] - motion[joint](t)) for joint in JOINTS], axis=0)
    s["tip"] = np.linalg.norm([s[name] - rigid.outputs[name] for name in "xyz"], axis=0)
    for ax, (name, title) in zip(axes.flat, titles.items()):
        ax.plot(t, s[name], label=label, linewidth=1)
        ax.set_title(title)
    print(f"{label}: at 30 s the joints are off by {s['joints'][-1]:.2g} rad, the tip by {s['tip'][-1]:.2g} m")
axes[1, 0].plot(t, rigid.forces["psi3"], "k:", label="rigid links")
axes[1, 0].legend()
figure.supxlabel("Time [s]")
figure.savefig("kane_manipulator.png")

# The deployed arm: link 1 along y, and the other two in line, rising at 45 degrees.
deployed = np.array([0, 8 + 16 * 0.5**0.5, 16 * 0.5**0.5])
replayed = fc.simulate(manipulator(rigid=True), t, inputs=torques, start=rigid.points[0], rtol=1e-4)
assert np.linalg.norm(replayed.final.position("tip") - deployed) < 0.005  # so the drift is the link's doing
_, open_loop, closed_loop = (np.linalg.norm(run.final.position("tip") - deployed) for run in runs.values())
assert closed_loop < 0.005 and open_loop > 20 * closed_loop
assert signals["the same, with PD"]["joints"][-1] < 1e-4
