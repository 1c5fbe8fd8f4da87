"""A solid that is known by its matrices alone. A lattice of bars stands in for its unknown stresses."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ..numerics.linalg import Array
from .cholesky import Sparse

_BARS_AT_ONCE = 50_000


class Lattice:
    """A bar joins every two nodes that the stiffness couples, and is as stiff as that coupling.

    For shapes that turn each small piece rigidly, as slender parts bend, all stresses that balance
    a load give the same K_G. So the bars' forces give an estimate of it.
    """

    exact = False

    def __init__(self, points: Array, m: Sparse, K: Sparse) -> None:
        self.points, self.m, self.flat = points, m, K.shape[0] == 2 * len(points)
        self.volume = m if m.nnz else sparse.eye_array(len(points), format="csr")  # up to a factor
        if self.flat:
            widen = sparse.kron(sparse.eye_array(len(points)), np.eye(3, 2), format="csr")
            K = widen @ K @ widen.T
        self.K = sparse.csr_array(K)
        bars = sparse.triu(couplings(self.K), 1).tocoo()
        spans = points[bars.col] - points[bars.row]
        lengths = np.linalg.norm(spans, axis=1)
        real = lengths > 1e-9 * lengths.max(initial=0)
        self._ends, self._lengths = np.column_stack([bars.row, bars.col])[real], lengths[real]
        self._stiffness, along = bars.data[real], spans[real] / lengths[real, None]
        columns = (3 * self._ends[..., None] + np.arange(3)).ravel()
        entries = (np.hstack([-along, along]).ravel(), (np.arange(columns.size) // 6, columns))
        self._stretch = sparse.csr_array(entries, shape=(len(along), self.K.shape[0]))
        # A trace of the true stiffness carries whatever bars cannot.
        self.carrier = sparse.csr_array(self._stretch.T * self._stiffness @ self._stretch + 1e-6 * self.K)

    def edges(self) -> Array:
        """The bars that are among the six shortest of both their nodes."""
        nodes, lengths = self._ends.ravel(), np.repeat(self._lengths, 2)
        order = np.lexsort((lengths, nodes))
        rank = np.empty(nodes.size, dtype=int)
        rank[order] = np.arange(nodes.size) - np.searchsorted(nodes[order], nodes[order])
        return self._ends[rank.reshape(-1, 2).max(axis=1) < 6]

    def geometric(self, stressing: Array, shapes: Array) -> Array:
        """K_G between the shapes, for the bars' forces in each displacement of `stressing`."""
        n = shapes.shape[2]
        K_G = np.zeros((stressing.shape[2], n, n))
        for start in range(0, len(self._ends), _BARS_AT_ONCE):
            some = slice(start, start + _BARS_AT_ONCE)
            stretch = self._stretch[some] @ stressing.reshape(-1, len(K_G))
            apart = shapes[self._ends[some, 1]] - shapes[self._ends[some, 0]]
            for total, pull in zip(K_G, stretch.T * (self._stiffness / self._lengths)[some]):
                total += apart.reshape(-1, n).T @ (pull[:, None, None] * apart).reshape(-1, n)
        return K_G


def couplings(K: Sparse) -> Sparse:
    """The size of the 3 x 3 block between every two nodes."""
    total = sparse.kron(sparse.eye_array(K.shape[0] // 3), np.ones((3, 1)), format="csr")
    return sparse.csr_array(total.T @ K.multiply(K) @ total).sqrt()
