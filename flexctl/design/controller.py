"""A linear controller with an operating point built in."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import control as ct
import numpy as np

from ..errors import DesignError, ModelError, require_known
from ..model import checks
from ..model.checks import Array
from ..plant.plant import picklable
from .drift import without_drift
from .sampling import across_sample, rates, split_delay


class Controller(ct.NonlinearIOSystem):
    """A python-control system that takes the sensors' real values and gives the actuators' real values.

    With A, B, C, D of `linear`, and e = y - input_offset:

        v = output_offset + C x + D e
        u = v, cut off at the limits
        x' (or, if sampled, the next x) = A x + B e + anti_windup (u - v)

    Attributes
    ----------
    linear : control.StateSpace
        The controller for deviations, with the sign of the feedback in it. Its zero state is the
        operating point.
    input_offset, output_offset : array
    limits : array or None
        The lowest and highest real value of each output, one row each. Give them so, or by name as
        {output: largest} or {output: (low, high)}.
    anti_windup : array
        States by outputs; zero unless given.
    delay : float
        The seconds from a sample to its command that the design expects. It is not part of the law.
    estimates : dict
        For each disturbance that has a model, the row that gives its estimate from x.
    """

    def __init__(
        self,
        linear: Any,
        input_offset: Array,
        output_offset: Array,
        *,
        limits: Any = None,
        anti_windup: Array | None = None,
        delay: float = 0.0,
        estimates: Mapping[str, Array] | None = None,
    ) -> None:
        where = "Controller"
        if not isinstance(linear, ct.StateSpace):
            raise ModelError(f"{where}: linear is {linear!r}. Give a control.StateSpace with named signals.")
        self.linear = picklable(linear)
        self.input_offset = _shaped("input_offset", input_offset, (linear.ninputs,))
        self.output_offset = _shaped("output_offset", output_offset, (linear.noutputs,))
        self.limits = read_limits(where, limits, linear.output_labels)
        shape = (linear.nstates, linear.noutputs)
        self.anti_windup = np.zeros(shape) if anti_windup is None else _shaped("anti_windup", anti_windup, shape)
        self.delay = checks.nonnegative(where, "delay", delay)
        self.estimates = checks.mapping(where, "estimates", estimates)
        super().__init__(
            self._update,
            self._command,
            inputs=linear.input_labels,
            outputs=linear.output_labels,
            states=linear.state_labels,
            dt=linear.dt,
        )

    def estimate(self, run: Any, name: str) -> Array:
        """The observer's estimate of the disturbance `name`, at each time of a run under this controller."""
        require_known("estimate", name, self.estimates, "disturbance with a model")
        labels = getattr(run, "state_labels", None) or []
        if not set(self.state_labels) <= set(labels):
            raise ModelError("estimate: the run does not hold this controller's states. Give a run made with it.")
        return self.estimates[name] @ np.asarray(run.x)[[labels.index(label) for label in self.state_labels]]

    def _wish(self, x: Array, y: Array) -> Array:
        return self.output_offset + self.linear.C @ x + self.linear.D @ (y - self.input_offset)

    def _update(self, t: float, x: Array, y: Array, params: Any) -> Array:
        change = self.linear.A @ x + self.linear.B @ (y - self.input_offset)
        if self.limits is None:
            return change
        v = self._wish(x, y)
        return change + self.anti_windup @ (v.clip(*self.limits.T) - v)

    def _command(self, t: float, x: Array, y: Array, params: Any) -> Array:
        v = self._wish(x, y)
        return v if self.limits is None else v.clip(*self.limits.T)


def _shaped(key: str, value: Any, shape: tuple[int, ...]) -> Array:
    result = checks.array("Controller", key, value)
    if result.shape != shape:
        raise ModelError(f"Controller: {key} has shape {result.shape}. Give the shape {shape}.")
    return result


def read_limits(where: str, given: Any, names: list[str], kind: str = "driven input") -> Array | None:
    """One row (low, high) for each name, or None if nothing is limited."""
    if given is None:
        return None
    if not isinstance(given, Mapping):
        if checks.array(where, "limits", given, infinite=True).shape != (len(names), 2):
            raise ModelError(f"{where}: limits is {given!r}. Give a dictionary such as {{{names[0]!r}: 10}}.")
        given = dict(zip(names, given))
    limits = np.tile([-np.inf, np.inf], (len(names), 1))
    for name, value in given.items():
        require_known(f"{where}, limits", name, names, kind)
        bounds = checks.array(where, f"limits[{name!r}]", value, infinite=True)
        bounds = bounds * [-1, 1] if bounds.ndim == 0 else bounds
        if bounds.shape != (2,) or not bounds[0] < bounds[1]:
            raise ModelError(f"{where}: limits[{name!r}] is {value!r}. Give the largest magnitude, or (low, high).")
        limits[names.index(name)] = bounds
    return limits if np.isfinite(limits).any() else None


def closed_loop(plant: Any, controller: Any, delay: float | None = None) -> Any:
    """A linear controller closed on a plant by signal names; from the plant's inputs to its outputs.

    Under a sampled controller the loop is sampled too. Its commands come `delay` seconds late, by
    default as late as it expects, and a continuous plant's sensors are read before they change.
    """
    linear = getattr(controller, "linear", controller)
    delay = getattr(controller, "delay", 0.0) if delay is None else delay
    reads = np.array([[a == b for b in plant.output_labels] for a in linear.input_labels], dtype=float)
    drives = np.array([[a == b for b in linear.output_labels] for a in plant.input_labels], dtype=float)
    if delay and not linear.isdtime(strict=True):
        raise ModelError(f"A delay of {delay:g} s needs a sampled controller. Design it with dt=.")
    if plant.isdtime(strict=True) and not linear.isdtime(strict=True) and linear.nstates:
        raise ModelError(f"The plant is sampled (dt = {plant.dt}), but the controller is not. Design it with dt=.")
    m, k = drives.shape
    # The commands enter by inputs of their own, since they alone are late.
    if linear.isdtime(strict=True):
        both = _sampled(plant, drives, linear.dt, delay)
    else:
        both = ct.ss(
            plant.A, np.hstack([plant.B, plant.B @ drives]), plant.C, np.hstack([plant.D, plant.D @ drives]), plant.dt
        )
    last = np.eye(m + k)[:, m:]
    wired = ct.ss(linear.A, linear.B @ reads, last @ linear.C, last @ linear.D @ reads, both.dt)
    try:
        loop = ct.feedback(both, wired, sign=1)
    except ValueError:
        raise DesignError("The loop through the plant's and the controller's feedthrough is singular.") from None
    return ct.ss(
        loop.A, loop.B[:, :m], loop.C, loop.D[:, :m], loop.dt, inputs=plant.input_labels, outputs=plant.output_labels
    )


def _sampled(plant: Any, drives: Array, dt: float, delay: float) -> Any:
    """From the plant's inputs and the commands, with the commands on their way as states."""
    (n, m), k = plant.B.shape, drives.shape[1]
    whole, rest = split_delay(delay, float(dt))
    if plant.isdtime(strict=True):
        if rest or not (dt is True or plant.dt is True or np.isclose(dt, plant.dt, rtol=1e-9, atol=0)):
            raise ModelError(
                f"The plant is sampled every {plant.dt} s, which does not fit the controller's dt = {dt} and "
                f"delay = {delay:g}. Give the continuous plant."
            )
        A, old, new, seen = plant.A, 0 * plant.B, plant.B, whole
    elif dt is True:
        raise ModelError("The controller is sampled, but its dt is not given. Give it in seconds.")
    else:
        (A, old, new), seen = across_sample(plant.A, plant.B, dt, rest), whole + 1
    size = n + k * seen
    x, *past, u, command = np.split(np.eye(size + m + k), [*range(n, size + 1, k), size + m])
    sent = [command, *past]
    change = np.vstack([A @ x + (old + new) @ u + old @ drives @ sent[seen] + new @ drives @ sent[whole], *sent[:-1]])
    y = plant.C @ x + plant.D @ (u + drives @ sent[seen])
    return ct.ss(change[:, :size], change[:, size:], y[:, :size], y[:, size:], dt, remove_useless_states=False)


def loop_poles(plant: Any, controller: Any, delay: float | None = None) -> Array:
    """The poles of `closed_loop` in 1/s, without the drift of a floating or shaken base."""
    loop = closed_loop(without_drift(plant, controller.output_labels), controller, delay)
    return rates(np.linalg.eigvals(loop.A), float(loop.dt or 0))


def unstable(poles: Array) -> Array:
    """The poles that grow by more than rounding, the fastest growth first."""
    growing = poles[poles.real > 1e-9 * abs(poles) + 1e-13 * abs(poles).max(initial=0)]
    return growing[np.argsort(-growing.real, kind="stable")]
