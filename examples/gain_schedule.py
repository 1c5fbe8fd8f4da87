"""A flexible link under gravity, with LQG scheduled over its angle and its payload."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc


def link(payload):
    m = fc.Model(planar=True, gravity=(0, -9.81))
    m.hinge("hub", "ground")
    m.body("hub", inertia=0.05)
    m.beam("link", "hub", to=(1, 0), section=fc.Section(EIz=60, mass_per_length=0.5, damping=5e-4), elements=3)
    m.body("link", mass=payload)
    m.actuator("torque", joint="hub")
    m.sensor("angle", joint="hub")
    m.sensor("strain", beam="link", fibre=0.003)
    m.sensor("tip", frame="link", kind="angle")
    return m


def design(aim, payload):
    m = link(payload)
    plant = fc.reduce(fc.linearize(m, fc.equilibrium(m, {"hub": aim})), order=6)
    regulator = fc.lqr(plant, largest={"tip": 0.05, "torque": 5})
    return plant, fc.lqg(regulator, fc.kalman(plant, {"angle": 1e-3, "strain": 1e-5}, {"torque": 0.2}))


schedule = fc.Schedule(design, {"aim": np.linspace(0, 1.5, 6), "payload": [0.2, 0.6, 1.0]})
m, t, aim = link(0.9), np.linspace(0, 5, 201), fc.Motion.cycloid(0, 1.3, 2.5)
start = fc.equilibrium(m, {"hub": 0})
for name, payload in (("scheduled for its payload", 0.9), ("for the lightest payload", 0.2)):
    run = fc.simulate(m, t, schedule, {"aim": aim, "payload": payload}, start=start, rtol=1e-4)
    plt.plot(t, run.outputs["angle"], label=name)
    assert (abs(run.outputs["angle"][-1] - 1.3) < 1e-3) == (payload == 0.9)
plt.plot(t, aim(t), "k:", label="set point")
plt.gca().set(xlabel="Time [s]", ylabel="Hub angle [rad]")
plt.legend()
plt.savefig("gain_schedule.png")
