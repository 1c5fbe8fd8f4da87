"""Uncontrollable and unobservable states (Kalman's decomposition), mode by mode.

The rank of the controllability matrix is lost in rounding. Each group of equal poles is judged by itself
instead, in scaled states, against what the same signal has of the other modes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .linalg import Array, peak
from .poles import Spectrum, Summand, exactly_rigid, side_by_side
from .scaling import slowest
from .subspaces import complement, null_space
from .tolerances import EPS, HIDDEN


def unobservable(spectrum: Spectrum, poles: Array, offsets_only: bool = False) -> Array:
    """The states among some equal `poles` that C does not see, as columns that are orthonormal when scaled.

    With `offsets_only`, just those that also stay where they are: an angle, but not a speed that makes it grow.
    """
    if not poles.any():
        return np.zeros((poles.size, 0))
    part = spectrum.split(poles | poles[spectrum.partner])[0]
    Q, R = np.linalg.qr(part.right / spectrum.scale[:, None])
    A, C = (np.linalg.solve(R.T, X.T).T for X in (R @ part.A, part.C))
    A -= bool(spectrum.dt) * np.eye(len(A))
    noise = HIDDEN * peak(A) + 100 * spectrum.rounding[poles].max()
    X = null_space(C / _thresholds(spectrum, peak(A))[:, None], 1.0)
    if offsets_only:
        X = X @ null_space(A @ X, noise)
    while (staying := null_space(A @ X - X @ (X.T @ A @ X), noise)).shape[1] < X.shape[1]:
        X = X @ staying
    return spectrum.scale[:, None] * Q @ X


def hidden_integrators(A: Array, C: Array, dt: float, scale: Array, offsets_only: bool = False) -> Array:
    """`unobservable` for the poles at zero. For those that B does not move, give A.T, B.T and 1 / scale."""
    spectrum = Spectrum(A, None, C, dt, scale=scale)
    return unobservable(spectrum, spectrum.rigid, offsets_only)


class Subspace(NamedTuple):
    """Some of a system's states: x = right @ a, and a = left @ x."""

    right: Array
    left: Array

    @classmethod
    def of(cls, columns: Array, scale: Array) -> Subspace:
        return cls._orthonormal(np.linalg.qr(columns / scale[:, None])[0], scale)

    @classmethod
    def beside(cls, columns: Array, scale: Array) -> Subspace:
        """All states but these. If these act on no other, or no other acts on them, the rest is a system."""
        return cls._orthonormal(complement(columns / scale[:, None]), scale)

    @classmethod
    def _orthonormal(cls, Q: Array, scale: Array) -> Subspace:
        Q = np.where(abs(Q) > 4 * EPS, Q, 0.0)
        return cls(scale[:, None] * Q, Q.T / scale)

    def within(self, outer: Subspace) -> Subspace:
        return Subspace(outer.right @ self.right, self.left @ outer.left)

    def project(self, A: Array, B: Array, C: Array) -> Summand:
        return Summand(_product(self.left, A, self.right), _product(self.left, B), _product(C, self.right), *self)


def _product(*factors: Array) -> Array:
    """Without what cancels to rounding, which would pass for a slow pole or a weak signal."""
    product, terms = np.linalg.multi_dot(factors), np.linalg.multi_dot([abs(X) for X in factors])
    return np.where(abs(product) > 20 * EPS * terms, product, 0.0)


def uncontrollable_integrators(A: Array, B: Array, dt: float, scale: Array) -> Subspace:
    """The states at zero frequency that B does not move: `left` gives them, and they keep their course."""
    return Subspace.of(scale[:, None] ** 2 * hidden_integrators(A.T, B.T, dt, 1 / scale), scale)


def minimal(spectrum: Spectrum, oscillations: bool = True) -> Summand:
    """The system without the states that its signals do not move or see; or else only without such integrators."""
    A, B, C, _, _ = whole = spectrum.whole
    dual = Spectrum(spectrum.matrix.T, None, (whole.right @ B).T, spectrum.dt, scale=1 / spectrum.scale)
    kept, parts = ~spectrum.rigid, []
    if spectrum.rigid.any():
        hidden = Subspace.of(unobservable(spectrum, spectrum.rigid), spectrum.scale)
        rigid = spectrum.split(spectrum.rigid)[0]
        # What is moved, less what of that is not seen.
        moved = Subspace.of(rigid.right @ complement(rigid.right.T @ unobservable(dual, dual.rigid)), spectrum.scale)
        outside = moved.right - hidden.right @ (hidden.left @ moved.right)
        shown = _range((outside / spectrum.scale[:, None]).T / HIDDEN**0.75)
        V, W = rigid.left @ moved.right @ shown, shown.T @ moved.left @ rigid.right
        parts.append(exactly_rigid(Subspace(V, W).project(*rigid[:3]).within(rigid), spectrum.dt))
    simple = kept & (spectrum.condition < 1e6) & (spectrum.values.imag >= 0) & oscillations
    right, left = whole.right @ spectrum.vectors[0], spectrum.vectors[1] @ whole.left
    seen, reached = C @ spectrum.vectors[0], spectrum.vectors[1] @ B
    for i in np.flatnonzero(simple):
        value = spectrum.values[i]
        same = simple & kept & (spectrum.twins(np.array([i])) if value.imag else np.arange(len(A)) == i)
        if not same[i] or same.argmax() < i:
            continue
        rate = abs(value - bool(spectrum.dt))
        Q, R = np.linalg.qr(right[:, same] / spectrum.scale[:, None])
        dual_rows = R @ left[same]
        reach = R @ reached[same] / _thresholds(dual, rate) / peak(dual_rows * spectrum.scale)
        T = _range(reach)
        T = T @ _range((seen[:, same] @ np.linalg.solve(R, T) / _thresholds(spectrum, rate)[:, None]).conj().T)
        if T.shape[1] < same.sum():
            kept &= ~(same | same[spectrum.partner])
            X, Y = spectrum.scale[:, None] * Q @ T, T.conj().T @ dual_rows
            V, W = np.hstack([X.real, -X.imag]) * 2**0.5, np.vstack([Y.real, Y.imag]) * 2**0.5
            block = np.kron([[value.real, -value.imag], [value.imag, value.real]], np.eye(T.shape[1]))
            parts.append(Summand(block, W @ whole.right @ B, C @ whole.left @ V, V, W))
    return side_by_side(*parts, spectrum.split(kept)[0])


class MinimalSpectrum(Spectrum):
    """That of the `minimal` part of a system. Its poles keep the modes to which they belong in the whole."""

    def __init__(self, whole: Spectrum) -> None:
        self.part = minimal(whole)
        super().__init__(*self.part[:3], whole.dt)
        nearest = abs(self.cleaned[:, None] - whole.cleaned).argmin(axis=1)
        self.frequency = whole.frequency[nearest]
        self.essential = whole.essential[nearest]
        self.modes = [np.flatnonzero(whole.twins(mode)[nearest]) for mode in whole.modes]


def _range(A: Array) -> Array:
    U, values, _ = np.linalg.svd(A, full_matrices=False)
    return U[:, values > 1]


def _thresholds(spectrum: Spectrum, rate: float) -> Array:
    """For each output, what counts as nothing of a mode at this `rate`. Faster states weigh less in that."""
    C, speed = spectrum.scaled_outputs, spectrum.speeds
    weight = 1 / np.maximum(speed / (max(rate, slowest(speed)) or 1), 1)
    return HIDDEN * np.linalg.norm(C * weight, axis=1) + 50 * EPS * np.linalg.norm(C, axis=1) + 1e-300
