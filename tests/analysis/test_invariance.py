"""Modes, equilibria and runs do not depend on units, on the place, or on a far stiffer part."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pytest

import flexctl as fc


class Units(NamedTuple):
    length: float = 1.0
    mass: float = 1.0
    time: float = 1.0
    origin: tuple = (0.0, 0.0, 0.0)

    @property
    def force(self):
        return self.mass * self.length / self.time**2

    def at(self, *point):
        return self.length * np.array(point) + self.origin[: len(point)]

    def section(self, EI):
        bending = EI * self.force * self.length**2
        return fc.Section(
            EA=1e3 * EI * self.force,
            EIy=bending,
            EIz=1.5 * bending,
            GJ=0.8 * bending,
            mass_per_length=self.mass / self.length,
            rotary_inertia=(1e-3 * self.mass * self.length, 0, 0),
            damping=1e-3 * self.time,
        )


FAR = Units(origin=(800.0, -600.0, 300.0))
OTHERS = {
    "MEMS": Units(2e-5, 1e-12, 1e-5),
    "100 m": Units(100, 1e5, 30),
    "1 km away": FAR,
    "1 cm, 1 km away": Units(1e-2, 1e-3, 0.1, FAR.origin),
}


@cache
def jib(u):
    """A spatial crane with a stay, and a load that swings from its tip."""
    m = fc.Model(gravity=(0, 0, -10 * u.length / u.time**2))
    moment = u.force * u.length
    m.offset("foot", "ground", u.at(0, 0, 0))
    m.hinge("drive", "foot", axis=(0, 0, 1), stiffness=60 * moment, damping=0.5 * moment * u.time)
    m.offset("mast", "drive", u.at(0, 0, 0.6))
    m.beam("boom", "drive", u.at(1, 0.2, 0.3), u.section(20), elements=2)
    m.truss("stay", "mast", "boom", stiffness=400 * u.force / u.length)
    m.hinge("swing", "boom", axis=(1, 0, 0))
    m.offset("end", "swing", u.at(1, 0.3, -0.1))
    m.body("end", mass=u.mass, inertia=0.01 * u.mass * u.length**2)
    m.actuator("torque", joint="drive")
    m.sensor("x", frame="end", axis=(1, 0, 0))
    return m


@cache
def press(u):
    """A planar slider-crank with an elastic rod and a sprung ram."""
    m = fc.Model(planar=True, gravity=(0, -10 * u.length / u.time**2))
    moment = u.force * u.length
    m.offset("foot", "ground", u.at(0, 0))
    m.hinge("drive", "foot", stiffness=30 * moment, damping=0.1 * moment * u.time)
    m.offset("crank", "drive", u.at(0.2, 0.25))
    m.body("crank", mass=0.5 * u.mass)
    m.hinge("pin", "crank")
    m.beam("rod", "pin", u.at(1, 0.1), u.section(4), elements=2)
    m.hinge("end", "rod")
    m.slider("ram", "foot", axis=(1, 0), child="end", stiffness=50 * u.force / u.length)
    m.body("end", mass=2 * u.mass)
    m.actuator("torque", joint="drive")
    m.sensor("x", frame="end", axis=(1, 0))
    return m


def drawn(u, position):
    """A position in the units and from the origin in which the mechanism is described."""
    return (position - np.array(u.origin[: len(position)])) / u.length


@cache
def at_rest(build, u):
    point = fc.equilibrium(build(u), {"drive": 0.8})
    poles = fc.linearize(build(u), point).modes(4).poles
    return drawn(u, point.position("end")), point.inputs["torque"] / (u.force * u.length), poles * u.time


@cache
def released(build, u):
    m = build(u)
    inputs = {"torque": fc.Motion.pulse(5 * u.force * u.length, 0.1 * u.time, 0.2 * u.time)}
    run = fc.simulate(m, np.linspace(0, 0.5, 11) * u.time, inputs=inputs, start=fc.equilibrium(m, {"drive": 0.3}))
    return (run.outputs["x"] - u.origin[0]) / u.length, drawn(u, run.final.position("end")), run.steps


@pytest.mark.parametrize("units", OTHERS)
@pytest.mark.parametrize("build", [jib, press])
def test_equilibrium_and_modes(build, units):
    for actual, expected in zip(at_rest(build, OTHERS[units]), at_rest(build, Units())):
        assert actual == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("units", OTHERS)
@pytest.mark.parametrize("build", [jib, press])
def test_run(build, units):
    (x, end, steps), expected = released(build, OTHERS[units]), released(build, Units())
    assert np.ptp(expected[0]) > 0.05
    assert x == pytest.approx(expected[0], abs=1e-6)
    assert end == pytest.approx(expected[1], abs=1e-6)
    assert steps == pytest.approx(expected[2], rel=0.2)


@cache
def fine_beam_poles(u):
    m = fc.Model(gravity=(0, 0, -10 * u.length / u.time**2))
    m.offset("wall", "ground", u.at(0, 0, 0))
    m.beam("tip", "wall", u.at(1, 0.5, 0), u.section(10), elements=45)
    return fc.linearize(m, fc.equilibrium(m)).modes(3).poles * u.time


@cache
def critical_speeds(u):
    m = fc.Model(gravity=(0, 0, -u.length / u.time**2))
    m.offset("bed", "ground", u.at(0, 0, 0))
    m.slider("y", "bed", axis=(0, 1, 0), stiffness=300 * u.force / u.length)
    m.slider("z", "y", axis=(0, 0, 1), stiffness=900 * u.force / u.length)
    m.hinge("spin", "z", axis=(1, 0, 0))
    EI = 100 * u.force * u.length**2
    m.beam("shaft", "spin", u.at(1, 0, 0), fc.Section(EIy=EI, EIz=EI, GJ=np.inf), elements=1)
    m.body("shaft", mass=u.mass, inertia=np.array([0.02, 0.01, 0.01]) * u.mass * u.length**2)
    return fc.campbell(m, "spin", np.array([0, 13, 27]) / u.time, 2, orders=[1]).critical_speeds[1] * u.time


@pytest.mark.parametrize("units", ["MEMS", "1 cm, 1 km away"])
def test_sparse_modes_and_critical_speeds(units):
    assert fine_beam_poles(OTHERS[units]) == pytest.approx(fine_beam_poles(Units()), rel=1e-8)
    assert critical_speeds(Units()).size == 2
    assert critical_speeds(OTHERS[units]) == pytest.approx(critical_speeds(Units()), rel=1e-8)


def test_energy_and_angular_momentum_are_about_the_grounds_origin():
    here, there = (fc.nominal(jib(u), {"drive": 0.4}, {"drive": 2.0, "swing": -1.0}) for u in (Units(), FAR))
    mass = 1 + np.linalg.norm([1, 0.2, 0.3])
    assert there.momentum == pytest.approx(here.momentum)
    assert there.angular_momentum == pytest.approx(here.angular_momentum + np.cross(FAR.origin, here.momentum))
    assert there.energy - here.energy == pytest.approx(10 * mass * FAR.origin[2])


@pytest.mark.parametrize("build", [jib, press])
def test_saved_point_keeps_its_place(build, tmp_path):
    m = build(FAR)
    point = fc.equilibrium(m, {"drive": 0.8})
    fc.save(point, tmp_path / "far.flexctl")
    loaded = fc.load(tmp_path / "far.flexctl", m)
    position, _, poles = at_rest(build, Units())
    assert drawn(FAR, loaded.position("end")) == pytest.approx(position, rel=1e-8)
    assert loaded.outputs["x"] == pytest.approx(FAR.origin[0] + position[0], abs=1e-9)
    assert not loaded.position("ground").any()
    assert fc.linearize(m, loaded).modes(4).poles == pytest.approx(poles, rel=1e-8)


def test_trajectory_reports_its_place():
    motion = {"drive": fc.Motion.cycloid(0, 2, 1)}
    here, there = (fc.trajectory(press(u), np.linspace(0, 1, 5), motion) for u in (Units(), FAR))
    assert there.position("end") - FAR.origin[:2] == pytest.approx(here.position("end"), abs=1e-9)


def test_parts_that_reach_back_to_the_origin():
    """A particle hangs 1 km away, and a long spring from the origin pulls it."""
    m = fc.Model(planar=True)
    m.point("bob", (1000, 0))
    m.body("bob", mass=2)
    m.offset("anchor", "ground", (1001, 0))
    m.truss("short", "anchor", "bob", stiffness=300)
    m.truss("long", "ground", "bob", stiffness=100, length=999.6)
    m.sensor("x", frame="bob", axis=(1, 0))
    point = fc.equilibrium(m)
    assert [point.joints["bob_x"], point.outputs["x"] - 1000] == pytest.approx([-0.1, -0.1])
    assert fc.linearize(m, point).modes().omega ** 2 == pytest.approx([15 / 1.1 + 15 / 999.9, 200])


def isolated(stiff):
    """A sensor on a stiff stalk, carried by a table on a soft spring."""
    m = fc.Model(planar=True, gravity=(0, -10))
    m.slider("table", "ground", axis=(0, 1), stiffness=20, damping=0.4)
    m.body("table", mass=3)
    m.beam("stalk", "table", (1, 0), fc.Section(EA=100 * stiff, EIz=stiff), elements=2)
    m.body("stalk", mass=2)
    m.sensor("y", frame="stalk", axis=(0, 1))
    return m


@pytest.mark.parametrize("stiff", [1e10, 1e14, 1e18])
def test_soft_spring_under_a_very_stiff_part(stiff):
    m = isolated(stiff)
    point = fc.equilibrium(m)
    assert point.outputs["y"] == pytest.approx(-2.5, rel=1e-8)
    modes = fc.linearize(m, point).modes()
    assert modes.omega == pytest.approx([2, (3 * stiff * 5 / 6) ** 0.5, (50 * stiff) ** 0.5], rel=1e-7)
    assert modes.damping[0] == pytest.approx(0.02, rel=1e-7)
    t, pole = np.linspace(0, 3, 7), -0.04 + 1j * (4 - 0.04**2) ** 0.5
    exact = -2.5 * (1 - (np.exp(pole * t) * (1 + 1j * pole.real / pole.imag)).real)
    assert fc.simulate(m, t, rtol=1e-6).outputs["y"] == pytest.approx(exact, abs=1e-5)
