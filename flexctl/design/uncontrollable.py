"""The poles at zero that a design leaves alone.

*Drift* is what the driven inputs cannot move: a shaken base's position and rate, a conserved momentum
and its integral. Designs take it as given, as they take a disturbance. *Ignorable* states are those that
no signal of the design sees, such as a wheel's angle.
"""

from __future__ import annotations

import control as ct
import numpy as np

from ..analysis.statics.operating_point import Base
from ..numerics.linalg import Array
from ..numerics.minimal import Subspace, hidden_integrators, uncontrollable_integrators
from ..numerics.tolerances import HIDDEN
from ..plant.plant import Plant, scale_of
from ..plant.state_space import own_time
from .arguments import channels


def base_of(plant: ct.StateSpace) -> Base:
    return plant.op._base if isinstance(plant, Plant) and plant.op is not None else Base([], 0)


def unseen(plant: ct.StateSpace, outputs: list[str], offsets_only: bool = False) -> Array:
    """The integrators that these outputs do not see, as columns."""
    return hidden_integrators(plant.A, channels(plant, outputs, [])[2], own_time(plant), scale_of(plant), offsets_only)


def drift_of(plant: ct.StateSpace, inputs: list[str]) -> Subspace:
    """None of it, if there is more than a base and wheels explain: the design then lacks an actuator."""
    scale = scale_of(plant)
    drift = uncontrollable_integrators(plant.A, channels(plant, [], inputs)[1], own_time(plant), scale)
    # Each input may drive a wheel, which takes up a momentum.
    beyond = len(drift.left) - 2 * len(inputs)
    if beyond > base_of(plant).drifting_states and beyond > unseen(plant, plant.output_labels).shape[1]:
        return Subspace.of(drift.right[:, :0], scale)
    return drift


def without_ignorable(
    plant: ct.StateSpace, states: Subspace, outputs: list[str], offsets_only: bool = False
) -> Subspace:
    """Those of some states, which form a system, that are not integrators hidden from the outputs."""
    A, _, C, _, _ = states.project(*channels(plant, outputs, [])[:3])
    unit = np.ones(len(A))
    return Subspace.beside(hidden_integrators(A, C, own_time(plant), unit, offsets_only), unit).within(states)


def without_null_motion(plant: ct.StateSpace, states: Subspace, outputs: list[str], inputs: list[str]) -> Subspace:
    """Some states, less the speeds of spare wheels: those are unseen, and moved by inputs that do nothing else."""
    fewer, B = without_ignorable(plant, states, outputs), channels(plant, [], inputs)[1]
    units = np.linalg.norm(states.left @ B, axis=0).clip(1e-300)
    before, after = (np.linalg.matrix_rank(part.left @ B / units, HIDDEN) for part in (states, fewer))
    return fewer if after and before - after == len(states.left) - len(fewer.left) else states


def harmless_integrators(plant: ct.StateSpace, inputs: list[str]) -> int:
    """How many poles a sound loop may leave at zero: those that no output shows, and the base's drift."""
    scale, hidden = scale_of(plant), unseen(plant, plant.output_labels)
    A, B, *_ = Subspace.beside(hidden, scale).project(*channels(plant, [], inputs)[:3])
    drift = uncontrollable_integrators(A, B, own_time(plant), np.ones(len(A)))
    return hidden.shape[1] + min(len(drift.left), base_of(plant).drifting_states)
