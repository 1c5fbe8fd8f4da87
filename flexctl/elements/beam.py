"""The two-node beam. docs/theory.md derives it.

Its deformations are the elongation, `turn` (the rotation from one end section to the other) and
`sway` (the rotation of the chord against the middle section). In these the stiffness is diagonal.
"""

from __future__ import annotations

import casadi as ca

from ..engine.element import SX, Terms, Trace
from . import rotation as rot

# The integrals of the products of 1 - s, s, s (1 - s) and s (1 - s) (1 - 2 s) over 0 <= s <= 1.
_GRAM = ca.sparsify(ca.DM([[140, 70, 35, 7], [70, 140, 35, -7], [35, 35, 14, 0], [7, -7, 0, 2]]) / 420)


def beam(t: Trace, order: int, rotary: bool) -> Terms:
    xp, p, xq, q = t.position(), t.orientation(), t.position(), t.orientation()
    l, axes = t.parameter(), t.parameter(t.dim, t.dim)  # the section's axes in the drawing, as rows
    bent = t.parameter(t.dim - 1)  # the share of the sway that is bending; the rest is shear
    mass, gravity, J = t.parameter(), t.parameter(t.dim), t.parameter(rot.axes(t))

    chord = xq - xp
    length = ca.norm_2(chord)
    Rp, Rq = rot.matrix(p) @ axes.T, rot.matrix(q) @ axes.T
    turn, sway = _sines(Rp, Rq, chord / l) if order == 2 else _angles(p, q, axes, chord)
    bend, bubble = turn[-(t.dim - 1) :], bent * sway
    elongation = length - l + l * (ca.sumsqr(bend) / 24 + ca.sumsqr(bubble) / 10)
    if t.dim == 3:
        bubble = ca.vertcat(0, bubble)
        if order == 3:
            turn = turn + ca.cross(turn, bubble)

    # Only the deflection across the chord is cubic: plain Hermite curves make a spinning cord unstable.
    def across(vector: SX) -> SX:
        return vector - ca.dot(vector, chord) / length**2 * chord

    slope = across(Rp[:, 0] + Rq[:, 0]) / 2
    wave = bent[0] * slope
    if t.dim == 3:
        y = (Rp[:, 1] + Rq[:, 1]) / 2
        wave += (bent[1] - bent[0]) * ca.dot(slope, y) * across(y)
    shape = ca.horzcat(xp, xq, l / 2 * across(Rp[:, 0] - Rq[:, 0]), l * wave)
    acceleration = ca.reshape(t.rate(t.rate(ca.vec(shape))), t.dim, 4)
    inertia = t.force(ca.vec(shape), ca.vec(mass * acceleration @ _GRAM))
    center = (xp + xq) / 2 + shape[:, 2] / 6

    if rotary:
        for weight, omega in zip((1 / 6, 2 / 3, 1 / 6), _section_rates(t, p, q, axes, bubble)):
            inertia += rot.rotary_inertia(t, omega, weight * ca.diag(J))
    return Terms(ca.vertcat(elongation, turn, sway), inertia, potential=-mass * ca.dot(gravity, center))


def _sines(Rp: SX, Rq: SX, chord: SX) -> tuple[SX, SX]:
    """Jonker's Eq. 49 b-f over the length, as sums and differences."""
    e5, e6 = ca.dot(Rp[:, 1], chord), -ca.dot(Rq[:, 1], chord)
    if chord.numel() == 2:
        return e5 + e6, (e5 - e6) / 2
    e2 = (ca.dot(Rp[:, 2], Rq[:, 1]) - ca.dot(Rp[:, 1], Rq[:, 2])) / 2
    e3, e4 = -ca.dot(Rp[:, 2], chord), ca.dot(Rq[:, 2], chord)
    return ca.vertcat(e2, e3 + e4, e5 + e6), ca.vertcat(e3 - e4, e5 - e6) / 2


def _angles(p: SX, q: SX, axes: SX, chord: SX) -> tuple[SX, SX]:
    planar = chord.numel() == 2
    d = axes @ (rot.matrix((p + q) / 2).T @ chord)
    slope = 2 * d[1:] / (ca.norm_2(d) + d[0])
    if planar:
        return q - p, slope
    r = rot.relative(p, q)
    quarter = axes @ r[1:] / (1 + r[0])  # tan(angle / 4) along the axis
    z = ca.sumsqr(quarter)
    # A Pade form of atan(x) / x, smooth at zero; at a turn of 1 rad it is good to 2e-9.
    turn = 4 * quarter * (945 + z * (735 + 64 * z)) / (945 + z * (1050 + 225 * z))
    slope -= turn[0] * turn[1:] / 24  # a helix's own chord leans this much
    return turn, ca.vertcat(-slope[1], slope[0])


def _section_rates(t: Trace, p: SX, q: SX, axes: SX, bubble: SX) -> list[SX]:
    """The angular velocities of the first, middle and last section, in their own axes."""
    if t.dim == 2:
        return [t.rate(p), t.rate((p + q) / 2 + 1.5 * bubble), t.rate(q)]
    middle = rot.product(p + q, ca.vertcat(1, 0.75 * axes.T @ bubble))
    return [axes @ rot.angular_velocity(t, r) for r in (p, middle / ca.norm_2(middle), q)]
