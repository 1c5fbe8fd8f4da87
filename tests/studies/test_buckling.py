"""Buckling loads against closed forms (Timoshenko and Gere, Theory of Elastic Stability)."""

import pickle

import numpy as np
import pytest
from scipy.optimize import brentq
from support.columns import column
from support.mechanisms import pendulum

import flexctl as fc

PI2 = np.pi**2


@pytest.mark.parametrize("EA", [np.inf, 1e6])
@pytest.mark.parametrize(
    ("ends", "loads"),
    [
        ("clamped-free", [PI2 / 4, 9 * PI2 / 4]),
        ("pinned-pinned", [PI2, 4 * PI2]),
        ("clamped-pinned", [4.493409458**2, 7.725251837**2]),
        ("clamped-clamped", [4 * PI2, 4 * 4.493409458**2]),
    ],
)
def test_euler(ends, loads, EA):
    assert fc.buckling(column(ends, 16, EA=EA), 2).factors == pytest.approx(loads, rel=2e-4)


def test_shape_and_pickle():
    result = pickle.loads(pickle.dumps(fc.buckling(column(), 1)))
    x = result.points[:, 0]
    assert result.displacements[0, :, 1] == pytest.approx(1 - np.cos(np.pi * x / 2), abs=1e-6)
    assert result.displacement("column")[0] == pytest.approx([0, 1])
    assert "2.4674" in str(result)


@pytest.mark.parametrize(("force", "length", "EI"), [(1e-9, 1, 1), (1e9, 1, 1), (1, 1e-4, 1e-13), (1, 300, 1e12)])
def test_scale_does_not_matter(force, length, EI):
    factor = fc.buckling(column(force=force, length=length, EIz=EI)).factors[0]
    assert factor * force == pytest.approx(PI2 / 4 * EI / length**2, rel=1e-6)


def test_own_weight_and_a_load_on_top_of_it():
    assert fc.buckling(column(force=0, gravity=1.0)).factors[0] == pytest.approx(7.8373, rel=2e-3)
    # With its weight constant, the column has lost its lowest frequency at the load found.
    m = column(force=0, gravity=3.0)
    load = fc.buckling(m, inputs={"push": 1}).factors[0]
    assert load == pytest.approx(PI2 / 4 - 0.3 * 3, rel=0.01)
    assert fc.linearize(m, fc.equilibrium(m, inputs={"push": load})).modes(1).omega[0] < 1e-4


def test_portal_frame_sways():
    m, section = fc.Model(planar=True), fc.Section(EA=1e8, EIz=1.0)
    m.offset("foot", "ground", to=(1, 0))
    m.beam("left", "ground", to=(0, 1), section=section, elements=6)
    m.beam("right", "foot", to=(1, 1), section=section, elements=6)
    m.beam("top", "left", to="right", section=section)
    m.load("left", force=(0, -1))
    m.load("right", force=(0, -1))
    root = brentq(lambda k: k / np.tan(k) + 6, 2, 3)
    assert fc.buckling(m).factors[0] == pytest.approx(root**2, rel=2e-4)


def test_redundant_supports_share_the_load():
    """A spring beside the column takes two thirds of the force."""
    m = column("pinned-pinned", EA=1e5)
    m.truss("spring", "ground", "column", stiffness=2e5)
    assert fc.buckling(m).factors[0] == pytest.approx(3 * PI2, rel=2e-4)


def test_deep_beam_tips_over_sideways():
    m = fc.Model()
    m.beam("beam", "ground", to=(1, 0, 0), section=fc.Section(EIy=1e6, EIz=2.0, GJ=3.0), elements=24)
    m.load("beam", force=(0, 0, -1))
    assert fc.buckling(m).factors[0] == pytest.approx(4.0126 * 6**0.5, rel=2e-3)


def test_round_column_has_double_loads():
    m = fc.Model()
    m.beam("column", "ground", to=(1, 2, 2), section=fc.Section(EIy=9.0, EIz=9.0, GJ=5.0), elements=8)
    m.load("column", force=np.array([-1, -2, -2]) / 3)
    assert fc.buckling(m, 2).factors == pytest.approx([PI2 / 4] * 2, rel=1e-5)


def test_rigid_links():
    assert fc.buckling(pendulum(0.7, 2.0, up=True, stiffness=50)).factors == pytest.approx([50 / (0.7 * 2 * 9.81)])
    assert fc.buckling(pendulum(up=True)).factors.tolist() == [0]
    assert not fc.buckling(pendulum()).factors.size
    assert not fc.buckling(column(force=-1)).factors.size
    held = fc.Model(planar=True)
    held.hinge("root", "ground")
    held.beam("column", "root", to=(1, 0), section=fc.Section(EIz=1.0), elements=8)
    held.load("column", force=(0, -1))
    assert fc.buckling(held, joints={"root": np.pi / 2}).factors[0] == pytest.approx(PI2 / 4, rel=1e-5)
    with pytest.raises(fc.SolveError, match="nothing resists the load on 'root'"):
        fc.buckling(held)


def test_warns_where_linear_theory_misleads():
    beck = column(force=0)
    beck.actuator("jet", frame="column", axis=(-1, 0), follower=True)
    with pytest.warns(fc.FlexctlWarning, match="flutter"):
        assert not fc.buckling(beck, inputs={"jet": 1}).factors.size

    arch = fc.Model(planar=True)
    arch.point("top", at=(1, 0.1))
    arch.offset("foot", "ground", to=(2, 0))
    arch.truss("left", "ground", "top", stiffness=100)
    arch.truss("right", "foot", "top", stiffness=100)
    arch.load("top", force=(0, -1))
    with pytest.warns(fc.FlexctlWarning, match="snap through"):
        fc.buckling(arch)


def test_bad_input():
    with pytest.raises(fc.ModelError, match="no load"):
        fc.buckling(column(force=0))
    with pytest.raises(fc.ModelError, match="Did you mean 'push'"):
        fc.buckling(column(), inputs={"posh": 1})
    with pytest.raises(fc.SolveError, match="unstable before"):
        fc.buckling(column(force=3), inputs={"push": 1})
