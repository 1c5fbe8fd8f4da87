"""The zeros of a plant in modal states, as far as rounding leaves them sure."""

from __future__ import annotations

import numpy as np
from scipy.linalg import eigvals

from ..errors import DesignError, warn
from ..numerics.linalg import Array, Factors, SingularError
from .plant import Plant


def lowest_zeros(first: Plant, second: Plant, rows: list[int], columns: list[int], count: int) -> Array:
    """They are found twice, about different points; `second` may be a richer model of the same plant.

    Rounding scatters the zeros at infinity, and those that rest on the cancellation of many modes.
    Such zeros come out differently the second time.
    """
    if not first.nstates:
        return np.zeros(0, dtype=complex)
    A, r = first.A, first._origin.pairs
    omega = np.sqrt(abs(np.diag(A[1 : 2 * r : 2, 0 : 2 * r : 2]) * np.diag(A[0 : 2 * r : 2, 1 : 2 * r : 2])))
    slow = omega[omega > 0].min() if omega.any() else abs(np.diag(A)).max() or 1.0
    found, again = _zeros(first, rows, columns, 0.83 * slow), _zeros(second, rows, columns, 2.9 * slow)
    # A double zero at the origin splits by the root of the rounding.
    for values in (found, again):
        values[abs(values) < 1e-6 * slow] = 0
    found = found[np.argsort(abs(found), kind="stable")]
    sure = abs(found[:, None] - again).min(axis=1, initial=np.inf) <= 1e-5 * abs(found)
    known = int(np.argmin(np.append(sure, False)))
    if known < min(count, found.size) and abs(found[known]) < omega.max(initial=0):
        warn(
            f"zeros: only the {known} below {abs(found[known]):.3g} rad/s are returned, since rounding hides "
            f"the next. Ask for {max(known, 1)} at most."
        )
    found = found[: min(known, count)]
    return np.where(abs(found.real) < 1e-9 * abs(found), 1j * found.imag, found)


def _zeros(plant: Plant, rows: list[int], columns: list[int], shift: float) -> Array:
    """1 / (zero - shift) are the eigenvalues of the inverted system matrix, whose largest are precise."""
    n = plant.nstates
    B = plant.B[:, columns]
    C = plant.C[rows]
    D = plant.D[np.ix_(rows, columns)]
    try:
        inverse = Factors(plant.A - shift * np.eye(n)).solve(np.eye(n))
        gain, size = D - C @ inverse @ B, abs(D) + abs(C) @ abs(inverse @ B) + 1e-300
        on_rows = 1 / size.max(axis=1, keepdims=True)
        if np.linalg.svd(on_rows * gain / (on_rows * size).max(axis=0), compute_uv=False)[-1] < 1e-12:
            raise SingularError
    except SingularError:
        raise DesignError(
            "zeros: these outputs do not respond to these inputs independently, so every point is a zero. Name others."
        ) from None
    values = eigvals(inverse + inverse @ B @ np.linalg.solve(gain, C @ inverse))
    return shift + 1 / values[abs(values) > 1e-14 * abs(values).max() + 1e-14 / shift]
