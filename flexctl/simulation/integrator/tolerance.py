"""How large an error may be."""

from __future__ import annotations

import numpy as np

from ...numerics.linalg import Array, peak
from .equations import Tangent
from .state import Buffers

# Of each coordinate's size: some ten thousand roundings.
FLOOR = 1e-12
# A signal smaller than this share of the whole motion is measured against that share.
SHARE = 1e-3


def observe(buffers: Buffers, size: Array, x: Array, v: Array, y: Array, w: Array) -> None:
    """Takes some states, one to a row, into the ranges of the motion."""
    course = buffers.course
    course.reach = _reach(buffers, size, x)
    course.speed = max(course.speed, peak(v / size))
    np.maximum(buffers.y_range, abs(y - buffers.y0).max(axis=0), out=buffers.y_range)
    np.maximum(buffers.w_range, abs(w).max(axis=0), out=buffers.w_range)


def _reach(buffers: Buffers, size: Array, x: Array) -> float:
    return max(buffers.course.reach, min(1.0, peak((x - buffers.x0[: size.size]) / size)))


class Tolerance:
    """The errors allowed in a step through x and w, which count towards the ranges even as guesses.

    Errors count against the motion so far, so nanometres and whole turns are equally well served.
    Each sensor and each controller state also counts against its own range.
    """

    def __init__(self, buffers: Buffers, size: Array, tangent: Tangent, rate: float, x: Array, w: Array) -> None:
        rtol, reach, speed = buffers.course.rtol, _reach(buffers, size, x), buffers.course.speed
        floor = FLOOR * (size + abs(buffers.state.x[: size.size]))
        self.x = rtol * reach * size + floor
        self._Y, magnitude = tangent.Y, abs(tangent.Y)
        self._rates = np.array([1, rate, 0.05 * rate**2])
        typical = np.array([reach, speed, speed**2 / (reach or 1)]) @ (magnitude @ size)
        self._y = rtol * (buffers.y_range + SHARE * typical) + self._rates @ (magnitude @ floor) + 1e-300
        self._w = own = rtol * np.maximum(buffers.w_range, abs(w).max(axis=0))
        if own.size:
            # No error counts that the allowed error of the inputs would cause within the step.
            J = abs(tangent.controller[: own.size])
            self._w = own + (J[:, buffers.z.size :] @ self._y + SHARE * J[:, : own.size] @ own) / rate
            self._w += 1e-6 * self._w.max() + 1e-14 * (own.max() / rtol or 1e-6)

    def of_positions(self, dx: Array) -> float:
        """An error in x alone, as a multiple of what is allowed."""
        return max(peak(dx / self.x), peak(dx @ self._Y[0].T / self._y))

    def of_rates(self, dx: Array) -> float:
        """The error in the sensors' rates and accelerations that goes with an error dx made within the step."""
        return peak(self._rates[1:] @ (self._Y[1:] @ dx) / self._y)

    def of_controller(self, dw: Array) -> float:
        return peak(dw / self._w)
