"""Campbell diagrams against Jonker's shaft and arm, and against rotors with closed forms."""

import pickle

import numpy as np
import pytest
from support.mechanisms import rotating_arm, shaft

import flexctl as fc

FIRST = np.pi**2


@pytest.mark.parametrize("nu", [0.5, 0.004])
def test_shaft_is_unstable_between_its_two_frequencies(nu):
    """No given speed lies in the range."""
    diagram = fc.campbell(shaft(nu), "spin", FIRST * np.array([0, 0.4, 0.8, 1.3, 1.7]), 2)
    ends = FIRST * np.sqrt([1 - nu / 2, 1 + nu / 2])
    assert np.ravel(diagram.unstable) == pytest.approx(ends, rel=5e-5)
    assert diagram.critical_speeds[0] == pytest.approx(ends, rel=5e-5)
    ratio = diagram.speeds[:, None] / FIRST
    exact = np.sqrt(1 + ratio**2 + np.hypot(ratio, nu / 4) * [-2, 2])  # Jonker's Eq. 45
    assert diagram.omega / FIRST == pytest.approx(exact, rel=5e-4)
    assert diagram.axes == "rotating"
    assert str(pickle.loads(pickle.dumps(diagram))) == str(diagram)


def test_modes_keep_their_column_through_crossings_and_through_zero():
    diagram = fc.campbell(shaft(0), "spin", FIRST * np.linspace(0.1, 2.9, 6), 4)
    speed = diagram.speeds / FIRST
    exact = abs(np.array([1 - speed, 1 + speed, 4 - speed, 4 + speed]))
    assert pytest.approx(FIRST * exact, abs=0.02) == diagram.omega.T
    assert diagram.unstable == []
    assert diagram.critical_speeds[0] == pytest.approx([FIRST], rel=5e-5)
    assert diagram.critical_speeds[1] == pytest.approx([FIRST / 2, 2 * FIRST], rel=5e-4)


def test_blade():
    diagram = fc.campbell(rotating_arm(planar=False, flap_only=True), "hub", [0, 5, 10], 2, orders=[1, 2])
    assert diagram.omega[-1] == pytest.approx([11.2023, 33.6404], rel=5e-4)
    assert not diagram.critical_speeds[1].size
    (speed,) = diagram.critical_speeds[2]
    assert fc.campbell(rotating_arm(planar=False, flap_only=True), "hub", [0, speed], 1).omega[1] == pytest.approx(
        2 * speed
    )
    # Hinged on the axis, it flaps once a turn at every speed, which is no crossing.
    hinged = fc.campbell(rotating_arm(4, planar=False, flap_only=True, pinned=True), "hub", [0, 1, 2, 3], 1)
    assert hinged.omega[:, 0] == pytest.approx(hinged.speeds)
    assert not hinged.critical_speeds[1].size and not hinged.unstable


def test_disc_in_gimbals_is_seen_in_fixed_axes():
    k, polar, across = 50.0, 0.3, 0.8
    m = fc.Model()
    m.hinge("yaw", "ground", axis=(0, 0, 1), stiffness=k)
    m.hinge("pitch", "yaw", axis=(0, 1, 0), stiffness=k)
    m.hinge("spin", "pitch", axis=(1, 0, 0))
    m.body("spin", inertia=(polar, across, across))
    diagram = fc.campbell(m, {"spin": 2.0}, np.linspace(1, 8, 4), orders=[2])
    gyro = polar * diagram.speeds[:, None] / across
    assert diagram.axes == "fixed"
    assert diagram.omega == pytest.approx(np.sqrt(gyro**2 + k / across) + gyro * [-1, 1])
    assert 2 * diagram.critical_speeds[2] == pytest.approx(np.sqrt(k / (across + np.array([polar, -polar]))))


def overhung(stiffness=(300.0, 300.0), outer=0.0, inner=0.0, tilting=False):
    """A massless shaft of stiffness 300 with a unit mass, on sprung supports."""
    m = fc.Model()
    if tilting:
        m.hinge("y", "ground", axis=(0, 1, 0), stiffness=stiffness[0])
        m.hinge("z", "y", axis=(0, 0, 1), stiffness=stiffness[1])
    else:
        m.slider("y", "ground", axis=(0, 1, 0), stiffness=stiffness[0], damping=outer * stiffness[0])
        m.slider("z", "y", axis=(0, 0, 1), stiffness=stiffness[1], damping=outer * stiffness[1])
    m.hinge("spin", "z", axis=(1, 0, 0))
    section = fc.Section(EIy=100, EIz=100, GJ=np.inf, damping=inner)
    m.beam("shaft", "spin", to=(1, 0, 0), section=section, elements=1)
    m.body("shaft", mass=1)
    return m


@pytest.mark.parametrize("tilting", [False, True])
def test_flexible_shaft_on_flexible_supports(tilting):
    """Its coordinates are partly fixed and partly rotating, so frozen matrices would be wrong."""
    diagram = fc.campbell(overhung(tilting=tilting), "spin", np.linspace(1, 30, 5))
    assert diagram.omega == pytest.approx(abs(150**0.5 + diagram.speeds[:, None] * [-1, 1]))
    assert diagram.critical_speeds[0] == pytest.approx([150**0.5])


def test_damping_in_the_shaft_destabilizes_beyond_smiths_speed():
    """With equal stiffnesses the onset is omega (1 + outer damping / inner damping)."""
    diagram = fc.campbell(overhung(outer=2e-4, inner=1e-4), "spin", np.linspace(1, 50, 5))
    assert np.ravel(diagram.unstable) == pytest.approx([3 * 150**0.5, 50], rel=1e-4)


def test_narrow_flutter_between_two_speeds():
    """Coleman's ground resonance: the lagging of three blades meets the sway of their hub."""
    m = fc.Model(planar=True)
    m.slider("x", "ground", axis=(1, 0), stiffness=1e4)
    m.slider("y", "x", axis=(0, 1), stiffness=1e4)
    m.body("y", mass=100)
    m.hinge("hub", "y")
    for i in range(3):
        outward = np.array([np.cos(2 * np.pi * i / 3), np.sin(2 * np.pi * i / 3)])
        m.offset(f"root{i}", "hub", to=0.2 * outward)
        m.hinge(f"lag{i}", f"root{i}")
        m.body(f"lag{i}", mass=0.01, center=outward)
    ((low, high),) = fc.campbell(m, "hub", [14, 17, 23, 26]).unstable
    assert low < 20 < high and high - low < 1  # speed - lag frequency = 10, with a lag of half the speed


def test_unbalanced_shaft_that_has_buckled_is_not_passed_as_stable():
    m = shaft(0.5, 2)
    m.body("tilt_z", mass=0.01, center=(0.3, 0.1, 0))
    with pytest.warns(fc.FlexctlWarning, match="straight rotor diverges"):
        fc.campbell(m, "spin", [9.4, 9.5], 2)


def test_periodic_equations_are_refused():
    with pytest.raises(fc.ModelError, match="use floquet"):
        m = overhung((300.0, 100.0))
        m.body("z", mass=0.2)
        m.body("spin", mass=0.1, inertia=[0.3, 0.1, 0.2])
        m.beam("paddle", "spin", to=(-0.3, 0, 0), section=fc.Section(EIy=1, EIz=9, GJ=1, mass_per_length=1), elements=1)
        fc.campbell(m, "spin", [0, 10])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("hob", [0, 1]), "Did you mean 'hub'"),
        (("hub", [1, 0]), "rising"),
        (("hub", 3.0), "at least two"),
        (({"hub": 0}, [0, 1]), "nothing turns"),
        (("hub", [0, 1], 0), "count"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(fc.ModelError, match=message):
        fc.campbell(rotating_arm(1), *arguments)
