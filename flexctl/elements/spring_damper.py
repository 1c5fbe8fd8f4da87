"""The spring-damper between two rigid finite elements (Kruszewski et al. 1975; Adamiec-Wojcik 2001)."""

from __future__ import annotations

import casadi as ca

from ..engine.element import Terms, Trace
from . import rotation as rot
from .beam import across_section, turn_between


def spring_damper(t: Trace) -> Terms:
    """The stretch, the turn and the shear angles of the cut that lies half way between two frames.

    They are measured in the axes of the cut itself, so they hold at any deflection of the beam.
    """
    xp, p, xq, q = t.position(), t.orientation(), t.position(), t.orientation()
    l, axes, shear_center = t.parameter(), t.parameter(t.dim, t.dim), across_section(t)
    Rp, Rq, middle = rot.matrix(p), rot.matrix(q), (p + q) / 2
    cut = axes @ rot.matrix(middle).T / (1 if t.dim == 2 else ca.sumsqr(middle))
    gap = cut @ (xq - xp - (Rp + Rq) @ (l / 2 * axes[0, :].T))
    turn = turn_between(p, q, axes)
    # As in the finite element, the axial force acts along the sheared axis and not along the cut's normal.
    stretch = gap[0] + ca.sumsqr(gap[1:]) / (2 * l)
    if t.dim == 2:
        return Terms(ca.vertcat(stretch, turn, gap[1] / l))
    gap += ca.cross(turn, shear_center)
    return Terms(ca.vertcat(stretch, turn, -gap[2] / l, gap[1] / l))
