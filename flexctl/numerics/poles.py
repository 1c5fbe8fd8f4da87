"""The poles of a state-space system, how far rounding moves them, and its parts."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import lapack, rsf2csf, schur, solve_triangular
from scipy.sparse.csgraph import connected_components

from .linalg import Array

EPS = float(np.finfo(float).eps)
# A damping ratio below this is rounding.
UNDAMPED = 1e-10


class Summand(NamedTuple):
    """A summand C (sI - A)^-1 B of a system. The system's state is right @ x, and x = left @ state."""

    A: Array
    B: Array
    C: Array
    right: Array
    left: Array

    def within(self, outer: Summand) -> Summand:
        return self._replace(right=outer.right @ self.right, left=self.left @ outer.left)

    def split(self, kept: Array) -> tuple[Summand, Summand]:
        """For an A in Schur form: the summands with the poles `kept` and with the others, each in their order."""
        # Each swap past a fast pole costs a slow one digits, so the side that is nearer the top goes there.
        if 2 * (kept * np.cumsum(~kept)).sum() > kept.sum() * (~kept).sum():
            return self.split(~kept)[::-1]
        (T, B, C, right, left), U, info, k = self, np.eye(kept.size), 0, int(kept.sum())
        one, two = slice(0, k), slice(k, None)
        X = np.zeros((k, len(T) - k))
        if X.size:
            T, U, *_, info = lapack.dtrsen(kept.astype(np.intc), T, U, job="N")
            if T[one, two].any():
                X, factor, _ = lapack.dtrsyl(T[one, one], T[two, two], -T[one, two], isgn=-1)
                X /= factor
        if info or not abs(X).max(initial=0) < 1e10:
            raise Inseparable
        sides = (one, U[:, one], U.T[one] - X @ U.T[two]), (two, U[:, one] @ X + U[:, two], U.T[two])
        first, second = (Summand(T[at, at], W @ B, C @ V, right @ V, W @ left) for at, V, W in sides)
        return first, second


class Inseparable(ArithmeticError):
    """Poles on both sides of a cut cannot be told apart."""


def continuous(poles: Array, dt: float) -> Array:
    """Poles in the s plane, whether the system is sampled or not."""
    return np.log(np.where(poles == 0, 1e-300, poles).astype(complex)) / dt if dt else poles


def point(omega: Any, dt: float) -> Any:
    """s or z at the frequency omega."""
    return np.exp(1j * omega * dt) if dt else 1j * omega


def bilinear(A: Array, B: Array, C: Array, D: Any, sign: int) -> tuple[Array, Array, Array, Array]:
    """With z = (1 + s) / (1 - s): sign 1 goes from z to s, and -1 back. Gramians and peak gains stay."""
    inverse = np.linalg.inv(np.eye(len(A)) + sign * A)
    return (
        inverse @ (A - sign * np.eye(len(A))),
        2**0.5 * inverse @ B,
        2**0.5 * C @ inverse,
        D - sign * C @ inverse @ B,
    )


class Spectrum:
    """A in real Schur form T. Every array over the poles is in the order of T's diagonal.

    `pairs` says that the first states are that many modal pairs (omega z, z').
    """

    def __init__(self, A: Array, B: Array, C: Array, dt: float = 0.0, pairs: int = 0) -> None:
        self.dt, self._pairs, self._A, n = dt, pairs, A, len(A)
        self.T, right, left = np.zeros((n, n)), np.zeros((n, n)), np.zeros((n, n))
        self._blocks: list[slice] = []
        self._triangular: dict[int, tuple[Array, Array]] = {}
        self._rounding = np.zeros(n)
        # Modes that are not coupled keep their own precision, however stiff the others are.
        count, labels = connected_components(A != 0, directed=False) if n else (0, None)
        start = 0
        for label in range(count):
            states = np.flatnonzero(labels == label)
            block = slice(start, start := start + states.size)
            balanced, _, _, scale, _ = lapack.dgebal(A[states[:, None], states], scale=1, permute=0)
            self.T[block, block], U = schur(balanced)
            right[states, block], left[block, states] = scale[:, None] * U, U.T / scale
            self._rounding[block] = 10 * EPS * np.linalg.norm(balanced, 1)
            self._blocks.append(block)
        self.whole = Summand(self.T, left @ B, C @ right, right, left)
        turn = np.sqrt(abs(np.diag(self.T, -1))) * np.sqrt(abs(np.diag(self.T, 1)))
        imaginary = (np.append(turn, 0) - np.insert(turn, 0, 0))[:n]
        self.values = np.diag(self.T) + 1j * imaginary
        self.partner = np.arange(n) + np.sign(imaginary).astype(int)
        self.poles = continuous(self.values, dt)

    @classmethod
    def of(cls, system: Any) -> Spectrum:
        return cls(system.A, system.B, system.C, float(system.dt or 0), getattr(system, "_pairs", 0))

    def split(self, kept: Array) -> tuple[Summand, Summand]:
        """The system as the sum of a part with the poles `kept`, and one with the others."""
        return self.whole.split(kept)

    def _complex(self, block: slice) -> tuple[Array, Array]:
        if block.start not in self._triangular:
            self._triangular[block.start] = rsf2csf(self.T[block, block], np.eye(block.stop - block.start))
        return self._triangular[block.start]

    @cached_property
    def vectors(self) -> tuple[Array, Array]:
        """T's right eigenvectors, as unit columns, and the left ones as rows, with left @ right = I.

        Where a pole is defective, its left vector is huge.
        """
        right, left = np.zeros((2, *self.T.shape), dtype=complex)
        for block in self._blocks:
            if block.stop - block.start == 2 and (turn := self.values[block.start].imag):
                # A mode by itself is [[a, b], [c, a]].
                b = self.T[block.start, block.start + 1]
                u, v = np.array([b, 1j * turn]) / np.hypot(b, turn)
                right[block, block], left[block, block] = [[u, u], [v, -v]], 0.5 / np.array([[u, v], [u, -v]])
                continue
            T, Z = self._complex(block)
            noise = self._rounding[block.start] + 1e-300
            with np.errstate(all="ignore"):
                R, L = _both_eigenvectors(T, noise)
                R, L = Z @ R, L @ Z.conj().T
                size = np.linalg.norm(R, axis=0)
                R, L = R / size, L * size[:, None]
            lost = ~(abs(L).max(axis=1) < 1e100) | ~np.isfinite(size)
            R[:, lost], L[lost] = Z[:, lost], 1e100
            flipped = np.diag(T).imag * self.values[block].imag < 0
            R[:, flipped], L[flipped] = R[:, flipped].conj(), L[flipped].conj()
            right[block, block], left[block, block] = R, L
        return right, left

    @cached_property
    def condition(self) -> Array:
        return np.linalg.norm(self.vectors[1], axis=1)

    @cached_property
    def signals(self) -> tuple[Array, Array]:
        """How each pole shows in the outputs (columns), and how the inputs reach it (rows); rounding is zero."""
        (right, left), (_, B, C, _, _) = self.vectors, self.whole
        seen, reached = C @ right, left @ B
        seen[abs(seen) < 1e-12 * (abs(C) @ abs(right))] = 0
        reached[abs(reached) < 1e-12 * (abs(left) @ abs(B))] = 0
        return seen, reached

    @cached_property
    def strength(self) -> Array:
        """The norm of each pole's residue, in the s plane."""
        seen, reached = self.signals
        return np.linalg.norm(seen, axis=0) * np.linalg.norm(reached, axis=1) / (self.dt or 1)

    @cached_property
    def rigid(self) -> Array:
        """The poles at s = 0, up to rounding, which splits a double one by its square root."""
        rest = np.full(len(self.T), point(0.0, self.dt))
        near, distance = self._near(rest), abs(self.values - rest)
        # A pole that is within the rounding of A, and also far below all that are not, has no meaning of its own.
        lost = distance <= self._rounding
        return near | (lost & (distance < 1e-9 * distance[~lost & ~near].min(initial=np.inf)) & (~lost).any())

    @cached_property
    def marginal(self) -> Array:
        """The poles that neither grow nor decay, up to rounding."""
        on_axis = abs(self.poles.real) <= UNDAMPED * abs(self.poles)
        return self.rigid | on_axis | self._near(point(self.poles.imag, self.dt), skip=self.rigid | on_axis)

    @property
    def unstable(self) -> Array:
        return (self.poles.real > 0) & ~self.marginal

    @property
    def stable(self) -> Array:
        return (self.poles.real < 0) & ~self.marginal

    def doubt(self, poles: Array) -> tuple[Array, Array]:
        """How far these poles are from those of A, and how far the rounding of A's entries moves them."""
        right, left = self.whole.right @ self.vectors[0][:, poles], self.vectors[1][poles] @ self.whole.left
        residual = abs((left.T * (self._A @ right - right * self.values[poles])).sum(axis=0))
        entries = (abs(left.T) * (abs(self._A) @ abs(right))).sum(axis=0)
        return residual, EPS * entries

    def _own_rounding(self, poles: Array) -> Array:
        """Fast states hardly disturb a slow pole, though they set the norm of A."""
        residual, entries = self.doubt(poles)
        typical = np.quantile(abs(self.values), 0.25, method="higher") if poles.size else 0.0
        own = (10 * residual + 30 * entries) / self.condition[poles] + 100 * EPS * typical
        return np.where(self.condition[poles] < 1e50, np.minimum(own, self._rounding[poles]), self._rounding[poles])

    def _near(self, targets: Array, skip: Array | None = None) -> Array:
        """Which poles a change of A by its rounding can move to their targets."""
        distance = abs(self.values - targets)
        suspect = (distance <= self._rounding * self.condition) & (self.values.imag >= 0)
        if skip is not None:
            suspect &= ~skip
        rounding = np.zeros(len(distance))
        rounding[suspect] = self._own_rounding(np.flatnonzero(suspect))
        near = suspect & (distance <= rounding)
        doubtful = suspect & ~near & (distance <= rounding * self.condition)
        for block in self._blocks if doubtful.any() else ():
            for i in np.flatnonzero(doubtful[block]) + block.start:
                # The condition number overstates how far a multiple pole moves, so try the way there.
                way = self.values[i] + np.array([1.0, 0.61, 0.27]) * (targets[i] - self.values[i])
                near[i] = all(_least_singular(self._complex(block)[0], s) <= rounding[i] for s in way)
        return near | near[self.partner]

    @cached_property
    def frequency(self) -> Array:
        """The natural frequency of each pole's mode.

        Damping in proportion to stiffness gives all high modes a real pole near one place, which
        may be slow. In modal states such a pole is known by its shape.
        """
        omega, r = np.where(self.rigid, 0.0, abs(self.poles)), self._pairs
        real = np.flatnonzero((self.values.imag == 0) & ~self.rigid & ~self.relaxing)
        if r and real.size:
            z = (self.whole.right[1 : 2 * r : 2] @ self.vectors[0][:, real]).real
            A = self._A[: 2 * r, : 2 * r]
            stiffness = -A[1::2, 0::2] * np.diag(A[0::2, 1::2])
            omega[real] = np.sqrt(abs((z * (stiffness @ z)).sum(axis=0)) / np.maximum((z * z).sum(axis=0), 1e-300))
        return omega

    @cached_property
    def relaxing(self) -> Array:
        """The real poles that belong to no mode: those of damped motions without mass, and of a shaken base."""
        result, extra = np.zeros(len(self.T), dtype=bool), slice(2 * self._pairs, None)
        if self._pairs and (count := len(self.T) - 2 * self._pairs):
            real = np.flatnonzero((self.values.imag == 0) & (self.condition < 1e12) & ~self.rigid)
            right, left = self.whole.right[extra] @ self.vectors[0][:, real], self.vectors[1][real]
            share = abs(((left @ self.whole.left[:, extra]).T * right).sum(axis=0))
            drifting = int(np.count_nonzero(np.diag(self._A)[extra] == 0))
            result[np.flatnonzero(self.rigid)[::-1][:drifting]] = True
            result[real[np.argsort(-share, kind="stable")[: count - drifting]]] = True
        return result

    @cached_property
    def modes(self) -> list[Array]:
        """The poles of each mode, by rising frequency. Relaxations come last."""
        single = ((self.values.imag == 0) | self.rigid) & ~self.relaxing
        paired = np.flatnonzero(single & (self.rigid | bool(self._pairs)))
        paired = paired[np.argsort(self.frequency[paired], kind="stable")]
        groups = [paired[i : i + 2] for i in range(0, paired.size, 2)]
        groups += [np.array([i, i + 1]) for i in np.flatnonzero((self.values.imag > 0) & ~self.rigid)]
        groups += [np.array([i]) for i in np.setdiff1d(np.flatnonzero(single | self.relaxing), paired)]
        return sorted(groups, key=lambda group: (self.relaxing[group[0]], self.frequency[group].min()))

    @cached_property
    def essential(self) -> Array:
        """The rigid and the unstable poles, and in modal states the other pole of each such mode."""
        result = self.rigid | self.unstable
        for mode in self.modes if self._pairs else ():
            result[mode] = result[mode].any()
        return result

    def twins(self, poles: Array) -> Array:
        """A mask of these poles and of those that equal one of them."""
        values = np.where(self.rigid, 0, self.poles)
        return np.count_nonzero(abs(values[:, None] - values[poles]) <= 1e-7 * abs(values[poles]), axis=1) > 0


def _both_eigenvectors(T: Array, noise: float) -> tuple[Array, Array]:
    """The right and the left ones. Those of equal poles are any in their span, so they must be made to fit."""
    R, L, values = _eigenvectors(T, noise), _eigenvectors(T[::-1, ::-1].T, -noise)[::-1, ::-1].T, np.diag(T)
    sound = np.linalg.norm(R, axis=0) * np.linalg.norm(L, axis=1) < 1e6
    near = np.triu(abs(values[:, None] - values) <= 1e-6 * abs(values) + 1e6 * noise, 1) & sound & sound[:, None]
    if (some := np.flatnonzero(near.any(axis=0) | near.any(axis=1))).size:
        overlap = L[some] @ R[:, some] * near[np.ix_(some, some)]
        L[some] = solve_triangular(overlap, L[some], unit_diagonal=True)
    return R, L


def _eigenvectors(T: Array, noise: float) -> Array:
    """Of a triangular matrix, with ones on the diagonal. `noise` stands in for the gap between equal poles."""
    R, values = np.eye(len(T), dtype=complex), np.diag(T)
    for stop in range(len(T), 0, -64):
        start = max(stop - 64, 0)
        R[start:stop, stop:] = T[start:stop, stop:] @ R[stop:, stop:]
        for i in range(stop - 1, start - 1, -1):
            force = R[i, i + 1 :] + T[i, i + 1 : stop] @ R[i + 1 : stop, i + 1 :]
            gap = values[i + 1 :] - values[i]
            equal = abs(gap) <= abs(noise)
            R[i, i + 1 :] = np.where(equal & (abs(force) <= abs(noise)), 0, force / np.where(equal, noise, gap))
    return R


def _least_singular(T: Array, s: complex) -> float:
    """An estimate from above, for the triangular T - s I."""
    shifted, x, growth = T - s * np.eye(len(T)), np.ones(len(T), dtype=complex), 0.0
    if not np.diag(shifted).all():
        return 0.0
    for trans in "NCNC":
        x = solve_triangular(shifted, x / np.linalg.norm(x), trans=trans, check_finite=False)
        if not abs(x).max() < 1e100:
            return 0.0
        growth = float(np.linalg.norm(x))
    return 1 / growth
