"""The lowest modes of (K - omega^2 M) x = 0, dense or by a Krylov method.

Both work on 1 / (omega^2 + shift), in which the low modes keep full precision however stiff the rest,
and directions without mass drop out.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, lapack, qr, schur, solve_triangular, svd

from ..errors import SolveError
from .linalg import Array
from .scaling import schur_values
from .tolerances import SAME_POLE


class RealModes(NamedTuple):
    flexibility: Array  # 1 / (omega^2 + shift), falling
    shapes: Array  # orthonormal in K + shift M
    shift: float
    factor: Array  # Cholesky's, of that matrix


def real_modes(K: Array, M: Array, shift: float, F: Array | None = None) -> RealModes:
    """For symmetric matrices, or batches of them. The shift grows until they are definite, or LinAlgError is raised.

    With F, for which the mass is F F^T, it gives one mode for each column, and resolves twice as many decades.
    """
    for attempt in range(21):
        try:
            np.linalg.cholesky(K + shift / 2 * M)
            break
        except LinAlgError:
            if attempt == 20:
                raise
            shift *= 10
    L = np.linalg.cholesky(K + shift * M)
    if F is None:
        inverse = np.linalg.inv(L)
        values, vectors = np.linalg.eigh(inverse @ M @ inverse.mT)
        return RealModes(values[..., ::-1], inverse.mT @ vectors[..., ::-1], shift, L)
    U, roots, _ = svd(solve_triangular(L, F, lower=True), full_matrices=False)
    return RealModes(roots**2, solve_triangular(L.T, U), shift, L)


def dominant(apply: Callable[[Array], Array], n: int, count: int, width: int = 4) -> Array:
    """Orthonormal vectors that span the eigenvectors of the `count` largest eigenvalues, by block Arnoldi.

    A block finds an eigenvalue as many times over as it is wide, so it widens until none is that frequent.
    """
    rng = np.random.default_rng(0)
    Q = qr(apply(rng.standard_normal((n, width))), mode="economic")[0]
    images, goal = apply(Q), 2 * count + 4 * width
    while True:
        while Q.shape[1] < min(goal, n):
            Q, images = _extended(apply, Q, images, width)
        # Not `eig`, whose balancing spoils the vectors of a matrix that is nearly Hessenberg.
        T, Z = schur(Q.T @ images)
        sizes = abs(schur_values(T))
        # Equal modes stay together; motions without mass have the eigenvalue zero.
        least = max((1 - 1e-6) * np.sort(sizes)[-min(count, sizes.size)], 1e-12 * sizes.max())
        T, Z, real, imaginary, k, *_ = lapack.dtrsen((sizes >= least).astype(np.intc), T, Z, job="N")
        values, shapes = (real + 1j * imaginary)[:k], Q @ Z[:, :k]
        misfit = np.linalg.norm(images @ Z[:, :k] - shapes @ T[:k, :k], axis=0)
        if (misfit <= 1e-9 * abs(values) + 1e-13 * sizes.max()).all() or Q.shape[1] >= n:
            break
        if goal > 12 * (count + 4 * width):
            if (misfit <= 1e-5 * abs(values)).all():
                break
            raise SolveError("The lowest modes did not converge. Ask for more, or use a coarser mesh.")
        goal += goal // 4
    repeats = (abs(values[:, None] - values) <= 1e-6 * abs(values)).sum(axis=0).max()
    if width <= repeats and 2 * width < n and Q.shape[1] < n:
        return dominant(apply, n, count, min(3 * width, n // 2))
    return shapes


def negative_directions(apply: Callable[[Array], Array], n: int, most: int = 60) -> tuple[Array, Array]:
    """The real, negative eigenvalues and their unit vectors, of a matrix whose others cluster about 1.

    Such is a tangent stiffness over the elastic one. A Krylov space of `most` vectors holds the outliers.
    """
    Q = np.eye(n) if n <= 2 * most else qr(np.random.default_rng(0).standard_normal((n, 4)), mode="economic")[0]
    images = apply(Q)
    while Q.shape[1] < min(n, most):
        Q, images = _extended(apply, Q, images, 4)
    values, vectors = np.linalg.eig(Q.T @ images)
    # A double root may have split into a conjugate pair, whose two parts span its shapes.
    found = (values.real < 0) & (abs(values.imag) <= SAME_POLE * abs(values))
    vectors = Q @ np.where(values.imag < 0, vectors.imag, vectors.real)[:, found]
    return values.real[found], vectors / np.linalg.norm(vectors, axis=0)


def _extended(apply: Callable[[Array], Array], Q: Array, images: Array, width: int) -> tuple[Array, Array]:
    """One step of block Arnoldi."""
    X = images[:, -width:][:, : len(Q) - Q.shape[1]]
    for _ in range(3):
        X = qr(X - Q @ (Q.T @ X), mode="economic")[0]
    return np.hstack([Q, X]), np.hstack([images, apply(X)])
