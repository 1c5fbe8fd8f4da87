"""What follows at once from a state: accelerations, constraint forces, and the place of massless parts."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..engine.linalg import SingularError, peak
from ..engine.system import State
from ..errors import listing
from ..model.checks import Array
from .dynamics import Dynamics, Tangent

# Within an instant only accelerations change. This trace of damping, and its square of stiffness,
# decide the directions that have no mass.
_TRACE = 1e-4


class Failure(Exception):
    """The run cannot go on, for the reason given."""


@dataclass
class Instant:
    t: float
    state: State
    z: Array  # the controllers' states and outputs

    def copy(self) -> Instant:
        return Instant(self.t, self.state.copy(), self.z.copy())


def residual_at(d: Dynamics, now: Instant, r: Array) -> tuple[Array, Array]:
    """The residual with w' = 0, and the outputs. Sets the state's inputs."""
    t = np.array([now.t])
    now.state.u[:] = d.wiring.actuators(now.z, r)
    batch = now.state.like(now.state.data[None])
    out = d.residuals(batch.data)
    R = d.residual(t, batch, out, now.z[None], np.zeros(d.wiring.states), r[None], d.targets(t)[0])
    return R[0], out[0, d.y]


def tangent_at(d: Dynamics, now: Instant, r: Array) -> Tangent:
    y = np.zeros(d.system.outputs) if d.wiring.is_linear else residual_at(d, now, r)[1]
    return Tangent(d, now.state, d.wiring.jacobian(now.t, now.z, y, r))


def make_consistent(d: Dynamics, now: Instant, r: Array, tau: float, rows: Array, massless: bool = False) -> None:
    """Corrects the state, so that rigid rows move as they must and the forces balance.

    `rows` holds values, rates and accelerations for the rows that are too stiff to yield within the time `tau`.
    """
    system, state, rigid = d.system, now.state, d.rigid[d.active]
    wanted = np.where(rigid, d.targets(np.array([now.t]))[:, 0], rows)
    law = d.alpha + d.beta * _TRACE / tau
    solve = _instant_solver(d, tangent_at(d, now, r), tau)
    b = np.zeros(d.size)
    for values, name, goal in ((state.x, "e", wanted[0]), (state.v, "de", wanted[1])):
        b[d.s] = law * (getattr(system.evaluate("residual", state), name)[d.active] - goal)
        values[d.x] -= solve(b)[d.x]

    for count in range(30):
        b = residual_at(d, now, r)[0]
        if count and (abs(b[d.c]) <= 1e-10 * abs(now.z[d.wiring.states :]) + 1e-12 * peak(now.z)).all():
            return
        if count:
            solve = _instant_solver(d, tangent_at(d, now, r), tau)
        misfit = system.evaluate("curvature", state).dde[d.active] - wanted[2]
        b[d.s] = law * tau**2 * misfit * (rigid | (count == 0))
        change = solve(b)
        if massless:
            # Springs take up what acts on massless parts; left in, it would read as a vast acceleration.
            state.s[d.active] -= change[d.s]
            b[d.x] = residual_at(d, now, r)[0][d.x]
            change = solve(b)
        if not np.isfinite(change).all():
            raise Failure("the forces or the controller's outputs are not finite. Check the controller.")
        state.a[d.x] -= change[d.x] / tau**2
        state.s[d.active] -= change[d.s]
        now.z -= change[d.z]
        state.u[:] = d.wiring.actuators(now.z, r)
        if d.wiring.is_linear:
            return
    raise _algebraic_loop(d)


def _instant_solver(d: Dynamics, tangent: Tangent, tau: float) -> Callable[[Array], Array]:
    try:
        solve = tangent.solver(1 / tau, _TRACE**2, _TRACE)
    except SingularError:
        if not hasattr(tangent, "loop"):
            raise
        raise _algebraic_loop(d) from None
    if d.wiring.commands and np.isfinite(tangent.loop).all() and abs(np.linalg.eigvals(tangent.loop)).min() < 1e-6:
        raise _algebraic_loop(d)
    return solve


def _algebraic_loop(d: Dynamics) -> Failure:
    return Failure(
        f"the algebraic loop through {listing(d.wiring.commands)} cannot be solved: these outputs depend on "
        "themselves at once, through the controller's feedthrough and an acceleration sensor or each other. "
        "Put a low-pass filter in the loop, or change its gain."
    )


def shortest_time(d: Dynamics, state: State, span: float) -> float:
    """A time in which masses hardly move, yet long enough that springs stand out from rounding."""
    system = d.system
    sprung = np.flatnonzero((system.spring > 0) & ~d.rigid)
    if not sprung.size:
        return 1e-6 * span
    D = system.evaluate("jacobian", state)
    mass = D.M.diagonal()
    heaviest = peak(mass * system.size**2) or 1.0
    lightness = np.divide(1, mass, out=system.size**2 / heaviest, where=mass * system.size**2 > 1e-12 * heaviest)
    omega = np.sqrt(system.spring[sprung] * (D.G[sprung] ** 2 @ lightness))
    omega = omega[omega > 0]
    return min(1e-4 * span, max(1e-4 / omega.max(), 1e-6 / omega.min())) if omega.size else 1e-6 * span


def has_massless(d: Dynamics, now: Instant, r: Array, tau: float) -> bool:
    """A force moves a mass by an amount that grows with the square of the time; all else is sooner."""
    tangent, b = tangent_at(d, now, r), np.zeros(d.size)
    tangent.controller = (0 * tangent.controller[0], 0 * tangent.controller[1])
    b[d.x] = np.random.default_rng(0).uniform(-1, 1, d.system.n) / d.system.size
    long, short = (abs(b @ tangent.solver(k / tau)(b)) for k in (1, 4))
    return bool(long < 12 * short and long * tangent.inertia > 1e-3 * tau**2)


def jump(d: Dynamics, now: Instant, r: Array, tau: float) -> bool:
    """Moves the parts with neither mass nor damping to where the present forces put them. True if any moved."""
    last, start = np.inf, now.state.x[d.x].copy()
    for _ in range(100):
        b = residual_at(d, now, r)[0]
        change = tangent_at(d, now, r).solver(1 / tau, damping=1e10)(b)
        size = peak(change[d.x] / d.system.size)
        # What remains is the masses giving way.
        if size < 1e-13 or 0.5 * last < size < 1e-5:
            return peak((now.state.x[d.x] - start) / d.system.size) > 1e-12
        change /= max(1.0, size / 0.3)
        now.state.x[d.x] -= change[d.x]
        now.state.s[d.active] -= change[d.s]
        now.z[d.wiring.states :] -= change[d.c]
        last = size
    raise Failure("a part with no mass finds no balance under its load. Add the mass that it has, or a stiffness.")
