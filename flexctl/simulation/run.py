"""The result of a simulation, and its recording."""

from __future__ import annotations

from typing import Any

import control as ct
import numpy as np

from ..analysis.point import Named, OperatingPoint, driving_forces, hand_to_actuators
from ..mesh.mesh import Mesh
from ..model import parts
from ..model.checks import Array
from .dynamics import Dynamics
from .instant import Instant, make_consistent
from .radau import CUBIC, QUADRATIC, Step


class Run(ct.TimeResponseData):
    """A `control.TimeResponseData`: `time`, the sensors' `outputs`, the actuators' `inputs` and the
    controller's `states`, each indexed by name.

    Attributes
    ----------
    forces : dict
        The whole force that each prescribed joint took. An actuator on that joint that nothing
        else feeds shows it among the `inputs` too.
    final : OperatingPoint
        The last instant, from which another run can start.
    points : list of OperatingPoint
        Every instant, if the run was made with `record=True`.
    steps : int
        How many steps the integrator took.
    """

    forces: dict[str, Array]
    final: OperatingPoint
    points: list[OperatingPoint]
    steps: int


class Recorder:
    """Interpolates the steps at the times asked for, and keeps the signals alone."""

    def __init__(self, mesh: Mesh, dynamics: Dynamics, timepts: Array, record: bool) -> None:
        self._mesh, self._t, self._record = mesh, timepts, record
        self._wiring, self._held = dynamics.wiring, list(dynamics.motion)
        self._y, self._u, self._w, self._f = (
            np.empty((timepts.size, count))
            for count in (len(mesh.sensors), len(mesh.actuators), self._wiring.states, len(self._held))
        )
        self._points: list[OperatingPoint] = []
        self._count = 0
        # A step's polynomials give positions and the rates of free joints; the rest takes a solve.
        looped = not mesh.system.tree.all()
        self._exact = bool(record or self._held) or any(
            getattr(part, "derivative", 0) > (isinstance(part, parts.JointSensor) and not looped)
            or getattr(part, "kind", "") in ("gyro", "accelerometer")
            for part in mesh.drawing.parts
            if isinstance(part, parts.Sensor)
        )

    def first(self, now: Instant) -> None:
        self._keep(now.state.data[None].copy(), now.z[None])

    def step(self, d: Dynamics, step: Step) -> None:
        start, h = step.start, step.h
        last = np.searchsorted(self._t, start.t + h * (1 + 1e-9), side="right")
        if last <= self._count:
            return
        t = self._t[self._count : last]
        powers = np.vander((t - start.t) / h, 4, increasing=True)
        cubic, quadratic = powers @ CUBIC, powers[:, :3] @ QUADRATIC
        values = np.vstack([start.state.data, step.stages.data])
        states = start.state.like(values[0] + cubic @ (values - values[0]))
        states.a[:] = quadratic @ step.stages.a
        z, r = cubic @ np.vstack([start.z, step.z]), self._wiring.outside(t)
        if self._exact or last == self._t.size:
            self._correct(d, step, states, z, r, powers)
        elif self._wiring.commands:
            y, c = d.residuals(states.data)[:, d.y], slice(self._wiring.states, None)
            self._solve_commands(t, z, y, r, c)
        states.u[:] = self._wiring.actuators(z, r)
        self._keep(states.data, z)

    def result(self, steps: int, failure: str | None = None) -> Run | None:
        n, mesh, names = self._count, self._mesh, self._wiring.state_names
        if not n:
            return None
        run = Run(
            self._t[:n],
            self._y[:n].T,
            self._w[:n].T if names else None,
            self._u[:n].T if mesh.actuators else None,
            issiso=False,
            output_labels=mesh.sensors,
            input_labels=mesh.actuators or None,
            state_labels=names if names and len(set(names)) == len(names) else None,
            success=failure is None,
            message=failure,
            title="Nonlinear simulation",
            sysname="run",
        )
        run.forces = Named((mesh.system.rows[row].name, self._f[:n, i]) for i, row in enumerate(self._held))
        run.final, run.points, run.steps = self._points[-1], self._points if self._record else [], steps
        return run

    def _solve_commands(self, t: Array, z: Array, y: Array, r: Array, c: slice) -> None:
        """The controllers' outputs may have kinks and jumps, so they are computed and not interpolated."""
        wiring = self._wiring
        if not wiring.is_chained:
            z[:, c] = wiring(t, z, y, r)[:, c]
            return
        for i in range(t.size):
            loop = np.eye(len(wiring.commands)) - wiring.jacobian(t[i], z[i], y[i], r[i])[0][c, c]
            for _ in range(1 if wiring.is_linear else 4):
                one = slice(i, i + 1)
                z[i, c] += np.linalg.solve(loop, wiring(t[one], z[one], y[one], r[one])[0, c] - z[i, c])

    def _correct(self, d: Dynamics, step: Step, states: Any, z: Array, r: Array, powers: Array) -> None:
        e = d.residuals(np.vstack([step.start.state.data, step.stages.data]))[:, d._e][:, d.active]
        curve = CUBIC @ (e - e[0])
        rows = np.array(
            [
                e[0] + powers @ curve,
                (powers[:, :3] * [1, 2, 3]) @ curve[1:] / step.h,
                (powers[:, :2] * [2, 6]) @ curve[2:] / step.h**2,
            ]
        )
        for i in range(len(z)) if self._exact else [len(z) - 1]:
            now = Instant(self._t[self._count + i], states.like(states.data[i]), z[i])
            make_consistent(d, now, r[i], 0.1 * step.h, rows[:, i])

    def _keep(self, data: Array, z: Array) -> None:
        mesh, rows = self._mesh, slice(self._count, self._count + len(data))
        states = mesh.system.drawing().like(data)
        values = mesh.system.evaluate("residual", states)
        if self._held:
            self._f[rows] = driving_forces(mesh, states, values)[:, self._held]
            hand_to_actuators(mesh, states, values, self._held, self._wiring.fed)
        self._y[rows], self._u[rows], self._w[rows] = values.y, states.u, z[:, : self._wiring.states]
        kept = [
            OperatingPoint(mesh, states.like(row), self._held, self._held) for row in data[0 if self._record else -1 :]
        ]
        self._points[0 if not self._record else len(self._points) :] = kept
        self._count = rows.stop
