"""A flexible arm makes a fast move: time-varying LQG at 1 kHz with delay, noise and limits, against PD."""

import control as ct
import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

arm, t = fc.load_model("two-link-arm"), np.linspace(0, 4, 401)
move = {"shoulder": fc.Motion.cycloid(0, 1.0, 1), "elbow": fc.Motion.cycloid(0, -0.8, 1)}
plan, limits = fc.trajectory(arm, t, move), {"tau1": 65, "tau2": 20}

plant = fc.reduce(fc.linearize(arm, plan), order=14)
regulator = fc.tvlqr(plant, largest={"tip_x": 0.01, "tip_y": 0.01, "w1": 4, "w2": 4, "tau1": 10, "tau2": 2})
sensors = {"q1": 5e-4, "q2": 5e-4, "w1": 0.02, "w2": 0.02, "strain1": 4e-6, "strain2": 4e-6}
observer = fc.tvkalman(plant, sensors, disturbances={"push": 10, "tau1": 0.1, "tau2": 0.1})
lqg = fc.tvlqg(regulator, observer, dt=1e-3, delay=1e-3, limits=limits)

gains = [[-400, 0, -20, 0], [0, -150, 0, -5]]
pd = ct.ss([], [], [], gains, inputs=["q1", "q2", "w1", "w2"], outputs=["tau1", "tau2"])
noise = {"q1": 1e-4, "q2": 1e-4, "w1": 0.01, "w2": 0.01, "strain1": 2e-6, "strain2": 2e-6}
start = fc.equilibrium(arm, {"shoulder": 0, "elbow": 0})
runs = {
    "PD, ideal loop": fc.simulate(arm, t, fc.feedforward(plan, pd), start=start),
    "LQG": fc.simulate(arm, t, lqg, start=start, delay=1e-3, noise=noise, limits=limits),
}

_, (tip, torque) = plt.subplots(2, sharex=True, layout="constrained")
rms = []
for name, run in runs.items():
    rms.append(np.hypot(*(np.std(run.outputs[axis][t >= 2]) for axis in ("tip_x", "tip_y"))))
    tip.plot(t, run.outputs["tip_y"], label=f"{name}: {1000 * rms[-1]:.3g} mm RMS from 2 s")
    torque.plot(t, run.inputs["tau1"])
assert rms[1] < rms[0] / 10
tip.set_ylabel("Tip's height [m]")
tip.legend()
torque.set(xlabel="Time [s]", ylabel="Shoulder torque [N m]")
plt.savefig("moving_arm.png")
