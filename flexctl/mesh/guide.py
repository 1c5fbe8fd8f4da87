"""A frame's place in ground axes as extra rows, which a path can prescribe."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..elements import joints
from ..engine.system import Row
from ..model import parts
from .layout import PARTICLE, Layout, place
from .mesh import Mesh


@dataclass(frozen=True)
class Guide(parts.Part):
    """The displacement of `frame` from the drawing, then its angle or rotation vector. It adds no node."""

    frame: str
    turning: bool

    def names(self, dim: int) -> list[str]:
        axes = [*"xyz"[:dim], *(("rx", "ry", "rz")[6 - 2 * dim :] if self.turning else ())]
        return [f"{self.frame} ({axis} of its path)" for axis in axes]


def guided(mesh: Mesh, guides: list[Guide]) -> Mesh:
    return Mesh(replace(mesh.drawing, parts=(*mesh.drawing.parts, *guides))) if guides else mesh


@place.register
def guide(part: Guide, layout: Layout) -> None:
    frame, dim, label = layout.frames[part.frame], layout.dim, f"the path of {part.frame!r}"
    rows = [
        Row(name, "joint", label, layout.length if i < dim else 1.0, 0.0, tree=False, rank=PARTICLE - 1)
        for i, name in enumerate(part.names(dim))
    ]
    layout.translation(layout.anchor, frame, rows[:dim])
    if part.turning:
        physics, data = (joints.turn, 1.0) if dim == 2 else (joints.ball, np.zeros(3))
        layout.add(physics, [layout.ground.orientation, frame.orientation], [data], rows[dim:])
