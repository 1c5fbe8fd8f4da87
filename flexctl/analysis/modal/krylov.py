"""A small model that holds a large one's lowest modes, and how the others answer loads."""

from __future__ import annotations

import numpy as np
from scipy.linalg import LinAlgError, qr, svd

from ...errors import SolveError
from ...numerics.eigensolver import dominant
from ...numerics.linalg import Array, SingularError, peak
from ...numerics.subspaces import split_mass
from ...numerics.tolerances import NEUTRAL
from ..linearization.equations import Equations
from ..linearization.matrices import Matrices
from ..linearization.operators import Operators

_SWEEPS = 6


def krylov_projection(ops: Operators, count: int, eq: Equations | Matrices) -> tuple[Array, Matrices]:
    """V, and the equations for q = V z.

    V spans the rigid-body motions and at least `count` lowest undamped modes. It also spans the
    first Krylov vectors of the inputs' forces, and of the damping and gyroscopic forces of the lower
    modes. So the static gain is exact, and what the modes left out do in the band is nearly so.
    """
    size = ops.size[:, None]
    N = size * ops.neutral
    try:
        solve = ops.factor(shift := _shift(ops, N), 0, ops.pins(ops.weightless))
        modes = size * dominant(lambda X: solve(ops.times("M0", size * X)) / size, len(size), count + N.shape[1])
    except (SingularError, LinAlgError):
        raise SolveError(
            "linearize: the lowest modes cannot be found, since a motion has neither mass nor stiffness. "
            "Add the body that moves there, or lock the joint."
        ) from None
    basis = _Basis(ops, N, 1 / shift)
    modes = basis.add(modes)
    if ops.may_diverge(shift):
        basis.add(_diverging(ops, basis, shift))
    loaded = basis.add(solve(ops.B0))
    coupled = basis.add(solve(ops.damping(np.hstack([N, modes[:, : (count + 1) // 2]]))))
    for _ in range(2):
        loaded = basis.add(solve(np.hstack([ops.times("M0", loaded), ops.damping(loaded)])))
    basis.add(solve(np.hstack([ops.times("M0", coupled), ops.damping(coupled)])))

    V, rigid = basis.V, N.shape[1]
    M, C, D, K, G = (ops.project(name, V) for name in ("M0", "C0", "D0", "K0", "G0"))
    K[:rigid], K[:, :rigid], G[:, :rigid] = 0, 0, 0
    return V, Matrices(
        M0=(M + M.T) / 2,
        C0=C,
        D0=D,
        K0=(K + K.T) / 2,
        G0=G,
        B0=V.T @ ops.B0,
        Yq=ops.Yq @ V,
        Yv=ops.Yv @ V,
        Ya=ops.Ya @ V,
        coordinates=[f"shape {i + 1}" for i in range(len(M))],
        Yu=eq._feedthrough,
        inputs=eq.inputs,
        outputs=eq.outputs,
        _rigid=rigid,
        _projection=(ops.noise + NEUTRAL * peak(G), ops.mass_scale(V)),
    )


class _Basis:
    """Columns of unit length, each group orthogonal in M0 + `weight` K0 to those before it.

    In the mass alone, a direction with a mere trace of it would swamp all that follow.
    """

    def __init__(self, ops: Operators, N: Array, weight: float = 0.0) -> None:
        self._ops, self.V = ops, N[:, :0]
        self._unit, self._dual = N[:, :0], N[:, :0]
        self._weightless = np.linalg.qr(ops.weightless / ops.size[:, None])[0]
        self._append(N, 0.0)
        self._weight = weight

    def deflated(self, X: Array) -> Array:
        size = self._ops.size[:, None]
        for _ in range(2):
            X = X - self._unit @ (self._dual.T @ X)
            X = X - size * (self._weightless @ (self._weightless.T @ (X / size)))
        return X

    def add(self, X: Array) -> Array:
        """Adds what is new in X, and returns it."""
        size = self._ops.size[:, None]
        before = np.linalg.norm(X / size, axis=0)
        X = self.deflated(X[:, before > 0] / before[before > 0]) / size
        if not X.size:
            return size * X
        U, values, _ = svd(X, full_matrices=False, lapack_driver="gesvd")
        U = size * U[:, values > 1e-7]
        if U.size:
            # Smooth shapes first, and each nearly a mode, so that the small matrices are graded.
            U = self.deflated(U)
            U = U @ np.linalg.eigh(self._ops.project("M0", U))[1][:, ::-1]
            self._append(U, self._weight)
        return U

    def _append(self, U: Array, weight: float) -> None:
        if not U.size:
            return
        size, KU = self._ops.size[:, None], weight * self._ops.times("K0", U)
        MU = self._ops.times("M0", U) + KU
        scale = np.sqrt(self._ops.mass_scale(U) ** 2 + abs((U * KU).sum(axis=0)))
        F, light = split_mass(U.T @ MU, scale)
        whiten = np.linalg.pinv(F / scale[:, None], rcond=0).T / scale[:, None]
        self.V = np.hstack([self.V, U])
        self._unit, self._dual = np.hstack([self._unit, U @ whiten]), np.hstack([self._dual, MU @ whiten])
        if light.size and self.V.shape[1] > U.shape[1]:
            self._weightless = np.linalg.qr(np.hstack([self._weightless, U @ light / size]))[0]


def _diverging(ops: Operators, basis: _Basis, shift: float) -> Array:
    """The modes of negative stiffness that the basis lacks. Those that diverge fast are far from the lowest.

    Cayley's transform (K + s M)^-1 (K - s M) shrinks each mode with omega^2 near s, and magnifies one near -s.
    A ladder of such shifts leaves the diverging modes alone.
    """
    size, pins, rng = ops.size[:, None], ops.pins(ops.weightless), np.random.default_rng(0)
    X, found = size * rng.standard_normal((len(size), 2)), size[:, :0]
    top = 100 * _quotient(ops, X)
    shifts = np.geomspace(top, shift, 2 + int(np.log10(top / shift)))
    ladder = [ops.factor(s, 0, pins) for s in shifts]
    X = ladder[0](ops.times("M0", X))
    for sweep in range(_SWEEPS):
        growth = np.zeros(X.shape[1])
        for s, solve in zip(shifts, ladder):
            X = basis.deflated(X)
            for _ in range(3):
                X, R = qr((X - 2 * s * solve(ops.times("M0", X))) / size, mode="economic")
                X, growth = size * X, growth + np.log(abs(np.diag(R)) + 1e-300)
        found = X[:, growth > 0]
        if sweep and not found.size:
            break
        if sweep and found.shape[1] == X.shape[1]:
            X = np.hstack([X, ladder[0](ops.times("M0", size * rng.standard_normal(X.shape)))])
    return found


def _quotient(ops: Operators, X: Array) -> float:
    stiffness, mass = (X * ops.stiffness(X)).sum(), (X * ops.times("M0", X)).sum()
    return float(abs(stiffness) / mass) if mass > 0 and stiffness else 1.0


def _shift(ops: Operators, N: Array) -> float:
    """Well below the dozenth omega^2. The lowest would not do: it may be all but zero."""
    size, basis = ops.size[:, None], _Basis(ops, N)
    X = basis.deflated(size * np.random.default_rng(0).standard_normal((len(size), 12)))
    least = 1e-13 * _quotient(ops, X)
    solve = ops.factor(least, 0, ops.pins(ops.weightless))
    for _ in range(3):
        X = size * qr(basis.deflated(solve(ops.times("M0", X))) / size, mode="economic")[0]
    return max(1e-3 * _quotient(ops, X[:, -1:]), least)
