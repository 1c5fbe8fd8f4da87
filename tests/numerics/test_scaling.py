"""Scales of states and of time."""

import numpy as np
import pytest
from scipy.linalg import block_diag, schur

from flexctl.numerics.scaling import components, schur_values, slowest, state_scale, time_scales


def test_schur_values_follow_the_diagonal():
    T = block_diag(-3.0, [[-1, 8], [-0.5, -1]], 2.0)
    assert schur_values(T) == pytest.approx([-3, -1 + 2j, -1 - 2j, 2])
    assert schur_values(schur(np.array([[0, 1e200], [-1e200, 0]]))[0]) == pytest.approx([1e200j, -1e200j])


def test_coupling_one_way_joins_states():
    A = np.zeros((4, 4))
    A[0, 2] = A[3, 2] = 1e-300
    assert [group.tolist() for group in components(A)] == [[0, 2, 3], [1]]


def test_slowest_speed_is_neither_rest_nor_rounding():
    assert slowest(np.array([0, 1e-17, 2, 3, 50, 1e9])) == 2
    assert slowest(np.zeros(3)) == 0


def test_state_scale_undoes_a_change_of_units():
    A, units = block_diag([[0, 2], [-2, -0.1]], [[0, 9], [-9, -0.1]]), np.array([1e-6, 1e3, 1e8, 1e4])
    B, C = np.array([[0.0], [1], [0], [1]]), np.array([[1.0, 0, 1, 0]])
    ratio = state_scale(A * units[:, None] / units, B * units[:, None], C / units) / units
    assert ratio.max() / ratio.min() < 8


@pytest.mark.parametrize("fast", [1e8, 1e12, 1e16])
def test_slow_oscillator_beside_a_fast_lag(fast):
    """x'' + 0.2 x' + 4 z = 0, where z follows x with a lag that takes 4 / fast from the damping."""
    A = np.array([[0, 1, 0], [0, -0.2, -4], [fast, 0, -fast]])
    slow, quick = time_scales(A)
    assert np.poly(schur_values(slow.T)).real == pytest.approx([1, 0.2 - 4 / fast, 4], rel=1e-13)
    assert quick.A.item() == pytest.approx(-fast, rel=1e-13)
    left, right = np.vstack([slow.left, quick.left]), np.hstack([slow.right, quick.right])
    assert right @ left == pytest.approx(np.eye(3), abs=1e-13)


def test_three_time_scales_come_slowest_first():
    A = np.diag([-1e16, -1.0, -1e8]) + np.diag([1.0, 1.0], 1) + np.diag([1.0, 1.0], -1)
    assert [block.A.item() for block in time_scales(A)] == pytest.approx([-1 + 1e-8, -1e8, -1e16], rel=1e-14)


def test_like_poles_and_an_integrator_stay_one_block():
    (block,) = time_scales(np.array([[0.0, 1, 0], [0, -1, 1], [0, 0, -1e3]]))
    assert np.sort(schur_values(block.T).real) == pytest.approx([-1e3, -1, 0])
