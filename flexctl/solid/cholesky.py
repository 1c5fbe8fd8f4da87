"""A sparse Cholesky factorization for solids: nested dissection, with one dense front per separator."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, cholesky, solve_triangular

from ..numerics.linalg import Array

Sparse = Any  # a scipy.sparse.csr_array
Progress = Callable[[Iterable[Any], str], Iterable[Any]]  # shows how a loop of that name advances

_LEAF = 250
# A pivot this far below its diagonal entry is rounding, and the matrix is singular.
_PIVOT = 1e-13


@dataclass(frozen=True)
class _Front:
    own: slice
    border: Array  # the later unknowns that it touches
    diagonal: Array
    below: Array


class Cholesky:
    """A = F F^T, given where each unknown lies. Raises LinAlgError unless A is positive definite."""

    def __init__(self, A: Sparse, places: Array, progress: Progress) -> None:
        self.size = A.shape[0]
        tree: list[tuple[Array, int]] = []
        graph = sparse.csr_array((np.ones(A.nnz, dtype=np.float32), A.indices, A.indptr), shape=A.shape)
        _dissect(graph, places, np.arange(self.size), tree)
        self._order = np.concatenate([own for own, _ in tree])
        upper = sparse.triu(A[self._order][:, self._order], format="csr")
        self._fronts: list[_Front] = []
        waiting: list[tuple[Array, Array]] = []
        start = 0
        for own, children in progress(tree, "factorizing"):
            k, stop = own.size, start + own.size
            rows, updates = upper[start:stop].tocoo(), [waiting.pop() for _ in range(children)]
            index = np.unique(np.concatenate([np.arange(start, stop), rows.col, *(at for at, _ in updates)]))
            front = np.zeros((index.size, index.size))  # only its lower triangle counts
            front[np.searchsorted(index, rows.col), rows.row] = rows.data
            while updates:
                at, update = updates.pop()
                at = np.searchsorted(index, at)
                front[np.ix_(at, at)] += update
            diagonal = cholesky(front[:k, :k], lower=True, check_finite=False)
            if (np.diag(diagonal) ** 2 <= _PIVOT * rows.diagonal(start)[:k]).any():
                raise LinAlgError("singular")
            below = solve_triangular(diagonal, front[k:, :k].T, lower=True, check_finite=False).T
            waiting.append((index[k:], front[k:, k:] - below @ below.T))
            self._fronts.append(_Front(slice(start, stop), index[k:], diagonal, below))
            start = stop

    def forward(self, b: Array) -> Array:
        """F^-1 b."""
        y = b[self._order]
        for f in self._fronts:
            y[f.own] = solve_triangular(f.diagonal, y[f.own], lower=True, check_finite=False)
            y[f.border] -= f.below @ y[f.own]
        return y

    def backward(self, y: Array) -> Array:
        """F^-T y."""
        y, x = y.copy(), np.empty(y.shape)
        for f in reversed(self._fronts):
            left = y[f.own] - f.below.T @ y[f.border]
            y[f.own] = solve_triangular(f.diagonal, left, trans="T", lower=True, check_finite=False)
        x[self._order] = y
        return x

    def solve(self, b: Array) -> Array:
        return self.backward(self.forward(b))


def _dissect(graph: Sparse, places: Array, unknowns: Array, tree: list[tuple[Array, int]]) -> None:
    """Appends (unknowns, number of children) for both halves, and then for the thinnest cut between them."""
    cuts = []
    if unknowns.size > _LEAF:
        for along in places.T:
            middle = np.median(along)
            for side in (along < middle, along > middle):
                cut = ~side & (graph @ side.astype(np.float32) > 0)
                if min(side.sum(), (~side & ~cut).sum()) > unknowns.size / 10:
                    cuts.append((side, cut))
    if not cuts:
        tree.append((unknowns, 0))
        return
    side, cut = min(cuts, key=lambda pair: pair[1].sum())
    for half in (side, ~side & ~cut):
        _dissect(graph[half][:, half], places[half], unknowns[half], tree)
    tree.append((unknowns[cut], 2))
