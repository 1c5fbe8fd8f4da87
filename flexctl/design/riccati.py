"""python-control's Riccati solvers, with the result checked."""

from __future__ import annotations

import warnings

import control as ct
import numpy as np
from scipy.linalg import eig

from ..engine.linalg import peak
from ..errors import DesignError
from ..model.checks import Array


def optimal_gain(A: Array, B: Array, C: Array, D: Array, words: tuple[str, str, str]) -> tuple[Array, Array, Array]:
    """The gain K, the cost matrix and the poles for the least integral of |C x + D u|^2, with u = -K x.

    `words` name the caller, and what to say of a mode that B does not reach and one that C does not see.
    """
    # Unit weights on the inputs keep the solvers' scaling out of the user's units.
    L = np.linalg.inv(np.linalg.qr(D, mode="r"))
    B, D = B @ L, D @ L
    cross = D.T @ C
    A0, C0 = A - B @ cross, C - D @ cross
    Q = C0.T @ C0
    Q = (Q + Q.T) / 2
    for method in ("slycot", "scipy"):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                X = ct.care(A0, B, Q, np.eye(B.shape[1]), method=method)[0]
        except (ArithmeticError, ValueError):
            continue
        if not np.isfinite(X).all():
            continue
        K = B.T @ X
        poles = np.linalg.eigvals(A0 - B @ K)
        terms = (A0.T @ X, X @ A0, -K.T @ K, Q)
        stable = (poles.real < -1e-10 * abs(poles) - 1e-9 * np.median(abs(poles))).all()
        if stable and peak(sum(terms)) <= 1e-7 * sum(map(peak, terms)):
            return L @ (K + cross), X, poles[np.argsort(abs(poles))]
    raise DesignError(f"{words[0]}: {_diagnosis(A, B, A0, C0, words)}")


def _diagnosis(A: Array, B: Array, A0: Array, C0: Array, words: tuple[str, str, str]) -> str:
    """Mode by mode, since the rank of the controllability matrix is lost in rounding."""
    for matrix, reach, complaint, on_axis in ((A, B, words[1], False), (A0.T, C0.T, words[2], True)):
        poles = eig(matrix, right=False)
        margin = 1e-7 * (abs(poles) + np.median(abs(poles)))
        norms = np.linalg.norm(reach, axis=0)
        reach = reach / np.where(norms > 0, norms, 1)
        for pole in poles[(poles.real >= -margin) & (poles.imag >= 0) & ((poles.real <= margin) | (not on_axis))]:
            shifted = (matrix - pole * np.eye(len(A))) / (abs(pole) + np.median(abs(poles)) or 1)
            if np.linalg.svd(np.hstack([shifted, reach]), compute_uv=False)[-1] < 1e-7:
                return f"{_describe(pole, margin.min())} {complaint}"
    return (
        "the Riccati equation has no accurate stabilizing solution. Reduce the plant further, or bring "
        "the weights closer together."
    )


def _describe(pole: complex, margin: float) -> str:
    if abs(pole) <= margin:
        return "a rigid-body mode or integrator (pole 0)"
    kind = "unstable" if pole.real > 1e-7 * abs(pole) else "undamped"
    return f"the {kind} mode at {abs(pole):.5g} rad/s ({abs(pole) / (2 * np.pi):.5g} Hz)"
