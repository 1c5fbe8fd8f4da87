"""A regulator fed by an observer: continuous, or sampled with delay; with limits."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import control as ct
import numpy as np
from scipy.linalg import schur, solve_continuous_lyapunov, solve_discrete_lyapunov, solve_sylvester

from ... import checks
from ...analysis.statics.operating_point import OperatingPoint
from ...errors import DesignError, ModelError, listing, require_known, warn
from ...numerics.discretization import across_sample, c2d_zoh, split_delay
from ...numerics.linalg import Array, peak
from ...numerics.riccati import describe
from ..arguments import offsets, own_time, sample_time
from ..closed_loop import loop_poles, unstable
from ..controller import Controller, read_limits
from ..uncontrollable import complement
from ..verification.friction_check import warn_if_it_needs_friction
from .observer import Observer, kalman
from .regulator import LqProblem, Regulator, solved

WHERE = "lqg"
_MOST_DELAY = 500  # samples; each takes a state for every input


def lqg(
    regulator: Regulator,
    observer: Observer,
    *,
    op: OperatingPoint | None = None,
    references: bool = False,
    dt: float | None = None,
    delay: float = 0.0,
    limits: Mapping[str, Any] | None = None,
    reject: Iterable[str] = (),
) -> Controller:
    """The regulator fed by the observer, as one python-control system from the sensors to the actuators.

    It warns if the loop around the unreduced plant is unstable.

    Parameters
    ----------
    op : OperatingPoint
        Gives the offsets; by default the plant's own.
    references : bool
        Each output that has integral action gets a set point: an input named `<output>_ref`.
    dt : float
        The sample time. Regulator and observer are solved again for it, with the same weights and noise.
    delay : float
        The seconds from a sample until its command acts, which the controller makes up for by prediction.
    limits : dict
        The largest real value of an input, or (low, high). Commands are cut off there, the observer is
        told what was sent, and integrals do not wind up.
    reject : list of str
        Outputs in which the observer's constant and harmonic disturbances are cancelled exactly. By
        default the controller does against a disturbance what is optimal under the regulator's weights.
    """
    if not isinstance(regulator, Regulator) or not isinstance(observer, Observer):
        raise ModelError(f"{WHERE}: give the result of lqr first, and the result of kalman second.")
    plant, sensors, inputs, integral = regulator.plant, observer.sensors, regulator.inputs, regulator.integral
    other = observer.plant
    if not np.array_equal(plant.A, other.A) or not set(sensors) <= set(plant.output_labels):
        raise DesignError(f"{WHERE}: the regulator and the observer are for different plants. Design both on one.")
    for name in observer.models:
        require_known(f"{WHERE}, the observer's disturbances", name, plant.input_labels, "input of the regulator")
    if unmeasured := [name for name in integral if name not in sensors]:
        raise DesignError(
            f"{WHERE}: {listing(unmeasured)} has integral action but is not measured. Add it to the observer's sensors."
        )
    if checks.flag(WHERE, "references", references) and not integral:
        raise DesignError(f"{WHERE}: references act through integral action. Give lqr the outputs in integral=.")
    rejected = checks.names(WHERE, "reject", reject)
    for name in rejected:
        require_known(f"{WHERE}, reject", name, plant.output_labels, "output")
    regulator, observer = _for_one_time(regulator, observer, dt)
    delay = _delay(plant, regulator.dt, delay)
    followed = integral if references else []
    y0, u0 = offsets(WHERE, plant, op, sensors + followed, inputs)
    bounds = read_limits(WHERE, limits, inputs)
    for name, value, (low, high) in zip(inputs, u0, () if bounds is None else bounds):
        if not low <= value <= high:
            raise DesignError(
                f"{WHERE}: the operating point needs {name!r} = {value:.6g}, outside its limits from {low:g} to "
                f"{high:g}. Limits are real values: widen them, or choose another point."
            )

    law = _Law(LqProblem(WHERE, regulator, observer.models), observer, rejected, len(followed), delay)
    n, (change, told) = len(law.labels), np.hsplit(law.change, [law.change.shape[1] - len(inputs)])
    command = law.command[:, : change.shape[1]]
    change = change + told @ command
    linear = ct.ss(
        *np.hsplit(change, [n]),
        *np.hsplit(command, [n]),
        plant.dt if own_time(plant) else regulator.dt,
        inputs=sensors + [f"{name}_ref" for name in followed],
        outputs=inputs,
        states=law.labels if len(set(law.labels)) == n else n,
        remove_useless_states=False,
    )
    told[law.own] += _unwinding(regulator, law.change[law.own, law.own], command[:, law.own])
    controller = Controller(linear, y0, u0, limits=bounds, anti_windup=told, delay=delay, estimates=law.estimates)
    _check(plant, controller)
    return controller


def _for_one_time(regulator: Regulator, observer: Observer, dt: float | None) -> tuple[Regulator, Observer]:
    plant = regulator.plant
    if dt is None and regulator.dt and observer.dt and regulator.dt != observer.dt:
        raise DesignError(
            f"{WHERE}: the regulator has dt = {regulator.dt:g} and the observer {observer.dt:g}. Give lqg one dt."
        )
    dt = sample_time(WHERE, plant, (regulator.dt or observer.dt or None) if dt is None else dt)
    if own_time(plant) and not regulator.dt:
        regulator = replace(regulator, dt=dt)
    if own_time(plant):
        return regulator, observer
    if (regulator.dt != dt and not regulator._roots) or (observer.dt != dt and not observer._given):
        raise DesignError(
            f"{WHERE}: only the results of lqr and kalman can be solved again for dt = {dt:g}. Design on the "
            "sampled plant instead."
        )
    if regulator.dt != dt:
        regulator = solved(WHERE, regulator, dt)
    if observer.dt != dt and observer._given:
        observer = kalman(observer.plant, *observer._given, dt=dt)
    return regulator, observer


def _delay(plant: Any, dt: float, delay: float) -> float:
    delay = checks.nonnegative(WHERE, "delay", delay)
    if delay and not dt:
        raise ModelError(f"{WHERE}: delay is {delay:g}, but the controller is continuous. Give dt too.")
    if delay > _MOST_DELAY * dt:
        raise ModelError(f"{WHERE}: delay is {delay:g}, over {_MOST_DELAY} samples of {dt:g} s. Give it in seconds.")
    if own_time(plant) and split_delay(delay, dt)[1]:
        raise ModelError(
            f"{WHERE}: delay is {delay:g}, but a sampled plant knows only whole samples of {dt:g} s. Design on the "
            "continuous plant, with dt=."
        )
    return delay


class _Law:
    """The states' `change` and the `command`, as matrices over (states, readings, references, command as sent).

    The states are the estimate, the regulator's `own` integrals and filters, and past commands.
    """

    def __init__(self, problem: LqProblem, observer: Observer, reject: list[str], followed: int, delay: float) -> None:
        r, whole = problem.regulator, problem.whole
        plant, dt, m, k = r.plant, r.dt, len(r.inputs), len(r.integral)
        native, rows = bool(own_time(plant)), [plant.output_index[name] for name in observer.sensors]
        V, lift = _estimated(problem, observer)
        A, B, L = V.T @ whole.A @ V, V.T @ whole.B[:, problem.columns], V.T @ observer.L
        C, D = whole.C[rows] @ V, whole.D[rows][:, problem.columns]
        Af, Bf, Cf, Df = problem.filter
        late, rest = split_delay(delay, dt) if dt else (0, 0.0)
        # A continuous plant's sensors are read before the command changes.
        age = late + bool(dt and not native and (rest or D.any()))

        self.labels = whole.labels if len(A) == len(V) else [f"estimate{i + 1}" for i in range(len(A))]
        self.labels = self.labels + [f"{name}_integral" for name in r.integral]
        self.labels += [f"{name}_rolloff{i + 1}" for name in r.rolloff for i in range(r.rolloff_order)]
        self.own = slice(len(A), len(self.labels))
        self.labels += [f"{name}_past{i + 1}" for i in range(age) for name in r.inputs]
        sizes = np.cumsum([len(A), k, len(Af), *[m] * age, len(rows), followed, m])
        x, z, f, *past, y, reference, u = np.split(np.eye(sizes[-1]), sizes[:-1])
        sent = [u, *past]
        wanted = np.eye(k, followed) @ reference
        error = y[[observer.sensors.index(name) for name in r.integral]] - wanted
        correction = L @ (y - C @ x - D @ sent[age])

        if not dt:
            dx, dz = A @ x + B @ u + correction, error
            state = np.vstack([lift @ x, z])
        elif native:
            dx, dz = A @ x + B @ sent[late] + correction, z + dt * error
            state = np.vstack([lift @ dx, dz] if late else [lift @ x, z])
            steps = [(problem.open, sent[i], dt) for i in range(late - 1, 0, -1)]
        else:
            step, old, new = across_sample(A, B, dt, rest)
            dx, dz = step @ (x + correction) + old @ sent[age] + new @ sent[late], z + dt * error
            state = np.vstack([lift @ (x + correction), z + dt / 2 * error])
            one = c2d_zoh(*problem.open, dt)
            steps = [(c2d_zoh(*problem.open, rest), sent[age], rest)] + [(one, sent[i], dt) for i in range(late, 0, -1)]
        # The regulator acts on the state that its command will meet.
        for (flow, forced), acting, time in steps if dt else ():
            state = flow @ state + forced @ acting
            state[len(V) :] -= time * wanted
        v = -problem.gain(reject) @ np.vstack([state, f])
        self.change, self.command = np.vstack([dx, dz, Af @ f + Bf @ v, *sent[:-1]]), Cf @ f + Df @ v
        estimates = (whole.H @ lift @ x)[:, : len(self.labels)]
        self.estimates = {name: estimates[plant.input_index[name]] for name in observer.models}


def _estimated(problem: LqProblem, observer: Observer) -> tuple[Array, Array]:
    """The directions that the observer follows, and the whole state that its estimate stands for.

    What it cannot see is filled in so that the base moves with the disturbances' models, and does not drift.
    """
    whole, r, W = problem.whole, problem.regulator, problem.drift
    size, n = len(whole.A), r.plant.nstates
    hidden, quiet = observer._left_out or (np.zeros((size, 0)), np.zeros((0, size)))
    V, B = complement(np.vstack([hidden.T, quiet])), whole.B[:, problem.columns]
    if (np.linalg.norm(quiet @ B, axis=0) > 1e-7 * np.linalg.norm(B, axis=0)).any():
        raise DesignError(
            f"{WHERE}: {describe(0)} is excited by no disturbance, so the filter would never correct it. "
            f"Give kalman a disturbance on each of {listing(r.inputs)}."
        )
    if not hidden.size:
        return V, V
    if np.count_nonzero(np.linalg.svd(W @ hidden[:n], compute_uv=False) > 1e-7) < hidden.shape[1]:
        raise DesignError(
            f"{WHERE}: {describe(0)} that {listing(r.inputs)} can move is not observable from "
            f"{listing(observer.sensors)}. Add or move a sensor."
        )
    fill, S = hidden @ np.linalg.pinv(W @ hidden[:n]), W @ r.plant.A @ W.T
    drift = np.pad(W, ((0, 0), (0, size - n)))
    weighted = problem.outputs([name for name in r.plant.output_labels if r._roots.get(name)])[:, :n]
    for name, term, states in whole.terms:
        push = whole.A[:n, states]
        if not term.band[0] and peak(W @ push) > 1e-7 * peak(push):
            for away in (fill[:n] @ W @ push, fill[:n] @ S @ W @ push):
                if (abs(weighted @ away).max(axis=1) > 1e-7 * np.linalg.norm(weighted, axis=1) * peak(push)).any():
                    raise DesignError(
                        f"{WHERE}: the disturbance on {name!r} has a part at zero frequency, which carries the base "
                        f"away. That shows in the weighted outputs, but is not observable from "
                        f"{listing(observer.sensors)}. Model it as harmonics or as noise in a band above zero, "
                        "or measure where the base is."
                    )
        if term.kind != "constant":
            drift[:, states] = solve_sylvester(S, -whole.A[states, states], W @ push)
    return V, V - fill @ drift @ V


def _unwinding(regulator: Regulator, A: Array, C: Array) -> Array:
    """The least gain E for which A - E C lets the integrals and filters settle while the commands are cut off."""
    if not len(A):
        return C.T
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


def _check(plant: Any, controller: Controller) -> None:
    full = getattr(plant, "full", None)
    if full is not None and (poles := unstable(loop_poles(full, controller))).size:
        warn(
            f"{WHERE}: this controller is unstable on the full plant, at {abs(poles[0]):.4g} rad/s: a mode that "
            "the reduction dropped spills over. Keep more states, give lqr a rolloff, or make the regulator or the "
            "observer slower."
        )
    # A sampled integral is not exactly the one that was designed for, so stability is not given by theory.
    elif controller.dt and (poles := unstable(loop_poles(plant, controller))).size:
        warn(
            f"{WHERE}: this controller is unstable on its plant, at {abs(poles[0]):.4g} rad/s. Sample faster, or "
            "ask for slower integral action."
        )
    else:
        warn_if_it_needs_friction(WHERE, plant if full is None else full, controller)
    sensed = [plant.output_index[name] for name in controller.input_labels if name in plant.output_index]
    driven = [plant.input_index[name] for name in controller.output_labels]
    if own_time(plant) and getattr(plant, "op", None) is not None and plant.D[np.ix_(sensed, driven)].any():
        warn(
            f"{WHERE}: this sampled plant lets a command show in the reading of the same instant, but simulate reads "
            "the sensors first. Design on the continuous plant, with dt=."
        )
