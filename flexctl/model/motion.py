"""Functions of time that know their derivatives and their kinks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from ..errors import ModelError
from . import checks
from .checks import Array

# Times to their values, rates and accelerations.
Law = Callable[[Array], Sequence[Any]]


class Motion:
    """A value in time, with its rate and acceleration: a joint's motion, or an input.

    Make one with a constructor below. `motion(t)`, `motion.rate(t)` and `motion.acceleration(t)`
    take a time or an array of times. Motions add to each other and to numbers, and scale by numbers.
    """

    __array_ufunc__ = None  # so that a numpy number on the left defers to this class

    def __init__(self, law: Law, breaks: ArrayLike = ()) -> None:
        self._law = law
        # The instants at which the law changes; at each, the new law holds.
        self._breaks = np.unique(np.asarray(breaks, dtype=float))

    @classmethod
    def constant(cls, value: float) -> Motion:
        """The same value at all times."""
        return cls(_Steps(np.zeros(0), np.array([checks.number("Motion.constant", "value", value)])))

    @classmethod
    def ramp(cls, start: float, rate: float) -> Motion:
        """start + rate t: a steady motion."""
        return cls(_Ramp(checks.number("Motion.ramp", "start", start), checks.number("Motion.ramp", "rate", rate)))

    @classmethod
    def cycloid(cls, start: float, end: float, duration: float) -> Motion:
        """From rest at `start` to rest at `end`: start + (end - start) (s - sin(2 pi s) / (2 pi)),
        where s = t / duration."""
        where = "Motion.cycloid"
        start, end = checks.number(where, "start", start), checks.number(where, "end", end)
        return cls(_Cycloid(start, end, checks.positive(where, "duration", duration)), (0, duration))

    @classmethod
    def spin_up(cls, speed: float, duration: float) -> Motion:
        """From rest at zero to a steady `speed`; the rate follows a cycloid."""
        where = "Motion.spin_up"
        ramp = _Cycloid(0, checks.number(where, "speed", speed), checks.positive(where, "duration", duration))
        return cls(_SpinUp(ramp), (0, duration))

    @classmethod
    def pulse(cls, value: float, start: float, duration: float) -> Motion:
        """`value` from the time `start` for `duration`, and zero otherwise. For inputs."""
        where = "Motion.pulse"
        start = checks.number(where, "start", start)
        edges = np.array([start, start + checks.positive(where, "duration", duration)])
        return cls(_Steps(edges, np.array([0, checks.number(where, "value", value), 0])), edges)

    @classmethod
    def samples(cls, t: ArrayLike, values: ArrayLike) -> Motion:
        """The cubic spline through `values` at the times `t`. Outside them it holds the end values."""
        where = "Motion.samples"
        knots, y = checks.times(where, "t", t), checks.array(where, "values", values)
        if y.shape != knots.shape:
            raise ModelError(f"{where}: values has shape {y.shape}. Give one for each of {knots.size} times.")
        return cls(_Spline(CubicSpline(knots, y)), knots)

    def __call__(self, t: ArrayLike) -> Any:
        return self._derivative(t, 0)

    def rate(self, t: ArrayLike) -> Any:
        """The first derivative at the times `t`."""
        return self._derivative(t, 1)

    def acceleration(self, t: ArrayLike) -> Any:
        """The second derivative at the times `t`."""
        return self._derivative(t, 2)

    def delayed(self, delay: float) -> Motion:
        """The same motion, `delay` seconds later."""
        delay = checks.number("Motion.delayed", "delay", delay)
        return Motion(_Sum(((1.0, delay, self._law),)), self._breaks + delay)

    def __add__(self, other: Motion | float) -> Motion:
        other = other if isinstance(other, Motion) else Motion.constant(other)
        law = _Sum(((1.0, 0.0, self._law), (1.0, 0.0, other._law)))
        return Motion(law, np.concatenate([self._breaks, other._breaks]))

    def __mul__(self, factor: float) -> Motion:
        return Motion(_Sum(((checks.number("Motion", "factor", factor), 0.0, self._law),)), self._breaks)

    def __neg__(self) -> Motion:
        return self * -1

    def __sub__(self, other: Motion | float) -> Motion:
        return self + -other

    def __rsub__(self, other: float) -> Motion:
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__

    def _derivative(self, t: ArrayLike, order: int) -> Any:
        return np.asarray(self._law(np.asarray(t, dtype=float))[order], dtype=float)[()]


@dataclass(frozen=True)
class _Steps:
    edges: Array
    values: Array

    def __call__(self, t: Array) -> Sequence[Any]:
        return self.values[np.searchsorted(self.edges, t, side="right")], np.zeros_like(t), np.zeros_like(t)


@dataclass(frozen=True)
class _Ramp:
    start: float
    rate: float

    def __call__(self, t: Array) -> Sequence[Any]:
        return self.start + self.rate * t, np.full_like(t, self.rate), np.zeros_like(t)


@dataclass(frozen=True)
class _Cycloid:
    start: float
    end: float
    duration: float

    def __call__(self, t: Array) -> Sequence[Any]:
        rise, w = self.end - self.start, 2 * np.pi / self.duration
        phase = np.minimum(np.maximum(t, 0), self.duration) * w
        sine = np.sin(phase) * (t < self.duration)
        size = rise / (2 * np.pi)
        return self.start + size * (phase - sine), size * w * (1 - np.cos(phase)), size * w**2 * sine


@dataclass(frozen=True)
class _SpinUp:
    ramp: _Cycloid

    def __call__(self, t: Array) -> Sequence[Any]:
        speed, T = self.ramp.end, self.ramp.duration
        s = np.minimum(np.maximum(t, 0), T)
        angle = speed / T * (s**2 - (T / np.pi * np.sin(np.pi * s / T)) ** 2) / 2
        return (angle + speed * np.maximum(t - T, 0), *self.ramp(t)[:2])


@dataclass(frozen=True)
class _Spline:
    spline: Any

    def __call__(self, t: Array) -> Sequence[Any]:
        s = np.clip(t, self.spline.x[0], self.spline.x[-1])
        return self.spline(s), self.spline(s, 1) * (s == t), self.spline(s, 2) * (s == t)


@dataclass(frozen=True)
class _Sum:
    terms: tuple[tuple[float, float, Law], ...]  # factor, delay, law

    def __call__(self, t: Array) -> Sequence[Any]:
        return list(np.sum([factor * np.array(law(t - delay)) for factor, delay, law in self.terms], axis=0))
