"""The lowest modes along a trajectory, as a basis that is continuous in time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.linalg import qr

from ...errors import DesignError, ModelError, SolveError, warn
from ...numerics.linalg import Array
from ...numerics.subspaces import null_space
from ..linearization.time_varying import VaryingEquations


@dataclass(frozen=True)
class MovingBasis:
    """q = V(t) z. `scale` is each column's frequency at the start, or 1; `pins` stiffens idle directions."""

    V: Array
    scale: Array
    names: list[str]
    pins: Array


def rate(time: Array, values: Array) -> Array:
    """The derivative in time, from a spline. What never changes has none, exactly."""
    return make_interp_spline(time, values - values[0], k=min(5, time.size - 1))(time, 1)


def moving_basis(eq: VaryingEquations, count: int | None) -> MovingBasis:
    """`count` directions, or all that have mass.

    The modes are those of M0 and K0, which depend on the pose alone and so are as smooth as the motion.
    The span of the modes that are kept is followed from each time to the next, and the basis is
    carried along in it with the least turn. So modes may cross or veer among themselves unnoticed.
    """
    system, own, t = eq._system, eq._split.independent, eq.time
    M, K = eq.M0, eq.K0
    if slack := ((system.kinds[own] == "deformation") & (system.spring[own] == 0)).any():
        K = K + (eq.G0 + eq.G0.mT) / 2  # a cord has no other stiffness
    size = system.row_size[own]
    k, m = (abs(np.diagonal(A, axis1=1, axis2=2)).max(axis=0) * size**2 for A in (K, M))
    k *= k > slack * 1e-10 * k.max(initial=0)
    heavy = m > 1e-14 * m.max(initial=0)
    if not heavy.any():
        raise ModelError("state_space: nothing that is free to move has mass. Add it, or lock fewer joints.")
    shift = (k / np.where(heavy, m, 1))[heavy & (k > 0)].min() if (heavy & (k > 0)).any() else 1.0
    total = k + shift * m * heavy
    unit = size / np.sqrt(np.where(total > 0, total, total.max()))
    pins = _pins(eq, (K[0] + shift * M[0]) * np.outer(unit, unit), unit)
    M, K = M * np.outer(unit, unit), (K + np.diag(pins)) * np.outer(unit, unit)
    values, X, shift = _modes(t, M, K, shift)
    massive = (values > 1e-14 * values[:, :1]).sum(axis=1).min()
    rigid = int((abs(1 - shift * values) < 1e-9).sum(axis=1).min())
    count = massive if count is None else count
    if not max(rigid, 1) <= count <= massive:
        raise DesignError(
            f"reduce: order is {2 * count}. Ask for {2 * max(rigid, 1)} to {2 * massive}: the rigid-body motions "
            f"take {2 * rigid} states, and the full plant has {2 * massive}."
        )
    X, squares = X[..., :massive], 1 / values[:, :massive] - shift

    # Joints that strain nothing are their own basis: their states are the joints' deviations.
    joints = np.flatnonzero(~K.any(axis=(0, 1)))
    joints = joints[: joints.size * (joints.size == rigid)]
    first, wanted = joints.size, count - joints.size
    V = np.zeros((t.size, own.size, count))
    V[:, joints, np.arange(first)] = 1
    if wanted:
        carried = _transported(t, K + shift * M, X[..., first:], squares[:, first:], wanted)
        V[..., first:] = unit[:, None] * carried / np.sqrt(values[0, first:count])
    omega = np.sqrt(abs(squares[0, :count])) * (np.arange(count) >= rigid)
    names = [eq.coordinates[i] for i in joints] + [f"mode{i + 1}" for i in range(first, count)]
    return MovingBasis(V, np.where(omega > 0, omega, 1.0), names, pins)


def _pins(eq: VaryingEquations, A: Array, unit: Array) -> Array:
    """Springs for the directions with no mass and no stiffness, such as a rod's spin between two ball joints."""
    idle, pins = null_space(A, 1e-13), np.zeros(len(A))
    if idle.size:
        chosen = qr(idle.T, mode="r", pivoting=True)[1][: idle.shape[1]]
        for matrix in (eq.B0[0].T, eq.D0[0], eq.Yq[0], eq.Yv[0]):
            if (abs(matrix * unit @ idle) > 1e-8 * np.linalg.norm(matrix * unit, axis=1)[:, None]).any():
                raise ModelError(
                    f"state_space: the motion of {eq.coordinates[chosen[0]]!r} has no mass or stiffness, but is "
                    "damped, driven or sensed. Along a trajectory it needs the mass that it has, or a lock."
                )
        pins[chosen] = 1 / unit[chosen] ** 2
    return pins


def _modes(t: Array, M: Array, K: Array, shift: float) -> tuple[Array, Array, float]:
    """The values 1 / (omega^2 + shift), falling, keep the low modes precise however stiff the rest."""
    for _ in range(12):
        try:
            inverse = np.linalg.inv(np.linalg.cholesky(K + shift * M))
        except np.linalg.LinAlgError:
            shift *= 10
            continue
        values, vectors = np.linalg.eigh(inverse @ M @ inverse.mT)
        return values[:, ::-1], inverse.mT @ vectors[..., ::-1], shift
    worst = np.linalg.eigvalsh(K + shift * M)[:, 0].argmin()
    raise SolveError(f"state_space: at t = {t[worst]:.6g} s a motion has neither mass nor stiffness. Add its mass.")


def _transported(t: Array, metric: Array, X: Array, squares: Array, count: int) -> Array:
    """From the modes X, which are orthonormal in `metric`.

    That is mostly the stiffness, whose projection then hardly changes. With the mass, stiff modes would
    leak into the slow ones' stiffness in terms so large that no spline could make them cancel.
    """
    V, least = np.empty((*X.shape[:2], count)), np.ones(t.size)
    V[0] = X[0, :, :count] * np.sign(X[0, abs(X[0]).argmax(axis=0), np.arange(X.shape[2])])[:count]
    for i in range(1, t.size):
        overlap = X[i].T @ (metric[i] @ V[i - 1])
        kept = np.argsort(-(overlap**2).sum(axis=1))[:count]
        # Where a dropped mode meets a kept one, the two shapes are arbitrary and only their span counts.
        span = (abs(squares[i, :, None] - squares[i, kept]) <= 1e-7 * abs(squares[i, kept])).any(axis=1)
        span[kept] = True
        U, cosines, W = np.linalg.svd(overlap[span], full_matrices=False)
        V[i], least[i] = X[i][:, span] @ U @ W, cosines[-1] / np.linalg.norm(overlap @ W[-1])
    if least.min() < np.cos(0.15):
        i = int(least.argmin())
        warn(
            f"reduce: near t = {t[i]:.4g} s a mode that is kept trades its shape with one that is dropped, by "
            f"{np.arccos(least[i]):.2g} rad between two times. Keep two states more or fewer, or use more timepts."
        )
    return V
