"""A rigid body under gravity."""

from __future__ import annotations

import casadi as ca

from ..engine.element import Terms, Trace
from . import rotation as rot


def body(t: Trace) -> Terms:
    origin, q = t.position(), t.orientation()
    mass, arm, gravity = t.parameter(), t.parameter(t.dim), t.parameter(t.dim)
    J = t.parameter(rot.axes(t), rot.axes(t))
    center = origin + rot.matrix(q) @ arm
    inertia = t.force(center, mass * t.rate(t.rate(center)))
    omega = rot.angular_velocity(t, q)
    inertia += t.moment(omega, J @ t.rate(omega) + (ca.cross(omega, J @ omega) if t.dim == 3 else 0))
    return Terms(inertia=inertia, potential=-mass * ca.dot(gravity, center))
