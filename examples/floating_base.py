"""A spacecraft swings a flexible boom by its hinge alone. The hull recoils, and the momentum stays zero."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

craft = fc.Model(planar=True)
craft.free("hull")
craft.body("hull", mass=60, inertia=12, center=(-0.5, 0))
craft.hinge("root", "hull")
craft.drive("root", inertia=2e-5, ratio=100)
craft.beam("boom", "root", to=(3, 0), section=fc.Section(EIz=150, mass_per_length=0.4, damping=2e-4), elements=3)
craft.body("boom", mass=1)
craft.actuator("torque", joint="root")
craft.sensor("joint", joint="root")
craft.sensor("attitude", joint="hull_rz")
craft.sensor("sway", frame="boom", axis=(0, 1), relative_to="root")

# Six of the states are the hull's drift, which the hinge cannot change and its encoder cannot see.
plant = fc.reduce(fc.linearize(craft), order=12)
regulator = fc.lqr(plant, largest={"joint": 0.1, "sway": 0.03, "torque": 2}, integral={"joint": 1.0})
observer = fc.kalman(plant, sensors={"joint": 1e-3}, disturbances={"torque": 0.1})
controller = fc.lqg(regulator, observer, references=True)

t = np.linspace(0, 12, 241)
run = fc.simulate(craft, t, controller, {"joint_ref": fc.Motion.cycloid(0, 0.8, 3)}, record=True)
assert abs(run.outputs["joint"][-1] - 0.8) < 1e-3
assert max(abs(point.angular_momentum) for point in run.points) < 1e-5

plt.plot(t, run.outputs["joint"], label="Joint's angle [rad]")
plt.plot(t, run.outputs["attitude"], label="Hull's attitude [rad]")
plt.plot(t, run.outputs["sway"], label="Boom's deflection [m]")
plt.xlabel("Time [s]")
plt.legend()
plt.savefig("floating_base.png")
