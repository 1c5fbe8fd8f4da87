"""The Craig-Bampton reduction of a solid, with its motion to second order. docs/flexible-bodies.md derives it."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, eigh
from scipy.spatial import KDTree

from ..errors import ModelError
from ..numerics.eigensolver import dominant
from ..numerics.linalg import Array
from ..numerics.tolerances import MASSLESS
from .cholesky import Progress, Sparse
from .continuum import Continuum
from .geometry import rigid_motions
from .ties import MOTIONS, Solid, Statics, Tie, Ties

_MOST_EDGES = 3000


@dataclass(frozen=True, eq=False)
class Reduced:
    """All that the equations need of a solid; none of it grows with the mesh.

    The displacement is split into an affine field and a remainder that is orthogonal to it in mass.
    The affine field moves as a few *particles*, each of the whole mass: the centre, and the principal
    radii of gyration. The *followers* are the particles' displacements, and then each interface's
    shifts and turns. In the modal coordinates q, follower k is linear[k] q + q quadratic[k] q / 2.
    """

    mass: float
    particles: Array  # (particle, axis), from the body's frame
    linear: Array
    quadratic: Array
    stiffness: Array  # of each modal coordinate
    remainder: Array  # (mode, mode, 3, 3): the mass integral of the products of the remainders' components
    slopes: Array  # (sample, 3, mode): the displacement's change per length, where each mode has it largest
    hardening: Array  # times q^2, the share of each mode's force that is left out; unknown, and zero, for matrices
    exact: bool  # or else `quadratic` is an estimate
    roughness: float  # about how much too stiff linear cells are
    # A wireframe for pictures: its edges, and at its nodes the place, the modes and the particles' weights.
    edges: Array
    points: Array
    shapes: Array
    weights: Array


def reduce_solid(
    where: str, solid: Solid, ties: Sequence[Tie], modes: int, dim: int, rigid: bool, progress: Progress
) -> Reduced:
    """The first tie's frame is the body's."""
    points, m, K = solid.points, solid.m, solid.K
    tied = Ties(where, ties, solid, dim, rigid)
    mass, arms = float(m.sum()), points - ties[0].at
    weights = _affine(m, arms[:, :dim])
    try:
        statics = Statics(K, tied, progress)
        basis = np.hstack([statics.shapes, _normal_modes(where, solid, tied, statics, modes, dim, progress)])
        mixing, stiffness = _diagonalize(where, solid, basis)
        shapes = (basis @ mixing).reshape(len(points), 3, -1)
        if not solid.exact:
            del statics
            statics = Statics(solid.carrier, tied, progress)
    except LinAlgError:
        raise ModelError(
            f"{where}: with attach held, the stiffness is singular or negative, so part of the solid moves freely. "
            "Look for cells that hang on one node or edge, and for hourglass modes."
        ) from None

    # Unit loads that do work on each follower.
    boundary, n = tied.outer.shape[1], stiffness.size
    on_particles = np.kron(m @ weights / (mass or 1.0), np.eye(3, dim))
    on_nodes = np.hstack([on_particles, np.zeros((K.shape[0], boundary))])
    on_frames = np.eye(boundary, on_nodes.shape[1], on_particles.shape[1])
    linear = np.vstack([on_particles.T @ shapes.reshape(K.shape[0], n), mixing[:boundary]])
    quadratic, hardening, roughness = np.zeros((len(linear), n, n)), np.zeros(n), 0.0
    if n:
        stressing = statics.response(on_nodes, on_frames)
        reactions = (on_nodes - solid.carrier @ stressing).reshape(len(points), 3, -1)
        quadratic -= solid.geometric(stressing.reshape(len(points), 3, -1), shapes)
        swung = np.zeros(shapes.shape)
        for tie, moves in zip(ties[1:], mixing[:boundary].reshape(-1, len(MOTIONS[dim]), n)):
            turns, levers = _swing(points[tie.nodes] - tie.at, shapes[tie.nodes], moves, dim)
            products = np.einsum("abj,ack->bcjk", levers, reactions[tie.nodes], optimize=True)
            moments = np.array([products[b, c] - products[c, b] for b, c in ((1, 2), (2, 0), (0, 1))])
            quadratic += 2 * np.einsum("ai,ajk->kij", turns, moments)
            swung[tie.nodes] = np.cross(turns[None], levers, axis=1)
        if isinstance(solid, Continuum):
            w = swung.reshape(-1, n)
            hardening = 4 / stiffness * solid.locked_energy(shapes, lambda f: w - statics.response(f + K @ w, 0))
            roughness = solid.roughness(shapes[..., : dim - 1])

    rest = shapes.copy()
    rest[:, :dim] -= np.tensordot(weights, linear[: on_particles.shape[1]].reshape(weights.shape[1], dim, n), 1)
    rest = rest.reshape(len(points), 3 * n)
    edges = solid.edges()
    drawn = edges[np.random.default_rng(0).permutation(len(edges))[:_MOST_EDGES]]
    shown, drawn = np.unique(drawn, return_inverse=True)
    return Reduced(
        mass,
        weights.T @ (m @ arms[:, :dim]) / (mass or 1.0),
        linear,
        (quadratic + quadratic.swapaxes(1, 2)) / 2,
        stiffness,
        (rest.T @ (m @ rest)).reshape(3, n, 3, n).transpose(1, 3, 0, 2),
        _slopes(points, edges, shapes),
        hardening,
        solid.exact,
        roughness,
        drawn.reshape(-1, 2),
        arms[shown, :dim],
        shapes[shown, :dim],
        weights[shown],
    )


def _affine(m: Sparse, arms: Array) -> Array:
    """The functions 1, x, y, z at the nodes, made orthogonal in mass and of mean square one."""
    mass = m.sum()
    if mass <= 0:
        return np.zeros((len(arms), 0))
    centred = arms - (m @ arms).sum(axis=0) / mass
    squares, axes = np.linalg.eigh(centred.T @ (m @ centred) / mass)
    wide = squares > 1e-14 * abs(arms).max() ** 2
    return np.column_stack([np.ones(len(arms)), centred @ axes[:, wide] / np.sqrt(squares[wide])])


def _normal_modes(
    where: str, solid: Solid, ties: Ties, statics: Statics, count: int, dim: int, progress: Progress
) -> Array:
    """The lowest modes with all interfaces held."""
    factor, m = statics.factor, solid.m
    if dim == 2 and not solid.flat and m.sum() > 0:
        # Only what is alike on both sides of the middle plane counts as motion in the plane.
        mirrored = solid.points * (1, 1, -1) + (0, 0, 2 * (m @ solid.points[:, 2]).sum() / m.sum())
        used = np.flatnonzero(solid.K.diagonal()[::3])
        same = sparse.eye_array(m.shape[0], format="csr")
        even = (same + same[used[KDTree(solid.points[used]).query(mirrored)[1]]]) / 2
        m = even.T @ m @ even
    M = ties.inner.T @ sparse.kron(m, np.diag(np.arange(3) < dim), format="csr") @ ties.inner
    if not count:
        return np.zeros((solid.K.shape[0], 0))
    steps = iter(progress(range(count + 10), "finding modes"))

    def apply(X: Array) -> Array:
        next(steps, None)
        return factor.forward(M @ factor.backward(X))

    Q = dominant(apply, factor.size, count, width=8) if factor.size else np.zeros((0, 0))
    flexibility, mixing = (part[..., ::-1] for part in np.linalg.eigh(Q.T @ apply(Q)))
    deque(steps, maxlen=0)
    Q, top = Q @ mixing, flexibility.max(initial=0)
    if (found := np.count_nonzero(flexibility > MASSLESS * top)) < count:
        raise ModelError(f"{where}: modes is {count}, but the solid has only {found} with mass. Give at most that.")
    return ties.inner @ factor.backward(Q[:, :count])


def _diagonalize(where: str, solid: Solid, basis: Array) -> tuple[Array, Array]:
    """Mixes the basis into modes of the body held at its frame, each of largest displacement one."""
    if not basis.shape[1]:
        return np.zeros((0, 0)), np.zeros(0)
    M = sparse.kron(solid.m, np.eye(3), format="csr")
    flexibility, mixing = (part[..., ::-1] for part in eigh(basis.T @ (M @ basis), basis.T @ (solid.K @ basis)))
    if flexibility[-1] < -1e-9 * abs(flexibility[0]):
        raise ModelError(f"{where}: mass is not positive: some motion has a negative energy. Export it anew.")
    # A slender solid is far softer than its entries, so that slight supports or rounding would count.
    motions = rigid_motions(solid.points - solid.points.mean(axis=0)).reshape(-1, 6)[:, MOTIONS[3 - solid.flat]]
    resisting, moving = (np.einsum("ai,ai->i", motions, A @ motions) for A in (solid.K, M))
    if (abs(resisting) * flexibility[0] > 0.02 * moving).any():
        raise ModelError(
            f"{where}: stiffness is not free-free: it resists a rigid motion by more than 2 % of how it resists "
            "the softest mode. Export it with no supports, and with all its digits."
        )
    shapes = basis @ mixing
    largest = np.linalg.norm(shapes.reshape(len(solid.points), 3, -1), axis=1).max(axis=0)
    # Random weights give each mode a sign that no symmetry leaves to rounding.
    signs = np.where(np.random.default_rng(0).standard_normal(len(shapes)) @ shapes < 0, -1, 1)
    return mixing * signs / largest, 1 / largest**2


def _swing(arms: Array, shapes: Array, moves: Array, dim: int) -> tuple[Array, Array]:
    """An interface's nodes go round on circles: to second order they move by (turns q) x (levers q)."""
    frame = np.zeros((6, moves.shape[1]))
    frame[MOTIONS[dim]] = moves
    return frame[3:], shapes - frame[:3] - rigid_motions(arms)[..., 3:] @ frame[3:] / 2


def _slopes(points: Array, edges: Array, shapes: Array) -> Array:
    lengths = np.linalg.norm(points[edges[:, 1]] - points[edges[:, 0]], axis=1)
    edges, lengths = edges[lengths > 0], lengths[lengths > 0]
    slopes = (shapes[edges[:, 1]] - shapes[edges[:, 0]]) / lengths[:, None, None]
    return slopes[np.unique(np.linalg.norm(slopes, axis=1).argmax(axis=0))]
