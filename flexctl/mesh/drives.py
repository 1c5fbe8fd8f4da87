"""Drives, friction and shaken joints as elements."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..elements import drives, loads
from ..engine.assembly import Instance, Node
from ..engine.element import Terms
from ..engine.system import Row
from ..errors import ModelError
from ..model import parts
from ..model.drives import BaseAcceleration, Drive, Friction
from .layout import ACTUATED, DEFORMATION, PARTICLE, Layout, place


@place.register
def drive(part: Drive, layout: Layout) -> None:
    insert_gear(layout, part.joint)
    if part.inertia:
        carrier = layout.frames[part.frame].orientation
        _on(layout, part.joint, drives.rotor, [carrier], [part.inertia, part.ratio, part.axis])


@place.register
def friction(part: Friction, layout: Layout) -> None:
    insert_gear(layout, part.joint)
    _on(layout, part.joint, drives.friction, [], [part.coulomb, part.static, part.speed, part.stribeck, part.viscous])


@place.register
def base_acceleration(part: BaseAcceleration, layout: Layout) -> None:
    """The row becomes rigid, and those who solve the model move it. The input itself exerts no force."""
    host, i = layout.joints[part.joint]
    row = layout.assembly.rows[host.rows[i]]
    if 0 < row.stiffness < math.inf:
        _on(layout, part.joint, drives.spring, [], [row.stiffness])
    layout.assembly.rows[host.rows[i]] = replace(row, stiffness=math.inf)
    element = layout.element(loads.row_actuator, host.element)
    layout.assembly.add(element, [host.nodes], [host.parameters, np.zeros(len(host.rows))], is_input=True)


def insert_gear(layout: Layout, joint: str, drawn: float = 0.0) -> None:
    """If the joint has an elastic drive, its name passes to a new coordinate on the motor's side."""
    part = next((p for p in layout.drawing.parts if isinstance(p, Drive) and p.joint == joint), None)
    link = f"{joint}_link"
    if part is None or math.isinf(part.stiffness) or link in layout.joints:
        return
    if any(row.name == f"{joint}_windup" for row in layout.assembly.rows):
        raise ModelError(f"drive on {joint!r}: it needs the name '{joint}_windup', which is in use. Rename that part.")
    host, i = layout.joints[link] = layout.joints[joint]
    row = layout.assembly.rows[host.rows[i]]
    pushed = any(isinstance(p, parts.JointActuator) and p.joint == link for p in layout.drawing.parts)
    rank = ACTUATED - 1 if pushed else PARTICLE
    layout.assembly.rows[host.rows[i]] = replace(row, name=link, stiffness=0.0, damping=0.0, tree=False, rank=rank)
    label = f"the drive on {joint!r}"
    windup = Row(f"{joint}_windup", "deformation", label, row.size, part.stiffness, part.damping, row.tree)
    rows = [replace(row, tree=True, travel=None), replace(windup, rank=DEFORMATION)]
    turns = any(isinstance(p, parts.Joint) and p.name == joint and p.kind == "hinge" for p in layout.drawing.parts)
    motor = layout.assembly.free([drawn], row.size, turning=turns)
    layout.joints[joint] = _on(layout, joint, drives.gear, [motor], [], rows), 0


def _on(
    layout: Layout, joint: str, physics: Callable[..., Terms], nodes: list[Node], data: list[Any], rows: Any = ()
) -> Instance:
    host, i = layout.joints[joint]
    parameters = [host.parameters, np.eye(len(host.rows))[i], *data]
    return layout.assembly.add(layout.element(physics, host.element), [host.nodes, *nodes], parameters, rows)
