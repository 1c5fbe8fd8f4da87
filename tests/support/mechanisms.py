"""Mechanisms with known answers, shared by the tests and the benchmarks."""

import os
from pathlib import Path

import control as ct
import numpy as np

import flexctl as fc

G = 9.81
INF = np.inf
# Other projects' data, which is not distributed with this one.
EXTERNAL = Path(os.environ.get("FLEXCTL_TEST_DATA") or Path(__file__).parents[1] / "data" / "external")


def reference(name):
    """Columns by name. The runs are converged solutions by Exudyn 1.13.6: see data/README.md."""
    return np.genfromtxt(Path(__file__).parents[1] / "data" / f"{name}.csv", delimiter=",", names=True)


def error(run, table, names=None):
    """The largest difference over time, relative to the signal's peak; the worst signal counts."""
    names = names or table.dtype.names[1:]
    return max(float(abs(run.outputs[n] - table[n]).max() / abs(table[n]).max()) for n in names)


def pendulum(length=0.7, mass=2.0, up=False, **joint):
    m = fc.Model(planar=True, gravity=(0, -G))
    m.hinge("pivot", "ground", **joint)
    m.offset("bob", "pivot", to=(0, length if up else -length))
    m.body("bob", mass=mass)
    m.actuator("torque", joint="pivot")
    m.sensor("angle", joint="pivot")
    return m


def four_bar(mass=1.3, k=40.0, g=G):
    """Jonker's Figure 1. Returns the model and the spring's elongation in the drawing."""
    h, stretch = 0.5**0.5, mass * g / k
    m = fc.Model(planar=True, gravity=(0, -g))
    for name, at in {"left": (-h, h), "right": (h, h), "top": (0, 2 * h)}.items():
        m.point(name, at=at)
    m.slider("guide", "ground", axis=(0, 1), child="top")
    for i, (a, b) in enumerate([("ground", "left"), ("ground", "right"), ("left", "top"), ("right", "top")]):
        m.truss(f"rod{i}", a, b)
    m.truss("spring", "left", "right", stiffness=k, length=2 * h - stretch)
    m.body("top", mass=mass)
    return m, stretch


def rotating_arm(elements=8, planar=True, EI=1.0, flap_only=False, pinned=False, **beam):
    m = fc.Model(planar=planar)
    m.hinge("hub", "ground", axis=(0, 0, 1))
    if pinned:
        m.hinge("flap", "hub", axis=(0, 1, 0))
    section = fc.Section(EIz=INF if flap_only else EI, EIy=EI, GJ=INF, mass_per_length=1)
    m.beam("arm", "flap" if pinned else "hub", to=(1, 0, 0), section=section, elements=elements, **beam)
    return m


def shaft(nu, elements=8, disc=None):
    """Jonker's Figure 4, driven at one end. Soft about z; the first frequency is pi^2 when nu = 0."""
    m = fc.Model()
    m.hinge("spin", "ground", axis=(1, 0, 0))
    m.hinge("tilt_y", "spin", axis=(0, 1, 0))
    m.hinge("tilt_z", "tilt_y", axis=(0, 0, 1))
    section = fc.Section(EIy=1 + nu / 2, EIz=1 - nu / 2, GJ=INF, mass_per_length=1)
    m.beam("shaft", "tilt_z", to=(1, 0, 0), section=section, elements=elements)
    m.offset("support", "ground", to=(1, 0, 0))
    m.slider("float", "support", axis=(1, 0, 0))
    m.ball("bearing", "float", child="shaft")
    if disc is not None:
        m.body("tilt_z", inertia=disc)
        m.body("shaft", inertia=disc)
    return m


def spin_up(elements=4):
    m = fc.Model(planar=True)
    m.hinge("hub", "ground")
    section = fc.Section(EA=2.8e7, EIz=1.4e4, mass_per_length=1.2)
    m.beam("blade", "hub", to=(10, 0), section=section, elements=elements)
    m.sensor("transverse", frame="blade", axis=(0, 1), relative_to="hub")
    return m, {"motion": {"hub": fc.Motion.spin_up(6, 15)}}


def arm(elements=2, damping=0.0, payload=0.5, order=3):
    link = fc.Section(EA=2.1e7, EIz=175.0, mass_per_length=0.81, damping=damping)
    m = fc.Model(planar=True, gravity=(0, -G))
    m.slider("base", "ground", axis=(1, 0), stiffness=2e4, damping=100)
    m.body("base", mass=20)
    m.hinge("shoulder", "base")
    m.body("shoulder", inertia=0.05)
    m.beam("upper", "shoulder", to=(1, 0), section=link, elements=elements, order=order)
    m.hinge("elbow", "upper")
    m.body("elbow", mass=1, inertia=0.01)
    m.beam("fore", "elbow", to=(2, 0), section=link, elements=elements, order=order)
    m.body("fore", mass=payload)
    for i, joint in enumerate(("shoulder", "elbow"), 1):
        m.actuator(f"tau{i}", joint=joint)
        m.sensor(f"theta{i}", joint=joint)
        m.sensor(f"w{i}", joint=joint, derivative=1)
    m.sensor("tip_x", frame="fore", axis=(1, 0))
    m.sensor("tip_y", frame="fore", axis=(0, 1))
    m.sensor("base_x", joint="base")
    return m


def arm_pd():
    kp, kd = np.diag([400.0, 150.0]), np.diag([20.0, 5.0])
    names = ["r1", "r2", "theta1", "theta2", "w1", "w2"]
    return ct.ss([], [], [], np.hstack([kp, -kp, -kd]), inputs=names, outputs=["tau1", "tau2"])


def arm_move(elements=2):
    moves = {"r1": fc.Motion.cycloid(0, 1.0, 1), "r2": fc.Motion.cycloid(0, -0.8, 1)}
    return arm(elements), {"controller": arm_pd(), "inputs": moves}


def l_frame(elements=4, gravity=G):
    area, I = np.pi * 0.01**2, np.pi * 0.02**4 / 64
    section = fc.Section(
        EA=70e9 * area,
        EIy=70e9 * I,
        EIz=70e9 * I,
        GJ=26e9 * 2 * I,
        GAy=0.886 * 26e9 * area,
        GAz=0.886 * 26e9 * area,
        mass_per_length=2700 * area,
        rotary_inertia=2700 * I * np.array([2, 1, 1]),
    )
    m = fc.Model(gravity=(0, 0, -gravity))
    m.hinge("root", "ground", axis=(0, 0, 1))
    m.beam("first", "root", to=(1, 0, 0), section=section, elements=elements)
    m.beam("second", "first", to=(1, 1, 0), section=section, elements=elements)
    m.body("second", mass=0.5)
    m.actuator("torque", joint="root")
    for axis, direction in zip("xyz", np.eye(3)):
        m.sensor(f"tip_{axis}", frame="second", axis=direction)
    m.sensor("hinge", joint="root")
    return m, {"inputs": {"torque": lambda t: 5 * np.sin(2 * np.pi * t) * (t < 1)}}


def andrews():
    """The squeezer of the Test Set for IVP Solvers, drawn in its initial pose."""

    def meet(p, r, q, s, near):
        d = abs(q - p)
        along = (r**2 - s**2 + d**2) / (2 * d)
        return min((p + (q - p) / d * (along + k * 1j * (r**2 - along**2) ** 0.5) for k in (1, -1)),
                   key=lambda z: abs(z - near))  # fmt: skip

    O, A, B, C = 0j, -0.06934 - 0.00227j, -0.03635 + 0.03273j, 0.014 + 0.072j
    F = 0.007 * np.exp(-0.0617138900142764j)
    E = meet(F, 0.028, B, 0.035, -0.02096 + 0.001295j)
    G_ = meet(A, 0.04, E, 0.02, -0.033997 + 0.016462j)
    H = meet(A, 0.04, E, 0.02, -0.031633 - 0.015619j)
    m = fc.Model(planar=True)

    def xy(z):
        return z.real, z.imag

    def link(name, parent, at, start, to, mass, center, inertia, turn=1):
        m.offset(f"{name}_seat", parent, to=xy(at))
        m.hinge(name, f"{name}_seat")
        m.body(name, mass, inertia, center=xy(start + center * turn * (to - start) / abs(to - start)))

    def pin(name, a, b, at):
        m.offset(f"{name}_a", a, to=xy(at))
        m.offset(f"{name}_b", b, to=xy(at))
        m.hinge(name, f"{name}_a", child=f"{name}_b")

    link("OF", "ground", O, O, F, 0.04325, 0.00092, 2.194e-6)
    link("EF", "OF", F, E, F, 0.00365, 0.0165, 4.41e-7)
    link("EBD", "ground", B, E, B, 0.02373, 0.01043 + 0.01626j, 5.255e-6, turn=-1j)
    link("AG", "ground", A, A, G_, 0.0705, 0.02308 + 0.00916j, 1.169e-5)
    link("AH", "ground", A, A, H, 0.05498, 0.01228 - 0.00449j, 1.912e-5)
    link("GE", "AG", G_, G_, E, 0.00706, 0.00579, 5.667e-7)
    link("HE", "AH", H, H, E, 0.00706, 0.00579, 5.667e-7)
    for other in ("EBD", "GE", "HE"):
        pin(f"E_{other}", "EF", other, E)
    m.offset("C", "ground", to=xy(C))
    m.offset("D", "EBD", to=xy(E + (0.02 + 0.017j) * -1j * (B - E) / 0.035))
    m.truss("spring", "C", "D", stiffness=4530, length=0.07785)
    m.actuator("torque", joint="OF")
    m.sensor("crank", joint="OF")
    m.sensor("crank_acceleration", joint="OF", derivative=2)
    return m


def bricard():
    points = np.array([(0, 0, 0), (1, 0, 0), (1, -1, 0), (1, -1, 1), (0, -1, 1), (0, 0, 1)], dtype=float)
    axes = np.eye(3)[[1, 2, 0, 1, 2, 0]]
    m, parent = fc.Model(gravity=(0, -G, 0)), "ground"
    for i in range(5):
        along = points[i + 1] - points[i]
        m.hinge(f"j{i}", parent, axis=axes[i])
        m.body(f"j{i}", 1, (np.eye(3) - np.outer(along, along)) / 12, center=points[i] + along / 2)
        m.offset(parent := f"end{i}", f"j{i}", to=points[i + 1])
    m.offset("anchor", "ground", to=points[5])
    m.hinge("j5", parent, axis=axes[5], child="anchor")
    m.sensor("angle", joint="j0")
    return m


def slider_crank(rod=None, elements=3):
    """The crank, 0.3 long, stands upright; the rod is 1 long, and rigid unless given a section."""
    x = 0.91**0.5
    m = fc.Model(planar=True, gravity=(0, -G))
    m.hinge("crank", "ground")
    m.body("crank", mass=1, inertia=0.05)
    m.offset("pin_seat", "crank", to=(0, 0.3))
    m.hinge("pin", "pin_seat")
    if rod is None:
        m.offset("rod", "pin", to=(x, 0))
        m.body("pin", mass=0.5, inertia=0.5 / 12, center=(x / 2, 0.15))
    else:
        m.beam("rod", "pin", to=(x, 0), section=rod, elements=elements)
    m.hinge("wrist", "rod")
    m.slider("piston", "ground", axis=(1, 0), child="wrist")
    m.body("wrist", mass=0.8)
    m.actuator("torque", joint="crank")
    m.sensor("angle", joint="crank")
    m.sensor("x", joint="piston")
    return m


def oscillator(omega=20.0, zeta=0.0, mass=1.0):
    m = fc.Model(planar=True)
    m.slider("x", "ground", axis=(1, 0), stiffness=mass * omega**2, damping=2 * zeta * omega * mass)
    m.body("x", mass=mass)
    m.actuator("f", joint="x")
    for k, name in enumerate("xva"):
        m.sensor(name, joint="x", derivative=k)
    return m


def bend_45():
    """Bathe and Bolourchi (1979): the size of the tip's displacements."""
    section = fc.Section(EA=1e7, EIy=8.333e5, EIz=8.333e5, GJ=8.333e5)
    m, parent = fc.Model(), "ground"
    for i, angle in enumerate(np.linspace(0, np.pi / 4, 9)[1:]):
        to = 100 * np.array([1 - np.cos(angle), np.sin(angle), 0])
        m.beam(f"part{i}", parent, to=to, section=section, elements=1)
        parent = f"part{i}"
    m.load(parent, force=(0, 0, 600))
    return abs(fc.equilibrium(m).position(parent) - to)


def princeton(degrees):
    """The tip's y and z in mm, under a load at this angle from y."""
    b, h, E = 12.3777e-3, 3.2024e-3, 71.7e9
    Iy, Iz = b * h**3 / 12, h * b**3 / 12
    m = fc.Model()
    section = fc.Section(EA=E * b * h, EIy=E * Iy, EIz=E * Iz, GJ=E / 2.62 * 0.198 * (Iy + Iz))
    m.beam("tip", "ground", to=(0.508, 0, 0), section=section, elements=8)
    m.load("tip", force=8.896 * np.array([0, np.cos(np.radians(degrees)), np.sin(np.radians(degrees))]))
    return 1000 * fc.equilibrium(m).position("tip")[1:]


def leaf_spring():
    """Where the loaded point goes in mm, and the first two frequencies there in Hz."""
    EI = 3.072917e-4
    section = fc.Section(EIz=EI, GAy=EI / 6.7875e-8, mass_per_length=0.00635, rotary_inertia=(0, 0, 1.32292e-10))
    m = fc.Model(planar=True)
    m.beam("middle", "ground", to=(0.01, 0), section=section, elements=8)
    m.beam("tip", "middle", to=(0.02, 0), section=section, elements=8)
    m.load("middle", force=(0, 15))
    op = fc.equilibrium(m)
    return 1000 * op.position("middle"), fc.linearize(m, op).modes(2).hz
