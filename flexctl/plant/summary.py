"""A plant as tables."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..display import Table
from ..numerics.linalg import Array

_POLES_SHOWN = 20


def plant_tables(plant: Any) -> list[Table]:
    facts: list[tuple[str, Any]] = [("inputs", ", ".join(plant.input_labels))]
    facts.append(("outputs", ", ".join(plant.output_labels)))
    title, poles = f"Plant of {plant.nstates} states", np.linalg.eigvals(plant.A).astype(complex)
    if plant.isdtime(strict=True):
        facts.append(("sample time", f"{float(plant.dt):g} s; the poles are their continuous equivalents"))
        poles = np.log(poles[poles != 0]) / float(plant.dt)
    if getattr(plant, "full", None) is not None:
        title += f", reduced from {plant.full.nstates}"
        if getattr(plant.full, "_condensed", False):
            title += f", which hold the lowest modes of {len(plant.coordinates)} coordinates"
        facts.append(("largest error", f"{plant.band_error:.3g} in its band, {plant.error:.3g} overall"))
    if (bound := getattr(plant, "error_bound", None)) is not None:
        facts.append(("error bound", f"{bound:.3g}"))
    return [Table(title, (), facts), pole_table("Poles", poles)]


def pole_table(title: str, poles: Array, most: int = _POLES_SHOWN) -> Table:
    """The slowest poles, a conjugate pair in one row; one that is unstable is never left out."""
    upper = sorted((complex(pole) for pole in poles if pole.imag >= 0), key=abs)
    noise = 1e-13 * max(map(abs, upper), default=0)
    rows = []
    for i, pole in enumerate(upper):
        real = pole.real * (abs(pole.real) > 1e-9 * abs(pole) + noise)
        if i < most or real > 0:
            damping = -real / abs(pole) if real or pole.imag else None
            rows.append([real, pole.imag or None, abs(pole) / (2 * np.pi), damping, "unstable" * (real > 0)])
    note = f"and {len(upper) - len(rows)} faster, up to {abs(upper[-1]):.3g} rad/s" if len(rows) < len(upper) else ""
    return Table(title, ("real", "+-imaginary", "Hz", "damping", ""), rows, note, digits=5)
