"""Exact discrete forms of continuous equations whose inputs are held."""

from __future__ import annotations

import math

import numpy as np
from scipy.linalg import expm

from .linalg import Array


def c2d_zoh(A: Array, B: Array, time: float) -> tuple[Array, Array]:
    """What x' = A x + B u makes of x and of a constant u within `time`."""
    n = len(A)
    flow = expm(with_constant_input(A, B) * time)
    return flow[:n, :n], flow[:n, n:]


def with_constant_input(A: Array, B: Array) -> Array:
    return np.vstack([np.hstack([A, B]), np.zeros((B.shape[1], sum(B.shape)))])


def gramian_root(A: Array, C: Array, time: float) -> Array:
    """F for which |F x|^2 is the integral of |C exp(A t) x|^2 over `time`.

    Quadrature on a short interval, then doubling: Van Loan's exponential overflows on stiff plants.
    """
    doublings = max(0, math.ceil(math.log2(4 * np.linalg.norm(A, 1) * time + 1e-300)))
    h = time / 2**doublings
    nodes, weights = np.polynomial.legendre.leggauss(6)
    F = np.vstack([C @ expm(A * h * (s + 1) / 2) * math.sqrt(w * h / 2) for s, w in zip(nodes, weights)])
    flow = expm(A * h)
    for _ in range(doublings):
        F, flow = np.linalg.qr(np.vstack([F, F @ flow])).R, flow @ flow
    return F


def split_delay(delay: float, dt: float) -> tuple[int, float]:
    """The whole samples in a delay, and the seconds that remain."""
    whole = math.floor(delay / dt + 1e-9)
    rest = delay - whole * dt
    return whole, rest if rest > 1e-9 * dt else 0.0


def across_sample(A: Array, B: Array, dt: float, rest: float) -> tuple[Array, Array, Array]:
    """What one sample makes of x, of the command that holds for its first `rest` seconds, and of the next."""
    (first, old), (second, new) = c2d_zoh(A, B, rest), c2d_zoh(A, B, dt - rest)
    return second @ first, second @ old, new


def to_s_plane(poles: Array, dt: float) -> Array:
    """Poles of either kind in 1/s. One at the origin of the z-plane becomes a very fast one."""
    return np.log(np.where(abs(poles) > 1e-30, poles, 1e-30).astype(complex)) / dt if dt else poles
