"""Factors weighted sums of a few sparse matrices, again and again, on one pattern."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import maximum_flow, reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from .linalg import Accurate, Array, SingularError

# Chains and small trees fit in a narrow band, where LAPACK beats a general sparse solver.
_WIDEST_BAND = 80


class Pattern:
    """Square matrices with entries at (rows, columns); repeated places add up."""

    def __init__(self, rows: Array, columns: Array, size: int) -> None:
        graph = sparse.csr_array((np.ones(rows.size), (rows, columns)), shape=(size, size))
        self._order = reverse_cuthill_mckee(sparse.csr_array(graph + graph.T), symmetric_mode=True)
        self._place = np.argsort(self._order)
        self._rows, self._columns, self._size = self._place[rows], self._place[columns], size
        self._band = int(abs(self._rows - self._columns).max(initial=0))
        self._height = 3 * self._band + 1
        self._stored = self._columns * self._height + 2 * self._band + self._rows - self._columns

    def factor(self, values: Array) -> Callable[[Array], Array]:
        """The function that solves with this matrix, which may be complex."""
        if not np.isfinite(values).all():
            raise SingularError
        order, place, band, n = self._order, self._place, self._band, self._size
        if band > _WIDEST_BAND:
            try:
                factors = splu(sparse.csc_array((values, (self._rows, self._columns)), shape=(n, n)))
            except RuntimeError:
                raise SingularError from None
            return lambda b: factors.solve(b[order].astype(values.dtype))[place]
        stored = np.zeros(n * self._height, dtype=values.dtype)
        np.add.at(stored, self._stored, values)
        factor, solve = (lapack.zgbtrf, lapack.zgbtrs) if np.iscomplexobj(values) else (lapack.dgbtrf, lapack.dgbtrs)
        lu, pivots, info = factor(stored.reshape(n, self._height).T, band, band, overwrite_ab=True)
        if info:
            raise SingularError
        return lambda b: solve(lu, band, band, b[order], pivots, overwrite_b=True)[0][place]


def transversal(A: sparse.csr_array) -> Array:
    """For each column, a row of its own with an entry there. Raises LinAlgError if there is no such order.

    As a greatest flow: scipy's `maximum_bipartite_matching` runs for minutes on some long chains.
    """
    n, entries = A.shape[0], A.tocoo()
    every, source, sink = np.arange(n), np.full(n, 2 * n), np.full(n, 2 * n + 1)
    edges = np.hstack([[source, every], [entries.col, n + entries.row], [n + every, sink]]).astype(np.int32)
    graph = sparse.csr_array((np.ones(edges.shape[1], dtype=np.int32), tuple(edges)), shape=(2 * n + 2,) * 2)
    found = maximum_flow(graph, 2 * n, 2 * n + 1)
    if found.flow_value < n:
        raise np.linalg.LinAlgError
    return np.ravel(found.flow[:n, n : 2 * n].argmax(axis=1))


Solver = Callable[[Array], Array]


class Pencil:
    """Factors K + c C + m M for sparse matrices."""

    def __init__(self, K: Any, C: Any, M: Any) -> None:
        K, C, M = (sparse.csr_array(A) for A in (K, C, M))
        union = sparse.coo_array(abs(K) + abs(C) + abs(M) + sparse.eye_array(K.shape[0]))
        self._stacked = sparse.vstack([K, C, M], format="csr")
        self._accurate: Accurate | None = None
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
        stacked = self._accurate = self._accurate or Accurate(self._stacked, columns)

        def refined(b: Array) -> Array:
            x = solve(b)
            for _ in range(2):
                Kx, Cx, Mx = (stacked @ x).reshape(3, *x.shape)
                x += solve(b - Kx - c * Cx - m * Mx)
            return x

        return refined
