"""Controllers that follow a trajectory."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import control as ct
import numpy as np

from ... import checks
from ...analysis.trajectories.trajectory import Trajectory
from ...errors import DesignError, ModelError, listing, require_known, warn
from ...numerics.discretization import split_delay
from ...numerics.linalg import Array
from ...plant.plant import PicklableStateSpace
from ...plant.varying_plant import Spline, VaryingPlant
from ..closed_loop import loop_poles, unstable
from ..controller import Controller, read_limits
from ..verification.friction_check import warn_if_it_needs_friction
from .regulator import solved
from .time_varying import Tracking, VaryingObserver, VaryingRegulator, regulate, sample_times, tvkalman


class VaryingController(ct.NonlinearIOSystem):
    """A python-control system from the sensors' real values to the actuators' real values. With e = y - input_offset:

        v = output_offset + C x + D e
        u = v, cut off at the limits
        x' (or, if sampled, the next x) = A x + B e + drift + anti_windup (u - v)

    Make one with `tvlqg` or `feedforward`.

    Attributes
    ----------
    time : array
        A sampled controller has one for each sample. A continuous one interpolates between them.
    A, B, C, D, drift, anti_windup, input_offset, output_offset : array
        Time is the first axis. The last row holds for ever.
    limits, delay
        As for `Controller`.
    initial_state : array
    """

    def __init__(
        self,
        time: Array,
        law: Array,
        offsets: tuple[Array, Array],
        names: tuple[list[str], list[str], list[str]],
        *,
        dt: float,
        delay: float,
        limits: Array | None,
        trajectory: Trajectory | None,
    ) -> None:
        """`law` maps (x, e, 1, u - v) to the change of x, and to v less its offset."""
        states, inputs, outputs = names
        n, p = len(states), len(inputs)
        self.time, self.limits, self.delay, self.initial_state = time, limits, delay, np.zeros(n)
        self.A, self.B, drift, self.anti_windup = np.split(law[:, :n], [n, n + p, n + p + 1], axis=2)
        self.C, self.D = law[:, n:, :n], law[:, n:, n : n + p]
        self.drift, self.input_offset, self.output_offset = drift[..., 0], offsets[0], offsets[1] + law[:, n:, n + p]
        self._end = time[-1] if trajectory is None else trajectory.time[-1]
        self._rests = trajectory is None or trajectory._rests
        labels = (states if len(set(states)) == n else n) or None
        super().__init__(
            self._update if n else None, self._command, inputs=inputs, outputs=outputs, states=labels, dt=dt
        )

    def at(self, t: float) -> ct.StateSpace:
        """The controller for deviations, frozen at the time `t`. At `inf` it is the steady one."""
        A, B, C, D, *_ = self._row(checks.number("at", "t", t, infinite=True))
        labels = {"inputs": self.input_labels, "outputs": self.output_labels, "states": self.state_labels}
        return PicklableStateSpace(A, B, C, D, self.dt, remove_useless_states=False, **labels)

    @property
    def _arrays(self) -> tuple[Array, ...]:
        return self.A, self.B, self.C, self.D, self.drift, self.anti_windup, self.input_offset, self.output_offset

    @cached_property
    def _tables(self) -> list[Spline]:
        """The end of the trajectory is a kink, which no spline should cross."""
        during = self.time <= self._end
        return [Spline(self.time[part], *(X[part] for X in self._arrays)) for part in (during, ~during) if part.any()]

    def _row(self, t: float) -> list[Array]:
        if not self.dt:
            return self._tables[-int(t > self._end)](t)
        i = round(min(max((t - self.time[0]) / self.dt, 0), self.time.size - 1))
        return [X[i] for X in self._arrays]

    def _update(self, t: float, x: Array, y: Array, params: Any) -> Array:
        A, B, C, D, drift, anti_windup, y0, u0 = self._row(t)
        change = A @ x + B @ (y - y0) + drift
        if self.limits is None:
            return change
        v = u0 + C @ x + D @ (y - y0)
        return change + anti_windup @ (v.clip(*self.limits.T) - v)

    def _command(self, t: float, x: Array, y: Array, params: Any) -> Array:
        if not self._rests and t > self._end + 1e-3 * (self._end - self.time[0]):
            self._rests = True
            warn(
                f"The controller's trajectory ends at t = {self._end:g} s while its joints still move. From then on "
                "it holds that last point, which is no equilibrium. Plan further, or end at rest."
            )
        _, _, C, D, _, _, y0, u0 = self._row(t)
        v = u0 + C @ x + D @ (y - y0)
        return v if self.limits is None else v.clip(*self.limits.T)

    def __repr__(self) -> str:
        kind = f"sampled every {self.dt:g} s" if self.dt else "continuous"
        return f"<VaryingController, {kind}: {self.nstates} states, from {self.input_labels} to {self.output_labels}>"

    __str__ = __repr__


def feedforward(
    trajectory: Trajectory,
    feedback: Any = None,
    *,
    inputs: Iterable[str] | None = None,
    dt: float | None = None,
    delay: float = 0.0,
    limits: Mapping[str, Any] | None = None,
) -> VaryingController:
    """The controller u = u0(t) + feedback(y - y0(t)), with the trajectory's inputs u0 and outputs y0.

    `feedback` is a `Controller`, or a linear python-control system from sensors to actuators that has
    the sign of the feedback in it. `inputs` are the actuators to feed; by default all that the
    trajectory uses. With `dt` each command is the nominal one at the middle of the time for which it
    acts, `delay` seconds after its sample; a continuous `feedback` is then sampled by Tustin's rule.
    """
    where = "feedforward"
    if not isinstance(trajectory, Trajectory):
        raise ModelError(f"{where}: the trajectory is {trajectory!r}. Give the result of trajectory.")
    nominal = trajectory.inputs
    used = [name for i, (name, u) in enumerate(nominal.items()) if u.any() and i not in trajectory._mesh.base_rows]
    fed = used if inputs is None else checks.names(where, "inputs", inputs)
    linear, dt = _feedback(where, feedback, dt)
    sensors, driven = (linear.input_labels, linear.output_labels) if linear else ([], [])
    for name in sensors:
        require_known(f"{where}, feedback", name, trajectory.outputs, "sensor")
    outputs = list(dict.fromkeys(driven + fed))
    for name in outputs:
        require_known(where, name, nominal, "actuator")
    if not outputs:
        raise ModelError(f"{where}: the trajectory uses no actuator. Put actuators on its joints, and compute it anew.")
    delay = _delay(where, delay, dt)
    t = sample_times(where, trajectory.time, dt) if dt else trajectory.time
    states = linear.state_labels if linear else []
    n, p, m = len(states), len(sensors), len(outputs)
    law = np.zeros((n + m, n + p + 1 + m))
    if linear:
        law[: n + len(driven), : n + p] = np.block([[linear.A, linear.B], [linear.C, linear.D]])
    if isinstance(feedback, Controller) and feedback.linear is linear:
        law[:n, n + p + 1 :][:, : len(driven)] = feedback.anti_windup
        if limits is None and feedback.limits is not None:
            limits = dict(zip(driven, feedback.limits))
    y0, u0 = _nominal(trajectory, t, sensors), _nominal(trajectory, t + delay + dt / 2, outputs)
    u0 *= [name in fed for name in outputs]
    options = {"dt": dt, "delay": delay, "limits": _limits(where, limits, outputs, t, u0), "trajectory": trajectory}
    laws = np.broadcast_to(law, (t.size, *law.shape))
    return VaryingController(t, laws, (y0, u0), (states, sensors, outputs), **options)  # type: ignore[arg-type]


def tvlqg(
    regulator: VaryingRegulator,
    observer: VaryingObserver,
    *,
    dt: float | None = None,
    delay: float = 0.0,
    limits: Mapping[str, Any] | None = None,
) -> VaryingController:
    """The time-varying regulator fed by the observer, on top of the trajectory's feedforward.

    `dt`, `delay` and `limits` are as for `lqg`. After the trajectory it hands over to the steady
    design. Against a modelled disturbance it does what is optimal. The estimate starts with the links
    in static balance. It warns if the frozen loop around the unreduced plant spills over.
    """
    where = "tvlqg"
    if not isinstance(regulator, VaryingRegulator) or not isinstance(observer, VaryingObserver):
        raise ModelError(f"{where}: give the result of tvlqr first, and the result of tvkalman second.")
    plant, sensors, inputs, integral = regulator.plant, observer.sensors, regulator.inputs, regulator.integral
    if not np.array_equal(plant.A, observer.plant.A):
        raise DesignError(f"{where}: the regulator and the observer are for different plants. Design both on one.")
    if unmeasured := [name for name in integral if name not in sensors]:
        raise DesignError(
            f"{where}: {listing(unmeasured)} has integral action but is not measured. Add it to the observer's sensors."
        )
    if dt is None and regulator.dt and observer.dt and regulator.dt != observer.dt:
        raise DesignError(
            f"{where}: the regulator has dt = {regulator.dt:g} and the observer {observer.dt:g}. Give one dt."
        )
    dt = regulator.dt or observer.dt if dt is None else checks.nonnegative(where, "dt", dt)
    delay = _delay(where, delay, dt)
    if observer.dt != dt and observer.steady._given:
        observer = tvkalman(observer.plant, *observer.steady._given, dt=dt)
    wide = plant if observer._wide is observer.plant else observer._wide
    if regulator.dt != dt or delay or wide is not plant:
        regulator = regulate(where, wide, solved(where, regulator.steady, dt), delay)

    t, trajectory = observer.time, plant.trajectory
    law, states = _law(regulator, observer, delay)
    y0, u0 = _nominal(trajectory, t, sensors), _nominal(trajectory, t + delay + dt / 2, inputs)
    if dt:
        # A sensor with feedthrough sees the held feedforward, not the smooth one.
        age = split_delay(delay, dt)[0] + 1
        held = _nominal(trajectory, t - age * dt + delay + dt / 2, inputs) - _nominal(trajectory, t, inputs)
        y0 += (Tracking(wide, regulator.steady).outputs(t, sensors)[..., -len(inputs) :] @ held[..., None])[..., 0]
    bounds = _limits(where, limits, inputs, t, u0)
    controller = VaryingController(
        t, law, (y0, u0), (states, sensors, inputs), dt=dt, delay=delay, limits=bounds, trajectory=trajectory
    )
    controller._end = plant.time[-1]
    controller.initial_state[: wide.nstates] = wide._balanced
    _check(where, plant, controller)
    return controller


def _law(regulator: VaryingRegulator, observer: VaryingObserver, delay: float) -> tuple[Array, list[str]]:
    """Each array maps (estimate, integrals, past commands, readings, 1, the command as sent) to a quantity."""
    plant, t, dt, sensors = regulator.plant, observer.time, regulator.dt, observer.sensors
    problem, (late, rest) = Tracking(plant, regulator.steady), split_delay(delay, dt) if dt else (0, 0.0)
    n, k, m, age = plant.nstates, len(regulator.integral), len(regulator.inputs), (late + 1) * bool(dt)
    sizes = np.cumsum([n, k, *[m] * age, len(sensors), 1, m])
    x, z, *past, y, one, u = np.split(np.tile(np.eye(sizes[-1]), (t.size, 1, 1)), sizes[:-1], axis=1)
    sent, rows = [u, *past], np.minimum(np.arange(t.size), len(regulator.K) - 1)
    K = np.concatenate([regulator.K, -regulator.feedforward[..., None]], axis=2)[rows]

    def stack(*parts: Array) -> Array:
        return np.concatenate(parts, axis=1)

    correction = observer.L @ (y - problem.outputs(t, sensors) @ stack(x, z, one, sent[age]))
    error = y[:, [sensors.index(name) for name in regulator.integral]]
    if dt:
        state = problem.flow(t, rest) @ stack(x + correction, z + dt / 2 * error, one, sent[age])
        ahead = problem.flow(t + rest, dt - rest) @ stack(state, sent[late])
        change, flow = stack(ahead[:, :n], z + dt * error, *sent[:-1]), problem.flow(t + rest, dt) if late else None
        # The regulator acts on the state that its command will meet.
        for i in range(late):
            assert flow is not None
            state = flow[np.minimum(np.arange(t.size) + i, t.size - 1)] @ stack(state, sent[late - i])
    else:
        state = stack(x, z, one)
        change = stack((problem.change(t) @ stack(state, u))[:, :n] + correction, error)
    command = -K @ state
    told = change[..., -m:].copy()
    change[..., :-m] += told @ command[..., :-m]
    if k:
        # While a command is cut off, the integrals move so as to bring it back within its limit.
        pace = 2 / min(regulator.steady._times.values())
        change[:, n : n + k, -m:] -= np.linalg.pinv(K[..., n : n + k], rcond=1e-3) * (min(pace * dt, 1) if dt else pace)
    labels = plant.state_labels + [f"{name}_integral" for name in regulator.integral]
    return stack(change, command), labels + [f"{name}_past{i + 1}" for i in range(age) for name in regulator.inputs]


def _nominal(trajectory: Trajectory | None, t: Array, names: list[str]) -> Array:
    if trajectory is None or not names:
        return np.zeros((t.size, len(names)))
    signals = {**trajectory.inputs, **trajectory.outputs}
    return Spline(trajectory.time, np.transpose([signals[name] for name in names]))(t)[0]


def _feedback(where: str, feedback: Any, dt: float | None) -> tuple[Any, float]:
    dt = None if dt is None else checks.nonnegative(where, "dt", dt)
    if feedback is None:
        return None, dt or 0.0
    linear = feedback.linear if isinstance(feedback, Controller) else feedback
    if not isinstance(linear, ct.StateSpace | ct.TransferFunction):
        raise ModelError(f"{where}: feedback is {feedback!r}. Give a Controller or a linear python-control system.")
    names = {"inputs": linear.input_labels, "outputs": linear.output_labels}
    if isinstance(linear, ct.TransferFunction):
        linear = ct.ss(linear, **names)
    own = float(linear.dt or 0)
    if linear.dt is True or (own and dt is not None and abs(dt - own) > 1e-9 * own):
        raise ModelError(f"{where}: the feedback has dt = {linear.dt}. Give it its sample time, and leave dt out.")
    if dt and not own and linear.nstates:
        linear = ct.ss(linear.sample(dt, "tustin"), **names)
    return linear, own or dt or 0.0


def _delay(where: str, delay: float, dt: float) -> float:
    delay = checks.nonnegative(where, "delay", delay)
    if delay and not dt:
        raise ModelError(f"{where}: delay is {delay:g}, but the controller is continuous. Give dt too.")
    if delay > 100 * dt:
        raise ModelError(f"{where}: delay is {delay:g}, over 100 samples of {dt:g} s. Give it in seconds.")
    return delay


def _limits(where: str, given: Any, names: list[str], t: Array, u0: Array) -> Array | None:
    limits = read_limits(where, given, names)
    if limits is not None and (beyond := np.argwhere(u0 != u0.clip(*limits.T))).size:
        i, j = beyond[0]
        warn(
            f"{where}: from t = {t[i]:.4g} s the trajectory needs more of {names[j]!r} than its limits allow, up to "
            f"{abs(u0[:, j]).max():.4g}. It will not be followed there. Slow the motion."
        )
    return limits


def _check(where: str, plant: VaryingPlant, controller: VaryingController) -> None:
    """On the way a frozen loop may be slowly unstable and do no harm; only the dropped modes are judged there."""
    if plant._source is None:
        return
    for i in np.unique(np.linspace(0, plant.time.size - 1, 5).astype(int))[::-1]:
        last = i == plant.time.size - 1
        frozen = controller.at(np.inf if last else float(plant.time[i]))
        full = plant._source[i].state_space()
        if last:
            warn_if_it_needs_friction(where, full, frozen, controller.delay)
        poles = unstable(loop_poles(full, frozen, controller.delay))
        kept = min(abs(np.linalg.eigvals(plant.A[i])).max(), np.pi / (controller.dt or 1e-30))
        if (poles := poles[abs(poles) > (1e-3 if last else 0.5) * kept]).size:
            warn(
                f"{where}: at t = {plant.time[i]:.4g} s this controller is unstable on the full plant, at "
                f"{abs(poles[0]):.4g} rad/s: a mode that the reduction dropped spills over. Keep more states, or make "
                "the regulator or the observer slower."
            )
            return
