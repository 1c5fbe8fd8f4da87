"""Connects controllers, inputs and the mechanism by signal names."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import control as ct
import numpy as np

from ..design.controller import Controller
from ..errors import ModelError, suggestion
from ..mesh.mesh import Mesh
from ..model.checks import Array
from .sources import source

WHERE = "simulate"


class Wiring:
    """All controllers as one function F(t, z, y, r) = (w', c).

    z = (w, c) holds their states and their outputs, y the sensors, and r the signals from outside.
    The outputs are unknowns of each step, which solves any algebraic loop.
    """

    def __init__(self, mesh: Mesh, controller: Any, inputs: Mapping[str, Any], timepts: Array) -> None:
        given = controller if isinstance(controller, list | tuple) else [] if controller is None else [controller]
        systems = [_continuous(system) for system in given]
        self.commands = [name for system in systems for name in system.output_labels]
        self.state_names = [name for system in systems for name in system.state_labels]
        _check_names(mesh, systems, self.commands, list(inputs))
        self.sources = [source(WHERE, f"inputs[{name!r}]", value, timepts) for name, value in inputs.items()]
        self.states, self.size = len(self.state_names), len(self.state_names) + len(self.commands)
        self.fed = [i for i, name in enumerate(mesh.actuators) if name in self.commands or name in inputs]
        self.from_commands = _matches(mesh.actuators, self.commands)
        self.from_outside = _matches(mesh.actuators, list(inputs))

        # Linear controllers add up to F = gain (z, y, r) + constant.
        signals = [*[None] * self.states, *self.commands, *mesh.sensors, *inputs]
        self._gain, self._constant = np.zeros((self.size, len(signals))), np.zeros(self.size)
        self._nonlinear: list[tuple[Any, Array, Array, Array]] = []
        self._known = self.size + len(mesh.sensors)
        w, c = 0, self.states
        for system in systems:
            own, outputs = w + np.arange(system.nstates), c + np.arange(system.noutputs)
            reads = np.array([signals.index(name) for name in system.input_labels], dtype=int)
            w, c = w + own.size, c + outputs.size
            linear = system.linear if isinstance(system, Controller) else system
            if not isinstance(linear, ct.StateSpace):
                self._nonlinear.append((system, own, outputs, reads))
                continue
            rows, through = np.concatenate([own, outputs]), np.vstack([linear.B, linear.D])
            self._gain[np.ix_(rows, own)], self._gain[np.ix_(rows, reads)] = (
                np.vstack([linear.A, linear.C]),
                through,
            )
            if isinstance(system, Controller):
                self._constant[rows] -= through @ system.input_offset
                self._constant[outputs] += system.output_offset
        self.is_linear = not self._nonlinear
        self.is_chained = any(name in self.commands for system in systems for name in system.input_labels)

    def outside(self, t: Array) -> Array:
        """r, one row for each time."""
        r = np.empty((t.size, len(self.sources)))
        for i, signal in enumerate(self.sources):
            r[:, i] = signal.values(t)
        return r

    def actuators(self, z: Array, r: Array) -> Array:
        return z[..., self.states :] @ self.from_commands.T + r @ self.from_outside.T

    def __call__(self, t: Array, z: Array, y: Array, r: Array) -> Array:
        signals = np.concatenate([z, y, r], axis=1)
        F = signals @ self._gain.T + self._constant
        for system, own, outputs, reads in self._nonlinear:
            for time, row, result in zip(t, signals, F):
                result[own], result[outputs] = _call(system, time, row[own], row[reads])
        return F

    def jacobian(self, t: float, z: Array, y: Array, r: Array) -> tuple[Array, Array]:
        """In z and in y. It only steers Newton's method, so differences serve for nonlinear controllers."""
        J, signals = self._gain.copy(), np.concatenate([z, y, r])
        for system, own, outputs, reads in self._nonlinear:
            base = np.concatenate(_call(system, t, signals[own], signals[reads]))
            for i in (*own, *reads[reads < self._known]):
                moved = signals.copy()
                moved[i] += (step := 1e-7 * (abs(moved[i]) + 1e-3))
                change = np.concatenate(_call(system, t, moved[own], moved[reads])) - base
                J[np.concatenate([own, outputs]), i] = change / step
        return J[:, : self.size], J[:, self.size : self._known]


def _call(system: Any, t: float, w: Array, y: Array) -> tuple[Array, Array]:
    try:
        rates, outputs = system.dynamics(t, w, y) if w.size else w, system.output(t, w, y)
    except RuntimeError as error:
        if "algebraic loop" not in str(error):
            raise
        raise ModelError(
            f"{WHERE}: controller {system.name!r} has an algebraic loop inside it, which python-control cannot "
            "solve. Pass its parts as a list instead, or put a filter in the loop."
        ) from error
    if (rates.size, outputs.size) != (system.nstates, system.noutputs):
        raise ModelError(
            f"{WHERE}: controller {system.name!r} returns {rates.size} rates and {outputs.size} outputs. "
            f"It must return {system.nstates} and {system.noutputs}, as it declares."
        )
    return rates, outputs


def _continuous(system: Any) -> Any:
    if isinstance(system, ct.TransferFunction):
        try:
            system = ct.ss(system, inputs=system.input_labels, outputs=system.output_labels, name=system.name)
        except ValueError as error:
            raise ModelError(
                f"{WHERE}: controller {system.name!r} has no state-space form ({error}). Give a derivative "
                "a filter, or feed back a rate sensor."
            ) from None
    if not isinstance(system, ct.NonlinearIOSystem) or None in (
        system.ninputs,
        system.noutputs,
        system.nstates,
    ):
        raise ModelError(
            f"{WHERE}: the controller is {system!r}. Give a python-control system with named inputs and outputs."
        )
    if system.isdtime(strict=True):
        raise ModelError(f"{WHERE}: controller {system.name!r} is sampled (dt = {system.dt}). Give a continuous one.")
    if (len(system.input_labels), len(system.output_labels)) != (system.ninputs, system.noutputs):
        raise ModelError(f"{WHERE}: controller {system.name!r} repeats a signal's name. Name each once.")
    if isinstance(system, ct.StateSpace) and not all(np.isfinite(getattr(system, k)).all() for k in "ABCD"):
        raise ModelError(f"{WHERE}: controller {system.name!r} has NaN or infinity in its matrices. Check its design.")
    return system


def _check_names(mesh: Mesh, systems: Sequence[Any], commands: list[str], outside: list[str]) -> None:
    read = [name for system in systems for name in system.input_labels]
    for name in commands:
        if commands.count(name) > 1 or name in mesh.sensors:
            raise ModelError(
                f"{WHERE}: the controller's output {name!r} is also a sensor's or another output's name. Rename it."
            )
        if name not in mesh.actuators and name not in read:
            raise ModelError(
                f"{WHERE}: the controller's output {name!r} matches no actuator. "
                + suggestion(name, mesh.actuators, "actuator")
            )
    free = [name for name in read if name not in mesh.sensors and name not in commands]
    for name in outside:
        if name not in mesh.actuators and name not in free:
            raise ModelError(
                f"{WHERE}: inputs has {name!r}, which is no actuator and no free input of the controller. "
                + suggestion(name, mesh.actuators + free, "actuator")
            )
    for name in free:
        if name not in outside:
            raise ModelError(
                f"{WHERE}: the controller's input {name!r} matches no sensor. "
                f"{suggestion(name, mesh.sensors, 'sensor')} If it is a reference, give it in inputs=."
            )


def _matches(rows: Sequence[str], columns: Sequence[str]) -> Array:
    return np.array([[a == b for b in columns] for a in rows], dtype=float).reshape(len(rows), len(columns))
