"""A state-space plant that remembers where it came from."""

from __future__ import annotations

from typing import Any

import control as ct

from ..analysis.point import OperatingPoint
from ..model.checks import Array
from .error import Difference


class Plant(ct.StateSpace):
    """A `control.StateSpace` of the deviations from an operating point.

    Attributes
    ----------
    op : OperatingPoint or None
        Where it was linearized. The design functions take their offsets from here.
    to_physical : array
        Maps the states to the deviations of `coordinates`.
    coordinates : list of str
        The linearization's coordinates, or the states of the system that was reduced.
    """

    def __init__(
        self,
        *matrices: Any,
        op: OperatingPoint | None,
        to_physical: Array,
        coordinates: list[str],
        difference: Difference | None = None,
        **keywords: Any,
    ) -> None:
        super().__init__(*matrices, remove_useless_states=False, **keywords)
        self.op, self.to_physical, self.coordinates = op, to_physical, coordinates
        self._difference = difference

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
