"""How large an error may be."""

from __future__ import annotations

import copy

import numpy as np

from ..engine.linalg import peak
from ..model.checks import Array
from .dynamics import Tangent
from .instant import Instant

# Of each coordinate's size: some ten thousand roundings.
_FLOOR = 1e-12
# A signal smaller than this share of the whole motion is measured against that share.
_SHARE = 1e-3


class Tolerance:
    """Errors count against the motion so far, so nanometres and whole turns are equally well served.

    Each sensor and each controller state also counts against its own range.
    """

    def __init__(self, rtol: float, size: Array, start: Instant, y: Array, states: int) -> None:
        self._rtol, self._size = rtol, size
        # The share left to Newton's method. Its errors add up, while the method's own are far below their estimate.
        self.newton = 0.03 * rtol**0.5
        self._x0, self._y0 = start.state.x[: size.size].copy(), y.copy()
        self._reach = self.speed = 0.0
        self._y_range, self._w_range = np.zeros(y.size), np.zeros(states)

    def observe(self, x: Array, v: Array, y: Array, w: Array) -> None:
        """Takes in some states, one to a row."""
        self._reach = max(self._reach, min(1.0, peak((x - self._x0) / self._size)))
        self.speed = max(self.speed, peak(v / self._size))
        np.maximum(self._y_range, abs(y - self._y0).max(axis=0), out=self._y_range)
        np.maximum(self._w_range, abs(w).max(axis=0), out=self._w_range)

    def including(self, x: Array, w: Array) -> Tolerance:
        """A copy that also counts these guesses, which may yet prove wild."""
        other = copy.copy(self)
        other._reach = max(self._reach, min(1.0, peak((x - self._x0) / self._size)))
        other._w_range = np.maximum(self._w_range, abs(w).max(axis=0))
        return other

    def prepare(self, tangent: Tangent, x: Array, rate: float) -> None:
        """Sets the allowed errors for a step from x."""
        rtol, reach, size = self._rtol, self._reach, self._size
        floor = _FLOOR * (size + abs(x))
        self._x = rtol * reach * size + floor
        self._Y, magnitude = tangent.Y, abs(tangent.Y)
        self._rates = np.array([1, rate, 0.05 * rate**2])
        typical = np.array([reach, self.speed, self.speed**2 / (reach or 1)]) @ (magnitude @ size)
        self._y = rtol * (self._y_range + _SHARE * typical) + self._rates @ (magnitude @ floor) + 1e-300
        self._w = rtol * self._w_range + 1e-300
        if self._w.size:
            # No error counts that the allowed error of the inputs would cause within the step.
            Jz, Jy = (abs(J[: self._w.size]) for J in tangent.controller)
            self._w += (Jy @ self._y + _SHARE * Jz[:, : self._w.size] @ self._w) / rate
            self._w += 1e-6 * self._w.max() + 1e-14 * (self._w_range.max() or 1e-6)

    def of_positions(self, dx: Array) -> float:
        """An error in x alone, as a multiple of what is allowed."""
        return max(peak(dx / self._x), peak(dx @ self._Y[0].T / self._y))

    def of_rates(self, dx: Array) -> float:
        """The error in the sensors' rates and accelerations that goes with an error dx made within the step."""
        return peak(self._rates[1:] @ (self._Y[1:] @ dx) / self._y)

    def of_controller(self, dw: Array) -> float:
        return peak(dw / self._w)

    def is_rounding(self, dx: Array) -> bool:
        return peak(dx / self._size) < 1e-2 * _FLOOR
