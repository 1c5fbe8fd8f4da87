"""How large an error may be."""

from __future__ import annotations

import numpy as np

from ..engine.linalg import peak
from ..model.checks import Array
from .course import Track
from .dynamics import Tangent

# Of each coordinate's size: some ten thousand roundings.
FLOOR = 1e-12
# A signal smaller than this share of the whole motion is measured against that share.
SHARE = 1e-3


def observe(track: Track, size: Array, x: Array, v: Array, y: Array, w: Array) -> None:
    """Takes some states, one to a row, into the ranges of the motion."""
    course = track.course
    course.reach = _reach(track, size, x)
    course.speed = max(course.speed, peak(v / size))
    np.maximum(track.y_range, abs(y - track.y0).max(axis=0), out=track.y_range)
    np.maximum(track.w_range, abs(w).max(axis=0), out=track.w_range)


def _reach(track: Track, size: Array, x: Array) -> float:
    return max(track.course.reach, min(1.0, peak((x - track.x0[: size.size]) / size)))


class Tolerance:
    """The errors allowed in a step through x and w, which count towards the ranges even as guesses.

    Errors count against the motion so far, so nanometres and whole turns are equally well served.
    Each sensor and each controller state also counts against its own range.
    """

    def __init__(self, track: Track, size: Array, tangent: Tangent, rate: float, x: Array, w: Array) -> None:
        rtol, reach, speed = track.course.rtol, _reach(track, size, x), track.course.speed
        floor = FLOOR * (size + abs(track.state.x[: size.size]))
        self.x = rtol * reach * size + floor
        self._Y, magnitude = tangent.Y, abs(tangent.Y)
        self._rates = np.array([1, rate, 0.05 * rate**2])
        typical = np.array([reach, speed, speed**2 / (reach or 1)]) @ (magnitude @ size)
        self._y = rtol * (track.y_range + SHARE * typical) + self._rates @ (magnitude @ floor) + 1e-300
        self._w = own = rtol * np.maximum(track.w_range, abs(w).max(axis=0))
        if own.size:
            # No error counts that the allowed error of the inputs would cause within the step.
            J = abs(tangent.controller[: own.size])
            self._w = own + (J[:, track.z.size :] @ self._y + SHARE * J[:, : own.size] @ own) / rate
            self._w += 1e-6 * self._w.max() + 1e-14 * (own.max() / rtol or 1e-6)

    def of_positions(self, dx: Array) -> float:
        """An error in x alone, as a multiple of what is allowed."""
        return max(peak(dx / self.x), peak(dx @ self._Y[0].T / self._y))

    def of_rates(self, dx: Array) -> float:
        """The error in the sensors' rates and accelerations that goes with an error dx made within the step."""
        return peak(self._rates[1:] @ (self._Y[1:] @ dx) / self._y)

    def of_controller(self, dw: Array) -> float:
        return peak(dw / self._w)
