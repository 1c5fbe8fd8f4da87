import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.mechanisms import arm, rotating_arm
from support.plants import CASES, OMEGA, held_arm, hub_and_beam, response, second_order

import flexctl as fc


@pytest.mark.parametrize("case", CASES)
def test_modal_plant_equals_the_second_order_form(case):
    lin = CASES[case]()
    plant, expected = lin.state_space(), second_order(lin)
    assert (plant.input_labels, plant.output_labels) == (lin.inputs, lin.outputs)
    assert (abs(response(plant) - expected) <= 1e-7 * abs(expected).max(axis=0)).all()


@pytest.mark.parametrize("case", CASES)
def test_modes_solve_the_eigenproblem(case):
    lin = CASES[case]()
    modes = lin.modes(4)
    assert (np.diff(modes.omega) >= 0).all()
    for s, shape in zip(modes.poles[::2], modes.shapes.T):
        terms = [s**2 * lin.M0, s * (lin.C0 + lin.D0), lin.K0 + lin.G0]
        assert abs(sum(terms) @ shape).max() <= 1e-8 * max(1, (sum(map(abs, terms)) @ abs(shape)).max())
        assert shape.conj() @ lin.M0 @ shape == pytest.approx(1)


def test_physical_states():
    lin = held_arm()
    plant, n = lin.state_space("physical"), len(lin.coordinates)
    assert plant.state_labels[:2] == ["base", "shoulder"]
    assert plant.state_labels[n] == "base_rate"
    assert_allclose(lin.M0 @ plant.A[n:, :n], -lin.K0 - lin.G0, atol=1e-4)
    solved = [plant.C @ np.linalg.solve(1j * w * np.eye(2 * n) - plant.A, plant.B) + plant.D for w in OMEGA]
    assert_allclose(solved, second_order(lin), rtol=1e-5, atol=1e-12)
    # In these states python-control's rounding goes with the largest entry, which is why they are not the default.
    for ours, known in zip(response(plant), second_order(lin)):
        assert_allclose(ours, known, rtol=1e-5, atol=1e-8 * abs(known).max())


@pytest.mark.parametrize("elements", [4, 100])
def test_rigid_poles_are_exactly_zero(elements):
    lin = fc.linearize(hub_and_beam(elements))
    for plant in (lin.state_space(), fc.reduce(lin, 8)):
        assert np.count_nonzero(plant.poles() == 0) == 2
    assert lin.modes().omega[0] == 0


def test_rigid_poles_of_a_spinning_hub_and_of_a_free_beam():
    m = rotating_arm()
    assert fc.linearize(m, fc.equilibrium(m, rates={"hub": 4})).modes().omega[0] == 0
    m = fc.Model()
    m.free("craft")
    m.beam("boom", "craft", to=(1, 2, 3), section=fc.Section.circle(fc.Material(7e10, 2700), 0.02))
    assert np.count_nonzero(fc.linearize(m).modes().omega == 0) == 6


def test_a_fine_mesh_matches_the_continuous_beam():
    omega, EI, hub = np.array([3.0, 40.0, 200.0]), 4, 0.05
    k = (omega**2 / EI) ** 0.25
    stiffness = EI * k * (np.cos(k) * np.sinh(k) - np.sin(k) * np.cosh(k)) / (1 + np.cos(k) * np.cosh(k))
    plant = fc.linearize(hub_and_beam(100, damping=0)).state_space()
    assert_allclose(response(plant, omega)[:, 0, 0], 1 / (stiffness - hub * omega**2), rtol=1e-5)


@pytest.mark.parametrize("case", ["arm", "shaft", "massless, damped", "lumped"])
def test_reduction_keeps_the_slow_poles_and_the_low_frequencies(case):
    lin = CASES[case]()
    full, plant = lin.state_space(), fc.reduce(lin, order=8)
    assert plant.nstates == 8
    assert (plant.input_labels, plant.output_labels) == (lin.inputs, lin.outputs)
    assert_allclose(np.sort(abs(plant.poles())), np.sort(abs(full.poles()))[:8], rtol=1e-7, atol=1e-9)
    low = np.array([0.01])
    assert abs(response(plant, low) - response(full, low)).max() < 1e-3 * plant.band_error


def test_the_error_figure_is_the_h_infinity_norm():
    lin = held_arm()
    full, plant = lin.state_space(), fc.reduce(lin, 10)
    omega = np.geomspace(1, 1e6, 20000)
    gains = np.linalg.norm(response(full, omega) - response(plant, omega), 2, axis=(1, 2))
    assert gains.max() <= plant.error <= 1.001 * gains.max()
    assert plant.band_error == pytest.approx(gains[omega < abs(plant.poles()).max()].max(), rel=0.01)
    assert fc.reduce(fc.linearize(hub_and_beam(damping=0)), 4).error == np.inf


def test_the_map_to_physical_motion():
    lin = fc.linearize(hub_and_beam())
    plant = fc.reduce(lin, 6)
    assert_allclose(lin.DF("link")[1] @ plant.to_physical, plant.C[1], atol=1e-12)


@pytest.mark.parametrize("dt", [0, 0.01])
def test_any_state_space_reduces(dt):
    slow, fast = ct.tf([1], [1, -0.2, 4]), ct.tf([900], [1, 3, 2500])
    parts = [ct.ss(part) if not dt else ct.c2d(ct.ss(part), dt) for part in (slow, fast)]
    plant = fc.reduce(parts[0] + parts[1], 2)
    assert plant.dt == dt
    assert plant(0.3j) == pytest.approx(parts[0](0.3j) + 0.36)


def test_orders_that_cannot_be_had():
    m = arm()
    lin = fc.linearize(m, fc.equilibrium(m, joints={"shoulder": 1.0, "elbow": -0.8}))
    for order, message in ((1, "unstable poles alone take 2"), (7, "Ask for 6 or 8"), (99, "only 30 states")):
        with pytest.raises(fc.DesignError, match=message):
            fc.reduce(lin, order)


def test_a_rate_that_would_jump_is_refused():
    m = hub_and_beam(damping=0, hub=0, mass="lumped")
    m.sensor("speed", joint="hub", derivative=1)
    with pytest.raises(fc.ModelError, match=r"'speed'.*'torque'.*no inertia"):
        fc.linearize(m).state_space()
