"""A low-order LQG destabilizes a mode that the reduction dropped. The check names it, and a robust design cures it."""

import warnings

import control as ct
import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

arm = fc.Model(planar=True)
arm.hinge("hub", "ground")
arm.body("hub", inertia=0.05)
arm.beam("link", "hub", to=(1, 0), section=fc.Section(EIz=4, mass_per_length=1, damping=5e-5), elements=5)
arm.actuator("torque", joint="hub")
arm.sensor("angle", joint="hub")
arm.sensor("tip", frame="link", axis=(0, 1))
plant = fc.reduce(fc.linearize(arm), order=4)  # the rigid turn and one bending mode

with warnings.catch_warnings():
    warnings.simplefilter("ignore", fc.FlexctlWarning)  # lqg sees it coming
    lqg = fc.lqg(fc.lqr(plant, largest={"tip": 0.008, "torque": 1}), fc.kalman(plant, {"angle": 1e-3}, {"torque": 1}))
s = ct.tf("s")
robust = fc.mixed_sensitivity(plant, {"angle": (s / 2 + 4) / (s + 0.004)}, {"torque": 0.02}, disturbances={"torque": 2})

verdicts = {"LQG": fc.check(lqg, plant), "H-infinity": fc.check(robust, plant)}
print(*verdicts.values(), sep="\n\n")
culprit = verdicts["LQG"].spillover[0]
assert culprit.unstable and culprit.dropped and culprit.mode == 4
assert abs(culprit.omega / 124.727 - 1) < 0.005  # the continuous beam's third bending frequency
assert verdicts["H-infinity"].stable

t, blow = np.linspace(0, 12, 4801), {"torque": fc.Motion.pulse(2, start=0, duration=0.05)}
_, (upper, lower) = plt.subplots(2, sharex=True)
swing = {}
for name, controller in (("LQG", lqg), ("H-infinity", robust)):
    run = fc.simulate(arm, t, controller, inputs=blow)
    torque = np.asarray(run.inputs["torque"])
    swing[name] = [np.diff(torque[(t > end - 0.5) & (t <= end)]).std() for end in (7, 8, 12)]
    upper.plot(t, 1000 * np.asarray(run.outputs["tip"]), lw=1, label=name)
    lower.plot(t, torque, lw=1)
growth = np.log(swing["LQG"][1] / swing["LQG"][0])
assert abs(growth / verdicts["LQG"].poles.real.max() - 1) < 0.05
assert swing["H-infinity"][2] < swing["H-infinity"][1] and swing["H-infinity"][2] < swing["LQG"][2] / 100
upper.set(ylabel="Tip [mm]", title=f"After a blow, mode {culprit.mode} spills over under LQG")
lower.set(xlabel="Time [s]", ylabel="Torque [N m]")
upper.legend()
plt.savefig("spillover.png")
