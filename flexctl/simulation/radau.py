"""One step of three-stage Radau IIA on the constrained second-order equations.

The method is that of Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.8:
order five, L-stable, with one real and one complex matrix to factor.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..engine.linalg import SingularError
from ..engine.system import State
from ..model.checks import Array
from .dynamics import Dynamics, Tangent
from .instant import Instant
from .tolerance import Tolerance

NODES = np.array([(4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1.0])
# From values at the nodes to a polynomial's coefficients: with the step's start, and without.
CUBIC = np.linalg.inv(np.vander(np.append(0, NODES), increasing=True))
QUADRATIC = np.linalg.inv(np.vander(NODES, increasing=True))
# From the stages' increments to their derivatives, for a step of length one.
_SLOPES = (np.vander(NODES, increasing=True) * [1, 2, 3]) @ CUBIC[1:, 1:]
_values, _vectors = np.linalg.eig(_SLOPES)
_order = np.argsort(_values.imag)[[1, 2, 0]]
_REAL, _COMPLEX = float(_values[_order[0]].real), complex(_values[_order[1]])
_TO, _FROM = np.linalg.inv(_vectors[:, _order]), _vectors[:, _order]

_ITERATIONS = 12


@dataclass
class Step:
    start: Instant
    h: float
    stages: State
    Z: Array  # the stages' unknowns less the start's
    z: Array  # the stages' controller states and outputs
    error: float

    @property
    def end(self) -> Instant:
        return Instant(self.start.t + self.h, self.stages.like(self.stages.data[2].copy()), self.z[2].copy())


class Radau:
    def __init__(self, dynamics: Dynamics, tolerance: Tolerance, template: State) -> None:
        self._d, self._tolerance = dynamics, tolerance
        self._stages = template.like(np.tile(template.data, (3, 1)))
        self._out = np.empty((3, dynamics.residuals.outputs))
        self._evaluate = dynamics.residuals.bind(self._stages.data, self._out)
        self._tangent: Tangent | None = None
        self._controller: tuple[Array, Array] | None = None
        self._solvers: tuple[float, Callable[[Array], Array], Callable[[Array], Array]] | None = None
        self.iterations = 0

    def refresh(self, controller: bool = False) -> None:
        """Has the next step use new derivatives."""
        self._tangent = self._solvers = None
        if controller:
            self._controller = None

    def step(self, now: Instant, h: float, r: Array, previous: Step | None) -> Step | None:
        """None if Newton's method fails. `r` holds the outside signals at the start and at the nodes."""
        d, stages, tolerance = self._d, self._stages, self._tolerance
        t = now.t + h * NODES
        target = d.targets(t)[0]
        stages.data[:] = now.state.data
        Z = self._predict(now, h, previous)
        last = np.inf
        for self.iterations in range(1, _ITERATIONS + 1):
            z, dw = self._place(now, h, Z, r[1:])
            self._evaluate()
            R = d.residual(t, stages, self._out, z, dw, r[1:], target)
            try:
                real, complex_ = self._factors(now, h, t[1], z[1], r[2])
            except SingularError:
                return None
            change = np.outer(_FROM[:, 0].real, real(_TO[0].real @ R))
            change += 2 * np.outer(_FROM[:, 1], complex_(_TO[1] @ R)).real
            Z -= change
            if self.iterations == 1:
                assert self._tangent is not None
                guess = tolerance.including(now.state.x[d.x] + Z[:, d.x], now.z[: dw.shape[1]] + Z[:, d.w])
                guess.prepare(self._tangent, now.state.x[d.x], _REAL / h)
            size = max(guess.of_positions(change[:, d.x]), guess.of_controller(change[:, d.w]))
            if not np.isfinite(size):
                return None
            ratio = size / last if self.iterations > 1 else 0.5
            # The forces lag one iteration behind, so the first ratio says little.
            settled = size * max(ratio, 0.03) <= tolerance.newton * (1 - ratio) or size < 1e-2 * tolerance.newton
            if (settled and (self.iterations > 1 or d.wiring.is_linear)) or (
                self.iterations > 1 and size < 0.1 and tolerance.is_rounding(change[:, d.x])
            ):
                break
            if self.iterations > 2 and (
                ratio >= 1 or size * ratio ** (_ITERATIONS - self.iterations) > 10 * tolerance.newton
            ):
                return None
            last = size
        else:
            return None
        assert self._tangent is not None
        z, dw = self._place(now, h, Z, r[1:])
        tolerance.observe(stages.x[:, d.x], stages.v[:, d.x], self._out[:, d.y], z[:, : dw.shape[1]])
        tolerance.prepare(self._tangent, now.state.x[d.x], _REAL / h)
        return Step(now, h, stages.copy(), Z, z, self._error(now, h, dw, r[0], real))

    def _predict(self, now: Instant, h: float, previous: Step | None) -> Array:
        d = self._d
        if previous is not None and h < 4 * previous.h:
            ahead = np.vander(1 + NODES * h / previous.h, 4, increasing=True) @ CUBIC[:, 1:]
            return ahead @ previous.Z - previous.Z[2]
        Z = np.zeros((3, d.size))
        Z[:, d.x] = np.outer(h * NODES, now.state.v[d.x])
        return Z

    def _place(self, now: Instant, h: float, Z: Array, r: Array) -> tuple[Array, Array]:
        """Writes the stages' states; returns the controllers' z and w'."""
        d, stages, slopes = self._d, self._stages, _SLOPES / h
        stages.x[:, d.x] = now.state.x[d.x] + Z[:, d.x]
        stages.v[:, d.x] = v = slopes @ Z[:, d.x]
        stages.a[:, d.x] = slopes @ (v - now.state.v[d.x])
        stages.s[:, d.active] = now.state.s[d.active] + Z[:, d.s]
        z = now.z + Z[:, d.z]
        stages.u[:] = d.wiring.actuators(z, r)
        return z, slopes @ Z[:, d.w]

    def _factors(self, now: Instant, h: float, t: float, z: Array, r: Array) -> tuple[Callable[[Array], Array], ...]:
        if self._solvers is None or abs(self._solvers[0] / h - 1) > 1e-6:
            d = self._d
            if self._controller is None:
                self._controller = d.wiring.jacobian(t, z, self._out[1, d.y], r)
            # The middle of the step is nearest to all stages; the forces there are still a rough guess.
            middle = now.state.copy()
            middle.x[:] = (self._stages.x[0] + self._stages.x[2]) / 2
            self._tangent = Tangent(d, middle, self._controller)
            self._solvers = h, self._tangent.solver(_REAL / h), self._tangent.solver(_COMPLEX / h)
        return self._solvers[1:]

    def _error(self, now: Instant, h: float, dw: Array, r: Array, solve: Callable[[Array], Array]) -> float:
        """From the defect of the step's polynomials at its start, as a multiple of what is allowed."""
        d, stages, tolerance, back = self._d, self._stages, self._tolerance, QUADRATIC[0]
        start = now.state.like(now.state.data[None].copy())
        start.a[:], start.u[:] = back @ stages.a, d.wiring.actuators(now.z, r)
        out = d.residuals(start.data)
        defect = d.residual(np.array([now.t]), start, out, now.z[None], back @ dw, r[None], np.zeros(1))[0]
        defect[d.s] = 0
        # Solving with the iteration matrix filters out the constraints and the stiff modes.
        error = solve(defect)
        interpolation = 0.1 * h * (now.state.v - back @ stages.v)[d.x]
        size = max(tolerance.of_positions(np.array([interpolation, error[d.x]])), tolerance.of_controller(error[d.w]))
        rates = tolerance.of_rates(error[d.x])
        if rates > 1:
            # A velocity with no mass behind it may jump, which no shorter step cures.
            assert self._tangent is not None
            defect[:] = 0
            defect[d.x] = self._tangent.mass_times(error[d.x]) * (_REAL / h) ** 2
            rates = tolerance.of_rates(solve(defect)[d.x])
        return max(size, rates) if np.isfinite(size + rates) else np.inf
