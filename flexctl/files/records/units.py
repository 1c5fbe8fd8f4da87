"""The units that a table's header may name."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from ...errors import ModelError

_INCH, _POUND, _G = 0.0254, 4.4482216152605, 9.80665
_TURN, _MICRO = 2 * math.pi, "\u03bc"
_SCALES = {
    "time": {"s sec secs second seconds": 1, "ms msec": 1e-3, "us usec": 1e-6, "ns": 1e-9, "min": 60, "h": 3600},
    "angle": {
        "rad radian radians": 1,
        "mrad": 1e-3,
        "urad": 1e-6,
        "deg degree degrees ° º": _TURN / 360,
        "arcmin": _TURN / 21_600,
        "arcsec": _TURN / 1_296_000,
        "rev turn turns": _TURN,
    },
    "length": {
        "m meter meters metre metres": 1,
        "cm": 1e-2,
        "mm": 1e-3,
        "um micron": 1e-6,
        "nm": 1e-9,
        "in inch": _INCH,
        "ft": 12 * _INCH,
    },
    "force": {"N": 1, "kN": 1e3, "mN": 1e-3, "MN": 1e6, "lbf": _POUND},
    "moment": {
        "Nm": 1,
        "kNm": 1e3,
        "mNm Nmm": 1e-3,
        "Ncm": 1e-2,
        "lbfft": 12 * _INCH * _POUND,
        "lbfin": _INCH * _POUND,
    },
    "plain": {"- 1 V A strain": 1, "mV mA": 1e-3, "ustrain uε": 1e-6, "%": 1e-2},
}


@dataclass(frozen=True)
class Unit:
    scale: float  # to SI
    kind: str
    derivative: int = 0  # how often it is per time


_UNITS = {
    name: Unit(float(scale), kind)
    for kind, scales in _SCALES.items()
    for names, scale in scales.items()
    for name in names.split()
} | {"rpm": Unit(_TURN / 60, "angle", 1), "g": Unit(_G, "length", 2), "mg": Unit(1e-3 * _G, "length", 2)}
_TIDY = str.maketrans(dict.fromkeys(" *.·⋅^") | {"µ": "u", _MICRO: "u", _MICRO.upper(): "u", "²": "2"})


def meanings(text: str) -> list[Unit]:
    """What a unit may mean, in any letter case. "nm" is a length, or a moment that lost its capital."""
    plain = text.translate(_TIDY)
    if rate := re.fullmatch(r"([^/]+)/(?:s|sec)(2|/s|/sec)?", plain, re.IGNORECASE):
        units = [unit for unit in meanings(rate[1]) if unit.kind in ("angle", "length") and not unit.derivative]
        return [Unit(unit.scale, unit.kind, 2 if rate[2] else 1) for unit in units]
    if plain in _UNITS and plain not in (plain.lower(), plain.upper()):
        return [_UNITS[plain]]
    return list(dict.fromkeys(unit for name, unit in _UNITS.items() if name.lower() == plain.lower()))


def unit_of(where: str, text: str, kind: str | None) -> Unit:
    """`kind` is what the column must be, if that is known."""
    units = meanings(text)
    fix = "Give its factor to SI instead, as in units={'name': 0.001}."
    if not units:
        raise ModelError(f"{where}: the unit {text!r} is unknown. Use one such as s, deg, mm, N or Nm. {fix}")
    if kind is not None and not (fitting := [unit for unit in units if unit.kind == kind]):
        raise ModelError(f"{where}: the unit {text!r} is no {kind}, which this column must be. Correct it. {fix}")
    units = units if kind is None else fitting
    if len(units) > 1:
        options = " or ".join(f"{unit.scale:g} in SI ({unit.kind})" for unit in units)
        raise ModelError(f"{where}: the unit {text!r} may be {options}. {fix}")
    return units[0]
