"""Small plants from large ones."""

from __future__ import annotations

from typing import Any

import control as ct
import numpy as np
from scipy.linalg import lapack, matrix_balance, schur

from ..engine.linalg import peak
from ..errors import DesignError, ModelError, warn
from ..model import checks
from ..model.checks import Array
from .error import Difference, continuous
from .linear import Linearization
from .plant import Linear, Plant


def reduce(system: Linearization | Any, order: int, method: str = "modal") -> Plant:
    """A plant with `order` states, rigid ones included, from a linearization or a `control.StateSpace`.

    Modal truncation keeps the unstable and the slowest poles exactly. A static correction in D
    stands in for the others, so the gain at low frequencies stays right. The result has the
    signals' names, its `error`, and the map `to_physical`.
    """
    checks.choice("reduce", "method", method, ("modal",))
    full = system.state_space() if isinstance(system, Linearization) else system
    if not isinstance(full, ct.StateSpace):
        raise ModelError(f"reduce: the system is {system!r}. Give a Linearization or a control.StateSpace.")
    for name in "ABCD":
        checks.array("reduce", name, getattr(full, name))
    if checks.whole("reduce", "order", order, 1) > full.nstates:
        raise DesignError(
            f"reduce: order is {order}, but the full plant has only {full.nstates} states. Ask for fewer."
        )
    dt = float(full.dt or 0)

    A, (scale, _) = matrix_balance(full.A, permute=False, separate=True)
    T, U = schur(A)
    poles = continuous(_eigenvalues(T), dt)
    kept = _select(poles, order, noise=100 * np.finfo(float).eps * peak(T) / (dt or 1))
    T, U, *_, info = lapack.dtrsen(kept.astype(np.intc), T, U, job="N")
    one, two = slice(0, order), slice(order, None)
    X = np.zeros((order, len(T) - order))
    if X.size:
        X, factor, _ = lapack.dtrsyl(T[one, one], T[two, two], -T[one, two], isgn=-1)
        X /= factor
    if info or not peak(X) < 1e8:
        raise DesignError(
            f"reduce: order {order} cuts through poles that cannot be told apart, near "
            f"{abs(poles[kept]).max():.4g} rad/s. Ask for a few states more or fewer."
        )

    B, C = U.T @ (full.B / scale[:, None]), (full.C * scale) @ U
    A2, B2, C2 = T[two, two], B[two], C[:, one] @ X + C[:, two]
    static = C2 @ np.linalg.solve(bool(dt) * np.eye(len(A2)) - A2, B2)
    to_full = scale[:, None] * U[:, one]
    return Plant(
        T[one, one],
        B[one] - X @ B2,
        C[:, one],
        full.D + static,
        full.dt,
        inputs=full.input_labels,
        outputs=full.output_labels,
        op=getattr(full, "op", None),
        to_physical=full.to_physical @ to_full if isinstance(full, Plant) else to_full,
        coordinates=full.coordinates if isinstance(full, Plant) else full.state_labels,
        full=Linear.of(full),
        difference=Difference(A2, B2, C2, -static, dt, abs(poles[kept]).max()),
    )


def _eigenvalues(T: Array) -> Array:
    """Of a standard real Schur form, in its order."""
    imaginary = np.sqrt(abs(np.diag(T, -1))) * np.sqrt(abs(np.diag(T, 1)))
    return np.diag(T) + 1j * (np.append(imaginary, 0) - np.insert(imaginary, 0, 0))


def _select(poles: Array, order: int, noise: float) -> Array:
    """Which poles stay. Complex ones come in adjacent pairs, and stay or go together."""
    needed = (poles.real > np.maximum(1e-9 * abs(poles), noise)) | (abs(poles) <= noise)
    if needed.sum() > order:
        raise DesignError(
            f"reduce: order is {order}, but the rigid-body and unstable poles alone take {needed.sum()} "
            "states. Ask for at least that many."
        )
    paired = np.append((poles[:-1].imag > 0) & (poles[1:] == poles[:-1].conj()), False)
    blocks = [[i, i + 1] if paired[i] else [i] for i in range(poles.size) if not (i and paired[i - 1])]
    blocks.sort(key=lambda block: (not needed[block[0]], abs(poles[block[0]])))
    kept = np.zeros(poles.size, dtype=bool)
    for block in blocks:
        kept[block] = kept.sum() + len(block) <= order
    if kept.sum() < order:
        raise DesignError(
            f"reduce: order {order} would split a pair of complex poles. Ask for {order - 1} or {order + 1}."
        )
    twins = abs(poles[kept & (poles.imag > 0)][:, None] - poles[~kept]) < 1e-6 * abs(poles[~kept])
    if twins.any():
        warn(
            f"reduce: order {order} keeps only some of the equal modes at "
            f"{abs(poles[~kept][twins.any(axis=0)][0]):.4g} rad/s, in an arbitrary direction. "
            "Ask for two states more or fewer."
        )
    return kept
