"""Outputs. Three weights choose between a quantity, its rate and its acceleration."""

from __future__ import annotations

import casadi as ca

from ..engine.element import SX, Element, Terms, Trace
from . import rotation as rot


def _derivatives(t: Trace, y: SX, highest: int = 2) -> Terms:
    weights, output = t.parameter(3), 0
    for order in range(highest + 1):
        output += weights[order] * y
        if order < highest:
            y = t.rate(y)
    return Terms(output=output)


def row_sensor(t: Trace, element: Element, highest: int) -> Terms:
    """A weighted sum of another element's deformations."""
    e = element.terms(t).deformations
    return _derivatives(t, ca.dot(t.parameter(e.numel()), e), highest)


def position(t: Trace) -> Terms:
    origin, q, point, axis = t.position(), t.orientation(), t.position(), t.parameter(t.dim)
    return _derivatives(t, ca.dot(rot.matrix(q) @ axis, point - origin))


def angle(t: Trace) -> Terms:
    """In space, the twist about the axis, counted on from its last reading."""
    r, axis = rot.relative(t.orientation(), t.orientation()), t.parameter(rot.axes(t))
    if t.dim == 2:
        return _derivatives(t, axis * r)
    last = t.coordinates(1)
    c, s, w, along = ca.cos(last / 2), ca.sin(last / 2), r[0], ca.dot(axis, r[1:])
    return _derivatives(t, last + 2 * ca.atan2(c * along - s * w, c * w + s * along))


def gyro(t: Trace) -> Terms:
    q, axis = t.orientation(), t.parameter(rot.axes(t))
    return _derivatives(t, ca.dot(axis, rot.angular_velocity(t, q)), 1)


def accelerometer(t: Trace) -> Terms:
    point, q, axis, gravity = t.position(), t.orientation(), t.parameter(t.dim), t.parameter(t.dim)
    return Terms(output=ca.dot(rot.matrix(q) @ axis, t.rate(t.rate(point)) - gravity))
