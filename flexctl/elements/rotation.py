"""Rotations, alike for an angle in the plane and for Euler parameters in space."""

from __future__ import annotations

import casadi as ca

from ..engine.element import SX, Trace


def product(p: SX, q: SX) -> SX:
    if p.numel() == 1:
        return p + q
    return ca.vertcat(p[0] * q[0] - ca.dot(p[1:], q[1:]), p[0] * q[1:] + q[0] * p[1:] + ca.cross(p[1:], q[1:]))


def inverse(q: SX) -> SX:
    return -q if q.numel() == 1 else ca.vertcat(q[0], -q[1:])


def relative(p: SX, q: SX) -> SX:
    """The orientation q as seen from p."""
    return product(inverse(p), q)


def matrix(q: SX) -> SX:
    """From the frame's axes to the ground's. Euler parameters of any length give |q|^2 R."""
    if q.numel() == 1:
        return ca.blockcat(ca.cos(q), -ca.sin(q), ca.sin(q), ca.cos(q))
    w, v = q[0], q[1:]
    return (w**2 - ca.dot(v, v)) * ca.SX.eye(3) + (2 * v) @ v.T + ca.skew(2 * w * v)


def small_angles(q: SX) -> SX:
    """Equal to the rotation vector up to second order."""
    return q if q.numel() == 1 else 2 * q[1:]


def rotation_vector(q: SX) -> SX:
    """Axis times angle, for less than one whole turn."""
    if q.numel() == 1:
        return q
    w, v = q[0], q[1:]
    z = ca.dot(v, v)
    # The exact quotient has no derivative at zero: there, its series stands in.
    near = ca.logic_and(z < 1e-3, w > 0)
    sine = ca.sqrt(ca.if_else(near, 1, z + 1e-30))
    cosine = ca.if_else(near, w, 1)
    r = z / cosine**2
    series = (1 - r * (1 / 3 - r * (1 / 5 - r * (1 / 7 - r * (1 / 9 - r * (1 / 11 - r / 13)))))) / cosine
    return 2 * v * ca.if_else(near, series, ca.atan2(sine, w) / sine)


def angular_velocity(t: Trace, q: SX) -> SX:
    """In the frame's own axes."""
    return t.rate(q) if q.numel() == 1 else 2 * relative(q, t.rate(q))[1:]


def axes(t: Trace) -> int:
    """How many axes there are to turn about."""
    return 1 if t.dim == 2 else 3
