"""What can be asked of linear second-order equations, a mechanism's or the user's own."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple, Self

import control as ct
import numpy as np

from .. import checks
from ..analysis.modal.basis import modal_basis, physical_basis
from ..analysis.modal.damping import MeasuredDamping
from ..analysis.modal.first_order import FirstOrder
from ..analysis.modal.krylov import krylov_projection
from ..analysis.modal.modes import Modes, modes_of
from ..errors import ModelError, SolveError, require_known
from ..numerics.frequency_response import Response
from ..numerics.linalg import Array, SingularError
from ..numerics.poles import Spectrum
from .plant import Plant
from .zeros import lowest_zeros

# Above so many coordinates, the lowest modes are found by sparse methods.
LARGE = 250


class Modal(NamedTuple):
    """A first-order form in modal states. That of a condensed model has q = V (its own coordinates)."""

    form: FirstOrder
    V: Array | None = None
    top: float = np.inf  # the frequency up to which it has every mode


class SecondOrderBase:
    coordinates: list[str]
    inputs: list[str]
    outputs: list[str]
    _measured: MeasuredDamping | None = None
    _undamped: Any = None  # the equations with their own damping, if that was replaced
    _sparse = True  # false if `_plant` adds to what the operators know: all then goes through the dense plant

    def modes(self, count: int | None = None) -> Modes:
        """The lowest `count` modes, or all. Motions without mass have none."""
        if count is not None:
            checks.whole("modes", "count", count, 1)
        form, V, _ = self._modal_form(None if count is None else 2 * count + 10)
        return modes_of(form, self.coordinates, count, V)

    def state_space(self, states: str = "modal") -> Plant:
        """The plant as a `control.StateSpace`, with the actuators' and sensors' names.

        The "modal" states are (omega z, z') for each real mode z, and (z, z') for each rigid-body
        motion, whose poles are exactly zero. python-control is reliable in these. The "physical"
        states are (q, q'); on a fine mesh they are too badly conditioned for it.
        """
        if checks.choice("state_space", "states", states, ("modal", "physical")) == "modal":
            plant = self._plant(Modal(self._modal))
        else:
            eq: Any = self
            basis, names = physical_basis(eq)
            plant = self._plant(Modal(FirstOrder(eq, basis, modal=False)), names)
        plant._remember(self)
        return plant

    def damped(self, ratio: Any = None, *, rayleigh: Any = None) -> Self:
        """The same equations, with measured damping in place of that of the flexible modes.

        `ratio` is the share of critical damping, 0.01 for 1 %: one for all flexible modes, or a list
        by rising frequency whose last entry holds for the rest. `rayleigh=(alpha, beta)` is
        alpha M + beta K, in 1/s and s: the ratio alpha / (2 omega) + beta omega / 2.
        Rigid-body motions keep the damping of their joints, and gyroscopic forces stay.
        """
        measured, own = MeasuredDamping.of(ratio, rayleigh), self._undamped or self
        result = object.__new__(type(self))
        vars(result).update({key: value for key, value in vars(own).items() if key not in _DAMPED})
        result._measured, result._undamped = measured, own
        if len(measured.ratios) > 1:
            result._modal_form(1)  # refuses a list that is too long
        return result

    def frequency_response(self, omega: Any) -> Any:
        """The full model's response at `omega` in rad/s, as a `control.FrequencyResponseData`.

        Each frequency takes one sparse solve of the second-order equations; no mode is left out.
        Measured damping acts on modes, so with it the response is a sum over those.
        """
        omega = np.atleast_1d(checks.array("frequency_response", "omega", omega))
        if omega.ndim != 1 or not omega.size:
            raise ModelError(f"frequency_response: omega has shape {omega.shape}. Give a list of frequencies.")
        self._require_signals("frequency_response")
        data = np.moveaxis(self._response(omega), 0, -1)
        return ct.frd(data, omega, inputs=self.inputs, outputs=self.outputs)

    def zeros(self, outputs: Any = None, inputs: Any = None, count: int = 10) -> Array:
        """The `count` zeros nearest the origin, in rad/s, from the named inputs to as many outputs.

        They are the invariant zeros, so a mode that these signals miss is one too. Those with a
        positive real part limit the bandwidth of any loop. It warns if rounding hides some.
        """
        self._require_signals("zeros")
        checks.whole("zeros", "count", count, 1)
        rows, columns = (
            indices("zeros", kind, given, known)
            for kind, given, known in (("output", outputs, self.outputs), ("input", inputs, self.inputs))
        )
        if len(rows) != len(columns) or not rows:
            raise ModelError(
                f"zeros: there are {len(rows)} outputs and {len(columns)} inputs. Name as many of each, such as "
                f"zeros({self.outputs[0]!r}, {self.inputs[0]!r})."
            )
        first = self._plant(self._modal_form(4 * count + 20))
        second = self._plant(self._modal_form(6 * count + 30)) if first._condensed else first
        return lowest_zeros(first, second, rows, columns, count)

    @cached_property
    def D0(self) -> Any:
        """Material and joint damping, or the measured damping that replaces it."""
        if self._measured is None:
            return super().D0  # type: ignore[misc]
        return self._measured.matrix(self._undamped, modal_basis(self._undamped))

    @property
    def _unsprung(self) -> int:
        return 0

    def _is_large(self, count: int | None) -> bool:
        n = len(self.coordinates)
        if count is None or not self._sparse:
            return False
        return n > LARGE and 4 * (count + self._unsprung + 3 * len(self.inputs)) < n

    @cached_property
    def _modal(self) -> FirstOrder:
        return self._form(self, self._undamped or self)

    @cached_property
    def _condensed(self) -> dict[int, Modal]:
        return {}

    def _form(self, eq: Any, own: Any) -> FirstOrder:
        basis = modal_basis(own)
        return FirstOrder(eq, basis if self._measured is None else self._measured.applied(own, basis), modal=True)

    def _modal_form(self, count: int | None, omega: float = 0.0) -> Modal:
        """With at least the lowest `count` modes, and all up to `omega`."""
        if count is not None and self._measured is not None:
            count = max(count, len(self._measured.ratios))
        while count is not None and self._is_large(count):
            if count not in self._condensed:
                own: Any = self._undamped or self
                V, small = krylov_projection(own._operators, count, self.inputs, self.outputs)
                small.Yu = getattr(self, "Yu", np.zeros((len(self.outputs), len(self.inputs))))
                form = self._form(small, small)
                frequencies = np.sort(abs(np.diag(form.stiffness)[: form.pairs])) ** 0.5
                top = frequencies[count - 1] if count <= frequencies.size else np.inf
                self._condensed[count] = Modal(form, V, float(top))
            if self._condensed[count].top >= omega:
                return self._condensed[count]
            count *= 2
        return Modal(self._modal)

    def _plant(self, modal: Modal, physical: list[str] | None = None) -> Plant:
        """Every first-order form becomes a plant here."""
        eq: Any = self
        form, V, _ = modal
        if not self.inputs:
            raise ModelError("state_space: the model has no actuator, so the plant has no input. Add one.")
        names = [f"mode{i + 1}" for i in range(form.pairs)] if physical is None else physical
        names = [name.replace(".", "_") + suffix for name in names for suffix in ("", "_rate")]
        names += [f"massless{i + 1}" for i in range(len(form.A) - len(names))]
        order = np.arange(len(names))
        if physical is not None:
            order[: 2 * form.pairs] = order[: 2 * form.pairs].reshape(-1, 2).T.ravel()
        C, D = form.outputs()
        W = form.W[:, : form.pairs]
        momenta = eq.M0 @ W if V is None else (self._undamped or eq)._operators.times("M0", V @ W)
        plant = Plant(
            form.A[np.ix_(order, order)],
            form.B[order],
            C[:, order],
            D,
            0,
            states=[names[i] for i in order] if len(set(names)) == len(names) else len(names),
            inputs=self.inputs,
            outputs=self.outputs,
            op=getattr(self, "op", None),
            to_physical=(form.to_physical if V is None else V @ form.to_physical)[:, order],
            from_physical=form.from_physical(momenta, V)[order],
            coordinates=self.coordinates,
        )
        plant._pairs, plant._condensed = form.pairs * (physical is None), V is not None
        plant._source = self if V is not None else None
        return plant

    def _response(self, omega: Array, count: int = 30, reach: float = 4.0) -> Array:
        """One matrix for each frequency. With measured damping, the modes up to `reach` times the highest count."""
        eq: Any = self
        if self._measured is not None or not self._sparse:
            plant = self._plant(self._modal_form(count, reach * abs(omega).max(initial=0)))
            spectrum = Spectrum.of(plant)
            if spectrum.rigid.any() and not omega.all():
                raise _on_a_pole(0.0)
            return Response(spectrum, plant.D)(omega)
        G = np.zeros((omega.size, len(self.outputs), len(self.inputs)), dtype=complex) + getattr(self, "Yu", 0.0)
        if not self.coordinates:
            return G
        ops = eq._operators
        if ops.idle.size:
            self._modal_form(1).form.outputs()  # refuses a signal on such a motion
        pins = ops.pins(ops.idle)
        for i, s in enumerate(1j * omega):
            if s == 0 and ops.neutral.shape[1] > pins.size:
                raise _on_a_pole(0.0)
            try:
                G[i] += (ops.Yq + s * ops.Yv + s**2 * ops.Ya) @ ops.factor(s**2, s, pins, refine=True)(ops.B0)
            except SingularError:
                raise _on_a_pole(s.imag) from None
        return G

    def _damped_alike(self, other: SecondOrderBase) -> SecondOrderBase:
        return other if self._measured is None else _with_damping(other, self._measured)

    def _require_signals(self, where: str) -> None:
        if not self.inputs or not self.outputs:
            raise ModelError(f"{where}: the model has no {'sensor' if self.inputs else 'actuator'}. Add one.")

    def _bare(self) -> tuple[Any, ...]:
        """How to pickle it with its own damping."""
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        return self._bare() if self._measured is None else (_with_damping, (self._undamped, self._measured))


_DAMPED = ("D0", "_modal", "_condensed")


def _with_damping(own: SecondOrderBase, measured: MeasuredDamping) -> SecondOrderBase:
    return own.damped(rayleigh=measured.rayleigh) if any(measured.rayleigh) else own.damped(measured.ratios)


def _on_a_pole(omega: float) -> SolveError:
    return SolveError(f"frequency_response: the model has a pole at {omega:g} rad/s. Leave that frequency out.")


def indices(where: str, kind: str, given: Any, known: list[str]) -> list[int]:
    """The places of the signals named; of all by default."""
    names = known if given is None else checks.names(where, f"{kind}s", given)
    for name in names:
        require_known(where, name, known, kind)
    return [known.index(name) for name in names]
