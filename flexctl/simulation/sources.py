"""Inputs in time, with the instants that no step may cross."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from ..errors import ModelError
from ..model import checks
from ..model.checks import Array
from ..model.motion import Motion

# A function of time is searched for pulses, jumps and kinks at this many instants, and at the outputs'.
_SCAN = 2**15
_DEGREE = 7
_UNSEEN = 1e-6  # of its range


@dataclass(frozen=True)
class Source:
    values: Callable[[Array], Array]
    breaks: Array


def source(where: str, key: str, given: Any, timepts: Array) -> Source:
    """From a number, a Motion, a function of time, or values on `timepts` joined by straight lines."""
    if isinstance(given, Motion):
        return Source(given, given._breaks)
    if callable(given):
        values = _sampler(where, key, given)
        return Source(values, _breaks(values, _scan(values, given, timepts)))
    y = checks.array(where, key, given)
    if y.ndim == 0:
        return Source(lambda t: np.full(t.shape, y), np.zeros(0))
    if y.shape != timepts.shape:
        raise ModelError(f"{where}: {key} has shape {y.shape}. Give one value for each of the {timepts.size} timepts.")
    slopes = np.diff(y) / np.diff(timepts)
    bent = abs(np.diff(slopes)) > 1e-9 * (abs(slopes[1:]) + abs(slopes[:-1]))
    return Source(lambda t: np.interp(t, timepts, y), timepts[1:-1][bent])


def prescribed(where: str, key: str, given: Any, timepts: Array) -> Motion:
    """From a Motion, a number, or values on `timepts` joined by a spline."""
    if isinstance(given, Motion):
        return given
    if callable(given):
        raise ModelError(
            f"{where}: {key} is a plain function, which gives no rate or acceleration. Give a Motion, "
            "such as Motion.samples(t, values)."
        )
    y = checks.array(where, key, given)
    if y.ndim and y.shape != timepts.shape:
        raise ModelError(f"{where}: {key} has shape {y.shape}. Give one value for each of the {timepts.size} timepts.")
    return Motion.samples(timepts, y) if y.ndim else Motion.constant(float(y))


def _sampler(where: str, key: str, function: Callable[[float], Any]) -> Callable[[Array], Array]:
    def values(t: Array) -> Array:
        raw = [function(instant) for instant in t.tolist()]
        try:
            y = np.array(raw, dtype=float).reshape(t.shape)
        except (TypeError, ValueError):
            raise ModelError(f"{where}: {key} returns {raw[0]!r}. Return one number at every time.") from None
        if not np.isfinite(y).all():
            i = np.isfinite(y).argmin()
            raise ModelError(f"{where}: {key} returns {raw[i]!r} at t = {t[i]:.6g}. Return a finite number.")
        return y

    return values


def _scan(values: Callable[[Array], Array], function: Callable[[Any], Any], timepts: Array) -> tuple[Array, Array]:
    t = np.union1d(np.linspace(timepts[0], timepts[-1], _SCAN + 1), timepts)
    try:
        # Most formulas take all times at once. Whatever else happens here, one at a time decides.
        y = np.asarray(function(t.copy()), dtype=float)
        if y.shape == t.shape and np.isfinite(y).all() and np.allclose(y[::1021], values(t[::1021]), 1e-12, 0):
            return t, y
    except Exception:
        pass
    return t, values(t)


def _breaks(values: Callable[[Array], Array], scan: tuple[Array, Array]) -> Array:
    """The jumps, and enough other instants that a low polynomial fits the function between any two."""
    t, y = scan
    tolerance = _UNSEEN * np.ptp(y) + 1e-13 * abs(y).max()
    jumps = {}
    for first, last, smooth in _pieces(t, y, 0, t.size - 1, tolerance):
        for i in range(first, last) if not smooth else ():
            if (jump := _jump(values, t[i], t[i + 1], y[i], y[i + 1], tolerance)) is not None:
                jumps[i] = jump
    edges = [
        t[first]
        for before, last in pairwise([-1, *jumps, t.size - 1])
        for first, _, _ in _pieces(t, y, before + 1, last, tolerance)[1:]
    ]
    return np.array([*jumps.values(), *edges])


def _pieces(t: Array, y: Array, first: int, last: int, tolerance: float) -> list[tuple[int, int, bool]]:
    if last - first <= 2 * _DEGREE:
        return [(first, last, False)]
    s = (2 * t[first : last + 1] - t[first] - t[last]) / (t[last] - t[first])
    some = np.linspace(0, s.size - 1, min(s.size, 33)).astype(int)
    fit = np.linalg.lstsq(chebyshev.chebvander(s[some], _DEGREE), y[first + some])[0]
    if abs(chebyshev.chebval(s, fit) - y[first : last + 1]).max() <= tolerance:
        return [(first, last, True)]
    middle = (first + last) // 2
    return _pieces(t, y, first, middle, tolerance) + _pieces(t, y, middle, last, tolerance)


def _jump(values: Callable[[Array], Array], a: float, b: float, ya: float, yb: float, tolerance: float) -> float | None:
    """The first instant after a jump between a and b, by bisection."""
    least, shortest = max(tolerance, abs(yb - ya) / 8), 1e-12 * (b - a)
    while abs(yb - ya) > least:
        middle = (a + b) / 2
        if not a < middle < b or b - a < shortest:
            return b
        y = values(np.array([middle]))[0]
        if abs(y - ya) > abs(yb - y):
            b, yb = middle, y
        else:
            a, ya = middle, y
    return None
