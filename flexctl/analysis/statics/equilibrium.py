"""Operating points: rest or steady rotation under load, and Jonker's nominal motion."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from ... import checks
from ...engine.partition import Partition, partition
from ...engine.system import State
from ...errors import ModelError, SolveError, listing, require_known, warn
from ...mesh.layout import PARTICLE
from ...mesh.mesh import Mesh, mesh_of
from ...model.model import Model
from ...numerics.linalg import dense, peak
from .newton import (
    NotConverged,
    StaticProblem,
    continuation,
    move,
    require_determinate,
    require_regular,
    solve_equilibrium,
    unsteady_rows,
)
from .operating_point import OperatingPoint, check_limits, hand_to_actuators


def equilibrium(
    model: Model,
    joints: Mapping[str, Any] | None = None,
    rates: Mapping[str, Any] | None = None,
    inputs: Mapping[str, float] | None = None,
) -> OperatingPoint:
    """The deflected state at rest, or in steady rotation.

    Joints named in `joints` are held there, and those in `rates` turn steadily (from their drawn
    value, unless both name them). All else settles under gravity, the loads and the constant
    `inputs`; what nothing loads stays as drawn. The force that holds a joint is in the point's
    `forces`, and in its `inputs` if the joint has an actuator.

    Raises SolveError, with the last iterate as `partial`, if there is no equilibrium.
    """
    where = "equilibrium"
    mesh = mesh_of(where, model)
    system, state = mesh.system, mesh.system.drawing()
    values, speeds = mesh.numbers(where, "joints", joints), mesh.numbers(where, "rates", rates)
    held = sorted({*values, *speeds})
    given = checks.mapping(where, "inputs", inputs)
    for name, value in given.items():
        require_known(f"{where}, inputs", name, mesh.actuators, "actuator")
        state.u[mesh.actuators.index(name)] = checks.number(where, f"inputs[{name!r}]", value)
        if value and mesh.actuators.index(name) in mesh.base_rows:
            raise ModelError(
                f"{where}: inputs[{name!r}] is {value:g}, but it is an acceleration of the base, so nothing is at "
                "rest. Add it to gravity instead, or use nominal."
            )

    task = StaticProblem.holding(system, _with(system.rigid, held), _drawn(mesh, state, held) | values, speeds)
    with explained(where, mesh, state, held):
        try:
            # Moving the links undeformed first keeps them from buckling on the way.
            continuation(system, state, _undeformed(mesh, state, task))
        except NotConverged:
            state.x[:] = system.drawing().x
            state.s[:] = 0
            continuation(system, state, task)
        state.s[:] = 0
        split = solve_equilibrium(system, state, task)
        _require_motion(mesh, state, task, split)
        require_regular(system, state, task.rigid)
        require_determinate(system, state, split)
    residual = system.evaluate("residual", state)
    check_limits(system, residual.e)
    for doubt in system.doubts(state):
        warn(doubt)
    if task.rate.any() and (rows := unsteady_rows(system, state, task, split)).size:
        warn(
            f"{where}: this motion is not steady, since {system.parts(rows)} would have to move as the joints "
            "turn on. The point, and a linearization about it, hold for this instant only."
        )
    hand_to_actuators(mesh, state, residual, held, map(mesh.actuators.index, given))
    return OperatingPoint(mesh, state, held, held, settled=True)


def nominal(
    model: Model,
    joints: Mapping[str, Any] | None = None,
    rates: Mapping[str, Any] | None = None,
    accelerations: Mapping[str, Any] | None = None,
) -> OperatingPoint:
    """Jonker's nominal point: any motion of the joints, with the links undeformed.

    Joints that are not named stay as drawn and at rest, unless a closed loop moves them. The point's
    `inputs` are the joint actuators' forces that produce the motion.
    """
    where = "nominal"
    mesh = mesh_of(where, model)
    keys = {"joints": joints, "rates": rates, "accelerations": accelerations}
    point = nominal_point(where, mesh, *(mesh.numbers(where, key, given) for key, given in keys.items()))
    for doubt in mesh.system.doubts(point._state):
        warn(doubt)
    return point


def nominal_point(where: str, mesh: Mesh, *given: dict[int, float]) -> OperatingPoint:
    """From the values, rates and accelerations by row."""
    system, state = mesh.system, mesh.system.drawing()
    named = sorted({row for values in given for row in values})
    task = StaticProblem.holding(system, _with(system.rigid, named), _drawn(mesh, state, named) | given[0], *given[1:])
    with explained(where, mesh, state, named):
        task = _undeformed(mesh, state, task)
        continuation(system, state, task)
        system.remember(state)
        D = system.evaluate("jacobian", state)
        require_regular(system, state, _with(system.rigid, named))
        split = partition(system, D.G, task.rigid)
        move(system, state, split, D.G, task)
        _require_motion(mesh, state, task, split)
    for i, row in mesh.base_rows.items():
        state.u[i] = task.acceleration[row]
    held = _drive(mesh, state, [system.rows[i].name for i in named])
    return OperatingPoint(mesh, state, named, sorted({*named, *held}))


def _drive(mesh: Mesh, state: State, prefer: list[str]) -> list[int]:
    """Fills in the inputs and the rows' forces that sustain the motion. Returns the joints that drive it."""
    system = mesh.system
    D = system.evaluate("jacobian", state)
    split = partition(system, D.G, system.rigid | (system.kinds == "deformation"), prefer)
    J, own = split.factor(system, D.G), slice(split.constraints.size, None)
    state.s[:] = system.passive(system.evaluate("residual", state))
    needed = J.solve(system.evaluate("residual", state).force, transposed=True)
    first = list({row: i for i, row in reversed(mesh.driven_rows.items())}.values())
    if first and split.independent.size:
        effect = J.solve(dense(D.B)[:, first], transposed=True)
        size = system.row_size[split.independent]
        state.u[first] = np.linalg.lstsq(size[:, None] * effect[own], size * needed[own], rcond=1e-9)[0]
        needed -= effect @ state.u[first]
    state.s[split.rows] -= needed
    return [i for i in split.independent if system.kinds[i] == "joint"]


def _undeformed(mesh: Mesh, state: State, task: StaticProblem) -> StaticProblem:
    """The task with rigid links, no springs, and the joints that remain free held as drawn."""
    system = mesh.system
    rigid = task.rigid | (system.kinds == "deformation")
    free = partition(system, system.evaluate("jacobian", state).G, rigid).independent
    free = np.array([i for i in free if system.kinds[i] == "joint" and system.rows[i].rank > PARTICLE], dtype=int)
    target = task.target.copy()
    target[free] = system.evaluate("residual", state).e[free]
    return replace(task, rigid=_with(rigid, free), target=target, spring=0 * task.spring)


def _drawn(mesh: Mesh, state: State, rows: list[int]) -> dict[int, float]:
    """A spring's drawn elongation need not be zero."""
    e = mesh.system.evaluate("residual", state).e
    return {row: e[row] for row in rows if not mesh.system.rigid[row]}


def _with(mask: checks.Array, rows: Any) -> checks.Array:
    mask = mask.copy()
    mask[rows] = True
    return mask


def _require_motion(mesh: Mesh, state: State, task: StaticProblem, split: Partition) -> None:
    """Redundant rows were left out of the solve, so check that they move as asked."""
    system, rows = mesh.system, split.redundant
    if rows.size:
        size = system.row_size[rows]
        speed = peak(state.v[: system.n] / system.size)
        rate = abs(system.evaluate("residual", state).de - task.rate)[rows] / size
        acceleration = abs(system.evaluate("curvature", state).dde - task.acceleration)[rows] / size
        scale = speed**2 + peak(state.a[: system.n] / system.size)
        if (wrong := rows[(rate > 1e-6 * speed) | (acceleration > 1e-5 * scale)]).size:
            raise NotConverged("rate", wrong)


@contextmanager
def explained(where: str, mesh: Mesh, state: State, held: Any) -> Iterator[None]:
    """Puts a failed solve into the user's terms."""
    system = mesh.system
    try:
        yield
    except NotConverged as failure:
        parts = system.parts(failure.rows) or "the mechanism"
        joints = listing(system.rows[i].name for i in held)
        holding = f" with {joints} held" if joints else ""
        stretch = " If a beam in this loop has to stretch, give its section a finite EA."
        stretch *= bool((system.rigid & (system.kinds == "deformation")).any())
        singular = (
            f"the pose is singular{holding}: the loop closed by {parts} is at a dead centre, or stretched "
            f"flat. Choose a pose a little away from it, or hold another joint.{stretch}"
        )
        messages = {
            "balance": f"there is no equilibrium{holding}: nothing balances the load on {parts}. "
            "Hold it with joints=, give it a stiffness, or balance it with inputs=.",
            "singular": singular,
            "loop": singular
            if 0.9999 < failure.progress < 1
            else f"the loop closed by {parts} does not close{holding}"
            + f" (it holds for {failure.progress:.1%} of the way from the drawing)" * (failure.progress < 1)
            + f". Check the lengths, keep within reach, and hold no more joints than the loop has freedoms.{stretch}",
            "rate": f"the loop closed by {parts} does not allow these rates and accelerations of {joints}. "
            "Name no more joints than the loop has freedoms.",
        }
        raise SolveError(f"{where}: {messages[failure.cause]}", OperatingPoint(mesh, state, held, held)) from None
    if overrun := system.overrun(system.evaluate("residual", state).e):
        raise SolveError(f"{where}: {overrun}", OperatingPoint(mesh, state, held, held))
