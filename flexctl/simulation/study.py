"""The main job in one piece: operating point, plant, controller, and the runs that test it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import control as ct
import numpy as np

from ..analysis.equilibrium import equilibrium
from ..design.controller import Controller, closed_loop, unstable
from ..design.lqg import kalman, lqg, lqr
from ..errors import SolveError, listing, require_known, warn
from ..model import checks
from ..model.checks import Array
from ..model.model import Model
from ..model.motion import Motion
from ..plant.linearize import linearize
from ..plant.reduction import reduce
from .run import Run
from .simulate import simulate

CLOSED, OPEN, BASELINE = "closed loop", "open loop", "baseline"


@dataclass(frozen=True)
class Brief:
    """The arguments of each step."""

    equilibrium: Mapping[str, Any]
    lock: list[str]
    reduce: Mapping[str, Any]
    lqr: Mapping[str, Any]
    kalman: Mapping[str, Any]
    timepts: Array
    inputs: Mapping[str, Motion]  # on top of the operating point's
    rtol: float
    watch: list[str]
    after: float  # the time from which the watched outputs are judged
    baseline: Mapping[str, Mapping[str, float]]  # fixed gains to compare with, by actuator and sensor


class Study:
    def __init__(self, model: Model, brief: Brief) -> None:
        self.model, self.brief = model, brief
        self.op = equilibrium(model, **brief.equilibrium)
        self.lin = linearize(model, self.op, brief.lock)
        self.full = self.lin.state_space()
        self.plant = reduce(self.full, **brief.reduce)
        self.regulator, self.observer = lqr(self.plant, **brief.lqr), kalman(self.plant, **brief.kalman)
        self.controller = lqg(self.regulator, self.observer)
        self.watch = brief.watch or self.observer.sensors[:2]
        for name in self.watch:
            require_known("watch", name, self.lin.outputs, "sensor")
        for name in brief.inputs:
            require_known("inputs", name, self.lin.inputs, "actuator")
        self._baseline = self._fixed_gains() if brief.baseline else None
        self._warn_of_unheld_joints()

    @cached_property
    def poles(self) -> Array:
        """Of the controller closed on the full plant, the slowest first."""
        poles = np.linalg.eigvals(closed_loop(self.full, self.controller).A)
        return poles[np.argsort(abs(poles), kind="stable")]

    @property
    def unstable(self) -> Array:
        return unstable(self.poles)

    @cached_property
    def runs(self) -> dict[str, Run]:
        """A run that failed holds what it had computed, and says why in its `message`."""
        controllers = {CLOSED: self.controller} | ({BASELINE: self._baseline} if self._baseline else {})
        runs = {}
        for name, controller in (controllers | {OPEN: None}).items():
            try:
                runs[name] = self._run(controller)
            except SolveError as error:
                if error.partial is None:
                    raise
                runs[name] = error.partial
        return runs

    def deviation(self, run: Run, name: str) -> Array:
        """Of a sensor or an actuator, from the operating point."""
        if name in self.lin.outputs:
            return np.asarray(run.outputs[name]) - self.op.outputs[name]
        return np.asarray(run.inputs[name]) - self.op.inputs[name]

    def rms(self, run: Run, name: str) -> float:
        late = self.deviation(run, name)[run.time >= self.brief.after]
        return float(np.sqrt(np.mean(late**2))) if run.success else np.nan

    def _run(self, controller: Controller | None) -> Run:
        op, driven = self.op, controller.output_labels if controller else []
        inputs: dict[str, Any] = {name: value for name, value in op.inputs.items() if name not in driven}
        inputs |= {name: signal + inputs.get(name, 0) for name, signal in self.brief.inputs.items()}
        locked = [op._mesh.system.rows[row].name for row in self.lin._locked]
        motion = {name: Motion.ramp(op.joints[name], op.rates[name]) for name in locked}
        return simulate(self.model, self.brief.timepts, controller, inputs, motion, op, self.brief.rtol)

    def _fixed_gains(self) -> Controller:
        gains = self.brief.baseline
        sensors = list(dict.fromkeys(name for row in gains.values() for name in row))
        for kind, names, known in (
            ("actuator", gains, self.lin.inputs),
            ("sensor", sensors, self.lin.outputs),
        ):
            for name in names:
                require_known("baseline", name, known, kind)
        D = [[-checks.number("baseline", name, row.get(name, 0)) for name in sensors] for row in gains.values()]
        y0, u0 = [self.op.outputs[name] for name in sensors], [self.op.inputs[name] for name in gains]
        return Controller(ct.ss([], [], [], D, inputs=sensors, outputs=list(gains)), np.array(y0), np.array(u0))

    def _warn_of_unheld_joints(self) -> None:
        mesh, forces = self.op._mesh, self.op.forces
        kept = {*mesh.driven_rows.values(), *self.lin._locked}
        least = 1e-9 * self.lin._force_scale / mesh.system.row_size
        if loose := [n for n, f in forces.items() if mesh.joints[n] not in kept and abs(f) > least[mesh.joints[n]]]:
            warn(
                f"{listing(loose)} is held for the operating point, but has no actuator and is not locked. "
                "The runs start out of balance."
            )
