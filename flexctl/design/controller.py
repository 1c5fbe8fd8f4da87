"""A linear controller with an operating point built in."""

from __future__ import annotations

from typing import Any

import control as ct
import numpy as np

from ..errors import DesignError
from ..model.checks import Array
from ..plant.plant import Linear


class Controller(ct.NonlinearIOSystem):
    """A python-control system that takes the sensors' real values and gives the actuators' real values:

        u = output_offset + linear(y - input_offset)

    Attributes
    ----------
    linear : control.StateSpace
        The controller for deviations, with the sign of the feedback in it. Its zero state is the
        operating point.
    input_offset, output_offset : array
    """

    def __init__(self, linear: Any, input_offset: Array, output_offset: Array) -> None:
        self.linear, self.input_offset, self.output_offset = Linear.of(linear), input_offset, output_offset
        super().__init__(
            self._update,
            self._command,
            inputs=linear.input_labels,
            outputs=linear.output_labels,
            states=linear.state_labels,
            dt=linear.dt,
        )

    def _update(self, t: float, x: Array, y: Array, params: Any) -> Array:
        return self.linear.A @ x + self.linear.B @ (y - self.input_offset)

    def _command(self, t: float, x: Array, y: Array, params: Any) -> Array:
        return self.output_offset + self.linear.C @ x + self.linear.D @ (y - self.input_offset)


def closed_loop(plant: Any, controller: Any) -> Any:
    """A linear controller closed on a plant by signal names; from the plant's inputs to its outputs."""
    linear = getattr(controller, "linear", controller)
    reads = np.array([[a == b for b in plant.output_labels] for a in linear.input_labels], dtype=float)
    drives = np.array([[a == b for b in linear.output_labels] for a in plant.input_labels], dtype=float)
    wired = ct.ss(linear.A, linear.B @ reads, drives @ linear.C, drives @ linear.D @ reads, linear.dt)
    try:
        loop = ct.feedback(plant, wired, sign=1)
    except ValueError:
        raise DesignError("The loop through the plant's and the controller's feedthrough is singular.") from None
    return ct.ss(loop.A, loop.B, loop.C, loop.D, loop.dt, inputs=plant.input_labels, outputs=plant.output_labels)


def unstable(poles: Array) -> Array:
    """The poles that grow by more than rounding, the fastest growth first."""
    growing = poles[poles.real > 1e-9 * abs(poles) + 1e-13 * abs(poles).max(initial=0)]
    return growing[np.argsort(-growing.real, kind="stable")]
