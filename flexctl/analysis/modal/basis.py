"""Bases in which the linear equations fall apart into directions with mass and without."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.linalg import LinAlgError, solve_triangular

from ...errors import SolveError, listing
from ...numerics.eigensolver import real_modes
from ...numerics.linalg import Array, dense, peak
from ...numerics.scaling import unit_rows
from ...numerics.subspaces import complement, mass_scale, null_space, split_mass
from ...numerics.tolerances import EPS, FAST, UNRESISTED
from ..linearization.equations import Equations
from ..linearization.matrices import Matrices
from ..statics.problem import spin_of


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

    def without_fast(self) -> Basis:
        """A modal basis in which the modes that are very much faster than the slow ones have no mass.

        So there is no cliff between massless and light: a sagging beam gives its rotations a trace of inertia.
        """
        r = len(self.M)
        omega = np.sqrt(abs(np.diag(self.K)[:r]))
        pole = np.maximum(omega, np.diag(self.C)[:r])
        # A strong damper gives slow modes a fast pole too, and those need their mass.
        fast = (pole > FAST * self.frequency) & (omega > FAST**0.5 * self.frequency) & (np.diag(self.K)[:r] > 0)
        if not fast.any():
            return self
        order = np.append(np.argsort(fast, kind="stable"), np.arange(r, len(self.K)))
        unit = np.append(np.where(fast, omega, 1), np.ones(len(self.K) - r))[order]
        C, K = (A[np.ix_(order, order)] / np.outer(unit, unit) for A in (self.C, self.K))
        return replace(self, W=self.W[:, order] / unit, M=np.eye(r - fast.sum()), C=C, K=K, neutral=self.neutral[order])


class _Scaled:
    """The matrices with every coordinate in units of its size, and their null spaces."""

    def __init__(self, eq: Equations | Matrices) -> None:
        self.size = size = eq._size
        outer = np.outer(size, size)
        self.M, self.C, self.K0, self.G = (dense(A) * outer for A in (eq.M0, eq.C0 + eq.D0, eq.K0, eq.G0))
        if isinstance(eq, Matrices):
            ops = eq._operators
            self.noise, scale, N = ops.noise, ops.mass_scale(np.diag(size)), ops.neutral
        else:
            system, own = eq._system, eq._split.independent
            scale = mass_scale(eq._D.M, eq._T[0] * size, system.size)
            sprung = np.setdiff1d(np.flatnonzero(system.spring), own)
            N, self.noise = eq._neutral(sprung, eq._E[sprung], partial(np.matmul, eq.G0))
        self.F, self.light = split_mass(self.M, scale)
        F, light = split_mass(N.T @ self.M @ N, np.sqrt(scale**2 @ N**2))
        self.rigid = N @ np.linalg.pinv(F, rcond=0).T
        weightless = N @ np.linalg.qr(light)[0]
        unresisted = null_space(self.C @ weightless, UNRESISTED * peak(self.C))
        self.idle = weightless @ unresisted
        self.creeping = weightless @ complement(unresisted)


def modal_basis(eq: Equations | Matrices) -> Basis:
    """Rigid-body motions, then the real modes of the symmetric part, then the massless directions."""
    s = _Scaled(eq)
    weightless = np.hstack([s.creeping, s.idle])
    P = np.eye(len(s.M)) - s.rigid @ (s.rigid.T @ s.M)
    P -= weightless @ (weightless.T @ P)
    G = P.T @ s.G @ P
    K = s.K0 + (G + G.T) / 2

    squares, flexible, shift, L = _flexible_modes(eq, s, K, weightless)
    flexible -= s.rigid @ (s.rigid.T @ s.M @ flexible)
    flexible *= np.sign(flexible[abs(flexible).argmax(axis=0), np.arange(squares.size)]) if squares.size else 1
    static = np.zeros((len(K), 0))
    if s.light.shape[1] > weightless.shape[1]:
        Q = np.linalg.qr(L.T @ s.light)[0]
        static = solve_triangular(L.T, Q @ complement(Q.T @ L.T @ weightless))

    W = np.hstack([s.rigid, flexible, static, s.creeping])
    counts = [block.shape[1] for block in (s.rigid, flexible, static, s.creeping)]
    neutral = np.repeat([True, False, False, True], counts)
    stiffness = np.zeros((neutral.size, neutral.size))
    stiffness[~neutral, ~neutral] = np.concatenate([squares, np.ones(counts[2])])
    if peak(circulatory := s.G - (G + G.T) / 2) > s.noise:
        stiffness += W.T @ circulatory @ W * ~neutral
    C = W.T @ s.C @ W
    if isinstance(eq, Matrices) and eq._projection is None:
        C = sum(eq._operators.project(name, s.size[:, None] * W) for name in ("C0", "D0"))
    C[abs(C) < 1e-11 * np.sqrt(abs(np.outer(np.diag(C), np.diag(C))))] = 0
    size = s.size[:, None]
    if isinstance(eq, Equations) and counts[0] and peak(eq.C0):
        # The rounding of a wheel's gyroscopic terms must not damp or drive the rigid-body motions that they spare.
        rigid, noise = slice(counts[0]), 1e3 * EPS * spin_of(eq._system, eq._state)
        spared = null_space(C[:, rigid] * (np.arange(len(C)) < counts[0] + counts[1])[:, None], noise)
        R = np.hstack([spared, complement(spared)])
        W[:, rigid], C[:, rigid], stiffness[rigid] = W[:, rigid] @ R, C[:, rigid] @ R, R.T @ stiffness[rigid]
        C[rigid] = R.T @ C[rigid]
        C[:, : spared.shape[1]] = 0
        own = C[: spared.shape[1]]
        own[abs(own) < noise] = 0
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
    static = eye[:, light] @ complement(np.hstack([s.idle, s.creeping])[light])
    W = np.hstack([eye[:, ~light], size * static, size * s.creeping])
    neutral = np.arange(W.shape[1]) >= W.shape[1] - s.creeping.shape[1]
    C, K = (W.T @ A @ W for A in (eq.C0 + eq.D0, eq.K0 + eq.G0))
    basis = Basis(W, dense(eq.M0)[np.ix_(~light, ~light)], C, K, neutral, size * s.idle, 1.0)
    return basis, np.array(eq.coordinates)[~light].tolist()


def massless_coordinates(eq: Equations | Matrices) -> list[str]:
    """Those that take part in a motion with no mass, or with so little that a plant would make it static."""
    light = _Scaled(eq).light
    if not light.size and eq.coordinates:
        basis = modal_basis(eq).without_fast()
        light = unit_rows((basis.W[:, len(basis.M) :] / eq._size[:, None]).T).T
    return [name for name, share in zip(eq.coordinates, np.linalg.norm(light, axis=1)) if share > 0.1 * peak(light)]


def first_shift(k: Array, m: Array, sprung: Array) -> float:
    """A value near the lowest omega^2, from the diagonals of the stiffness, the mass, and the springs alone."""
    telling = (k > 0) & (m > 0)
    if not telling.any():
        return 1.0
    squares, elastic = k[telling] / m[telling], (sprung[telling] / m[telling])[sprung[telling] > 0]
    # Beside a motion that is all but rigid, the elastic modes would be lost in rounding.
    floor = max(1e-6 * elastic.min() if elastic.size else 0.0, 1e-10 * np.quantile(squares, 0.5, method="lower"))
    return float(max(squares.min(), floor))


def _flexible_modes(
    eq: Equations | Matrices, s: _Scaled, K: Array, weightless: Array
) -> tuple[Array, Array, float, Array]:
    """Their omega^2 and shapes of unit mass, the shift, and the Cholesky factor of K + shift M."""
    k = abs(np.diag(K)) * (abs(np.diag(K)) > s.noise * (np.diag(s.K0) == 0))
    shift = first_shift(k, (s.F**2).sum(axis=1), np.diag(s.K0))
    pinned = K + (k[k > 0].min() if k.any() else 1.0) * weightless @ weightless.T
    try:
        found = real_modes(pinned, s.M, shift, s.F @ complement(s.F.T @ s.rigid))
    except LinAlgError:
        direction = s.light @ np.linalg.eigh(s.light.T @ pinned @ s.light)[1][:, 0]
        raise SolveError(
            f"linearize: the motion of {eq.coordinates[abs(direction).argmax()]!r} has no mass, and a stiffness "
            "that is not positive: it gives way at once. Add the mass that it has, such as the rotary_inertia of a "
            "beam that can spin, or lower the load."
        ) from None
    shapes, squares = found.shapes / np.sqrt(found.flexibility), 1 / found.flexibility - found.shift
    # A mode far below the shift is a small difference of the two, but its own stiffness is not.
    low = abs(squares) < 1e-3 * found.shift
    squares[low] = (shapes[:, low] * (K @ shapes[:, low])).sum(axis=0)
    return squares, shapes, found.shift, found.factor
