"""Motions with no mass, or nearly none, by dense and by sparse methods."""

import numpy as np
import pytest
from scipy.optimize import brentq
from support.beams import cantilever

import flexctl as fc

ROOTS = np.array([brentq(lambda x: np.cos(x) + 1 / np.cosh(x), x, x + 2) for x in (1, 4, 7)])


@pytest.mark.parametrize("polar", [0, 1e-18, 1e-9])
@pytest.mark.parametrize("elements", [12, 60])
def test_cantilever_keeps_its_lowest_modes(elements, polar):
    """Its twist has that much inertia. Sixty elements have 300 coordinates."""
    section = fc.Section(EIy=9, EIz=4, GJ=5, mass_per_length=1, rotary_inertia=(polar, 0, 0), damping=2e-4)
    modes = fc.linearize(cantilever(section, elements, planar=False)).modes(4)
    exact = np.sort(np.outer([2, 3], ROOTS**2), axis=None)[:4]
    assert modes.omega == pytest.approx(exact, rel=1 / elements**4)
    assert modes.damping == pytest.approx(1e-4 * modes.omega, rel=1e-7)


@pytest.mark.parametrize(("mass", "rel"), [("consistent", 1e-6), ("lumped", 2e-3)])
def test_floating_beam_has_no_mode_of_its_massless_spin(mass, rel):
    m = fc.Model()
    m.free("base")
    m.beam("tip", "base", (1, 0, 0), fc.Section(EIy=4, EIz=1, GJ=1, mass_per_length=1, damping=1e-4), 60, mass=mass)
    assert fc.linearize(m).modes(7).omega == pytest.approx([0] * 5 + [22.373285, 44.746571], rel=rel, abs=0)


def sagging(elements, polar, damping):
    """Gravity bends it both ways, which couples its twist to its mass."""
    section = fc.Section(EIy=30, EIz=12, GJ=8, mass_per_length=0.5, rotary_inertia=(polar, 0, 0), damping=damping)
    m = cantilever(section, elements, 1.5, planar=False, gravity=(0, -3, -9))
    m.actuator("push", frame="tip", axis=(0, 1, 0))
    m.sensor("y", frame="tip", axis=(0, 1, 0))
    m.sensor("z", frame="tip", axis=(0, 0, 1))
    return m


@pytest.mark.parametrize(("polar", "damping"), [(0, 0), (0, 1e-3), (1e-14, 1e-3)])
def test_sagging_beam_has_the_same_modes_dense_sparse_and_coarse(polar, damping):
    coarse, fine = (
        fc.linearize(m, fc.equilibrium(m)) for m in (sagging(10, 1e-8, damping), sagging(54, polar, damping))
    )
    sparse, dense = fine.modes(4), fine.modes()
    assert sparse.poles == pytest.approx(dense.poles[:8], rel=1e-7)
    assert sparse.poles == pytest.approx(coarse.modes(4).poles, rel=2e-4)
    assert dense.damping.min() >= 0


def test_reduced_plant_of_a_sagging_beam_has_its_static_and_dynamic_response():
    m = sagging(54, 0, 1e-3)
    point = fc.equilibrium(m)
    lin = fc.linearize(m, point)
    plant = fc.reduce(lin, 12)
    less, more = (fc.equilibrium(m, inputs={"push": f}, start=point).position("tip")[1:] for f in (-1e-3, 1e-3))
    assert plant.dcgain().ravel() == pytest.approx((more - less) / 2e-3, rel=1e-5)
    omega = lin.modes(2).omega
    assert plant(1j * omega) == pytest.approx(lin.frequency_response(omega).frdata, rel=1e-3)


@pytest.mark.parametrize("elements", [1, 60])
@pytest.mark.parametrize("density", [0, 1e-12])
def test_weightless_rod_with_a_hanging_mass(density, elements):
    """The mass's weight stiffens the rod: k = P a / (a L - tanh(a L)), with a^2 = P / EI."""
    section = fc.Section(EIy=50, EIz=200, GJ=40, mass_per_length=density, damping=1e-3)
    m = cantilever(section, elements, planar=False, gravity=(1, 0, 0))
    m.body("tip", mass=2)
    modes = fc.linearize(m, fc.equilibrium(m)).modes(2)
    a = np.sqrt(2 / np.array([50, 200]))
    assert modes.omega**2 == pytest.approx(a / (a - np.tanh(a)), rel=1e-5)


def maxwell(middle):
    """A mass on a spring, beside a spring and a damper in series with the mass `middle` between them."""
    m = fc.Model(planar=True, gravity=(0, -10))
    m.slider("dashpot", "ground", axis=(0, 1), damping=6)
    m.body("dashpot", mass=middle)
    m.slider("series", "dashpot", axis=(0, 1), stiffness=30)
    m.body("series", mass=2)
    m.slider("parallel", "ground", axis=(0, 1), stiffness=50, child="series")
    m.actuator("force", joint="parallel")
    m.sensor("y", joint="parallel")
    return m


@pytest.mark.parametrize("middle", [0, 1e-30, 1e-24, 1e-16, 1e-13, 1e-10])
def test_damped_massless_motion_is_a_relaxation(middle):
    m = maxwell(middle)
    point = fc.equilibrium(m)
    assert point.outputs["y"] == pytest.approx(-0.4)
    lin = fc.linearize(m, point)
    denominator = np.polyadd(np.polymul([2, 0, 50], [6, 30]), [180, 0])
    poles = np.roots(denominator)
    assert np.isclose(lin.modes().poles[:, None], poles[poles.imag > 0], rtol=1e-8).sum() == 1
    s = 1j * np.array([0.1, 6, 100])
    assert lin.state_space()(s) == pytest.approx((6 * s + 30) / np.polyval(denominator, s), rel=1e-8)
    t = np.linspace(0, 1, 6)
    residues = (6 * poles + 30) / (poles * np.polyval(np.polyder(denominator), poles))
    fall = -20 * (1 / 50 + (np.exp(np.outer(t, poles)) @ residues).real)
    assert fc.simulate(m, t, rtol=1e-7).outputs["y"] == pytest.approx(fall, abs=1e-6)


@pytest.mark.parametrize("middle", [0, 1e-25, 1e-15, 1e-10])
def test_springs_in_series_about_a_light_joint(middle):
    m = fc.Model(planar=True, gravity=(-10, 0))
    m.slider("inner", "ground", axis=(1, 0), stiffness=30)
    m.body("inner", mass=middle)
    m.slider("outer", "inner", axis=(1, 0), stiffness=60)
    m.body("outer", mass=5)
    m.actuator("force", frame="inner", axis=(1, 0))
    m.sensor("x", frame="inner", axis=(1, 0))
    lin = fc.linearize(m, fc.equilibrium(m))
    assert lin.modes().omega[0] == pytest.approx(2, rel=1e-9)
    s = 1j * np.array([0.5, 3, 50])
    assert lin.state_space()(s) == pytest.approx(1 / (90 - 3600 / (60 + 5 * s**2)), rel=1e-7)
