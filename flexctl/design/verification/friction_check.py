"""Whether a controller counts on the damping that smooth friction has only near rest."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...errors import listing, warn
from ...model import parts
from ...model.drives import Friction
from ...plant.plant import Plant
from ..closed_loop import loop_poles, unstable


def warn_if_it_needs_friction(where: str, plant: Any, controller: Any, delay: float | None = None) -> None:
    """Closes the loop on the unreduced `plant` with its actuated joints sliding, where friction is a constant."""
    op = getattr(plant, "op", None)
    if op is None or hasattr(op, "_base") or plant.isdtime(strict=True):
        return
    drawn = op._mesh.drawing.parts
    actuators = {part.joint: part.name for part in drawn if isinstance(part, parts.JointActuator)}
    undo, joints = np.zeros((plant.ninputs, plant.nstates)), []
    for part in drawn:
        known = isinstance(part, Friction) and part.joint in plant.coordinates
        if known and actuators.get(part.joint) in plant.input_labels:
            slope = part.static / part.speed * (1 - math.tanh(op.rates[part.joint] / part.speed) ** 2)
            rate = plant.to_physical[plant.coordinates.index(part.joint)] @ plant.A
            undo[plant.input_index[actuators[part.joint]]] += slope * rate
            joints += [part.joint] * (slope > 1e-6 * part.static / part.speed)
    if not joints:
        return
    sliding = Plant(
        plant.A + plant.B @ undo,
        plant.B,
        plant.C + plant.D @ undo,
        plant.D,
        0,
        inputs=plant.input_labels,
        outputs=plant.output_labels,
        op=op,
        to_physical=plant.to_physical,
        coordinates=plant.coordinates,
    )
    if (poles := unstable(loop_poles(sliding, controller, delay))).size:
        warn(
            f"{where}: this controller counts on the friction in {listing(joints)}, which is a strong damper only near "
            f"rest. Once the joint slides, the loop is unstable at {abs(poles[0]):.4g} rad/s. Design on the model "
            "without friction."
        )
