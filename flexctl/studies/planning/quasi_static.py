"""The quasi-static nominal: at each instant the links bend under their loads and the inertia of the motion."""

from __future__ import annotations

import numpy as np

from ...analysis.linearization.time_varying import VaryingEquations, read_stack
from ...analysis.trajectories.hybrid_dynamics import JointRoles, Stopped
from ...analysis.trajectories.trajectory import Trajectory, centre_charts
from ...engine.system import State, System
from ...numerics.batched import Stack, Triangular
from ...numerics.linalg import Array, peak


def deflect(trajectory: Trajectory, roles: JointRoles) -> Array:
    """Newton's method with K0 + G0, in place, for all times at once. All coordinates keep the rates and
    accelerations that they have with undeformed links. Returns what was added to each. Raises Stopped."""
    mesh, states, t = trajectory._mesh, trajectory._states, trajectory.time
    system, size = mesh.system, mesh.system.row_size
    target = _read(system, states)
    path, change, sag = target[0][:, roles.tracked], np.ones(t.size), np.zeros((t.size, system.m))
    travel, quickest = np.ptp(target[0][:, roles.held], axis=0), abs(target[2][:, roles.held]).max(axis=0)
    pace = 2 * np.pi * peak(quickest[travel > 0] / travel[travel > 0])  # a cycloid's frequency, squared
    for _ in range(60):
        eq = VaryingEquations(trajectory, roles.held, "trajectory")
        own, rows = eq._split.independent, eq._split.rows
        elastic, step = _elastic(system, eq, pace), np.zeros((t.size, system.m))
        K = (eq.K0 + eq.G0)[:, elastic][:, :, elastic]
        try:
            step[:, own[elastic]] = np.linalg.solve(K, eq.f0[:, elastic, None])[..., 0]
        except np.linalg.LinAlgError:
            change = 1 - abs(np.linalg.slogdet(K).sign)
            break
        if roles.tracked:
            moves = np.concatenate(
                [step[:, rows, None], np.tile(np.eye(system.m)[rows][:, roles.drivers], (t.size, 1, 1))], 2
            )
            effect = _gradients(system, states).take(np.array(roles.tracked)) @ eq._J.solve(moves)
            missing = path - system.evaluate("residual", states).e[:, roles.tracked] - effect[..., 0]
            A = effect[..., 1:] * size[roles.drivers]
            step[:, roles.drivers] = (np.linalg.pinv(A) @ missing[..., None])[..., 0] * size[roles.drivers]
        # The whole turn of the links counts, however many elements share it.
        change = abs(step / size).sum(axis=1)
        if not np.isfinite(change).all():
            break
        target[0][:, own] = system.evaluate("residual", states).e[:, own]
        step /= np.maximum(1, change / 0.5)[:, None]
        target[0] += step
        sag += step
        _project(trajectory, rows, target)
        if change.max() < 1e-10:
            free = ~system.rigid
            free[roles.held] = False
            states.s[:, free] = system.passive(system.evaluate("residual", states))[:, free]
            return sag
    raise Stopped(
        t[np.argmax(~(change < 1e-10))],
        "the links find no static deflection: one buckles, or has no stiffness, or the deflected mechanism "
        'cannot follow the path. Slow the motion, or use nominal="simulated".',
    )


def _elastic(system: System, eq: VaryingEquations, pace: float) -> Array:
    """The links, and the sprung joints that are quicker than the motion. Softer ones would not follow statically."""
    k, m = (np.diagonal(A, axis1=1, axis2=2) for A in (eq.K0, eq.M0))
    return (system.kinds[eq._split.independent] == "deformation") | (k > pace * m + 1e-14 * peak(k)).all(axis=0)


def _read(system: System, states: State) -> Array:
    values = system.evaluate("residual", states)
    return np.array([values.e, values.de, system.evaluate("curvature", states).dde])


def _gradients(system: System, states: State) -> Stack:
    program = system.program("jacobian")
    return read_stack(program, program(states.data), "G")


def _project(trajectory: Trajectory, rows: Array, target: Array) -> None:
    """Gives the rows their values, rates and accelerations, and the forces that balance that motion."""
    system, states = trajectory._mesh.system, trajectory._states
    n, size = system.n, system.row_size[rows]
    for _ in range(12):
        J = Triangular(_gradients(system, states).take(rows), size, system.size)
        misfit = (target[0] - system.evaluate("residual", states).e)[:, rows]
        states.x[:, :n] += J.solve(misfit[..., None])[..., 0]
        if peak(misfit / size) < 1e-12:
            break
    centre_charts(trajectory._mesh, states, moving=False)
    target[0][:, system.kinds == "chart"] = 0
    states.v[:, :n], states.a[:, :n] = J.solve(target[1][:, rows, None])[..., 0], 0
    states.a[:, :n] = J.solve((target[2] - system.evaluate("curvature", states).dde)[:, rows, None])[..., 0]
    states.s[:] = np.where(system.rigid, 0, system.passive(system.evaluate("residual", states)))
    states.s[:, rows] = 0
    states.s[:, rows] = -J.solve_transposed(system.evaluate("residual", states).force[..., None].copy())[..., 0]
