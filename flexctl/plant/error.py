"""Measures what a reduction leaves out."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.linalg import schur, solve_triangular
from scipy.optimize import minimize_scalar

from ..model.checks import Array


def continuous(poles: Array, dt: float) -> Array:
    """Poles in the s plane, whether the system is sampled or not."""
    return np.log(np.where(poles == 0, 1e-300, poles).astype(complex)) / dt if dt else poles


class Difference:
    """The system C (sI - A)^-1 B + D by which a reduced plant differs from the full one."""

    def __init__(self, A: Array, B: Array, C: Array, D: Array, dt: float, band: float) -> None:
        self._system, self._dt, self._band = (A, B, C, D), dt, band

    @cached_property
    def peak(self) -> float:
        return self._largest(np.pi / self._dt if self._dt else np.inf)

    @cached_property
    def band_peak(self) -> float:
        return self._largest(self._band)

    @cached_property
    def _triangular(self) -> tuple[Array, Array, Array]:
        A, B, C, _ = self._system
        T, U = schur(A, output="complex")
        return T, U.conj().T @ B, C @ U

    def _gain(self, omega: float) -> float:
        T, B, C = self._triangular
        s = np.exp(1j * omega * self._dt) if self._dt else 1j * omega
        shifted = -T
        np.fill_diagonal(shifted, np.where(np.diag(T) == s, 1e-16 * abs(s), s - np.diag(T)))
        return float(np.linalg.norm(C @ solve_triangular(shifted, B, check_finite=False) + self._system[3], 2))

    def _largest(self, limit: float) -> float:
        if not all(matrix.size for matrix in self._system):
            return 0.0
        poles = continuous(np.diag(self._triangular[0]), self._dt)
        poles = poles[poles.imag >= 0]
        undamped = abs(poles.real) < 1e-10 * abs(poles)
        sweep = np.geomspace(abs(poles).min() / 30, 30 * abs(poles).max(), 100)
        grid = np.concatenate([[0], sweep, poles.imag * np.where(undamped, 1 + 1e-7, 1)])
        grid = np.unique(np.minimum(grid, limit))
        gains = np.array([self._gain(omega) for omega in grid])
        for omega in poles.imag[undamped & (poles.imag <= limit)]:
            if self._gain(omega * (1 + 1e-7)) > 50 * self._gain(omega * (1 + 1e-5)):
                return np.inf
        best = max(gains.max(), np.linalg.norm(self._system[3], 2) if np.isinf(limit) else 0)
        for i in np.argsort(-gains)[:3]:
            for j in {max(i - 1, 0), min(i + 1, grid.size - 1)} - {i}:
                # Searched from the pole outwards on a log scale, since a resonance may be very narrow.
                found = minimize_scalar(
                    lambda x, a=grid[i], b=grid[j]: -self._gain(a + (b - a) * 10**x), bounds=(-6, 0)
                )
                best = max(best, -found.fun)
        return float(best)
