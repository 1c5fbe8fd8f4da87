"""Equilibria far from the drawing: the branches of loops, large loads, buckling and steady rotation."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation
from scipy.special import ellipe, ellipk
from support.beams import cantilever

import flexctl as fc


def elbow(a, b, first, second, side):
    """The point at these distances from a and from b, on the left (1) or the right (-1) of the line between them."""
    a, b = complex(*a), complex(*b)
    span = abs(b - a)
    angle = np.arccos((first**2 + span**2 - second**2) / (2 * first * span))
    point = a + first * (b - a) / span * np.exp(1j * side * angle)
    return np.array([point.real, point.imag])


def linkage(lengths, drawn, side, section=None, gravity=None):
    """A four-bar, and the closed form of its rocker's tip against the crank's turn."""
    frame, crank, coupler, rocker = lengths

    def knuckle(turn):
        return crank * np.array([np.cos(drawn + turn), np.sin(drawn + turn)])

    def tip(turn):
        return elbow(knuckle(turn), (frame, 0), coupler, rocker, side)

    m = fc.Model(planar=True, gravity=gravity)
    m.hinge("input", "ground")
    m.offset("crank", "input", knuckle(0))
    m.hinge("knuckle", "crank")
    m.offset("bearing", "ground", (frame, 0))
    m.hinge("output", "bearing")
    m.offset("rocker", "output", tip(0))
    if section is None:
        m.offset("coupler", "knuckle", tip(0))
    else:
        m.beam("coupler", "knuckle", tip(0), section, elements=2)
    m.hinge("closure", "coupler", child="rocker")
    m.body("rocker", mass=0.7)
    return m, tip


CRANK_ROCKER, DRAG_LINK, NEARLY_FOLDING = (4, 1, 3.5, 2.5), (1, 3, 3.5, 3.2), (4, 1, 3, 2.001)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("lengths", [CRANK_ROCKER, DRAG_LINK, NEARLY_FOLDING])
def test_four_bar_keeps_its_branch_over_whole_turns(lengths, side):
    m, tip = linkage(lengths, 0.6, side)
    for turn in (2.2, np.pi - 0.6, -4.0, 15.0):
        assert fc.equilibrium(m, {"input": turn}).position("rocker") == pytest.approx(tip(turn), abs=1e-8)
    assert fc.nominal(m, {"input": -9.0}).position("rocker") == pytest.approx(tip(-9.0), abs=1e-8)


def test_whole_turns_count_in_the_joints_that_a_loop_moves():
    turns = {"input": 6 * np.pi}
    assert fc.equilibrium(linkage(DRAG_LINK, 0.6, 1)[0], turns).joints["output"] == pytest.approx(6 * np.pi)
    assert fc.equilibrium(linkage(CRANK_ROCKER, 0.6, 1)[0], turns).joints["knuckle"] == pytest.approx(-6 * np.pi)


def test_holding_torque_of_an_elastic_four_bar_is_the_slope_of_its_energy():
    section = fc.Section(EA=1e6, EIz=2e3, mass_per_length=1.5)
    m, tip = linkage(CRANK_ROCKER, 0.6, -1, section, gravity=(0, -9.81))
    before, point, after = (fc.equilibrium(m, {"input": 10 + h}) for h in (-1e-4, 0, 1e-4))
    assert point.position("rocker") == pytest.approx(tip(10), abs=1e-3)
    assert point.forces["input"] == pytest.approx((after.energy - before.energy) / 2e-4, rel=1e-6)


@pytest.mark.parametrize("side", [1, -1])
def test_rocker_reaches_up_to_its_dead_centre_and_no_further(side):
    m, tip = linkage((4, 3, 2, 3), 0.8, side)
    dead = np.pi / 2 - 0.8
    for gap in (1e-2, 1e-4, 1e-6):
        assert fc.equilibrium(m, {"input": dead - gap}).position("rocker") == pytest.approx(tip(dead - gap), abs=1e-7)
    with pytest.raises(fc.SolveError, match=r"does not close.*50\.0% of the way"):
        fc.equilibrium(m, {"input": 2 * dead})


@pytest.mark.parametrize("turn", [1.5, 2.13, 2.5, -2.0, 7.0])
def test_parallelogram_stays_one_through_its_flat_poses(turn):
    m, _ = linkage((2, 0.5, 2, 0.5), 1.0, 1)
    joints = fc.equilibrium(m, {"input": turn}).joints
    assert [joints["output"], joints["knuckle"]] == pytest.approx([turn, -turn], abs=1e-8)


@pytest.mark.parametrize("turn", [2.0, -5.0, 11.0])
def test_universal_joint_follows_cardans_formula(turn):
    bend = 1.2
    axis = np.array([np.cos(bend), np.sin(bend), 0])
    m = fc.Model()
    m.hinge("input", "ground", axis=(1, 0, 0))
    m.hinge("fork", "input", axis=(0, 0, 1))
    m.hinge("output", "ground", axis=axis)
    m.hinge("cross", "fork", axis=np.cross((0, 0, 1), axis), child="output")
    m.body("output", inertia=0.1)
    lag = np.angle((np.cos(turn) + 1j * np.sin(turn) * np.cos(bend)) * np.exp(-1j * turn))
    assert fc.equilibrium(m, {"input": turn}).joints["output"] == pytest.approx(turn + lag)


def arch(rise=0.2, stiffness=1e3):
    """Von Mises' truss, and the force that holds its apex at a height."""
    m = fc.Model(planar=True)
    m.offset("above", "ground", (0, rise))
    m.slider("apex", "above", axis=(0, 1))
    m.body("apex", mass=1)
    for name, x in (("left", -1), ("right", 1)):
        m.offset(name, "ground", (x, 0))
        m.truss(f"{name}_bar", name, "apex", stiffness=stiffness)
    m.actuator("lift", joint="apex")
    return m, lambda y: 2 * stiffness * y * (1 - np.hypot(1, rise) / np.hypot(1, y))


def test_start_gives_an_arch_its_hysteresis():
    m, force = arch()
    point = fc.equilibrium(m)
    # It snaps through at 3.02 N.
    for lift, heights in ((-2, (0.12, 0.2)), (-4, (-1, -0.2)), (0, (-1, -0.12)), (2, (-0.2, -0.12)), (4, (0.2, 1))):
        point = fc.equilibrium(m, inputs={"lift": lift}, start=point)
        assert point.position("apex")[1] == pytest.approx(brentq(lambda y, f=lift: force(y) - f, *heights))


def test_start_may_be_of_a_model_with_other_parameters():
    inverted = fc.equilibrium(arch()[0], inputs={"lift": -5})
    before = inverted.position("apex").copy()
    assert fc.equilibrium(arch(stiffness=40)[0], start=inverted).position("apex") == pytest.approx([0, -0.2])
    assert inverted.position("apex").tolist() == before.tolist()


def test_start_carries_a_loop_on_and_back():
    m, tip = linkage(NEARLY_FOLDING, 0.6, 1, gravity=(0, -9.81))
    point = None
    for turn in (2.0, 9.0, -3.0):
        point = fc.equilibrium(m, {"input": turn}, start=point)
        assert point.position("rocker") == pytest.approx(tip(turn), abs=1e-8)


def test_start_of_another_mechanism_is_refused():
    with pytest.raises(fc.ModelError, match="another mechanism"):
        fc.equilibrium(arch()[0], start=fc.equilibrium(linkage(DRAG_LINK, 0.6, 1)[0]))
    with pytest.raises(fc.ModelError, match="Give an OperatingPoint"):
        fc.equilibrium(arch()[0], start={"apex": 0.1})


def test_end_moment_winds_a_rod_into_a_helix():
    """Kirchhoff's rod with no force: its tangent precesses about the moment, as a free top does."""
    length, EI, GJ, moment = 2.0, 3.0, 1.8, np.array([4.0, -9.0, 6.0])
    m = cantilever(fc.Section(EIy=EI, EIz=EI, GJ=GJ), 16, length, planar=False)
    m.load("tip", moment=moment)
    point = fc.equilibrium(m)
    s, weights = np.polynomial.legendre.leggauss(30)
    tangents = Rotation.from_rotvec(np.outer((s + 1) / 2 * length, moment / EI)).apply([1, 0, 0])
    assert point.position("tip") == pytest.approx(weights @ tangents * length / 2, abs=1e-3)
    twist = Rotation.from_rotvec([moment[0] * length * (1 / GJ - 1 / EI), 0, 0])
    assert point.rotation("tip") == pytest.approx(
        (Rotation.from_rotvec(moment * length / EI) * twist).as_matrix(), abs=5e-3
    )


def test_great_tip_load_pulls_a_cantilever_into_line():
    """All bending is then near the root, within a few times sqrt(EI / P)."""
    m = cantilever(fc.Section(EIz=1), 40)
    m.load("tip", force=(0, -200))
    assert fc.equilibrium(m).position("tip") == pytest.approx([0.1, (2**0.5 - 1) * 0.1 - 1], abs=1e-5)


def strut(thrust, sideways, elements=10, planar=True, **section):
    """A cantilever whose `thrust` is in units of Euler's load."""
    m = cantilever(fc.Section(EIz=1, mass_per_length=1, **section), elements, planar=planar)
    m.load("tip", force=np.pi**2 / 4 * thrust * np.array([-1, *sideways]))
    return m


def elastica(thrust):
    """Its tip, after Timoshenko and Gere, section 2.7."""
    k2 = brentq(lambda k2: ellipk(k2) - np.pi / 2 * thrust**0.5, 0, 1 - 1e-12)
    return np.array([2 * ellipe(k2) / ellipk(k2) - 1, 2 * k2**0.5 / ellipk(k2)])


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("thrust", [1.05, 2.0, 12.0])
def test_imperfect_column_ends_on_the_elastica_to_which_it_leans(thrust, side):
    """The largest thrust is above the second buckling load too."""
    m = strut(thrust, [side * 1e-6], 16)
    point = fc.equilibrium(m)
    assert point.position("tip") == pytest.approx(elastica(thrust) * [1, side], abs=2e-4)
    assert (fc.linearize(m, point).modes().damping == 0).all()


@pytest.mark.parametrize(("thrust", "lean"), [(1.01, 1e-4), (1.005, -1e-4), (1.001, 1e-6)])
def test_imperfect_column_just_beyond_buckling_bends_the_way_it_leans(thrust, lean):
    tip = fc.equilibrium(strut(thrust, [lean], 20)).position("tip")
    assert 1 < tip[1] / elastica(thrust)[1] * np.sign(lean) < 1.1


@pytest.mark.parametrize("thrust", [2.0, 12.0])
def test_perfect_column_stays_straight_and_shows_each_buckled_mode(thrust):
    m = strut(thrust, [0])
    point = fc.equilibrium(m)
    assert point.position("tip") == pytest.approx([1, 0], abs=1e-12)
    assert (fc.linearize(m, point).modes().damping < 0).sum() == (thrust > np.array([1, 9, 25])).sum()


@pytest.mark.parametrize("degrees", [30, 217])
def test_perfect_column_stays_straight_in_any_direction(degrees):
    along = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    m = fc.Model(planar=True)
    m.beam("tip", "ground", along, fc.Section(EA=1e4, EIz=1, mass_per_length=1), elements=6)
    m.load("tip", force=-5 * along)
    assert fc.equilibrium(m).position("tip") == pytest.approx(along * (1 - 5e-4), abs=1e-9)


def test_spatial_column_buckles_about_its_weak_axis_though_it_leans_more_the_other_way():
    point = fc.equilibrium(strut(1.5, [-1e-6, 1e-5], planar=False, EIy=3, GJ=2))
    assert point.position("tip") == pytest.approx([*elastica(1.5) * [1, -1], 0], abs=2e-4)


def test_start_keeps_a_buckled_column_on_its_side():
    buckled = fc.equilibrium(strut(2, [-1e-3]))
    for sideways in (0, 1e-6):
        point = fc.equilibrium(strut(3, [sideways]), start=buckled)
        assert point.position("tip") == pytest.approx(elastica(3) * [1, -1], abs=2e-4)
    assert fc.equilibrium(strut(0.5, [0]), start=buckled).position("tip") == pytest.approx([1, 0], abs=1e-9)


@pytest.mark.parametrize("lean", [1e-5, -1e-2, 0])
def test_sprung_upright_pendulum_falls_the_way_it_leans(lean):
    m = fc.Model(planar=True, gravity=(0, -10))
    m.hinge("foot", "ground", stiffness=4)
    m.body("foot", mass=1, center=(-np.sin(lean), np.cos(lean)))
    fallen = brentq(lambda q: 4 * q - 10 * np.sin(q + abs(lean)), 1, 3)
    assert fc.equilibrium(m).joints["foot"] == pytest.approx(np.sign(lean) * fallen, abs=1e-9)


def governor(gravity):
    m = fc.Model(gravity=gravity)
    m.hinge("spindle", "ground", axis=(0, 0, 1))
    m.hinge("arm", "spindle", axis=(0, -1, 0))
    m.body("arm", mass=2, center=0.4 * np.array([np.sin(0.3), 0, -np.cos(0.3)]))
    return m


def test_governor_is_steady_only_on_an_upright_spindle():
    point = fc.equilibrium(governor((0, 0, -10)), rates={"spindle": 8})
    assert np.cos(0.3 + point.joints["arm"]) == pytest.approx(10 / (0.4 * 8**2))
    with pytest.warns(fc.FlexctlWarning, match="not steady.*arm"):
        fc.equilibrium(governor((0.1, 0.1, -10)), rates={"spindle": 8})


def test_motion_is_not_steady_though_it_is_at_a_turning_point():
    with pytest.warns(fc.FlexctlWarning, match="not steady.*arm"):
        fc.equilibrium(governor((1, 0, -10)), rates={"spindle": 8})


def flywheel(mount, unbalance=0.0, gravity=None):
    """On a skew axle, at the end of a bracket that is clamped or floats."""
    axle = np.array([2.0, -1.0, 2.0]) / 3
    m = fc.Model(gravity=gravity)
    m.free("base", stiffness=mount)
    m.body("base", mass=20, inertia=[2, 3, 4])
    section = fc.Section(EIy=4e3, EIz=3e3, GJ=2e3, mass_per_length=1, rotary_inertia=(1e-3, 0, 0))
    m.beam("bracket", "base", (0.5, 0.2, 0), section, elements=1)
    m.hinge("axle", "bracket", axis=axle)
    center = np.array([0.5, 0.2, 0]) + unbalance * np.array([1, 2, 0])
    m.body("axle", mass=3, inertia=0.02 * (np.eye(3) + np.outer(axle, axle)), center=center)
    return m


@pytest.mark.parametrize("speed", [0.01, 600])
@pytest.mark.parametrize(("mount", "gravity"), [(0, None), (np.inf, (0, 0, -9.81)), (1e4, (0, 0, -9.81))])
def test_balanced_flywheel_is_steady(mount, gravity, speed):
    m = flywheel(mount, gravity=gravity)
    still, spinning = fc.equilibrium(m, {"axle": 0}), fc.equilibrium(m, rates={"axle": speed})
    assert spinning.position("bracket") == pytest.approx(still.position("bracket"), abs=1e-10)
    assert spinning.energy - still.energy == pytest.approx(0.02 * speed**2)


@pytest.mark.parametrize("mount", [np.inf, 1e4])
def test_unbalanced_flywheel_is_not_steady(mount):
    with pytest.warns(fc.FlexctlWarning, match="not steady"):
        fc.equilibrium(flywheel(mount, unbalance=1e-4), rates={"axle": 100})
