"""Large models, users' own matrices and measured damping, against the dense path and closed forms."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from support.mechanisms import four_bar, l_frame, slider_crank
from support.plants import CASES, OMEGA, hub_and_beam, response, second_order

import flexctl as fc


def direct(lin, omega=OMEGA):
    return np.moveaxis(lin.frequency_response(omega).frdata, -1, 0)


def moving_loop(elements=3):
    """Loops, a damper that is no coordinate, and a point that accelerates."""
    m = slider_crank(fc.Section(EA=1e6, EIz=50, mass_per_length=0.5, damping=1e-3), elements)
    m.truss("damper", "ground", "wrist", stiffness=30, damping=2)
    m.sensor("shake", frame="rod", axis=(1, 0), derivative=2)
    m.actuator("push", joint="piston")
    return fc.linearize(m, fc.nominal(m, rates={"crank": 3}, accelerations={"crank": 5}))


def satellite(elements=12):
    """Four equal round booms on a free body."""
    m = fc.Model()
    m.free("craft")
    m.body("craft", mass=500, inertia=(300, 300, 300))
    section = fc.Section(EIy=200, EIz=200, GJ=150, mass_per_length=0.5, damping=1e-4)
    for i, to in enumerate([(3, 0, 0), (0, 3, 0), (-3, 0, 0), (0, -3, 0)]):
        m.beam(f"boom{i}", "craft", to=to, section=section, elements=elements)
    m.actuator("wheel", frame="craft", axis=(0, 0, 1), kind="moment")
    m.sensor("tip", frame="boom0", axis=(0, 1, 0))
    return fc.linearize(m)


def rotor(elements=40):
    m = fc.Model()
    m.hinge("hub", "ground", axis=(1, 0, 0))
    section = fc.Section(EIy=1.2, EIz=0.8, GJ=np.inf, mass_per_length=1, damping=1e-3)
    m.beam("shaft", "hub", to=(1, 0, 0), section=section, elements=elements)
    m.body("shaft", mass=0.2, inertia=(0.02, 0.01, 0.01))
    m.actuator("push", frame="shaft", axis=(0, 1, 0), follower=True)
    m.sensor("tip", frame="shaft", axis=(0, 0, 1), relative_to="hub")
    return fc.linearize(m, fc.equilibrium(m, rates={"hub": 5}), lock="hub")


def spinning_rod(elements=70):
    """Its spin between two ball joints has no mass, damping or stiffness."""
    m = fc.Model()
    m.ball("near", "ground")
    m.beam(
        "rod", "near", to=(1, 0, 0), section=fc.Section(EIy=1, EIz=2, GJ=np.inf, mass_per_length=1), elements=elements
    )
    m.offset("support", "ground", to=(1, 0, 0))
    m.slider("float", "support", axis=(1, 0, 0))
    m.ball("far", "float", child="rod")
    m.actuator("bend", joint="near_rz")
    m.sensor("slope", joint="far_rz")
    return fc.linearize(m).damped(0.01)


def with_a_damper(elements=130):
    m = hub_and_beam(elements, damping=0)
    m.offset("anchor", "ground", to=(1, 1))
    m.truss("damper", "anchor", "link", stiffness=0, damping=3)
    return fc.linearize(m)


def frame():
    m = l_frame(22)[0]
    return fc.linearize(m, fc.equilibrium(m, joints={"root": 0})).damped(rayleigh=(0.1, 1e-5))


LARGE = {
    "loop": lambda: moving_loop(90),
    "satellite": lambda: satellite(14),
    "rotor": lambda: rotor(65),
    "idle": spinning_rod,
    "damper": with_a_damper,
    "frame": frame,
    "lumped": lambda: fc.linearize(hub_and_beam(130, hub=0, mass="lumped")),
}


@pytest.mark.parametrize("case", [*CASES, "loop"])
def test_the_sparse_response_is_that_of_the_dense_matrices(case):
    lin = moving_loop() if case == "loop" else CASES[case]()
    expected = second_order(lin)
    assert (abs(direct(lin) - expected) <= 1e-9 * abs(expected).max(axis=0)).all()
    assert lin.frequency_response(OMEGA).output_labels == lin.outputs


@pytest.mark.parametrize("case", LARGE)
def test_a_large_model_gives_what_the_dense_path_gives(case):
    lin = LARGE[case]()
    modes, plant = lin.modes(9), fc.reduce(lin, bandwidth=150)
    assert not {"_T", "M0", "_modal"} & set(vars(lin)) and plant.full.nstates < len(lin.coordinates)
    every, full = lin.modes(), lin.state_space()
    full._fingerprint = ()  # or reduce would go back to the equations
    assert_allclose(modes.omega, every.omega[:9], rtol=1e-6)
    assert_allclose(modes.damping, every.damping[:9], rtol=1e-5, atol=1e-7)
    assert_allclose(np.diag(modes.shapes.conj().T @ lin.M0 @ modes.shapes), 1, rtol=1e-6)
    same = fc.reduce(full, bandwidth=150)
    expected = response(same, OMEGA[:4])
    assert (abs(response(plant, OMEGA[:4]) - expected) <= 1e-5 * abs(expected).max(axis=0)).all()
    assert plant.band_error == pytest.approx(same.band_error, rel=0.01)


def nodal_beam(elements, EI=4.0, hub=0.05):
    """The textbook matrices of `hub_and_beam`, in deflections and slopes."""
    h = 1 / elements
    lever = np.outer(*[[1, h, 1, h]] * 2)
    k = EI / h**3 * lever * [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
    m = h / 420 * lever * [[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]
    at = 2 * np.arange(elements)[:, None] + np.arange(4)
    places = np.repeat(at, 4, axis=1).ravel(), np.tile(at, 4).ravel()
    M, K = (sparse.csr_array((np.tile(A.ravel(), elements), places))[1:, 1:] for A in (m, k))
    M[0, 0] += hub
    unit = sparse.eye_array(2 * elements + 1, format="csr")
    return M, K, unit[:, [0]], unit[[0, -2]]


@pytest.mark.parametrize(("elements", "rtol"), [(10, 1e-8), (100, 1e-6), (300, 1e-4)])
def test_users_matrices_enter_the_same_pipeline(elements, rtol):
    M, K, B, Y = nodal_beam(elements)
    own = fc.SecondOrder(M, 1e-4 * K, K, B, Y, inputs="torque", outputs=["angle", "tip"])
    lin = fc.linearize(hub_and_beam(elements))
    assert_allclose(own.modes(5).poles, lin.modes(5).poles, rtol=rtol)
    assert_allclose(direct(own, OMEGA[1:]), direct(lin, OMEGA[1:]), rtol=10 * rtol)
    for method in ("modal", "balanced", "second-order"):
        plant, expected = (fc.reduce(model, 10, method) for model in (own, lin))
        assert np.count_nonzero(plant.poles() == 0) == 2 and plant.output_labels == ["angle", "tip"]
        assert_allclose(response(plant), response(expected), rtol=10 * rtol)
        assert plant.error == pytest.approx(expected.error, rel=1e-3)
    assert_allclose(pickle.loads(pickle.dumps(own.damped(0.02))).modes(3).damping, [0, 0.02, 0.02])


def test_a_stiffness_with_few_digits_needs_its_rigid_count():
    M, K, B, Y = nodal_beam(7, EI=np.pi)
    K.data = np.array([float(f"{value:.7g}") for value in K.data])
    assert fc.SecondOrder(M, None, K).modes(1).omega[0] > 0
    modes = fc.SecondOrder(M, 1e-4 * K, K, B, Y, rigid=1).modes(2)
    assert not modes.poles[:2].any()
    assert modes.omega[1] == pytest.approx(fc.linearize(hub_and_beam(7)).modes().omega[1] * np.pi**0.5 / 2, rel=1e-3)


@pytest.mark.parametrize("case", CASES)
def test_a_mechanisms_own_matrices(case):
    lin = CASES[case]()
    own = fc.SecondOrder(lin.M0, lin.C0 + lin.D0, lin.K0 + lin.G0, lin.B0, lin.Yq, lin.Yv, lin.Ya)
    expected = second_order(lin)
    for found in (response(own.state_space()), direct(own)):
        assert (abs(found - expected) <= 1e-6 * abs(expected).max(axis=0)).all()


@pytest.mark.parametrize("elements", [6, 200])
def test_measured_damping(elements):
    lin = fc.linearize(hub_and_beam(elements))
    omega = lin.modes(5).omega[1:]
    assert_allclose(lin.damped(0.02).modes(5).damping, [0, 0.02, 0.02, 0.02, 0.02])
    assert_allclose(lin.damped(0.5).damped([0.03, 0.01]).modes(5).damping, [0, 0.03, 0.01, 0.01, 0.01])
    rayleigh = lin.damped(rayleigh=(0.3, 2e-4))
    assert_allclose(rayleigh.modes(5).damping[1:], 0.15 / omega + 1e-4 * omega)
    assert_allclose(lin.modes(5).damping[1:], 5e-5 * omega)
    if elements < 10:
        assert_allclose(rayleigh.D0, 0.3 * lin.M0 + 2e-4 * lin.K0, atol=1e-10)
    assert_allclose(direct(lin.damped(rayleigh=(0, 1e-4))), direct(lin), rtol=1e-6)


@pytest.mark.parametrize("case", CASES)
def test_measured_damping_as_a_matrix(case):
    for lin in (CASES[case]().damped(0.02), CASES[case]().damped(rayleigh=(0.1, 1e-3))):
        expected = second_order(lin)
        assert (abs(direct(lin) - expected) <= 1e-6 * abs(expected).max(axis=0)).all()


def test_bad_input():
    lin, eye = fc.linearize(hub_and_beam(2)), np.eye(2)
    for call, message in (
        (lambda: lin.damped(), "either a ratio"),
        (lambda: lin.damped(-0.1), "negative"),
        (lambda: lin.damped([0.1] * 9), "9 ratios for 4 flexible modes"),
        (lambda: lin.damped(rayleigh=1), "alpha, beta"),
        (lambda: lin.frequency_response([0, 1]), "pole at 0"),
        (lambda: lin.zeros(), "as many of each"),
        (lambda: fc.linearize(four_bar()[0]).frequency_response(1), "no actuator"),
        (lambda: fc.SecondOrder([[1, 1], [0, 2]], None, eye), "one triangle"),
        (lambda: fc.SecondOrder([[1, 2], [2, 1]], None, eye), "negative mass"),
        (lambda: fc.SecondOrder(eye, None, np.eye(3)), "size 2"),
        (lambda: fc.SecondOrder(eye, None, sparse.diags_array([1, np.nan])), "NaN"),
        (lambda: fc.SecondOrder(eye, None, eye, [1, 2, 3]), "2 rows"),
        (lambda: fc.SecondOrder(eye, None, eye, eye, inputs=["a", "a"]), "different names"),
        (lambda: fc.SecondOrder(eye, None, eye, [1, 0], inputs="a.b"), "no dot"),
    ):
        with pytest.raises(fc.FlexctlError, match=message):
            call()


@pytest.mark.parametrize("elements", [4, 130])
@pytest.mark.parametrize("cause", [{"rate": 1e-7}, {"rate": 1e-4}, {"stiffness": 1e-16}])
def test_a_motion_that_is_all_but_rigid_spoils_no_other(cause, elements):
    def modes(rate=0.0, stiffness=0.0):
        m = fc.Model(planar=True)
        m.hinge("shoulder", "ground", stiffness=stiffness)
        m.offset("upper", "shoulder", to=(1, 0))
        m.body("upper", mass=1)
        m.hinge("elbow", "upper")
        m.beam("fore", "elbow", to=(2, 0), section=fc.Section(EIz=150, mass_per_length=0.5), elements=elements)
        return fc.linearize(m, fc.nominal(m, {"elbow": 1}, {"shoulder": rate})).modes(8).omega

    assert_allclose(modes(**cause), modes(), rtol=1e-8, atol=1e-3)


def test_a_large_model_with_one_mass():
    m = fc.Model(planar=True)
    m.beam("leaf", "ground", to=(1, 0), section=fc.Section(EIz=2), elements=200)
    m.body("leaf", mass=1.5)
    m.actuator("moment", frame="leaf", kind="moment")
    m.sensor("slope", frame="leaf", kind="angle")
    lin = fc.linearize(m)
    assert_allclose(lin.modes(3).omega, [2])
    assert_allclose(fc.reduce(lin, 2)(1j), 0.125 + 0.375 / (1 - 1 / 4))
