"""The equations of a regulator that is fed by an observer, at one time or at many."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.linalg import schur, solve_continuous_lyapunov, solve_discrete_lyapunov

from ... import checks
from ...checks import Names
from ...errors import DesignError, ModelError, listing, require_known
from ...numerics.discretization import split_delay
from ...numerics.linalg import Array, spread
from ...numerics.minimal import Subspace
from ...plant.state_space import own_time
from ..arguments import sample_time
from ..feedforward import limited_delay
from .augmentation import Regulated
from .gains import Observer, Regulator


class Options(NamedTuple):
    dt: float
    delay: float
    followed: list[str]  # the outputs that have a set point
    rejected: list[str]


def read_options(
    where: str,
    regulator: Regulator,
    observer: Observer,
    references: bool,
    dt: float | None,
    delay: float,
    reject: Names,
) -> Options:
    """Checks that the two fit each other and these arguments."""
    plant, integral = regulator.plant, regulator.integral
    if not np.array_equal(plant.A, observer.plant.A) or not set(observer.sensors) <= set(plant.output_labels):
        raise DesignError(f"{where}: the regulator and the observer are for different plants. Design both on one.")
    for name in observer.models:
        require_known(f"{where}, the observer's disturbances", name, plant.input_labels, "input of the regulator")
    if unmeasured := [name for name in integral if name not in observer.sensors]:
        raise DesignError(
            f"{where}: {listing(unmeasured)} has integral action but is not measured. Add it to the observer's sensors."
        )
    if checks.flag(where, "references", references) and not integral:
        raise DesignError(
            f"{where}: references act through integral action. Give the regulator those outputs in integral=."
        )
    rejected = checks.names(where, "reject", reject)
    for name in rejected:
        require_known(f"{where}, reject", name, plant.output_labels, "output")
    if dt is None and regulator.dt and observer.dt and regulator.dt != observer.dt:
        raise DesignError(
            f"{where}: the regulator has dt = {regulator.dt:g} and the observer {observer.dt:g}. Give {where} one dt."
        )
    dt = sample_time(where, plant, (regulator.dt or observer.dt or None) if dt is None else dt)
    delay = limited_delay(where, delay, dt)
    if own_time(plant) and split_delay(delay, dt)[1]:
        raise ModelError(
            f"{where}: delay is {delay:g}, but a sampled plant knows only whole samples of {dt:g} s. Design on the "
            "continuous plant, with dt=."
        )
    return Options(dt, delay, integral if references else [], rejected)


class LawTable(NamedTuple):
    """With time first. `law` maps (x, e, 1, u - v) to the change of x, and to v less its offset."""

    law: Array
    states: list[str]
    inputs: list[str]


def control_law(
    plant: Regulated,
    t: Array,
    K: Array,
    L: Array,
    sensors: list[str],
    estimate: Subspace,
    labels: list[str],
    options: Options,
) -> LawTable:
    """From the gains K on (x, z, 1, f) and L at the times `t`. The plant's x is `estimate.right` times the estimate.

    The states are the estimate, the regulator's integrals and filters, and past commands. Each array below
    maps (states, readings, references, 1, the command as sent) to a quantity.
    """
    r, (dt, delay, followed, _), (Af, Bf, Cf, Df) = plant.regulator, options, plant.filter
    n, k, m = plant.n, len(r.integral), len(r.inputs)
    native, Y = bool(own_time(r.plant)), plant.outputs(t, sensors)
    late, rest = split_delay(delay, dt) if dt else (0, 0.0)
    # A continuous plant's sensors are read before the command changes.
    age = late + bool(dt and not native and (rest or t.size > 1 or Y[..., -m:].any()))
    labels = labels + [f"{name}_integral" for name in r.integral]
    labels += [f"{name}_rolloff{i + 1}" for name in r.rolloff for i in range(r.rolloff_order)]
    own = slice(len(estimate.left), len(labels))
    labels += [f"{name}_past{i + 1}" for i in range(age) for name in r.inputs]
    sizes = np.cumsum([own.start, k, len(Af), *[m] * age, len(sensors), len(followed), 1, m])
    x, z, f, *past, y, reference, one, u = np.split(np.eye(sizes[-1]), sizes[:-1])
    x, sent = estimate.right @ x, [u, *past]

    def stack(*parts: Array) -> Array:
        return np.concatenate([np.broadcast_to(part, (t.size, *part.shape[-2:])) for part in parts], axis=1)

    wanted = np.eye(k, len(followed)) @ reference
    error = y[[sensors.index(name) for name in r.integral]] - wanted
    correction = estimate.right @ estimate.left @ L @ (y - Y @ np.vstack([x, z, one, sent[age]]))
    state, steps = stack(x, z, one), 0
    if not dt:
        dx, dz = (plant.change(t) @ stack(state, u))[:, :n] + correction, error
    elif native:
        dx, dz = (plant.change(t) @ stack(state, sent[late]))[:, :n] + correction, z + dt * error
        state, steps = (stack(dx, dz, one), late - 1) if late else (state, 0)
    else:
        state, steps = plant.flow(t, rest) @ stack(x + correction, z + dt / 2 * error, one, sent[age]), late
        state[:, n : n + k] -= rest * wanted
        dx, dz = (plant.flow(t + rest, dt - rest) @ stack(state, sent[late]))[:, :n], z + dt * error
    # The regulator acts on the state that its command will meet.
    flow = plant.flow(t + rest, dt) if steps else np.zeros(0)
    for i in range(steps):
        state = flow[np.minimum(np.arange(t.size) + i, t.size - 1)] @ stack(state, sent[steps - i])
        state[:, n : n + k] -= dt * wanted
    v = -K @ stack(state, f)
    law = stack(estimate.left @ dx, dz, Af @ f + Bf @ v, *sent[:-1], Cf @ f + Df @ v)
    change, command = law[:, :-m], law[:, -m:]
    unwinding = _unwinding_along(r, change[:, own, own], command[:, :, own])
    change[..., :-m] += change[..., -m:] @ command[..., :-m]
    change[:, own, -m:] += unwinding
    return LawTable(law, labels, sensors + [f"{name}_ref" for name in followed])


def _unwinding_along(regulator: Regulator, A: Array, C: Array) -> Array:
    """It changes as slowly as the gains, so it is interpolated between some of the times."""
    if not A.size:
        return C.mT
    known = spread(len(A), 200)
    gains = np.array([_unwinding(regulator, A[i], C[i]) for i in known])
    return gains if known.size == len(A) else make_interp_spline(known, gains, 1)(np.arange(len(A)))


def _unwinding(regulator: Regulator, A: Array, C: Array) -> Array:
    """The least gain E for which A - E C lets the integrals and filters settle while the commands are cut off."""
    times, dt = regulator._times.values(), regulator.dt
    rate = 2 / min(times) if times else min(regulator.rolloff.values(), default=_slowest(regulator))
    rate = min(rate, 1 / dt) if dt else rate
    # The least gain that stabilizes mirrors the unstable poles, here those slower than rate / 2.
    shrink = np.exp(-rate * dt / 2)
    T, U, count = schur(A / shrink, sort="ouc") if dt else schur(A + rate / 2 * np.eye(len(A)), sort="rhp")
    scale = np.array([regulator._roots.get(name, 1.0) for name in regulator.inputs])
    T, U = T[:count, :count], U[:, :count]
    c = scale[:, None] * C @ U
    if not count:
        return 0 * C.T
    if not dt:
        return U @ np.linalg.lstsq(solve_continuous_lyapunov(T.T, c.T @ c), c.T * scale, rcond=1e-14)[0]
    Y = solve_discrete_lyapunov(T.T, -c.T @ c)
    return shrink * U @ T @ np.linalg.lstsq(Y + c.T @ c, c.T * scale, rcond=1e-14)[0]


def _slowest(regulator: Regulator) -> float:
    poles = np.asarray(regulator.poles)
    return float(abs((poles - 1) / regulator.dt if regulator.dt else poles).min())
