"""Damping as it is measured, in place of a model's own."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ... import checks
from ...errors import ModelError
from ...numerics.linalg import Array, dense
from ..linearization.equations import Equations
from ..linearization.matrices import Matrices
from .basis import Basis, modal_basis


@dataclass(frozen=True)
class MeasuredDamping:
    ratios: tuple[float, ...]
    rayleigh: tuple[float, ...]

    @classmethod
    def of(cls, ratio: Any, rayleigh: Any) -> MeasuredDamping:
        if (ratio is None) == (rayleigh is None):
            raise ModelError("damped: give either a ratio, such as 0.01, or rayleigh=(alpha, beta).")
        key, given = ("ratio", ratio) if rayleigh is None else ("rayleigh", rayleigh)
        values = np.atleast_1d(checks.array("damped", key, given))
        if values.ndim > 1 or not values.size or (rayleigh is not None and values.size != 2):
            form = "one number, or a list with one for each mode" if rayleigh is None else "(alpha, beta)"
            raise ModelError(f"damped: {key} is {given!r}. Give {form}.")
        numbers = tuple(checks.nonnegative("damped", key, value) for value in values)
        return cls(numbers, (0.0, 0.0)) if rayleigh is None else cls((0.0,), numbers)

    def applied(self, eq: Equations | Matrices, basis: Basis) -> Basis:
        """The modal basis of `eq` with this damping. Motions without stiffness keep their own as well."""
        W, neutral = basis.W, basis.neutral
        C = W.T @ (eq.C0 @ W)
        C[abs(C) < 1e-12 * abs(C).max(initial=0)] = 0
        C[np.ix_(neutral, neutral)] = basis.C[np.ix_(neutral, neutral)]
        return replace(basis, C=C + np.diag(self._diagonal(basis)))

    def matrix(self, eq: Equations | Matrices) -> Array:
        """The D0 that has this effect."""
        basis = modal_basis(eq)
        W, neutral, r = basis.W, basis.neutral, len(basis.M)
        dual = np.hstack([eq.M0 @ W[:, :r], (eq.K0 + (eq.G0 + eq.G0.T) / 2) @ W[:, r:]])
        rest = np.eye(len(W)) - W[:, ~neutral] @ dual[:, ~neutral].T
        return dual * self._diagonal(basis) @ dual.T + rest.T @ dense(eq.D0) @ rest

    def _diagonal(self, basis: Basis) -> Array:
        k, heavy = abs(np.diag(basis.K)), np.arange(len(basis.K)) < len(basis.M)
        flexible = np.flatnonzero(heavy & ~basis.neutral)
        if len(self.ratios) > max(flexible.size, 1):
            raise ModelError(
                f"damped: there are {len(self.ratios)} ratios for {flexible.size} flexible modes. "
                "Give one for each at most; rigid-body motions take none."
            )
        flexible = flexible[np.argsort(k[flexible], kind="stable")]
        c = self.rayleigh[0] * heavy + self.rayleigh[1] * k
        ratios = np.array(self.ratios)[np.minimum(np.arange(flexible.size), len(self.ratios) - 1)]
        c[flexible] += 2 * ratios * np.sqrt(k[flexible])
        return c
