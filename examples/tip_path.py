"""The tip of a flexible arm on a straight line: inverse kinematics, and the three nominals."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

arm, t = fc.load_model("two-link-arm"), np.linspace(0, 3, 121)
x, y = fc.Motion.polynomial(1.6, 0.8, 2), fc.Motion.polynomial(0, 1, 2)
plans = {
    nominal: fc.trajectory(arm, t, path={"fore": (x, y)}, start={"elbow": -1}, nominal=nominal)
    for nominal in ("rigid", "static", "simulated")
}
elbow = -np.arccos((x(t) ** 2 + y(t) ** 2 - 2) / 2)  # by the law of cosines, but for the carriage's small travel
assert abs(plans["rigid"].joints["elbow"] - elbow).max() < 5e-3
assert abs(plans["static"].position("fore")[:, 1] - y(t)).max() < 1e-9

_, (miss, torque) = plt.subplots(2, sharex=True, layout="constrained")
for (name, plan), style in zip(plans.items(), ("-", "--", "-")):
    miss.plot(t, 1000 * (plan.outputs["tip_y"] - y(t)), style, label=name)
    torque.plot(t, plan.inputs["tau1"], style)
miss.set_ylabel("Above the path [mm]")
miss.legend()
torque.set(xlabel="Time [s]", ylabel="Shoulder torque [N m]")
plt.savefig("tip_path.png")
