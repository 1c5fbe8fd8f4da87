"""Second-order equations that are given as matrices, with no mechanism behind them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import svd
from scipy.sparse.linalg import splu

from ...errors import warn
from ...numerics.banded import Pencil, Solver
from ...numerics.linalg import Accurate, Array, Matrix, dense, peak
from ...numerics.subspaces import mass_scale
from ...numerics.tolerances import EPS
from .operators import Operators


@dataclass(eq=False, repr=False)
class Matrices:
    """It has the attributes of `Equations`. The square matrices may be sparse."""

    M0: Matrix
    C0: Matrix
    D0: Matrix
    K0: Matrix
    G0: Matrix
    B0: Array
    Yq: Array
    Yv: Array
    Ya: Array
    Yu: Array
    coordinates: list[str]
    inputs: list[str]
    outputs: list[str]
    _rigid: int | None = None  # how many motions have no stiffness, if that is known
    # For a projection: its first `_rigid` coordinates are those motions, and these are its rounding errors.
    _projection: tuple[float, Array] | None = None

    _is_steady = True

    @cached_property
    def _operators(self) -> Explicit:
        return Explicit(self)

    @property
    def _size(self) -> Array:
        return self._operators.size

    @property
    def _feedthrough(self) -> Array:
        return self.Yu


class Explicit(Operators):
    def __init__(self, eq: Matrices) -> None:
        self._eq = eq
        self.B0 = eq.B0
        self.Yq = eq.Yq
        self.Yv = eq.Yv
        self.Ya = eq.Ya
        self._pencils: dict[tuple[int, ...], Pencil] = {}
        self.rounding = 10 * EPS
        if eq._projection is not None:
            self.size, self.noise = np.ones(len(eq.coordinates)), eq._projection[0]
            self.neutral = np.eye(self.size.size, eq._rigid)
            return
        K = sparse.csr_array(eq.K0 + eq.G0)
        k, m = abs(K.diagonal()), eq.M0.diagonal()
        k = np.where(k > 1e-14 * np.median(k), k, 0.0)
        # A coordinate with no stiffness of its own is sized by its mass.
        both = (k > 0) & (m > 0)
        k = np.where(k > 0, k, m * ((k[both] / m[both]).min() if both.any() else 1.0))
        self.size = 1 / np.sqrt(np.where(k > 0, k, k.max() or 1.0))
        scale = sparse.diags_array(self.size)
        self.noise = 1e-14
        self.neutral = self._null(sparse.csr_array(scale @ K @ scale), eq._rigid)

    def times(self, name: str, V: Array) -> Array:
        A = getattr(self._eq, name)
        # The forces of a smooth shape are small differences of large terms.
        if not sparse.issparse(A) or name == "M0" or not V.size:
            return A @ V
        return Accurate(A, self.size) @ V

    def project(self, name: str, V: Array) -> Array:
        """The first columns of V are the neutral motions: what acts on them by rounding alone is removed."""
        A, count = V.T @ self.times(name, V), self.neutral.shape[1]
        if name in ("C0", "D0") and count:
            bound = self.rounding * (abs(V[:, :count]).T @ (abs(getattr(self._eq, name)) @ abs(V)))
            A[:count][abs(A[:count]) <= bound] = 0
            A[:, :count][abs(A[:, :count]) <= bound.T] = 0
        return A

    def may_diverge(self, shift: float) -> bool:
        """The given K may be indefinite. Pivots on the diagonal have the signs of its eigenvalues."""
        eq = self._eq
        springs = sparse.diags_array(self.rounding / self.size**2)
        K = sparse.csc_array(sparse.csr_array(eq.K0 + eq.G0 + shift * eq.M0) + springs)
        factors = splu((K + K.T) / 2, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        return bool((factors.U.diagonal() < 0).any())

    def mass_scale(self, V: Array) -> Array:
        if self._eq._projection is not None:
            return np.sqrt(self._eq._projection[1] ** 2 @ V**2)
        return mass_scale(self._eq.M0, V, self.size)

    def factor(self, m: complex, c: complex, pinned: Array, refine: bool = False) -> Solver:
        if (key := tuple(pinned)) not in self._pencils:
            eq, springs = self._eq, np.isin(np.arange(self.size.size), pinned) / self.size**2
            K = sparse.csr_array(eq.K0 + eq.G0) + sparse.diags_array(springs)
            self._pencils[key] = Pencil(K, eq.C0 + eq.D0, eq.M0)
        return self._pencils[key].factor(m, c, refine)

    def _null(self, K: Any, count: int | None) -> Array:
        """The null space of K, which has a unit diagonal, by inverse iteration."""
        n = K.shape[0]
        tolerance = 4 * EPS * (peak(abs(K).sum(axis=0)) or 1.0)
        if count == 0:
            return np.zeros((n, 0))
        width, solve = (count or 6) + 10, None
        while True:
            Q = np.eye(n) if 2 * width >= n else np.random.default_rng(0).standard_normal((n, width))
            if 2 * width < n:
                solve = solve or Pencil(K, K, sparse.eye_array(n)).factor(7.3 * tolerance, 0)
                for _ in range(5):
                    Q = np.linalg.qr(solve(Q))[0]
            _, values, V = svd(dense(K @ Q), full_matrices=False)
            found = int(np.count_nonzero(values <= tolerance)) if count is None else count
            if 2 * width >= n or found <= width - 4:
                break
            width *= 2
        if count is None and ((values > tolerance / 2) & (values < 5 * tolerance)).any():
            warn(
                f"SecondOrder: rounding in K hides whether its softest motion is rigid; {found} count as rigid. "
                "Give their true number as rigid=."
            )
        values, V = values[values.size - found :], V[len(V) - found :]
        self.rounding = max(self.rounding, 10 * values.max(initial=0))
        return Q @ V.T
