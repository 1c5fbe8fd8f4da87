"""The nonlinear model in time."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from ..analysis.equilibrium import explained, nominal_point
from ..analysis.point import OperatingPoint, check_limits, state_of
from ..analysis.settle import require_regular
from ..engine.linalg import SingularError
from ..engine.system import State
from ..errors import ModelError, SolveError, warn
from ..mesh.mesh import Mesh, mesh_of
from ..model import checks
from ..model.model import Model
from ..model.motion import Motion
from .instant import Failure, Instant
from .integrator import Integrator
from .run import Recorder, Run
from .sources import prescribed
from .wiring import WHERE, Wiring


def simulate(
    model: Model,
    timepts: ArrayLike,
    controller: Any = None,
    inputs: Mapping[str, Any] | None = None,
    motion: Mapping[str, Any] | None = None,
    start: OperatingPoint | None = None,
    rtol: float = 1e-5,
    *,
    controller_state: ArrayLike | None = None,
    max_step: float | None = None,
    record: bool = False,
    progress: bool | None = None,
) -> Run:
    """Runs the full nonlinear model, with error control, and reports it at `timepts`.

    Parameters
    ----------
    controller : python-control system, or a list of them
        Wired in by signal names. It reads the sensors' real values and gives the actuators' real
        values, starting from `controller_state` (default zero).
    inputs : dict
        Feeds actuators and the controller's free inputs: a number, a Motion, a function of time, or
        values on `timepts` (joined by straight lines). It adds to what the controller gives. An
        actuator that nothing feeds is zero, whatever it was at `start`.
    motion : dict
        Prescribes joints: a Motion, a number, or values on `timepts` (joined by a spline).
    start : OperatingPoint
        By default the drawing at rest, with the prescribed joints where their motions begin.
    rtol : float
        The error allowed in each step, relative to the motion so far and to each sensor's range.
    max_step : float
        Needed only if a nonlinear controller does something brief at a set time.
    record : bool
        Keep the whole state at each time, as `points`.
    progress : bool
        By default, a run of more than two seconds shows its progress on a terminal.

    Raises SolveError if the run cannot go on; its `partial` is the run so far.
    """
    mesh, t = mesh_of(WHERE, model), checks.times(WHERE, "timepts", timepts)
    if not 1e-12 <= checks.positive(WHERE, "rtol", rtol) <= 0.1:
        raise ModelError(f"{WHERE}: rtol is {rtol:g}. Give a value from 1e-12 to 0.1.")
    wiring = Wiring(mesh, controller, checks.mapping(WHERE, "inputs", inputs), t)
    motions = {
        row: prescribed(WHERE, f"motion[{mesh.system.rows[row].name!r}]", given, t)
        for row, given in mesh.spread(WHERE, "motion", motion).items()
    }
    z = np.zeros(wiring.size)
    if controller_state is not None:
        given = checks.array(WHERE, "controller_state", controller_state).ravel()
        if given.size != wiring.states:
            raise ModelError(f"{WHERE}: controller_state has {given.size} values. Give {wiring.states}.")
        z[: wiring.states] = given
    # A nonlinear controller may depend on time in ways that cannot be seen from outside.
    longest = np.inf if wiring.is_linear else max(np.diff(t).min(), np.ptp(t) / 500)
    longest = longest if max_step is None else checks.positive(WHERE, "max_step", max_step)

    now = Instant(float(t[0]), _initial(mesh, start, motions, t), z)
    integrator = Integrator(mesh.system, wiring, motions, now, float(t[-1]), rtol)
    recorder = Recorder(mesh, integrator.dynamics, t, record)
    style = "simulate: {percentage:3.0f}%|{bar}| {n:.3g} of {total:.3g} s [{elapsed}<{remaining}]"
    hidden = None if progress is None else not progress
    try:
        with (
            tqdm(total=t[-1] - t[0], disable=hidden, delay=0 if progress else 2, leave=False, bar_format=style) as bar,
            np.errstate(over="ignore", invalid="ignore"),
        ):
            integrator.start()
            recorder.first(integrator.now)
            for step in integrator.run(longest):
                recorder.step(integrator.dynamics, step)
                bar.update(step.h * (1 - 1e-9))
    except (Failure, SingularError) as failure:
        cause = str(failure) or "the equations are singular. Check that the motion passes no dead centre."
        message = f"{WHERE}: stopped at t = {integrator.now.t:.6g} s: {cause}"
        raise SolveError(message, recorder.result(integrator.steps, message)) from None
    check_limits(mesh.system, integrator.strain)
    run = recorder.result(integrator.steps)
    assert run is not None
    return run


def _initial(mesh: Mesh, start: OperatingPoint | None, motions: Mapping[int, Motion], t: checks.Array) -> State:
    system, rows = mesh.system, list(motions)
    values, rates = ({row: float(m._derivative(t[0], k)) for row, m in motions.items()} for k in (0, 1))
    if start is not None:
        state = state_of(f"{WHERE}: start", mesh, start, same_physics=False)
        rigid = system.rigid.copy()
        rigid[rows] = True
        with explained(WHERE, mesh, state, rows):
            require_regular(system, state, rigid)
    elif motions or not system.tree.all():
        state = nominal_point(WHERE, mesh, values, rates)._state.copy()
    else:
        state = system.drawing()
    system.remember(state)
    now = system.evaluate("residual", state)
    for row, motion in motions.items():
        name, size = system.rows[row].name, system.row_size[row]
        if abs(now.e[row] - values[row]) > 1e-9 * (size + abs(values[row])):
            raise ModelError(
                f"{WHERE}: motion[{name!r}] begins at {values[row]:.9g}, but start has that joint at "
                f"{now.e[row]:.9g}. Make the two agree."
            )
        if start is not None and abs(now.de[row] - rates[row]) > 1e-2 * abs(motion.rate(t)).max() + 1e-12 * size:
            warn(
                f"{WHERE}: motion[{name!r}] begins at the rate {rates[row]:.6g}, but start has {now.de[row]:.6g}. "
                "The run begins with an impact, whose impulse is not among the forces."
            )
    # A stiff spring's force is known better from the start itself than from its stretch.
    passive = system.passive(now)
    trusted = system.rigid | (abs(state.s - passive) <= 1e-14 * system.spring * system.row_size)
    state.s[:] = np.where(trusted, state.s, passive)
    return state
