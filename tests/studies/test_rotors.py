"""Campbell diagrams of shafts under their own weight, and on bearings that are stiffer one way."""

import numpy as np
import pytest

import flexctl as fc

MASS, SHAFT = 4.0, 1600.0


def jeffcott(bearings=None, gravity=None, EIz=200.0, axis=(0, 1, 0), across=(1, 0, 0), outer=0.0, inner=0.0):
    """A point mass on a massless, overhung shaft of stiffness 8 EI."""
    m = fc.Model(gravity=gravity)
    if bearings:
        m.slider("first", "ground", axis=across, stiffness=bearings[0], damping=outer * bearings[0])
        m.slider("second", "first", axis=np.cross(axis, across), stiffness=bearings[1], damping=outer * bearings[1])
    m.hinge("spin", "second" if bearings else "ground", axis=axis)
    section = fc.Section(EIy=200, EIz=EIz, GJ=np.inf, damping=inner)
    m.beam("shaft", "spin", (3 / 8) ** (1 / 3) * np.array(axis), section, elements=1)
    m.body("shaft", mass=MASS)
    return m


SKEW = {"axis": np.array([2, -1, 2]) / 3, "across": (1, 2, 0)}


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize(("gravity", "where"), [((0, 0, -9.81), {}), ((6, 0, -8), {}), ((-4, -8, 0), SKEW)])
def test_gravity_across_a_round_shaft_moves_no_frequency(gravity, where, sense):
    diagram = fc.campbell(jeffcott(gravity=gravity, **where), {"spin": sense}, [0, 13, 27, 45], 2)
    assert diagram.axes == "rotating"
    assert np.sort(diagram.omega) == pytest.approx(abs(20 + np.outer(diagram.speeds, [-1, 1])), rel=1e-6)
    assert diagram.critical_speeds[0] == pytest.approx([20])
    assert diagram.critical_speeds[1] == pytest.approx([10])
    assert diagram.unstable == []


def test_of_gravity_on_a_sloping_shaft_only_the_axial_part_counts():
    sloping, upright = (fc.campbell(jeffcott(gravity=g), "spin", [0, 13, 27], 2) for g in ((0, -6, -8), (0, -6, 0)))
    assert sloping.omega == pytest.approx(upright.omega, rel=1e-6)
    softened = SHAFT - 1.2 * 6 * MASS / (3 / 8) ** (1 / 3)
    assert sloping.critical_speeds[0] == pytest.approx([np.sqrt(softened / MASS)], rel=1e-4)


def test_inner_damping_makes_a_horizontal_shaft_whirl_above_its_critical_speed():
    diagram = fc.campbell(jeffcott(gravity=(0, 0, -9.81), inner=1e-3), "spin", [0, 13, 27, 45], 2)
    assert np.ravel(diagram.unstable) == pytest.approx([20, 45])


def test_flat_horizontal_shaft_is_unstable_between_its_two_frequencies():
    diagram = fc.campbell(jeffcott(gravity=(0, 0, -9.81), EIz=288), "spin", [0, 13, 27, 45], 2)
    assert np.ravel(diagram.unstable) == pytest.approx([20, 24])


@pytest.mark.parametrize(("gravity", "where"), [(None, {}), ((0, 0, -9.81), {}), (None, SKEW)])
@pytest.mark.parametrize("bearings", [(900, 4800), (1600, 1601)])
def test_unequal_bearings_split_the_critical_speed(bearings, gravity, where):
    diagram = fc.campbell(jeffcott(bearings, gravity, **where), "spin", [0, 7, 16, 30], 2, orders=[1, 2])
    omega = 1 / np.sqrt(MASS * (1 / SHAFT + 1 / np.array(bearings)))
    assert diagram.axes == "fixed"
    assert diagram.omega == pytest.approx(np.tile(omega, (4, 1)))
    assert diagram.critical_speeds[1] == pytest.approx(omega)
    assert diagram.critical_speeds[2] == pytest.approx(omega / 2)
    assert diagram.unstable == []


@pytest.mark.filterwarnings("ignore:.*not steady")
def test_slight_unbalance_hides_no_critical_speed():
    m = jeffcott((900, 4800))
    m.body("shaft", mass=1e-3, center=(1e-2, (3 / 8) ** (1 / 3), 0))
    expected = np.sqrt(np.array([576, 1200]) / (MASS + 1e-3))
    assert fc.campbell(m, "spin", [0, 13, 27, 45], 2).critical_speeds[1] == pytest.approx(expected, rel=1e-5)


def test_planar_rotor_on_unequal_bearings():
    m = fc.Model(planar=True)
    m.slider("x", "ground", axis=(1, 0), stiffness=900)
    m.slider("y", "x", axis=(0, 1), stiffness=4800)
    m.hinge("spin", "y")
    m.slider("u", "spin", axis=(1, 0), stiffness=SHAFT)
    m.slider("v", "u", axis=(0, 1), stiffness=SHAFT)
    m.body("v", mass=MASS)
    assert fc.campbell(m, "spin", [0, 10, 20], 2).critical_speeds[1] == pytest.approx([12, 300**0.5])


def growth(speed, bearings, outer, inner):
    """Of the damped rotor, by hand in fixed axes. The states are the mass's place and rate, and the journal's place."""
    one, zero, turn = np.eye(2), np.zeros((2, 2)), np.array([[0, -1], [1, 0]])
    K, D, B = SHAFT * (one - inner * speed * turn), inner * SHAFT * one, np.diag(bearings)
    E = np.block([[one, zero, zero], [zero, MASS * one, -D], [zero, zero, D + outer * B]])
    A = np.block([[zero, one, zero], [-K, -D, K], [K, D, -K - B]])
    return np.linalg.eigvals(np.linalg.solve(E, A)).real.max()


@pytest.mark.parametrize("gravity", [None, (0, 0, -9.81)])
def test_unequal_bearings_delay_the_whirl_of_inner_damping(gravity):
    onsets = []
    for bearings in ((1600, 1600), (1500, 1700)):
        diagram = fc.campbell(jeffcott(bearings, gravity, outer=4e-3, inner=2e-3), "spin", [0, 30, 70, 150], 2)
        ((onset, end),) = diagram.unstable
        assert growth(onset * (1 - 1e-5), bearings, 4e-3, 2e-3) < 0 < growth(onset * (1 + 1e-5), bearings, 4e-3, 2e-3)
        assert end == 150
        onsets.append(onset)
    assert onsets[1] > 1.2 * onsets[0]


def test_disc_on_a_shaft_in_unequal_gimbals():
    """The shaft and the gimbals are springs in series on the disc's displacement and tilt."""
    length, EI, springs, polar, across = 0.5, 300.0, (900.0, 2500.0), 0.08, 0.05
    m = fc.Model()
    m.hinge("pitch", "ground", axis=(0, 1, 0), stiffness=springs[0])
    m.hinge("roll", "pitch", axis=(1, 0, 0), stiffness=springs[1])
    m.hinge("spin", "roll", axis=(0, 0, 1))
    m.beam("shaft", "spin", (0, 0, length), fc.Section(EIy=EI, EIz=EI, GJ=np.inf), elements=1)
    m.body("shaft", mass=MASS, inertia=[across, across, polar])
    diagram = fc.campbell(m, "spin", [0, 40, 110, 250], 4)
    bending = np.array([[length**2 / 3, length / 2], [length / 2, 1]]) * length / EI
    flexibility = np.kron(np.eye(2), bending) + np.kron(np.diag(np.reciprocal(springs)), np.outer(*[[length, 1]] * 2))
    M, G = np.diag([MASS, across] * 2), np.kron([[0, 1], [-1, 0]], np.diag([0, polar]))
    for speed, omega in zip(diagram.speeds, diagram.omega):
        A = np.block([[0 * M, np.eye(4)], [-np.linalg.inv(flexibility @ M), -speed * np.linalg.solve(M, G)]])
        assert np.sort(omega) == pytest.approx(np.sort(np.linalg.eigvals(A).imag)[4:])
    assert diagram.unstable == []


def steel_shaft(bearings, gravity=None, tilt=0.0):
    """With its own mass and a disc off the middle, between two sprung bearings."""
    m, section = fc.Model(gravity=gravity), fc.Section.circle(fc.Material(2e11, 7800), 0.02)
    m.slider("y", "ground", axis=(0, 1, 0), stiffness=bearings[0])
    m.slider("z", "y", axis=(0, 0, 1), stiffness=bearings[1])
    m.body("z", mass=0.5)
    m.hinge("pitch", "z", axis=(0, 1, 0), stiffness=tilt)
    m.hinge("yaw", "pitch", axis=(0, 0, 1), stiffness=tilt)
    m.hinge("spin", "yaw", axis=(1, 0, 0))
    m.beam("disc", "spin", (0.2, 0, 0), section, elements=1)
    m.body("disc", mass=5, inertia=[0.03, 0.015, 0.015])
    m.beam("end", "disc", (0.7, 0, 0), section, elements=1)
    m.offset("seat", "ground", (0.7, 0, 0))
    m.free("journal", "seat", child="end", stiffness=[0, *bearings, 0, 0, 0])
    return m


@pytest.mark.parametrize(("bearings", "tilt"), [((2e5, 5e5), 0), ((2e5, 5e5), np.inf), ((2e5, 2e5), 0)])
def test_steel_shaft_between_sprung_bearings_has_the_same_diagram_with_its_weight(bearings, tilt):
    models = [steel_shaft(bearings, gravity, tilt) for gravity in (None, (0, 0, -9.81))]
    light, heavy = (fc.campbell(m, "spin", [0, 150, 400], 2) for m in models)
    at_rest = fc.linearize(models[0], lock=["spin"]).modes(2)
    assert light.omega[0] == pytest.approx(at_rest.omega)
    assert np.sort(heavy.omega) == pytest.approx(np.sort(light.omega), rel=1e-5)
    assert light.critical_speeds[1].size == 2
    assert heavy.critical_speeds[1] == pytest.approx(light.critical_speeds[1], rel=1e-5)
    assert heavy.unstable == light.unstable == []


def test_flat_shaft_on_unequal_bearings_has_no_diagram():
    with pytest.raises(fc.ModelError, match="floquet"):
        fc.campbell(jeffcott((900, 4800), EIz=400), "spin", [0, 10, 20])
