"""From second-order equations, with or without mass, to x' = A x + B u."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.linalg import svd

from ...errors import ModelError, SolveError
from ...numerics.linalg import Array, dense, peak
from ...numerics.tolerances import FAST, UNDAMPED, UNMOVED, UNRESISTED
from ..linearization.equations import Equations
from ..linearization.matrices import Matrices
from .basis import Basis


class FirstOrder:
    """The states are (scale z, z') for each direction z with mass, then the damped massless ones.

    Massless directions with no damping follow at once, and are condensed out.
    """

    def __init__(self, eq: Equations | Matrices, basis: Basis, modal: bool, checked: bool = False) -> None:
        self.eq, self.basis = eq, basis
        self._idle = basis.idle
        self._checked = checked  # whether the same equations are known to be proper
        self.pairs = r = len(basis.M)
        R, kept = _sort_massless(eq, basis)
        W, C, K = basis.W, basis.C, basis.K
        if R is not None:
            W, C, K = W @ R, R.T @ C @ R, R.T @ K @ R
        B = W.T @ eq.B0
        B[r:] = self._projected(eq.B0.T, W[:, r:]).T

        x, o = slice(0, kept), slice(kept, None)
        follow, self._forced = np.linalg.solve(K[o, o], K[o, x]), np.linalg.solve(K[o, o], B[o])
        drag = np.linalg.solve(basis.M, C[:r, o])
        inertia = peak(drag @ np.linalg.solve(K[o, o], C[o, :r]))
        jerk = peak(drag @ self._forced) * basis.frequency
        if not checked and (inertia > 1e-9 or jerk > 1e-7 * peak(np.linalg.solve(basis.M, B[:r]))):
            raise SolveError(
                "linearize: gyroscopic forces act on a rotation that has no inertia. Give the spinning "
                "bodies and sections their inertia about all three axes."
            )
        self._instant, self.W = W[:, o], W[:, x] - W[:, o] @ follow
        C, K, B = C[x, x] - C[x, o] @ follow, K[x, x] - K[x, o] @ follow, B[x] - K[x, o] @ self._forced
        self.damping, self.stiffness = C, K

        self.scale = np.ones(r)
        if modal:
            omega = np.maximum(np.sqrt(abs(np.diag(K)[:r])), 1e-6 * basis.frequency)
            self.scale = np.where(basis.neutral[:r], 1.0, omega)
        # Each of these maps (x, u) to a quantity.
        n = kept + r
        unit = np.eye(n + B.shape[1])
        self._z = np.vstack([unit[0 : 2 * r : 2] / self.scale[:, None], unit[2 * r : n]])
        load = np.zeros((kept, len(unit)))
        load[:, 0 : 2 * r : 2], load[:, 1 : 2 * r : 2] = -K[:, :r] / self.scale, -C[:, :r]
        load[:, 2 * r : n], load[:, n:] = -K[:, r:], B
        creep = np.linalg.solve(C[r:, r:], load[r:])
        self._dz = np.vstack([unit[1 : 2 * r : 2], creep])
        change = np.empty((n, len(unit)))
        change[0 : 2 * r : 2] = self.scale[:, None] * self._dz[:r]
        change[1 : 2 * r : 2] = np.linalg.solve(basis.M, load[:r] - C[:r, r:] @ creep)
        change[2 * r :] = creep
        self._change = change
        self.A, self.B = change[:, :n], change[:, n:]

    @cached_property
    def without_fast(self) -> FirstOrder:
        """The form for a plant. What the lost mass adds to a rate or an acceleration is below rounding in the band."""
        if (basis := self.basis.without_fast()) is self.basis:
            return self
        self.outputs()
        return FirstOrder(self.eq, basis, modal=True, checked=True)

    @property
    def state_scale(self) -> Array:
        """Typical sizes of the states: the same energy in each, with a rigid motion at the lowest frequency."""
        r, omega = self.pairs, np.sqrt(abs(np.diag(self.stiffness)[: self.pairs] / np.diag(self.basis.M)))
        scale = np.repeat(np.diag(self.basis.M) ** -0.5, 2)
        scale[0::2] *= self.scale / np.where(omega > 0, omega, self.typical_rate)
        energy = abs(np.diag(self.stiffness)[r:]) + self.typical_rate * abs(np.diag(self.damping)[r:])
        return np.append(scale, energy**-0.5)

    @cached_property
    def typical_rate(self) -> float:
        """The lowest frequency, or else the slower rate at which dampers act on the rigid-body motions."""
        rigid = np.flatnonzero(~self.stiffness[:, : self.pairs].any(axis=0))
        at = np.ix_(rigid, rigid)
        rates = abs(np.linalg.eigvals(np.linalg.solve(self.basis.M[at], self.damping[at])))
        omega = self.basis.frequency if rigid.size < self.pairs else peak(rates) or 1.0
        return max(float(rates[rates > UNDAMPED * omega].min(initial=omega)), 1e-4 * omega)

    @property
    def to_physical(self) -> Array:
        """q = to_physical x, apart from what follows the inputs at once."""
        return self.W @ self._z[:, : len(self.A)]

    def from_physical(self, momenta: Array, V: Array | None = None) -> Array:
        """x from (q, q') stacked, by projection in the mass. Here q = V W z, and `momenta` is M0 V W[:, :pairs]."""
        r, n = self.pairs, len(self.A)
        z = np.linalg.solve(self.basis.M, momenta.T)
        result = np.zeros((n, 2 * z.shape[1]))
        result[0 : 2 * r : 2, : z.shape[1]], result[1 : 2 * r : 2, z.shape[1] :] = self.scale[:, None] * z, z
        if n > 2 * r:
            W = np.hstack([self.W, self._instant, self._idle])
            W = W if V is None else V @ W
            norms = np.linalg.norm(W[:, r:], axis=0)
            rest = (np.linalg.pinv(W[:, r:] / norms) / norms[:, None])[: n - 2 * r]
            result[2 * r :, : z.shape[1]] = rest - rest @ W[:, :r] @ z
        return result

    def outputs(self) -> tuple[Array, Array]:
        """C and D."""
        eq, r, n = self.eq, self.pairs, len(self.A)
        for kind, names, Y in (
            ("actuator", eq.inputs, [eq.B0.T]),
            ("sensor", eq.outputs, [eq.Yq, eq.Yv, eq.Ya]),
        ):
            touched = np.flatnonzero(sum(abs(self._projected(A, self._idle)).sum(axis=1) for A in Y))
            if touched.size:
                raise ModelError(
                    f"state_space: {kind} {names[touched[0]]!r} is on a motion that has no mass, damping or "
                    f"stiffness (mainly {eq.coordinates[abs(self._idle).sum(axis=1).argmax()]!r}). "
                    "Add the body that moves there, or lock the joint."
                )
        rate, acceleration = (np.hstack([Y @ self.W[:, :r], self._projected(Y, self.W[:, r:])]) for Y in (eq.Yv, eq.Ya))
        # A term in u' or u'' that stays below the modes' response until far beyond any band is none.
        omega = self.basis.frequency
        seen = np.linalg.norm(acceleration[:, :r], axis=1) + np.linalg.norm(rate[:, :r], axis=1) / omega
        least = np.outer(seen, np.linalg.norm(self.B[1 : 2 * r : 2], axis=0)) / (FAST * omega)
        self._require_proper(self._projected(eq.Ya, self._instant), self._forced, least / omega)
        self._require_proper(
            np.hstack([self._projected(eq.Yv, self._instant), acceleration]),
            np.vstack([self._forced, self._dz[:, n:]]),
            least,
        )
        position, rigid = eq.Yq @ self.W, np.flatnonzero(self.basis.neutral[:r])
        position[:, rigid] = self._projected(eq.Yq, self.W[:, rigid], UNMOVED)
        Y = position @ self._z + rate @ self._dz + acceleration @ self._dz[:, :n] @ self._change
        return Y[:, :n], Y[:, n:] + self._projected(eq.Yq, self._instant) @ self._forced + eq._feedthrough

    def _projected(self, Y: Array, Z: Array, share: float = 1e3 * UNMOVED) -> Array:
        """Y Z without its rounding, which massless directions would amplify."""
        size = self.eq._size
        product = Y @ Z
        bound = np.outer(np.linalg.norm(Y * size, axis=1), np.linalg.norm(Z / size[:, None], axis=0))
        return np.where(abs(product) > share * bound, product, 0.0)

    def _require_proper(self, seen: Array, driven: Array, least: Array) -> None:
        improper = np.argwhere(abs(seen @ driven) > 1e-6 * (abs(seen) @ abs(driven)) + least)
        if improper.size and not self._checked:
            sensor, actuator = self.eq.outputs[improper[0, 0]], self.eq.inputs[improper[0, 1]]
            raise ModelError(
                f"state_space: sensor {sensor!r} would read the rate of change of actuator {actuator!r}, which "
                "no state-space plant can express: the part between them has no inertia. Add the inertia "
                "that it has, or sense a lower derivative."
            )


def _sort_massless(eq: Equations | Matrices, basis: Basis) -> tuple[Array | None, int]:
    """A change of basis that puts the undamped massless directions last, and how many precede them."""
    r, C = len(basis.M), basis.C
    massless = np.arange(r, len(C))
    creeping, static = massless[basis.neutral[r:]], massless[~basis.neutral[r:]]
    if not static.size:
        return None, len(C)
    R = np.eye(len(C))
    Z = R[:, static] - R[:, creeping] @ np.linalg.solve(C[np.ix_(creeping, creeping)], C[np.ix_(creeping, static)])
    _, values, V = svd(Z.T @ C @ Z)
    W = abs(basis.W @ Z)
    # These directions have unit stiffness, so their damping is a time constant.
    noise = max(UNRESISTED * peak(W.T @ abs(dense(eq.C0 + eq.D0)) @ W), 1 / (FAST * basis.frequency))
    damped = int(np.count_nonzero(values > noise))
    return np.hstack([R[:, :r], R[:, creeping], Z @ V.T]), r + creeping.size + damped
