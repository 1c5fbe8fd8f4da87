"""The linear beam, rigid finite elements, sections off the axis and rigid beams, against theory."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm
from scipy.optimize import brentq
from support.beams import cantilever
from support.finite_differences import equip, nonlinear, random_point, section
from support.mechanisms import INF, error, l_frame, reference, rotating_arm, slider_crank, spin_up

import flexctl as fc

CLAMPED = np.array([1.8751040687, 4.6940911330, 7.8547574382]) ** 2
ALUMINIUM = fc.Material(6.895e10, 2766.67, G=2.6519e10)
RFEM = {"method": "rfem"}


def rebuilt(model, **changes):
    """The same calls, with other arguments for every beam."""
    other = fc.Model(planar=model._dim == 2, gravity=model._gravity)
    for call in model._calls:
        getattr(other, call.method)(**call.arguments | (changes if call.method == "beam" else {}))
    return other


@pytest.mark.parametrize("planar", [True, False])
@pytest.mark.parametrize("order", [1, 2, 3])
def test_frequency_of_a_spinning_arm(order, planar):
    """Wright et al. (1982) give 4.7973 out of the plane at speed 3. Order 1 misses all the stiffening."""
    m = rotating_arm(planar=planar, order=order)
    flapwise = CLAMPED[0] if order == 1 else 4.7973
    omega = fc.linearize(m, fc.equilibrium(m, rates={"hub": 3}), lock=["hub"]).modes(2 - planar).omega
    assert_allclose(omega, [(flapwise**2 - 9) ** 0.5, flapwise][: 2 - planar], rtol=3e-5)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_foreshortening(order):
    m = cantilever(fc.Section(EIz=1), order=order)
    m.load("tip", force=(0, 0.03))
    x, y = fc.equilibrium(m).position("tip")
    assert y == pytest.approx(0.01, rel=1e-12 if order == 1 else 2e-4)
    assert 1 - x == pytest.approx(0.6 * y**2 * (order > 1), rel=2e-3, abs=1e-14)


def test_order_1_is_linear_at_any_load():
    m = cantilever(fc.Section(EA=50, EIy=2, EIz=1, GJ=1, GAy=30), 2, planar=False, order=1)
    m.load("tip", force=(-5, 1, 1.5))
    assert_allclose(fc.equilibrium(m).position("tip"), [0.9, 1 / 3 + 1 / 30, 0.25], rtol=1e-8)


def test_a_linear_beam_cut_in_two_stays_linear():
    m = cantilever(fc.Section(EIz=1), 2, 0.5, order=1)
    m.telescope("rest", "tip", to=(0.8, 0), section=fc.Section(EIz=1), stock=1, order=1)
    m.load("rest", force=(0, 1.5))
    assert_allclose(fc.equilibrium(m, joints={"rest": 0.2}).position("rest"), [1, 0.5], rtol=1e-8)


@pytest.mark.parametrize(("order", "ratio", "grows"), [(1, 2, False), (2, 2, True), (3, 2, True), (3, 2.6, False)])
def test_axial_vibration_excites_bending(order, ratio, grows):
    """A tip mass vibrates along a light beam: Mathieu's equation for its deflection."""
    bending = 3**0.5
    runs = []
    for force in ((0.3, 1e-6), (0, 0)):
        m = cantilever(fc.Section(EA=(ratio * bending) ** 2, EIz=1), 2, order=order)
        m.body("tip", mass=1)
        m.load("tip", force=force)
        m.sensor("y", frame="tip", axis=(0, 1))
        runs.append(m)
    y = abs(np.asarray(fc.simulate(runs[1], np.linspace(0, 140, 1401), start=fc.equilibrium(runs[0])).outputs["y"]))
    assert y.max() > 20 * y[0] if grows else y.max() < 1.5 * y[0]


def test_order_3_couples_torsion_and_bending():
    """Prandtl's lateral buckling of a cantilever, at 4.013 sqrt(EI GJ) / L^2."""

    def least_stiffness(load, **beam):
        m = cantilever(fc.Section(EIy=INF, EIz=1, GJ=2), planar=False, **beam)
        m.load("tip", force=(0, 0, load))
        lin = fc.linearize(m)
        return np.linalg.eigvalsh(lin.K0 + lin.G0)[0]

    assert brentq(least_stiffness, 4, 7, xtol=1e-4) == pytest.approx(4.0126 * 2**0.5, rel=0.01)
    assert least_stiffness(7, order=1) == pytest.approx(least_stiffness(0, order=1))


@pytest.mark.parametrize("planar", [True, False])
def test_rigid_elements_converge_at_second_order(planar):
    uniform = fc.Section(EA=100, EIy=4, EIz=1, GJ=0.5, mass_per_length=1, rotary_inertia=(0.01, 0, 0))
    exact = [*CLAMPED[:2], 5 * np.pi] + [2 * CLAMPED[0], np.pi / 2 * 50**0.5] * (not planar)
    coarse, fine = (
        fc.linearize(cantilever(uniform, n, planar=planar, **RFEM)).modes(len(exact)).omega / np.sort(exact) - 1
        for n in (16, 32)
    )
    assert_allclose(np.log2(coarse / fine), 2, atol=0.05)
    assert abs(fine).max() < 2e-3


def test_six_relative_motions_or_three():
    full = fc.Section(EA=900, EIy=3, EIz=5, GJ=2, GAy=70, GAz=40, mass_per_length=1, rotary_inertia=(0.1, 0, 0))
    for rotations_only in (False, True):
        m = cantilever(full, 5, planar=False, rotations_only=rotations_only, **RFEM)
        for name, axis in zip("xyz", np.eye(3)):
            m.actuator(f"f{name}", frame="tip", axis=axis)
            m.sensor(name, frame="tip", axis=axis)
        lin = fc.linearize(m)
        assert len(lin.coordinates) == 5 * (3 if rotations_only else 6)
        # The midpoint rule for the integral of x^2.
        bending = (1 / 3 - 1 / (12 * 5**2)) * np.array([0, 1 / 5, 1 / 3])
        compliance = bending + (not rotations_only) / np.array([900, 70, 40])
        assert_allclose(lin.Yq @ np.linalg.solve(lin.K0, lin.B0), np.diag(compliance), atol=1e-12)


@pytest.mark.parametrize("case", [spin_up, l_frame])
def test_rigid_elements_agree_with_finite_elements(case):
    (model, drive), table = case(), reference(case.__name__)
    finite, coarse, fine = (
        fc.simulate(m, table["t"], **drive, rtol=1e-4)
        for m in (model, *(rebuilt(model, elements=n, **RFEM) for n in (10, 20)))
    )
    names = finite.output_labels
    assert error(fine, table, names) < min(5e-3, error(coarse, table, names) / 3)
    assert error(fine, finite.outputs, names) < 5e-3


@pytest.mark.parametrize("at", [0, 0.3, 1.1, 2.0])
@pytest.mark.parametrize("beam", [RFEM, {"order": 1}, {"rigid": True}], ids=str)
def test_strain(beam, at):
    m = cantilever(fc.Section(EIy=30, EIz=50, GJ=10, GAy=900, GAz=700), 4, 2.0, planar=False, **beam)
    m.load("tip", force=(0, -1e-5, 2e-5))
    m.sensor("gauge", beam="tip", at=at, fibre=(0.01, 0.02))
    expected = (1e-5 * 0.01 / 50 - 2e-5 * 0.02 / 30) * (2 - at) * ("rigid" not in beam)
    assert fc.equilibrium(m).outputs["gauge"] == pytest.approx(expected, rel=1e-5, abs=1e-14)


def test_channel_of_kanes_manipulator():
    """The values that Adamiec-Wojcik (2001) lists are those of a channel of 25 x 25 x 1 mm."""
    s = fc.Section.channel(ALUMINIUM, 0.025, 0.025, 0.001)
    found = [s.EA / ALUMINIUM.E, s.EIy / ALUMINIUM.E, s.EIz / ALUMINIUM.E, s.GJ / ALUMINIUM.G, *s.shear_center]
    assert_allclose(found, [7.3e-5, 8.2181e-9, 4.8746e-9, 2.433e-11, -0.01875, 0], rtol=3e-4)
    # A web alone is a rectangle, with the shear coefficient 5/6; so are two flanges alone.
    web, flanges = fc.Section.channel(ALUMINIUM, 2e-6, 1, 1e-6), fc.Section.channel(ALUMINIUM, 1, 3e-6, 1e-6)
    assert_allclose(np.array([web.GAz / web.EA, flanges.GAy / flanges.EA]) * ALUMINIUM.E / ALUMINIUM.G, 5 / 6, 1e-4)
    with pytest.raises(fc.ModelError, match="channel: thickness is 0"):
        fc.Section.channel(ALUMINIUM, 0.025, 0.025, 0.02)
    with pytest.raises(fc.ModelError, match="shear_center is"):
        fc.Section(shear_center=(1, 2, 3))


def coupled_frequencies(EI, GJ, mu, J, e, length, count):
    """Of a cantilever:  EI w'''' = mu omega^2 (w + e phi),  -GJ phi'' = omega^2 (mu e (w + e phi) + J phi)."""

    def determinant(omega):
        A = np.diag([1.0, 1, 1, 0, 1], 1)
        A[3, [0, 4]] = mu * omega**2 / EI * np.array([1, e])
        A[5, [0, 4]] = -(omega**2) / GJ * np.array([mu * e, mu * e**2 + J])
        return np.linalg.det(expm(A * length)[np.ix_([2, 3, 5], [2, 3, 5])])

    grid = np.geomspace(10, 1000, 200)
    changes = np.flatnonzero(np.diff(np.sign([determinant(omega) for omega in grid])))
    return np.array([brentq(determinant, grid[i], grid[i + 1]) for i in changes[:count]])


@pytest.mark.parametrize("beam", [{"order": 1}, {}, {"mass": "lumped"}, RFEM], ids=str)
@pytest.mark.parametrize("mass_center", [0.0, 0.01])
def test_coupled_bending_and_torsion_of_a_channel(beam, mass_center):
    s = fc.Section.channel(ALUMINIUM, 0.025, 0.025, 0.001, shear=False, rotary=False)
    # Rigid across the flanges, which leaves the coupled modes alone.
    s = fc.Section(**vars(s) | {"EIz": INF, "EA": INF, "mass_center": (mass_center, 0)})
    properties = s.EIy, s.GJ, s.mass_per_length, s.rotary_inertia[0]
    exact = coupled_frequencies(*properties, mass_center - s.shear_center[0], 2.0, 3)
    coarse, fine = (fc.linearize(cantilever(s, n, 2.0, False, **beam)).modes(3).omega / exact - 1 for n in (16, 32))
    assert exact[0] < 0.85 * CLAMPED[0] * (s.EIy / s.mass_per_length) ** 0.5 / 4
    assert abs(fine).max() < 1e-3
    assert coarse[0] / fine[0] == pytest.approx(4, rel=0.01)


@pytest.mark.parametrize("beam", [{"order": 1}, {}, RFEM], ids=str)
def test_only_a_force_through_the_shear_centre_does_not_twist(beam):
    offsets = {"shear_center": (0.03, -0.02), "mass_center": (-0.01, 0.04)}
    m = cantilever(fc.Section(EA=1e3, EIy=2, EIz=3, GJ=0.5, mass_per_length=1, **offsets), planar=False, **beam)
    m.offset("centre", "tip", to=(1, 0.03, -0.02))
    for frame in ("tip", "centre"):
        m.actuator(frame, frame=frame, axis=(0, 0.6, 0.8))
    m.actuator("pull", frame="tip", axis=(1, 0, 0))
    for name, axis in zip("xyz", np.eye(3)):
        m.sensor(name, frame="tip", axis=axis, kind="angle")
    lin = fc.linearize(m)
    turns = lin.Yq @ np.linalg.solve(lin.K0, lin.B0)
    assert_allclose(turns[0], [-(0.03 * 0.8 + 0.02 * 0.6) / 0.5, 0, 0], atol=1e-12)
    assert_allclose(turns[:, 2], 0, atol=1e-12)


def test_both_methods_meet_at_large_deflection_off_the_axis():
    offsets = {"shear_center": (0.06, -0.04), "mass_center": (-0.03, 0.05), "rotary_inertia": (0.01, 0.002, 0.008)}
    off_axis, results = fc.Section(EA=1e4, EIy=2, EIz=1, GJ=0.5, mass_per_length=1, **offsets), []
    for beam in ({}, RFEM):
        m = cantilever(off_axis, 32, planar=False, gravity=(-1, 4, 6), **beam)
        op = fc.equilibrium(m)
        results.append([*op.position("tip"), *fc.linearize(m, op).modes(3).omega])
    assert results[0][1] > 0.3
    assert_allclose(*results, rtol=2e-3)


@pytest.mark.parametrize("planar", [True, False])
@pytest.mark.parametrize("beam", [{"order": 1}, {}, RFEM, {"rigid": True}], ids=str)
def test_every_model_has_the_inertia_of_the_rod(beam, planar):
    rod = section(np.random.default_rng(0), mass_center=(0.1, -0.05), shear_center=(0.02, 0.03))
    m = fc.Model(planar=planar)
    m.free("base")
    m.beam("rod", "base", to=(2, 0, 0), section=rod, **beam)
    M, c = fc.linearize(m).M0, np.array([1, 0.1, -0.05 * (not planar)])
    arm = np.cross(np.eye(3), c)
    J = np.diag([0.04, 0.02, 0.03]) + 1.4 * (np.diag([0, 1, 1]) / 3 + arm.T @ arm)
    exact = np.block([[1.4 * np.eye(3), -1.4 * arm], [1.4 * arm, J]])
    kept = [0, 1, 5] if planar else range(6)
    assert_allclose(M[: len(kept), : len(kept)], exact[np.ix_(kept, kept)], atol=1e-12)


def test_a_beam_in_a_loop_declared_rigid():
    flexible = slider_crank(fc.Section(EIz=5, mass_per_length=0.5))
    flexible.sensor("strain", beam="rod", at=0.5, fibre=0.01, derivative=1)
    t = np.linspace(0, 1, 21)
    ours, exact = (
        fc.simulate(m, t, inputs={"torque": 3}, rtol=1e-8) for m in (rebuilt(flexible, rigid=True), slider_crank())
    )
    assert_allclose(ours.outputs["angle"], exact.outputs["angle"], atol=1e-6)
    assert not np.any(ours.outputs["strain"])


def test_a_rigid_beam_welded_at_both_ends():
    m = fc.Model(planar=True, gravity=(0, -10))
    m.hinge("pivot", "ground")
    m.offset("end", "pivot", to=(0, -2))
    m.beam("rod", "pivot", to="end", section=fc.Section(mass_per_length=3), rigid=True)
    assert fc.linearize(m, fc.equilibrium(m)).modes().omega == pytest.approx([(1.5 * 10 / 2) ** 0.5])


@pytest.mark.filterwarnings("ignore:.*more elements")
@pytest.mark.parametrize("dim", [2, 3])
def test_all_mixed_against_finite_differences(dim):
    rng = np.random.default_rng(dim)
    off_axis = section(rng, mass_center=(0.03, -0.02), shear_center=(-0.04, 0.01))
    m, parent = fc.Model(planar=dim == 2, gravity=rng.normal(size=dim)), "base"
    m.free("base", stiffness=20, damping=0.3)
    m.body("base", 2, (0.3, 0.4, 0.5))
    for i, beam in enumerate([{"order": 1}, RFEM, {"rigid": True}, {}], 1):
        m.beam(f"link{i}", parent, to=0.3 * i + 0.1 * rng.normal(size=dim), section=off_axis, elements=2, **beam)
        m.sensor(f"gauge{i}", beam=(parent := f"link{i}"), at=0.1)
    m.telescope("boom", parent, to=np.full(dim, 1.7), section=off_axis, stock=1, elements=2, stiffness=5)
    m.actuator("ram", joint="boom")
    equip(m, rng, "boom", "boom", "base", dim)
    lin = fc.linearize(m, random_point(m, rng))
    n, inputs = len(lin.coordinates), len(lin.inputs)
    for k, exact in enumerate([(lin.K0 + lin.G0, lin.Yq), (lin.C0 + lin.D0, lin.Yv), (lin.M0, lin.Ya)]):
        steps = np.zeros((3, n))
        steps[k] = rng.normal(size=n)
        plus, minus = (nonlinear(lin, *(h * steps), np.zeros(inputs)) for h in (1e-5, -1e-5))
        expected = np.vstack(exact) @ steps[k]
        assert_allclose((plus - minus) / 2e-5, expected, rtol=1e-6, atol=1e-7 * abs(expected).max())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "rfem", "order": 1}, "order is 1, but does not apply"),
        ({"method": "rfem", "mass": "lumped"}, "mass is 'lumped', but does not apply"),
        ({"method": "rigid"}, "Give rigid=True"),
        ({"method": "rfe"}, "Did you mean 'rfem'"),
        ({"rigid": "yes"}, "rigid is 'yes'"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(fc.ModelError, match=f"beam 'tip'.*{message}"):
        cantilever(fc.Section(EIz=1), **arguments)
