"""Arms for the tests of trajectories and time-varying designs."""

import numpy as np

import flexctl as fc
from support.mechanisms import G

MOVE = {"shoulder": fc.Motion.cycloid(0, 1.0, 1), "elbow": fc.Motion.cycloid(0, -0.8, 1)}


def chain(lengths=(1.0, 0.8), base=None, gravity=G, section=None):
    """A planar arm with the joints j1, j2, ... and 1 kg at the end of each link. It is drawn stretched along x."""
    m, parent = fc.Model(planar=True, gravity=(0, -gravity)), "ground"
    if base is not None:
        m.free(parent := "base", **base)
        m.body("base", mass=10, inertia=2)
    for i, x in enumerate(np.cumsum(lengths), 1):
        m.hinge(f"j{i}", parent)
        if section is None:
            m.offset(parent := f"link{i}", f"j{i}", to=(x, 0))
        else:
            m.body(f"j{i}", inertia=0.02)
            m.beam(parent := f"link{i}", f"j{i}", to=(x, 0), section=section, elements=2)
        m.body(parent, mass=1)
        m.actuator(f"tau{i}", joint=f"j{i}")
        m.sensor(f"q{i}", joint=f"j{i}")
        m.sensor(f"w{i}", joint=f"j{i}", derivative=1)
    m.sensor("x", frame=parent, axis=(1, 0))
    m.sensor("y", frame=parent, axis=(0, 1))
    return m


def spatial(floating=False, wrist=False):
    """Yaw, shoulder and elbow, with flexible links. The wrist is a ball joint."""
    link = fc.Section(EIy=400, EIz=700, GJ=300, mass_per_length=1, rotary_inertia=(2e-3, 1e-3, 1e-3), damping=5e-4)
    m = fc.Model(gravity=(0, 0, 0 if floating else -G))
    if floating:
        m.free("base")
        m.body("base", mass=15, inertia=(2, 3, 4), center=(-0.2, 0.1, 0))
    m.hinge("yaw", "base" if floating else "ground", axis=(0, 0, 1))
    m.hinge("shoulder", "yaw", axis=(0, 1, 0))
    m.beam("upper", "shoulder", to=(1, 0, 0), section=link, elements=2)
    m.hinge("elbow", "upper", axis=(0, 1, 0))
    m.beam("fore", "elbow", to=(1.6, 0, -0.5), section=link, elements=1)
    m.body("fore", mass=0.5, inertia=0.01)
    for i, joint in enumerate(("yaw", "shoulder", "elbow"), 1):
        m.body(joint, inertia=0.05)
        m.actuator(f"tau{i}", joint=joint)
        m.sensor(f"q{i}", joint=joint)
    for axis, direction in zip("xyz", np.eye(3)):
        m.sensor(axis, frame="fore", axis=direction)
    if wrist:
        m.ball("hand", "fore")
        m.body("hand", mass=0.2, inertia=(0.01, 0.02, 0.025))
    return m
