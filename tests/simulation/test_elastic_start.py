"""Runs whose prescribed motions bend the links from the first instant."""

import numpy as np
import pytest

import flexctl as fc

TIMES = np.linspace(0, 1, 9)


def flexure(mass=0.0):
    """A stage on two leaf springs, which as rigid links would hold it fast. Its stiffness is 24 EI / L^3 = 960."""
    m = fc.Model(planar=True)
    section = fc.Section(EA=1e6, EIz=5)
    m.beam("left", "ground", (0, 0.5), section, elements=2)
    m.offset("foot", "ground", (0.4, 0))
    m.offset("corner", "left", (0.4, 0.5))
    m.beam("right", "foot", "corner", section, elements=2)
    m.body("left", mass=mass)
    m.slider("stage", "ground", axis=(1, 0))
    m.slider("sink", "stage", axis=(0, 1), child="left")
    m.sensor("x", frame="left", axis=(1, 0))
    m.sensor("v", frame="corner", axis=(1, 0), derivative=1)
    return m


@pytest.mark.parametrize("phase", [0, 0.7, np.pi / 2])
def test_stage_on_leaf_springs_starts_displaced_or_moving(phase, either_stepper):
    run = fc.simulate(flexure(2.0), TIMES, motion={"stage": fc.Motion.sine(1e-6, 0.5, phase)})
    angle = np.pi * TIMES + phase
    assert run.outputs["x"] == pytest.approx(1e-6 * np.sin(angle), abs=1e-11)
    assert run.outputs["v"] == pytest.approx(1e-6 * np.pi * np.cos(angle), abs=1e-10)
    assert run.forces["stage"] == pytest.approx((960 - 2 * np.pi**2) * 1e-6 * np.sin(angle), abs=1e-8)


def test_large_held_displacement_starts_in_equilibrium():
    m = flexure(2.0)
    point = fc.equilibrium(m, {"stage": 0.1})
    run = fc.simulate(m, TIMES, motion={"stage": 0.1})
    assert run.forces["stage"] == pytest.approx(point.forces["stage"], rel=1e-6)
    assert run.final.joints["sink"] == pytest.approx(-0.6 * 0.1**2 / 0.5, rel=0.02)


@pytest.mark.parametrize("start", [0, 0.2])
def test_shaft_is_twisted_between_two_motors(start):
    """The twist stays uniform, so the flywheel in the middle turns at the mean speed and takes no torque."""
    m = fc.Model()
    section = fc.Section(EA=1e6, EIy=500, EIz=500, GJ=40)
    m.hinge("near", "ground", axis=(0, 1, 0))
    m.beam("middle", "near", (0, 1, 0), section, elements=1)
    m.body("middle", mass=1, inertia=0.3)
    m.beam("end", "middle", (0, 2, 0), section, elements=1)
    m.hinge("far", "ground", axis=(0, 1, 0), child="end")
    m.sensor("turn", frame="middle", kind="angle", axis=(0, 1, 0))
    run = fc.simulate(m, TIMES, motion={"near": fc.Motion.ramp(0, 1.0), "far": fc.Motion.ramp(start, 1.1)}, rtol=1e-7)
    twist = start + 0.1 * TIMES
    assert run.outputs["turn"] == pytest.approx(TIMES + twist / 2, abs=1e-6)
    assert run.forces["far"] == pytest.approx(20 * twist, abs=1e-4)
    assert run.forces["near"] == pytest.approx(-20 * twist, abs=1e-4)


@pytest.mark.parametrize("motion", [0.01, fc.Motion.ramp(0, 0.01)])
def test_motion_that_no_flexibility_allows_is_refused(motion):
    m = fc.Model(planar=True)
    m.offset("post", "ground", (0, 1))
    m.slider("stage", "ground", axis=(1, 0), child="post")
    m.beam("whip", "post", (0, 2), fc.Section(EIz=1, mass_per_length=1))
    m.sensor("x", joint="stage")
    with pytest.raises(fc.SolveError, match="stage"):
        fc.simulate(m, TIMES, motion={"stage": motion})
