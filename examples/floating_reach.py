"""An arm on a free-floating spacecraft takes its tip along a line, while the spacecraft recoils."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

m = fc.Model(planar=True)
m.free("craft")
m.body("craft", mass=20, inertia=3, center=(-0.3, 0))
for joint, link, parent, x in (("shoulder", "upper", "craft", 1), ("elbow", "fore", "upper", 2)):
    m.hinge(joint, parent)
    m.beam(link, joint, to=(x, 0), section=fc.Section(EIz=300, mass_per_length=1), elements=2)
    m.actuator(f"{joint}_torque", joint=joint)
m.body("fore", mass=2)

path = fc.Motion.cycloid(1.7, 0.6, 3), fc.Motion.cycloid(0, 1, 3)
plan = fc.trajectory(m, np.linspace(0, 3, 61), path={"fore": path})
assert abs(plan.position("fore")[-1] - (0.6, 1)).max() < 1e-9
assert max(abs(point.angular_momentum) + abs(point.momentum).max() for point in plan) < 1e-6

for i, shade in zip((0, 22, 30, 38, 60), np.linspace(0.3, 1, 5)):
    point = plan[i]
    hull = (
        point.position("craft") + np.array([[0, 0], [0, 1], [-3, 1], [-3, -1], [0, -1]]) / 5 @ point.rotation("craft").T
    )
    line = np.vstack([hull, *(point.position(frame) for frame in ("craft", "upper", "fore"))])
    plt.plot(*line.T, color=plt.cm.Blues(shade), label=f"{plan.time[i]:.1f} s")
plt.plot(*plan.position("fore").T, "k:", label="path")
plt.gca().set(aspect="equal", xlabel="x [m]", ylabel="y [m]")
plt.legend()
plt.savefig("floating_reach.png")
