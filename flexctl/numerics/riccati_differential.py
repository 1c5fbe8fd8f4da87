"""Riccati equations over a span of time, continuous or sampled. The first axis of each array is time.

Any interval acts on the cost matrix P through three matrices (F, G, Q):

    P at its start = Q + F^T P (I + G P)^-1 F

Two equal intervals give such a triple again. So doubling reaches any length, however stiff the plant.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import expm

from .linalg import Array
from .scaling import hamiltonian_scale

Triple = tuple[Array, Array, Array]


def across(A: Array, G: Array, Q: Array, h: Array) -> Triple:
    """For -P' = A^T P + P A - P G P + Q over the times `h`. With G = 0, F is the flow and Q its Gramian."""
    # In badly scaled states the first step would be too short for its flow to differ from the identity.
    a, g, q = (abs(X).max(axis=0) for X in (A, G, Q))
    d = hamiltonian_scale(a, g, q, 1 / (h.max() or 1))
    similar, outer = d / d[:, None], np.outer(d, d)
    F, G, Q = _across(A * similar, G / outer, Q * outer, h)
    return F / similar, G * outer, Q / outer


def _across(A: Array, G: Array, Q: Array, h: Array) -> Triple:
    n, size = A.shape[-1], [abs(X).sum(axis=-1).max(axis=-1) for X in (A, G, Q)]
    rate = size[0] + np.sqrt(size[1] * size[2])
    # P is scaled so that Q does not set the length of the first step.
    scale = (np.where(size[2] > 0, size[2], 1) / np.where(rate > 0, rate, 1))[:, None, None]
    doublings = np.ceil(np.log2(np.maximum(rate * h, 1))).astype(int)
    E = expm(np.block([[A, -G * scale], [-Q / scale, -A.mT]]) * (h / 2.0**doublings)[:, None, None])
    inverse = np.linalg.inv(E[:, n:, n:])
    triple = inverse.mT.copy(), -E[:, :n, n:] @ inverse / scale, -inverse @ E[:, n:, :n] * scale
    for count in range(doublings.max()):
        longer = doublings > count
        for whole, part in zip(triple, _doubled(*(X[longer] for X in triple))):
            whole[longer] = part
    return triple


def _doubled(F: Array, G: Array, Q: Array) -> Triple:
    W = np.linalg.inv(np.eye(F.shape[-1]) + G @ Q)
    G, Q = G + F @ W @ G @ F.mT, Q + F.mT @ Q @ W @ F
    return F @ W @ F, (G + G.mT) / 2, (Q + Q.mT) / 2


def eliminated(A: Array, B: Array, W: Array) -> Triple:
    """(A, G, Q) for the cost (x, u)^T W (x, u), once u is chosen. For a sampled plant it is the triple."""
    n = A.shape[-1]
    cross, inverse = W[:, n:, :n], np.linalg.inv(W[:, n:, n:])
    return A - B @ inverse @ cross, B @ inverse @ B.mT, W[:, :n, :n] - cross.mT @ inverse @ cross


def gains(A: Array, B: Array, W: Array, P: Array, sampled: bool) -> Array:
    """K in u = -K x. If sampled, P is that of the next sample."""
    n, BP = A.shape[-1], B.mT @ P
    R, S = W[:, n:, n:], W[:, n:, :n]
    return np.linalg.solve(R + BP @ B, S + BP @ A) if sampled else np.linalg.solve(R, S + BP)


def sweep(triple: Triple, P: Array) -> Array:
    """P, and what each interval in turn makes of it. After an overflow the rest is not finite."""
    result, unit = np.full((len(triple[0]) + 1, *P.shape), np.nan), np.eye(len(P))
    result[0] = P
    with np.errstate(all="ignore"):
        for i, (F, G, Q) in enumerate(zip(*triple), 1):
            try:
                P = Q + F.T @ P @ np.linalg.solve(unit + G @ P, F)
            except np.linalg.LinAlgError:
                break
            result[i] = P = (P + P.T) / 2
    return result


def repeated(triple: Triple, P: Array, count: float) -> Array:
    """What at least `count` times the one interval makes of P."""
    with np.errstate(all="ignore"):
        for _ in range(int(np.ceil(np.log2(max(count, 1))))):
            triple = _doubled(*triple)
    return sweep(triple, P)[1]
