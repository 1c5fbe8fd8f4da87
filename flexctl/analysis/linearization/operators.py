"""Second-order equations that are applied and solved, but never formed as dense matrices."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import qr
from scipy.sparse.csgraph import maximum_bipartite_matching

from ...numerics.banded import Pattern
from ...numerics.linalg import Array, SingularError, dense, peak
from ...numerics.subspaces import mass_scale, null_space, split_mass
from .equations import Equations

Solver = Callable[[Array], Array]


class Pencil:
    """Factors K + c C + m M for sparse matrices."""

    def __init__(self, K: Any, C: Any, M: Any) -> None:
        K, C, M = (sparse.csr_array(A) for A in (K, C, M))
        union = sparse.coo_array(abs(K) + abs(C) + abs(M) + sparse.eye_array(K.shape[0]))
        self._at = union.row, union.col
        self._values = [np.asarray(A[self._at]).ravel() for A in (K, C, M)]
        self._pattern, self._n = Pattern(*self._at, K.shape[0]), K.shape[0]

    def factor(self, m: complex, c: complex, refine: bool = False) -> Solver:
        values = self._values[0] + c * self._values[1] + m * self._values[2]
        (i, j), rows, columns = self._at, np.ones(self._n), np.ones(self._n)
        for _ in range(4):
            size = abs(values) * rows[i] * columns[j]
            for scale, index in ((rows, i), (columns, j)):
                largest = np.zeros(self._n)
                np.maximum.at(largest, index, size)
                if not largest.all():
                    raise SingularError
                scale *= 2 ** np.round(-np.log2(largest) / 2)
        factors = self._pattern.factor(values * rows[i] * columns[j])

        def solve(b: Array) -> Array:
            return columns[:, None] * factors((rows[:, None] * b).astype(values.dtype))

        if not refine:
            return solve
        # In nodal coordinates the inertia forces are lost in the rounding of K, unless the sum has more digits.
        K, C, M = (part.astype(np.longdouble) for part in self._values)
        A = sparse.coo_array((K + c * C + m * M, self._at), shape=(self._n, self._n))

        def refined(b: Array) -> Array:
            x = solve(b)
            for _ in range(2):
                x += solve(b - A @ x)
            return x

        return refined


class Operators:
    """What the sparse methods need of M0 q'' + (C0 + D0) q' + (K0 + G0) q = B0 u."""

    size: Array  # a typical large value of each coordinate
    noise: float  # of G0, in those units
    neutral: Array  # the motions without stiffness, in those units
    B0: Array
    Yq: Array
    Yv: Array
    Ya: Array

    def times(self, name: str, V: Array) -> Array:
        """The matrix "M0", "C0", "D0", "K0" or "G0", times V."""
        raise NotImplementedError

    def factor(self, m: complex, c: complex, pinned: Array, refine: bool = False) -> Solver:
        """Solves with K0 + G0 + c (C0 + D0) + m M0, with a spring on each of the coordinates `pinned`."""
        raise NotImplementedError

    def mass_scale(self, V: Array) -> Array:
        raise NotImplementedError

    def project(self, name: str, V: Array) -> Array:
        return V.T @ self.times(name, V)

    def damping(self, V: Array) -> Array:
        return self.times("C0", V) + self.times("D0", V)

    @cached_property
    def weightless(self) -> Array:
        """The motions with neither mass nor stiffness."""
        N = self.size[:, None] * self.neutral
        return N @ split_mass(self.project("M0", N), self.mass_scale(N))[1] if N.size else N

    @cached_property
    def idle(self) -> Array:
        """Those of them that have no damping either."""
        N, size = self.weightless, self.size[:, None]
        if not N.size:
            return N
        probe = size * np.random.default_rng(0).standard_normal(size.shape)
        return N @ null_space(size * self.damping(N), 1e-12 * peak(size * self.damping(probe)))

    def pins(self, motions: Array) -> Array:
        """Coordinates whose springs stop these motions. No force acts along them, so nothing else changes."""
        if not motions.size:
            return np.zeros(0, dtype=int)
        return qr(motions.T / self.size, mode="r", pivoting=True)[1][: motions.shape[1]]


class Constrained(Operators):
    """A mechanism's equations, through the sparse matrices of its nodes and the factors of J.

    Solves keep the rows' forces as unknowns, and so lose no digits to a fine mesh.
    """

    def __init__(self, eq: Equations) -> None:
        system, split, D = eq._system, eq._split, eq._D
        self._eq, self._own, self._held = eq, split.independent, split.constraints.size
        self.size = system.row_size[self._own]
        self._M, self._G = sparse.csr_array(D.M), sparse.csr_array(D.G)
        self._coordinates = self._G[self._own]
        self._C = {"C0": sparse.csr_array(eq._dynamic.C), "D0": sparse.csr_array(eq._static.C)}
        self._K = sparse.csr_array(eq._dynamic.K + eq._static.K)
        self._moving = eq._moving
        if self._moving:
            self._dG = sparse.csr_array(D.dG)
            self._dJ = self._dG[split.rows]
            self._ddJ = sparse.csr_array(system.evaluate("curvature", eq._state).ddG)[split.rows]
        # The springs and dampers that are not coordinates themselves.
        passive = np.flatnonzero((system.spring != 0) | (system.damping != 0))
        self._others = np.setdiff1d(passive, np.concatenate([split.rows, split.redundant]))
        self._E = self._rows(self._others)
        self._pencils: dict[tuple[int, ...], Pencil] = {}

        self.B0 = self._pull(dense(D.B))
        for i, row in eq._mesh.driven_rows.items():
            self.B0[:, i] = self._rows(np.array([row]))[0]
        Yx, Yv, Ya = (dense(Y).T for Y in (D.Yx, D.Yv, D.Ya))
        self.Yq, self.Yv, self.Ya = self._pull(Yx, Yv, Ya).T, self._pull(Yv, 2 * Ya).T, self._pull(Ya).T

        sprung, free = system.spring[self._others] != 0, np.flatnonzero(system.spring[self._own] == 0)
        N = np.zeros((self._own.size, free.size))
        N[free, np.arange(free.size)] = 1
        N = N @ null_space((self._E * self.size / system.row_size[self._others, None])[sprung] @ N, 1e-10)
        GN = self.size[:, None] * self.times("G0", self.size[:, None] * N)
        self.noise = 1e-11 * (eq._force_scale + peak(GN))
        self.neutral = N @ null_space(GN, self.noise)

    def times(self, name: str, V: Array) -> Array:
        system, M, C = self._eq._system, self._M, self._C
        if name == "K0":
            return self._across(system.spring, V)
        if name != "M0" and not self._moving and not peak(C.get(name, self._K)):
            return self._across(system.damping, V) if name == "D0" else np.zeros(V.shape)
        x = self._push(V)
        if name == "M0":
            return self._pull(M @ x)
        if name == "D0":
            return self._pull(C[name] @ x) + self._across(system.damping, V)
        if not self._moving:
            return self._pull(C[name] @ x if name == "C0" else self._K @ x)
        dx = -self._eq._J.solve(self._dJ @ x)
        if name == "C0":
            return self._pull(C[name] @ x + 2 * (M @ dx))
        ddx = -self._eq._J.solve(2 * (self._dJ @ dx) + self._ddJ @ x)
        rates = self._dG[self._others] @ x + self._G[self._others] @ dx
        dampers = self._E.T @ (system.damping[self._others, None] * rates)
        return self._pull(self._K @ x + (C["C0"] + C["D0"]) @ dx + M @ ddx) + dampers

    def mass_scale(self, V: Array) -> Array:
        return mass_scale(self._M, self._push(V), self._eq._system.size)

    def factor(self, m: complex, c: complex, pinned: Array, refine: bool = False) -> Solver:
        if (key := tuple(pinned)) not in self._pencils:
            self._pencils[key] = self._pencil(pinned)
        pencil, n, G = self._pencils[key], self._eq._system.n, self._coordinates
        solve = pencil.factor(m, c, refine)

        def solver(f: Array) -> Array:
            b = np.zeros((pencil._n, f.shape[1]), dtype=f.dtype)
            b[n + self._held : 2 * n] = f
            return G @ solve(b)[:n]

        return solver

    def _pencil(self, pinned: Array) -> Pencil:
        """The unknowns are T q, the rows' forces, and at a moving point T' q and T'' q."""
        system, n, held = self._eq._system, self._eq._system.n, self._held
        rows = np.concatenate([self._eq._split.rows, self._others])
        G, M, C = self._G[rows], self._M, self._C["C0"] + self._C["D0"]
        soft, spring = np.arange(rows.size) >= held, system.spring[rows]
        spring[held + pinned] += (peak(spring[held:n] * self.size**2) or 1.0) / self.size[pinned] ** 2
        k, d = sparse.diags_array(np.where(soft, spring, 1.0)), sparse.diags_array(soft * system.damping[rows])
        blocks: list[list[Any]] = [[self._K, G.T], [k @ G, sparse.diags_array(-1.0 * soft)]]
        damped: list[list[Any]] = [[C], [d @ G]]
        if self._moving:
            J, d = G[:n], sparse.diags_array((np.arange(rows.size) >= n) * system.damping[rows])
            blocks[0] += [C, M]
            blocks[1] = [k @ G + d @ self._dG[rows], blocks[1][1], d @ G, None]
            # Each row goes beside a coordinate that it holds, or the matrix would have no narrow band.
            beside = maximum_bipartite_matching(J, perm_type="row")
            J, dJ, ddJ = J[beside], self._dJ[beside], self._ddJ[beside]
            blocks += [[dJ, None, J, None], [ddJ, None, 2 * dJ, J]]
            damped = [[C, sparse.csr_array((n, rows.size)), 2 * M], [*damped[1], None, None]]
        matrices = [sparse.block_array(part, format="csr") for part in (blocks, damped, [[M.copy()]])]
        for matrix in matrices[1:]:
            matrix.resize(matrices[0].shape)
        return Pencil(*matrices)

    def _push(self, V: Array) -> Array:
        """T V"""
        return self._eq._J.solve(np.vstack([np.zeros((self._held, V.shape[1])), V]))

    def _pull(self, a: Array, b: Array | None = None, c: Array | None = None) -> Array:
        """T^T a + T'^T b + T''^T c"""
        J = self._eq._J
        if self._moving and b is not None:
            if c is not None:
                forces = J.solve(c, transposed=True)
                a, b = a - self._ddJ.T @ forces, b - 2 * (self._dJ.T @ forces)
            a = a - self._dJ.T @ J.solve(b, transposed=True)
        return J.solve(a, transposed=True)[self._held :]

    def _rows(self, rows: Array) -> Array:
        """How these rows move with the coordinates, without rounding."""
        split, size = self._eq._split, self._eq._system.row_size
        E = self._pull(self._G[rows].toarray().T).T
        E[abs(E) < 1e-13 * size[rows, None] / self.size] = 0
        exact = np.isin(rows, split.rows) | np.isin(rows, split.redundant)
        E[exact] = rows[exact, None] == self._own
        return E

    def _across(self, factors: Array, V: Array) -> Array:
        return factors[self._own, None] * V + self._E.T @ (factors[self._others, None] * (self._E @ V))
