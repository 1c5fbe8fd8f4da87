"""A state-space plant that remembers where it came from."""

from __future__ import annotations

from typing import Any

import control as ct

from ..analysis.point import OperatingPoint
from ..model.checks import Array
from .error import Difference


class Linear(ct.StateSpace):
    """A `control.StateSpace` that pickles, which python-control's own does not."""

    @classmethod
    def of(cls, system: Any) -> Linear:
        if isinstance(system, cls):
            return system
        labels = {f"{kind}s": getattr(system, f"{kind}_labels") for kind in ("input", "output", "state")}
        return cls(system.A, system.B, system.C, system.D, system.dt, remove_useless_states=False, **labels)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("updfcn", "outfcn")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        ct.StateSpace.__init__(self, *(state[key] for key in "ABCD"), remove_useless_states=False)
        self.__dict__.update(state)


class Plant(Linear):
    """A `control.StateSpace` of the deviations from an operating point.

    Attributes
    ----------
    op : OperatingPoint or None
        Where it was linearized. The design functions take their offsets from here.
    to_physical : array
        Maps the states to the deviations of `coordinates`.
    coordinates : list of str
        The linearization's coordinates, or the states of the system that was reduced.
    full : control.StateSpace or None
        The system that was reduced.
    """

    def __init__(
        self,
        *matrices: Any,
        op: OperatingPoint | None,
        to_physical: Array,
        coordinates: list[str],
        full: Any = None,
        difference: Difference | None = None,
        **keywords: Any,
    ) -> None:
        super().__init__(*matrices, remove_useless_states=False, **keywords)
        self.op, self.to_physical, self.coordinates = op, to_physical, coordinates
        self.full, self._difference = full, difference

    @property
    def error(self) -> float:
        """The largest singular value of the difference from the full plant, over all frequencies.

        It is infinite if an undamped mode that the signals reach was dropped.
        """
        return self._difference.peak if self._difference else 0.0

    @property
    def band_error(self) -> float:
        """The same, over the frequencies up to the fastest pole that was kept."""
        return self._difference.band_peak if self._difference else 0.0
