"""The piecewise polynomials behind some Motions."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from scipy.interpolate import BPoly, PPoly

from ..errors import ModelError
from ..numerics.linalg import Array

_DEGREE = 15
_NODES = chebyshev.chebpts1(_DEGREE + 1)
_FIT = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
_SCAN = 2**12  # instants at which a fit must hold, so that it misses nothing longer than their spacing
_MOST_PIECES = 20_000


def rise(start: float, end: float, duration: float, degree: int) -> Any:
    """In Bernstein's form the flat ends are repeated coefficients, and exact."""
    return BPoly(np.repeat([start, end], (degree + 1) // 2)[:, None], [0, duration])


def trapezoid(start: float, end: float, speed: float, acceleration: float, jerk: float) -> Any:
    """Up to seven phases of constant jerk."""
    distance, ramp = abs(end - start), acceleration / jerk
    # The top speed, if the move is too short to cruise: with the full acceleration, or without.
    top = acceleration * (math.sqrt(ramp**2 / 4 + distance / acceleration) - ramp / 2)
    if top < acceleration * ramp:
        top = (distance**2 * jerk / 4) ** (1 / 3)
    top = min(top, speed)
    a = min(acceleration, math.sqrt(top * jerk))
    ramp = a / jerk
    steady, cruise = top / a - ramp, distance / top - top / a - ramp
    levels = math.copysign(a, end - start) * np.array([0, 1, 1, 0, 0, -1, -1, 0])
    lengths = np.array([ramp, steady, ramp, cruise, ramp, steady, ramp])
    used = lengths > 1e-13 * lengths.sum()
    slopes = np.diff(levels)[used] / lengths[used]
    curve = PPoly([slopes, levels[:-1][used]], np.cumsum([0, *lengths[used]])).antiderivative(2)
    curve.c[-1] += start
    return curve


@dataclass(frozen=True)
class Fitted:
    """Chebyshev series between the edges `x`, called like one of scipy's splines."""

    x: Array
    series: Array  # (derivative, coefficient, piece)

    def __call__(self, t: Array, order: int = 0) -> Array:
        i = np.clip(np.searchsorted(self.x, t, side="right") - 1, 0, self.x.size - 2)
        s = (2 * t - self.x[i] - self.x[i + 1]) / (self.x[i + 1] - self.x[i])
        return chebyshev.chebval(s, self.series[order][:, i], tensor=False)


def fit(what: str, f: Callable[[float], Any], edges: Array) -> Fitted:
    """Halves each piece until a polynomial fits it to rounding."""
    scan = np.linspace(edges[0], edges[-1], _SCAN + 1)
    seen, span = _sample(what, f, scan), edges[-1] - edges[0]
    tolerance = 1e-13 * np.ptp(seen) + 2e-15 * (abs(seen).max() + abs(np.diff(seen)).max() * _SCAN * edges[-1] / span)
    todo, pieces = list(pairwise(edges))[::-1], []
    while todo:
        a, b = todo.pop()
        c = _FIT @ _sample(what, f, (a + b + (b - a) * _NODES) / 2)
        inside = slice(np.searchsorted(scan, a, side="right"), np.searchsorted(scan, b))
        # The ends are probed from within: at a break, either law may hold.
        ends = np.array([a, b]) + 1e-9 * (b - a) * np.array([1, -1])
        t, y = np.append(scan[inside], ends), np.append(seen[inside], _sample(what, f, ends))
        if abs(chebyshev.chebval((2 * t - a - b) / (b - a), c) - y).max() <= 4 * tolerance:
            # Rounding in the last terms would swamp the derivatives of a short piece.
            pieces.append((a, np.where(np.cumsum(abs(c[::-1]))[::-1] > tolerance, c, 0)))
        elif b - a < 1e-8 * span or len(pieces) > _MOST_PIECES:
            raise ModelError(
                f"{what} is not smooth near t = {a:.6g}: its value or its rate jumps, or it is noisy. Smooth it, "
                "name that time in Motion.function(breaks=), or use Motion.samples."
            )
        else:
            todo += [((a + b) / 2, b), (a, (a + b) / 2)]
    x = np.array([*(a for a, _ in pieces), edges[-1]])
    series = np.zeros((3, _DEGREE + 1, len(pieces)))
    series[0] = np.transpose([c for _, c in pieces])
    for order in (1, 2):
        series[order, :-1] = chebyshev.chebder(series[order - 1]) * 2 / np.diff(x)
    return Fitted(x, series)


def _sample(what: str, f: Callable[[float], Any], t: Array) -> Array:
    raw = [f(instant) for instant in t.tolist()]
    try:
        y = np.array(raw, dtype=float).reshape(t.shape)
    except (TypeError, ValueError):
        raise ModelError(f"{what} returns {raw[0]!r}. Return one number at every time.") from None
    if not np.isfinite(y).all():
        i = np.isfinite(y).argmin()
        raise ModelError(f"{what} returns {raw[i]!r} at t = {t[i]:.6g}. Return a finite number.")
    return y
