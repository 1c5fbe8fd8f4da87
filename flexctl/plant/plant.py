"""A state-space plant that remembers where it came from."""

from __future__ import annotations

import zlib
from typing import Any

import control as ct
import numpy as np

from ..analysis.statics.operating_point import OperatingPoint
from ..display import Table, Tabular
from ..numerics.linalg import Array
from ..numerics.poles import Spectrum
from .error_system import ErrorSystem, between, hankel_values
from .summary import plant_tables


class PicklableStateSpace(ct.StateSpace):
    """A `control.StateSpace` that pickles, which python-control's own does not."""

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("updfcn", "outfcn")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        ct.StateSpace.__init__(self, *(state[key] for key in "ABCD"), remove_useless_states=False)
        self.__dict__.update(state)


def picklable(system: Any) -> PicklableStateSpace:
    if isinstance(system, PicklableStateSpace):
        return system
    labels = {f"{kind}s": getattr(system, f"{kind}_labels") for kind in ("input", "output", "state")}
    return PicklableStateSpace(system.A, system.B, system.C, system.D, system.dt, remove_useless_states=False, **labels)


class Plant(Tabular, PicklableStateSpace):
    """A `control.StateSpace` of the deviations from an operating point.

    Attributes
    ----------
    op : OperatingPoint or None
        Where it was linearized. The design functions take their offsets from here.
    coordinates : list of str
        The linearization's coordinates q, or the states of the system that was reduced.
    to_physical : array
        q = to_physical @ x, apart from the static deflection that follows the inputs at once.
    from_physical : array or None
        x = from_physical @ (q, q'), stacked. For a plain `control.StateSpace` it acts on that one's state.
    full : control.StateSpace or None
        The system that was reduced. For a large model it is the condensed one.
    second_order : SecondOrder or None
        The reduced M, C and K, for the method "second-order".
    """

    _pairs = 0  # so many of the first states are modal pairs (omega z, z')
    _source: Any = None  # the equations that it came from
    _fingerprint: tuple[Any, ...] = ()
    _condensed = False
    _weights: tuple[Any, Any] = (1.0, 1.0)  # on the outputs, as a column, and on the inputs
    _bound: float | None = None
    _hankel: Array | None = None
    second_order: Any = None

    def __init__(
        self,
        *matrices: Any,
        op: OperatingPoint | None,
        to_physical: Array,
        coordinates: list[str],
        from_physical: Array | None = None,
        full: Any = None,
        difference: ErrorSystem | None = None,
        **keywords: Any,
    ) -> None:
        super().__init__(*matrices, remove_useless_states=False, **keywords)
        self.op, self.coordinates = op, coordinates
        self.to_physical, self.from_physical = to_physical, from_physical
        self.full, self._difference = full, difference

    @property
    def error(self) -> float:
        """The largest singular value of the difference from the full plant, over all frequencies.

        It is infinite if an undamped mode that the signals reach was dropped.
        """
        return self._difference.peak if self._difference else 0.0

    @property
    def band_error(self) -> float:
        """The same over the `bandwidth` given to `reduce`, or else up to the fastest pole that was kept."""
        return self._difference.band_peak if self._difference else 0.0

    @property
    def error_bound(self) -> float | None:
        """What theory says that `error` cannot exceed, or None.

        It is twice the sum of the dropped Hankel values for balancing, and the sum of
        |residue| / |Re pole| for modal truncation. A large model's adds the measured error of condensing it.
        """
        return None if self._bound is None else self._bound + getattr(self._difference, "beyond", 0.0)

    @property
    def hankel(self) -> Array:
        """The full plant's Hankel singular values, falling; infinite for rigid, unstable and undamped modes."""
        if self._hankel is None:
            full, (on_y, on_u) = self if self.full is None else self.full, self._weights
            spectrum = Spectrum(full.A, full.B * on_u, on_y * full.C, float(full.dt or 0), getattr(full, "_pairs", 0))
            self._hankel = hankel_values(spectrum)
        return self._hankel

    def sample(self, Ts: float, method: str = "zoh", *args: Any, **keywords: Any) -> Plant:
        """As `control.StateSpace.sample`. The operating point stays, and the full plant is sampled too."""
        sampled = PicklableStateSpace.sample(self, Ts, method, *args, **keywords)
        shaping = {key: keywords[key] for key in ("alpha", "prewarp_frequency") if key in keywords}
        to_physical, full, difference = self.to_physical, None, None
        if method != "zoh":
            eye = np.eye(self.nstates)
            states = ct.ss(self.A, self.B, eye, 0, remove_useless_states=False).sample(Ts, method, *args[:2], **shaping)
            to_physical = to_physical @ states.C
        if self.full is not None:
            full = picklable(self.full.sample(Ts, method, *args[:2], **shaping))
            band = getattr(self._difference, "band", (0.0, np.inf))
            difference = between(full, sampled, self._weights, band)
        plant = Plant(
            *(getattr(sampled, name) for name in ("A", "B", "C", "D", "dt")),
            **{f"{kind}s": getattr(sampled, f"{kind}_labels") for kind in ("input", "output", "state")},
            name=sampled.name,
            op=self.op,
            to_physical=to_physical,
            from_physical=self.from_physical if method == "zoh" else None,
            coordinates=self.coordinates,
            full=full,
            difference=difference,
        )
        plant._weights, plant._source = self._weights, self._source
        return plant

    def _remember(self, source: Any) -> None:
        """Notes that this is the whole plant of `source`."""
        self._source, self._fingerprint = source, self._digest()

    @property
    def _equations(self) -> Any:
        """Those whose whole plant this is, unless it was edited since."""
        return self._source if self._fingerprint and self._fingerprint == self._digest() else None

    def _digest(self) -> tuple[Any, ...]:
        sums = (zlib.crc32(np.ascontiguousarray(getattr(self, name)).data) for name in "ABCD")
        return *sums, self.dt, self.input_labels, self.output_labels

    def _tables(self) -> list[Table]:
        return plant_tables(self)
