"""The motion of joints whose acceleration is an input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import PPoly

from ...analysis.statics.operating_point import OperatingPoint, state_of
from ...errors import ModelError
from ...mesh.mesh import Mesh
from ...model.motion import Motion
from ...numerics.linalg import Array, peak
from .sources import Source, source

WHERE = "simulate"
# Gauss's points, which keep clear of a jump at either end and integrate to twice the order.
_NODES = (np.polynomial.legendre.leggauss(8)[0] + 1) / 2
_PROBES = np.array([0.005, 0.32, 0.5, 0.83, 0.995])
_POWERS = np.arange(_NODES.size)[::-1]
_MOST_PIECES = 2_000_000


def base_motions(
    mesh: Mesh,
    inputs: Mapping[str, Any],
    commands: Sequence[str],
    motions: Mapping[int, Motion],
    start: OperatingPoint | None,
    timepts: Array,
) -> dict[int, Motion]:
    """By row: each such joint goes on from where `start` has it."""
    result = {}
    for number, row in mesh.base_rows.items():
        name, joint = mesh.actuators[number], mesh.system.rows[row].name
        if name in commands:
            raise ModelError(
                f"{WHERE}: a controller drives {name!r}, which is the acceleration of {joint!r} from outside. "
                "Give it in inputs=, or give the controller a force on that joint."
            )
        signal = source(WHERE, f"inputs[{name!r}]", inputs.get(name, 0.0), timepts)
        value = rate = 0.0
        if start is not None:
            now = mesh.system.evaluate("residual", state_of(f"{WHERE}: start", mesh, start, same_physics=False))
            value, rate = now.e[row], now.de[row]
        motion = integrated(signal, timepts, value, rate, f"inputs[{name!r}]")
        if row not in motions:
            result[row] = motion
        elif motion.acceleration(timepts).any():
            raise ModelError(f"{WHERE}: both motion[{joint!r}] and inputs[{name!r}] move that joint. Keep one.")
    return result


def integrated(signal: Source, timepts: Array, value: float, rate: float, key: str = "the input") -> Motion:
    """The motion that has this acceleration, and this value and rate at the first time."""
    first, last = timepts[0], timepts[-1]
    breaks = signal.breaks[(signal.breaks > first) & (signal.breaks < last)]
    edges = np.union1d(np.linspace(first, last, 65), breaks)
    begin = edges[:-1]
    end = edges[1:]
    pieces = []
    size = 0.0
    basis = np.vander(_NODES)
    while begin.size:
        if begin.size > _MOST_PIECES:
            raise ModelError(f"{WHERE}: {key} is too rough to integrate. Give it as values on timepts.")
        length = end - begin
        t = begin[:, None] + length[:, None] * np.append(_NODES, _PROBES)
        y = np.asarray(signal.values(t.ravel())).reshape(t.shape)
        size = max(size, peak(y))
        fit = np.linalg.solve(basis, y[:, : _NODES.size].T)
        misfit = abs(np.vander(_PROBES, _NODES.size) @ fit - y[:, _NODES.size :].T).max(axis=0)
        good = (misfit <= 1e-9 * size) | (length < 1e-9 * (last - first) + 1e3 * np.spacing(abs(end)))
        pieces.append(np.vstack([begin, fit / length ** _POWERS[:, None]])[:, good])
        middle = (begin + end)[~good] / 2
        begin, end = np.append(begin[~good], middle), np.append(middle, end[~good])
    table = np.hstack(pieces)
    table = table[:, np.argsort(table[0])]
    acceleration = PPoly(table[1:], np.append(table[0], last))
    speed = acceleration.antiderivative()
    speed.c[-1] += rate
    place = speed.antiderivative()
    place.c[-1] += value
    return Motion(_Polynomials((place, speed, acceleration)), breaks)


@dataclass(frozen=True)
class _Polynomials:
    curves: tuple[Any, ...]

    def __call__(self, t: Array) -> Sequence[Any]:
        return [curve(t) for curve in self.curves]
