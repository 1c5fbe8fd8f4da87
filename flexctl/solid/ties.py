"""How sets of nodes follow frames, and the statics of a solid that is so tied."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import cho_factor, cho_solve, qr
from scipy.sparse.csgraph import connected_components

from ..errors import ModelError
from ..numerics.linalg import Array
from .cholesky import Cholesky, Progress, Sparse
from .continuum import Continuum
from .geometry import rigid_motions
from .lattice import Lattice, couplings

Solid = Continuum | Lattice
# The motions of a frame, among the three shifts and the three turns.
MOTIONS = {2: [0, 1, 5], 3: [0, 1, 2, 3, 4, 5]}


@dataclass(frozen=True)
class Tie:
    key: str  # how messages call it
    nodes: Array
    at: Array  # its frame


class Ties:
    """u = inner y + outer b, where b moves the frames of all ties but the first, and y is what remains.

    A rigid tie leaves its nodes no freedom. An average one holds only their best-fitting rigid motion.
    """

    def __init__(self, where: str, ties: Sequence[Tie], solid: Solid, dim: int, rigid: bool) -> None:
        points, K, flat = solid.points, solid.K, solid.flat
        width, motions, size = 3 - flat, MOTIONS[dim], K.shape[0]
        free = _in_use(where, K, ties, points)[:, None] & (np.arange(3) < width)
        self.outer = np.zeros((size, len(motions) * (len(ties) - 1)))
        slaved = sparse.csr_array((size, size))
        for i, tie in enumerate(ties):
            _require_spread(where, tie, points[tie.nodes], flat)
            unknowns = (3 * tie.nodes[:, None] + np.arange(width)).ravel()
            B = rigid_motions(points[tie.nodes] - tie.at)[:, :width].reshape(-1, 6)
            if i:
                self.outer[unknowns, (i - 1) * len(motions) : i * len(motions)] = B[:, motions]
            if not rigid:
                # Equal weights would overload the corners of quadratic cells, and dent the face.
                shares = solid.volume[tie.nodes][:, tie.nodes]
                shares += 1e-9 * solid.volume.max() * sparse.eye_array(tie.nodes.size)
                Q = np.linalg.qr(sparse.kron(shares, np.eye(width)) @ B[:, MOTIONS[width]])[0]
                slaves, others = np.split(qr(Q.T, mode="r", pivoting=True)[1], [Q.shape[1]])
                rows, columns = np.meshgrid(unknowns[slaves], unknowns[others], indexing="ij")
                weights = -np.linalg.solve(Q[slaves].T, Q[others].T)
                slaved += sparse.csr_array((weights.ravel(), (rows.ravel(), columns.ravel())), shape=slaved.shape)
                unknowns = unknowns[slaves]
            free.flat[unknowns] = False
        kept = np.flatnonzero(free)
        self.inner = sparse.csr_array((sparse.eye_array(size) + slaved).tocsc()[:, kept])
        self.places = points[kept // 3]


class Statics:
    """A stiffness with the first tie held. `shapes` are Craig and Bampton's constraint modes."""

    def __init__(self, K: Sparse, ties: Ties, progress: Progress) -> None:
        self._inner = ties.inner
        self.factor = Cholesky(sparse.csr_array(ties.inner.T @ K @ ties.inner), ties.places, progress)
        self.shapes = ties.outer - self._held(K @ ties.outer)
        self._boundary = cho_factor(self.shapes.T @ (K @ self.shapes))

    def response(self, on_nodes: Array, on_frames: Array | float) -> Array:
        return self._held(on_nodes) + self.shapes @ cho_solve(self._boundary, self.shapes.T @ on_nodes + on_frames)

    def _held(self, forces: Array) -> Array:
        return self._inner @ self.factor.solve(self._inner.T @ forces)


def _in_use(where: str, K: Sparse, ties: Sequence[Tie], points: Array) -> Array:
    """Which nodes are part of the solid. Meshers leave others, such as the centres of arcs."""
    graph = couplings(K)
    used, owners = graph.diagonal() > 0, np.full(len(points), -1)
    for i, tie in enumerate(ties):
        if (shared := tie.nodes[owners[tie.nodes] >= 0]).size:
            raise ModelError(
                f"{where}: node {shared[0]} is in both {ties[owners[shared[0]]].key} and {tie.key}. "
                "Give each its own nodes."
            )
        owners[tie.nodes] = i
    pieces = connected_components(graph, directed=False)[1]
    if (apart := np.flatnonzero(used & (pieces != pieces[ties[0].nodes[0]]))).size:
        raise ModelError(
            f"{where}: the solid is in {np.unique(pieces[used]).size} pieces: nothing joins node {apart[0]} at "
            f"{points[apart[0]].round(9).tolist()} to node {ties[0].nodes[0]}. Merge the nodes that coincide."
        )
    return used


def _require_spread(where: str, tie: Tie, points: Array, flat: bool) -> None:
    spread = np.append(np.linalg.svd(points - points.mean(axis=0), compute_uv=False), 0)
    if spread[0] == 0 or (not flat and spread[1] <= 1e-4 * spread[0]):
        count = "only node lies" if len(points) == 1 else f"{len(points)} nodes lie"
        raise ModelError(
            f"{where}: {tie.key} cannot carry every moment, since its {count} "
            + ("at one point. Give two or more." if flat else "on one line. Give three or more that span an area.")
        )
