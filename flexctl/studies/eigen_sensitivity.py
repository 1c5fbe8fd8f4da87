"""How frequencies and damping ratios change with the matrices, also where they are repeated."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eig, lu_factor, lu_solve
from scipy.optimize import linear_sum_assignment

from ..analysis.linearization.equations import Equations
from ..analysis.modal.basis import modal_basis
from ..analysis.modal.first_order import FirstOrder
from ..analysis.modal.modes import modes_of
from ..display import Table, Tabular
from ..errors import warn
from ..numerics.linalg import Array, peak

# Poles this close, relative to their size, are one repeated pole.
_SAME = 1e-8


@dataclass(frozen=True, eq=False, repr=False)
class ModeSensitivity(Tabular):
    """The derivatives of each mode's `omega` and `damping`, in the order of `Modes`.

    A repeated frequency splits as the parameter grows: its derivatives are those of the branches,
    the lowest first. A rigid-body motion has 0, or inf if the parameter gives it a stiffness.
    """

    omega: Array
    damping: Array

    @property
    def hz(self) -> Array:
        """The derivatives of the frequencies in Hz."""
        return self.omega / (2 * np.pi)

    def _tables(self) -> list[Table]:
        rows = [(i, *row) for i, row in enumerate(zip(self.omega, self.hz, self.damping), 1)]
        return [Table("Derivatives of the modes", ("mode", "rad/s", "Hz", "damping"), rows)]

    def __repr__(self) -> str:
        return str(self)


class _Pencil:
    """Q(p) = p^2 M + p C + K and its derivative, in the modal basis, where both are well scaled."""

    def __init__(self, eq: Equations, rates: tuple[Array, ...]) -> None:
        self.basis = basis = modal_basis(eq)
        self._matrices = np.pad(basis.M, (0, len(basis.K) - len(basis.M))), basis.C, basis.K
        self.rates = [basis.W.T @ A @ basis.W for A in rates]

    def at(self, p: complex) -> tuple[Array, Array, Array, Array]:
        """Q, its derivatives in p and in the parameter, and the scale of rows and columns that they share."""
        (M, C, K), (dM, dC, dK) = self._matrices, self.rates
        scale = np.sqrt(sum(abs(p) ** k * abs(np.diag(A)) for k, A in enumerate((K, C, M))))
        outer = np.outer(scale, scale)
        return (p**2 * M + p * C + K) / outer, (2 * p * M + C) / outer, (p**2 * dM + p * dC + dK) / outer, scale

    def branches(self, p: complex, shapes: Array) -> tuple[Array, Array]:
        """The derivatives of a pole that has about these shapes, and the shapes that go with each."""
        Q, slope, rate, scale = self.at(p)
        factors = lu_factor(Q + 1e-14 * slope * p + 1e-16 * np.eye(len(Q)))
        X = Y = np.linalg.qr(scale[:, None] * shapes)[0]
        for _ in range(3):
            X, Y = np.linalg.qr(lu_solve(factors, X))[0], np.linalg.qr(lu_solve(factors, Y, trans=2))[0]
        slope = Y.conj().T @ slope @ X
        if np.linalg.svd(slope, compute_uv=False)[-1] * abs(p) < 1e-6 or peak(Q @ X) > 1e-6:
            return np.full(len(slope), np.nan), shapes
        values, vectors = eig(-np.linalg.solve(slope, Y.conj().T @ rate @ X))
        shapes = (X @ vectors / scale[:, None])[: len(self.basis.M)]
        return values, shapes / np.linalg.norm(shapes, axis=0)

    def encircled(self, center: float, radius: float) -> tuple[float, float]:
        """The sums of dp and of dp / p over the poles in a circle. They stay finite where two poles meet."""
        steps = radius * np.exp(2j * np.pi * (np.arange(48) + 0.5) / 48)
        terms = np.array([-np.trace(np.linalg.solve(*self.at(center + z)[:3:2])) * z for z in steps])
        return terms.mean().real, (terms / (center + steps)).mean().real


def mode_derivatives(eq: Equations, dM: Array, dC: Array, dK: Array, count: int | None) -> ModeSensitivity:
    pencil = _Pencil(eq, (dM, dC, dK))
    basis = pencil.basis
    form = FirstOrder(eq, basis, modal=True)
    modes = modes_of(form, eq.coordinates, None)
    size = eq._size[:, None]
    shapes = np.linalg.lstsq(basis.W / size, modes.shapes / size, rcond=1e-15)[0].astype(complex)
    pairs = modes.poles.reshape(-1, 2)
    places = modes_of(form, eq.coordinates, count, steady=eq._is_steady)._numbers - 1
    every = np.linalg.eigvals(form.A) if len(form.A) > pairs.size else modes.poles
    omega, damping, done = np.zeros(len(modes)), np.zeros(len(modes)), modes.omega == 0

    rigid = np.flatnonzero(basis.neutral[: form.pairs])
    stiffening = np.linalg.svd(pencil.rates[2][np.ix_(rigid, rigid)], compute_uv=False) if rigid.size else np.zeros(0)
    noise = 1e-10 * peak(dK * size * size.T) * peak(basis.W[:, rigid] / size) ** 2
    omega[np.flatnonzero(done)[::-1][: np.count_nonzero(stiffening > noise)]] = np.inf

    for i in places:
        if done[i]:
            continue
        p, q = pairs[i]
        group = np.flatnonzero((abs(pairs - pairs[i]) <= _SAME * abs(pairs[i])).all(axis=1))
        done[group] = True
        # `total` is the derivative of p + q, and `relative` that of log(p q).
        center = (p + q).real / 2
        clear = np.sort(np.append(abs(every - center), abs(center)))[2]
        if group.size == 1 and abs(p - q) < 1e-2 * clear:
            total, relative = np.array(pencil.encircled(center, clear / 2))[:, None]
        elif p.imag:
            dp = pencil.branches(p, shapes[:, group])[0]
            total, relative = 2 * dp.real, 2 * (dp / p).real
        else:
            (dp, first), (dq, second) = (pencil.branches(pole, shapes[:, group]) for pole in (p, q))
            dq = dq[linear_sum_assignment(-abs(first[: form.pairs].conj().T @ second[: form.pairs]))[1]]
            total, relative = (dp + dq).real, (dp / p + dq / q).real
            # The slow poles of overdamped modes crowd together, until they cannot be told apart.
            if np.count_nonzero(abs(every - p) < 1e-10 * abs(p)) > group.size:
                total, relative = np.nan * total, np.nan * relative
        order = np.argsort(relative, kind="stable")
        omega[group] = modes.omega[i] * relative[order] / 2
        if p.imag or p.real < 0:
            damping[group] = (-total / modes.omega[i] - modes.damping[i] * relative)[order] / 2
    if (lost := np.flatnonzero(np.isnan(omega[places]))).size:
        warn(
            f"sensitivity: {lost.size} modes, from number {lost[0] + 1} on, have NaN: their poles merge with others, "
            "as at the onset of flutter or in heavily overdamped modes. Ask for fewer modes, or move the point."
        )
    return ModeSensitivity(omega[places], damping[places])
