"""A link behind an elastic gear: the two-mass resonance, while it turns and while friction holds the motor."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

joint = fc.Model(planar=True)
joint.hinge("axis", "ground")
joint.body("axis", inertia=1.5)
joint.drive("axis", inertia=5e-5, ratio=100, stiffness=6000, damping=0.5)
joint.friction("axis", coulomb=4, speed=0.01)
joint.actuator("torque", joint="axis")
joint.sensor("motor", joint="axis", derivative=1)
joint.sensor("link", joint="axis_link", derivative=1)

omega = np.geomspace(5, 1000, 800)
figure, axes = plt.subplots(1, 2, sharey=True, figsize=(9, 4), layout="constrained")
for panel, (title, rate) in zip(axes, {"Turning: friction is a constant": 1.0, "At rest: it is a damper": 0.0}.items()):
    lin = fc.linearize(joint, fc.equilibrium(joint, rates={"axis": rate}))
    for name, response in zip(lin.outputs, lin.frequency_response(omega).frdata[:, 0]):
        panel.loglog(omega, abs(response), label=name)
    panel.set(title=title, xlabel="Frequency [rad/s]")
    if rate:
        assert np.isclose(lin.op.inputs["torque"], 4)
        assert np.isclose(lin.modes().omega[1], (6000 * (1 / 1.5 + 1 / (5e-5 * 100**2))) ** 0.5)
axes[0].set(ylabel="Rate per torque [rad/s per N m]")
axes[0].legend()
plt.savefig("geared_joint.png")
