"""The two-node beam. docs/theory.md derives it.

Its deformations are the elongation, `turn` (the rotation from one end section to the other) and
`sway` (the rotation of the chord against the middle section). In these the stiffness is diagonal.
"""

from __future__ import annotations

import casadi as ca

from ..engine.element import SX, Terms, Trace
from . import rotation as rot

# The integrals of the products of 1, s - 1/2, s (1 - s) and s (1 - s) (1 - 2 s) over 0 <= s <= 1.
_GRAM = ca.sparsify(ca.DM([[420, 0, 70, 0], [0, 35, 0, -7], [70, 0, 14, 0], [0, -7, 0, 2]]) / 420)


def beam(t: Trace, order: int) -> Terms:
    xp, p, xq, q = t.position(), t.orientation(), t.position(), t.orientation()
    l, axes = t.parameter(), t.parameter(t.dim, t.dim)  # the section's axes in the drawing, as rows
    bent = t.parameter(t.dim - 1)  # the share of each sway that is bending; the rest is shear
    mass, gravity = t.parameter(), t.parameter(t.dim)

    middle, chord = (xp + xq) / 2, xq - xp
    Rp, Rq = rot.matrix(p) @ axes.T, rot.matrix(q) @ axes.T
    turn, sway = _sines(Rp, Rq, chord / l) if order == 2 else _angles(p, q, axes, chord)
    bend, bubble = turn[-(t.dim - 1) :], bent * sway
    elongation = ca.norm_2(chord) - l + l * (ca.sumsqr(bend) / 24 + ca.sumsqr(bubble) / 10)
    if t.dim == 3 and order == 3:
        turn = turn + ca.cross(turn, ca.vertcat(0, bubble))

    shape = ca.horzcat(middle, chord, _deflection(Rp, Rq, chord, l / 2, bent))
    acceleration = ca.reshape(t.rate(t.rate(ca.vec(shape))), t.dim, 4)
    inertia = t.force(ca.vec(shape), ca.vec(acceleration @ (mass * _GRAM)))
    potential = -ca.dot(mass * gravity, middle + shape[:, 2] / 6)
    return Terms(ca.vertcat(elongation, turn, sway), inertia, potential=potential)


def _deflection(Rp: SX, Rq: SX, chord: SX, half: SX, bent: SX) -> SX:
    """The bow and the wave. Both lie across the chord: plain Hermite curves make a spinning cord unstable."""
    bow, wave, inverse = Rp[:, 0] - Rq[:, 0], Rp[:, 0] + Rq[:, 0], 1 / ca.sumsqr(chord)
    if chord.numel() == 2:
        normal = ca.vertcat(-chord[1], chord[0])
        return normal @ (half * inverse * ca.horzcat(ca.dot(normal, bow), bent * ca.dot(normal, wave)))

    def across(vector: SX) -> SX:
        return vector - (ca.dot(vector, chord) * inverse) * chord

    wave, y = across(wave), across(Rp[:, 1] + Rq[:, 1])
    wave = (half * bent[0]) * wave + (half * (bent[1] - bent[0]) * ca.dot(wave, y) / ca.sumsqr(y)) * y
    return ca.horzcat(half * across(bow), wave)


def _sines(Rp: SX, Rq: SX, chord: SX) -> tuple[SX, SX]:
    """Jonker's Eq. 49 b-f over the length, as sums and differences."""
    e5, e6 = ca.dot(Rp[:, 1], chord), -ca.dot(Rq[:, 1], chord)
    if chord.numel() == 2:
        return e5 + e6, (e5 - e6) / 2
    e2 = (ca.dot(Rp[:, 2], Rq[:, 1]) - ca.dot(Rp[:, 1], Rq[:, 2])) / 2
    e3, e4 = -ca.dot(Rp[:, 2], chord), ca.dot(Rq[:, 2], chord)
    return ca.vertcat(e2, e3 + e4, e5 + e6), ca.vertcat(e3 - e4, e5 - e6) / 2


def _angles(p: SX, q: SX, axes: SX, chord: SX) -> tuple[SX, SX]:
    d = axes @ (rot.matrix((p + q) / 2).T @ chord)
    slope = d[1:] * (2 / (ca.norm_2(d) + d[0]))
    if chord.numel() == 2:
        return q - p, slope
    r = rot.relative(p, q)
    quarter = axes @ r[1:] / (1 + r[0])  # tan(angle / 4) along the axis
    z = ca.sumsqr(quarter)
    # A Pade form of 4 atan(x) / x, smooth at zero; at a turn of 1 rad it is good to 2e-9.
    turn = quarter * ((3780 + z * (2940 + 256 * z)) / (945 + z * (1050 + 225 * z)))
    slope -= turn[0] / 24 * turn[1:]  # a helix's own chord leans this much
    return turn, ca.vertcat(-slope[1], slope[0])
