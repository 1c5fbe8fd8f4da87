"""Which poles are rigid, marginal and unstable, in any states and any unit of time."""

import numpy as np
import pytest
from scipy.linalg import block_diag, expm

from flexctl.numerics.poles import Spectrum, exactly_rigid

FREE = [[0.0, 1.0], [0.0, 0.0]]


def mode(omega, zeta):
    return omega * np.array([[0, 1], [-1, -2 * zeta]])


def mixed(A, seed, decades=0):
    """In random states, whose units span so many decades."""
    rng = np.random.default_rng(seed)
    Q, units = np.linalg.qr(rng.standard_normal(A.shape))[0], 10 ** (decades * rng.uniform(-0.5, 0.5, len(A)))
    return units[:, None] * (Q @ A @ Q.T) / units


def response(part, s):
    return part.C @ np.linalg.solve(s * np.eye(len(part.A)) - part.A, part.B)


@pytest.mark.parametrize("sampled", [False, True])
@pytest.mark.parametrize("rate", [1e-6, 1, 1e7])
def test_verdicts_hold_in_any_states_and_at_any_rate(rate, sampled):
    A, dt = rate * block_diag(FREE, mode(2, 0), mode(3, 1e-8), mode(5, -1e-8), -7), 0.1 / rate * sampled
    for seed in range(10):
        spectrum = Spectrum(mixed(expm(A * dt) if sampled else A, seed, 12), dt=dt)
        size = abs(spectrum.cleaned) / rate
        assert size[spectrum.rigid].tolist() == [0, 0]
        assert np.sort(size[spectrum.marginal]) == pytest.approx([0, 0, 2, 2])
        assert size[spectrum.unstable] == pytest.approx([5, 5])
        assert np.sort(size[spectrum.stable]) == pytest.approx([3, 3, 7])
        assert np.sort(size[spectrum.barely_damped]) == pytest.approx([0, 0, 2, 2, 3, 3])
        assert spectrum.fastest_growth.real == pytest.approx(5e-8 * rate, rel=1e-4)


@pytest.mark.parametrize("length", [2, 3, 4])
def test_chain_of_integrators_is_rigid_though_rounding_splits_it(length):
    for seed in range(10):
        poles = Spectrum(mixed(block_diag(np.eye(length, k=1), mode(2, 0.1)), seed)).cleaned
        assert np.sort(abs(poles)) == pytest.approx([0] * length + [2, 2], abs=0, rel=1e-12)


def test_double_undamped_pole_is_marginal():
    A = np.kron(np.eye(2), mode(3, 0)) + np.eye(4, k=2)
    assert all(Spectrum(mixed(A, seed)).marginal.all() for seed in range(10))


@pytest.mark.parametrize("growth", [1e-4, -1e-4])
def test_slow_pole_keeps_its_sign_beside_a_very_fast_one(growth):
    A = np.array([[growth - 1, 1], [1e13, -1e13]])
    assert np.sort(Spectrum(A).cleaned.real) == pytest.approx([-1e13, growth], rel=1e-9)


def test_split_parts_add_up_to_the_system():
    rng = np.random.default_rng(3)
    A = mixed(block_diag(FREE, mode(2, 0.1), 0.5, -4) + np.eye(6, k=2), 0)
    B, C = rng.standard_normal((6, 2)), rng.standard_normal((3, 6))
    spectrum = Spectrum(A, B, C)
    stable, rest = spectrum.split(spectrum.stable)
    assert np.sort(abs(np.linalg.eigvals(stable.A))) == pytest.approx([2, 2, 4])
    assert response(stable, 1j) + response(rest, 1j) == pytest.approx(C @ np.linalg.solve(1j * np.eye(6) - A, B))
    assert stable.right @ stable.left + rest.right @ rest.left == pytest.approx(np.eye(6), abs=1e-12)
    rigid = spectrum.split(spectrum.rigid)[0]
    snapped = exactly_rigid(rigid, 0.0)
    assert not (snapped.A @ snapped.A).any()
    assert response(snapped, 0.1j) == pytest.approx(response(rigid, 0.1j), rel=1e-10)


def test_strength_is_the_residue():
    """1 / ((s + 1) (s + 3)) + 5 / (s + 10), and a mode that is not seen."""
    A = block_diag([[0, 1], [-3, -4]], -10, mode(20, 0.1))
    spectrum = Spectrum(A, np.array([[0.0], [1], [5], [0], [1]]), np.array([[1.0, 0, 1, 0, 0]]))
    assert spectrum.strength[np.argsort(abs(spectrum.poles))] == pytest.approx([0.5, 0.5, 5, 0, 0])


def test_sampled_delay_is_stable_and_not_listed():
    spectrum = Spectrum(block_diag(np.eye(3, k=1), np.exp(-0.2)), dt=0.1)
    assert spectrum.stable.all()
    assert spectrum.listed == pytest.approx([-2])
