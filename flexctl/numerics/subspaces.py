"""Null spaces, complements, and directions without mass, told from rounding."""

from __future__ import annotations

import numpy as np
from scipy.linalg import qr, svd

from .linalg import Array, Matrix, peak
from .tolerances import MASSLESS


def null_space(A: Array, tolerance: float) -> Array:
    """Orthonormal columns. A column of A that vanishes by itself gives an exact unit vector."""
    vanishing = abs(A).max(axis=0, initial=0.0) <= tolerance
    basis = np.eye(A.shape[1])[:, vanishing]
    if vanishing.all():
        return basis
    rest = A[:, ~vanishing]
    _, values, V = svd(rest, full_matrices=rest.shape[0] < rest.shape[1])
    mixed = np.zeros((A.shape[1], len(V) - np.count_nonzero(values > tolerance)))
    mixed[~vanishing] = V[len(V) - mixed.shape[1] :].T
    return np.hstack([basis, mixed])


def mass_scale(M: Matrix, T: Array, size: Array) -> Array:
    """For each column t of T, the square root of what t^T M t would be with no cancellation.

    The columns must be of a like size, as measured by `size`.
    """
    heaviest = peak(M.diagonal() * size**2) or 1.0
    return np.sqrt((abs(T) * (abs(M) @ abs(T))).sum(axis=0) + 1e-12 * heaviest)


def split_mass(M: Array, scale: Array) -> tuple[Array, Array]:
    """F with M = F F^T and full rank, and a basis of the directions without mass."""
    scaled = M / np.outer(scale, scale)
    heavy = np.diag(scaled) > MASSLESS
    values, vectors = np.linalg.eigh(scaled[np.ix_(heavy, heavy)])
    full = np.zeros((len(M), values.size))
    full[heavy] = vectors
    kept = values > MASSLESS * max(1.0, values.max(initial=0.0))
    light = np.hstack([np.eye(len(M))[:, ~heavy], full[:, ~kept] / scale[:, None]])
    return scale[:, None] * full[:, kept] * np.sqrt(values[kept]), light / np.linalg.norm(light, axis=0)


def complement(A: Array) -> Array:
    """Orthonormal columns across those of A, which are independent."""
    return qr(A)[0][:, A.shape[1] :] if A.size else np.eye(len(A))


def pins(motions: Array) -> Array:
    """One coordinate for each of these motions, which are columns. Holding those stops them all."""
    return qr(motions.T, mode="r", pivoting=True)[1][: motions.shape[1]] if motions.size else np.zeros(0, dtype=int)
