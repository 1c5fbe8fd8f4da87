"""An unstable mode shows in `modes`, however many stable ones lie below it."""

import numpy as np
import pytest
from support.beams import cantilever

import flexctl as fc


def mast(elements, EI):
    """A hanging rod with many slow modes, and beside it a small upright pendulum that falls at 100 / s."""
    m = fc.Model(planar=True, gravity=(0, -10))
    m.beam("rod", "ground", (0, -10), fc.Section(EA=1e7, EIz=EI, mass_per_length=1, damping=1e-4), elements)
    m.hinge("pivot", "ground")
    m.body("pivot", mass=0.01, center=(0, 1e-3))
    return m


@pytest.mark.parametrize(("elements", "EI"), [(10, 1), (90, 1), (90, 100)])
def test_fast_divergence_shows_among_the_lowest(elements, EI):
    m = mast(elements, EI)
    lin = fc.linearize(m, fc.equilibrium(m))
    lowest, every = lin.modes(3), lin.modes()
    assert lowest.omega == pytest.approx([*every.omega[:2], 100])
    assert lowest.damping[-1] == -1
    assert lin.modes(1).poles == pytest.approx([100, -100])
    assert "unstable" in str(lowest)


@pytest.mark.parametrize("elements", [6, 90])
def test_buckled_strut_shows_beside_a_slow_beam(elements):
    m = cantilever(fc.Section(EIz=1, mass_per_length=1), 6)
    m.load("tip", force=(-5, 0))
    alone = fc.linearize(m, fc.equilibrium(m)).modes(1).poles
    m.beam("slow", "ground", (-100, 0), fc.Section(EA=1e3, EIz=1, mass_per_length=1), elements)
    modes = fc.linearize(m, fc.equilibrium(m)).modes(2)
    assert alone[0].real > 0
    assert modes.poles[2:] == pytest.approx(alone)
    assert modes.omega[0] == pytest.approx(3.516e-4, rel=1e-4)


@pytest.mark.parametrize(("kind", "n"), [("stiffness", 40), ("stiffness", 300), ("damping", 40)])
def test_unstable_mode_of_given_matrices_shows_among_the_lowest(kind, n):
    omega = np.arange(1.0, n + 1)
    signs = np.where(omega == n - 5, -1, 1)
    K, D = (omega**2 * signs, 0 * omega) if kind == "stiffness" else (omega**2, 0.02 * omega * signs)
    modes = fc.SecondOrder(np.eye(n), np.diag(D), np.diag(K), np.ones(n), Yq=np.ones(n)).modes(3)
    assert modes.omega == pytest.approx([1, 2, n - 5])
    assert modes.damping[-1] == pytest.approx(-1 if kind == "stiffness" else -0.01)


def test_flutter_shows_among_the_lowest():
    """Beck's column flutters above a follower force of 20.05 EI / L^2, at about 11 rad/s for this one."""
    m = cantilever(fc.Section(EA=1e7, EIz=1, mass_per_length=1), 6)
    m.beam("slow", "ground", (-40, 0), fc.Section(EA=1e3, EIz=1, mass_per_length=1), 8)
    m.actuator("thrust", frame="tip", axis=(-1, 0), follower=True)
    stable, fluttering = (fc.linearize(m, fc.equilibrium(m, inputs={"thrust": f})).modes(2) for f in (19.5, 20.5))
    assert stable.omega == pytest.approx(np.array([3.516, 22.034]) / 1600, rel=1e-3)
    assert fluttering.damping[-1] < 0
    assert fluttering.omega[-1] == pytest.approx(11.0, rel=0.02)
