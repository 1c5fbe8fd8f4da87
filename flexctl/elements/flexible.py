"""The pieces of a flexible body. None depends on how many modes it has, so each is compiled once."""

from __future__ import annotations

import casadi as ca

from ..engine.element import SX, Terms, Trace
from . import rotation as rot

# Modes are taken so many at a time.
BLOCK = 4


def coordinate(t: Trace) -> Terms:
    return Terms(t.coordinates(1))


def quadratic_form(t: Trace, count: int) -> Terms:
    """The share of two blocks of modes in `count` rows."""
    a, b = t.coordinates(BLOCK), t.coordinates(BLOCK)
    return Terms(ca.vertcat(*(ca.dot(a, t.parameter(BLOCK, BLOCK) @ b) for _ in range(count))))


def particle(t: Trace) -> Terms:
    """A share of the affine motion. The centre is `carried` along with the frame; a radius of gyration only turns."""
    origin, q, shift = t.position(), t.orientation(), t.position()
    mass, carried, arm, gravity = t.parameter(), t.parameter(), t.parameter(t.dim), t.parameter(t.dim)
    place = carried * origin + rot.matrix(q) @ (arm + shift)
    inertia = t.force(place, mass * t.rate(t.rate(place)))
    return Terms(inertia=inertia, potential=-carried * mass * ca.dot(gravity, place))


def mode_pair(t: Trace) -> Terms:
    """Lagrange's equations for two blocks of modes in a frame that turns at w, with the kinetic energy

    a'^T M b' + w_k (a'^T G_k b - a^T G_k b') + w_k w_l a^T J_kl b
    """
    q, a, b, count = t.orientation(), t.coordinates(BLOCK), t.coordinates(BLOCK), rot.axes(t)
    M, G = t.parameter(BLOCK, BLOCK), [t.parameter(BLOCK, BLOCK) for _ in range(count)]
    J = {(k, l): t.parameter(BLOCK, BLOCK) for k in range(count) for l in range(k, count)}
    w = rot.angular_velocity(t, q)
    da, db, dw = t.rate(a), t.rate(b), t.rate(w)
    dda, ddb = t.rate(da), t.rate(db)

    coriolis: SX = sum(2 * w[k] * G[k] for k in range(count))
    euler: SX = sum(dw[k] * G[k] for k in range(count))
    centrifugal: SX = sum((2 - (k == l)) * w[k] * w[l] * J[k, l] for k, l in J)
    on_a = M @ ddb + coriolis @ db + (euler - centrifugal) @ b
    on_b = M.T @ dda - coriolis.T @ da - (euler + centrifugal).T @ a

    tensor = ca.SX(count, count)
    for k, l in J:
        tensor[k, l] = tensor[l, k] = 2 * ca.dot(J[k, l], a @ b.T)
    momentum = ca.vertcat(*(ca.dot(g, da @ b.T - a @ db.T) for g in G)) + tensor @ w
    change = ca.vertcat(*(ca.dot(g, dda @ b.T - a @ ddb.T) for g in G)) + t.rate(tensor @ w)
    turning = t.moment(w, change + (ca.cross(w, momentum) if t.dim == 3 else 0))
    return Terms(inertia=turning + ca.vertcat(ca.SX(q.numel(), 1), on_a, on_b))
