"""What flexctl needs of any `control.StateSpace`: its matrices, its names and its time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import control as ct
import numpy as np

from .. import checks
from ..errors import ModelError, require_known
from ..numerics.discretization import ABCD
from ..numerics.linalg import Array


class PicklableStateSpace(ct.StateSpace):
    """A `control.StateSpace` that pickles, which python-control's own does not."""

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("updfcn", "outfcn")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        ct.StateSpace.__init__(self, *(state[key] for key in "ABCD"), remove_useless_states=False)
        self.__dict__.update(state)


def named_system(matrices: Sequence[Array], dt: float | None, **labels: Any) -> PicklableStateSpace:
    return PicklableStateSpace(*matrices, dt, remove_useless_states=False, **labels)


def picklable(system: ct.StateSpace) -> PicklableStateSpace:
    if isinstance(system, PicklableStateSpace):
        return system
    return named_system(abcd(system), system.dt, **labels_of(system))


def abcd(system: ct.StateSpace) -> ABCD:
    return system.A, system.B, system.C, system.D


def labels_of(system: ct.InputOutputSystem) -> dict[str, Any]:
    return {"inputs": system.input_labels, "outputs": system.output_labels, "states": system.state_labels}


def unique(labels: list[str]) -> list[str] | int:
    """The states' names for python-control, or their number if a name repeats."""
    return labels if len(set(labels)) == len(labels) else len(labels)


def own_time(system: ct.InputOutputSystem) -> float:
    """The sample time: 0 if the system is continuous, and 1 if it is not stated."""
    return float(system.dt or 0)


def state_space(
    where: str, system: object, advice: str = "a Linearization, a SecondOrder or a control.StateSpace"
) -> ct.StateSpace:
    """A linear python-control system as a finite `control.StateSpace`, with its names."""
    if isinstance(system, ct.TransferFunction):
        try:
            system = ct.ss(system, inputs=system.input_labels, outputs=system.output_labels, name=system.name)
        except ValueError:
            raise ModelError(
                f"{where}: it is improper, with more zeros than poles, and has no state-space form. Add a fast "
                "pole: give a derivative a filter, or feed back a rate sensor."
            ) from None
    if not isinstance(system, ct.StateSpace):
        raise ModelError(f"{where}: the system is {system!r}. Give {advice}.")
    if not all(np.isfinite(matrix).all() for matrix in abcd(system)):
        raise ModelError(f"{where}: the system has NaN or infinity in its matrices. Give finite numbers.")
    return system


def signal_indices(where: str, kind: str, given: Any, known: list[str]) -> list[int]:
    """The places of the signals named; of all by default."""
    names = known if given is None else checks.names(where, f"{kind}s", given)
    for name in names:
        require_known(where, name, known, kind)
    return [known.index(name) for name in names]
