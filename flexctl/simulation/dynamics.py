"""The closed loop's equations, and their iteration matrix.

The unknowns at one instant are x, the forces s of the rows that bear any, and the controllers'
z = (w, c). A row's equation is  alpha (e - target) + beta e' - gamma s = 0.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from ..engine.linalg import SingularError, peak
from ..engine.pencil import Pattern
from ..engine.system import State, System
from ..model.checks import Array
from ..model.motion import Motion
from .wiring import Wiring


class Dynamics:
    """`dropped` rows are redundant constraints. `pinned` rows keep still what has no mass and no stiffness."""

    def __init__(self, system: System, wiring: Wiring, motion: Mapping[int, Motion], pinned: Array) -> None:
        self.system, self.wiring, self.motion, self.pinned = system, wiring, motion, pinned
        self.rigid = system.rigid.copy()
        self.rigid[list(motion)] = True
        k, c = system.spring, system.damping
        bearing = self.rigid | (k > 0) | (c > 0)
        bearing[pinned] = True
        self.active = np.flatnonzero(bearing)
        gamma = np.divide(1.0, np.where(k > 0, k, c), out=np.zeros(system.m), where=(k > 0) | (c > 0)) * ~self.rigid
        beta = c * gamma
        beta[pinned] = 1
        self._laws = np.array([(self.rigid | (k > 0)), beta, gamma])[:, self.active]
        self.drop(np.zeros(0, dtype=int))
        self._moved = np.searchsorted(self.active, list(motion))

        n, N = system.n, system.n + self.active.size
        self.x, self.s, self.z = slice(0, n), slice(n, N), slice(N, N + wiring.size)
        self.w, self.c = slice(N, N + wiring.states), slice(N + wiring.states, self.z.stop)
        self.size = self.z.stop
        self.residuals, self.jacobians = system.program("residual"), system.program("jacobian")
        self._force, self._e, self._de, self.y = (self.residuals.blocks[key].place for key in ("force", "e", "de", "y"))
        self._lay_out()

    def drop(self, rows: Array) -> None:
        self.dropped = rows
        laws = self._laws.copy()
        laws[:, np.searchsorted(self.active, rows)] = [[0], [0], [1]]
        self.alpha, self.beta, self.gamma = laws

    def targets(self, t: Array) -> Array:
        """The rows' prescribed values, rates and accelerations: (3, times, active rows)."""
        result = np.zeros((3, t.size, self.active.size))
        for row, motion in zip(self._moved, self.motion.values()):
            result[:, :, row] = motion._law(t)
        return result

    def residual(self, t: Array, state: State, out: Array, z: Array, dw: Array, r: Array, target: Array) -> Array:
        """For a batch of states, given the kernel's results `out` for them."""
        R = np.empty((len(out), self.size))
        R[:, self.x] = out[:, self._force]
        e, de = out[:, self._e][:, self.active], out[:, self._de][:, self.active]
        R[:, self.s] = self.alpha * (e - target) + self.beta * de - self.gamma * state.s[:, self.active]
        if self.wiring.size:
            R[:, self.w], R[:, self.c] = dw, z[:, self.wiring.states :]
            R[:, self.z] -= self.wiring(t, z, out[:, self.y], r)
        return R

    def _lay_out(self) -> None:
        system, blocks, n = self.system, self.jacobians.blocks, self.system.n
        number = np.full(system.m, -1)
        number[self.active] = np.arange(self.active.size)
        self._entries, rows, columns = {}, [], []
        for name in ("K", "C", "M", "G", "dG"):
            block = blocks[name]
            row, used = block.rows, np.arange(block.rows.size)
            if name in ("G", "dG"):
                used = used[
                    (number[row] >= 0) & ((name == "G") | (system.damping[row] > 0) | np.isin(row, self.pinned))
                ]
                row = n + number[row]
            self._entries[name] = block.place.start + used, row[used] - n
            rows.append(row[used])
            columns.append(block.columns[used])
        diagonal = np.arange(n, self.s.stop)
        self.rows = np.concatenate([*rows, columns[3], diagonal])
        self.pattern = Pattern(self.rows, np.concatenate([*columns, rows[3], diagonal]), self.s.stop)
        self._mass_size = system.size[blocks["M"].rows] * system.size[blocks["M"].columns]


class Tangent:
    """The derivatives of the equations at one state."""

    def __init__(self, dynamics: Dynamics, state: State, controller: tuple[Array, Array]) -> None:
        self._dynamics, self.controller = dynamics, controller
        program = dynamics.jacobians
        out = program(state.data)
        self._values = {name: out[places] for name, (places, _) in dynamics._entries.items()}
        self.Y = np.array([program.read(out, name, dense=True) for name in ("Yx", "Yv", "Ya")])
        self._B = np.zeros((dynamics.s.stop, len(dynamics.wiring.commands)))
        if self._B.size:
            self._B[dynamics.x] = program.read(out, "B", dense=True) @ dynamics.wiring.from_commands
        self.inertia = peak(self._values["M"] * dynamics._mass_size) or 1.0

    def mass_times(self, x: Array) -> Array:
        block = self._dynamics.jacobians.blocks["M"]
        return np.bincount(block.rows, self._values["M"] * x[block.columns], x.size)

    def solver(self, rate: complex, stiffness: float = 1.0, damping: float = 1.0) -> Callable[[Array], Array]:
        """Solves for a change of the unknowns, when x' and x'' change by rate and rate^2 times as much as x.

        Other weights than 1 serve a single instant, in which the controllers' states stand still.
        """
        d, values = self._dynamics, self._values
        system, instant = d.system, damping != 1
        weights = np.array([stiffness, damping * rate, rate**2])
        law = d.alpha + d.beta * weights[1]
        entries = np.concatenate(
            [
                *(weight * values[name] for weight, name in zip(weights, "KCM")),
                law[d._entries["G"][1]] * values["G"],
                stiffness * d.beta[d._entries["dG"][1]] * values["dG"],
                values["G"],
                -d.gamma,
            ]
        )
        # Scaled so that pivoting takes the constraints first.
        scale = np.concatenate(
            [
                system.size / (10 * self.inertia * abs(rate) ** 2),
                1 / (system.row_size[d.active] * (abs(law) + (law == 0))),
            ]
        )
        mechanism = d.pattern.factor(entries * scale[d.rows])
        N, states = d.s.stop, d.wiring.states
        if not d.wiring.size:
            return lambda b: mechanism(b * scale)

        # The controllers touch few signals, so they are eliminated through a small dense matrix.
        Jz, Jy = self.controller
        response = mechanism(self._B * scale[:, None])
        if instant:
            weights[1] = 0
        sensed = Jy @ np.tensordot(weights, self.Y, 1)
        S = np.diag(np.where(np.arange(len(Jz)) < states, rate, 1)) - Jz
        S[:, states:] -= sensed @ response[d.x]
        self.loop = S[states:, states:]
        inverse = np.zeros_like(S)
        free = slice(states if instant else 0, None)
        try:
            inverse[free, free] = np.linalg.inv(S[free, free])
        except np.linalg.LinAlgError:
            raise SingularError from None

        def solve(b: Array) -> Array:
            p = mechanism(b[:N] * scale)
            z = inverse @ (b[N:] + sensed @ p[d.x])
            return np.concatenate([p + response @ z[states:], z])

        return solve
