"""A flexible arm on a sprung carriage that is struck: LQG against PD on the nonlinear model."""

import control as ct
import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

arm = fc.load_model("two-link-arm")
op = fc.equilibrium(arm, joints={"shoulder": 1.0, "elbow": -0.8})
plant = fc.reduce(fc.linearize(arm, op), order=10)

regulator = fc.lqr(plant, largest={"tip_x": 2e-3, "tip_y": 2e-3, "w1": 2, "w2": 2, "tau1": 10, "tau2": 1})
noise = {"q1": 5e-4, "q2": 5e-4, "w1": 1e-2, "w2": 1e-2, "strain1": 4e-6, "strain2": 4e-6}
observer = fc.kalman(plant, sensors=noise, disturbances={"push": 10, "tau1": 0.3, "tau2": 0.1})

# A controller of your own sees real values, so the set points and the holding torques are added as inputs.
gains = [[-400, 0, -20, 0], [0, -150, 0, -5]]
pd = ct.ss([], [], [], gains, inputs=["q1", "q2", "w1", "w2"], outputs=["tau1", "tau2"])
offsets = {"tau1": op.inputs["tau1"] + 400 * op.outputs["q1"], "tau2": op.inputs["tau2"] + 150 * op.outputs["q2"]}

t, blow = np.linspace(0, 3.05, 611), {"push": fc.Motion.pulse(200, start=0, duration=0.05)}
runs = {
    "PD": fc.simulate(arm, t, pd, inputs=blow | offsets, start=op),
    "LQG": fc.simulate(arm, t, fc.lqg(regulator, observer), inputs=blow, start=op),
}

rms = {}
for name, run in runs.items():
    distance = np.hypot(*(np.asarray(run.outputs[tip]) - op.outputs[tip] for tip in ("tip_x", "tip_y")))
    rms[name] = np.sqrt(np.mean(distance[t >= 1.05] ** 2))
    plt.semilogy(t[1:], 1000 * distance[1:], label=f"{name}: {1000 * rms[name]:.2g} mm RMS from 1 s after the blow")
assert rms["LQG"] < rms["PD"] / 10
plt.xlabel("Time [s]")
plt.ylabel("Tip's distance from its place [mm]")
plt.legend()
plt.savefig("two_link_arm.png")
