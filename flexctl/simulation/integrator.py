"""Chooses the steps, and watches over the run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from ..engine.linalg import SingularError, peak
from ..engine.system import System
from ..model.checks import Array
from ..model.motion import Motion
from .dynamics import Dynamics
from .instant import Failure, Instant, has_massless, jump, make_consistent, residual_at, shortest_time
from .radau import NODES, Radau, Step
from .structure import idle_rows, redundant_rows
from .tolerance import Tolerance
from .wiring import Wiring


class Integrator:
    def __init__(
        self,
        system: System,
        wiring: Wiring,
        motion: Mapping[int, Motion],
        now: Instant,
        end: float,
        rtol: float,
    ) -> None:
        self._system, self._wiring, self._motion, self._rtol = system, wiring, motion, rtol
        self.now, self._end, self._span = now, end, end - now.t
        # Jumps are known to about this precision, so signals are read this far to either side.
        self._margin = 1e-12 * self._span + 8 * np.spacing(max(abs(now.t), abs(end)))
        self.dynamics = Dynamics(system, wiring, motion, np.zeros(0, dtype=int))
        self.steps = self._settling = 0
        self.strain = np.zeros(system.m)  # the largest value of each row so far
        self._history: list[tuple[float, float]] = []

    def start(self) -> None:
        """Makes the first instant consistent."""
        system, now = self._system, self.now
        self._r = self._wiring.outside(np.array([now.t + self._margin]))[0]
        self._tau = shortest_time(self.dynamics, now.state, self._span)
        self._restructure(None)
        self._restart()
        if self.dynamics.pinned.size:
            # Only now are the forces known, and with them the geometric stiffness.
            self._restructure(None)
            self._restart()
            self._check_pins(1e-8)
        y = residual_at(self.dynamics, now, self._r)[1]
        self._tolerance = Tolerance(self._rtol, system.size, now, y, self._wiring.states)
        self._radau = Radau(self.dynamics, self._tolerance, now.state)

    def run(self, longest: float) -> Iterator[Step]:
        """Yields each accepted step."""
        h, previous = min(self._span / 50, longest), None
        for stop in self._stops():
            while self.now.t < stop:
                step, h = self._advance(stop, min(h, longest), None if self._settling else previous)
                yield step
                self.now, previous = step.end, step
                if stop - self.now.t <= self._margin:
                    self.now.t = stop
                self.steps += 1
                if self._supervise():
                    previous = None
            if stop < self._end and self._jumps(stop):
                previous = None

    def _stops(self) -> Array:
        known = [signal.breaks for signal in self._wiring.sources] + [m._breaks for m in self._motion.values()]
        t = np.unique(np.concatenate([[self.now.t, self._end], *known]))
        t = t[(t >= self.now.t) & (t < self._end - 4 * self._margin)]
        return np.append(t[1:][np.diff(t) > self._margin / 2], self._end)

    def _advance(self, stop: float, h: float, previous: Step | None) -> tuple[Step, float]:
        """One accepted step, and the length to try next."""
        now, radau, left, rejected = self.now, self._radau, stop - self.now.t, False
        if self._settling:
            # What is nearly massless rings after a jump. A few steps that are short for all else damp it out.
            h = min(h, 1e3 * self._tau, left / 5)
        while True:
            # Equal steps up to the stop: a very short last one would spoil the constraint forces.
            count = np.ceil(left / h / 1.05)
            length = left / count if count <= 4 else h
            margin = min(self._margin, length / 4)
            t = now.t + length * np.append(0, NODES) + [margin, 0, 0, -margin]
            step = radau.step(now, length, self._wiring.outside(t), previous)
            if step is not None and (step.error <= 1 or self._settling):
                break
            rejected = True
            radau.refresh(controller=step is None)
            h = length * (0.4 if step is None else max(0.1, 0.85 * step.error**-0.25))
            if h < 10 * self._margin:
                raise Failure(
                    "the step size has vanished. The usual causes are a singular pose, a controller that "
                    "switches without end or returns NaN, and an unstable loop."
                )
        if self._settling:
            self._settling -= 1
            radau.refresh()
            return step, length
        growth = min(0.9 * max(step.error, 1e-8) ** -0.25, 1.0 if rejected else 3.5)
        growth = min(growth, 0.8 if radau.iterations > 8 else 1.0 if radau.iterations > 6 else growth)
        if radau.iterations > 2:
            radau.refresh(controller=radau.iterations > 4)
        elif 0.95 < growth < 1.25:
            growth = 1.0  # keeps the factors
        return step, max(length * growth, h if growth > 1 else 0)

    def _jumps(self, t: float) -> bool:
        """Carries the state across a stop. True if a signal jumps there."""
        sides = np.array([t - self._margin, t + self._margin, t + 3 * self._margin])
        r, targets = self._wiring.outside(sides), self.dynamics.targets(sides)

        def jumping(values: Array) -> Array:
            return abs(values[1] - values[0]) > 1e3 * abs(values[2] - values[1]) + 1e-9 * abs(values[0])

        self._r = r[1]
        size = self._system.row_size[self.dynamics.active]
        if (
            rows := self.dynamics.active[jumping(targets[0]) & (abs(targets[0, 1] - targets[0, 0]) > 1e-9 * size)]
        ).size:
            raise Failure(f"the motion of {self._system.parts(rows)} jumps. Prescribe a continuous motion.")
        kicked = peak((targets[1, 1] - targets[1, 0]) / size) > 1e-8 * self._tolerance.speed + 1e-12 / self._span
        pushed = bool(jumping(r).any())
        if kicked or (pushed and self._massless):
            self.now.t = sides[1]
            self._restart()
            self.now.t = t
        return kicked or pushed

    def _restart(self) -> None:
        d, now = self.dynamics, self.now
        try:
            self._massless = has_massless(d, now, self._r, self._tau)
            self._balance()
            if self._massless and jump(d, now, self._r, self._tau):
                self._balance()
                self._settling = 3
        except SingularError:
            raise Failure(
                "the equations are singular. Check that the pose is no dead centre, and that every "
                "driven part has a mass."
            ) from None

    def _balance(self) -> None:
        d, rows = self.dynamics, self._system.evaluate("residual", self.now.state)
        still = np.array([rows.e, rows.de, 0 * rows.e])[:, d.active]
        make_consistent(d, self.now, self._r, self._tau, still, self._massless)

    def _restructure(self, redundancy: int | None) -> None:
        system, state, d = self._system, self.now.state, self.dynamics
        pinned = idle_rows(system, state, d.rigid)
        if not np.array_equal(pinned, d.pinned):
            state.s[d.pinned] = 0
            self.dynamics = d = Dynamics(system, self._wiring, self._motion, pinned)
        d.drop(redundant_rows(system, state, d.rigid, redundancy))
        self._chosen_at = state.x.copy()

    def _check_pins(self, share: float) -> None:
        system, state, rows = self._system, self.now.state, self.dynamics.pinned
        forces = abs(state.s) * system.row_size
        if (loaded := rows[forces[rows] > share * forces.max() + 1e-300]).size:
            raise Failure(
                f"{system.parts(loaded)} has no mass, damping or stiffness in a direction in which it is "
                "loaded. Add the body that it moves, or prescribe its motion."
            )

    def _supervise(self) -> bool:
        """Checks the state just reached. True if the equations have changed."""
        system, state, d = self._system, self.now.state, self.dynamics
        system.remember(state)
        e = system.evaluate("residual", state).e
        np.maximum(self.strain, abs(e), out=self.strain)
        self._check_growth(e)
        if not d.dropped.size and not d.pinned.size:
            return False
        target = d.targets(np.array([self.now.t]))[0, 0, np.searchsorted(d.active, d.dropped)]
        misfit = abs(e[d.dropped] - target) / system.row_size[d.dropped]
        if (broken := d.dropped[misfit > max(1e-6, 0.1 * self._rtol)]).size:
            raise Failure(
                f"the loop closed by {system.parts(broken)} does not stay closed. Start away from a singular "
                "pose, prescribe no more joints than the loop has freedoms, and give a beam that must "
                "stretch a finite EA."
            )
        forces = abs(state.s) * system.row_size
        loaded = peak(forces[d.pinned]) > 1e-5 * forces.max()
        if not loaded and peak((state.x - self._chosen_at)[d.x] / system.size) < 0.1:
            return False
        before = d.dropped
        self._restructure(before.size)
        self._check_pins(1e-3)
        if self.dynamics is d and np.array_equal(before, d.dropped):
            return False
        self._r = self._wiring.outside(np.array([self.now.t - self._margin]))[0]
        self._restart()
        self._radau = Radau(self.dynamics, self._tolerance, state)
        return True

    def _check_growth(self, e: Array) -> None:
        system, cause = self._system, None
        if overrun := system.overrun(e):
            raise Failure(overrun)
        if (torn := np.flatnonzero(abs(e) > 2.5 * system.limit)).size:
            cause = f"an element of {system.parts(torn)} has turned by {peak(e[torn]):.2g} rad, far beyond its range"
        elif peak(self.now.state.x[: system.n] / system.size) > 1e9:
            cause = "the motion has grown beyond a billion times the model's size"
        elif self.steps >= 256 and self.steps & (self.steps - 1) == 0:
            # Exponential growth: twice the speed for twice the steps, and in no more time.
            self._history.append((self.now.t, self._tolerance.speed))
            t, speed = np.array(self._history[-4:]).T
            runaway = t.size == 4 and (speed[1:] > 1.7 * speed[:-1]).all() and t[3] - t[2] < 1.3 * (t[1] - t[0])
            if runaway and self._end - t[3] > 8 * (t[3] - t[2]):
                cause = "the speed grows exponentially"
        if cause:
            raise Failure(f"{cause}. If the loop is unstable, check the controller; otherwise, the loads and the mesh.")
