"""A flexible link turns under a controller that is sampled, late, noisy and short of torque."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

link = fc.Model(planar=True)
link.hinge("hub", "ground")
link.body("hub", inertia=0.05)
link.beam("link", "hub", to=(1, 0), section=fc.Section(EIz=20, mass_per_length=0.5, damping=2e-4), elements=3)
link.body("link", mass=0.3)
link.actuator("torque", joint="hub")
link.sensor("angle", joint="hub")
link.sensor("sway", frame="link", axis=(0, 1), relative_to="hub")

plant = fc.reduce(fc.linearize(link), order=6)
regulator = fc.lqr(plant, largest={"angle": 0.05, "sway": 0.05, "torque": 2}, integral={"angle": 0.25})
observer = fc.kalman(plant, sensors={"angle": 3e-4}, disturbances={"torque": 0.03})

dt, delay, limits = 0.01, 0.025, {"torque": 1.0}
hardware = {"delay": delay, "limits": limits, "noise": {"angle": 1e-4}, "resolution": {"angle": 2 * np.pi / 2**14}}
designs = {
    "designed for the delay and the limit": {"delay": delay, "limits": limits},
    "not told of the limit": {"delay": delay},
    "not told of the delay": {"limits": limits},
}
t, errors = np.linspace(0, 6, 601), []
figure, (top, bottom) = plt.subplots(2, sharex=True, figsize=(7, 6), layout="constrained")
for order, (label, told) in enumerate(designs.items()):
    controller = fc.lqg(regulator, observer, references=True, dt=dt, **told)
    run = fc.simulate(link, t, controller, {"angle_ref": 1.0}, rtol=1e-4, **hardware)
    errors.append(abs(run.outputs["angle"][t > 4] - 1).max())
    top.plot(t, run.outputs["angle"], label=label, zorder=5 - order)
    bottom.plot(t, run.inputs["torque"], drawstyle="steps-post", linewidth=1, zorder=5 - order)
assert errors[0] < 1e-3 < 1e-2 < min(errors[1:])
top.set(ylabel="Hub's angle [rad]")
top.legend()
bottom.set(xlabel="Time [s]", ylabel="Torque [N m]")
plt.savefig("real_loop.png")
