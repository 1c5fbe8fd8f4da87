"""Bases in which the linear equations fall apart into directions with mass and without."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, cholesky, qr, solve_triangular, svd

from ...errors import SolveError, listing
from ...numerics.linalg import Array, dense, peak
from ...numerics.subspaces import mass_scale, null_space, split_mass
from ..linearization.equations import Equations
from ..linearization.matrices import Matrices


@dataclass(frozen=True)
class Basis:
    """q = W z. The first len(M) columns of W have mass; C and K are projected on all of them."""

    W: Array
    M: Array
    C: Array
    K: Array
    neutral: Array  # which columns have no stiffness at all
    idle: Array  # directions with no mass, damping or stiffness, which are left out
    frequency: float  # a typical low one


def sizes(eq: Equations | Matrices) -> Array:
    """A typical large value of each coordinate."""
    return eq._operators.size if isinstance(eq, Matrices) else eq._system.row_size[eq._split.independent]


class _Scaled:
    """The matrices with every coordinate in units of its size, and their null spaces."""

    def __init__(self, eq: Equations | Matrices) -> None:
        self.size = size = sizes(eq)
        outer = np.outer(size, size)
        self.M, self.C, self.K0, self.G = (dense(A) * outer for A in (eq.M0, eq.C0 + eq.D0, eq.K0, eq.G0))
        if isinstance(eq, Matrices):
            ops = eq._operators
            self.noise, scale, N = ops.noise, ops.mass_scale(np.diag(size)), ops.neutral
        else:
            system, own = eq._system, eq._split.independent
            self.noise = 1e-11 * (eq._force_scale + peak(self.G))
            scale = mass_scale(eq._D.M, eq._T[0] * size, system.size)
            # Rigid-body motions strain no spring and change no load. They come from the kinematics, exactly.
            sprung = np.setdiff1d(np.flatnonzero(system.spring), own)
            N = np.eye(own.size)[:, system.spring[own] == 0]
            N = N @ null_space((eq._E[sprung] * size / system.row_size[sprung, None]) @ N, 1e-10)
            N = N @ null_space(self.G @ N, self.noise)
        self.F, self.light = split_mass(self.M, scale)
        F, light = split_mass(N.T @ self.M @ N, np.sqrt(scale**2 @ N**2))
        self.rigid = N @ np.linalg.pinv(F, rcond=0).T
        weightless = N @ np.linalg.qr(light)[0]
        unresisted = null_space(self.C @ weightless, 1e-12 * peak(self.C))
        self.idle = weightless @ unresisted
        self.creeping = weightless @ _complement(unresisted)


def modal_basis(eq: Equations | Matrices) -> Basis:
    """Rigid-body motions, then the real modes of the symmetric part, then the massless directions."""
    s = _Scaled(eq)
    weightless = np.hstack([s.creeping, s.idle])
    P = np.eye(len(s.M)) - s.rigid @ (s.rigid.T @ s.M)
    P -= weightless @ (weightless.T @ P)
    G = P.T @ s.G @ P
    K = s.K0 + (G + G.T) / 2

    # The singular values of L^-1 F are 1 / sqrt(omega^2 + shift): the low modes keep full precision,
    # however stiff the rest, and massless directions drop out.
    shift, L = _shifted(eq, s, K, weightless)
    F = s.F @ _complement(s.F.T @ s.rigid)
    U, values, _ = svd(solve_triangular(L, F, lower=True), full_matrices=False)
    flexible = solve_triangular(L.T, U) / values
    flexible -= s.rigid @ (s.rigid.T @ s.M @ flexible)
    flexible *= np.sign(flexible[abs(flexible).argmax(axis=0), np.arange(values.size)]) if values.size else 1
    static = np.zeros((len(K), 0))
    if s.light.shape[1] > weightless.shape[1]:
        static = solve_triangular(L.T, _complement(L.T @ weightless, within=L.T @ s.light))

    W = np.hstack([s.rigid, flexible, static, s.creeping])
    counts = [block.shape[1] for block in (s.rigid, flexible, static, s.creeping)]
    neutral = np.repeat([True, False, False, True], counts)
    stiffness = np.zeros((neutral.size, neutral.size))
    stiffness[~neutral, ~neutral] = np.concatenate([1 / values**2 - shift, np.ones(counts[2])])
    if peak(circulatory := s.G - (G + G.T) / 2) > s.noise:
        stiffness += W.T @ circulatory @ W * ~neutral
    C = W.T @ s.C @ W
    if isinstance(eq, Matrices) and eq._projection is None:
        C = sum(eq._operators.project(name, s.size[:, None] * W) for name in ("C0", "D0"))
    C[abs(C) < 1e-11 * np.sqrt(abs(np.outer(np.diag(C), np.diag(C))))] = 0
    size = s.size[:, None]
    return Basis(size * W, np.eye(counts[0] + counts[1]), C, stiffness, neutral, size * s.idle, shift**0.5)


def physical_basis(eq: Equations | Matrices) -> tuple[Basis, list[str]]:
    """The coordinates themselves, those without mass last, and the names of those with mass."""
    s = _Scaled(eq)
    light = abs(s.light).max(axis=1, initial=0.0) > 1e-9
    if light.sum() > s.light.shape[1]:
        raise SolveError(
            f"state_space: a combination of {listing(np.array(eq.coordinates)[light].tolist())} has no mass, "
            'so these cannot all be states. Use states="modal".'
        )
    eye, size = np.eye(light.size), s.size[:, None]
    static = eye[:, light] @ _complement(np.hstack([s.idle, s.creeping])[light])
    W = np.hstack([eye[:, ~light], size * static, size * s.creeping])
    neutral = np.arange(W.shape[1]) >= W.shape[1] - s.creeping.shape[1]
    C, K = (W.T @ A @ W for A in (eq.C0 + eq.D0, eq.K0 + eq.G0))
    basis = Basis(W, dense(eq.M0)[np.ix_(~light, ~light)], C, K, neutral, size * s.idle, 1.0)
    return basis, np.array(eq.coordinates)[~light].tolist()


def _shifted(eq: Equations | Matrices, s: _Scaled, K: Array, weightless: Array) -> tuple[float, Array]:
    """A shift near the lowest omega^2 that makes K + shift M definite, and the Cholesky factor."""
    k, m = abs(np.diag(K)), (s.F**2).sum(axis=1)
    telling = (k > s.noise) & (m > 0)
    shift = float((k[telling] / m[telling]).min()) if telling.any() else 1.0
    # Beside a motion that is all but rigid, the elastic modes' singular values would be lost in rounding.
    if (sprung := telling & (np.diag(s.K0) > 0)).any():
        shift = max(shift, 1e-6 * float((np.diag(s.K0)[sprung] / m[sprung]).min()))
    if telling.any():
        shift = max(shift, 1e-10 * float(np.quantile(k[telling] / m[telling], 0.5, method="higher")))
    K = K + (k[k > s.noise].min() if (k > s.noise).any() else 1.0) * weightless @ weightless.T
    for _ in range(20):
        try:
            cholesky(K + shift / 2 * s.M)
            return shift, cholesky(K + shift * s.M, lower=True)
        except LinAlgError:
            shift *= 10
    direction = s.light @ np.linalg.eigh(s.light.T @ K @ s.light)[1][:, 0]
    raise SolveError(
        f"linearize: the motion of {eq.coordinates[abs(direction).argmax()]!r} has no mass, and a stiffness "
        "that is not positive: it gives way at once. Add the mass that it has, such as the rotary_inertia of a "
        "beam that can spin, or lower the load."
    )


def _complement(A: Array, within: Array | None = None) -> Array:
    """Orthonormal columns across those of A, which are independent."""
    if within is not None:
        Q = np.linalg.qr(within)[0]
        return Q @ _complement(Q.T @ A)
    return qr(A)[0][:, A.shape[1] :] if A.size else np.eye(len(A))
