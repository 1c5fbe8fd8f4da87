"""A linear controller with an operating point built in."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import control as ct
import numpy as np

from .. import checks
from ..errors import ModelError, require_known
from ..numerics.linalg import Array
from ..plant.plant import picklable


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

    def _unsaturated(self, x: Array, y: Array) -> Array:
        return self.output_offset + self.linear.C @ x + self.linear.D @ (y - self.input_offset)

    def _update(self, t: float, x: Array, y: Array, params: Any) -> Array:
        change = self.linear.A @ x + self.linear.B @ (y - self.input_offset)
        if self.limits is None:
            return change
        v = self._unsaturated(x, y)
        return change + self.anti_windup @ (v.clip(*self.limits.T) - v)

    def _command(self, t: float, x: Array, y: Array, params: Any) -> Array:
        v = self._unsaturated(x, y)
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
