"""Poles as a table."""

from __future__ import annotations

import numpy as np

from ..display import Table
from ..numerics.linalg import Array

_POLES_SHOWN = 20


def pole_table(title: str, poles: Array, most: int = _POLES_SHOWN) -> Table:
    """The slowest of some cleaned poles, a conjugate pair in one row; one that is unstable is never left out."""
    upper = sorted((complex(pole) for pole in poles if pole.imag >= 0), key=abs)
    rows = []
    for i, pole in enumerate(upper):
        real = pole.real
        if i < most or real > 0:
            damping = -real / abs(pole) if real or pole.imag else None
            rows.append([real, pole.imag or None, abs(pole) / (2 * np.pi), damping, "unstable" * (real > 0)])
    note = f"and {len(upper) - len(rows)} faster, up to {abs(upper[-1]):.3g} rad/s" if len(rows) < len(upper) else ""
    return Table(title, ("real", "+-imaginary", "Hz", "damping", ""), rows, note, digits=5)
