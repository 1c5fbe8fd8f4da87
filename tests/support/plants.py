"""Small plants, and their responses by a direct solve."""

import numpy as np

import flexctl as fc
from support.mechanisms import arm, shaft

OMEGA = np.array([0.3, 2.0, 17.0, 140.0, 900.0])


def response(plant, omega=OMEGA):
    return np.moveaxis(np.asarray(plant(1j * omega, squeeze=False)), -1, 0)


def second_order(lin, omega=OMEGA):
    def at(s):
        dynamic = s**2 * lin.M0 + s * (lin.C0 + lin.D0) + lin.K0 + lin.G0
        return (lin.Yq + s * lin.Yv + s**2 * lin.Ya) @ np.linalg.solve(dynamic, lin.B0)

    return np.array([at(1j * w) for w in omega])


def hub_and_beam(elements=10, damping=1e-4, hub=0.05, **beam):
    m = fc.Model(planar=True)
    m.hinge("hub", "ground")
    m.body("hub", inertia=hub)
    m.beam("link", "hub", to=(1, 0), section=fc.Section(EIz=4, mass_per_length=1, damping=damping),
           elements=elements, **beam)  # fmt: skip
    m.actuator("torque", joint="hub")
    m.sensor("angle", joint="hub")
    m.sensor("tip", frame="link", axis=(0, 1))
    return m


def held_arm():
    m = arm(damping=1e-4)
    m.actuator("push", joint="base")
    m.sensor("acceleration", frame="fore", kind="accelerometer", axis=(0, 1))
    return fc.linearize(m, fc.equilibrium(m, joints={"shoulder": 1.0, "elbow": -0.8}))


def spinning_shaft(ratio=1.0):
    m = shaft(0.5, 4)
    m.actuator("bend", joint="tilt_z")
    m.sensor("slope", joint="tilt_y")
    m.sensor("rate", joint="tilt_z", derivative=1)
    return fc.linearize(m, fc.equilibrium(m, rates={"spin": ratio * np.pi**2}), lock="spin")


def massless_twist(damping):
    m = fc.Model(gravity=(0, 0, -3))
    m.hinge("hub", "ground", axis=(0, 0, 1), damping=0.1)
    section = fc.Section(EIy=2, EIz=5, GJ=1, mass_per_length=1, damping=damping)
    m.beam("link", "hub", to=(0.6, 0.8, 0), section=section, elements=3)
    m.actuator("torque", joint="hub")
    m.actuator("twist", frame="link", axis=(0.6, 0.8, 0), kind="moment")
    m.sensor("roll", frame="link", axis=(0.6, 0.8, 0), kind="angle")
    m.sensor("acceleration", frame="link", axis=(1, 0, 0), derivative=2)
    return fc.linearize(m, fc.equilibrium(m, rates={"hub": 1.0}, joints={"hub": 0}))


CASES = {
    "arm": held_arm,
    "shaft": spinning_shaft,
    "massless, undamped": lambda: massless_twist(0),
    "massless, damped": lambda: massless_twist(1e-3),
    "lumped": lambda: fc.linearize(hub_and_beam(hub=0, mass="lumped")),
    "lumped, undamped": lambda: fc.linearize(hub_and_beam(damping=0, hub=0, mass="lumped")),
}
