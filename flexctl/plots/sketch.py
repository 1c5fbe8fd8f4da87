"""A mechanism as lines and marks, for many poses at once. Both the figures and the report draw these."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, singledispatch
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from ..mesh.layout import Frame
from ..mesh.mesh import Mesh
from ..model import parts
from ..model.flexible import FlexibleBody
from ..numerics.linalg import Array

# By kind, in the order of drawing: colour (None for the mechanism's own), line width, marker, marker size.
STYLES: dict[str, tuple[str | None, float, str, float]] = {
    "ground": ("#999999", 0, "^", 13),
    "guide": ("#999999", 1, "", 0),
    "wire": (None, 0.5, "", 0),
    "spring": ("#555555", 1, "", 0),
    "rod": ("#555555", 1.6, "", 0),
    "rigid": ("#555555", 2.6, "", 0),
    "section": (None, 0.8, "", 0),
    "beam": (None, 2.6, "", 0),
    "kink": (None, 0, "o", 4.5),
    "body": ("#555555", 1, "", 0),
    "slider": ("#ffffff", 0, "s", 8),
    "mass": ("#333333", 0, "o", 8),
    "hinge": ("#ffffff", 0, "o", 5),
}
_POINTS_PER_BEAM = 24
_MOST_SECTIONS = 8
# One path along all edges of a box; its first five corners make a square.
_BOX = np.array([[1 if corner >> k & 1 else -1 for k in range(3)] for corner in map(int, "0132045157376264")])

Stroke = tuple[str, Array]  # a kind, and points by pose, point and axis


@dataclass(frozen=True)
class Poses:
    mesh: Mesh
    x: Array  # one row for each pose

    def frame(self, frame: str | Frame) -> Frame:
        return self.mesh.layout.frames[frame] if isinstance(frame, str) else frame

    def values(self, node: Any) -> Array:
        return self.x[:, self.mesh.layout.assembly.index(node)]

    def rotation(self, frame: str | Frame) -> Array:
        q = self.values(self.frame(frame).orientation)
        if self.mesh.dim == 2:
            return Rotation.from_rotvec(q * [0, 0, 1]).as_matrix()[:, :2, :2]
        return Rotation.from_quat(q, scalar_first=True).as_matrix()

    def origin(self, frame: str | Frame) -> Array:
        return self.values(self.frame(frame).position)[:, None]

    def carried(self, frame: str | Frame, arms: Any) -> Array:
        """Points fixed to a frame, at these distances from it in the drawing."""
        return self.origin(frame) + np.einsum("pij,kj->pki", self.rotation(frame), np.atleast_2d(arms))

    def line(self, *frames: str | Frame) -> Array:
        return np.concatenate([self.origin(frame) for frame in frames], axis=1)

    def coordinate(self, joint: str) -> Array:
        system = self.mesh.system
        states = system.drawing().like(np.tile(system.drawing().data, (len(self.x), 1)))
        states.x[:] = self.x
        return system.evaluate("residual", states).e[:, self.mesh.joints[joint]]

    def is_fixed(self, name: str) -> bool:
        frame = self.frame(name)
        return max(frame.position + frame.orientation) < 0

    @cached_property
    def wires(self) -> list[dict[str, Array]]:
        return [outlines(self.mesh, x) for x in self.x]

    @property
    def size(self) -> float:
        return self.mesh.layout.length


def sketch(mesh: Mesh, x: Array) -> dict[str, Array]:
    """For each kind, its points by pose, point and axis. A row of NaN separates two strokes."""
    poses = Poses(mesh, np.atleast_2d(x))
    strokes: dict[str, list[Array]] = {kind: [] for kind in STYLES}
    gap = np.full((len(poses.x), 1, mesh.dim), np.nan)
    for part in mesh.drawing.parts:
        for kind, points in outline(part, poses):
            strokes[kind] += [points, gap]
        for name in part.joined:
            if not isinstance(part, parts.Offset | parts.Weld) and poses.is_fixed(name):
                strokes["ground"] += [poses.origin(name), gap]
    return {kind: np.concatenate(points[:-1], axis=1) for kind, points in strokes.items() if points}


def all_points(strokes: dict[str, Array]) -> Array:
    """By pose, point and axis, with no gaps."""
    points = np.concatenate(list(strokes.values()), axis=1)
    return points[:, ~np.isnan(points[0, :, 0])]


@singledispatch
def outline(part: parts.Part, poses: Poses) -> Iterator[Stroke]:
    """Any other part that leads from one frame to a new one is a line between the two."""
    name, parent = getattr(part, "name", ""), getattr(part, "parent", None)
    if parent is not None and name in poses.mesh.frames:
        yield "rigid", poses.line(parent, name)


@outline.register
def _beam(part: parts.Beam, poses: Poses) -> Iterator[Stroke]:
    frames = poses.mesh.layout.chains[part.name]
    step, nodes = frames[1].at - frames[0].at, poses.line(*frames)
    along = step / np.linalg.norm(step)
    if isinstance(part, parts.Telescope):
        inside = part.stock - poses.coordinate(part.name)[:, None, None]
        root, back = poses.origin(part.parent), poses.carried(part.parent, -along)
        yield "guide", np.concatenate([root, root + inside * (back - root)], axis=1)
        yield "slider", root
    if part.rigid:
        yield "rigid", nodes
        return
    if part.method == "rfem":
        # Straight pieces, which meet at the spring-dampers halfway between the nodes.
        pieces = np.concatenate([poses.carried(frame, [-step / 2, step / 2]) for frame in frames], axis=1)
        yield "beam", np.concatenate([nodes[:, :1], pieces[:, 1:-1], nodes[:, -1:]], axis=1)
        if len(frames) <= _POINTS_PER_BEAM:
            yield "kink", pieces[:, 1:-1:2]
    else:
        tangents = np.concatenate([poses.carried(frame, along) for frame in frames], axis=1) - nodes
        yield "beam", _curve(nodes, tangents, -(-_POINTS_PER_BEAM // (len(frames) - 1)))
    if poses.mesh.dim == 3:
        # A cross on some sections shows the twist.
        y, z = 0.025 * poses.size * np.array([part.y_axis, 0.6 * np.cross(along, part.y_axis)])
        for frame in frames[:: -max(1, len(frames) // _MOST_SECTIONS)]:
            yield "section", poses.carried(frame, [y, -y, 0 * y, z, -z])


def _curve(nodes: Array, tangents: Array, steps: int) -> Array:
    """As in the element: along each chord, with a cubic deflection across it."""
    chord = np.diff(nodes, axis=1)
    length = np.linalg.norm(chord, axis=2, keepdims=True)
    unit = chord / np.maximum(length, 1e-300)
    near, far = (t - unit * (t * unit).sum(axis=2, keepdims=True) for t in (tangents[:, :-1], tangents[:, 1:]))
    s = (np.arange(steps) / steps)[:, None, None, None]
    points = nodes[:, :-1] + s * chord + length * s * (1 - s) * ((1 - s) * near - s * far)
    return np.concatenate([np.moveaxis(points, 0, 2).reshape(len(nodes), -1, nodes.shape[2]), nodes[:, -1:]], axis=1)


@outline.register
def _flexible_body(part: FlexibleBody, poses: Poses) -> Iterator[Stroke]:
    edges = np.array([wires[part.name] for wires in poses.wires])
    gapped = np.pad(edges, ((0, 0), (0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    yield "wire", gapped.reshape(len(edges), -1, poses.mesh.dim)


@outline.register
def _joint(part: parts.Joint, poses: Poses) -> Iterator[Stroke]:
    if part.kind == "slider":
        ends = poses.carried(part.parent, 0.07 * poses.size * np.outer([-1, 1], part.axis))
        yield "guide", np.concatenate([ends, poses.origin(part.name)], axis=1)
    elif part.kind == "hinge" and poses.mesh.dim == 3:
        yield "rod", poses.carried(part.name, 0.04 * poses.size * np.outer([-1, 1], part.axis))
    if part.kind != "free":
        yield "slider" if part.kind == "slider" else "hinge", poses.origin(part.name)
    if part.child is not None:
        yield "rod" if part.kind == "hinge" else "guide", poses.line(part.name, part.child)


@outline.register
def _offset(part: parts.Offset, poses: Poses) -> Iterator[Stroke]:
    if not poses.is_fixed(part.parent):
        yield "rigid", poses.line(part.parent, part.name)


@outline.register
def _point(part: parts.Point, poses: Poses) -> Iterator[Stroke]:
    yield "hinge", poses.origin(part.name)


@outline.register
def _weld(part: parts.Weld, poses: Poses) -> Iterator[Stroke]:
    fixed = [poses.is_fixed(name) for name in (part.a, part.b)]
    if any(fixed):
        yield "ground", poses.origin(part.b if fixed[0] else part.a)
    else:
        yield "rigid", poses.line(part.a, part.b)


@outline.register
def _truss(part: parts.Truss, poses: Poses) -> Iterator[Stroke]:
    ends = poses.line(part.parent, part.child)
    if np.isinf(part.stiffness) or part.stiffness == 0:
        yield "rod" if part.stiffness else "guide", ends
        return
    chord = ends[:, 1:] - ends[:, :1]
    drawn = poses.frame(part.child).at - poses.frame(part.parent).at
    across = chord[..., ::-1] * [-1, 1] if poses.mesh.dim == 2 else np.cross(chord, np.eye(3)[abs(drawn).argmin()])
    across *= 0.04 * np.linalg.norm(drawn) / np.maximum(np.linalg.norm(across, axis=2, keepdims=True), 1e-300)
    s, side = np.r_[0, 0.25, np.linspace(0.275, 0.725, 10), 0.75, 1], np.r_[0, 0, [1, -1] * 5, 0, 0]
    yield "spring", ends[:, :1] + s[:, None] * chord + side[:, None] * across


@outline.register
def _body(part: parts.Body, poses: Poses) -> Iterator[Stroke]:
    arm = np.subtract(part.center, poses.frame(part.frame).at)
    if arm.any() and not poses.is_fixed(part.frame):
        yield "rigid", poses.carried(part.frame, [0 * arm, arm])
    if part.mass:
        yield "mass", poses.carried(part.frame, arm)
    if any(part.inertia):
        yield "body", poses.carried(part.frame, arm + 0.025 * poses.size * _box(part.inertia))


def _box(inertia: tuple[float, ...]) -> Array:
    """With the proportions of a uniform block of this inertia. It shows how the body turns, and not its size."""
    if len(inertia) == 1:
        return _BOX[:5, :2]
    moments, axes = np.linalg.eigh(np.reshape(inertia, (3, 3)))
    sides = np.sqrt(np.maximum(moments.sum() / 2 - moments, 0))
    return _BOX * np.maximum(sides / sides.max(), 0.2) @ axes.T


def outlines(mesh: Mesh, x: Array) -> dict[str, Array]:
    """Each flexible body's deformed wireframe at the coordinates x, as (edge, end, axis) in ground axes."""
    bodies = [part for part in mesh.drawing.parts if isinstance(part, FlexibleBody)]
    if not bodies:
        return {}
    state, dim, result = mesh.system.drawing(), mesh.dim, {}
    state.x[: len(x)] = x
    values = zip(mesh.system.rows, mesh.system.evaluate("residual", state).e)
    strains = {row.name: e for row, e in values if row.kind == "deformation"}
    for part in bodies:
        body, q = part.reduced, np.array([strains[name] for name in part.coordinates])
        shortening = (body.quadratic[: body.particles.size] @ q @ q / 2).reshape(-1, dim)
        points = body.points + body.shapes @ q + body.weights @ shortening
        origin, turn = (state.x[index] for index in mesh.frames[part.parent])
        R = Rotation.from_rotvec([0, 0, turn[0]]) if dim == 2 else Rotation.from_quat(turn, scalar_first=True)
        result[part.name] = (origin + points @ R.as_matrix()[:dim, :dim].T)[body.edges]
    return result
