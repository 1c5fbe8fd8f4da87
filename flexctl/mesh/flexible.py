"""Flexible bodies as elements."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..elements import flexible, joints
from ..elements.flexible import BLOCK
from ..engine.assembly import Node
from ..engine.system import Row, State
from ..model.flexible import FlexibleBody
from ..numerics.linalg import Array
from .layout import DEFORMATION, Frame, Layout, place

# The turn against the body's frame, in radians, at which a cantilever's deflection is 2 % off.
_MOST_TURN = 0.2
_MOST_MISSING = 0.02
# A change in stiffness that moves a frequency by half a per cent.
_NOTABLE = 0.01


@place.register
def flexible_body(part: FlexibleBody, layout: Layout) -> None:
    label = f"flexible_body {part.name!r}"
    body = part.reduced
    dim = layout.dim
    assembly = layout.assembly
    root, size = layout.frames[part.parent], math.dist(*part.corners)
    single = layout.element(flexible.coordinate)

    q = assembly.free(np.zeros(body.stiffness.size), size, turning=False)
    for i, name, k in zip(q, part.coordinates, body.stiffness.tolist()):
        assembly.add(
            single, [(i,)], rows=[Row(name, "deformation", label, size, k, part.damping * k, rank=DEFORMATION)]
        )

    # Each follower's row first gets its own motion. The modes then take off what they give it.
    followers: list[range] = []
    for k, arm in enumerate(body.particles):
        shift, first = assembly.free(np.zeros(dim), size, turning=False), len(assembly.rows)
        for i in shift:
            assembly.add(single, [(i,)], rows=layout.constraints(label, 1, size))
        followers.append(range(first, len(assembly.rows)))
        data = [body.mass, k == 0, arm, layout.drawing.gravity]
        layout.add(flexible.particle, [root.position, root.orientation, shift], data, [])
    layout.frames[part.name] = root
    for name in part.interfaces:
        at = np.array(layout.drawing.frames[name])
        frame = layout.frames[name] = Frame(layout.position(at), layout.orientation(label), at)
        first, turns = len(assembly.rows), layout.constraints(label, 2 * dim - 3, 1.0)
        layout.translation(root, frame, layout.constraints(label, dim, layout.length))
        layout.add(joints.turn, [root.orientation, frame.orientation], [1.0], turns)
        followers += [range(first, first + dim), range(first + dim, len(assembly.rows))]
    if not q:
        return

    # With a last coordinate that is always one, the linear terms are part of the quadratic form.
    forms = np.pad(body.quadratic, ((0, 0), (0, 1), (0, 1)))
    forms[:, :-1, -1] = forms[:, -1, :-1] = body.linear
    one, first = assembly.fixed([1.0]), 0
    for rows in followers:
        element = layout.element(flexible.quadratic_form, len(rows))
        for a, b, blocks in _pairs(q + one, one, -forms[first : first + len(rows)]):
            assembly.add(element, [a, b], [blocks], into=rows)
        first += len(rows)
    for a, b, blocks in _pairs(q, one, _inertia(body.remainder, dim)):
        layout.add(flexible.mode_pair, [root.orientation, a, b], [blocks], [])

    assembly.watches.append(_Bending(label, slice(q[0], q[-1] + 1), body.slopes, body.hardening))
    if not body.exact:
        relative = body.quadratic / np.sqrt(np.outer(body.stiffness, body.stiffness))
        assembly.watches.append(_Stiffening(label, np.concatenate(followers), relative))


def _pairs(q: Node, filler: Node, forms: Array) -> Iterator[tuple[Node, Node, Array]]:
    """Splits each q^T form q / 2 into a sum of terms a^T block b. The filler's entries are zero."""
    spare = -len(q) % BLOCK
    q, forms = q + filler * spare, np.pad(forms, ((0, 0), (0, spare), (0, spare)))
    for i in range(0, len(q), BLOCK):
        for j in range(i, len(q), BLOCK):
            yield q[i : i + BLOCK], q[j : j + BLOCK], forms[:, i : i + BLOCK, j : j + BLOCK] / (1 + (i == j))


def _inertia(D: Array, dim: int) -> Array:
    """M, each G_k and each J_kl of `mode_pair`, from the mass integrals of the modes' components."""
    M, axes = np.einsum("ijaa->ij", D), range(3) if dim == 3 else [2]
    G = [D[..., (k + 2) % 3, (k + 1) % 3] - D[..., (k + 1) % 3, (k + 2) % 3] for k in axes]
    J = [M * (k == l) - (D[..., k, l] + D[..., l, k]) / 2 for k in axes for l in axes if l >= k]
    return np.array([M, *G, *J])


@dataclass(frozen=True)
class _Bending:
    """Watches that the deformation stays small."""

    label: str
    q: slice
    slopes: Array
    hardening: Array

    def __call__(self, state: State) -> tuple[float, str]:
        q = state.x[self.q]
        turn, missing = math.sqrt(np.square(self.slopes @ q).sum(axis=1).max()), float((self.hardening * q * q).max())
        if missing / _MOST_MISSING > turn / _MOST_TURN:
            return missing / _MOST_MISSING, (
                f"{self.label}: it stretches as it bends or twists this far, which would stiffen it by about "
                f"{missing:.0%} and is left out. Tie distant supports as interfaces, or split it into several bodies."
            )
        return turn / _MOST_TURN, (
            f"{self.label}: it deforms by {turn:.2g} rad against its frame, and is accurate to {_MOST_TURN} rad. "
            "Split it into several bodies, or use a beam."
        )


@dataclass(frozen=True)
class _Stiffening:
    """Watches how much an estimated K_G changes the modes' stiffness, to second order in the forces."""

    label: str
    rows: Array
    relative: Array  # K_G over K, for a unit force on each follower

    def __call__(self, state: State) -> tuple[float, str]:
        K_G = self.relative.T @ state.s[self.rows]
        change = float((abs(K_G.diagonal()) + np.square(K_G).sum(axis=0) - K_G.diagonal() ** 2).max())
        return change / _NOTABLE, (
            f"{self.label}: this result depends on the geometric stiffness K_G, which changes a mode's stiffness "
            f"by {change:.0%}. Mass and stiffness matrices cannot give K_G, so it is only estimated. "
            "Give mesh and material to have it exactly."
        )
