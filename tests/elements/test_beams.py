"""Beams against closed forms and published benchmarks."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.beams import cantilever
from support.mechanisms import INF, bend_45, l_frame, leaf_spring, princeton

import flexctl as fc


def test_45_degree_bend():
    """Bathe and Bolourchi (1979)."""
    assert_allclose(bend_45(), [13.6, 23.6, 53.5], atol=0.3)


@pytest.mark.parametrize(("degrees", "y", "z"), [(30, 10.11, 79.39), (60, 6.60, 129.89)])
def test_princeton_beam(degrees, y, z):
    """ANSYS values of Obrezkov et al. (2022)."""
    tip = princeton(degrees)
    assert tip[0] == pytest.approx(y, rel=0.03)
    assert tip[1] == pytest.approx(z, rel=0.005)


def test_leaf_spring():
    """A stored SPACAR result."""
    position, hz = leaf_spring()
    assert_allclose(position, [6.1657, 7.1167], rtol=0.005)
    assert_allclose(hz, [482.21, 1988.3], rtol=0.005)


@pytest.mark.parametrize("beam", [{}, {"order": 2}, {"order": 1}, {"method": "rfem"}], ids=str)
def test_twist_has_no_mass_in_a_bent_beam(beam):
    """A tiny mass would give a mode so fast that it stops a run."""
    section = fc.Section(EIy=100, EIz=1000, GJ=80, mass_per_length=1)
    m = cantilever(section, 4, 2.0, planar=False, gravity=(0, 40, -30), **beam)
    omega = fc.linearize(m, fc.equilibrium(m)).modes().omega
    assert omega.size == fc.linearize(m).modes().omega.size


def test_l_frame_frequencies():
    modes = fc.linearize(l_frame(8, gravity=0)[0], lock=["root"]).modes(6)
    assert_allclose(modes.hz, [2.88033, 3.19552, 9.09317, 10.55363, 50.8232, 53.7844], rtol=2e-4)


def test_end_moment_rolls_up_two_whole_turns():
    m = cantilever(fc.Section(EIz=2.0), elements=32)
    m.load("tip", moment=2.0 * 4 * np.pi)
    m.sensor("angle", frame="tip", kind="angle")
    op = fc.equilibrium(m)
    assert op.outputs["angle"] == pytest.approx(4 * np.pi, rel=1e-10)
    assert_allclose(op.position("tip"), 0, atol=1e-9)


def helix_error(elements, order):
    """A dead moment turns a round rod into a helix about the moment's axis."""
    moment = np.array([1.2, 0.0, 1.5])
    m = cantilever(fc.Section(EIy=1, EIz=1, GJ=0.7), elements, planar=False, order=order)
    m.load("tip", moment=moment)
    k, n, x = np.linalg.norm(moment), moment / np.linalg.norm(moment), np.array([1.0, 0, 0])
    exact = n * n[0] + (x - n * n[0]) * np.sin(k) / k + np.cross(n, x) * (1 - np.cos(k)) / k
    return np.linalg.norm(fc.equilibrium(m).position("tip") - exact)


@pytest.mark.parametrize(("order", "rate"), [(2, 2), (3, 4)])
def test_convergence_in_space(order, rate):
    assert np.log2(helix_error(8, order) / helix_error(16, order)) == pytest.approx(rate, abs=0.15)


@pytest.mark.parametrize(("mass", "rate"), [("consistent", 4), ("lumped", 2)])
def test_convergence_of_frequencies(mass, rate):
    section = fc.Section(EIz=1, mass_per_length=1)
    errors = [fc.linearize(cantilever(section, n, mass=mass)).modes(1).omega[0] - 1.8751040687**2 for n in (8, 16)]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(rate, abs=0.1)


def test_each_stiffness_by_itself():
    EA, EIy, EIz, GJ, GAy, GAz, L = 900.0, 3.0, 5.0, 2.0, 70.0, 40.0, 1.5
    m = cantilever(fc.Section(EA=EA, EIy=EIy, EIz=EIz, GJ=GJ, GAy=GAy, GAz=GAz), 3, L, planar=False)
    for name, axis in zip("xyz", np.eye(3)):
        m.actuator(f"f{name}", frame="tip", axis=axis)
        m.sensor(name, frame="tip", axis=axis)
    m.actuator("torque", frame="tip", axis=(1, 0, 0), kind="moment")
    m.sensor("twist", frame="tip", axis=(1, 0, 0), kind="angle")
    compliance = [L / EA, L**3 / (3 * EIz) + L / GAy, L**3 / (3 * EIy) + L / GAz, L / GJ]
    assert_allclose(fc.linearize(m).state_space().D, np.diag(compliance), atol=1e-12)


def test_timoshenko_frequency():
    EI, GA, mu, J = 1.0, 150.0, 1.0, 2e-3
    m = fc.Model(planar=True)
    m.hinge("left", "ground")
    section = fc.Section(EIz=EI, GAy=GA, mass_per_length=mu, rotary_inertia=(0, 0, J))
    m.beam("span", "left", to=(1, 0), section=section, elements=24)
    m.hinge("right", "span")
    m.slider("roller", "ground", axis=(1, 0), child="right")
    k = np.pi
    exact = np.roots([mu * J / GA, -(mu + k**2 * (J + EI * mu / GA)), EI * k**4]).min() ** 0.5
    assert fc.linearize(m).modes(1).omega[0] == pytest.approx(exact, rel=1e-4)


def test_torsional_frequency():
    section = fc.Section(EIy=INF, EIz=INF, GJ=3.0, mass_per_length=1, rotary_inertia=(0.02, 0, 0))
    omega = fc.linearize(cantilever(section, 32, planar=False)).modes(1).omega[0]
    assert omega == pytest.approx(np.pi / 2 * (3 / 0.02) ** 0.5, rel=2e-4)


@pytest.mark.parametrize("planar", [True, False])
def test_clamped_at_both_ends_though_inextensible(planar):
    m = fc.Model(planar=planar)
    m.offset("wall", "ground", to=(1, 0, 0))
    m.beam("span", "ground", to="wall", section=fc.Section(EIy=4, EIz=1, GJ=1, mass_per_length=1), elements=12)
    assert fc.linearize(m).modes(1).omega[0] == pytest.approx(4.7300407**2, rel=1e-4)


def test_damping_multiplies_the_stiffness():
    modes = fc.linearize(cantilever(fc.Section(EIz=1, mass_per_length=1, damping=2e-3))).modes()
    assert modes.damping.max() > 1
    assert_allclose(modes.damping, 1e-3 * modes.omega, rtol=1e-8)


@pytest.mark.parametrize("at", [0, 0.3, 0.5, 2.0])
def test_strain_anywhere(at):
    m = cantilever(fc.Section(EIy=30, EIz=50, GJ=10, GAy=900, GAz=700), 4, 2.0, planar=False)
    m.load("tip", force=(0, -1e-4, 2e-4))
    m.sensor("top", beam="tip", at=at, fibre=0.01)
    m.sensor("side", beam="tip", at=at, fibre=(0, 0.02))
    outputs = fc.equilibrium(m).outputs
    expected = np.array([1e-4 * 0.01 / 50, -2e-4 * 0.02 / 30]) * (2 - at)
    assert_allclose([outputs["top"], outputs["side"]], expected, rtol=1e-6, atol=1e-14)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_planar_equals_spatial_at_large_deflection(order):
    section = fc.Section.rectangle(fc.Material(2e9, 1200), width=0.004, height=0.05, damping=1e-4)
    results = []
    for planar in (True, False):
        m = cantilever(section, 4, 0.6, planar, gravity=(0, -20, 0), order=order)
        op = fc.equilibrium(m)
        results.append((op.position("tip")[:2], fc.linearize(m, op).modes()))
    assert results[0][0][1] < -0.1
    assert_allclose(results[0][0], results[1][0], rtol=1e-8)
    for pole in results[0][1].poles[:6]:
        assert abs(results[1][1].poles / pole - 1).min() < 1e-7


def test_turning_the_drawing_changes_nothing():
    from scipy.spatial.transform import Rotation

    spectra = []
    for R in (np.eye(3), Rotation.random(rng=3).as_matrix()):
        m = fc.Model(gravity=R @ [0, -1, -2])
        section = fc.Section(EA=1e4, EIy=1, EIz=3, GJ=0.8, mass_per_length=1)
        m.beam("tip", "ground", to=R @ [1, 0, 0], section=section, y_axis=R @ [0, 1, 0])
        spectra.append(fc.linearize(m, fc.equilibrium(m)).modes().omega)
    assert spectra[0].size == 20  # the twists have no mass
    assert_allclose(*spectra, rtol=1e-7)


def test_sections():
    steel = fc.Material(E=200e9, density=7800, nu=0.25)
    square = fc.Section.rectangle(steel, 0.02, 0.02)
    assert pytest.approx(80e9 * 0.1406 * 0.02**4, rel=1e-3) == square.GJ
    strip = fc.Section.rectangle(steel, 0.03, 0.01, shear=False)
    assert (strip.EIz, strip.EIy, strip.GAy) == pytest.approx((200e9 * 2.25e-8, 200e9 * 2.5e-9, INF))
    rod = fc.Section.circle(steel, 0.02)
    assert (rod.mass_per_length, rod.GJ) == pytest.approx((7800 * np.pi * 1e-4, 80e9 * np.pi * 1e-8 / 2))
    assert rod.GAy / rod.EA == pytest.approx(0.4 * 7.5 / 8.5)
    tube = fc.Section.tube(steel, 0.1, 1e-5)
    assert (tube.EIz, tube.GAz / tube.EA) == pytest.approx((200e9 * np.pi * 0.05**3 * 1e-5, 0.4 * 2.5 / 4.75), 1e-3)
    box = fc.Section.box(steel, 0.05, 0.05, 0.002)
    assert (box.GJ, box.GAy / box.EA) == pytest.approx((80e9 * 2.2e-7, 0.4 * 25 / (48 + 39 / 4)), rel=0.01)
    flat = fc.Section.box(steel, 0.1, 0.02, 0.001)
    assert flat.GAy > 4 * flat.GAz


def test_too_few_elements_warn():
    m = cantilever(fc.Section(EIz=1.0), elements=2)
    m.load("tip", moment=3.0)
    with pytest.warns(fc.FlexctlWarning, match="beam 'tip'.*more elements"):
        fc.equilibrium(m)
