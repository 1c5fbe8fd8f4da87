"""Whether a controller counts on the damping that smooth friction has only near rest."""

from __future__ import annotations

import control as ct
import numpy as np

from ...errors import listing, warn
from ...plant.plant import Plant
from ...plant.state_space import labels_of, named_system
from ..closed_loop import close_loop, full_plant


def warn_if_it_needs_friction(where: str, plant: ct.StateSpace, linear: ct.StateSpace, delay: float) -> None:
    """Closes the loop on the full plant with its actuated joints sliding, where friction is a constant."""
    full = full_plant(where, plant)
    if not isinstance(full, Plant) or full.op is None or full.isdtime(strict=True):
        return
    signals = full._signals
    undo, joints = np.zeros((len(signals.actuators), full.nstates)), []
    for joint, (actuator, damping) in full.op._friction.items():
        if joint in full.coordinates and actuator in signals.actuators:
            rate = full.to_physical[full.coordinates.index(joint)] @ full.A
            undo[signals.actuators.index(actuator)] += damping * rate
            joints.append(joint)
    # Behind a filter, an input is no longer that force.
    if not joints or any(before[0].size for before, _ in (full._origin.source.filters if full._origin.source else ())):
        return
    undo = np.linalg.pinv(signals.on_u) @ undo
    sliding = named_system((full.A + full.B @ undo, full.B, full.C + full.D @ undo, full.D), 0, **labels_of(full))
    if (closed := close_loop(where, sliding, linear, delay).spectrum).unstable.any():
        warn(
            f"{where}: this controller counts on the friction in {listing(joints)}, which is a strong damper only near "
            f"rest. Once the joint slides, the loop is unstable at {abs(closed.fastest_growth):.4g} rad/s. Design on "
            "the model without friction."
        )
